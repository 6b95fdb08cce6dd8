//! Numbers of which all charges, or all costs, are whole multiples.

use metric_core::Metric;
use metric_core::support::{common_step, squared_distance_step};

use super::tariff::Tariff;

/// A charge is off its multiple by less than this share. Distances on a decimal lattice are off by
/// at most 3e-12, and the power is at most 16.
const ROUNDING: f64 = 5e-11;

/// What all finite distances between points and centres are multiples of.
#[derive(Debug, Clone, Copy)]
pub(super) enum Lattice {
    Distances(f64),
    Squares(f64),
}

impl Lattice {
    pub fn of(metric: &dyn Metric) -> Option<Self> {
        let squares = || metric.as_points().and_then(squared_distance_step).map(Self::Squares);
        metric.distance_step().map(Self::Distances).or_else(squares)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Steps {
    charge: Option<f64>,
    pub cost: Option<f64>,
}

impl Steps {
    pub(super) fn new(lattice: Option<Lattice>, tariff: &Tariff) -> Self {
        let raised = |step: f64, power: f64| (power.fract() == 0.0).then(|| step.powf(power));
        let charge = match lattice {
            _ if tariff.is_flat() => Some(1.0),
            Some(Lattice::Distances(step)) => raised(step, tariff.power()),
            Some(Lattice::Squares(step)) => raised(step, tariff.power() / 2.0),
            None => None,
        };
        // Beyond this range, multiples lose digits or overflow.
        let charge = charge.filter(|step| (1e-280..1e280).contains(step));
        Self { charge, cost: charge.and_then(|step| common_step([step, tariff.fee()])) }
    }

    /// The top of the charges below `threshold`, and the bottom of the others.
    pub fn sides(&self, threshold: f64) -> (f64, f64) {
        match self.charge.map(|step| (step, (threshold / step).ceil().max(1.0))) {
            Some((step, above)) if above * ROUNDING < 0.1 => {
                ((above - 1.0) * step * (1.0 + ROUNDING), above * step * (1.0 - ROUNDING))
            }
            _ => (threshold.next_down(), threshold),
        }
    }

    /// No charge of at most `high` is larger.
    pub fn round_down(&self, high: f64) -> f64 {
        self.sides(high.next_up() * (1.0 + 2.0 * ROUNDING)).0.min(high)
    }

    /// No charge of at least `low` is smaller.
    pub fn round_up(&self, low: f64) -> f64 {
        if low > 0.0 { self.sides(low * (1.0 - 2.0 * ROUNDING)).1.max(low) } else { low }
    }
}
