//! Records what a dataset's numbers mean. Sites, new points and maps are all brought into line with
//! it.

use metric_core::PointMetric;

use crate::error::{escaped, fault};
use crate::message::Message;
use crate::scaling::Scaling;
use crate::similarity::TopSimilarity;
use crate::system::System;
use crate::{ReadError, headings};

/// No angle is this large, and metres on a map seldom smaller.
const MAP_METRES: f64 = 1e4;
/// The size of coordinates is judged by this many points.
const SAMPLE_POINTS: usize = 64;
/// What the rounding of a similarity that is no short decimal can amount to.
const CAP_SLACK: f64 = 2e-14;

/// How the columns of a source became the coordinates, or the distances, of a dataset.
#[derive(Debug, Clone, Default)]
pub struct Meaning {
    /// The metric of the coordinates, or `None` if there are no coordinates.
    pub(crate) metric: Option<PointMetric>,
    pub(crate) dimension: usize,
    /// A name for each coordinate, or none.
    pub(crate) axes: Vec<String>,
    pub(crate) system: Option<System>,
    pub(crate) magnitude: Magnitude,
    /// If the source was a table, this is its width. The next two fields have the columns that were
    /// used, and their headings.
    pub(crate) table_width: usize,
    pub(crate) columns: Vec<usize>,
    pub(crate) headings: Vec<String>,
    pub(crate) name_column: Option<usize>,
    /// The row of each point, if some rows were left out.
    pub(crate) rows: Option<Vec<usize>>,
    /// Whether the data went straight to a solver, so that arrays beside it have its order of
    /// columns.
    pub(crate) is_as_given: bool,
    /// A column that was left out, and is headed as weights are.
    pub(crate) spare_weights: Option<String>,
    pub(crate) similarity: Option<TopSimilarity>,
    pub(crate) listed_range: Option<[f64; 2]>,
    pub(crate) scaling: Option<Scaling>,
    /// What TSPLIB does to each distance.
    pub(crate) rounding: Option<fn(f64) -> f64>,
}

/// The unit that points with two coordinates seem to have, judged by their size alone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Magnitude {
    Degrees,
    MapMetres,
    #[default]
    Unclear,
}

impl Magnitude {
    pub fn of(points: impl Iterator<Item = impl AsRef<[f64]>> + Clone, dimension: usize) -> Self {
        let size = |place: &[f64]| place[0].abs().max(place[1].abs());
        let mut sizes = points.take(SAMPLE_POINTS).map(|place| size(place.as_ref()));
        if dimension != 2 {
            Self::Unclear
        } else if sizes.clone().all(|size| size >= MAP_METRES) {
            Self::MapMetres
        } else if sizes.all(|size| size <= 180.0) {
            Self::Degrees
        } else {
            Self::Unclear
        }
    }
}

impl Meaning {
    /// How coordinates are measured, if there are any.
    pub fn metric(&self) -> Option<PointMetric> {
        self.metric
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The name of a coordinate, if it has one.
    pub fn axis(&self, axis: usize) -> Option<&str> {
        self.axes.get(axis).map(String::as_str)
    }

    /// The similarity that means identical, if the source held similarities.
    pub fn top_similarity(&self) -> Option<f64> {
        self.similarity.map(|top| top.value)
    }

    /// The least and the largest distance, if only near pairs were listed.
    pub fn listed_range(&self) -> Option<[f64; 2]> {
        self.listed_range
    }

    /// As [`Dataset::cap_for_similarity`](crate::Dataset::cap_for_similarity).
    pub fn cap_for_similarity(&self, least: f64) -> Result<f64, ReadError> {
        let is_similarity_metric =
            matches!(self.metric, Some(PointMetric::Cosine | PointMetric::Jaccard));
        let top = self.similarity.or(is_similarity_metric.then(|| TopSimilarity::new(1.0))).ok_or_else(|| {
            fault!(
                BadOption,
                "`--min-similarity` needs similarities; give `--similarity` with the value that means identical, `--metric cosine` or `--metric jaccard`"
            )
        })?;
        let cap = top.less(least);
        if !(cap >= 0.0 && cap.is_finite()) {
            let top = top.value;
            return Err(fault!(
                BadOption,
                "`--min-similarity` is {least}, but can be {top} at most"
            ));
        }
        let slack = match self.metric {
            Some(_) if (least * top.unit).round() / top.unit != least => CAP_SLACK,
            _ => 0.0,
        };
        Ok(cap + slack)
    }

    /// Whether distances are rounded as TSPLIB does.
    pub fn rounds_distances(&self) -> bool {
        self.rounding.is_some()
    }

    /// Whether the source was a table whose rows are the points.
    pub fn has_row_for_each_point(&self) -> bool {
        self.table_width > 0
    }

    /// The column of a table that names the points.
    pub fn name_column(&self) -> Option<usize> {
        self.name_column
    }

    /// The row of each point, if some rows were left out.
    pub fn rows(&self) -> Option<&[usize]> {
        self.rows.as_deref()
    }

    /// For data that went straight to a solver, the coordinates in the order of their columns.
    pub fn given_order(&self) -> Option<Vec<usize>> {
        let mut axes = Vec::from_iter(0..self.columns.len());
        axes.sort_by_key(|&axis| self.columns[axis]);
        (self.is_as_given && axes.len() == self.dimension && !axes.is_sorted()).then_some(axes)
    }

    /// A note for a question that counts outliers, if a column that was left out could weigh them.
    pub fn unused_weights(&self) -> Option<Message> {
        let name = escaped(self.spare_weights.as_ref()?);
        Some(Message::new(format!(
            "each point counts as one; to weigh the outliers by column {name}, give `--weight-column {name}`"
        )))
    }

    /// Whether a map knows where on earth the coordinates are.
    pub fn is_on_earth(&self) -> bool {
        self.system.is_some() || self.is_in_degrees()
    }

    /// Converts coordinates from the units that are measured to those of the source. The two differ
    /// only after [`standardize`](crate::ReadOptions::standardize).
    pub(crate) fn to_source_units(&self, coordinates: &[f64]) -> Vec<f64> {
        let mut coordinates = coordinates.to_vec();
        self.scaling.iter().for_each(|scaling| scaling.undo(&mut coordinates));
        coordinates
    }

    pub(crate) fn directions(&self) -> Option<Vec<usize>> {
        directions(&self.axes, self.metric)
    }

    pub(crate) fn has_place_headings(&self) -> bool {
        self.dimension == 2 && !headings::places(&self.axes).is_empty()
    }

    pub(crate) fn is_in_degrees(&self) -> bool {
        match &self.system {
            Some(system) if system.is_known() => system.is_geographic(),
            _ => self.metric == Some(PointMetric::Haversine) || self.has_place_headings(),
        }
    }
}

/// For each coordinate, 0 if it runs east, 1 north and 2 up, if that is known of all.
pub(crate) fn directions(axes: &[String], metric: Option<PointMetric>) -> Option<Vec<usize>> {
    match axes.len() {
        _ if metric == Some(PointMetric::Haversine) => Some(vec![1, 0]),
        2 | 3 => {
            let columns = headings::compass(axes).filter(|columns| columns.len() == axes.len())?;
            (0..axes.len()).map(|axis| columns.iter().position(|&at| at == axis)).collect()
        }
        _ => None,
    }
}
