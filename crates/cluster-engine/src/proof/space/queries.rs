//! The balls of a space's cap, from its lists where those are complete, and else from its index.

use std::sync::{Arc, MutexGuard, PoisonError};

use metric_core::Metric;
use metric_core::support::{Clock, IsCloseEnough};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::balls::{BallLists, Survey};
use super::points::Space;
use crate::proof::lists::Lists;

impl Space<'_> {
    /// How large the balls are. `None` if the clock runs out before that is known.
    pub(crate) fn survey(&self, clock: &Clock) -> Option<Survey> {
        if self.at_cap.survey.get().is_none() {
            let survey = Survey::of(self.finder()?, self.tariff.cap(), clock)?;
            self.at_cap.survey.get_or_init(|| survey);
        }
        self.at_cap.survey.get().copied()
    }

    /// All balls, which are listed on the first call, as far as the clock allows. `None` if they are too many.
    pub(crate) fn list_balls(&self, clock: &Clock) -> Option<&BallLists> {
        if self.at_cap.lists.get().is_none() {
            // Listing within `get_or_init` could steal a task that asks again.
            let finder =
                self.finder().filter(|_| self.survey(clock).is_some_and(|survey| survey.fits()));
            let lists =
                finder.and_then(|finder| BallLists::of_all(finder, self.tariff.cap(), clock));
            self.at_cap.lists.get_or_init(|| lists);
        }
        self.listed_balls()
    }

    /// The lists of all balls, if they have been made. The listing may have been stopped.
    pub(crate) fn listed_balls(&self) -> Option<&BallLists> {
        self.at_cap.lists.get()?.as_ref()
    }

    /// The lists of all balls, if they have been made to the end.
    pub(crate) fn complete_balls(&self) -> Option<&BallLists> {
        self.listed_balls().filter(|balls| balls.is_complete())
    }

    /// The points in the ball of each of `centers`. `None` if the clock runs out.
    pub(crate) fn balls_of(&self, centers: &[usize], clock: &Clock) -> Option<Vec<Vec<u32>>> {
        let Some(balls) = self.complete_balls() else {
            return self.finder()?.balls(centers, self.tariff.cap(), clock, <[u32]>::to_vec);
        };
        let listed = |&center: &usize| balls.ball(center).map(|point| point as u32).collect();
        Some(centers.par_iter().map(listed).collect())
    }

    /// For each point, whether it has weight and is in no ball of `centers`, and what those points weigh. `None` if
    /// the clock runs out.
    pub(crate) fn outside(&self, centers: &[usize], clock: &Clock) -> Option<(Vec<bool>, u64)> {
        let mut is_left = Vec::from_iter((0..self.len()).map(|point| self.weight(point) > 0));
        self.balls_of(centers, clock)?
            .iter()
            .flatten()
            .for_each(|&point| is_left[point as usize] = false);
        let weight =
            (0..self.len()).filter(|&point| is_left[point]).map(|point| self.weight(point)).sum();
        Some((is_left, weight))
    }

    /// The balls of some centres, numbered for set cover. `None` if the clock runs out.
    pub(crate) fn list_balls_of(&self, centers: Vec<usize>, clock: &Clock) -> Option<BallLists> {
        let members = Lists::from_iter(self.balls_of(&centers, clock)?);
        Some(BallLists::of_some(self.finder()?.index(), centers, members))
    }

    /// For each listed centre, the sum of `values` over its ball, or a larger number where `is_close_enough` accepts
    /// that. The sums must be known to be at most `ceilings`. `None` if the clock runs out.
    pub(crate) fn bound_ball_sums(
        &self,
        values: &[u64],
        ceilings: &[u64],
        is_close_enough: IsCloseEnough<'_>,
        clock: &Clock,
    ) -> Option<Vec<u64>> {
        let (finder, cap) = (self.finder()?, self.tariff.cap());
        let centers = Vec::from_iter(
            (0..ceilings.len()).filter(|&center| !is_close_enough(0, ceilings[center])),
        );
        let sum =
            |ball: &[u32], values: &[u64]| ball.iter().map(|&at| values[at as usize]).sum::<u64>();
        let found: Vec<u64> = match self.complete_balls() {
            Some(balls) => {
                let values = Vec::from_iter(balls.order.iter().map(|&point| values[point]));
                let of_list = |list| sum(balls.lists.get(list), &values);
                centers
                    .par_iter()
                    .map(|&center| balls.list_of(center).map(of_list))
                    .collect::<Option<_>>()?
            }
            None if finder.index().has_tree() => {
                return finder.index().bound_sums(cap, values, is_close_enough, clock);
            }
            None => finder.balls(&centers, cap, clock, |ball| sum(ball, values))?,
        };
        let mut sums = ceilings.to_vec();
        centers.into_iter().zip(found).for_each(|(center, sum)| sums[center] = sum);
        Some(sums)
    }

    /// The *holders* of each of `points`: the listed centres within the cap of it. They are kept for later
    /// calls. `None` if the clock runs out.
    pub(crate) fn holders_of(&self, points: &[usize], clock: &Clock) -> Option<Vec<Arc<[u32]>>> {
        let mut missing = points.to_vec();
        let known = self.known_holders();
        missing.retain(|point| !known.contains_key(point));
        drop(known);
        let found = match self.complete_balls().filter(|balls| balls.is_symmetric) {
            Some(_) => self.balls_of(&missing, clock)?.into_iter().map(Arc::from).collect(),
            None => self.finder()?.holders(&missing, self.tariff.cap(), clock)?,
        };
        let mut known = self.known_holders();
        known.extend(missing.into_iter().zip(found));
        Some(points.iter().map(|point| Arc::clone(&known[point])).collect())
    }

    /// The holders of each point for which they have been asked.
    pub(in crate::proof) fn known_holders(&self) -> MutexGuard<'_, FxHashMap<usize, Arc<[u32]>>> {
        self.at_cap.holders.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
