//! One node of the search: bound it, and split it.

use std::sync::Arc;

use metric_core::Cluster;

use crate::active::Active;
use crate::run::job::Job;
use crate::search::branch::{branch, split_charge, split_widest};
use crate::search::dive::dive;
use crate::search::generation::{Generation, Interruption};
use crate::search::heritage::Heritage;
use crate::search::master::Master;
use crate::search::pricing::Pricing;
use crate::search::region::Region;
use crate::search::{exact, rough};
use crate::tuning::rough::MAX_TURNS;
use crate::tuning::{
    BALANCED_POWER, DOMINANT_SHARE, MANY_CLUSTERS, NEAR_WIDEST, VERY_MANY_CLUSTERS,
};

#[derive(Clone)]
pub struct Node {
    region: Region,
    /// No clustering of the region that beats the cutoff costs less.
    pub bound: f64,
    /// The value of its parent's LP, which proves nothing.
    pub estimate: f64,
    /// How often it has been worked on without a split.
    turns: usize,
    heritage: Arc<Heritage>,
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
    pub fn roots(heritage: Heritage, job: &Job<'_>) -> Vec<Self> {
        if job.space.tariff().is_flat() || job.space.tariff().power() >= BALANCED_POWER {
            return Self::starting([Region::everything()], heritage);
        }
        let threshold = DOMINANT_SHARE * job.cutoff();
        let [narrow, wide] = split_widest(&Region::everything(), threshold, job);
        // Near the best clustering known, little is left for the pool, which is then quick to price.
        let widest =
            job.space.tariff().charge(job.best().iter().map(Cluster::extent).fold(0.0, f64::max));
        let near = widest - (job.cost() - widest).max(NEAR_WIDEST * widest);
        let mut regions = vec![narrow];
        if job.k > MANY_CLUSTERS && near > threshold {
            regions.extend(split_charge(&wide, 0, near, job));
        } else if threshold <= job.space.tariff().charge(job.space.tariff().cap()) {
            regions.push(wide);
        }
        if job.k > VERY_MANY_CLUSTERS {
            // The last starts first. A stopped run needs a bound for the widest least, and the
            // narrow ones are seldom split, so the pieces of the others should not wait for them.
            regions.rotate_right(1);
        }
        Self::starting(regions, heritage)
    }

    /// The clusterings with a cluster whose charge is at least `threshold`.
    pub fn with_wide_cluster(heritage: Heritage, threshold: f64, job: &Job<'_>) -> Vec<Self> {
        let [_, wide] = split_widest(&Region::everything(), threshold, job);
        Self::starting([wide], heritage)
    }

    fn starting(regions: impl IntoIterator<Item = Region>, heritage: Heritage) -> Vec<Self> {
        let heritage = Arc::new(heritage);
        let root = |region| Self {
            region,
            bound: 0.0,
            estimate: 0.0,
            turns: 0,
            heritage: heritage.clone(),
        };
        regions.into_iter().map(root).collect()
    }

    /// The LP of the region, which must be tightened and not empty. `None` if time or room ran out.
    fn master<'a>(&self, job: &Job<'a>, is_rough: bool) -> Option<Master<'a>> {
        let clock = job.clock;
        let mut active = Active::for_pricing(job.space, job.objective, []);
        if active.overflows(self.heritage.ids.len()) {
            return None;
        }
        job.space.prefetch(&self.heritage.ids, clock);
        active.extend(self.heritage.ids.iter().copied(), clock);
        let mut master = Master::new(job, self.region.clone(), active, is_rough);
        master.suggest(&self.heritage.prices);
        let columns = self.heritage.columns.iter().take_while(|_| !clock.expired());
        columns.for_each(|column| master.inherit(column));
        (!clock.expired()).then_some(master)
    }

    /// Clusters that the region's LP suggests.
    pub fn dive(mut self, pricing: &dyn Pricing, job: &Job<'_>) -> Option<Vec<Cluster>> {
        let is_open = self.region.tighten(job) < job.cutoff();
        dive(is_open.then(|| self.master(job, true))??, pricing, job)
    }

    pub fn process(mut self, pricing: &dyn Pricing, job: &mut Job<'_>) -> Outcome {
        let bound = self.bound.max(self.region.tighten(job));
        if bound >= job.cutoff() {
            return Outcome::Split(Vec::new());
        }
        let Some(master) = self.master(job, self.heritage.is_rough) else {
            return Outcome::Unfinished(bound);
        };
        let mut generation = Generation::new(master, pricing, bound);
        let ending = match self.heritage.is_rough {
            // A root's first turn is short, so that a dive can soon follow.
            true => rough::converge(&mut generation, job, self.bound == 0.0 && self.turns == 0),
            false => exact::converge(&mut generation, job),
        };
        let Generation { master, bound, .. } = generation;
        let (mut is_rough, again) = (self.heritage.is_rough, vec![master.region.clone()]);
        let turns = if ending.is_ok() { 0 } else { self.turns + 1 };
        let regions = match (&ending, ending.is_ok().then(|| branch(&master, job)).flatten()) {
            _ if bound >= job.cutoff() => return Outcome::Split(Vec::new()),
            (_, Some(regions)) => regions,
            (Err(Interruption::Paused), _) if !is_rough || turns < MAX_TURNS => again,
            // Where nothing is left to split on, only an exact LP finds the region's best.
            (Ok(()) | Err(Interruption::TooClose | Interruption::Paused), _) if is_rough => {
                is_rough = false;
                again
            }
            _ => return Outcome::Unfinished(bound),
        };
        let heritage = Arc::new(self.heritage.next(&master, &regions, is_rough, job));
        let estimate = master.value();
        let child = |region| Self { region, bound, estimate, turns, heritage: heritage.clone() };
        Outcome::Split(regions.into_iter().map(child).collect())
    }
}
