//! Bounds that need no LP.

use metric_core::Objective;

use super::bound::Bound;
use super::family::SetFamily;
use super::lists::Lists;
use crate::proof::run::job::Task;

/// Points of which no two share a set need a set each. And no set holds more than the largest.
pub fn packing_bound(family: &SetFamily) -> Bound {
    let packed = unshared_count(&family.sets_of, family.point_count(), family.set_count());
    let largest = family.points_of.iter().map(<[u32]>::len).fold(1, usize::max);
    let outliers = family.most_outliers();
    let needed = family.point_count().saturating_sub(outliers);
    family.bound(packed.saturating_sub(outliers).max(needed.div_ceil(largest)))
}

/// The same from those points whose neighbours have all been listed, be they only a few.
pub fn listed_packing(task: &Task<'_>) -> Option<Bound> {
    let near = task.space.listed().filter(|near| near.is_symmetric)?;
    let packed = match task.objective {
        Objective::Diameters => independent_points(&near.lists, near.whole).len(),
        _ if task.space.has_free_centers() => return None,
        // The balls that hold a point are those of its neighbours.
        _ => unshared_count(&near.lists, near.whole, near.lists.len()),
    };
    Some(Bound::on(task, packed.saturating_sub(task.outliers)))
}

/// How many of the first `count` points it finds of which no two share a set.
fn unshared_count(sets_of: &Lists, count: usize, set_count: usize) -> usize {
    let (mut is_used, mut packed) = (vec![false; set_count], 0);
    let points = sets_of.shortest_first().filter(|&point| (point as usize) < count);
    for sets in points.map(|point| sets_of.get(point)) {
        if !sets.iter().any(|&set| is_used[set as usize]) {
            sets.iter().for_each(|&set| is_used[set as usize] = true);
            packed += 1;
        }
    }
    packed
}

/// Some of the first `count` points of which no two are neighbours, and which so need a clique each.
pub(super) fn independent_points(neighbours: &Lists, count: usize) -> Vec<u32> {
    let mut is_blocked = vec![false; neighbours.len()];
    let mut points = Vec::new();
    for point in neighbours.shortest_first().filter(|&point| (point as usize) < count) {
        if !is_blocked[point as usize] {
            neighbours.get(point).iter().for_each(|&other| is_blocked[other as usize] = true);
            points.push(point);
        }
    }
    points
}
