//! Covers under a cap, with few clusters or few outliers: the search for them, and all that steers
//! `proof::cover`.

mod annealing;
mod branching;
mod colouring;
mod diameters;
mod greedy;
mod lightest;
mod memory;
mod parities;
mod prover;
mod radii;
mod relaxation;
mod rough;
mod rounds;
mod selection;
mod separation;
mod swaps;
mod task;
#[cfg(test)]
mod tests;
mod tuning;

use std::sync::atomic::AtomicUsize;

use metric_core::Objective;
use metric_core::support::Clock;

use crate::proof::cover::bound::{Bound, sufficient};
use crate::proof::cover::family::SetFamily;
use crate::proof::run::existence::Report;
use crate::proof::run::job::Task;
use crate::proof::space::Center;
pub(crate) use memory::Memory;
use rough::RoughCover;
pub(crate) use rounds::Aim;
use rounds::Terms;
use task::SetCover;

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Once a cover has at most this many clusters (0 to minimise).
    pub enough: usize,
    /// Once at least this many are proven necessary (`usize::MAX` to minimise).
    pub too_many: usize,
}

/// A ball of the cap's radius, or a set no wider than the cap.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Pick {
    Ball(Center),
    Members(Vec<usize>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Found {
    /// They leave at most the allowed outliers uncovered.
    pub picks: Vec<Pick>,
    pub bound: Bound,
}

/// Covers all but the allowed outliers, and calls `report` with each count and bound on the way.
///
/// `None` if the clusters are too many to list, no cover exists, or the clock runs out before the
/// first. The goal is missed with time left only where this method can get no further.
pub(crate) fn solve(task: &Task<'_>, goal: Goal, report: Report<'_>) -> Option<Found> {
    let will_do = |count: u64, bound: u64| {
        report(count, bound);
        count <= bound.max(goal.enough as u64)
            || bound >= goal.too_many as u64
            || count as f64 <= task.ratio * bound as f64
    };
    let terms = Terms::new(&will_do, task.clock);
    match task.objective {
        Objective::Radii => {
            radii::balls(task, |family, _| rounds::fewest_sets(family, &Memory::default(), terms))
        }
        _ => diameters::fewest_cliques(task, tuning::CLIQUE_WORK, terms),
    }
}

/// Leaves out the least weight with k clusters, and calls `report` with each weight and bound on the
/// way. The task must allow outliers. `None` as above.
pub(crate) fn lightest(task: &Task<'_>, work_limit: usize, report: Report<'_>) -> Option<Found> {
    let will_do = |weight: u64, bound: u64| {
        report(weight, bound);
        bound >= sufficient(weight, task.ratio)
    };
    let terms = Terms { work_limit, ..Terms::new(&will_do, task.clock) };
    let solve = |family: &SetFamily| {
        lightest::lightest_sets(family, task.k, task.ratio, &Memory::default(), terms)
    };
    match task.objective {
        Objective::Radii => radii::balls(task, |family, _| solve(family)),
        _ => diameters::cliques(task, solve),
    }
}

/// How one cap of many is asked about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort<'a> {
    pub work: usize,
    pub aim: Aim,
    /// Adds up the work that is done.
    pub meter: &'a AtomicUsize,
}

impl<'a> Effort<'a> {
    fn terms(self, will_do: &'a (dyn Fn(u64, u64) -> bool + Sync), clock: &'a Clock) -> Terms<'a> {
        Terms { will_do, work_limit: self.work, aim: self.aim, meter: Some(self.meter), clock }
    }
}

/// Stops once k clusters leave out no more than the task allows, once that is refuted, or when the
/// effort is spent. `None` as above.
pub(crate) fn fit(task: &Task<'_>, memory: &Memory, effort: Effort<'_>) -> Option<Found> {
    if task.objective == Objective::Radii {
        return radii::balls(task, |family, order| {
            fit_sets(family, task.k, &memory.of(order.iter().copied()), effort, task.clock)
        });
    }
    let will_do = |count: u64, bound: u64| count <= task.k as u64 || bound > task.k as u64;
    let terms = effort.terms(&will_do, task.clock);
    diameters::fewest_cliques(task, effort.work.min(tuning::CLIQUE_WORK), terms)
}

/// The same for at most `k` sets of a family.
pub(crate) fn fit_sets(
    family: &SetFamily,
    k: usize,
    memory: &Memory,
    effort: Effort<'_>,
    clock: &Clock,
) -> Option<SetCover> {
    let limit = if family.outliers > 0 { family.outliers } else { k as u64 };
    let will_do = |cost: u64, bound: u64| cost <= limit || bound > limit;
    let terms = effort.terms(&will_do, clock);
    let cover = match family.outliers {
        0 => rounds::fewest_sets(family, memory, terms),
        _ => lightest::lightest_sets(family, k, 1.0, memory, terms),
    }?;
    if cover.sets.len() <= k {
        memory.keep_cover(family, &cover.sets);
    }
    Some(cover)
}

/// Notes a price for each point under which k balls leave out much, as a share of its weight.
pub(crate) fn price(task: &Task<'_>, memory: &Memory) -> Option<Bound> {
    let (family, order) = SetFamily::of_balls(task)?;
    let memory = memory.of(order);
    let mut rough = RoughCover::lightest(&family, task.k).recalling(&memory);
    let mut bound = rough.advance(task.clock);
    while !rough.is_settled() && rough.work < tuning::PRICING_WORK && !task.clock.expired() {
        bound = rough.advance(task.clock);
    }
    rough.keep(&memory);
    Some(bound)
}
