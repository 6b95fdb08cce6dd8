//! Pricing where a centre may stand anywhere.
//!
//! The best centre for a set of points lies in their bounding box. In few dimensions that box is
//! halved until few points are in doubt. The sets of those are then searched, which is exact.

use cluster_engine::{Center, Effort, EnclosingBall, Priced, Request};
use metric_core::Metric;
use metric_core::support::{self, Bounds, Kernel, larger, smaller};

use super::boxes::{self, Area};
use super::charge_range::{ChargeRange, Target};
use super::finds::Finds;
use super::subsets::SubsetSearch;
use super::tuning::{BOX_DIMENSIONS, FEW_IN_DOUBT, HALVINGS_PER_AXIS, RECENTERINGS};

pub(super) fn price(request: &Request<'_>, effort: Effort) -> Priced {
    let points = request.active.space().as_points().expect("free centres come with coordinates");
    let (kernel, dimension) = (support::kernel(points), points.dimension());
    let (mut finds, targets) = (Finds::new(request), Target::all(request));
    if targets.is_empty() {
        let anywhere = || Center::Free(points.point(0).into());
        finds.try_radii(ChargeRange::of(request), &[], anywhere);
    } else if effort == Effort::Quick {
        let known = request.known.iter().filter_map(|column| match &column.center {
            Some(Center::Free(place)) => Some(&place[..]),
            _ => None,
        });
        let starts = known.chain(targets.iter().map(|target| target.vector));
        for start in starts.take_while(|_| !request.clock.expired()) {
            climb(&mut finds, kernel, start, &targets);
        }
    } else {
        let mut corners = [targets[0].vector, targets[0].vector].concat();
        for (axis, &x) in targets.iter().flat_map(|target| target.vector.iter().enumerate()) {
            corners[axis] = smaller(corners[axis], x);
            corners[dimension + axis] = larger(corners[dimension + axis], x);
        }
        let halvings = if dimension <= BOX_DIMENSIONS { HALVINGS_PER_AXIS * dimension } else { 0 };
        let root = OpenBox { corners, halvings, kernel, all: &targets };
        boxes::search(&mut finds, kernel, root, &targets);
    }
    finds.finish(&targets, effort == Effort::Exact && !request.clock.expired())
}

/// Takes the best radius around `start`, moves to the best centre for that, and so on.
fn climb(finds: &mut Finds<'_>, kernel: Kernel, start: &[f64], targets: &[Target<'_>]) {
    let (request, mut targets, mut place) = (finds.request, targets.to_vec(), start.to_vec());
    let tariff = request.active.space().tariff();
    for _ in 0..RECENTERINGS {
        for target in &mut targets {
            target.charge = tariff.charge(kernel.between(&place, target.vector));
        }
        finds.try_radii(ChargeRange::of(request), &targets, || Center::Free(place[..].into()));
        targets.retain(|target| target.charge <= request.high || target.weight.is_infinite());
        targets.sort_unstable_by(|a, b| a.charge.total_cmp(&b.charge));
        let (mut weight, mut best) = (0.0, (f64::INFINITY, 0));
        for (target, count) in targets.iter().zip(1..) {
            weight += if target.weight.is_finite() { target.weight } else { 0.0 };
            let value = larger(target.charge, request.low) - weight;
            if count > 1 && (value < best.0 || target.weight.is_infinite()) {
                best = (value, count);
            }
        }
        let Some(first) = targets[..best.1].first() else { break };
        let mut ball = EnclosingBall::new(first.vector);
        ball.enclose(targets[..best.1].iter().map(|target| target.vector));
        match ball.centers().next() {
            Some(center) if center != place => place = center,
            _ => break,
        }
    }
    finds.end_piece(0.0);
}

/// A box of all space.
struct OpenBox<'a> {
    /// The low corner, and then the high one.
    corners: Vec<f64>,
    /// How often it may still be halved. Points on one sphere stay in doubt however small it is.
    halvings: usize,
    kernel: Kernel,
    all: &'a [Target<'a>],
}

impl Area for OpenBox<'_> {
    const IS_LISTED: bool = false;

    fn bounds(&self) -> Bounds<'_> {
        let (low, high) = self.corners.split_at(self.corners.len() / 2);
        Bounds { low, high }
    }

    fn halves(&self, doubtful: usize) -> Option<[Self; 2]> {
        let halvings = self.halvings.checked_sub(1).filter(|_| doubtful > FEW_IN_DOUBT.get())?;
        let Bounds { low, high } = self.bounds();
        let side = |axis: &usize| high[*axis] - low[*axis];
        let axis = (0..low.len()).max_by(|a, b| side(a).total_cmp(&side(b)))?;
        let middle = low[axis].midpoint(high[axis]);
        let half = |corner: usize| {
            let mut corners = self.corners.clone();
            corners[corner] = middle;
            Self { corners, halvings, ..*self }
        };
        (low[axis] < middle && middle < high[axis]).then(|| [half(low.len() + axis), half(axis)])
    }

    fn search(&self, finds: &mut Finds<'_>, range: ChargeRange, targets: &mut [Target<'_>]) {
        let tariff = finds.request.active.space().tariff();
        let is_held = |target: &&Target<'_>| {
            let farthest = self.kernel.farthest(Bounds::point(target.vector), self.bounds());
            target.weight.is_infinite() || tariff.charge(farthest) <= range.low
        };
        let members: Vec<Target<'_>> = self.all.iter().filter(is_held).copied().collect();
        let candidates: Vec<Target<'_>> = targets.iter().filter(|t| !is_held(t)).copied().collect();
        SubsetSearch::run(finds, self.kernel, range, members, candidates);
    }
}
