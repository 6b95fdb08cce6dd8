//! Bounds that need no LP.

use crate::fewest::sets::family::SetFamily;
use crate::fewest::sets::lists::Lists;

/// Points of which no two share a set need a set each. And no set holds more than the largest.
pub fn packing_bound(family: &SetFamily) -> usize {
    let mut is_used = vec![false; family.set_count()];
    let mut packed: usize = 0;
    for sets in family.sets_of.shortest_first().map(|point| family.sets_of.get(point)) {
        if !sets.iter().any(|&set| is_used[set as usize]) {
            sets.iter().for_each(|&set| is_used[set as usize] = true);
            packed += 1;
        }
    }
    let largest = family.points_of.iter().map(<[u32]>::len).fold(1, usize::max);
    let needed = family.point_count().saturating_sub(family.outliers);
    packed.saturating_sub(family.outliers).max(needed.div_ceil(largest))
}

/// Points of which no two are neighbours, and which so need a clique each.
pub fn independent_points(neighbours: &Lists) -> Vec<u32> {
    let mut is_blocked = vec![false; neighbours.len()];
    let mut points = Vec::new();
    for point in neighbours.shortest_first() {
        if !is_blocked[point as usize] {
            neighbours.get(point).iter().for_each(|&other| is_blocked[other as usize] = true);
            points.push(point);
        }
    }
    points
}
