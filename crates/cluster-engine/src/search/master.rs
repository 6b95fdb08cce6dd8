//! The covering LP of one region.
//!
//! One row for each slot asks for exactly one cluster, three rows limit the size of the pool and the
//! number of outliers, and one row for each active point asks that it be covered or dropped.

use std::ops::RangeInclusive;

use metric_core::support::Clock;
use metric_core::{Metric, Objective};

use crate::active::{Active, Column};
use crate::lp::{Lagrangian, Lp, Sense, Simplex};
use crate::run::job::Job;
use crate::search::region::Region;
use crate::tuning::{exact, rough};

pub(super) const POOL_AT_MOST: usize = 0;
pub(super) const POOL_AT_LEAST: usize = 1;
pub(super) const OUTLIERS: usize = 2;
pub(super) const FIRST_SLOT: usize = 3;

/// Slightly different right-hand sides keep the simplex method from stalling on ties.
const NOISE: f64 = 1e-7;

/// A column of the LP.
pub(super) enum Decision {
    Cluster(Allotted),
    /// Drops the point at this position.
    Outlier(usize),
}

/// A cluster for a slot, or for the pool.
pub struct Allotted {
    pub slot: Option<usize>,
    pub column: Column,
}

pub struct Master<'a> {
    pub active: Active<'a>,
    pub region: Region,
    pub(super) lp: Lp<Decision>,
    objective: Objective,
    pub(super) pool_size: RangeInclusive<usize>,
    /// How many more points may be dropped.
    pub(super) outliers: usize,
    pub(super) fee: f64,
    pub(super) is_balanced: bool,
    /// The LP's costs leave out the slots' least charges, and are divided by this.
    pub scale: f64,
    /// For each slot, the positions of its `inside` and its `outside` points.
    pub(super) inside: Vec<Vec<usize>>,
    pub(super) outside: Vec<Vec<usize>>,
    /// For each active point, whether it is placed and so needs no row.
    pub(super) placed: Vec<bool>,
    /// For each, whether it may be an outlier, together with all its copies.
    droppable: Vec<bool>,
}

impl<'a> Master<'a> {
    /// `region` must be tightened and not empty, and `active` must hold every point that it names.
    pub fn new(job: &Job<'a>, region: Region, active: Active<'a>, is_rough: bool) -> Self {
        let positions = |ids: &[usize]| ids.iter().filter_map(|&id| active.position(id)).collect();
        let slots = region.slots.len();
        let mut master = Self {
            inside: region.slots.iter().map(|slot| positions(&slot.inside)).collect(),
            outside: region.slots.iter().map(|slot| positions(&slot.outside)).collect(),
            placed: Vec::new(),
            droppable: Vec::new(),
            lp: match is_rough {
                true => Lp::Rough(Lagrangian::new()),
                false => Lp::Exact(Box::new(Simplex::new())),
            },
            objective: job.objective,
            pool_size: region.least_clusters - slots..=region.most_clusters - slots,
            outliers: job.outliers - region.dropped.len(),
            fee: job.space.tariff().fee(),
            is_balanced: job.is_balanced(),
            scale: job.cutoff() - region.slot_charges(),
            active,
            region,
        };
        master.lp.add_row(Sense::AtMost, *master.pool_size.end() as f64 + NOISE, |_| false);
        master.lp.add_row(Sense::AtLeast, *master.pool_size.start() as f64 - NOISE, |_| false);
        master.lp.add_row(Sense::AtMost, master.outliers as f64 + NOISE, |_| false);
        (0..slots).for_each(|_| master.lp.add_row(Sense::Exactly, 1.0, |_| false));
        master.add_points(&[], job.clock);
        master
    }

    /// What the node's clusterings can still differ by.
    pub fn stake(&self, job: &Job<'_>) -> f64 {
        job.cutoff() - self.region.slot_charges()
    }

    pub fn wants_all_points(&self, job: &Job<'_>) -> bool {
        let is_exact_for_balls = self.objective == Objective::Radii && !self.is_rough();
        let clusters = self.region.most_clusters + job.outliers;
        is_exact_for_balls
            && !self.is_balanced
            && exact::wants_all_points(self.active.len(), clusters, job.space.len())
    }

    /// The least charge in a slot, or in the pool.
    pub(super) fn low(&self, slot: Option<usize>) -> f64 {
        slot.and_then(|slot| self.region.slots.get(slot)).map_or(0.0, |slot| slot.low)
    }

    pub(super) fn first_point_row(&self) -> usize {
        FIRST_SLOT + self.region.slots.len()
    }

    pub fn add_points(&mut self, ids: &[usize], clock: &Clock) {
        self.active.extend(ids.iter().copied(), clock);
        while self.placed.len() < self.active.len() && !clock.expired() {
            self.add_row(self.placed.len(), clock);
        }
        self.active.index();
    }

    fn add_row(&mut self, position: usize, clock: &Clock) {
        let id = self.active.ids()[position];
        let is_placed = self.region.is_placed(id);
        self.placed.push(is_placed);
        let is_open = self.outliers > 0 && !is_placed && !self.region.kept.contains(&id);
        let copies = if is_open { self.active.space().copies(id) } else { Vec::new() };
        self.droppable.push(is_open && copies.len() <= self.outliers);
        if self.may_drop(position) {
            // Each copy that is dropped uses up an outlier, so each needs a row.
            self.active.extend(copies, clock);
        }
        let noise = NOISE * (1.0 + (position as f64 * 0.618_033_988_749_895).fract());
        let rhs = if is_placed { -1.0 } else { 1.0 - noise };
        self.lp.add_row(Sense::AtLeast, rhs, |variable| match variable {
            Decision::Cluster(Allotted { column, .. }) if self.active.fits(position, column) => {
                column.members.push(position);
                true
            }
            _ => false,
        });
        if is_placed {
            return;
        }
        let (center, radius) = self.active.space().nearest_center(id);
        let charge = self.active.space().tariff().charge(radius);
        if charge <= self.region.pool_high {
            let center = (self.objective == Objective::Radii).then_some(center);
            self.add_column(None, Column { members: vec![position], charge, center });
        }
        if self.may_drop(position) {
            let rows = vec![OUTLIERS as u32, (self.first_point_row() + position) as u32];
            self.lp.add_column(Decision::Outlier(position), 0.0, rows);
        }
    }

    pub fn may_drop(&self, position: usize) -> bool {
        self.droppable[position]
    }

    /// Adds `column` with every active point that it can take in for free.
    pub(super) fn add_column(&mut self, slot: Option<usize>, mut column: Column) {
        if slot.is_none() && *self.pool_size.end() == 0 {
            return;
        }
        let mut is_settled = vec![false; self.placed.len()];
        let outside = slot.map_or(&[][..], |slot| &self.outside[slot]);
        for &position in column.members.iter().chain(outside) {
            is_settled.get_mut(position).into_iter().for_each(|settled| *settled = true);
        }
        for position in self.active.near(column.center.as_ref(), column.charge) {
            if is_settled.get(position) == Some(&false) && self.active.fits(position, &column) {
                column.members.push(position);
            }
        }
        let mut rows = vec![slot.map_or(POOL_AT_MOST, |slot| FIRST_SLOT + slot) as u32];
        rows.extend(
            (slot.is_none() && *self.pool_size.start() > 0).then_some(POOL_AT_LEAST as u32),
        );
        rows.extend(
            column.members.iter().map(|position| (self.first_point_row() + position) as u32),
        );
        let cost = (self.fee + (column.charge - self.low(slot))) / self.scale;
        self.lp.add_column(Decision::Cluster(Allotted { slot, column }), cost, rows);
    }

    /// Adds a cluster of the parent node wherever this region allows it.
    pub fn inherit(&mut self, column: &Column) {
        if column.charge <= self.region.pool_high {
            self.add_column(None, column.clone());
        }
        for index in 0..self.region.slots.len() {
            let slot = &self.region.slots[index];
            if column.charge > slot.high || column.charge < slot.low / 2.0 {
                continue;
            }
            let mut column = Column { charge: column.charge.max(slot.low), ..column.clone() };
            let is_listed = column.center.as_ref().is_some_and(|center| center.listed().is_some());
            if is_listed && self.outside[index].iter().any(|&p| self.active.fits(p, &column)) {
                continue;
            }
            column.members.retain(|position| !self.outside[index].contains(position));
            if self.inside[index].iter().all(|position| column.members.contains(position)) {
                self.add_column(Some(index), column);
            }
        }
    }

    pub fn is_rough(&self) -> bool {
        matches!(self.lp, Lp::Rough(_))
    }

    /// Fixes up to `most` disjoint clusters of a rough LP, and returns how many.
    pub fn fix_surest(&mut self, most: usize) -> usize {
        let (mut is_taken, mut count) = (vec![false; self.placed.len()], 0);
        let Lp::Rough(lp) = &mut self.lp else { return 0 };
        let mut largest: f64 = 0.0;
        lp.fix(|variable, share| {
            let Some(Allotted { column, slot }) = variable.entry() else { return false };
            let is_apart = column.members.iter().all(|&position| !is_taken[position]);
            let takes =
                count < most && is_apart && share > 0.5 * largest && (slot.is_none() || count == 0);
            if takes {
                column.members.iter().for_each(|&position| is_taken[position] = true);
                (count, largest) = (count + 1, largest.max(share));
            }
            takes
        });
        count
    }

    /// Solves an exact LP, or moves a rough one on by `steps`. Returns whether the solution changed.
    pub fn solve(&mut self, steps: usize, clock: &Clock) -> bool {
        let changed = match &mut self.lp {
            Lp::Exact(lp) => lp.solve(clock),
            Lp::Rough(lp) => {
                lp.solve(steps, clock);
                true
            }
        };
        // Pricing finds clusters again, but not outliers.
        let is_cluster = |variable: &Decision| matches!(variable, Decision::Cluster(_));
        self.lp.prune(
            if self.is_rough() {
                rough::spare_columns(self.active.len())
            } else {
                exact::spare_columns(self.active.len())
            },
            is_cluster,
        );
        changed
    }

    fn in_use(&self) -> impl Iterator<Item = (&Decision, f64)> {
        self.lp.solution().into_iter().filter(|(_, share)| *share > 1e-5)
    }

    /// The clusters in use, with their shares.
    pub fn solution(&self) -> Vec<(&Allotted, f64)> {
        self.in_use().filter_map(|(variable, share)| Some((variable.entry()?, share))).collect()
    }

    /// The likeliest cluster for each slot, as a whole one, and those of the pool by falling share.
    pub fn likeliest(&self) -> Vec<(&Column, f64)> {
        let (mut solution, mut is_filled) = (self.solution(), vec![false; self.inside.len()]);
        solution.sort_by(|a, b| b.1.total_cmp(&a.1));
        let share = |(entry, share): (&Allotted, f64)| match entry.slot {
            Some(slot) => (!std::mem::replace(&mut is_filled[slot], true)).then_some(1.0),
            None => Some(share),
        };
        let shares = solution.iter().copied().map(share).zip(&solution);
        let mut shares: Vec<_> =
            shares.filter_map(|(share, own)| Some((&own.0.column, share?))).collect();
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        shares
    }

    /// The positions that are dropped in part or wholly, with their shares.
    pub fn dropped(&self) -> impl Iterator<Item = (usize, f64)> {
        self.in_use().filter_map(|(variable, share)| match *variable {
            Decision::Outlier(position) => Some((position, share)),
            Decision::Cluster(_) => None,
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.lp.columns().into_iter().filter_map(Decision::entry).map(|entry| &entry.column)
    }
}

impl Decision {
    fn entry(&self) -> Option<&Allotted> {
        match self {
            Self::Cluster(entry) => Some(entry),
            Self::Outlier(_) => None,
        }
    }
}
