//! Where the widest extent is minimised: from centres, or from clusters of a few points, to clusters of all.

use metric_core::support::{Clock, SCAN_CHUNK, raise};
use metric_core::{Metric, Objective};
use rayon::prelude::*;

use crate::extend::{Coverage, Preference};
use crate::proof::run::narrowing::Narrowing;
use crate::proof::space::{Center, Measured, Space, measure, trimmed};
use crate::tuning::RECENTRING_ROUNDS;

/// What a cluster is built around: a centre, or some members of a diameter.
pub type Core = Vec<Center>;

/// Each point with the core whose farthest centre is nearest.
pub struct Cells {
    /// That distance, or the one to an existing centre if that is nearer, and the core.
    nearest: Vec<(f64, u32)>,
    /// The least distance within which all but the outliers are.
    pub reach: f64,
}

impl Cells {
    /// Each core must be one centre. `None` if the clock ran out.
    pub fn around(own: &Narrowing<'_>, cores: &[Core]) -> Option<Self> {
        let space = own.space;
        let vectors =
            cores.iter().map(|core| space.vector_of(&core[0])).collect::<Option<Vec<_>>>();
        let Some((at, vectors)) = space.spatial().zip(vectors) else {
            return Self::ranked(own, cores, &|_, distance| distance);
        };
        let balls = Coverage::balls(space, cores.iter().map(|core| (&core[0], f64::MAX)));
        let labels = balls.labels(Preference::Nearest, own.clock)?.into_par_iter().enumerate();
        let nearest = labels.with_min_len(SCAN_CHUNK).map(|(point, label)| {
            let center = vectors.get(label as usize);
            (center.map_or(f64::INFINITY, |from| at.kernel.between(from, at.vector(point))), label)
        });
        Some(Self::of(own, nearest.collect()))
    }

    /// The same, but each point is with the core whose number and distance have the least rank.
    pub fn ranked(
        own: &Narrowing<'_>,
        cores: &[Core],
        rank: &(impl Fn(usize, f64) -> f64 + Sync),
    ) -> Option<Self> {
        let (space, clock) = (own.space, own.clock);
        let ids = Vec::from_iter(0..space.len());
        // Without coordinates, each call may measure a whole row.
        let chunk = if space.as_points().is_some() { SCAN_CHUNK } else { ids.len() };
        let parts = ids.par_chunks(chunk).map(|ids| nearest_cores(space, cores, ids, rank, clock));
        let mut nearest = parts.collect::<Option<Vec<_>>>()?.concat();
        for (core, label) in cores.iter().zip(0..).filter(|_| space.centers_are_members()) {
            core.iter().filter_map(Center::listed).for_each(|point| nearest[point] = (0.0, label));
        }
        Some(Self::of(own, nearest))
    }

    pub fn of(own: &Narrowing<'_>, mut nearest: Vec<(f64, u32)>) -> Self {
        nearest
            .iter_mut()
            .zip(own.existing)
            .for_each(|(known, &other)| known.0 = known.0.min(other));
        let weighed =
            nearest.iter().zip(0..).map(|(known, point)| (known.0, own.space.weight(point)));
        Self { reach: trimmed(weighed, own.spare), nearest }
    }

    /// The farthest point of each cell that has any beyond `cap`.
    pub fn violators(&self, space: &Space<'_>, cap: f64) -> Vec<usize> {
        let mut farthest = std::collections::BTreeMap::new();
        for (point, &(distance, label)) in self.nearest.iter().enumerate() {
            if distance > cap && space.weight(point) > 0 {
                let known = farthest.entry(label).or_insert((distance, point));
                *known = if distance > known.0 { (distance, point) } else { *known };
            }
        }
        farthest.into_values().map(|(_, point)| point).collect()
    }

    /// The cells within the reach: each with its best centre, or else with its diameter.
    pub fn clusters(
        &self,
        own: &Narrowing<'_>,
        cores: &[Core],
        objective: Objective,
        clock: &Clock,
    ) -> Option<Vec<Measured>> {
        let (space, mut cells) = (own.space, vec![Vec::new(); cores.len()]);
        for (point, &(distance, label)) in self.nearest.iter().enumerate() {
            let is_needed = distance < own.to_existing(point) && space.weight(point) > 0;
            if let Some(cell) = cells.get_mut(label as usize)
                && ((is_needed && distance <= self.reach)
                    || is_center(space, &cores[label as usize], point))
            {
                cell.push(point);
            }
        }
        let cells = cells.into_par_iter().zip(cores).filter(|(cell, _)| !cell.is_empty());
        cells
            .map(|(cell, core)| {
                measure(space, cell, core.first().filter(|_| objective == Objective::Radii), clock)
            })
            .collect()
    }
}

fn is_center(space: &Space<'_>, core: &Core, point: usize) -> bool {
    space.centers_are_members() && core[0].listed() == Some(point)
}

fn nearest_cores(
    space: &Space<'_>,
    cores: &[Core],
    ids: &[usize],
    rank: &(impl Fn(usize, f64) -> f64 + Sync),
    clock: &Clock,
) -> Option<Vec<(f64, u32)>> {
    let (mut nearest, mut ranks) =
        (vec![(f64::INFINITY, 0); ids.len()], vec![f64::INFINITY; ids.len()]);
    for (core, label) in cores.iter().zip(0..) {
        let mut rows = core.iter().map(|center| space.center_distances(center, ids));
        let mut farthest = rows.next().filter(|_| !clock.expired())?;
        rows.take_while(|_| !clock.expired()).for_each(|row| raise(&mut farthest, &row));
        for (at, distance) in farthest.into_iter().enumerate() {
            let own = rank(label as usize, distance);
            if own < ranks[at] {
                (nearest[at], ranks[at]) = ((distance, label), own);
            }
        }
    }
    (!clock.expired()).then_some(nearest)
}

pub fn cores_of(centers: impl IntoIterator<Item = Center>) -> Vec<Core> {
    centers.into_iter().map(|center| vec![center]).collect()
}

/// Moves each centre to the middle of its cell and each point to its nearest centre, while that
/// narrows the balls, and offers the outcome.
pub fn recenter(own: &mut Narrowing<'_>, mut cores: Vec<Core>, mut cells: Cells) -> Option<()> {
    for _ in 0..RECENTRING_ROUNDS {
        let balls = cells.clusters(own, &cores, Objective::Radii, own.clock)?;
        let moved = cores_of(balls.iter().filter_map(|ball| Center::of(ball)));
        if own.objective == Objective::Radii {
            own.offer(balls);
        }
        match Cells::around(own, &moved)? {
            next if next.reach < cells.reach => (cores, cells) = (moved, next),
            _ => break,
        }
    }
    if own.objective == Objective::Diameters {
        own.offer(cells.clusters(own, &cores, own.objective, own.clock)?);
    }
    Some(())
}

/// The same from centres alone, if they are few enough and a gain as they stand.
pub fn offer_centers(own: &mut Narrowing<'_>, centers: Vec<Center>) -> Option<()> {
    let cores = Some(cores_of(centers)).filter(|cores| cores.len() <= own.k)?;
    let cells = Cells::around(own, &cores).filter(|cells| cells.reach < own.cost())?;
    recenter(own, cores, cells)
}
