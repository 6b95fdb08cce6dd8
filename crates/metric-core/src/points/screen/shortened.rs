//! What all ways of shortening vectors have in common.

use std::ops::Range;

use rayon::prelude::*;

use crate::clock::Clock;
use crate::points::coordinates::Points;

/// How many vectors one task shortens.
const BATCH: usize = 256;

/// A way to make vectors shorter, so that no distance grows.
pub(crate) trait Shortening: Sync {
    type Entry: Copy + Default + Send + Sync;

    /// The widths to choose from, rising.
    fn widths(&self) -> Vec<usize>;

    /// What it costs to compare a pair without a screen, and to measure a survivor. Both are multiples of what
    /// one entry of a pair costs in the screen.
    fn costs(&self) -> [f64; 2];

    /// Writes the size of each of `ids`, and its entries. Both start as zeros.
    fn shorten(
        &self,
        points: &Points<'_>,
        ids: &[usize],
        sizes: &mut [Self::Entry],
        entries: &mut [Self::Entry],
    );

    /// Calls `found` with the positions of each row and column that may be within `radius`.
    fn survivors(
        &self,
        rows: View<'_, Self::Entry>,
        columns: View<'_, Self::Entry>,
        radius: f64,
        found: Found<'_>,
    );
}

pub(crate) type Found<'a> = &'a mut dyn FnMut(usize, usize);

/// Shortened vectors. Each has `width` entries, and a size that stands for its length or its count of ones.
pub(crate) struct Shortened<T> {
    pub(super) width: usize,
    sizes: Vec<T>,
    entries: Vec<T>,
}

/// Some consecutive shortened vectors.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, T> {
    pub(super) width: usize,
    pub(super) sizes: &'a [T],
    pub(super) entries: &'a [T],
}

impl<T: Copy + Default + Send + Sync> Shortened<T> {
    /// The shortened vectors of `ids`. `None` if the clock runs out.
    pub(super) fn new(
        way: &impl Shortening<Entry = T>,
        (points, ids): (&Points<'_>, &[usize]),
        width: usize,
        clock: &Clock,
    ) -> Option<Self> {
        let (mut sizes, mut entries) =
            (vec![T::default(); ids.len()], vec![T::default(); ids.len() * width]);
        let batches = (
            ids.par_chunks(BATCH),
            sizes.par_chunks_mut(BATCH),
            entries.par_chunks_mut(BATCH * width),
        );
        batches.into_par_iter().try_for_each(|(ids, sizes, entries)| {
            (!clock.expired()).then(|| way.shorten(points, ids, sizes, entries))
        })?;
        Some(Self { width, sizes, entries })
    }

    /// A copy of some of the vectors.
    pub fn gather(&self, ids: &[usize]) -> Self {
        let entries = Vec::from_iter(ids.iter().map(|&id| self.view(id..id + 1).entries)).concat();
        Self { width: self.width, sizes: ids.iter().map(|&id| self.sizes[id]).collect(), entries }
    }

    pub fn view(&self, vectors: Range<usize>) -> View<'_, T> {
        let entries = &self.entries[vectors.start * self.width..vectors.end * self.width];
        View { width: self.width, sizes: &self.sizes[vectors], entries }
    }

    pub fn all(&self) -> View<'_, T> {
        self.view(0..self.sizes.len())
    }
}
