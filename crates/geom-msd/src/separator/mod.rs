//! Algorithms 3 and 4 of Behsaz and Salavatipour: one dynamic program, generic in its shapes.

mod program;
mod shapes;

use std::ops::RangeInclusive;

use cluster_engine::{Job, Solver};
use metric_core::{Cluster, Metric, Objective, Options, Solution, diameter, radius};

use crate::{Error, Plane, RestrictedPolygon};
use program::Program;
use shapes::{Discs, Polygons, Shape, Shapes};

/// The least sum of radii, by Algorithm 3 (Gibson et al.): cut a balanced rectangle by a separator,
/// guess the at most 12 discs that cross it, and recurse on both sides.
///
/// **Guarantee:** optimal. **Time:** polynomial, with an exponent in the hundreds at worst.
///
/// # Errors
/// If there are more than 64 distinct points, `k` is 0, or epsilon is negative.
///
/// ```
/// use geom_msd::{Options, Plane, separator_radii};
///
/// let plane = Plane::new([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [9.0, 9.0]])?;
/// assert_eq!(separator_radii(&plane, 2, &Options::new())?.cost(), 1.0);
/// # Ok::<(), geom_msd::Error>(())
/// ```
pub fn separator_radii(plane: &Plane<'_>, k: usize, options: &Options) -> Result<Solution, Error> {
    Ok(separator_radii_curve(plane, k..=k, options)?.swap_remove(0))
}

/// [`separator_radii`] for each k in `ks`, within one budget.
///
/// # Errors
/// As [`separator_radii`], and if the range is empty or has more than 1,000 values.
pub fn separator_radii_curve(
    plane: &Plane<'_>,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    cluster_engine::solve_curve(&Separator::new(plane, Discs)?, plane.points(), ks, options)
}

/// The least sum of diameters, by Algorithm 4: as [`separator_radii`], with the restricted polygons
/// of Lemma 8, of which at most 4 cross a separator.
///
/// **Guarantee:** within `1 + epsilon` of the optimum, by default 1.05. It is exact where every
/// convex set of the points is such a polygon. **Time:** n^O(1/epsilon). It also stops, as if out
/// of time, past 16 million polygons.
///
/// # Errors
/// If there are more than 40 distinct points, `k` is 0, or epsilon is negative.
pub fn separator_diameters(
    plane: &Plane<'_>,
    k: usize,
    options: &Options,
) -> Result<Solution, Error> {
    Ok(separator_diameters_curve(plane, k..=k, options)?.swap_remove(0))
}

/// [`separator_diameters`] for each k in `ks`, within one budget.
///
/// # Errors
/// As [`separator_diameters`], and if the range is empty or has more than 1,000 values.
pub fn separator_diameters_curve(
    plane: &Plane<'_>,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    let epsilon = cluster_engine::ratio(options, crate::DEFAULT_EPSILON)? - 1.0;
    let polygons =
        Polygons { max_sides: RestrictedPolygon::max_sides(epsilon), ratio: 1.0 + epsilon };
    cluster_engine::solve_curve(&Separator::new(plane, polygons)?, plane.points(), ks, options)
}

struct Separator<S> {
    shapes: S,
    /// One of each set of equal points, which no separator could part.
    distinct: Plane<'static>,
    /// Where each point is in `distinct`.
    twins: Vec<usize>,
    /// The shapes are the same for every k.
    family: std::sync::OnceLock<Option<shapes::Family>>,
}

impl<S: Shapes> Separator<S> {
    fn new(plane: &Plane<'_>, shapes: S) -> Result<Self, Error> {
        // Fewer shapes are ever chosen than there are points, so this enforces the paper's bound on
        // those that meet one rectangle.
        const { assert!(S::MAX_POINTS <= S::PER_RECTANGLE && S::MAX_POINTS <= u64::BITS as usize) };
        let Some((ids, twins)) = cluster_engine::distinct_places(plane.points(), S::MAX_POINTS)
        else {
            let instead = if S::OBJECTIVE == Objective::Radii { "search" } else { "directions" };
            return Err(Error::TooLarge { limit: S::MAX_POINTS, instead });
        };
        let distinct = Plane::new(ids.iter().map(|&point| plane.coord(point)))?;
        Ok(Self { shapes, twins, distinct, family: std::sync::OnceLock::new() })
    }

    /// Equal points stay together: apart, each could fit a cluster that both together widen.
    fn partition(&self, all: &dyn Metric, cover: &[Shape]) -> Result<Vec<Cluster>, Error> {
        let mut cover = cover.to_vec();
        cover.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        let mut groups = vec![Vec::new(); cover.len()];
        for (point, &twin) in self.twins.iter().enumerate() {
            // A disc keeps its centre, from which its radius is measured.
            let own = cover.iter().position(|shape| shape.center.map(usize::from) == Some(twin));
            let holder = own.or_else(|| cover.iter().position(|shape| shape.set >> twin & 1 == 1));
            groups[holder.expect("the shapes cover every point")].push(point);
        }
        groups.retain(|members| !members.is_empty());
        let measure = if S::OBJECTIVE == Objective::Radii { radius } else { diameter };
        Ok(groups.iter().map(|members| measure(all, members)).collect::<Result<_, _>>()?)
    }
}

impl<S: Shapes> Solver for Separator<S> {
    type Error = Error;

    const DEFAULT_EPSILON: f64 =
        if matches!(S::OBJECTIVE, Objective::Radii) { 0.0 } else { crate::DEFAULT_EPSILON };

    fn objective(&self) -> Objective {
        S::OBJECTIVE
    }

    fn improve(&self, job: &mut Job<'_>) -> Result<(), Error> {
        let Some(family) =
            self.family.get_or_init(|| self.shapes.family(&self.distinct, job.clock))
        else {
            return Ok(());
        };
        let budget = job.cost();
        let (cover, is_finished) =
            Program::<S>::new(&self.distinct, job.clock).run(&family.shapes, job.k, budget);
        let mut least = budget;
        if !cover.is_empty() {
            least = cover.iter().map(|shape| shape.cost).sum();
            job.offer(self.partition(job.space, &cover)?);
        }
        if is_finished {
            job.prove(least / family.ratio);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use testkit::brute::Optima;
    use testkit::checks::{assert_within, for_seeds};

    use super::*;

    /// Lemma 8 never asks for so few sides, but they show the program working without the hulls.
    #[test]
    fn few_sides_lose_polygons_but_give_sound_results() {
        let mut incomplete = 0;
        for_seeds(60, |rng| {
            let (plane, k) =
                (Plane::new(testkit::inputs::awkward_plane(rng, 11)).unwrap(), rng.usize(2..6));
            let method = Separator::new(&plane, Polygons { max_sides: 3, ratio: 2.0 }).unwrap();
            let solution =
                cluster_engine::solve(&method, plane.points(), k, &Options::new().epsilon(1.0))
                    .unwrap();
            let optimum = Optima::new(plane.points(), Objective::Diameters).cost(k);
            assert_within(plane.points(), &solution, k, optimum, 2.0);
            incomplete += usize::from(
                method.family.get().is_some_and(|family| family.as_ref().unwrap().ratio > 1.0),
            );
        });
        assert!(incomplete >= 10, "{incomplete}");
    }
}
