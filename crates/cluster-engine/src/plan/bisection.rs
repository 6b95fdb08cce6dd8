//! The steps for the least extent: which caps are asked about, of which points, and with how much work.

use std::sync::Arc;

use metric_core::{Error, Metric, Objective};

use crate::fewest;
use crate::improve::nearest::{Cells, Core, cores_of, offer_centers, recenter};
use crate::plan::counting;
use crate::proof::bounds::Traversal;
use crate::proof::run::narrowing::Narrowing;
use crate::proof::space::Center;
use crate::proof::thresholds::MAX_ENTRIES;
use crate::tuning::bisection::{
    CELLS, FIRST_WORK, MERGED_POINTS, OPEN_CAPS, ROUNDS, SUBSET_CLUSTER_SIZE,
};

/// All k get a round with little work before any gets more, so that one hard cap does not take all the time.
pub fn narrow(curve: &mut [Narrowing<'_>]) -> Result<(), Error> {
    let mut subset = Vec::new();
    in_turn(curve, |own| {
        if own.cost().is_infinite() || own.goes_on() {
            subset = start(own);
        }
        own.ensure_clustering()
    })?;
    in_turn(curve, by_cells)?;
    for work in (0..ROUNDS).map(|round| Some(FIRST_WORK << (2 * round))).chain([None]) {
        in_turn(curve, |own| bisect(own, &mut subset, work))?;
    }
    Ok(())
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
fn start(own: &mut Narrowing<'_>) -> Vec<usize> {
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

/// With outliers, a few points prove nothing. Very many are merged into ever smaller cells instead.
fn by_cells(own: &mut Narrowing<'_>) -> Result<(), Error> {
    let (space, mut count) = (own.space, CELLS.get());
    let suits = own.objective == Objective::Radii
        && own.spare > 0
        && own.existing.is_empty()
        && space.as_points().is_some()
        && space.obeys_triangle_inequality()
        && !space.has_sites()
        && space.len() > MERGED_POINTS.get();
    while suits && count < space.len() && count * count / own.k <= MAX_ENTRIES && own.goes_on() {
        let cells = Traversal::new(space, 0, own.clock, |radii| radii.len() < count);
        let centers = own.ask_cells(&cells, |coarse| {
            start(coarse);
            bisect(coarse, &mut Vec::new(), Some(FIRST_WORK))
        })?;
        offer_centers(own, centers);
        count *= 3;
    }
    Ok(())
}

/// Halves the gap, and stays clear of the caps that this much work leaves open.
fn bisect(
    own: &mut Narrowing<'_>,
    subset: &mut Vec<usize>,
    work: Option<usize>,
) -> Result<(), Error> {
    let (mut open, mut refuted_in_a_row) = (Vec::<f64>::new(), 0);
    while open.len() < OPEN_CAPS && own.goes_on() {
        let (low, high) = (own.bound(), own.wanted());
        let between = || open.iter().copied().filter(|cap| (low..=high).contains(cap));
        let cap = match between().reduce(f64::min).zip(between().reduce(f64::max)) {
            // The cost may be the optimum already, which only this cap can show.
            None if refuted_in_a_row >= 2 => high,
            None => low.midpoint(high),
            Some((first, last)) if first - low > high - last => low.midpoint(first),
            Some((_, last)) => last.midpoint(high),
        };
        let is_small = own.spare == 0 && own.space.len() > SUBSET_CLUSTER_SIZE.get() * own.k;
        let has_listed = work.is_some_and(|work| {
            (is_small && on_subset(own, cap, subset, work).is_some())
                || (own.goes_on() && on_all(own, cap, work).is_some())
        });
        if !has_listed && own.goes_on() {
            own.ask_search(cap)?;
        }
        refuted_in_a_row = if own.bound() > cap { refuted_in_a_row + 1 } else { 0 };
        if own.bound() <= cap && cap < own.cost() {
            // Rounding may be the cause.
            own.is_exact = false;
            open.push(cap);
        }
    }
    Ok(())
}

/// `None` if the clusters are too many to list, or the clock ran out.
fn on_all(own: &mut Narrowing<'_>, cap: f64, work: usize) -> Option<()> {
    let clusters = own.ask(cap, None, |task| counting::fit(task, work))?;
    let centers = Vec::from_iter(clusters.iter().filter_map(|cluster| Center::of(cluster)));
    own.offer(clusters);
    if own.objective == Objective::Radii && (own.spare > 0 || own.cost() <= cap) {
        // Balls that leave out too much may still be the best at a larger radius.
        let cores = Some(cores_of(centers)).filter(|cores| cores.len() <= own.k);
        cores.and_then(|cores| recenter(own, cores.clone(), Cells::around(own, &cores)?));
    }
    Some(())
}

/// The same on a few points, which those join that their clusters leave farthest out. They stay for
/// the next cap.
fn on_subset(
    own: &mut Narrowing<'_>,
    cap: f64,
    subset: &mut Vec<usize>,
    work: usize,
) -> Option<()> {
    let (k, clock, is_ball) = (own.k, own.clock, own.objective == Objective::Radii);
    let (mut widths, mut widens_least) = (Vec::new(), false);
    loop {
        let cores: Vec<Core> = if is_ball && !own.space.has_free_centers() {
            cores_of(own.ask_balls(cap, subset, |family| fewest::fit_sets(family, k, work, clock))?)
        } else {
            let clusters = own.ask(cap, Some(subset), |task| counting::fit(task, work))?;
            widths = Vec::from_iter(clusters.iter().map(|cluster| cluster.extent()));
            let listed = |members: &[usize]| members.iter().copied().map(Center::Listed).collect();
            clusters
                .iter()
                .map(|own| Center::of(own).map_or_else(|| listed(own.members()), |at| vec![at]))
                .collect()
        };
        if own.bound() > cap || cores.len() > k {
            return Some(());
        }
        // Nearness alone would move the border between two diameters by one point at a time.
        widens_least = !is_ball && !widens_least;
        let rank = |core: usize, reach| {
            if widens_least && reach <= cap { reach - widths[core] } else { reach }
        };
        let cells = Cells::ranked(own, &cores, &rank)?;
        let mut violators = cells.violators(own.space, cap);
        if is_ball && cells.reach < own.cost() {
            recenter(own, cores, cells);
        } else if !is_ball && violators.is_empty() {
            let clusters = cells.clusters(own, &cores, own.objective, clock)?;
            let too_wide = clusters.iter().filter(|cluster| cluster.extent() > cap);
            violators = too_wide.filter_map(|cluster| cluster.farthest_pair()).flatten().collect();
            own.offer(clusters);
        }
        violators.retain(|point| !subset.contains(point));
        subset.extend(&violators);
        if own.cost() <= cap || violators.is_empty() || !own.goes_on() {
            return Some(());
        }
    }
}
