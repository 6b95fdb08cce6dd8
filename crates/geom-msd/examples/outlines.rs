//! Clusters geo points, and gets each cluster back as a polygon.

use geom_msd::geo::{Area, Point};
use geom_msd::{Error, Options, Plane, directions};

fn main() -> Result<(), Error> {
    let points =
        (0..40).map(|at| Point::new(f64::from(at % 5 + 100 * (at / 20)), f64::from(at / 5)));
    let plane = Plane::new(points)?;
    for cluster in directions(&plane, 2, &Options::new().epsilon(0.01))?.clusters() {
        let area = plane.hull(cluster.members())?.polygon().unsigned_area();
        println!("diameter {}, area {area}", cluster.extent());
    }
    Ok(())
}
