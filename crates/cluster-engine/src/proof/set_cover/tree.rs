//! The branch-and-bound tree of set cover, which raises the bound by one set at a time.
//!
//! To raise it from b, the tree shows that no cover has b sets. A branch either uses one of some
//! sets, or none of them. It is closed only where a [`Certificate`] says so. The dual weights and the
//! choice of branches come from outside, and are not trusted.
//!
//! What is shown for one allowance holds for any smaller one, so that may fall as the work goes on.

use std::sync::atomic::{AtomicU64, Ordering};

use super::bound::Bound;
use super::certificate::{Certificate, Term};
use super::family::SetFamily;
use super::inequality::{Inequality, Scope};
use crate::proof::trial::audit;

static ASSUMPTIONS_MADE: AtomicU64 = AtomicU64::new(0);

struct Branch {
    sets: Vec<u32>,
    /// The side that uses one of `sets` is searched first, and has a number here. `None` on the side
    /// that uses none.
    assumption: Option<u64>,
    /// How many sets were excluded above this branch.
    excluded_before: usize,
}

/// What a tree has done, for a [`CoverAuditor`].
#[derive(Debug, Clone)]
#[cfg_attr(not(test), expect(dead_code))]
pub enum Step {
    /// The inequalities as their sets, their right side and their weight; and the waivers' price. Negated
    /// sets are left out, so only families without conflicts can be audited.
    Weighed(Vec<(Vec<u32>, i32, f64)>, f64),
    Excluded(u32),
    Split(Vec<u32>),
    Closed,
    /// The branch has no choice left.
    Decided,
    Allowed(u64),
    Raised(usize),
}

/// In a [`Trial`](crate::Trial), it hears of every step.
pub struct CoverAuditor(pub std::sync::Mutex<Vec<Step>>);

fn note(step: impl FnOnce() -> Step) {
    audit(|auditor: &CoverAuditor| auditor.0.lock().expect("no panic").push(step()));
}

pub struct Tree<'a> {
    family: &'a SetFamily,
    bound: Bound,
    /// The tree seeks covers with at most this many sets.
    target: usize,
    /// The most weight that those may leave uncovered.
    allowance: u64,
    path: Vec<Branch>,
    excluded: Vec<u32>,
    is_excluded: Vec<bool>,
    /// The last certificate, if it was for this branch.
    latest: Option<Certificate>,
}

impl<'a> Tree<'a> {
    /// A tree for the fewest sets, which raises `bound`.
    pub fn new(family: &'a SetFamily, bound: Bound) -> Self {
        let bound = family.bound(0).max(bound);
        Self { bound, ..Self::refuting(family, bound.count) }
    }

    /// A tree for maximal covering. It shows that `count` sets leave more than the allowance uncovered,
    /// and at its root it also bounds that weight directly.
    pub fn refuting(family: &'a SetFamily, count: usize) -> Self {
        let (path, excluded, is_excluded) =
            (Vec::new(), Vec::new(), vec![false; family.set_count()]);
        let (bound, allowance) = (family.bound(0), family.outliers);
        Self { family, bound, target: count, allowance, path, excluded, is_excluded, latest: None }
    }

    pub fn target(&self) -> usize {
        self.target
    }

    pub fn allowance(&self) -> u64 {
        self.allowance
    }

    pub fn lower_allowance(&mut self, allowance: u64) {
        self.allowance = self.allowance.min(allowance);
        note(|| Step::Allowed(self.allowance));
    }

    /// The real sets that this branch must use.
    pub fn assumed(&self) -> Vec<u32> {
        let alone =
            self.path.iter().filter(|branch| branch.assumption.is_some() && branch.sets.len() == 1);
        let mut sets = Vec::from_iter(
            alone.map(|branch| branch.sets[0]).filter(|&set| !self.family.is_waiver(set)),
        );
        sets.sort_unstable();
        sets.dedup();
        sets
    }

    /// Moves on if the assumed sets are no cover, and none can be added. Weights cannot show that
    /// where the sets leave out only a little too much.
    pub fn close_if_decided(&mut self) -> bool {
        let assumed = self.assumed();
        let is_open = |set: u32| !self.is_excluded[set as usize] && !assumed.contains(&set);
        let is_full = assumed.len() >= self.target || !self.family.real_sets().any(is_open);
        let is_closed = is_full && self.family.left_out(&assumed) > self.allowance;
        if is_closed {
            note(|| Step::Decided);
            self.backtrack();
        }
        is_closed
    }

    pub fn bound(&self) -> Bound {
        self.bound
    }

    pub fn depth(&self) -> usize {
        self.path.len()
    }

    /// For each set, whether this branch does without it.
    pub fn exclusions(&self) -> &[bool] {
        &self.is_excluded
    }

    /// Whether every cover in this branch satisfies `inequality`.
    pub fn holds(&self, inequality: &Inequality) -> bool {
        match inequality.scope() {
            Scope::Family(family) => family == self.family.serial(),
            Scope::Branch { family, depth, number } => {
                family == self.family.serial()
                    && self.path.get(depth).is_some_and(|branch| branch.assumption == Some(number))
            }
            Scope::Nowhere => false,
        }
    }

    /// Weighs those inequalities that hold here. If they show that this branch has no cover of as
    /// many sets as the target, it moves on to the next, and returns true.
    pub fn weigh<'i>(
        &mut self,
        weighted: impl Iterator<Item = (&'i Inequality, f64)>,
        waiver_price: f64,
    ) -> bool {
        let terms: Vec<Term<'_>> = weighted
            .filter(|(inequality, _)| self.holds(inequality))
            .map(|(row, weight)| Term {
                sets: row.sets(),
                negated: row.negated(),
                least: row.least(),
                weight,
            })
            .collect();
        let listed = |term: &Term<'_>| (term.sets.to_vec(), term.least, term.weight);
        note(|| Step::Weighed(terms.iter().map(listed).collect(), waiver_price));
        let is_excluded = |set: usize| self.is_excluded[set];
        let certificate =
            Certificate::new(self.family, terms.into_iter(), waiver_price, is_excluded);
        let (count, is_root) =
            (certificate.count(self.allowance), self.path.is_empty() && self.excluded.is_empty());
        let is_closed = count > self.target;
        if is_root && self.bound.count != self.target {
            self.bound = self
                .bound
                .max_uncovered(certificate.coverage_bound(self.family, self.target), self.target);
        }
        if !is_closed {
            self.latest = Some(certificate);
        } else if is_root {
            self.latest = None;
            self.raise(count);
        } else {
            note(|| Step::Closed);
            self.backtrack();
        }
        is_closed
    }

    /// Reduced-cost fixing: excludes the sets that the last weights rule out for this branch.
    pub fn fix_by_reduced_cost(&mut self) {
        let Some(certificate) = self.latest.take() else { return };
        for set in 0..self.family.set_count() {
            if !self.is_excluded[set] && certificate.rules_out(set, self.target, self.allowance) {
                note(|| Step::Excluded(set as u32));
                self.exclude(set as u32);
            }
        }
    }

    /// Goes on with the covers that use one of `sets`, and returns that assumption. The covers that
    /// use none come later.
    pub fn split(&mut self, sets: Vec<u32>) -> Inequality {
        note(|| Step::Split(sets.clone()));
        let (family, depth, number) = (
            self.family.serial(),
            self.path.len(),
            ASSUMPTIONS_MADE.fetch_add(1, Ordering::Relaxed),
        );
        let assumption = Inequality::one_of(sets.clone(), Scope::Branch { family, depth, number });
        let (excluded_before, family) = (self.excluded.len(), self.family);
        // Whichever of `sets` is used, a set that conflicts with all of them is not.
        if let Some((conflicts, &first)) = family.conflicts.as_ref().zip(sets.first()) {
            for &other in conflicts.get(first) {
                if sets.iter().all(|&set| family.are_in_conflict(set, other)) {
                    self.exclude(other);
                }
            }
        }
        self.path.push(Branch { sets, assumption: Some(number), excluded_before });
        assumption
    }

    fn exclude(&mut self, set: u32) {
        if !std::mem::replace(&mut self.is_excluded[set as usize], true) {
            self.excluded.push(set);
        }
    }

    /// Moves on to the next open branch. If there is none, the bound rises.
    fn backtrack(&mut self) {
        self.latest = None;
        while self.path.pop_if(|branch| branch.assumption.is_none()).is_some() {}
        let branch = self.path.pop();
        let kept = branch.as_ref().map_or(0, |branch| branch.excluded_before);
        self.excluded.drain(kept..).for_each(|set| self.is_excluded[set as usize] = false);
        match branch {
            Some(branch) => {
                branch.sets.iter().for_each(|&set| self.exclude(set));
                self.path.push(Branch { assumption: None, ..branch });
            }
            None => self.raise(self.target + 1),
        }
    }

    fn raise(&mut self, count: usize) {
        note(|| Step::Raised(count));
        (self.bound, self.target) =
            (Bound { count, allowance: self.allowance, ..self.bound }, count);
    }
}
