//! Passes numbers to and from NumPy in the form that they have: doubles, singles or bits.

use std::borrow::Cow;

use cluster_facade::{PointMetric, Points};
use cluster_io::support::{self, Array};
use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArrayMethods,
};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::message::raised;

/// What `minsum._values.values_of` gives.
#[derive(FromPyObject)]
pub enum Values<'py> {
    Doubles(PyReadonlyArrayDyn<'py, f64>),
    Singles(PyReadonlyArrayDyn<'py, f32>),
    /// The packed rows, the number of bits in each, and the rows that are missing.
    Bits(PyReadonlyArray2<'py, u8>, usize, Vec<usize>),
}

impl Values<'_> {
    /// A view that needs no GIL.
    pub fn lend(&self) -> PyResult<Array<'_>> {
        let (values, width) = match self {
            Self::Doubles(values) => {
                (support::Values::Doubles(values.as_slice()?.into()), values.shape().get(1))
            }
            Self::Singles(values) => {
                (support::Values::Singles(values.as_slice()?.into()), values.shape().get(1))
            }
            Self::Bits(bytes, width, missing) => {
                let (bytes, missing) = (bytes.as_slice()?.into(), missing.clone());
                (support::Values::Bits { bytes, missing }, Some(width))
            }
        };
        Ok(Array { values, width: width.copied().unwrap_or(1), is_flat: width.is_none() })
    }

    /// A point for each row, in a copy that outlives the Python object.
    pub fn to_points(&self, metric: PointMetric) -> PyResult<Points<'static>> {
        self.lend()?.into_owned().into_points(metric).map_err(raised)
    }
}

/// Rows that Rust owns, which cross to Python and back as [`Values`].
pub struct OwnedRows(pub Array<'static>);

impl<'py> IntoPyObject<'py> for OwnedRows {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let (len, width) = (self.0.len(), self.0.width);
        match self.0.values {
            support::Values::Doubles(values) => Ok(shaped(py, values, [len, width])?.into_any()),
            support::Values::Singles(values) => Ok(shaped(py, values, [len, width])?.into_any()),
            support::Values::Bits { bytes, missing } => {
                (shaped(py, bytes, [len, width.div_ceil(8)])?, width, missing).into_bound_py_any(py)
            }
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for OwnedRows {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(values) = object.extract::<Values<'py>>() {
            return Ok(Self(values.lend()?.into_owned()));
        }
        // Pickles of earlier releases have lists.
        let rows: Vec<Vec<f64>> = object.extract()?;
        Ok(Self(Array::of_rows(&rows, rows.first().map_or(0, Vec::len))))
    }
}

fn shaped<'py, T: numpy::Element + Clone>(
    py: Python<'py>,
    values: Cow<'_, [T]>,
    shape: [usize; 2],
) -> PyResult<Bound<'py, PyArray2<T>>> {
    PyArray1::from_vec(py, values.into_owned()).reshape(shape)
}
