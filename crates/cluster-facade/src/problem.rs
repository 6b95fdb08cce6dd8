use std::fmt;
use std::ops::RangeInclusive;

use metric_core::{Metric, Objective, Options, Solution};

use crate::{Error, Method, plane, via};

type Solver<'a> = dyn Fn(Method, RangeInclusive<usize>, &Options) -> Result<Vec<Solution>, Error>
    + Send
    + Sync
    + 'a;

/// Distances, an objective and a method.
pub struct Problem<'a> {
    solver: Box<Solver<'a>>,
    default_method: Method,
    method: Method,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(default_method: Method, solver: Box<Solver<'a>>) -> Self {
        Self { solver, default_method, method: Method::Auto }
    }

    /// The least sum of diameters.
    pub fn diameters(metric: &'a dyn Metric) -> Self {
        Self::new(
            Method::Search,
            Box::new(move |method, ks, options| match method {
                Method::Search => Ok(fixedk_msd::search_curve(metric, ks, options)?),
                Method::Witness => Ok(fixedk_msd::witness_curve(metric, ks, options)?),
                Method::TwoSat if ks == (2..=2) => Ok(vec![fixedk_msd::two_sat(metric, options)?]),
                Method::TwoSat => {
                    Err(Error::NotApplicable { method, needs: "k = 2", instead: Method::Search })
                }
                Method::Directions | Method::Separator => {
                    plane::solve(metric, Objective::Diameters, method, ks, options)
                }
                Method::ViaRadii => via::solve(metric, method, ks, options),
                other => Err(other.misapplied(Method::Search)),
            }),
        )
    }

    /// The least sum of radii, with each centre a member of its cluster.
    pub fn radii(metric: &'a dyn Metric) -> Self {
        Self::new(
            Method::Search,
            Box::new(move |method, ks, options| match method {
                Method::Search => Ok(metric_msr::search_curve(metric, ks, options)?),
                Method::Enumerate => Ok(metric_msr::enumerate_curve(metric, ks, options)?),
                Method::PrimalDual => Ok(metric_msr::primal_dual_curve(metric, ks, options)?),
                Method::Separator => plane::solve(metric, Objective::Radii, method, ks, options),
                Method::ViaDiameters => via::solve(metric, method, ks, options),
                other => Err(other.misapplied(Method::Search)),
            }),
        )
    }

    /// Uses this method, and no other.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The method that will run, which is never [`Method::Auto`].
    pub fn resolved_method(&self) -> Method {
        if self.method == Method::Auto { self.default_method } else { self.method }
    }

    /// A clustering into at most `k` clusters.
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
        metric_core::engine::check_range(&ks)?;
        (self.solver)(self.resolved_method(), ks, options)
    }
}

impl fmt::Debug for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem").field("method", &self.method).finish_non_exhaustive()
    }
}
