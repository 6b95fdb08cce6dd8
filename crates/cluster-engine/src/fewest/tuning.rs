//! The constants that steer effort. They were chosen by measurement, and no bound depends on them.
//!
//! *Work* is counted roughly in entries touched, at about a nanosecond each. Unlike time, it is the
//! same in every run.

// Listing the sets.

/// An entry takes 8 bytes, and as much again in the reduced copy.
pub const MAX_ENTRIES: usize = 40_000_000;
/// Without a k-d tree, every distance from a centre is read. More would take minutes.
pub const MAX_DISTANCES: usize = 2_500_000_000;
/// Above this dimension, boxes rule out too little to beat a plain scan.
pub const MAX_TREE_DIMENSION: usize = 8;
/// The work after which the maximal cliques count as too many.
pub const CLIQUE_WORK: usize = 2_000_000_000;
/// What each member of a listed clique is charged, which limits their memory too.
pub const CLIQUE_ENTRY_WORK: usize = 200;

/// About how many entries come of turning a disc about a point with so many neighbours.
pub fn disc_entries(neighbours: usize) -> usize {
    neighbours * neighbours / 12
}

// Sharing out the work.

/// Rounds start short, since most parts are easy, and grow until waiting for each other is rare.
pub fn round_work(spent: usize) -> usize {
    (200_000 + spent / 4).min(100_000_000)
}

/// The least that a part gets in a round, for each set in its gap.
pub const LEAST_SHARE: usize = 1000;
/// A cover by this few sets is often proven by a tiny LP, sooner than its long lists are reduced.
/// That is tried first, with this much work for each entry.
pub const FEW_SETS: usize = 8;
pub const TRIAL_WORK: usize = 10;
/// The work for each pair of neighbours that goes into colouring before cliques are listed.
pub const COLOURING_WORK: usize = 100;
/// Where cliques are too many, samples of the points grow by this factor from this size.
pub const SAMPLE_GROWTH: f64 = 1.4;
pub const FIRST_SAMPLE: usize = 30;

/// Dominance nearly always ends well within this. What is left after it would gain little.
pub fn dominance_work(entries: usize) -> usize {
    50_000_000 + 100 * entries
}

// Local search.

/// How many sets are tried for an uncovered point. On dense maps, many careful steps beat far more
/// hasty ones.
pub const SWAP_CANDIDATES: usize = 256;
/// How many of the chosen sets are looked at for the one that is least needed.
pub const DROP_CANDIDATES: usize = 128;
/// A dropped set stays out for up to this many steps.
pub const TABU_STEPS: u64 = 3;

// The gradient method.

/// With more points than this and more sets in a cover, the simplex method takes many seconds to
/// reach a good bound, so the gradient method goes first.
pub const MANY_POINTS: usize = 4000;
pub const MANY_SETS: usize = 30;
/// Its bound is then within about 0.1% of the LP's.
pub const ASCENT_STEPS: usize = 2000;
/// The share of the longest step that would be stable if the same items stayed active.
pub const STEP_SHARE: f64 = 0.5;

// The LP.

/// A row is dropped once it has not bound for this many solves.
pub const IDLE_SOLVES: u32 = 5;
/// A point waits for its row if other new rows hold more than this share of its sets, unless it has
/// only a few sets. On dense input, that keeps the LP several times smaller.
pub const MAX_OVERLAP: f64 = 0.7;
pub const SHORT_ROW: usize = 12;

// Cuts.

/// A cut must be violated by half of what this leaves of 1.
pub const MAX_CUT_COST: f64 = 0.95;
/// Rows with more slack or a larger right side rarely give a good cut.
pub const MAX_CUT_SLACK: f64 = 0.6;
pub const MAX_CUT_LEAST: u32 = 100;
/// The most rows in a cut that is found by elimination, and by a walk.
pub const MAX_SUM_ROWS: usize = 60;
pub const MAX_WALK_ROWS: usize = 15;
/// Elimination takes memory and time that grow with the square of this.
pub const MAX_ELIMINATED_ROWS: usize = 8000;
/// Cutting ends once three rounds bring less than this share of all that it brought.
pub const TAILING_SHARE: f64 = 0.05;
/// Branching can close a gap of this many sets. Within it, cutting ends once it takes more than
/// this work to gain one.
pub const SMALL_GAP: f64 = 2.5;
pub const CUT_WORK_PER_SET: f64 = 5e8;

// Branching.

/// How many choices of each kind are probed, and with how many pivots on each side.
pub const PAIR_CHOICES: usize = 4;
pub const SINGLE_CHOICES: usize = 1;
pub const PROBE_PIVOTS: usize = 20;
