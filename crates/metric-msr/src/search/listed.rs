//! Pricing where centres are points or sites.

use cluster_engine::{Center, Priced, Request};
use metric_core::Metric;
use metric_core::support::{Bounds, Cell, KdTree, Kernel};
use rayon::prelude::*;

use super::boxes::{self, Area};
use super::charge_range::{ChargeRange, Target};
use super::harvest::Harvest;
use super::tuning::{PIECE_SHARE, PIECES, is_spread, spread_pieces};

/// Tries the centres in use, and the points that carry weight.
pub(super) fn try_likely(request: &Request<'_>) -> Priced {
    let (mut harvest, mut targets) = (Harvest::new(request), Target::all(request));
    let known = request.known.iter().filter_map(|column| column.center.as_ref()?.listed());
    let mut centers: Vec<usize> = known.collect();
    if !request.active.space().has_sites() {
        centers.extend(targets.iter().map(|target| request.active.ids()[target.position]));
    }
    centers.sort_unstable();
    centers.dedup();
    for center in centers.into_iter().take_while(|_| !request.clock.expired()) {
        try_center(&mut harvest, center, &mut targets);
        harvest.end_piece(0.0);
    }
    harvest.finish(&targets, false)
}

pub(super) fn try_all(request: &Request<'_>) -> Priced {
    let (mut harvest, mut targets) = (Harvest::new(request), Target::all(request));
    let space = request.active.space();
    let count = space.candidate_count();
    let scan =
        |harvest: &mut Harvest<'_>, targets: &mut [Target<'_>], start: usize, size: usize| {
            let centers = start..count.min(start + size);
            for center in centers.take_while(|center| center % 64 != 0 || !request.clock.expired())
            {
                try_center(harvest, center, targets);
            }
            harvest.end_piece(PIECE_SHARE);
        };
    if let Some((at, tree)) = space.spatial().zip(space.candidate_tree()) {
        let root = TreeCell { tree, kernel: at.kernel, cell: tree.root() };
        boxes::search(&mut harvest, at.kernel, root, &targets);
    } else if request.wants_many && is_spread(request) {
        let size = count.div_ceil(spread_pieces(request.active.len()));
        let piece = |start| {
            let mut own = Harvest::new(request);
            scan(&mut own, &mut targets.clone(), start, size);
            own
        };
        let pieces: Vec<_> = (0..count).into_par_iter().step_by(size).map(piece).collect();
        pieces.into_iter().for_each(|own| harvest.merge(own));
    } else {
        let size = count.div_ceil(PIECES);
        (0..count).step_by(size).for_each(|start| scan(&mut harvest, &mut targets, start, size));
    }
    harvest.finish(&targets, !request.clock.expired())
}

fn try_center(harvest: &mut Harvest<'_>, center: usize, targets: &mut [Target<'_>]) {
    let request = harvest.request;
    for target in targets.iter_mut() {
        target.charge = request.active.charge_to(target.position, center);
    }
    try_listed(harvest, center, ChargeRange::of(request), targets);
}

fn try_listed(
    harvest: &mut Harvest<'_>,
    center: usize,
    range: ChargeRange,
    targets: &[Target<'_>],
) {
    let request = harvest.request;
    let outside =
        request.outside.iter().map(|&position| request.active.charge_to(position, center));
    harvest.try_radii(range.short_of(outside), targets, || Center::Listed(center));
}

struct TreeCell<'a> {
    tree: &'a KdTree,
    kernel: Kernel,
    cell: Cell,
}

impl Area for TreeCell<'_> {
    const IS_LISTED: bool = true;

    fn bounds(&self) -> Bounds<'_> {
        self.tree.bounds(self.cell)
    }

    fn halves(&self, _doubtful: usize) -> Option<[Self; 2]> {
        Some(self.cell.children()?.map(|cell| Self { cell, ..*self }))
    }

    fn search(&self, harvest: &mut Harvest<'_>, range: ChargeRange, targets: &mut [Target<'_>]) {
        let tariff = *harvest.request.active.space().tariff();
        for position in self.cell.positions() {
            let center = self.tree.vector(position);
            for target in targets.iter_mut() {
                target.charge = tariff.charge(self.kernel.between(center, target.vector));
            }
            try_listed(harvest, self.tree.id(position), range, targets);
        }
    }
}
