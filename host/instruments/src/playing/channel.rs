//! All that one MIDI channel has been told.

use foldback_protocol::midi::message::{
    controller::{self, *},
    wide,
};

use crate::tuning::Tuning;

const CENTRE: u16 = 8192;

/// The registered parameters, by their numbers.
const BEND_RANGE: usize = 0;
const FINE_TUNING: usize = 1;
const COARSE_TUNING: usize = 2;

#[derive(Clone, Debug)]
pub struct Channel {
    pub controllers: [u8; 128],
    pub key_pressure: [u8; 128],
    pub pressure: u8,
    /// From -1 to 1.
    pub bend: f32,
    pub tuning: Tuning,
    registered: [u16; 3],
    /// Whether data goes to a registered parameter, and not to an unregistered one.
    is_registered: bool,
}

impl Channel {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            controllers: std::array::from_fn(|number| controller::at_rest(number as u8)),
            key_pressure: [0; 128],
            pressure: 0,
            bend: 0.0,
            tuning,
            registered: [wide(2, 0), CENTRE, CENTRE],
            is_registered: false,
        }
    }

    pub fn controller(&self, number: u8) -> u8 {
        self.controllers[usize::from(number)]
    }

    pub fn is_down(&self, pedal: u8) -> bool {
        self.controller(pedal) >= 64
    }

    /// In semitones.
    pub fn bend_range(&self) -> f32 {
        f32::from(self.registered[BEND_RANGE] >> 7) + f32::from(self.registered[BEND_RANGE] & 0x7F) / 100.0
    }

    /// In semitones, from the tuning parameters.
    pub fn detuning(&self) -> f64 {
        f64::from(self.registered[COARSE_TUNING] >> 7) - 64.0
            + f64::from(self.registered[FINE_TUNING]) / 8192.0
            - 1.0
    }

    /// A key's pitch with its bend, unless it is unmapped.
    pub fn bent_pitch(&self, key: u8) -> Option<f64> {
        Some(self.tuning.pitch(key)? + self.detuning() + f64::from(self.bend * self.bend_range()))
    }

    /// Volume and expression as a factor, which is 1 while they are at rest.
    pub fn gain(&self) -> f32 {
        (f32::from(self.controller(VOLUME)) * f32::from(self.controller(EXPRESSION)) / 12_700.0).powi(2)
    }

    pub fn control(&mut self, number: u8, value: u8) {
        self.controllers[usize::from(number)] = value;
        match number {
            RPN | RPN_FINE => self.is_registered = true,
            NRPN | NRPN_FINE => self.is_registered = false,
            DATA | DATA_FINE | INCREMENT | DECREMENT => self.enter(number, value),
            RESET_CONTROLLERS => self.let_go(),
            _ => {}
        }
    }

    /// Puts back what a player's hands and feet were doing, and keeps what belongs to the mix.
    pub fn let_go(&mut self) {
        for number in [MODULATION, EXPRESSION].into_iter().chain(SUSTAIN..=67).chain(NRPN_FINE..=RPN) {
            self.controllers[usize::from(number)] = controller::at_rest(number);
        }
        (self.bend, self.pressure, self.key_pressure) = (0.0, 0, [0; 128]);
    }

    fn enter(&mut self, number: u8, value: u8) {
        let chosen = usize::from(wide(self.controller(RPN), self.controller(RPN_FINE)));
        let Some(parameter) = self.registered.get_mut(chosen).filter(|_| self.is_registered) else { return };
        let step = if chosen == COARSE_TUNING { 128 } else { 1 };
        *parameter = match number {
            DATA => wide(value, 0),
            DATA_FINE => *parameter & !0x7F | u16::from(value),
            INCREMENT => (*parameter + step).min(0x3FFF),
            _ => parameter.saturating_sub(step),
        };
    }
}
