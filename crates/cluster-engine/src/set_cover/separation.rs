//! Separation at the root: which {0, 1/2} cuts to add, and when to stop cutting.

use fastrand::Rng;
use metric_core::support::Clock;
use ordered_float::OrderedFloat;

use super::parities::{Parities, RowSum};
use super::relaxation::{Relaxation, TINY, ValidRow};
use super::tuning::{BRANCHED_SETS, CUT_WORK_PER_SET, MAX_CUT_LEAST, SMALL_GAP, TAILING_SHARE};
use crate::proof::set_cover::inequality::Inequality;

pub struct CutFinder {
    /// The LP's value before each round.
    values: Vec<f64>,
    /// The LP's work before the last round.
    work: usize,
    random: Rng,
}

impl CutFinder {
    pub fn new() -> Self {
        Self { values: Vec::new(), work: 0, random: Rng::with_seed(1) }
    }

    /// Cuts to add to the solved LP, or none once they no longer pay. Some cover has `count` sets.
    pub fn next_round(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        count: usize,
        clock: &Clock,
    ) -> Vec<Inequality> {
        let value = relaxation.value();
        let work = relaxation.work() - std::mem::replace(&mut self.work, relaxation.work());
        // The first round is expected to gain a set, for the work that the LP took.
        let gain = self.values.last().map_or(1.0, |last| value - last).max(0.01);
        let patience = (count as f64 / BRANCHED_SETS).powi(2).max(1.0);
        let is_too_slow =
            count as f64 - value < SMALL_GAP && work as f64 > CUT_WORK_PER_SET * gain * patience;
        let is_tailing = matches!(self.values[..], [first, .., earlier, _, _]
            if value - earlier < TAILING_SHARE * (value - first) / patience + 1e-3);
        self.values.push(value);
        if is_too_slow || is_tailing {
            return Vec::new();
        }
        let is_useful =
            |row: &ValidRow<'_>| row.slack < TINY && row.inequality.least() <= MAX_CUT_LEAST;
        let rows: Vec<ValidRow<'_>> = relaxation.valid_rows().filter(is_useful).collect();
        let mut parities = Parities::new(&rows, &relaxation.shares);
        let cuts = select(&rows, parities.by_elimination(&mut self.random, clock));
        relaxation.other_work +=
            parities.work + cuts.iter().map(|cut| 40 * cut.length()).sum::<usize>();
        cuts
    }
}

/// The cuts that are most violated for their length, if they are made from mostly different rows,
/// until they would lengthen the LP by half.
fn select(rows: &[ValidRow<'_>], mut sums: Vec<RowSum>) -> Vec<Inequality> {
    let inequality = |&row: &u32| rows[row as usize].inequality;
    let length = |sum: &RowSum| sum.rows.iter().map(|row| inequality(row).length()).sum::<usize>();
    sums.sort_by_cached_key(|sum| OrderedFloat((sum.cost - 1.0) / (length(sum) as f64).sqrt()));
    let mut room = 1000 + rows.iter().map(|row| row.inequality.length()).sum::<usize>();
    let (mut uses, mut cuts) = (vec![0; rows.len()], Vec::new());
    for sum in sums {
        let used: usize = sum.rows.iter().map(|&row| uses[row as usize]).sum();
        if used < sum.rows.len() && length(&sum) <= room {
            sum.rows.iter().for_each(|&row| uses[row as usize] += 1);
            room -= length(&sum);
            cuts.push(Inequality::halved(sum.rows.iter().map(inequality)));
        }
    }
    cuts
}
