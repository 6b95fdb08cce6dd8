//! The packing bound. Of k + z + 1 points, with at most z outliers, two share a cluster.
//!
//! It holds for every model: for diameters on any distances, and for radii wherever the triangle
//! inequality does, since the centre is within the radius of both.

use metric_core::{Metric, Objective};

use super::Traversal;
use crate::proof::run::job::Job;
use crate::proof::space::Space;

/// `traversal` must be of the job's space.
pub fn prove(job: &mut Job<'_>, traversal: &Traversal) {
    job.prove(bound(job.space, job.objective, traversal, job.k, job.outliers));
}

/// A lower bound for `k` clusters; 0 if the traversal has too few points.
pub fn bound(
    space: &Space<'_>,
    objective: Objective,
    traversal: &Traversal,
    k: usize,
    outliers: usize,
) -> f64 {
    // The traversal may have run out of distinct points, which could then all be outliers.
    match extent(space, objective, traversal, k, outliers) {
        0.0 => 0.0,
        extent => space.tariff().cost(extent),
    }
}

/// One of `k` clusters is at least this wide.
pub fn extent(
    space: &Space<'_>,
    objective: Objective,
    traversal: &Traversal,
    k: usize,
    outliers: usize,
) -> f64 {
    let Some(&apart) = traversal.radii().get(k.saturating_add(outliers) - 1) else { return 0.0 };
    let extent = match objective {
        Objective::Diameters => apart,
        _ if space.obeys_triangle_inequality() => apart / 2.0 * (1.0 - 1e-13),
        _ => 0.0,
    };
    extent.min(space.tariff().cap())
}
