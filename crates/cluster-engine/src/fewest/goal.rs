//! What is asked, and what is answered.

use metric_core::Objective;

#[derive(Debug, Clone)]
pub(crate) struct Goal {
    pub objective: Objective,
    pub cap: f64,
    pub outliers: usize,
    pub free_centers: bool,
    /// Stop once a cover has at most this many clusters (0 to minimise).
    pub enough: usize,
    /// Stop once at least this many are proven necessary (`usize::MAX` to minimise).
    pub too_many: usize,
    /// Stop once the count is at most this times the bound.
    pub ratio: f64,
}

impl Goal {
    pub(super) fn is_met(&self, count: usize, bound: usize) -> bool {
        count <= self.enough.max(bound)
            || bound >= self.too_many
            || count as f64 <= self.ratio * bound as f64
    }
}

/// A ball of the cap's radius around a point, a site or a place; or a set no wider than the cap.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Pick {
    Point(usize),
    Site(usize),
    Free(Vec<f64>),
    Members(Vec<usize>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Found {
    /// They leave at most the allowed outliers uncovered.
    pub picks: Vec<Pick>,
    pub lower_bound: usize,
}
