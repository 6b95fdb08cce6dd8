//! Centres that are apart or preferred, and existing centres alone, against brute force and closed forms.

use std::cmp::Reverse;
use std::time::Duration;

use cluster_engine::Trial;
use cluster_facade::metric_core::Error as InputError;
use cluster_facade::metric_core::support::crowded_centers;
use cluster_facade::*;
use fastrand::Rng;
use testkit::checks::for_seeds;
use testkit::graphs::{self, Edge};
use testkit::inputs;
use testkit::kinds::{Distances, Kind};

fn rows(metric: &dyn Metric) -> Vec<Vec<f64>> {
    let all = 0..metric.len();
    all.clone().map(|a| all.clone().map(|b| metric.distance(a, b)).collect()).collect()
}

/// One of the finite distances, and the same with its allowance for rounding.
fn some_cap(rng: &mut Rng, metric: &dyn Metric) -> [f64; 2] {
    let mut all = rows(metric).concat();
    all.retain(|distance| distance.is_finite());
    all.sort_by(f64::total_cmp);
    let cap = all[rng.usize(..=all.len() / 2)];
    [cap, cap + metric.rounding_error(cap)]
}

/// The fewest centres that are apart and cover the points of `left`, which is a bit mask as `balls` are.
fn fewest_apart(balls: &[u64], left: u64) -> usize {
    let points = || (0..balls.len()).filter(move |&point| left >> point & 1 == 1);
    let Some(hardest) = points().min_by_key(|&point| (balls[point] & left).count_ones()) else {
        return 0;
    };
    let holders = points().filter(|&center| balls[hardest] >> center & 1 == 1);
    1 + holders.map(|center| fewest_apart(balls, left & !balls[center])).min().unwrap()
}

fn masks(rows: &[Vec<f64>], cap: f64) -> Vec<u64> {
    let mask = |row: &Vec<f64>| (0..row.len()).map(|at| u64::from(row[at] <= cap) << at).sum();
    rows.iter().map(mask).collect()
}

/// Two points that share an edge are 1 apart, and no others are in reach.
fn listed(len: usize, edges: &[Edge]) -> SparseMatrix {
    let mut pairs = Vec::from_iter(edges.iter().map(|&(a, b)| (a.min(b), a.max(b))));
    pairs.sort_unstable();
    pairs.dedup();
    SparseMatrix::new(len, pairs.into_iter().filter(|(a, b)| a != b).map(|(a, b)| (a, b, 1.0)))
        .unwrap()
}

#[track_caller]
fn solved(problem: &Problem<'_>, k: usize, options: &Options) -> Solution {
    let solution = problem.solve(k, options).unwrap();
    assert_eq!(problem.verify(&solution, &Rules::new(k)), Ok(solution.cost()));
    solution
}

#[track_caller]
fn assert_proves(problem: &Problem<'_>, optimum: usize) {
    let solution = solved(problem, ANY_K, &Options::new());
    assert_eq!((solution.cost(), solution.status()), (optimum as f64, Status::Optimal));
}

fn lowered(work: impl FnOnce() + Send) {
    Trial { lowers_thresholds: true, auditor: None }.run(work);
}

#[test]
fn apart_matches_brute_force_on_ties_and_copies() {
    let check = || {
        for_seeds(150, |rng| {
            let len = rng.usize(1..=16);
            let metric = inputs::awkward(rng, len);
            let [cap, widened] = some_cap(rng, &*metric);
            let balls = masks(&rows(&*metric), widened);
            let count = rng.usize(..3);
            let existing = rng.choose_multiple(0..len, count);
            let left = existing.iter().fold((1 << len) - 1, |left, &center| left & !balls[center]);
            let (existing, weights) =
                (Sites::Among(existing), Vec::from_iter((0..len).map(|at| (at % 2) as f64)));
            let problem =
                Problem::fewest(&*metric, cap).apart().existing(&existing).weights(&weights);
            assert_proves(&problem, fewest_apart(&balls, left));
        });
    };
    check();
    lowered(check);
}

#[test]
fn apart_matches_brute_force_on_graphs_that_need_cuts_and_branches() {
    for_seeds(150, |rng| {
        let len = rng.usize(20..=44);
        let extra = rng.usize(len / 2..4 * len);
        let hubs = rng.usize(len / 3..=len);
        let edges = Vec::from_iter((0..len + extra).map(|_| (rng.usize(..hubs), rng.usize(..len))));
        let graph = listed(len, &edges);
        let optimum = fewest_apart(&masks(&rows(&graph), 1.0), (1 << len) - 1);
        assert_proves(&Problem::fewest(&graph, 1.0).apart(), optimum);
    });
}

#[test]
fn apart_is_exact_on_large_paths_cycles_and_trees() {
    let line = inputs::euclidean((0..9001).map(f64::from).collect(), 1);
    assert_proves(&Problem::fewest(&line, 2.0).apart(), 1801);
    assert_proves(&Problem::fewest(&listed(1000, &graphs::cycle(1000)), 1.0).apart(), 334);
    for_seeds(4, |rng| {
        let len = 3000;
        let parents = Vec::from_iter((0..len).map(|at| rng.usize(..=at / 3)));
        // The fewest for a subtree whose root is a centre, is covered by a child, or is left to its parent.
        let mut best = vec![[1, len, 0]; len];
        for child in (1..len).rev() {
            let ([chosen, covered, open], parent) = (best[child], best[parents[child]]);
            best[parents[child]] = [
                parent[0] + covered.min(open),
                (parent[1] + chosen.min(covered)).min(parent[2] + chosen),
                parent[2] + covered,
            ];
        }
        let tree = listed(len, &Vec::from_iter(parents.into_iter().zip(0..)));
        assert_proves(&Problem::fewest(&tree, 1.0).apart(), best[0][0].min(best[0][1]));
    });
}

/// The size of the greedy cover whose next centre is the uncovered point with the fullest ball.
fn fullest_first(rows: &[Vec<f64>], cap: f64, counts_covered: bool) -> usize {
    let (mut left, mut count) = (Vec::from_iter(0..rows.len()), 0);
    let mut counted = left.clone();
    while let Some(&center) = left.iter().max_by_key(|&&at| {
        (counted.iter().filter(|&&other| rows[at][other] <= cap).count(), Reverse(at))
    }) {
        left.retain(|&other| rows[center][other] > cap);
        if !counts_covered {
            counted.clone_from(&left);
        }
        count += 1;
    }
    count
}

#[test]
fn apart_beats_greedy_when_stopped_and_when_the_balls_do_not_fit() {
    let stopped = Options::new().budget(Budget::new().time_limit(Duration::ZERO));
    for kind in [Kind::Plane, Kind::Vectors, Kind::Fingerprints, Kind::Matrix, Kind::Roads] {
        let metric: Box<dyn Metric + Send> = match kind.generate(1, 150).distances {
            Distances::Points(points) => Box::new(points),
            Distances::Matrix(matrix) => Box::new(matrix),
            Distances::Graph(neighbours) => {
                let ends = neighbours.into_iter().zip(0..);
                let edges = ends
                    .flat_map(|(all, a)| all.into_iter().map(move |(b, length)| (a, b, length)));
                Box::new(
                    Matrix::square(
                        graphs::shortest_paths(150, &Vec::from_iter(edges)).concat(),
                        150,
                    )
                    .unwrap(),
                )
            }
            Distances::Listed(_) => unreachable!("these kinds have no sites"),
        };
        let rows = rows(&*metric);
        let mut distances = rows.concat();
        distances.sort_by(f64::total_cmp);
        for ball in [4, 40] {
            let cap = distances[150 * ball];
            let widened = cap + metric.rounding_error(cap);
            let greedy =
                fullest_first(&rows, widened, true).min(fullest_first(&rows, widened, false));
            let problem = Problem::fewest(&*metric, cap).apart();
            let optimum = solved(&problem, ANY_K, &Options::new());
            assert_eq!(optimum.status(), Status::Optimal);
            let check = |options: &Options| {
                let found = solved(&problem, ANY_K, options);
                assert!(
                    found.lower_bound() <= optimum.cost() && found.cost() <= greedy as f64,
                    "{kind:?}"
                );
            };
            check(&stopped);
            lowered(|| check(&stopped));
            lowered(|| check(&Options::new()));
        }
    }
}

#[test]
fn crowded_centres_are_counted_and_fail_as_apart() {
    let stars = listed(6, &[(0, 1), (0, 2), (0, 3), (3, 4), (3, 5)]);
    let plain = solved(&Problem::fewest(&stars, 1.0), ANY_K, &Options::new());
    assert_eq!((plain.cost(), crowded_centers(&plain)), (2.0, Some(2)));
    let claimed = Solution::from_parts(
        Objective::Radii,
        plain.model().apart(),
        plain.clusters().to_vec(),
        Vec::new(),
    );
    let outcome = verify(&stars, &claimed.unwrap(), &Rules::new(ANY_K));
    assert_eq!(outcome, Err(VerifyError::NotApart { cluster: 0 }));
    let apart = Problem::fewest(&stars, 1.0).apart();
    assert_proves(&apart, 3);
    let refusal = |problem: Problem<'_>| problem.solve(2, &Options::new()).unwrap_err();
    assert_eq!(refusal(apart), InputError::TooFewClusters { needed: 3, k: 2 }.into());
    let sites = Sites::Among(vec![0, 3]);
    for problem in [
        Problem::k_center(&stars),
        Problem::fewest(&stars, 1.0).sites(&sites),
        Problem::fewest(&stars, 1.0).model(Model::new().outliers(1)),
        Problem::diameters(&stars).model(Model::new().fewest().max_extent(1.0)),
    ] {
        assert_eq!(refusal(problem.apart()), InputError::ApartMisused.into());
    }
    assert_eq!(refusal(Problem::radii(&stars).prefer(&[0.0; 6])), InputError::ScoresMisused.into());
    let wrong_count = InputError::ScoreCount { found: 6, expected: 2 };
    assert_eq!(
        refusal(Problem::k_center(&stars).sites(&sites).prefer(&[0.0; 6])),
        wrong_count.into()
    );
}

/// A random covering question, and what any choice of centres costs in it.
struct Case {
    metric: Box<dyn Metric>,
    rows: Vec<Vec<f64>>,
    model: Model,
    widened_cap: f64,
    weights: Vec<f64>,
    existing: Vec<usize>,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let len = rng.usize(2..=14);
        let metric: Box<dyn Metric> = match rng.u8(..4) {
            0 => Box::new(inputs::euclidean(
                (0..12 * len).map(|_| f64::from(rng.u8(..2))).collect(),
                12,
            )),
            _ => inputs::awkward(rng, len),
        };
        let [cap, widened_cap] = some_cap(rng, &*metric);
        let model = match rng.u8(..4) {
            0 => Model::new().fewest().max_extent(cap).apart(),
            1 => Model::new().fewest().max_extent(cap).outliers(rng.usize(..3)),
            2 => Model::new().minimize(Minimize::Outliers).max_extent(cap),
            _ => Model::new().minimize(Minimize::Largest).outliers(rng.usize(..3)),
        };
        let is_weighted = rng.bool() && !model.apart;
        let weights =
            (0..len).map(|_| if is_weighted { f64::from(rng.u8(..3)) } else { 1.0 }).collect();
        let count = rng.usize(..3);
        let existing = rng.choose_multiple(0..len, count);
        Self { rows: rows(&*metric), metric, model, widened_cap, weights, existing }
    }

    /// The cost of new centres at these points, which is infinite if the model forbids them.
    fn cost(&self, new: &[usize]) -> f64 {
        let (all, allowed) = ([new, &self.existing].concat(), self.model.outliers as f64);
        let nearest = |at: usize| {
            all.iter().map(|&center| self.rows[center][at]).fold(f64::INFINITY, f64::min)
        };
        let points = 0..self.rows.len();
        let left = |radius| {
            points
                .clone()
                .filter(|&at| nearest(at) > radius)
                .map(|at| self.weights[at])
                .sum::<f64>()
        };
        let is_crowded = |&at: &usize| {
            all.iter().filter(|&&other| self.rows[at][other] <= self.widened_cap).count() > 1
        };
        match self.model.minimize {
            Minimize::Outliers => left(self.widened_cap),
            Minimize::Largest => {
                let radii = points.clone().map(nearest).chain([0.0]);
                radii.filter(|&radius| left(radius) <= allowed).fold(f64::INFINITY, f64::min)
            }
            _ if left(self.widened_cap) > allowed
                || (self.model.apart && new.iter().any(is_crowded)) =>
            {
                f64::INFINITY
            }
            _ => new.len() as f64,
        }
    }
}

#[test]
fn no_preferred_centre_can_be_swapped_and_the_verifier_sees_those_that_can() {
    let (mut refused, mut solved_cases) = (0, 0);
    for_seeds(600, |rng| {
        let case = Case::random(rng);
        let (len, has_sites) = (case.rows.len(), rng.bool() && !case.model.apart);
        let places = if has_sites {
            rng.choose_multiple(0..len, len.div_ceil(2))
        } else {
            (0..len).collect()
        };
        let scores = Vec::from_iter(places.iter().map(|_| f64::from(rng.i8(-3..4))));
        let (sites, existing) = (Sites::Among(places.clone()), Sites::Among(case.existing.clone()));
        let problem = || {
            let problem = Problem::radii(&*case.metric)
                .model(case.model)
                .weights(&case.weights)
                .existing(&existing);
            if has_sites { problem.sites(&sites) } else { problem }
        };
        let k = if case.model.fewest { ANY_K } else { rng.usize(1..4) };
        let Ok(plain) = problem().solve(k, &Options::new()) else { return };
        let has_swap = |solution: &Solution| {
            let new = solution.clusters().iter().filter(|cluster| cluster.existing().is_none());
            let chosen =
                Vec::from_iter(new.filter_map(|cluster| cluster.site().or(cluster.center())));
            let swapped = |old: usize, new: usize| {
                Vec::from_iter(chosen.iter().map(|&at| places[if at == old { new } else { at }]))
            };
            chosen.iter().any(|&old| {
                let mut better = (0..places.len())
                    .filter(|new| scores[*new] > scores[old] && !chosen.contains(new));
                better.any(|new| case.cost(&swapped(old, new)) <= solution.cost())
            })
        };
        let preferring = problem().prefer(&scores);
        let preferred = solved(&preferring, k, &Options::new());
        assert_eq!((preferred.cost(), preferred.status()), (plain.cost(), plain.status()));
        assert!(!has_swap(&preferred));
        let is_refused = matches!(
            preferring.verify(&plain, &Rules::new(k)),
            Err(VerifyError::NotPreferred { .. })
        );
        assert_eq!(is_refused, has_swap(&plain));
        (refused, solved_cases) = (refused + usize::from(is_refused), solved_cases + 1);
    });
    assert!(refused > 50 && solved_cases > 2 * refused, "{refused} of {solved_cases}");
}

#[test]
fn no_new_centres_cost_what_the_existing_ones_do_alone() {
    for_seeds(300, |rng| {
        let case = Case::random(rng);
        let existing = Sites::Among(case.existing.clone());
        let problem = Problem::radii(&*case.metric)
            .model(case.model)
            .weights(&case.weights)
            .existing(&existing);
        let expected = case.cost(&[]);
        if !expected.is_finite()
            || (case.existing.is_empty() && case.model.minimize != Minimize::Outliers)
        {
            return assert!(problem.solve(0, &Options::new()).is_err());
        }
        let alone = solved(&problem, 0, &Options::new());
        assert_eq!((alone.cost(), alone.status()), (expected, Status::Optimal));
        let costs = |ks| {
            Vec::from_iter(
                problem.solve_curve(ks, &Options::new()).unwrap().iter().map(Solution::cost),
            )
        };
        assert_eq!(costs(0..=2), [vec![expected], costs(1..=2)].concat());
    });
}

#[test]
fn no_preferred_centre_repeats_an_existing_one() {
    let points = inputs::euclidean(vec![1.0, 2.0, 3.0, 7.0, 9.0, 11.0], 1);
    let (existing, scores) = (Sites::Among(vec![0]), [9.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let problem = Problem::k_center(&points).existing(&existing).prefer(&scores);
    let solution = solved(&problem, 2, &Options::new());
    let at_first = solution.clusters().iter().filter(|cluster| cluster.center() == Some(0));
    assert_eq!((solution.cost(), at_first.count()), (2.0, 1));
}

/// Each centre can move only after the next one has, so a pass over all of them for each swap would take minutes.
#[test]
fn a_long_chain_of_swaps_reaches_its_end() {
    const LEN: u32 = 30_001;
    let points = inputs::euclidean((0..LEN).map(f64::from).collect(), 1);
    for sign in [-1.0, 1.0] {
        let scores = Vec::from_iter((0..LEN).map(|at| sign * f64::from(at)));
        let solution =
            solved(&Problem::fewest(&points, 1.0).prefer(&scores), ANY_K, &Options::new());
        let best = if sign < 0.0 { 0 } else { LEN as usize - 1 };
        assert_eq!(solution.cost(), 10_001.0);
        assert!(solution.clusters().iter().any(|cluster| cluster.center() == Some(best)));
    }
}
