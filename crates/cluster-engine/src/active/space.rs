use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use metric_core::support::{KdTree, Kernel};
use metric_core::{Metric, Points};

/// The row cache is emptied when it holds this many distances, or `MIN_CACHED_ROWS` rows if that
/// is more.
const CACHED_DISTANCES: usize = 16 << 20;
const MIN_CACHED_ROWS: usize = 96;

/// One component's points, ready for scans: through a tree where that pays, else through rows.
pub struct Space<'a> {
    metric: &'a dyn Metric,
    spatial: Option<Spatial<'a>>,
    rows: Mutex<HashMap<usize, Arc<[f64]>>>,
    is_integer: bool,
    step: Option<f64>,
}

pub struct Spatial<'a> {
    points: &'a Points<'a>,
    pub tree: KdTree,
    pub kernel: Kernel,
}

impl Spatial<'_> {
    #[inline]
    pub fn vector(&self, point: usize) -> &[f64] {
        metric_core::support::vector(self.points, point)
    }
}

impl<'a> Space<'a> {
    pub fn new(metric: &'a dyn Metric) -> Self {
        // Boxes bound little in many dimensions, but rows of very many points take too much room.
        let tree_pays = |points: &&Points<'_>| match points.dimension() {
            ..=3 => points.len() > 600,
            _ => points.len() > 100_000,
        };
        let spatial = metric.as_points().filter(tree_pays).map(|points| Spatial {
            points,
            tree: KdTree::new(points, 0..points.len()),
            kernel: metric_core::support::kernel(points),
        });
        let is_integer = metric.has_integer_distances();
        let step = metric
            .as_points()
            .and_then(metric_core::support::distance_step)
            .or(is_integer.then_some(1.0));
        Self { metric, spatial, rows: Mutex::default(), is_integer, step }
    }

    /// A number of which every distance, and so every cost, is a multiple.
    pub fn step(&self) -> Option<f64> {
        self.step
    }

    #[inline]
    pub fn spatial(&self) -> Option<&Spatial<'a>> {
        self.spatial.as_ref()
    }

    /// The distances from `from` to all points, kept for later calls unless there is a tree.
    pub fn shared_row(&self, from: usize) -> Arc<[f64]> {
        let lock = || self.rows.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(row) = lock().get(&from) {
            return row.clone();
        }
        let mut row: Arc<[f64]> = std::iter::repeat_n(0.0, self.len()).collect();
        self.metric.row(from, Arc::make_mut(&mut row));
        if self.spatial.is_none() {
            let mut rows = lock();
            if rows.len() >= MIN_CACHED_ROWS.max(CACHED_DISTANCES / self.len()) {
                rows.clear();
            }
            rows.insert(from, row.clone());
        }
        row
    }
}

impl Metric for Space<'_> {
    fn len(&self) -> usize {
        self.metric.len()
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        match &self.spatial {
            Some(spatial) => spatial.points.distance(a, b),
            None => self.shared_row(a)[b],
        }
    }

    fn row(&self, from: usize, out: &mut [f64]) {
        match &self.spatial {
            Some(spatial) => spatial.points.row(from, out),
            None => out.copy_from_slice(&self.shared_row(from)),
        }
    }

    fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
        // Without the triangle inequality callers sweep from every point, which no cache holds.
        if self.as_points().is_some() || !self.obeys_triangle_inequality() {
            return self.metric.distances(from, targets, out);
        }
        let row = self.shared_row(from);
        out.iter_mut().zip(targets).for_each(|(distance, &to)| *distance = row[to]);
    }

    fn obeys_triangle_inequality(&self) -> bool {
        self.metric.obeys_triangle_inequality()
    }

    fn has_integer_distances(&self) -> bool {
        self.is_integer
    }

    fn as_points(&self) -> Option<&Points<'_>> {
        self.metric.as_points()
    }
}
