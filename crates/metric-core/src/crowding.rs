//! Finds the new centres that are within the cap of another centre, and so are not apart.

use std::time::Duration;

use rayon::prelude::*;

use crate::ball_index::{Ball, BallIndex, Detail, TILE_SIDE};
use crate::cap::widen_cap;
use crate::clock::Clock;
use crate::reach::Known;
use crate::site_view::SiteView;
use crate::{Budget, Metric, Objective, Options, Points, Solution};

/// How long the count may take once the time limit has passed.
const GRACE: Duration = Duration::from_millis(200);
/// Centres with more coordinates than this in all could not even be copied and compared in that time.
const LATE_COORDINATES: usize = 1 << 23;

/// Counts the crowded centres of a solution whose question could have asked for centres that are apart.
/// If that takes too long past the time limit, they stay uncounted.
pub fn with_crowding(
    input: &dyn Metric,
    mut solution: Solution,
    known: Known<'_>,
    clock: &Clock,
) -> Solution {
    let model = solution.model();
    let could_be_apart = solution.objective() == Objective::Radii
        && input.sites().is_none()
        && !model.apart
        && model.apart().validate().is_ok();
    // Once time is up, a metric is not asked for further distances, since one can take any time.
    let are_few =
        |points: &Points<'_>| solution.clusters().len() * points.dimension() <= LATE_COORDINATES;
    let is_quick = known.balls.is_some() || input.as_points().is_some_and(are_few);
    if could_be_apart && (is_quick || !clock.expired()) {
        let grace = Clock::start(&Options::new().budget(Budget::new().time_limit(GRACE)));
        let clock = if clock.expired() { &grace } else { clock };
        solution.crowding.0 = crowded_clusters(input, &solution, known, clock).map(|all| all.len());
    }
    solution
}

/// What [`with_crowding`] has counted.
pub fn crowded_centers(solution: &Solution) -> Option<usize> {
    solution.crowding.0
}

/// The clusters whose centre is new, is a point, and is within the cap of another centre. Where rounding makes
/// a path's length depend on its direction, two new centres must be so both ways. `None` if there is no cap,
/// or the clock runs out.
pub(crate) fn crowded_clusters(
    input: &dyn Metric,
    solution: &Solution,
    known: Known<'_>,
    clock: &Clock,
) -> Option<Vec<usize>> {
    let cap = widen_cap(input, solution.model()).max_extent?;
    let new =
        solution.clusters().iter().enumerate().filter(|(_, cluster)| cluster.existing().is_none());
    let (labels, centers): (Vec<usize>, Vec<usize>) =
        new.filter_map(|(label, cluster)| Some((label, cluster.center()?))).unzip();
    if centers.is_empty() {
        return Some(Vec::new());
    }
    let mut near = near_centers(input, &centers, cap, known, clock)?;
    near.iter_mut().for_each(|others| others.sort_unstable());
    let served = known.served_within(input, cap);
    let is_crowded = |&at: &usize| {
        let is_mutual = |&other: &u32| {
            other as usize != at && near[other as usize].binary_search(&(at as u32)).is_ok()
        };
        near[at].iter().any(is_mutual) || served[centers[at]].is_some()
    };
    Some((0..centers.len()).filter(is_crowded).map(|at| labels[at]).collect())
}

/// For each of `centers`, the positions of those within `cap` of it.
fn near_centers(
    input: &dyn Metric,
    centers: &[usize],
    cap: f64,
    known: Known<'_>,
    clock: &Clock,
) -> Option<Vec<Vec<u32>>> {
    let (query, members) = ((cap, Detail::Members), |_, ball: &Ball| ball.members.clone());
    match (known.balls, input.as_points()) {
        (Some(ball_of), _) => {
            let mut positions = vec![None; input.len()];
            centers.iter().zip(0..).for_each(|(&center, at)| positions[center] = Some(at));
            let near = |&center: &usize| {
                ball_of(center).into_iter().filter_map(|point| positions[point as usize]).collect()
            };
            Some(centers.par_iter().map(near).collect())
        }
        (_, Some(points)) => {
            let (places, all) = (points.subset(centers), Vec::from_iter(0..centers.len()));
            BallIndex::new(&places, TILE_SIDE).balls(&all, query, clock, members)
        }
        _ => BallIndex::new(input, TILE_SIDE)
            .with_centers(SiteView::Among(centers))
            .holders(centers, query, clock, members),
    }
}
