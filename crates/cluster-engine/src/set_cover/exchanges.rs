//! Local search for a cover whose sets must not conflict.
//!
//! An exchange forces a few nearby sets in, drops those that conflict with them, and covers greedily what
//! that has uncovered. It is undone if the cover has grown, so the current cover is always the best.

use fastrand::Rng;
use metric_core::support::Clock;

use super::tuning::EXCHANGE_LENGTH;
use crate::proof::lists::Lists;
use crate::proof::set_cover::family::SetFamily;

pub struct Exchanges<'a> {
    family: &'a SetFamily,
    conflicts: &'a Lists,
    is_chosen: Vec<bool>,
    count: usize,
    /// For each point, how many chosen sets hold it.
    holder_counts: Vec<u32>,
    /// For each set, how many chosen sets are itself or conflict with it.
    rival_counts: Vec<u32>,
    /// The sets that have come or gone in this exchange, and the points that it may have uncovered.
    moved: Vec<u32>,
    uncovered: Vec<u32>,
    work: usize,
    random: Rng,
}

impl<'a> Exchanges<'a> {
    /// A search that starts from `cover`. `None` if the family has no conflicts.
    pub fn new(family: &'a SetFamily, cover: &[u32]) -> Option<Self> {
        let mut search = Self {
            family,
            conflicts: family.conflicts.as_deref()?,
            is_chosen: vec![false; family.set_count()],
            count: 0,
            holder_counts: vec![0; family.point_count()],
            rival_counts: vec![0; family.set_count()],
            moved: Vec::new(),
            uncovered: Vec::new(),
            work: 0,
            random: Rng::with_seed(1),
        };
        cover.iter().for_each(|&set| search.flip(set));
        Some(search)
    }

    /// Searches until the cover has `wanted` sets or all work so far passes the limit, and returns the cover.
    pub fn advance(&mut self, wanted: usize, work_limit: usize, clock: &Clock) -> Vec<u32> {
        for step in 0_usize.. {
            if self.count <= wanted
                || self.work >= work_limit
                || (step % 16 == 0 && clock.expired())
            {
                break;
            }
            self.moved.clear();
            if self.exchange().is_none() {
                std::mem::take(&mut self.moved).into_iter().for_each(|set| self.flip(set));
                self.uncovered.clear();
            }
        }
        self.family.real_sets().filter(|&set| self.is_chosen[set as usize]).collect()
    }

    /// `None` unless it ends with a cover that is no larger.
    fn exchange(&mut self) -> Option<()> {
        let (before, mut set) = (self.count, self.random.u32(self.family.real_sets()));
        for _ in 0..EXCHANGE_LENGTH {
            self.work += 100;
            self.force(set);
            let rivals = match self.repair() {
                None if self.count <= before => return Some(()),
                None => self.conflicts.get(self.moved[self.random.usize(..self.moved.len())]),
                Some(point) => self.family.sets_of.get(point),
            };
            set = rivals[self.random.usize(..rivals.len())];
        }
        None
    }

    /// Adds a set, and drops those that conflict with it.
    fn force(&mut self, set: u32) {
        if self.is_chosen[set as usize] {
            return;
        }
        for &rival in self.conflicts.get(set) {
            if self.is_chosen[rival as usize] {
                self.flip(rival);
            }
        }
        self.flip(set);
    }

    /// Covers the uncovered points without dropping a set. Returns a point for which that fails.
    fn repair(&mut self) -> Option<u32> {
        let family = self.family;
        self.random.shuffle(&mut self.uncovered);
        while let Some(&point) = self.uncovered.last() {
            if self.holder_counts[point as usize] == 0 {
                let mut best = None;
                for &set in family.sets_of.get(point) {
                    self.work += 2;
                    if self.rival_counts[set as usize] == 0 {
                        let points = family.points_of.get(set);
                        let gain =
                            points.iter().filter(|&&at| self.holder_counts[at as usize] == 0);
                        best = best.max(Some((gain.count(), self.random.u32(..), set)));
                        self.work += 10 + points.len();
                    }
                }
                let Some((.., set)) = best else { return Some(point) };
                self.flip(set);
            }
            self.uncovered.pop();
        }
        None
    }

    /// Adds a set that is not chosen, or drops one that is.
    fn flip(&mut self, set: u32) {
        let (points, rivals) = (self.family.points_of.get(set), self.conflicts.get(set));
        self.is_chosen[set as usize] ^= true;
        let change = if self.is_chosen[set as usize] { 1 } else { -1 };
        self.count = self.count.wrapping_add_signed(change as isize);
        for &rival in rivals {
            let count = &mut self.rival_counts[rival as usize];
            *count = count.wrapping_add_signed(change);
        }
        for &point in points {
            let count = &mut self.holder_counts[point as usize];
            *count = count.wrapping_add_signed(change);
            if *count == 0 {
                self.uncovered.push(point);
            }
        }
        self.moved.push(set);
        self.work += 30 + 2 * (points.len() + rivals.len());
    }
}
