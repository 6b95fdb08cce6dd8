//! Distances between a space's points and its candidate sites.

use std::sync::{Arc, OnceLock};

use metric_core::support::{self, KdTree, SiteView};
use metric_core::{Metric, Points};

/// The sites of an input, seen from all of its points or from some.
#[derive(Clone)]
pub(crate) struct SiteSet<'a> {
    input: &'a dyn Metric,
    view: SiteView<'a>,
    /// Each point's number in the input, unless those are the same.
    origins: Option<Vec<usize>>,
    /// Where the sites stand, if the input has coordinates.
    places: Option<Arc<Places<'a>>>,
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
        Some(Self { input, view, origins: None, places })
    }

    /// The same sites, seen from some of the points.
    pub fn restricted(&self, ids: &[usize]) -> Self {
        let origins = Some(ids.iter().map(|&id| self.origin(id)).collect());
        Self { input: self.input, view: self.view, origins, places: self.places.clone() }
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

    pub fn has_integer_distances(&self) -> bool {
        matches!(self.view, SiteView::Among(_)) && self.input.has_integer_distances()
    }

    pub fn coordinates(&self) -> Option<&Points<'a>> {
        self.places.as_deref().map(|places| &places.points)
    }

    pub fn tree(&self) -> Option<&KdTree> {
        let Places { points, tree } = self.places.as_deref()?;
        Some(tree.get_or_init(|| KdTree::new(points, 0..points.len())))
    }

    /// Writes the distance from `point` to each site into `out`.
    pub fn to_sites(&self, point: usize, out: &mut [f64]) {
        let point = self.origin(point);
        match (self.view, self.input.as_points()) {
            (SiteView::Among(sites), _) => self.input.distances(point, sites, out),
            (SiteView::Table { distances, count }, _) => {
                out.copy_from_slice(&distances[point * count..][..count]);
            }
            (SiteView::Points(sites), points) => {
                let points = points.expect("such sites come with coordinates");
                let (kernel, from) = (support::kernel(points), support::vector(points, point));
                for (site, distance) in out.iter_mut().enumerate() {
                    *distance = kernel.between(support::vector(sites, site), from);
                }
            }
        }
    }

    /// Writes the distance from `site` to each point into `out`, as the verifier does.
    pub fn to_points(&self, site: usize, out: &mut [f64]) {
        let targets: Vec<usize> = (0..out.len()).map(|point| self.origin(point)).collect();
        match (self.view, self.input.as_points()) {
            (SiteView::Among(sites), _) => self.input.distances(sites[site], &targets, out),
            (SiteView::Table { distances, count }, _) => {
                out.iter_mut().zip(targets).for_each(|(d, p)| *d = distances[p * count + site]);
            }
            (SiteView::Points(sites), points) => {
                let points = points.expect("such sites come with coordinates");
                support::distances_from(points, support::vector(sites, site), &targets, out);
            }
        }
    }
}
