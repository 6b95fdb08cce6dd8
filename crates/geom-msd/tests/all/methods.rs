//! The solvers against brute force.

use std::time::Duration;

use geom_msd::{
    Budget, Error, Options, Plane, Status, directions, directions_curve, separator_diameters,
    separator_radii,
};
use metric_core::Objective::{Diameters, Radii};
use testkit::brute::Optima;
use testkit::checks::{self, assert_optimal, assert_sound, assert_within, for_seeds};
use testkit::{Rng, inputs};

fn small_plane(rng: &mut Rng) -> Plane<'static> {
    let (scale, offset) = [(1.0, 0.0), (1e-9, 0.0), (0.01, 4.5e6)][rng.usize(..3)];
    let len = rng.usize(1..=11);
    Plane::new(
        inputs::awkward_plane(rng, len).iter().map(|point| point.map(|x| offset + scale * x)),
    )
    .unwrap()
}

#[test]
fn algorithm_4_at_epsilon_0_equals_brute_force() {
    for_seeds(150, |rng| {
        let plane = small_plane(rng);
        let optima = Optima::new(plane.points(), Diameters);
        for k in [2, 3, 5, 8] {
            let solution = separator_diameters(&plane, k, &Options::new().epsilon(0.0)).unwrap();
            assert_optimal(plane.points(), &solution, k, optima.cost(k));
        }
    });
}

#[test]
fn algorithm_3_equals_brute_force() {
    for_seeds(250, |rng| {
        let plane = small_plane(rng);
        let optima = Optima::new(plane.points(), Radii);
        for k in [1, 2, 3, 5, 8] {
            assert_optimal(
                plane.points(),
                &separator_radii(&plane, k, &Options::new()).unwrap(),
                k,
                optima.cost(k),
            );
            let rough = separator_radii(&plane, k, &Options::new().epsilon(0.3)).unwrap();
            assert_within(plane.points(), &rough, k, optima.cost(k), 1.3);
        }
    });
}

#[test]
fn the_approximation_schemes_keep_their_ratio() {
    for_seeds(250, |rng| {
        let (plane, epsilon) = (small_plane(rng), [1e-4, 0.01, 0.05, 0.5, 3.0][rng.usize(..5)]);
        let (optima, options) =
            (Optima::new(plane.points(), Diameters), Options::new().epsilon(epsilon));
        let curve = directions_curve(&plane, 1..=8, &options).unwrap();
        for k in [1, 2, 3, 5, 8] {
            for solution in [
                &separator_diameters(&plane, k, &options).unwrap(),
                &directions(&plane, k, &options).unwrap(),
                &curve[k - 1],
            ] {
                assert_within(plane.points(), solution, k, optima.cost(k), 1.0 + epsilon);
            }
        }
    });
}

fn circle(len: u8) -> impl Iterator<Item = [f64; 2]> {
    let angles = (0..len).map(move |step| std::f64::consts::TAU * f64::from(step) / f64::from(len));
    angles.map(|angle| [angle.cos(), angle.sin()])
}

/// Every subset of a circle is convex, but only the maximal ones below the cutoff are needed.
#[test]
fn algorithm_4_proves_its_ratio_on_a_circle() {
    let plane = Plane::new(circle(24)).unwrap();
    for epsilon in [0.05, 1000.0] {
        let solution = separator_diameters(&plane, 3, &Options::new().epsilon(epsilon)).unwrap();
        assert_within(plane.points(), &solution, 3, 2.0, 1.0 + epsilon);
    }
}

/// The ring has more corners than the 13 sides allowed, and one cluster is far beyond the ratio.
#[test]
fn algorithm_4_keeps_its_ratio_where_the_limit_on_sides_binds() {
    assert_eq!(geom_msd::RestrictedPolygon::max_sides(8.0), 13);
    for_seeds(10, |rng| {
        let stretch = 1.0 + rng.f64();
        let ring = circle(rng.u8(16..30)).map(|[x, y]| [stretch * x, y]);
        let plane = Plane::new(ring.chain([[900.0, 900.0 * rng.f64()]])).unwrap();
        let exact = separator_diameters(&plane, 3, &Options::new().epsilon(0.0)).unwrap();
        assert_eq!(exact.status(), Status::Optimal);
        let solution = separator_diameters(&plane, 3, &Options::new().epsilon(8.0)).unwrap();
        assert_within(plane.points(), &solution, 3, exact.cost(), 9.0);
    });
}

#[test]
fn directions_resolves_tiny_clusters_far_apart() {
    for_seeds(30, |rng| {
        let plane = Plane::new(
            (0..10).map(|at| [f64::from(at % 2) * 1e6 + rng.f64() * 1e-8, rng.f64() * 1e-8]),
        )
        .unwrap();
        let optimum = Optima::new(plane.points(), Diameters).cost(4);
        assert_within(
            plane.points(),
            &directions(&plane, 4, &Options::new()).unwrap(),
            4,
            optimum,
            1.05,
        );
    });
}

/// Each of the doubled points fits the rectangle's cluster, but the two together do not.
#[test]
fn copies_of_a_point_stay_with_it() {
    let corners = [[4.0, 3.0], [-4.0, 3.0], [4.0, -3.0], [-4.0, -3.0], [-5.0, -16.0]];
    let doubled = [[0.0, 6.0], [0.0, -6.0]].repeat(2);
    let plane = Plane::new(corners.into_iter().chain(doubled)).unwrap();
    let options = Options::new().epsilon(0.01);
    for method in [separator_diameters, directions] {
        assert_within(plane.points(), &method(&plane, 4, &options).unwrap(), 4, 10.0, 1.01);
    }
}

#[test]
fn trivial_cases_cost_nothing() {
    for method in [directions, separator_diameters, separator_radii] {
        checks::solves_trivial_cases(
            &|metric, k, options| {
                method(&Plane::from_points(metric.as_points().unwrap()).unwrap(), k, options)
                    .unwrap()
            },
            5,
        );
    }
}

#[test]
fn stopped_runs_are_sound() {
    let mut stopped = 0;
    for_seeds(10, |rng| {
        let plane = Plane::new(inputs::awkward_plane(rng, 12)).unwrap();
        for (method, objective) in [directions, separator_diameters, separator_radii]
            .into_iter()
            .zip([Diameters, Diameters, Radii])
        {
            let optimum = Optima::new(plane.points(), objective).cost(4);
            for micros in [0, 100, 400, 2000] {
                let options =
                    Options::new().budget(Budget::new().time_limit(Duration::from_micros(micros)));
                let solution = method(&plane, 4, &options).unwrap();
                assert_sound(plane.points(), &solution, 4, optimum);
                stopped += usize::from(solution.status() == Status::Stopped);
            }
        }
    });
    assert!(stopped >= 20);
}

#[test]
fn calls_past_a_limit_are_refused() {
    let points = inputs::gaussian(0, 65, 2);
    let plane = Plane::from_points(&points).unwrap();
    assert_eq!(
        separator_radii(&plane, 2, &Options::new()),
        Err(Error::TooLarge { limit: 64, instead: "search" })
    );
    assert_eq!(
        separator_diameters(&plane, 2, &Options::new()),
        Err(Error::TooLarge { limit: 40, instead: "directions" })
    );
    assert!(matches!(
        directions(&plane, 2, &Options::new().epsilon(0.0)),
        Err(Error::SmallEpsilon { .. })
    ));
}
