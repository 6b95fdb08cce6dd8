//! The choice of the sets to branch on.
//!
//! Excluding a single set changes little where many are nearly alike. So a choice may also be all
//! the sets that hold two given points. The LP tries the likeliest choices for a few pivots.

use metric_core::support::Clock;

use super::relaxation::{Relaxation, TINY};
use crate::fewest::sets::family::SetFamily;
use crate::fewest::tuning::{PAIR_CHOICES, SINGLE_CHOICES};
use crate::lp::Restriction;

/// Sets whose shares add up to a fraction. `None` if all shares are whole.
pub fn choose_branch(
    relaxation: &mut Relaxation<'_>,
    family: &SetFamily,
    target: usize,
    clock: &Clock,
) -> Option<Vec<u32>> {
    let mut choices = pairs(relaxation, family);
    let wanted = SINGLE_CHOICES + PAIR_CHOICES - choices.len();
    choices.extend(singles(relaxation, family).into_iter().take(wanted).map(|set| vec![set]));
    if choices.len() <= 1 {
        return choices.pop();
    }
    let (value, first_row) = (relaxation.value(), relaxation.stage(&choices));
    let (mut best, mut best_score) = (0, 0.0);
    for (index, sets) in choices.iter().enumerate() {
        let sides =
            [Restriction::Raise { row: first_row + index, rhs: 1.0 }, Restriction::Exclude(sets)];
        let values = sides.map(|side| relaxation.probe(side, target, clock));
        if values == [None, None] {
            return Some(choices.swap_remove(index));
        }
        // A side that ends at once is worth more than its rise.
        let rise =
            |side: Option<f64>| side.map_or(4.0 * (target as f64 - value), |side| side - value);
        let score: f64 = values.map(|side| rise(side).max(1e-4)).iter().product();
        if score > best_score {
            (best, best_score) = (index, score);
        }
    }
    Some(choices.swap_remove(best))
}

fn is_fraction(share: f64) -> bool {
    (TINY..1.0 - TINY).contains(&share)
}

/// Large sets with about half a share come first.
fn singles(relaxation: &Relaxation<'_>, family: &SetFamily) -> Vec<u32> {
    let share = |set: u32| relaxation.shares[set as usize];
    let size = |set: u32| family.points_of.get(set).len() as f64;
    let promise = |set: u32| share(set) * (1.0 - share(set)) * size(set).sqrt();
    let mut sets: Vec<u32> =
        family.points_of.indices().filter(|&set| is_fraction(share(set))).collect();
    sets.sort_by(|&a, &b| promise(b).total_cmp(&promise(a)));
    sets
}

struct ElementPair {
    points: [u32; 2],
    promise: f64,
}

/// For pairs of heavy points that share a set about half of the time, the sets that hold both.
fn pairs(relaxation: &mut Relaxation<'_>, family: &SetFamily) -> Vec<Vec<u32>> {
    let mut weights = relaxation.point_weights();
    let mut points: Vec<u32> =
        family.sets_of.indices().filter(|&at| weights[at as usize] > 0.0).collect();
    points.sort_by(|&a, &b| weights[b as usize].total_cmp(&weights[a as usize]));
    let (shares, mut together, mut work) = (&relaxation.shares, vec![0.0; family.point_count()], 0);
    let best_pair = |&point: &u32| {
        let sets =
            family.sets_of.get(point).iter().filter(|&&set| is_fraction(shares[set as usize]));
        for &set in sets.clone() {
            let others = family.points_of.get(set);
            others.iter().for_each(|&other| together[other as usize] += shares[set as usize]);
            work += 4 * others.len();
        }
        let own = std::mem::take(&mut weights[point as usize]);
        let pairs = sets.flat_map(|&set| family.points_of.get(set)).filter_map(|&other| {
            let share = std::mem::take(&mut together[other as usize]);
            let promise = share * (1.0 - share) * (own * weights[other as usize]).sqrt();
            (promise > TINY).then_some(ElementPair { points: [point, other], promise })
        });
        pairs.max_by(|a, b| a.promise.total_cmp(&b.promise))
    };
    let mut pairs: Vec<ElementPair> =
        points.iter().filter_map(best_pair).take(5 * PAIR_CHOICES).collect();
    pairs.sort_by(|a, b| b.promise.total_cmp(&a.promise));
    relaxation.other_work += work;

    let mut choices: Vec<Vec<u32>> = Vec::new();
    for [first, second] in pairs.iter().map(|pair| pair.points.map(|at| family.sets_of.get(at))) {
        let is_open =
            |set: &u32| !relaxation.is_excluded(*set as usize) && second.binary_search(set).is_ok();
        let sets: Vec<u32> = first.iter().copied().filter(is_open).collect();
        let share = sets.iter().map(|&set| relaxation.shares[set as usize]).sum();
        if choices.len() < PAIR_CHOICES && is_fraction(share) && !choices.contains(&sets) {
            choices.push(sets);
        }
    }
    choices
}
