//! A first clustering within the cap, with however many clusters it takes.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use metric_core::support::{Clock, larger, measure_radius, widest_pair};
use metric_core::{Cluster, Error, Metric, Objective};
use rayon::prelude::*;

use crate::active::{Allowance, Center, Space, around, components, measure};
use crate::tuning::ROW_WORK;

/// Each point that is left takes in all that it can. Once the clock has run out, the rest stay
/// alone or join their nearest sites. The smallest clusters become outliers.
///
/// # Errors
/// If more points are out of every site's reach than may be outliers, or if the clock runs out
/// while each point's nearest site still takes a search of a graph.
pub fn cover(
    space: &Space<'_>,
    allowance: Allowance,
    clock: &Clock,
) -> Result<Vec<Cluster>, Error> {
    let (cap, is_ball) = (space.tariff().cap(), allowance.objective == Objective::Radii);
    let is_costly = space.has_costly_sites() && space.len().pow(2) > ROW_WORK;
    if space.is_split_only() {
        return Ok(without_smallest(whole_components(space, allowance, clock), allowance.outliers));
    }
    let mut is_left = vec![true; space.len()];
    let (mut clusters, mut unreached) = (Vec::new(), Vec::new());
    let mut late = BTreeMap::<usize, (Vec<usize>, f64)>::new();
    for point in 0..space.len() {
        if !is_left[point] {
            continue;
        }
        if is_costly && clock.expired() {
            return Err(Error::NoneFound { found: None, k: allowance.clusters });
        }
        let (center, radius) = space.nearest_center(point);
        if radius > cap {
            let others = is_costly.then(|| out_of_reach(space, clock)).flatten();
            let new = others.unwrap_or_else(|| vec![point]).into_iter();
            unreached.extend(new.filter(|&point| std::mem::take(&mut is_left[point])));
            continue;
        }
        let members = match is_ball {
            _ if clock.expired() => None,
            true => Some(within(space, &center, cap, &is_left)),
            false => Some(narrow_set(space, point, &is_left, clock)),
        };
        let guess = is_ball.then_some(&center);
        let cluster = members.and_then(|members| measure(space, members, guess, clock));
        match (cluster.filter(|cluster| cluster.extent() <= cap), center) {
            (Some(cluster), _) => {
                cluster.members().iter().for_each(|&member| is_left[member] = false);
                clusters.push(cluster);
            }
            (None, Center::Listed(site)) if space.has_sites() => {
                let (members, widest) = late.entry(site).or_default();
                members.push(point);
                *widest = larger(*widest, radius);
            }
            (None, center) if is_ball => clusters.push(around(space, vec![point], &center)),
            (None, _) => clusters.push(Cluster::with_farthest_pair(vec![point], [point; 2], 0.0)),
        }
        is_left[point] = false;
    }
    let at_site = |(site, (members, radius))| Cluster::with_site(members, site, radius, space);
    clusters.extend(late.into_iter().map(at_site));

    let Some(spare) = allowance.outliers.checked_sub(unreached.len()) else {
        let (point, count) = (unreached[0], unreached.len());
        return Err(Error::Unreachable { point, count, outliers: allowance.outliers });
    };
    Ok(without_smallest(clusters, spare))
}

/// As without outliers, these are measured even past the time limit.
fn whole_components(space: &Space<'_>, allowance: Allowance, clock: &Clock) -> Vec<Cluster> {
    let (input, overtime) = (space.input(), clock.overtime(allowance.clusters));
    let whole = |members: Vec<usize>| match (allowance.objective, members[0]) {
        (Objective::Radii, first) => Some(measure_radius(input, members, first, clock)),
        _ => widest_pair(input, &members, &overtime)
            .map(|pair| Cluster::with_farthest_pair(members, [pair.a, pair.b], pair.distance)),
    };
    components(input).into_par_iter().filter_map(whole).collect()
}

fn without_smallest(mut clusters: Vec<Cluster>, mut spare: usize) -> Vec<Cluster> {
    clusters.sort_by_key(|cluster| Reverse(cluster.members().len()));
    while let Some(smallest) = clusters.pop_if(|cluster| cluster.members().len() <= spare) {
        spare -= smallest.members().len();
    }
    clusters
}

/// The points that no site reaches, by a row for each site. `None` if the clock ran out.
fn out_of_reach(space: &Space<'_>, clock: &Clock) -> Option<Vec<usize>> {
    let mut points = Vec::from_iter(0..space.len());
    for site in 0..space.candidate_count() {
        let row = (!clock.expired()).then(|| space.center_row(&Center::Listed(site)))?;
        points.retain(|&point| row[point] > space.tariff().cap());
    }
    Some(points)
}

/// The points that are left within `radius` of a centre, in rising order.
pub fn within(space: &Space<'_>, center: &Center, radius: f64, is_left: &[bool]) -> Vec<usize> {
    let Some((at, from)) = space.spatial().zip(space.vector_of(center)) else {
        let row = space.center_row(center);
        return (0..row.len()).filter(|&point| is_left[point] && row[point] <= radius).collect();
    };
    let mut found = Vec::new();
    at.within(&at.tree, from, radius, &mut |point| found.extend(is_left[point].then_some(point)));
    found.sort_unstable();
    found
}

/// A set of points that are left, with `point` among them and no wider than the cap.
fn narrow_set(space: &Space<'_>, point: usize, is_left: &[bool], clock: &Clock) -> Vec<usize> {
    let (cap, center) = (space.tariff().cap(), Center::Listed(point));
    if space.obeys_triangle_inequality() {
        return within(space, &center, cap / 2.0 * (1.0 - 1e-9), is_left);
    }
    let (mut members, mut row) = (vec![point], Vec::new());
    for other in within(space, &center, cap, is_left) {
        row.resize(members.len(), 0.0);
        space.distances(other, &members, &mut row);
        if other != point && row.iter().all(|&distance| distance <= cap) {
            members.push(other);
        }
        if clock.expired() {
            break;
        }
    }
    members.sort_unstable();
    members
}
