//! Compares vectors a tile at a time, where no tree can sort them out.
//!
//! Euclidean and cosine vectors are compared by matrix products in single precision. These only sort out
//! the pairs that are surely within a radius or surely beyond it, and the rest are measured exactly. Other
//! metrics have tiles of exact distances.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::ops::Range;
use std::sync::OnceLock;

use super::coordinates::Points;
use super::frame::Frame;
use super::kernel::Kernel;
use super::point_metric::PointMetric;
use super::scratch::Scratch;
use super::sketch::Sketch;
use super::{axes, bits};
use crate::lanes::{each_passing, position_of_smallest};

/// The sketch of a whole side is kept if it has at most this many coordinates. Otherwise each tile makes its
/// part again, which costs little beside the products of many rows.
const MAX_KEPT_SKETCH: usize = 1 << 25;

/// How the vectors of some points and centres are compared.
pub(crate) struct Sieve {
    kernel: Kernel,
    width: usize,
    /// `None` unless they are compared by products.
    pub frame: Option<Frame>,
}

/// One side of a comparison.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub points: &'a Points<'a>,
    pub kept: &'a KeptSketch,
}

/// Where the sketch of one side stays from one tile to the next.
#[derive(Default)]
pub(crate) struct KeptSketch(OnceLock<Sketch>);

/// The comparison of some rows with some columns.
pub(crate) struct Tile<'t> {
    sieve: &'t Sieve,
    rows: (&'t Points<'t>, Range<usize>),
    columns: (&'t Points<'t>, Range<usize>),
    values: Values,
}

enum Values {
    Distances(Scratch<f64>),
    Products { products: Scratch<f32>, row_squares: Vec<f32>, column_squares: Vec<f32> },
}

impl<'a> Side<'a> {
    /// A sketch that has the vectors `wanted`, and their positions in it.
    fn sketch(self, wanted: Range<usize>, frame: &Frame) -> (Cow<'a, Sketch>, Range<usize>) {
        let Self { points, kept } = self;
        let sketch = |range: Range<usize>| Sketch::new(range.map(|at| points.vector(at)), frame);
        if points.count() * points.width() > MAX_KEPT_SKETCH {
            return (Cow::Owned(sketch(wanted.clone())), 0..wanted.len());
        }
        (Cow::Borrowed(kept.0.get_or_init(|| sketch(0..points.count()))), wanted)
    }
}

impl Sieve {
    /// `centers` must have the dimension and the metric of `points`.
    pub fn new(points: &Points<'_>, centers: Option<&Points<'_>>) -> Self {
        Self {
            kernel: points.kernel(),
            width: points.width(),
            frame: Frame::around(points, centers),
        }
    }

    /// Compares the vectors `rows` of `from` with the vectors `columns` of `to`.
    pub fn tile<'t>(
        &'t self,
        (from, rows): (Side<'t>, Range<usize>),
        (to, columns): (Side<'t>, Range<usize>),
    ) -> Tile<'t> {
        let values = match &self.frame {
            Some(frame) => {
                let (left, rows) = from.sketch(rows.clone(), frame);
                let (right, columns) = to.sketch(columns.clone(), frame);
                Values::Products {
                    products: left.products(rows.clone(), &right, columns.clone()),
                    row_squares: left.squares[rows].to_vec(),
                    column_squares: right.squares[columns].to_vec(),
                }
            }
            None => Values::Distances(self.distances(
                &from.points.vectors_of(rows.clone()),
                &to.points.vectors_of(columns.clone()),
            )),
        };
        Tile { sieve: self, rows: (from.points, rows), columns: (to.points, columns), values }
    }

    fn distances(&self, rows: &[f64], columns: &[f64]) -> Scratch<f64> {
        let (kernel, width, count) = (self.kernel, self.width, columns.len() / self.width);
        let is_by_axes = matches!(kernel.metric, PointMetric::Manhattan | PointMetric::Chebyshev);
        match (kernel.map, kernel.ratio()) {
            (None, Some(ratio)) => bits::tile(ratio, rows, columns, width),
            (None, None) if is_by_axes && width >= axes::MIN_WIDTH => {
                axes::tile(kernel.metric, rows, columns, width)
            }
            _ => {
                let mut all = Scratch::zeros(rows.len() / width * count);
                let each_row = rows.chunks(width).zip(all.chunks_mut(count));
                each_row.for_each(|(from, out)| kernel.scan(from, columns, out));
                all
            }
        }
    }
}

impl Tile<'_> {
    /// Calls `found` with each column within `radius` of a row, in rising order, and with its distance if that
    /// is known already. Rows and columns count from the tile's first.
    #[inline]
    pub fn within(&self, row: usize, radius: f64, mut found: impl FnMut(usize, Option<f64>)) {
        let count = self.columns.1.len();
        match &self.values {
            Values::Distances(all) => {
                let distances = &all[row * count..][..count];
                let is_near = |distance: f64, _| distance <= radius;
                each_passing(distances, distances, is_near, |column| {
                    found(column, Some(distances[column]))
                });
            }
            Values::Products { products, row_squares, column_squares } => {
                // With u half of `f32::EPSILON` and s = |a|² + |b|², twice a product of w terms is off by
                // about wus at most, in any order of summation. Rounding the vectors, the squares and the
                // sums adds less than 16us. The margin is twice all that.
                let margin = (self.sieve.width + 32) as f32 * f32::EPSILON;
                let (products, squares) =
                    (&products[row * count..][..count], &column_squares[..count]);
                let estimate = |product: f32, square: f32, factor: f32| {
                    (row_squares[row] + square) * factor - 2.0 * product
                };
                let frame = self.sieve.frame.as_ref().expect("products are taken in a frame");
                let [inner, outer] = frame.limits(self.sieve.kernel.metric, radius);
                let from = LazyCell::new(|| self.row_vector(row));
                each_passing(
                    products,
                    squares,
                    |product, square| estimate(product, square, 1.0 - margin) <= outer,
                    |column| {
                        if estimate(products[column], squares[column], 1.0 + margin) < inner {
                            found(column, None);
                        } else if let distance = self.distance(&from, column)
                            && distance <= radius
                        {
                            found(column, Some(distance));
                        }
                    },
                );
            }
        }
    }

    /// The first of the columns that are nearest to a row, and its distance, unless that is above `radius`.
    pub fn nearest(&self, row: usize, radius: f64) -> Option<(usize, f64)> {
        let count = self.columns.1.len();
        let (products, squares) = match &self.values {
            Values::Distances(all) => {
                let distances = &all[row * count..][..count];
                let column = position_of_smallest(distances);
                return (distances[column] <= radius).then_some((column, distances[column]));
            }
            Values::Products { products, column_squares, .. } => {
                (&products[row * count..][..count], column_squares)
            }
        };
        let estimates =
            squares.iter().zip(products).map(|(square, product)| square - 2.0 * product);
        let (likeliest, _) = estimates.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let from = self.row_vector(row);
        let (known, mut best) = (self.distance(&from, likeliest), None);
        self.within(row, radius.min(known), |column, distance| {
            let distance = distance.unwrap_or_else(|| match column == likeliest {
                true => known,
                false => self.distance(&from, column),
            });
            if best.is_none_or(|(_, least)| distance < least) {
                best = Some((column, distance));
            }
        });
        best
    }

    pub fn row_vector(&self, row: usize) -> Cow<'_, [f64]> {
        self.rows.0.vector(self.rows.1.start + row)
    }

    /// The exact distance from a vector to a column.
    pub fn distance(&self, from: &[f64], column: usize) -> f64 {
        self.sieve.kernel.between(from, &self.columns.0.vector(self.columns.1.start + column))
    }
}
