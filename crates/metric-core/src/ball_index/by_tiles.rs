//! Queries on wide vectors and bits, which compare many with many.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::ball::{Ball, Detail, Direction, Nearest, Query};
use crate::clock::Clock;
use crate::points::coordinates::Points;
use crate::points::screen::{Folding, Projection, Screens, Shortening};
use crate::points::sieve::{KeptSketch, Side, Sieve};

/// Fewer pairs of a point and a centre than this do not repay the search for a screen.
const MIN_SCREENED_PAIRS: usize = 1 << 24;
/// Shortening all vectors takes about as long as so many queries, so it waits until they have been asked.
const MIN_SCREENED_QUERIES: usize = 256;

pub(super) struct ByTiles<'a> {
    points: &'a Points<'a>,
    /// `None` if the centres are the points.
    centers: Option<Points<'static>>,
    /// The most rows, and the most columns, of a tile.
    pub side: usize,
    sieve: OnceLock<Sieve>,
    point_sketch: KeptSketch,
    center_sketch: KeptSketch,
    /// How many balls have been asked for.
    queries: AtomicUsize,
    projections: OnceLock<Option<Screens<Projection>>>,
    foldings: Option<Screens<Folding>>,
}

/// A range query from some points or centres to a range of the others.
struct Comparison<'c> {
    query: Query,
    rows: &'c [usize],
    columns: Range<usize>,
    /// Whether a row is compared only with the columns of higher numbers.
    is_triangle: bool,
}

/// The members that one tile adds to the balls of its rows, and where those of each row end.
type Pieces = (Ball, Vec<usize>);

impl<'a> ByTiles<'a> {
    pub fn new(points: &'a Points<'a>, centers: Option<Points<'static>>, side: usize) -> Self {
        let (sieve, point_sketch, center_sketch, queries, projections) = Default::default();
        let foldings = Folding::new(points).map(Screens::new);
        Self {
            points,
            centers,
            side,
            sieve,
            point_sketch,
            center_sketch,
            queries,
            projections,
            foldings,
        }
    }

    fn sieve(&self) -> &Sieve {
        self.sieve.get_or_init(|| Sieve::new(self.points, self.centers.as_ref()))
    }

    /// The side that a query starts from, and the side that it searches.
    fn sides(&self, direction: Direction) -> [Side<'_>; 2] {
        let points = Side { points: self.points, kept: &self.point_sketch };
        let centers =
            self.centers.as_ref().map(|points| Side { points, kept: &self.center_sketch });
        direction.ends(points, centers.unwrap_or(points))
    }

    /// The ball of each of `origins`, which should be at most a tile's side. `None` if the clock runs out.
    pub fn query(&self, origins: &[usize], query: Query, clock: &Clock) -> Option<Vec<Ball>> {
        let [_, to] = self.sides(query.direction);
        self.compare(
            &Comparison { query, rows: origins, columns: 0..to.points.count(), is_triangle: false },
            clock,
        )
    }

    /// For each point of `band`, the later points within `radius`. `None` if the clock runs out.
    pub fn later_neighbours(
        &self,
        band: Range<usize>,
        radius: f64,
        detail: Detail,
        clock: &Clock,
    ) -> Option<Vec<Ball>> {
        let query = Query { direction: Direction::CentersToPoints, radius, detail };
        let (columns, rows) = (band.start..self.points.count(), &Vec::from_iter(band));
        self.compare(&Comparison { query, rows, columns, is_triangle: true }, clock)
    }

    fn compare(&self, comparison: &Comparison<'_>, clock: &Clock) -> Option<Vec<Ball>> {
        let asked = comparison.rows.len();
        let centers = self.centers.as_ref().unwrap_or(self.points);
        let may_screen = self.queries.fetch_add(asked, Ordering::Relaxed) + asked
            >= MIN_SCREENED_QUERIES
            && self.points.count().saturating_mul(centers.count()) >= MIN_SCREENED_PAIRS;
        let screened = || match &self.foldings {
            Some(foldings) => self.screened(foldings, comparison, clock),
            None => self.screened(self.projections()?, comparison, clock),
        };
        // If the clock has stopped the screen, it stops the sieve at once.
        let tiles =
            may_screen.then(screened).flatten().or_else(|| self.sieved(comparison, clock))?;
        let of_row = |row: usize| {
            let mut ball = Ball::default();
            for (found, ends) in &tiles {
                let piece = ends[row]..ends[row + 1];
                ball.members.extend(&found.members[piece.clone()]);
                ball.distances.extend(found.distances.get(piece).unwrap_or_default());
            }
            ball
        };
        Some((0..asked).into_par_iter().with_min_len(64).map(of_row).collect())
    }

    fn projections(&self) -> Option<&Screens<Projection>> {
        let new = || Projection::new(self.points, self.sieve().frame.as_ref()?).map(Screens::new);
        self.projections.get_or_init(new).as_ref()
    }

    /// What `compare` finds in each tile of `columns`, unless that is nothing. `None` if the clock runs out.
    fn each_tile(
        &self,
        columns: &Range<usize>,
        clock: &Clock,
        compare: impl Fn(Range<usize>) -> Pieces + Sync,
    ) -> Option<Vec<Pieces>> {
        let of_tile = |first: usize| {
            (!clock.expired()).then(|| compare(first..columns.end.min(first + self.side)))
        };
        let tiles = columns.clone().into_par_iter().step_by(self.side).map(of_tile);
        tiles
            .filter(|tile| tile.as_ref().is_none_or(|(found, _)| !found.members.is_empty()))
            .collect()
    }

    /// Compares whole vectors. `None` if the clock runs out.
    fn sieved(&self, comparison: &Comparison<'_>, clock: &Clock) -> Option<Vec<Pieces>> {
        let Comparison { query: Query { direction, radius, detail }, rows, .. } = *comparison;
        let [from, to] = self.sides(direction);
        let from = Side { points: &from.points.subset(rows), kept: &KeptSketch::default() };
        self.each_tile(&comparison.columns, clock, |columns| {
            let (first, tile) =
                (columns.start, self.sieve().tile((from, 0..rows.len()), (to, columns)));
            let (mut found, mut ends) = (Ball::default(), vec![0]);
            for row in 0..rows.len() {
                let vector = LazyCell::new(|| tile.row_vector(row));
                tile.within(row, radius, |column, known| {
                    if comparison.wants(row, first + column) {
                        found.push(first + column, detail, || {
                            known.unwrap_or_else(|| tile.distance(&vector, column))
                        });
                    }
                });
                ends.push(found.members.len());
            }
            (found, ends)
        })
    }

    /// Measures only the pairs that survive a screen. `None` if no screen pays, or the clock runs out.
    fn screened<S: Shortening>(
        &self,
        screens: &Screens<S>,
        comparison: &Comparison<'_>,
        clock: &Clock,
    ) -> Option<Vec<Pieces>> {
        let Comparison { query: Query { direction, radius, detail }, rows, .. } = *comparison;
        let screen = screens.for_radius((self.points, self.centers.as_ref()), radius, clock)?;
        let [short_from, short_to] = direction.ends(&screen.points, screen.centers());
        let [from, to] = self.sides(direction).map(|side| side.points);
        let (short_rows, vectors) =
            (short_from.gather(rows), Vec::from_iter(rows.iter().map(|&row| from.vector(row))));
        self.each_tile(&comparison.columns, clock, |columns| {
            let (mut near, first) = (Vec::new(), columns.start);
            screens.way.survivors(
                short_rows.all(),
                short_to.view(columns),
                radius,
                &mut |row, column| {
                    let column = first + column;
                    if comparison.wants(row, column)
                        && let distance = to.kernel().between(&vectors[row], &to.vector(column))
                        && distance <= radius
                    {
                        near.push((row, column, distance));
                    }
                },
            );
            near.sort_unstable_by_key(|&(row, column, _)| (row, column));
            let (mut found, mut ends) = (Ball::default(), Vec::new());
            for (row, column, distance) in near {
                ends.resize(row + 1, found.members.len());
                found.push(column, detail, || distance);
            }
            ends.resize(rows.len() + 1, found.members.len());
            (found, ends)
        })
    }

    /// Replaces each entry of `nearest` that one of `centers` beats. Their labels count from `first_label`.
    pub fn update_nearest(
        &self,
        centers: &[usize],
        first_label: u32,
        nearest: &mut [Nearest],
        clock: &Clock,
    ) -> Option<()> {
        let (sieve, [points, all_centers]) = (self.sieve(), self.sides(Direction::PointsToCenters));
        let chosen =
            Side { points: &all_centers.points.subset(centers), kept: &KeptSketch::default() };
        nearest.par_chunks_mut(self.side).enumerate().try_for_each(|(band, nearest)| {
            let rows = band * self.side..band * self.side + nearest.len();
            for first in (0..centers.len()).step_by(self.side) {
                (!clock.expired()).then_some(())?;
                let columns = first..centers.len().min(first + self.side);
                let tile = sieve.tile((points, rows.clone()), (chosen, columns));
                for (row, known) in nearest.iter_mut().enumerate() {
                    match tile.nearest(row, known.0) {
                        Some((column, distance)) if distance < known.0 => {
                            *known = (distance, first_label + (first + column) as u32);
                        }
                        _ => {}
                    }
                }
            }
            Some(())
        })
    }
}

impl Comparison<'_> {
    /// `row` is a position in `rows`.
    fn wants(&self, row: usize, column: usize) -> bool {
        !self.is_triangle || column > self.rows[row]
    }
}
