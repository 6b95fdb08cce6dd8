//! The weights, the existing centres and the scores of an input, as solvers see them.

use crate::site_view::SiteView;
use crate::weights::Weights;

/// What a [`WithDemand`](crate::WithDemand) adds to a metric.
#[derive(Debug, Clone, Copy, Default)]
pub struct Demand<'a> {
    /// A weight for each point.
    pub weights: Option<&'a Weights>,
    /// The centres that exist already. If the input is a table of distances to sites,
    /// [`SiteView::Among`] lists some of those sites.
    pub existing: Option<SiteView<'a>>,
    /// A finite score for each site, or without sites for each point.
    pub scores: Option<&'a [f64]>,
}

impl Demand<'_> {
    /// Whether there are no weights, existing centres or scores.
    pub fn is_plain(&self) -> bool {
        self.weights.is_none() && self.existing.is_none() && self.scores.is_none()
    }
}
