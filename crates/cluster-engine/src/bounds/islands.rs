//! Groups of points that lie farther apart than any good cluster is wide.
//!
//! This is used for the plain objectives alone, and needs the triangle inequality.

use metric_core::{Cluster, Metric, Objective};

use crate::active::Spread;
use crate::run::job::Job;
use crate::tuning::{LEAST_ISLANDS, LEAST_K_FOR_ISLANDS, MAX_ISLAND_CELLS};

pub struct Islands {
    pub members: Vec<Vec<usize>>,
    /// Points of different islands are at least this far apart. A centre is a point too, so no
    /// cluster of smaller extent spans two.
    pub gap: f64,
}

impl Islands {
    /// Links the cells around the spread points, whose distances the triangle inequality bounds. `None`
    /// unless several islands are more than a point.
    pub fn find(Spread { ids, nearest, .. }: Spread, job: &Job<'_>) -> Option<Self> {
        let applies = job.k >= LEAST_K_FOR_ISLANDS && job.space.obeys_triangle_inequality();
        if !applies || ids.len() > MAX_ISLAND_CELLS || !job.goes_on() {
            return None;
        }
        let mut radii = vec![0.0_f64; ids.len()];
        nearest.iter().for_each(|&(distance, cell)| {
            radii[cell as usize] = radii[cell as usize].max(distance)
        });
        let widest = job.best().iter().map(Cluster::extent).fold(0.0, f64::max);
        let reach = if job.objective == Objective::Radii { 2.0 * widest } else { widest };

        // Prim's method: an island is complete when the nearest cell is out of reach.
        let mut gaps: Vec<(f64, usize)> =
            (0..ids.len()).map(|cell| (f64::INFINITY, cell)).collect();
        let (mut island_of, mut count, mut gap) = (vec![0; ids.len()], 0, f64::INFINITY);
        while let Some(at) = (0..gaps.len()).min_by(|&a, &b| gaps[a].0.total_cmp(&gaps[b].0)) {
            let (apart, cell) = gaps.swap_remove(at);
            if apart > reach {
                (count, gap) = (count + 1, gap.min(apart));
            }
            island_of[cell] = count - 1;
            if job.clock.expired() {
                return None;
            }
            for (known, other) in &mut gaps {
                let between = job.space.distance(ids[cell], ids[*other]) * (1.0 - 1e-9);
                *known = known.min(between - radii[cell] - radii[*other]);
            }
        }
        if !(2..=job.k).contains(&count) {
            return None;
        }
        let mut members = vec![Vec::new(); count];
        nearest
            .iter()
            .enumerate()
            .for_each(|(point, &(_, cell))| members[island_of[cell as usize]].push(point));
        (members.iter().filter(|island| island.len() > 1).count() >= LEAST_ISLANDS)
            .then_some(Self { members, gap })
    }
}
