//! A good first clustering, and the first active points.

use rayon::prelude::*;

use super::groups::Groups;
use crate::engine::cover::measure;
use crate::engine::{Active, Column, Job, position_of_largest, smaller};
use crate::points::SCAN_CHUNK;
use crate::{Cluster, Metric, Objective};

/// The local search is quadratic in the number of points or worse.
const MAX_SEEDS: usize = 1200;

/// Offers the job some good clusterings, and returns the points that decided them.
pub fn warm_up(job: &mut Job<'_>) -> Vec<usize> {
    if job.k > 50 {
        offer_outliers_alone(job);
    }
    let mut seeds = spread_points(job);
    seeds.truncate(MAX_SEEDS);
    if job.is_done() || job.clock.expired() || seeds.len() <= job.k {
        return seeds;
    }
    let mut active = Active::new(job.space, seeds);
    let mut columns: Vec<Column> = Vec::new();
    let rounds = 6 + job.k / 2;
    for round in 1..=rounds {
        for center in job.best().iter().filter_map(Cluster::center) {
            active.insert(center);
        }
        let everything = [active.cluster((0..active.len()).collect())];
        let starts = [everything.iter().collect(), columns.iter().collect()];
        let polished = starts.map(|start| {
            let mut groups = Groups::from_columns(&active, job.objective, start);
            groups.polish(job.k, job.clock);
            groups
        });
        let [first, second] = polished;
        let groups = if first.cost() <= second.cost() { first } else { second };
        if groups.cost() >= job.cutoff() || job.clock.expired() {
            break;
        }
        columns = groups.into_columns();
        let is_last = round == rounds || active.len() > MAX_SEEDS;
        if is_last || round % 4 == 0 {
            job.offer_cover(&active, &columns);
        }
        if is_last {
            break;
        }
        for point in job.try_cover(&active, &columns, 4 + job.k / 2) {
            active.insert(point);
        }
    }
    active.ids().to_vec()
}

/// The k - 1 points farthest from the middle stay alone, and the rest form one cluster.
fn offer_outliers_alone(job: &mut Job<'_>) {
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
fn spread_points(job: &mut Job<'_>) -> Vec<usize> {
    let space = job.space;
    let mut chosen = vec![job.best()[0].farthest_pair().map_or(0, |pair| pair[0])];
    let mut nearest = vec![(f64::INFINITY, 0_u32); space.len()];
    let mut row = vec![0.0; space.len()];
    while chosen.len() < job.k.max(MAX_SEEDS.min(2 * job.k + 2) - 1) + 1 && !job.clock.expired() {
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
            break;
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
    chosen
}

fn offer_cells(job: &mut Job<'_>, sites: &[usize], labels: impl Iterator<Item = usize>) {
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
