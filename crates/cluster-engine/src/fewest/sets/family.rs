//! Sets of points, of which the fewest are sought that leave at most some points uncovered.

use std::ops::Range;

use super::lists::Lists;

/// Where outliers are allowed, each point has a *waiver*: a set of that point alone, which is free,
/// but of which only so many may be used. Every solution then covers all points.
pub struct SetFamily {
    /// Both in rising order.
    pub points_of: Lists,
    pub sets_of: Lists,
    pub outliers: usize,
    /// The waivers follow the real sets, in the order of their points.
    first_waiver: u32,
}

impl SetFamily {
    pub fn new(mut points_of: Lists, point_count: usize, outliers: usize) -> Self {
        let first_waiver = points_of.len() as u32;
        if outliers > 0 {
            (0..point_count as u32).for_each(|point| points_of.push([point]));
        }
        Self { sets_of: points_of.transposed(point_count), points_of, outliers, first_waiver }
    }

    pub fn point_count(&self) -> usize {
        self.sets_of.len()
    }

    /// With the waivers.
    pub fn set_count(&self) -> usize {
        self.points_of.len()
    }

    pub fn real_sets(&self) -> Range<u32> {
        0..self.first_waiver
    }

    #[inline]
    pub fn is_waiver(&self, set: u32) -> bool {
        set >= self.first_waiver
    }

    /// Whether these real sets leave few enough points uncovered.
    pub fn is_cover(&self, sets: &[u32]) -> bool {
        let mut is_covered = vec![false; self.point_count()];
        let points = sets.iter().flat_map(|&set| self.points_of.get(set));
        points.for_each(|&point| is_covered[point as usize] = true);
        is_covered.iter().filter(|&&is_covered| !is_covered).count() <= self.outliers
    }
}
