//! What the stages work towards, and why they may end short of it.

use metric_core::support::Clock;

use crate::curve::Curve;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ChainGoal {
    /// The optimum for each number of balls up to this.
    UpTo(usize),
    /// The optimum over any number, with as few balls as possible.
    Unbounded,
}

impl ChainGoal {
    pub fn is_met(self, curve: &Curve<'_>, ratio: f64) -> bool {
        let is_close =
            |k: usize| f64::from(curve.cost(k)) <= ratio * f64::from(curve.lower_bound(k));
        match self {
            Self::UpTo(k) => (1..=k.min(curve.most_balls())).all(is_close),
            Self::Unbounded => {
                let count = curve.cover(usize::MAX).len();
                is_close(usize::MAX)
                    && (ratio > 1.0
                        || count == 1
                        || curve.lower_bound(count - 1) > curve.cost(count))
            }
        }
    }
}

/// Why work ended without a proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    /// Time or room ran out.
    Exhausted,
    /// Two cuts got the same key.
    Collision,
}

impl Halt {
    pub fn check(clock: &Clock) -> Result<(), Self> {
        if clock.expired() { Err(Self::Exhausted) } else { Ok(()) }
    }
}
