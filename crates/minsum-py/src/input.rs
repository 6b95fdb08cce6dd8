//! Holds an input that was read, or an array that was lent.

use cluster_facade::Sites;
use cluster_io::support::{self, Array, METRICS, Meaning, Message, NamedMetric};
use cluster_io::{Data, Dataset, Ids, ReadOptions};
use pyo3::prelude::*;

use crate::content::{Edges, Rows, SparseSites, ids_or_rows};
use crate::job::Job;
use crate::message::{Piece, pieces, raised};
use crate::reading::Reading;
use crate::values::{OwnedRows, Values};

#[derive(FromPyObject)]
enum Content<'py> {
    Rows(Rows<'py>),
    Edges(Edges<'py>),
    SparseSites(SparseSites<'py>),
    /// The items that a callable metric measures.
    Items {
        size: usize,
    },
}

/// How an input keeps its data.
#[derive(Debug)]
pub enum Held {
    Read(Box<Dataset>),
    /// An array, which is neither copied nor checked until it is used, or else items.
    Lent {
        values: Option<Py<PyAny>>,
        meaning: Box<Meaning>,
        ids: Ids,
        notes: Vec<Message>,
    },
}

#[pyclass(frozen, module = "minsum._native")]
#[derive(Debug)]
pub struct Input {
    pub held: Held,
    pub options: ReadOptions,
}

/// Which rows of a table became points or sites, and what names them.
#[derive(IntoPyObject)]
struct Naming {
    has_row_for_each: bool,
    rows: Option<Vec<usize>>,
    column: Option<usize>,
    axes: Option<Vec<usize>>,
}

impl Naming {
    fn of(meaning: &Meaning) -> Self {
        Self {
            has_row_for_each: meaning.has_row_for_each_point(),
            rows: meaning.rows().map(Vec::from),
            column: meaning.name_column(),
            axes: meaning.given_order(),
        }
    }
}

/// Either some of the input's rows, or coordinates as they are measured.
#[derive(IntoPyObject)]
struct ReadSites {
    ids: Vec<String>,
    naming: Naming,
    notes: Vec<Vec<Piece>>,
    rows: Option<Vec<usize>>,
    coordinates: Option<OwnedRows>,
    scores: Option<Vec<f64>>,
}

fn listed(ids: &Ids) -> Vec<String> {
    ids.iter().map(String::from).collect()
}

impl Input {
    pub fn meaning(&self) -> &Meaning {
        match &self.held {
            Held::Read(dataset) => support::meaning(dataset),
            Held::Lent { meaning, .. } => meaning,
        }
    }

    pub fn ids_as_read(&self) -> &Ids {
        match &self.held {
            Held::Read(dataset) => dataset.ids(),
            Held::Lent { ids, .. } => ids,
        }
    }

    pub fn dataset(&self) -> Option<&Dataset> {
        if let Held::Read(dataset) = &self.held { Some(dataset) } else { None }
    }
}

#[pymethods]
impl Input {
    /// Reads `content`. Without a job, the work does not leave the calling thread.
    #[new]
    fn new(
        py: Python<'_>,
        content: Content<'_>,
        name: &str,
        reading: Reading,
        job: Option<&Job>,
    ) -> PyResult<Self> {
        let (options, format) = (reading.options()?, reading.format.as_deref());
        let read = |work: &(dyn Fn() -> PyResult<Dataset> + Sync)| {
            let dataset = job.map_or_else(|| py.detach(work), |job| job.run(py, work));
            dataset.map(|dataset| Held::Read(dataset.into()))
        };
        let held = match content {
            Content::Rows(Rows::Array(array)) if reading.is_plain() => {
                let metric = format.is_none().then(|| reading.point_metric()).transpose()?;
                let values: Values<'_> = array.values.extract()?;
                let lent = values.lend()?;
                let (len, meaning) = Meaning::of_array(&lent, array.headings.clone(), metric);
                let values = Some(array.values.clone().unbind());
                let notes = metric.map_or(Vec::new(), |metric| support::array_notes(&lent, metric));
                Held::Lent { values, meaning: meaning.into(), ids: Ids::numbered(len), notes }
            }
            Content::Rows(rows) => {
                rows.with_source(|source| read(&|| source.read(name, &options).map_err(raised)))?
            }
            Content::Edges(edges) => {
                let list = edges.list()?;
                read(&|| list.read(name, &options).map_err(raised))?
            }
            Content::SparseSites(matrix) => {
                let entries = matrix.entries()?;
                read(&|| entries.read(name, &options).map_err(raised))?
            }
            Content::Items { size } => {
                let ids = Ids::numbered(size);
                Held::Lent { values: None, meaning: Box::default(), ids, notes: Vec::new() }
            }
        };
        Ok(Self { held, options })
    }

    fn __len__(&self) -> usize {
        self.ids_as_read().len()
    }

    fn kind(&self) -> &'static str {
        match self.dataset().map(Dataset::data) {
            _ if self.meaning().metric().is_some() => "points",
            Some(Data::Graph(_)) => "graph",
            Some(Data::SiteDistances(_)) => "site-distances",
            _ => "matrix",
        }
    }

    /// The name of the metric of the coordinates, if there are any.
    fn metric(&self) -> Option<&'static str> {
        let metric = self.meaning().metric()?;
        let is_it =
            |each: &NamedMetric| matches!(each, NamedMetric::Points(each) if *each == metric);
        METRICS.iter().find(|(_, each)| is_it(each)).map(|(name, _)| *name)
    }

    fn description(&self) -> &str {
        self.dataset().map_or("", Dataset::description)
    }

    fn notes(&self) -> Vec<Vec<Piece>> {
        let notes = match &self.held {
            Held::Read(dataset) => support::notes(dataset),
            Held::Lent { notes, .. } => notes,
        };
        notes.iter().map(pieces).collect()
    }

    fn ids(&self) -> Vec<String> {
        listed(self.ids_as_read())
    }

    fn naming(&self) -> Naming {
        Naming::of(self.meaning())
    }

    fn site_ids(&self) -> Option<Vec<String>> {
        self.dataset()?.site_ids().map(listed)
    }

    /// The number of coordinates, or 0 without any.
    fn dimension(&self) -> usize {
        self.meaning().dimension()
    }

    /// A copy of the coordinates of some points, if those were read and not lent.
    fn coordinates(&self, rows: Vec<usize>) -> Option<OwnedRows> {
        let Data::Points(points) = self.dataset()?.data() else { return None };
        let rows = rows.iter().map(|&row| points.coordinates_of(row));
        Some(OwnedRows(Array::of_rows(rows, points.dimension())))
    }

    /// The array of coordinates, if it was lent.
    fn lent_coordinates(&self) -> Option<&Py<PyAny>> {
        let Held::Lent { values, .. } = &self.held else { return None };
        values.as_ref().filter(|_| self.dimension() > 0)
    }

    /// The weights in rows of an id and a weight, and the notes on them. `ids` are the input's.
    fn read_weights(
        &self,
        py: Python<'_>,
        rows: Rows<'_>,
        name: &str,
        ids: Option<Vec<String>>,
    ) -> PyResult<(Vec<f64>, Vec<Vec<Piece>>)> {
        let known = ids_or_rows(ids.as_deref(), self.ids_as_read().len());
        let (weights, note) = rows.with_source(|source| {
            py.detach(|| source.read_weights(name, &known, &self.options)).map_err(raised)
        })?;
        let values = (0..weights.len()).map(|point| weights.of(&[point])).collect();
        Ok((values, note.iter().map(pieces).collect()))
    }

    /// The scores in rows of an id and a score, and the notes on them. `ids` are those of the possible
    /// centres.
    fn read_scores(
        &self,
        py: Python<'_>,
        rows: Rows<'_>,
        name: &str,
        ids: Vec<String>,
    ) -> PyResult<(Vec<f64>, Vec<Vec<Piece>>)> {
        let known = ids_or_rows(Some(&ids), ids.len());
        let (scores, note) = rows.with_source(|source| {
            py.detach(|| source.read_scores(name, &known, &self.options)).map_err(raised)
        })?;
        Ok((scores, note.iter().map(pieces).collect()))
    }

    /// Reads sites or existing centres. `ids` are the input's; without them, an input with
    /// coordinates takes only coordinates.
    fn read_sites(
        &self,
        py: Python<'_>,
        rows: Rows<'_>,
        name: &str,
        ids: Option<Vec<String>>,
        are_existing: bool,
        score_column: Option<&str>,
    ) -> PyResult<ReadSites> {
        let len = ids.as_ref().map_or(0, Vec::len);
        let known = ids_or_rows(ids.as_deref(), len);
        let list = rows.with_source(|source| {
            let read = || match are_existing {
                true => source.read_existing(name, self.meaning(), &known, &self.options),
                false => {
                    source.read_sites(name, self.meaning(), &known, score_column, &self.options)
                }
            };
            py.detach(read).map_err(raised)
        })?;
        let (rows, coordinates) = match list.sites() {
            Sites::Among(rows) => (Some(rows.clone()), None),
            Sites::Points(points) => (None, Some(OwnedRows(Array::of_points(points)))),
            _ => (None, None),
        };
        let (ids, naming) = (listed(list.ids()), Naming::of(support::site_meaning(&list)));
        let notes = support::site_notes(&list).iter().map(pieces).collect();
        let scores = support::site_scores(&list).map(Vec::from);
        Ok(ReadSites { ids, naming, notes, rows, coordinates, scores })
    }
}
