//! Gathers the points, sites and names that a picture or a map shows.

use std::borrow::Cow;
use std::io;

use metric_core::{Cluster, Metric, Points, Sites};

use crate::meaning::Meaning;
use crate::record::{Record, invalid};
use crate::{Data, Dataset, Ids};

/// What was clustered, as far as a picture or a map shows it.
///
/// ```
/// use cluster_io::metric_core::{Objective, PointMetric, Points, Solution, diameter};
/// use cluster_io::{Ids, Record, Scene};
///
/// let points = Points::new(vec![0.0, 0.0, 3.0, 4.0], 2, PointMetric::Euclidean)?;
/// let solution = Solution::from_clusters(Objective::Diameters, vec![diameter(&points, &[0, 1])?])?;
/// let (ids, mut picture) = (Ids::numbered(2), Vec::new());
/// Scene::new(&ids).points(&points).write_svg(&mut picture, &[Record::new(solution, "mine", 1)])?;
/// assert!(String::from_utf8(picture)?.contains("Sum of diameters: 5"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Scene<'a> {
    pub(crate) ids: &'a Ids,
    pub(crate) points: Option<&'a Points<'a>>,
    pub(crate) axes: &'a [String],
    pub(crate) sites: Option<CandidateSites<'a>>,
    pub(crate) meaning: Option<&'a Meaning>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct CandidateSites<'a> {
    pub places: &'a Sites,
    pub ids: &'a Ids,
}

impl<'a> Scene<'a> {
    /// Points with these ids and no coordinates.
    pub fn new(ids: &'a Ids) -> Self {
        Self { ids, points: None, axes: &[], sites: None, meaning: None }
    }

    /// What a file holds.
    pub fn of(dataset: &'a Dataset) -> Self {
        let points = if let Data::Points(points) = dataset.data() { Some(points) } else { None };
        Self::meaning(dataset.ids(), points, &dataset.meaning)
    }

    pub(crate) fn meaning(
        ids: &'a Ids,
        points: Option<&'a Points<'a>>,
        meaning: &'a Meaning,
    ) -> Self {
        Self { ids, points, axes: &meaning.axes, sites: None, meaning: Some(meaning) }
    }

    pub(crate) fn is_standardized(&self) -> bool {
        self.meaning.is_some_and(|meaning| meaning.scaling.is_some())
    }

    /// Gives the points their coordinates.
    #[must_use]
    pub fn points(self, points: &'a Points<'a>) -> Self {
        Self { points: Some(points), ..self }
    }

    /// Names the coordinates.
    #[must_use]
    pub fn axes(self, axes: &'a [String]) -> Self {
        Self { axes, ..self }
    }

    /// Adds the candidate sites, with an id for each, so that the unused ones are shown too.
    #[must_use]
    pub fn sites(self, places: &'a Sites, ids: &'a Ids) -> Self {
        Self { sites: Some(CandidateSites { places, ids }), ..self }
    }

    /// The coordinates of each candidate site, if there are any.
    pub(crate) fn site_coordinates(&self) -> impl Iterator<Item = Cow<'a, [f64]>> + use<'a> {
        let (sites, points) = (self.sites.map(|sites| sites.places), self.points);
        (0..).map_while(move |site| match sites? {
            Sites::Points(sites) => (site < sites.len()).then(|| sites.coordinates_of(site)),
            Sites::Among(among) => Some(points?.coordinates_of(*among.get(site)?)),
            _ => None,
        })
    }

    /// Where the centre of a cluster stands.
    pub(crate) fn center_of(&self, cluster: &'a Cluster) -> Option<Cow<'a, [f64]>> {
        let stated = cluster.center_coordinates().map(Cow::Borrowed);
        stated.or_else(|| Some(self.points?.coordinates_of(cluster.center()?)))
    }

    /// Refuses a record that does not fit the scene, since writers index coordinates and ids by
    /// point and by site.
    pub(crate) fn check(&self, record: &Record) -> io::Result<()> {
        record.check_ids(self.ids)?;
        let Some(points) = self.points else { return Ok(()) };
        let matches = |sites: CandidateSites<'_>| match sites.places {
            Sites::Points(places) => {
                places.dimension() == points.dimension() && places.len() == sites.ids.len()
            }
            Sites::Among(among) => {
                among.len() == sites.ids.len() && among.iter().all(|&point| point < points.len())
            }
            _ => false,
        };
        let mut centers =
            record.solution().clusters().iter().filter_map(Cluster::center_coordinates);
        if points.len() == self.ids.len()
            && self.sites.is_none_or(matches)
            && centers.all(|center| center.len() == points.dimension())
        {
            return Ok(());
        }
        Err(invalid("the points, the sites and the centres do not belong together"))
    }
}
