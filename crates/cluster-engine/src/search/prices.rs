//! From the LP's duals to requests for pricing, and from the answers to a bound.

use metric_core::Metric;
use metric_core::support::Clock;
use rayon::prelude::*;

use crate::active::Column;
use crate::lp::Lp;
use crate::search::bound::{ClusterTerm, bound};
use crate::search::master::{FIRST_SLOT, Master, OUTLIERS, POOL_AT_LEAST, POOL_AT_MOST};
use crate::search::pricing::{Effort, Pricing, Request};
use crate::tuning::{MAX_SHRINK, SERIAL_PRICING, SHRINK_SHARE};

/// A weight for each active point, and the least value that is expected of a cluster for each slot
/// and then for the pool.
#[derive(Clone, Default)]
pub struct Prices {
    pub weights: Vec<f64>,
    thresholds: Vec<f64>,
}

pub struct Pass {
    pub found_columns: bool,
    /// A lower bound for the region, if pricing was complete.
    pub bound: Option<f64>,
}

impl Master<'_> {
    /// Starts the LP from prices for the first points and slots. An exact LP takes them only under
    /// a balanced model, where they go back to a rough one.
    pub fn suggest(&mut self, Prices { weights, thresholds }: &Prices) {
        let Some((pool, slots)) = thresholds.split_last() else { return };
        let first_point_row = self.first_point_row();
        let slots = (FIRST_SLOT..first_point_row).zip(slots.iter().chain(std::iter::repeat(pool)));
        let points = (first_point_row..).zip(weights).take(self.placed.len());
        let mut sorted = weights.clone();
        sorted.sort_by(|a, b| b.total_cmp(a));
        let dropping = -sorted.get(self.outliers).filter(|_| self.outliers > 0).unwrap_or(&0.0);
        let scaled = |(row, dual): (usize, &f64)| {
            (row, (dual - self.low(row.checked_sub(FIRST_SLOT))) / self.scale)
        };
        let others = slots.chain([(POOL_AT_MOST, pool), (OUTLIERS, &dropping)]);
        let (points, others) =
            (Vec::from_iter(points.map(scaled)), Vec::from_iter(others.map(scaled)));
        match &mut self.lp {
            Lp::Rough(lp) => lp.suggest(&[points, others].concat()),
            Lp::Exact(lp) if self.is_balanced => lp.suggest(&points),
            Lp::Exact(_) => {}
        }
    }

    /// The LP's duals, with the signs that they should have.
    pub fn prices(&self) -> Prices {
        let duals = self.lp.duals();
        let weight = |(&dual, &is_placed): (&f64, &bool)| {
            if is_placed || dual.is_nan() || dual < 1e-14 { 0.0 } else { dual * self.scale }
        };
        let pool = duals[POOL_AT_MOST].min(0.0) + duals[POOL_AT_LEAST].max(0.0);
        let thresholds = duals[FIRST_SLOT..self.first_point_row()].iter().chain([&pool]);
        Prices {
            weights: duals[self.first_point_row()..].iter().zip(&self.placed).map(weight).collect(),
            thresholds: thresholds
                .zip(0..)
                .map(|(dual, class)| dual * self.scale + self.low(Some(class)))
                .collect(),
        }
    }

    /// The bound for these weights and the least values of the slots and the pool.
    fn bound(&self, weights: &[f64], least_values: &[f64]) -> f64 {
        let term = |(class, &least_value): (usize, &f64)| ClusterTerm {
            least_value,
            count: if class < self.inside.len() { 1..=1 } else { self.pool_size.clone() },
        };
        let terms = least_values.iter().enumerate().map(term);
        bound(weights, self.outliers, |position| self.may_drop(position), terms)
    }

    /// The LP's value over the columns that it has: an estimate, not a bound.
    pub fn value(&self) -> f64 {
        let Prices { weights, thresholds } = self.prices();
        self.bound(&weights, &thresholds)
    }

    /// Looks for better clusters, ignoring gains that add up to less than `slack`.
    pub fn price(
        &mut self,
        pricing: &dyn Pricing,
        effort: Effort,
        slack: f64,
        clock: &Clock,
    ) -> Pass {
        let (slots, fee, prices) = (self.inside.len(), self.fee, self.prices());
        let committed = self.region.least_cost(fee);
        let at_stake = self.bound(&prices.weights, &prices.thresholds) - committed;
        let shrink = (SHRINK_SHARE * slack / at_stake.max(f64::MIN_POSITIVE)).min(MAX_SHRINK);
        let weights: Vec<f64> = prices.weights.iter().map(|w| w * (1.0 - shrink)).collect();
        let tolerance = (1.0 - SHRINK_SHARE) * slack / self.region.most_clusters.max(1) as f64;

        let mut in_use = self.solution();
        in_use.sort_by(|a, b| b.1.total_cmp(&a.1));
        let price = |class: usize| {
            let (slot, mut weights) = ((class < slots).then_some(class), weights.clone());
            let basic = in_use.iter().map(|&(entry, _)| entry);
            let own = basic.filter(|entry| entry.slot == slot);
            let known: Vec<&Column> = own.map(|entry| &entry.column).collect();
            let (mut low, mut high) = (0.0, self.region.pool_high);
            let (mut inside, mut outside) = (&[][..], &[][..]);
            if let Some(range) = self.region.slots.get(class) {
                (low, high) = (range.low, range.high);
                (inside, outside) = (&self.inside[class], &self.outside[class]);
                self.outside[class].iter().for_each(|&position| weights[position] = 0.0);
            }
            let mut expected = (1.0 - shrink) * prices.thresholds[class] + shrink * (fee + low);
            if slot.is_none() && *self.pool_size.start() == 0 {
                expected = expected.min(0.0);
            }
            let request = Request {
                active: &self.active,
                weights: &weights,
                low,
                high,
                inside,
                outside,
                floor: expected - tolerance - fee,
                wants_many: slot.is_none(),
                is_balanced: self.is_balanced,
                known: &known,
                clock,
            };
            pricing.price(&request, effort)
        };
        let classes = slots + usize::from(*self.pool_size.end() > 0);
        let per_task = if self.active.len() < SERIAL_PRICING { classes } else { 1 };
        let results: Vec<_> =
            (0..classes).into_par_iter().with_min_len(per_task).map(price).collect();

        let least: Option<Vec<f64>> = results.iter().map(|p| Some(fee + p.least_value?)).collect();
        let found_columns = results.iter().any(|priced| !priced.columns.is_empty());
        for (class, priced) in results.into_iter().enumerate() {
            for column in priced.columns.into_iter().filter(|_| !clock.expired()) {
                self.add_column((class < slots).then_some(class), column);
            }
        }
        Pass { found_columns, bound: least.map(|least| self.bound(&weights, &least)) }
    }
}
