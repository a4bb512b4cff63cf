//! Control surfaces: what their messages do to values, and what they are told in return.
//!
//! This runs on the desk. It knows a value only by its place on a control, from 0 to 1.

mod decoder;
mod learn;
mod scenes;

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use foldback_protocol::{
    Address,
    midi::{Control, Endpoint, Mapping, Mode},
};
pub use learn::Learner;
pub use scenes::SceneSelector;

use self::decoder::{Decoder, TOP, encode};

/// A control that has been heard within this time may still have a hand on it.
const TOUCH: Duration = Duration::from_millis(300);
/// A control takes over when it comes this near to its value.
const NEAR: f32 = 1.5 / 127.0;
/// Or this near, if it was sent there: a motor will have moved it, and a plain fader will not.
const NEAR_MOTOR: f32 = 0.1;
/// A longer step is an encoder or a new bank, and does not count as passing the value.
const LONGEST_STEP: f32 = 0.75;
/// How far one click of an encoder moves a continuous value.
const CLICK: f32 = 1.0 / 200.0;
/// A plug-in may round the value that it is given by this much.
const ROUNDING: f32 = 1e-4;

/// Where a value is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// From 0 to 1.
    pub position: f32,
    /// How many evenly spaced values it has; 0 if it is continuous.
    pub steps: u32,
}

struct Bound {
    mapping: Mapping,
    /// Where the control is, as far as is known.
    control: Option<f32>,
    /// Where it left its value. It has hold of it until that is moved by something else.
    left: Option<f32>,
    touched: Option<Instant>,
    /// The value's position that the surface is known to show.
    shown: Option<f32>,
}

/// Every mapping at work.
#[derive(Default)]
pub struct Surfaces {
    bound: Vec<Bound>,
    decoders: HashMap<(Endpoint, u8), Decoder>,
}

impl Bound {
    /// Where the value goes, if anywhere.
    fn hear(&mut self, value: u16, Place { position, steps }: Place, now: Instant) -> Option<f32> {
        let Mapping { mode, range: [low, high], .. } = self.mapping;
        let share = f32::from(value) / f32::from(TOP);
        let (before, wanted) = (self.control.replace(share), low + share * (high - low));
        self.touched = Some(now);
        let clicks = match (mode, i16::from((value >> 7) as u8)) {
            (Mode::Relative, value @ 64..) => value - 128,
            (Mode::RelativeOffset, value) => value - 64,
            (Mode::RelativeSigned, value @ 64..) => 64 - value,
            (_, value) => value,
        };
        let (bottom, top) = (low.min(high), low.max(high));
        let target = match mode {
            Mode::Absolute => wanted,
            Mode::Pickup => {
                let (goal, has_hold) = (
                    position.clamp(bottom, top),
                    self.left.is_some_and(|left| (left - position).abs() < ROUNDING),
                );
                let has_crossed = before.is_some_and(|before| {
                    (share - before).abs() < LONGEST_STEP
                        && (low + before * (high - low) - goal) * (wanted - goal) <= 0.0
                });
                let near = if before.is_none() && self.shown.is_some() { NEAR_MOTOR } else { NEAR };
                (has_hold || has_crossed || (snapped(wanted, steps) - goal).abs() <= near)
                    .then_some(wanted)?
            }
            Mode::Toggle => {
                // A button that lights itself has to be told again.
                self.shown = None;
                // A pedal passes many values on its way down, and some buttons only ever send the top one.
                let is_press =
                    share >= 0.5 && before.is_none_or(|before| before < 0.5 || before == 1.0 && value == TOP);
                is_press.then_some(if (position - high).abs() < (position - low).abs() {
                    low
                } else {
                    high
                })?
            }
            _ => {
                let click = if steps > 1 { 1.0 / (steps - 1) as f32 } else { CLICK };
                // A value that is outside the range does not jump into it.
                (position + f32::from(clicks) * click * (high - low).signum())
                    .clamp(bottom.min(position), top.max(position))
            }
        };
        let target = snapped(target, steps);
        self.left = Some(target);
        self.shown = if self.has_place() { Some(target) } else { self.shown };
        Some(target)
    }

    /// Whether the control shows its value by where it is, as a fader does.
    fn has_place(&self) -> bool {
        matches!(self.mapping.mode, Mode::Pickup | Mode::Absolute)
            && !matches!(self.mapping.control, Control::Note(_))
    }

    fn feedback(&mut self, position: f32, now: Instant) -> Vec<[u8; 3]> {
        let is_touched = self.has_place() && self.touched.is_some_and(|touched| now < touched + TOUCH);
        if is_touched || self.shown.is_some_and(|shown| (shown - position).abs() < ROUNDING) {
            return Vec::new();
        }
        let [low, high] = self.mapping.range;
        let share = ((position - low) / (high - low)).clamp(0.0, 1.0);
        self.shown = Some(position);
        if self.has_place() {
            (self.control, self.left) = (None, None);
        }
        encode(self.mapping.control, self.mapping.channel - 1, (share * f32::from(TOP)).round() as u16)
    }
}

fn snapped(position: f32, steps: u32) -> f32 {
    if steps > 1 { (position * (steps - 1) as f32).round() / (steps - 1) as f32 } else { position }
}

impl Surfaces {
    /// Replaces the mappings. Those that are as they were keep their hold.
    pub fn set(&mut self, mappings: impl Iterator<Item = Mapping>) {
        let mut old: HashMap<u32, Bound> =
            self.bound.drain(..).map(|bound| (bound.mapping.id, bound)).collect();
        let bind = |mapping: Mapping| {
            let kept = old.remove(&mapping.id).filter(|old| old.mapping == mapping);
            kept.unwrap_or(Bound { mapping, control: None, left: None, touched: None, shown: None })
        };
        self.bound = mappings.map(bind).collect();
    }

    /// Forgets where a surface's controls are and what it shows, as when it has been plugged in again.
    pub fn greet(&mut self, surface: &Endpoint) {
        self.decoders.retain(|(source, _), _| source != surface);
        for bound in self.bound.iter_mut().filter(|bound| {
            bound.mapping.source == *surface || bound.mapping.feedback.as_ref() == Some(surface)
        }) {
            (bound.control, bound.left, bound.shown) = (None, None, None);
        }
    }

    /// The values that a message moves, each with its new position.
    pub fn hear(
        &mut self,
        from: &Endpoint,
        bytes: [u8; 3],
        now: Instant,
        place: impl Fn(Address) -> Option<Place>,
    ) -> Vec<(Address, f32)> {
        let (channel, mut moves) = ((bytes[0] & 0x0F) + 1, Vec::new());
        for (control, value) in self.decoders.entry((from.clone(), channel)).or_default().hear(bytes) {
            let is_it = |mapping: &Mapping| {
                (mapping.control, mapping.channel, &mapping.source) == (control, channel, from)
            };
            for bound in self.bound.iter_mut().filter(|bound| is_it(&bound.mapping)) {
                let address = bound.mapping.address;
                moves.extend(
                    place(address)
                        .and_then(|place| bound.hear(value, place, now))
                        .map(|position| (address, position)),
                );
            }
        }
        moves
    }

    /// The messages that bring motors and lights up to date. `position` gives `None` for a surface that is away.
    pub fn feedback(
        &mut self,
        now: Instant,
        position: impl Fn(&Endpoint, Address) -> Option<f32>,
    ) -> Vec<(Endpoint, [u8; 3])> {
        let mut messages = Vec::new();
        for bound in &mut self.bound {
            if let Some(to) = bound.mapping.feedback.clone()
                && let Some(position) = position(&to, bound.mapping.address)
            {
                for message in bound.feedback(position, now) {
                    // From there, a fader may send only the lower half of its next move.
                    if let Control::Wide(_) = bound.mapping.control {
                        let key = (bound.mapping.source.clone(), bound.mapping.channel);
                        self.decoders.entry(key).or_default().hear(message);
                    }
                    messages.push((to.clone(), message));
                }
            }
        }
        messages
    }
}

#[cfg(test)]
mod tests;
