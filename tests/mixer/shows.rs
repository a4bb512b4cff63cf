//! Shows on disk.

use std::fs;

use crate::{args, support::*};

/// A data folder whose open show is called `gig` and has one track, at -7 dB.
fn place_with_a_gig() -> Place {
    let (place, _host, mut client) = empty_mixer();
    client.add_track("bus", "Café", 1);
    client.set("/track/1/gain", -7);
    client.call("/show/rename", args!["gig"]);
    place
}

#[test]
fn the_first_start_opens_the_demo() {
    let place = Place::new();
    assert_eq!(place.host().client().text("/show/name"), "demo");
}

#[test]
fn a_change_is_saved_unasked_and_survives_kill_9() {
    let (place, host, mut client) = empty_mixer();
    client.patch_through(2, "in/3-4", "out/1-2");
    client.call("/send/add", args![1, 2, "pre-fader"]);
    let gone = client.add_track("fx", "Gone", 1);
    client.call("/track/remove", args![gone]);
    client.set("/send/3/gain", -12.5_f32);
    eventually("it was saved", || read(&place.path("data/shows/empty.json")).contains("-12.5"));
    let show = client.call("/show/get", args![]);
    drop(host);

    let host = place.host();
    assert_eq!(host.client().call("/show/get", args![]), show);
    assert_eq!(host.client().add_track("bus", "x", 1), 5);
}

#[test]
fn a_stopped_host_saves_its_last_change() {
    let (place, mut host, mut client) = empty_mixer();
    client.set("/solo/gain", -3);
    signal("TERM", host.child.id());
    assert!(host.child.wait().unwrap().success());
    assert_eq!(place.host().client().number("/solo/gain"), -3.0);
}

#[test]
fn two_hundred_kills_in_the_middle_of_saving_leave_a_whole_show() {
    let place = place_with_a_gig();
    for round in 0..=200 {
        let host = place.host();
        let mut client = host.client();
        assert_eq!(
            (client.text("/notice/text"), client.text("/track/1/name")),
            (String::new(), "Café".to_owned())
        );
        for step in 0..200 {
            client.send("/track/1/gain", args![-step]);
            client.send("/show/save", args![1]);
        }
        std::thread::sleep(std::time::Duration::from_micros(round * 7919 % 14_000));
    }
}

#[test]
fn a_damaged_show_is_kept_aside_and_the_last_good_one_opens() {
    let place = place_with_a_gig();
    let path = place.path("data/shows/gig.json");
    let damaged = read(&path)[..200].to_owned();
    fs::write(&path, &damaged).unwrap();
    let host = place.host();
    let mut client = host.client();
    assert_eq!(client.number("/track/1/gain"), -7.0);
    let notice = client.text("/notice/text");
    assert!(
        notice.contains("gig.json.damaged-1") && notice.contains("line") && host.log().contains(&notice),
        "{notice}"
    );
    assert_eq!(read(&place.path("data/shows/gig.json.damaged-1")), damaged);
    client.set("/notice/text", "");
    assert_eq!(client.text("/notice/text"), "");
}

#[test]
fn with_everything_damaged_the_mixer_still_starts_and_keeps_the_remains() {
    let place = place_with_a_gig();
    for name in ["shows/gig.json", "shows/gig.json.bak", "settings.json"] {
        fs::write(place.path(&format!("data/{name}")), "\0\0\0\0").unwrap();
    }
    let host = place.host();
    assert_eq!(host.client().text("/show/name"), "default");
    assert!(host.client().text("/notice/text").contains("no good copy"));
    assert!(
        place.path("data/shows/gig.json.damaged-1").exists()
            && place.path("data/settings.json.damaged-1").exists()
    );
}

#[test]
fn a_missing_show_is_named_and_never_gives_way_to_the_demo() {
    let place = place_with_a_gig();
    for (gone, opened) in [(&["gig.json"][..], "gig"), (&["gig.json", "gig.json.bak"], "default")] {
        gone.iter().for_each(|name| fs::remove_file(place.path(&format!("data/shows/{name}"))).unwrap());
        for other in ["demo.json", "demo.json.bak"] {
            let _ = fs::remove_file(place.path(&format!("data/shows/{other}")));
        }
        let host = place.host();
        let mut client = host.client();
        assert_eq!(
            (client.text("/show/name").as_str(), client.number("/track/1/gain") == -7.0),
            (opened, opened == "gig")
        );
        assert!(client.text("/notice/text").contains("\"gig\", which was open last, is missing"));
    }
}

#[test]
fn a_rate_in_kilohertz_is_named_and_not_clamped() {
    let place = place_with_a_gig();
    fs::write(place.path("data/settings.json"), r#"{"version": 3, "values": {"settings/rate": 44.1}}"#)
        .unwrap();
    assert!(place.host().client().text("/notice/text").contains("in Hz, such as 44100, and not 44.1"));
}

#[test]
fn a_newer_show_is_refused_and_left_untouched() {
    let place = place_with_a_gig();
    let path = place.path("data/shows/gig.json");
    let newer = r#"{"version": 999, "holograms": true}"#;
    fs::write(&path, newer).unwrap();
    assert!(place.refusal(&["render", "--output", "out.wav", "--seconds", "1"]).contains("newer"));
    let host = place.host();
    let mut client = host.client();
    assert!(client.text("/notice/text").contains("newer"));
    assert!(client.try_call("/show/open", args!["gig"]).unwrap_err().1.contains("newer"));
    assert!(client.upload("show", "gig.json", newer.as_bytes()).unwrap_err().1.contains("newer"));
    client.call("/show/new", args!["empty", "gig"]);
    assert_eq!((read(&path).as_str(), client.text("/show/name").as_str()), (newer, "gig 2"));
}

#[test]
fn files_from_a_windows_editor_open_as_clean_ones() {
    let place = place_with_a_gig();
    let paths = ["shows/gig.json", "settings.json"].map(|name| place.path(&format!("data/{name}")));
    let texts = paths.each_ref().map(|path| read(path).replace('\n', "\r\n"));
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for (index, encode) in encodings.into_iter().enumerate() {
        paths.iter().zip(&texts).for_each(|(path, text)| fs::write(path, encode(text)).unwrap());
        let host = place.host();
        assert_eq!(host.client().text("/track/1/name"), "Café");
        let notice = host.client().text("/notice/text");
        assert!(if index == 3 { notice.contains("Windows-1252") } else { notice.is_empty() }, "{notice}");
    }
}

#[test]
fn a_second_host_on_the_same_folder_is_refused() {
    let (place, _host, mut client) = empty_mixer();
    assert!(place.refusal(&["host"]).contains("another Foldback host is already using"));
    client.call("/show/save", args![]);
}

#[test]
fn shows_are_named_listed_opened_exported_and_imported() {
    let place = place_with_a_gig();
    let host = place.host();
    let mut client = host.client();
    assert_eq!(client.call("/show/copy", args!["GIG"])["name"], "GIG 2");
    assert_eq!(client.refusal("/show/rename", args!["Demo"]), "invalid");
    client.set("/track/1/gain", -8);
    client.call("/show/new", args!["default"]);
    assert_eq!(client.refusal("/show/delete", args!["default"]), "invalid");
    client.call("/show/delete", args!["demo"]);

    let exported = client.call("/show/export", args!["gig"]).to_string();
    assert_eq!(client.upload("show", "download (1).json", exported.as_bytes()).unwrap(), "gig 3");
    assert_eq!(client.names("/show/list"), ["default", "gig", "GIG 2", "gig 3"]);
    for (name, gain) in [("GIG 2", -7.0), ("gig 3", -8.0)] {
        client.call("/show/open", args![name]);
        assert_eq!(client.number("/track/1/gain"), gain);
    }
    drop(host);
    assert_eq!(place.host().client().text("/show/name"), "gig 3");
}

#[test]
fn any_name_stays_text_and_stays_in_the_folder() {
    let (place, _host, mut client) = empty_mixer();
    for name in ["../x", "<b>x</b>", "CON", "🎸", ".hidden", "a\\b:c"] {
        client.call("/show/rename", args![name]);
        assert!(client.names("/show/list").contains(&name.to_owned()), "{name}");
        assert_eq!(
            fs::read_dir(place.path("data/shows"))
                .unwrap()
                .flatten()
                .filter(|file| file.path().extension() == Some("json".as_ref()))
                .count(),
            2
        );
    }
    assert_eq!(client.refusal("/show/rename", args![" "]), "invalid");
}

#[test]
fn a_failing_disk_is_reported_and_caught_up_with() {
    let (place, _host, mut client) = empty_mixer();
    let (shows, away) = (place.path("data/shows"), place.path("away"));
    fs::rename(&shows, &away).unwrap();
    client.add_track("bus", "Kept", 1);
    eventually("the user was told", || client.text("/notice/text").contains("not being saved"));
    assert_eq!(client.refusal("/show/new", args!["empty"]), "failed");
    fs::rename(&away, &shows).unwrap();
    eventually("saving resumed", || client.text("/notice/text").is_empty());
    assert!(read(&shows.join("empty.json")).contains("Kept"));
}

#[test]
fn a_pinned_clients_late_move_cannot_land_in_the_next_show() {
    let place = Place::new();
    let host = place.host();
    let mut client = host.client();
    let serial = client.read("/show/serial");
    client.call("/show/pin", vec![serial]);
    client.set("/track/1/gain", -1);
    host.client().call("/show/new", args!["default"]);
    client.send("/track/1/gain", args![0]);
    assert_eq!((client.errors(), client.number("/track/1/gain")), (vec!["invalid".to_owned()], -144.0));
}
