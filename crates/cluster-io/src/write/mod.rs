//! Results as files.

mod csv;
mod json;

use metric_core::{Rules, Solution};

pub use self::csv::write_csv;
pub use json::{peek_method, read_json, write_json, write_json_curve};

/// A solution together with the question that it answers.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    solution: Solution,
    method: String,
    k: usize,
    /// If singletons are restricted, those that are allowed.
    singletons: Option<Vec<usize>>,
}

impl Record {
    /// What `method` found for at most `k` clusters.
    pub fn new(solution: Solution, method: impl Into<String>, k: usize) -> Self {
        Self { solution, method: method.into(), k, singletons: None }
    }

    /// Records that only these points, which may be none, were allowed to be clusters by
    /// themselves.
    #[must_use]
    pub fn singletons(self, points: Vec<usize>) -> Self {
        Self { singletons: Some(points), ..self }
    }

    /// The clustering.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The name of the method.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The number of clusters allowed.
    pub fn k(&self) -> usize {
        self.k
    }

    /// What the clustering must obey, for [`metric_core::verify`].
    pub fn rules(&self) -> Rules {
        let rules = Rules::new(self.k);
        self.singletons.clone().map_or(rules.clone(), |points| rules.singletons(points))
    }

    /// Writers index the ids by point.
    pub(crate) fn check_ids(&self, ids: &crate::Ids) -> std::io::Result<()> {
        let clusters = self.solution.clusters().iter();
        let named = clusters.flat_map(|cluster| {
            cluster.center().into_iter().chain(cluster.farthest_pair().into_iter().flatten())
        });
        let mut named = named.chain(self.singletons.iter().flatten().copied());
        if ids.len() == self.solution.labels().len() && named.all(|point| point < ids.len()) {
            return Ok(());
        }
        Err(std::io::Error::new(
            std::io::ErrorKind::InvalidInput,
            "the clustering is not of these points",
        ))
    }
}
