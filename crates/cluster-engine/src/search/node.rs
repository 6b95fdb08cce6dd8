//! The work on one node of the search: bound it, look for a clustering in it, and split it.

use std::sync::Arc;

use metric_core::{Cluster, Metric};

use crate::active::{Active, Column, Coverage, WHOLE};
use crate::improve::start::settle;
use crate::run::job::Job;
use crate::search::branch::{branch, extent_doubt, split_extent, split_widest};
use crate::search::master::Master;
use crate::search::pricing::{Effort, Pricing};
use crate::search::region::Region;

/// The LP takes 16 bytes for each pair of active points. A node that needs more is given up.
const MAX_ACTIVE_POINTS: usize = 8192;

/// An active point leaves after this many generations of nodes without weight.
const MAX_IDLE: u8 = 2;

/// The first split asks whether one cluster takes this share of the cost.
const DOMINANT_SHARE: f64 = 0.7;

/// With more active points than this, a bound is first proven to within about `FAIR_GAP` of the
/// cost, in passes that each leave `COARSE_SHARE` of what is unproven.
const MANY_POINTS: usize = 300;
const FAIR_GAP: f64 = 0.04;
const COARSE_SHARE: f64 = 0.3;

// The rest are shares of the gap between the LP's value and the cutoff. They steer effort, and
// were chosen by measurement; no bound depends on them.

/// How far a node's bound may fall short of its LP, if the node will be split anyway.
const SLACK_SHARE: f64 = 0.2;
/// The rise in value that makes a round of new points worth repeating.
const PAYING_SHARE: f64 = 0.05;
/// The doubt about extents at which splitting beats adding points.
const DOUBT_SHARE: f64 = 0.5;

/// The points and clusters that a node hands to its children.
#[derive(Default)]
struct Inheritance {
    ids: Vec<usize>,
    idle: Vec<u8>,
    columns: Vec<Column>,
}

pub struct Node {
    region: Region,
    /// No clustering of the region that beats the cutoff costs less.
    pub bound: f64,
    inheritance: Arc<Inheritance>,
}

pub enum Outcome {
    /// What is left of the region, which may be nothing.
    Split(Vec<Node>),
    /// The work was cut short, with this bound.
    Unfinished(f64),
}

impl Node {
    /// The search starts from two nodes: with a cluster that takes most of the cost, and without.
    /// Left together, the LP mixes such a cluster with singletons, and needs very many points.
    pub fn roots(ids: Vec<usize>, job: &Job<'_>) -> Vec<Self> {
        let threshold = DOMINANT_SHARE * job.cutoff();
        let [narrow, wide] = split_widest(&Region::everything(), threshold, job);
        // Near the best clustering known, little is left for the pool, which is then quick to price.
        let widest = job.best().iter().map(Cluster::extent).fold(0.0, f64::max);
        let near = widest - (job.cost() - widest).max(0.03 * widest);
        let wide = if job.k > super::MANY_CLUSTERS && near > threshold {
            split_extent(&wide, 0, near, job).into()
        } else {
            vec![wide]
        };
        Self::starting([narrow].into_iter().chain(wide), ids)
    }

    /// The clusterings with a cluster at least `threshold` wide.
    pub fn with_wide_cluster(ids: Vec<usize>, threshold: f64, job: &Job<'_>) -> Vec<Self> {
        let [_, wide] = split_widest(&Region::everything(), threshold, job);
        Self::starting([wide], ids)
    }

    fn starting(regions: impl IntoIterator<Item = Region>, ids: Vec<usize>) -> Vec<Self> {
        let inheritance =
            Arc::new(Inheritance { idle: vec![0; ids.len()], ids, columns: Vec::new() });
        regions
            .into_iter()
            .map(|region| Self { region, bound: 0.0, inheritance: inheritance.clone() })
            .collect()
    }

    pub fn process(mut self, pricing: &dyn Pricing, job: &mut Job<'_>) -> Outcome {
        let least = self.region.tighten(job.k, job.cutoff(), job.space.has_integer_distances());
        let bound = self.bound.max(least);
        if bound >= job.cutoff() {
            return Outcome::Split(Vec::new());
        }
        if job.clock.expired() {
            return Outcome::Unfinished(bound);
        }
        let active = Active::new(job.space, self.inheritance.ids.iter().copied());
        let mut master = Master::new(job, self.region, active);
        self.inheritance.columns.iter().for_each(|column| master.inherit(column));
        let mut work =
            Work { master, pricing, bound, last_value: f64::MIN, stalls: 0, roundings: 0 };
        let has_converged = work.converge(job);
        let Work { master, bound, .. } = work;
        if bound >= job.cutoff() {
            return Outcome::Split(Vec::new());
        }
        let Some(regions) = has_converged.then(|| branch(&master, job)).flatten() else {
            return Outcome::Unfinished(bound);
        };
        let inheritance = Arc::new(bequeath(&master, &regions, &self.inheritance.idle));
        let child = |region| Self { region, bound, inheritance: inheritance.clone() };
        Outcome::Split(regions.into_iter().map(child).collect())
    }
}

struct Work<'a> {
    master: Master<'a>,
    pricing: &'a dyn Pricing,
    bound: f64,
    /// The LP's value when points were last added, and how often in a row it has barely moved.
    last_value: f64,
    stalls: usize,
    roundings: usize,
}

impl Work<'_> {
    /// Adds clusters and points until the bound closes the node or more of them would not pay.
    /// Returns false if cut short.
    fn converge(&mut self, job: &mut Job<'_>) -> bool {
        let (mut has_new_columns, mut passes) = (false, 0);
        while self.bound < job.cutoff() {
            let has_moved = self.master.solve(job.clock);
            if job.clock.expired() || self.master.active.len() > MAX_ACTIVE_POINTS {
                return false;
            }
            passes += 1;
            // Rounding can make pricing offer what the LP will not take, or go round in circles.
            let is_stuck = (has_new_columns && !has_moved) || passes > 5000;
            let gap = job.cutoff() - self.master.value();
            let slack = if gap < 0.0 { -0.99 * gap } else { SLACK_SHARE * gap };

            has_new_columns = !is_stuck && self.price(Effort::Quick, slack, job);
            if has_new_columns
                || self.bound >= job.cutoff()
                || (gap > 0.0 && self.add_violators(job))
            {
                continue;
            }
            // Exact pricing can take long, and a run stopped during it should have a good clustering.
            if gap > 0.0 && self.roundings == 0 && self.round(job) {
                continue;
            }
            has_new_columns = !is_stuck && self.price_coarsely(slack, job);
            if has_new_columns {
                continue;
            }
            has_new_columns = self.price(Effort::Exact, slack, job) && !is_stuck;
            if !has_new_columns && self.bound < job.cutoff() && !self.round(job) {
                break;
            }
        }
        !job.clock.expired()
    }

    fn price(&mut self, effort: Effort, slack: f64, job: &Job<'_>) -> bool {
        let pass = self.master.price(self.pricing, effort, slack, job.clock);
        self.bound = self.bound.max(pass.bound.unwrap_or(0.0));
        pass.found_columns
    }

    /// More slack makes a bound much quicker to prove, so that a stopped run has a fair one.
    fn price_coarsely(&mut self, slack: f64, job: &Job<'_>) -> bool {
        let unproven = job.cutoff().min(self.master.value()) - self.bound.max(job.lower_bound);
        self.master.active.len() > MANY_POINTS
            && unproven > FAIR_GAP * job.cutoff()
            && self.price(Effort::Exact, slack + COARSE_SHARE * unproven, job)
    }

    fn points_per_round(&self) -> usize {
        4 + self.master.active.len() / 8
    }

    /// Adds points that the LP's solution leaves uncovered, while that raises its value.
    fn add_violators(&mut self, job: &Job<'_>) -> bool {
        let solution = self.master.solution();
        let is_whole = solution.iter().all(|(_, share)| *share >= WHOLE);
        let value = self.master.value();
        let has_paid = value - self.last_value > PAYING_SHARE * (job.cutoff() - value);
        self.stalls = if has_paid { 0 } else { self.stalls + 1 };
        self.last_value = value;
        if self.stalls >= 2 && !is_whole {
            return false;
        }
        // Telling wide clusters from narrow ones takes one split, or very many points.
        if extent_doubt(&self.master) > DOUBT_SHARE * (job.cutoff() - value) {
            return false;
        }
        let columns = solution.iter().map(|(entry, share)| (&entry.column, *share)).collect();
        let cover = Coverage::weighted(&self.master.active, columns);
        let violators = cover.violators(self.points_per_round(), job.clock);
        violators.iter().for_each(|&id| self.master.add_point(id));
        !violators.is_empty()
    }

    /// Rounds the LP's solution to a clustering. Returns whether that gave new points or a new
    /// cutoff.
    fn round(&mut self, job: &mut Job<'_>) -> bool {
        let mut solution = self.master.solution();
        self.roundings += 1;
        let is_whole = solution.iter().all(|(_, share)| *share >= WHOLE);
        if self.roundings > 2 && !is_whole {
            return false;
        }
        solution.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut is_filled = vec![false; self.master.region.slots.len()];
        solution.retain(|(entry, share)| match entry.slot {
            Some(slot) => !std::mem::replace(&mut is_filled[slot], true),
            None => *share > 0.5,
        });
        let columns: Vec<Column> = solution.iter().map(|(entry, _)| entry.column.clone()).collect();
        let mut active = self.master.active.clone();
        for center in columns.iter().filter_map(|column| column.center) {
            active.insert(center);
        }
        let (known, cutoff) = (active.len(), job.cutoff());
        settle(job, &mut active, columns);
        let found = &active.ids()[known..];
        found.iter().for_each(|&id| self.master.add_point(id));
        !found.is_empty() || job.cutoff() < cutoff
    }
}

fn bequeath(master: &Master<'_>, children: &[Region], idle_before: &[u8]) -> Inheritance {
    let slots = || children.iter().flat_map(|region| &region.slots);
    let is_named = |id| slots().any(|slot| slot.inside.contains(id) || slot.outside.contains(id));
    let mut inheritance = Inheritance::default();
    let mut new_position = vec![None; master.active.len()];
    for (position, (id, weight)) in master.active.ids().iter().zip(master.weights()).enumerate() {
        let is_used = weight > 0.0 || is_named(id);
        let idle = if is_used { 0 } else { idle_before.get(position).map_or(1, |idle| idle + 1) };
        if idle <= MAX_IDLE {
            new_position[position] = Some(inheritance.ids.len());
            inheritance.ids.push(*id);
            inheritance.idle.push(idle);
        }
    }
    for column in master.columns().filter(|column| column.extent > 0.0) {
        let mut members: Vec<usize> =
            column.members.iter().filter_map(|&p| new_position[p]).collect();
        members.sort_unstable();
        inheritance.columns.push(Column { members, ..*column });
    }
    inheritance
        .columns
        .sort_by(|a, b| a.members.cmp(&b.members).then(a.extent.total_cmp(&b.extent)));
    inheritance.columns.dedup_by(|dearer, cheaper| dearer.members == cheaper.members);
    inheritance
}
