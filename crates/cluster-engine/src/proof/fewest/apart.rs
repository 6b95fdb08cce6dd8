//! The fewest balls whose centres are *apart*: no two are within the cap of each other. That is the
//! minimum independent dominating set of the graph of near pairs.
//!
//! The points without weight are those that an existing centre serves. They need no cover, and may be no
//! centre. Rounding can put a path within the cap from only one of its ends; such a pair counts as apart.

use std::sync::Arc;

use metric_core::support::Clock;
use metric_core::{Error, Metric};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::bounds::{subject, subject_apart};
use super::families::ClusterSets;
use crate::proof::job::Task;
use crate::proof::lists::{Lists, NONE};
use crate::proof::set_cover::bound::Bound;
use crate::proof::set_cover::family::SetFamily;
use crate::proof::space::{Center, Measured, around};
use crate::proof::thresholds::TILE;

/// Proposes centres that are apart and cover all points with a weight, and a bound on their number.
pub(crate) type CoverApart = fn(&Task<'_>) -> (Vec<usize>, Bound);

/// The balls of the points that have a weight, which conflict where their centres are not apart. `None`
/// unless all balls are listed.
pub fn conflicting_balls(task: &Task<'_>) -> Option<ClusterSets> {
    assert!(task.space.centers_are_members() && task.spare == 0);
    let balls = task.space.complete_balls()?;
    let has_weight = |&at: &u32| task.space.weight(balls.order[at as usize]) > 0;
    let kept = Vec::from_iter(balls.lists.indices().filter(has_weight));
    let lists = match kept.len() == balls.lists.len() {
        true => Arc::clone(&balls.lists),
        false => Arc::new(balls.lists.induced(&kept)),
    };
    let family = match balls.is_symmetric {
        true => SetFamily::symmetric(Arc::clone(&lists), 0).with_conflicts(lists),
        false => {
            SetFamily::new(Arc::clone(&lists), kept.len(), 0).with_conflicts(mutual(&lists).into())
        }
    };
    let points = Vec::from_iter(kept.into_iter().map(|at| balls.order[at as usize]));
    Some(ClusterSets { family: family.about(subject_apart(task)), centers: points.clone(), points })
}

/// The entries that are listed both ways.
fn mutual(lists: &Lists) -> Lists {
    let mut mutual = Lists::default();
    for (list, a) in lists.iter().zip(0..) {
        mutual.push(list.iter().copied().filter(|&b| lists.get(b).binary_search(&a).is_ok()));
    }
    mutual
}

/// A bound on any balls, as a bound on balls whose centres are apart.
pub fn inherited(task: &Task<'_>, bound: Bound) -> Bound {
    assert_eq!(bound.subject, subject(task));
    Bound { subject: subject_apart(task), ..bound }
}

/// Checks what `propose` finds, and returns its clusters and its bound. The task must allow any number
/// of clusters, and `k` is the most that the caller accepts.
pub(in crate::proof) fn solve(
    task: &Task<'_>,
    k: usize,
    propose: CoverApart,
) -> Result<(Vec<Measured>, usize), Error> {
    let (centers, bound) = propose(task);
    assert_eq!(bound.subject, subject_apart(task));
    match clusters_around(task, &centers) {
        Some(clusters) if clusters.len() <= k => Ok((clusters, bound.count)),
        _ if bound.count > k => Err(Error::TooFewClusters { needed: bound.count, k }),
        Some(clusters) if !task.clock.expired() => {
            Err(Error::Undecided { found: clusters.len(), k })
        }
        found => Err(Error::NoneFound { found: found.map(|clusters| clusters.len()), k }),
    }
}

/// Each point joins its nearest centre. `None` unless the centres are apart and cover all that they must.
fn clusters_around(task: &Task<'_>, centers: &[usize]) -> Option<Vec<Measured>> {
    let space = task.space;
    let mut is_center = vec![false; space.len()];
    let is_new = |&at: &usize| space.weight(at) > 0 && !std::mem::replace(&mut is_center[at], true);
    centers.iter().all(is_new).then_some(())?;
    let (mut nearest, mut near_pairs) =
        (vec![(f64::INFINITY, NONE); space.len()], FxHashSet::default());
    let mut labels = 0..;
    for batch in centers.chunks(TILE.get()) {
        let measured = |(ball, &center): (Vec<u32>, &usize)| {
            let ball = Vec::from_iter(ball.into_iter().map(|point| point as usize));
            (center, space.center_distances(&Center::Listed(center), &ball), ball)
        };
        let balls = space.balls_of(batch, &Clock::unlimited())?.into_par_iter().zip(batch);
        let balls: Vec<_> = balls.map(measured).collect();
        for ((center, distances, ball), label) in balls.into_iter().zip(&mut labels) {
            nearest[center] = (0.0, label);
            for (point, distance) in ball.into_iter().zip(distances) {
                if is_center[point] && point != center {
                    (!near_pairs.contains(&(point, center))).then_some(())?;
                    near_pairs.insert((center, point));
                } else if distance < nearest[point].0 {
                    nearest[point] = (distance, label);
                }
            }
        }
    }
    let mut cells = vec![Vec::new(); centers.len()];
    for (point, (_, label)) in nearest.into_iter().enumerate() {
        match cells.get_mut(label as usize) {
            Some(cell) => cell.push(point),
            None => (space.weight(point) == 0).then_some(())?,
        }
    }
    let cluster = |(cell, &center)| around(space, cell, &Center::Listed(center));
    Some(cells.into_par_iter().zip(centers).map(cluster).collect())
}
