//! The methods of [`Metric`](crate::Metric) that a wrapper leaves to its field `metric`.

/// Writes the named groups of methods, each of which calls the same method of `self.metric`.
///
/// | group | methods | for a wrapper that |
/// |---|---|---|
/// | `distances` | `distance`, `row`, `distances`, `ball`, `nearest_centers` | reads distances as they are |
/// | `guarantees` | the triangle inequality, whole numbers, rounding, the step | changes no distance, even if it drops points |
/// | `layout` | `len`, components, forbidden pairs, and the quick ways to the points | keeps all points and their numbers |
/// | `sites` | `sites` | keeps the candidate sites |
/// | `demand` | `demand` | keeps the weights and the existing centres |
#[doc(hidden)]
#[macro_export]
macro_rules! forward_metric {
    (@distances) => {
        fn distance(&self, a: usize, b: usize) -> f64 {
            self.metric.distance(a, b)
        }

        fn row(&self, from: usize, out: &mut [f64]) {
            self.metric.row(from, out);
        }

        fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
            self.metric.distances(from, targets, out);
        }

        fn ball(&self, center: usize, radius: f64, found: &mut dyn FnMut(usize, f64)) {
            self.metric.ball(center, radius, found);
        }

        fn nearest_centers(&self, centers: &[usize], radius: f64) -> Option<Vec<(f64, usize)>> {
            self.metric.nearest_centers(centers, radius)
        }
    };
    (@guarantees) => {
        fn obeys_triangle_inequality(&self) -> bool {
            self.metric.obeys_triangle_inequality()
        }

        fn has_integer_distances(&self) -> bool {
            self.metric.has_integer_distances()
        }

        fn rounding_error(&self, distance: f64) -> f64 {
            self.metric.rounding_error(distance)
        }

        fn distance_step(&self) -> Option<f64> {
            self.metric.distance_step()
        }
    };
    (@layout) => {
        fn len(&self) -> usize {
            self.metric.len()
        }

        fn component(&self, point: usize) -> usize {
            self.metric.component(point)
        }

        fn has_forbidden_pairs(&self) -> bool {
            self.metric.has_forbidden_pairs()
        }

        fn has_stored_balls(&self) -> bool {
            self.metric.has_stored_balls()
        }

        fn compare_in_bulk(
            &self,
            members: &[usize],
            clock: &$crate::support::Clock,
        ) -> $crate::support::Bulk {
            self.metric.compare_in_bulk(members, clock)
        }

        fn as_points(&self) -> Option<&$crate::Points<'_>> {
            self.metric.as_points()
        }
    };
    (@sites) => {
        fn sites(&self) -> Option<$crate::support::SiteView<'_>> {
            self.metric.sites()
        }
    };
    (@demand) => {
        fn demand(&self) -> $crate::support::Demand<'_> {
            self.metric.demand()
        }
    };
    ($($group:ident),+) => {
        $($crate::forward_metric!(@$group);)+
    };
}
