//! The fewest cliques that hold all points of a graph but the outliers.

use super::colouring::Recolouring;
use super::memory::Memory;
use super::rounds::{Terms, fewest_sets};
use super::task::SetCover;
use super::tuning::{CLIQUE_WORK, COLOURING_WORK, FIRST_SAMPLE, SAMPLE_GROWTH, round_work};
use super::{Found, Pick};
use crate::proof::cover::bound::Bound;
use crate::proof::cover::family::SetFamily;
use crate::proof::cover::graph::Graph;
use crate::proof::cover::lists::NONE;
use crate::proof::run::job::Task;

/// It is set cover by the maximal cliques, if `clique_work` is enough to list them. Otherwise
/// local search finds the partition, and samples of the points give the bound.
pub fn fewest_cliques(task: &Task<'_>, clique_work: usize, terms: Terms<'_>) -> Option<Found> {
    let graph = Graph::of(task)?;
    let (independent, bound) = graph.packing();
    let colouring = Recolouring::new(&graph, task.spare);
    let mut search = PartitionSearch { graph: &graph, colouring, bound, clique_work, terms };
    if search.colour(COLOURING_WORK * graph.neighbours.entries()) {
        match graph.cliques(&Vec::from_iter(graph.neighbours.indices()), clique_work, terms.clock) {
            Some(family) => search.cover(&family),
            None => search.sample(&independent, task.outliers),
        }
    }
    let picks = graph.members(&search.colouring.best).into_iter().map(Pick::Members).collect();
    Some(Found { picks, bound: search.bound })
}

/// The maximal cliques that `solve` chooses, if they can be listed.
pub fn cliques(
    task: &Task<'_>,
    solve: impl FnOnce(&SetFamily) -> Option<SetCover>,
) -> Option<Found> {
    let graph = Graph::of(task)?;
    let family =
        graph.cliques(&Vec::from_iter(graph.neighbours.indices()), CLIQUE_WORK, task.clock)?;
    let cover = solve(&family)?;
    let picks = graph.members(&labels(&family, &cover)).into_iter().map(Pick::Members).collect();
    Some(Found { picks, bound: cover.bound })
}

/// Each point's clique, or [`NONE`].
fn labels(family: &SetFamily, cover: &SetCover) -> Vec<u32> {
    let mut labels = vec![NONE; family.point_count()];
    for (&set, label) in cover.sets.iter().zip(0..) {
        family.points_of.get(set).iter().for_each(|&at| labels[at as usize] = label);
    }
    labels
}

struct PartitionSearch<'a> {
    graph: &'a Graph<'a>,
    colouring: Recolouring<'a>,
    bound: Bound,
    clique_work: usize,
    terms: Terms<'a>,
}

impl PartitionSearch<'_> {
    /// Returns whether more work is called for.
    fn colour(&mut self, work: usize) -> bool {
        let Self { colouring, bound, terms, .. } = self;
        let limit = colouring.work.saturating_add(work);
        while !terms.must_stop(colouring.best_count as u64, bound.count() as u64) {
            if colouring.work >= limit {
                return true;
            }
            let round = round_work(colouring.work);
            terms.spend(round);
            colouring.advance(bound.count(), limit.min(colouring.work + round), terms.clock);
        }
        false
    }

    fn cover(&mut self, family: &SetFamily) {
        let Self { colouring, bound, terms, .. } = self;
        let will_do = |count: u64, least: u64| {
            (terms.will_do)(count.min(colouring.best_count as u64), least.max(bound.count() as u64))
        };
        let Some(cover) =
            fewest_sets(family, &Memory::default(), Terms { will_do: &will_do, ..*terms })
        else {
            return;
        };
        *bound = cover.bound.max(*bound);
        if cover.sets.len() < colouring.best_count {
            colouring.best = labels(family, &cover);
        }
    }

    /// Some of the points need no more cliques than all. Samples start with independent points,
    /// go on with those that local search finds hardest to place, and grow while they can be listed.
    fn sample(&mut self, independent: &[u32], outliers: usize) {
        let neighbours = &self.graph.neighbours;
        let mut size = FIRST_SAMPLE.min(neighbours.len() / 4) + independent.len() + outliers;
        while self.colour(self.clique_work / 8) && size < neighbours.len() {
            let mut weights = self.colouring.weights.clone();
            independent.iter().for_each(|&point| weights[point as usize] = u64::MAX);
            let mut points: Vec<u32> = neighbours.indices().collect();
            fastrand::Rng::with_seed(1).shuffle(&mut points);
            points.sort_by_key(|&point| std::cmp::Reverse(weights[point as usize]));
            points.truncate(size);
            points.sort_unstable();
            let Some(family) = self.graph.cliques(&points, self.clique_work, self.terms.clock)
            else {
                return;
            };
            let (count, known) = (self.colouring.best_count as u64, self.bound.count() as u64);
            let will_do = |own_count: u64, least: u64| {
                (self.terms.will_do)(count, least.max(known)) || own_count <= least.max(known)
            };
            let terms = Terms { will_do: &will_do, work_limit: self.clique_work / 2, ..self.terms };
            self.bound = fewest_sets(&family, &Memory::default(), terms)
                .map_or(self.bound, |own| own.bound.max(self.bound));
            size = (size as f64 * SAMPLE_GROWTH).ceil() as usize;
        }
    }
}
