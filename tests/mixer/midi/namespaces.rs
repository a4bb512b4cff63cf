//! Broadcast and mDNS, between two hosts that each have a network namespace of their own.

use std::process::Command;

use super::*;

const INSIDE: &str = "FOLDBACK_TEST_NAMESPACE";

fn run(words: &str) {
    let mut words = words.split(' ');
    let path = std::env::var("PATH").unwrap() + ":/usr/sbin";
    assert!(Command::new(words.next().unwrap()).args(words).env("PATH", path).status().unwrap().success());
}

/// Listening on every interface, in this namespace or in a new one.
fn start(address: [u8; 4], is_apart: bool) -> (Place, Running) {
    let place = Place::new();
    let direct = place.command(&["host", "--device", "virtual", "--bind", "0.0.0.0"]);
    let mut command = Command::new(if is_apart { "unshare" } else { "env" });
    command
        .args(is_apart.then_some("--net"))
        .arg(PROGRAM)
        .args(direct.get_args())
        .current_dir(place.path(""));
    command.envs(direct.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let host = place.launch(&mut command);
    let (there, number) = (format!("nsenter --net --target {} ip", host.child.id()), address[3]);
    if is_apart {
        run(&format!("ip link add end1 type veth peer name end2 netns {}", host.child.id()));
    }
    run(&format!("{there} link set lo up"));
    run(&format!("{there} address add 192.0.2.{number}/24 broadcast + dev end{number}"));
    run(&format!("{there} link set end{number} up"));
    (place, host)
}

#[test]
fn two_hosts_find_each_other_and_exchange_notes_over_both_protocols() {
    if std::env::var_os(INSIDE).is_none() {
        let mut command = Command::new("unshare");
        command.args(["--map-root-user", "--net"]).arg(std::env::current_exe().unwrap()).env(INSIDE, "1");
        let output = command.args(["--exact", std::thread::current().name().unwrap()]).output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        return assert!(said.contains("1 passed"), "{said}{}", String::from_utf8_lossy(&output.stderr));
    }
    let started = [([192, 0, 2, 2], true), ([192, 0, 2, 1], false)]
        .map(|(address, is_apart)| (address, start(address, is_apart)));
    let mut mixers = started.map(|(address, (place, host))| {
        let mut client = Client::connect_to(address, host.port);
        client.call("/authenticate", args![place.token()]);
        client.call("/show/new", args!["empty"]);
        synth(&place, &mut client);
        client
            .upload("media", "note.mid", &midi_file(&[(0, &[0x90, 60 + address[3], 100])], 600_000))
            .unwrap();
        client.set("/midi/player/file", "note.mid");
        client.set("/settings/rtp/name", format!("Desk {}. Über", address[3]));
        ["/settings/moe/on", "/settings/rtp/on"].iter().for_each(|switch| client.set(switch, 1));
        Mixer { client, host, place, address }
    });
    let protocols: [fn(u8) -> String; 2] =
        [|other| format!("moe/{other}/a"), |other| format!("rtp/Desk {other}. Über")];
    for endpoint in protocols {
        let mut routes = Vec::new();
        for mixer in &mut mixers {
            let other = endpoint(3 - mixer.address[3]);
            eventually(&format!("{other} was found"), || {
                mixer.client.list("/midi/endpoints").iter().any(|present| present["endpoint"] == *other)
            });
            routes.push(mixer.route("player", &other));
            mixer.route(&other, "track/1");
        }
        for mixer in mixers.iter_mut().filter(|_| endpoint(1).starts_with("rtp")) {
            eventually("there was one session", || {
                mixer.client.list("/midi/rtp/peers").iter().map(|peer| &peer["state"]).eq(["connected"])
            });
        }
        for is_playing in [1, 0] {
            mixers.iter_mut().for_each(|mixer| mixer.client.set("/midi/player/playing", is_playing));
            for mixer in &mut mixers {
                let key = is_playing * (63 - i32::from(mixer.address[3]));
                eventually(&format!("key {key} was heard by {}", endpoint(0)), || {
                    sounding(&mut mixer.client, 3) == key
                });
            }
        }
        for (mixer, route) in mixers.iter_mut().zip(routes) {
            mixer.client.call("/midi/remove", args![route]);
            mixer.client.set("/midi/player/position", 0);
        }
    }
    mixers[0].client.set("/settings/rtp/on", 0);
    mixers[1].becomes("/midi/rtp/peers", "[]");
}
