//! Maximal covering by balls around listed centres, however large they are.

use metric_core::Metric;

use super::sets::max_coverage_sets;
use crate::fewest::balls::{BallCover, choose_balls};
use crate::fewest::column_generation::ColumnGeneration;
use crate::fewest::large_balls::rounds;
use crate::fewest::sample::{are_large, choose_greedily};
use crate::proof::fewest::families::ClusterSets;
use crate::proof::fewest::packing::Packing;
use crate::proof::job::Task;
use crate::proof::space::balls::Survey;
use crate::set_cover::SetCover;
use crate::set_cover::hints::Hints;
use crate::set_cover::limits::{Focus, Limits, WorkBudget};

/// What the caller wants of maximal covering.
pub struct CoverageGoal<'a> {
    /// Given the best weight so far, the bound that the proof aims for.
    pub wanted_bound: &'a (dyn Fn(u64) -> u64 + Sync),
    /// A lower bound than this is of no use, and not worth a visit to every ball.
    pub least_useful_bound: u64,
    /// Centres that are likely to be good.
    pub start: &'a [usize],
    pub hints: &'a Hints,
    pub limits: Limits<'a>,
}

impl CoverageGoal<'_> {
    /// Chooses among listed sets, starting from the centres `start` or else from the hinted cover.
    pub fn choose(
        &self,
        sets: &ClusterSets,
        k: usize,
        start: &[usize],
        limits: Limits<'_>,
    ) -> Option<SetCover> {
        let hints = self.hints.restricted_to(sets.points.iter().copied());
        hints.suggest_cover(&sets.family, &sets.sets_of(start));
        let cover = max_coverage_sets(&sets.family, k, self.wanted_bound, &hints, limits)?;
        hints.save_cover(&sets.family, &cover.sets);
        Some(cover)
    }
}

/// Small balls are all listed and solved directly. For large ones that comes after column generation, if they fit
/// at all. `None` if the clock runs out before the first choice.
pub fn max_coverage_balls(task: &Task<'_>, goal: &CoverageGoal<'_>) -> Option<BallCover> {
    let (balls, limits) = (task.space.survey(task.clock)?, goal.limits);
    if !are_large(balls)
        && let Some(cover) = choose_balls(task, |sets| goal.choose(sets, task.k, &[], limits))
    {
        return Some(cover);
    }
    let centers = match goal.start {
        [] => choose_greedily(task, balls, &[], |sets| {
            sets.max_coverage(Vec::new(), task.k, task.clock)
        })?,
        start => start.to_vec(),
    };
    let bound = Packing::of_known_points(task).coverage_bound(task);
    let mut search = LargeBalls {
        task,
        goal,
        left_out: left_out(task, &centers),
        best: BallCover { centers, bound },
    };
    if search.by_columns(balls).is_some() && limits.work.limit == usize::MAX {
        search.on_all_balls();
    }
    Some(search.best)
}

/// The weight outside the balls of `centers`. This is finished even past the time limit.
fn left_out(task: &Task<'_>, centers: &[usize]) -> u64 {
    let outside = task.space.outside(centers, &task.clock.overtime(task.k));
    outside.map_or(u64::MAX, |(_, weight)| weight)
}

struct LargeBalls<'a> {
    task: &'a Task<'a>,
    goal: &'a CoverageGoal<'a>,
    best: BallCover,
    /// The weight that the best centres leave out.
    left_out: u64,
}

impl LargeBalls<'_> {
    fn least(&self) -> u64 {
        self.best.bound.uncovered_weight(self.task.k)
    }

    /// `None` once the limits end the search.
    fn goes_on(&self) -> Option<()> {
        (!self.goal.limits.must_stop(self.left_out, self.least())).then_some(())
    }

    fn offer(&mut self, centers: Vec<usize>, left_out: u64) {
        if left_out < self.left_out {
            (self.best.centers, self.left_out) = (centers, left_out);
        }
    }

    /// Works by column generation until that has converged. `None` once the limits end the search.
    fn by_columns(&mut self, balls: Survey) -> Option<()> {
        let (task, goal, k) = (self.task, self.goal, self.task.k);
        self.goes_on()?;
        let mut search = ColumnGeneration::new(task, balls);
        let wants_bound = goal.limits.work.focus != Focus::LocalSearch;
        if goal.least_useful_bound == 0 && wants_bound && search.visits_quickly() {
            self.best.bound =
                self.best.bound.max_uncovered(search.weigh_balls(k)?.coverage_bound(), k);
        }
        if goal.limits.work.limit == usize::MAX && search.saves_little(k) {
            return self.goes_on();
        }
        let cover_hints = Hints::new(task.space.len());
        for work in rounds(goal.limits) {
            self.goes_on()?;
            let sets = search.sets(&self.best.centers)?;
            // The working set's own bound holds only for itself, so the caller must not hear of it.
            let enough = self.least().max(goal.least_useful_bound.saturating_sub(1));
            let accepts = |weight: u64, bound: u64| weight <= bound.max(enough);
            let budget = WorkBudget { limit: work, focus: Focus::LocalSearch, meter: None };
            let limits = Limits { accepts: &accepts, work: budget, clock: task.clock };
            let (cover, prices) = rayon::join(
                || {
                    CoverageGoal { hints: &cover_hints, ..*goal }.choose(
                        &sets,
                        k,
                        &self.best.centers,
                        limits,
                    )
                },
                || wants_bound.then(|| search.price(&sets, k, goal.hints, work)).flatten(),
            );
            if let Some(cover) = cover {
                self.offer(sets.centers_of(&cover.sets), sets.family.left_out(&cover.sets));
            }
            self.goes_on()?;
            match prices.filter(|prices| prices.promised_bound >= goal.least_useful_bound) {
                Some(prices) => {
                    let bound = search.try_prices(&prices, k)?.coverage_bound();
                    self.best.bound = self.best.bound.max_uncovered(bound, k);
                }
                None => search.resample(),
            }
            if search.has_converged && balls.fits() {
                break;
            }
        }
        self.goes_on()
    }

    fn on_all_balls(&mut self) {
        let (task, goal, most, least) = (self.task, self.goal, self.left_out, self.least());
        let accepts =
            |weight: u64, bound: u64| (goal.limits.accepts)(weight.min(most), bound.max(least));
        let limits = Limits { accepts: &accepts, ..goal.limits };
        if let Some(cover) =
            choose_balls(task, |sets| goal.choose(sets, task.k, &self.best.centers, limits))
        {
            self.best.bound = self.best.bound.max_uncovered(cover.bound, task.k);
            let weight = left_out(task, &cover.centers);
            self.offer(cover.centers, weight);
        }
    }
}
