//! Diameters: a cluster is a clique in the graph that joins points within the cap.

use metric_core::Metric;

use super::alternation::Terms;
use super::goal::{Found, Goal, Pick};
use super::listing::balls::balls;
use super::partition::partition;
use super::proof::dominance::guests;
use super::sets::bits::Bits;
use super::sets::lists::{Lists, NONE};
use super::tuning::CLIQUE_WORK;

pub fn fewest_cliques(metric: &dyn Metric, goal: &Goal, terms: Terms<'_>) -> Option<Found> {
    let balls = balls(metric, goal.cap, terms.clock)?;
    let neighbours = if metric.as_points().is_some() { balls.lists } else { mutual(&balls.lists) };
    let guests = if goal.outliers == 0 { guests(&neighbours, terms.clock) } else { Vec::new() };
    let mut hosts = Bits::full(metric.len());
    guests.iter().for_each(|guest| hosts.remove(guest.point));
    let hosts: Vec<u32> = hosts.iter().collect();
    let partition = partition(&neighbours.induced(&hosts), goal.outliers, CLIQUE_WORK, terms);

    let mut labels = vec![NONE; metric.len()];
    hosts.iter().zip(partition.labels).for_each(|(&point, label)| labels[point as usize] = label);
    guests
        .iter()
        .rev()
        .for_each(|guest| labels[guest.point as usize] = labels[guest.host as usize]);
    let mut cliques = vec![Vec::new(); metric.len()];
    for (&label, &point) in labels.iter().zip(&balls.order).filter(|(label, _)| **label != NONE) {
        cliques[label as usize].push(point);
    }
    cliques.iter_mut().for_each(|members| members.sort_unstable());
    let picks = cliques.into_iter().filter(|members| !members.is_empty()).map(Pick::Members);
    Some(Found { picks: picks.collect(), lower_bound: partition.bound })
}

/// A path's length may be rounded differently from its two ends. Both must be within the cap.
fn mutual(lists: &Lists) -> Lists {
    let mut mutual = Lists::default();
    for (own, reverse) in lists.iter().zip(lists.transposed(lists.len()).iter()) {
        let is_same = own == reverse;
        mutual.push(
            own.iter().copied().filter(|point| is_same || reverse.binary_search(point).is_ok()),
        );
    }
    mutual
}
