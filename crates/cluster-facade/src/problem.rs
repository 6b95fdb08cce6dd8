use std::fmt;
use std::ops::RangeInclusive;

use metric_core::{Metric, Options, Solution};

use crate::{Error, Method};

/// Distances, an objective and a method.
#[derive(Clone)]
pub struct Problem<'a> {
    metric: &'a dyn Metric,
    method: Method,
}

impl<'a> Problem<'a> {
    /// The least sum of diameters.
    pub fn diameters(metric: &'a dyn Metric) -> Self {
        Self { metric, method: Method::Auto }
    }

    /// Uses this method, and no other.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The name of what will run: never "auto".
    pub fn method_name(&self) -> &'static str {
        if self.method == Method::Auto { Method::Search } else { self.method }.name()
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
        Ok(match self.method {
            Method::Auto | Method::Search => fixedk_msd::search_curve(self.metric, ks, options)?,
            Method::Witness => fixedk_msd::witness_curve(self.metric, ks, options)?,
            Method::TwoSat if ks == (2..=2) => vec![fixedk_msd::two_sat(self.metric, options)?],
            method => {
                return Err(Error::NotApplicable {
                    method,
                    needs: "k = 2",
                    instead: Method::Search,
                });
            }
        })
    }
}

impl fmt::Debug for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem").field("method", &self.method).finish_non_exhaustive()
    }
}
