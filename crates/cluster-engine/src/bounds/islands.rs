//! Groups of points that lie farther apart than any good cluster is wide.

use metric_core::{Cluster, Metric, Objective};

use crate::improve::start::Spread;
use crate::run::job::Job;

/// With fewer clusters or islands, one search is quicker than one for each island.
const LEAST_K: usize = 8;
const LEAST_ISLANDS: usize = 5;

/// Finding the islands is quadratic in the number of sites.
const MAX_SITES: usize = 4000;

pub struct Islands {
    pub members: Vec<Vec<usize>>,
    /// Points of different islands are at least this far apart. A centre is a point too, so no
    /// cluster of smaller extent spans two.
    pub gap: f64,
}

impl Islands {
    /// Links the cells around the sites, whose distances the triangle inequality bounds. `None`
    /// unless several islands are more than a point.
    pub fn find(Spread { ids, nearest }: Spread, job: &Job<'_>) -> Option<Self> {
        let applies = job.k >= LEAST_K && job.space.obeys_triangle_inequality();
        if !applies || nearest.is_empty() || ids.len() > MAX_SITES || job.is_done() {
            return None;
        }
        let mut radii = vec![0.0_f64; ids.len()];
        nearest.iter().for_each(|&(distance, site)| {
            radii[site as usize] = radii[site as usize].max(distance)
        });
        let widest = job.best().iter().map(Cluster::extent).fold(0.0, f64::max);
        let reach = if job.objective == Objective::Radii { 2.0 * widest } else { widest };

        // Prim's method: an island is complete when the nearest cell is out of reach.
        let mut gaps: Vec<(f64, usize)> =
            (0..ids.len()).map(|site| (f64::INFINITY, site)).collect();
        let (mut island_of, mut count, mut gap) = (vec![0; ids.len()], 0, f64::INFINITY);
        while let Some(at) = (0..gaps.len()).min_by(|&a, &b| gaps[a].0.total_cmp(&gaps[b].0)) {
            let (apart, site) = gaps.swap_remove(at);
            if apart > reach {
                (count, gap) = (count + 1, gap.min(apart));
            }
            island_of[site] = count - 1;
            for (known, other) in &mut gaps {
                let between = job.space.distance(ids[site], ids[*other]) * (1.0 - 1e-9);
                *known = known.min(between - radii[site] - radii[*other]);
            }
        }
        if !(2..=job.k).contains(&count) {
            return None;
        }
        let mut members = vec![Vec::new(); count];
        nearest
            .iter()
            .enumerate()
            .for_each(|(point, &(_, site))| members[island_of[site as usize]].push(point));
        (members.iter().filter(|island| island.len() > 1).count() >= LEAST_ISLANDS)
            .then_some(Self { members, gap })
    }
}
