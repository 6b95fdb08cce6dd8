//! Every number that steers the effort of the search, with its reason. They were chosen by
//! measurement. No bound depends on any of them: a bad choice costs time, never truth.

use metric_core::{Metric, Points};

#[doc(hidden)]
pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

// Scanning the space.

/// Boxes bound little in many dimensions, but rows of very many points take too much room.
/// Balanced clusters are small beside the space, so boxes pay sooner than for the plain objective.
pub(crate) fn tree_pays(points: &Points<'_>, is_plain: bool) -> bool {
    match points.dimension() {
        ..=3 => points.len() > if is_plain { 600 } else { 100 },
        _ => points.len() > 100_000,
    }
}

/// Idle rows are dropped once the cache holds this many distances, and this many rows.
pub(crate) const CACHED_DISTANCES: usize = 16 << 20;
pub(crate) const MIN_CACHED_ROWS: usize = 96;
/// Below this many points a scan is not worth sharing between threads.
pub(crate) const SERIAL_POINTS: usize = 50_000;
/// A scan for uncovered points has at least this many pieces, and each offers its worst point.
pub(crate) const SCAN_PIECES: usize = 128;
/// Up to this many clusters, it is quicker to try each on every cell than to sort out the far ones.
pub(crate) const FEW_SHAPES: usize = 24;
/// Under a fractional cover, a point must be this much worse than another to be worth finding.
pub(crate) const VIOLATOR_COARSENESS: f64 = 1.25;
/// A point matters only if it is uncovered by this share of the worst shortfall seen at a glance.
pub(crate) const GLANCE_SHARE: f64 = 1.0 / 3.0;
/// Where more uncovered points than this are wanted, each piece examines only a few for the worst.
pub(crate) const MANY_VIOLATORS: usize = 40;
pub(crate) const VIOLATOR_TRIES: usize = 12;
/// On very symmetric input the best site for a cluster takes a sweep from every member to prove.
pub(crate) const SITE_SWEEPS: usize = 32;

/// Up to this many active points, trying each for a ball is quicker than a tree of them.
pub(crate) const UNINDEXED_POINTS: usize = 300;

// Starts.

/// Past this k, a stopped run may not get beyond its first clustering, so that must be a fair one.
pub(crate) const MANY_CLUSTERS: usize = 50;
/// A first bound above this share of the first cost suggests that the points lie along a line.
pub(crate) const LINE_LIKE: f64 = 0.95;
/// Merging and splitting is quadratic in the number of points or worse.
pub(crate) const MAX_SEEDS: usize = 1200;
/// Enough points near the middle that one is close to the best centre for all but the farthest.
pub(crate) const MIDDLES_TRIED: usize = 500;
/// From this power on, one large cluster beside single points is rarely best.
pub(crate) const BALANCED_POWER: f64 = 3.0;
/// Medoids are chosen from a sample with this many points for each, within these limits.
pub(crate) const SAMPLE_PER_MEDOID: usize = 24;
pub(crate) const SAMPLE_SIZES: [usize; 2] = [200, 2400];
/// How many distances a start may read where each row takes a search.
pub(crate) const ROW_WORK: usize = 20_000_000;
/// Swaps of medoids gain next to nothing after this many passes.
pub(crate) const MEDOID_PASSES: usize = 3;
/// A good ball's radius is about this share of that of a cover by points chosen farthest first.
pub(crate) const RADIUS_OF_SPREAD: f64 = 0.7;
/// The search starts with this many outer points of each cluster that it knows.
pub(crate) const SEEDS_PER_CLUSTER: usize = 6;
/// Centres stop moving after about this many rounds of tightening counted clusters.
pub(crate) const TIGHTENING_ROUNDS: usize = 8;

/// A line is solved by a table if that takes at most about this many steps.
pub(crate) const MAX_INTERVAL_WORK: usize = 1_000_000_000;

// Independent parts.

/// How many entries of a part's curve are solved just as they are asked for.
pub(crate) const SINGLE_STEPS: usize = 2;
/// With fewer clusters or islands, one search is quicker than one for each island.
pub(crate) const LEAST_K_FOR_ISLANDS: usize = 8;
pub(crate) const LEAST_ISLANDS: usize = 5;
/// Finding the islands is quadratic in the number of cells.
pub(crate) const MAX_ISLAND_CELLS: usize = 4000;

// The tree of nodes.

/// Enough to keep a few threads busy, and few enough that nodes see a recent cutoff.
pub(crate) const NODES_UNDER_WAY: usize = 8;
/// A survey ends at this share of the cutoff, or after this many nodes.
pub(crate) const SURVEY_SHARE: f64 = 0.98;
pub(crate) const SURVEY_NODES: usize = 24;
/// The first split asks whether one cluster takes this share of the cost.
pub(crate) const DOMINANT_SHARE: f64 = 0.7;
/// The widest cluster of a clustering near the best known is at most this share narrower.
pub(crate) const NEAR_WIDEST: f64 = 0.03;
/// Placing a point raises no bound by itself, so other splits go first.
pub(crate) const PLACE_PRIORITY: f64 = 0.05;
/// Splitting ranges finer than this share of the cutoff could go on for ever.
pub(crate) const FINEST_SPLIT: f64 = 1e-7;

// One node.

/// A node is given up once its active points' rows or table hold this many distances.
pub(crate) const MAX_ACTIVE_DISTANCES: usize = 1 << 28;
/// An active point leaves after this many generations of nodes without weight.
pub(crate) const MAX_IDLE: u8 = 2;
/// Rounding can make pricing go round in circles, which no node needs this many passes to leave.
pub(crate) const MAX_PASSES: usize = 5000;
/// A node starts afresh when the cutoff falls below this share of its LP's unit of cost.
pub(crate) const STALE_SCALE: f64 = 0.1;
/// With more active points than this, a bound is first proven to within about `FAIR_GAP` of the
/// cost, in passes that each leave `COARSE_SHARE` of what is unproven.
pub(crate) const MANY_ACTIVE_POINTS: usize = 300;
pub(crate) const FAIR_GAP: f64 = 0.04;
pub(crate) const COARSE_SHARE: f64 = 0.3;
/// How far a node's bound may fall short of its LP, as a share of the gap between the LP's value
/// and the cutoff. Such a node will be split anyway.
pub(crate) const SLACK_SHARE: f64 = 0.2;
/// The share of the LP's excess over the cutoff that a bound may lose and still close the node.
pub(crate) const SPARE_SHARE: f64 = 0.99;
/// The share of the slack that goes into shrinking the weights, and the most that they shrink.
/// Shrinking is kindest to wide clusters, which are the hardest to price.
pub(crate) const SHRINK_SHARE: f64 = 0.8;
pub(crate) const MAX_SHRINK: f64 = 0.9;
/// The rise in value, as a share of the gap, that makes a round of new points worth repeating.
pub(crate) const PAYING_SHARE: f64 = 0.05;
/// The doubt about extents, as a share of the gap, at which splitting beats adding points.
pub(crate) const DOUBT_SHARE: f64 = 0.5;
/// Below this many active points, the slots are not worth pricing on several threads.
pub(crate) const SERIAL_PRICING: usize = 100;

/// Few points at first, since each raises the bound much; then a share, to keep the rounds few.
pub(crate) fn points_per_round(active: usize) -> usize {
    4 + active / 8
}

/// How many columns outside the basis the LP keeps, in case they are wanted again.
pub(crate) fn spare_columns(active: usize) -> usize {
    2 * active + 30
}

// Regrouping.

/// With fewer clusters, a neighbourhood is nearly the whole problem.
pub(crate) const LEAST_K_FOR_REGROUPING: usize = 8;
/// The clusters in the first neighbourhoods, which are solved in a few milliseconds each.
pub(crate) const FIRST_NEIGHBOURHOOD: usize = 3;
/// So many neighbourhoods are solved side by side, on any number of threads.
pub(crate) const NEIGHBOURHOODS_UNDER_WAY: usize = 4;
/// A neighbourhood's best clustering is nearly always found in its first nodes.
pub(crate) const NEIGHBOURHOOD_NODES: usize = 3;
/// How many more clusters a neighbourhood may use, where there are some to spare.
pub(crate) const SPARE_CLUSTERS: usize = 2;
