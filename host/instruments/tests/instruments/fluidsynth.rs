//! Level and timbre beside FluidSynth's, in Debian's three General MIDI banks.

use std::{path::Path, process::Command};

use crate::{measure::*, sf2::Font, stand::*};

/// With its best interpolation, no effects, and the gain that matches a level of 0 dB.
pub fn render(bank: &Path, song: &Path) -> [Vec<f32>; 2] {
    let folder = tempfile::tempdir().unwrap();
    let (commands, sound) = (folder.path().join("commands"), folder.path().join("sound.wav"));
    std::fs::write(&commands, "interp 7\n").unwrap();
    let mut command = Command::new("fluidsynth");
    command.args("-niq -R 0 -C 0 -g 1 -r 48000 -O float -T wav -o player.reset-synth=0 -o synth.dynamic-sample-loading=1 -f".split(' '));
    let output = command.arg(commands).arg("-F").arg(&sound).args([bank, song]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let samples: Vec<f32> = hound::WavReader::open(sound).unwrap().samples().map(Result::unwrap).collect();
    [0, 1].map(|side| samples.iter().skip(side).step_by(2).copied().collect())
}

/// For each second, one program's or one drum's messages.
fn notes() -> Vec<[Vec<u8>; 3]> {
    let programs = (0..128).map(|program| (0, program, [48, 60, 67][usize::from(program % 3)]));
    let note = |(channel, program, key): (u8, u8, u8)| {
        [vec![0xC0 | channel, program], vec![0x90 | channel, key, 100], vec![0xB0 | channel, 120, 0]]
    };
    programs.chain((35..=81).map(|key| (9, 0, key))).map(note).collect()
}

/// The power of both sides in each octave from 88 Hz to 11 kHz, in dB.
fn octaves(sides: &[Vec<f32>; 2], second: usize) -> Vec<f64> {
    let bins = sides.each_ref().map(|side| spectrum(span(side, second as f64, second as f64 + 0.6))).concat();
    let power = |low: f64| {
        bins.iter()
            .filter(|(hertz, _)| (low..2.0 * low).contains(hertz))
            .map(|(_, size)| size * size)
            .sum::<f64>()
    };
    (0..7).map(|octave| decibels(power(88.0 * f64::from(1 << octave)).sqrt())).collect()
}

/// Ours and FluidSynth's.
fn both(bank: &Path, notes: &[[Vec<u8>; 3]]) -> [[Vec<f32>; 2]; 2] {
    let (folder, messages) = (tempfile::tempdir().unwrap(), notes.as_flattened());
    // In hundredths of a second after the message before.
    let timed = messages.iter().zip([10, 20, 70].into_iter().cycle());
    let track: Vec<u8> = timed
        .clone()
        .flat_map(|(bytes, wait)| [&[wait][..], bytes].concat())
        .chain([0, 0xFF, 0x2F, 0])
        .collect();
    let (song, head) = (folder.path().join("song.mid"), b"MThd\0\0\0\x06\0\0\0\x01\0\x32MTrk".as_slice());
    std::fs::write(&song, [head, &(track.len() as u32).to_be_bytes(), &track].concat()).unwrap();
    let events = timed.scan(0.0, |time, (bytes, wait)| {
        *time += f64::from(wait) / 100.0;
        Some((*time, &bytes[..]))
    });
    [
        Stand::with_bank(open_bank(bank)).stereo(notes.len() as f64, &events.collect::<Vec<_>>()),
        render(bank, &song),
    ]
}

#[test]
fn its_interpolation_is_at_least_as_clean_as_fluidsynths_best() {
    for hertz in [440.0, 2200.0, 4400.0, 6600.0, 8800.0, 11_000.0, 13_200.0, 15_400.0] {
        let font =
            Font { sound: sine(hertz, 44_000, 22_000), has_24_bits: true, ..Font::transposing(&[(0, 0, 0)]) };
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, font.bytes()).unwrap();
        let [ours, theirs] = both(file.path(), &[[vec![0xC0, 0], vec![0x90, 64, 127], vec![0x80, 64, 0]]])
            .map(|[left, _]| {
                let (bins, wanted) = (spectrum(span(&left, 0.4, 0.9)), hertz * (-5.0_f64 / 12.0).exp2());
                strongest(&bins, |at| (at - wanted).abs() > 50.0) - strongest(&bins, |_| true)
            });
        println!(
            "at {hertz} Hz the strongest stray tone is at {ours:.1} dB, and FluidSynth's at {theirs:.1} dB"
        );
        assert!(ours <= theirs.max(-90.0));
    }
}

fn compare(bank: &str) {
    let notes = notes();
    let both = both(Path::new(bank), &notes);
    let (mut levels, mut timbres) = (Vec::new(), Vec::new());
    for second in 0..notes.len() {
        let level = |sides: &[Vec<f32>; 2]| {
            rms(&sides.each_ref().map(|side| span(side, second as f64 + 0.2, second as f64 + 0.95)).concat())
        };
        levels.push(((level(&both[0]) - level(&both[1])).abs(), second));
        let [ours, theirs] = both.each_ref().map(|sides| octaves(sides, second));
        let floor = theirs.iter().copied().fold(-70.0, f64::max) - 30.0;
        let apart =
            ours.iter().zip(&theirs).map(|(ours, theirs)| (ours.max(floor) - theirs.max(floor)).abs());
        timbres.push((apart.fold(0.0, f64::max), second));
    }
    for (what, mut apart, typical, most) in [("level", levels, 0.5, 1.5), ("worst octave", timbres, 0.5, 7.0)]
    {
        apart.sort_by(|one, other| other.0.total_cmp(&one.0));
        let median = apart[apart.len() / 2].0;
        println!("{bank}: {what}: median {median:.2} dB, worst {:.2?}", &apart[..5]);
        assert!(median < typical && apart[0].0 < most);
    }
}

#[test]
fn timgm6mb_sounds_as_in_fluidsynth() {
    compare("/usr/share/sounds/sf2/TimGM6mb.sf2");
}

#[test]
fn fluidr3_sounds_as_in_fluidsynth() {
    compare("/usr/share/sounds/sf2/FluidR3_GM.sf2");
}

#[test]
fn the_sf3_of_fluidr3_mono_sounds_as_in_fluidsynth() {
    compare("/usr/share/sounds/sf3/FluidR3Mono_GM.sf3");
}
