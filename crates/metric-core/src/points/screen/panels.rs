//! Shortened vectors, laid out so that one is compared with many at once.

use std::ops::Range;

use rayon::prelude::*;

use crate::clock::Clock;
use crate::points::coordinates::Points;

/// How many vectors stand side by side in a panel.
pub(super) const LANES: usize = 32;
/// How many vectors one task shortens.
const BATCH: usize = 8 * LANES;

/// A way to make vectors shorter, so that no distance grows.
pub(crate) trait Shortening: Sync {
    type Entry: Copy + Default + Send + Sync;

    /// The widths to choose from, rising.
    fn widths(&self) -> Vec<usize>;

    /// What it costs to compare a pair without a screen, and to measure a survivor. Both are multiples of what
    /// one entry of a pair costs in the screen.
    fn costs(&self) -> [f64; 2];

    /// For each of `ids`, its size and then `width` entries.
    fn shorten(&self, points: &Points<'_>, ids: &[usize], width: usize) -> Vec<Self::Entry>;

    /// Calls `found` with each pair of a row and a column that may be within `radius`. Both are whole panels
    /// of one width.
    fn survivors(
        &self,
        rows: View<'_, Self::Entry>,
        columns: View<'_, Self::Entry>,
        radius: f64,
        found: Found<'_>,
    );
}

/// Is given the position of a row, and that of a column.
pub(crate) type Found<'a> = &'a mut dyn FnMut(usize, usize);

/// One entry of each vector of a panel. It starts on a cache line, so that no load straddles two.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Lanes<T>(pub [T; LANES]);

/// Shortened vectors. A panel has their sizes first, and then their entries. The last one is filled up.
pub(crate) struct Panels<T> {
    count: usize,
    width: usize,
    lanes: Vec<Lanes<T>>,
}

/// Some consecutive panels.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, T> {
    width: usize,
    lanes: &'a [Lanes<T>],
}

impl<'a, T> View<'a, T> {
    /// For each panel, the position of its first vector, the sizes and the entries.
    #[inline(always)]
    pub(super) fn panels(&self) -> impl Iterator<Item = (usize, &'a [T; LANES], &'a [Lanes<T>])> {
        let panels = self.lanes.chunks_exact(self.width + 1).enumerate();
        panels.map(|(at, panel)| (at * LANES, &panel[0].0, &panel[1..]))
    }
}

impl<T: Copy + Default + Send + Sync> Panels<T> {
    fn blank(count: usize, width: usize) -> Self {
        Self {
            count,
            width,
            lanes: vec![Lanes([T::default(); LANES]); count.div_ceil(LANES) * (width + 1)],
        }
    }

    /// The shortened vectors of `ids`. `None` if the clock runs out.
    pub(super) fn new(
        way: &impl Shortening<Entry = T>,
        (points, ids): (&Points<'_>, &[usize]),
        width: usize,
        clock: &Clock,
    ) -> Option<Self> {
        let mut all = Self::blank(ids.len(), width);
        let batches = all.lanes.par_chunks_mut(BATCH / LANES * (width + 1));
        batches.zip(ids.par_chunks(BATCH)).try_for_each(|(lanes, ids)| {
            (!clock.expired()).then_some(())?;
            for (at, vector) in way.shorten(points, ids, width).chunks(width + 1).enumerate() {
                let panel = &mut lanes[at / LANES * (width + 1)..];
                panel.iter_mut().zip(vector).for_each(|(lanes, &x)| lanes.0[at % LANES] = x);
            }
            Some(())
        })?;
        Some(all)
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// A copy of some of the vectors.
    pub fn gather(&self, ids: &[usize]) -> Self {
        let (mut some, len) = (Self::blank(ids.len(), self.width), self.width + 1);
        for (at, &id) in ids.iter().enumerate() {
            let (from, to) =
                (&self.lanes[id / LANES * len..][..len], &mut some.lanes[at / LANES * len..]);
            to.iter_mut().zip(from).for_each(|(to, from)| to.0[at % LANES] = from.0[id % LANES]);
        }
        some
    }

    /// Calls `found` with each of these rows and each of the `columns` of `other` that may be within `radius`.
    pub fn survivors(
        &self,
        way: &impl Shortening<Entry = T>,
        (other, columns): (&Self, Range<usize>),
        radius: f64,
        mut found: impl FnMut(usize, usize),
    ) {
        let (width, first) = (self.width, columns.start / LANES);
        let lanes = &other.lanes[first * (width + 1)..columns.end.div_ceil(LANES) * (width + 1)];
        let rows = View { width, lanes: &self.lanes };
        way.survivors(rows, View { width, lanes }, radius, &mut |row, column| {
            if row < self.count && columns.contains(&(first * LANES + column)) {
                found(row, first * LANES + column);
            }
        });
    }
}
