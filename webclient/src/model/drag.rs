//! What a finger on a control means. Distances are CSS pixels.

/// How far a finger may wander and still be tapping.
pub const SLOP: f64 = 6.0;

/// Beside the control by more than this, a drag gets finer: by half at twice this, and so on.
const FINE_DISTANCE: f64 = 48.0;

/// A control shorter than this moves less than the finger does, or a twitch would slam it.
const SHORTEST_TRAVEL: f64 = 180.0;

/// A place on the screen, as x and y.
pub type Point = [f64; 2];

/// The direction in which a control's value rises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Faders and knobs.
    Up,
    /// Pans and bars.
    Right,
}

/// What a movement should do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Nothing yet.
    Wait,
    /// Put the control at this position, from 0 to 1.
    Move(f64),
    /// Scroll what the control lies in by this much.
    Scroll(Point),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Intent {
    Unknown,
    Drag,
    Scroll,
}

/// One finger, from the moment that it lands on a control.
#[derive(Clone, Copy, Debug)]
pub struct Drag {
    axis: Axis,
    travel: f64,
    position: f64,
    start: Point,
    last: Point,
    intent: Intent,
}

/// Whether a finger has moved too far for a tap.
pub fn has_left(start: Point, now: Point) -> bool {
    (now[0] - start[0]).hypot(now[1] - start[1]) > SLOP
}

impl Drag {
    /// A finger lands at `start` on a control that is at `position` and is `travel` long.
    pub fn new(axis: Axis, travel: f64, position: f64, start: Point) -> Self {
        Self {
            axis,
            travel: travel.max(SHORTEST_TRAVEL),
            position,
            start,
            last: start,
            intent: Intent::Unknown,
        }
    }

    /// Has the control stay under the finger, however short its `travel` is.
    #[must_use]
    pub fn exact(self, travel: f64) -> Self {
        Self { travel: travel.max(4.0 * SLOP), ..self }
    }

    /// Follows the finger. Its first real movement decides between dragging and scrolling for good.
    pub fn follow(&mut self, now: Point) -> Step {
        let (along, across) = self.split(self.start, now);
        if self.intent == Intent::Unknown {
            if !has_left(self.start, now) {
                return Step::Wait;
            }
            self.intent = if along.abs() >= across.abs() { Intent::Drag } else { Intent::Scroll };
            // The slop itself is not counted, or the control would start with a jump.
            let used = SLOP / along.hypot(across);
            self.last = [0, 1].map(|side| self.start[side] + (now[side] - self.start[side]) * used);
        }
        let last = std::mem::replace(&mut self.last, now);
        match (self.intent, self.axis) {
            (Intent::Scroll, Axis::Up) => Step::Scroll([last[0] - now[0], 0.0]),
            (Intent::Scroll, Axis::Right) => Step::Scroll([0.0, last[1] - now[1]]),
            _ => {
                let fineness = (across.abs() / FINE_DISTANCE).max(1.0);
                self.position =
                    (self.position + self.split(last, now).0 / self.travel / fineness).clamp(0.0, 1.0);
                Step::Move(self.position)
            }
        }
    }

    fn split(&self, from: Point, to: Point) -> (f64, f64) {
        let [right, down] = [to[0] - from[0], to[1] - from[1]];
        if self.axis == Axis::Up { (-down, right) } else { (right, down) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fader() -> Drag {
        Drag::new(Axis::Up, 200.0, 0.5, [0.0, 0.0])
    }

    #[test]
    fn a_control_moves_with_the_finger_and_never_to_it() {
        let mut drag = fader();
        assert_eq!(drag.follow([1.0, -4.0]), Step::Wait);
        assert_eq!(drag.follow([0.0, -56.0]), Step::Move(0.75));
        assert_eq!(drag.follow([0.0, -500.0]), Step::Move(1.0));
        assert_eq!(drag.follow([0.0, -450.0]), Step::Move(0.75));
    }

    #[test]
    fn a_sideways_swipe_scrolls_and_never_becomes_a_drag() {
        let mut drag = fader();
        assert_eq!(drag.follow([-16.0, 0.0]), Step::Scroll([10.0, 0.0]));
        assert_eq!(drag.follow([-20.0, -100.0]), Step::Scroll([4.0, 0.0]));
    }

    #[test]
    fn moving_away_makes_it_finer() {
        let mut drag = fader();
        drag.follow([0.0, -56.0]);
        assert_eq!(drag.follow([4.0 * FINE_DISTANCE, -56.0]), Step::Move(0.75));
        assert_eq!(drag.follow([4.0 * FINE_DISTANCE, 44.0]), Step::Move(0.625));
    }
}
