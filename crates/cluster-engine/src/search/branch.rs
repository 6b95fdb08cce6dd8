//! Splits a region so that the LP's fractional solution is in none of the pieces.
//!
//! Every split is complete whatever the LP says; its solution only guides the choice.

use metric_core::Objective;

use crate::active::WHOLE;
use crate::run::job::Job;
use crate::search::master::{Allotted, Master};
use crate::search::region::Region;
use crate::tuning::{FINEST_SPLIT, PLACE_PRIORITY, REAL_DOUBT, UNSURE_PRIORITY};

#[derive(Debug, Clone, Copy)]
enum Split {
    /// The slot's charge is below the threshold, or not.
    Charge { slot: usize, threshold: f64 },
    /// All of the pool is below the threshold, or its widest cluster gets a slot.
    Widest { threshold: f64 },
    /// The point is in the slot, or not.
    Member { slot: usize, position: usize },
    /// The point is in one of the slots, or its cluster gets a new one, or it is an outlier.
    Place { position: usize },
    /// The point and its copies are outliers, or none of them is.
    Drop { position: usize },
    /// There are at most this many clusters, or more.
    Count { most: usize },
}

/// `None` if nothing is left to decide about the active points.
pub fn branch(master: &Master<'_>, job: &Job<'_>) -> Option<Vec<Region>> {
    Some(pieces(&master.region, choose(master, job)?, master, job))
}

fn pieces(region: &Region, split: Split, master: &Master<'_>, job: &Job<'_>) -> Vec<Region> {
    let (mut first, mut second) = (region.clone(), region.clone());
    match split {
        Split::Charge { slot, threshold } => {
            return split_charge(region, slot, threshold, job).into();
        }
        Split::Widest { threshold } => return split_widest(region, threshold, job).into(),
        Split::Member { slot, position } => {
            put_inside(&mut first, slot, position, master, job);
            second.slots[slot].outside.push(master.active.ids()[position]);
        }
        Split::Place { position } => return places(region, position, master, job),
        Split::Drop { position } => {
            let copies = job.space.copies(master.active.ids()[position]);
            first.dropped.extend(&copies);
            second.kept.extend(copies);
        }
        Split::Count { most } => (first.most_clusters, second.least_clusters) = (most, most + 1),
    }
    vec![first, second]
}

fn places(region: &Region, position: usize, master: &Master<'_>, job: &Job<'_>) -> Vec<Region> {
    let id = master.active.ids()[position];
    let with_point = |mut region: Region, slot: usize| {
        put_inside(&mut region, slot, position, master, job);
        region
    };
    let slots = (0..region.slots.len()).filter(|&slot| !region.slots[slot].outside.contains(&id));
    let mut regions: Vec<Region> = slots.map(|slot| with_point(region.clone(), slot)).collect();

    // The LP's solution fits the new slot as it is, so that is split at once.
    let mut wider = region.clone();
    let slot = wider.open_slot(false);
    let wider = with_point(wider, slot);
    match best(new_slot_splits(position, master, job)) {
        Some((_, split)) => regions.extend(pieces(&wider, split, master, job)),
        None => regions.push(wider),
    }
    if master.may_drop(position) {
        let mut without = region.clone();
        without.dropped.extend(job.space.copies(id));
        regions.push(without);
    }
    regions
}

/// The splits of a new slot for the pool's clusters that hold the point at `position`.
fn new_slot_splits(position: usize, master: &Master<'_>, job: &Job<'_>) -> Vec<(f64, Split)> {
    let holds = |entry: &Allotted| entry.slot.is_none() && entry.column.members.contains(&position);
    let mut held: Vec<_> =
        master.solution().into_iter().filter(|(entry, _)| holds(entry)).collect();
    let total: f64 = held.iter().map(|(_, share)| share).sum();
    held.iter_mut().for_each(|(_, share)| *share /= total);
    let slot = master.region.slots.len();
    let mut splits = member_splits(slot, &held, master, job);
    splits.retain(
        |(_, split)| !matches!(*split, Split::Member { position: own, .. } if own == position),
    );
    let (threshold, deviation) =
        spread(&Vec::from_iter(held.iter().map(|(entry, share)| (entry.column.charge, *share))));
    splits.extend(
        (deviation > finest(job)).then_some((deviation, Split::Charge { slot, threshold })),
    );
    splits
}

fn best(splits: Vec<(f64, Split)>) -> Option<(f64, Split)> {
    splits.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
}

/// Splitting ranges finer than this could go on for ever.
fn finest(job: &Job<'_>) -> f64 {
    (FINEST_SPLIT * job.cutoff()).max(f64::MIN_POSITIVE)
}

/// The splits on the points that a slot's clusters `held` disagree about.
fn member_splits(
    slot: usize,
    held: &[(&Allotted, f64)],
    master: &Master<'_>,
    job: &Job<'_>,
) -> Vec<(f64, Split)> {
    let (weights, mut splits) = (master.prices().weights, Vec::new());
    let is_open = |position: usize| !master.region.is_placed(master.active.ids()[position]);
    let mut shares = vec![0.0; weights.len()];
    for (entry, share) in held {
        entry.column.members.iter().for_each(|&position| shares[position] += share);
    }
    let doubt = |position: usize| f64::min(shares[position], 1.0 - shares[position]);
    if job.is_balanced() || job.objective == Objective::Radii {
        // The weight that the slot holds only in part tells how unsure its place is.
        let unsure: f64 = weights.iter().zip(0..).map(|(w, p)| w * doubt(p)).sum();
        let open = (0..weights.len()).filter(|&p| is_open(p) && doubt(p) > REAL_DOUBT);
        if let Some(position) = open.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))) {
            splits.push((UNSURE_PRIORITY * unsure, Split::Member { slot, position }));
        }
    }
    for position in (0..weights.len()).filter(|&p| doubt(p) > 1.0 - WHOLE && is_open(p)) {
        let score = doubt(position) * (weights[position] + finest(job));
        splits.push((score, Split::Member { slot, position }));
    }
    splits
}

/// The top of the range below a threshold, and the bottom of the range above.
fn sides(threshold: f64, job: &Job<'_>) -> (f64, f64) {
    if job.space.has_integer_charges() && threshold < 1e15 {
        let above = threshold.ceil().max(1.0);
        (above - 1.0, above)
    } else {
        (threshold, threshold)
    }
}

pub fn split_charge(region: &Region, slot: usize, threshold: f64, job: &Job<'_>) -> [Region; 2] {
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
    if master.may_drop(position) {
        region.kept.extend(job.space.copies(master.active.ids()[position]));
    }
    let slot = &mut region.slots[slot];
    if job.objective == Objective::Diameters {
        let charges = slot.inside.iter().map(|&id| master.active.charge_to(position, id));
        slot.low = slot.low.max(charges.fold(0.0, f64::max) * (1.0 - 1e-13));
        if job.space.has_integer_charges() {
            slot.low = slot.low.ceil();
        }
    }
    slot.inside.push(master.active.ids()[position]);
}

/// The mean of charges whose shares add up to 1, and half their mean deviation from it.
fn spread(charges: &[(f64, f64)]) -> (f64, f64) {
    let total: f64 = charges.iter().map(|(_, share)| share).sum();
    let mean = charges.iter().map(|(charge, share)| charge * share).sum::<f64>() / total;
    (mean, charges.iter().map(|(charge, share)| (charge - mean).max(0.0) * share).sum())
}

/// The splits on charges that the LP's solution suggests, with how much is in doubt.
fn charge_splits(master: &Master<'_>) -> Vec<(f64, Split)> {
    let charges = |slot: Option<usize>| -> Vec<(f64, f64)> {
        let entries = master.solution().into_iter().filter(|(entry, _)| entry.slot == slot);
        entries.map(|(entry, share)| (entry.column.charge, share)).collect()
    };
    let of_slot = |slot: usize| {
        let (threshold, deviation) = spread(&charges(Some(slot)));
        (deviation, Split::Charge { slot, threshold })
    };
    // The widest cluster of the pool is its first whole unit of shares.
    let (mut widest, mut missing) = (charges(None), 1.0);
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

/// How much of the LP's value hangs on mixing clusters of different charges.
pub fn charge_doubt(master: &Master<'_>) -> f64 {
    charge_splits(master).iter().map(|(doubt, _)| *doubt).fold(0.0, f64::max)
}

fn choose(master: &Master<'_>, job: &Job<'_>) -> Option<Split> {
    let (solution, weights) = (master.solution(), master.prices().weights);
    let is_open = |position: usize| !master.region.is_placed(master.active.ids()[position]);
    let of = |slot: Option<usize>| solution.iter().filter(move |(entry, _)| entry.slot == slot);
    let finest = finest(job);
    let mut candidates = charge_splits(master);
    candidates.retain(|(doubt, _)| *doubt > finest);

    let fee = job.space.tariff().fee();
    let count: f64 = solution.iter().map(|(_, share)| share).sum();
    let (most, doubt) = (count as usize, count.fract().min(1.0 - count.fract()));
    let counts = master.region.least_clusters..master.region.most_clusters;
    if fee > 0.0 && doubt > REAL_DOUBT && counts.contains(&most) {
        candidates.push((doubt * fee, Split::Count { most }));
    }
    for (position, share) in master.dropped().filter(|&(p, share)| share < WHOLE && is_open(p)) {
        let score = share.min(1.0 - share) * (weights[position] + finest);
        candidates.extend((share > 1.0 - WHOLE).then_some((score, Split::Drop { position })));
    }
    for slot in 0..master.region.slots.len() {
        candidates.extend(member_splits(
            slot,
            &Vec::from_iter(of(Some(slot)).copied()),
            master,
            job,
        ));
    }
    let mut is_tried = vec![false; weights.len()];
    for (entry, share) in of(None).filter(|(_, share)| *share < WHOLE) {
        let members = entry.column.members.iter().copied().filter(|&p| is_open(p));
        let Some(position) = members.max_by(|&a, &b| weights[a].total_cmp(&weights[b])) else {
            continue;
        };
        let mut score = share.min(1.0 - share) * (fee + entry.column.charge) * PLACE_PRIORITY;
        if job.is_balanced() && !std::mem::replace(&mut is_tried[position], true) {
            let next = best(new_slot_splits(position, master, job));
            score = score.max(next.map_or(0.0, |next| next.0));
        }
        candidates.push((score, Split::Place { position }));
    }
    best(candidates).map(|(_, split)| split).or_else(|| {
        let open = (0..weights.len()).filter(|&position| is_open(position));
        let position = open.max_by(|&a, &b| weights[a].total_cmp(&weights[b]))?;
        Some(Split::Place { position })
    })
}
