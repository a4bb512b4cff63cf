//! The scan, the block list, and plug-ins that are not there.

use std::fs;

use serde_json::json;

use super::*;

fn listing(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn put(place: &Place, path: &str, bytes: &[u8]) {
    fs::create_dir_all(place.path(path).parent().unwrap()).unwrap();
    fs::write(place.path(path), bytes).unwrap();
}

fn copy(place: &Place, built: &str, path: &str) {
    put(place, path, &fs::read(BUILT.join(built)).unwrap());
}

#[test]
fn the_environment_the_data_folder_and_the_settings_all_name_folders() {
    let place = Place::new();
    copy(&place, "Probe.clap", "a/deep/er/Probe.clap");
    copy(&place, "Probe.clap", "b/Copy.CLAP");
    copy(&place, "Probe.so", "c/Probe.so");
    copy(&place, "Synth.so", "data/plugins/Synth.so");
    copy(&place, "Synth.clap", "mine é/Synth.clap");
    copy(&place, "Wide.clap", "data/media/Uploaded.clap");
    copy(&place, "Wide.so", "b/libhelper.so");
    put(
        &place,
        "data/settings.json",
        json!({"version": 1, "plugin-folders": [place.path("mine é"), "."]}).to_string().as_bytes(),
    );
    let mut command = place.command(&["plugins"]);
    command.env("CLAP_PATH", "a::b:nowhere").env("VST_PATH", "c").env("VST3_PATH", file_of("Wide", "vst3"));
    let listed = listing(&mut command);
    let found: Vec<_> = listed
        .lines()
        .skip(8)
        .map(|line| line.split_whitespace().take(3).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        found,
        ["clap Probe", "vst2 Probe", "clap Synth", "vst2 Synth", "vst3 Wide"]
            .map(|start| format!("{start} <b>Tests</b>"))
    );

    // A host that stores a setting keeps the folders, even those added while it runs.
    let host = place.host();
    put(
        &place,
        "data/settings.json",
        json!({"version": 2, "plugin-folders": ["../c"]}).to_string().as_bytes(),
    );
    let mut client = host.client();
    assert!(client.names("/plugins/list").contains(&"Probe".to_owned()));
    client.set("/settings/block", 256);
    eventually("the setting was stored", || read(&place.path("data/settings.json")).contains("256"));
    assert!(read(&place.path("data/settings.json")).contains("../c"));
}

#[test]
fn a_bad_file_is_blocked_with_its_reason_until_it_changes_or_is_retried() {
    let place = Place::new();
    copy(&place, "broken", "data/plugins/Crashes.clap");
    put(&place, "crash", b"");
    let mut foreign = fs::read(BUILT.join("Probe.so")).unwrap();
    foreign[18] = 40;
    put(&place, "data/plugins/Foreign.so", &foreign);
    put(&place, "data/plugins/Mac.vst3/Contents/MacOS/Mac", b"");
    put(&place, "data/plugins/Text.clap", b"<html>");
    copy(&place, "Probe.clap", "data/plugins/Wrong.so");
    let blocked = |arguments: &[&str]| -> Vec<String> {
        let listed = listing(&mut place.command(arguments));
        listed
            .lines()
            .filter(|line| line.starts_with("blocked"))
            .map(|line| line.split("/plugins/").nth(1).unwrap().to_owned())
            .collect()
    };
    let here = std::env::consts::ARCH;
    let expected = [
        "Crashes.clap crashed (SIGABRT)".to_owned(),
        format!("Foreign.so is for another architecture (arm linux, not {here} linux)"),
        format!("Mac.vst3 is for another architecture (MacOS, not {here}-linux)"),
        "Text.clap is not a library".to_owned(),
        "Wrong.so is a library, but not a VST2 plug-in".to_owned(),
    ];
    assert_eq!(blocked(&["plugins"]), expected);
    fs::remove_file(place.path("crash")).unwrap();
    copy(&place, "Synth.clap", "data/plugins/Text.clap");
    assert_eq!(blocked(&["plugins"]), [&expected[..3], &expected[4..]].concat());
    assert_eq!(blocked(&["plugins", "--retry"]), [&expected[1..3], &expected[4..]].concat());
}

#[test]
fn a_file_that_hangs_the_scan_holds_up_nothing_else_and_can_be_retried() {
    let place = Place::new();
    copy(&place, "broken", "data/plugins/Hangs.clap");
    install(&place, "Synth", "clap");
    put(&place, "hang", b"");
    let host = place.host();
    let mut client = host.client();
    eventually("the scan began", || client.text("/plugins/scanning") == "Hangs.clap");
    assert_eq!(client.read("/plugins/unscanned"), 2.into());
    assert_eq!(client.call("/plugins/known", args![])["plugins"].as_array().unwrap().len(), 8);
    eventually("the band played", || typical_peak(&client.listen("track/14", 48_000)).is_finite());
    assert_eq!(client.names("/plugins/list")[8..], ["Synth"]);
    let blocked = client.call("/plugins/known", args![])["blocked"][0].clone();
    assert_eq!(blocked["reason"], "hung: it gave no answer in 10 s");
    assert_eq!(children(&host, ".*"), [0; 0]);

    fs::remove_file(place.path("hang")).unwrap();
    assert_eq!(client.refusal("/plugins/retry", args![0]), "not-found");
    client.call("/plugins/retry", args![blocked["id"].as_i64().unwrap()]);
    assert_eq!(client.names("/plugins/list")[8..], ["Probe", "Synth"]);
}

#[test]
fn a_path_is_no_name_for_a_plug_in_and_one_that_cannot_start_is_not_added() {
    let (place, _host, mut client) = empty_mixer();
    client.add_track("audio", "x", 2);
    let file = file_of("Probe", "clap").display().to_string();
    for uri in [
        file.clone(),
        format!("clap:{file}"),
        format!("file://{file}"),
        "clap:test.foldback.Probe".to_owned(),
    ] {
        assert_eq!(client.refusal("/insert/add", args![1, uri]), "not-found");
    }
    copy(&place, "broken", "data/plugins/Probe.clap");
    client.call("/plugins/list", args![]);
    put(&place, "crash", b"");
    let refusal = client.try_call("/insert/add", args![1, "clap:test.foldback.Probe"]).unwrap_err();
    assert_eq!(refusal, ("failed".to_owned(), "\"Probe\" crashed (SIGABRT)".to_owned()));
    assert_eq!(client.text("/track/1/inserts"), "[]");
}

#[test]
fn a_missing_plug_in_keeps_its_place_and_state_and_works_again_once_installed() {
    let (place, host, mut client, insert) = mixer_with("Probe", "vst3", 2);
    client.call("/insert/add", args![1, "builtin:graphic-eq"]);
    client.set(&insert.param("Gain"), 0.25_f32);
    client.call("/show/save", args![]);
    let saved = client.call("/show/get", args![]);
    assert!(saved["tracks"][0]["inserts"][0]["state"].is_string());
    drop(host);
    fs::remove_file(place.path("data/plugins/Probe.vst3")).unwrap();

    let host = place.host();
    let mut client = host.client();
    insert.wait_until(&mut client, "missing");
    assert_samples(&render_noise(&place, &mut client)[0], |frame| noise(frame, 0), "passed through");
    assert_eq!(client.call("/show/get", args![]), saved);
    client.set("/track/1/source", "sine");
    hear(&mut client, "track/1", -20.0);
    install(&place, "Probe", "vst3");
    insert.wait_until(&mut client, "running");
    hear(&mut client, "track/1", -26.02);
}

#[test]
fn a_state_that_a_plug_in_will_not_take_is_reported_and_not_lost() {
    let (place, _host, mut client, insert) = mixer_with("Probe", "vst3", 2);
    let subject = format!("insert/{}", insert.id);
    let mut preset = client.call("/preset/copy", args![subject.as_str()]);
    preset["inserts"][0]["state"] = "not Base64!".into();
    preset["inserts"][0]["params"][insert.key("Gain")] = 0.25.into();
    client.call("/preset/paste", args![subject.as_str(), preset.to_string()]);
    assert_samples(
        &render_noise(&place, &mut client)[0],
        |frame| 0.5 * noise(frame, 0),
        "the parameters were set",
    );
    assert!(client.text("/notice/text").contains("did not take its saved state"));
    assert_eq!(client.call("/show/get", args![])["tracks"][0]["inserts"][0]["state"], "not Base64!");
}

#[test]
fn a_plug_in_whose_file_goes_during_a_show_is_missing_and_comes_back_from_another_folder() {
    let (place, host, mut client, insert) = mixer_with("Probe", "clap", 2);
    client.set("/track/1/source", "sine");
    client.set(&insert.param("Gain"), 0.25_f32);
    hear(&mut client, "track/1", -26.02);
    fs::remove_file(place.path("data/plugins/Probe.clap")).unwrap();
    signal("KILL", children(&host, ".*")[0]);
    insert.wait_until(&mut client, "missing");
    hear(&mut client, "track/1", -20.0);
    copy(&place, "Probe.clap", "data/plugins/moved/Probe.clap");
    insert.wait_until(&mut client, "running");
    hear(&mut client, "track/1", -26.02);
}

#[test]
fn a_vst2_list_is_found_by_its_words_and_a_plug_in_that_cannot_bear_the_search_runs_without() {
    for (switches, steps) in [(&["no-properties"][..], 9), (&["no-properties", "touchy"], 0)] {
        let (place, _host, mut client) = empty_mixer();
        switches.iter().for_each(|name| put(&place, name, b""));
        install(&place, "Probe", "vst2");
        let track = client.add_track("audio", "x", 2);
        let insert = Insert::add(&mut client, track, "Probe", "vst2");
        let mode = insert.params.iter().find(|param| param["name"] == "Mode").unwrap();
        assert_eq!(mode["steps"].as_u64().unwrap_or(0), steps, "{switches:?}");
        insert.wait_until(&mut client, "running");
        assert_eq!(client.text("/notice/text"), "");
    }
}
