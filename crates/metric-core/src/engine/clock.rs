use std::time::{Duration, Instant};

use crate::{Budget, Progress};

/// A budget whose time has started to run.
#[derive(Clone)]
pub struct Clock {
    start: Instant,
    pub(super) budget: Budget,
}

impl Clock {
    pub fn start(options: &crate::Options) -> Self {
        Self { start: Instant::now(), budget: options.budget.clone() }
    }

    pub fn unlimited() -> Self {
        Self::start(&crate::Options::new())
    }

    /// The same deadline, for a subproblem whose progress would mislead the caller.
    pub fn muted(&self) -> Self {
        Self { start: self.start, budget: Budget { progress: None, ..self.budget.clone() } }
    }

    /// Once true, it stays true.
    #[inline]
    pub fn expired(&self) -> bool {
        self.budget.cancel.is_cancelled() || self.time_left() == Some(Duration::ZERO)
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.budget.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()))
    }

    pub fn report(&self, k: usize, cost: f64, lower_bound: f64) {
        if let Some(callback) = &self.budget.progress {
            let lower_bound = lower_bound.min(cost);
            callback(&Progress { elapsed: self.start.elapsed(), k, cost, lower_bound });
        }
    }
}
