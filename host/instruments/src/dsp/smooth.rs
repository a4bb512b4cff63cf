//! Keeps a change of a setting from clicking.

const SECONDS: f32 = 0.004;

/// A number that closes in on its target, or jumps there before its first use.
#[derive(Clone, Copy, Debug)]
pub struct Smooth {
    now: Option<f32>,
    target: f32,
    share: f32,
}

impl Smooth {
    /// For one that is asked for `rate` times a second.
    pub fn new(rate: f32) -> Self {
        Self { now: None, target: 0.0, share: (1.0 / (SECONDS * rate)).min(1.0) }
    }

    pub fn set(&mut self, target: f32) {
        self.target = target;
    }

    #[inline]
    pub fn next(&mut self) -> f32 {
        let now = self.now.get_or_insert(self.target);
        *now += (self.target - *now) * self.share;
        *now
    }

    #[inline]
    pub fn toward(&mut self, target: f32) -> f32 {
        self.set(target);
        self.next()
    }
}
