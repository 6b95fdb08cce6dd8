use metric_core::Objective;
use metric_core::support::Clock;

use crate::active::{Active, Column};

/// Asks for clusters of low value, where value = max(`low`, extent) - the members' weights.
pub struct Request<'a> {
    pub active: &'a Active<'a>,
    /// For each active point; never negative.
    pub weights: &'a [f64],
    /// The least that a cluster is charged.
    pub low: f64,
    /// The largest extent allowed; at least `low`.
    pub high: f64,
    /// Positions that must be members. Their weights are 0.
    pub inside: &'a [usize],
    /// Only values below this are of interest.
    pub floor: f64,
    /// Whether many different clusters are of use, rather than the best few.
    pub wants_many: bool,
    /// Clusters in use, to start from.
    pub known: &'a [&'a Column],
    pub clock: &'a Clock,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// May miss clusters.
    Quick,
    /// Finds a cluster or proves a bound, unless the clock runs out.
    Exact,
}

#[derive(Debug, Default)]
pub struct Priced {
    /// Clusters with a value below the floor. Each extent is what the cluster is charged.
    pub columns: Vec<Column>,
    /// If proven, a number that no cluster's value is below.
    pub least_value: Option<f64>,
}

/// The part of the search that knows what a cluster is.
pub trait Pricing: Sync {
    fn objective(&self) -> Objective;

    fn price(&self, request: &Request<'_>, effort: Effort) -> Priced;
}
