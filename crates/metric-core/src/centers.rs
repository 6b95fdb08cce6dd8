//! Distances from a cluster's centre, wherever that stands: at a point, a site or a free place.

use crate::site_view::SiteView;
use crate::{Cluster, Metric, Model};

/// The distance from the centre to each member. `None` if no centre may stand there.
pub fn from_center(metric: &dyn Metric, model: &Model, cluster: &Cluster) -> Option<Vec<f64>> {
    let is_free_standing =
        cluster.existing().is_some() || metric.sites().is_some() || model.free_centers;
    let is_placed =
        is_free_standing || cluster.center().is_some_and(|at| cluster.members().contains(&at));
    to_center(metric, model, cluster, cluster.members()).filter(|_| is_placed)
}

/// The distance from a cluster's centre to each of `members`, which may be any points. `None` if the
/// input has no such centre.
pub(crate) fn to_center(
    metric: &dyn Metric,
    model: &Model,
    cluster: &Cluster,
    members: &[usize],
) -> Option<Vec<f64>> {
    let mut out = vec![0.0; members.len()];
    if let Some(center) = cluster.existing() {
        return from_existing(metric, center, members);
    } else if let Some(sites) = metric.sites() {
        return from_site(metric, sites, cluster.site()?, members);
    } else if model.free_centers {
        let (points, center) = (metric.as_points()?, cluster.center_coordinates()?);
        if center.len() != points.dimension() || !center.iter().all(|x| x.is_finite()) {
            return None;
        }
        points.gather(points.kernel(), center, members, &mut out);
    } else {
        let center = cluster.center().filter(|&center| center < metric.len())?;
        metric.distances(center, members, &mut out);
    }
    Some(out)
}

/// The distance from an existing centre of `input` to each of `members`. `None` if there is no such
/// centre.
pub fn from_existing(input: &dyn Metric, center: usize, members: &[usize]) -> Option<Vec<f64>> {
    match (input.demand().existing?, input.sites()) {
        (SiteView::Among(sites), Some(table @ SiteView::Table { .. })) => {
            from_site(input, table, *sites.get(center)?, members)
        }
        (centers, _) => from_site(input, centers, center, members),
    }
}

/// The distance from one of `sites` to each of `members`. `None` if there is no such site.
pub fn from_site(
    input: &dyn Metric,
    sites: SiteView<'_>,
    site: usize,
    members: &[usize],
) -> Option<Vec<f64>> {
    if site >= sites.count() {
        return None;
    }
    let mut out = vec![0.0; members.len()];
    match sites {
        SiteView::Among(points) => input.distances(points[site], members, &mut out),
        SiteView::Points(places) => {
            let points = input.as_points()?;
            points.gather(points.kernel(), &places.vector(site), members, &mut out);
        }
        SiteView::Table(table) => {
            out = members.iter().map(|&member| table.between(member, site)).collect();
        }
    }
    Some(out)
}
