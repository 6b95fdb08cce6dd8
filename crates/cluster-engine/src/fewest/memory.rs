//! What the work under one cap leaves for the next.
//!
//! The sets change with the cap, so all is noted by point. It only steers: no bound depends on it.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::proof::cover::family::SetFamily;
use crate::proof::cover::lists::NONE;

#[derive(Clone, Copy)]
pub struct Note {
    /// The same for the points of one set in the last cover, or [`NONE`].
    pub label: u32,
    /// What local search has added to its weight.
    pub penalty: u32,
    /// Its weight in the rough LP.
    pub dual: f32,
}

/// Notes on some points. The default has none, and keeps none.
#[derive(Default)]
pub struct Memory {
    notes: Arc<Mutex<Vec<Note>>>,
    /// Where each point's note is.
    places: Vec<u32>,
}

/// A clone has notes of its own.
impl Clone for Memory {
    fn clone(&self) -> Self {
        Self { notes: Arc::new(Mutex::new(self.notes().clone())), places: self.places.clone() }
    }
}

impl Memory {
    pub fn new(len: usize) -> Self {
        let notes = vec![Note { label: NONE, penalty: 0, dual: 0.0 }; len];
        Self { notes: Arc::new(Mutex::new(notes)), places: (0..len as u32).collect() }
    }

    /// The same notes, for some of the points in a new order.
    pub fn of(&self, points: impl IntoIterator<Item = usize>) -> Self {
        let places = points.into_iter().map_while(|point| self.places.get(point).copied());
        Self { notes: Arc::clone(&self.notes), places: places.collect() }
    }

    fn notes(&self) -> MutexGuard<'_, Vec<Note>> {
        self.notes.lock().expect("no panic")
    }

    pub fn read<T>(&self, field: impl Fn(&Note) -> T) -> Vec<T> {
        let notes = self.notes();
        self.places.iter().map(|&place| field(&notes[place as usize])).collect()
    }

    pub fn write(&self, mut change: impl FnMut(usize, &mut Note)) {
        let mut notes = self.notes();
        for (point, &place) in self.places.iter().enumerate() {
            change(point, &mut notes[place as usize]);
        }
    }

    /// Notes which of `sets` holds each point.
    pub(super) fn keep_cover(&self, family: &SetFamily, sets: &[u32]) {
        let mut notes = self.notes();
        self.places.iter().for_each(|&place| notes[place as usize].label = NONE);
        for &set in sets.iter().filter(|_| !self.places.is_empty()) {
            let places = family.points_of.get(set).iter().map(|&at| self.places[at as usize]);
            // Labelled by one of its own points, so that the labels of parts never meet.
            let mut label = None;
            for place in places {
                let note = &mut notes[place as usize];
                if note.label == NONE {
                    note.label = *label.get_or_insert(place);
                }
            }
        }
    }

    /// For each label, the set that holds most of its points.
    pub(super) fn seeds(&self, family: &SetFamily) -> Vec<u32> {
        let mut labelled = Vec::from_iter(self.read(|note| note.label).into_iter().zip(0..));
        labelled.retain(|own| own.0 != NONE);
        labelled.sort_unstable();
        let mut held = vec![0_u32; if labelled.is_empty() { 0 } else { family.set_count() }];
        let best = |group: &[(u32, u32)]| {
            let sets = group.iter().flat_map(|own| family.sets_of.get(own.1)).copied();
            let sets = sets.filter(|&set| !family.is_waiver(set));
            sets.clone().for_each(|set| held[set as usize] += 1);
            sets.max_by_key(|&set| (std::mem::take(&mut held[set as usize]), Reverse(set)))
        };
        let mut seeds = Vec::from_iter(labelled.chunk_by(|a, b| a.0 == b.0).filter_map(best));
        seeds.sort_unstable();
        seeds.dedup();
        seeds
    }
}
