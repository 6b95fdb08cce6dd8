//! The search for {0, 1/2} cuts that the LP's solution violates.
//!
//! Take rows whose right sides add up to an odd number. Their *cost* is the sum of their slacks and
//! of the shares of the sets that they list an odd number of times. Their cut is violated by half
//! of what that leaves of 1.

use fastrand::Rng;
use metric_core::support::Clock;

use super::relaxation::{Standing, TINY};
use crate::fewest::sets::bits::Bits;
use crate::fewest::sets::lists::{Lists, NONE, places};
use crate::fewest::tuning::{MAX_CUT_COST, MAX_ELIMINATED_ROWS, MAX_SUM_ROWS, MAX_WALK_ROWS};

pub struct Choice {
    pub rows: Vec<u32>,
    pub cost: f64,
}

/// The rows modulo 2, over the sets that have a share, largest first.
pub struct Parities {
    pub work: usize,
    sets_of: Lists,
    rows_of: Lists,
    shares: Vec<f64>,
    slacks: Vec<f64>,
    is_odd: Vec<bool>,
}

/// A sum of rows modulo 2.
struct Sum {
    sets: Bits,
    rows: Bits,
    row_count: usize,
    is_odd: bool,
    was_pivot: bool,
}

impl Parities {
    pub fn new(rows: &[Standing<'_>], shares: &[f64]) -> Self {
        let share = |set: &u32| shares[*set as usize];
        let mut support: Vec<u32> =
            (0..shares.len() as u32).filter(|set| share(set) > TINY).collect();
        support.sort_by(|a, b| share(b).total_cmp(&share(a)));
        let (numbers, mut sets_of) = (places(&support, shares.len()), Lists::default());
        for row in rows {
            let odd =
                row.inequality.sets().chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
            sets_of.push(odd.map(|run| numbers[run[0] as usize]).filter(|&set| set != NONE));
        }
        Self {
            work: rows.iter().map(|row| 3 * row.inequality.sets().len()).sum(),
            rows_of: sets_of.transposed(support.len()),
            sets_of,
            shares: support.iter().map(share).collect(),
            slacks: rows.iter().map(|row| row.slack.max(0.0)).collect(),
            is_odd: rows.iter().map(|row| row.inequality.least() % 2 == 1).collect(),
        }
    }

    /// Gaussian elimination clears the largest shares from the rows without slack.
    pub fn by_elimination(&mut self, random: &mut Rng, clock: &Clock) -> Vec<Choice> {
        let is_tight = |&row: &u32| self.slacks[row as usize] < TINY;
        let mut tight: Vec<u32> = self.sets_of.indices().filter(is_tight).collect();
        if tight.len() > MAX_ELIMINATED_ROWS {
            return Vec::new();
        }
        random.shuffle(&mut tight);
        let single = |(&row, at): (&u32, u32)| Sum {
            sets: Bits::of(self.sets_of.get(row).iter().copied(), self.shares.len()),
            rows: Bits::of([at], tight.len()),
            row_count: 1,
            is_odd: self.is_odd[row as usize],
            was_pivot: false,
        };
        let mut sums: Vec<Sum> = tight.iter().zip(0..).map(single).collect();
        let mut choices = Vec::new();
        for set in self.rows_of.indices().take_while(|_| !clock.expired()) {
            self.work += 2 * sums.len();
            let mut holders: Vec<&mut Sum> =
                sums.iter_mut().filter(|sum| sum.sets.contains(set)).collect();
            let unused = (0..holders.len()).filter(|&at| !holders[at].was_pivot);
            let Some(pivot) = unused.min_by_key(|&at| holders[at].row_count) else { continue };
            let pivot = holders.swap_remove(pivot);
            pivot.was_pivot = true;
            for sum in holders {
                sum.sets.toggle(&pivot.sets);
                sum.rows.toggle(&pivot.rows);
                (sum.row_count, sum.is_odd) = (sum.rows.len(), sum.is_odd != pivot.is_odd);
                self.work += 20 + 3 * sum.rows.words.len();
                if let Some(cost) = self.cost(sum) {
                    choices.push(Choice {
                        rows: sum.rows.iter().map(|at| tight[at as usize]).collect(),
                        cost,
                    });
                }
            }
        }
        choices
    }

    /// `None` unless the sum gives a good cut.
    fn cost(&self, sum: &Sum) -> Option<f64> {
        let add =
            |cost, set| Some(cost + self.shares[set as usize]).filter(|&cost| cost < MAX_CUT_COST);
        (sum.is_odd && sum.row_count <= MAX_SUM_ROWS).then(|| sum.sets.iter().try_fold(0.0, add))?
    }

    /// A walk starts from each row, and keeps adding the row that lowers the cost most.
    pub fn by_walks(&mut self, random: &mut Rng, clock: &Clock) -> Vec<Choice> {
        let own_cost = |(sets, slack): (&[u32], &f64)| {
            slack + sets.iter().map(|&set| self.shares[set as usize]).sum::<f64>()
        };
        let own_costs: Vec<f64> = self.sets_of.iter().zip(&self.slacks).map(own_cost).collect();
        let (mut changes, mut choices) = (own_costs.clone(), Vec::new());
        for first in self.sets_of.indices().take_while(|_| !clock.expired()) {
            let mut walk =
                OddWalk { changes: &mut changes, rows: Vec::new(), odd_sets: Vec::new() };
            choices.extend(self.walk(first, &mut walk, random));
            let touched = walk.odd_sets.iter().flat_map(|&set| self.rows_of.get(set));
            for &row in touched.chain(&walk.rows) {
                walk.changes[row as usize] = own_costs[row as usize];
            }
        }
        choices
    }

    fn walk(&mut self, first: u32, walk: &mut OddWalk<'_>, random: &mut Rng) -> Option<Choice> {
        let (mut cost, mut is_odd, mut best) = (0.0, false, None::<Choice>);
        let mut next = (self.sets_of.get(first).len() > 1).then_some(first);
        while let Some(row) = next.take().filter(|_| walk.rows.len() < MAX_WALK_ROWS) {
            cost += std::mem::replace(&mut walk.changes[row as usize], f64::INFINITY);
            is_odd ^= self.is_odd[row as usize];
            walk.rows.push(row);
            if is_odd && cost + TINY < best.as_ref().map_or(MAX_CUT_COST, |best| best.cost) {
                best = Some(Choice { rows: walk.rows.clone(), cost });
            }
            for &set in self.sets_of.get(row) {
                let was_odd = walk.odd_sets.extract_if(.., |other| *other == set).count() > 0;
                walk.odd_sets.extend((!was_odd).then_some(set));
                let change = self.shares[set as usize] * if was_odd { 2.0 } else { -2.0 };
                self.rows_of.get(set).iter().for_each(|&row| walk.changes[row as usize] += change);
                self.work += 10 + walk.odd_sets.len() + self.rows_of.get(set).len();
            }
            let mut least = f64::MAX;
            for &row in walk.odd_sets.iter().flat_map(|&set| self.rows_of.get(set)) {
                self.work += 2;
                // Slack counts twice, as no later row can take it back.
                let change = walk.changes[row as usize] + self.slacks[row as usize];
                if change < least {
                    let blurred = change + 0.1 * random.f64();
                    if blurred < least {
                        (least, next) = (blurred, Some(row));
                    }
                }
            }
        }
        best
    }
}

struct OddWalk<'a> {
    /// What each row would add to the cost. It is infinite for the rows taken.
    changes: &'a mut [f64],
    rows: Vec<u32>,
    odd_sets: Vec<u32>,
}
