use super::*;

fn on_jack(place: &Place) -> (Running, Client) {
    let host = place.start(&["host", "--device", "jack"]);
    let mut client = host.client();
    client.call("/show/new", args!["empty"]);
    (host, client)
}

fn has_port(client: &mut Client, name: &str) -> bool {
    client.list("/midi/endpoints").iter().any(|present| present["endpoint"] == name)
}

#[test]
fn a_jack_client_plays_a_plug_in_at_its_own_spacing_and_leaves_no_note_when_it_goes() {
    let place = Place::new();
    let jack = Jack::start_unhurried(&place);
    let (_host, mut client) = on_jack(&place);
    let insert = synth(&place, &mut client);
    client.call("/midi/route/add", args!["port/keys:out", "track/1"]);
    let keys = jack.client("jack_midiseq", "keys 4801 0 60 1153");
    // Whole blocks would make it 2,048 frames or nothing. A busy machine spoils some notes.
    eventually("most notes were as long as they were played", || {
        let left = jack.record(&[jack.port("cpal", "out_0")]).remove(0);
        let notes: Vec<_> =
            left.split(|sample| *sample < 0.05).map(<[f32]>::len).filter(|length| *length > 0).collect();
        notes.iter().filter(|length| length.abs_diff(1153) <= 8).count() >= 6
    });
    drop(keys);
    eventually("the port was gone", || !has_port(&mut client, "port/keys:out"));

    let keys = jack.client("jack_midiseq", "keys 48000 24000 72 96000");
    eventually("it was played again", || sounding(&mut client, insert) == 72);
    drop(keys);
    eventually("its note ended", || sounding(&mut client, insert) == 0);
}

#[test]
fn a_jack_client_is_learned_and_moves_a_fader() {
    let place = Place::new();
    let jack = Jack::start(&place);
    let (_host, mut client) = on_jack(&place);
    client.patch_through(1, "in/1", "out/1");
    client.set("/track/1/source", "sine");
    client.set("/track/1/signal/level", -30.0_f32);
    let mut surface = jack.python_surface();
    eventually("the port appeared", || has_port(&mut client, "port/surface:out"));
    client.call("/midi/learn", args!["/track/1/gain"]);
    surface("176 7 120");
    eventually("it was learned", || client.text("/midi/learning").is_empty());
    surface("176 7 110");
    surface("176 7 64");
    // Its place is 64/127, on the stretch of the fader from -20 dB at 0.38 to -10 dB at 0.54.
    let gain = -20.0 + 10.0 * (64.0 / 127.0 - 0.38) / 0.16;
    eventually("the level followed", || {
        (typical_peak(&jack.record(&[jack.port("cpal", "out_0")])[0]) - (gain - 30.0)).abs() < 0.05
    });
}

#[test]
fn virtual_ports_carry_sysex_and_the_clock_out_to_jack() {
    let place = Place::new();
    let jack = Jack::start(&place);
    let (_host, mut client) = on_jack(&place);
    let (_dump, mut surface) = (jack.client("jack_midi_dump", "dump"), jack.python_surface());
    jack.connect("surface:out", "foldback-midi:in_2");
    eventually("the ports appeared", || {
        has_port(&mut client, "port/dump:input") && has_port(&mut client, "virtual/2")
    });
    client.call("/midi/route/add", args!["virtual/2", "port/dump:input"]);
    client.call("/midi/route/add", args!["clock", "port/dump:input"]);
    client.set("/midi/clock/running", 1);
    ["240 125 1", "2 247"].into_iter().for_each(&mut surface);
    eventually("they were heard", || {
        let dumped = read(&place.path("jack_midi_dump"));
        dumped.contains(": f0 7d 01 02 f7") && dumped.contains(": fa") && dumped.matches(": f8").count() > 24
    });
}
