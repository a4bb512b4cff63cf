//! One zone, sounding: from its generators and modulators to a step, a filter and four gains.

use std::{array::from_fn, sync::Arc};

use super::{
    Bank,
    cursor::{Cursor, FRACTION_BITS},
    generator::{self, *},
    kernel::{Group, LONGEST_STEP, OUTPUTS},
    modulator::{Sources, convex},
};
use crate::{
    dsp::{Envelope, Filter, gain_of, pan},
    patch::Patch,
    playing::{Channel, Note},
};

/// A decibel of a zone's own attenuation counts for this much, as on the cards that banks are voiced for.
const ATTENUATION_SHARE: f32 = 0.4;
/// How long a gain takes to follow a controller.
const SMOOTHING_SECONDS: f32 = 0.003;
const KEY_ZERO_HERTZ: f32 = 8.175_799;
const INAUDIBLE: f32 = 1e-5;

type Values = [f32; generator::COUNT];

/// A triangle that begins at 0 and rises. Its delay and its speed count frames.
#[derive(Clone, Copy, Default)]
struct Lfo {
    delay: u64,
    speed: f32,
    phase: f32,
    age: u64,
}

impl Lfo {
    #[inline]
    fn at(&mut self, age: u64) -> f32 {
        let age = age.max(self.delay);
        let turned = self.phase + self.speed * (age - self.age.max(self.delay)) as f32;
        (self.phase, self.age) = (turned - turned as u32 as f32, age);
        1.0 - (4.0 * self.phase - if self.phase < 0.75 { 1.0 } else { 5.0 }).abs()
    }
}

/// Where a voice comes from.
#[derive(Clone)]
pub struct Origin {
    pub patch: Arc<Patch>,
    pub preset: usize,
    /// The preset's zone and the instrument's.
    pub zones: (usize, usize),
    /// The nearest key of equal temperament, by which the zones were chosen.
    pub key: u8,
    pub is_drum: bool,
}

pub struct ZoneVoice {
    pub cursor: Cursor,
    pub origin: Origin,
    pub class: i16,
    values: Values,
    rate: f32,
    modulation: Envelope,
    lfos: [Lfo; 2],
    /// In points a frame, before the envelope and the LFOs.
    speed: f64,
    q: f32,
    /// The cut-off that the filter has now, in cents.
    cutoff: f32,
    /// The gains before the envelope: as the controllers have them, and on their way there.
    wanted: [f32; OUTPUTS],
    gains: [f32; OUTPUTS],
    is_silent: bool,
}

impl ZoneVoice {
    /// Also gives the note its envelope.
    pub fn new(origin: Origin, bank: &Bank, note: &mut Note, channel: &Channel, rate: f32) -> Self {
        let (values, key) = evaluate(&origin, bank, note, channel);
        let zone = &bank.zones[origin.zones.1];
        let frames = |timecents: f32| (timecents.clamp(SHORTEST_TIME.into(), 8000.0) / 1200.0).exp2() * rate;
        // The shortest delay stands for none, which a timecent cannot say.
        let delay = |at: usize| if values[at] <= SHORTEST_TIME.into() { 0.0 } else { frames(values[at]) };
        let envelope = |at: usize| {
            let by_key =
                |stage, slope| frames(values[at + stage] + values[at + slope] * (60.0 - f32::from(key)));
            Envelope {
                delay: delay(at),
                attack: frames(values[at + ATTACK]),
                hold: by_key(HOLD, KEY_TO_HOLD),
                decay: by_key(DECAY, KEY_TO_DECAY),
                sustain: (1.0 - values[at + SUSTAIN] / 1000.0).clamp(0.0, 1.0),
                release: frames(values[at + RELEASE]),
            }
        };
        note.envelope = envelope(VOLUME_ENVELOPE);
        // A release that is over within a few milliseconds would click.
        note.envelope.release = note.envelope.release.max(frames(-7200.0));
        Self {
            cursor: Cursor::new(&bank.samples[zone.target], &values),
            origin,
            class: zone.generators[EXCLUSIVE_CLASS],
            values,
            rate,
            modulation: envelope(MOD_ENVELOPE),
            lfos: [MOD_LFO, VIBRATO].map(|at| Lfo { delay: delay(at) as u64, ..Lfo::default() }),
            speed: 0.0,
            q: 1.0,
            cutoff: f32::NAN,
            wanted: [0.0; OUTPUTS],
            gains: [0.0; OUTPUTS],
            is_silent: false,
        }
    }

    pub fn is_over(&self) -> bool {
        self.is_silent || self.cursor.is_at_end()
    }

    /// Whether it feeds the reverb, and the chorus.
    pub fn sends(&self) -> [bool; 2] {
        [self.wanted[2] > 0.0, self.wanted[3] > 0.0]
    }

    /// Takes in the state of its note and its channel.
    pub fn refresh(&mut self, note: &Note, channel: &Channel) {
        let Some(bank) = self.origin.patch.bank(note.channel) else { return };
        (self.values, _) = evaluate(&self.origin, bank, note, channel);
        let (values, zone) = (&self.values, &bank.zones[self.origin.zones.1]);
        let sample = &bank.samples[zone.target];
        let own = |generator: usize| {
            Some(f64::from(zone.generators[generator])).filter(|key| (0.0..128.0).contains(key))
        };
        let tuned = channel.tuning.pitch(note.key).filter(|_| !self.origin.is_drum);
        let pitch = own(FIXED_KEY).or(tuned).unwrap_or(self.origin.key.into());
        let cents = f64::from(values[SCALE_TUNING]) * (pitch - own(ROOT_KEY).unwrap_or(sample.root.into()))
            + f64::from(100.0 * values[COARSE_TUNE] + values[FINE_TUNE] + f32::from(sample.cents))
            + 100.0 * channel.detuning();
        self.speed = (cents / 1200.0).exp2() * sample.rate / f64::from(self.rate);
        for (lfo, at) in self.lfos.iter_mut().zip([MOD_LFO, VIBRATO]) {
            lfo.speed =
                KEY_ZERO_HERTZ * (values[at + 1].clamp(-16_000.0, 4500.0) / 1200.0).exp2() / self.rate;
        }
        // With no resonance the response is flat, and what resonance there is comes half out of the level.
        (self.q, self.cutoff) = (gain_of(values[RESONANCE].clamp(0.0, 960.0) / 10.0 - 3.01), f32::NAN);
        let gain = gain_of(-values[ATTENUATION].clamp(0.0, 1440.0) / 10.0) / self.q.sqrt() / 32_768.0;
        let [left, right] = pan(values[PAN] / 500.0);
        let [reverb, chorus] = [REVERB, CHORUS].map(|send| (values[send] / 1000.0).clamp(0.0, 1.0));
        self.wanted = [left, right, reverb, chorus].map(|share| share * gain);
        if note.age == 0 {
            self.gains = self.wanted;
        }
    }

    /// Sets its lane up for the frames until the next tick.
    #[inline]
    pub fn steer(&mut self, note: &Note, ahead: usize, group: &mut Group, lane: usize) {
        let (values, age) = (&self.values, note.age + ahead as u64);
        let (lfo, vibrato) = (self.lfos[0].at(age), self.lfos[1].at(age));
        let envelope = match values[MOD_ENVELOPE_TO_PITCH] == 0.0 && values[MOD_ENVELOPE_TO_CUTOFF] == 0.0 {
            true => 0.0,
            false => self.modulation.level(age, note.released, convex),
        };

        let cents = lfo * values[MOD_LFO_TO_PITCH]
            + vibrato * values[VIBRATO_TO_PITCH]
            + envelope * values[MOD_ENVELOPE_TO_PITCH];
        let speed = if cents == 0.0 { self.speed } else { self.speed * f64::from((cents / 1200.0).exp2()) };
        let step = ((speed * f64::from(1 << FRACTION_BITS) + 0.5) as u32).clamp(1, LONGEST_STEP);
        self.cursor.step = if age as f32 <= note.envelope.delay { 0 } else { step };
        if values[LOOP_MODE] == 3.0 && note.is_released() {
            self.cursor.looped = None;
        }

        let cutoff =
            values[CUTOFF] + lfo * values[MOD_LFO_TO_CUTOFF] + envelope * values[MOD_ENVELOPE_TO_CUTOFF];
        let cutoff = cutoff.clamp(1500.0, 13_500.0);
        if self.cutoff.is_nan() || (cutoff - self.cutoff).abs() > 1.0 {
            self.cutoff = cutoff;
            group
                .set_filter(lane, Filter::new(KEY_ZERO_HERTZ * (cutoff / 1200.0).exp2() / self.rate, self.q));
        }

        let mut gain = note.gain(ahead);
        self.is_silent = gain < INAUDIBLE && note.is_past_its_peak();
        if values[MOD_LFO_TO_VOLUME] != 0.0 {
            gain *= gain_of((lfo * values[MOD_LFO_TO_VOLUME]).clamp(-960.0, 240.0) / 10.0);
        }
        let share = (ahead as f32 / (SMOOTHING_SECONDS * self.rate)).min(1.0);
        self.gains =
            from_fn(|output| self.gains[output] + (self.wanted[output] - self.gains[output]) * share);
        group.head_for(lane, self.gains.map(|output| output * gain), ahead);
    }
}

/// Each generator with all that is added to it, and the key that the zone goes by.
fn evaluate(origin: &Origin, bank: &Bank, note: &Note, channel: &Channel) -> (Values, u8) {
    let (outer, inner) = (&bank.preset_zones[origin.zones.0], &bank.zones[origin.zones.1]);
    let fixed =
        |generator: usize| u8::try_from(inner.generators[generator]).ok().filter(|value| *value < 128);
    let (key, velocity) =
        (fixed(FIXED_KEY).unwrap_or(origin.key), fixed(FIXED_VELOCITY).unwrap_or(note.velocity));
    let mut values: Values = from_fn(|at| f32::from(outer.generators[at]) + f32::from(inner.generators[at]));
    values[ATTENUATION] *= ATTENUATION_SHARE;
    let sources = Sources { channel, struck: note.key, key, velocity };
    for modulator in inner.modulators.iter().chain(&outer.modulators) {
        values[modulator.target] += modulator.output(&sources);
    }
    (values, key)
}
