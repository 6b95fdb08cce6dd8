//! Writes a clustering as GeoJSON, for maps.

use std::borrow::Cow;
use std::io::{self, Write};

use metric_core::{Metric, PointMetric, Points, Solution};
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::json::{self, signed_label, stored_cluster};
use super::outline::{self, Geometry, Place};
use crate::meaning::directions;
use crate::record::{Record, invalid};
use crate::scene::Scene;
use crate::stored::StoredCluster;

#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    crs: Option<serde_json::Value>,
    features: Map<'a>,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    geometry: Geometry,
    properties: Properties<'a>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Properties<'a> {
    Outline {
        cluster: usize,
        #[serde(flatten)]
        facts: StoredCluster,
    },
    Point {
        id: Cow<'a, str>,
        cluster: i64,
        #[serde(skip_serializing_if = "Option::is_none")]
        nearest: Option<i64>,
    },
    Site {
        id: Cow<'a, str>,
        used: bool,
        cluster: Option<usize>,
        radius: Option<f64>,
    },
    Center {
        cluster: usize,
        radius: f64,
    },
    Existing {
        id: Option<Cow<'a, str>>,
        cluster: usize,
        radius: f64,
    },
}

struct Map<'a> {
    scene: Scene<'a>,
    points: &'a Points<'a>,
    record: &'a Record,
    is_north_first: bool,
}

impl Scene<'_> {
    /// Whether there are two coordinates for each point, which GeoJSON needs.
    pub fn is_map(&self) -> bool {
        self.points.is_some_and(|points| points.dimension() == 2)
    }

    /// Writes a feature for each cluster's outline, each point, and each site or free centre. The
    /// property `kind` tells them apart.
    ///
    /// An outline is the convex hull of a cluster; one whose points are all in one place has none.
    /// On the globe it is cut at the date line, and holds the pole if the points surround that.
    /// Other coordinates are written as they are, x first, with the input's reference system.
    ///
    /// # Errors
    /// If writing fails, this [is no map](Self::is_map), or the record is not of these points.
    pub fn write_geojson(&self, out: impl Write, record: &Record) -> io::Result<()> {
        self.check(record)?;
        let points = self.points.filter(|_| self.is_map());
        let points = points.ok_or_else(|| invalid("GeoJSON needs points with two coordinates"))?;
        let is_north_first = directions(self.axes, Some(points.metric())) == Some(vec![1, 0]);
        let system = self.meaning.and_then(|meaning| meaning.system.as_ref()?.in_geojson());
        let crs = system.map(|name| json!({"type": "name", "properties": {"name": name}}));
        let features = Map { scene: *self, points, record, is_north_first };
        json::write(out, &FeatureCollection { crs, features })
    }
}

impl Serialize for Map<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let solution = self.record.solution();
        let outlines = (0..solution.clusters().len()).filter_map(|label| self.outline(label));
        let points = (0..self.points.len()).map(|point| {
            let (id, cluster) = (self.scene.ids.get(point), signed_label(solution.labels()[point]));
            let nearest = self.record.nearest_labels().map(|all| signed_label(all[point]));
            self.mark(
                &self.points.coordinates_of(point),
                Properties::Point { id, cluster, nearest },
            )
        });
        let existing = solution.clusters().iter().zip(0..).filter_map(|(cluster, label)| {
            let (id, radius) = (self.record.center_id(label, self.scene.ids), cluster.extent());
            let place = cluster.existing().and(self.scene.center_of(cluster))?;
            Some(self.mark(&place, Properties::Existing { id, cluster: label, radius }))
        });
        // Viewers draw later features on top.
        serializer.collect_seq(outlines.chain(points).chain(self.centers(solution)).chain(existing))
    }
}

impl<'a> Map<'a> {
    fn is_globe(&self) -> bool {
        self.points.metric() == PointMetric::Haversine
    }

    fn place(&self, coordinates: &[f64]) -> Place {
        let unscaled = self.scene.meaning.map(|meaning| meaning.to_source_units(coordinates));
        let place = unscaled.as_deref().unwrap_or(coordinates);
        let [x, y] = if self.is_north_first { [place[1], place[0]] } else { [place[0], place[1]] };
        [if self.is_globe() { outline::usual_longitude(x) } else { x }, y]
    }

    fn mark(&self, coordinates: &[f64], properties: Properties<'a>) -> Feature<'a> {
        Feature { geometry: Geometry::Point(self.place(coordinates)), properties }
    }

    fn outline(&self, label: usize) -> Option<Feature<'a>> {
        let members = self.record.solution().clusters()[label].members().iter();
        let places: Vec<Place> =
            members.map(|&point| self.place(&self.points.coordinates_of(point))).collect();
        let geometry = match self.is_globe() {
            true => outline::on_the_globe(&places)?,
            false => outline::in_the_plane(&places)?,
        };
        let facts = stored_cluster(self.record, label, self.scene.ids);
        Some(Feature { geometry, properties: Properties::Outline { cluster: label, facts } })
    }

    /// The candidate sites, or else the centres that are not among the points.
    fn centers(&self, solution: &Solution) -> Vec<Feature<'a>> {
        let clusters = solution
            .clusters()
            .iter()
            .enumerate()
            .filter(|(_, cluster)| cluster.existing().is_none());
        let Some(sites) = self.scene.sites else {
            let centers = clusters.filter_map(|(label, cluster)| {
                let properties = Properties::Center { cluster: label, radius: cluster.extent() };
                Some(self.mark(cluster.center_coordinates()?, properties))
            });
            return centers.collect();
        };
        let labels: FxHashMap<usize, usize> =
            clusters.filter_map(|(label, cluster)| Some((cluster.site()?, label))).collect();
        let site = |(site, coordinates): (usize, Cow<'_, [f64]>)| {
            let (id, cluster) = (sites.ids.get(site), labels.get(&site).copied());
            let radius = cluster.map(|label| solution.clusters()[label].extent());
            self.mark(
                &coordinates,
                Properties::Site { id, used: cluster.is_some(), cluster, radius },
            )
        };
        self.scene.site_coordinates().enumerate().map(site).collect()
    }
}
