//! Labels each point by its nearest centre.

use metric_core::Metric;
use metric_core::support::{Ball, Clock, Detail, Nearest};

use super::column::Center;
use super::points::Space;
use crate::proof::lists::NONE;
use crate::proof::thresholds::ROW_WORK;

/// How far each centre reaches.
#[derive(Clone, Copy)]
pub enum Radii<'a> {
    Same(f64),
    Each(&'a [f64]),
}

impl Space<'_> {
    /// For each point, the distance to the nearest of the centres that reach it, and that centre's position.
    /// A point out of reach gets infinity and [`NONE`]. A centre that is a point gets itself. `None` if the
    /// clock runs out.
    pub(crate) fn nearest_centers(
        &self,
        centers: &[Center],
        radii: Radii<'_>,
        clock: &Clock,
    ) -> Option<Vec<Nearest>> {
        let all_at_once = match radii {
            Radii::Same(radius) => self.nearest_at_once(centers, radius.min(f64::MAX), clock),
            Radii::Each(_) => None,
        };
        let mut nearest = all_at_once.or_else(|| self.nearest_one_by_one(centers, radii, clock))?;
        for (label, center) in
            centers.iter().enumerate().rev().filter(|_| self.centers_are_members())
        {
            center.listed().into_iter().for_each(|point| nearest[point] = (0.0, label as u32));
        }
        Some(nearest)
    }

    /// `None` if the clock runs out, or there is no such way that is quicker.
    fn nearest_at_once(
        &self,
        centers: &[Center],
        radius: f64,
        clock: &Clock,
    ) -> Option<Vec<Nearest>> {
        let index = self.finder()?.index();
        if index.tile_side().is_some()
            && self.complete_balls().is_some()
            && radius <= self.tariff.cap()
        {
            return None;
        }
        let mut nearest = vec![(radius.next_up(), NONE); self.len()];
        match centers.iter().map(Center::listed).collect::<Option<Vec<_>>>() {
            Some(listed) => index.update_nearest(&listed, 0, (&mut nearest, radius), clock)?,
            None if self.spatial.is_some() => {
                let vectors = centers.iter().map(|center| self.vector_of(center));
                nearest = index.nearest_vectors(&vectors.collect::<Option<Vec<_>>>()?, clock)?;
            }
            None => return None,
        }
        let out_of_reach = nearest.iter_mut().filter(|(distance, _)| *distance > radius);
        out_of_reach.for_each(|entry| *entry = (f64::INFINITY, NONE));
        Some(nearest)
    }

    fn nearest_one_by_one(
        &self,
        centers: &[Center],
        radii: Radii<'_>,
        clock: &Clock,
    ) -> Option<Vec<Nearest>> {
        let mut nearest = vec![(f64::INFINITY, NONE); self.len()];
        for (center, label) in centers.iter().zip(0..) {
            let radius = match radii {
                Radii::Same(radius) => radius,
                Radii::Each(radii) => radii[label as usize],
            };
            self.for_each_within(center, radius, clock, |point, distance| {
                if distance < nearest[point].0 {
                    nearest[point] = (distance, label);
                }
            })?;
        }
        Some(nearest)
    }

    /// Calls `found` with each point within `radius` of a centre, and its distance. `None` if the clock has
    /// run out.
    pub(crate) fn for_each_within(
        &self,
        center: &Center,
        radius: f64,
        clock: &Clock,
        mut found: impl FnMut(usize, f64),
    ) -> Option<()> {
        (!clock.expired()).then_some(())?;
        let mut offer = |(point, distance): (usize, f64)| {
            if distance <= radius {
                found(point, distance);
            }
        };
        let lists = self.complete_balls().filter(|_| radius <= self.tariff.cap());
        let index =
            self.finder().map(|finder| finder.index()).filter(|index| index.tile_side().is_none());
        if let Some(at) = self.spatial()
            && let Some(from) = self.vector_of(center)
        {
            at.tree.within(at.kernel, from, radius, |run| {
                run.for_each(|p| {
                    offer((at.tree.id(p), at.kernel.between(from, at.tree.vector(p))))
                });
            });
        } else if let Some((index, listed)) =
            index.zip(center.listed()).filter(|_| !self.prefers_row(0))
        {
            let copy = |_, ball: &Ball| ball.clone();
            index.balls(&[listed], (radius, Detail::Distances), clock, copy)?[0]
                .with_distances()
                .for_each(offer);
        } else if let Some((lists, listed)) = lists.zip(center.listed()) {
            let ball = Vec::from_iter(lists.ball(listed));
            ball.iter().copied().zip(self.center_distances(center, &ball)).for_each(offer);
        } else {
            self.center_row(center).iter().copied().enumerate().for_each(offer);
        }
        Some(())
    }

    /// For each point, the distance to the nearest site within `radius`, and that site, as
    /// [`nearest_centers`](Self::nearest_centers) gives them. There is no clustering without this, so it goes on
    /// past the time limit, unless it would have to read a row of the metric for each site.
    pub(crate) fn nearest_sites(&self, radius: f64, clock: &Clock) -> Option<Vec<Nearest>> {
        let sites = Vec::from_iter((0..self.candidate_count()).map(Center::Listed));
        let is_quick =
            self.as_points().is_some() || self.has_site_table() || self.len().pow(2) <= ROW_WORK;
        let clock = if is_quick { &Clock::unlimited() } else { clock };
        self.nearest_centers(&sites, Radii::Same(radius), clock)
    }
}
