//! Quick pricing: clusters grown point by point, from single points and from clusters in use.

use cluster_engine::{Column, Request};

use super::swaps::Swaps;
use super::tuning::{DRIFTING_CANDIDATES, GREEDY_WORK, HEAVY_BALLS};
use crate::search::exact::{Candidate, Partial};

pub(super) fn price(request: &Request<'_>, start: &Partial) -> Vec<Column> {
    let mut columns = Vec::new();
    let mut is_taken = vec![false; request.weights.len()];
    let mut work = 0;
    let mut known = request.known.to_vec();
    known.sort_by_key(|column| std::cmp::Reverse(column.members.len()));
    for column in known.into_iter().filter(|column| column.members.len() > 2) {
        if work > 4 * GREEDY_WORK {
            break;
        }
        columns.extend(Swaps::new(request, start, column).improve(&mut work));
    }
    if !request.wants_many {
        let everything =
            Column { members: (0..request.weights.len()).collect(), charge: 0.0, center: None };
        columns.extend(Swaps::new(request, start, &everything).improve(&mut work));
    }
    if start.candidates.len() > DRIFTING_CANDIDATES {
        let widest = request.known.iter().map(|column| column.charge).fold(request.low, f64::max);
        let balls = heavy_balls(request, start, widest.min(request.high));
        columns.extend(
            balls.iter().filter_map(|ball| Swaps::new(request, start, ball).improve(&mut work)),
        );
    }
    columns.sort_by(|a, b| a.members.cmp(&b.members));
    columns.dedup();
    if request.wants_many {
        work = 0;
        let mut anchors = start.candidates.clone();
        anchors.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        for anchor in anchors {
            if is_taken[anchor.position] || work > GREEDY_WORK {
                continue;
            }
            let mut partial = start.clone();
            partial.join(anchor, request.high, request);
            let grown = grow(request, partial, request.high, &mut work);
            if grown.value() < request.floor {
                let column = grown.column();
                column.members.iter().for_each(|&position| is_taken[position] = true);
                columns.push(column);
            }
        }
    }
    columns
}

/// The heaviest balls whose diameter has this charge. Peeling a large set drifts away from round
/// shapes, which are often best.
fn heavy_balls(request: &Request<'_>, start: &Partial, charge: f64) -> Vec<Column> {
    let tariff = request.active.space().tariff();
    let limit = tariff.charge(tariff.reach(charge) / 2.0);
    let inside = |center: usize| {
        let row = request.active.table_row(center);
        start.candidates.iter().filter(move |candidate| row[candidate.position] <= limit)
    };
    let weight = |center: usize| (inside(center).map(|own| own.weight).sum::<f64>(), center);
    let mut centers: Vec<(f64, usize)> = (0..request.weights.len()).map(weight).collect();
    centers.sort_by(|a, b| b.0.total_cmp(&a.0));
    let ball = |&(_, center): &(f64, usize)| Column {
        members: inside(center).map(|own| own.position).collect(),
        charge,
        center: None,
    };
    centers.iter().take(HEAVY_BALLS).map(ball).collect()
}

/// Adds the candidate that gains most until none is left, and returns the best cluster on the way.
pub(super) fn grow(
    request: &Request<'_>,
    mut partial: Partial,
    high: f64,
    work: &mut usize,
) -> Partial {
    let mut best = (partial.value(), partial.members.len(), partial.charge);
    loop {
        let loss = |c: &Candidate| c.far.max(partial.charge) - c.weight;
        let (mut next, mut least_loss, mut left) = (None, f64::INFINITY, 0.0);
        for candidate in &partial.candidates {
            left += candidate.weight;
            if loss(candidate) < least_loss {
                (next, least_loss) = (Some(*candidate), loss(candidate));
            }
        }
        let Some(next) = next.filter(|_| partial.value() - left < request.floor) else { break };
        *work += partial.candidates.len();
        partial.join(next, high, request);
        if partial.value() < best.0 {
            best = (partial.value(), partial.members.len(), partial.charge);
        }
    }
    let (value, len, charge) = best;
    partial.members.truncate(len);
    Partial { members: partial.members, weight: charge - value, charge, candidates: Vec::new() }
}
