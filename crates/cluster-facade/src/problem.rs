use std::fmt;
#[cfg(feature = "graph")]
use std::hash::Hash;
use std::ops::RangeInclusive;

#[cfg(feature = "graph")]
use graph_msr::GraphMetric;
use metric_core::{Metric, Model, Objective, Options, Solution};

use crate::error::misapplied;
#[cfg(feature = "graph")]
use crate::graph::{self, Given};
use crate::{Error, Method, plane, via};

/// Distances, an objective, a model and a method.
pub struct Problem<'a> {
    question: Question<'a>,
    model: Model,
    method: Method,
}

enum Question<'a> {
    Diameters(&'a dyn Metric),
    Radii(&'a dyn Metric),
    #[cfg(feature = "graph")]
    RadiiInHops(GraphMetric<usize>, Given),
}

#[cfg(feature = "graph")]
impl<'a> Problem<'a> {
    /// The least sum of radii of an unweighted graph, where each cluster has two or more nodes.
    pub fn radii_without_singletons<N: Copy + Sync>(graph: &'a GraphMetric<N>) -> Self {
        Self::new(Question::RadiiInHops(graph.numbered(), Given::NoSingletons))
    }

    /// The sum of radii given the singletons, by [`graph_msr::with_singletons`].
    pub fn radii_with_singletons<N: Copy + Eq + Hash + Send + Sync>(
        graph: &'a GraphMetric<N>,
        singletons: &[N],
    ) -> Self {
        let given = Given::Singletons(graph::points_of(graph, singletons));
        Self::new(Question::RadiiInHops(graph.numbered(), given))
    }

    /// The sum of radii given the centres, by [`graph_msr::with_centers`].
    pub fn radii_with_centers<N: Copy + Eq + Hash + Send + Sync>(
        graph: &'a GraphMetric<N>,
        centers: &[N],
    ) -> Self {
        let given = Given::Centers(graph::points_of(graph, centers));
        Self::new(Question::RadiiInHops(graph.numbered(), given))
    }
}

impl<'a> Problem<'a> {
    fn new(question: Question<'a>) -> Self {
        Self { question, model: Model::new(), method: Method::Auto }
    }

    /// The least sum of diameters.
    pub fn diameters(metric: &'a dyn Metric) -> Self {
        Self::new(Question::Diameters(metric))
    }

    /// The least sum of radii. Each centre is a member of its cluster, unless the metric has
    /// [sites](metric_core::WithSites) or the model has free centres.
    pub fn radii(metric: &'a dyn Metric) -> Self {
        Self::new(Question::Radii(metric))
    }

    /// Solves this model in place of the plain objective. Only [`Method::Search`] can.
    #[must_use]
    pub fn model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// Uses this method, and no other.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The method that will run, which is never [`Method::Auto`].
    pub fn resolved_method(&self) -> Method {
        match (self.method, &self.question) {
            #[cfg(feature = "graph")]
            (Method::Auto, Question::RadiiInHops(_, given)) => given.default_method(),
            (Method::Auto, _) => Method::Search,
            (method, _) => method,
        }
    }

    /// A clustering into at most `k` clusters. [`ANY_K`](crate::ANY_K) sets no limit.
    ///
    /// # Errors
    /// If the input is not valid, there is no solution, or the method does not apply.
    pub fn solve(&self, k: usize, options: &Options) -> Result<Solution, Error> {
        Ok(self.solve_curve(k..=k, options)?.swap_remove(0))
    }

    /// A clustering for each k in `ks`, all within one budget.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), and if the range is empty or has more than 1,000 values.
    pub fn solve_curve(
        &self,
        ks: RangeInclusive<usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, Error> {
        cluster_engine::check_range(&ks)?;
        let (method, model) = (self.resolved_method(), &self.model);
        if let Some(needs) = self.beyond_the_plain_objective() {
            return Err(Error::NotApplicable { method, needs, instead: Method::Search });
        }
        Ok(match &self.question {
            &Question::Diameters(metric) => match method {
                Method::Search => fixedk_msd::search_curve_with(metric, model, ks, options)?,
                Method::Witness => fixedk_msd::witness_curve(metric, ks, options)?,
                Method::TwoSat if ks == (2..=2) => vec![fixedk_msd::two_sat(metric, options)?],
                Method::TwoSat => {
                    let instead = Method::Search;
                    return Err(Error::NotApplicable { method, needs: "k = 2", instead });
                }
                Method::Directions | Method::Separator => {
                    plane::solve(metric, Objective::Diameters, method, ks, options)?
                }
                Method::ViaRadii => via::solve(metric, method, ks, options)?,
                _ => return Err(misapplied(method, Method::Search)),
            },
            &Question::Radii(metric) => match method {
                Method::Search => metric_msr::search_curve_with(metric, model, ks, options)?,
                Method::Enumerate => metric_msr::enumerate_curve(metric, ks, options)?,
                Method::PrimalDual => metric_msr::primal_dual_curve(metric, ks, options)?,
                Method::Separator => plane::solve(metric, Objective::Radii, method, ks, options)?,
                Method::ViaDiameters => via::solve(metric, method, ks, options)?,
                _ => return Err(misapplied(method, Method::Search)),
            },
            #[cfg(feature = "graph")]
            Question::RadiiInHops(graph, given) => graph::solve(graph, given, method, ks, options)?,
        })
    }

    /// What the method would need, if the problem is one that only `search` solves.
    fn beyond_the_plain_objective(&self) -> Option<&'static str> {
        const PLAIN: &str = "the plain objective, with no power, cluster cost, outliers, cap, \
                             weights, sites or free centres";
        match self.question {
            Question::Diameters(metric) | Question::Radii(metric) => match self.resolved_method() {
                Method::Search => None,
                _ if !self.model.is_plain()
                    || metric.sites().is_some()
                    || !metric.demand().is_plain() =>
                {
                    Some(PLAIN)
                }
                _ => metric.has_forbidden_pairs().then_some("finite distances"),
            },
            #[cfg(feature = "graph")]
            Question::RadiiInHops(..) => (!self.model.is_plain()).then_some(PLAIN),
        }
    }
}

impl fmt::Debug for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("model", &self.model)
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}
