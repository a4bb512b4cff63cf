//! The part of a scale that the touch synth shows, as a row of zones.

/// How far into the next zone a finger goes before it leaves its own, so that one on a border does not trill.
const STICKINESS: f64 = 0.12;

/// A window on a scale's keys.
#[derive(Clone, PartialEq)]
pub struct Zones {
    scale: Vec<u8>,
    shown: std::ops::Range<usize>,
}

impl Zones {
    /// It begins at or above `lowest`, unless the scale would then run out before `count` zones.
    pub fn new(scale: Vec<u8>, lowest: u8, count: usize) -> Self {
        let count = count.min(scale.len());
        let first = scale.partition_point(|key| *key < lowest).min(scale.len() - count);
        Self { scale, shown: first..first + count }
    }

    /// From left to right.
    pub fn keys(&self) -> &[u8] {
        &self.scale[self.shown.clone()]
    }

    /// The lowest key after a shift by zones and octaves, unless that would change nothing.
    pub fn shifted(&self, zones: isize, octaves: i8) -> Option<u8> {
        let key =
            self.scale.get(self.shown.start.checked_add_signed(zones)?)?.saturating_add_signed(12 * octaves);
        let after = Self::new(self.scale.clone(), key, self.shown.len());
        (after != *self).then(|| after.keys()[0])
    }

    /// The key at a share of the width, for a finger that may be holding one.
    pub fn key_at(&self, across: f64, held: Option<u8>) -> Option<u8> {
        let (keys, place) = (self.keys(), across * self.shown.len() as f64);
        let own = keys.iter().position(|key| Some(*key) == held);
        let kept = own.filter(|own| (place - *own as f64 - 0.5).abs() < 0.5 + STICKINESS);
        keys.get(kept.unwrap_or(place as usize)).or(keys.last()).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zones(lowest: u8, count: usize) -> Zones {
        Zones::new(vec![48, 52, 55, 60, 64, 67, 72], lowest, count)
    }

    #[test]
    fn shifts_stop_at_the_ends_of_the_scale() {
        assert_eq!(zones(53, 3).keys(), [55, 60, 64]);
        assert_eq!(zones(96, 3).keys(), [64, 67, 72]);
        assert_eq!(zones(60, 61).keys().len(), 7);
        let shifts =
            |zones: Zones| [(0, -1), (-1, 0), (1, 0), (0, 1)].map(|(by, octaves)| zones.shifted(by, octaves));
        assert_eq!(shifts(zones(55, 3)), [Some(48), Some(52), Some(60), Some(64)]);
        assert_eq!(shifts(zones(48, 2)), [None, None, Some(52), Some(60)]);
        assert_eq!(shifts(zones(64, 3)), [Some(52), Some(60), None, None]);
    }

    #[test]
    fn a_finger_on_a_border_keeps_its_key() {
        let zones = zones(48, 4);
        assert_eq!([-0.2, 0.26, 1.3].map(|x| zones.key_at(x, None).unwrap()), [48, 52, 60]);
        assert_eq!([0.26, 0.3].map(|x| zones.key_at(x, Some(48)).unwrap()), [48, 52]);
    }
}
