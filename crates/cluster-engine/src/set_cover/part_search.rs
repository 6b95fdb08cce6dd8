//! The work on one independent part of a set cover problem: local search and the proof, side by side.

use metric_core::support::Clock;

use super::annealing::Annealing;
use super::bound_search::{BoundSearch, Claim};
use super::exchanges::Exchanges;
use super::hints::Hints;
use super::limits::Focus;
use super::swaps::SetSwaps;
use crate::proof::set_cover::bound::Bound;
use crate::proof::set_cover::family::SetFamily;

/// The best sets found, and what is proven.
pub struct SetCover {
    pub sets: Vec<u32>,
    pub bound: Bound,
}

pub struct PartSearch<'a> {
    pub cover: SetCover,
    family: &'a SetFamily,
    hints: Hints,
    /// All the work granted so far. A search that overshoots in one round makes up for it in the next.
    granted_work: usize,
    // There may be very many parts, so the searches exist only while this one has a gap.
    local_search: Option<LocalSearch<'a>>,
    bound_search: Option<Box<BoundSearch<'a>>>,
}

impl<'a> PartSearch<'a> {
    pub fn new(family: &'a SetFamily, cover: SetCover, hints: Hints) -> Self {
        Self { cover, family, hints, granted_work: 0, local_search: None, bound_search: None }
    }

    /// How many more sets the cover has than the bound.
    pub fn gap(&self) -> usize {
        self.cover.sets.len() - self.cover.bound.count()
    }

    pub fn is_stuck(&self) -> bool {
        self.bound_search.as_ref().is_some_and(|search| search.is_stuck())
    }

    /// Does one round of `work`. The two searches hear of each other only at its end, so the result
    /// does not depend on which is quicker.
    pub fn advance(&mut self, work: usize, focus: Focus, clock: &Clock) {
        if clock.expired() {
            return;
        }
        self.granted_work = self.granted_work.saturating_add(work);
        let Self { cover, family, hints, granted_work, local_search, bound_search } = self;
        let find_cover = || {
            let start = || LocalSearch::new(family, &cover.sets, hints);
            let work_limit = focus.local_search_work(*granted_work);
            match local_search.get_or_insert_with(start) {
                LocalSearch::AnySets(search) => search.advance(cover, hints, work_limit, clock),
                LocalSearch::WithConflicts(search) => {
                    search.advance(cover.bound.count(), work_limit, clock)
                }
            }
        };
        let find_bound = || {
            let claim = Claim::NeedsSets { count: cover.sets.len() };
            let start = || Box::new(BoundSearch::new(family, cover.bound, claim, hints));
            let search = bound_search.get_or_insert_with(start);
            search.advance(claim, hints, focus.proof_work(*granted_work), clock);
            (search.bound, search.take_cover())
        };
        let (from_local_search, (bound, from_tree)) = rayon::join(find_cover, find_bound);
        cover.bound = bound;
        for sets in [from_local_search].into_iter().chain(from_tree) {
            if sets.len() < cover.sets.len() {
                cover.sets = sets;
            }
        }
        if self.gap() == 0 {
            (self.local_search, self.bound_search) = (None, None);
        }
    }
}

enum LocalSearch<'a> {
    AnySets(Box<SwapsAndAnnealing<'a>>),
    WithConflicts(Box<Exchanges<'a>>),
}

impl<'a> LocalSearch<'a> {
    fn new(family: &'a SetFamily, cover: &[u32], hints: &Hints) -> Self {
        match Exchanges::new(family, cover) {
            Some(exchanges) => Self::WithConflicts(exchanges.into()),
            None => Self::AnySets(SwapsAndAnnealing::new(family, cover, hints).into()),
        }
    }
}

/// Swaps, and where some weight may stay uncovered, annealing too.
struct SwapsAndAnnealing<'a> {
    family: &'a SetFamily,
    swaps: SetSwaps<'a>,
    annealing: Option<Annealing<'a>>,
}

impl<'a> SwapsAndAnnealing<'a> {
    fn new(family: &'a SetFamily, cover: &[u32], hints: &Hints) -> Self {
        let annealing = (family.outliers > 0).then(|| Annealing::new(family, cover.to_vec()));
        Self { family, swaps: SetSwaps::new(family, cover.to_vec(), hints), annealing }
    }

    /// Searches until it meets the known bound or all work so far passes the limit. Returns its best cover.
    fn advance(
        &mut self,
        known: &SetCover,
        hints: &Hints,
        work_limit: usize,
        clock: &Clock,
    ) -> Vec<u32> {
        let least = known.bound.count();
        let Some(annealing) = &mut self.annealing else {
            self.swaps.advance(least, work_limit, clock);
            self.swaps.save_penalties(hints);
            return self.swaps.best.clone();
        };
        self.swaps.advance(least, work_limit / 4, clock);
        let mut best = self.swaps.best.clone();
        if annealing.best.len() > known.sets.len() {
            annealing.restart(known.sets.clone());
        }
        // Each time that annealing finds a cover, it goes on with one set fewer.
        while annealing.advance(self.family.outliers, work_limit / 4 * 3, clock) {
            if annealing.best.len() < best.len() {
                best.clone_from(&annealing.best);
            }
            if annealing.best.len() <= least || clock.expired() {
                break;
            }
            annealing.drop_least_needed();
        }
        best
    }
}
