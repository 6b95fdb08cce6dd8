//! Solutions as the first release serialised them.

use metric_core::{PointMetric, Points, Rules, Solution, Status, verify};

#[test]
fn released_solutions_open_verify_and_are_serialised_alike() {
    let stored = include_str!("released/solutions.json").trim();
    let solutions: Vec<Solution> = serde_json::from_str(stored).unwrap();
    let points = Points::new(vec![0.0, 1.5, 3.0, 9.0], 1, PointMetric::Euclidean).unwrap();
    let check = |solution: &Solution| {
        (
            verify(&points, solution, &Rules::new(2)).unwrap(),
            solution.status(),
            solution.lower_bound(),
        )
    };
    let checked = Vec::from_iter(solutions.iter().map(check));
    assert_eq!(checked, [(1.5, Status::Optimal, 1.5), (3.0, Status::Stopped, 2.0)]);
    assert_eq!(serde_json::to_string(&solutions).unwrap(), stored);
}
