//! Rows of distances that are kept for later calls, since each may cost a search of a graph.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::proof::thresholds::cached_rows;

/// Where a row is measured from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum RowSource {
    Point(usize),
    Site(usize),
}

/// Drops the row that has been idle longest when it is full.
#[derive(Default)]
pub(super) struct RowCache(Mutex<Rows>);

#[derive(Default)]
struct Rows {
    /// Each row, and when it was last asked for.
    rows: FxHashMap<RowSource, (Arc<[f64]>, u64)>,
    by_age: BTreeMap<u64, RowSource>,
    now: u64,
}

impl RowCache {
    pub fn get(&self, origin: RowSource, measure: impl FnOnce() -> Arc<[f64]>) -> Arc<[f64]> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(row) = lock().touch(origin) {
            return row;
        }
        // Other threads go on meanwhile, and one of them may measure the same row.
        let row = measure();
        let mut cache = lock();
        cache.make_room(cached_rows(row.len()));
        cache.rows.entry(origin).or_insert((row.clone(), 0));
        cache.touch(origin).unwrap_or(row)
    }
}

impl Rows {
    fn touch(&mut self, origin: RowSource) -> Option<Arc<[f64]>> {
        let (row, used) = self.rows.get_mut(&origin)?;
        self.now += 1;
        self.by_age.remove(&std::mem::replace(used, self.now));
        self.by_age.insert(self.now, origin);
        Some(row.clone())
    }

    fn make_room(&mut self, capacity: usize) {
        // Dropping a row that is still in use would free nothing, so that counts as a use.
        for _ in 0..8 {
            let oldest = self.by_age.first_key_value().filter(|_| self.rows.len() >= capacity);
            let Some((&used, &origin)) = oldest else { return };
            if Arc::strong_count(&self.rows[&origin].0) > 1 {
                self.touch(origin);
            } else {
                self.rows.remove(&origin);
                self.by_age.remove(&used);
            }
        }
    }
}

pub(super) fn filled(len: usize, fill: impl FnOnce(&mut [f64])) -> Arc<[f64]> {
    let mut row: Arc<[f64]> = std::iter::repeat_n(0.0, len).collect();
    fill(Arc::make_mut(&mut row));
    row
}
