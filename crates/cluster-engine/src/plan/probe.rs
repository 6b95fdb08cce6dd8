//! How one cap is asked about: of which points, and with what is left from the caps before.

use std::sync::atomic::{AtomicUsize, Ordering};

use metric_core::{Error, Metric, Objective};
use rustc_hash::FxHashSet;

use crate::fewest::{self, Aim, Effort, Memory};
use crate::improve::nearest::{Cells, Core, cores_of, recenter};
use crate::plan::counting;
use crate::proof::run::narrowing::Narrowing;
use crate::proof::space::{Center, Measured};
use crate::tuning::bisection::{LISTED_ENTRIES, SCAN_WORK, SUBSET_CLUSTER_SIZE, SUBSET_SHARE};

#[derive(Clone)]
pub struct Prober {
    /// The points that matter, where clusters are large.
    pub subset: Vec<usize>,
    pub memory: Memory,
    /// All its work so far.
    pub spent: usize,
}

/// Centres that cover a subset, and how they cover all points.
type Attempt = (Vec<Core>, Cells);

impl Prober {
    pub fn new(len: usize) -> Self {
        Self { subset: Vec::new(), memory: Memory::new(len), spent: 0 }
    }

    /// Returns whether the cap was met or refuted. If its clusters are too many to list, it is left to
    /// the search, without a limit on the work.
    pub fn decides(
        &mut self,
        own: &mut Narrowing<'_>,
        cap: f64,
        aim: Aim,
        work: usize,
    ) -> Result<bool, Error> {
        let (meter, len) = (AtomicUsize::new(0), own.space.len());
        // All caps between two whole distances ask the same, and the highest proves most.
        let cap = match own.space.has_integer_distances() && !own.space.has_free_centers() {
            true => (cap.floor() + 1.0).next_down().clamp(cap, own.wanted().max(cap)),
            false => cap,
        };
        let effort = Effort { work, aim, meter: &meter };
        let has_listed = (self.prefers_subset(own) && self.on_subset(own, cap, effort).is_some())
            || (own.goes_on() && self.on_all(own, cap, effort).is_some());
        if !has_listed && own.goes_on() {
            own.ask_search(cap)?;
        }
        let is_decided = own.has_decided(cap);
        self.spent += meter.into_inner().max(if is_decided { SCAN_WORK * len } else { work });
        Ok(is_decided)
    }

    fn prefers_subset(&self, own: &Narrowing<'_>) -> bool {
        let len = own.space.len();
        let can_list_all = own.objective == Objective::Radii
            && !own.space.has_free_centers()
            && len * len / own.k < LISTED_ENTRIES;
        let has_outgrown = can_list_all && self.subset.len() * SUBSET_SHARE.get() >= len;
        own.spare == 0 && len > SUBSET_CLUSTER_SIZE.get() * own.k && !has_outgrown
    }

    /// Returns whether any of the points are new.
    pub fn extend_subset(&mut self, points: impl IntoIterator<Item = usize>) -> bool {
        let (mut known, before) =
            (FxHashSet::from_iter(self.subset.iter().copied()), self.subset.len());
        self.subset.extend(points.into_iter().filter(|&point| known.insert(point)));
        self.subset.len() > before
    }

    /// `None` if the clusters are too many to list, or the clock ran out.
    fn on_all(&self, own: &mut Narrowing<'_>, cap: f64, effort: Effort<'_>) -> Option<()> {
        let clusters = own.ask(cap, None, |task| counting::fit(task, &self.memory, effort))?;
        let cores = cores_of(clusters.iter().filter_map(|cluster| Center::of(cluster)));
        own.offer(clusters);
        // Balls that leave out too much may still be the best at a larger radius.
        if own.objective == Objective::Radii
            && cores.len() <= own.k
            && (own.spare > 0 || own.cost() <= cap)
        {
            Cells::around(own, &cores).and_then(|cells| recenter(own, cores, cells));
        }
        Some(())
    }

    /// The same on a few points, which those join that their clusters leave farthest out. They stay for
    /// the next cap.
    fn on_subset(&mut self, own: &mut Narrowing<'_>, cap: f64, effort: Effort<'_>) -> Option<()> {
        let mut best = None;
        for turn in 0.. {
            let violators = match own.objective {
                Objective::Radii => self.beyond_balls(own, cap, effort, &mut best)?,
                // Nearness alone would move the border between two diameters by one point at a time.
                _ => self.beyond_diameters(own, cap, effort, turn % 2 == 0)?,
            };
            let has_grown = self.extend_subset(violators);
            let spent = effort.meter.fetch_add(SCAN_WORK * own.space.len(), Ordering::Relaxed);
            if !has_grown || own.cost() <= cap || spent >= effort.work || !own.goes_on() {
                break;
            }
        }
        // No gain as it stands, but it may lead to another arrangement.
        best.and_then(|(cores, cells)| recenter(own, cores, cells));
        Some(())
    }

    /// Covers the subset by k balls, and returns points that they miss, or none without such a cover.
    fn beyond_balls(
        &self,
        own: &mut Narrowing<'_>,
        cap: f64,
        effort: Effort<'_>,
        best: &mut Option<Attempt>,
    ) -> Option<Vec<usize>> {
        let (k, clock, Self { subset, memory, .. }) = (own.k, own.clock, self);
        let cores = cores_of(if own.space.has_free_centers() {
            self.clusters_of_subset(own, cap, effort)?
                .iter()
                .filter_map(|ball| Center::of(ball))
                .collect()
        } else {
            own.ask_balls(cap, subset, |family, order| {
                let cover =
                    fewest::fit_sets(family, k, &memory.of(order.iter().copied()), effort, clock)?;
                Some((cover.sets, cover.bound))
            })?
        });
        if own.bound() > cap || cores.len() > k {
            return Some(Vec::new());
        }
        let cells = Cells::around(own, &cores)?;
        let violators = cells.violators(own.space, cap);
        if cells.reach < own.cost() {
            recenter(own, cores, cells);
            *best = None;
        } else if best.as_ref().is_none_or(|best| cells.reach < best.1.reach) {
            *best = Some((cores, cells));
        }
        Some(violators)
    }

    /// The same for diameters. Each point joins the nearest, or else the one that it widens least.
    fn beyond_diameters(
        &self,
        own: &mut Narrowing<'_>,
        cap: f64,
        effort: Effort<'_>,
        widens_least: bool,
    ) -> Option<Vec<usize>> {
        let few = self.clusters_of_subset(own, cap, effort)?;
        if own.bound() > cap || few.len() > own.k {
            return Some(Vec::new());
        }
        let core = |own: &Measured| own.members().iter().copied().map(Center::Listed).collect();
        let cores: Vec<Core> = few.iter().map(core).collect();
        let rank = |core: usize, reach| {
            if widens_least && reach <= cap { reach - few[core].extent() } else { reach }
        };
        let cells = Cells::ranked(own, &cores, &rank)?;
        let mut violators = cells.violators(own.space, cap);
        if violators.is_empty() {
            let clusters = cells.clusters(own, &cores, own.objective, own.clock)?;
            let too_wide = clusters.iter().filter(|cluster| cluster.extent() > cap);
            violators = too_wide.filter_map(|cluster| cluster.farthest_pair()).flatten().collect();
            own.offer(clusters);
        }
        Some(violators)
    }

    fn clusters_of_subset(
        &self,
        own: &mut Narrowing<'_>,
        cap: f64,
        effort: Effort<'_>,
    ) -> Option<Vec<Measured>> {
        let memory = self.memory.of(self.subset.iter().copied());
        own.ask(cap, Some(&self.subset), |task| counting::fit(task, &memory, effort))
    }
}
