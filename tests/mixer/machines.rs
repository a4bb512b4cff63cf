//! More than one machine, each a network namespace.

use std::process::Command;

use crate::{args, gateway::Browser, peers::PYTHON, support::*};

#[tokio::test]
async fn a_gateway_on_another_machine_lets_nobody_in_unasked_and_follows_the_host() {
    if !is_inside("net") {
        return;
    }
    let (rack, place, laptop) = (Machine::new(), Place::new(), Place::new());
    let start = || {
        place.launch(&mut rack.there(&place.command(&[
            "host",
            "--device",
            "virtual",
            "--bind",
            "0.0.0.0",
            "--osc-port",
            "5020",
        ])))
    };
    let (host, gateway) = (start(), laptop.start(&["gateway", "--host", "192.0.2.2:5020"]));
    let mut browser = Browser::ready(gateway.port, &[]).await;
    assert_eq!(browser.ask("/track/1/gain", args![]).await[1], "denied".into());
    browser.ask("/authenticate", args![1, place.token()]).await;
    browser.send("/track/1/gain", args![-17]).await;
    browser.ask("/show/save", args![2]).await;
    drop(host);
    assert_eq!(browser.receive().await.addr, "/gateway/lost");
    let _host = start();
    assert_eq!(browser.receive().await.addr, "/gateway/ready");
    browser.ask("/authenticate", args![1, place.token()]).await;
    assert_eq!(browser.ask("/track/1/gain", args![]).await, args![-17.0_f32]);
}

#[test]
fn another_machine_finds_the_mixer_by_name_and_a_second_mixer_takes_another() {
    if !is_inside("net") {
        return;
    }
    let (phone, [first, second]) = (Machine::new(), [(); 2].map(|()| Place::new()));
    let finds = |name: &str, address: &str| {
        let mut resolve = Command::new(PYTHON);
        resolve.args([concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/resolve.py"), name]);
        let mut from_afar = if address.ends_with('1') { phone.there(&resolve) } else { resolve };
        eventually(&format!("{name} was found"), || {
            from_afar.output().unwrap().stdout.trim_ascii() == address.as_bytes()
        });
    };
    let _mixer = first.start(&["--device", "virtual", "--bind", "0.0.0.0"]);
    finds("foldback.local", "192.0.2.1");
    let rival = second.launch(&mut phone.there(&second.command(&["gateway", "--bind", "0.0.0.0"])));
    eventually("it gave way", || rival.log().contains("so this one is foldback-2.local"));
    finds("foldback-2.local", "192.0.2.2");
    let _named = first.start(&["gateway", "--bind", "192.0.2.1", "--name", "Stage-Left"]);
    finds("stage-left.local", "192.0.2.1");
}

#[test]
fn a_stage_box_feeds_the_host_and_hears_its_mix_over_netjack_through_restarts() {
    // The process inside has turns of its own, so this one waits on its behalf.
    let turn = Jack::take_turn();
    if !is_inside("net") {
        return;
    }
    drop(turn);
    let (stage, place) = (Machine::new(), Place::new());
    let jack = Jack::start_real_time(&place);
    assert!(brief_tool(&place, "jack_load", "netmanager").status().unwrap().success());
    let on_box = |name: &str, arguments: &str| {
        let mut command = stage.there(&tool(&place, name, arguments));
        command.env("JACK_DEFAULT_SERVER", place.jack_name() + "-box").stdout(std::process::Stdio::null());
        command
    };
    let start_the_box = || {
        let arguments = format!("-n {}-box -d net -n box -C 2 -P 2", place.jack_name());
        let server = JackClient(on_box("jackd", &arguments).spawn().unwrap());
        let microphone = [jack.port("box", "from_slave_1")];
        // It plays into the box's own playback ports, which lead to the host.
        let mut tone = None;
        eventually("the box played", || {
            let tone = tone.get_or_insert_with(|| on_box("jack_simple_client", "tone").spawn().unwrap());
            tone.try_wait()
                .unwrap()
                .inspect(|_| *tone = on_box("jack_simple_client", "tone").spawn().unwrap());
            typical_peak(&jack.record(&microphone)[0]) > -20.0
        });
        (tone.map(JackClient), server)
    };
    let hear_the_mix = |when: &str| {
        eventually(&format!("the box heard the mix {when}"), || {
            let mut record = on_box("timeout", "--signal KILL 6 jack_rec -d 1 -b 24 -f");
            record.arg(place.path("wedge.wav")).arg("system:capture_1").status().unwrap().success()
                && (typical_peak(&read_wav(&place.path("wedge.wav")).1[0]) - (TONE_LEVEL - 12.0)).abs() < 0.05
        });
    };
    let stage_box = start_the_box();

    let host = place.start(&["host", "--device", "jack"]);
    let mut client = host.client();
    client.call("/show/new", args!["empty"]);
    client.set("/settings/inputs", "1-10");
    client.set("/settings/outputs", "1-10");
    client.patch_through(1, "in/9", "out/9");
    client.set("/track/1/gain", -12);
    jack.connect(&jack.port("cpal", ":out_8"), "box:to_slave_1");
    jack.connect("box:from_slave_1", &jack.port("cpal", ":in_8"));
    hear_the_mix("at first");

    client.call("/show/save", args![]);
    let old = jack.port("cpal", ":out_8");
    drop(host);
    eventually("the old host's ports were gone", || !jack.ports().contains(&old));
    let _host = place.start(&["host", "--device", "jack"]);
    hear_the_mix("from a new host");

    drop(stage_box);
    eventually("the box's ports were gone", || !jack.ports().iter().any(|port| port.starts_with("box")));
    let _stage_box = start_the_box();
    hear_the_mix("when it was back");

    let wedge = jack.port("cpal", ":out_8");
    assert!(
        brief_tool(&place, "jack_disconnect", &format!("{wedge} box:to_slave_1")).status().unwrap().success()
    );
    eventually("what was disconnected was forgotten", || {
        read(&place.path("data/jack-connections.json")) == r#"[["in_8","box:from_slave_1"]]"#
    });
}
