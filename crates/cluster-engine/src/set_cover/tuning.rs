//! The constants that steer effort. They were chosen by measurement, and no bound depends on them.
//!
//! *Work* is counted roughly in entries touched, at about a nanosecond each. Unlike time, it is the
//! same in every run.

// Sharing out the work.

/// Rounds start short, since most parts are easy, and grow until waiting for each other is rare.
pub fn round_work(spent: usize) -> usize {
    (200_000 + spent / 4).min(100_000_000)
}

/// The least that a part gets in a round, for each set in its gap.
pub const LEAST_SHARE: usize = 1000;
/// The half of the work that is not in focus gets this many times less.
pub const MINOR_SHARE: usize = 16;
/// The work that each entry of a family takes to list and to reduce.
pub const LISTING_WORK: usize = 60;
/// A cover by this few sets is often proven by a tiny LP, sooner than its long lists are reduced.
/// That is tried first, with this much work for each entry.
pub const FEW_SETS: usize = 8;
pub const TRIAL_WORK: usize = 10;

// Local search.

/// How many of the chosen sets are looked at for the one that is least needed.
pub const DROP_CANDIDATES: usize = 128;
/// A dropped set stays out for up to this many steps.
pub const TABU_STEPS: u64 = 3;

// Annealing.

/// The length of the first cycle, in steps for each chosen set.
pub const FIRST_CYCLE_STEPS: usize = 300;
/// The temperatures at the start and at the end of a cycle, as shares of what a typical set alone covers.
pub const TEMPERATURES: [f64; 2] = [0.04, 0.002];
/// One step in so many moves a set far.
pub const JUMP_ODDS: u32 = 16;
/// A set may shift to so many others, which are chosen by so many of its points.
pub const SHIFTS: usize = 24;
pub const SHIFT_SAMPLE: usize = 128;
/// The lists of shifts are forgotten when they take 100 MB.
pub const MAX_SHIFT_ENTRIES: usize = 25_000_000;

// The rough LP.

/// With more points than this and more sets in a cover, the simplex method takes seconds to
/// reach a good bound, so the rough LP goes first.
pub const MANY_POINTS: usize = 1000;
pub const MANY_SETS: usize = 15;
/// In maximal covering every point has a row, so the rough LP goes first from this many points on.
pub const MANY_WEIGHTED_POINTS: usize = 500;
/// The rough LP ends once four rounds change its value by less than this share.
pub const SETTLED_SHARE: f64 = 1e-4;
/// The rough LP's most rounds, the steps in each, and how often its duals are then scaled to fit the sets.
pub const ROUGH_ROUNDS: usize = 60;
pub const ROUGH_STEPS: usize = 4;
pub const FITTING_ROUNDS: usize = 4;

// The LP.

/// A row is dropped once it has not bound for this many solves.
pub const IDLE_SOLVES: u32 = 5;
/// A point waits for its row if other new rows hold more than this share of its sets. On dense
/// input, that keeps the LP several times smaller.
pub const MAX_OVERLAP: f64 = 0.7;

// Cuts.

/// A cut must be violated by at least (1 - this) / 2.
pub const MAX_CUT_COST: f64 = 0.95;
/// Rows with a larger right side rarely give a good cut.
pub const MAX_CUT_LEAST: i32 = 100;
/// The most rows in a cut.
pub const MAX_SUM_ROWS: usize = 60;
/// Elimination takes memory and time that grow with the square of this.
pub const MAX_ELIMINATED_ROWS: usize = 8000;
/// Cutting ends once three rounds bring less than this share of all that it brought.
pub const TAILING_SHARE: f64 = 0.05;
/// Branching can close a gap of this many sets. Within it, cutting ends once it takes more than
/// this work to gain one.
pub const SMALL_GAP: f64 = 2.5;
pub const CUT_WORK_PER_SET: f64 = 5e8;
/// A branch helps in one place, and a round of cuts in all. So in covers of more sets than this,
/// cutting goes on for longer.
pub const BRANCHED_SETS: f64 = 50.0;

// Conflicts.

/// A row for conflicts is added if it is violated by this much, at the root and in a branch. It must be below 1.
pub const ROOT_VIOLATION: f64 = 0.02;
pub const BRANCH_VIOLATION: f64 = 0.2;
/// An exchange forces up to this many sets in, before it is judged.
pub const EXCHANGE_LENGTH: usize = 3;

// Branching.

/// So many of the points with the largest duals each propose a partner to branch on.
pub const BRANCH_POINTS: usize = 20;
