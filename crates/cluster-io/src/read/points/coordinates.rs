//! Takes the last steps of every reader of points: missing values, scaling and validation.

use metric_core::{Error, MAX_COORDINATE, PointMetric, Points};

use crate::dataset::metric_name;
use crate::error::fault;
use crate::headings::Sense;
use crate::meaning::{Magnitude, Meaning};
use crate::message::counted;
use crate::read::array::Array;
use crate::scaling::Scaling;
use crate::{Data, Dataset, Format, Ids, ReadError, ReadOptions};

/// Places an error at a row and an axis.
type Locate<'a> = &'a dyn Fn(ReadError, usize, usize) -> ReadError;

pub(crate) struct Coordinates<'a> {
    values: Array<'static>,
    metric: PointMetric,
    locate: Locate<'a>,
    pub meaning: Meaning,
    pub notices: Vec<String>,
}

impl<'a> Coordinates<'a> {
    pub fn new(
        values: Vec<f64>,
        dimension: usize,
        metric: PointMetric,
        locate: Locate<'a>,
    ) -> Self {
        Self::of(Array::of_doubles(values, dimension), metric, locate)
    }

    pub fn of(values: Array<'static>, metric: PointMetric, locate: Locate<'a>) -> Self {
        let meaning =
            Meaning { dimension: values.width, metric: Some(metric), ..Meaning::default() };
        Self { values, metric, locate, meaning, notices: Vec::new() }
    }

    pub fn row_of(&self, point: usize) -> usize {
        self.meaning.rows.as_ref().map_or(point, |rows| rows[point])
    }

    /// Whether no row up to `last` was left out.
    pub fn keeps_rows_to(&self, last: usize) -> bool {
        self.meaning.rows.as_ref().is_none_or(|rows| rows.get(last) == Some(&last))
    }

    /// Of an id for each row, keeps those of the rows that became points.
    pub fn kept_ids(&self, ids: Ids) -> Ids {
        match &self.meaning.rows {
            Some(rows) => Ids::from_names(rows.iter().map(|&row| ids.get(row))),
            None => ids,
        }
    }

    /// Leaves out the rows with a missing value, if the options allow that. `describe` says what
    /// is missing, from the row and the axis.
    pub fn keep_complete(
        &mut self,
        options: &ReadOptions,
        describe: impl Fn(usize, usize) -> String,
    ) -> Result<(), ReadError> {
        let (values, count) = (&self.values, self.values.len());
        let gap = (0..count).find_map(|row| Some((row, values.first_gap(row)?)));
        let Some((row, axis)) = gap else { return Ok(()) };
        let kept = Vec::from_iter((0..count).filter(|&row| values.first_gap(row).is_none()));
        let incomplete = counted(count - kept.len(), "row");
        if options.drop_incomplete && !kept.is_empty() {
            self.values = Array::of_rows(kept.iter().map(|&row| values.row(row)), values.width);
            self.meaning.rows = Some(kept);
            self.notices.push(format!("left out {incomplete} with a missing coordinate"));
            return Ok(());
        }
        let mut advice = match kept.is_empty() {
            true => "no row is complete".to_owned(),
            false => {
                format!("`--drop-incomplete` leaves out the {incomplete} with a missing value")
            }
        };
        if self.meaning.columns.len() > 1 {
            advice += ", and `--columns` chooses other coordinates";
        }
        Err((self.locate)(fault!(MissingValue, "{}; {advice}", describe(row, axis)), row, axis))
    }

    /// Validates the points. In the description, `source` follows their number.
    pub fn into_dataset(
        mut self,
        format: Format,
        ids: Ids,
        source: &str,
        options: &ReadOptions,
    ) -> Result<Dataset, ReadError> {
        self.meaning.magnitude = Magnitude::of(self.values.rows(), self.meaning.dimension);
        if let Some(system) = &self.meaning.system {
            if self.metric == PointMetric::Haversine {
                system.check_globe()?;
            }
            self.notices.extend(system.unknown_notice().filter(|_| options.metric.is_none()));
        }
        match &options.input {
            Some(input) => self.align(input)?,
            None if options.standardize => self.standardize()?,
            None => {}
        }
        self.meaning.scaling.iter().for_each(|scaling| scaling.apply(self.values.doubles_mut()));
        let is_unit_stated = self.meaning.system.is_some()
            || self.meaning.axes.first().is_some_and(|axis| Sense::Radians.fits(axis));
        if self.metric == PointMetric::Haversine && !is_unit_stated {
            self.notices.extend(super::values::radians(&self.values));
        }
        let values = std::mem::replace(&mut self.values, Array::of_doubles(Vec::new(), 0));
        let mut points = values.into_points(self.metric).map_err(|error| self.explain(&error))?;
        if let Some(rounding) = self.meaning.rounding {
            points = points.map_distances(rounding);
        }
        if let Some(scaling) = &self.meaning.scaling {
            points = metric_core::support::with_scaling_error(points, scaling.error(ids.len()));
        }
        let scaled = if self.meaning.scaling.is_some() { "; standardized" } else { "" };
        let (count, metric) = (counted(ids.len(), "point"), metric_name(self.metric));
        let description = format!("{count}{source}{scaled}; {metric}");
        Ok(Dataset {
            meaning: self.meaning,
            notices: self.notices,
            ..Dataset::new(format, Data::Points(points), ids, description)
        })
    }

    /// Gives these points the order of axes and the units that the input has.
    fn align(&mut self, input: &Meaning) -> Result<(), ReadError> {
        self.notices.extend(self.meaning.check_against(input)?);
        let dimension = self.meaning.dimension;
        if input.dimension != dimension {
            return Err(fault!(
                CountMismatch,
                "each point needs {}, as in the input, but these have {dimension}; give both the same headings",
                counted(input.dimension, "value")
            ));
        }
        if let Some((found, wanted)) = self.meaning.directions().zip(input.directions())
            && found != wanted
        {
            let order = Vec::from_iter(
                wanted.iter().filter_map(|way| found.iter().position(|direction| direction == way)),
            );
            self.values = self.values.with_columns(&order);
            self.meaning.axes.clone_from(&input.axes);
        }
        self.meaning.scaling.clone_from(&input.scaling);
        self.meaning.rounding = input.rounding;
        Ok(())
    }

    fn standardize(&mut self) -> Result<(), ReadError> {
        if self.metric == PointMetric::Haversine {
            return Err(fault!(
                BadOption,
                "`--standardize` would move latitudes and longitudes off the globe; leave it out, or give `--metric euclidean`"
            ));
        }
        self.values.doubles_mut();
        let (values, dimension) = (self.values.doubles(), self.meaning.dimension);
        // A bad value would spoil its whole column, and be blamed on the first row.
        Points::new(&*values, dimension, PointMetric::Euclidean)
            .map_err(|error| self.explain(&error))?;
        self.meaning.scaling = Some(Scaling::standardizing(&values, dimension));
        Ok(())
    }

    /// Why the coordinates were refused, in the file's terms.
    fn explain(&self, error: &Error) -> ReadError {
        let advice = "check the order of the columns, or give `--metric euclidean`";
        let at = |error, point, axis| (self.locate)(error, self.row_of(point), axis);
        match *error {
            Error::BadCoordinate { point, axis, value } => at(
                fault!(BadValue, "{value:e} is beyond the largest coordinate, {MAX_COORDINATE:e}"),
                point,
                axis,
            ),
            Error::BadLatitude { point, value } => {
                at(fault!(BadValue, "the latitude {value} is outside -90..90; {advice}"), point, 0)
            }
            Error::BadLongitude { point, value } => at(
                fault!(BadValue, "the longitude {value} is outside -360..360; {advice}"),
                point,
                1,
            ),
            Error::ZeroVector { point } => {
                let when = if self.meaning.scaling.is_some() { " once standardized" } else { "" };
                let error = fault!(
                    BadValue,
                    "this point is a zero vector{when}, so it has no direction for cosine; remove it, or give another `--metric`"
                );
                at(error, point, 0)
            }
            Error::NotBinary { point, axis, value } => at(
                fault!(
                    BadValue,
                    "{value} is neither 0 nor 1, as `--metric {}` needs; `--columns` can leave columns out. Bits that are packed into bytes must be unpacked, as by numpy.unpackbits, and strings of bits must all have one length",
                    metric_name(self.metric)
                ),
                point,
                axis,
            ),
            Error::NotLatitudeLongitude { .. } => {
                fault!(BadOption, "{error}; name the two with `--columns`")
            }
            _ => fault!(Empty, "{error}"),
        }
    }
}

/// Whether pairs of a latitude and a longitude are all within range.
pub(crate) fn are_on_globe(mut places: impl Iterator<Item = [f64; 2]>) -> bool {
    !places.any(|[latitude, longitude]| latitude.abs() > 90.0 || longitude.abs() > 360.0)
}
