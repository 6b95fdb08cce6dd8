//! Results as SVG pictures.

mod canvas;
mod charts;
mod projection;
mod scatter;

use std::io::{self, Write};

use crate::{Data, Dataset, Record};

/// Draws one record as its points with their hulls or discs, or for a matrix or a graph as the
/// sizes and extents of its clusters. Several records are drawn as a cost curve.
///
/// Points that fall on the same spot are drawn once, which keeps the picture under 2 MB.
///
/// # Errors
/// If writing fails, there is no record, or one is not of this dataset.
pub fn write_svg(mut out: impl Write, records: &[Record], dataset: &Dataset) -> io::Result<()> {
    records.iter().try_for_each(|record| record.check_ids(dataset.ids()))?;
    let canvas = match (records, dataset.data()) {
        ([], _) => {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "there is nothing to draw"));
        }
        ([record], Data::Points(points)) => scatter::draw(record, points, dataset),
        ([record], _) => charts::bars(record, dataset.ids()),
        _ => charts::curve(records),
    };
    out.write_all(canvas.finish().as_bytes())
}
