//! The points within a distance of each centre.

use metric_core::support::{self, Bounds, Cell, Clock, KdTree, Kernel, SiteView};
use metric_core::{Metric, Points};
use rayon::prelude::*;

use super::batches::in_batches;
use crate::fewest::sets::lists::Lists;
use crate::fewest::tuning::{MAX_DISTANCES, MAX_ENTRIES, MAX_TREE_DIMENSION};

/// So many balls, evenly spread, show whether all of them would fit in memory.
const SAMPLE: usize = 64;

/// Sets of points.
pub struct Members {
    pub lists: Lists,
    /// The metric's points, as the lists number them. Near points tend to be close in it.
    pub order: Vec<usize>,
}

/// A ball for each site, or else for each point of the result's order. `None` if they take too much
/// memory or time.
pub fn balls(metric: &dyn Metric, radius: f64, clock: &Clock) -> Option<Members> {
    let sites = metric.sites();
    let count = sites.map_or(metric.len(), |sites| sites.count());
    let has_own_places = matches!(sites, Some(SiteView::Points(_)));
    let points = metric
        .as_points()
        .filter(|points| has_own_places || points.dimension() <= MAX_TREE_DIMENSION);
    // An infinite distance is out of reach even without a cap.
    let mut finder = Finder { metric, radius: radius.min(f64::MAX), tree: None };
    let is_slow = count.saturating_mul(metric.len()) > MAX_DISTANCES;
    if metric.len().max(count) > MAX_ENTRIES || (is_slow && points.is_none()) {
        return None;
    }
    if count.saturating_mul(metric.len()) > MAX_ENTRIES {
        let sample = (0..SAMPLE)
            .into_par_iter()
            .map(|at| (!clock.expired()).then(|| finder.ball(at * count / SAMPLE).len()));
        if sample.sum::<Option<usize>>()?.saturating_mul(count) / SAMPLE > MAX_ENTRIES {
            return None;
        }
    }
    finder.tree = points.map(|points| (points, KdTree::new(points, 0..metric.len())));
    let lists = in_batches(count, clock, |center| Lists::single(finder.ball(center)))?;
    let id = |at: usize| finder.tree.as_ref().map_or(at, |(_, tree)| tree.id(at));
    Some(Members { lists, order: (0..metric.len()).map(id).collect() })
}

struct Finder<'a> {
    metric: &'a dyn Metric,
    radius: f64,
    tree: Option<(&'a Points<'a>, KdTree)>,
}

impl Finder<'_> {
    fn ball(&self, center: usize) -> Vec<u32> {
        let (metric, mut members) = (self.metric, Vec::new());
        if let Some((points, tree)) = &self.tree {
            let from = match metric.sites() {
                Some(SiteView::Points(sites)) => support::vector(sites, center),
                Some(SiteView::Among(sites)) => support::vector(points, sites[center]),
                _ => tree.vector(center),
            };
            Query { tree, kernel: support::kernel(points), from, radius: self.radius }
                .collect(tree.root(), &mut members);
            return members;
        }
        let mut row = vec![0.0; metric.len()];
        match (metric.sites(), metric.as_points()) {
            (Some(SiteView::Points(sites)), Some(points)) => {
                let (kernel, from) = (support::kernel(points), support::vector(sites, center));
                row.iter_mut()
                    .enumerate()
                    .for_each(|(to, d)| *d = kernel.between(from, support::vector(points, to)));
            }
            (Some(SiteView::Table { distances, count }), _) => {
                row.iter_mut()
                    .zip(distances.chunks_exact(count))
                    .for_each(|(d, own)| *d = own[center]);
            }
            (Some(SiteView::Among(sites)), _) => metric.row(sites[center], &mut row),
            _ => metric.row(center, &mut row),
        }
        members.extend(
            row.iter().zip(0..).filter(|(d, _)| **d <= self.radius).map(|(_, point)| point),
        );
        members
    }
}

struct Query<'a> {
    tree: &'a KdTree,
    kernel: Kernel,
    from: &'a [f64],
    radius: f64,
}

impl Query<'_> {
    /// The kernel's bounds on boxes hold for rounded distances too.
    fn collect(&self, cell: Cell, members: &mut Vec<u32>) {
        let (bounds, positions) = (self.tree.bounds(cell), cell.positions());
        if self.kernel.nearest(self.from, bounds) > self.radius {
            return;
        }
        if self.kernel.farthest(Bounds::point(self.from), bounds) <= self.radius {
            members.extend(positions.map(|at| at as u32));
        } else if let Some(children) = cell.children() {
            children.into_iter().for_each(|child| self.collect(child, members));
        } else {
            let is_within =
                |&at: &usize| self.kernel.between(self.from, self.tree.vector(at)) <= self.radius;
            members.extend(positions.filter(is_within).map(|at| at as u32));
        }
    }
}
