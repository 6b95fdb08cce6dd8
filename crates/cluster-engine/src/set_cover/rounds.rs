//! Set cover from start to end: a greedy cover, reductions, and then rounds of work on each part.

use metric_core::support::Clock;
use rayon::prelude::*;

use super::greedy::greedy_cover;
use super::hints::Hints;
use super::limits::Limits;
use super::part_search::{PartSearch, SetCover};
use super::tuning::{FEW_SETS, LEAST_SHARE, LISTING_WORK, TRIAL_WORK, round_work};
use crate::proof::set_cover::family::SetFamily;
use crate::proof::set_cover::packing::packing_bound;
use crate::proof::set_cover::parts::Parts;

/// The fewest sets that cover all but the family's outliers, as far as `limits` allow.
///
/// `None` if there is no cover, or the clock runs out before the first.
pub fn fewest_sets(family: &SetFamily, hints: &Hints, limits: Limits<'_>) -> Option<SetCover> {
    limits.work.spend(LISTING_WORK * family.points_of.entries());
    let mut whole = first_cover(family, hints, limits.clock)?;
    if whole.sets.len() <= FEW_SETS {
        let mut trial = [PartSearch::new(family, whole, Hints::default())];
        let work_limit = TRIAL_WORK * family.points_of.entries();
        run_rounds(&mut trial, limits.with_work_limit(work_limit));
        let [PartSearch { cover, .. }] = trial;
        whole = cover;
    }
    if limits.must_stop(whole.sets.len() as u64, whole.bound.count() as u64) {
        return Some(whole);
    }
    Some(in_parts(family, &whole, hints, limits).unwrap_or(whole))
}

/// As [`fewest_sets`], for a family with conflicts. Greedy choices may leave no way to finish a cover there,
/// so the search needs one to `start` from.
pub fn fewest_without_conflict(
    family: &SetFamily,
    start: Vec<u32>,
    limits: Limits<'_>,
) -> SetCover {
    let whole = SetCover { sets: start, bound: packing_bound(family) };
    if limits.must_stop(whole.sets.len() as u64, whole.bound.count() as u64) {
        return whole;
    }
    let Some(parts) = Parts::of(family, limits.clock) else { return whole };
    let starts = parts.parts().iter().zip(parts.share_out(&whole.sets));
    let searches = starts.map(|(part, sets)| {
        let cover = SetCover { sets, bound: packing_bound(&part.family) };
        PartSearch::new(&part.family, cover, Hints::default())
    });
    search_parts(family, &parts, searches.collect(), &whole, limits)
}

/// A greedy cover that starts from the hinted sets, and the packing bound.
fn first_cover(family: &SetFamily, hints: &Hints, clock: &Clock) -> Option<SetCover> {
    let greedy = || greedy_cover(family, hints.seeds(family), clock);
    let (sets, bound) = rayon::join(greedy, || packing_bound(family));
    Some(SetCover { sets: sets?, bound })
}

/// Reduces the family, and works on each independent part. The cover and the bound are at least as good
/// as `known`. `None` if the clock runs out before the rounds.
fn in_parts(
    family: &SetFamily,
    known: &SetCover,
    hints: &Hints,
    limits: Limits<'_>,
) -> Option<SetCover> {
    let parts = Parts::of(family, limits.clock)?;
    let searches = parts.parts().par_iter().map(|part| {
        let hints = hints.restricted_to(part.points.iter().map(|&point| point as usize));
        Some(PartSearch::new(&part.family, first_cover(&part.family, &hints, limits.clock)?, hints))
    });
    Some(search_parts(family, &parts, searches.collect::<Option<_>>()?, known, limits))
}

/// Runs a search for each part, and joins their results. Those are at least as good as `known`.
fn search_parts(
    family: &SetFamily,
    parts: &Parts<'_>,
    mut searches: Vec<PartSearch<'_>>,
    known: &SetCover,
    limits: Limits<'_>,
) -> SetCover {
    let forced = parts.forced().len() as u64;
    let (most, least) = (known.sets.len() as u64, known.bound.count() as u64);
    let accepts = |count: u64, bound: u64| {
        (limits.accepts)(most.min(forced + count), least.max(forced + bound))
    };
    run_rounds(&mut searches, Limits { accepts: &accepts, ..limits });

    let mut sets = parts.forced().to_vec();
    for (search, part) in searches.iter().zip(parts.parts()) {
        sets.extend(search.cover.sets.iter().map(|&set| part.sets[set as usize]));
    }
    debug_assert!(family.left_out(&sets) <= family.outliers);
    let bound = parts.bound(searches.iter().map(|search| search.cover.bound));
    let sets = if sets.len() < known.sets.len() { sets } else { known.sets.clone() };
    SetCover { sets, bound: bound.max(known.bound) }
}

/// Shares each round's work among the parts by the size of their gaps. Results are read only between
/// rounds, so they are the same on any number of threads.
fn run_rounds(searches: &mut [PartSearch<'_>], limits: Limits<'_>) {
    let mut open: Vec<&mut PartSearch<'_>> = searches.iter_mut().collect();
    let (mut settled, mut spent) = (0, 0);
    loop {
        settled += open
            .extract_if(.., |search| search.gap() == 0)
            .map(|search| search.cover.bound.count())
            .sum::<usize>();
        let bound = settled + open.iter().map(|search| search.cover.bound.count()).sum::<usize>();
        let gap: usize = open.iter().map(|search| search.gap()).sum();
        let is_stuck = open.iter().all(|search| search.is_stuck());
        if limits.must_stop((bound + gap) as u64, bound as u64)
            || is_stuck
            || spent >= limits.work.limit
        {
            return;
        }
        let work = round_work(spent);
        let share = (work / gap).max(LEAST_SHARE);
        open.par_iter_mut().for_each(|search| {
            search.advance(share * search.gap(), limits.work.focus, limits.clock)
        });
        spent = spent.saturating_add(work);
        limits.work.spend(work);
    }
}
