//! Splits what dominance leaves into independent parts, which share no set and no conflict. Where weight
//! may stay uncovered, all parts would share that allowance, so there is only one.

use fixedbitset::FixedBitSet;
use metric_core::support::Clock;

use super::bit_lists::{among, items};
use super::bound::Bound;
use super::dominance::{Cover, Kernel, reduce};
use super::family::{SetFamily, Subfamily};
use super::partial::PartialCover;
use crate::proof::lists::NONE;

/// The forced sets and an optimal cover of each part make an optimal cover of the whole.
pub struct Parts<'a> {
    whole: &'a SetFamily,
    forced: Vec<u32>,
    replacements: Vec<[u32; 2]>,
    parts: Vec<Subfamily>,
}

impl<'a> Parts<'a> {
    /// What dominance leaves of `whole`, which must have a cover. `None` if the clock runs out.
    pub fn of(whole: &'a SetFamily, clock: &Clock) -> Option<Self> {
        assert!(whole.uncoverable_weight() <= whole.outliers);
        if !whole.needs_full_cover() {
            let partial = PartialCover::of(whole, clock)?;
            // Otherwise what is left of the allowance is too little for any point.
            if partial.part_weight(whole.outliers) > 0 {
                let (forced, replacements) = Default::default();
                return Some(Self {
                    whole,
                    parts: vec![partial.into_part()],
                    forced,
                    replacements,
                });
            }
        }
        let kernel = reduce(whole, Cover::Full, clock);
        let parts = split(whole, &kernel, clock)?;
        Some(Self { whole, parts, forced: kernel.forced, replacements: kernel.replacements })
    }

    /// Under conflicts, a cover of each part, made from a cover of the whole and no larger in all.
    pub fn share_out(&self, cover: &[u32]) -> Vec<Vec<u32>> {
        let mut is_chosen = vec![false; self.whole.set_count()];
        cover.iter().for_each(|&set| is_chosen[set as usize] = true);
        for &[set, replacement] in &self.replacements {
            is_chosen[replacement as usize] |= is_chosen[set as usize];
        }
        let of_part = |part: &Subfamily| {
            part.family
                .real_sets()
                .filter(|&set| is_chosen[part.sets[set as usize] as usize])
                .collect()
        };
        self.parts.iter().map(of_part).collect()
    }

    pub fn forced(&self) -> &[u32] {
        &self.forced
    }

    pub fn parts(&self) -> &[Subfamily] {
        &self.parts
    }

    /// The bound on the whole that follows from a bound on each part, in order.
    pub fn bound(&self, bounds: impl Iterator<Item = Bound>) -> Bound {
        let bounds =
            self.parts.iter().zip(bounds).map(|(part, bound)| part.family.bound(0).max(bound));
        self.whole.bound(self.forced.len() + bounds.map(Bound::count).sum::<usize>())
    }
}

fn split(family: &SetFamily, kernel: &Kernel, clock: &Clock) -> Option<Vec<Subfamily>> {
    (!clock.expired()).then_some(())?;
    let (mut points_left, mut sets_left) = (kernel.points.clone(), kernel.sets.clone());
    let mut numbers = vec![NONE; family.point_count()];
    let mut set_numbers = vec![NONE; family.conflicts.as_ref().map_or(0, |lists| lists.len())];
    let mut part = |mut points: Vec<u32>, mut sets: Vec<u32>| {
        points.sort_unstable();
        sets.sort_unstable();
        points.iter().zip(0..).for_each(|(&point, number)| numbers[point as usize] = number);
        let points_of = family.points_of.select(&sets, &numbers);
        let mut part = SetFamily::new(points_of, points.len(), 0);
        if let Some(conflicts) = &family.conflicts {
            sets.iter().zip(0..).for_each(|(&set, number)| set_numbers[set as usize] = number);
            part = part.with_conflicts(conflicts.select(&sets, &set_numbers).into());
        }
        Subfamily { family: part, sets, points }
    };
    let mut parts = Vec::new();
    for first in items(&kernel.points) {
        if !points_left.contains(first as usize) {
            continue;
        }
        points_left.remove(first as usize);
        let (mut points, mut sets, mut done) = (vec![first], Vec::new(), 0);
        while let Some(&point) = points.get(done) {
            let mut next_set = sets.len();
            take(&mut sets_left, family.sets_of.get(point), &mut sets);
            while let Some(&set) = sets.get(next_set) {
                next_set += 1;
                if let Some(conflicts) = &family.conflicts {
                    take(&mut sets_left, conflicts.get(set), &mut sets);
                }
                take(&mut points_left, family.points_of.get(set), &mut points);
            }
            done += 1;
            if done % 1024 == 1 && clock.expired() {
                return None;
            }
        }
        parts.push(part(points, sets));
    }
    Some(parts)
}

/// Moves those of `items` that are in `left` to `taken`.
fn take(left: &mut FixedBitSet, items: &[u32], taken: &mut Vec<u32>) {
    for item in among(left, items) {
        left.remove(item as usize);
        taken.push(item);
    }
}
