//! Radii: a cluster is a ball of the cap's radius.

use metric_core::support::distances_from;
use metric_core::{Metric, Points};

use super::task::SetCover;
use super::{Found, Pick};
use crate::proof::cover::family::SetFamily;
use crate::proof::run::job::Task;
use crate::proof::space::{Center, EnclosingBall};

/// Chooses among sets, whose points are these of the space.
pub trait Choice: FnOnce(&SetFamily, &[usize]) -> Option<SetCover> {}
impl<F: FnOnce(&SetFamily, &[usize]) -> Option<SetCover>> Choice for F {}

/// The balls that `solve` chooses.
pub fn balls(task: &Task<'_>, solve: impl Choice) -> Option<Found> {
    if task.space.has_free_centers() {
        return discs(task, solve);
    }
    let (family, order) = SetFamily::of_balls(task)?;
    let (cover, near) = (solve(&family, &order)?, task.space.listed()?);
    let picks = cover.sets.iter().map(|&set| Pick::Ball(Center::Listed(near.center(set))));
    Some(Found { picks: picks.collect(), bound: cover.bound })
}

/// Where rounding keeps a disc from holding all of its set, more discs take the rest.
fn discs(task: &Task<'_>, solve: impl Choice) -> Option<Found> {
    let ((family, order), points) = (SetFamily::of_discs(task)?, task.space.as_points()?);
    let cover = solve(&family, &order)?;
    let (mut is_covered, mut picks) = (vec![false; points.len()], Vec::new());
    for &set in &cover.sets {
        let members = family.points_of.get(set).iter().map(|&at| order[at as usize]);
        let mut left: Vec<usize> = members.filter(|&member| !is_covered[member]).collect();
        left.iter().for_each(|&member| is_covered[member] = true);
        while !left.is_empty() {
            let disc = fullest_disc(points, &left, task.space.tariff().cap());
            picks.push(Pick::Ball(Center::Free(disc.center.into())));
            left = disc.missed;
        }
    }
    Some(Found { picks, bound: cover.bound })
}

struct Disc {
    center: Vec<f64>,
    missed: Vec<usize>,
}

/// It holds at least one of `members`, as the verifier measures.
fn fullest_disc(points: &Points<'_>, members: &[usize], cap: f64) -> Disc {
    let first = points.point(members[0]);
    let around = |center: Vec<f64>| {
        let mut distances = vec![0.0; members.len()];
        distances_from(points, &center, members, &mut distances);
        let missed = members
            .iter()
            .zip(distances)
            .filter(|&(_, distance)| distance > cap || distance.is_nan());
        Disc { center, missed: missed.map(|(&member, _)| member).collect() }
    };
    let mut ball = EnclosingBall::new(first);
    ball.enclose(members.iter().map(|&member| points.point(member)));
    let fuller =
        |best: Disc, disc: Disc| if disc.missed.len() < best.missed.len() { disc } else { best };
    ball.centers().map(around).fold(around(first.to_vec()), fuller)
}
