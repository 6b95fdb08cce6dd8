//! Which cluster a point belongs to, where several can take it at no cost.
//!
//! For radii it is the one with the nearest centre. For diameters it is the one with the nearest
//! middle, if that can take it. No point stays an outlier that some cluster can take.

use metric_core::support::{Clock, measure_radius, position_of_largest};
use metric_core::{Metric, Objective};
use rayon::prelude::*;

use crate::proof::job::Job;
use crate::proof::lists::NONE;
use crate::proof::space::{Center, Measured, Radii, Space, around, measure};
use crate::proof::thresholds::ROW_WORK;

/// Centres stop moving after about this many rounds of tightening counted clusters.
const TIGHTENING_ROUNDS: usize = 8;
/// Once time is up, so many clusters are still measured where a row may be a search of a graph.
const LATE_CLUSTERS: usize = 256;

/// Settles the members of the job's best clusters. Clusters that are only counted are tightened.
pub fn settle(job: &mut Job<'_>) {
    let space = job.space;
    if is_too_late(space, job.incumbent().len(), job.clock) {
        return;
    }
    let rounds = if space.tariff().is_flat() { TIGHTENING_ROUNDS } else { 1 };
    for round in 0..rounds {
        let before = job.incumbent();
        let clusters = match job.objective {
            Objective::Radii if round == 0 => to_nearest_centers(space, before.to_vec(), job.clock),
            Objective::Radii => {
                let recentered = |cluster: &Measured| {
                    let guess = Center::of(cluster).filter(|_| !job.clock.expired());
                    let members = cluster.members().to_vec();
                    let moved = guess.and_then(|at| measure(space, members, Some(&at), job.clock));
                    moved.unwrap_or_else(|| cluster.clone())
                };
                to_nearest_centers(space, before.par_iter().map(recentered).collect(), job.clock)
            }
            _ => to_nearest_middles(space, before, job.clock).unwrap_or_else(|| before.to_vec()),
        };
        let has_moved = *clusters != *before && job.prefer(clusters);
        // The first round of balls moves no centre.
        if job.clock.expired()
            || (!has_moved && (round > 0 || job.objective == Objective::Diameters))
        {
            break;
        }
    }
    if job.outliers > 0 {
        take_in_outliers(job);
    }
}

/// Puts each outlier into a cluster that can take it at no cost, or into a spare one.
fn take_in_outliers(job: &mut Job<'_>) {
    let space = job.space;
    let mut clusters = job.incumbent().to_vec();
    let mut left = job.left_out();
    if job.objective == Objective::Diameters && !left.is_empty() {
        take_in_all(space, &mut clusters, &mut left, job.clock);
    }
    // A spare cluster that costs nothing is better than an outlier.
    let is_free = space.tariff().fee() == 0.0 && !space.has_sites();
    while let Some(outlier) = left.pop().filter(|_| is_free && clusters.len() < job.k) {
        if job.objective == Objective::Radii {
            clusters.push(around(space, vec![outlier], &space.nearest_center(outlier).0));
        } else if let Some(mut cluster) = measure(space, vec![outlier], None, job.clock) {
            take_in(space, &mut cluster, &mut left, job.clock);
            clusters.push(cluster);
        }
    }
    let is_ball = job.objective == Objective::Radii;
    job.prefer(if is_ball { to_nearest_centers(space, clusters, job.clock) } else { clusters });
}

/// Whether the clock has run out, and so many clusters would take too long after that.
fn is_too_late(space: &Space<'_>, clusters: usize, clock: &Clock) -> bool {
    !is_quick(space, clusters) && clock.expired()
}

/// Whether all points can be compared with so many clusters in a fraction of a second.
fn is_quick(space: &Space<'_>, clusters: usize) -> bool {
    match space.as_points() {
        Some(_) if space.spatial().is_some() => true,
        Some(points) => {
            clusters * points.len() * points.dimension() <= ROW_WORK * points.dimension().min(32)
        }
        None => clusters <= LATE_CLUSTERS && clusters * space.len() <= ROW_WORK,
    }
}

/// The clusters stay as they are if it gets too late.
fn to_nearest_centers(
    space: &Space<'_>,
    mut clusters: Vec<Measured>,
    clock: &Clock,
) -> Vec<Measured> {
    let centers: Vec<Center> = clusters.iter().filter_map(|cluster| Center::of(cluster)).collect();
    let extents = Vec::from_iter(clusters.iter().map(|cluster| cluster.extent()));
    let radii = if space.tariff().is_flat() {
        Radii::Same(space.tariff().cap())
    } else {
        Radii::Each(&extents)
    };
    let Some(labels) = nearest(space, &centers, radii, clock) else { return clusters };
    let mut cells = vec![Vec::new(); centers.len()];
    let labelled = labels.into_iter().enumerate().filter(|&(_, label)| label != NONE);
    labelled.for_each(|(point, label)| cells[label as usize].push(point));
    // The clusters change in place, since there can be nearly as many as points.
    let mut is_kept = Vec::from_iter(cells.iter().map(|cell| !cell.is_empty())).into_iter();
    (&mut clusters, cells, &centers).into_par_iter().for_each(|(cluster, cell, center)| {
        if !cell.is_empty() && cell != cluster.members() {
            *cluster = around(space, cell, center);
        }
    });
    clusters.retain(|_| is_kept.next() == Some(true));
    clusters
}

/// For each point, the nearest centre that reaches it. It goes on past the time limit if that takes little time.
fn nearest(
    space: &Space<'_>,
    centers: &[Center],
    radii: Radii<'_>,
    clock: &Clock,
) -> Option<Vec<u32>> {
    let clock = if is_quick(space, centers.len()) { &Clock::unlimited() } else { clock };
    Some(
        space.nearest_centers(centers, radii, clock)?.into_iter().map(|(_, label)| label).collect(),
    )
}

/// No diameter grows. `None` if the clock ran out.
fn to_nearest_middles(
    space: &Space<'_>,
    clusters: &[Measured],
    clock: &Clock,
) -> Option<Vec<Measured>> {
    let middle = |cluster: &Measured| {
        let members = cluster.members();
        (!clock.expired())
            .then(|| measure_radius(space, members.to_vec(), members[0], clock).center())?
    };
    let middles: Vec<usize> = clusters.par_iter().map(middle).collect::<Option<_>>()?;
    let centers = Vec::from_iter(middles.iter().copied().map(Center::Listed));
    let mut labels = nearest(space, &centers, Radii::Same(space.tariff().cap()), clock)?;
    let mut cells: Vec<Vec<usize>> = clusters.iter().map(|c| c.members().to_vec()).collect();
    let mut work = 0;
    for (label, cluster) in clusters.iter().enumerate() {
        for &point in cluster.members() {
            let other = std::mem::replace(&mut labels[point], label as u32) as usize;
            if other == label || other >= cells.len() || work > ROW_WORK + 50 * space.len() {
                continue;
            }
            if fits(space, point, &mut cells[other], clusters[other].extent(), &mut work) {
                cells[other].push(point);
                labels[point] = other as u32;
            }
        }
        cells[label].retain(|&point| labels[point] as usize == label || middles[label] == point);
        (!clock.expired()).then_some(())?;
    }
    let measured = |(cell, before): (Vec<usize>, &Measured)| {
        if cell == before.members() {
            Some(before.clone())
        } else {
            measure(space, cell, None, clock)
        }
    };
    cells.into_par_iter().zip(clusters).filter(|(cell, _)| !cell.is_empty()).map(measured).collect()
}

/// Whether `point` is within `limit` of all members. One that is too far moves to the front,
/// since it will most likely refuse the next point too.
fn fits(
    space: &Space<'_>,
    point: usize,
    members: &mut [usize],
    limit: f64,
    work: &mut usize,
) -> bool {
    const FRONT: usize = 16;
    let mut row = vec![0.0; members.len().min(FRONT)];
    space.distances(point, &members[..row.len()], &mut row);
    if row.iter().any(|&distance| distance > limit) {
        *work += if space.as_points().is_some() { FRONT } else { space.len() };
        return false;
    }
    row.resize(members.len(), 0.0);
    space.distances(point, members, &mut row);
    *work += if space.as_points().is_some() { members.len() } else { space.len() };
    let at = position_of_largest(&row);
    if row[at] > limit {
        members[..=at].rotate_right(1);
    }
    row[at] <= limit
}

/// Each cluster tries the outliers, or only those that are listed as near it.
fn take_in_all(
    space: &Space<'_>,
    clusters: &mut [Measured],
    outliers: &mut Vec<usize>,
    clock: &Clock,
) {
    let mut is_out = vec![false; space.len()];
    outliers.iter().for_each(|&point| is_out[point] = true);
    let count = clusters.len();
    for (done, cluster) in clusters.iter_mut().enumerate() {
        if is_too_late(space, count - done, clock) {
            break;
        }
        let mut tried = match space.complete_balls() {
            Some(balls) => balls.ball(cluster.members()[0]).collect(),
            None => outliers.clone(),
        };
        tried.retain(|&point| is_out[point]);
        take_in(space, cluster, &mut tried, clock);
        cluster.members().iter().for_each(|&member| is_out[member] = false);
    }
    outliers.retain(|&point| is_out[point]);
}

/// Moves to `cluster` those `outliers` with which its diameter costs no more.
fn take_in(space: &Space<'_>, cluster: &mut Measured, outliers: &mut Vec<usize>, clock: &Clock) {
    if outliers.is_empty() {
        return;
    }
    let (limit, mut members) = (space.free_extent(cluster), cluster.members().to_vec());
    let (ends, mut work) = (cluster.farthest_pair().unwrap_or_default(), 0);
    let joins = |&mut point: &mut usize| {
        let is_late = work > ROW_WORK && clock.expired();
        let joins = !is_late
            && ends.iter().all(|&end| space.distance(end, point) <= limit)
            && fits(space, point, &mut members, limit, &mut work);
        members.extend(joins.then_some(point));
        joins
    };
    *cluster = cluster.with(space, &Vec::from_iter(outliers.extract_if(.., joins)));
}
