//! One cluster of a result, with its centre or its farthest pair.

use crate::metric::Metric;
use crate::site_view::SiteView;

/// A set of points with its centre and radius, or its farthest pair and diameter.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cluster {
    pub(crate) members: Vec<usize>,
    extent: f64,
    center: Option<usize>,
    farthest_pair: Option<[usize; 2]>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    site: Option<usize>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    center_coordinates: Option<Vec<f64>>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    existing: Option<usize>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) weight: Option<f64>,
}

impl Cluster {
    /// A cluster for the sum of radii, as claimed: [`verify`](crate::verify) checks it.
    pub fn with_center(members: Vec<usize>, center: usize, radius: f64) -> Self {
        Self::sorted(members, radius, Some(center), None)
    }

    /// A cluster for the sum of diameters, as claimed: [`verify`](crate::verify) checks it.
    pub fn with_farthest_pair(members: Vec<usize>, [a, b]: [usize; 2], diameter: f64) -> Self {
        Self::sorted(members, diameter, None, Some([a.min(b), a.max(b)]))
    }

    /// A cluster around a free centre, as claimed: [`verify`](crate::verify) checks it.
    pub fn with_free_center(members: Vec<usize>, coordinates: Vec<f64>, radius: f64) -> Self {
        Self { center_coordinates: Some(coordinates), ..Self::sorted(members, radius, None, None) }
    }

    /// A cluster around one of the sites of `input`, as claimed: [`verify`](crate::verify) checks
    /// it.
    pub fn with_site(members: Vec<usize>, site: usize, radius: f64, input: &dyn Metric) -> Self {
        Self { site: Some(site), ..Self::sorted(members, radius, None, None) }
            .at(input.sites(), site)
    }

    /// A cluster around one of the existing centres of `input`, as claimed:
    /// [`verify`](crate::verify) checks it.
    pub fn with_existing(
        members: Vec<usize>,
        center: usize,
        radius: f64,
        input: &dyn Metric,
    ) -> Self {
        let cluster = Self { existing: Some(center), ..Self::sorted(members, radius, None, None) };
        match (input.demand().existing, input.sites()) {
            (Some(SiteView::Among(sites)), Some(SiteView::Table { .. })) => {
                Self { site: sites.get(center).copied(), ..cluster }
            }
            (centers, _) => cluster.at(centers, center),
        }
    }

    /// Records where the centre stands, which is number `place` of `places`.
    fn at(mut self, places: Option<SiteView<'_>>, place: usize) -> Self {
        match places.filter(|places| place < places.count()) {
            Some(SiteView::Points(places)) => {
                self.center_coordinates = Some(places.coordinates_of(place).into_owned())
            }
            Some(SiteView::Among(points)) => self.center = Some(points[place]),
            _ => {}
        }
        self
    }

    fn sorted(
        mut members: Vec<usize>,
        extent: f64,
        center: Option<usize>,
        farthest_pair: Option<[usize; 2]>,
    ) -> Self {
        members.sort_unstable();
        let (site, center_coordinates, existing, weight) = Default::default();
        Self { members, extent, center, farthest_pair, site, center_coordinates, existing, weight }
    }

    /// The points of the cluster, in rising order.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The radius or the diameter.
    pub fn extent(&self) -> f64 {
        self.extent
    }

    /// The centre, if the extent is a radius around one of the points.
    pub fn center(&self) -> Option<usize> {
        self.center
    }

    /// Which of the candidate sites is the centre, if there are sites.
    pub fn site(&self) -> Option<usize> {
        self.site
    }

    /// Which of the existing centres is the centre, if one is.
    pub fn existing(&self) -> Option<usize> {
        self.existing
    }

    /// The weight of its members, if the points have weights.
    pub fn weight(&self) -> Option<f64> {
        self.weight
    }

    /// Where the centre stands, if it is free or a site with coordinates of its own.
    pub fn center_coordinates(&self) -> Option<&[f64]> {
        self.center_coordinates.as_deref()
    }

    /// Two members that are farthest apart, if the extent is a diameter. A single point is
    /// paired with itself.
    pub fn farthest_pair(&self) -> Option<[usize; 2]> {
        self.farthest_pair
    }

    /// The same centre or farthest pair, with other members that reach as far as `extent`.
    pub(crate) fn refilled(&self, mut members: Vec<usize>, extent: f64) -> Self {
        members.sort_unstable();
        Self { members, extent, center_coordinates: self.center_coordinates.clone(), ..*self }
    }

    /// The same cluster among more points, in which its point `p` is `ids[p]`.
    pub(crate) fn renamed(&self, ids: &[usize]) -> Self {
        let members = self.members.iter().map(|&p| ids[p]).collect();
        let pair = self.farthest_pair.map(|pair| pair.map(|p| ids[p]));
        let renamed = Self::sorted(members, self.extent, self.center.map(|p| ids[p]), pair);
        Self { site: self.site, center_coordinates: self.center_coordinates.clone(), ..renamed }
    }
}
