//! `foldback render`.

use std::{f32::consts::FRAC_1_SQRT_2, fs};

use crate::{args, support::*};

fn noise(frame: usize, channel: usize) -> f32 {
    ((frame * 7919 + channel * 104_729) % 2001) as f32 / 2000.0 - 0.5
}

#[track_caller]
pub fn render(place: &Place, arguments: &[&str]) -> (hound::WavSpec, Vec<Vec<f32>>) {
    let output = place.run(&[&["render", "--output", "out.wav"], arguments].concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    read_wav(&place.path("out.wav"))
}

#[test]
fn gain_pan_sends_and_sums_match_their_formulas_from_the_first_sample() {
    let (place, _host, mut client) = empty_mixer();
    for (kind, channels) in [("audio", 1), ("audio", 2), ("bus", 2), ("output", 2), ("output", 1)] {
        client.add_track(kind, "x", channels);
    }
    client.chain(&["in/3", "track/1", "track/3", "track/4", "out/1-2"]);
    client.chain(&["in/1-2", "track/2", "track/3"]);
    client.chain(&["track/5", "out/4"]);
    client.call("/send/add", args![1, 5, "pre-fader"]);
    client.call("/send/add", args![2, 5, "post-fader", -20]);
    for (address, value) in [
        ("/track/1/gain", -20.0_f32),
        ("/track/2/gain", -40.0),
        ("/track/2/pan", 1.0),
        ("/track/3/gain", 6.0206),
    ] {
        client.set(address, value);
    }
    client.call("/show/save", args![]);
    write_wav(&place.path("in.wav"), 44_100, 3, 10_001, noise);

    let (spec, output) = render(&place, &["--input", "in.wav"]);
    assert_eq!(
        (spec.sample_rate, spec.channels, spec.sample_format, output[0].len()),
        (44_100, 4, hound::SampleFormat::Float, 10_001)
    );
    for frame in 0..10_001 {
        let [left, right, mono] = [0, 1, 2].map(|channel| noise(frame, channel));
        let centre = 0.1 * mono * FRAC_1_SQRT_2;
        let expected =
            [2.0 * centre, 2.0 * (centre + 0.01 * right), 0.0, mono + 0.001 * (left + right) / 2.0];
        for (channel, expected) in output.iter().zip(expected) {
            assert_near(channel[frame].into(), expected.into(), 1e-6);
        }
    }
    for block in ["1", "37", "100000"] {
        assert!(render(&place, &["--input", "in.wav", "--block", block]).1 == output, "blocks of {block}");
    }
}

#[test]
fn seconds_sets_the_length_and_nan_is_silence() {
    let (place, _host, mut client) = empty_mixer();
    client.patch_through(1, "in/1", "out/1");
    client.call("/show/save", args![]);
    write_wav(&place.path("in.wav"), 8000, 1, 4, |frame, _| [0.5, f32::NAN, f32::INFINITY, 2.0][frame]);
    assert_eq!(
        render(&place, &["--input", "in.wav", "--seconds", "0.00075"]).1,
        [[0.5, 0.0, 0.0, 2.0, 0.0, 0.0]]
    );
    let (spec, output) = render(&place, &["--seconds", "0.5"]);
    assert_eq!((spec.sample_rate, output[0].len()), (48_000, 24_000));
}

#[test]
fn it_only_reads_the_data_folder() {
    let place = Place::new();
    assert!(typical_peak(&render(&place, &["--seconds", "1"]).1[0]) > -60.0);
    assert!(!place.path("data").exists());
}

#[test]
fn what_cannot_be_rendered_gets_one_line_and_costs_no_file() {
    let place = Place::new();
    place.host().client().call("/show/save", args![]);
    write_wav(&place.path("in.wav"), 8000, 1, 4, noise);
    fs::write(place.path("cut.wav"), &fs::read(place.path("in.wav")).unwrap()[..30]).unwrap();
    for (arguments, cause) in [
        (vec!["--output", "out.wav"], "--midi or --seconds"),
        (vec!["--output", "out.wav", "--input", "missing.wav"], "cannot read missing.wav"),
        (vec!["--output", "out.wav", "--input", "cut.wav"], "cannot read cut.wav"),
        (vec!["--output", "out.wav", "--seconds", "1e9"], "4 GB"),
        (vec!["--output", "nowhere/out.wav", "--seconds", "1"], "cannot write nowhere/out.wav"),
        (vec!["--output", "out.wav", "--input", "in.wav", "--rate", "44100"], "leave out --rate"),
        (vec!["--output", "./in.wav", "--input", "in.wav"], "overwrite"),
    ] {
        let said = place.refusal(&[vec!["render"], arguments].concat());
        assert!(said.contains(cause), "{said}");
    }
    assert!(!place.path("out.wav").exists() && !place.path("out.wav.part").exists());
    assert_eq!(read_wav(&place.path("in.wav")).1[0].len(), 4);
}

#[test]
fn a_desks_recording_is_read_however_its_header_was_left() {
    let (place, _host, mut client) = empty_mixer();
    client.patch_through(1, "in/64", "out/1");
    client.call("/show/save", args![]);
    sox(&place.path("desk.wav"), "-r 48000 -b 24 -c 64", "synth 0.2 sine 1000 gain -6");
    let whole = fs::read(place.path("desk.wav")).unwrap();
    let data = whole.windows(4).position(|tag| tag == b"data").unwrap();
    let sized = |size: u32| [&whole[..data + 4], &size.to_le_bytes(), &whole[data + 8..]].concat();
    let sizes = [0, (whole.len() - data - 8) as u64, 0].map(u64::to_le_bytes).concat();
    let rf64 = [
        b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0",
        &sizes[..],
        &[0; 4],
        &sized(u32::MAX)[12..],
        &[0x7F; 999],
    ]
    .concat();
    for bytes in [whole.clone(), sized(0), sized(u32::MAX), sized(1 << 30), rf64] {
        fs::write(place.path("in.wav"), bytes).unwrap();
        let output = render(&place, &["--input", "in.wav"]).1.remove(0);
        assert_eq!(output.len(), 9600);
        assert_near(level_at(&output, 1000.0), -6.0, 0.01);
    }
}

#[test]
fn a_chained_ogg_file_is_read_to_its_end() {
    let place = Place::new();
    let links = ["a.ogg", "b.ogg"].map(|name| {
        sox(&place.path(name), "-r 48000", "synth 1 sine 500");
        fs::read(place.path(name)).unwrap()
    });
    fs::write(place.path("both.ogg"), links.concat()).unwrap();
    assert_near(render(&place, &["--input", "both.ogg"]).1[0].len() as f64, 96_000.0, 2048.0);
}
