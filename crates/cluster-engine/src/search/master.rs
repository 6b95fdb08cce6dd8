//! The covering LP of one region.
//!
//! Row 0 limits the size of the pool, one row for each slot asks for exactly one cluster, and one
//! row for each active point asks that it be covered.

use metric_core::support::Clock;
use metric_core::{Metric, Objective};
use rayon::prelude::*;

use crate::active::{Active, Column};
use crate::lp::{Sense, Simplex};
use crate::run::job::Job;
use crate::search::pricing::{Effort, Pricing, Request};
use crate::search::region::Region;

/// A column of the LP: a cluster for a slot, or for the pool.
pub struct Entry {
    pub slot: Option<usize>,
    pub column: Column,
}

pub struct Master<'a> {
    pub active: Active<'a>,
    pub region: Region,
    lp: Simplex<Entry>,
    objective: Objective,
    pool_size: usize,
    /// Costs are divided by this in the LP.
    scale: f64,
    /// For each slot, the positions of its `inside` and its `outside` points.
    inside: Vec<Vec<usize>>,
    outside: Vec<Vec<usize>>,
    /// For each active point, whether it is inside a slot and so needs no row.
    placed: Vec<bool>,
}

pub struct Pass {
    pub found_columns: bool,
    /// A lower bound for the region, if pricing was complete.
    pub bound: Option<f64>,
}

impl<'a> Master<'a> {
    /// `active` must hold every point that the region names.
    pub fn new(job: &Job<'a>, region: Region, active: Active<'a>) -> Self {
        let positions = |ids: &[usize]| ids.iter().filter_map(|&id| active.position(id)).collect();
        let mut master = Self {
            inside: region.slots.iter().map(|slot| positions(&slot.inside)).collect(),
            outside: region.slots.iter().map(|slot| positions(&slot.outside)).collect(),
            placed: Vec::new(),
            lp: Simplex::new(),
            objective: job.objective,
            pool_size: job.k - region.slots.len(),
            scale: job.cutoff(),
            active,
            region,
        };
        master.lp.add_row(Sense::AtMost, master.pool_size as f64 + 1e-7, |_| false);
        master.inside.iter().for_each(|_| master.lp.add_row(Sense::Exactly, 1.0, |_| false));
        (0..master.active.len()).for_each(|position| master.add_row(position));
        master
    }

    fn first_point_row(&self) -> usize {
        1 + self.region.slots.len()
    }

    pub fn add_point(&mut self, id: usize) {
        if self.active.insert(id) == self.placed.len() {
            self.add_row(self.placed.len());
        }
    }

    fn add_row(&mut self, position: usize) {
        let id = self.active.ids()[position];
        let is_placed = self.region.is_placed(id);
        self.placed.push(is_placed);
        // Slightly different right-hand sides keep the simplex method from stalling on ties.
        let noise = 1e-7 * (1.0 + (position as f64 * 0.618_033_988_749_895).fract());
        let rhs = if is_placed { -1.0 } else { 1.0 - noise };
        self.lp.add_row(Sense::AtLeast, rhs, |Entry { column, .. }| {
            let fits = self.active.fits(position, column);
            if fits {
                column.members.push(position);
            }
            fits
        });
        if !is_placed {
            let center = (self.objective == Objective::Radii).then_some(id);
            self.add_column(None, Column { members: vec![position], extent: 0.0, center });
        }
    }

    /// Adds `column` with every active point that it can take in for free.
    fn add_column(&mut self, slot: Option<usize>, mut column: Column) {
        if slot.is_none() && self.pool_size == 0 {
            return;
        }
        let mut is_settled = vec![false; self.placed.len()];
        let outside = slot.map_or(&[][..], |slot| &self.outside[slot]);
        column.members.iter().chain(outside).for_each(|&position| is_settled[position] = true);
        for (position, is_settled) in is_settled.into_iter().enumerate() {
            if !is_settled && self.active.fits(position, &column) {
                column.members.push(position);
            }
        }
        let point_rows = column.members.iter().map(|position| self.first_point_row() + position);
        let rows = [slot.map_or(0, |slot| 1 + slot)].into_iter().chain(point_rows);
        let rows = rows.map(|row| row as u32).collect();
        let cost = column.extent / self.scale;
        self.lp.add_column(Entry { slot, column }, cost, rows);
    }

    /// Adds a cluster of the parent node wherever this region allows it.
    pub fn inherit(&mut self, column: &Column) {
        if column.extent > 0.0 && column.extent <= self.region.pool_high {
            self.add_column(None, column.clone());
        }
        for index in 0..self.region.slots.len() {
            let slot = &self.region.slots[index];
            if column.extent > slot.high || column.extent < slot.low / 2.0 {
                continue;
            }
            let mut column = Column { extent: column.extent.max(slot.low), ..column.clone() };
            column.members.retain(|position| !self.outside[index].contains(position));
            if self.inside[index].iter().all(|position| column.members.contains(position)) {
                self.add_column(Some(index), column);
            }
        }
    }

    /// Returns whether the solution changed.
    pub fn solve(&mut self, clock: &Clock) -> bool {
        let changed = self.lp.solve(clock);
        self.lp.prune(2 * self.active.len() + 30);
        changed
    }

    /// The clusters in use, with their shares.
    pub fn solution(&self) -> Vec<(&Entry, f64)> {
        self.lp.solution().filter(|(_, share)| *share > 1e-5).collect()
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.lp.columns().map(|entry| &entry.column)
    }

    /// What covering each active point is worth: the duals, made non-negative.
    pub fn weights(&self) -> Vec<f64> {
        let duals = self.lp.duals()[self.first_point_row()..].iter().zip(&self.placed);
        let weight = |(&dual, &is_placed): (&f64, &bool)| {
            if is_placed || dual.is_nan() || dual < 1e-14 { 0.0 } else { dual * self.scale }
        };
        duals.map(weight).collect()
    }

    /// The least value that the LP expects of a cluster for `slot`.
    fn threshold(&self, slot: Option<usize>) -> f64 {
        match slot {
            Some(slot) => self.lp.duals()[1 + slot] * self.scale,
            None => self.lp.duals()[0].min(0.0) * self.scale,
        }
    }

    /// The LP's value over the columns that it has: an estimate, not a bound.
    pub fn value(&self) -> f64 {
        let slots: f64 = (0..self.inside.len()).map(|slot| self.threshold(Some(slot))).sum();
        self.weights().iter().sum::<f64>() + slots + self.pool_size as f64 * self.threshold(None)
    }

    /// Looks for better clusters, ignoring gains that add up to less than `slack`.
    ///
    /// For any weights, a clustering costs at least their sum plus the values of its clusters.
    /// That gives the bound.
    pub fn price(
        &mut self,
        pricing: &dyn Pricing,
        effort: Effort,
        slack: f64,
        clock: &Clock,
    ) -> Pass {
        // Most of the slack goes into shrinking the weights. That is kindest to wide clusters,
        // which are the hardest to price.
        let committed: f64 = self.region.slots.iter().map(|slot| slot.low).sum();
        let shrink = (0.8 * slack / (self.value() - committed).max(f64::MIN_POSITIVE)).min(0.9);
        let weights: Vec<f64> =
            self.weights().iter().map(|weight| weight * (1.0 - shrink)).collect();
        let tolerance = 0.2 * slack / (self.inside.len() + self.pool_size) as f64;

        let price = |slot: Option<usize>| {
            let mut weights = weights.clone();
            let own = self.lp.solution().filter(|(entry, _)| entry.slot == slot);
            let known: Vec<&Column> = own.map(|(entry, _)| &entry.column).collect();
            let (mut low, mut high, mut inside) = (0.0, self.region.pool_high, &[][..]);
            if let Some(index) = slot {
                let range = &self.region.slots[index];
                (low, high, inside) = (range.low, range.high, &self.inside[index]);
                self.outside[index].iter().for_each(|&position| weights[position] = 0.0);
            }
            let floor = (1.0 - shrink) * self.threshold(slot) + shrink * low - tolerance;
            let (active, wants_many) = (&self.active, slot.is_none());
            let request = Request {
                active,
                weights: &weights,
                low,
                high,
                inside,
                floor,
                wants_many,
                known: &known,
                clock,
            };
            (slot, pricing.price(&request, effort))
        };
        let slots = (0..self.inside.len()).map(Some);
        let classes: Vec<_> = slots.chain((self.pool_size > 0).then_some(None)).collect();
        let per_task = if self.active.len() < 100 { classes.len() } else { 1 };
        let results: Vec<_> = classes.into_par_iter().with_min_len(per_task).map(price).collect();

        // A little is taken off for the rounding of sums of weights.
        let mut pass =
            Pass { found_columns: false, bound: Some(weights.iter().sum::<f64>() * (1.0 - 1e-13)) };
        for (slot, priced) in results {
            pass.bound = pass.bound.zip(priced.least_value).map(|(bound, least)| match slot {
                Some(_) => bound + least,
                None => bound + self.pool_size as f64 * least.min(0.0),
            });
            pass.found_columns |= !priced.columns.is_empty();
            priced.columns.into_iter().for_each(|column| self.add_column(slot, column));
        }
        pass
    }
}
