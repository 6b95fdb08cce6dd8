//! The points within a distance of each centre.

use std::ops::Range;

use metric_core::support::{self, Clock, KdTree, SiteView};
use metric_core::{Metric, Points};
use rayon::prelude::*;

use super::batches::in_batches;
use crate::fewest::sets::lists::Lists;
use crate::fewest::tuning::{MAX_DISTANCES, MAX_ENTRIES, MAX_TREE_DIMENSION};
use crate::proof::space::SiteSet;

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
    let sites = SiteSet::of(metric);
    let count = sites.as_ref().map_or(metric.len(), SiteSet::count);
    let has_own_places = matches!(metric.sites(), Some(SiteView::Points(_)));
    let points = metric
        .as_points()
        .filter(|points| has_own_places || points.dimension() <= MAX_TREE_DIMENSION);
    // An infinite distance is out of reach even without a cap.
    let mut finder = Finder { metric, sites, radius: radius.min(f64::MAX), tree: None };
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
    sites: Option<SiteSet<'a>>,
    radius: f64,
    tree: Option<(&'a Points<'a>, KdTree)>,
}

impl Finder<'_> {
    fn ball(&self, center: usize) -> Vec<u32> {
        let mut members = Vec::new();
        if let Some((points, tree)) = &self.tree {
            let places = self.sites.as_ref().and_then(SiteSet::coordinates);
            let from = places.map_or_else(|| tree.vector(center), |at| support::vector(at, center));
            let found = |run: Range<usize>| members.extend(run.map(|at| at as u32));
            tree.within(support::kernel(points), from, self.radius, found);
            return members;
        }
        let mut row = vec![0.0; self.metric.len()];
        match &self.sites {
            Some(sites) => sites.to_points(center, &mut row),
            None => self.metric.row(center, &mut row),
        }
        members.extend(
            row.iter().zip(0..).filter(|(d, _)| **d <= self.radius).map(|(_, point)| point),
        );
        members
    }
}
