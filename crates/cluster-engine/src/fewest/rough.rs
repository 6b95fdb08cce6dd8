//! Weights for problems too large for the simplex method, from the rough LP.

use metric_core::support::Clock;

use super::tuning::{FITTING_ROUNDS, ROUGH_STEPS};
use crate::lp::{Lagrangian, Sense};
use crate::proof::cover::bound::Bound;
use crate::proof::cover::certificate::bound_from_points;
use crate::proof::cover::family::SetFamily;

pub struct RoughCover<'a> {
    pub work: usize,
    pub rounds: usize,
    family: &'a SetFamily,
    lp: Lagrangian<()>,
    /// What a set costs in the LP, whose duals are to add up to about 1.
    unit: f64,
}

impl<'a> RoughCover<'a> {
    /// Some cover must have `count` sets.
    pub fn new(family: &'a SetFamily, count: usize) -> Self {
        let (mut lp, unit) = (Lagrangian::new(), 1.0 / count as f64);
        (0..family.point_count()).for_each(|_| lp.add_row(Sense::AtLeast, 1.0, |()| false));
        lp.add_row(Sense::AtMost, family.outliers as f64, |()| false);
        for (points, set) in family.points_of.iter().zip(0..) {
            match family.is_waiver(set) {
                true => lp.add_column((), 0.0, vec![points[0], family.point_count() as u32]),
                false => lp.add_column((), unit, points.to_vec()),
            }
        }
        Self { work: 0, rounds: 0, family, lp, unit }
    }

    /// A few more steps, and the bound from their weights.
    pub fn advance(&mut self, clock: &Clock) -> Bound {
        let family = self.family;
        self.lp.solve(ROUGH_STEPS, clock);
        self.rounds += 1;
        self.work += 4 * (ROUGH_STEPS + FITTING_ROUNDS) * family.points_of.entries();
        let mut weights = Vec::from_iter(self.lp.duals().iter().map(|dual| dual / self.unit));
        let price = -weights.pop().unwrap_or_default();
        let most = if family.outliers > 0 { price } else { 1.0 };
        // Each weight is scaled so that its fullest set is about paid for.
        for _ in (0..FITTING_ROUNDS).take_while(|_| !clock.expired()) {
            let load = |points: &[u32]| points.iter().map(|&at| weights[at as usize]).sum::<f64>();
            let loads =
                Vec::from_iter(family.points_of.iter().take(family.real_sets().len()).map(load));
            for (sets, weight) in family.sets_of.iter().zip(&mut weights).filter(|own| *own.1 > 0.0)
            {
                let loads = sets.iter().filter_map(|&set| loads.get(set as usize));
                *weight = (*weight / loads.fold(*weight, |most, load| load.max(most))).min(most);
            }
        }
        bound_from_points(family, &weights, price)
    }
}
