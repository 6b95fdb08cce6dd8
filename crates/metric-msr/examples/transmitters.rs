//! Places two transmitters in cities, with the least total range.

use std::time::Duration;

use metric_msr::{Budget, Error, Options, PointMetric, Points, search};

fn main() -> Result<(), Error> {
    let names = ["Lisbon", "Madrid", "Porto", "Helsinki", "Tallinn", "Riga"];
    let places =
        [[38.7, -9.1], [40.4, -3.7], [41.1, -8.6], [60.2, 24.9], [59.4, 24.8], [56.9, 24.1]];
    let options = Options::new().budget(Budget::new().time_limit(Duration::from_secs(5)));
    let solution = search(&Points::from_rows(places, PointMetric::Haversine)?, 2, &options)?;
    for cluster in solution.clusters() {
        println!(
            "{}: {:.0} km",
            cluster.center().map_or("", |center| names[center]),
            cluster.extent()
        );
    }
    Ok(())
}
