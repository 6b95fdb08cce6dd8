//! The LP relaxation of set cover, with its cuts and branching rows. A set's value in the solution is
//! called its *share*. Only the points that have lately needed a row have one.

use metric_core::support::Clock;
use ordered_float::OrderedFloat;

use super::conflict_cuts::conflict_cuts;
use super::tuning::{IDLE_SOLVES, MAX_OVERLAP};
use crate::lp::{Ending, Limits, Sense, Simplex};
use crate::proof::set_cover::family::SetFamily;
use crate::proof::set_cover::inequality::Inequality;
use crate::proof::set_cover::tree::Tree;

/// Shares and slacks below this count as zero.
pub const TINY: f64 = 1e-6;

/// Costs are lowered by up to this share, since equal costs would stall the simplex method.
const COST_SPREAD: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Point(u32),
    Cut,
    Branch,
    /// The row of a branch that has been left. It is switched off until it can be dropped.
    Void,
}

struct CoverRow {
    inequality: Inequality,
    origin: Origin,
    /// For how many solves in a row it has not bound.
    idle: u32,
}

/// A row that holds for all covers, with its slack in the LP's solution.
pub struct ValidRow<'a> {
    pub inequality: &'a Inequality,
    pub slack: f64,
}

/// The LP's first row limits the waivers, and the others are `rows`.
pub struct Relaxation<'a> {
    family: &'a SetFamily,
    lp: Simplex<()>,
    rows: Vec<CoverRow>,
    has_row: Vec<bool>,
    is_excluded: Vec<bool>,
    /// What a set costs in the LP.
    unit: f64,
    /// The first row counts weight in this unit, to keep its entries near 1.
    mean_weight: f64,
    /// Each set's share in the last solution.
    pub shares: Vec<f64>,
    /// The work done outside the LP.
    pub other_work: usize,
}

impl<'a> Relaxation<'a> {
    /// Some cover must have `count` sets.
    pub fn new(family: &'a SetFamily, count: usize) -> Self {
        let (mut lp, unit) = (Simplex::new(), 1.0 / (count + 1) as f64);
        let mean_weight = family.mean_weight();
        lp.add_row(Sense::AtMost, family.outliers as f64 / mean_weight, |_| false);
        let mut random = fastrand::Rng::with_seed(1);
        for set in family.points_of.indices() {
            let spread = COST_SPREAD * random.f64();
            match family.is_waiver(set) {
                true => {
                    lp.add_column((), 0.0, vec![0], family.waived_weight(set) as f64 / mean_weight)
                }
                false => lp.add_column((), unit * (1.0 - spread), Vec::new(), 1.0),
            }
            lp.set_limit(set as usize, 1.0);
        }
        Self {
            family,
            lp,
            rows: Vec::new(),
            has_row: vec![false; family.point_count()],
            is_excluded: vec![false; family.set_count()],
            unit,
            mean_weight,
            shares: vec![0.0; family.set_count()],
            other_work: 0,
        }
    }

    pub fn work(&self) -> usize {
        self.lp.work() + self.other_work
    }

    pub fn value(&self) -> f64 {
        self.lp.objective() / self.unit
    }

    fn limits<'c>(&self, target: usize, work: usize, clock: &'c Clock) -> Limits<'c> {
        let objective = (target as f64 * (1.0 + 1e-5) + 1e-3) * self.unit;
        Limits { objective, work: work.saturating_sub(self.other_work), clock }
    }

    /// Stops early where the value passes `target`.
    pub fn solve(&mut self, target: usize, work_limit: usize, clock: &Clock) -> Ending {
        // Restarting the simplex method takes work too, so each call may do a few pivots beyond the limit.
        let least_work = self.work() + 200 * (self.shares.len() + self.rows.len());
        let ending = self.lp.reoptimize(self.limits(target, work_limit.max(least_work), clock));
        if ending == Ending::Solved {
            self.shares.iter_mut().enumerate().for_each(|(set, share)| *share = self.lp.value(set));
            for (row, index) in self.rows.iter_mut().zip(1..) {
                row.idle = if self.lp.slack(index).is_some() { row.idle + 1 } else { 0 };
            }
        }
        self.other_work += 10 * self.shares.len();
        ending
    }

    /// The rows with their duals.
    pub fn weighted_rows(&self) -> impl Iterator<Item = (&Inequality, f64)> {
        let rows = self.rows.iter().zip(&self.lp.duals()[1..]);
        rows.map(|(row, dual)| (&row.inequality, dual / self.unit))
    }

    pub fn waiver_price(&self) -> f64 {
        -self.lp.duals()[0] / self.unit / self.mean_weight
    }

    pub fn valid_rows(&self) -> impl Iterator<Item = ValidRow<'_>> {
        let rows = self.rows.iter().zip(1..);
        rows.filter(|(row, _)| matches!(row.origin, Origin::Point(_) | Origin::Cut)).map(
            |(row, index)| ValidRow {
                inequality: &row.inequality,
                slack: self.lp.slack(index).unwrap_or(0.0),
            },
        )
    }

    /// A little more than its dual for each point whose row binds, and 0 for the others.
    pub fn point_duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.has_row.len()];
        for (row, dual) in self.rows.iter().zip(&self.lp.duals()[1..]) {
            if let CoverRow { origin: Origin::Point(point), idle: 0, .. } = *row {
                duals[point as usize] = dual.max(0.0) / self.unit + 0.01;
            }
        }
        duals
    }

    pub fn is_excluded(&self, set: usize) -> bool {
        self.is_excluded[set]
    }

    /// Takes over the tree's allowance and exclusions, and voids the assumptions that it has left.
    pub fn follow(&mut self, tree: &Tree<'_>) {
        self.lp.set_rhs(0, tree.allowance() as f64 / self.mean_weight);
        for (set, &is_excluded) in tree.exclusions().iter().enumerate() {
            if std::mem::replace(&mut self.is_excluded[set], is_excluded) != is_excluded {
                self.lp.set_limit(set, if is_excluded { 0.0 } else { 1.0 });
            }
        }
        for (row, index) in self.rows.iter_mut().zip(1..) {
            if row.origin == Origin::Branch && !tree.holds(&row.inequality) {
                row.origin = Origin::Void;
                self.lp.set_rhs(index, -1.0);
            }
        }
    }

    fn push(&mut self, inequality: Inequality, origin: Origin) {
        let rhs = f64::from(inequality.least());
        self.other_work += 200 + 5 * inequality.length();
        self.lp.add_listed_row(Sense::AtLeast, rhs, inequality.sets(), inequality.negated());
        self.rows.push(CoverRow { inequality, origin, idle: 0 });
    }

    pub fn add_cuts(&mut self, cuts: Vec<Inequality>) {
        self.drop_idle_rows();
        cuts.into_iter().for_each(|cut| self.push(cut, Origin::Cut));
    }

    pub fn assume(&mut self, assumption: Inequality) {
        self.drop_idle_rows();
        self.push(assumption, Origin::Branch);
    }

    /// Drops void rows, and points and cuts that have long been idle, if they are many.
    fn drop_idle_rows(&mut self) {
        let is_needed = |(row, index): (&CoverRow, usize)| match row.origin {
            _ if self.lp.slack(index).is_none() => true,
            Origin::Void => false,
            Origin::Branch => true,
            Origin::Point(_) | Origin::Cut => row.idle < IDLE_SOLVES,
        };
        let stays: Vec<bool> =
            [true].into_iter().chain(self.rows.iter().zip(1..).map(is_needed)).collect();
        if 10 * stays.iter().filter(|&&stays| !stays).count() < stays.len() {
            return;
        }
        self.lp.retain_rows(&stays);
        let mut marks = stays[1..].iter();
        for row in self.rows.extract_if(.., |_| marks.next() == Some(&false)) {
            if let Origin::Point(point) = row.origin {
                self.has_row[point as usize] = false;
            }
        }
    }

    /// Adds rows for points that the solution leaves short, and returns whether there are any.
    pub fn add_points(&mut self) -> bool {
        let family = self.family;
        let mut covered = vec![0.0; family.point_count()];
        for (&share, points) in self.shares.iter().zip(family.points_of.iter()) {
            if share > 0.0 {
                points.iter().for_each(|&point| covered[point as usize] += share);
                self.other_work += points.len();
            }
        }
        let is_short =
            |&point: &u32| covered[point as usize] < 1.0 - TINY && !self.has_row[point as usize];
        let mut short: Vec<u32> = family.sets_of.indices().filter(is_short).collect();
        if short.is_empty() {
            return false;
        }
        let urgency = |point: u32| {
            (1.0 - covered[point as usize]) / (family.sets_of.get(point).len() as f64).sqrt()
        };
        short.sort_by_cached_key(|&point| OrderedFloat(-urgency(point)));
        self.drop_idle_rows();
        // Points that share most of their sets would be mended together, so one of them is enough.
        let mut is_touched = vec![false; family.set_count()];
        for point in short {
            let sets = family.sets_of.get(point);
            let touched = sets.iter().filter(|&&set| is_touched[set as usize]).count();
            self.other_work += 50 + sets.len();
            if touched as f64 <= MAX_OVERLAP * sets.len() as f64 {
                sets.iter().for_each(|&set| is_touched[set as usize] = true);
                self.has_row[point as usize] = true;
                self.push(Inequality::of_point(family, point), Origin::Point(point));
            }
        }
        true
    }

    /// Adds rows for the conflicts that the solution breaks by `violation` or more, and returns whether there
    /// are any.
    pub fn add_conflicts(&mut self, violation: f64) -> bool {
        let cuts = conflict_cuts(self.family, &self.shares, violation, &mut self.other_work);
        let has_cuts = !cuts.is_empty();
        if has_cuts {
            self.add_cuts(cuts);
        }
        has_cuts
    }

    /// The real sets with more than half a share, if they leave out at most `allowance` and have no conflict.
    pub fn rounded_cover(&self, allowance: u64) -> Option<Vec<u32>> {
        let family = self.family;
        let sets: Vec<u32> =
            family.real_sets().filter(|&set| self.shares[set as usize] > 0.5 + TINY).collect();
        (family.left_out(&sets) <= allowance && !family.has_conflict_among(&sets)).then_some(sets)
    }
}
