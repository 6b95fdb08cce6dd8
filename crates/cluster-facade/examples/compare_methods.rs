//! Solves one problem by several methods.

use cluster_facade::{Error, Method, Options, PointMetric, Points, Problem};

fn main() -> Result<(), Error> {
    let spiral = (1..=12).map(f64::from).map(|turn| [turn * turn.cos(), turn * turn.sin()]);
    let points = Points::from_rows(spiral, PointMetric::Euclidean)?;
    for method in [Method::Search, Method::Witness, Method::ViaRadii] {
        let solution = Problem::diameters(&points).method(method).solve(4, &Options::new())?;
        println!("{method}: {:.3} ({})", solution.cost(), solution.status());
    }
    Ok(())
}
