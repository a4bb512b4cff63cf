//! The numbers of SoundFont 2.04's generators: the settings that a zone is made of.
//!
//! Times are in timecents, frequencies in cents above 8.176 Hz, levels in centibels, and sends,
//! pan and the modulation envelope's sustain in tenths of a percent.

pub const COUNT: usize = 61;

/// Each is a pair: points, and blocks of 32,768 points.
pub const START: [usize; 2] = [0, 4];
pub const END: [usize; 2] = [1, 12];
pub const LOOP_START: [usize; 2] = [2, 45];
pub const LOOP_END: [usize; 2] = [3, 50];

pub const MOD_LFO_TO_PITCH: usize = 5;
pub const VIBRATO_TO_PITCH: usize = 6;
pub const MOD_ENVELOPE_TO_PITCH: usize = 7;
pub const CUTOFF: usize = 8;
pub const RESONANCE: usize = 9;
pub const MOD_LFO_TO_CUTOFF: usize = 10;
pub const MOD_ENVELOPE_TO_CUTOFF: usize = 11;
pub const MOD_LFO_TO_VOLUME: usize = 13;
pub const CHORUS: usize = 15;
pub const REVERB: usize = 16;
pub const PAN: usize = 17;

/// An LFO's delay, which its frequency follows.
pub const MOD_LFO: usize = 21;
pub const VIBRATO: usize = 23;

/// An envelope's delay, which the rest follow at these distances.
pub const MOD_ENVELOPE: usize = 25;
pub const VOLUME_ENVELOPE: usize = 33;
pub const ATTACK: usize = 1;
pub const HOLD: usize = 2;
pub const DECAY: usize = 3;
pub const SUSTAIN: usize = 4;
pub const RELEASE: usize = 5;
pub const KEY_TO_HOLD: usize = 6;
pub const KEY_TO_DECAY: usize = 7;

pub const INSTRUMENT: usize = 41;
pub const KEY_RANGE: usize = 43;
pub const VELOCITY_RANGE: usize = 44;
pub const FIXED_KEY: usize = 46;
pub const FIXED_VELOCITY: usize = 47;
pub const ATTENUATION: usize = 48;
pub const COARSE_TUNE: usize = 51;
pub const FINE_TUNE: usize = 52;
pub const SAMPLE: usize = 53;
pub const LOOP_MODE: usize = 54;
pub const SCALE_TUNING: usize = 56;
pub const EXCLUSIVE_CLASS: usize = 57;
pub const ROOT_KEY: usize = 58;
/// Not a generator, but what some banks call the target of the pitch wheel.
pub const INITIAL_PITCH: usize = 59;

pub const SHORTEST_TIME: i16 = -12_000;

pub type Generators = [i16; COUNT];

/// What a preset's zone begins with. Its generators are added to those of its instrument's zones.
pub fn preset_defaults() -> Generators {
    let mut generators = [0; COUNT];
    generators[KEY_RANGE..=VELOCITY_RANGE].fill(127 << 8);
    generators
}

pub fn instrument_defaults() -> Generators {
    let mut generators = preset_defaults();
    for envelope in [MOD_ENVELOPE, VOLUME_ENVELOPE] {
        [0, ATTACK, HOLD, DECAY, RELEASE]
            .iter()
            .for_each(|stage| generators[envelope + stage] = SHORTEST_TIME);
    }
    let others = [(MOD_LFO, SHORTEST_TIME), (VIBRATO, SHORTEST_TIME), (CUTOFF, 13_500), (SCALE_TUNING, 100)];
    for (generator, value) in
        others.into_iter().chain([FIXED_KEY, FIXED_VELOCITY, ROOT_KEY].map(|one| (one, -1)))
    {
        generators[generator] = value;
    }
    generators
}

/// Whether it means nothing in a preset's zone.
pub fn is_for_instruments(generator: usize) -> bool {
    [START, END, LOOP_START, LOOP_END].as_flattened().contains(&generator)
        || matches!(generator, FIXED_KEY | FIXED_VELOCITY | LOOP_MODE | EXCLUSIVE_CLASS | ROOT_KEY)
}
