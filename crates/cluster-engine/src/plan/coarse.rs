//! The least radius for very many points with outliers, where a few points prove nothing.
//!
//! The points are merged into ever smaller cells. The cells' centres are then tried on all points, and
//! so are the prices that their LP puts on them.

use metric_core::{Error, Metric, Objective};

use crate::fewest;
use crate::improve::nearest::offer_centers;
use crate::plan::bisection::{bisect, start};
use crate::plan::probe::Prober;
use crate::proof::bounds::Traversal;
use crate::proof::run::narrowing::Narrowing;
use crate::tuning::bisection::{
    CELLS, FIRST_WORK, LISTED_ENTRIES, MERGED_POINTS, PRICE_STEPS, PRICING_STEP,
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
        let (mut prober, known) = (Prober::new(count), own.cost());
        let centers = own.ask_cells(&cells, |coarse| {
            prober.subset = start(coarse);
            bisect(coarse, &mut prober, FIRST_WORK)?;
            // Prices are of use only from a cap that they refute.
            let step = known * PRICING_STEP;
            priced = priced.min(coarse.cost().min(known) - step).max(coarse.bound());
            while space.centers_are_members() && !coarse.clock.expired() {
                coarse.ask(priced, None, |task| {
                    Some((Vec::new(), fewest::price(task, &prober.memory)?))
                });
                if coarse.bound() >= priced {
                    break;
                }
                priced = coarse.bound().max(priced - step);
            }
            Ok(())
        })?;
        offer_centers(own, centers);
        let prices = prober.memory.read(|note| f64::from(note.dual));
        // Small steps take long, so they shrink with the gap.
        let mut gap = f64::INFINITY;
        while space.centers_are_members() && own.cost() - own.bound() < gap / 2.0 && own.goes_on() {
            gap = own.cost() - own.bound();
            own.ask_prices(|point| prices[cells.nearest()[point].1 as usize], gap / PRICE_STEPS);
        }
        count *= 3;
    }
    Ok(())
}
