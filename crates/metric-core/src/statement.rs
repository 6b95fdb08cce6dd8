//! What the steps of a `Problem` have said, shared by the crates that offer one.
//!
//! Weights, sites and existing centres are kept beside the user's metric, and wrapped around it only
//! for the moment of solving. So no wrapper of the user's stands between them and the solver.

use crate::error::Error;
use crate::metric::Metric;
use crate::model::{Minimize, Model};
use crate::sites::{Sites, WithSites};
use crate::weights::Weights;
use crate::with_demand::WithDemand;

/// The question that a problem's constructor asks.
#[derive(Debug, Clone, Copy, Default)]
pub enum Goal {
    /// Whatever the model minimises, which by default is the sum.
    #[default]
    OfModel,
    /// The least largest extent.
    KCenter,
    /// The least weight left out, within this cap.
    MaxCoverage(f64),
    /// The fewest clusters within this cap.
    Fewest(f64),
}

/// All of a problem but its distances and its method.
#[derive(Debug, Clone, Copy, Default)]
pub struct Statement<'a> {
    /// The question, which prevails over the model.
    pub goal: Goal,
    /// The other options.
    pub model: Model,
    /// A weight for each point, not yet validated.
    pub weights: Option<&'a [f64]>,
    /// The only places for new centres.
    pub sites: Option<&'a Sites>,
    /// The centres that are there already.
    pub existing: Option<&'a Sites>,
    /// A score for each possible centre, not yet validated.
    pub scores: Option<&'a [f64]>,
    /// Whether the centres must be apart, whatever the model says.
    pub apart: bool,
}

impl Statement<'_> {
    /// A statement of `goal` alone.
    pub fn of(goal: Goal) -> Self {
        Self { goal, ..Self::default() }
    }

    /// The model together with the goal.
    pub fn full_model(&self) -> Model {
        let model = if self.apart { self.model.apart() } else { self.model };
        match self.goal {
            Goal::OfModel => model,
            Goal::KCenter => model.minimize(Minimize::Largest),
            Goal::MaxCoverage(cap) => model.minimize(Minimize::Outliers).max_extent(cap),
            Goal::Fewest(cap) => model.fewest().max_extent(cap),
        }
    }

    /// Whether it adds weights, sites, existing centres or scores to the distances.
    pub fn adds_to_metric(&self) -> bool {
        self.weights.is_some()
            || self.sites.is_some()
            || self.existing.is_some()
            || self.scores.is_some()
    }

    /// Does `work` on `metric` together with all that the steps add to it.
    ///
    /// # Errors
    /// If one of those does not suit `metric`, or `work` fails.
    pub fn with_input<T, E: From<Error>>(
        &self,
        metric: &dyn Metric,
        work: impl FnOnce(&dyn Metric) -> Result<T, E>,
    ) -> Result<T, E> {
        if !self.adds_to_metric() {
            return work(metric);
        }
        let with_sites = self.sites.map(|sites| WithSites::new(metric, sites)).transpose()?;
        let weights = self.weights.map(Weights::new).transpose()?;
        let mut input = match &with_sites {
            Some(with_sites) => WithDemand::new(with_sites),
            None => WithDemand::new(metric),
        };
        if let Some(weights) = &weights {
            input = input.weighted(weights)?;
        }
        if let Some(centers) = self.existing {
            input = input.served_by(centers)?;
        }
        if let Some(scores) = self.scores {
            input = input.preferring(scores)?;
        }
        work(&input)
    }
}
