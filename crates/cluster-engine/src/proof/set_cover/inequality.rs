//! Statements about which sets a cover uses. Each knows where it is true.

use std::iter::repeat_n;

use super::family::SetFamily;

/// The number of `sets` that a cover uses, less that of `negated`, is at least `least`. A set counts as
/// often as it is listed. Only conflicts lead to negated sets.
#[derive(Clone)]
pub struct Inequality {
    sets: Vec<u32>,
    negated: Vec<u32>,
    least: i32,
    scope: Scope,
}

/// The covers of which an inequality is true. Families are named by their serial numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Family(u64),
    /// The covers of a family in one branch of its tree.
    Branch {
        family: u64,
        depth: usize,
        number: u64,
    },
    Nowhere,
}

impl Inequality {
    /// The inequality that some set holds `point`, which is true of every cover.
    pub fn of_point(family: &SetFamily, point: u32) -> Self {
        Self::one_of(family.sets_of.get(point).to_vec(), Scope::Family(family.serial()))
    }

    pub(super) fn one_of(sets: Vec<u32>, scope: Scope) -> Self {
        Self { sets, negated: Vec::new(), least: 1, scope }
    }

    /// The inequality that a cover uses at most one set of `clique`. It is true nowhere unless every two
    /// of them conflict.
    pub fn of_clique(family: &SetFamily, mut clique: Vec<u32>) -> Self {
        let conflicts_with_earlier = |(at, &set): (usize, &u32)| {
            clique[..at].iter().all(|&other| family.are_in_conflict(set, other))
        };
        let is_clique = clique.iter().enumerate().all(conflicts_with_earlier);
        let scope = if is_clique { Scope::Family(family.serial()) } else { Scope::Nowhere };
        clique.sort_unstable();
        Self { sets: Vec::new(), negated: clique, least: -1, scope }
    }

    /// The inequality that a cover which uses a set of `clique` holds `point` by a set that goes with that
    /// one. It is true nowhere unless every two of `clique` conflict, and none holds the point.
    pub fn implied_by_clique(family: &SetFamily, clique: Vec<u32>, point: u32) -> Self {
        let Self { negated, scope, .. } = Self::of_clique(family, clique);
        let mut sets = family.sets_of.get(point).to_vec();
        let is_disjoint = negated.iter().all(|set| sets.binary_search(set).is_err());
        sets.retain(|&holder| !negated.iter().all(|&set| family.are_in_conflict(set, holder)));
        Self { sets, negated, least: 0, scope: if is_disjoint { scope } else { Scope::Nowhere } }
    }

    /// Half the sum of some inequalities, rounded up on both sides: a {0, 1/2} cut. The left side
    /// only grows and is then a whole number, so it is true wherever they all are.
    pub fn halved<'a>(terms: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let least = half(terms.clone().map(|term| term.least).sum());
        let common = |a: Scope, b: Scope| if a == b { a } else { Scope::Nowhere };
        let scope = terms.clone().map(|term| term.scope).reduce(common).unwrap_or(Scope::Nowhere);
        let mut entries = Vec::new();
        for term in terms {
            entries.extend(term.sets.iter().map(|&set| (set, 1)));
            entries.extend(term.negated.iter().map(|&set| (set, -1)));
        }
        entries.sort_unstable_by_key(|&(set, _)| set);
        let factors = entries
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, half(run.iter().map(|&(_, sign)| sign).sum())));
        let listed = |(set, times): (u32, i32)| repeat_n(set, times.max(0) as usize);
        let negated =
            Vec::from_iter(factors.clone().flat_map(|(set, factor)| listed((set, -factor))));
        // A set that satisfies the inequality alone need not count for more.
        let enough = least + negated.len() as i32;
        let sets = factors.flat_map(|(set, factor)| listed((set, factor.min(enough)))).collect();
        Self { sets, negated, least, scope }
    }

    pub(super) fn scope(&self) -> Scope {
        self.scope
    }

    pub fn sets(&self) -> &[u32] {
        &self.sets
    }

    pub fn negated(&self) -> &[u32] {
        &self.negated
    }

    pub fn least(&self) -> i32 {
        self.least
    }

    /// The number of entries.
    pub fn length(&self) -> usize {
        self.sets.len() + self.negated.len()
    }
}

/// Half of a number, rounded up.
fn half(number: i32) -> i32 {
    (number + 1).div_euclid(2)
}
