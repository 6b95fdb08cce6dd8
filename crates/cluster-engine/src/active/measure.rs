//! The exact extent of a set of points, under the space's rule for centres.

use metric_core::support::{
    Clock, larger, measure_radius, position_of_largest, position_of_smallest, raise, widest_pair,
};
use metric_core::{Cluster, Metric, Points};

use super::column::Center;
use super::enclosing::EnclosingBall;
use super::space::Space;
use crate::tuning::SITE_SWEEPS;

/// `members`, in rising order, with their diameter or, given a first guess at a centre, with a
/// centre at least as good. `None` if the clock ran out before a diameter was known.
pub(crate) fn measure(
    space: &Space<'_>,
    members: Vec<usize>,
    guess: Option<&Center>,
    clock: &Clock,
) -> Option<Cluster> {
    let Some(guess) = guess else {
        let pair = widest_pair(space, &members, clock)?;
        return Some(Cluster::with_farthest_pair(members, [pair.a, pair.b], pair.distance));
    };
    let best = match (space.as_points(), guess.listed()) {
        (Some(points), _) if space.has_free_centers() => {
            free_center(space, points, &members, guess)
        }
        (_, Some(site)) if space.has_sites() => best_site(space, &members, site, clock),
        (_, first) => {
            let first = first.unwrap_or(members[0]);
            return Some(measure_radius(space, members, first, clock));
        }
    };
    Some(around(space, members, &best))
}

/// `members` around this very centre.
pub(crate) fn around(space: &Space<'_>, members: Vec<usize>, center: &Center) -> Cluster {
    let radius = radius(space, &members, center);
    space.ball(members, center, radius)
}

fn radius(space: &Space<'_>, members: &[usize], center: &Center) -> f64 {
    space.center_distances(center, members).into_iter().fold(0.0, larger)
}

fn free_center(
    space: &Space<'_>,
    points: &Points<'_>,
    members: &[usize],
    guess: &Center,
) -> Center {
    let mut ball = EnclosingBall::new(points.point(members[0]));
    ball.enclose(members.iter().map(|&member| points.point(member)));
    let centers = ball.centers().map(|place| Center::Free(place.into()));
    let mut best = (f64::INFINITY, guess.clone());
    for center in centers.chain([guess.clone()]) {
        let radius = radius(space, members, &center);
        if radius < best.0 {
            best = (radius, center);
        }
        if best.0 <= space.tariff().cap().min(ball.least_radius() * (1.0 + 1e-12)) {
            break;
        }
    }
    best.1
}

/// Each member that is farthest from some site bounds the radius around every site.
fn best_site(space: &Space<'_>, members: &[usize], first: usize, clock: &Clock) -> Center {
    let mut lower = vec![0.0; space.candidate_count()];
    let (mut site, mut best) = (first, (f64::INFINITY, first));
    for _ in 0..SITE_SWEEPS {
        let distances = space.center_distances(&Center::Listed(site), members);
        let farthest = position_of_largest(&distances);
        if distances[farthest] < best.0 {
            best = (distances[farthest], site);
        }
        raise(&mut lower, &space.to_candidates(members[farthest]));
        site = position_of_smallest(&lower);
        if lower[site] >= best.0 || clock.expired() {
            break;
        }
    }
    Center::Listed(best.1)
}
