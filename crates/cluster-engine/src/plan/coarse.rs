//! The least radius for very many points with outliers, where a few points prove nothing.
//!
//! The points are merged into ever smaller cells. The cells' centres are then tried on all points, and
//! so are the prices that their LP puts on them.

use std::ops::RangeInclusive;

use metric_core::{Error, Metric, Objective};

use crate::fewest::{self, Memory};
use crate::improve::nearest::offer_centers;
use crate::plan::bisection::{bisect, start};
use crate::plan::probe::Prober;
use crate::proof::bounds::Traversal;
use crate::proof::run::narrowing::Narrowing;
use crate::tuning::bisection::{
    CELLS, FIRST_WORK, LISTED_ENTRIES, MERGED_POINTS, PRICE_STEPS, PRICING_FALL,
};

pub fn by_cells(own: &mut Narrowing<'_>) -> Result<(), Error> {
    let (space, mut count, mut priced) = (own.space, CELLS.get(), f64::INFINITY);
    let suits = own.objective == Objective::Radii
        && own.spare > 0
        && own.existing.is_empty()
        && space.as_points().is_some()
        && space.obeys_triangle_inequality()
        && !space.has_sites()
        && space.len() > MERGED_POINTS.get();
    while suits && count < space.len() && count * count / own.k <= LISTED_ENTRIES && own.goes_on() {
        let cells = Traversal::new(space, 0, own.clock, |radii| radii.len() < count);
        let (mut prober, mut caps) = (Prober::new(count), 0.0..=priced);
        let centers = own.ask_cells(&cells, |coarse| {
            prober.subset = start(coarse);
            bisect(coarse, &mut prober, FIRST_WORK)?;
            caps = coarse.bound()..=coarse.cost();
            Ok(())
        })?;
        offer_centers(own, centers);
        if space.centers_are_members() && own.goes_on() {
            let highest = priced.min(caps.end().min(own.cost()) * PRICING_FALL);
            own.ask_cells(&cells, |coarse| {
                priced = price(coarse, *caps.start()..=highest, &prober.memory);
                Ok(())
            })?;
            let prices = prober.memory.read(|note| f64::from(note.dual));
            bound_by_prices(own, |point| prices[cells.nearest()[point].1 as usize]);
        }
        count *= 3;
    }
    Ok(())
}

/// Prices are of use only from a cap that they refute, so this goes down to one, and returns it.
fn price(coarse: &mut Narrowing<'_>, caps: RangeInclusive<f64>, memory: &Memory) -> f64 {
    let (lowest, mut cap) = (*caps.start(), caps.end().max(*caps.start()));
    loop {
        coarse.ask(cap, None, |task| Some((Vec::new(), fewest::price(task, memory)?)));
        let next = lowest.max(cap * PRICING_FALL);
        if coarse.bound() > cap || next >= cap || next < caps.end() / 2.0 || coarse.clock.expired()
        {
            return cap;
        }
        cap = next;
    }
}

/// Small steps take long, so they shrink with the gap.
fn bound_by_prices(own: &mut Narrowing<'_>, share: impl Fn(usize) -> f64) {
    let mut gap = f64::INFINITY;
    while own.cost() - own.bound() < gap / 2.0 && own.goes_on() {
        gap = own.cost() - own.bound();
        own.ask_prices(&share, gap / PRICE_STEPS);
    }
}
