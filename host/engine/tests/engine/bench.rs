//! A show on an engine, driven by hand.

use foldback_engine::{Controller, Engine, Start};
use foldback_protocol::{
    Address, Hertz, InsertId, Node, TrackId, Value,
    effects::Effect,
    show::{Show, TrackKind},
};

pub const RATE: usize = 48_000;
pub const CHANNELS: usize = 12;
pub type Frame = [f32; CHANNELS];

pub struct Bench {
    pub show: Show,
    pub controller: Controller,
    pub engine: Engine,
    pub time: usize,
}

pub fn node(text: &str) -> Node {
    text.parse().unwrap()
}

pub fn decibels(gain: f64) -> f64 {
    20.0 * gain.log10()
}

pub fn sine(hertz: f64, time: usize) -> f32 {
    (std::f64::consts::TAU * hertz * time as f64 / RATE as f64).sin() as f32
}

/// Repeatable white noise from -1 to 1, different on every channel.
pub fn noise(time: usize) -> Frame {
    std::array::from_fn(|channel| {
        let mixed = ((time * CHANNELS + channel) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as i32 as f32 / i32::MAX as f32
    })
}

pub fn impulse(time: usize) -> Frame {
    [f32::from(time == 0); CHANNELS]
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64, what: impl std::fmt::Debug) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{what:?}: {found} is not within {tolerance} of {expected}"
    );
}

pub fn rms(frames: &[Frame], channel: usize) -> f64 {
    (frames.iter().map(|frame| f64::from(frame[channel]).powi(2)).sum::<f64>() / frames.len() as f64).sqrt()
}

impl Bench {
    pub fn new(start: Start) -> Self {
        let (controller, engine) = foldback_engine::new(Hertz(RATE as u32), start);
        Self { show: Show::new("bench"), controller, engine, time: 0 }
    }

    pub fn add(&mut self, kind: TrackKind, channels: u32) -> TrackId {
        let id = self.show.add_track(kind, "x", channels, None).unwrap();
        self.controller.touch(id);
        id
    }

    /// Input 1 into audio track 1, into output track 2, out of 1 or 1-2.
    pub fn simple(start: Start, output_channels: u32) -> Self {
        let mut bench = Self::new(start);
        bench.add(TrackKind::Audio, 1);
        bench.add(TrackKind::Output, output_channels);
        bench.chain(&["in/1", "track/1", "track/2", if output_channels == 1 { "out/1" } else { "out/1-2" }]);
        bench
    }

    pub fn touch(&mut self, address: Address) {
        self.show.tracks_behind(address.owner).into_iter().for_each(|track| self.controller.touch(track));
    }

    /// Adds a built-in effect, with parameters in their own units.
    pub fn insert(&mut self, track: u32, name: &str, settings: &[(&str, f32)]) -> InsertId {
        let id = self.show.add_insert(TrackId(track), &format!("builtin:{name}")).unwrap();
        self.controller.touch(TrackId(track));
        settings.iter().for_each(|(key, plain)| self.tune(id, key, *plain));
        id
    }

    pub fn tune(&mut self, id: InsertId, key: &str, plain: f32) {
        let param = Effect::find(&self.show.insert(id).unwrap().1.uri).unwrap().param(key).unwrap();
        self.set(&format!("/insert/{id}/param/{key}"), param.normalised(plain));
    }

    /// A mono path whose track 1 has these values.
    pub fn strip(settings: &[(&str, f32)]) -> Self {
        let mut bench = Self::simple(Start::AtTargets, 1);
        settings.iter().for_each(|(key, value)| bench.set(&format!("/track/1/{key}"), *value));
        bench
    }

    /// The gain in dB for a steady sine, whose frequency is a multiple of 5 Hz.
    pub fn gain_at(&mut self, hertz: f64, level: f64) -> f64 {
        let amplitude = 10_f64.powf(level / 20.0);
        let output = self.run(RATE, |time| [amplitude as f32 * sine(hertz, time); CHANNELS]);
        decibels(rms(&output[RATE * 4 / 5..], 0) * 2_f64.sqrt() / amplitude)
    }

    pub fn chain(&mut self, nodes: &[&str]) {
        for pair in nodes.windows(2) {
            let list = self.show.connect(node(pair[0]), node(pair[1])).unwrap();
            self.touch(list);
        }
    }

    pub fn disconnect(&mut self, from: &str, to: &str) {
        let list = self.show.disconnect(node(from), node(to)).unwrap();
        self.touch(list);
    }

    pub fn send(&mut self, source: u32, target: u32, tap: &str) {
        self.show.add_send(TrackId(source), TrackId(target), tap.parse().unwrap()).unwrap();
        self.controller.touch(TrackId(source));
    }

    pub fn remove(&mut self, id: TrackId) {
        for address in self.show.remove_track(id).unwrap() {
            self.touch(address);
        }
        self.controller.touch(id);
    }

    pub fn set(&mut self, address: &str, value: impl Into<Value>) {
        let address = address.parse().unwrap();
        self.show.set(address, value.into()).unwrap();
        self.touch(address);
    }

    pub fn run_in_blocks(
        &mut self,
        frames: usize,
        block: usize,
        input: impl Fn(usize) -> Frame,
    ) -> Vec<Frame> {
        let input: Vec<Frame> = (self.time..self.time + frames).map(input).collect();
        let mut output = vec![[f32::NAN; CHANNELS]; frames];
        for (input, output) in input.chunks(block).zip(output.chunks_mut(block)) {
            self.controller.update(&self.show);
            self.engine.process(input.len(), input.as_flattened(), output.as_flattened_mut());
        }
        self.time += frames;
        output
    }

    pub fn run(&mut self, frames: usize, input: impl Fn(usize) -> Frame) -> Vec<Frame> {
        self.run_in_blocks(frames, 128, input)
    }

    /// The outputs for constant inputs, once every ramp is over.
    pub fn settle(&mut self, inputs: &[f32]) -> Frame {
        let frame = std::array::from_fn(|channel| inputs.get(channel).copied().unwrap_or(0.0));
        *self.run(RATE / 10, |_| frame).last().unwrap()
    }

    #[track_caller]
    pub fn expect(&mut self, inputs: &[f32], outputs: &[f64]) {
        let found = self.settle(inputs);
        for (channel, &sample) in found.iter().enumerate() {
            let expected = outputs.get(channel).copied().unwrap_or(0.0);
            assert!((f64::from(sample) - expected).abs() < 1e-5, "expected {outputs:?}, found {found:?}");
        }
    }
}
