//! A good first clustering, and the first active points.

use metric_core::support::{SCAN_CHUNK, position_of_largest, smaller};
use metric_core::{Cluster, Metric, Objective};
use rayon::prelude::*;

use crate::active::{Active, Column, Coverage, distinct_places, measure};
use crate::improve::groups::polish;
use crate::run::job::Job;

/// The local search is quadratic in the number of points or worse.
const MAX_SEEDS: usize = 1200;

/// Points far apart, and for each point of the space the nearest of them.
pub struct Spread {
    pub ids: Vec<usize>,
    /// The distance to the nearest site, and its index. Empty unless every site was measured.
    pub nearest: Vec<(f64, u32)>,
}

/// Offers the job some good clusterings, and returns the points that decided them.
pub fn warm_up(job: &mut Job<'_>, sites: &Spread) -> Vec<usize> {
    let seeds = &sites.ids[..sites.ids.len().min(MAX_SEEDS)];
    if job.is_done() || job.clock.expired() || seeds.len() <= job.k {
        return seeds.to_vec();
    }
    let mut active = Active::new(job.space, seeds.iter().copied());
    for center in job.best().iter().filter_map(Cluster::center) {
        active.insert(center);
    }
    for _ in 0..2 {
        let everything = [active.cluster((0..active.len()).collect())];
        let polished = [&everything[..], &[]].map(|start| polish(&active, start, job));
        let cost = |columns: &Vec<Column>| columns.iter().map(|column| column.extent).sum::<f64>();
        let Some(columns) =
            polished.into_iter().flatten().min_by(|a, b| cost(a).total_cmp(&cost(b)))
        else {
            break;
        };
        settle(job, &mut active, columns);
    }
    active.ids().to_vec()
}

/// Improves a cover of the active points and adds the points that it fails on, a few times over,
/// while it beats the cutoff. Then offers it.
pub fn settle(job: &mut Job<'_>, active: &mut Active<'_>, mut columns: Vec<Column>) {
    let rounds = 3 + job.k / 30;
    for round in 1..=rounds {
        let Some(polished) = polish(active, &columns, job) else { return };
        columns = polished;
        if columns.iter().map(|column| column.extent).sum::<f64>() >= job.cutoff() {
            return;
        }
        let mut violators = Coverage::whole(active, &columns).violators(4 + job.k / 2, job.clock);
        if violators.is_empty() || round == rounds {
            violators.extend(job.offer_cover(active, &columns));
            for center in job.best().iter().filter_map(Cluster::center) {
                active.insert(center);
            }
        }
        for point in violators {
            active.insert(point);
        }
    }
}

/// If there are at most k distinct places, each is a cluster.
pub fn offer_equal_points_together(job: &mut Job<'_>) {
    let places = job.space.as_points().and_then(|points| distinct_places(points, job.k));
    if let Some((sites, labels)) = places {
        offer_cells(job, &sites, labels.into_iter());
    }
}

/// The k - 1 points farthest from the middle stay alone, and the rest form one cluster.
pub fn offer_outliers_alone(job: &mut Job<'_>) {
    let (space, widest) = (job.space, &job.best()[0]);
    let middle = widest.center().unwrap_or(widest.members()[0]);
    let Some(ball) = measure(space, (0..space.len()).collect(), Some(middle), job.clock) else {
        return;
    };
    let middle = ball.center().unwrap_or(middle);
    let row = space.shared_row(middle);
    let mut order: Vec<usize> = (0..space.len()).collect();
    order.select_nth_unstable_by(job.k - 1, |&a, &b| row[b].total_cmp(&row[a]));
    let mut rest = order.split_off(job.k - 1);
    rest.sort_unstable();
    let center = (job.objective == Objective::Radii).then_some(middle);
    let groups = order.into_iter().map(|point| vec![point]).chain([rest]);
    let clusters = groups.map(|members| measure(space, members, center, job.clock));
    if let Some(clusters) = clusters.collect::<Option<Vec<_>>>() {
        job.offer(clusters);
    }
}

/// Points chosen farthest first. Two of the first k + 1 share a cluster, which gives a bound; and
/// if k of them are all that there is, the cost is 0.
pub fn spread_points(job: &mut Job<'_>) -> Spread {
    let space = job.space;
    let mut chosen = vec![job.best()[0].farthest_pair().map_or(0, |pair| pair[0])];
    let mut nearest = vec![(f64::INFINITY, 0_u32); space.len()];
    let mut row = vec![0.0; space.len()];
    let wanted = (job.k + 1).max(MAX_SEEDS.min(2 * job.k + 2));
    while !job.clock.expired() && !job.is_done() {
        let label = chosen.len() - 1;
        space.row(chosen[label], &mut row);
        let pairs = nearest.par_iter_mut().zip(&mut row).with_min_len(SCAN_CHUNK);
        pairs.for_each(|(nearest, distance)| {
            if *distance < nearest.0 {
                *nearest = (*distance, label as u32);
            }
            *distance = smaller(*distance, nearest.0);
        });
        let next = position_of_largest(&row);
        if row[next] == 0.0 {
            if chosen.len() <= job.k {
                offer_cells(job, &chosen, nearest.iter().map(|nearest| nearest.1 as usize));
            }
            return Spread { ids: chosen, nearest };
        }
        if chosen.len() == wanted {
            return Spread { ids: chosen, nearest };
        }
        if chosen.len() == job.k {
            match job.objective {
                Objective::Diameters => job.prove(row[next]),
                _ if space.obeys_triangle_inequality() => job.prove(row[next] / 2.0),
                _ => {}
            }
        }
        chosen.push(next);
    }
    Spread { ids: chosen, nearest: Vec::new() }
}

pub fn offer_cells(job: &mut Job<'_>, sites: &[usize], labels: impl Iterator<Item = usize>) {
    let mut cells = vec![Vec::new(); sites.len()];
    labels.enumerate().for_each(|(point, label)| cells[label].push(point));
    let is_ball = job.objective == Objective::Radii;
    let cells = cells.into_iter().zip(sites).filter(|(cell, _)| !cell.is_empty());
    let clusters =
        cells.map(|(cell, &site)| measure(job.space, cell, is_ball.then_some(site), job.clock));
    if let Some(clusters) = clusters.collect::<Option<Vec<_>>>() {
        job.offer(clusters);
    }
}
