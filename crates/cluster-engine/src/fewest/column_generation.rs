//! Large balls with outliers, by column generation: all points, but only a working set of the centres.
//!
//! A subset of the points proves nothing here, since all of it could be outliers. Instead, the LP of the working
//! set puts a price on each point. Trying those prices on every ball gives a bound, and shows which balls should
//! join the working set. Local search chooses among the same balls.

use metric_core::Metric;

use super::sample::sample_centers;
use super::tuning::{
    COLUMN_ENTRIES, COLUMNS_PER_CHOICE, CONVERGED, FEW_CENTERS_PER_CHOICE, RELEVANT_SHARE,
};
use crate::proof::fewest::families::ClusterSets;
use crate::proof::fewest::prices::{Collected, Pricer};
use crate::proof::job::Task;
use crate::proof::set_cover::partial::PartialCover;
use crate::proof::space::balls::Survey;
use crate::set_cover::hints::Hints;
use crate::set_cover::rough::RoughCover;

pub struct ColumnGeneration<'a> {
    task: Task<'a>,
    balls: Survey,
    /// The centres of the working set, apart from the best ones so far.
    centers: Vec<usize>,
    pricer: Pricer<'a>,
    rounds: u64,
    /// The prices that have proven most so far, as shares, and that bound. It may be below 0.
    best_prices: Option<(Vec<f64>, f64)>,
    /// Whether the last prices have left no ball much richer than those of the working set.
    pub has_converged: bool,
}

/// What the LP of the working set says.
pub struct Prices {
    /// Each point's price, as a share of its weight.
    shares: Vec<f64>,
    /// The most that a ball of the working set collects.
    richest: f64,
    /// What the prices would prove left out, if there were no other balls.
    pub promised_bound: u64,
}

impl<'a> ColumnGeneration<'a> {
    /// The first working set is a random one.
    pub fn new(task: &Task<'a>, balls: Survey) -> Self {
        let mut search = Self {
            task: *task,
            balls,
            centers: Vec::new(),
            pricer: Pricer::new(task),
            rounds: 0,
            best_prices: None,
            has_converged: false,
        };
        search.resample();
        search
    }

    /// Replaces the working set by another random one.
    pub fn resample(&mut self) {
        self.rounds += 1;
        self.centers =
            sample_centers(self.task.space, self.balls, &[], COLUMN_ENTRIES.get(), self.rounds);
    }

    /// The balls of the working set and of `best`. `None` if the clock runs out.
    pub fn sets(&mut self, best: &[usize]) -> Option<ClusterSets> {
        self.centers.extend(best);
        self.centers.sort_unstable();
        self.centers.dedup();
        let balls = self.task.space.list_balls_of(self.centers.clone(), self.task.clock)?;
        Some(ClusterSets::of_some_balls(&self.task, &balls))
    }

    /// Solves the LP of maximal covering by `k` of these sets. `hints` carries its duals from call to call. `None`
    /// if the clock runs out.
    pub fn price(
        &self,
        sets: &ClusterSets,
        k: usize,
        hints: &Hints,
        work: usize,
    ) -> Option<Prices> {
        let (family, clock) = (&sets.family, self.task.clock);
        let reduced = PartialCover::of(family, clock)?;
        let part = reduced.part();
        let part_hints =
            hints.restricted_to(part.points.iter().map(|&point| sets.points[point as usize]));
        let mut lp = RoughCover::max_coverage(&part.family, k).starting_from(&part_hints);
        let promised_bound = reduced.bound(lp.solve(work, clock), k).uncovered_weight(k);
        lp.save_duals(&part_hints);
        let duals = part_hints.read(|hint| hint.dual);
        let mut shares = vec![0.0; self.task.space.len()];
        hints.restricted_to(sets.points.iter().copied()).write(|point, hint| {
            // A point that no ball of the working set holds is worth its whole weight.
            hint.dual = reduced.merged_into(point).map_or(1.0, |merged| duals[merged].min(1.0));
            shares[sets.points[point]] = f64::from(hint.dual);
        });
        // The LP's duals jump about and favour the balls that it does not know. So they are mixed with the best
        // prices so far, as Wentges proposed.
        for (share, best) in
            shares.iter_mut().zip(self.best_prices.iter().flat_map(|(best, _)| best))
        {
            *share = share.midpoint(*best);
        }
        let price =
            |&point: &u32| shares[sets.points[point as usize]] * family.weight(point) as f64;
        let collects = |set: u32| family.points_of.get(set).iter().map(price).sum::<f64>();
        let richest = family.real_sets().map(collects).fold(0.0, f64::max);
        Some(Prices { shares, richest, promised_bound })
    }

    /// Whether a visit to every ball takes little time beside an LP.
    pub fn visits_quickly(&self) -> bool {
        let space = self.task.space;
        space.complete_balls().is_some()
            || space.finder().is_some_and(|finder| finder.index().has_tree())
    }

    /// Weighs all balls, and lets the heaviest join the working set. `None` if the clock runs out.
    pub fn weigh_balls(&mut self, k: usize) -> Option<Collected<'a>> {
        let collected = self.pricer.weigh_balls()?;
        let count = self.capacity(k) / 4;
        self.centers
            .extend(spread(&collected.richest[..collected.richest.len().min(8 * count)], count));
        Some(collected)
    }

    /// Tries the prices on all balls. The richer half of the working set stays, and the richest other balls join it.
    /// `None` if the clock runs out.
    pub fn try_prices(&mut self, prices: &Prices, k: usize) -> Option<Collected<'a>> {
        if !self.visits_quickly() {
            // If the balls fit, listing them takes no longer than this visit, and serves the next ones too.
            self.task.space.list_balls(self.task.clock);
        }
        let collected =
            self.pricer.collect(|point| prices.shares[point], RELEVANT_SHARE * prices.richest)?;
        if self.best_prices.as_ref().is_none_or(|(_, best)| collected.surplus(k) > *best) {
            self.best_prices = Some((prices.shares.clone(), collected.surplus(k)));
        }
        let (kept, others): (Vec<_>, Vec<_>) = collected
            .richest
            .iter()
            .partition(|(_, center)| self.centers.binary_search(center).is_ok());
        let capacity = self.capacity(k);
        let better = others.partition_point(|&(sum, _)| collected.as_weight(sum) > prices.richest);
        let best_other = others.first().map_or(0.0, |&(sum, _)| collected.as_weight(sum));
        self.has_converged = best_other <= CONVERGED * prices.richest;
        let joining = capacity / 3;
        self.centers = spread(&others[..better.max(joining).min(others.len())], joining);
        self.centers.extend(kept.iter().take(capacity - joining).map(|&(_, center)| center));
        Some(collected)
    }

    /// Whether all balls can be listed, and the working set would hold a large share of them anyway.
    pub fn saves_little(&self, k: usize) -> bool {
        self.balls.fits() && self.task.space.candidate_count() <= FEW_CENTERS_PER_CHOICE.get() * k
    }

    /// How many balls the working set may have, where `k` are chosen.
    fn capacity(&self, k: usize) -> usize {
        ((COLUMN_ENTRIES.get() as f64 / self.balls.mean_size.max(1.0)) as usize)
            .max(COLUMNS_PER_CHOICE * k)
    }
}

/// At most `count` of these centres, more of the first than of the last. The very richest are often neighbours,
/// which would all mend the same prices.
fn spread(richest: &[(u64, usize)], count: usize) -> Vec<usize> {
    let count = count.min(richest.len());
    let skipped =
        |at: usize| ((richest.len() - count) as f64 * (at as f64 / count as f64).powi(2)) as usize;
    (0..count).map(|at| richest[at + skipped(at)].1).collect()
}
