//! The centres of a space, be they its points, sites or free, and the distances from them.

use std::borrow::Cow;
use std::sync::Arc;

use metric_core::support::{self, KdTree, position_of_smallest};
use metric_core::{Cluster, Metric, Points};

use super::column::Center;
use super::points::Space;
use super::rows::{RowSource, filled};
use super::sites::SiteSet;
use crate::proof::thresholds::COSTLY_ROW;

impl Space<'_> {
    /// Whether a point's distances to the sites may take a search of a large graph.
    pub(crate) fn has_costly_sites(&self) -> bool {
        let is_searched = self.has_sites() && !self.has_site_table() && self.as_points().is_none();
        is_searched && self.len() >= COSTLY_ROW.get()
    }

    /// The number of [listed](Center::Listed) centres.
    pub fn candidate_count(&self) -> usize {
        self.sites.as_ref().map_or(self.len(), SiteSet::count)
    }

    /// The listed centres in a tree, if the points are in one.
    pub fn candidate_tree(&self) -> Option<&KdTree> {
        let at = self.spatial.as_ref()?;
        self.sites.as_ref().map_or(Some(&*at.tree), SiteSet::tree)
    }

    /// The vector of a centre, if the points have coordinates. It makes a copy of single-precision points in
    /// doubles, so it is for spaces with a tree.
    #[inline]
    pub(crate) fn vector_of<'c>(&'c self, center: &'c Center) -> Option<&'c [f64]> {
        match center {
            Center::Free(place) => Some(place),
            &Center::Listed(candidate) => self.candidate_vector(candidate),
        }
    }

    /// The vector of a listed centre, if the points have coordinates.
    #[inline]
    pub fn candidate_vector(&self, candidate: usize) -> Option<&[f64]> {
        self.candidate_points().map(|points| support::borrowed_vector(points, candidate))
    }

    #[inline]
    fn candidate_points(&self) -> Option<&Points<'_>> {
        match (&self.sites, &self.spatial) {
            (Some(sites), _) => sites.coordinates(),
            (None, Some(at)) => Some(at.points),
            (None, None) => self.as_points(),
        }
    }

    /// The distances from `point` to all listed centres.
    pub fn to_candidates(&self, point: usize) -> Arc<[f64]> {
        match &self.sites {
            Some(sites) => {
                let measure = || filled(sites.count(), |row| sites.to_sites(point, row));
                match self.has_costly_sites() {
                    true => self.rows_to_sites.get(RowSource::Point(point), measure),
                    false => measure(),
                }
            }
            None => self.shared_row(point),
        }
    }

    /// The centre of the smallest ball that holds `point`, and its radius.
    pub fn nearest_center(&self, point: usize) -> (Center, f64) {
        if let Some(points) = self.as_points().filter(|_| self.has_free_centers) {
            return (Center::Free(points.point(point).into()), 0.0);
        }
        if self.sites.is_none() {
            return (Center::Listed(point), 0.0);
        }
        if let Some((at, tree)) = self.spatial().zip(self.candidate_tree()) {
            let (site, distance) = tree.nearest(at.kernel, at.vector(point));
            return (Center::Listed(site), distance);
        }
        let row = self.to_candidates(point);
        let site = position_of_smallest(&row);
        (Center::Listed(site), row[site])
    }

    /// The distances from a centre to all points.
    pub(crate) fn center_row(&self, center: &Center) -> Arc<[f64]> {
        match (center, &self.sites) {
            (&Center::Listed(point), None) => self.shared_row(point),
            (&Center::Listed(site), Some(sites)) => {
                self.cached(RowSource::Site(site), |row| sites.to_points(site, row))
            }
            (Center::Free(_), _) => {
                self.center_distances(center, &Vec::from_iter(0..self.len())).into()
            }
        }
    }

    /// The distances from a centre to `targets`.
    pub(crate) fn center_distances(&self, center: &Center, targets: &[usize]) -> Vec<f64> {
        let mut out = vec![0.0; targets.len()];
        if self.centers_are_members() && center.listed().is_some_and(|point| targets == [point]) {
            return out;
        }
        let from = match center {
            Center::Free(place) => Some(Cow::Borrowed(&**place)),
            &Center::Listed(candidate) => {
                self.candidate_points().map(|all| support::vector(all, candidate))
            }
        };
        match (self.as_points().zip(from), center) {
            (Some((points, from)), _) => support::distances_from(points, &from, targets, &mut out),
            (None, &Center::Listed(point)) if self.sites.is_none() => {
                self.distances(point, targets, &mut out);
            }
            (None, &Center::Listed(site)) if !self.prefers_row(targets.len()) => {
                return self
                    .sites
                    .as_ref()
                    .expect("the points are not the centres")
                    .to_targets(site, targets);
            }
            (None, _) => {
                let row = self.center_row(center);
                out.iter_mut().zip(targets).for_each(|(distance, &to)| *distance = row[to]);
            }
        }
        out
    }

    /// The largest extent that costs `cluster` no more.
    pub(crate) fn free_extent(&self, cluster: &Cluster) -> f64 {
        if self.tariff.is_flat() { self.tariff.cap() } else { cluster.extent() }
    }
}
