//! A lower bound from any weights, in exact arithmetic.
//!
//! Give each inequality a weight y ≥ 0, and each unit of weight a price p ≥ 0. A set's *margin* is its
//! cost (1, or the price of its point for a waiver) less the weights of the inequalities that list it. A cover then has
//! at least Σ y · least − p · allowance + Σ margins of its sets, and so at least that with every
//! negative margin. The weights are first rounded to whole numbers of a small unit, so nothing
//! depends on how well they were computed.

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
    pub least: u32,
    pub weight: f64,
}

pub(super) struct Certificate {
    /// Before the allowance is paid for.
    total: i128,
    price: f64,
    margins: Vec<i128>,
}

impl Certificate {
    /// For the covers that satisfy all `terms` and use no excluded set.
    pub fn new<'a>(
        family: &SetFamily,
        terms: impl Iterator<Item = Term<'a>>,
        waiver_price: f64,
        is_excluded: impl Fn(usize) -> bool,
    ) -> Self {
        // Rounded down, and a NaN becomes 0.
        let whole = |weight: f64| i128::from((weight.clamp(0.0, MAX_WEIGHT) * UNIT as f64) as i64);
        let price = if waiver_price > 0.0 { waiver_price.min(MAX_WEIGHT) } else { 0.0 };
        let mut margins = vec![UNIT; family.real_sets().len()];
        let waivers = family.points_of.indices().skip(margins.len());
        margins
            .extend(waivers.map(|set| whole(price * family.toll(set) as f64 * (1.0 - ROUNDING))));
        let mut total = 0;
        for term in terms {
            let weight = whole(term.weight);
            if weight > 0 {
                total += weight * i128::from(term.least);
                term.sets.iter().for_each(|&set| margins[set as usize] -= weight);
            }
        }
        let gains =
            margins.iter().enumerate().filter(|&(set, &margin)| margin < 0 && !is_excluded(set));
        total += gains.map(|(_, margin)| margin).sum::<i128>();
        Self { total, price, margins }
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
        self.value(allowance) + self.margins[set].max(0) > count as i128 * UNIT
    }

    /// The largest allowance that it refutes for `count` sets. It must hold for all covers.
    pub fn on_weight(&self, family: &SetFamily, count: usize) -> Bound {
        let surplus = (self.total - count as i128 * UNIT) as f64 / UNIT as f64;
        let allowance =
            ((surplus / self.price * (1.0 - 10.0 * ROUNDING)) as u64).min(family.outliers);
        Bound { count: self.count(allowance), allowance, ..family.bound(0) }
    }
}

fn of_points(family: &SetFamily, weights: &[f64], waiver_price: f64) -> Certificate {
    let terms = family.sets_of.iter().zip(weights);
    let terms = terms.map(|(sets, &weight)| Term { sets, least: 1, weight });
    Certificate::new(family, terms, waiver_price, |_| false)
}

/// From any weight for each point.
pub fn bound_from_points(family: &SetFamily, weights: &[f64], waiver_price: f64) -> Bound {
    family.bound(of_points(family, weights, waiver_price).count(family.outliers))
}

/// The same for the weight that `count` sets leave out.
pub fn weight_from_points(
    family: &SetFamily,
    weights: &[f64],
    waiver_price: f64,
    count: usize,
) -> Bound {
    of_points(family, weights, waiver_price).on_weight(family, count)
}
