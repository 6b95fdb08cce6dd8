//! Lists the balls of all centres, within the limits on memory and time.

use metric_core::support::{Ball, BallIndex, Clock, Detail};
use rayon::prelude::*;

use crate::proof::lists::Lists;
use crate::proof::thresholds::{LATE_BALL, LATE_ENTRIES, MAX_LISTED_ENTRIES};

/// How many centres are listed between two looks at the memory and the clock, unless they come in tiles.
const BATCH: usize = 256;

/// A ball for each centre, with its members in any order.
#[derive(Default)]
pub(super) struct Listing {
    pub members: Lists,
    /// The distance of each entry of `members`, if they were asked for.
    pub distances: Vec<f64>,
    /// This many of the first balls are whole. The clock ran out before the others were.
    pub whole: usize,
}

impl Listing {
    /// The balls of `centers`, which must be all centres. For tiles they must be in rising order. `None` if
    /// they take too much memory, or are large and the clock runs out.
    pub fn of_all(
        index: &BallIndex<'_>,
        centers: &[usize],
        query: (f64, Detail),
        clock: &Clock,
    ) -> Option<Self> {
        // A band of points is compared with all later ones before the next band is. So a listing that is
        // stopped has whole balls, which cover far more than the pairs among the first points would.
        let is_halved = index.is_symmetric() && index.tile_side().is_some();
        let (size, mut listing) = (index.tile_side().unwrap_or(BATCH), Self::default());
        for batch in centers.chunks(size) {
            clock.measured(listing.members.len() as f64 / centers.len() as f64);
            let balls = match is_halved {
                true => index.later_neighbours(batch[0]..batch[0] + batch.len(), query, clock),
                false => index.balls(batch, query, clock, |_, ball| ball.clone()),
            };
            let Some(balls) = balls else { break };
            balls.iter().for_each(|ball| listing.push(ball));
            if is_too_large(listing.members.entries() * if is_halved { 2 } else { 1 }) {
                return None;
            }
        }
        listing.whole = listing.members.len();
        (listing.whole..centers.len()).for_each(|_| listing.members.push([]));
        listing
            .unless_late(clock)
            .map(|listing| if is_halved { listing.mirrored(query.1) } else { listing })?
            .unless_late(clock)
    }

    /// Small balls are wanted even after the time limit, since the first cover is made from them. Large ones are
    /// not, and would take long to sort.
    fn unless_late(self, clock: &Clock) -> Option<Self> {
        let is_large = self.members.entries() > LATE_ENTRIES.max(LATE_BALL * self.members.len());
        (!is_large || !clock.expired()).then_some(self)
    }

    fn push(&mut self, ball: &Ball) {
        self.members.push(ball.members.iter().copied());
        self.distances.extend(&ball.distances);
    }

    /// The members of one ball that are within `radius`. The distances must have been listed.
    pub fn within(&self, center: usize, radius: f64) -> impl Iterator<Item = u32> {
        let distances = &self.distances[self.members.span(center as u32)];
        let entries = self.members.get(center as u32).iter().zip(distances);
        entries.filter(move |(_, distance)| **distance <= radius).map(|(&point, _)| point)
    }

    /// From the later neighbours of each point, all of them and the point itself.
    fn mirrored(self, detail: Detail) -> Self {
        let later = &self.members;
        let (earlier, mut members) = (later.transposed(later.len()), Lists::default());
        for point in later.indices() {
            members
                .push(earlier.get(point).iter().chain([&point]).chain(later.get(point)).copied());
        }
        let mut distances = Vec::new();
        // Points come in rising order, so each list of later neighbours is read from its front.
        let mut unread = Vec::from_iter(later.indices().map(|point| later.span(point).start));
        for point in later.indices().filter(|_| detail == Detail::Distances) {
            for &other in earlier.get(point) {
                distances.push(self.distances[unread[other as usize]]);
                unread[other as usize] += 1;
            }
            distances.push(0.0);
            distances.extend(&self.distances[later.span(point)]);
        }
        Self { members, distances, whole: self.whole }
    }
}

/// Callers check an estimate against the limit, so there is some room for its error.
fn is_too_large(entries: usize) -> bool {
    entries > MAX_LISTED_ENTRIES.get() / 4 * 5
}

/// All that `list` gives for each number below `count`, in order. `None` if the clock runs out, or the
/// entries are too many.
pub fn in_batches(
    count: usize,
    clock: &Clock,
    list: impl Fn(usize) -> Lists + Sync,
) -> Option<Lists> {
    let mut all = Lists::default();
    for first in (0..count).step_by(BATCH) {
        let batch = (first..count.min(first + BATCH)).into_par_iter().with_min_len(16);
        let found: Vec<Lists> =
            batch.map(|at| (!clock.expired()).then(|| list(at))).collect::<Option<_>>()?;
        found.iter().for_each(|lists| all.append(lists));
        if is_too_large(all.entries()) {
            return None;
        }
    }
    Some(all)
}
