//! Chooses the region that stands for a cluster in a picture, and its colour.

use geo::{ConvexHull, Destination, Haversine, MultiPoint};
use metric_core::{Cluster, Metric, PointMetric, Points};

use super::canvas::{COLOURS, Scale};
use super::projection::Projection;
use crate::Scene;

/// A wider ball on the globe is too distorted on a flat map to tell more than its hull does.
const MAX_MAPPED_RADIUS_KM: f64 = 2500.0;
const KM_PER_DEGREE: f64 = 111.2;
const RIM_CORNERS: u32 = 40;
/// A colour is chosen to differ from those of this many earlier clusters at most.
const MAX_COMPARED: usize = 2000;

/// The region of a cluster, in the units of the projection.
pub(super) enum Patch {
    Disc {
        center: [f64; 2],
        radius: f64,
    },
    /// A ball on the globe, as the map distorts it.
    Rim(Vec<[f64; 2]>),
    /// The hull of the members, and of the centre if there is one.
    Hull {
        center: Option<[f64; 2]>,
    },
}

impl Patch {
    pub fn new(
        cluster: &Cluster,
        points: &Points<'_>,
        scene: &Scene<'_>,
        view: &Projection,
    ) -> Self {
        let Some(coordinates) = scene.center_of(cluster) else {
            return Self::Hull { center: None };
        };
        let (center, radius) = (view.place(&coordinates), cluster.extent());
        match points.metric() {
            // A Euclidean ball projects to a disc of the same radius.
            PointMetric::Euclidean if points.obeys_triangle_inequality() => {
                Self::Disc { center, radius }
            }
            PointMetric::Haversine
                if radius <= MAX_MAPPED_RADIUS_KM
                    && center[1].abs() + radius / KM_PER_DEGREE < 85.0 =>
            {
                let corner = |step: u32| {
                    let bearing = f64::from(360 * step / RIM_CORNERS);
                    let corner =
                        Haversine.destination([0.0, center[1]].into(), bearing, radius * 1e3);
                    [center[0] + corner.x(), corner.y()]
                };
                Self::Rim((0..RIM_CORNERS).map(corner).collect())
            }
            _ => Self::Hull { center: Some(center) },
        }
    }

    /// What must be in view, besides the members.
    pub fn reach(&self) -> Vec<[f64; 2]> {
        match self {
            Self::Disc { center, radius } => {
                vec![center.map(|x| x - radius), center.map(|x| x + radius)]
            }
            Self::Rim(corners) => corners.clone(),
            Self::Hull { center } => Vec::from_iter(*center),
        }
    }

    /// The region in pixels. `members` are in pixels already.
    pub fn shape(&self, members: impl Iterator<Item = [f64; 2]>, [x, y]: [Scale; 2]) -> Shape {
        let pixel = |[across, up]: [f64; 2]| [x.at(across), y.at(up)];
        match self {
            Self::Disc { center, radius } => {
                let ([cx, cy], r) = (pixel(*center), x.at(center[0] + radius) - x.at(center[0]));
                let markup = format!(r#"<circle cx="{cx:.1}" cy="{cy:.1}" r="{r:.1}"/>"#);
                Shape { markup, top: [cx, cy - r] }
            }
            Self::Rim(corners) => Shape::polygon(
                corners
                    .iter()
                    .map(|&corner| pixel(corner).map(|x| (10.0 * x).round() / 10.0))
                    .collect(),
            ),
            Self::Hull { center } => {
                let places = members.chain(center.map(pixel)).map(|place| place.map(f64::round));
                let hull = MultiPoint::from_iter(places).convex_hull();
                Shape::polygon(
                    hull.exterior().coords().map(|corner| [corner.x, corner.y]).collect(),
                )
            }
        }
    }
}

/// A region in pixels.
pub(super) struct Shape {
    pub markup: String,
    /// Where its label goes.
    pub top: [f64; 2],
}

impl Shape {
    fn polygon(corners: Vec<[f64; 2]>) -> Self {
        let top = corners.iter().copied().min_by(|a, b| a[1].total_cmp(&b[1])).unwrap_or_default();
        let corners: String = corners.iter().map(|[x, y]| format!("{x},{y} ")).collect();
        Self { markup: format!(r#"<polygon points="{corners}"/>"#), top }
    }
}

/// An index into [`COLOURS`] for the cluster at each place: all colours in turn, and from then on
/// the one whose nearest use is farthest away.
pub(super) fn colours_apart(places: &[[f64; 2]]) -> Vec<usize> {
    let mut colours: Vec<usize> = Vec::new();
    for (rank, [x, y]) in places.iter().enumerate() {
        let mut nearest = [f64::INFINITY; COLOURS.len()];
        for at in rank.saturating_sub(MAX_COMPARED)..rank {
            let squared = (places[at][0] - x).powi(2) + (places[at][1] - y).powi(2);
            nearest[colours[at]] = nearest[colours[at]].min(squared);
        }
        let farthest = (0..COLOURS.len()).rev().max_by(|&a, &b| nearest[a].total_cmp(&nearest[b]));
        colours.push(farthest.unwrap_or(0));
    }
    colours
}
