//! How a face's control maps its position to its parameter's value. Both run from 0 to 1.

/// The share of a control's travel that one press of an arrow key moves it.
const KEY_STEP: f32 = 0.01;

/// A control's law.
#[derive(Clone, Debug, PartialEq)]
pub struct Law {
    /// Whether it runs from 1 to 0.
    pub is_inverted: bool,
    /// The position is the value to this power.
    pub skew: f32,
    /// The only values that it gives, rising. With none, it gives any.
    pub stops: Vec<f32>,
}

impl Law {
    /// Where the control is at a value.
    pub fn position(&self, value: f32) -> f32 {
        self.turned(value.clamp(0.0, 1.0).powf(self.skew))
    }

    /// The value at a position.
    pub fn value(&self, position: f32) -> f32 {
        let value = self.turned(position.clamp(0.0, 1.0)).powf(self.skew.recip());
        self.stop(value).map_or(value, |stop| self.stops[stop])
    }

    /// Which stop is nearest to a value.
    pub fn stop(&self, value: f32) -> Option<usize> {
        let distance = |stop: &usize| (self.stops[*stop] - value).abs();
        (0..self.stops.len()).min_by(|one, other| distance(one).total_cmp(&distance(other)))
    }

    /// The value after presses of an arrow key, which count in the direction that the control moves.
    pub fn nudged(&self, value: f32, presses: f32) -> f32 {
        let Some(stop) = self.stop(value) else {
            return self.value(self.position(value) + presses * KEY_STEP);
        };
        let by = (presses.abs().ceil() * presses.signum()) as isize * if self.is_inverted { -1 } else { 1 };
        self.stops[stop.saturating_add_signed(by).min(self.stops.len() - 1)]
    }

    fn turned(&self, share: f32) -> f32 {
        if self.is_inverted { 1.0 - share } else { share }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skew_and_inversion_undo_themselves() {
        let law = Law { is_inverted: true, skew: 0.5, stops: Vec::new() };
        assert_eq!((law.position(0.0625), law.value(0.75)), (0.75, 0.0625));
        assert!(law.nudged(0.0625, 1.0) < 0.0625);
    }

    #[test]
    fn uneven_stops_are_snapped_to_and_walked_one_by_one() {
        let law = Law { is_inverted: false, skew: 1.0, stops: vec![0.0, 0.1, 1.0] };
        assert_eq!([0.04, 0.5, 0.6].map(|position| law.value(position)), [0.0, 0.1, 1.0]);
        assert_eq!([-6.0, -0.2, 1.0, 6.0].map(|presses| law.nudged(0.1, presses)), [0.0, 0.0, 1.0, 1.0]);
    }
}
