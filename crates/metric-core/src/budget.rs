//! Time limits, cancellation and progress reports, as a caller sets them.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

type Callback = dyn Fn(&Progress) + Send + Sync;

/// When a solver must stop, and whom it keeps informed. The default has no limit.
///
/// A solver that is stopped returns its best clustering and a proven lower bound. It always
/// measures one clustering first, however short the limit.
#[derive(Clone, Default)]
pub struct Budget {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) cancel: CancelToken,
    pub(crate) progress: Option<Arc<Callback>>,
}

impl Budget {
    /// No time limit, no cancellation and no callback.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops a solver this long after it is called.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops a solver once `token`, or a clone of it, is cancelled.
    #[must_use]
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.cancel = token;
        self
    }

    /// Calls `callback` as the cost and the bound move. It may be called often, from any thread.
    #[must_use]
    pub fn on_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("time_limit", &self.time_limit).finish_non_exhaustive()
    }
}

/// A flag, shared by its clones, that stops solvers from another thread.
#[derive(Debug, Clone, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the solvers that hold this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where a running solver stands.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solver was called.
    pub elapsed: Duration,
    /// The number of clusters being solved for.
    pub k: usize,
    /// The cost of the best clustering so far.
    pub cost: f64,
    /// A proven lower bound on the optimum.
    pub lower_bound: f64,
    /// Set when the budget has run out but distances must still be measured before there is a
    /// clustering to return, as for a diameter or for centres that are apart or preferred:
    /// roughly the share of that measurement that is done, from 0 to 1.
    /// The cost is then infinite and the bound 0.
    pub measuring: Option<f64>,
}
