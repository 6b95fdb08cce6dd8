use std::collections::HashMap;

use metric_core::{Metric, Points};

/// The first of each set of equal points, and for each point the index of its set. `None` as soon
/// as there are more than `limit` sets.
pub fn distinct_places(points: &Points<'_>, limit: usize) -> Option<(Vec<usize>, Vec<usize>)> {
    let (mut known, mut firsts, mut labels) = (HashMap::new(), Vec::new(), Vec::new());
    for point in 0..points.len() {
        let place: Vec<u64> = metric_core::support::vector(points, point)
            .iter()
            .map(|x| (x + 0.0).to_bits())
            .collect();
        labels.push(*known.entry(place).or_insert(firsts.len()));
        if known.len() > limit {
            return None;
        }
        firsts.extend((known.len() > firsts.len()).then_some(point));
    }
    Some((firsts, labels))
}
