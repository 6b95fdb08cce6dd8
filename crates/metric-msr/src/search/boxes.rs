//! Branch and bound over boxes of centres. No ball around a centre in a box holds a point for less
//! than the charge from the box to that point.

use metric_core::support::{Bounds, Kernel};
use rayon::prelude::*;

use super::charge_range::{ChargeRange, Target};
use super::finds::Finds;
use super::tuning::{PIECE_SHARE, PIECES, many_pieces, wants_balls_everywhere};

/// A box of candidate centres.
pub(super) trait Area: Sized + Send {
    /// Whether its centres are listed ones. Only those are kept from the points outside.
    const IS_LISTED: bool;

    fn bounds(&self) -> Bounds<'_>;

    /// Its halves, unless it is to be searched whole. `doubtful` targets may or may not be held.
    fn halves(&self, doubtful: usize) -> Option<[Self; 2]>;

    /// Finds its best ball within `range`.
    fn search(&self, finds: &mut Finds<'_>, range: ChargeRange, targets: &mut [Target<'_>]);
}

/// Searches all of `root`, unless the clock runs out.
pub(super) fn search(
    finds: &mut Finds<'_>,
    kernel: Kernel,
    root: impl Area,
    targets: &[Target<'_>],
) {
    let request = finds.request;
    // Many small clusters each want a better ball, so there the pieces share no floor.
    let wants_balls_everywhere = request.wants_many && wants_balls_everywhere(request);
    let pieces = if wants_balls_everywhere { many_pieces(targets.len()) } else { PIECES };
    let descent = Descent { kernel, wants_balls_everywhere };
    descent.visit(finds, vec![root], ChargeRange::of(request), targets, pieces.ilog2() as i32);
}

#[derive(Clone, Copy)]
struct Descent {
    kernel: Kernel,
    wants_balls_everywhere: bool,
}

struct Open<'t, A> {
    area: A,
    least: f64,
    range: ChargeRange,
    targets: Vec<Target<'t>>,
}

impl Descent {
    /// Searches sibling areas, the more promising first. Pieces are `levels` further down.
    fn visit<A: Area>(
        self,
        finds: &mut Finds<'_>,
        areas: Vec<A>,
        range: ChargeRange,
        targets: &[Target<'_>],
        levels: i32,
    ) {
        let request = finds.request;
        let tariff = *request.active.space().tariff();
        let bound = |area: A| {
            let (bounds, mut targets) = (area.bounds(), targets.to_vec());
            for target in &mut targets {
                target.charge = tariff.charge(self.kernel.nearest(target.vector, bounds));
            }
            let reaches = request.outside.iter().map(|&position| {
                let point = Bounds::point(Target::vector(request, position));
                tariff.charge(self.kernel.farthest(point, bounds))
            });
            let (range, least) =
                range.short_of(reaches.filter(|_| A::IS_LISTED)).narrow(&targets, finds.floor)?;
            Some(Open { area, least, range, targets })
        };
        let mut open: Vec<_> = areas.into_iter().filter_map(bound).collect();
        if self.wants_balls_everywhere && levels >= 0 {
            let alone = |open| {
                let mut own = Finds::new(request);
                self.enter(&mut own, open, levels);
                own
            };
            let pieces: Vec<_> = open.into_par_iter().map(alone).collect();
            return pieces.into_iter().for_each(|own| finds.merge(own));
        }
        open.sort_by(|a, b| a.least.total_cmp(&b.least));
        for open in open {
            self.enter(finds, open, levels);
            if levels == 0 {
                finds.end_piece(PIECE_SHARE);
            }
        }
    }

    fn enter<A: Area>(self, finds: &mut Finds<'_>, open: Open<'_, A>, levels: i32) {
        let Open { area, least, mut range, mut targets } = open;
        if least >= finds.floor || (levels % 4 == 0 && finds.request.clock.expired()) {
            return;
        }
        let (bounds, tariff) = (area.bounds(), finds.request.active.space().tariff());
        targets.retain(|target| {
            let is_held = target.charge <= range.low
                && tariff.charge(self.kernel.farthest(Bounds::point(target.vector), bounds))
                    <= range.low;
            if is_held && target.weight.is_finite() {
                range.held += target.weight;
            }
            !is_held && (target.charge <= range.high || target.weight.is_infinite())
        });
        match area.halves(targets.len()) {
            Some(halves) => self.visit(finds, halves.into(), range, &targets, levels - 1),
            None => area.search(finds, range, &mut targets),
        }
    }
}
