//! The leader method: each point that is still uncovered opens a ball, which takes in all that it can.
//!
//! It lists no balls but those of its cover, so it takes a small part of the time that listing all would.

use metric_core::Metric;
use metric_core::support::Clock;

use super::tuning::LEADER_BATCH;
use crate::proof::space::Space;

/// Points of which none is in the ball that another has opened.
#[derive(Default)]
pub struct Leaders {
    pub points: Vec<usize>,
    /// The centre of each leader's ball: the leader itself, or a site within the cap of it.
    pub centers: Vec<usize>,
    /// The points that no centre reaches.
    pub unreachable: Vec<usize>,
    /// Whether every point is covered or unreachable. If not, the clock ran out.
    pub is_complete: bool,
}

impl Leaders {
    /// Leaders that cover all points with a weight.
    pub fn of_all(space: &Space<'_>, clock: &Clock) -> Self {
        Self::of(space, (0..space.len()).map(|point| space.weight(point) > 0).collect(), clock)
    }

    /// Leaders that cover the points which `is_left` marks.
    pub fn of(space: &Space<'_>, is_left: Vec<bool>, clock: &Clock) -> Self {
        // In a random order, the leaders of one batch rarely cover each other.
        let mut order = Vec::from_iter((0..space.len()).filter(|&point| is_left[point]));
        fastrand::Rng::with_seed(1).shuffle(&mut order);
        Self::in_order(space, order, is_left, clock)
    }

    /// As [`of`](Self::of), where the points get their turns in `order`, which must hold all that are left.
    pub fn in_order(
        space: &Space<'_>,
        order: Vec<usize>,
        mut is_left: Vec<bool>,
        clock: &Clock,
    ) -> Self {
        let tile_side = space.finder().and_then(|finder| finder.index().tile_side());
        let (mut order, mut leaders) = (order.into_iter(), Self::default());
        loop {
            clock.measured(1.0 - order.len() as f64 / space.len() as f64);
            let size =
                tile_side.map_or(LEADER_BATCH, |side| side / 8 + 1).min(1 + leaders.points.len());
            let batch = Vec::from_iter(order.by_ref().filter(|&point| is_left[point]).take(size));
            leaders.is_complete = batch.is_empty();
            if batch.is_empty() || leaders.open(space, &batch, &mut is_left, clock).is_none() {
                return leaders;
            }
        }
    }

    /// `None` if the clock runs out.
    fn open(
        &mut self,
        space: &Space<'_>,
        batch: &[usize],
        is_left: &mut [bool],
        clock: &Clock,
    ) -> Option<()> {
        // The space keeps these, and the packing bound is made from them.
        let holders = space.holders_of(batch, clock)?;
        let mut openings = Vec::new();
        for (&point, holders) in batch.iter().zip(&holders) {
            match holders.iter().min() {
                Some(&site) => {
                    openings.push((point, if space.has_sites() { site as usize } else { point }))
                }
                None => self.unreachable.push(point),
            }
        }
        let balls = match space.has_sites() {
            true => {
                space.balls_of(&Vec::from_iter(openings.iter().map(|&(_, site)| site)), clock)?
            }
            false => holders.iter().map(|ball| ball.to_vec()).collect(),
        };
        for ((point, center), ball) in openings.into_iter().zip(balls) {
            if is_left[point] {
                ball.into_iter().for_each(|member| is_left[member as usize] = false);
                self.points.push(point);
                self.centers.push(center);
            }
        }
        Some(())
    }
}
