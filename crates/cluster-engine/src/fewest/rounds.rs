//! Set cover from start to end: a greedy cover, dominance, parts, and then rounds of work on each.

use std::sync::atomic::{AtomicUsize, Ordering};

use metric_core::support::Clock;
use rayon::prelude::*;

use super::greedy::greedy_cover;
use super::memory::Memory;
use super::task::{CoverTask, SetCover};
use super::tuning::{FEW_SETS, LEAST_SHARE, LISTING_WORK, SIDE_SHARE, TRIAL_WORK, round_work};
use crate::proof::cover::family::SetFamily;
use crate::proof::cover::packing::packing_bound;
use crate::proof::cover::parts::Parts;

/// Which answer is expected.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Aim {
    Cover,
    Bound,
    Either,
}

impl Aim {
    /// What the search and the proof each get of so much work.
    pub fn shares(self, work: usize) -> [usize; 2] {
        [Self::Bound, Self::Cover].map(|other| if self == other { work / SIDE_SHARE } else { work })
    }
}

/// What a search answers to.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    /// Hears of each cost and bound, and says whether they will do. It must, where they are equal.
    pub will_do: &'a (dyn Fn(u64, u64) -> bool + Sync),
    pub work_limit: usize,
    pub aim: Aim,
    /// Adds up the work that is done.
    pub meter: Option<&'a AtomicUsize>,
    pub clock: &'a Clock,
}

impl<'a> Terms<'a> {
    pub fn new(will_do: &'a (dyn Fn(u64, u64) -> bool + Sync), clock: &'a Clock) -> Self {
        Self { will_do, work_limit: usize::MAX, aim: Aim::Either, meter: None, clock }
    }

    pub fn spend(&self, work: usize) {
        self.meter.map(|meter| meter.fetch_add(work, Ordering::Relaxed));
    }

    pub fn must_stop(&self, cost: u64, bound: u64) -> bool {
        (self.will_do)(cost, bound) || self.clock.expired()
    }
}

/// `None` if there is no cover, or the clock runs out before the first.
pub fn fewest_sets(family: &SetFamily, memory: &Memory, terms: Terms<'_>) -> Option<SetCover> {
    terms.spend(LISTING_WORK * family.points_of.entries());
    let mut whole = first_cover(family, memory, terms.clock)?;
    if whole.sets.len() <= FEW_SETS {
        let mut trial = [CoverTask::new(family, whole, Memory::default())];
        let work_limit = TRIAL_WORK * family.points_of.entries();
        run_rounds(&mut trial, Terms { work_limit, ..terms });
        let [CoverTask { cover, .. }] = trial;
        whole = cover;
    }
    if terms.must_stop(whole.sets.len() as u64, whole.bound.count() as u64) {
        return Some(whole);
    }
    Some(in_parts(family, &whole, memory, terms).unwrap_or(whole))
}

fn first_cover(family: &SetFamily, memory: &Memory, clock: &Clock) -> Option<SetCover> {
    let greedy = || greedy_cover(family, memory.seeds(family), clock);
    let (sets, bound) = rayon::join(greedy, || packing_bound(family));
    Some(SetCover { sets: sets?, bound })
}

/// At least as good as `known` at both ends. `None` if the clock runs out before the rounds.
fn in_parts(
    family: &SetFamily,
    known: &SetCover,
    memory: &Memory,
    terms: Terms<'_>,
) -> Option<SetCover> {
    let parts = Parts::of(family, terms.clock)?;
    let tasks = parts.parts().par_iter().map(|part| {
        let memory = memory.of(part.points.iter().map(|&point| point as usize));
        Some(CoverTask::new(&part.family, first_cover(&part.family, &memory, terms.clock)?, memory))
    });
    let mut tasks: Vec<CoverTask<'_>> = tasks.collect::<Option<_>>()?;
    let [forced, most, least] =
        [parts.forced().len(), known.sets.len(), known.bound.count()].map(|own| own as u64);
    let will_do = |count: u64, bound: u64| {
        (terms.will_do)(most.min(forced + count), least.max(forced + bound))
    };
    run_rounds(&mut tasks, Terms { will_do: &will_do, ..terms });

    let mut sets = parts.forced().to_vec();
    for (task, part) in tasks.iter().zip(parts.parts()) {
        sets.extend(task.cover.sets.iter().map(|&set| part.sets[set as usize]));
    }
    let bound = parts.bound(tasks.iter().map(|task| task.cover.bound));
    let sets = if sets.len() < known.sets.len() { sets } else { known.sets.clone() };
    Some(SetCover { sets, bound: bound.max(known.bound) })
}

/// Each round's work is shared by the size of the gaps. Tasks are judged only between rounds, so
/// threads change nothing.
fn run_rounds(tasks: &mut [CoverTask<'_>], terms: Terms<'_>) {
    let mut open: Vec<&mut CoverTask<'_>> = tasks.iter_mut().collect();
    let (mut settled, mut spent) = (0, 0);
    loop {
        settled += open
            .extract_if(.., |task| task.gap() == 0)
            .map(|task| task.cover.bound.count())
            .sum::<usize>();
        let bound = settled + open.iter().map(|task| task.cover.bound.count()).sum::<usize>();
        let gap: usize = open.iter().map(|task| task.gap()).sum();
        let is_stuck = open.iter().all(|task| task.is_stuck());
        if terms.must_stop((bound + gap) as u64, bound as u64)
            || is_stuck
            || spent >= terms.work_limit
        {
            return;
        }
        let work = round_work(spent);
        let share = (work / gap).max(LEAST_SHARE);
        open.par_iter_mut().for_each(|task| task.advance(share * task.gap(), terms));
        spent = spent.saturating_add(work);
        terms.spend(work);
    }
}
