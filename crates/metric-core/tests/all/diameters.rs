//! The fast ways to an exact diameter, and what they do when the budget ends.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use metric_core::Objective::Diameters;
use metric_core::PointMetric::{Cosine, Euclidean, Manhattan};
use metric_core::support::{Clock, widest_pair};
use metric_core::{Budget, FnMetric, Metric, Options, Points, Progress, diameter};
use testkit::checks::{for_seeds, on_threads};
use testkit::{brute, inputs};

#[track_caller]
fn assert_exact(metric: &dyn Metric, tolerance: f64) {
    let all = Vec::from_iter(0..metric.len());
    let (found, widest) = (diameter(metric, &all).unwrap(), brute::extent(metric, Diameters, &all));
    let [a, b] = found.farthest_pair().unwrap();
    assert_eq!(metric.distance(a, b), found.extent());
    assert!(widest - found.extent() <= tolerance * widest, "{} is not {widest}", found.extent());
}

#[test]
fn wide_vectors_are_exact_beyond_single_precision() {
    for_seeds(60, |rng| {
        let (len, dimension) = ([40, 150, 800][rng.usize(..3)], rng.usize(8..30));
        let (kind, scale) = (rng.u8(..4), [1.0, 1e-200, 1e100][rng.usize(..3)]);
        let offset = [0.0, 1e4][rng.usize(..2)];
        let mut coordinates = Vec::new();
        for _ in 0..len {
            let axis = rng.usize(..dimension);
            coordinates.extend((0..dimension).map(|at| {
                let x = match kind {
                    0 => inputs::normal(rng),
                    // Nearly all pairs tie to nine digits, or to all.
                    1 => f64::from(at == axis) + 1e-9 * rng.f64(),
                    2 => f64::from(at == axis),
                    _ => f64::from(rng.bool()) - 0.5 + 1e-7 * rng.f64(),
                };
                (x + offset) * scale
            }));
        }
        let metric = [Euclidean, Euclidean, Cosine, Manhattan][rng.usize(..4)];
        assert_exact(&Points::new(coordinates, dimension, metric).unwrap(), 1e-15);
    });
}

#[test]
fn the_farthest_pair_of_wide_vectors_ignores_the_thread_count() {
    let mut rng = testkit::Rng::with_seed(1);
    let points = inputs::euclidean((0..1500 * 24).map(|_| f64::from(rng.bool())).collect(), 24);
    let on = |threads| on_threads(threads, || diameter(&points, &Vec::from_iter(0..1500)));
    assert_eq!(on(1), on(4));
}

/// Distances along the axes of a torus with these sides.
fn around(sides: [f64; 2], a: [f64; 2], b: [f64; 2]) -> f64 {
    let gaps = [0, 1].map(|axis| (a[axis] - b[axis]).abs());
    gaps[0].min(sides[0] - gaps[0]) + gaps[1].min(sides[1] - gaps[1])
}

#[test]
fn sets_in_which_every_member_has_a_far_partner_are_exact() {
    for_seeds(60, |rng| {
        let sides = [f64::from(rng.u16(20..900)), f64::from(rng.u8(1..40))];
        let is_whole = rng.bool();
        let places: Vec<[f64; 2]> = (0..rng.usize(100..600))
            .map(|_| {
                sides.map(|side| side * rng.f64()).map(|x| if is_whole { x.floor() } else { x })
            })
            .collect();
        let torus = FnMetric::new(places.len(), |a, b| around(sides, places[a], places[b]));
        assert_exact(&torus.assume_triangle_inequality(), 1e-14);
        let sphere =
            Points::new(inputs::gaussian(rng.u64(..), 300, 4).coordinates().to_vec(), 4, Cosine);
        let sphere = sphere.unwrap();
        let chords = FnMetric::new(300, |a, b| sphere.distance(a, b).sqrt());
        assert_exact(&chords.assume_triangle_inequality(), 1e-14);
    });
}

#[test]
fn cycles_and_tori_take_few_sweeps() {
    for [rows, columns] in [[1, 6000], [1, 6001], [70, 80], [71, 81]] {
        let (len, reads) = (rows * columns, AtomicUsize::new(0));
        let place = |at: usize| [(at / columns) as f64, (at % columns) as f64];
        let torus = FnMetric::new(len, |a, b| {
            reads.fetch_add(1, Ordering::Relaxed);
            around([rows as f64, columns as f64], place(a), place(b))
        });
        let found = diameter(&torus.assume_triangle_inequality(), &Vec::from_iter(0..len)).unwrap();
        assert_eq!(found.extent(), (rows / 2 + columns / 2) as f64);
        let sweeps = reads.into_inner() / len;
        assert!(sweeps <= 100, "{sweeps} sweeps on {rows} by {columns}");
    }
}

#[test]
fn overtime_finishes_and_reports_only_once_the_budget_is_spent() {
    let sphere = |dimension| {
        let coordinates = inputs::gaussian(1, 900, dimension).coordinates().to_vec();
        Points::new(coordinates, dimension, Cosine).unwrap()
    };
    let (narrow, wide) = (sphere(4), sphere(20));
    let sums = Points::new(wide.coordinates(), 20, Manhattan).unwrap();
    let hidden = FnMetric::new(900, |a, b| narrow.distance(a, b).sqrt());
    let promised = hidden.clone().assume_triangle_inequality();
    let all = Vec::from_iter(0..900);
    for metric in [&narrow as &dyn Metric, &wide, &sums, &hidden, &promised] {
        let expected = diameter(metric, &all).unwrap().extent();
        for limit in [Duration::ZERO, Duration::MAX] {
            let reports = Arc::new(Mutex::new(Vec::<Progress>::new()));
            let sink = Arc::clone(&reports);
            let budget = Budget::new().time_limit(limit);
            let options =
                Options::new().budget(budget.on_progress(move |p| sink.lock().unwrap().push(*p)));
            // As a solver has it that another calls.
            let clock = Clock::start(&Clock::start(&options).muted().remaining(&options));
            clock.report(3, 2.0, 1.0);
            assert_eq!(widest_pair(metric, &all, &clock).is_none(), limit.is_zero());
            assert!(reports.lock().unwrap().is_empty());
            assert_eq!(widest_pair(metric, &all, &clock.overtime(3)).unwrap().distance, expected);
            let reports = reports.lock().unwrap();
            assert!(
                reports.iter().all(|p| p.k == 3 && (0.0..=1.0).contains(&p.measuring.unwrap()))
            );
            assert_eq!(reports.iter().any(|p| p.measuring > Some(0.0)), limit.is_zero());
        }
    }
}
