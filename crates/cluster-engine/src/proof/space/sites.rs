//! Distances between a space's points and its candidate sites.

use std::sync::{Arc, OnceLock};

use metric_core::support::{self, KdTree, SiteView};
use metric_core::{Metric, Points};

use super::steps::Lattice;

/// The sites of an input, seen from all of its points or from some.
#[derive(Clone)]
pub(crate) struct SiteSet<'a> {
    input: &'a dyn Metric,
    view: SiteView<'a>,
    /// Each point's number in the input, unless those are the same.
    origins: Option<Vec<usize>>,
    /// Where the sites stand, if the input has coordinates.
    places: Option<Arc<Places<'a>>>,
    lattice: Arc<OnceLock<Option<Lattice>>>,
}

struct Places<'a> {
    points: Points<'a>,
    tree: OnceLock<KdTree>,
}

impl<'a> SiteSet<'a> {
    pub fn of(input: &'a dyn Metric) -> Option<Self> {
        let view = input.sites()?;
        let points = match view {
            SiteView::Points(sites) => Some(sites.clone()),
            SiteView::Among(ids) => input.as_points().map(|points| support::subset(points, ids)),
            SiteView::Table { .. } => None,
        };
        let places = points.map(|points| Arc::new(Places { points, tree: OnceLock::new() }));
        Some(Self { input, view, origins: None, places, lattice: Arc::default() })
    }

    /// The same sites, seen from some of the points.
    pub fn restricted(&self, ids: &[usize]) -> Self {
        let origins = Some(ids.iter().map(|&id| self.origin(id)).collect());
        Self { origins, places: self.places.clone(), lattice: self.lattice.clone(), ..*self }
    }

    fn origin(&self, point: usize) -> usize {
        self.origins.as_ref().map_or(point, |origins| origins[point])
    }

    pub fn count(&self) -> usize {
        self.view.count()
    }

    pub fn is_table(&self) -> bool {
        matches!(self.view, SiteView::Table { .. })
    }

    pub(super) fn lattice(&self) -> Option<Lattice> {
        *self.lattice.get_or_init(|| match self.view {
            SiteView::Among(_) => Lattice::of(self.input),
            SiteView::Table(table) => {
                support::common_step(table.distances().iter().copied()).map(Lattice::Distances)
            }
            SiteView::Points(_) => None,
        })
    }

    pub fn coordinates(&self) -> Option<&Points<'a>> {
        self.places.as_deref().map(|places| &places.points)
    }

    pub fn tree(&self) -> Option<&KdTree> {
        let Places { points, tree } = self.places.as_deref()?;
        Some(support::get_or_build(tree, || KdTree::new(points, 0..points.len())))
    }

    /// Writes the distance from `point` to each site into `out`.
    pub fn to_sites(&self, point: usize, out: &mut [f64]) {
        let point = self.origin(point);
        match (self.view, self.input.as_points()) {
            (SiteView::Among(sites), _) => self.input.distances(point, sites, out),
            (SiteView::Table(table), _) => {
                out.fill(f64::INFINITY);
                table.for_each_site(point, |site, distance| out[site] = distance);
            }
            (SiteView::Points(sites), points) => {
                let points = points.expect("such sites come with coordinates");
                let (kernel, from) = (support::kernel(points), support::vector(points, point));
                for (site, distance) in out.iter_mut().enumerate() {
                    *distance = kernel.between(&support::vector(sites, site), &from);
                }
            }
        }
    }

    /// The distances from `site` to some of the points, without reading its whole row.
    pub fn to_targets(&self, site: usize, targets: &[usize]) -> Vec<f64> {
        let targets = Vec::from_iter(targets.iter().map(|&point| self.origin(point)));
        support::from_site(self.input, self.view, site, &targets).expect("it is one of the sites")
    }

    /// Writes the distance from `site` to each point into `out`, as the verifier does.
    pub fn to_points(&self, site: usize, out: &mut [f64]) {
        match (self.view, &self.origins) {
            (SiteView::Among(sites), None) => self.input.row(sites[site], out),
            (SiteView::Among(sites), Some(ids)) => self.input.distances(sites[site], ids, out),
            (SiteView::Table(table), None) => {
                out.fill(f64::INFINITY);
                table.for_each_point(site, |point, distance| out[point] = distance);
            }
            (SiteView::Table(table), Some(ids)) => {
                out.iter_mut()
                    .zip(ids)
                    .for_each(|(distance, &id)| *distance = table.between(id, site));
            }
            (SiteView::Points(sites), _) => {
                let points = self.input.as_points().expect("such sites come with coordinates");
                let from = support::vector(sites, site);
                match &self.origins {
                    Some(ids) => support::distances_from(points, &from, ids, out),
                    None => support::row_from(points, &from, out),
                }
            }
        }
    }
}
