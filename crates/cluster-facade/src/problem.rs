//! A problem as plain data, and the choice of the solver that runs it.

use std::fmt;
#[cfg(feature = "graph")]
use std::hash::Hash;
use std::ops::RangeInclusive;

#[cfg(feature = "graph")]
use graph_msr::GraphMetric;
use metric_core::support::{Goal, Statement};
use metric_core::{ANY_K, Metric, Model, Objective, Options, Rules, Sites, Solution, VerifyError};

use crate::error::misapplied;
#[cfg(feature = "graph")]
use crate::graph::{self, Given};
use crate::{Error, Method, plane, via};

/// A question about some distances. Choose it by a constructor, add steps, and solve it.
///
/// [`k_center`](Self::k_center), [`max_coverage`](Self::max_coverage) and [`fewest`](Self::fewest) measure
/// clusters by their radii. [`fixedk_msd::Problem`] asks the same of diameters.
pub struct Problem<'a> {
    question: Question<'a>,
    statement: Statement<'a>,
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
        Self::asking(question, Goal::OfModel)
    }

    fn asking(question: Question<'a>, goal: Goal) -> Self {
        Self { question, statement: Statement::of(goal), method: Method::Auto }
    }

    /// The least sum of diameters, unless a [model](Self::model) asks for something else.
    pub fn diameters(metric: &'a dyn Metric) -> Self {
        Self::new(Question::Diameters(metric))
    }

    /// The least sum of radii, unless a [model](Self::model) asks for something else. Each centre is a
    /// member of its cluster, unless there are [sites](Self::sites) or the model has free centres.
    pub fn radii(metric: &'a dyn Metric) -> Self {
        Self::new(Question::Radii(metric))
    }

    /// k-center: the clusters whose largest radius is least. The cost is that radius.
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let solution = Problem::k_center(&points).solve(2, &Options::new())?;
    /// assert_eq!(solution.cost(), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn k_center(metric: &'a dyn Metric) -> Self {
        Self::asking(Question::Radii(metric), Goal::KCenter)
    }

    /// Maximal covering: the clusters of at most this `radius` that hold the most points, or the most
    /// [weight](Self::weights). The cost is the number or the weight of the points left out.
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let problem = Problem::max_coverage(&points, 1.0).weights(&[1.0, 1.0, 1.0, 5.0, 5.0]);
    /// let solution = problem.solve(1, &Options::new())?;
    /// assert_eq!((solution.cost(), solution.outliers()), (3.0, &[0, 1, 2][..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_coverage(metric: &'a dyn Metric, radius: f64) -> Self {
        Self::asking(Question::Radii(metric), Goal::MaxCoverage(radius))
    }

    /// Set cover: the fewest clusters of at most this `radius` that hold all points. The cost is
    /// their number. It needs no k, so solve it with [`solve_any_k`](Self::solve_any_k).
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let solution = Problem::fewest(&points, 1.0).solve_any_k(&Options::new())?;
    /// assert_eq!(solution.labels(), [0, 0, 0, 1, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fewest(metric: &'a dyn Metric, radius: f64) -> Self {
        Self::asking(Question::Radii(metric), Goal::Fewest(radius))
    }

    /// Gives each point a weight, such as the people who live there. Points that are left out are then
    /// counted by their weight. Solving fails unless [`Weights::new`](crate::Weights::new) accepts these.
    #[must_use]
    pub fn weights(mut self, weights: &'a [f64]) -> Self {
        self.statement.weights = Some(weights);
        self
    }

    /// Lets new centres stand only at these sites. [`Cluster::site`](crate::Cluster::site) says which
    /// were chosen.
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem, Sites};
    ///
    /// let homes = Points::new(vec![0.0, 1.0, 9.0], 1, PointMetric::Euclidean)?;
    /// let hills = Sites::Points(Points::new(vec![0.5, 4.0, 8.0], 1, PointMetric::Euclidean)?);
    /// let solution = Problem::k_center(&homes).sites(&hills).solve(1, &Options::new())?;
    /// assert_eq!((solution.clusters()[0].site(), solution.cost()), (Some(1), 5.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn sites(mut self, sites: &'a Sites) -> Self {
        self.statement.sites = Some(sites);
        self
    }

    /// Adds centres that are there already, for any question but a sum. They obey the cap, and count
    /// neither towards k nor towards the fewest. With k = 0, the solution is what they do alone.
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem, Sites};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let clinic = Sites::Among(vec![1]);
    /// let solution = Problem::fewest(&points, 1.0).existing(&clinic).solve_any_k(&Options::new())?;
    /// assert_eq!(solution.cost(), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn existing(mut self, centers: &'a Sites) -> Self {
        self.statement.existing = Some(centers);
        self
    }

    /// Keeps the centres of the [`fewest`](Self::fewest) clusters apart, as [`Model::apart`] does.
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem};
    ///
    /// let rows = [[-1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, -1.0], [2.0, 0.0]];
    /// let points = Points::from_rows(&rows, PointMetric::Euclidean)?;
    /// let solution = Problem::fewest(&points, 1.0).apart().solve_any_k(&Options::new())?;
    /// assert_eq!(solution.cost(), 3.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn apart(mut self) -> Self {
        self.statement.apart = true;
        self
    }

    /// Gives each site, or without sites each point, a score as a centre, for any question but a sum. No
    /// new centre of a solution can be swapped for one with a higher score without raising the cost.
    ///
    /// ```
    /// use cluster_facade::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 3.0], 1, PointMetric::Euclidean)?;
    /// let problem = Problem::fewest(&points, 2.0).prefer(&[9.0, 1.0, 2.0, 9.0]);
    /// assert_eq!(problem.solve_any_k(&Options::new())?.clusters()[0].center(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn prefer(mut self, scores: &'a [f64]) -> Self {
        self.statement.scores = Some(scores);
        self
    }

    /// Sets further options, such as outliers or a power. The question and the cap of
    /// [`k_center`](Self::k_center), [`max_coverage`](Self::max_coverage) and [`fewest`](Self::fewest)
    /// stay as they are. Only [`Method::Search`] solves more than the plain sums.
    #[must_use]
    pub fn model(mut self, model: Model) -> Self {
        self.statement.model = model;
        self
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

    /// A clustering into at most `k` clusters.
    ///
    /// # Errors
    /// If the input is not valid, there is no solution, or the method does not apply.
    pub fn solve(&self, k: usize, options: &Options) -> Result<Solution, Error> {
        Ok(self.solve_curve(k..=k, options)?.swap_remove(0))
    }

    /// A clustering with no limit on the number of clusters, for [`fewest`](Self::fewest) or under a
    /// [cost for each cluster](Model::cluster_cost).
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn solve_any_k(&self, options: &Options) -> Result<Solution, Error> {
        self.solve(ANY_K, options)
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
        let method = self.resolved_method();
        // The search checks its own range, which may start at 0.
        if method != Method::Search {
            cluster_engine::check_range(&ks)?;
        }
        if let Some(needs) = self.beyond_the_plain_objective() {
            return Err(Error::NotApplicable { method, needs, instead: Method::Search });
        }
        self.statement.with_input(self.metric(), |input| self.run(input, ks, options))
    }

    /// Runs [`metric_core::verify`] on this problem's distances, with all that its steps have added.
    ///
    /// # Errors
    /// The first fault found.
    pub fn verify(&self, solution: &Solution, rules: &Rules) -> Result<f64, VerifyError> {
        self.statement
            .with_input(self.metric(), |input| metric_core::verify(input, solution, rules))
    }

    fn metric(&self) -> &dyn Metric {
        match &self.question {
            Question::Diameters(metric) | Question::Radii(metric) => *metric,
            #[cfg(feature = "graph")]
            Question::RadiiInHops(graph, _) => graph,
        }
    }

    /// Hands the problem to its method. `metric` has all that the steps have added.
    fn run(
        &self,
        metric: &dyn Metric,
        ks: RangeInclusive<usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, Error> {
        let (method, model) = (self.resolved_method(), &self.statement.full_model());
        Ok(match &self.question {
            Question::Diameters(_) => match method {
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
            Question::Radii(_) => match method {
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
        let is_plain = self.statement.full_model().is_plain() && !self.statement.adds_to_metric();
        match self.question {
            Question::Diameters(metric) | Question::Radii(metric) => match self.resolved_method() {
                Method::Search => None,
                _ if !is_plain || metric.sites().is_some() || !metric.demand().is_plain() => {
                    Some(PLAIN)
                }
                _ => metric.has_forbidden_pairs().then_some("finite distances"),
            },
            #[cfg(feature = "graph")]
            Question::RadiiInHops(..) => (!is_plain).then_some(PLAIN),
        }
    }
}

impl fmt::Debug for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("model", &self.statement.full_model())
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}
