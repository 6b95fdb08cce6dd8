//! Lemma 8: a polygon of few sides around a hull, with nearly the same diameter.

use std::f64::consts::PI;

use geo::{Coord, LineString, Polygon};

use crate::plane::vector;
use crate::{Error, Hull};

/// A convex polygon made by extending some sides of a hull (Lemma 8).
///
/// It contains the hull, has the same bounding box, and has at most `1 + epsilon` times its
/// diameter. Where extended sides cross, the corner is rounded to the nearest coordinates.
#[derive(Debug, Clone, PartialEq)]
pub struct RestrictedPolygon {
    sides: Vec<[usize; 2]>,
    polygon: Polygon,
}

impl RestrictedPolygon {
    /// The paper's sigma: the most sides that the polygon for `epsilon` has.
    pub fn max_sides(epsilon: f64) -> usize {
        (13.0 + 4.0 * 3.0_f64.sqrt() * PI / 3.0 / epsilon) as usize
    }

    /// The polygon around `hull`, in linear time. A point or a segment is its own polygon.
    ///
    /// # Errors
    /// If `epsilon` is negative or not finite.
    pub fn new(hull: &Hull, epsilon: f64) -> Result<Self, Error> {
        if !(epsilon.is_finite() && epsilon >= 0.0) {
            return Err(metric_core::Error::BadEpsilon { value: epsilon }.into());
        }
        let len = hull.coords.len();
        let corner = |at: usize| vector(hull.coords[at % len]);
        let side = |at: usize| corner(at + 1) - corner(at);
        // Sides change quadrant at the four extreme corners. Keeping the sides there keeps the
        // bounding box, and holds the angle between kept sides below a right angle.
        let quadrant =
            |at: usize| side(at).map(|step| f64::from(step > 0.0) - f64::from(step < 0.0));
        let reach = epsilon * hull.diameter() / 2.0;
        let is_dismissible = |kept: usize, at: usize| {
            quadrant(at) == quadrant(kept) && (corner(at) - corner(kept + 1)).norm() <= reach
        };

        let (mut kept, mut sides, mut ring) = (0, Vec::new(), Vec::new());
        while kept < len {
            let next = (kept + 1..len)
                .take_while(|&at| is_dismissible(kept, at))
                .last()
                .unwrap_or(kept + 1);
            let (end, gap) = (corner(kept + 1), corner(next) - corner(kept + 1));
            // Nearly parallel sides cross imprecisely, but always within the gap's own box.
            let stretch = gap.perp(&side(next)) / side(kept).perp(&side(next));
            let longest = gap.component_div(&side(kept)).min();
            let crossing = end
                + side(kept)
                    * if next > kept + 1 && stretch > 0.0 { stretch.min(longest) } else { 0.0 };
            ring.push(Coord { x: crossing.x, y: crossing.y });
            sides.push([hull.corners()[kept], hull.corners()[(kept + 1) % len]]);
            kept = next;
        }
        ring.push(ring[0]);
        Ok(Self { sides, polygon: Polygon::new(LineString::new(ring), Vec::new()) })
    }

    /// For each side, counter-clockwise, the two points that it runs through.
    pub fn sides(&self) -> &[[usize; 2]] {
        &self.sides
    }

    /// Its corners.
    pub fn polygon(&self) -> &Polygon {
        &self.polygon
    }
}
