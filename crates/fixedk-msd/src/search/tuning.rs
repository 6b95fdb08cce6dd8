//! The numbers that steer the effort of pricing sets of points. No bound depends on them.

/// After about this many distances read, quick pricing gives up and exact pricing settles for
/// what it has found, if anything. Among many candidates a single bound takes that long, and going
/// on finds several clusters for the price of setting up one search.
pub fn search_work(candidates: usize) -> usize {
    (12 * candidates * candidates).max(100_000)
}

/// From this many candidates on, exact pricing searches its top branches side by side, in waves.
pub const MANY_CANDIDATES: usize = 48;
pub const WAVE: usize = 12;
/// One branch of a wave often outlasts the rest, so it has waves of its own.
pub const WAVE_LEVELS: usize = 2;

/// A range of charges is halved while it is wider than this many mean weights, unless the
/// candidates are so few that branching on them is quicker.
pub const WIDE_RANGE: f64 = 30.0;
pub const FEW_CANDIDATES: usize = 16;
/// A range that loses this share of its length excludes enough new pairs to be bounded again, until
/// it is this small a share of its top.
pub const RECOLOURED_SHRINK: f64 = 0.3;
pub const FINE_RANGE: f64 = 1e-3;
/// A colouring goes stale once one in so many of its candidates have been branched on.
pub const BRANCHES_SHARE: usize = 6;

/// About how many distances one call may read for each kind of start.
pub const GREEDY_WORK: usize = 100_000;

/// Swaps nearly always stop gaining within this many rounds.
pub const SWAP_ROUNDS: usize = 6;

/// They are also tried on this many of the best finds of a search that stopped early.
pub const SWAPPED_FINDS: usize = 2;

/// With more candidates than this, peeling drifts, so this many of the heaviest balls are tried too.
pub const DRIFTING_CANDIDATES: usize = 150;
pub const HEAVY_BALLS: usize = 3;

/// Among balanced clusters, local search starts about this often around each point.
pub const STARTS_PER_POINT: f64 = 4.0;
/// It lets a cluster grow this much wider, judged by this many of its members.
pub const WIDENING: f64 = 1.3;
pub const JUDGES: usize = 12;
/// A single point gives no scale, so growing it reads all pairs. Only a few are grown.
pub const SINGLE_STARTS: usize = 8;

/// From this many candidates on, the search branches on patches of at most one in so many of them.
/// A patch must leave at most this share of the candidates, or its branch would be no easier.
pub const PATCHED_CANDIDATES: usize = 100;
pub const PATCHES: usize = 12;
pub const PATCH_LEAVES: f64 = 0.85;
