//! The work on one family: a search for covers and a proof, side by side.

use metric_core::support::Clock;

use super::annealing::Annealing;
use super::memory::Memory;
use super::prover::BranchAndCut;
use super::rough::RoughCover;
use super::rounds::Terms;
use super::swaps::SetSwaps;
use super::tuning::{MANY_POINTS, MANY_SETS};
use crate::proof::cover::bound::Bound;
use crate::proof::cover::family::SetFamily;

pub struct SetCover {
    pub sets: Vec<u32>,
    pub bound: Bound,
}

pub struct CoverTask<'a> {
    pub cover: SetCover,
    family: &'a SetFamily,
    memory: Memory,
    /// All the work granted to each worker. One that overshoots makes up for it later.
    allowance: usize,
    /// Only while there is a gap.
    swaps: Option<Box<SetSwaps<'a>>>,
    /// Beside them, where there are outliers.
    annealing: Option<Box<Annealing<'a>>>,
    prover: Prover<'a>,
}

#[derive(Default)]
struct Prover<'a> {
    tree: Option<Box<BranchAndCut<'a>>>,
    rough: Option<Box<RoughCover<'a>>>,
}

impl<'a> CoverTask<'a> {
    pub fn new(family: &'a SetFamily, cover: SetCover, memory: Memory) -> Self {
        Self {
            cover,
            family,
            memory,
            allowance: 0,
            swaps: None,
            annealing: None,
            prover: Prover::default(),
        }
    }

    pub fn gap(&self) -> usize {
        self.cover.sets.len() - self.cover.bound.count()
    }

    pub fn is_stuck(&self) -> bool {
        self.prover.tree.as_ref().is_some_and(|tree| tree.is_stuck)
    }

    /// The workers hear of each other only at the end.
    pub fn advance(&mut self, work: usize, Terms { clock, aim, .. }: Terms<'_>) {
        if clock.expired() {
            return;
        }
        self.allowance = self.allowance.saturating_add(work);
        let Self { cover, family, memory, allowance, swaps, annealing, prover } = self;
        let [for_search, for_proof] = aim.shares(*allowance);
        let search = || {
            let swaps = swaps
                .get_or_insert_with(|| Box::new(SetSwaps::new(family, cover.sets.clone(), memory)));
            if family.outliers == 0 {
                swaps.advance(cover.bound.count(), for_search, clock);
                swaps.keep(memory);
                return None;
            }
            swaps.advance(cover.bound.count(), for_search / 4, clock);
            let own = annealing
                .get_or_insert_with(|| Box::new(Annealing::new(family, cover.sets.clone())));
            fewer_by_annealing(own, family, cover, for_search / 4 * 3, clock)
        };
        let (annealed, bound) =
            rayon::join(search, || prover.advance(family, cover, memory, for_proof, clock));
        cover.bound = bound;
        let from_tree = prover.tree.iter().flat_map(|tree| &tree.cover).chain(&annealed);
        for sets in swaps.iter().map(|swaps| &swaps.best).chain(from_tree) {
            if sets.len() < cover.sets.len() {
                cover.sets.clone_from(sets);
            }
        }
        if self.gap() == 0 {
            (self.swaps, self.annealing, self.prover) = (None, None, Prover::default());
        }
    }
}

/// The smallest cover that it comes to, with one set fewer each time.
fn fewer_by_annealing(
    search: &mut Annealing<'_>,
    family: &SetFamily,
    known: &SetCover,
    work_limit: usize,
    clock: &Clock,
) -> Option<Vec<u32>> {
    if search.best.len() > known.sets.len() {
        search.restart(known.sets.clone());
    }
    let mut found = None;
    while search.advance(family.outliers, work_limit, clock) {
        found = Some(search.best.clone());
        if search.best.len() <= known.bound.count() || clock.expired() {
            break;
        }
        search.shrink();
    }
    found
}

impl<'a> Prover<'a> {
    /// Returns a bound that is no lower than that of `known`.
    fn advance(
        &mut self,
        family: &'a SetFamily,
        known: &SetCover,
        memory: &Memory,
        mut allowance: usize,
        clock: &Clock,
    ) -> Bound {
        let count = known.sets.len();
        if self.rough.is_none()
            && self.tree.is_none()
            && family.point_count() > MANY_POINTS
            && count > MANY_SETS
        {
            self.rough = Some(Box::new(RoughCover::new(family, count).recalling(memory)));
        }
        if let Some(rough) = &mut self.rough {
            let mut bound = known.bound;
            while !rough.is_settled() && rough.work < allowance && !clock.expired() {
                bound = bound.max(rough.advance(clock));
                rough.keep(memory);
            }
            if !rough.is_settled() || bound != known.bound {
                return bound;
            }
            allowance = allowance.saturating_sub(rough.work);
        }
        let tree = self
            .tree
            .get_or_insert_with(|| Box::new(BranchAndCut::new(family, known.bound, count)));
        tree.advance(count, allowance, clock);
        tree.bound()
    }
}
