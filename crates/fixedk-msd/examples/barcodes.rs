//! The cost curve of some strings under the Hamming distance.

use fixedk_msd::{Error, FnMetric, Options, search_curve};

fn main() -> Result<(), Error> {
    let codes = ["ACGTACGT", "ACGTACGA", "ACGAACGT", "TTTTGGGG", "TTTTGGGC", "CACACACA"];
    let differences =
        |a: usize, b: usize| codes[a].bytes().zip(codes[b].bytes()).filter(|(x, y)| x != y).count();
    let metric = FnMetric::new(codes.len(), |a, b| differences(a, b) as f64);
    for (solution, k) in search_curve(&metric, 1..=4, &Options::new())?.iter().zip(1..) {
        println!("k = {k}: cost {}, labels {:?}", solution.cost(), solution.labels());
    }
    Ok(())
}
