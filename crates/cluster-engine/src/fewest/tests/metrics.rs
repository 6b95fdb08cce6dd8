//! From distances to picks.

use fastrand::Rng;
use metric_core::support::{self, Clock, SiteView};
use metric_core::{CancelToken, Metric, Model, Objective, Points, SiteDistances, Sites, WithSites};
use testkit::inputs::{awkward, awkward_plane, euclidean, gaussian, uniform};

use crate::fewest::cliques::fewest_cliques;
use crate::fewest::picks::Picks;
use crate::fewest::steps::{self, Goal};
use crate::proof::job::Task;
use crate::proof::job::clustering::Allowance;
use crate::proof::set_cover::cliques::maximal_cliques;
use crate::proof::space::balls::{BallFinder, BallLists};
use crate::proof::space::{Center, Space};
use crate::set_cover::tests::{exhaustive, mask, stoppable, to_the_end};

#[derive(Debug, Clone, Copy)]
struct Question {
    objective: Objective,
    cap: f64,
    outliers: usize,
    free_centers: bool,
    goal: Goal,
    ratio: f64,
}

#[derive(Debug, PartialEq)]
struct Found {
    picks: Picks,
    lower_bound: usize,
}

fn goal(objective: Objective, cap: f64, outliers: usize) -> Question {
    let goal = Goal { enough: 0, too_many: usize::MAX };
    Question { objective, cap, outliers, free_centers: false, goal, ratio: 1.0 }
}

fn with_task<T>(
    metric: &dyn Metric,
    asked: &Question,
    clock: &Clock,
    work: impl FnOnce(&Task<'_>) -> T,
) -> T {
    let model = Model::new().fewest().max_extent(asked.cap);
    let space =
        Space::under(metric, &if asked.free_centers { model.free_centers() } else { model });
    let allowance = Allowance {
        objective: asked.objective,
        clusters: usize::MAX,
        outliers: asked.outliers as u64,
    };
    work(&Task { ratio: asked.ratio, ..Task::new(&space, allowance, clock) })
}

fn solve(
    metric: &dyn Metric,
    asked: &Question,
    clock: &Clock,
    report: &(dyn Fn(u64, u64) + Sync),
) -> Option<Found> {
    let found =
        with_task(metric, asked, clock, |task| steps::solve(task, &[], asked.goal, report))?;
    Some(Found { picks: found.picks, lower_bound: found.bound.count() })
}

pub(super) fn distance(metric: &dyn Metric, center: usize, point: usize) -> f64 {
    match (metric.sites(), metric.as_points()) {
        (Some(SiteView::Points(sites)), Some(points)) => support::kernel(points)
            .between(&support::vector(sites, center), &support::vector(points, point)),
        (Some(SiteView::Among(sites)), _) => metric.distance(sites[center], point),
        (Some(SiteView::Table(table)), _) => table.between(point, center),
        _ => metric.distance(center, point),
    }
}

pub(crate) fn list(metric: &dyn Metric, cap: f64) -> BallLists {
    BallLists::of_all(&BallFinder::new(metric, metric.sites()), cap, &Clock::unlimited()).unwrap()
}

pub(super) fn ball(metric: &dyn Metric, center: usize, cap: f64) -> Vec<usize> {
    (0..metric.len()).filter(|&point| distance(metric, center, point) <= cap).collect()
}

fn is_clique(metric: &dyn Metric, members: &[usize], cap: f64) -> bool {
    members.iter().all(|&a| members.iter().all(|&b| metric.distance(a, b) <= cap))
}

/// Solves, and checks that the picks are a cover.
fn checked(metric: &dyn Metric, goal: &Question) -> Option<Found> {
    let found = solve(metric, goal, &Clock::unlimited(), &|count, bound| assert!(bound <= count))?;
    check(metric, goal, &found);
    Some(found)
}

fn check(metric: &dyn Metric, goal: &Question, found: &Found) {
    let mut is_covered = vec![false; metric.len()];
    let within_disc = |center: &Center| {
        let Center::Free(place) = center else { panic!("{center:?} is not free") };
        let distances = metric.as_points().unwrap().distances_from(place).unwrap();
        (0..metric.len()).filter(|&point| distances[point] <= goal.cap).collect()
    };
    let clusters: Vec<Vec<usize>> = match &found.picks {
        Picks::Balls(centers) => {
            centers.iter().map(|&center| ball(metric, center, goal.cap)).collect()
        }
        Picks::Discs(centers) => centers.iter().map(within_disc).collect(),
        Picks::Cliques(cliques) => {
            assert!(cliques.iter().all(|members| is_clique(metric, members, goal.cap)));
            cliques.clone()
        }
    };
    clusters.into_iter().flatten().for_each(|point| is_covered[point] = true);
    assert!(is_covered.iter().filter(|&&is_covered| !is_covered).count() <= goal.outliers);
}

fn assert_optimal(metric: &dyn Metric, goal: &Question, sets: &[u64]) {
    let optimum = exhaustive(sets, mask(0..metric.len()), goal.outliers);
    let found = checked(metric, goal).map(|found| (found.picks.len(), found.lower_bound));
    assert_eq!(found, optimum.map(|optimum| (optimum, optimum)), "{goal:?}");
}

/// The cap equals one of the distances.
fn assert_optimal_balls(metric: &dyn Metric, random: &mut Rng) {
    let centers = metric.sites().map_or(metric.len(), |sites| sites.count());
    let mut any = || distance(metric, random.usize(..centers), random.usize(..metric.len()));
    let cap = any().min(any()).min(1e300);
    let sets: Vec<u64> = (0..centers).map(|center| mask(ball(metric, center, cap))).collect();
    assert_optimal(metric, &goal(Objective::Radii, cap, [0, 0, 1, 3][random.usize(..4)]), &sets);
}

/// The maximal ones among the subsets of `count` points that pass the test.
fn maximal_sets(count: usize, passes: impl Fn(&[usize]) -> bool) -> Vec<u64> {
    let members = |set: u64| (0..count).filter(|point| set >> point & 1 == 1).collect::<Vec<_>>();
    let passed: Vec<bool> = (0..1 << count).map(|set| passes(&members(set))).collect();
    let can_grow = |set: usize| (0..count).any(|at| set >> at & 1 == 0 && passed[set | 1 << at]);
    (0..1 << count).filter(|&set| passed[set] && !can_grow(set)).map(|set| set as u64).collect()
}

#[test]
fn balls_match_exhaustive_search() {
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(2..20);
        let metric = awkward(&mut random, count);
        assert_optimal_balls(&*metric, &mut random);
        let among = Sites::Among((0..random.usize(1..12)).map(|_| random.usize(..count)).collect());
        assert_optimal_balls(&WithSites::new(&*metric, &among).unwrap(), &mut random);

        let [points, sites] =
            [count, 9].map(|count| euclidean(awkward_plane(&mut random, count).concat(), 2));
        assert_optimal_balls(&WithSites::new(&points, &Sites::Points(sites)).unwrap(), &mut random);
        let table = (0..7 * count).map(|_| [0.0, 1.0, 2.0, 3.0, f64::INFINITY][random.usize(..5)]);
        assert_optimal_balls(&SiteDistances::new(table.collect(), 7).unwrap(), &mut random);
    }
}

#[test]
fn cliques_match_exhaustive_search() {
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(2..13);
        let metric = awkward(&mut random, count);
        let cap = metric.distance(random.usize(..count), random.usize(..count));
        let sets = maximal_sets(count, |members| is_clique(&*metric, members, cap));
        assert_optimal(
            &*metric,
            &goal(Objective::Diameters, cap, [0, 0, 1, 3][random.usize(..4)]),
            &sets,
        );

        let neighbours = list(&*metric, cap);
        let cliques = maximal_cliques(&neighbours.lists, usize::MAX, &Clock::unlimited()).unwrap();
        let in_metric =
            |clique: &[u32]| mask(clique.iter().map(|&at| neighbours.order[at as usize]));
        let mut cliques: Vec<u64> = cliques.iter().map(in_metric).collect();
        cliques.sort_unstable();
        assert_eq!(cliques, sets);
    }
}

/// The smallest disc around some points is the largest around any three of them.
fn enclosing_radius(points: &Points<'_>, members: &[usize]) -> f64 {
    let of_three = |a: usize, b: usize, c: usize| {
        let mut sides = [(a, b), (b, c), (a, c)].map(|(a, b)| points.distance(a, b));
        sides.sort_by(f64::total_cmp);
        let cosine =
            (sides[0].powi(2) + sides[1].powi(2) - sides[2].powi(2)) / (2.0 * sides[0] * sides[1]);
        let is_acute = sides[0] > 1e-9 && cosine > 0.0;
        sides[2] / 2.0 / if is_acute { (1.0 - cosine * cosine).sqrt() } else { 1.0 }
    };
    let pairs = members.iter().flat_map(|&a| members.iter().map(move |&b| (a, b)));
    pairs.flat_map(|(a, b)| members.iter().map(move |&c| of_three(a, b, c))).fold(0.0, f64::max)
}

#[test]
fn discs_match_exhaustive_search_and_keep_their_bound_on_ties() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(1..10);
        let points = euclidean(awkward_plane(&mut random, count).concat(), 2);
        let tie = enclosing_radius(&points, &[(); 3].map(|()| random.usize(..count)));
        let cap = tie * (1.0 + 1e-7) + 1e-9;
        let sets = maximal_sets(count, |members| enclosing_radius(&points, members) <= cap);
        let loose =
            Question { free_centers: true, ..goal(Objective::Radii, cap, seed as usize % 3) };
        assert_optimal(&points, &loose, &sets);

        let sets = maximal_sets(count, |members| {
            enclosing_radius(&points, members) <= tie * (1.0 + 1e-14)
        });
        let found = checked(&points, &Question { cap: tie, ..loose }).unwrap();
        assert!(Some(found.lower_bound) <= exhaustive(&sets, mask(0..count), loose.outliers));
    }
}

#[test]
fn a_disc_holds_points_on_its_very_rim() {
    let rim =
        euclidean(vec![13.0, 4.0, 5.0, 0.0, 10.0, -5.0, 14.0, -3.0, 100.0, 0.0, 110.0, 0.0], 2);
    let found =
        checked(&rim, &Question { free_centers: true, ..goal(Objective::Radii, 5.0, 0) }).unwrap();
    assert_eq!((found.picks.len(), found.lower_bound), (2, 2));
}

#[test]
fn samples_give_true_bounds_where_cliques_are_too_many() {
    let (clock, mut gains) = (Clock::unlimited(), 0);
    for seed in 0..6 {
        let (points, asked) =
            (gaussian(seed, 90, 5), goal(Objective::Diameters, 3.0, seed as usize % 3));
        let bound = |work| {
            with_task(&points, &asked, &clock, |task| {
                fewest_cliques(task, &[], work, to_the_end(&clock))
            })
        };
        let [none, some, all] =
            [0, 500_000, usize::MAX].map(|work| bound(work).unwrap().bound.count());
        let neighbours = list(&points, 3.0).lists;
        assert!(maximal_cliques(&neighbours, 500_000, &clock).is_none());
        assert!(none <= some && some <= all);
        gains += some - none;
    }
    assert!(gains > 0);
}

#[test]
fn threads_change_nothing() {
    let points = uniform(3, 350, 2);
    for goal in [
        goal(Objective::Radii, 0.09, 0),
        goal(Objective::Radii, 0.1, 4),
        goal(Objective::Diameters, 0.13, 0),
    ] {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| checked(&points, &goal).unwrap())
        });
        assert_eq!(one, three);
        assert_eq!(one.picks.len(), one.lower_bound);
    }
}

#[test]
fn a_run_ends_at_its_goal_or_when_cancelled_with_a_true_bound() {
    let points = uniform(5, 300, 2);
    for whole in [goal(Objective::Radii, 0.1, 0), goal(Objective::Diameters, 0.17, 0)] {
        let optimum = checked(&points, &whole).unwrap().lower_bound;
        let decide = |k| {
            checked(&points, &Question { goal: Goal { enough: k, too_many: k + 1 }, ..whole })
                .unwrap()
        };
        assert_eq!(decide(optimum).picks.len(), optimum);
        assert_eq!(decide(optimum - 1).lower_bound, optimum);
        assert!(decide(300).lower_bound < optimum);
        let rough = checked(&points, &Question { ratio: 1.1, ..whole }).unwrap();
        assert!(rough.lower_bound <= optimum && 10 * rough.picks.len() <= 11 * rough.lower_bound);

        let token = CancelToken::new();
        let stopped = solve(&points, &whole, &stoppable(&token), &|_, _| token.cancel()).unwrap();
        check(&points, &whole, &stopped);
        assert!(stopped.lower_bound < optimum);
        assert_eq!(solve(&points, &whole, &stoppable(&token), &|_, _| ()), None);
    }
}

#[test]
fn balls_that_would_not_fit_in_memory_are_solved_on_a_subset() {
    let line = euclidean((0..30_000).map(f64::from).collect(), 1);
    for (outliers, optimum) in [(0, 8), (3, 8), (2000, 7)] {
        let found = checked(&line, &goal(Objective::Radii, 2000.0, outliers)).unwrap();
        assert_eq!((found.picks.len(), found.lower_bound), (optimum, optimum));
    }
}
