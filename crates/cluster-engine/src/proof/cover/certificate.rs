//! A lower bound from any weights, in exact arithmetic.
//!
//! Give each inequality a weight y ≥ 0, and each waiver a price p ≥ 0. A set's *margin* is its
//! cost (1, or p for a waiver) less the weights of the inequalities that list it. A cover then has
//! at least Σ y · least − p · outliers + Σ margins of its sets, and so at least that with every
//! negative margin. The weights are first rounded to whole numbers of a small unit, so nothing
//! depends on how well they were computed.

use super::bound::Bound;
use super::family::SetFamily;

/// The cost of one set.
const UNIT: i64 = 1 << 24;
/// Weights are cut down to this, so that a set can be listed 2^27 times without overflow.
const MAX_WEIGHT: f64 = 4096.0;

/// One inequality with its weight, on the scale where a set costs 1.
pub(super) struct Term<'a> {
    pub sets: &'a [u32],
    pub least: u32,
    pub weight: f64,
}

pub(super) struct Certificate {
    total: i128,
    margins: Vec<i64>,
}

impl Certificate {
    /// For the covers that satisfy all `terms` and use no excluded set.
    pub fn new<'a>(
        family: &SetFamily,
        terms: impl Iterator<Item = Term<'a>>,
        waiver_price: f64,
        is_excluded: impl Fn(usize) -> bool,
    ) -> Self {
        // A NaN becomes 0.
        let whole = |weight: f64| (weight.clamp(0.0, MAX_WEIGHT) * UNIT as f64) as i64;
        let mut margins = vec![UNIT; family.real_sets().len()];
        margins.resize(family.set_count(), whole(waiver_price));
        let mut total = -i128::from(whole(waiver_price)) * family.outliers as i128;
        for term in terms {
            let weight = whole(term.weight);
            if weight > 0 {
                total += i128::from(weight) * i128::from(term.least);
                term.sets.iter().for_each(|&set| margins[set as usize] -= weight);
            }
        }
        let gains =
            margins.iter().enumerate().filter(|&(set, &margin)| margin < 0 && !is_excluded(set));
        total += gains.map(|(_, &margin)| i128::from(margin)).sum::<i128>();
        Self { total, margins }
    }

    /// No such cover has fewer sets.
    pub fn count(&self) -> usize {
        (self.total.max(0) as u128).div_ceil(UNIT as u128) as usize
    }

    /// Whether every such cover that uses `set` has more than `count` sets.
    pub fn rules_out(&self, set: usize, count: usize) -> bool {
        self.total + i128::from(self.margins[set].max(0)) > count as i128 * i128::from(UNIT)
    }
}

/// From any weight for each point.
pub fn bound_from_points(family: &SetFamily, weights: &[f64], waiver_price: f64) -> Bound {
    let terms = family.sets_of.iter().zip(weights);
    let terms = terms.map(|(sets, &weight)| Term { sets, least: 1, weight });
    family.bound(Certificate::new(family, terms, waiver_price, |_| false).count())
}
