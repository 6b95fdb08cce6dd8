//! The search for {0, 1/2} cuts that the LP's solution violates.
//!
//! Take rows without slack whose right sides add up to an odd number. Their *cost* is the sum of the
//! shares of the sets that they list an odd number of times. Their cut is violated by half of what
//! that leaves of 1.

use fastrand::Rng;
use fixedbitset::FixedBitSet;
use metric_core::support::Clock;

use super::relaxation::{TINY, ValidRow};
use super::tuning::{MAX_CUT_COST, MAX_ELIMINATED_ROWS, MAX_SUM_ROWS};
use crate::proof::lists::{Lists, NONE, places};

/// Rows whose halved sum is a violated cut.
pub struct RowSum {
    pub rows: Vec<u32>,
    pub cost: f64,
}

/// The rows modulo 2, over the sets that have a share, largest first.
pub struct Parities {
    pub work: usize,
    sets_of: Lists,
    shares: Vec<f64>,
    is_odd: Vec<bool>,
}

/// A sum of rows modulo 2.
struct ParitySum {
    sets: FixedBitSet,
    rows: FixedBitSet,
    row_count: usize,
    is_odd: bool,
    was_pivot: bool,
}

impl Parities {
    pub fn new(rows: &[ValidRow<'_>], shares: &[f64]) -> Self {
        let share = |set: &u32| shares[*set as usize];
        let mut support: Vec<u32> =
            (0..shares.len() as u32).filter(|set| share(set) > TINY).collect();
        support.sort_by(|a, b| share(b).total_cmp(&share(a)));
        let (numbers, mut sets_of) = (places(&support, shares.len()), Lists::default());
        for row in rows {
            let lists = [row.inequality.sets(), row.inequality.negated()];
            let runs = lists.into_iter().flat_map(|sets| sets.chunk_by(|a, b| a == b));
            let odd = runs.filter(|run| run.len() % 2 == 1);
            sets_of.push(odd.map(|run| numbers[run[0] as usize]).filter(|&set| set != NONE));
        }
        Self {
            work: rows.iter().map(|row| 3 * row.inequality.length()).sum(),
            sets_of,
            shares: support.iter().map(share).collect(),
            is_odd: rows.iter().map(|row| row.inequality.least() % 2 != 0).collect(),
        }
    }

    /// Gaussian elimination clears the largest shares from the rows.
    pub fn by_elimination(&mut self, random: &mut Rng, clock: &Clock) -> Vec<RowSum> {
        let mut tight: Vec<u32> = self.sets_of.indices().collect();
        if tight.len() > MAX_ELIMINATED_ROWS {
            return Vec::new();
        }
        random.shuffle(&mut tight);
        let single = |(&row, at): (&u32, u32)| ParitySum {
            sets: bits(self.sets_of.get(row), self.shares.len()),
            rows: bits(&[at], tight.len()),
            row_count: 1,
            is_odd: self.is_odd[row as usize],
            was_pivot: false,
        };
        let mut sums: Vec<ParitySum> = tight.iter().zip(0..).map(single).collect();
        let mut found = Vec::new();
        for set in (0..self.shares.len()).take_while(|_| !clock.expired()) {
            self.work += 2 * sums.len();
            let mut holders: Vec<&mut ParitySum> =
                sums.iter_mut().filter(|sum| sum.sets.contains(set)).collect();
            let unused = (0..holders.len()).filter(|&at| !holders[at].was_pivot);
            let Some(pivot) = unused.min_by_key(|&at| holders[at].row_count) else { continue };
            let pivot = holders.swap_remove(pivot);
            pivot.was_pivot = true;
            for sum in holders {
                sum.sets.symmetric_difference_with(&pivot.sets);
                sum.rows.symmetric_difference_with(&pivot.rows);
                (sum.row_count, sum.is_odd) = (sum.rows.count_ones(..), sum.is_odd != pivot.is_odd);
                self.work += 20 + 3 * sum.rows.as_slice().len();
                if let Some(cost) = self.cost(sum) {
                    found
                        .push(RowSum { rows: sum.rows.ones().map(|at| tight[at]).collect(), cost });
                }
            }
        }
        found
    }

    /// `None` unless the sum gives a good cut.
    fn cost(&self, sum: &ParitySum) -> Option<f64> {
        let add =
            |cost, set: usize| Some(cost + self.shares[set]).filter(|&cost| cost < MAX_CUT_COST);
        (sum.is_odd && sum.row_count <= MAX_SUM_ROWS).then(|| sum.sets.ones().try_fold(0.0, add))?
    }
}

fn bits(items: &[u32], count: usize) -> FixedBitSet {
    let mut bits = FixedBitSet::with_capacity(count);
    bits.extend(items.iter().map(|&item| item as usize));
    bits
}
