//! The greedy cover.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use metric_core::support::Clock;

use crate::proof::cover::family::SetFamily;

/// To `sets`, adds the one with the most new weight until at most `spare` is left, there are `most` or
/// none helps. `None` if the clock runs out.
pub fn greedy_sets(
    family: &SetFamily,
    mut sets: Vec<u32>,
    spare: u64,
    most: usize,
    clock: &Clock,
) -> Option<Vec<u32>> {
    let mut bare = Vec::from_iter(family.sets_of.indices().map(|point| family.weight(point)));
    sets.iter().flat_map(|&set| family.points_of.get(set)).for_each(|&at| bare[at as usize] = 0);
    let gain = |set: u32, bare: &[u64]| {
        family.points_of.get(set).iter().map(|&at| bare[at as usize]).sum::<u64>()
    };
    // Each set waits under the gain that it last had, which can only have fallen since.
    let mut waiting =
        BinaryHeap::from_iter(family.real_sets().map(|set| (gain(set, &bare), Reverse(set))));
    let (mut left, mut steps) = (bare.iter().sum::<u64>(), 0);
    while let Some((before, Reverse(set))) =
        waiting.pop().filter(|_| left > spare && sets.len() < most)
    {
        steps += 1;
        if steps % 256 == 0 && clock.expired() {
            return None;
        }
        match gain(set, &bare) {
            0 => {}
            now if now < before => waiting.push((now, Reverse(set))),
            now => {
                family.points_of.get(set).iter().for_each(|&point| bare[point as usize] = 0);
                left -= now;
                sets.push(set);
            }
        }
    }
    Some(sets)
}

/// The same without the sets that are not needed. `None` if there is no cover, or the clock runs out.
pub fn greedy_cover(family: &SetFamily, seeds: Vec<u32>, clock: &Clock) -> Option<Vec<u32>> {
    let mut cover = greedy_sets(family, seeds, family.outliers, usize::MAX, clock)?;
    let mut spare = family.outliers.checked_sub(family.left_out(&cover))?;
    let mut counts = vec![0_u32; family.point_count()];
    cover
        .iter()
        .flat_map(|&set| family.points_of.get(set))
        .for_each(|&at| counts[at as usize] += 1);
    cover.reverse();
    cover.retain(|&set| {
        let points = family.points_of.get(set);
        let own = points.iter().filter(|&&point| counts[point as usize] == 1);
        let rest = spare.checked_sub(own.map(|&point| family.weight(point)).sum());
        if let Some(rest) = rest {
            points.iter().for_each(|&point| counts[point as usize] -= 1);
            spare = rest;
        }
        rest.is_none()
    });
    Some(cover)
}
