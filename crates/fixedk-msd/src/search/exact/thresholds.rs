//! The numbers that choose among exact ways to search. A bad choice costs time, never truth.

use cluster_engine::Threshold;

/// After about this many distances read, quick pricing gives up and exact pricing settles for
/// what it has found, if anything. Among many candidates a single bound takes that long, and going
/// on finds several clusters for the price of setting up one search.
pub fn search_work(candidates: usize) -> usize {
    (12 * candidates * candidates).max(100_000)
}

/// From this many candidates on, exact pricing searches its top branches side by side, in waves.
pub const MANY_CANDIDATES: Threshold = Threshold::new(48, 6);
pub const WAVE: usize = 12;
/// One branch of a wave often outlasts the rest, so it has waves of its own.
pub const WAVE_LEVELS: usize = 2;

/// A range of charges is halved while it is wider than this many mean weights.
pub const WIDE_RANGE: Threshold = Threshold::new(30, 2);
/// A range that loses this share of its length excludes enough new pairs to be bounded again, until
/// it is this small a share of its top.
pub const RECOLOURED_SHRINK: f64 = 0.3;
pub const FINE_RANGE: f64 = 1e-3;
/// A colouring goes stale once one in so many of its candidates have been branched on.
pub const BRANCHES_SHARE: usize = 6;

/// From this many candidates on, the search branches on patches of at most one in so many of them.
/// A patch must leave at most this share of the candidates, or its branch would be no easier.
pub const PATCHED_CANDIDATES: Threshold = Threshold::new(100, 9);
pub const PATCHES: Threshold = Threshold::new(12, 3);
pub const PATCH_LEAVES: f64 = 0.85;
