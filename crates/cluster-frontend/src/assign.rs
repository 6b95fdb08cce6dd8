//! Assigns new points to clusters, in whatever form the points come.

use cluster_facade::metric_core::Error;
use cluster_facade::metric_core::support::with_rounding_of;
use cluster_facade::{
    Assignment, Cluster, Metric, Model, Objective, Points, SiteDistances, Solution, assign,
    assign_point,
};
use cluster_io::support::point_mark;
use cluster_io::{Data, Dataset};
use rayon::prelude::*;

use crate::{Fault, Measure, Subject};

/// Points to be placed beside those that were clustered. A *target* is a site if the input is a
/// table of site distances, and else one of its points.
#[derive(Debug, Clone, Copy)]
pub enum NewPoints<'a> {
    /// Points with the same coordinates as the input.
    Coordinates(&'a Points<'a>),
    /// A row of distances for each new point, and each target's column in it.
    Distances(&'a SiteDistances, &'a [Option<usize>]),
    /// The points of another input, and each target's number among them.
    Among(&'a Measure<'a>, &'a [Option<usize>]),
    /// The number of new points, their edges to targets, and the lengths of those.
    Edges(usize, &'a [[u32; 2]], &'a [f64]),
}

impl<'a> NewPoints<'a> {
    /// What was read as coordinates or as distances.
    pub fn of(dataset: &'a Dataset, columns: &'a [Option<usize>]) -> Self {
        match dataset.data() {
            Data::Points(points) => Self::Coordinates(points),
            Data::SiteDistances(table) => Self::Distances(table, columns),
            _ => unreachable!("new points are read as one of the two"),
        }
    }
}

/// For each new point, where it fits best, if any cluster can take it.
type Assigned = Result<Vec<Option<Assignment>>, Fault>;

impl Subject<'_> {
    /// Gives each new point the cluster whose cost it raises least.
    pub fn assign(&self, solution: &Solution, new: NewPoints<'_>) -> Assigned {
        let solution = &self.with_metric(|input| Ok(with_rounding_of(input, solution.clone())))?;
        let clusters = solution.clusters();
        let targets = |cluster: &Cluster| match cluster.center().or(cluster.site()) {
            Some(center) => vec![center],
            None => cluster.members().to_vec(),
        };
        let placed = |places: &[Option<usize>]| {
            let place = |target: usize| places[target].ok_or_else(|| self.unmeasured(target));
            let of_cluster = |cluster| targets(cluster).into_iter().map(place).collect();
            clusters.iter().map(of_cluster).collect::<Result<Vec<Vec<usize>>, Fault>>()
        };
        // For each cluster, the distance from each new point to its centre or its farthest member.
        let farthest = |len: usize, targets: &[usize], measure: &dyn Fn(usize, &mut [f64])| {
            let (mut reaches, mut row) = (vec![0.0_f64; len], vec![0.0; len]);
            for &target in targets {
                measure(target, &mut row);
                reaches
                    .iter_mut()
                    .zip(&row)
                    .for_each(|(reach, &distance)| *reach = reach.max(distance));
            }
            reaches
        };
        let by_rows =
            |len, groups: Vec<Vec<usize>>, measure: &(dyn Fn(usize, &mut [f64]) + Sync)| {
                let reaches: Vec<_> =
                    groups.par_iter().map(|group| farthest(len, group, measure)).collect();
                by_reach(solution, len, |point| reaches.iter().map(|row| row[point]).collect())
            };
        match (new, self.measure.metric().as_points()) {
            (NewPoints::Coordinates(new), Some(points)) => assign_to_centers(solution, points, new),
            (NewPoints::Coordinates(_), None) => {
                Err(Fault::bad_input("the input has no coordinates"))
            }
            (NewPoints::Distances(table, columns), _) => {
                let groups = placed(columns)?;
                by_reach(solution, table.len(), |point| {
                    let reach = |group: &Vec<usize>| {
                        group.iter().map(|&at| table.between(point, at)).fold(0.0, f64::max)
                    };
                    groups.iter().map(reach).collect()
                })
            }
            (NewPoints::Among(other, places), _) => {
                let metric = other.metric();
                by_rows(metric.len(), placed(places)?, &|target, out| metric.row(target, out))
            }
            (NewPoints::Edges(len, ends, lengths), _) => {
                let measure = |target: usize, out: &mut [f64]| {
                    let onwards = self.onwards(target);
                    out.fill(f64::INFINITY);
                    for (&[new, old], length) in ends.iter().zip(lengths) {
                        let known = &mut out[new as usize];
                        *known = known.min(length + onwards[old as usize]);
                    }
                };
                by_rows(len, clusters.iter().map(targets).collect(), &measure)
            }
        }
    }

    /// The distance from each target to this one, for a new point that is linked to it: along a
    /// path in a graph, and else infinite.
    fn onwards(&self, target: usize) -> Vec<f64> {
        let mut row = vec![f64::INFINITY; self.targets().len()];
        match self.measure {
            Measure::Paths(graph) => graph.row(target, &mut row),
            Measure::Direct(_) => row[target] = 0.0,
        }
        row
    }

    /// The names of the targets.
    pub fn targets(&self) -> &cluster_io::Ids {
        self.site_ids.filter(|_| self.is_site_table()).unwrap_or(self.ids)
    }

    fn unmeasured(&self, target: usize) -> Fault {
        let name = match self.is_site_table() {
            true => format!("{:?}", self.targets().get(target)),
            false => point_mark(target),
        };
        Fault::bad_input(format!("the new points have no distances to {name}"))
    }
}

/// As [`Subject::assign`], for new points with the coordinates of `points`.
pub fn assign_to_centers(solution: &Solution, points: &Points<'_>, new: &Points<'_>) -> Assigned {
    each(new.len(), |point| assign_point(solution, points, &new.coordinates_of(point)))
}

/// A solution of balls with these extents, in which each centre is the only member.
pub fn balls_alone(
    objective: Objective,
    model: Model,
    extents: impl Iterator<Item = f64>,
) -> Result<Solution, Fault> {
    let ball = |(label, extent)| Cluster::with_center(vec![label], label, extent);
    let balls = extents.enumerate().map(ball).collect();
    Ok(Solution::from_parts(objective, model, balls, Vec::new())?)
}

/// Assigns `len` new points. `reaches` gives a point's distance to each cluster's centre or
/// farthest member.
fn by_reach(
    solution: &Solution,
    len: usize,
    reaches: impl Fn(usize) -> Vec<f64> + Sync,
) -> Assigned {
    if solution.clusters().is_empty() {
        return Ok(vec![None; len]);
    }
    let balls = balls_alone(
        solution.objective(),
        *solution.model(),
        solution.clusters().iter().map(Cluster::extent),
    )?;
    each(len, |point| assign(&balls, &reaches(point)))
}

fn each(len: usize, assign: impl Fn(usize) -> Result<Assignment, Error> + Sync) -> Assigned {
    let place = |point| match assign(point) {
        Err(Error::Uncovered { .. }) => Ok(None),
        found => Ok(Some(found?)),
    };
    (0..len).into_par_iter().map(place).collect()
}
