//! Exact pricing: branch and bound for the set whose weight most exceeds its diameter.
//!
//! Each subproblem keeps the range of charges at which it could still beat the floor. Points
//! farther apart than the top of that range exclude each other, which bounds the weight, which
//! in turn lowers the top.

use metric_core::engine::{Column, Effort, Priced, Request, larger, smaller};

use super::{Candidate, Partial};

/// After about this many distances read, quick pricing gives up and exact pricing settles for
/// what it has found, if anything.
const WORK: usize = 100_000;

pub(super) fn price(request: &Request<'_>, start: Partial, effort: Effort) -> Priced {
    let mut search = CliqueSearch {
        request,
        effort,
        floor: request.floor,
        columns: Vec::new(),
        work: 0,
        t1: metric_core::engine::tune("T1", 16.0),
        t2: metric_core::engine::tune("T2", 30.0),
        t3: metric_core::engine::tune("T3", 1e9),
        classes: Vec::new(),
        links: Vec::new(),
    };
    let low = start.charge;
    let is_complete = search.expand(start, low, request.high).is_some();
    let mut columns = search.columns;
    columns.drain(..columns.len().saturating_sub(8));
    Priced { columns, least_value: is_complete.then_some(search.floor) }
}

/// Points that exclude each other, so that together they add `weight` at most once.
#[derive(Clone, Copy)]
struct Class {
    newest: Link,
    weight: f64,
}

/// A point of a class, and the index of the link to the one before.
#[derive(Clone, Copy)]
struct Link {
    position: usize,
    older: Option<u32>,
}

struct CliqueSearch<'a> {
    request: &'a Request<'a>,
    effort: Effort,
    /// The least value found, or the request's floor.
    floor: f64,
    columns: Vec<Column>,
    work: usize,
    t1: f64,
    t2: f64,
    t3: f64,
    classes: Vec<Class>,
    links: Vec<Link>,
}

impl CliqueSearch<'_> {
    /// Searches the supersets of `partial` whose charge lies from `low` to `high`. `None` if it
    /// stopped early.
    fn expand(&mut self, mut partial: Partial, mut low: f64, mut high: f64) -> Option<()> {
        partial.candidates.sort_by(|a, b| a.far.total_cmp(&b.far));
        self.record(&partial);
        loop {
            self.spend(partial.candidates.len())?;
            let Some((new_low, new_high)) = self.narrow(&partial, low, high) else {
                return Some(());
            };
            let has_shrunk = new_high - new_low < 0.7 * (high - low) && new_high < high;
            (low, high) = (new_low, new_high);
            partial.candidates.retain(|candidate| candidate.far <= high);
            if has_shrunk && high - low > 1e-3 * high {
                continue;
            }
            let Some(last) = partial.candidates.last().copied() else { return Some(()) };
            let count = partial.candidates.len() as f64;
            let mean_weight = partial.candidates.iter().map(|c| c.weight).sum::<f64>() / count;
            let is_wide =
                count > self.t1 && high - low > self.t2 * mean_weight && high - low > 1e-9 * high;
            if is_wide {
                // Near the top of the range most points are free, and lower down the bound is strong.
                let middle = low.midpoint(high);
                let mut upper = partial.clone();
                self.take_free_points(&mut upper, middle, high);
                self.expand(upper, middle, high)?;
                high = middle;
                partial.candidates.retain(|candidate| candidate.far <= high);
                continue;
            }
            let index = if last.far > low && count <= self.t3 {
                partial.candidates.len() - 1
            } else {
                match self.take_free_points(&mut partial, low, high) {
                    Some(index) => index,
                    None => return Some(()),
                }
            };
            let member = partial.candidates.remove(index);
            let mut with = partial.clone();
            with.join(member, high, self.request);
            self.expand(with, low.max(member.far), high)?;
        }
    }

    fn spend(&mut self, candidates: usize) -> Option<()> {
        self.work += 30 + candidates * candidates / 2;
        let may_stop = self.effort == Effort::Quick || !self.columns.is_empty();
        let stops = (may_stop && self.work > WORK) || self.request.clock.expired();
        (!stops).then_some(())
    }

    fn record(&mut self, partial: &Partial) {
        if partial.value() < self.floor {
            self.floor = partial.value();
            self.columns.push(partial.column());
        }
    }

    /// The least and the greatest charge at which the floor can be beaten. The candidates are
    /// sorted by `far`, so a charge admits a prefix of them.
    fn narrow(&mut self, partial: &Partial, low: f64, high: f64) -> Option<(f64, f64)> {
        self.classes.clear();
        self.links.clear();
        let mut affordable = self.floor + partial.weight;
        let mut range = (low < affordable && low <= high).then_some((low, affordable));
        for candidate in &partial.candidates {
            affordable += self.colour(candidate, high);
            let least = larger(low, candidate.far);
            if least < affordable && least <= high {
                range = Some((range.map_or(least, |range| range.0), affordable));
            }
        }
        range.map(|(low, affordable)| (low, affordable.min(high)))
    }

    /// Spreads a point's weight over classes that it excludes wholly, and returns the rest,
    /// which founds a new class.
    fn colour(&mut self, candidate: &Candidate, high: f64) -> f64 {
        let Candidate { position, mut weight, .. } = *candidate;
        let row = self.request.active.table_row(position);
        for index in 0..self.classes.len() {
            let class = self.classes[index];
            if row[class.newest.position] <= high {
                continue;
            }
            let older = |link: &Link| link.older.map(|older| self.links[older as usize]);
            if std::iter::successors(Some(class.newest), older)
                .any(|link| row[link.position] <= high)
            {
                continue;
            }
            let newest = Link { position, older: Some(self.links.len() as u32) };
            self.links.push(class.newest);
            self.classes[index] = Class { newest, weight: class.weight.min(weight) };
            if class.weight >= weight {
                if class.weight > weight {
                    self.classes.push(Class { weight: class.weight - weight, ..class });
                }
                return 0.0;
            }
            weight -= class.weight;
        }
        self.classes.push(Class { newest: Link { position, older: None }, weight });
        weight
    }

    /// Adds the candidates within `low` of the members and of all other candidates, which cost
    /// nothing in this range. Returns the index of the most contested of the rest.
    fn take_free_points(&mut self, partial: &mut Partial, low: f64, high: f64) -> Option<usize> {
        let per_length = if high > low { 1.0 / (high - low) } else { f64::MAX };
        let (mut free, mut contested, mut most) = (Vec::new(), None, -1.0);
        for candidate in &partial.candidates {
            let row = self.request.active.table_row(candidate.position);
            let (mut farthest, mut contest) = (candidate.far, 0.0);
            for other in &partial.candidates {
                let apart = row[other.position];
                farthest = larger(farthest, apart);
                contest += other.weight * smaller(larger(apart - low, 0.0) * per_length, 1.0);
            }
            if farthest <= low {
                free.push(candidate.position);
            } else if contest * candidate.weight > most {
                (contested, most) = (Some(candidate.position), contest * candidate.weight);
            }
        }
        for &position in &free {
            let member = partial.candidates.iter().find(|c| c.position == position).copied();
            member.into_iter().for_each(|member| partial.join(member, high, self.request));
        }
        self.record(partial);
        partial.candidates.sort_by(|a, b| a.far.total_cmp(&b.far));
        partial.candidates.iter().position(|candidate| Some(candidate.position) == contested)
    }
}
