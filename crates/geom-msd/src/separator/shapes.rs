//! Shapes, and the discs of Algorithm 3. A shape matters only through the points that it covers.

use metric_core::support::{Clock, larger};
use metric_core::{Metric, Objective};

use crate::Plane;

/// The points of a set, which has one bit for each.
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let point = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        point
    })
}

pub(super) fn set_of(len: usize, is_member: impl Fn(usize) -> bool) -> u64 {
    (0..len).filter(|&point| is_member(point)).fold(0, |set, point| set | 1 << point)
}

#[derive(Debug, Clone, Copy)]
pub(super) struct CoveringShape {
    pub set: u64,
    /// The diameter of the points, or their radius about the centre.
    pub cost: f64,
    pub center: Option<u8>,
}

/// All distances among the few points.
pub(super) struct PairTable(Vec<Vec<f64>>);

impl PairTable {
    pub fn new(plane: &Plane<'_>) -> Self {
        let points = plane.points();
        Self(
            (0..points.len())
                .map(|a| (0..points.len()).map(|b| points.distance(a, b)).collect())
                .collect(),
        )
    }

    pub fn between(&self, a: usize, b: usize) -> f64 {
        self.0[a][b]
    }

    fn reach(&self, from: usize, set: u64) -> f64 {
        members(set).map(|point| self.0[from][point]).fold(0.0, larger)
    }

    pub fn shape(&self, set: u64, center: Option<u8>) -> CoveringShape {
        let cost = match center {
            Some(center) => self.reach(center.into(), set),
            None => members(set)
                .map(|point| self.reach(point, set >> point << point))
                .fold(0.0, f64::max),
        };
        CoveringShape { set, cost, center }
    }
}

pub(super) struct Family {
    pub shapes: Vec<CoveringShape>,
    /// Each cluster below the cutoff lies in a shape that costs at most this many times as much.
    pub ratio: f64,
}

pub(super) trait Shapes: Sync {
    const OBJECTIVE: Objective;
    /// The paper's bounds on the shapes of an optimum that cross a separator and a rectangle.
    const PER_SEPARATOR: usize;
    const PER_RECTANGLE: usize;
    const MAX_POINTS: usize;

    /// The shapes for clusters that cost less than `cutoff`. `None` if time or room ran out.
    fn family(&self, plane: &Plane<'_>, cutoff: f64, clock: &Clock) -> Option<Family>;
}

pub(super) struct Discs;

impl Shapes for Discs {
    const OBJECTIVE: Objective = Objective::Radii;
    const PER_SEPARATOR: usize = 12;
    const PER_RECTANGLE: usize = 424;
    const MAX_POINTS: usize = 64;

    fn family(&self, plane: &Plane<'_>, cutoff: f64, _: &Clock) -> Option<Family> {
        let points = plane.points();
        let shape = |ball: metric_core::Ball| CoveringShape {
            set: set_of(points.len(), |point| {
                points.distance(ball.center(), point) <= ball.radius()
            }),
            cost: ball.radius(),
            center: Some(ball.center() as u8),
        };
        let balls = metric_core::maximal_balls(points).into_iter();
        let shapes = balls.take_while(|ball| ball.radius() < cutoff).map(shape).collect();
        Some(Family { shapes, ratio: 1.0 })
    }
}
