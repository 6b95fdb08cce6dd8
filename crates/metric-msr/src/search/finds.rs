//! The balls that pricing has found, and the least value that it has not ruled out.

use std::collections::HashSet;

use cluster_engine::{Center, Column, Priced, Request};
use metric_core::support::larger;

use super::charge_range::{ChargeRange, Target};
use super::tuning::{FEW_BALLS, many_balls};

/// A ball below the floor.
pub(super) struct Find {
    pub value: f64,
    pub center: Center,
    pub charge: f64,
}

/// Centres are searched in pieces, and each piece offers its best ball.
pub(super) struct Finds<'a> {
    pub request: &'a Request<'a>,
    /// Only values below this are looked for. It is never below `least`.
    pub floor: f64,
    /// No ball that was searched has a lower value.
    pub least: f64,
    best_of_piece: Option<Find>,
    offered: Vec<Find>,
}

impl<'a> Finds<'a> {
    pub fn new(request: &'a Request<'a>) -> Self {
        let (floor, least) = (request.floor, request.floor);
        Self { request, floor, least, best_of_piece: None, offered: Vec::new() }
    }

    pub fn record(&mut self, find: Find) {
        (self.floor, self.least) = (find.value, self.least.min(find.value));
        self.best_of_piece = Some(find);
    }

    /// The next piece must reach `share` of the best gain so far to offer a ball.
    pub fn end_piece(&mut self, share: f64) {
        self.offered.extend(self.best_of_piece.take());
        self.floor = self.request.floor + share * (self.least - self.request.floor);
    }

    pub fn merge(&mut self, mut other: Self) {
        other.end_piece(0.0);
        self.least = self.least.min(other.least);
        self.offered.append(&mut other.offered);
    }

    /// Tries all radii around one centre, from which the targets' charges are measured.
    pub fn try_radii(
        &mut self,
        range: ChargeRange,
        targets: &[Target<'_>],
        center: impl Fn() -> Center,
    ) {
        let Some((range, _)) = range.narrow(targets, self.floor) else { return };
        let (mut weight, mut beyond) = (range.held, Vec::new());
        for target in targets.iter().filter(|target| target.weight.is_finite()) {
            if target.charge <= range.low {
                weight += target.weight;
            } else if target.charge <= range.high {
                beyond.push((target.charge, target.weight));
            }
        }
        beyond.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (charge, more) in [(range.low, 0.0)].into_iter().chain(beyond) {
            weight += more;
            if charge - weight < self.floor {
                self.record(Find { value: charge - weight, center: center(), charge });
            }
        }
    }

    /// The best balls that hold different sets of `targets`.
    pub fn finish(mut self, targets: &[Target<'_>], is_complete: bool) -> Priced {
        self.end_piece(0.0);
        self.offered.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (request, mut columns) = (self.request, Vec::<Column>::new());
        let mut seen = HashSet::new();
        let limit = if request.wants_many { many_balls(targets.len()) } else { FEW_BALLS };
        for find in self.offered.into_iter().take_while(|_| !request.clock.expired()) {
            let (mut members, mut charge) = (Vec::new(), request.low);
            for position in 0..request.weights.len() {
                let is_target =
                    request.weights[position] > 0.0 || request.inside.contains(&position);
                let own = is_target.then(|| request.active.charge_from(&find.center, position));
                if let Some(own) = own.filter(|&own| own <= find.charge) {
                    members.push(position);
                    charge = larger(charge, own);
                }
            }
            if seen.insert(members.clone()) {
                columns.push(Column { members, charge, center: Some(find.center) });
            }
            if columns.len() == limit {
                break;
            }
        }
        Priced { columns, least_value: is_complete.then_some(self.least) }
    }
}
