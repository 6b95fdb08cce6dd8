//! Points chosen farthest first.

use metric_core::Metric;
use metric_core::support::{Clock, SCAN_CHUNK, position_of_largest, smaller};
use rayon::prelude::*;

use super::space::Space;

/// Points far apart, and for each point of the space the nearest of them.
pub struct Spread {
    pub ids: Vec<usize>,
    /// `radii[j]` is the largest distance of any point from the first `j + 1`. So the first
    /// `j + 2` are at least this far from each other.
    pub radii: Vec<f64>,
    /// The distance to the nearest of them, and its index.
    pub nearest: Vec<(f64, u32)>,
}

impl Spread {
    /// Chooses points from `first` on while `wants_more` of the radii so far, some point is left
    /// and there is time.
    pub fn new(
        space: &Space<'_>,
        first: usize,
        clock: &Clock,
        mut wants_more: impl FnMut(&[f64]) -> bool,
    ) -> Self {
        let nearest = vec![(f64::INFINITY, 0_u32); space.len()];
        let mut spread = Self { ids: Vec::new(), radii: Vec::new(), nearest };
        let (mut row, mut next) = (vec![0.0; space.len()], first);
        while spread.radii.last() != Some(&0.0) && !clock.expired() && wants_more(&spread.radii) {
            let label = spread.ids.len() as u32;
            space.row(next, &mut row);
            let pairs = spread.nearest.par_iter_mut().zip(&mut row).with_min_len(SCAN_CHUNK);
            pairs.for_each(|(nearest, distance)| {
                if *distance < nearest.0 {
                    *nearest = (*distance, label);
                }
                *distance = smaller(*distance, nearest.0);
            });
            spread.ids.push(next);
            next = position_of_largest(&row);
            spread.radii.push(row[next]);
        }
        spread
    }
}
