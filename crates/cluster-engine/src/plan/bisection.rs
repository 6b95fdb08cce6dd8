//! The steps for the least extent: which caps are asked about, and with how much work.

use std::sync::Arc;

use metric_core::{Error, Metric};

use crate::fewest::Aim;
use crate::improve::nearest::{Cells, cores_of, recenter};
use crate::plan::coarse::by_cells;
use crate::plan::probe::Prober;
use crate::proof::bounds::Traversal;
use crate::proof::run::narrowing::Narrowing;
use crate::tuning::bisection::{
    BISECTION_WORK, FIRST_WORK, LEAST_CLIMB, LEAST_DESCENT, ROUNDS, STALLED_SHARE,
};

/// All k get a round with little work before any gets more, so that one hard cap does not take all the time.
pub fn narrow(curve: &mut [Narrowing<'_>]) -> Result<(), Error> {
    let mut prober = Prober::new(curve.first().map_or(0, |own| own.space.len()));
    in_turn(curve, |own| {
        if own.cost().is_infinite() || own.goes_on() {
            prober.subset = start(own);
        }
        own.ensure_clustering()
    })?;
    in_turn(curve, by_cells)?;
    in_turn(curve, |own| bisect(own, &mut prober, BISECTION_WORK.get()))?;
    if curve.iter().any(Narrowing::goes_on) {
        let [mut upper, mut lower] =
            [prober.clone(), prober].map(|prober| Side { prober, stride: 0.25 });
        for work in (0..ROUNDS).map(|round| FIRST_WORK << round) {
            in_turn(curve, |own| from_both_sides(own, &mut upper, &mut lower, work))?;
        }
    }
    in_turn(curve, by_search)
}

/// The caps in the middle of a hard gap can be neither met nor refuted, so it is worked on at its ends.
fn from_both_sides(
    own: &mut Narrowing<'_>,
    upper: &mut Side,
    lower: &mut Side,
    work: usize,
) -> Result<(), Error> {
    let low = own.bound();
    // A unit of local search takes about twice as long as one of the proof.
    own.in_two(|own| upper.descend(own, work), |own| lower.climb(own, 2 * work))?;
    if own.bound() - low < STALLED_SHARE * (own.cost() - low) {
        lower.prober.extend_subset(upper.prober.subset.iter().copied());
    }
    Ok(())
}

/// One end of the gap, which moves towards the other.
struct Side {
    prober: Prober,
    /// The share of the gap that it tries next.
    stride: f64,
}

impl Side {
    /// Long strides get little work, since local search does best from a cover that nearly fits.
    fn descend(&mut self, own: &mut Narrowing<'_>, work: usize) -> Result<(), Error> {
        let end = self.prober.spent + work;
        while self.prober.spent < end && own.goes_on() {
            let high = own.wanted();
            let (cap, work) = match self.stride < LEAST_DESCENT {
                true => (high, (end - self.prober.spent).max(work / 4)),
                false => (high - self.stride * (high - own.bound()), FIRST_WORK / 4),
            };
            self.stride = match self.prober.decides(own, cap, Aim::Cover, work)? {
                true => (self.stride * 2.0).clamp(LEAST_DESCENT, 0.5),
                false => self.stride / 4.0,
            };
        }
        Ok(())
    }

    fn climb(&mut self, own: &mut Narrowing<'_>, work: usize) -> Result<(), Error> {
        let end = self.prober.spent + work;
        while self.prober.spent < end && own.goes_on() {
            let cap = own.wanted() - (1.0 - self.stride) * (own.wanted() - own.bound());
            let share = (end - self.prober.spent).clamp(work / 4, work / 2);
            self.prober.decides(own, cap, Aim::Bound, share)?;
            let factor = if own.bound() > cap { 2.0 } else { 0.5 };
            self.stride = (self.stride * factor).clamp(LEAST_CLIMB, 1.0);
        }
        Ok(())
    }
}

/// Each k is first offered the clusters of the one before.
fn in_turn(
    curve: &mut [Narrowing<'_>],
    mut step: impl FnMut(&mut Narrowing<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut before = (Arc::from([]), f64::INFINITY);
    for own in curve {
        if before.1 < own.cost() {
            own.offer(before.0);
        }
        step(own)?;
        before = (Arc::clone(own.clusters()), own.cost());
    }
    Ok(())
}

/// The cells of points that are far apart. It returns those points.
pub(super) fn start(own: &mut Narrowing<'_>) -> Vec<usize> {
    let (space, overtime) = (own.space, own.clock.overtime(own.k));
    let far = Traversal::new(space, 0, &overtime, |radii| {
        radii.is_empty() || (radii.len() < own.k && !own.clock.expired())
    });
    let cores = cores_of(far.ids().iter().map(|&point| space.nearest_center(point).0));
    let cells = Cells::of(own, far.nearest().to_vec());
    cells
        .clusters(own, &cores, own.objective, &overtime)
        .into_iter()
        .for_each(|first| own.offer(first));
    own.pack(&far);
    if own.cost().is_infinite() || own.goes_on() {
        Cells::around(own, &cores).and_then(|cells| recenter(own, cores, cells));
    }
    far.ids().to_vec()
}

pub(super) fn bisect(
    own: &mut Narrowing<'_>,
    prober: &mut Prober,
    work: usize,
) -> Result<(), Error> {
    halve(own, |own, cap| prober.decides(own, cap, Aim::Either, work))
}

fn by_search(own: &mut Narrowing<'_>) -> Result<(), Error> {
    halve(own, |own, cap| own.ask_search(cap).map(|()| own.has_decided(cap)))
}

/// Halves the gap, until a cap stays open.
fn halve(
    own: &mut Narrowing<'_>,
    mut decides: impl FnMut(&mut Narrowing<'_>, f64) -> Result<bool, Error>,
) -> Result<(), Error> {
    let mut refuted_in_a_row = 0;
    while own.goes_on() {
        // The cost may be the optimum already, which only the last cap can show.
        let cap =
            if refuted_in_a_row >= 2 { own.wanted() } else { own.bound().midpoint(own.wanted()) };
        if !decides(own, cap)? {
            break;
        }
        refuted_in_a_row = if own.bound() > cap { refuted_in_a_row + 1 } else { 0 };
    }
    Ok(())
}
