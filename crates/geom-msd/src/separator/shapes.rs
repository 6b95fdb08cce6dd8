//! The two families of shapes. A shape matters only through the points that it covers.

use geo::kernels::Orientation;
use metric_core::support::Clock;
use metric_core::{Metric, Objective};
use rustc_hash::FxHashSet;

use crate::Plane;
use crate::hull::orientation;

const MAX_POLYGONS: usize = 16_000_000;

/// The points of a set, which has one bit for each.
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let point = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        point
    })
}

fn set_of(len: usize, is_member: impl Fn(usize) -> bool) -> u64 {
    (0..len).filter(|&point| is_member(point)).fold(0, |set, point| set | 1 << point)
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    pub set: u64,
    /// The diameter of the points, or their radius about the centre.
    pub cost: f64,
    pub center: Option<u8>,
}

/// All distances among the few points.
pub(super) struct Distances(Vec<Vec<f64>>);

impl Distances {
    pub fn new(plane: &Plane<'_>) -> Self {
        let points = plane.points();
        Self(
            (0..points.len())
                .map(|a| (0..points.len()).map(|b| points.distance(a, b)).collect())
                .collect(),
        )
    }

    fn reach(&self, from: usize, set: u64) -> f64 {
        members(set).map(|point| self.0[from][point]).fold(0.0, metric_core::support::larger)
    }

    pub fn shape(&self, set: u64, center: Option<u8>) -> Shape {
        let cost = match center {
            Some(center) => self.reach(center.into(), set),
            None => members(set)
                .map(|point| self.reach(point, set >> point << point))
                .fold(0.0, f64::max),
        };
        Shape { set, cost, center }
    }
}

pub(super) struct Family {
    pub shapes: Vec<Shape>,
    /// The best cover by these shapes costs at most this many times the optimum.
    pub ratio: f64,
}

pub(super) trait Shapes: Sync {
    const OBJECTIVE: Objective;
    /// The paper's bounds on the shapes of an optimum that cross a separator and a rectangle.
    const PER_SEPARATOR: usize;
    const PER_RECTANGLE: usize;
    const MAX_POINTS: usize;

    /// `None` if time or room ran out.
    fn family(&self, plane: &Plane<'_>, clock: &Clock) -> Option<Family>;
}

pub(super) struct Discs;

impl Shapes for Discs {
    const OBJECTIVE: Objective = Objective::Radii;
    const PER_SEPARATOR: usize = 12;
    const PER_RECTANGLE: usize = 424;
    const MAX_POINTS: usize = 64;

    fn family(&self, plane: &Plane<'_>, _: &Clock) -> Option<Family> {
        let points = plane.points();
        let shape = |ball: metric_core::Ball| Shape {
            set: set_of(points.len(), |point| {
                points.distance(ball.center(), point) <= ball.radius()
            }),
            cost: ball.radius(),
            center: Some(ball.center() as u8),
        };
        Some(Family {
            shapes: metric_core::maximal_balls(points).into_iter().map(shape).collect(),
            ratio: 1.0,
        })
    }
}

pub(super) struct Polygons {
    pub max_sides: usize,
    /// What Lemma 8 promises for that many sides.
    pub ratio: f64,
}

impl Shapes for Polygons {
    const OBJECTIVE: Objective = Objective::Diameters;
    const PER_SEPARATOR: usize = 4;
    const PER_RECTANGLE: usize = 83;
    const MAX_POINTS: usize = 40;

    /// Segments, and what is left of the points after cutting along up to `max_sides` lines
    /// through two of them.
    fn family(&self, plane: &Plane<'_>, clock: &Clock) -> Option<Family> {
        let len = plane.points().len();
        let turn = |a, b, point| orientation(plane.coord(a), plane.coord(b), plane.coord(point));
        let left_of = |a| {
            (0..len).map(move |b| set_of(len, |point| turn(a, b, point) != Orientation::Clockwise))
        };
        let half_planes: Vec<Vec<u64>> = (0..len).map(|a| left_of(a).collect()).collect();
        let segment = |a: usize, b: usize| {
            let bounds = geo::Rect::new(plane.coord(a), plane.coord(b));
            half_planes[a][b]
                & half_planes[b][a]
                & set_of(len, |point| geo::Intersects::intersects(&bounds, &plane.coord(point)))
        };
        let mut sets = FxHashSet::from_iter([set_of(len, |_| true)]);
        let mut newest: Vec<u64> = sets.iter().copied().collect();
        for _ in 0..self.max_sides.min(len + 1) {
            for set in std::mem::take(&mut newest) {
                if clock.expired() || sets.len() > MAX_POLYGONS {
                    return None;
                }
                // A side runs through two points that stay inside.
                for (a, b) in members(set).flat_map(|a| members(set).map(move |b| (a, b))) {
                    let cut = set & half_planes[a][b];
                    if cut != set && sets.insert(cut) {
                        newest.push(cut);
                    }
                }
            }
        }
        let ratio = if newest.is_empty() { 1.0 } else { self.ratio };
        sets.extend((0..len).flat_map(|a| (0..=a).map(move |b| segment(a, b))));

        let distances = Distances::new(plane);
        let mut shapes = Vec::new();
        for &set in &sets {
            if clock.expired() {
                return None;
            }
            let shape = distances.shape(set, None);
            let is_free = |point: usize| {
                set >> point & 1 == 0
                    && distances.reach(point, set) <= shape.cost
                    && sets.contains(&(set | 1 << point))
            };
            if !(0..len).any(is_free) {
                shapes.push(shape);
            }
        }
        Some(Family { shapes, ratio })
    }
}
