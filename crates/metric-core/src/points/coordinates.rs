//! Validated points with coordinates.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::bits;
use super::kernel::Kernel;
use super::point_metric::PointMetric;
use super::singles::Singles;
use super::unit_vectors::{directions, on_sphere};
use crate::error::Error;
use crate::limits::MAX_COORDINATE;
use crate::rows::flatten;

/// How many points of a row one task scans.
pub const SCAN_CHUNK: usize = 1 << 15;

/// Up to this dimension points are searched in a k-d tree. Above it, boxes rule out too little to beat tiles.
pub const MAX_TREE_DIMENSION: usize = 8;

/// Validated points in any dimension, borrowed or owned.
///
/// They are kept as they came: as [doubles](Self::new), as [singles](Self::from_singles) or as
/// [bits](Self::from_bits). Equal coordinates give the same distances in each form, to the last bit.
#[derive(Debug, Clone)]
pub struct Points<'a> {
    storage: Storage<'a>,
    count: usize,
    dimension: usize,
    kernel: Kernel,
    /// The coordinates of singles or bits, once someone has asked to borrow them as doubles.
    as_doubles: OnceLock<Vec<f64>>,
    /// The error that shifting and scaling has left in the coordinates, both as an amount and as a
    /// share of each. It is 0 for coordinates as they were given.
    pub(crate) scaling_error: f64,
}

#[derive(Debug, Clone)]
enum Storage<'a> {
    /// The kernel measures the coordinates.
    Doubles(Cow<'a, [f64]>),
    /// The kernel measures other vectors: unit vectors, so that boxes can bound distances, or packed bits.
    Derived {
        coordinates: Cow<'a, [f64]>,
        vectors: Vec<f64>,
    },
    Singles(Singles<'a>),
    /// Only the packed bits are kept.
    Bits(Vec<f64>),
}

impl<'a> Points<'a> {
    /// Points whose `dimension` coordinates stand one point after another.
    ///
    /// # Errors
    /// If there are no points, the last is cut short, a coordinate is NaN or beyond
    /// [`MAX_COORDINATE`], haversine is given anything but latitudes and longitudes, cosine a zero
    /// vector, or Jaccard or Hamming anything but 0 and 1.
    pub fn new(
        coordinates: impl Into<Cow<'a, [f64]>>,
        dimension: usize,
        metric: PointMetric,
    ) -> Result<Self, Error> {
        let coordinates = coordinates.into();
        let count = checked_count(&coordinates, dimension)?;
        let derived = match metric {
            PointMetric::Haversine => Some(on_sphere(&coordinates, dimension)?),
            PointMetric::Cosine => Some(directions(&coordinates, dimension)?),
            _ if counts_bits(metric) => Some(bits::pack(&coordinates, dimension)?),
            _ => None,
        };
        let storage = match derived {
            Some(vectors) => Storage::Derived { coordinates, vectors },
            None => Storage::Doubles(coordinates),
        };
        Self::stored(storage, count, dimension, metric)
    }

    /// As [`new`](Self::new), for coordinates in single precision. Above 8 dimensions, k-center and the covering
    /// goals work on them without a copy in doubles.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn from_singles(
        coordinates: impl Into<Cow<'a, [f32]>>,
        dimension: usize,
        metric: PointMetric,
    ) -> Result<Self, Error> {
        let coordinates = coordinates.into();
        let count = checked_count(&coordinates, dimension)?;
        let storage = match metric {
            _ if counts_bits(metric) => Storage::Bits(bits::pack(&coordinates, dimension)?),
            _ if dimension <= MAX_TREE_DIMENSION || metric == PointMetric::Haversine => {
                return Self::new(widened(&coordinates), dimension, metric);
            }
            PointMetric::Cosine => Storage::Singles(Singles::directions(coordinates, dimension)?),
            _ => Storage::Singles(Singles::new(coordinates, dimension)),
        };
        Self::stored(storage, count, dimension, metric)
    }

    /// Points whose coordinates are 0 or 1. Each takes `dimension.div_ceil(8)` bytes, and coordinate `i` is bit
    /// `i % 8` of byte `i / 8`, counted from the lowest. Under Jaccard and Hamming they stay packed.
    ///
    /// # Errors
    /// As [`new`](Self::new). A last point that is cut short is stated in bytes.
    pub fn from_bits(
        bytes: &[u8],
        dimension: usize,
        metric: PointMetric,
    ) -> Result<Points<'static>, Error> {
        let stride = dimension.div_ceil(8);
        let count = row_count(bytes.len(), stride)?;
        if counts_bits(metric) {
            let words = bits::from_bytes(bytes, dimension);
            return Points::stored(Storage::Bits(words), count, dimension, metric);
        }
        let mut singles = Vec::with_capacity(count * dimension);
        for point in bytes.chunks(stride) {
            singles.extend((0..dimension).map(|axis| f32::from(point[axis / 8] >> (axis % 8) & 1)));
        }
        Points::from_singles(singles, dimension, metric)
    }

    fn stored(
        storage: Storage<'a>,
        count: usize,
        dimension: usize,
        metric: PointMetric,
    ) -> Result<Self, Error> {
        let too_wide =
            |_| Error::RaggedRow { row: 0, found: dimension, expected: u32::MAX as usize };
        let bit_count =
            if counts_bits(metric) { dimension.try_into().map_err(too_wide)? } else { 0 };
        let kernel = Kernel { metric, map: None, bit_count };
        Ok(Self {
            storage,
            count,
            dimension,
            kernel,
            as_doubles: OnceLock::new(),
            scaling_error: 0.0,
        })
    }

    /// Points copied from one row of coordinates each.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if the rows differ in length.
    pub fn from_rows(
        rows: impl IntoIterator<Item = impl AsRef<[f64]>>,
        metric: PointMetric,
    ) -> Result<Self, Error> {
        let (coordinates, dimension) = flatten(rows, None)?;
        Self::new(coordinates, dimension, metric)
    }

    /// Passes every distance through `map`, for example [`f64::round`]. The map must be finite,
    /// must never decrease, and must keep 0. The triangle inequality is then not assumed.
    #[must_use]
    pub fn map_distances(mut self, map: fn(f64) -> f64) -> Self {
        self.kernel.map = Some(map);
        self
    }

    /// The number of coordinates of each point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// How distances are measured.
    pub fn metric(&self) -> PointMetric {
        self.kernel.metric
    }

    /// All coordinates, one point after another. For singles and bits, the first call makes a copy in doubles
    /// and keeps it, which [`coordinates_of`](Self::coordinates_of) avoids.
    pub fn coordinates(&self) -> &[f64] {
        match &self.storage {
            Storage::Doubles(coordinates) | Storage::Derived { coordinates, .. } => coordinates,
            _ => self.as_doubles.get_or_init(|| {
                let mut all = Vec::with_capacity(self.count * self.dimension);
                (0..self.count)
                    .for_each(|point| all.extend_from_slice(&self.coordinates_of(point)));
                all
            }),
        }
    }

    /// The coordinates of one point, borrowed from [`coordinates`](Self::coordinates).
    ///
    /// # Panics
    /// If there is no such point.
    pub fn point(&self, index: usize) -> &[f64] {
        &self.coordinates()[index * self.dimension..][..self.dimension]
    }

    /// The coordinates of one point, without a copy of the others.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn coordinates_of(&self, index: usize) -> Cow<'_, [f64]> {
        match &self.storage {
            Storage::Singles(singles) => widened(singles.point(index)).into(),
            Storage::Bits(_) => bits::unpack(self.borrowed_vector(index), self.dimension).into(),
            _ => self.point(index).into(),
        }
    }

    /// The distance from a new point to each of these, as [`assign`](crate::assign) takes them.
    ///
    /// # Errors
    /// If the coordinates are not those of one valid point of this dimension.
    pub fn distances_from(&self, coordinates: &[f64]) -> Result<Vec<f64>, Error> {
        if coordinates.len() != self.dimension {
            return Err(Error::RaggedRow {
                row: 0,
                found: coordinates.len(),
                expected: self.dimension,
            });
        }
        let new = Points::new(coordinates, self.dimension, self.metric())?;
        let mut distances = vec![0.0; self.count()];
        self.scan(&new.vector(0), &mut distances);
        Ok(distances)
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The length of the vectors that the kernel measures.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        match self.kernel.metric {
            PointMetric::Haversine => 3,
            metric if counts_bits(metric) => bits::width(self.dimension),
            _ => self.dimension,
        }
    }

    /// The vectors of all points. Singles get a lasting copy in doubles.
    #[inline]
    fn vectors(&self) -> &[f64] {
        match &self.storage {
            Storage::Doubles(coordinates) => coordinates,
            Storage::Derived { vectors, .. } | Storage::Bits(vectors) => vectors,
            Storage::Singles(singles) => singles.all_vectors(),
        }
    }

    /// As [`vector`](Self::vector), for those who hold on to it. All singles get a lasting copy in doubles.
    #[inline]
    pub(crate) fn borrowed_vector(&self, index: usize) -> &[f64] {
        &self.vectors()[index * self.width()..][..self.width()]
    }

    /// What the kernel measures of a point: its coordinates, a unit vector, or packed bits.
    #[inline]
    pub(crate) fn vector(&self, index: usize) -> Cow<'_, [f64]> {
        self.vectors_of(index..index + 1)
    }

    /// The vectors of some consecutive points.
    #[inline]
    pub(crate) fn vectors_of(&self, points: Range<usize>) -> Cow<'_, [f64]> {
        let width = self.width();
        let Storage::Singles(singles) = &self.storage else {
            return self.vectors()[points.start * width..points.end * width].into();
        };
        let mut vectors = Vec::with_capacity(points.len() * width);
        points.for_each(|point| singles.push_vector(point, &mut vectors));
        vectors.into()
    }

    #[inline]
    pub(crate) fn between(&self, a: usize, b: usize) -> f64 {
        match self.storage {
            Storage::Singles(_) => self.kernel.between(&self.vector(a), &self.vector(b)),
            _ => self.kernel.between(self.borrowed_vector(a), self.borrowed_vector(b)),
        }
    }

    /// The distance from a vector to each point.
    pub(crate) fn scan(&self, from: &[f64], out: &mut [f64]) {
        in_chunks(out, self.chunk_len(), |first, out| match &self.storage {
            Storage::Singles(singles) => singles.measure(self.kernel, from, first.., out),
            _ => self.kernel.scan(from, &self.vectors_of(first..first + out.len()), out),
        });
    }

    /// The distance from a vector to each of `targets`.
    pub(crate) fn gather(&self, kernel: Kernel, from: &[f64], targets: &[usize], out: &mut [f64]) {
        in_chunks(out, self.chunk_len(), |first, out| {
            let targets = targets[first..].iter().copied();
            if let Storage::Singles(singles) = &self.storage {
                return singles.measure(kernel, from, targets, out);
            }
            let (vectors, width) = (self.vectors(), self.width());
            for (distance, to) in out.iter_mut().zip(targets) {
                *distance = kernel.between(from, &vectors[to * width..][..width]);
            }
        });
    }

    /// How many points one task measures: fewer if they are wide, so that the tasks take about as long.
    fn chunk_len(&self) -> usize {
        (SCAN_CHUNK * MAX_TREE_DIMENSION / self.width()).clamp(1, SCAN_CHUNK)
    }

    /// Whether boxes around the vectors bound their distances, as they do not for packed bits.
    pub(crate) fn has_axes(&self) -> bool {
        self.kernel.ratio().is_none()
    }

    /// Whether every distance is a sum of differences between coordinates.
    pub(crate) fn adds_differences(&self) -> bool {
        let is_sum = matches!(self.kernel.metric, PointMetric::Manhattan | PointMetric::Chebyshev);
        let is_line = self.dimension == 1 && matches!(self.storage, Storage::Doubles(_));
        (is_sum || is_line) && self.kernel.map.is_none()
    }

    /// All coordinates, one point after another, without a lasting copy.
    pub(crate) fn each_coordinate(&self) -> impl Iterator<Item = f64> {
        (0..self.count).flat_map(|point| {
            let coordinates = self.coordinates_of(point);
            (0..self.dimension).map(move |axis| coordinates[axis])
        })
    }

    /// A step of which all differences along an axis are multiples, if it is a coarse decimal one.
    pub(crate) fn lattice_step(&self) -> Option<f64> {
        // Beyond this many steps from the origin, rounding would blur the multiples.
        const MAX_STEPS: f64 = 1e4;
        let step_for = |scale: f64| {
            let mut divisor = 0;
            for (x, origin) in self.each_coordinate().zip(self.coordinates_of(0).iter().cycle()) {
                let steps = (x * scale).round();
                if steps / scale != x || steps.abs() > MAX_STEPS {
                    return None;
                }
                let mut rest = (steps - (origin * scale).round()).abs() as u32;
                while rest > 0 {
                    (divisor, rest) = (rest, divisor % rest);
                }
            }
            (divisor > 0).then(|| f64::from(divisor) / scale)
        };
        [1.0, 10.0, 100.0, 1000.0].into_iter().find_map(step_for)
    }

    pub(crate) fn subset(&self, members: &[usize]) -> Points<'static> {
        let coordinates = || members.iter().flat_map(|&p| self.point(p)).copied().collect();
        let vectors = || members.iter().flat_map(|&p| self.borrowed_vector(p)).copied().collect();
        let storage = match &self.storage {
            Storage::Doubles(_) => Storage::Doubles(coordinates()),
            Storage::Derived { .. } if self.has_axes() => {
                Storage::Derived { coordinates: coordinates(), vectors: vectors() }
            }
            Storage::Derived { .. } | Storage::Bits(_) => Storage::Bits(vectors()),
            Storage::Singles(singles) => Storage::Singles(singles.subset(members)),
        };
        let Self { dimension, kernel, scaling_error, .. } = *self;
        let (count, as_doubles) = (members.len(), OnceLock::new());
        Points { storage, count, dimension, kernel, as_doubles, scaling_error }
    }
}

fn counts_bits(metric: PointMetric) -> bool {
    matches!(metric, PointMetric::Jaccard | PointMetric::Hamming)
}

fn widened(singles: &[f32]) -> Vec<f64> {
    singles.iter().map(|&x| x.into()).collect()
}

/// The number of rows of `width` in `len` values, if there are some and all are whole.
fn row_count(len: usize, width: usize) -> Result<usize, Error> {
    match len.checked_rem(width) {
        None => Err(Error::ZeroDimension),
        Some(0) if len == 0 => Err(Error::NoPoints),
        Some(0) => Ok(len / width),
        Some(found) => Err(Error::RaggedRow { row: len / width, found, expected: width }),
    }
}

/// The number of points, if all are whole and within range.
fn checked_count<T: Copy + Into<f64>>(coordinates: &[T], dimension: usize) -> Result<usize, Error> {
    const STRETCH: usize = 1024;
    let count = row_count(coordinates.len(), dimension)?;
    let is_valid = |x: &T| (*x).into().abs() <= MAX_COORDINATE;
    // Without an early exit, the test of a stretch is vectorised.
    let are_valid = |stretch: &[T]| stretch.iter().fold(true, |all, x| all & is_valid(x));
    if coordinates.chunks(STRETCH).all(are_valid) {
        return Ok(count);
    }
    let at = coordinates.iter().take_while(|x| is_valid(x)).count();
    Err(Error::BadCoordinate {
        point: at / dimension,
        axis: at % dimension,
        value: coordinates[at].into(),
    })
}

/// Calls `fill` with each chunk of `out` and its first position, in parallel if there are several.
#[inline]
fn in_chunks(out: &mut [f64], len: usize, fill: impl Fn(usize, &mut [f64]) + Sync) {
    if out.len() <= len {
        return fill(0, out);
    }
    out.par_chunks_mut(len).enumerate().for_each(|(chunk, out)| fill(chunk * len, out));
}
