//! What a finger's stroke does to a sequencer's step, and to a drawn wave.

use foldback_protocol::instruments::{Step, Wave};

use super::drag::Point;

/// The pixels for a semitone, and for one of velocity.
const SEMITONE: f64 = 16.0;
const VELOCITY: f64 = 1.5;
/// No stroke is straight, so the velocity stays until one has gone this far up or down.
const LEEWAY: f64 = 10.0;

/// A step that is so many semitones higher and so much harder.
pub fn nudged(step: Step, semitones: f64, velocity: f64) -> Step {
    Step {
        key: (f64::from(step.key) + semitones.trunc()).clamp(0.0, 127.0) as u8,
        velocity: (f64::from(step.velocity) + velocity.trunc()).clamp(1.0, 127.0) as u8,
        ..step
    }
}

/// A step after a drag from one pixel to another: right for higher, and up for harder.
pub fn dragged(step: Step, from: Point, to: Point) -> Step {
    let rise = from[1] - to[1];
    nudged(step, (to[0] - from[0]) / SEMITONE, (rise - rise.clamp(-LEEWAY, LEEWAY)) / VELOCITY)
}

/// Draws a straight line. The points are shares of the width and of the height, from the bottom.
pub fn drawn(mut wave: Wave, from: Point, to: Point) -> Wave {
    let [first, last] = [from, to].map(|[x, _]| ((x * Wave::POINTS as f64) as usize).min(Wave::POINTS - 1));
    for point in first.min(last)..=first.max(last) {
        let along =
            if first == last { 1.0 } else { point.abs_diff(first) as f64 / last.abs_diff(first) as f64 };
        let height = from[1] + (to[1] - from[1]) * along;
        wave.0[point] = ((2.0 * height - 1.0).clamp(-1.0, 1.0) * 127.0).round() as i8;
    }
    wave
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crooked_drag_changes_only_what_it_means_to() {
        let after = |to| dragged(Step::default(), [0.0, 0.0], to);
        assert_eq!(after([50.0, -8.0]), Step { key: 63, ..Step::default() });
        assert_eq!(after([-12.0, 40.0]), Step { velocity: 80, ..Step::default() });
        assert_eq!(after([-9000.0, 9000.0]), Step { key: 0, velocity: 1, probability: 100 });
    }

    #[test]
    fn a_quick_stroke_leaves_no_gaps() {
        let wave = drawn(Wave([5; 64]), [1.2, 1.0], [60.5 / 64.0, 0.0]);
        assert_eq!(wave.0[59..], [5, -127, -42, 42, 127]);
    }
}
