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

pub(crate) fn wider(first: Pair, second: Pair) -> Pair {
    if second.distance > first.distance { second } else { first }
}
