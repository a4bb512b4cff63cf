//! What a plug-in is given and what it can do, alike in all three formats.

use serde_json::json;

use super::*;

fn play_sine(client: &mut Client, track: i32) {
    client.set(&format!("/track/{track}/source"), "sine");
}

#[test]
fn parameters_have_their_names_steps_and_words_and_can_be_typed() {
    for format in FORMATS {
        let (_place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        let names: Vec<_> = insert.params.iter().map(|param| param["name"].as_str().unwrap()).collect();
        assert_eq!(names, ["Gain", "Mode", "Latency", "Invert", "Level", "Follower"], "{format}");
        let each = |field: &str| Json::from_iter(insert.params.iter().map(|param| param[field].clone()));
        assert_eq!(each("steps"), json!([0, 9, 1001, 2, 0, 0]), "{format}");
        assert_eq!(each("read-only"), json!([false, false, false, false, true, false]), "{format}");
        assert_eq!(
            (&insert.info("Mode")["labels"], &insert.info("Gain")["default"]),
            (&json!(MODES), &json!(0.5)),
            "{format}"
        );

        client.set(&insert.param("Gain"), 0.125_f32);
        // CLAP has no word for a unit apart from the text.
        let expected = if format == "clap" { "0.250000" } else { "0.250000 x" };
        eventually("the text followed", || client.text(&insert.text("Gain")) == expected);
        for (name, typed, value) in [("Gain", "1,5", 0.75), ("Mode", "tempo", 0.25)] {
            client.call("/insert/enter", args![insert.id, insert.key(name), typed]);
            assert_near(client.number(&insert.param(name)).into(), value, 1e-5);
        }
        let refusal =
            client.try_call("/insert/enter", args![insert.id, insert.key("Gain"), "loud"]).unwrap_err();
        assert_eq!(
            refusal,
            ("invalid".to_owned(), "\"loud\" is not a value of Gain, which runs from 0 to 2".to_owned())
        );
    }
}

#[test]
fn meters_and_a_plug_ins_own_changes_reach_clients_and_only_changes_are_stored() {
    for format in FORMATS {
        let (_place, host, mut client, insert) = mixer_with("Probe", format, 2);
        let (mut close, mut distant) = (host.client(), host.client());
        close.send("/subscribe", args![format!("/insert/{}", insert.id)]);
        distant.send("/subscribe", args!["/"]);
        distant.drain();
        play_sine(&mut client, 1);
        client.set(&insert.param("Gain"), 0.25_f32);
        let is = |message: &rosc::OscMessage, name, value: f32| {
            message.addr == insert.param(name)
                && (message.args[0].clone().float().unwrap() - value).abs() < 1e-3
        };
        close.wait_for(|message| is(message, "Level", 0.1));
        distant.wait_for(|message| is(message, "Follower", 0.75));
        assert!(
            distant
                .drain()
                .iter()
                .all(|message| message.addr != insert.param("Level") && !message.addr.contains("/text/"))
        );
        client.send(&insert.param("Level"), args![1]);
        assert_eq!(client.errors(), ["invalid"]);
        let stored = client.call("/show/get", args![])["tracks"][0]["inserts"][0]["params"].clone();
        assert_eq!(
            (&stored[insert.key("Follower")], &stored[insert.key("Level")]),
            (&json!(0.75), &Json::Null),
            "{format}"
        );
    }
}

#[test]
fn a_flood_of_changes_ends_on_the_last_even_when_the_insert_is_not_active() {
    for (format, is_active) in FORMATS.into_iter().flat_map(|format| [(format, 1), (format, 0)]) {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        client.set(&insert.at("active"), is_active);
        (0..=5000).for_each(|step| client.send(&insert.param("Gain"), args![1.0 - step as f32 / 6250.0]));
        client.call("/show/save", args![]);
        assert_near(client.number(&insert.param("Gain")).into(), 0.2, 1e-6);
        client.set(&insert.at("active"), 1);
        assert_samples(&render_noise(&place, &mut client)[1], |frame| 0.4 * noise(frame, 1), format);
    }
}

#[test]
fn a_program_changes_the_sound_and_is_kept() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        assert_eq!(
            client.call("/insert/describe", args![insert.id])["programs"],
            json!(["Unity", "Half"]),
            "{format}"
        );
        play_sine(&mut client, 1);
        client.set(&insert.at("program"), 2);
        hear(&mut client, "track/1", -26.02);
        assert_eq!(
            (client.read(&insert.at("program")), client.number(&insert.param("Gain"))),
            (2.into(), 0.25),
            "{format}"
        );
        client.set("/track/1/source", "input");
        assert_samples(&render_noise(&place, &mut client)[0], |frame| 0.5 * noise(frame, 0), format);
    }
}

#[test]
fn state_that_is_in_no_parameter_goes_into_the_show_and_into_presets() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        let subject = format!("insert/{}", insert.id);
        insert.set_mode(&mut client, "Highest");
        client.call("/preset/save", args![subject.as_str(), "Before"]);
        client.set(&insert.param("Gain"), 0.9_f32);
        client.call("/show/save", args![]);
        client.set(&insert.param("Gain"), 0.1_f32);
        assert_samples(&render_noise(&place, &mut client)[0], |_| 0.18, format);
        hear(&mut client, "track/1", 20.0 * 0.18_f64.log10());
        client.call("/preset/load", args![subject.as_str(), "Before"]);
        hear(&mut client, "track/1", -20.0);
        assert_eq!(client.number(&insert.param("Gain")), 0.5);
    }
}

#[test]
fn a_side_chain_arrives_in_time_with_the_sound_and_cannot_close_a_loop() {
    for format in FORMATS {
        let (place, _host, mut client) = empty_mixer();
        install(&place, "Probe", format);
        client.patch_through(2, "in/1-2", "out/1-2");
        client.call("/insert/add", args![1, "builtin:limiter"]);
        let (insert, key) =
            (Insert::add(&mut client, 1, "Probe", format), client.add_track("audio", "Key", 1));
        client.chain(&["in/3", &format!("track/{key}")]);
        insert.set_mode(&mut client, "Key");
        assert_eq!(client.call("/insert/describe", args![insert.id])["sidechain"], true);
        client.set(&insert.at("sidechain"), key);
        assert_samples(&render_noise(&place, &mut client)[1], |frame| noise(frame, 2), format);
        play_sine(&mut client, key);
        hear(&mut client, "track/1", -20.0);
        client.send(&insert.at("sidechain"), args![2]);
        assert_eq!(client.errors(), ["cycle"]);
        assert_eq!(client.call("/preset/copy", args!["track/1"])["inserts"][1]["values"]["sidechain"], 0);
        client.call("/track/remove", args![key]);
        assert_eq!(client.read(&insert.at("sidechain")), 0.into());
        assert_samples(&render_noise(&place, &mut client)[0], |_| 0.0, format);
    }
}

#[test]
fn a_change_of_latency_and_an_extra_buffer_are_reported_and_compensated() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        let dry = client.add_track("audio", "Dry", 2);
        client.chain(&["in/1-2", &format!("track/{dry}"), "track/2"]);
        client.set(&insert.param("Invert"), 1);
        for (address, value, latency) in [
            (insert.param("Latency"), 0.1_f32, 100),
            (insert.at("buffered"), 1.0, 228),
            (insert.param("Latency"), 0.333, 461),
        ] {
            client.set(&address, value);
            eventually("the latency followed", || client.read("/track/2/latency") == latency.into());
            assert_eq!(client.read(&insert.at("latency")), latency.into());
        }
        assert_samples(&render_noise(&place, &mut client)[0], |_| 0.0, format);
        [1, dry].into_iter().for_each(|track| play_sine(&mut client, track));
        hear(&mut client, "track/1", -20.0);
        hear(&mut client, "track/2", f64::NEG_INFINITY);
    }
}

#[test]
fn the_tempo_and_64_bit_samples_reach_a_plug_in() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        insert.set_mode(&mut client, "Tempo");
        client.set("/show/tempo", 97.5_f32);
        assert_samples(&render_noise(&place, &mut client)[0], |_| 0.0975, format);

        let (place, _host, mut client, _) = mixer_with("Wide", format, 2);
        assert_samples(&render_noise(&place, &mut client)[0], |_| 0.0, format);
        client.set("/track/1/trim", -1);
        assert_samples(&render_noise(&place, &mut client)[1], |frame| 0.891_251 * noise(frame, 1), format);
    }
}

#[test]
fn a_stereo_plug_in_fits_a_mono_track_and_a_mono_one_keeps_a_stereo_tracks_sides_apart() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 1);
        client.set(&insert.param("Gain"), 0.25_f32);
        assert_samples(&render_noise(&place, &mut client)[0], |frame| 0.5 * noise(frame, 0), format);

        let (place, _host, mut client, insert) = mixer_with("ZamEQ2", format, 2);
        client.call("/insert/enter", args![insert.id, insert.key("Master Gain"), "-6.0206 dB"]);
        for (side, output) in render_noise(&place, &mut client).iter().enumerate() {
            assert_samples(output, |frame| 0.5 * noise(frame, side), format);
        }
    }
}

#[test]
fn an_instrument_plays_notes_and_controllers_and_a_client_that_leaves_holds_nothing() {
    for format in FORMATS {
        let (place, host, mut client) = empty_mixer();
        install(&place, "Synth", format);
        let track = client.add_track("instrument", "Keys", 2);
        let insert = Insert::add(&mut client, track, "Synth", format);
        assert_eq!(client.call("/plugins/list", args![])[5]["instrument"], true, "{format}");
        assert_eq!(
            (insert.params.len(), &client.call("/insert/describe", args![insert.id])["midi"]),
            (1006, &json!(true)),
            "{format}"
        );
        let mut player = host.client();
        player.call("/track/midi", args![track, 0x90, 60, 127]);
        hear(&mut client, "track/1", -12.04);
        // A key that is let go while the instrument is off does not sound when it is back.
        let active = format!("/insert/{}/active", insert.id);
        client.set(&active, 0);
        hear(&mut client, "track/1", f64::NEG_INFINITY);
        player.call("/track/midi", args![track, 0x80, 60, 0]);
        client.set(&active, 1);
        client.listen("track/1", 24_000);
        hear(&mut client, "track/1", f64::NEG_INFINITY);
        player.call("/track/midi", args![track, 0x90, 60, 127]);
        hear(&mut client, "track/1", -12.04);
        player.call("/track/midi", args![track, 0xB0, 1, 127]);
        hear(&mut client, "track/1", -6.02);
        client.set(&insert.param("Gain"), 0.25_f32);
        hear(&mut client, "track/1", -12.04);
        client.call("/show/save", args![]);
        assert_eq!(client.number(&insert.param("Gain")), 0.25, "{format}");
        assert_eq!(player.refusal("/track/midi", args![track, 0x90, 200, 1]), "invalid");
        drop(player);
        hear(&mut client, "track/1", f64::NEG_INFINITY);
    }
}

#[test]
fn a_paste_straight_after_a_program_wins() {
    for format in FORMATS {
        let (_place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        let subject = format!("insert/{}", insert.id);
        play_sine(&mut client, 1);
        let preset = client.call("/preset/copy", args![subject.as_str()]).to_string();
        client.set(&insert.at("program"), 2);
        client.call("/preset/paste", args![subject.as_str(), preset]);
        client.call("/show/save", args![]);
        assert_eq!(client.number(&insert.param("Gain")), 0.5, "{format}");
        hear(&mut client, "track/1", -20.0);
    }
}

#[test]
fn the_dry_sound_does_not_burst_through_while_a_latency_changes() {
    for format in FORMATS {
        let (_place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        play_sine(&mut client, 1);
        client.set(&insert.param("Gain"), 0.005_f32);
        hear(&mut client, "track/1", -60.0);
        // The clock of the tests can make any block late, which is heard dry. A burst comes every time.
        let mut quiet = 0;
        for step in 1..=8 {
            client.set(&insert.param("Latency"), step as f32 / 10.0);
            let sound = client.listen("track/1", 9600);
            quiet += usize::from(sound.iter().all(|sample| sample.abs() < 0.002));
        }
        assert!(quiet >= 4, "{format}: {quiet} of 8 changes were quiet");
    }
}

#[test]
fn a_removed_track_comes_back_with_its_routing_and_its_plug_ins_state() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("Probe", format, 2);
        insert.set_mode(&mut client, "Highest");
        client.set(&insert.param("Gain"), 0.9_f32);
        hear(&mut client, "track/1", 20.0 * 0.18_f64.log10());
        client.set(&insert.param("Gain"), 0.1_f32);
        client.call("/track/remove", args![1]);
        client.call("/undo", args![]);
        insert.wait_until(&mut client, "running");
        hear(&mut client, "track/2", 20.0 * 0.18_f64.log10());
        assert_samples(&render_noise(&place, &mut client)[0], |_| 0.18, format);
    }
}
