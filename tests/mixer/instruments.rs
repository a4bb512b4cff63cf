//! The built-in instruments in a running mixer and in a render. Their sound is measured in their own crate.

use std::fs;

use rosc::OscType;

use crate::{args, midi::midi_file, render::render, support::*};

const TIM: &str = "/usr/share/sounds/sf2/TimGM6mb.sf2";

/// Track 1 has the instruments, which are inserts 3 and on, and plays on `out/1-2`.
fn with(instruments: &[&str]) -> (Place, Running, Client) {
    let (place, host, mut client) = empty_mixer();
    client.add_track("instrument", "Keys", 2);
    client.add_track("output", "Main", 2);
    client.chain(&["track/1", "track/2", "out/1-2"]);
    for (id, name) in (3..).zip(instruments) {
        client.call("/insert/add", args![1, format!("builtin:{name}")]);
        becomes(&mut client, &format!("/insert/{id}/instrument/loading"), 0.0_f32);
    }
    (place, host, client)
}

#[track_caller]
fn becomes(client: &mut Client, address: &str, value: impl Into<OscType>) {
    let value = value.into();
    eventually(&format!("{address} is {value:?}"), || client.read(address) == value);
}

#[track_caller]
fn hears(client: &mut Client, is_sounding: bool) {
    eventually("it is heard or not", || {
        (typical_peak(&client.listen("track/2", 9600)) > -60.0) == is_sounding
    });
}

fn preset_count(client: &mut Client) -> usize {
    client.call("/insert/contents", args![3, "bank"])["presets"].as_array().unwrap().len()
}

#[test]
fn a_bank_of_the_systems_loads_with_progress_while_the_old_one_plays() {
    let (_place, _host, mut client) = with(&["soundfont"]);
    let bank = "system:FluidR3Mono_GM.sf3";
    assert!(client.call("/banks/list", args![]).as_array().unwrap().contains(&bank.into()));
    client.set("/insert/3/data/presets.1", "0:16");
    client.call("/insert/midi", args![3, 0x90, 60, 100]);
    client.set("/insert/3/data/bank", bank);
    eventually("it is part way", || (1.0..100.0).contains(&client.number("/insert/3/instrument/loading")));
    hears(&mut client, true);
    eventually("it has loaded", || preset_count(&mut client) > 128);
    becomes(&mut client, "/insert/3/instrument/loading", 0.0_f32);
    hears(&mut client, true);
}

#[test]
fn a_bad_or_missing_file_is_named_and_its_setting_is_kept() {
    let (_place, _host, mut client) = with(&["soundfont"]);
    let whole = fs::read(TIM).unwrap();
    assert!(
        client.upload("media", "Tim.SF2", &whole[..1_000_000]).unwrap_err().1.contains("it is cut short")
    );
    assert!(
        client.upload("media", "x.scl", b"x\n2\n3/2\n").unwrap_err().1.contains("\"x.scl\" cannot be used")
    );
    client.set("/insert/3/data/bank", "Tim.SF2");
    becomes(&mut client, "/insert/3/instrument/problem", "there is no media file \"Tim.SF2\"");
    client.upload("media", "Tim.SF2", &whole).unwrap();
    eventually("it has loaded", || preset_count(&mut client) == 136);
    becomes(&mut client, "/insert/3/instrument/problem", "");
    assert!(client.try_call("/media/delete", args!["Tim.SF2"]).unwrap_err().1.contains("Keys"));
    for (key, text) in [("presets.1", "piano"), ("presets.17", "0:1"), ("lane.1", "60")] {
        client.send(&format!("/insert/3/data/{key}"), args![text]);
        assert_eq!(client.errors().len(), 1, "{key}");
    }
}

#[test]
fn a_file_that_is_copied_back_is_found_and_is_kept_while_a_scene_needs_it() {
    let (place, _host, mut client) = with(&["soundfont"]);
    client.set("/insert/3/data/bank", "Tim.sf2");
    becomes(&mut client, "/insert/3/instrument/problem", "there is no media file \"Tim.sf2\"");
    fs::copy(TIM, place.path("data/media/Tim.sf2")).unwrap();
    client.call("/media/list", args![]);
    eventually("it has loaded", || preset_count(&mut client) == 136);
    client.call("/scene/store", args!["Ballad"]);
    client.set("/insert/3/data/bank", "builtin:Band");
    assert!(client.try_call("/media/delete", args!["Tim.sf2"]).unwrap_err().1.contains("scene \"Ballad\""));
    client.call("/scene/remove", args!["Ballad"]);
    client.call("/media/delete", args!["Tim.sf2"]);
}

#[test]
fn a_recall_chooses_the_scale_and_leaves_those_that_were_built() {
    let (_place, _host, mut client) = with(&["touchsynth"]);
    client.call("/scene/store", args!["Before"]);
    client.set("/insert/3/data/own-scales", r#"[{"name": "Mine", "keys": [60, 61]}]"#);
    client.set("/insert/3/data/scale", "Mine");
    client.call("/scene/recall", args!["Before"]);
    assert_eq!(client.text("/insert/3/data/scale"), "Minor pentatonic");
    assert!(client.text("/insert/3/data/own-scales").contains("Mine"));
}

#[test]
fn a_program_change_is_saved_with_the_show() {
    let (place, host, mut client) = with(&["soundfont"]);
    client.call("/track/midi", args![1, 0xC2, 16]);
    becomes(&mut client, "/insert/3/data/presets.3", "0:16");
    client.call("/show/save", args![]);
    drop(host);
    let host = place.host();
    assert_eq!(host.client().text("/insert/3/data/presets.3"), "0:16");
}

#[test]
fn one_insert_can_be_played_alone_and_its_notes_end_with_the_connection() {
    let (_place, host, mut client) = with(&["touchsynth", "touchsynth"]);
    let mut player = host.client();
    player.call("/insert/midi", args![4, 0x90, 69, 100]);
    hears(&mut client, true);
    eventually("the key was noted", || client.list("/insert/4/instrument/keys").len() == 1);
    assert!(client.list("/insert/3/instrument/keys").is_empty());
    drop(player);
    hears(&mut client, false);
    assert_eq!(client.refusal("/insert/midi", args![9, 0x90, 69, 100]), "not-found");
}

#[test]
fn the_sequencer_plays_another_instrument_through_the_matrix_live_and_in_a_render() {
    let (place, _host, mut client) = with(&["groovebox", "touchsynth"]);
    assert_eq!(client.refusal("/midi/route/add", args!["insert/4", "insert/3"]), "invalid");
    client.call("/midi/route/add", args!["insert/3", "track/1"]);
    client.set("/insert/3/data/sample.1", "");
    client.set("/insert/3/data/lane.1", "69");
    client.set("/insert/3/param/steps.1", 0.0_f32);
    client.set("/insert/3/param/playing", 1.0_f32);
    hears(&mut client, true);
    client.call("/show/save", args![]);
    let left = render(&place, &["--seconds", "1"]).1.remove(0);
    assert!(level_at(&left[24_000..], 440.0) > -30.0);
    assert!(render(&place, &["--seconds", "1", "--block", "77"]).1[0] == left);
    client.set("/insert/3/param/playing", 0.0_f32);
    hears(&mut client, false);
}

#[test]
fn a_render_plays_an_uploaded_sample_in_an_uploaded_tuning() {
    let (place, _host, mut client) = with(&["groovebox"]);
    sox(&place.path("Tone.flac"), "-r 22050 -b 24", "synth 3 sine 400 gain -6");
    client.upload("media", "Tone.flac", &fs::read(place.path("Tone.flac")).unwrap()).unwrap();
    client.upload("media", "Just.SCL", b"Just\r\n2\r\n3/2\r\n2/1\r\n").unwrap();
    client.set("/insert/3/data/sample.1", "Tone.flac");
    client.set("/insert/3/data/tuning", "Just.SCL");
    client.call("/show/save", args![]);
    fs::write(place.path("song.mid"), midi_file(&[(0, &[0x90, 61, 127])], 1000)).unwrap();
    let left = render(&place, &["--midi", "song.mid"]).1.remove(0);
    assert!(level_at(&left[4800..], 600.0) > -18.0);
    fs::remove_file(place.path("data/media/Tone.flac")).unwrap();
    assert!(place.refusal(&["render", "--midi", "song.mid", "--output", "out.wav"]).contains("Tone.flac"));
}

#[test]
fn every_player_of_the_demo_is_heard_and_the_whole_is_quiet() {
    let place = Place::new();
    let host = place.host();
    let mut client = host.client();
    eventually("the band plays", || typical_peak(&client.listen("track/14", 48_000)) > -50.0);
    let mut peak = |edit: &dyn Fn(&mut Client)| {
        edit(&mut client);
        client.call("/show/save", args![]);
        let samples = render(&place, &["--seconds", "10"]).1.concat();
        20.0 * samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak)).log10()
    };
    let whole = peak(&|_| {});
    println!("the demo peaks at {whole} dB");
    assert!((-32.0..-23.0).contains(&whole));
    for alone in 1..=9 {
        let part = peak(&|client| {
            (1..=9).for_each(|track| client.set(&format!("/track/{track}/mute"), i32::from(track != alone)))
        });
        println!("track {alone} peaks at {part} dB");
        assert!(part > whole - 24.0);
    }
}

#[test]
fn a_note_lasts_until_its_last_player_lets_go_or_loses_the_track() {
    let mut crew = crate::users::Crew::new();
    let (_, mut kim, _) = crew.join("Kim", "musician");
    let admin = &mut crew.admin;
    let track = admin.add_track("instrument", "Keys", 2);
    admin.call("/insert/add", args![track, "builtin:touchsynth"]);
    admin.set(&format!("/track/{track}/crew"), "Kim");
    kim.call("/track/midi", args![track, 0x90, 69, 100]);
    [100, 0]
        .into_iter()
        .for_each(|velocity| drop(admin.call("/track/midi", args![track, 0x90, 69, velocity])));
    assert!(typical_peak(&admin.listen(&format!("track/{track}"), 48_000)[36_000..]) > -30.0);
    admin.set(&format!("/track/{track}/crew"), "");
    kim.call("/ping", args![]);
    eventually("it ended", || typical_peak(&admin.listen(&format!("track/{track}"), 9600)) < -60.0);
}

#[test]
fn a_player_of_the_demo_stays_in_step_and_keeps_its_notes_however_it_comes_back() {
    let place = Place::new();
    let host = place.host();
    let mut client = host.client();
    let organ = client.list("/track/7/inserts");
    let first = organ[0].as_i64().unwrap() as i32;
    let is_well = |client: &mut Client, track: i32| {
        eventually("it was heard", || typical_peak(&client.listen(&format!("track/{track}"), 9600)) > -50.0);
        let [kick, own] =
            [1, track].map(|track| format!("/insert/{}", client.list(&format!("/track/{track}/inserts"))[0]));
        eventually("it was in step", || {
            let [kick, own] = [&kick, &own].map(|insert| {
                client.number(&format!("{insert}/instrument/position"))
                    * (1.0 + 15.0 * client.number(&format!("{insert}/param/bars"))).round()
            });
            (own.fract() - kick.fract()).abs() < 0.01
        });
    };
    client.set(&format!("/insert/{first}/active"), 0);
    client.listen("track/1", 30_000);
    client.set(&format!("/insert/{first}/active"), 1);
    is_well(&mut client, 7);
    let (copy, drums) =
        (client.call("/preset/copy", args!["track/7"]), client.call("/preset/copy", args!["track/10"]));
    client.call("/preset/paste", args!["track/7", drums.to_string()]);
    client.listen("track/1", 30_000);
    client.call("/undo", args![]);
    assert_eq!(client.list("/track/7/inserts"), organ);
    is_well(&mut client, 7);
    let twin = client.add_track("instrument", "Twin", 2);
    client.call("/preset/paste", args![format!("track/{twin}"), copy.to_string()]);
    is_well(&mut client, twin);
}
