//! The answers to queries.

/// What lies within a radius of one point or centre.
#[derive(Debug, Clone, Default)]
pub struct Ball {
    /// In no particular order.
    pub members: Vec<u32>,
    /// The distance of each member, if [`Detail::Distances`] was asked for.
    pub distances: Vec<f64>,
}

/// How much a query reports. Members alone can be much quicker to find.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only who is within the radius.
    Members,
    /// Their distances too.
    Distances,
}

/// A point's distance to the nearest centre so far, and the label of that centre.
pub type Nearest = (f64, u32);

impl Ball {
    /// Each member with its distance, which must have been asked for.
    pub fn with_distances(&self) -> impl Iterator<Item = (usize, f64)> {
        assert_eq!(self.members.len(), self.distances.len());
        self.members.iter().map(|&member| member as usize).zip(self.distances.iter().copied())
    }

    pub(super) fn clear(&mut self) {
        self.members.clear();
        self.distances.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, member: usize, detail: Detail, distance: impl FnOnce() -> f64) {
        self.members.push(member as u32);
        if detail == Detail::Distances {
            self.distances.push(distance());
        }
    }
}

/// Which way a range query goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    CentersToPoints,
    PointsToCenters,
}

impl Direction {
    /// Of something for the points and the same for the centres, first the one where the query starts.
    pub fn ends<T>(self, points: T, centers: T) -> [T; 2] {
        match self {
            Self::CentersToPoints => [centers, points],
            Self::PointsToCenters => [points, centers],
        }
    }
}

/// A range query, but for the points or centres that it starts from.
#[derive(Debug, Clone, Copy)]
pub(super) struct Query {
    pub direction: Direction,
    pub radius: f64,
    pub detail: Detail,
}

/// Is told the least and the most that a sum can be, and says whether the most may stand in for it.
pub type IsCloseEnough<'a> = &'a (dyn Fn(u64, u64) -> bool + Sync);
