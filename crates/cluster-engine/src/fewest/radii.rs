//! Radii: a cluster is a ball of the cap's radius.

use metric_core::support::distances_from;
use metric_core::{Metric, Points};

use super::alternation::{Terms, fewest_sets};
use super::goal::{Found, Goal, Pick};
use super::listing::balls::balls;
use super::listing::discs::discs;
use super::sets::family::SetFamily;
use crate::proof::space::EnclosingBall;

pub fn fewest_balls(metric: &dyn Metric, goal: &Goal, terms: Terms<'_>) -> Option<Found> {
    let balls = balls(metric, goal.cap, terms.clock)?;
    let cover = fewest_sets(&SetFamily::new(balls.lists, metric.len(), goal.outliers), terms)?;
    let pick = |&set: &u32| match metric.sites() {
        Some(_) => Pick::Site(set as usize),
        None => Pick::Point(balls.order[set as usize]),
    };
    Some(Found { picks: cover.sets.iter().map(pick).collect(), lower_bound: cover.bound })
}

/// Where rounding keeps a disc from holding all of its set, more discs take the rest.
pub fn fewest_discs(points: &Points<'_>, goal: &Goal, terms: Terms<'_>) -> Option<Found> {
    let discs = discs(points, goal.cap, terms.clock)?;
    let family = SetFamily::new(discs.lists, points.len(), goal.outliers);
    let cover = fewest_sets(&family, terms)?;
    let (mut is_covered, mut picks) = (vec![false; points.len()], Vec::new());
    for &set in &cover.sets {
        let members = family.points_of.get(set).iter().map(|&at| discs.order[at as usize]);
        let mut left: Vec<usize> = members.filter(|&member| !is_covered[member]).collect();
        left.iter().for_each(|&member| is_covered[member] = true);
        while !left.is_empty() {
            let disc = fullest_disc(points, &left, goal.cap);
            picks.push(Pick::Free(disc.center));
            left = disc.missed;
        }
    }
    Some(Found { picks, lower_bound: cover.bound })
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
