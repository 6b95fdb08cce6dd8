//! Statements about which sets a cover uses. Proofs rest on these, so there are only three ways to
//! make one.

use super::family::SetFamily;

/// A cover uses at least `least` of `sets`, where a set counts as often as it is listed.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inequality {
    sets: Vec<u32>,
    least: u32,
}

impl Inequality {
    /// True of every cover.
    pub fn of_point(family: &SetFamily, point: u32) -> Self {
        Self::assuming_one_of(family.sets_of.get(point).to_vec())
    }

    /// True only within the branch that assumes it.
    pub fn assuming_one_of(sets: Vec<u32>) -> Self {
        Self { sets, least: 1 }
    }

    /// Half the sum of some inequalities, rounded up on both sides: a {0, 1/2} cut. The left side
    /// only grows and is then a whole number, so it is true wherever they all are.
    pub fn halved<'a>(terms: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let least = terms.clone().map(|term| term.least).sum::<u32>().div_ceil(2);
        let mut listed: Vec<u32> = terms.flat_map(|term| &term.sets).copied().collect();
        listed.sort_unstable();
        // A set that satisfies the inequality alone need not count for more.
        let runs = listed.chunk_by(|a, b| a == b);
        let sets = runs.flat_map(|run| &run[..run.len().div_ceil(2).min(least as usize)]);
        Self { sets: sets.copied().collect(), least }
    }

    pub fn sets(&self) -> &[u32] {
        &self.sets
    }

    pub fn least(&self) -> u32 {
        self.least
    }
}
