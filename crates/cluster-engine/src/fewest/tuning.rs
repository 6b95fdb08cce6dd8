//! The constants that steer the effort on balls and cliques, in the [work](crate::set_cover::tuning) of set
//! cover. No bound depends on them.

use crate::proof::trial::Threshold;

// The first cover.

/// Where a cover takes more than this share of the centres, listing all balls costs little more than listing
/// those of a cover, so that comes first.
pub const LISTING_SHARE: f64 = 1.0 / 16.0;
/// The balls of so many leaders are found at once, unless they come in tiles.
pub const LEADER_BATCH: usize = 8;
/// The greedy cover whose centres are apart holds the balls of so many newly covered points at once.
pub const GAIN_BATCH: usize = 128;
/// For that cover, balls with this many members in all are listed even past the time limit.
pub const OVERTIME_ENTRIES: usize = 16_000_000;

// Large balls.

/// Balls count as large if they hold more points than this on average, and more than this together.
pub const LARGE_BALL: Threshold = Threshold::new(64, 2);
pub const LARGE_FAMILY: Threshold = Threshold::new(6_000_000, 30);
/// Comparing more pairs than this in tiles takes so long that a sample of the balls comes first.
pub const QUICK_PAIRS: usize = 2_500_000_000;
/// The members of the sample from which the greedy method chooses.
pub const SAMPLE_ENTRIES: Threshold = Threshold::new(16_000_000, 3000);
/// The work of the first round. It grows by half in each of so many rounds, which take some minutes.
pub const FIRST_ROUND_WORK: Threshold = Threshold::new(200_000_000, 20_000);
pub const ROUNDS: Threshold = Threshold::new(16, 3);
/// The work that each entry of a family takes to build and to cover greedily.
pub const BUILDING_WORK: usize = 15;
/// Local search on a subset gets this much work for each entry, before the other points are looked at.
pub const SWAP_WORK: usize = 30;
/// It aims at most this share below the best cover, since it misses more points the further it goes.
pub const MAX_STEP: f64 = 0.03;
/// Where all balls are listed, the subset starts with the points that have the fewest holders, up to so many entries.
pub const FIRST_SUBSET_ENTRIES: Threshold = Threshold::new(1_500_000, 10);
/// A cover that misses points makes the subset grow by up to this share.
pub const SUBSET_GROWTH: f64 = 0.1;
/// A subset is given up for all points once it has this share of all entries.
pub const OUTGROWN_SHARE: f64 = 0.4;
/// Where a point has more holders than this, a descent of the tree finds the traces sooner.
pub const MANY_HOLDERS: Threshold = Threshold::new(2000, 12);
/// The work that such a descent takes for each centre.
pub const DESCENT_WORK: usize = 100;
/// Column generation keeps balls with this many members in all, but at least this many balls for each
/// that is chosen.
pub const COLUMN_ENTRIES: Threshold = Threshold::new(2_500_000, 100);
pub const COLUMNS_PER_CHOICE: usize = 4;
/// With at most so many centres for each choice, maximal covering is quicker on all balls, whose points then merge.
pub const FEW_CENTERS_PER_CHOICE: Threshold = Threshold::new(40, 3);
/// It has converged once no other ball collects more than this times what those that it keeps do.
pub const CONVERGED: f64 = 1.005;
/// The LP leaves the balls that it uses about equally rich, so one that collects less than this share cannot matter.
pub const RELEVANT_SHARE: f64 = 0.97;
/// The work on the inner balls of diameters or free centres. Where there are many of those and nothing can be
/// listed, they later get this many times more.
pub const INNER_WORK: Threshold = Threshold::new(500_000_000, 50_000);
pub const LONG_INNER_FACTOR: usize = 8;

// Cliques.

/// With more cliques than this, local search does better than the general search, and gets this much more work.
pub const MANY_CLIQUES: usize = 64;
pub const LONG_COLOURING_WORK: usize = 100_000_000_000;

/// The work after which the maximal cliques count as too many.
pub const CLIQUE_WORK: usize = 2_000_000_000;

/// The work for each pair of neighbours that goes into colouring before cliques are listed.
pub const COLOURING_WORK: usize = 100;
/// Where cliques are too many, samples of the points grow by this factor from this size.
pub const SAMPLE_GROWTH: f64 = 1.4;
pub const FIRST_SAMPLE: usize = 30;
