use std::borrow::Cow;
use std::io::{self, Write};

use metric_core::Solution;

use super::record::Record;
use crate::Ids;

/// Writes a row for each point: its id, and its cluster in each record, which is empty for an
/// outlier.
///
/// The column is headed `cluster`, or for several records `cluster_k2` and so on. An id that a
/// spreadsheet would run as a formula gets an apostrophe in front.
///
/// # Errors
/// If writing fails, or a record is not of these points.
pub fn write_csv(out: impl Write, records: &[Record], ids: &Ids) -> io::Result<()> {
    records.iter().try_for_each(|record| record.check_ids(ids))?;
    let mut writer = csv::Writer::from_writer(out);
    let heading = |record: &Record| {
        if records.len() == 1 { "cluster".to_owned() } else { format!("cluster_k{}", record.k()) }
    };
    writer.write_record(["id".to_owned()].into_iter().chain(records.iter().map(heading)))?;
    for (point, id) in ids.iter().enumerate() {
        writer.write_field(as_text(&id).as_bytes())?;
        writer.write_record(records.iter().map(|record| {
            match record.solution().labels()[point] {
                Solution::OUTLIER => String::new(),
                label => label.to_string(),
            }
        }))?;
    }
    writer.flush()
}

pub(super) fn as_text(id: &str) -> Cow<'_, str> {
    let is_formula =
        id.starts_with(['\t', '\r']) || id.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && crate::number::real(id).is_err() { format!("'{id}").into() } else { id.into() }
}
