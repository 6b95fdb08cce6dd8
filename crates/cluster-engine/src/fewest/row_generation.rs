//! The fewest large balls, by row generation: all centres, but only a subset of the points.
//!
//! A large ball is held in place by a few of its points, so a subset soon stands for all. Its bound holds for all
//! points. Its cover misses some, and the leaders of those both complete the cover and join the subset.

use metric_core::Metric;

use super::leaders::Leaders;
use super::tuning::{
    BUILDING_WORK, DESCENT_WORK, FIRST_SUBSET_ENTRIES, MANY_HOLDERS, MAX_STEP, SUBSET_GROWTH,
    SWAP_WORK,
};
use crate::proof::fewest::families::{ClusterSets, Tracing};
use crate::proof::job::Task;
use crate::proof::set_cover::bound::Bound;
use crate::set_cover::greedy::greedy_cover;
use crate::set_cover::hints::Hints;
use crate::set_cover::limits::{Focus, Limits, WorkBudget};
use crate::set_cover::rounds::fewest_sets;
use crate::set_cover::swaps::SetSwaps;

pub struct RowGeneration<'a> {
    task: Task<'a>,
    /// The best centres that cover all points.
    pub best: Vec<usize>,
    /// The members of all balls on the subset.
    pub entries: usize,
    subset: Vec<usize>,
    is_in_subset: Vec<bool>,
    /// The covers of the subset from the last shallow turn and the last deep one.
    latest: Vec<usize>,
    deepest: Vec<usize>,
    shallow_turns_left: usize,
    /// Local search aims for so many balls fewer than the best.
    step: usize,
    has_many_holders: bool,
    swap_hints: Hints,
    proof_hints: Hints,
}

impl<'a> RowGeneration<'a> {
    /// `best` must cover all points but the outliers. `None` if the clock runs out.
    pub fn new(task: &Task<'a>, leaders: &Leaders, best: Vec<usize>) -> Option<Self> {
        let (space, holders) = (task.space, task.space.holders_of(&leaders.points, task.clock)?);
        let entries = holders.iter().map(|holders| holders.len()).sum::<usize>();
        let mut search = Self {
            task: *task,
            latest: best.clone(),
            deepest: best.clone(),
            shallow_turns_left: 0,
            step: 1.max((MAX_STEP * best.len() as f64) as usize),
            best,
            entries,
            subset: Vec::new(),
            is_in_subset: vec![false; space.len()],
            has_many_holders: space.spatial().is_some()
                && entries > MANY_HOLDERS.get() * holders.len(),
            swap_hints: Hints::new(space.len()),
            proof_hints: Hints::new(space.len()),
        };
        search.add_to_subset(leaders.points.iter().chain(&leaders.unreachable).copied());
        if let Some(balls) = space.complete_balls().filter(|balls| balls.is_symmetric) {
            let mut room = FIRST_SUBSET_ENTRIES.get();
            let fits = |&list: &u32| {
                room.checked_sub(balls.lists.get(list).len()).map(|rest| room = rest).is_some()
            };
            search.add_to_subset(
                balls
                    .lists
                    .shortest_first()
                    .take_while(fits)
                    .map(|list| balls.centers[list as usize]),
            );
        }
        Some(search)
    }

    /// Works on the cover and on the bound side by side, and returns the bound. The count `least` is proven
    /// already. `None` if the subset has grown too large, or the clock runs out before there is a bound.
    pub fn advance(&mut self, least: usize, work: usize) -> Option<Bound> {
        let (sets, size, clock) = (self.sets()?, self.subset.len(), self.task.clock);
        let hints = self.proof_hints.restricted_to(sets.points.iter().copied());
        hints.save_cover(&sets.family, &sets.sets_of(&self.best));
        let most = self.best.len() as u64;
        let accepts = |count: u64, bound: u64| count <= bound.max(least as u64) || bound >= most;
        let budget = WorkBudget { limit: work, focus: Focus::Proof, meter: None };
        let prove =
            || fewest_sets(&sets.family, &hints, Limits { accepts: &accepts, work: budget, clock });
        let improve = || {
            let mut spent = 0;
            while spent < work && self.best.len() > least {
                spent += self.improve(least)?;
            }
            Some(())
        };
        let (cover, _) = rayon::join(prove, improve);
        let cover = cover?;
        // Where the proof has solved the subset, only the points that this cover misses can raise the bound.
        if cover.sets.len() < self.best.len() && cover.sets.len() <= cover.bound.count().max(least)
        {
            self.complete(&sets.centers_of(&cover.sets), size);
        }
        Some(cover.bound)
    }

    fn sets(&mut self) -> Option<ClusterSets> {
        let known = [&self.best[..], &self.latest, &self.deepest].concat();
        let tracing =
            if self.has_many_holders { Tracing::ByDescent(&known) } else { Tracing::ByHolders };
        let sets = ClusterSets::of_subset(&self.task, &self.subset, tracing)?;
        self.entries = sets.family.points_of.entries();
        Some(sets)
    }

    /// Seeks a small cover of the subset, and tries it on all points. Returns the work.
    ///
    /// A cover just below the best misses few points, and so is likely to become the best. The smallest cover that
    /// local search finds misses many, and so makes the subset grow. The two take turns while that growth lasts.
    fn improve(&mut self, least: usize) -> Option<usize> {
        let (sets, clock, space) = (self.sets()?, self.task.clock, self.task.space);
        let hints = self.swap_hints.restricted_to(sets.points.iter().copied());
        let is_deep = self.shallow_turns_left == 0;
        let start = greedy_cover(
            &sets.family,
            sets.sets_of(if is_deep { &self.deepest } else { &self.latest }),
            clock,
        )?;
        let (before, size) = (self.best.len(), self.subset.len());
        let wanted = if is_deep { least } else { before.saturating_sub(self.step).max(least) };
        let descent_work =
            if self.has_many_holders { DESCENT_WORK * space.candidate_count() } else { 0 };
        let building_work = BUILDING_WORK * (self.entries + space.len()) + descent_work;
        let mut swaps = SetSwaps::new(&sets.family, start, &hints);
        swaps.advance(wanted, (SWAP_WORK * self.entries).max(building_work), clock);
        swaps.save_penalties(&hints);
        let centers = sets.centers_of(&swaps.best);
        self.complete(&centers, size)?;
        if is_deep {
            self.shallow_turns_left = if self.subset.len() > size + size / 16 { 1 } else { 3 };
            self.deepest = centers;
        } else {
            if centers.len() > wanted {
                self.step = self.step.div_ceil(2);
            } else if self.best.len() < before {
                self.step = (2 * self.step).min(1 + (MAX_STEP * before as f64) as usize);
            }
            self.shallow_turns_left -= 1;
            self.latest = centers;
        }
        if is_deep && self.best.len() < before {
            self.latest.clone_from(&self.best);
        }
        Some(swaps.work() + building_work)
    }

    /// Adds balls to a cover of the subset's first `size` points until it covers all. The subset may have grown
    /// since the cover was found. `None` if the clock runs out.
    fn complete(&mut self, centers: &[usize], size: usize) -> Option<()> {
        let (space, clock) = (self.task.space, self.task.clock);
        let (mut is_left, left_out) = space.outside(centers, clock)?;
        // The cover's outliers are within the allowance, and stay out.
        self.subset[..size].iter().for_each(|&point| is_left[point] = false);
        let missed = Vec::from_iter((0..space.len()).filter(|&point| is_left[point]));
        let leaders = match left_out > self.task.spare {
            true => {
                Some(Leaders::of(space, is_left, clock)).filter(|leaders| leaders.is_complete)?
            }
            false => Leaders::default(),
        };
        if centers.len() + leaders.centers.len() < self.best.len() {
            self.best = [centers, &leaders.centers].concat();
        }
        let more = ((SUBSET_GROWTH * self.subset.len() as f64) as usize)
            .saturating_sub(leaders.points.len());
        let others = fastrand::Rng::with_seed(more as u64)
            .choose_multiple(missed, more.min(8 * leaders.points.len()));
        self.add_to_subset(leaders.points.into_iter().chain(leaders.unreachable).chain(others));
        Some(())
    }

    fn add_to_subset(&mut self, points: impl Iterator<Item = usize>) {
        self.subset.extend(
            points.filter(|&point| !std::mem::replace(&mut self.is_in_subset[point], true)),
        );
    }
}
