//! Exact pricing: branch and bound for the set whose weight most exceeds its diameter.
//!
//! Each subproblem keeps the range of charges at which it could still beat the floor. Points
//! farther apart than the top of that range exclude each other, which bounds the weight, which
//! in turn lowers the top.

use metric_core::engine::{Column, Effort, Priced, Request, larger};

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
            let Some(last) = partial.candidates.last() else { return Some(()) };
            let index = if last.far > low {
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
        (!(may_stop && self.work > WORK) && !self.request.clock.expired()).then_some(())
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

    /// With every candidate within `low` of the members: adds those within `low` of all other
    /// candidates too, which cost nothing in this range. Returns the index of the most contested
    /// of the rest.
    fn take_free_points(&mut self, partial: &mut Partial, low: f64, high: f64) -> Option<usize> {
        let contest = |candidate: &Candidate| -> f64 {
            let row = self.request.active.table_row(candidate.position);
            let pressure = |other: &Candidate| match row[other.position] {
                apart if apart > high => other.weight,
                apart if apart > low => {
                    other.weight * (apart - low) / (high - low) + f64::MIN_POSITIVE
                }
                _ => 0.0,
            };
            partial.candidates.iter().map(pressure).sum()
        };
        let contests: Vec<f64> = partial.candidates.iter().map(contest).collect();
        let (mut index, mut most) = (None, 0.0);
        let mut kept = 0;
        for contest in contests {
            let candidate = partial.candidates[kept];
            if contest == 0.0 {
                partial.join(candidate, high, self.request);
                continue;
            }
            if index.is_none() || contest * candidate.weight > most {
                (index, most) = (Some(candidate.position), contest * candidate.weight);
            }
            kept += 1;
        }
        self.record(partial);
        partial.candidates.sort_by(|a, b| a.far.total_cmp(&b.far));
        partial.candidates.iter().position(|candidate| Some(candidate.position) == index)
    }
}
