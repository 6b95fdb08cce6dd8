//! Branch and cut, which raises the bound one step at a time.
//!
//! To raise it from b, the tree shows that no cover has b sets; if one does, that is an optimum. A
//! branch either uses one of some sets, or none of them. It ends only where a [`Certificate`] says
//! so. The LP and the choice of branches merely steer.

use metric_core::support::Clock;

use super::certificate::{Certificate, Term};
use crate::fewest::guess::branching::choose_branch;
use crate::fewest::guess::relaxation::Relaxation;
use crate::fewest::guess::separation::CutFinder;
use crate::fewest::sets::family::SetFamily;
use crate::lp::Ending;

struct Branch {
    sets: Vec<u32>,
    /// The side that uses one of the sets comes first.
    is_excluding: bool,
    /// How many sets were excluded above this branch.
    excluded_before: usize,
}

pub struct Tree<'a> {
    /// No cover has fewer sets.
    pub bound: usize,
    /// The last cover that the LP came upon.
    pub cover: Option<Vec<u32>>,
    /// Rounding has left a branch that can be neither ended nor split.
    pub is_stuck: bool,
    family: &'a SetFamily,
    relaxation: Relaxation<'a>,
    separator: CutFinder,
    /// The bound that is being raised, once the first cuts are made.
    target: Option<usize>,
    path: Vec<Branch>,
    excluded: Vec<u32>,
}

impl<'a> Tree<'a> {
    /// `bound` must be proven, and some cover must have `count` sets.
    pub fn new(family: &'a SetFamily, bound: usize, count: usize) -> Self {
        Self {
            bound,
            cover: None,
            is_stuck: false,
            family,
            relaxation: Relaxation::new(family, count),
            separator: CutFinder::new(),
            target: None,
            path: Vec::new(),
            excluded: Vec::new(),
        }
    }

    /// Works until the bound is `wanted` or meets a cover, or all work so far passes the limit.
    pub fn advance(&mut self, wanted: usize, work_limit: usize, clock: &Clock) {
        while self.bound < self.cover.as_ref().map_or(wanted, |cover| wanted.min(cover.len()))
            && !self.is_stuck
            && self.relaxation.work() < work_limit
            && !clock.expired()
        {
            match self.target {
                None => self.tighten_root(wanted, work_limit, clock),
                Some(target) => self.visit(target, work_limit, clock),
            }
        }
    }

    fn certificate(&self) -> Certificate {
        let terms = self.relaxation.weighted_rows().map(|(inequality, weight)| Term {
            sets: inequality.sets(),
            least: inequality.least(),
            weight,
        });
        let is_excluded = |set| self.relaxation.is_excluded(set);
        Certificate::new(self.family, terms, self.relaxation.waiver_price(), is_excluded)
    }

    /// Nothing is assumed or excluded yet, so the certificate holds for all covers.
    fn tighten_root(&mut self, wanted: usize, work_limit: usize, clock: &Clock) {
        let ending = self.relaxation.solve(usize::MAX, work_limit, clock);
        self.bound = self.bound.max(self.certificate().bound());
        if ending != Ending::Solved || self.bound >= wanted || self.relaxation.add_points() {
            return;
        }
        self.cover = self.relaxation.rounded_cover().or(self.cover.take());
        match self.separator.next_round(&mut self.relaxation, wanted, clock) {
            cuts if cuts.is_empty() => self.target = Some(self.bound),
            cuts => self.relaxation.add_cuts(cuts),
        }
    }

    fn visit(&mut self, target: usize, work_limit: usize, clock: &Clock) {
        let mut ending = self.relaxation.solve(target, work_limit, clock);
        let mut certificate = self.certificate();
        if ending == Ending::CutOff && certificate.bound() <= target {
            ending = self.relaxation.solve(usize::MAX, usize::MAX, clock);
            certificate = self.certificate();
        }
        if certificate.bound() > target {
            return self.backtrack(target);
        }
        if ending != Ending::Solved {
            return;
        }
        for set in (0..self.family.set_count()).filter(|&set| certificate.rules_out(set, target)) {
            self.exclude(set as u32);
        }
        if self.relaxation.add_points() {
            return;
        }
        if let Some(cover) = self.relaxation.rounded_cover().filter(|c| c.len() <= target) {
            self.cover = Some(cover);
            return;
        }
        let sets = choose_branch(&mut self.relaxation, self.family, target, clock);
        // Only an LP that ignores its rows could go on for ever.
        match sets.filter(|_| self.path.len() <= 2 * self.family.points_of.entries()) {
            Some(sets) => {
                self.relaxation.assume(sets.clone(), self.path.len());
                self.path.push(Branch {
                    sets,
                    is_excluding: false,
                    excluded_before: self.excluded.len(),
                });
            }
            None => self.is_stuck = true,
        }
    }

    fn exclude(&mut self, set: u32) {
        if !self.relaxation.is_excluded(set as usize) {
            self.relaxation.set_excluded(set as usize, true);
            self.excluded.push(set);
        }
    }

    /// Moves on to the next open branch. If there is none, no cover has `target` sets.
    fn backtrack(&mut self, target: usize) {
        while self.path.pop_if(|branch| branch.is_excluding).is_some() {}
        let branch = self.path.pop();
        let kept = branch.as_ref().map_or(0, |branch| branch.excluded_before);
        self.excluded
            .drain(kept..)
            .for_each(|set| self.relaxation.set_excluded(set as usize, false));
        self.relaxation.forget_from(self.path.len());
        match branch {
            Some(branch) => {
                branch.sets.iter().for_each(|&set| self.exclude(set));
                self.path.push(Branch { is_excluding: true, ..branch });
            }
            None => (self.bound, self.target) = (target + 1, Some(target + 1)),
        }
    }
}
