//! The work on one node of the search: bound it, look for a clustering in it, and split it.

use std::sync::Arc;

use super::branch::{branch, split_widest};
use super::groups::Groups;
use super::master::Master;
use super::region::Region;
use super::{Effort, Pricing};
use crate::Metric;
use crate::engine::cover::{Cover, WHOLE};
use crate::engine::{Active, Column, Job};

/// The LP takes 16 bytes for each pair of active points. A node that needs more is given up.
const MAX_ACTIVE_POINTS: usize = 8192;

/// An active point leaves after this many generations of nodes without weight.
const MAX_IDLE: u8 = 2;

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
        let inheritance =
            Arc::new(Inheritance { idle: vec![0; ids.len()], ids, columns: Vec::new() });
        let regions = split_widest(
            &Region::everything(),
            crate::engine::tune("ROOT", 0.7) * job.cutoff(),
            job,
        );
        regions.map(|region| Self { region, bound: 0.0, inheritance: inheritance.clone() }).into()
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
        let t0 = std::time::Instant::now(); //TRACE
        let has_converged = work.converge(job);
        if crate::engine::tune("STATS", 0.0) > 1.0 {
            let c = job.cutoff();
            eprintln!(
                "{:6.1}ms rows {} sol {} val {:.5} bound {:.5} cut {:.6} pool {:.4} {:?}",
                t0.elapsed().as_secs_f64() * 1e3,
                work.master.active.len(),
                work.master.solution().len(),
                work.master.value() / c,
                work.bound / c,
                c,
                work.master.region.pool_high / c,
                work.master
                    .region
                    .slots
                    .iter()
                    .map(|s| format!(
                        "{:.4}-{:.4} i{} o{}",
                        s.low / c,
                        s.high / c,
                        s.inside.len(),
                        s.outside.len()
                    ))
                    .collect::<Vec<_>>()
            );
        } //TRACE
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
            if crate::engine::tune("STATS", 0.0) > 2.0 {
                eprintln!(
                    "  pass {passes} rows {} val {:.6} bound {:.5} {:?}",
                    self.master.active.len(),
                    self.master.value() / job.cutoff(),
                    self.bound / job.cutoff(),
                    std::time::SystemTime::now()
                        .duration_since(std::time::UNIX_EPOCH)
                        .unwrap()
                        .as_micros()
                        % 10000000
                );
            } //TRACE
            // Rounding can make pricing offer what the LP will not take, or go round in circles.
            let is_stuck = (has_new_columns && !has_moved) || passes > 5000;
            let gap = job.cutoff() - self.master.value();
            let slack =
                if gap < 0.0 { -0.99 * gap } else { crate::engine::tune("SLACK", 0.1) * gap };

            has_new_columns = !is_stuck && self.price(Effort::Quick, slack, job);
            if has_new_columns
                || self.bound >= job.cutoff()
                || (gap > 0.0 && self.add_violators(job))
            {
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

    fn points_per_round(&self) -> usize {
        4 + self.master.active.len() / crate::engine::tune("PPR", 8.0) as usize
    }

    /// Adds points that the LP's solution leaves uncovered, while that raises its value.
    fn add_violators(&mut self, job: &Job<'_>) -> bool {
        let solution = self.master.solution();
        let is_whole = solution.iter().all(|(_, share)| *share >= WHOLE);
        let value = self.master.value();
        let has_paid =
            value - self.last_value > crate::engine::tune("PAID", 0.1) * (job.cutoff() - value);
        self.stalls = if has_paid { 0 } else { self.stalls + 1 };
        self.last_value = value;
        if self.stalls as f64 >= crate::engine::tune("STALLS", 2.0) && !is_whole {
            return false;
        }
        // Telling wide clusters from narrow ones takes one split, or very many points.
        if super::branch::extent_doubt(&self.master)
            > crate::engine::tune("DOUBT", 0.15) * (job.cutoff() - value)
        {
            return false;
        }
        let columns = solution.iter().map(|(entry, share)| (&entry.column, *share)).collect();
        let cover = Cover::weighted(&self.master.active, columns);
        let violators = cover.violators(self.points_per_round(), job.clock);
        violators.iter().for_each(|&id| self.master.add_point(id));
        !violators.is_empty()
    }

    /// Rounds the LP's solution to a clustering. Returns whether that gave new points or a new
    /// cutoff.
    fn round(&mut self, job: &mut Job<'_>) -> bool {
        let mut solution = self.master.solution();
        self.roundings += 1;
        if self.roundings > 2 && solution.iter().any(|(_, share)| *share < WHOLE) {
            return false;
        }
        solution.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut is_filled = vec![false; self.master.region.slots.len()];
        solution.retain(|(entry, share)| match entry.slot {
            Some(slot) => !std::mem::replace(&mut is_filled[slot], true),
            None => *share > 0.5,
        });
        let columns: Vec<&Column> = solution.iter().map(|(entry, _)| &entry.column).collect();
        let mut active = self.master.active.clone();
        for center in columns.iter().filter_map(|column| column.center) {
            active.insert(center);
        }
        let mut groups = Groups::from_columns(&active, job.objective, columns);
        groups.polish(job.k, job.clock);
        let cutoff = job.cutoff();
        if groups.cost() >= cutoff || job.clock.expired() {
            return false;
        }
        let violators = job.try_cover(&active, &groups.into_columns(), self.points_per_round());
        violators.iter().for_each(|&id| self.master.add_point(id));
        !violators.is_empty() || job.cutoff() < cutoff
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
