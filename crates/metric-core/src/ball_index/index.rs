//! The one door to all ways of finding near points.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::ball::{Ball, Detail, Direction, IsCloseEnough, Nearest, Query};
use super::by_metric::ByMetric;
use super::by_tiles::ByTiles;
use super::by_tree;
use super::tree_sums::TreeSums;
use crate::clock::Clock;
use crate::metric::Metric;
use crate::once::get_or_build;
use crate::points::coordinates::{MAX_TREE_DIMENSION, Points};
use crate::points::kd_tree::KdTree;
use crate::site_view::SiteView;

/// The side of a tile of wide vectors: long enough to repay packing its vectors, and done in milliseconds.
pub const TILE_SIDE: usize = 768;
/// The balls of one band of a tile hold at most about this many members, however large the radius.
const MAX_BAND_MEMBERS: usize = 1 << 26;
/// So many balls at a time are compared with the nearest centres so far.
const NEAREST_BATCH: usize = 64;

/// The points of a metric and some centres, ready for queries. What it needs is built on first use.
pub struct BallIndex<'a> {
    metric: &'a dyn Metric,
    center_count: usize,
    /// Whether the centres are the points.
    is_symmetric: bool,
    tile_side: usize,
    /// It is shared by the indexes of one metric.
    point_tree: Arc<OnceLock<Arc<KdTree>>>,
    way: Way<'a>,
}

enum Way<'a> {
    /// `centers` is `None` if they are the points.
    Tree {
        points: &'a Points<'a>,
        centers: Option<Points<'static>>,
        center_tree: OnceLock<Arc<KdTree>>,
    },
    Tiles(Box<ByTiles<'a>>),
    Metric(ByMetric<'a>),
}

impl<'a> BallIndex<'a> {
    /// An index whose centres are the points. Wide vectors are compared in tiles of `tile_side` each way.
    pub fn new(metric: &'a dyn Metric, tile_side: usize) -> Self {
        Self::build(metric, None, tile_side, Arc::default())
    }

    /// An index of the same points, whose centres are `sites`.
    pub fn with_centers(&self, sites: SiteView<'a>) -> Self {
        Self::build(self.metric, Some(sites), self.tile_side, Arc::clone(&self.point_tree))
    }

    fn build(
        metric: &'a dyn Metric,
        sites: Option<SiteView<'a>>,
        tile_side: usize,
        point_tree: Arc<OnceLock<Arc<KdTree>>>,
    ) -> Self {
        let by_coordinates = |points: &'a Points<'a>, centers| {
            if points.kernel().ratio().is_none() && points.dimension() <= MAX_TREE_DIMENSION {
                Way::Tree { points, centers, center_tree: OnceLock::new() }
            } else {
                Way::Tiles(Box::new(ByTiles::new(points, centers, tile_side)))
            }
        };
        let way = match (metric.as_points(), sites) {
            (_, Some(SiteView::Table(table))) => Way::Metric(ByMetric::Table(table)),
            (Some(points), None) => by_coordinates(points, None),
            (Some(points), Some(SiteView::Among(ids))) => {
                by_coordinates(points, Some(points.subset(ids)))
            }
            (Some(points), Some(SiteView::Points(places))) => {
                by_coordinates(points, Some(places.subset(&Vec::from_iter(0..places.count()))))
            }
            (None, None) => Way::Metric(ByMetric::Points(metric)),
            (None, Some(SiteView::Among(ids))) => Way::Metric(ByMetric::among(metric, ids)),
            (None, Some(SiteView::Points(_))) => unreachable!("such sites come with coordinates"),
        };
        let center_count = sites.map_or(metric.len(), |sites| sites.count());
        Self { metric, center_count, is_symmetric: sites.is_none(), tile_side, point_tree, way }
    }

    /// The number of points.
    pub fn point_count(&self) -> usize {
        self.metric.len()
    }

    /// The number of centres.
    pub fn center_count(&self) -> usize {
        self.center_count
    }

    /// Whether the centres are the points.
    pub fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    /// The k-d tree of the points, if they have coordinates.
    pub fn point_tree(&self) -> Option<&Arc<KdTree>> {
        Some(built(&self.point_tree, self.metric.as_points()?))
    }

    fn tree(&self, points: &Points<'_>) -> &KdTree {
        built(&self.point_tree, points)
    }

    /// Whether queries go through a tree, and so take hardly longer than reading their answers.
    pub fn has_tree(&self) -> bool {
        matches!(self.way, Way::Tree { .. })
    }

    /// The points in an order that keeps near ones together, if one is known without a query.
    pub fn spatial_order(&self) -> Option<Vec<usize>> {
        let Way::Tree { points, .. } = self.way else { return None };
        let tree = self.tree(points);
        Some(tree.root().positions().map(|at| tree.id(at)).collect())
    }

    /// How many centres a query should have, if it compares each with all points and is far quicker for many
    /// at once. `None` where the work follows the sizes of the balls.
    pub fn tile_side(&self) -> Option<usize> {
        matches!(self.way, Way::Tiles(_)).then_some(self.tile_side)
    }

    /// What `visit` makes of the points within `radius` of each of `centers`. It is also given the centre's
    /// position in `centers`. `None` if the clock runs out.
    pub fn balls<T: Send>(
        &self,
        centers: &[usize],
        (radius, detail): (f64, Detail),
        clock: &Clock,
        visit: impl Fn(usize, &Ball) -> T + Sync,
    ) -> Option<Vec<T>> {
        self.query(
            centers,
            Query { direction: Direction::CentersToPoints, radius, detail },
            clock,
            &visit,
        )
    }

    /// As [`balls`](Self::balls), for the centres within `radius` of each of `points`.
    pub fn holders<T: Send>(
        &self,
        points: &[usize],
        (radius, detail): (f64, Detail),
        clock: &Clock,
        visit: impl Fn(usize, &Ball) -> T + Sync,
    ) -> Option<Vec<T>> {
        self.query(
            points,
            Query { direction: Direction::PointsToCenters, radius, detail },
            clock,
            &visit,
        )
    }

    fn query<T: Send>(
        &self,
        origins: &[usize],
        query: Query,
        clock: &Clock,
        visit: &(dyn Fn(usize, &Ball) -> T + Sync),
    ) -> Option<Vec<T>> {
        // An infinite distance is out of reach even without a limit.
        let query = Query { radius: query.radius.min(f64::MAX), ..query };
        let one_by_one = |fill: &(dyn Fn(usize, &mut Ball) + Sync)| {
            let of_origin = |ball: &mut Ball, (position, &origin)| {
                (!clock.expired()).then_some(())?;
                ball.clear();
                fill(origin, ball);
                Some(visit(position, ball))
            };
            origins.par_iter().enumerate().map_init(Ball::default, of_origin).collect()
        };
        match &self.way {
            Way::Metric(way) => one_by_one(&|origin, ball| way.query(origin, query, ball)),
            Way::Tree { points, centers, center_tree } => {
                let (from, tree) = match (query.direction, centers) {
                    (_, None) => (*points, self.tree(points)),
                    (Direction::CentersToPoints, Some(centers)) => (centers, self.tree(points)),
                    (Direction::PointsToCenters, Some(centers)) => {
                        (*points, &**built(center_tree, centers))
                    }
                };
                let kernel = points.kernel();
                one_by_one(&|origin, ball| {
                    by_tree::query(tree, kernel, from.borrowed_vector(origin), query, ball)
                })
            }
            Way::Tiles(tiles) => {
                let widest = self.point_count().max(self.center_count);
                let mut results = Vec::with_capacity(origins.len());
                for band in origins.chunks((MAX_BAND_MEMBERS / widest).clamp(1, tiles.side)) {
                    let (balls, first) = (tiles.query(band, query, clock)?, results.len());
                    results.par_extend(
                        balls.par_iter().enumerate().map(|(at, ball)| visit(first + at, ball)),
                    );
                }
                Some(results)
            }
        }
    }

    /// For each point of `band`, the later points within `radius`, in rising order. All bands together take
    /// half the work of all balls. `None` if the clock runs out.
    ///
    /// # Panics
    /// Unless the index is symmetric and has [tiles](Self::tile_side).
    pub fn later_neighbours(
        &self,
        band: Range<usize>,
        (radius, detail): (f64, Detail),
        clock: &Clock,
    ) -> Option<Vec<Ball>> {
        match &self.way {
            Way::Tiles(tiles) if self.is_symmetric => {
                tiles.later_neighbours(band, radius, detail, clock)
            }
            _ => panic!("only tiles compare each pair once"),
        }
    }

    /// For every centre, the sum of `values` over the points within `radius`, or a larger number where
    /// `is_close_enough` accepts that. All values together must fit in 64 bits. `None` if the clock runs out.
    ///
    /// # Panics
    /// Unless the index [has a tree](Self::has_tree).
    pub fn bound_sums(
        &self,
        radius: f64,
        values: &[u64],
        is_close_enough: IsCloseEnough<'_>,
        clock: &Clock,
    ) -> Option<Vec<u64>> {
        let Way::Tree { points, centers, center_tree } = &self.way else {
            panic!("only a tree bounds sums")
        };
        let (kernel, points, mut before) = (points.kernel(), self.tree(points), vec![0]);
        for at in points.root().positions() {
            before.push(before[at] + values[points.id(at)]);
        }
        let centers = centers.as_ref().map_or(points, |centers| built(center_tree, centers));
        TreeSums { centers, points, kernel, radius, before, is_close_enough, clock }.upper_bounds()
    }

    /// Replaces each point's entry of `nearest` if one of `centers` is nearer. Their labels count from
    /// `first_label`. Centres farther than `reach` may be ignored. `None` if the clock runs out, which leaves some as they were.
    pub fn update_nearest(
        &self,
        centers: &[usize],
        first_label: u32,
        (nearest, reach): (&mut [Nearest], f64),
        clock: &Clock,
    ) -> Option<()> {
        let mut offer = |point: usize, distance: f64, position: usize| {
            if distance < nearest[point].0 {
                nearest[point] = (distance, first_label + position as u32);
            }
        };
        let of_all_points = match &self.way {
            Way::Tiles(tiles) => return tiles.update_nearest(centers, first_label, nearest, clock),
            // One ball may be far smaller than all points.
            _ if centers.len() <= 1 => None,
            Way::Tree { points, centers: places, .. } => {
                let places = places.as_ref().unwrap_or(points);
                let vectors =
                    Vec::from_iter(centers.iter().map(|&center| places.borrowed_vector(center)));
                Some(by_tree::nearest(self.tree(points), points.kernel(), &vectors, clock)?)
            }
            Way::Metric(way) => way.nearest(centers, reach.min(f64::MAX)),
        };
        if let Some(found) = of_all_points {
            for (point, (distance, position)) in found.into_iter().enumerate() {
                offer(point, distance, position as usize);
            }
            return Some(());
        }
        let batch_size = (MAX_BAND_MEMBERS / 8 / self.point_count()).clamp(2, NEAREST_BATCH);
        for (batch, first) in centers.chunks(batch_size).zip((0..).step_by(batch_size)) {
            let balls =
                self.balls(batch, (reach, Detail::Distances), clock, |_, ball| ball.clone())?;
            for (ball, position) in balls.iter().zip(first..) {
                ball.with_distances()
                    .for_each(|(point, distance)| offer(point, distance, position));
            }
        }
        Some(())
    }

    /// For each point, the first of the nearest of some vectors that stand anywhere. `None` if the clock runs out.
    ///
    /// # Panics
    /// If the points have no coordinates.
    pub fn nearest_vectors(&self, vectors: &[&[f64]], clock: &Clock) -> Option<Vec<Nearest>> {
        let points = self.metric.as_points().expect("vectors come with coordinates");
        by_tree::nearest(self.tree(points), points.kernel(), vectors, clock)
    }
}

fn built<'t>(tree: &'t OnceLock<Arc<KdTree>>, points: &Points<'_>) -> &'t Arc<KdTree> {
    get_or_build(tree, || Arc::new(KdTree::new(points, 0..points.count())))
}

impl fmt::Debug for BallIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BallIndex")
            .field("center_count", &self.center_count)
            .finish_non_exhaustive()
    }
}
