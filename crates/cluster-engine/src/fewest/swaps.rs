//! Local search for a cover with one set fewer than the best.
//!
//! Each step covers some uncovered point by the best swap. Points that stay uncovered gain weight,
//! which leads the search out of local optima.

use fastrand::Rng;
use metric_core::support::Clock;

use super::memory::Memory;
use super::selection::Selection;
use super::tuning::{DROP_CANDIDATES, TABU_STEPS};
use crate::proof::cover::family::SetFamily;

/// What moving a set adds to the uncovered weight. Ties go to the set that has rested longest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    loss: i64,
    moved_at: u64,
    set: u32,
}

pub struct SetSwaps<'a> {
    pub best: Vec<u32>,
    family: &'a SetFamily,
    selection: Selection<'a>,
    /// The step at which each set last came or went.
    moved_at: Vec<u64>,
    step: u64,
    /// By chosen set, what a new set would take off its score. All zero between steps.
    relief: Vec<i64>,
    relieved: Vec<u32>,
    random: Rng,
}

impl<'a> SetSwaps<'a> {
    pub fn new(family: &'a SetFamily, cover: Vec<u32>, memory: &Memory) -> Self {
        // Halved, so that what was hard long ago fades.
        let penalties = memory.read(|note| note.penalty / 2);
        Self {
            selection: Selection::new(family, &cover, &penalties),
            best: cover,
            family,
            moved_at: vec![0; family.set_count()],
            step: TABU_STEPS + 1,
            relief: vec![0; family.set_count()],
            relieved: Vec::new(),
            random: Rng::with_seed(1),
        }
    }

    /// Searches until the best cover has `wanted` sets, or all work so far passes the limit.
    pub fn advance(&mut self, wanted: usize, work_limit: usize, clock: &Clock) {
        while self.best.len() > wanted && self.selection.work < work_limit {
            self.step += 1;
            if self.step.is_multiple_of(16) && clock.expired() {
                return;
            }
            let selection = &mut self.selection;
            if selection.bare + selection.waived > self.family.outliers {
                self.swap();
                self.selection.raise_uncovered();
                continue;
            }
            self.best = selection.chosen(false).to_vec();
            selection.work += self.best.len() / 8;
            if let Some(cheapest) = self.cheapest(false, u64::MAX) {
                self.flip(cheapest.set, false);
            }
        }
    }

    pub fn keep(&self, memory: &Memory) {
        memory.write(|point, note| note.penalty = self.selection.penalty(point));
    }

    fn flip(&mut self, set: u32, is_chosen: bool) {
        self.moved_at[set as usize] = self.step;
        if is_chosen { self.selection.add(set) } else { self.selection.remove(set) }
    }

    /// `None` if the set has moved since `since`.
    fn propose(&self, set: u32, loss: i64, since: u64) -> Option<Move> {
        let moved_at = self.moved_at[set as usize];
        (moved_at < since).then_some(Move { loss, moved_at, set })
    }

    fn swap(&mut self) {
        let (family, uncovered) = (self.family, self.selection.uncovered());
        let sets = family.sets_of.get(uncovered[self.random.usize(..uncovered.len())]);
        let since = self.step - self.random.u64(1..=TABU_STEPS);
        let addition = |&set: &u32| self.propose(set, -self.selection.score(set), since);
        let additions: Vec<Move> = sets.iter().filter_map(addition).collect();
        self.selection.work += 100 + 6 * sets.len();
        let cheapest = [false, true].map(|is_waiver| self.cheapest(is_waiver, self.step - 1));
        let spare = family.outliers - self.selection.waived;
        let swaps = additions.into_iter().filter_map(|addition| {
            let is_waiver = family.is_waiver(addition.set);
            if is_waiver && family.toll(addition.set) <= spare {
                return Some((addition, None));
            }
            let removal = self.partner(addition.set, cheapest[usize::from(is_waiver)])?;
            (family.toll(addition.set) <= spare + family.toll(removal.set)).then_some((
                Move { loss: addition.loss + removal.loss, ..addition },
                Some(removal.set),
            ))
        });
        if let Some((addition, removal)) = swaps.min() {
            self.flip(addition.set, true);
            removal.into_iter().for_each(|set| self.flip(set, false));
        }
    }

    /// The chosen set of the same kind that is cheapest to drop once `set` is added.
    fn partner(&mut self, set: u32, cheapest: Option<Move>) -> Option<Move> {
        for (holder, weight) in self.selection.sole_holders(set) {
            if self.relief[holder as usize] == 0 {
                self.relieved.push(holder);
            }
            self.relief[holder as usize] += weight;
        }
        self.selection.work += 20 + 2 * self.family.points_of.get(set).len();
        let mut best = cheapest;
        while let Some(other) = self.relieved.pop() {
            let loss =
                self.selection.score(other) - std::mem::take(&mut self.relief[other as usize]);
            if self.family.is_waiver(other) == self.family.is_waiver(set) {
                best = best.into_iter().chain(self.propose(other, loss, self.step - 1)).min();
            }
        }
        best
    }

    fn cheapest(&mut self, is_waiver: bool, since: u64) -> Option<Move> {
        let count = self.selection.chosen(is_waiver).len();
        let (start, length) = (self.random.usize(..count.max(1)), count.min(DROP_CANDIDATES));
        self.selection.work += 2 * length;
        let (before, after) = self.selection.chosen(is_waiver).split_at(start);
        let sets = after.iter().chain(before).take(length);
        sets.filter_map(|&set| self.propose(set, self.selection.score(set), since)).min()
    }
}
