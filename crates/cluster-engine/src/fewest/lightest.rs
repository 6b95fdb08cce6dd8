//! So many sets that leave out the least weight: annealing and a proof, side by side.

use super::annealing::Annealing;
use super::greedy::greedy_sets;
use super::memory::Memory;
use super::prover::BranchAndCut;
use super::rough::RoughCover;
use super::rounds::Terms;
use super::task::SetCover;
use super::tuning::{LISTING_WORK, MANY_WEIGHTED_POINTS, round_work};
use crate::proof::cover::bound::{Bound, sufficient};
use crate::proof::cover::family::SetFamily;
use crate::proof::cover::parts::Parts;

/// `whole` must have waivers. `None` if the clock runs out before the first sets.
pub fn lightest_sets(
    whole: &SetFamily,
    count: usize,
    ratio: f64,
    memory: &Memory,
    terms: Terms<'_>,
) -> Option<SetCover> {
    terms.spend(LISTING_WORK * whole.points_of.entries());
    let parts = Parts::of(whole, terms.clock)?;
    let part = &parts.parts()[0];
    let (family, clock) = (&part.family, terms.clock);
    let memory = memory.of(part.points.iter().map(|&point| point as usize));
    let mut seeds = memory.seeds(family);
    seeds.truncate(count);
    let mut search = Annealing::new(family, greedy_sets(family, seeds, 0, count, clock)?);
    let is_large = family.point_count() > MANY_WEIGHTED_POINTS;
    let rough = is_large.then(|| RoughCover::lightest(family, count).recalling(&memory));
    let mut prover =
        Prover { family, count, bound: Bound::trivial(family), rough, rough_work: 0, tree: None };
    let mut spent = 0;
    loop {
        let least = prover.bound.least_weight(count);
        let is_stuck = prover.tree.as_ref().is_some_and(|tree| tree.is_stuck);
        if terms.must_stop(search.best_weight, least) || is_stuck || spent >= terms.work_limit {
            break;
        }
        terms.spend(round_work(spent));
        spent += round_work(spent);
        let allowance = sufficient(search.best_weight, ratio) - 1;
        let [for_search, for_proof] = terms.aim.shares(spent);
        rayon::join(
            || search.advance(least, for_search, clock),
            || prover.advance(allowance, for_proof, &memory, &terms),
        );
        let found = prover.tree.as_mut().and_then(|tree| tree.cover.take());
        if let Some(mut sets) = found.filter(|sets| family.left_out(sets) < search.best_weight) {
            sets.extend(search.best.iter().skip(sets.len()));
            search.restart(sets);
        }
    }
    let mut sets = Vec::from_iter(search.best.iter().map(|&set| part.sets[set as usize]));
    sets.sort_unstable();
    sets.dedup();
    Some(SetCover { sets, bound: parts.of_only_part(prover.bound) })
}

struct Prover<'a> {
    family: &'a SetFamily,
    count: usize,
    bound: Bound,
    /// It goes first.
    rough: Option<RoughCover<'a>>,
    rough_work: usize,
    tree: Option<BranchAndCut<'a>>,
}

impl Prover<'_> {
    /// Works to show that more than `allowance` is left out, until all work so far passes the limit.
    fn advance(&mut self, allowance: u64, work_limit: usize, memory: &Memory, terms: &Terms<'_>) {
        let count = self.count;
        while let Some(rough) = &mut self.rough {
            if rough.work >= work_limit || terms.clock.expired() {
                return;
            }
            self.bound = self.bound.heavier(rough.advance(terms.clock), count);
            rough.keep(memory);
            self.rough_work = rough.work;
            self.rough.take_if(|rough| rough.is_settled());
        }
        let tree = self.tree.get_or_insert_with(|| BranchAndCut::refuting(self.family, count));
        tree.lower_allowance(allowance);
        tree.advance(count + 1, work_limit.saturating_sub(self.rough_work), terms.clock);
        self.bound = self.bound.heavier(tree.bound(), count);
    }
}
