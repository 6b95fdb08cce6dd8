//! The fewest cliques that hold all points of a graph but the outliers.

use super::alternation::{Terms, fewest_sets};
use super::guess::colouring::Recolouring;
use super::listing::cliques::maximal_cliques;
use super::proof::packing::independent_points;
use super::sets::family::SetFamily;
use super::sets::lists::{Lists, NONE};
use super::tuning::{COLOURING_WORK, FIRST_SAMPLE, SAMPLE_GROWTH, round_work};

pub struct Partition {
    /// The clique of each point, below the number of points, or [`NONE`] for an outlier.
    pub labels: Vec<u32>,
    pub bound: usize,
}

/// It is set cover by the maximal cliques, if `clique_work` is enough to list them. Otherwise
/// local search finds the partition, and samples of the points give the bound.
pub fn partition(
    neighbours: &Lists,
    outliers: usize,
    clique_work: usize,
    terms: Terms<'_>,
) -> Partition {
    let independent = independent_points(neighbours);
    let mut search = PartitionSearch {
        colouring: Recolouring::new(neighbours, outliers),
        bound: independent.len().saturating_sub(outliers),
        outliers,
        clique_work,
        terms,
    };
    if search.colour(COLOURING_WORK * neighbours.entries()) {
        match search.list(neighbours) {
            Some(family) => search.cover(&family),
            None => search.sample(neighbours, &independent),
        }
    }
    Partition { labels: search.colouring.best, bound: search.bound }
}

struct PartitionSearch<'a> {
    colouring: Recolouring<'a>,
    bound: usize,
    outliers: usize,
    clique_work: usize,
    terms: Terms<'a>,
}

impl PartitionSearch<'_> {
    /// Returns whether more work is called for.
    fn colour(&mut self, work: usize) -> bool {
        let Self { colouring, bound, terms, .. } = self;
        let limit = colouring.work.saturating_add(work);
        while !terms.must_stop(colouring.best_count, *bound) {
            if colouring.work >= limit {
                return true;
            }
            let round = round_work(colouring.work);
            colouring.advance(*bound, limit.min(colouring.work + round), terms.clock);
        }
        false
    }

    fn list(&self, neighbours: &Lists) -> Option<SetFamily> {
        let cliques = maximal_cliques(neighbours, self.clique_work, self.terms.clock)?;
        Some(SetFamily::new(cliques, neighbours.len(), self.outliers))
    }

    fn cover(&mut self, family: &SetFamily) {
        let Self { colouring, bound, terms, .. } = self;
        let will_do = |count: usize, least: usize| {
            (terms.will_do)(count.min(colouring.best_count), least.max(*bound))
        };
        let Some(cover) = fewest_sets(family, Terms { will_do: &will_do, ..*terms }) else {
            return;
        };
        *bound = cover.bound.max(*bound);
        if cover.sets.len() < colouring.best_count {
            colouring.best.fill(NONE);
            for (&set, label) in cover.sets.iter().zip(0..) {
                family
                    .points_of
                    .get(set)
                    .iter()
                    .for_each(|&at| colouring.best[at as usize] = label);
            }
        }
    }

    /// Some of the points need no more cliques than all. Samples start with independent points,
    /// go on with those that local search finds hardest to place, and grow while they can be listed.
    fn sample(&mut self, neighbours: &Lists, independent: &[u32]) {
        let mut size = FIRST_SAMPLE.min(neighbours.len() / 4) + independent.len() + self.outliers;
        while self.colour(self.clique_work / 8) && size < neighbours.len() {
            let mut weights = self.colouring.weights.clone();
            independent.iter().for_each(|&point| weights[point as usize] = u64::MAX);
            let mut points: Vec<u32> = neighbours.indices().collect();
            fastrand::Rng::with_seed(1).shuffle(&mut points);
            points.sort_by_key(|&point| std::cmp::Reverse(weights[point as usize]));
            points.truncate(size);
            points.sort_unstable();
            let Some(family) = self.list(&neighbours.induced(&points)) else { return };
            let (count, known) = (self.colouring.best_count, self.bound);
            let will_do = |own_count: usize, least: usize| {
                (self.terms.will_do)(count, least.max(known)) || own_count <= least.max(known)
            };
            let terms = Terms { will_do: &will_do, work_limit: self.clique_work / 2, ..self.terms };
            self.bound = fewest_sets(&family, terms).map_or(0, |cover| cover.bound).max(known);
            size = (size as f64 * SAMPLE_GROWTH).ceil() as usize;
        }
    }
}
