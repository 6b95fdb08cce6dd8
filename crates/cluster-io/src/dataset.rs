//! Holds what was read: the data, the names of its points, and the notices for the user.

use metric_core::{Matrix, PointMetric, Points, SiteDistances, SparseMatrix, Weights};
use petgraph::graph::UnGraph;

use crate::error::escaped;
use crate::meaning::Meaning;
use crate::message::Message;
use crate::{Format, Ids, ReadError};

/// What a file holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Data {
    /// Points with coordinates.
    Points(Points<'static>),
    /// Distances between all pairs.
    Matrix(Matrix<'static>),
    /// A graph without loops or parallel edges, whose weights are lengths. Node indices follow
    /// the ids.
    Graph(UnGraph<(), f64>),
    /// The distance from each point to each candidate site, infinite where it is out of reach.
    SiteDistances(SiteDistances),
    /// The distances of the listed pairs. All others are out of reach.
    Pairs(SparseMatrix),
}

/// A file that has been read and validated.
#[derive(Debug, Clone)]
pub struct Dataset {
    pub(crate) format: Format,
    pub(crate) data: Data,
    pub(crate) ids: Ids,
    pub(crate) site_ids: Option<Ids>,
    pub(crate) weights: Option<Weights>,
    pub(crate) scores: Option<Vec<f64>>,
    pub(crate) meaning: Meaning,
    pub(crate) description: String,
    /// Readers mark options and places in these as in a [`Message`]. `with_final_notices` spells
    /// them out.
    pub(crate) notices: Vec<String>,
    pub(crate) notes: Vec<Message>,
}

impl Dataset {
    pub(crate) fn new(format: Format, data: Data, ids: Ids, description: String) -> Self {
        Self {
            format,
            data,
            ids,
            site_ids: None,
            weights: None,
            scores: None,
            meaning: Meaning::default(),
            description,
            notices: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Ends the reading: keeps the notices as data, and also as text that is safe to print.
    pub(crate) fn with_final_notices(mut self) -> Self {
        self.notes = self.notices.iter().map(|notice| Message::new(escaped(notice))).collect();
        self.notices = self.notes.iter().map(Message::to_string).collect();
        self.description = escaped(&self.description);
        self
    }

    /// The format that it was read as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The points, distances or graph.
    pub fn data(&self) -> &Data {
        &self.data
    }

    /// The names of the points.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The names of the sites, for [`Data::SiteDistances`].
    pub fn site_ids(&self) -> Option<&Ids> {
        self.site_ids.as_ref()
    }

    /// The weights, if the options named their [column](crate::ReadOptions::weight_column).
    pub fn weights(&self) -> Option<&Weights> {
        self.weights.as_ref()
    }

    /// The cap that holds the pairs of at least this similarity, for `Model::max_extent`. A pair
    /// that is given as exactly `least` is within it.
    ///
    /// # Errors
    /// Unless it was read as [similarities](crate::ReadOptions::similarity), or has the cosine or
    /// the Jaccard distance; or if `least` is above the similarity of identical points.
    pub fn cap_for_similarity(&self, least: f64) -> Result<f64, ReadError> {
        self.meaning.cap_for_similarity(least)
    }

    /// One line on what was read: the kind, the count, the columns and the metric.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// What was dropped, assumed or doubtful, for the user to see.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }
}

pub(crate) fn metric_name(metric: PointMetric) -> String {
    match metric {
        PointMetric::Haversine => "haversine (km)".to_owned(),
        other => format!("{other:?}").to_lowercase(),
    }
}
