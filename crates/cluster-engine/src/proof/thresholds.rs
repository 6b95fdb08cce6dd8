//! The sizes at which the core takes one exact way or another, or gives up. A bad choice costs
//! time, never truth.

use crate::proof::trial::Threshold;

/// From this many points on a k-d tree pays, in up to three dimensions and in more. Boxes bound
/// little in many dimensions, but rows of very many points take too much room.
pub const TREE_POINTS: Threshold = Threshold::new(600, 8);
pub const WIDE_TREE_POINTS: Threshold = Threshold::new(100_000, 8);

/// 128 MiB of rows, but up to 400 MB where that keeps the rows of a node with few clusters.
pub fn cached_rows(len: usize) -> usize {
    ((16 << 20) / len).max((50_000_000 / len).clamp(96, 170))
}

/// From this many points on, a row of a graph takes long enough to measure several side by side.
pub const COSTLY_ROW: Threshold = Threshold::new(20_000, 8);
/// How many distances may be read past the time limit, or for a start, where each row takes a search.
pub const ROW_WORK: usize = 20_000_000;
/// On very symmetric input the best site for a cluster takes a sweep from every member to prove.
pub const SITE_SWEEPS: usize = 32;
/// A farthest-first traversal of more points than the first number skips blocks of the second.
pub const BLOCKED_POINTS: Threshold = Threshold::new(50_000, 64);
pub const BLOCK_POINTS: Threshold = Threshold::new(1024, 40);
/// Rows from one in so many points cost little beside all pairs, which a diameter takes where the
/// triangle inequality is not known.
pub const QUICK_ROWS_SHARE: usize = 16;

/// A line is solved by a table where that takes a fraction of a second. Measuring a run of points
/// costs as much as using it for 40 values of k.
pub fn interval_table_pays(len: usize, k: usize) -> bool {
    len.saturating_mul(len).saturating_mul(k + 40) <= 1_000_000_000
}

/// The capacity bound loses up to one level for each ball, and its counters take about 64 MiB at
/// most for up to four million centres.
pub fn top_cost_level(centers: usize) -> u8 {
    ((32 << 20) / centers.max(1)).clamp(8, 255) as u8
}

/// How many entries of a part's curve are solved just as they are asked for.
pub const SINGLE_STEPS: usize = 2;
/// One search is quicker than one for each island if there are fewer clusters than this, or if an
/// island holds more than one in so many of the points: its curve would be solved for many k.
pub const LEAST_K_FOR_ISLANDS: Threshold = Threshold::new(8, 2);
pub const LEAST_ISLANDS: Threshold = Threshold::new(5, 2);
/// Finding the islands is quadratic in the number of cells.
pub const MAX_ISLAND_CELLS: usize = 4000;
/// The search for a cluster that spans islands pauses at this share of the cutoff, or after this
/// many nodes, until the islands are solved.
pub const SURVEY_SHARE: f64 = 0.98;
pub const SURVEY_NODES: usize = 24;

/// Enough to keep a few threads busy, and few enough that nodes see a recent cutoff.
pub const NODES_UNDER_WAY: usize = 8;
/// A node is given up once its active points' table takes 512 MiB, or their rows 2 GiB.
pub const MAX_TABLE_SIDE: usize = 8192;
pub const MAX_ACTIVE_DISTANCES: usize = 1 << 28;
/// The outliers' knapsack keeps so many choices apart, which takes about a millisecond.
pub const MAX_KNAPSACK_STATES: Threshold = Threshold::new(1024, 8);
/// Below this many active points, the slots are not worth pricing on several threads.
pub const SERIAL_PRICING: usize = 100;

/// The most members of all listed balls. Each takes 8 bytes, and as much again in the reduced copy.
pub const MAX_LISTED_ENTRIES: Threshold = Threshold::new(64_000_000, 4000);
/// A listing that ends past the time limit is dropped if it has more entries than this, and than this for each ball.
pub const LATE_ENTRIES: usize = 4_000_000;
pub const LATE_BALL: usize = 64;
/// The most members of the balls' traces on a subset of the points.
pub const MAX_TRACE_ENTRIES: usize = 40_000_000;
/// The most pairs that are kept with their distances, at 12 bytes each.
pub const MAX_KEPT_DISTANCES: usize = 16_000_000;
/// A farthest-first traversal without rows chooses among this many of the farthest points at a time.
pub const TRAVERSAL_CANDIDATES: Threshold = Threshold::new(512, 6);
/// The side of a tile of wide vectors.
pub const TILE: Threshold = Threshold::new(metric_core::support::TILE_SIDE, 7);
/// The work that each member of a listed clique is charged, which limits their memory too.
pub const CLIQUE_ENTRY_WORK: usize = 200;

/// The most work on dominance, which gets more as it removes entries. In many dimensions it removes next to none.
pub fn dominance_work(entries: usize, removed: usize) -> usize {
    50_000_000 + (10 * entries + 1000 * removed).min(100 * entries)
}

/// Copies are merged if that leaves at most half of the points, and no more than this, which ends
/// the look at a large input without any early.
pub const MAX_MERGED_PLACES: usize = 50_000;
/// The work for each k of a coverage curve before any gets more: some tens of milliseconds.
pub const FIRST_PASS_WORK: usize = 40_000_000;
