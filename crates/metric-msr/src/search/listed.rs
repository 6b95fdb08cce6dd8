//! Pricing where centres are points or sites.

use cluster_engine::{Center, Priced, Request};
use metric_core::Metric;
use metric_core::support::{Bounds, Cell, KdTree, Kernel};
use rayon::prelude::*;

use super::boxes::{self, Area};
use super::charge_range::{ChargeRange, Target};
use super::finds::Finds;
use super::tuning::{PIECE_SHARE, PIECES, many_pieces, wants_balls_everywhere};

/// Tries the centres in use, and the points that carry weight.
pub(super) fn try_likely(request: &Request<'_>) -> Priced {
    let (mut finds, mut targets) = (Finds::new(request), Target::all(request));
    let known = request.known.iter().filter_map(|column| column.center.as_ref()?.listed());
    let mut centers: Vec<usize> = known.collect();
    if !request.active.space().has_sites() {
        centers.extend(targets.iter().map(|target| request.active.ids()[target.position]));
    }
    centers.sort_unstable();
    centers.dedup();
    for center in centers.into_iter().take_while(|_| !request.clock.expired()) {
        try_center(&mut finds, center, &mut targets);
        finds.end_piece(0.0);
    }
    finds.finish(&targets, false)
}

pub(super) fn try_all(request: &Request<'_>) -> Priced {
    let (mut finds, mut targets) = (Finds::new(request), Target::all(request));
    let space = request.active.space();
    let count = space.candidate_count();
    let scan = |finds: &mut Finds<'_>, targets: &mut [Target<'_>], start: usize, size: usize| {
        let centers = start..count.min(start + size);
        for center in centers.take_while(|center| center % 64 != 0 || !request.clock.expired()) {
            try_center(finds, center, targets);
        }
        finds.end_piece(PIECE_SHARE);
    };
    if let Some((at, tree)) = space.spatial().zip(space.candidate_tree()) {
        let root = TreeCell { tree, kernel: at.kernel, cell: tree.root() };
        boxes::search(&mut finds, at.kernel, root, &targets);
    } else if request.wants_many && wants_balls_everywhere(request) {
        let size = count.div_ceil(many_pieces(request.active.len()));
        let piece = |start| {
            let mut own = Finds::new(request);
            scan(&mut own, &mut targets.clone(), start, size);
            own
        };
        let pieces: Vec<_> = (0..count).into_par_iter().step_by(size).map(piece).collect();
        pieces.into_iter().for_each(|own| finds.merge(own));
    } else {
        let size = count.div_ceil(PIECES);
        (0..count).step_by(size).for_each(|start| scan(&mut finds, &mut targets, start, size));
    }
    finds.finish(&targets, !request.clock.expired())
}

fn try_center(finds: &mut Finds<'_>, center: usize, targets: &mut [Target<'_>]) {
    let request = finds.request;
    for target in targets.iter_mut() {
        target.charge = request.active.charge_to(target.position, center);
    }
    try_listed(finds, center, ChargeRange::of(request), targets);
}

fn try_listed(finds: &mut Finds<'_>, center: usize, range: ChargeRange, targets: &[Target<'_>]) {
    let request = finds.request;
    let outside =
        request.outside.iter().map(|&position| request.active.charge_to(position, center));
    finds.try_radii(range.short_of(outside), targets, || Center::Listed(center));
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

    fn search(&self, finds: &mut Finds<'_>, range: ChargeRange, targets: &mut [Target<'_>]) {
        let tariff = *finds.request.active.space().tariff();
        for position in self.cell.positions() {
            let center = self.tree.vector(position);
            for target in targets.iter_mut() {
                target.charge = tariff.charge(self.kernel.between(center, target.vector));
            }
            try_listed(finds, self.tree.id(position), range, targets);
        }
    }
}
