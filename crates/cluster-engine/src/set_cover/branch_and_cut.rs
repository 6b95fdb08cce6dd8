//! Branch and cut for set cover. It solves the LP, adds cuts at the root and chooses the branches. The
//! [`Tree`] checks each step and keeps the bound.

use metric_core::support::Clock;

use super::branching::choose_branch;
use super::relaxation::Relaxation;
use super::separation::CutFinder;
use super::tuning::{BRANCH_VIOLATION, ROOT_VIOLATION};
use crate::lp::Ending;
use crate::proof::set_cover::bound::Bound;
use crate::proof::set_cover::family::SetFamily;
use crate::proof::set_cover::tree::Tree;

pub struct BranchAndCut<'a> {
    /// The last cover that the LP came upon.
    pub cover: Option<Vec<u32>>,
    /// Whether rounding has left a branch that can be neither ended nor split.
    pub is_stuck: bool,
    family: &'a SetFamily,
    tree: Tree<'a>,
    relaxation: Relaxation<'a>,
    /// It finds cuts at the root, and is dropped once they no longer pay.
    separator: Option<CutFinder>,
}

impl<'a> BranchAndCut<'a> {
    /// A search that will raise `bound` on the number of sets. Some cover must have `count`.
    pub fn fewest_sets(family: &'a SetFamily, bound: Bound, count: usize) -> Self {
        Self::with_tree(family, Tree::new(family, bound), count)
    }

    /// A search that will show that `k` sets leave more than the allowance uncovered.
    pub fn max_coverage(family: &'a SetFamily, k: usize) -> Self {
        Self::with_tree(family, Tree::refuting(family, k), k + 1)
    }

    pub fn lower_allowance(&mut self, allowance: u64) {
        self.tree.lower_allowance(allowance);
        self.relaxation.follow(&self.tree);
    }

    fn with_tree(family: &'a SetFamily, tree: Tree<'a>, count: usize) -> Self {
        Self {
            cover: None,
            is_stuck: false,
            family,
            tree,
            relaxation: Relaxation::new(family, count),
            separator: Some(CutFinder::new()),
        }
    }

    pub fn bound(&self) -> Bound {
        self.tree.bound()
    }

    /// Works until the bound reaches `wanted` or the size of a cover that the LP has found, or all work so
    /// far passes the limit.
    pub fn advance(&mut self, wanted: usize, work_limit: usize, clock: &Clock) {
        while self.tree.target() < self.cover.as_ref().map_or(wanted, |sets| wanted.min(sets.len()))
            && !self.is_stuck
            && self.relaxation.work() < work_limit
            && !clock.expired()
        {
            match self.separator {
                Some(_) => self.tighten_root(wanted, work_limit, clock),
                None => self.visit(work_limit, clock),
            }
        }
    }

    /// Hands the LP's duals to the tree, and returns whether they have closed the branch.
    fn try_to_close(&mut self) -> bool {
        self.tree.weigh(self.relaxation.weighted_rows(), self.relaxation.waiver_price())
    }

    /// Adds rows for uncovered points, or else for broken conflicts. Returns whether there are any.
    fn add_rows(&mut self, violation: f64) -> bool {
        self.relaxation.add_points() || self.relaxation.add_conflicts(violation)
    }

    /// Solves the root LP once, and adds either rows that it lacks or a round of cuts.
    fn tighten_root(&mut self, wanted: usize, work_limit: usize, clock: &Clock) {
        let ending = self.relaxation.solve(usize::MAX, work_limit, clock);
        self.try_to_close();
        if ending != Ending::Solved || self.tree.target() >= wanted || self.add_rows(ROOT_VIOLATION)
        {
            return;
        }
        let rounded = self.relaxation.rounded_cover(self.tree.allowance());
        self.cover = rounded.filter(|cover| cover.len() < wanted).or(self.cover.take());
        let separator = self.separator.as_mut();
        match separator.map(|finder| finder.next_round(&mut self.relaxation, wanted, clock)) {
            Some(cuts) if !cuts.is_empty() => self.relaxation.add_cuts(cuts),
            _ => self.separator = None,
        }
    }

    /// Solves the LP of the current branch once, and closes the branch, adds rows to it or splits it.
    fn visit(&mut self, work_limit: usize, clock: &Clock) {
        let target = self.tree.target();
        let mut ending = self.relaxation.solve(target, work_limit, clock);
        let mut is_closed = self.try_to_close();
        if ending == Ending::CutOff && !is_closed {
            ending = self.relaxation.solve(usize::MAX, usize::MAX, clock);
            is_closed = self.try_to_close();
        }
        if ending == Ending::Solved {
            self.tree.fix_by_reduced_cost();
        }
        self.relaxation.follow(&self.tree);
        if is_closed || ending != Ending::Solved || self.add_rows(BRANCH_VIOLATION) {
            return;
        }
        if let Some(cover) =
            self.relaxation.rounded_cover(self.tree.allowance()).filter(|c| c.len() <= target)
        {
            self.cover = Some(cover);
            return;
        }
        if self.tree.close_if_decided() {
            return self.relaxation.follow(&self.tree);
        }
        let sets = choose_branch(&mut self.relaxation, self.family, &self.tree.assumed());
        // Only an LP that ignores its rows could go on for ever.
        match sets.filter(|_| self.tree.depth() <= 2 * self.family.points_of.entries()) {
            Some(sets) => {
                self.relaxation.assume(self.tree.split(sets));
                self.relaxation.follow(&self.tree);
            }
            None => self.is_stuck = true,
        }
    }
}
