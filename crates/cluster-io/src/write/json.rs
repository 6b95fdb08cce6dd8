//! Writes results as JSON.

use std::io::{self, BufWriter, Write};

use metric_core::{Cluster, Solution};
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use crate::Ids;
use crate::record::Record;
use crate::stored::{
    DEMAND_VERSION, GENERAL_VERSION, PLAIN_VERSION, REPRESENTATIVES_VERSION, Stored, StoredCluster,
    StoredModel,
};

struct IdList<'a>(&'a Ids);

impl Serialize for IdList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter())
    }
}

struct Labels<'a>(&'a [usize]);

impl Serialize for Labels<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().copied().map(signed_label))
    }
}

/// A label as JSON has it, with -1 for an outlier.
pub(super) fn signed_label(label: usize) -> i64 {
    if label == Solution::OUTLIER { -1 } else { label as i64 }
}

pub(super) fn stored_cluster(record: &Record, label: usize, ids: &Ids) -> StoredCluster {
    let cluster: &Cluster = &record.solution().clusters()[label];
    let pair = cluster.farthest_pair();
    let (measured, unscaled) = (cluster.center_coordinates(), record.unscaled_center(label));
    StoredCluster {
        size: cluster.members().len(),
        weight: cluster.weight(),
        existing: cluster.existing().map(|_| true),
        radius: pair.is_none().then_some(cluster.extent()),
        center: record.center_id(label, ids).map(String::from),
        center_coordinates: unscaled.or(measured).map(Vec::from),
        standardized_center: unscaled.and(measured).map(Vec::from),
        diameter: pair.map(|_| cluster.extent()),
        farthest_pair: pair.map(|pair| pair.map(|point| ids.get(point).into_owned())),
    }
}

fn stored<'a>(record: &'a Record, ids: &'a Ids) -> io::Result<Stored<IdList<'a>, Labels<'a>>> {
    record.check_ids(ids)?;
    let solution = record.solution();
    let names =
        |points: &[usize]| points.iter().map(|&point| ids.get(point).into_owned()).collect();
    let is_general = !record.is_plain();
    Ok(Stored {
        format_version: match is_general {
            _ if solution.model().apart || record.k() == 0 => REPRESENTATIVES_VERSION,
            _ if record.has_demand() => DEMAND_VERSION,
            true => GENERAL_VERSION,
            false => PLAIN_VERSION,
        },
        objective: solution.objective(),
        model: is_general.then(|| StoredModel::of(record)),
        method: record.method().to_owned(),
        status: solution.status(),
        n: ids.len(),
        k: record.limit(),
        cost: solution.cost(),
        lower_bound: solution.lower_bound(),
        allowed_singletons: record.allowed_singletons().map(names),
        ids: IdList(ids),
        labels: Labels(solution.labels()),
        nearest_labels: record.nearest_labels().map(Labels),
        outliers: is_general.then(|| names(solution.outliers())),
        outlier_weight: solution.outlier_weight(),
        clusters: (0..solution.clusters().len())
            .map(|label| stored_cluster(record, label, ids))
            .collect(),
    })
}

/// Escapes the control characters from 127 to 159. JSON allows them as they are, but a terminal
/// obeys them.
struct EscapeControls;

impl Formatter for EscapeControls {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| match c.is_control() {
            true => write!(out, "\\u{:04x}", u32::from(c)),
            false => write!(out, "{c}"),
        })
    }
}

pub(super) fn write(out: impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut out, EscapeControls))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// Writes one result as a JSON object.
///
/// # Errors
/// If writing fails, or the record is not of these points.
pub fn write_json(out: impl Write, record: &Record, ids: &Ids) -> io::Result<()> {
    write(out, &stored(record, ids)?)
}

/// Writes the results for a range of k as a JSON array.
///
/// # Errors
/// As [`write_json`].
pub fn write_json_curve(out: impl Write, records: &[Record], ids: &Ids) -> io::Result<()> {
    write(out, &records.iter().map(|record| stored(record, ids)).collect::<io::Result<Vec<_>>>()?)
}
