//! Copies and existing centres become weights, so that no solver needs to know of either.

use std::sync::Arc;

use metric_core::support::{self, from_center, larger, nearest_existing, refilled, renamed};
use metric_core::{Cluster, Metric, Minimize, Model, Points};

use crate::proof::space::distinct_places;
use crate::proof::thresholds::{MAX_MERGED_PLACES, TILE};

pub(in crate::proof) enum Reduction {
    None,
    /// Equal points are one, with all their weight. Where one is in a cluster, all can join it.
    Copies {
        places: Points<'static>,
        firsts: Vec<usize>,
        copies: Vec<Vec<usize>>,
    },
    /// For each point, the distance to the nearest existing centre within the cap, and that centre.
    /// Such a point weighs nothing, and so may be left out.
    Served(Vec<Option<(f64, usize)>>),
}

impl Reduction {
    pub fn of(input: &dyn Metric, model: &Model) -> Self {
        let cap = model.max_extent.unwrap_or(f64::MAX);
        if let Some(nearest) = nearest_existing(input, cap, TILE.get()) {
            let served = |center: (f64, usize)| model.allows(center.0).then_some(center);
            return Self::Served(nearest.into_iter().map(served).collect());
        }
        let has_outliers = support::allowed_units(model, input.demand().weights) > 0
            || model.minimize == Minimize::Outliers;
        let merged = |points: &Points<'_>| {
            let (firsts, labels) =
                distinct_places(points, MAX_MERGED_PLACES.min(points.len() / 2))?;
            let mut copies = vec![Vec::new(); firsts.len()];
            labels.into_iter().zip(0..).for_each(|(label, point)| copies[label].push(point));
            Some(Self::Copies { places: support::subset(points, &firsts), firsts, copies })
        };
        input
            .as_points()
            .filter(|_| has_outliers && input.sites().is_none())
            .and_then(merged)
            .unwrap_or(Self::None)
    }

    /// The distances to solve on.
    pub fn metric<'a>(&'a self, input: &'a dyn Metric) -> &'a dyn Metric {
        if let Self::Copies { places, .. } = self { places } else { input }
    }

    /// The weights of the reduced points, or `None` if each is 1. Points within `reach` of an existing
    /// centre weigh 0.
    pub fn weights(&self, input: &dyn Metric, model: &Model, reach: f64) -> Option<Arc<[u64]>> {
        // Centres that are apart must cover every point, whatever it weighs.
        let given = input.demand().weights.filter(|_| !model.apart).map(support::units);
        let weight = |point: usize| given.map_or(1, |units| units[point]);
        match self {
            Self::None => given.cloned(),
            Self::Copies { copies, .. } => Some(
                copies.iter().map(|all| all.iter().map(|&point| weight(point)).sum()).collect(),
            ),
            Self::Served(nearest) => Some(
                nearest
                    .iter()
                    .zip(0..)
                    .map(|(served, point)| within(served, reach).map_or(weight(point), |_| 0))
                    .collect(),
            ),
        }
    }

    /// Each point's distance to the nearest existing centre within the cap, or nothing without any.
    pub fn to_existing(&self) -> Vec<f64> {
        let Self::Served(nearest) = self else { return Vec::new() };
        nearest
            .iter()
            .map(|served| served.map_or(f64::INFINITY, |(distance, _)| distance))
            .collect()
    }

    /// The clusters of the input. No extent grows, and the outliers weigh the same.
    pub fn restore(
        &self,
        input: &dyn Metric,
        model: &Model,
        clusters: Vec<Cluster>,
        reach: f64,
    ) -> Vec<Cluster> {
        match self {
            Self::None => clusters,
            Self::Copies { firsts, copies, .. } => {
                let whole = |cluster: &Cluster| {
                    let members = cluster.members().iter().flat_map(|&place| &copies[place]);
                    refilled(
                        &renamed(cluster, firsts),
                        members.copied().collect(),
                        cluster.extent(),
                    )
                };
                clusters.iter().map(whole).collect()
            }
            Self::Served(nearest) => with_existing(
                input,
                model,
                &clusters,
                nearest.iter().map(|served| within(served, reach)).collect(),
            ),
        }
    }
}

fn within(served: &Option<(f64, usize)>, reach: f64) -> Option<(f64, usize)> {
    served.filter(|&(distance, _)| distance <= reach)
}

/// A served point stays in a new cluster only if that centre is nearer, or is the point itself. A new centre that
/// is nearer to no point, such as one on top of an existing centre, is dropped.
fn with_existing(
    input: &dyn Metric,
    model: &Model,
    new: &[Cluster],
    mut nearest: Vec<Option<(f64, usize)>>,
) -> Vec<Cluster> {
    let mut clusters = Vec::new();
    for cluster in new {
        let distances = from_center(input, model, cluster).expect("the solver placed its centre");
        let is_nearer = |(&point, &distance): (&usize, &f64)| {
            nearest[point].is_none_or(|(other, _)| distance < other)
        };
        if !cluster.members().iter().zip(&distances).any(is_nearer) {
            continue;
        }
        let (mut members, mut radius) = (Vec::new(), 0.0);
        for (&point, distance) in cluster.members().iter().zip(distances) {
            let is_center = cluster.site().is_none() && cluster.center() == Some(point);
            if is_center || nearest[point].is_none_or(|(other, _)| distance < other) {
                (nearest[point], radius) = (None, larger(radius, distance));
                members.push(point);
            }
        }
        clusters.push(refilled(cluster, members, radius));
    }
    let mut cells = vec![(Vec::new(), 0.0); input.demand().existing.map_or(0, |all| all.count())];
    for (point, (distance, center)) in
        nearest.into_iter().enumerate().filter_map(|(point, served)| Some((point, served?)))
    {
        cells[center].0.push(point);
        cells[center].1 = larger(cells[center].1, distance);
    }
    let used = cells.into_iter().enumerate().filter(|(_, (members, _))| !members.is_empty());
    clusters.extend(
        used.map(|(center, (members, radius))| {
            Cluster::with_existing(members, center, radius, input)
        }),
    );
    clusters
}

#[cfg(test)]
mod tests {
    use metric_core::{Sites, WithDemand};
    use testkit::checks::for_seeds;
    use testkit::inputs;

    use super::*;

    #[test]
    fn a_new_centre_on_an_existing_one_is_dropped() {
        let (points, centers) = (inputs::euclidean(vec![0.0, 1.0, 2.0], 1), Sites::Among(vec![1]));
        let input = WithDemand::new(&points).served_by(&centers).unwrap();
        let new = [Cluster::with_center(vec![0, 1], 1, 1.0)];
        let served = vec![Some((1.0, 0)), Some((0.0, 0)), Some((1.0, 0))];
        let clusters = with_existing(&input, &Model::new(), &new, served);
        assert_eq!(clusters, [Cluster::with_existing(vec![0, 1, 2], 0, 1.0, &input)]);
    }

    #[test]
    fn a_tree_finds_the_existing_centres_that_rows_do() {
        for_seeds(10, |rng| {
            let points = inputs::lattice(rng.u64(..), 300, 15);
            let centers = match rng.bool() {
                true => Sites::Among(rng.choose_multiple(0..300, 90)),
                false => Sites::Points(inputs::lattice(rng.u64(..), 90, 15)),
            };
            let input = WithDemand::new(&points).served_by(&centers).unwrap();
            let all = Vec::from_iter(0..300);
            let rows =
                Vec::from_iter((0..90).map(|at| support::from_existing(&input, at, &all).unwrap()));
            let nearest = |point: usize| {
                let center =
                    (0..90).min_by(|&a, &b| rows[a][point].total_cmp(&rows[b][point])).unwrap();
                (rows[center][point], center)
            };
            assert_eq!(
                nearest_existing(&input, f64::MAX, TILE.get()).unwrap(),
                Vec::from_iter((0..300).map(nearest))
            );
        });
    }
}
