use std::time::{Duration, Instant};

use crate::{Budget, Options, Progress};

/// A budget whose time has started to run.
#[derive(Debug, Clone)]
pub struct Clock {
    start: Instant,
    budget: Budget,
}

impl Clock {
    /// Starts the budget of `options`.
    pub fn start(options: &Options) -> Self {
        Self { start: Instant::now(), budget: options.budget.clone() }
    }

    /// A clock that never runs out.
    pub fn unlimited() -> Self {
        Self::start(&Options::new())
    }

    /// The same deadline, for a subproblem whose progress would mislead the caller.
    pub fn muted(&self) -> Self {
        Self { start: self.start, budget: Budget { progress: None, ..self.budget.clone() } }
    }

    /// Whether the work must stop. Once true, it stays true.
    #[inline]
    pub fn expired(&self) -> bool {
        self.budget.cancel.is_cancelled() || self.time_left() == Some(Duration::ZERO)
    }

    /// `options` with what is left of the time, for a solver that another calls.
    pub fn remaining(&self, options: &Options) -> Options {
        options.clone().budget(Budget { time_limit: self.time_left(), ..self.budget.clone() })
    }

    fn time_left(&self) -> Option<Duration> {
        self.budget.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()))
    }

    /// Tells the caller where the solver stands.
    pub fn report(&self, k: usize, cost: f64, lower_bound: f64) {
        if let Some(callback) = &self.budget.progress {
            let lower_bound = lower_bound.min(cost);
            callback(&Progress { elapsed: self.start.elapsed(), k, cost, lower_bound });
        }
    }
}
