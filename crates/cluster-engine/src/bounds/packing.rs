//! The packing bound. Of k + z + 1 points, with at most z outliers, two share a cluster.
//!
//! It holds for every model: for diameters on any distances, and for radii wherever the triangle
//! inequality does, since the centre is within the radius of both.

use metric_core::{Metric, Objective};

use crate::active::{Space, Spread};

/// A lower bound for `k` clusters; 0 if the spread has too few points.
pub fn bound(
    space: &Space<'_>,
    objective: Objective,
    spread: &Spread,
    k: usize,
    outliers: usize,
) -> f64 {
    let Some(&apart) = spread.radii.get(k.saturating_add(outliers) - 1) else { return 0.0 };
    let extent = match objective {
        Objective::Diameters => apart,
        _ if space.obeys_triangle_inequality() => apart / 2.0 * (1.0 - 1e-13),
        _ => return 0.0,
    };
    // The spread may have run out of distinct points, which could then all be outliers.
    if apart > 0.0 { space.tariff().cost(extent.min(space.tariff().cap())) } else { 0.0 }
}
