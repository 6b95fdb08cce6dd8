use crate::Metric;
use crate::points::coordinates::Points;

/// The candidate sites of a metric, however they were given.
#[derive(Debug, Clone, Copy)]
pub enum SiteView<'a> {
    /// Places in the points' own space.
    Points(&'a Points<'a>),
    /// Some of the points.
    Among(&'a [usize]),
    /// Distances alone.
    Table {
        /// A row for each point.
        distances: &'a [f64],
        /// The number of sites.
        count: usize,
    },
}

impl SiteView<'_> {
    /// The number of sites.
    pub fn count(&self) -> usize {
        match *self {
            Self::Points(sites) => sites.count(),
            Self::Among(points) => points.len(),
            Self::Table { count, .. } => count,
        }
    }

    /// From one site to each of some points of `metric`. `None` if there is no such site.
    pub(crate) fn distances(
        self,
        metric: &dyn Metric,
        site: usize,
        members: &[usize],
    ) -> Option<Vec<f64>> {
        let mut out = vec![0.0; members.len()];
        match Some(self).filter(|_| site < self.count())? {
            Self::Among(points) => metric.distances(points[site], members, &mut out),
            Self::Points(sites) => {
                let points = metric.as_points()?;
                points.gather(points.kernel(), sites.vector(site), members, &mut out);
            }
            Self::Table { distances, count } => {
                out = members.iter().map(|member| distances[member * count + site]).collect();
            }
        }
        Some(out)
    }
}
