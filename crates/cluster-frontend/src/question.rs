//! Holds what a user asks, and checks which of its options go together.

use std::ops::RangeInclusive;

use cluster_facade::{ANY_K, Method, Minimize, Model, Objective, Weights};
use cluster_io::support::Message;
use cluster_io::{OutlierLimit, Record};

use crate::Fault;

/// The options that say what is to be found. `None` is an option that was not given.
#[derive(Debug, Clone)]
#[allow(missing_docs)] // The fields are the command's options.
pub struct Question {
    pub objective: Objective,
    pub k: Option<Counts>,
    pub minimize: Minimize,
    pub power: Option<f64>,
    pub cluster_cost: Option<f64>,
    pub outliers: Option<OutlierLimit>,
    pub cap: Option<f64>,
    pub min_similarity: Option<f64>,
    pub free_centers: bool,
    pub apart: bool,
    pub assign_outliers: bool,
    pub singletons: Singletons,
    pub method: Method,
    pub epsilon: Option<f64>,
}

/// The values of `minimize`.
pub const GOALS: &[(&str, Minimize)] =
    &[("sum", Minimize::Sum), ("largest", Minimize::Largest), ("outliers", Minimize::Outliers)];

/// The options that give more than distances, as far as they were given.
#[derive(Debug, Clone, Copy, Default)]
pub struct Extras<'a> {
    /// The option that gives sites.
    pub sites: Option<&'a str>,
    /// The option that gives weights.
    pub weights: Option<&'a str>,
    /// Whether there are existing centres.
    pub has_existing: bool,
    /// Whether the possible centres have scores.
    pub has_scores: bool,
}

/// How many clusters there may be.
#[derive(Debug, Clone)]
pub enum Counts {
    /// At most this many clusters.
    One(usize),
    /// A result for each k of a range, even if it has only one.
    Range(RangeInclusive<usize>),
    /// As few as the cap allows.
    Fewest,
}

/// Which vertices of an unweighted graph may be clusters by themselves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Singletons {
    /// Any vertex may, and the input need be no graph.
    Any,
    /// No vertex may.
    Forbidden,
    /// These vertices, and no others.
    Given(Vec<usize>),
    /// The singletons that follow from these centres of an optimum.
    FromCenters(Vec<usize>),
}

impl Question {
    /// Refuses options that do not go together.
    pub fn check(&self, extras: Extras<'_>) -> Result<(), Fault> {
        let (cap, is_radii) = (self.cap_flag(), self.objective == Objective::Radii);
        let (sites, existing) = (extras.sites, extras.has_existing.then_some("--existing"));
        let centers = self.free_centers.then_some("--free-centers").or(sites).or(existing);
        let prefer = extras.has_scores.then_some("--prefer");
        let centers = centers.or(prefer).or(self.apart.then_some("--apart"));
        let is_fewest = matches!(self.k, Some(Counts::Fewest));
        let (covers_most, has_cap) =
            (self.minimize == Minimize::Outliers, self.cap.or(self.min_similarity).is_some());
        let (is_sum, has_prices) =
            (self.minimize == Minimize::Sum, self.power.or(self.cluster_cost).is_some());
        let goal = if covers_most { "--minimize outliers" } else { "--minimize largest" };
        let fault = match (&self.k, centers, self.first_model_flag().or(sites).or(extras.weights)) {
            (_, Some(flag), _) if !is_radii => {
                format!("`{flag}` is for minsum radii; a diameter has no centre")
            }
            _ if self.cap.is_some() && self.min_similarity.is_some() => {
                format!("`--min-similarity` is a cap too; give it or `{cap}`, not both")
            }
            _ if *self.ks().start() == 0 && existing.is_none() => {
                "the number of clusters must be 1 or more; `-k 0` shows what `--existing` centres do alone".to_owned()
            }
            _ if self.apart && !is_fewest => "`--apart` needs `-k fewest`".to_owned(),
            _ if self.apart && (sites.is_some() || self.free_centers || self.allows_outliers()) => {
                let other = sites.unwrap_or(if self.free_centers { "--free-centers" } else { "--outliers" });
                format!("`--apart` does not go with `{other}`")
            }
            _ if prefer.is_some() && is_sum && !is_fewest => {
                "a sum takes no `--prefer`; give `-k fewest`, `--minimize largest` or `--minimize outliers`".to_owned()
            }
            _ if prefer.is_some() && self.free_centers => {
                "`--prefer` chooses among points or sites, so it does not go with `--free-centers`".to_owned()
            }
            (None | Some(Counts::Fewest), ..) if !is_sum => format!("`{goal}` needs a number or a range for `-k`"),
            _ if covers_most && !has_cap => format!("`--minimize outliers` needs a cap; add `{cap}`"),
            _ if covers_most && (has_prices || self.outliers.is_some()) => {
                "`--minimize outliers` takes no `--outliers`, `--power` or `--cluster-cost`".to_owned()
            }
            _ if !is_sum && has_prices => format!("`{goal}` takes no `--power` and no `--cluster-cost`"),
            _ if existing.is_some() && is_sum && !is_fewest => {
                "a sum takes no `--existing`; give `-k fewest`, `--minimize largest` or `--minimize outliers`".to_owned()
            }
            _ if extras.weights.is_none() && matches!(self.outliers, Some(OutlierLimit::Weight(_))) => {
                "without weights, `--outliers` is a whole number of points, or a share from 0% to 100%".to_owned()
            }
            (Some(Counts::Fewest), ..) if !has_cap => {
                format!("`-k fewest` needs a cap; add `{cap}` or `--min-similarity`")
            }
            (Some(Counts::Fewest), ..) if has_prices => {
                "`-k fewest` only counts clusters, so it takes no `--power` and no `--cluster-cost`"
                    .to_owned()
            }
            (None, ..) if self.cluster_cost.is_none_or(|cost| cost == 0.0) => format!(
                "`-k` is needed unless `--cluster-cost` is above 0; give a number, or `-k fewest` with `{cap}`"
            ),
            _ if self.free_centers && sites.is_some() => format!(
                "centres are either free or at sites; give `--free-centers` or `{}`, not both",
                sites.unwrap_or_default()
            ),
            (.., Some(flag)) if self.needs_graph() => format!(
                "`{flag}` needs `--method search`, which does not take `--no-singletons`, `--singletons` or `--centers`"
            ),
            (.., Some(flag)) if !matches!(self.method, Method::Auto | Method::Search) => {
                format!("`--method {}` does not take `{flag}`; use `--method search`", self.method)
            }
            _ => return Ok(()),
        };
        Err(Fault::wrong_call(fault))
    }

    /// Whether only an unweighted graph will do.
    pub fn needs_graph(&self) -> bool {
        self.singletons != Singletons::Any
    }

    /// Each k to solve for.
    pub fn ks(&self) -> RangeInclusive<usize> {
        match &self.k {
            Some(Counts::One(k)) => *k..=*k,
            Some(Counts::Range(range)) => range.clone(),
            Some(Counts::Fewest) | None => ANY_K..=ANY_K,
        }
    }

    /// Whether k is a range, even of one value.
    pub fn is_curve(&self) -> bool {
        matches!(self.k, Some(Counts::Range(_)))
    }

    pub(crate) fn cap_flag(&self) -> &'static str {
        if self.objective == Objective::Radii { "--max-radius" } else { "--max-diameter" }
    }

    /// The first option given that only the search method takes.
    fn first_model_flag(&self) -> Option<&'static str> {
        let given = [
            ("--minimize largest", self.minimize == Minimize::Largest),
            ("--power", self.power.is_some_and(|power| power != 1.0)),
            ("--cluster-cost", self.cluster_cost.is_some_and(|cost| cost != 0.0)),
            ("--outliers", self.allows_outliers()),
            (self.cap_flag(), self.cap.is_some()),
            ("--min-similarity", self.min_similarity.is_some()),
            ("--free-centers", self.free_centers),
        ];
        given.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    pub(crate) fn allows_outliers(&self) -> bool {
        self.outliers.is_some_and(|limit| limit.weight(1.0) > 0.0)
    }

    /// Whether weights would change the answer.
    pub fn counts_outliers(&self) -> bool {
        self.allows_outliers() || self.minimize == Minimize::Outliers
    }

    /// What to try next, if one cluster takes nearly all points.
    pub fn note_on_giant(&self, record: &Record) -> Option<Message> {
        let trim = "`--outliers 20%` and `--assign-outliers`";
        let advice = match self.minimize {
            _ if self.needs_graph() || !record.has_giant_cluster() => return None,
            Minimize::Sum if self.power.is_none_or(|power| power == 1.0) => format!(
                "as is usual for this objective unless the groups lie far apart. For clusters of similar size, add `--power 2`; if groups touch or have many dimensions, give `--minimize largest` with {trim}"
            ),
            Minimize::Sum => format!(
                "since stray points set the extents. To find groups, give `--minimize largest` in place of the power, with {trim}"
            ),
            _ if self.allows_outliers() => {
                "so there may be no round groups; or allow more `--outliers`".to_owned()
            }
            _ => format!("since stray points use up the clusters. To find groups, add {trim}"),
        };
        Some(Message::new(format!("one cluster takes nearly all points, {advice}")))
    }

    /// The model for an input of `points` points.
    pub(crate) fn model(&self, points: usize, weights: Option<&Weights>) -> Model {
        let mut model = Model::new()
            .power(self.power.unwrap_or(1.0))
            .cluster_cost(self.cluster_cost.unwrap_or(0.0))
            .minimize(self.minimize);
        match (self.outliers, weights) {
            (Some(limit), Some(weights)) => model.outlier_weight = limit.weight(weights.total()),
            (limit, _) => model.outliers = limit.map_or(0, |limit| limit.count(points)),
        }
        model.max_extent = self.cap;
        model.fewest = matches!(self.k, Some(Counts::Fewest));
        model.free_centers = self.free_centers;
        model.apart = self.apart;
        model
    }
}
