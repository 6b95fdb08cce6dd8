//! Which centres reach which points within one radius, for the checks and changes that follow solving.

use std::fmt;

use rayon::prelude::*;

use crate::ball_index::{Ball, BallIndex, Detail, TILE_SIDE};
use crate::clock::Clock;
use crate::metric::Metric;
use crate::site_view::SiteView;

/// The most members of all balls that are listed at once, at 8 bytes each.
const MAX_LISTED_ENTRIES: usize = 64_000_000;
/// A path's length may be rounded differently from its two ends, by less than this factor.
const PATH_ROUNDING: f64 = 1.0 + 1e-9;

/// The points within the widened cap of a point, from symmetric lists that a solver has made already.
pub type KnownBalls<'a> = &'a (dyn Fn(usize) -> Vec<u32> + Sync);

/// What a solver has found out already, and need not be measured again.
#[derive(Clone, Copy, Default)]
pub struct Known<'a> {
    /// The balls of the radius in question.
    pub balls: Option<KnownBalls<'a>>,
    /// For each point, the distance to the nearest existing centre within the cap, and that centre.
    pub served: Option<&'a [Option<(f64, usize)>]>,
}

impl Known<'_> {
    /// Each point's nearest existing centre within `radius`, which is at most the cap, with its distance.
    pub(crate) fn served_within(
        &self,
        input: &dyn Metric,
        radius: f64,
    ) -> Vec<Option<(f64, usize)>> {
        let within = |near: (f64, usize)| (near.0 <= radius).then_some(near);
        if let Some(served) = self.served {
            return served.iter().map(|near| near.and_then(within)).collect();
        }
        match nearest_existing(input, radius, TILE_SIDE) {
            Some(all) => all.into_iter().map(within).collect(),
            None => vec![None; input.len()],
        }
    }
}

impl fmt::Debug for Known<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Known").finish_non_exhaustive()
    }
}

/// The balls of one radius around the possible centres, which are the sites or else the points.
pub(crate) struct Reach<'a> {
    index: BallIndex<'a>,
    radius: f64,
    known: Option<KnownBalls<'a>>,
    listed: Option<Listed>,
}

struct Listed {
    /// The points in the ball of each centre.
    balls: Vec<Vec<u32>>,
    /// The centres that hold each point.
    holders: Vec<Vec<u32>>,
}

impl<'a> Reach<'a> {
    /// Wide vectors are compared far more quickly in bulk, so their balls are all listed if they fit.
    /// `overtime` must never expire, and hears of the progress.
    pub fn new(
        input: &'a dyn Metric,
        radius: f64,
        known: Option<KnownBalls<'a>>,
        overtime: &Clock,
    ) -> Self {
        let index = BallIndex::new(input, TILE_SIDE);
        let index = input.sites().map(|sites| index.with_centers(sites)).unwrap_or(index);
        let mut reach = Self { index, radius, known, listed: None };
        if known.is_none() && reach.index.tile_side().is_some() {
            reach.listed = reach.list_all(overtime);
        }
        reach
    }

    fn list_all(&self, overtime: &Clock) -> Option<Listed> {
        let centers = Vec::from_iter(0..self.index.center_count());
        let (mut balls, mut entries) = (Vec::new(), 0);
        for batch in centers.chunks(TILE_SIDE) {
            let found = self.balls(batch);
            entries += found.iter().map(Vec::len).sum::<usize>();
            balls.extend(found);
            let share = balls.len() as f64 / centers.len() as f64;
            (entries as f64 <= share * MAX_LISTED_ENTRIES as f64).then_some(())?;
            overtime.measured(share);
        }
        let mut holders = vec![Vec::new(); self.index.point_count()];
        for (ball, center) in balls.iter().zip(0..) {
            ball.iter().for_each(|&point| holders[point as usize].push(center));
        }
        Some(Listed { balls, holders })
    }

    /// The points within the radius of each of `centers`.
    pub fn balls(&self, centers: &[usize]) -> Vec<Vec<u32>> {
        self.look_up(centers, |listed| &listed.balls).unwrap_or_else(|| {
            let query = (self.radius, Detail::Members);
            self.index.balls(centers, query, &Clock::unlimited(), members).expect("no time limit")
        })
    }

    /// The centres within the radius of each of `points`, and perhaps some that rounding puts just beyond it.
    pub fn holders(&self, points: &[usize]) -> Vec<Vec<u32>> {
        self.look_up(points, |listed| &listed.holders).unwrap_or_else(|| {
            let query = (self.radius * PATH_ROUNDING, Detail::Members);
            self.index.holders(points, query, &Clock::unlimited(), members).expect("no time limit")
        })
    }

    fn look_up(
        &self,
        origins: &[usize],
        side: fn(&Listed) -> &[Vec<u32>],
    ) -> Option<Vec<Vec<u32>>> {
        match (self.known, &self.listed) {
            (Some(known), _) => {
                Some(origins.par_iter().with_min_len(64).map(|&at| known(at)).collect())
            }
            (_, Some(listed)) => Some(origins.iter().map(|&at| side(listed)[at].clone()).collect()),
            _ => None,
        }
    }
}

fn members(_: usize, ball: &Ball) -> Vec<u32> {
    ball.members.clone()
}

/// Each point's distance to a nearest existing centre, and that centre. Where none is within `radius`, the
/// distance is some number above it. `None` if the input has no existing centres.
pub fn nearest_existing(
    input: &dyn Metric,
    radius: f64,
    tile_side: usize,
) -> Option<Vec<(f64, usize)>> {
    let (sites, centers) = match (input.demand().existing?, input.sites()) {
        (SiteView::Among(sites), Some(table @ SiteView::Table(_))) => (table, sites.to_vec()),
        (existing, _) => (existing, (0..existing.count()).collect()),
    };
    let index = BallIndex::new(input, tile_side).with_centers(sites);
    let mut nearest = vec![(radius.next_up(), 0); input.len()];
    index.update_nearest(&centers, 0, (&mut nearest, radius), &Clock::unlimited());
    Some(nearest.into_iter().map(|(distance, center)| (distance, center as usize)).collect())
}
