//! Scores a clustering that came from elsewhere, and places a new point in it.

use metric_core::{Objective, PointMetric, Points, Rules, Solution, assign, radius, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let points = Points::from_rows(
        [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [9.0, 9.0]],
        PointMetric::Euclidean,
    )?;
    let clusters = vec![radius(&points, &[0, 1, 2])?, radius(&points, &[3])?];
    let solution = Solution::from_clusters(Objective::Radii, clusters)?;
    println!("sum of radii: {}", verify(&points, &solution, &Rules::new(2))?);
    println!("{:?}", assign(&solution, &points.distances_from(&[8.0, 9.0])?)?);
    Ok(())
}
