//! The set of clusterings that a node of the search stands for.

/// One cluster that the search has singled out.
#[derive(Debug, Clone)]
pub struct Slot {
    /// Its extent, over all points, lies from `low` to `high`.
    pub low: f64,
    pub high: f64,
    /// Whether it is at least as wide as every later slot and every cluster of the pool.
    pub leads: bool,
    /// Ids of points that belong to it, and of points that do not.
    pub inside: Vec<usize>,
    pub outside: Vec<usize>,
}

/// The clusterings that consist of one cluster for each slot, and a pool of others.
#[derive(Debug, Clone)]
pub struct Region {
    pub slots: Vec<Slot>,
    /// The largest extent in the pool.
    pub pool_high: f64,
}

impl Region {
    pub fn everything() -> Self {
        Self { slots: Vec::new(), pool_high: f64::INFINITY }
    }

    /// Singles out a cluster of the pool, and returns the index of its slot.
    pub fn open_slot(&mut self, leads: bool) -> usize {
        let (inside, outside) = Default::default();
        self.slots.push(Slot { low: 0.0, high: self.pool_high, leads, inside, outside });
        self.slots.len() - 1
    }

    pub fn is_placed(&self, id: usize) -> bool {
        self.slots.iter().any(|slot| slot.inside.contains(&id))
    }

    /// Narrows the ranges to what clusterings cheaper than `cutoff` can use, and returns a lower
    /// bound on their cost. It is infinite if there are none.
    pub fn tighten(&mut self, k: usize, cutoff: f64, is_integer: bool) -> f64 {
        let mut widest_later: f64 = 0.0;
        for slot in self.slots.iter_mut().rev() {
            if slot.leads {
                slot.low = slot.low.max(widest_later);
            }
            widest_later = widest_later.max(slot.low);
        }
        let least: f64 = self.slots.iter().map(|slot| slot.low).sum();
        if self.slots.len() > k || least >= cutoff {
            return f64::INFINITY;
        }
        let round = |high: f64| if is_integer { high.floor() } else { high };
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
