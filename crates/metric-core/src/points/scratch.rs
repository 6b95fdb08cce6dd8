//! Buffers for tiles, which each thread keeps from one tile to the next.
//!
//! An allocator may hand a large block back to the system each time, as glibc does in Dask's workers. Getting the
//! pages again then takes several times as long as filling them.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

/// A thread keeps at most so many buffers of each type, and none of more entries than this.
const MAX_SPARES: usize = 3;
const MAX_LEN: usize = 1 << 20;

type Spares<T> = RefCell<Vec<Vec<T>>>;

thread_local! {
    static SINGLES: Spares<f32> = RefCell::default();
    static DOUBLES: Spares<f64> = RefCell::default();
}

pub(crate) trait Entry: Sized + 'static {
    const SPARES: &'static LocalKey<Spares<Self>>;
}

impl Entry for f32 {
    const SPARES: &'static LocalKey<Spares<Self>> = &SINGLES;
}

impl Entry for f64 {
    const SPARES: &'static LocalKey<Spares<Self>> = &DOUBLES;
}

/// A vector whose memory is used again once it is dropped.
pub(crate) struct Scratch<T: Entry>(Vec<T>);

impl<T: Entry> Scratch<T> {
    /// An empty vector with room for `len` entries.
    pub fn with_capacity(len: usize) -> Self {
        let mut buffer = T::SPARES.with_borrow_mut(Vec::pop).unwrap_or_default();
        buffer.clear();
        buffer.reserve_exact(len);
        Self(buffer)
    }
}

impl Scratch<f64> {
    pub fn zeros(len: usize) -> Self {
        let mut zeros = Self::with_capacity(len);
        zeros.resize(len, 0.0);
        zeros
    }
}

impl<T: Entry> Drop for Scratch<T> {
    fn drop(&mut self) {
        T::SPARES.with_borrow_mut(|spares| {
            if spares.len() < MAX_SPARES && self.0.capacity() <= MAX_LEN {
                spares.push(std::mem::take(&mut self.0));
            }
        });
    }
}

impl<T: Entry> Deref for Scratch<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Entry> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
