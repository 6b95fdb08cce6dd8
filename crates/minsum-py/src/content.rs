//! Receives files, frames, arrays and graphs, as `minsum._content` has converted them.

use cluster_io::Ids;
use cluster_io::support::{self, Attributes, Columns, EdgeList, SiteEntries, Source, System};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::values::Values;

/// An array, a frame, or the bytes of a file.
#[derive(FromPyObject)]
pub enum Rows<'py> {
    Array(Array<'py>),
    Table(Table<'py>),
    File(Bound<'py, PyBytes>),
}

#[derive(FromPyObject)]
pub struct Array<'py> {
    /// Its [`Values`], as the Python object that an input can keep.
    pub values: Bound<'py, PyAny>,
    pub headings: Vec<String>,
}

#[derive(FromPyObject)]
pub struct Table<'py> {
    headings: Vec<String>,
    columns: Vec<Column<'py>>,
    size: usize,
    row_names: Option<Vec<String>>,
}

#[derive(FromPyObject)]
struct Column<'py> {
    kind: String,
    cells: Cells<'py>,
    /// A reference system's name, and whether its coordinates are angles, if that is known.
    system: Option<(String, Option<bool>)>,
    /// The unit of those angles in degrees, and the radius of their globe in metres.
    globe: Option<(f64, f64)>,
}

#[derive(FromPyObject)]
enum Cells<'py> {
    Reals(PyReadonlyArray1<'py, f64>),
    Integers(PyReadonlyArray1<'py, i64>),
    Rows(Values<'py>),
    Text(Vec<String>),
}

#[derive(FromPyObject)]
pub struct Edges<'py> {
    pub size: usize,
    ends: PyReadonlyArray1<'py, u32>,
    lengths: PyReadonlyArray1<'py, f64>,
    /// The attribute of the lengths, how many edges lack it, and the others with numbers.
    attributes: Option<(String, usize, Vec<String>)>,
}

/// A sparse matrix with a row for each point and a column for each site.
#[derive(FromPyObject)]
pub struct SparseSites<'py> {
    shape: [usize; 2],
    pairs: PyReadonlyArray1<'py, u32>,
    distances: PyReadonlyArray1<'py, f64>,
}

/// `names` as ids, or row numbers from 0 if they do not tell the rows apart.
pub fn ids_or_rows(names: Option<&[String]>, len: usize) -> Ids {
    let rows = || Ids::named((0..len).map(|row| row.to_string()));
    names.and_then(Ids::named).or_else(rows).unwrap_or_default()
}

impl Rows<'_> {
    /// Does `read` on a view that needs no GIL.
    pub fn with_source<T>(&self, read: impl FnOnce(&Source<'_>) -> PyResult<T>) -> PyResult<T> {
        match self {
            Self::Array(array) => {
                read(&Source::Array(array.values.extract::<Values<'_>>()?.lend()?))
            }
            Self::File(content) => read(&Source::Bytes(content.as_bytes())),
            Self::Table(table) => read(&Source::Columns(&Columns {
                headings: table.headings.clone(),
                columns: table.columns.iter().map(Column::typed).collect::<PyResult<_>>()?,
                len: table.size,
                row_names: table.row_names.as_ref().and_then(Ids::named),
            })),
        }
    }
}

impl Column<'_> {
    fn system(&self) -> Option<System> {
        let (name, is_geographic) = self.system.as_ref()?;
        let mut system = System::named(name);
        if let Some(is_geographic) = *is_geographic {
            system = system.known_as(is_geographic);
        }
        if let Some((angle_unit, radius)) = self.globe {
            system = system.on_globe(angle_unit, radius);
        }
        Some(system)
    }

    fn typed(&self) -> PyResult<support::Column<'_>> {
        Ok(match (self.kind.as_str(), &self.cells) {
            ("moments", _) => support::Column::Moments,
            (_, Cells::Text(cells)) => support::Column::Text(cells),
            (_, Cells::Integers(values)) => support::Column::Integers(values.as_slice()?),
            ("truths", Cells::Reals(values)) => support::Column::Truths(values.as_slice()?),
            ("geometry", Cells::Rows(values)) => {
                support::Column::Geometry(values.lend()?, self.system())
            }
            (_, Cells::Rows(values)) => support::Column::Vectors(values.lend()?),
            (_, Cells::Reals(values)) => support::Column::Reals(values.as_slice()?),
        })
    }
}

impl Edges<'_> {
    pub fn list(&self) -> PyResult<EdgeList<'_>> {
        let attributes = self.attributes.clone();
        Ok(EdgeList {
            len: self.size,
            ends: self.ends.as_slice()?.as_chunks().0,
            lengths: self.lengths.as_slice()?,
            attributes: attributes.map(|(length, lacking, others)| Attributes {
                length,
                lacking,
                others,
            }),
        })
    }
}

impl SparseSites<'_> {
    pub fn entries(&self) -> PyResult<SiteEntries<'_>> {
        let (pairs, values) = (self.pairs.as_slice()?.as_chunks().0, self.distances.as_slice()?);
        Ok(SiteEntries { shape: self.shape, pairs, values })
    }
}
