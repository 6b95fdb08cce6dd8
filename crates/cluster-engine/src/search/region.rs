//! The set of clusterings that a node of the search stands for.

use crate::run::job::Job;

/// One cluster that the search has singled out.
#[derive(Debug, Clone)]
pub struct Slot {
    /// Its charge, over all points, lies from `low` to `high`.
    pub low: f64,
    pub high: f64,
    /// Whether it is at least as wide as every later slot and every cluster of the pool.
    pub leads: bool,
    /// Ids of points that belong to it, and of points that do not. All points in a ball belong to
    /// it here, so a point may belong to several.
    pub inside: Vec<usize>,
    pub outside: Vec<usize>,
}

/// The clusterings that consist of one cluster for each slot, and a pool of others.
#[derive(Debug, Clone)]
pub struct Region {
    pub slots: Vec<Slot>,
    /// The largest charge in the pool.
    pub pool_high: f64,
    /// Limits on the number of clusters, slots included.
    pub least_clusters: usize,
    pub most_clusters: usize,
    /// Ids of points that are outliers, and of points that are not.
    pub dropped: Vec<usize>,
    pub kept: Vec<usize>,
}

impl Region {
    pub fn everything() -> Self {
        let (slots, dropped, kept) = Default::default();
        let (pool_high, least_clusters, most_clusters) = (f64::INFINITY, 0, usize::MAX);
        Self { slots, pool_high, least_clusters, most_clusters, dropped, kept }
    }

    /// Singles out a cluster of the pool, and returns the index of its slot.
    pub fn open_slot(&mut self, leads: bool) -> usize {
        let (inside, outside) = Default::default();
        self.slots.push(Slot { low: 0.0, high: self.pool_high, leads, inside, outside });
        self.slots.len() - 1
    }

    /// The least that the slots are charged.
    pub fn slot_charges(&self) -> f64 {
        self.slots.iter().map(|slot| slot.low).sum()
    }

    pub fn least_cost(&self, fee: f64) -> f64 {
        self.slot_charges() + fee * self.least_clusters as f64
    }

    /// Whether it is settled where the point goes.
    pub fn is_placed(&self, id: usize) -> bool {
        self.dropped.contains(&id) || self.slots.iter().any(|slot| slot.inside.contains(&id))
    }

    pub fn names(&self, id: usize) -> bool {
        self.is_placed(id)
            || self.kept.contains(&id)
            || self.slots.iter().any(|slot| slot.outside.contains(&id))
    }

    /// Narrows the ranges to what clusterings cheaper than the job's cutoff can use, and returns a
    /// lower bound on their cost. It is infinite if there are none.
    pub fn tighten(&mut self, job: &Job<'_>) -> f64 {
        let (cutoff, fee) = (job.cutoff(), job.space.tariff().fee());
        let mut widest_later: f64 = 0.0;
        for slot in self.slots.iter_mut().rev() {
            if slot.leads {
                slot.low = slot.low.max(widest_later);
            }
            widest_later = widest_later.max(slot.low);
        }
        let charges = self.slot_charges();
        self.least_clusters = self.least_clusters.max(self.slots.len());
        self.most_clusters = self.most_clusters.min(job.k);
        if fee > 0.0 {
            let affordable = (cutoff * (1.0 + 1e-12) - charges) / fee;
            self.most_clusters = self.most_clusters.min(affordable as usize);
        }
        let least = self.least_cost(fee);
        let is_overdrawn = self.dropped.len() > job.outliers;
        if self.least_clusters > self.most_clusters || least >= cutoff || is_overdrawn {
            return f64::INFINITY;
        }
        let round = |high: f64| if job.space.has_integer_charges() { high.floor() } else { high };
        let mut ceiling = f64::INFINITY;
        for slot in &mut self.slots {
            slot.high = round(slot.high.min(ceiling).min(slot.low + (cutoff - least)));
            if slot.high < slot.low {
                return f64::INFINITY;
            }
            if slot.leads {
                ceiling = slot.high;
            }
        }
        self.pool_high = round(self.pool_high.min(ceiling).min(cutoff - least));
        least
    }
}
