//! The four questions about radii, stated step by step and solved by the exact search.

use std::fmt;
use std::ops::RangeInclusive;

use metric_core::support::{Goal, Statement};
use metric_core::{ANY_K, Metric, Model, Options, Rules, Sites, Solution, VerifyError};

use crate::error::Error;
use crate::search::search_curve_with;

/// A question about some distances. Choose it by a constructor, add steps, and solve it, with the
/// guarantee of [`search`](crate::search()).
pub struct Problem<'a> {
    metric: &'a dyn Metric,
    statement: Statement<'a>,
}

impl<'a> Problem<'a> {
    /// The least sum of radii, unless a [model](Self::model) asks for something else.
    pub fn radii(metric: &'a dyn Metric) -> Self {
        Self { metric, statement: Statement::of(Goal::OfModel) }
    }

    /// k-center: the clusters whose largest radius is least. The cost is that radius.
    ///
    /// ```
    /// use metric_msr::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let solution = Problem::k_center(&points).solve(2, &Options::new())?;
    /// assert_eq!(solution.cost(), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn k_center(metric: &'a dyn Metric) -> Self {
        Self { metric, statement: Statement::of(Goal::KCenter) }
    }

    /// Maximal covering: the clusters of at most this `radius` that hold the most points, or the
    /// most [weight](Self::weights). The cost is the number or the weight of the points left out.
    ///
    /// ```
    /// use metric_msr::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let problem = Problem::max_coverage(&points, 1.0).weights(&[1.0, 1.0, 1.0, 5.0, 5.0]);
    /// let solution = problem.solve(1, &Options::new())?;
    /// assert_eq!((solution.cost(), solution.outliers()), (3.0, &[0, 1, 2][..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_coverage(metric: &'a dyn Metric, radius: f64) -> Self {
        Self { metric, statement: Statement::of(Goal::MaxCoverage(radius)) }
    }

    /// Set cover: the fewest clusters of at most this `radius` that hold all points. The cost is
    /// their number. It needs no k, so solve it with [`solve_any_k`](Self::solve_any_k).
    ///
    /// ```
    /// use metric_msr::{Options, PointMetric, Points, Problem};
    ///
    /// let points = Points::new(vec![0.0, 1.0, 2.0, 10.0, 11.0], 1, PointMetric::Euclidean)?;
    /// let solution = Problem::fewest(&points, 1.0).solve_any_k(&Options::new())?;
    /// assert_eq!(solution.labels(), [0, 0, 0, 1, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fewest(metric: &'a dyn Metric, radius: f64) -> Self {
        Self { metric, statement: Statement::of(Goal::Fewest(radius)) }
    }

    /// Gives each point a weight, such as the people who live there. Points that are left out are
    /// then counted by their weight. Solving fails unless [`Weights::new`](crate::Weights::new)
    /// accepts these.
    #[must_use]
    pub fn weights(mut self, weights: &'a [f64]) -> Self {
        self.statement.weights = Some(weights);
        self
    }

    /// Lets new centres stand only at these sites. [`Cluster::site`](crate::Cluster::site) says
    /// which were chosen.
    ///
    /// ```
    /// use metric_msr::{Options, PointMetric, Points, Problem, Sites};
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
    /// use metric_msr::{Options, PointMetric, Points, Problem, Sites};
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
    /// use metric_msr::{Options, PointMetric, Points, Problem};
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
    /// use metric_msr::{Options, PointMetric, Points, Problem};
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
    /// [`k_center`](Self::k_center), [`max_coverage`](Self::max_coverage) and
    /// [`fewest`](Self::fewest) stay as they are.
    #[must_use]
    pub fn model(mut self, model: Model) -> Self {
        self.statement.model = model;
        self
    }

    /// A clustering into at most `k` clusters.
    ///
    /// # Errors
    /// As [`search_with`](crate::search_with), and if a step does not suit the distances.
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
        let model = self.statement.full_model();
        self.statement
            .with_input(self.metric, |input| search_curve_with(input, &model, ks, options))
    }

    /// Runs [`metric_core::verify`] on this problem's distances, with all that its steps have added.
    ///
    /// # Errors
    /// The first fault found.
    pub fn verify(&self, solution: &Solution, rules: &Rules) -> Result<f64, VerifyError> {
        self.statement.with_input(self.metric, |input| metric_core::verify(input, solution, rules))
    }
}

impl fmt::Debug for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem").field("statement", &self.statement).finish_non_exhaustive()
    }
}
