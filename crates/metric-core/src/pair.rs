/// Two points and their distance.
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    /// One point.
    pub a: usize,
    /// The other.
    pub b: usize,
    /// How far apart they are.
    pub distance: f64,
}

/// What came of asking a metric to compare all pairs of some members in its own way.
#[derive(Debug, Clone, Copy)]
pub enum Bulk {
    /// It has no way that beats reading rows.
    Unavailable,
    /// The clock ran out.
    Stopped,
    /// A farthest pair, as *positions* among the members, so that it passes through a wrapper
    /// that renames the points.
    Widest(Pair),
}

/// The first, unless the second is wider.
pub fn wider(first: Pair, second: Pair) -> Pair {
    if second.distance > first.distance { second } else { first }
}
