//! The work on one family: a search for covers and a proof, side by side.

use metric_core::support::Clock;

use super::guess::ascent::Ascent;
use super::guess::swaps::SetSwaps;
use super::proof::certificate::Certificate;
use super::proof::tree::Tree;
use super::sets::family::SetFamily;
use super::tuning::{ASCENT_STEPS, MANY_POINTS, MANY_SETS};

pub struct SetCover {
    pub sets: Vec<u32>,
    /// No cover has fewer.
    pub bound: usize,
}

pub struct CoverTask<'a> {
    pub cover: SetCover,
    family: &'a SetFamily,
    /// All the work granted to each worker. One that overshoots makes up for it later.
    allowance: usize,
    /// Only while there is a gap.
    swaps: Option<Box<SetSwaps<'a>>>,
    prover: Prover<'a>,
}

#[derive(Default)]
struct Prover<'a> {
    ascent: Option<Box<Ascent<'a>>>,
    tree: Option<Box<Tree<'a>>>,
}

impl<'a> CoverTask<'a> {
    pub fn new(family: &'a SetFamily, cover: SetCover) -> Self {
        Self { cover, family, allowance: 0, swaps: None, prover: Prover::default() }
    }

    pub fn gap(&self) -> usize {
        self.cover.sets.len() - self.cover.bound
    }

    pub fn is_stuck(&self) -> bool {
        self.prover.tree.as_ref().is_some_and(|tree| tree.is_stuck)
    }

    /// The workers hear of each other only at the end.
    pub fn advance(&mut self, work: usize, clock: &Clock) {
        if clock.expired() {
            return;
        }
        self.allowance = self.allowance.saturating_add(work);
        let Self { cover, family, allowance, swaps, prover } = self;
        let search = || {
            let swaps =
                swaps.get_or_insert_with(|| Box::new(SetSwaps::new(family, cover.sets.clone())));
            swaps.advance(cover.bound, *allowance, clock);
        };
        cover.bound = rayon::join(search, || prover.advance(family, cover, *allowance, clock)).1;
        let from_tree = prover.tree.iter().flat_map(|tree| &tree.cover);
        for sets in swaps.iter().map(|swaps| &swaps.best).chain(from_tree) {
            if sets.len() < cover.sets.len() {
                cover.sets.clone_from(sets);
            }
        }
        if self.gap() == 0 {
            (self.swaps, self.prover) = (None, Prover::default());
        }
    }
}

impl<'a> Prover<'a> {
    /// Returns a bound that is no lower than that of `known`.
    fn advance(
        &mut self,
        family: &'a SetFamily,
        known: &SetCover,
        mut allowance: usize,
        clock: &Clock,
    ) -> usize {
        if self.ascent.is_none()
            && family.point_count() > MANY_POINTS
            && known.sets.len() > MANY_SETS
        {
            self.ascent = Some(Box::new(Ascent::new(family)));
        }
        if let Some(ascent) = &mut self.ascent {
            if ascent.steps < ASCENT_STEPS {
                let Some(weights) = ascent.advance(allowance, clock) else { return known.bound };
                let certificate = Certificate::of_points(family, &weights, ascent.waiver_price);
                return known.bound.max(certificate.bound());
            }
            allowance = allowance.saturating_sub(ascent.work);
        }
        let count = known.sets.len();
        let tree = self.tree.get_or_insert_with(|| Box::new(Tree::new(family, known.bound, count)));
        tree.advance(count, allowance, clock);
        tree.bound
    }
}
