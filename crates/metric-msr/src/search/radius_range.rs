//! Bounds the best ball around a centre, or around any centre of a box, without sorting.

use metric_core::support::{larger, smaller};

const BUCKETS: usize = 24;

/// An active point that matters to pricing.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target {
    pub position: usize,
    pub id: usize,
    /// Infinite for a point that must be inside.
    pub weight: f64,
    /// Its distance from the centre under study, or a lower bound.
    pub distance: f64,
}

/// The radii at which a ball may still beat the floor.
#[derive(Debug, Clone, Copy)]
pub(super) struct RadiusRange {
    pub low: f64,
    pub high: f64,
    /// The weight of points that every such ball holds, and that are left out of the targets.
    pub held: f64,
}

impl RadiusRange {
    /// The narrower range that the targets' distances allow, and a bound on the value in it.
    pub fn narrow(self, targets: &[Target], floor: f64) -> Option<(Self, f64)> {
        let (mut low, mut weight) = (self.low, self.held);
        for target in targets {
            if target.weight.is_infinite() {
                low = larger(low, target.distance);
            } else if target.distance <= self.high {
                weight += target.weight;
            }
        }
        let high = smaller(self.high, floor + weight);
        if high < low {
            return None;
        }
        // Bucket 0 holds what a ball of radius `low` does; the others have their least distance.
        let mut buckets = [(f64::INFINITY, 0.0); BUCKETS + 1];
        buckets[0] = (low, self.held);
        let scale = BUCKETS as f64 / (high - low);
        for target in targets.iter().filter(|t| t.distance <= high && t.weight.is_finite()) {
            let beyond = target.distance - low;
            let bucket = &mut buckets
                [if beyond > 0.0 { 1 + ((beyond * scale) as usize).min(BUCKETS - 1) } else { 0 }];
            *bucket = (smaller(bucket.0, larger(target.distance, low)), bucket.1 + target.weight);
        }
        let (mut weight, mut least, mut useful) = (0.0, floor, None);
        for (radius, more) in buckets {
            weight += more;
            if radius - weight < floor {
                least = smaller(least, radius - weight);
                useful = Some((useful.map_or(radius, |(first, _)| first), floor + weight));
            }
        }
        useful
            .map(|(low, top)| (Self { low, high: smaller(high, larger(top, low)), ..self }, least))
    }
}
