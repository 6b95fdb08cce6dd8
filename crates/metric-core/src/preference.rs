//! Swaps the centres of a cover for ones with higher scores, as long as the cost does not rise.
//!
//! All covering goals come to the same test. Balls of one radius, which is the cap or for k-center the cost,
//! may leave only so much weight uncovered. The verifier runs the same search, and must find no swap.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::cap::{widen_cap, with_rounding_of};
use crate::centers::to_center;
use crate::clock::Clock;
use crate::reach::{Known, Reach};
use crate::weights::allowed_units;
use crate::{ANY_K, Cluster, Error, Metric, Minimize, Solution};

/// The holders of at most so many points are found at once.
const MAX_BATCH: usize = 256;
/// The ranking of the possible centres is searched in blocks of this many.
const BLOCK: usize = 128;

pub(crate) fn check_scores(input: &dyn Metric, scores: &[f64]) -> Result<(), Error> {
    let expected = input.sites().map_or(input.len(), |sites| sites.count());
    match scores.iter().position(|score| !score.is_finite()) {
        _ if scores.len() != expected => Err(Error::ScoreCount { found: scores.len(), expected }),
        Some(center) => Err(Error::BadScore { center, value: scores[center] }),
        None => Ok(()),
    }
}

/// A cluster, and a possible centre with a higher score that can take the place of its centre.
pub(crate) struct Swap {
    pub cluster: usize,
    pub better: usize,
}

/// A swap that a valid solution still allows. `None` also if the input has no scores.
pub(crate) fn first_swap(input: &dyn Metric, solution: &Solution) -> Option<Swap> {
    let mut cover = Cover::of(input, solution, Known::default(), &Clock::unlimited())?;
    new_centers(solution)
        .find_map(|(cluster, center)| Some(Swap { cluster, better: cover.replacement(center)? }))
}

/// Swaps centres until no swap is left, even past the time limit. The result costs no more, and less only
/// if `solution` was not optimal. If a centre has moved, nothing is claimed for it.
///
/// # Errors
/// If the model or the weights of `solution` are not valid for `input`.
pub fn with_preferred_centers(
    input: &dyn Metric,
    mut solution: Solution,
    known: Known<'_>,
    clock: &Clock,
) -> Result<Solution, Error> {
    let overtime = clock.overtime(ANY_K);
    while let Some(mut cover) = Cover::of(input, &solution, known, &overtime) {
        let mut centers = Vec::from_iter(new_centers(&solution).map(|(_, center)| center));
        if !cover.improve(&mut centers, &overtime) {
            break;
        }
        solution = cover.solution(&solution, &centers)?;
        // A centre that is nearest to no point has been dropped, and may now replace another.
        if new_centers(&solution).count() == centers.len() {
            break;
        }
    }
    Ok(solution)
}

/// The label and the site or point of each cluster whose centre is new.
fn new_centers(solution: &Solution) -> impl Iterator<Item = (usize, usize)> {
    let new =
        solution.clusters().iter().enumerate().filter(|(_, cluster)| cluster.existing().is_none());
    new.filter_map(|(label, cluster)| Some((label, cluster.site().or(cluster.center())?)))
}

/// The balls of the chosen centres, and what they leave uncovered.
struct Cover<'a> {
    input: &'a dyn Metric,
    scores: &'a [f64],
    reach: Reach<'a>,
    /// Each point's weight in whole units, unless each counts as 1.
    units: Option<&'a [u64]>,
    must_be_apart: bool,
    /// Each point's nearest existing centre within the radius, with its distance.
    served: Vec<Option<(f64, usize)>>,
    is_chosen: Vec<bool>,
    /// For each point, how many centres reach it. All existing ones count as one.
    holder_counts: Vec<u32>,
    /// For each point, the exclusive or of the new centres that reach it. Where there is one, this names it.
    holder_xors: Vec<u32>,
    uncovered: u64,
    /// The weight that may be uncovered, or `None` if that is the cost and so must not rise.
    allowance: Option<u64>,
    /// For each possible centre, the uncovered weight in its ball, and a number that none of those is above.
    gains: Vec<u64>,
    most_gain: u64,
    /// The possible centres by falling score, and the position of each among them.
    ranking: Vec<usize>,
    ranks: Vec<usize>,
    /// For each block of the ranking, a number that no gain of a centre outside the cover is above, or `None` if
    /// the block has no such centre.
    block_gains: Vec<Option<u64>>,
    /// For each possible centre, what it holds of the points looked at. All zero between searches.
    held: Vec<u64>,
}

/// What a centre leaves behind.
struct Vacancy {
    /// Its ball, in rising order.
    ball: Vec<u32>,
    /// The weight that another centre must cover in its place.
    needed: u64,
}

impl<'a> Cover<'a> {
    /// `None` if there are no scores or no new centres.
    fn of(
        input: &'a dyn Metric,
        solution: &Solution,
        known: Known<'a>,
        overtime: &Clock,
    ) -> Option<Self> {
        let (demand, model) = (input.demand(), solution.model());
        let (scores, _) = demand.scores.zip(new_centers(solution).next())?;
        let radius = match model.minimize {
            Minimize::Largest => solution.cost(),
            _ => widen_cap(input, model).max_extent?,
        };
        let served = known.served_within(input, radius);
        let weights = demand.weights.filter(|_| !model.apart);
        let (mut ranking, mut ranks) = (Vec::from_iter(0..scores.len()), vec![0; scores.len()]);
        ranking.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        ranking.iter().enumerate().for_each(|(rank, &center)| ranks[center] = rank);
        let mut cover = Self {
            input,
            scores,
            reach: Reach::new(input, radius, known.balls, overtime),
            units: weights.map(|weights| &**weights.units()),
            must_be_apart: model.apart,
            holder_counts: served.iter().map(|near| u32::from(near.is_some())).collect(),
            holder_xors: vec![0; input.len()],
            served,
            is_chosen: vec![false; scores.len()],
            uncovered: 0,
            allowance: (model.minimize != Minimize::Outliers)
                .then(|| allowed_units(model, weights)),
            gains: vec![0; scores.len()],
            most_gain: 0,
            ranking,
            ranks,
            block_gains: vec![Some(0); scores.len().div_ceil(BLOCK)],
            held: vec![0; scores.len()],
        };
        let centers = Vec::from_iter(new_centers(solution).map(|(_, center)| center));
        centers.iter().for_each(|&center| cover.is_chosen[center] = true);
        for batch in centers.chunks(MAX_BATCH) {
            for (ball, &center) in cover.reach.balls(batch).iter().zip(batch) {
                cover.count_holder(center, ball, 1);
            }
        }
        let uncovered = cover.held_by(0, 0..input.len() as u32);
        cover.count_uncovered(&uncovered, u64::wrapping_add, overtime);
        Some(cover)
    }

    fn weight(&self, point: usize) -> u64 {
        self.units.map_or(1, |units| units[point])
    }

    fn weight_of(&self, points: &[usize]) -> u64 {
        points.iter().map(|&point| self.weight(point)).sum()
    }

    fn ball(&self, center: usize) -> Vec<u32> {
        self.reach.balls(&[center]).swap_remove(0)
    }

    /// Those of `points` that have a weight, and that exactly `count` centres reach.
    fn held_by(&self, count: u32, points: impl IntoIterator<Item = u32>) -> Vec<usize> {
        let points = points.into_iter().map(|point| point as usize);
        points
            .filter(|&point| self.holder_counts[point] == count && self.weight(point) > 0)
            .collect()
    }

    /// Adds the weight of `points` to what is uncovered, or takes it off, as `change` does.
    fn count_uncovered(&mut self, points: &[usize], change: fn(u64, u64) -> u64, overtime: &Clock) {
        self.uncovered = change(self.uncovered, self.weight_of(points));
        for (done, batch) in points.chunks(MAX_BATCH).enumerate() {
            overtime.measured((done * MAX_BATCH) as f64 / points.len() as f64);
            for (&point, holders) in batch.iter().zip(self.reach.holders(batch)) {
                let weight = self.weight(point);
                for holder in holders {
                    let gain = &mut self.gains[holder as usize];
                    *gain = change(*gain, weight);
                    self.most_gain = self.most_gain.max(*gain);
                    let block_gain = &mut self.block_gains[self.ranks[holder as usize] / BLOCK];
                    *block_gain = Some(*gain).max(*block_gain);
                }
            }
        }
    }

    /// Counts `center` in or out as a holder of the points of its ball.
    fn count_holder(&mut self, center: usize, ball: &[u32], change: i32) {
        for point in ball.iter().map(|&point| point as usize) {
            self.holder_counts[point] = self.holder_counts[point].wrapping_add_signed(change);
            self.holder_xors[point] ^= center as u32;
        }
    }

    /// The new centres that alone reach some of `points`.
    fn sole_holders(&self, points: &[u32]) -> impl Iterator<Item = usize> {
        let points = points.iter().map(|&point| point as usize);
        let alone =
            points.filter(|&point| self.holder_counts[point] == 1 && self.served[point].is_none());
        alone.map(|point| self.holder_xors[point] as usize)
    }

    /// Swaps `centers` until no swap is left, and returns whether there was any. Each raises the sum of
    /// the scores, so this ends.
    fn improve(&mut self, centers: &mut [usize], overtime: &Clock) -> bool {
        let mut positions = vec![0; self.scores.len()];
        centers.iter().enumerate().for_each(|(at, &center)| positions[center] = at);
        let (mut has_swapped, mut unchanged) = (false, 0);
        for first in (0..centers.len()).cycle() {
            if unchanged == centers.len() {
                break;
            }
            overtime.measured(unchanged as f64 / centers.len() as f64);
            unchanged += 1;
            // A swap can free a neighbour, and that the next. Such a chain would otherwise take a pass for each link.
            let mut waiting = BTreeSet::from([first]);
            while let Some(at) = waiting.pop_first() {
                let Some(better) = self.replacement(centers[at]) else { continue };
                let old = std::mem::replace(&mut centers[at], better);
                positions[better] = at;
                let neighbours = self.swap(old, better, overtime);
                waiting.extend(neighbours.into_iter().map(|center| positions[center]));
                (has_swapped, unchanged) = (true, 0);
            }
        }
        has_swapped
    }

    /// Returns the other centres that now cover more points alone, or fewer, some of them several times.
    fn swap(&mut self, old: usize, new: usize, overtime: &Clock) -> Vec<usize> {
        (self.is_chosen[old], self.is_chosen[new]) = (false, true);
        self.block_gains[self.ranks[old] / BLOCK] = Some(self.most_gain);
        let (old_ball, new_ball) = (self.ball(old), self.ball(new));
        let gained = self.held_by(0, new_ball.iter().copied());
        let mut neighbours = Vec::from_iter(self.sole_holders(&new_ball));
        self.count_holder(new, &new_ball, 1);
        self.count_holder(old, &old_ball, -1);
        neighbours.extend(self.sole_holders(&old_ball));
        neighbours.retain(|&center| center != old && center != new);
        self.count_uncovered(&gained, u64::wrapping_sub, overtime);
        self.count_uncovered(&self.held_by(0, old_ball), u64::wrapping_add, overtime);
        neighbours
    }

    /// Of the possible centres that can take the place of `center`, one with the highest score, if that is higher.
    fn replacement(&mut self, center: usize) -> Option<usize> {
        let mut ball = self.ball(center);
        ball.sort_unstable();
        let alone = self.held_by(1, ball.iter().copied());
        let slack = self.allowance.map_or(0, |allowed| allowed.saturating_sub(self.uncovered));
        let needed = self.weight_of(&alone).saturating_sub(slack);
        let mut rivals = self.rivals(center, &alone, slack);
        rivals.sort_unstable_by_key(|&rival| self.ranks[rival]);
        let vacancy = Vacancy { ball, needed };
        let near = rivals.into_iter().find(|&rival| self.fills(rival, &vacancy));
        self.far_replacement(&vacancy, self.scores[near.unwrap_or(center)]).or(near)
    }

    fn fills(&self, rival: usize, vacancy: &Vacancy) -> bool {
        let is_open = |&point: &usize| {
            self.holder_counts[point]
                == u32::from(vacancy.ball.binary_search(&(point as u32)).is_ok())
        };
        let taken = || {
            let points = self.ball(rival).into_iter().map(|point| point as usize);
            points.filter(is_open).map(|point| self.weight(point)).sum::<u64>()
        };
        (!self.must_be_apart || is_open(&rival)) && taken() >= vacancy.needed
    }

    /// The best possible centre above `score` that fills the vacancy with points that are uncovered now.
    fn far_replacement(&mut self, vacancy: &Vacancy, score: f64) -> Option<usize> {
        (self.most_gain >= vacancy.needed).then_some(())?;
        let better = self.ranking.partition_point(|&other| self.scores[other] > score);
        for at in 0..better.div_ceil(BLOCK) {
            if self.block_gains[at] < Some(vacancy.needed) {
                continue;
            }
            let block = self.ranking[at * BLOCK..].iter().copied().take(BLOCK);
            let free = block.filter(|&other| !self.is_chosen[other]);
            self.block_gains[at] = free.clone().map(|other| self.gains[other]).max();
            let mut above = free.take_while(|&other| self.scores[other] > score);
            let found = above
                .find(|&other| self.gains[other] >= vacancy.needed && self.fills(other, vacancy));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// The possible centres with a higher score that hold some of the points which `center` covers `alone`, and
    /// may cover enough in its place. The holders of a few of those points usually rule out nearly all.
    fn rivals(&mut self, center: usize, alone: &[usize], slack: u64) -> Vec<usize> {
        // Points with near numbers are often near each other, so it pays to jump about.
        let mut order = alone.to_vec();
        order.sort_unstable_by_key(|&point| (point as u32).wrapping_mul(0x9e37_79b9));
        let (mut touched, mut seen, mut seen_weight) = (Vec::new(), 0, 0);
        let rivals = loop {
            let batch = &order[seen..order.len().min(seen + seen.clamp(2, MAX_BATCH))];
            for (&point, holders) in batch.iter().zip(self.reach.holders(batch)) {
                for holder in holders.into_iter().map(|holder| holder as usize) {
                    touched.extend((self.held[holder] == 0).then_some(holder));
                    self.held[holder] += self.weight(point);
                }
            }
            (seen, seen_weight) = (seen + batch.len(), seen_weight + self.weight_of(batch));
            let needed = seen_weight.saturating_sub(slack);
            let is_rival = |&other: &usize| {
                self.held[other] + self.gains[other] >= needed
                    && self.scores[other] > self.scores[center]
                    && !self.is_chosen[other]
            };
            let rivals = Vec::from_iter(touched.iter().copied().filter(is_rival));
            // While so little is needed, a centre that holds none of the points seen may still do.
            if seen == order.len() || (needed > self.most_gain && rivals.len() <= seen) {
                break rivals;
            }
        };
        touched.into_iter().for_each(|holder| self.held[holder] = 0);
        rivals
    }

    /// The solution in which each point joins the nearest centre that reaches it, with the model of `before`.
    fn solution(&self, before: &Solution, centers: &[usize]) -> Result<Solution, Error> {
        let (input, model) = (self.input, before.model());
        let around = |center: usize, members, radius| match input.sites() {
            Some(_) => Cluster::with_site(members, center, radius, input),
            None => Cluster::with_center(members, center, radius),
        };
        // The existing centres have the first labels.
        let first_new = input.demand().existing.map_or(0, |all| all.count());
        let (mut nearest, mut labels) = (self.served.clone(), first_new..);
        for batch in centers.chunks(MAX_BATCH) {
            let measured = |(ball, &center): (Vec<u32>, &usize)| {
                let ball = Vec::from_iter(ball.into_iter().map(|point| point as usize));
                let distances = to_center(input, model, &around(center, Vec::new(), 0.0), &ball);
                Vec::from_iter(ball.into_iter().zip(distances.unwrap_or_default()))
            };
            let balls: Vec<_> =
                self.reach.balls(batch).into_par_iter().zip(batch).map(measured).collect();
            for (ball, label) in balls.into_iter().zip(&mut labels) {
                for (point, distance) in ball {
                    if nearest[point].is_none_or(|(known, _)| distance < known) {
                        nearest[point] = Some((distance, label));
                    }
                }
            }
        }
        if input.sites().is_none() {
            let mut is_used = vec![false; first_new + centers.len()];
            nearest.iter().flatten().for_each(|&(_, label)| is_used[label] = true);
            for (&at, label) in centers.iter().zip(first_new..) {
                // A centre is in its cluster, unless it only repeats an existing one.
                if is_used[label] || self.served[at].is_none_or(|(distance, _)| distance > 0.0) {
                    nearest[at] = Some((0.0, label));
                }
            }
        }
        let (mut cells, mut outliers) =
            (vec![(Vec::new(), 0.0_f64); first_new + centers.len()], Vec::new());
        for (point, near) in nearest.into_iter().enumerate() {
            match near {
                Some((distance, label)) => {
                    cells[label].0.push(point);
                    cells[label].1 = cells[label].1.max(distance);
                }
                None => outliers.push(point),
            }
        }
        let used = cells.into_iter().enumerate().filter(|(_, (members, _))| !members.is_empty());
        let mut clusters =
            Vec::from_iter(used.map(
                |(label, (members, radius))| match label.checked_sub(first_new) {
                    Some(new) => around(centers[new], members, radius),
                    None => Cluster::with_existing(members, label, radius, input),
                },
            ));
        clusters.sort_by_key(|cluster| (Reverse(cluster.members().len()), cluster.members()[0]));
        let solution = Solution::from_parts(before.objective(), *model, clusters, outliers)?;
        let solution = input.demand().weights.into_iter().try_fold(solution, Solution::weighed)?;
        Ok(with_rounding_of(input, solution))
    }
}
