//! The Lagrangian bound of set cover, from any dual weights, in exact arithmetic.
//!
//! Give each inequality a weight y ≥ 0, and each unit of uncovered weight a price p ≥ 0. A set's
//! *reduced cost* is its cost less the weights of the inequalities that list it, and plus those of the ones
//! that negate it. A real set costs 1, and a waiver the price of its point. The number of sets in a cover is
//! then at least
//!
//! ```text
//! Σ y · (right side of y's inequality) − p · allowance + Σ negative reduced costs.
//! ```
//!
//! The weights are first rounded to whole numbers of a small unit, so nothing depends on how well they
//! were computed.

use super::bound::Bound;
use super::family::SetFamily;

/// The cost of one set.
const UNIT: i128 = 1 << 40;
/// Weights and prices are cut down to this, so that no sum overflows.
const MAX_WEIGHT: f64 = (1 << 20) as f64;
/// More than a few operations on floats can round by.
const ROUNDING: f64 = 1e-14;

/// One inequality with its weight, on the scale where a set costs 1.
pub(super) struct Term<'a> {
    pub sets: &'a [u32],
    pub negated: &'a [u32],
    pub least: i32,
    pub weight: f64,
}

pub(super) struct Certificate {
    /// The bound before the price of the allowance is taken off.
    total: i128,
    price: f64,
    reduced_costs: Vec<i128>,
}

impl Certificate {
    /// A certificate for the covers that satisfy all `terms` and use no excluded set.
    pub fn new<'a>(
        family: &SetFamily,
        terms: impl Iterator<Item = Term<'a>>,
        waiver_price: f64,
        is_excluded: impl Fn(usize) -> bool,
    ) -> Self {
        // Rounded down, and a NaN becomes 0.
        let whole = |weight: f64| i128::from((weight.clamp(0.0, MAX_WEIGHT) * UNIT as f64) as i64);
        let price = if waiver_price > 0.0 { waiver_price.min(MAX_WEIGHT) } else { 0.0 };
        let mut reduced_costs = vec![UNIT; family.real_sets().len()];
        let waivers = family.points_of.indices().skip(reduced_costs.len());
        reduced_costs.extend(
            waivers.map(|set| whole(price * family.waived_weight(set) as f64 * (1.0 - ROUNDING))),
        );
        let mut total = 0;
        for term in terms {
            let weight = whole(term.weight);
            if weight > 0 {
                total += weight * i128::from(term.least);
                term.sets.iter().for_each(|&set| reduced_costs[set as usize] -= weight);
                term.negated.iter().for_each(|&set| reduced_costs[set as usize] += weight);
            }
        }
        let gains = reduced_costs
            .iter()
            .enumerate()
            .filter(|&(set, &reduced_cost)| reduced_cost < 0 && !is_excluded(set));
        total += gains.map(|(_, reduced_cost)| reduced_cost).sum::<i128>();
        Self { total, price, reduced_costs }
    }

    fn value(&self, allowance: u64) -> i128 {
        self.total - (self.price * allowance as f64 * UNIT as f64 * (1.0 + ROUNDING)).ceil() as i128
    }

    /// No such cover that leaves out at most `allowance` has fewer sets.
    pub fn count(&self, allowance: u64) -> usize {
        (self.value(allowance).max(0) as u128).div_ceil(UNIT as u128) as usize
    }

    /// Whether every such cover that uses `set` has more than `count` sets.
    pub fn rules_out(&self, set: usize, count: usize, allowance: u64) -> bool {
        self.value(allowance) + self.reduced_costs[set].max(0) > count as i128 * UNIT
    }

    /// The bound on the weight that `count` sets leave uncovered. The certificate must hold for all covers.
    pub fn coverage_bound(&self, family: &SetFamily, count: usize) -> Bound {
        let surplus = (self.total - count as i128 * UNIT) as f64 / UNIT as f64;
        let allowance =
            ((surplus / self.price * (1.0 - 10.0 * ROUNDING)) as u64).min(family.outliers);
        Bound { count: self.count(allowance), allowance, ..family.bound(0) }
    }
}

fn of_points(family: &SetFamily, weights: &[f64], waiver_price: f64) -> Certificate {
    let terms = family.sets_of.iter().zip(weights);
    let terms = terms.map(|(sets, &weight)| Term { sets, negated: &[], least: 1, weight });
    Certificate::new(family, terms, waiver_price, |_| false)
}

/// A bound on the number of sets, from any dual weight for each point.
pub fn bound_from_points(family: &SetFamily, weights: &[f64], waiver_price: f64) -> Bound {
    family.bound(of_points(family, weights, waiver_price).count(family.outliers))
}

/// A bound on the weight that `count` sets leave uncovered, from any dual weight for each point.
pub fn coverage_bound_from_points(
    family: &SetFamily,
    weights: &[f64],
    waiver_price: f64,
    count: usize,
) -> Bound {
    of_points(family, weights, waiver_price).coverage_bound(family, count)
}
