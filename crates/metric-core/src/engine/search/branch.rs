//! Splits a region so that the LP's fractional solution is in none of the pieces.
//!
//! Every split is complete whatever the LP says; its solution only guides the choice.

use super::master::{Entry, Master};
use super::region::Region;
use crate::engine::Job;
use crate::engine::cover::WHOLE;
use crate::{Metric, Objective};

#[derive(Debug, Clone, Copy)]
enum Split {
    /// The slot's extent is below the threshold, or not.
    Extent { slot: usize, threshold: f64 },
    /// All of the pool is below the threshold, or its widest cluster gets a slot.
    Widest { threshold: f64 },
    /// The point is in the slot, or not.
    Member { slot: usize, position: usize },
    /// The point is in one of the slots, or its cluster gets a new one.
    Place { position: usize },
}

/// `None` if nothing is left to decide about the active points.
pub fn branch(master: &Master<'_>, job: &Job<'_>) -> Option<Vec<Region>> {
    let split = choose(master, job)?;
    let is_integer = job.space.has_integer_distances();
    let sides = |threshold: f64| match is_integer {
        true => (threshold.ceil() - 1.0, threshold.ceil()),
        false => (threshold, threshold),
    };
    let (mut first, mut second) = (master.region.clone(), master.region.clone());
    match split {
        Split::Extent { slot, threshold } => {
            (first.slots[slot].high, second.slots[slot].low) = sides(threshold);
        }
        Split::Widest { threshold } => {
            let slot = second.open_slot(true);
            (first.pool_high, second.slots[slot].low) = sides(threshold);
        }
        Split::Member { slot, position } => {
            put_inside(&mut first, slot, position, master, job);
            second.slots[slot].outside.push(master.active.ids()[position]);
        }
        Split::Place { position } => {
            let id = master.active.ids()[position];
            let slots = 0..=first.open_slot(false);
            let place = |slot: usize| {
                let mut region = if slot < second.slots.len() { &second } else { &first }.clone();
                let is_allowed = !region.slots[slot].outside.contains(&id);
                put_inside(&mut region, slot, position, master, job);
                is_allowed.then_some(region)
            };
            return Some(slots.filter_map(place).collect());
        }
    }
    Some(vec![first, second])
}

fn put_inside(
    region: &mut Region,
    slot: usize,
    position: usize,
    master: &Master<'_>,
    job: &Job<'_>,
) {
    let slot = &mut region.slots[slot];
    let distances = slot.inside.iter().map(|&id| master.active.distance_to(position, id));
    let apart = distances.fold(0.0, f64::max);
    if job.objective == Objective::Diameters {
        slot.low = slot.low.max(apart * (1.0 - 1e-13));
        if job.space.has_integer_distances() {
            slot.low = slot.low.ceil();
        }
    }
    slot.inside.push(master.active.ids()[position]);
}

/// The mean of extents whose shares add up to 1, and half their mean deviation from it.
fn spread(extents: &[(f64, f64)]) -> (f64, f64) {
    let total: f64 = extents.iter().map(|(_, share)| share).sum();
    let mean = extents.iter().map(|(extent, share)| extent * share).sum::<f64>() / total;
    (mean, extents.iter().map(|(extent, share)| (extent - mean).max(0.0) * share).sum())
}

fn choose(master: &Master<'_>, job: &Job<'_>) -> Option<Split> {
    let solution = master.solution();
    let weights = master.weights();
    let is_open = |position: usize| !master.region.is_placed(master.active.ids()[position]);
    let of = |slot: Option<usize>| -> Vec<(&Entry, f64)> {
        solution.iter().filter(|(entry, _)| entry.slot == slot).copied().collect()
    };
    // Splitting ranges finer than this could go on for ever.
    let finest = 1e-7 * job.cutoff();
    let mut candidates: Vec<(f64, Split)> = Vec::new();

    for slot in 0..master.region.slots.len() {
        let entries = of(Some(slot));
        let extents: Vec<_> = entries.iter().map(|(e, share)| (e.column.extent, *share)).collect();
        let (threshold, deviation) = spread(&extents);
        if deviation > finest {
            candidates.push((deviation, Split::Extent { slot, threshold }));
        }
        let mut shares = vec![0.0; weights.len()];
        for (entry, share) in entries {
            entry.column.members.iter().for_each(|&position| shares[position] += share);
        }
        for (position, share) in shares.into_iter().enumerate() {
            let doubt = f64::min(share, 1.0 - share);
            if doubt > 1.0 - WHOLE && is_open(position) {
                let score =
                    doubt * (weights[position] + finest) * crate::engine::tune("MEMBER", 1.0);
                candidates.push((score, Split::Member { slot, position }));
            }
        }
    }

    let mut pool = of(None);
    pool.sort_by(|a, b| b.0.column.extent.total_cmp(&a.0.column.extent));
    let (mut widest, mut missing) = (Vec::new(), 1.0);
    for (entry, share) in &pool {
        widest.push((entry.column.extent, share.min(missing)));
        missing -= share.min(missing);
    }
    widest.push((0.0, missing));
    let (threshold, deviation) = spread(&widest);
    if deviation > finest && missing < 1.0 {
        candidates
            .push((deviation * crate::engine::tune("WIDEST", 1.0), Split::Widest { threshold }));
    }
    for (entry, share) in pool.iter().filter(|(_, share)| *share < WHOLE) {
        let members = entry.column.members.iter().copied().filter(|&p| is_open(p));
        if let Some(position) = members.max_by(|&a, &b| weights[a].total_cmp(&weights[b])) {
            let score =
                share.min(1.0 - share) * entry.column.extent * crate::engine::tune("PLACE", 0.2);
            candidates.push((score, Split::Place { position }));
        }
    }

    let best = candidates.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, split)| split).or_else(|| {
        let open = (0..weights.len()).filter(|&position| is_open(position));
        let position = open.max_by(|&a, &b| weights[a].total_cmp(&weights[b]))?;
        Some(Split::Place { position })
    })
}
