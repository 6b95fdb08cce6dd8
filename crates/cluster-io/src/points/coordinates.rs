//! The last steps of every reader of points: missing values, scaling and validation.

use metric_core::{Error, MAX_COORDINATE, PointMetric, Points};

use crate::dataset::{counted, metric_name};
use crate::error::fault;
use crate::frame::{Frame, Scaling};
use crate::table::headings;
use crate::{Data, Dataset, Format, Ids, ReadError, ReadOptions};

/// Places an error at a row and an axis.
type Locate<'a> = &'a dyn Fn(ReadError, usize, usize) -> ReadError;

pub(crate) struct Coordinates<'a> {
    /// Point after point; NaN where a value is missing.
    values: Vec<f64>,
    metric: PointMetric,
    locate: Locate<'a>,
    /// The row of each point, if some rows were left out.
    rows: Option<Vec<usize>>,
    /// A name for each coordinate, or none.
    pub axes: Vec<String>,
    pub frame: Frame,
    pub notices: Vec<String>,
}

impl<'a> Coordinates<'a> {
    pub fn new(
        values: Vec<f64>,
        dimension: usize,
        metric: PointMetric,
        locate: Locate<'a>,
    ) -> Self {
        let frame = Frame { dimension, ..Frame::default() };
        Self { values, metric, locate, rows: None, axes: Vec::new(), frame, notices: Vec::new() }
    }

    pub fn row_of(&self, point: usize) -> usize {
        self.rows.as_ref().map_or(point, |rows| rows[point])
    }

    /// Whether no row up to `last` was left out.
    pub fn keeps_rows_to(&self, last: usize) -> bool {
        self.rows.as_ref().is_none_or(|rows| rows.get(last) == Some(&last))
    }

    /// From an id for each row, those of the points.
    pub fn kept_ids(&self, ids: Ids) -> Ids {
        match &self.rows {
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
        let Some(gap) = self.values.iter().position(|x| x.is_nan()) else { return Ok(()) };
        let dimension = self.frame.dimension;
        let point = |row: usize| &self.values[row * dimension..][..dimension];
        let count = self.values.len() / dimension;
        let kept: Vec<usize> =
            (0..count).filter(|&row| !point(row).iter().any(|x| x.is_nan())).collect();
        let incomplete = counted(count - kept.len(), "row");
        if options.drop_incomplete && !kept.is_empty() {
            self.values = kept.iter().flat_map(|&row| point(row)).copied().collect();
            self.rows = Some(kept);
            self.notices.push(format!("left out {incomplete} with a missing coordinate"));
            return Ok(());
        }
        let mut advice = match kept.is_empty() {
            true => "no row is complete".to_owned(),
            false => format!("--drop-incomplete leaves out the {incomplete} with a missing value"),
        };
        if self.frame.columns.len() > 1 {
            advice += ", and --columns chooses other coordinates";
        }
        let (row, axis) = (gap / dimension, gap % dimension);
        Err((self.locate)(fault!(MissingValue, "{}; {advice}", describe(row, axis)), row, axis))
    }

    /// `source` follows the number of points in the description.
    pub fn into_dataset(
        mut self,
        format: Format,
        ids: Ids,
        source: &str,
        options: &ReadOptions,
    ) -> Result<Dataset, ReadError> {
        self.scale(options)?;
        let is_unit_stated = self.axes.first().is_some_and(|axis| headings::says_radians(axis));
        if self.metric == PointMetric::Haversine && !is_unit_stated {
            self.notices.extend(super::values::radians(&self.values));
        }
        let values = std::mem::take(&mut self.values);
        let mut points = Points::new(values, self.frame.dimension, self.metric)
            .map_err(|error| self.explain(&error))?;
        if let Some(rounding) = self.frame.rounding {
            points = points.map_distances(rounding);
        }
        let scaled = if self.frame.scaling.is_some() { "; standardized" } else { "" };
        let (count, metric) = (counted(ids.len(), "point"), metric_name(self.metric));
        let description = format!("{count}{source}{scaled}; {metric}");
        Ok(Dataset {
            axes: self.axes,
            frame: self.frame,
            notices: self.notices,
            ..Dataset::new(format, Data::Points(points), ids, description)
        })
    }

    fn scale(&mut self, options: &ReadOptions) -> Result<(), ReadError> {
        let dimension = self.frame.dimension;
        if let Some(first) = &options.frame {
            if first.dimension != dimension {
                return Err(fault!(
                    CountMismatch,
                    "these points have {}, but those of the input have {}; give both files the same headings",
                    counted(dimension, "coordinate"),
                    first.dimension
                ));
            }
            self.frame.scaling.clone_from(&first.scaling);
            self.frame.rounding = first.rounding;
        } else if options.standardize {
            if self.metric == PointMetric::Haversine {
                return Err(fault!(
                    BadOption,
                    "--standardize would move latitudes and longitudes off the globe; leave it out, or give --metric euclidean"
                ));
            }
            // A bad value would spoil its whole column, and be blamed on the first row.
            Points::new(&self.values[..], dimension, PointMetric::Euclidean)
                .map_err(|error| self.explain(&error))?;
            self.frame.scaling = Some(Scaling::standardizing(&self.values, dimension));
        }
        self.frame.scaling.iter().for_each(|scaling| scaling.apply(&mut self.values));
        Ok(())
    }

    /// Why the coordinates were refused, in the file's terms.
    fn explain(&self, error: &Error) -> ReadError {
        let advice = "check the order of the columns, or give --metric euclidean";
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
                let when = if self.frame.scaling.is_some() { " once standardized" } else { "" };
                let error = fault!(
                    BadValue,
                    "this point is a zero vector{when}, so it has no direction for cosine; remove it, or give another --metric"
                );
                at(error, point, 0)
            }
            Error::NotLatitudeLongitude { .. } => {
                fault!(BadOption, "{error}; name the two with --columns")
            }
            _ => fault!(Empty, "{error}"),
        }
    }
}

/// Whether pairs of a latitude and a longitude are all within range.
pub(crate) fn are_on_globe(mut places: impl Iterator<Item = [f64; 2]>) -> bool {
    !places.any(|[latitude, longitude]| latitude.abs() > 90.0 || longitude.abs() > 360.0)
}

/// Whether a reference system has longitudes and latitudes, by the code that ends its name. EPSG
/// numbers most that do in the 4000s, among projections whose metres do not `fit` the globe.
pub(super) fn is_geographic(system: &str, fit: bool) -> bool {
    match system.rsplit([':', '/']).next().unwrap_or_default() {
        "CRS84" | "CRS83" | "84" | "4326" | "4979" | "4269" | "4267" | "4258" | "4283" | "6318"
        | "6668" | "7844" => true,
        code => fit && code.parse().is_ok_and(|code: u32| (4000..5000).contains(&code)),
    }
}
