//! Balls, the maximal clusters of the sum of radii (Proposition 2).

use std::collections::HashMap;

use crate::clock::Clock;
use crate::error::check_point;
use crate::{Cluster, Error, Metric};

/// The points within `radius` of the point `center`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ball {
    center: usize,
    radius: f64,
}

impl Ball {
    /// The ball of `radius` around `center`.
    pub fn new(center: usize, radius: f64) -> Self {
        Self { center, radius }
    }

    /// The point in the middle.
    pub fn center(&self) -> usize {
        self.center
    }

    /// How far it reaches.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The points inside, in rising order.
    ///
    /// # Errors
    /// If the centre is not a point of `metric`.
    pub fn members(&self, metric: &dyn Metric) -> Result<Vec<usize>, Error> {
        check_point(self.center, metric.len())?;
        let mut row = vec![0.0; metric.len()];
        metric.row(self.center, &mut row);
        Ok((0..row.len()).filter(|&point| row[point] <= self.radius).collect())
    }
}

/// One ball of least radius for each distinct set of points that a ball can cover, by rising
/// radius. There are at most n² (Proposition 2); finding them takes O(n³ / 64) time and space.
pub fn maximal_balls(metric: &dyn Metric) -> Vec<Ball> {
    maximal_balls_in_time(metric, &Clock::unlimited()).expect("no time limit")
}

/// [`maximal_balls`], or `None` if the clock ran out.
pub fn maximal_balls_in_time(metric: &dyn Metric, clock: &Clock) -> Option<Vec<Ball>> {
    let len = metric.len();
    let mut least: HashMap<Vec<u64>, Ball> = HashMap::new();
    let mut row = vec![0.0; len];
    for center in 0..len {
        if clock.expired() {
            return None;
        }
        metric.row(center, &mut row);
        let mut order: Vec<usize> = (0..len).filter(|&point| row[point].is_finite()).collect();
        order.sort_by(|&a, &b| row[a].total_cmp(&row[b]));
        let mut covered = vec![0_u64; len.div_ceil(64)];
        for ring in order.chunk_by(|&a, &b| row[a] == row[b]) {
            ring.iter().for_each(|point| covered[point / 64] |= 1 << (point % 64));
            let ball = Ball::new(center, row[ring[0]]);
            let known = least.entry(covered.clone()).or_insert(ball);
            if ball.radius < known.radius {
                *known = ball;
            }
        }
    }
    let mut balls: Vec<Ball> = least.into_values().collect();
    balls.sort_by(|a, b| a.radius.total_cmp(&b.radius).then(a.center.cmp(&b.center)));
    Some(balls)
}

/// Turns balls that cover all points into a partition that costs no more, in which every centre
/// belongs to its own cluster. Other points join the nearest centre whose ball holds them, and
/// balls with the same centre become one.
///
/// # Errors
/// If a centre is unknown, or a point is in no ball.
pub fn cover_to_partition(metric: &dyn Metric, balls: &[Ball]) -> Result<Vec<Cluster>, Error> {
    let len = metric.len();
    let mut nearest: Vec<Option<(usize, f64)>> = vec![None; len];
    let mut row = vec![0.0; len];
    for ball in balls {
        check_point(ball.center, len)?;
        metric.row(ball.center, &mut row);
        for (owner, &distance) in nearest.iter_mut().zip(&row) {
            if distance <= ball.radius && owner.is_none_or(|(_, known)| distance < known) {
                *owner = Some((ball.center, distance));
            }
        }
        nearest[ball.center] = Some((ball.center, 0.0));
    }
    let mut groups = std::collections::BTreeMap::<usize, (Vec<usize>, f64)>::new();
    for (point, owner) in nearest.into_iter().enumerate() {
        let (center, distance) = owner.ok_or(Error::Uncovered { point })?;
        let (members, radius) = groups.entry(center).or_default();
        members.push(point);
        *radius = radius.max(distance);
    }
    let cluster = |(center, (members, radius))| Cluster::with_center(members, center, radius);
    Ok(groups.into_iter().map(cluster).collect())
}
