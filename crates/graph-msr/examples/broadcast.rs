//! Covers a line of stations with the least total broadcast range.

use graph_msr::petgraph::graph::UnGraph;
use graph_msr::{Error, GraphMetric, Options, chain};

fn main() -> Result<(), Error> {
    let line = UnGraph::<(), ()>::from_edges((1..20).map(|station| (station - 1, station)));
    let cover = chain(&GraphMetric::hops(&line)?, 4, &Options::new())?;
    for ball in cover.chains()[0].balls() {
        println!("station {} with range {}", ball.center().index(), ball.radius());
    }
    Ok(())
}
