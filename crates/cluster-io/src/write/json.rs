//! The JSON result format. Fields may be added, but none may change its meaning.

use std::borrow::Cow;
use std::io::{self, BufWriter, Read, Write};

use metric_core::{Cluster, Objective, Solution, Status};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize, Serializer};

use super::Record;
use crate::error::{fault, quoted};
use crate::{Ids, ReadError};

const FORMAT_VERSION: u32 = 1;

/// One result. `I` and `L` hold the ids and labels: borrowed for writing, owned for reading.
#[derive(Serialize, Deserialize)]
struct Stored<I, L> {
    #[serde(default)]
    format_version: u32,
    objective: Objective,
    method: String,
    status: Status,
    n: usize,
    k: usize,
    cost: f64,
    lower_bound: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    allowed_singletons: Option<Vec<String>>,
    ids: I,
    labels: L,
    clusters: Vec<StoredCluster>,
}

#[derive(Serialize, Deserialize)]
struct StoredCluster {
    size: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    center: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diameter: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    farthest_pair: Option<[String; 2]>,
}

struct IdList<'a>(&'a Ids);

impl Serialize for IdList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter())
    }
}

fn stored<'a>(record: &'a Record, ids: &'a Ids) -> io::Result<Stored<IdList<'a>, &'a [usize]>> {
    record.check_ids(ids)?;
    let (solution, name) = (&record.solution, |point: usize| ids.get(point).into_owned());
    let cluster = |cluster: &Cluster| StoredCluster {
        size: cluster.members().len(),
        radius: cluster.center().map(|_| cluster.extent()),
        center: cluster.center().map(name),
        diameter: cluster.farthest_pair().map(|_| cluster.extent()),
        farthest_pair: cluster.farthest_pair().map(|pair| pair.map(name)),
    };
    Ok(Stored {
        format_version: FORMAT_VERSION,
        objective: solution.objective(),
        method: record.method.clone(),
        status: solution.status(),
        n: ids.len(),
        k: record.k,
        cost: solution.cost(),
        lower_bound: solution.lower_bound(),
        allowed_singletons: record
            .singletons
            .as_ref()
            .map(|points| points.iter().copied().map(name).collect()),
        ids: IdList(ids),
        labels: solution.labels(),
        clusters: solution.clusters().iter().map(cluster).collect(),
    })
}

fn write(out: impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    serde_json::to_writer(&mut out, value)?;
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

#[derive(Deserialize)]
struct Id<'a>(#[serde(borrow)] Cow<'a, str>);

type Owned<'a> = Stored<Vec<Id<'a>>, Vec<usize>>;

/// Reads what [`write_json`] or [`write_json_curve`] wrote about the points `ids`. `name` stands
/// in messages. Only [`metric_core::verify`] can tell whether the clusters' extents are true.
///
/// # Errors
/// If it is not such a file, is about other points, or contradicts itself.
pub fn read_json(mut source: impl Read, name: &str, ids: &Ids) -> Result<Vec<Record>, ReadError> {
    let mut parse = || {
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(|error| ReadError::io(&error))?;
        // This heeds a byte-order mark: Windows shells store redirected output as UTF-16.
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let results: Vec<Owned<'_>> = one_or_many(&text)?;
        if results.is_empty() {
            return Err(fault!(Empty, "there is no result in this file"));
        }
        results.iter().map(|result| record(result, ids)).collect()
    };
    parse().map_err(|error: ReadError| error.in_file(name))
}

/// The method that a stored result names, which can be known before its input is read.
pub fn peek_method(stored: &[u8]) -> Option<String> {
    #[derive(Deserialize)]
    struct Head {
        method: String,
    }
    Some(one_or_many::<Head>(&encoding_rs::UTF_8.decode(stored).0).ok()?.pop()?.method)
}

fn one_or_many<'a, T: Deserialize<'a>>(text: &'a str) -> Result<Vec<T>, ReadError> {
    let results = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text),
        false => serde_json::from_str(text).map(|result| vec![result]),
    };
    results.map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        fault!(Syntax, "this is not a result in JSON: {cause}")
            .at(error.line(), error.column().saturating_sub(1))
    })
}

fn check_points(stored: &Owned<'_>, ids: &Ids) -> Result<(), ReadError> {
    if stored.n != ids.len() {
        return Err(fault!(
            BadResult,
            "the result has {} points and the input {}, so it belongs to another input or to other input options",
            stored.n,
            ids.len()
        ));
    }
    if stored.ids.len() != stored.n || stored.labels.len() != stored.n {
        return Err(fault!(
            BadResult,
            "a point is missing or extra: there are {} points, but {} ids and {} labels",
            stored.n,
            stored.ids.len(),
            stored.labels.len()
        ));
    }
    match ids.iter().zip(&stored.ids).find(|(own, Id(theirs))| own != theirs) {
        Some((own, Id(theirs))) => Err(fault!(
            BadResult,
            "the result has the point {} where the input has {}, so it belongs to another input",
            quoted(theirs),
            quoted(&own)
        )),
        None => Ok(()),
    }
}

fn record(stored: &Owned<'_>, ids: &Ids) -> Result<Record, ReadError> {
    if stored.format_version > FORMAT_VERSION {
        return Err(fault!(
            Syntax,
            "the result has format version {}, which needs a newer release",
            stored.format_version
        ));
    }
    check_points(stored, ids)?;
    let mut members = vec![Vec::new(); stored.clusters.len()];
    for (point, &label) in stored.labels.iter().enumerate() {
        let error = || {
            fault!(
                BadResult,
                "point {} has the label {label}, but there is no such cluster",
                quoted(&ids.get(point))
            )
        };
        members.get_mut(label).ok_or_else(error)?.push(point);
    }
    let index: FxHashMap<&str, usize> =
        stored.ids.iter().map(|id| id.0.as_ref()).zip(0..).collect();
    let point = |id: &String| {
        index
            .get(id.as_str())
            .copied()
            .ok_or_else(|| fault!(BadResult, "there is no point {}", quoted(id)))
    };
    let mut clusters = Vec::new();
    for (cluster, members) in stored.clusters.iter().zip(members) {
        let number = clusters.len();
        if cluster.size != members.len() {
            return Err(fault!(
                BadResult,
                "cluster {number} claims a size of {}, but {} points have its label",
                cluster.size,
                members.len()
            ));
        }
        clusters.push(match (stored.objective, cluster) {
            (
                Objective::Radii,
                StoredCluster { radius: Some(radius), center: Some(center), .. },
            ) => Cluster::with_center(members, point(center)?, *radius),
            (
                Objective::Diameters,
                StoredCluster { diameter: Some(diameter), farthest_pair: Some([a, b]), .. },
            ) => Cluster::with_farthest_pair(members, [point(a)?, point(b)?], *diameter),
            _ => {
                return Err(fault!(
                    BadResult,
                    "cluster {number} lacks the fields that {} need",
                    stored.objective
                ));
            }
        });
    }
    let solution = Solution::from_clusters(stored.objective, clusters)
        .map_err(|error| fault!(BadResult, "{error}"))?;
    let (cost, bound) = (solution.cost(), stored.lower_bound);
    if (stored.cost - cost).abs() > 1e-9 * cost.abs() {
        return Err(fault!(
            BadResult,
            "the cost is given as {}, but the clusters add up to {cost}",
            stored.cost
        ));
    }
    if bound > cost + 1e-9 * cost.abs()
        || (stored.status == Status::Optimal && bound < cost - 2e-9 * cost.abs())
    {
        return Err(fault!(
            BadResult,
            "a lower bound of {bound} does not fit a cost of {cost} with the status {}",
            stored.status
        ));
    }
    let singletons = stored
        .allowed_singletons
        .as_ref()
        .map(|ids| ids.iter().map(point).collect())
        .transpose()?;
    Ok(Record {
        solution: solution.claiming(stored.status, bound),
        method: stored.method.clone(),
        k: stored.k,
        singletons,
    })
}
