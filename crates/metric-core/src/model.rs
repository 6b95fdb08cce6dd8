//! The objective and the constraints of a clustering, besides k.

use crate::error::Error;
use crate::limits::{MAX_DISTANCE, MAX_POWER};

/// What the cost of a clustering is, unless its clusters are [only counted](Model::fewest).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Minimize {
    /// The sum over the clusters.
    #[default]
    Sum,
    /// The number of outliers, or their [weight](crate::Weights), within k and a cap: maximal
    /// covering. Extents are kept small, with no claim.
    Outliers,
    /// The largest radius or diameter: k-center. The other extents are kept small, with no claim.
    Largest,
}

/// What a clustering costs and must obey. The default is the plain sum of radii or diameters.
///
/// The cost is the sum over the clusters of `cluster_cost + extent ^ power`. All options combine,
/// also with [sites](crate::WithSites), and are validated when the model is used.
///
/// ```
/// let towers = metric_core::Model::new().power(2.0).cluster_cost(50.0).max_extent(12.0);
/// assert_eq!(towers.cost_of(3.0), 59.0);
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Model {
    /// Each extent is raised to this power, from 1 to [`MAX_POWER`].
    pub power: f64,
    /// Paid for each cluster, singletons too.
    pub cluster_cost: f64,
    /// At most this many points are in no cluster.
    pub outliers: usize,
    /// No radius or diameter is larger. It is a distance, not raised to the power.
    pub max_extent: Option<f64>,
    /// Whether the cost is the number of clusters instead. This needs a cap.
    pub fewest: bool,
    /// Whether a centre may stand anywhere, for radii on Euclidean points.
    pub free_centers: bool,
    /// What the cost is.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub minimize: Minimize,
    /// The outliers have at most this [weight](crate::Weights). The larger of this and `outliers`
    /// applies, and without weights each point weighs 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub outlier_weight: f64,
    /// Whether no centre may be within the cap of another, for the fewest clusters by radii.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub apart: bool,
}

#[cfg(feature = "serde")]
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Model {
    /// The plain objective.
    pub const fn new() -> Self {
        Self {
            power: 1.0,
            cluster_cost: 0.0,
            outliers: 0,
            max_extent: None,
            fewest: false,
            free_centers: false,
            minimize: Minimize::Sum,
            outlier_weight: 0.0,
            apart: false,
        }
    }

    /// Raises each extent to `power`. From 2 on, this favours clusters of similar size.
    #[must_use]
    pub fn power(self, power: f64) -> Self {
        Self { power, ..self }
    }

    /// Charges for each cluster. With [`ANY_K`](crate::ANY_K), that decides their number.
    #[must_use]
    pub fn cluster_cost(self, cluster_cost: f64) -> Self {
        Self { cluster_cost, ..self }
    }

    /// Lets up to `outliers` points stay in no cluster.
    #[must_use]
    pub fn outliers(self, outliers: usize) -> Self {
        Self { outliers, ..self }
    }

    /// Lets points of up to this weight in all stay in no cluster.
    #[must_use]
    pub fn outlier_weight(self, outlier_weight: f64) -> Self {
        Self { outlier_weight, ..self }
    }

    /// Chooses what the cost is.
    #[must_use]
    pub fn minimize(self, minimize: Minimize) -> Self {
        Self { minimize, ..self }
    }

    /// Whether it asks for set cover, maximal covering or k-center, and not for a sum.
    pub fn is_covering(&self) -> bool {
        self.fewest || self.minimize != Minimize::Sum
    }

    /// Caps each radius or diameter. A distance that equals the cap is within it, even where
    /// [rounding](crate::Metric::rounding_error) has left it a little above.
    #[must_use]
    pub fn max_extent(self, cap: f64) -> Self {
        Self { max_extent: Some(cap), ..self }
    }

    /// Asks for the fewest clusters within the cap. Their extents are kept small, with no claim.
    #[must_use]
    pub fn fewest(self) -> Self {
        Self { fewest: true, ..self }
    }

    /// Keeps the centres of the [fewest](Self::fewest) clusters apart: no new one is within the cap of
    /// another centre, new or existing. The cost and the bound are those of this stricter problem. It is
    /// for radii without sites, free centres or outliers, and covers even the points that weigh nothing.
    #[must_use]
    pub fn apart(self) -> Self {
        Self { apart: true, ..self }
    }

    /// Lets centres stand anywhere, so that a cluster costs its smallest enclosing ball.
    #[must_use]
    pub fn free_centers(self) -> Self {
        Self { free_centers: true, ..self }
    }

    /// Whether this is the plain objective.
    pub fn is_plain(&self) -> bool {
        *self == Self::new()
    }

    /// What one cluster of this extent adds to the cost, whatever the cap: 0 unless the cost is a sum or a count.
    pub fn cost_of(&self, extent: f64) -> f64 {
        match self.power {
            _ if self.fewest => 1.0,
            _ if self.minimize != Minimize::Sum => 0.0,
            1.0 => self.cluster_cost + extent,
            power => self.cluster_cost + extent.powf(power),
        }
    }

    /// Whether this extent is at most the cap, with no allowance for rounding.
    pub fn allows(&self, extent: f64) -> bool {
        extent <= self.max_extent.unwrap_or(f64::MAX)
    }

    /// Checks the options, as every solver does.
    ///
    /// # Errors
    /// If a number is out of range, or options contradict each other.
    pub fn validate(&self) -> Result<(), Error> {
        if !(1.0..=MAX_POWER).contains(&self.power) {
            return Err(Error::BadPower { value: self.power });
        }
        if !(0.0..=MAX_DISTANCE).contains(&self.cluster_cost) {
            return Err(Error::BadClusterCost { value: self.cluster_cost });
        }
        if !(0.0..=f64::MAX).contains(&self.outlier_weight) {
            return Err(Error::BadOutlierWeight { value: self.outlier_weight });
        }
        let is_bare = |cap| {
            *self
                == Self { free_centers: self.free_centers, ..Self::new() }
                    .minimize(self.minimize)
                    .max_extent(cap)
        };
        let has_prices = self.power != 1.0 || self.cluster_cost != 0.0;
        let has_outliers = self.outliers > 0 || self.outlier_weight > 0.0;
        if self.apart && (!self.fewest || self.free_centers || has_outliers) {
            return Err(Error::ApartMisused);
        }
        match self.max_extent {
            Some(value) if !(0.0..=f64::MAX).contains(&value) => Err(Error::BadCap { value }),
            cap if self.minimize == Minimize::Outliers && !cap.is_some_and(is_bare) => {
                Err(Error::LeastOutliersMisused)
            }
            _ if self.minimize == Minimize::Largest && (self.fewest || has_prices) => {
                Err(Error::LargestMisused)
            }
            None if self.fewest => Err(Error::FewestWithoutCap),
            _ if self.fewest && has_prices => Err(Error::FewestWithCosts),
            _ => Ok(()),
        }
    }
}
