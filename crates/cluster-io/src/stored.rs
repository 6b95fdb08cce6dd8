//! Defines the JSON result format, for writing and for reading. Fields may be added, but none may
//! change its meaning.

use metric_core::{Minimize, Model, Objective, Status};
use serde::{Deserialize, Serialize};
use serde_json::Number;

use crate::ReadError;
use crate::error::fault;
use crate::record::Record;
use crate::words::total_weight;

/// The version for a result of the plain objective, which every release reads.
pub(crate) const PLAIN_VERSION: u32 = 1;
/// The version for a result with a model, which a reader of version 1 would misjudge.
pub(crate) const GENERAL_VERSION: u32 = 2;
/// The version for a result with weights, existing centres or another goal, which a reader of
/// version 2 would misjudge.
pub(crate) const DEMAND_VERSION: u32 = 3;
/// The version for a result whose centres are apart, or with k = 0, which a reader of version 3
/// would misjudge.
pub(crate) const REPRESENTATIVES_VERSION: u32 = 4;

/// One result. `I` and `L` hold the ids and labels: borrowed for writing, owned for reading.
#[derive(Serialize, Deserialize)]
pub(crate) struct Stored<I, L> {
    #[serde(default)]
    pub format_version: u32,
    pub objective: Objective,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<StoredModel>,
    pub method: String,
    pub status: Status,
    pub n: usize,
    /// The limit on clusters. In a file it may be null, but not missing.
    #[serde(deserialize_with = "Option::deserialize")]
    pub k: Option<usize>,
    pub cost: f64,
    pub lower_bound: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub allowed_singletons: Option<Vec<String>>,
    pub ids: I,
    pub labels: L,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest_labels: Option<L>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outliers: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outlier_weight: Option<f64>,
    pub clusters: Vec<StoredCluster>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredCluster {
    pub size: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub existing: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center_coordinates: Option<Vec<f64>>,
    /// The centre as it was measured. Scaling `center_coordinates` back would move it by a
    /// rounding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standardized_center: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diameter: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub farthest_pair: Option<[String; 2]>,
}

/// The options that differ from the plain objective, named as on the command line.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct StoredModel {
    #[serde(skip_serializing_if = "Option::is_none")]
    power: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cluster_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    /// A count, or with weights a weight.
    outliers: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimize: Option<Minimize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<StoredWeights>,
    /// The number of existing centres.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub existing: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_diameter: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fewest: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    free_centers: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    apart: Option<bool>,
    /// The column of the input, or of its sites, that had the scores of the possible centres.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score_column: Option<String>,
    /// The number of candidate sites.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sites: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site_distances: Option<SiteTable>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SiteTable {
    pub columns: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct StoredWeights {
    pub total: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
}

impl StoredModel {
    pub fn of(record: &Record) -> Self {
        let (model, objective) = (record.solution().model(), record.solution().objective());
        let cap_of = |capped| model.max_extent.filter(|_| objective == capped);
        Self {
            power: Some(model.power).filter(|&power| power != 1.0),
            cluster_cost: Some(model.cluster_cost).filter(|&cost| cost != 0.0),
            outliers: match model.outlier_weight > model.outliers as f64 {
                true => Number::from_f64(model.outlier_weight),
                false => (model.outliers != 0).then(|| model.outliers.into()),
            },
            minimize: Some(model.minimize).filter(|&goal| goal != Minimize::Sum),
            weights: record.solution().outlier_weight().map(|_| StoredWeights {
                total: total_weight(record.solution()),
                column: record.weight_column.clone(),
            }),
            existing: record.existing_count(),
            max_radius: cap_of(Objective::Radii),
            max_diameter: cap_of(Objective::Diameters),
            fewest: model.fewest.then_some(true),
            free_centers: model.free_centers.then_some(true),
            apart: model.apart.then_some(true),
            score_column: record.score_column.clone(),
            sites: record.site_count(),
            site_distances: record.site_columns.clone().map(|columns| SiteTable { columns }),
        }
    }

    pub fn to_model(&self, objective: Objective) -> Result<Model, ReadError> {
        let mut model = Model::new()
            .power(self.power.unwrap_or(1.0))
            .cluster_cost(self.cluster_cost.unwrap_or(0.0))
            .minimize(self.minimize.unwrap_or_default());
        match self.outliers.as_ref().map(|limit| (limit.as_u64(), limit.as_f64())) {
            Some((Some(count), _)) => model.outliers = usize::try_from(count).unwrap_or(usize::MAX),
            Some((_, weight)) => model.outlier_weight = weight.unwrap_or(f64::NAN),
            None => {}
        }
        model.fewest = self.fewest.unwrap_or(false);
        model.free_centers = self.free_centers.unwrap_or(false);
        model.apart = self.apart.unwrap_or(false);
        model.max_extent = match (objective, self.max_radius, self.max_diameter) {
            (Objective::Radii, cap, None) | (Objective::Diameters, None, cap) => cap,
            _ => return Err(fault!(BadResult, "the model's cap is not one on {objective}")),
        };
        Ok(model)
    }
}
