//! Groups of points that share no set are covered one by one, unless they share outliers.

use metric_core::support::Clock;

use super::dominance::Core;
use crate::fewest::sets::family::SetFamily;
use crate::fewest::sets::lists::NONE;

pub struct Subfamily {
    pub family: SetFamily,
    /// What each of its real sets is in the whole.
    pub sets: Vec<u32>,
}

/// `None` if the clock runs out.
pub fn split(family: &SetFamily, core: &Core, clock: &Clock) -> Option<Vec<Subfamily>> {
    (!clock.expired()).then_some(())?;
    let (mut points_left, mut sets_left) = (core.points.clone(), core.sets.clone());
    let mut numbers = vec![NONE; family.point_count()];
    let mut part = |mut points: Vec<u32>, mut sets: Vec<u32>| {
        points.sort_unstable();
        sets.sort_unstable();
        points.iter().zip(0..).for_each(|(&point, number)| numbers[point as usize] = number);
        let points_of = family.points_of.select(&sets, &numbers);
        Subfamily { family: SetFamily::new(points_of, points.len(), family.outliers), sets }
    };
    if family.outliers > 0 {
        return Some(vec![part(core.points.iter().collect(), core.sets.iter().collect())]);
    }
    let mut parts = Vec::new();
    for first in core.points.iter() {
        if !points_left.contains(first) {
            continue;
        }
        points_left.remove(first);
        let (mut points, mut sets, mut done) = (vec![first], Vec::new(), 0);
        while let Some(&point) = points.get(done) {
            for set in sets_left.among(family.sets_of.get(point)) {
                sets_left.remove(set);
                sets.push(set);
                let reached = points_left.among(family.points_of.get(set));
                reached.iter().for_each(|&point| points_left.remove(point));
                points.extend(reached);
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
