//! Inputs whose points have weights, or are served by centres that exist already.

use std::fmt;

use crate::demand::Demand;
use crate::error::Error;
use crate::preference::check_scores;
use crate::site_view::SiteView;
use crate::sites::view_of;
use crate::{Metric, Sites, Weights};

/// Distances together with weights, existing centres or scores for centres. It combines with
/// [`WithSites`](crate::WithSites).
///
/// **Wrap this around any [`Metric`] of your own, never the other way.** Your wrapper would drop the
/// weights and the centres without an error. The steps `weights` and `existing` of a `Problem`, in
/// cluster-facade and metric-msr, have no such trap.
///
/// ```
/// use metric_core::{PointMetric, Points, Sites, Weights, WithDemand};
///
/// let homes = Points::new(vec![0.0, 1.0, 9.0], 1, PointMetric::Euclidean)?;
/// let (people, clinic) = (Weights::new(&[120.0, 40.0, 75.0])?, Sites::Among(vec![2]));
/// let input = WithDemand::new(&homes).weighted(&people)?.served_by(&clinic)?;
/// # Ok::<(), metric_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct WithDemand<'a> {
    metric: &'a dyn Metric,
    demand: Demand<'a>,
}

impl<'a> WithDemand<'a> {
    /// Wraps `metric`, and keeps any weights and existing centres that it has.
    pub fn new(metric: &'a dyn Metric) -> Self {
        Self { metric, demand: metric.demand() }
    }

    /// Adds weights. Outliers are then limited, or minimised, by their weight and not by their number.
    ///
    /// # Errors
    /// If there is not one weight for each point.
    pub fn weighted(mut self, weights: &'a Weights) -> Result<Self, Error> {
        if weights.len() != self.metric.len() {
            return Err(Error::WeightCount { found: weights.len(), expected: self.metric.len() });
        }
        self.demand.weights = Some(weights);
        Ok(self)
    }

    /// Adds centres that are there already, for radii under any model but a sum. They obey the cap,
    /// need not be used, and do not count as clusters. For [`SiteDistances`](crate::SiteDistances),
    /// [`Sites::Among`] lists some of its sites. An empty list means that there are none.
    ///
    /// # Errors
    /// If one is unknown, or their coordinates do not match those of the points.
    pub fn served_by(mut self, centers: &'a Sites) -> Result<Self, Error> {
        let count = match self.metric.sites() {
            Some(SiteView::Table(table)) => table.site_count(),
            _ => self.metric.len(),
        };
        self.demand.existing = match centers {
            Sites::Among(points) if points.is_empty() => None,
            _ => Some(view_of(centers, self.metric, count)?),
        };
        Ok(self)
    }

    /// Adds a score for each site, or without sites for each point, for radii under any model but a sum.
    /// In a solution, no new centre can then be swapped for one with a higher score without raising the
    /// cost or breaking the model. [`verify`](crate::verify) checks that.
    ///
    /// # Errors
    /// If there is not one finite score for each possible centre.
    pub fn preferring(mut self, scores: &'a [f64]) -> Result<Self, Error> {
        check_scores(self.metric, scores)?;
        self.demand.scores = Some(scores);
        Ok(self)
    }
}

impl fmt::Debug for WithDemand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WithDemand").field("demand", &self.demand).finish_non_exhaustive()
    }
}

impl Metric for WithDemand<'_> {
    forward_metric!(distances, guarantees, layout, sites);

    fn demand(&self) -> Demand<'_> {
        self.demand
    }
}
