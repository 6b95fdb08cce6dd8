//! The greedy cover.

use metric_core::support::Clock;

use crate::proof::cover::family::SetFamily;

/// Takes the set with the most new points until few enough are left, and then drops sets that are
/// not needed. `None` if there is no cover, or the clock runs out.
pub fn greedy_cover(family: &SetFamily, clock: &Clock) -> Option<Vec<u32>> {
    let largest = family.points_of.iter().map(<[u32]>::len).max().unwrap_or(0);
    // Each set waits under the gain that it last had, which can only have fallen since.
    let mut by_gain = vec![Vec::new(); largest + 1];
    family.real_sets().rev().for_each(|set| by_gain[family.points_of.get(set).len()].push(set));
    let mut counts = vec![0_u32; family.point_count()];
    let (mut cover, mut uncovered) = (Vec::new(), family.point_count());
    for gain in (1..=largest).rev() {
        for (at, set) in std::mem::take(&mut by_gain[gain]).into_iter().enumerate() {
            if at % 256 == 255 && clock.expired() {
                return None;
            }
            let points = family.points_of.get(set);
            let fresh = points.iter().filter(|&&point| counts[point as usize] == 0).count();
            if fresh < gain {
                by_gain[fresh].push(set);
            } else if uncovered > family.outliers {
                points.iter().for_each(|&point| counts[point as usize] += 1);
                uncovered -= gain;
                cover.push(set);
            }
        }
        if uncovered <= family.outliers {
            break;
        }
    }
    let mut spare = family.outliers.checked_sub(uncovered)?;
    cover.reverse();
    cover.retain(|&set| {
        let points = family.points_of.get(set);
        let own = points.iter().filter(|&&point| counts[point as usize] == 1).count();
        let is_needed = own > spare;
        if !is_needed {
            points.iter().for_each(|&point| counts[point as usize] -= 1);
            spare -= own;
        }
        is_needed
    });
    Some(cover)
}
