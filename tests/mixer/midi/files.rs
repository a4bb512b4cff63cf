use super::*;

#[test]
fn a_render_plays_each_note_on_its_own_frame_whatever_the_block() {
    let (place, _host, mut client) = empty_mixer();
    synth(&place, &mut client);
    client.call("/show/save", args![]);
    // More at once than an insert's queue can hold.
    let flood = vec![(500, &[0xB0, 2, 0][..]); 5000];
    let events = [
        &[(0, &[0x90, 60, 127][..]), (7, &[0x90, 60, 0]), (333, &[0x95, 9, 127]), (401, &[0x85, 9, 0])],
        &flood[..],
        &[(900, &[0x90, 1, 127])],
    ]
    .concat();
    std::fs::write(place.path("song.mid"), midi_file(&events, 1000)).unwrap();
    for block in ["1", "100", "1024"] {
        let output = place.run(&["render", "--midi", "song.mid", "--output", "out.wav", "--block", block]);
        assert!(output.status.success(), "{output:?}");
        let left = read_wav(&place.path("out.wav")).1.remove(0);
        let edges: Vec<_> =
            (1..left.len()).filter(|&frame| (left[frame] > 0.1) != (left[frame - 1] > 0.1)).collect();
        assert_eq!(
            (left[0] > 0.1, edges, left.len()),
            (true, [7, 333, 401, 900].map(|time| 48 * time).into(), 48_000)
        );
    }
    std::fs::write(place.path("song.mid"), &midi_file(&events, 1000)[..99]).unwrap();
    assert!(
        place
            .refusal(&["render", "--midi", "song.mid", "--output", "out.wav"])
            .contains("cut short in track 1")
    );
}

#[test]
fn the_player_seeks_loops_pauses_and_ends_without_leaving_a_note() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let synth = net.stage_box(2, &mixer);
    let file = midi_file(
        &[(0, &[0xC0, 9]), (0, &[0x90, 60, 1]), (60_000, &[0x80, 60, 0]), (60_100, &[0x90, 62, 1])],
        60_200,
    );
    assert!(mixer.client.upload("media", "x.mid", b"RIFF").unwrap_err().1.contains("it is not a MIDI file"));
    mixer.client.upload("media", "Song.MID", &file).unwrap();
    mixer.route("player", "moe/2/a");
    mixer.client.set("/midi/player/file", "Song.MID");
    mixer.client.set("/midi/player/position", 60.05_f32);
    mixer.client.set("/midi/player/loop", 1);
    mixer.client.set("/midi/player/playing", 1);
    let (program, last_note) = ([0xA2, 0xC0, 9, 0], [[0xA3, 0x90, 62, 1], [0xA3, 0x80, 62, 0]]);
    assert_eq!(
        [(); 5].map(|()| synth.receive()),
        [program, last_note[0], last_note[1], program, [0xA3, 0x90, 60, 1]]
    );
    assert_eq!(mixer.client.number("/midi/player/length"), 60.2);
    assert!(
        mixer.client.try_call("/media/delete", args!["Song.MID"]).unwrap_err().1.contains("the MIDI player")
    );
    mixer.client.set("/midi/player/playing", 0);
    assert_eq!(synth.receive(), [0xA3, 0x80, 60, 0]);

    mixer.client.set("/midi/player/loop", 0);
    mixer.client.set("/midi/player/position", 60.05_f32);
    mixer.client.set("/midi/player/playing", 1);
    assert_eq!([(); 3].map(|()| synth.receive()), [program, last_note[0], last_note[1]]);
    mixer.becomes("/midi/player/playing", 0);
    mixer.becomes("/midi/player/position", 0.0_f32);
    mixer.client.set("/midi/player/file", "Gone.mid");
    mixer.becomes("/midi/player/problem", "there is no media file \"Gone.mid\"");
}
