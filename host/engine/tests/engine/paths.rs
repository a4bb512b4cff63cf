//! The same show must sound the same by every path through the engine.

use foldback_engine::{Instructions, Start::AtTargets};
use foldback_protocol::{
    effects::Effect,
    show::TrackKind::{Audio, Output},
};

use crate::{
    bench::{Bench, CHANNELS, Frame, RATE, noise},
    scalar::{Biquad, compressor, gate},
};

/// Loud and quiet by turns, so that every gate and compressor has work to do.
fn bursts(time: usize) -> Frame {
    noise(time).map(|sample| sample * if (time / 6000).is_multiple_of(2) { 0.5 } else { 0.002 })
}

/// Each input through a strip of its own to the same output. Strip n has n % 6 EQ bands at work.
fn full_strips(copies: usize) -> Bench {
    let mut bench = Bench::new(AtTargets);
    for channel in 0..CHANNELS {
        let output = bench.add(Output, 1);
        bench.chain(&[&format!("track/{output}"), &format!("out/{}", channel + 1)]);
        for _ in 0..copies {
            let id = bench.add(Audio, 1);
            bench.chain(&[
                &format!("in/{}", channel + 1),
                &format!("track/{id}"),
                &format!("track/{output}"),
            ]);
            let mut set = |key: &str, value: f32| bench.set(&format!("/track/{id}/{key}"), value);
            ["hpf/on", "gate/on", "comp/on"].into_iter().for_each(|key| set(key, 1.0));
            set("gate/ratio", if channel < 4 { 3.0 } else { 100.0 });
            set("gate/key/on", (channel % 2) as f32);
            set("comp/threshold", -20.0 - channel as f32);
            (1..=channel % 6).for_each(|band| set(&format!("eq/{band}/gain"), 7.0 - 3.0 * band as f32));
        }
    }
    bench
}

#[test]
fn every_instruction_set_matches_the_scalar_reference() {
    for instructions in Instructions::available() {
        let mut bench = full_strips(1);
        bench.engine.use_instructions(instructions);
        let output = bench.run(RATE, bursts);
        for channel in 0..CHANNELS {
            let mut high_pass = Biquad::new("low-cut", 80.0, 0.0, 0.5_f64.sqrt());
            let mut key = Biquad::new("band-pass", 1000.0, 0.0, 1.0);
            let mut gate = gate(-40.0, if channel < 4 { 3.0 } else { 100.0 }, 60.0);
            let bands = [80.0, 250.0, 1000.0, 3500.0, 10_000.0].into_iter().zip([4.0, 1.0, -2.0, -5.0, -8.0]);
            let mut eq: Vec<Biquad> =
                bands.take(channel % 6).map(|(hertz, gain)| Biquad::new("peak", hertz, gain, 1.0)).collect();
            let mut compressor = compressor(-20.0 - channel as f64, 3.0);
            for (time, frame) in output.iter().enumerate() {
                let sample = high_pass.next(bursts(time)[channel].into());
                let sample = sample * gate(if channel % 2 == 1 { key.next(sample) } else { sample });
                let sample = eq.iter_mut().fold(sample, |sample, band| band.next(sample));
                let expected = sample * compressor(sample);
                let error = (f64::from(frame[channel]) - expected).abs();
                assert!(
                    error < 1e-4 * expected.abs() + 1e-9,
                    "{instructions:?}, channel {channel}, frame {time}: {error}"
                );
            }
        }
    }
}

#[test]
fn neither_threads_nor_the_block_size_change_a_bit() {
    let render = |threads, block| {
        let mut bench = full_strips(20);
        for (index, effect) in Effect::ALL.into_iter().enumerate() {
            let id = bench.insert(2 + 25 * index as u32, effect.uri.trim_start_matches("builtin:"), &[]);
            bench.set(&id.param(effect.params[1].key()).to_string(), 0.3);
        }
        bench.set("/track/3/delay", 1.0);
        bench.engine.use_threads(threads, || {});
        let mut output = bench.run_in_blocks(7001, block, bursts);
        bench.set("/track/2/eq/1/gain", 9.0);
        bench.set("/track/30/comp/on", false);
        output.extend(bench.run_in_blocks(7001, block, bursts));
        output
    };
    let expected = render(1, 64);
    for (threads, block) in [(2, 64), (4, 1000), (1, 1), (1, 37)] {
        assert!(render(threads, block) == expected, "{threads} threads, blocks of {block}");
    }
}
