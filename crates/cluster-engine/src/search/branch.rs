//! Splits a region so that the LP's fractional solution is in none of the pieces.
//!
//! Every split is complete whatever the LP says; its solution only guides the choice.

use metric_core::{Metric, Objective};

use crate::active::WHOLE;
use crate::run::job::Job;
use crate::search::master::Master;
use crate::search::region::Region;

/// Placing a point raises no bound by itself, so other splits go first.
const PLACE_PRIORITY: f64 = 0.05;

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
    let (mut first, mut second) = (master.region.clone(), master.region.clone());
    match split {
        Split::Extent { slot, threshold } => {
            return Some(split_extent(&first, slot, threshold, job).into());
        }
        Split::Widest { threshold } => return Some(split_widest(&first, threshold, job).into()),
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

/// The top of the range below a threshold, and the bottom of the range above.
fn sides(threshold: f64, job: &Job<'_>) -> (f64, f64) {
    if job.space.has_integer_distances() && threshold < 1e15 {
        let above = threshold.ceil().max(1.0);
        (above - 1.0, above)
    } else {
        (threshold, threshold)
    }
}

pub fn split_extent(region: &Region, slot: usize, threshold: f64, job: &Job<'_>) -> [Region; 2] {
    let (mut narrow, mut wide) = (region.clone(), region.clone());
    (narrow.slots[slot].high, wide.slots[slot].low) = sides(threshold, job);
    [narrow, wide]
}

pub fn split_widest(region: &Region, threshold: f64, job: &Job<'_>) -> [Region; 2] {
    let (mut narrow, mut wide) = (region.clone(), region.clone());
    let slot = wide.open_slot(true);
    (narrow.pool_high, wide.slots[slot].low) = sides(threshold, job);
    [narrow, wide]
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

/// The splits on extents that the LP's solution suggests, with how much is in doubt.
fn extent_splits(master: &Master<'_>) -> Vec<(f64, Split)> {
    let extents = |slot: Option<usize>| -> Vec<(f64, f64)> {
        let entries = master.solution().into_iter().filter(|(entry, _)| entry.slot == slot);
        entries.map(|(entry, share)| (entry.column.extent, share)).collect()
    };
    let of_slot = |slot: usize| {
        let (threshold, deviation) = spread(&extents(Some(slot)));
        (deviation, Split::Extent { slot, threshold })
    };
    // The widest cluster of the pool is its first whole unit of shares.
    let (mut widest, mut missing) = (extents(None), 1.0);
    widest.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, share) in &mut widest {
        *share = share.min(missing);
        missing -= *share;
    }
    widest.push((0.0, missing));
    let (threshold, deviation) = spread(&widest);
    (0..master.region.slots.len())
        .map(of_slot)
        .chain([(deviation, Split::Widest { threshold })])
        .collect()
}

/// How much of the LP's value hangs on mixing clusters of different extents.
pub fn extent_doubt(master: &Master<'_>) -> f64 {
    extent_splits(master).iter().map(|(doubt, _)| *doubt).fold(0.0, f64::max)
}

fn choose(master: &Master<'_>, job: &Job<'_>) -> Option<Split> {
    let (solution, weights) = (master.solution(), master.weights());
    let is_open = |position: usize| !master.region.is_placed(master.active.ids()[position]);
    let of = |slot: Option<usize>| solution.iter().filter(move |(entry, _)| entry.slot == slot);
    // Splitting ranges finer than this could go on for ever.
    let finest = (1e-7 * job.cutoff()).max(f64::MIN_POSITIVE);
    let mut candidates = extent_splits(master);
    candidates.retain(|(doubt, _)| *doubt > finest);

    for slot in 0..master.region.slots.len() {
        let mut shares = vec![0.0; weights.len()];
        for (entry, share) in of(Some(slot)) {
            entry.column.members.iter().for_each(|&position| shares[position] += share);
        }
        for (position, share) in shares.into_iter().enumerate() {
            let doubt = f64::min(share, 1.0 - share);
            if doubt > 1.0 - WHOLE && is_open(position) {
                let score = doubt * (weights[position] + finest);
                candidates.push((score, Split::Member { slot, position }));
            }
        }
    }
    for (entry, share) in of(None).filter(|(_, share)| *share < WHOLE) {
        let members = entry.column.members.iter().copied().filter(|&p| is_open(p));
        if let Some(position) = members.max_by(|&a, &b| weights[a].total_cmp(&weights[b])) {
            let score = share.min(1.0 - share) * entry.column.extent * PLACE_PRIORITY;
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
