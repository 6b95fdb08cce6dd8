//! The points and clusters that a node starts from. They only save work.

use metric_core::support::{position_of_largest, smaller};
use metric_core::{Cluster, Metric};

use crate::active::{Center, Column};
use crate::run::job::Job;
use crate::run::verdict::outliers;
use crate::search::master::Master;
use crate::search::prices::Prices;
use crate::search::region::Region;
use crate::tuning::{SEEDS_PER_CLUSTER, exact, rough};

#[derive(Default)]
pub struct Heritage {
    pub ids: Vec<usize>,
    /// For each point, how many generations of nodes gave it no weight.
    idle: Vec<u8>,
    /// Their members are positions in `ids`.
    pub columns: Vec<Column>,
    pub prices: Prices,
    /// Whether the LP is to be solved roughly.
    pub is_rough: bool,
}

impl Heritage {
    /// The job's best clusters, as far as they hold these points.
    pub fn of_points(ids: Vec<usize>, job: &Job<'_>) -> Self {
        let column = |cluster: &Cluster| Column {
            members: (0..ids.len())
                .filter(|&at| cluster.members().binary_search(&ids[at]).is_ok())
                .collect(),
            charge: job.space.tariff().charge(cluster.extent()),
            center: Center::of(cluster),
        };
        let columns =
            job.best().iter().filter(|cluster| cluster.extent() > 0.0).map(column).collect();
        Self { idle: vec![0; ids.len()], ids, columns, ..Self::default() }
    }

    /// The job's best clusters with a few outer points of each, and its outliers.
    pub fn of_best(job: &Job<'_>, is_rough: bool) -> Self {
        let mut heritage = Self { ids: outliers(job.best(), job.space.len()), ..Self::default() };
        for cluster in job.best().iter().take_while(|_| !job.clock.expired()) {
            let start = heritage.ids.len();
            heritage.ids.extend(outer_points(cluster, job));
            heritage.columns.push(Column {
                members: (start..heritage.ids.len()).collect(),
                charge: job.space.tariff().charge(cluster.extent()),
                center: Center::of(cluster),
            });
        }
        heritage.is_rough = is_rough;
        heritage.idle.resize(heritage.ids.len(), 0);
        heritage
    }

    /// What `master`, which started from this, hands on to `children`.
    pub fn next(
        &self,
        master: &Master<'_>,
        children: &[Region],
        is_rough: bool,
        job: &Job<'_>,
    ) -> Self {
        let keeps_all = master.active.len() == job.space.len() && master.wants_all_points(job);
        let mut next = Self { prices: master.prices(), is_rough, ..Self::default() };
        let weights = std::mem::take(&mut next.prices.weights);
        let mut new_position = vec![None; master.active.len()];
        let points = master.active.ids().iter().zip(weights);
        for (position, (&id, weight)) in points.enumerate() {
            let is_used =
                keeps_all || weight > 0.0 || children.iter().any(|region| region.names(id));
            let idle = if is_used { 0 } else { self.idle.get(position).map_or(1, |idle| idle + 1) };
            if idle <= if master.is_rough() { rough::MAX_IDLE } else { exact::MAX_IDLE } {
                new_position[position] = Some(next.ids.len());
                next.ids.push(id);
                next.idle.push(idle);
                next.prices.weights.push(weight);
            }
        }
        // Each point brings its own cheapest cluster.
        let is_new = |column: &&Column| column.charge > 0.0 || column.members.len() > 1;
        for column in master.columns().filter(is_new) {
            let mut members: Vec<usize> =
                column.members.iter().filter_map(|&p| new_position[p]).collect();
            members.sort_unstable();
            next.columns.push(Column {
                members,
                charge: column.charge,
                center: column.center.clone(),
            });
        }
        next.columns.sort_by(|a, b| a.members.cmp(&b.members).then(a.charge.total_cmp(&b.charge)));
        next.columns.dedup_by(|dearer, cheaper| dearer.members == cheaper.members);
        next
    }
}

/// Members chosen farthest first, from the one farthest from the centre on.
fn outer_points(cluster: &Cluster, job: &Job<'_>) -> Vec<usize> {
    let members = cluster.members();
    let mut nearest = match (Center::of(cluster), cluster.farthest_pair()) {
        (Some(center), _) => job.space.center_distances(&center, members),
        (None, pair) => {
            let is_end = |member| pair.is_some_and(|pair| pair[0] == member);
            members.iter().map(|&member| if is_end(member) { f64::MAX } else { 1e300 }).collect()
        }
    };
    // Doubling the distance from the centre keeps the choice to the rim.
    nearest.iter_mut().for_each(|distance| *distance = smaller(*distance, 1e301) * 2.0);
    let (mut chosen, mut row) = (Vec::new(), vec![0.0; members.len()]);
    while chosen.len() < SEEDS_PER_CLUSTER {
        let at = position_of_largest(&nearest);
        if nearest[at] == 0.0 && !chosen.is_empty() {
            break;
        }
        chosen.push(members[at]);
        job.space.distances(members[at], members, &mut row);
        nearest.iter_mut().zip(&row).for_each(|(near, &distance)| *near = smaller(*near, distance));
    }
    chosen
}
