//! Bounds the best ball around a centre, or around any centre of a box, without sorting.

use cluster_engine::Request;
use metric_core::Metric;
use metric_core::support::{self, larger, smaller};

use super::thresholds::BUCKETS;

/// An active point that matters to pricing.
#[derive(Debug, Clone, Copy)]
pub struct Target<'a> {
    pub position: usize,
    /// Empty without coordinates.
    pub vector: &'a [f64],
    /// Its dual, or infinity for a point that must be inside.
    pub weight: f64,
    /// The charge for holding it from the centre under study, or a lower bound.
    pub charge: f64,
}

impl<'a> Target<'a> {
    pub fn vector(request: &Request<'a>, position: usize) -> &'a [f64] {
        let (points, id) = (request.active.space().as_points(), request.active.ids()[position]);
        points.map_or(&[], |points| support::borrowed_vector(points, id))
    }

    pub fn all(request: &Request<'a>) -> Vec<Self> {
        let target = |position: usize, weight| Self {
            position,
            vector: Self::vector(request, position),
            weight,
            charge: 0.0,
        };
        let weighted = request.duals.iter().zip(0..).filter(|(weight, _)| **weight > 0.0);
        let inside = request.inside.iter().map(|&position| target(position, f64::INFINITY));
        weighted.map(|(&weight, position)| target(position, weight)).chain(inside).collect()
    }
}

/// The charges at which a ball may still beat the threshold.
#[derive(Debug, Clone, Copy)]
pub struct ChargeRange {
    pub low: f64,
    pub high: f64,
    /// The weight of points that every such ball holds, and that are left out of the targets.
    pub held: f64,
}

impl ChargeRange {
    pub fn of(request: &Request<'_>) -> Self {
        Self { low: request.low, high: request.high, held: 0.0 }
    }

    /// The part of the range that lies below each of `charges`.
    #[inline]
    pub fn short_of(self, charges: impl Iterator<Item = f64>) -> Self {
        Self { high: charges.map(f64::next_down).fold(self.high, smaller), ..self }
    }

    /// The narrower range that the targets' charges allow, and a bound on the reduced cost in it.
    pub fn narrow(self, targets: &[Target<'_>], threshold: f64) -> Option<(Self, f64)> {
        let (mut low, mut weight) = (self.low, self.held);
        for target in targets {
            if target.weight.is_infinite() {
                low = larger(low, target.charge);
            } else if target.charge <= self.high {
                weight += target.weight;
            }
        }
        let high = smaller(self.high, threshold + weight);
        if high < low {
            return None;
        }
        // Bucket 0 holds what a ball of charge `low` does; the others have their least charge.
        let mut buckets = [(f64::INFINITY, 0.0); BUCKETS + 1];
        buckets[0] = (low, self.held);
        let scale = BUCKETS as f64 / (high - low);
        for target in targets.iter().filter(|t| t.charge <= high && t.weight.is_finite()) {
            let beyond = target.charge - low;
            let bucket = &mut buckets
                [if beyond > 0.0 { 1 + ((beyond * scale) as usize).min(BUCKETS - 1) } else { 0 }];
            *bucket = (smaller(bucket.0, larger(target.charge, low)), bucket.1 + target.weight);
        }
        let (mut weight, mut least, mut useful) = (0.0, threshold, None);
        for (charge, more) in buckets {
            weight += more;
            if charge - weight < threshold {
                least = smaller(least, charge - weight);
                useful = Some((useful.map_or(charge, |(first, _)| first), threshold + weight));
            }
        }
        useful
            .map(|(low, top)| (Self { low, high: smaller(high, larger(top, low)), ..self }, least))
    }
}
