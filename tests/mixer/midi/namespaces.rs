//! Broadcast and mDNS, between two hosts that each have a network namespace of their own.

use super::*;

#[test]
fn two_hosts_find_each_other_and_exchange_notes_over_both_protocols() {
    if !is_inside("net") {
        return;
    }
    let other = Machine::new();
    let started = [2, 1].map(|number| {
        let place = Place::new();
        let command = place.command(&["host", "--device", "virtual", "--bind", "0.0.0.0"]);
        let host = place.launch(&mut if number == 2 { other.there(&command) } else { command });
        ([192, 0, 2, number], (place, host))
    });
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
