//! A bare array with a row for each point.

use super::coordinates::Coordinates;
use super::values;
use crate::dataset::counted;
use crate::error::{fault, quoted};
use crate::npy::Array;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

pub(crate) fn read(array: Array, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let (width, len) = (array.width, array.rows().len());
    let column = |name: &String| match name.trim().parse::<usize>() {
        Ok(number) if (1..=width).contains(&number) => Ok(number - 1),
        _ => Err(fault!(
            BadOption,
            "there is no column {}; the columns are 1 to {width}",
            quoted(name)
        )),
    };
    let mut columns: Vec<usize> = match &options.frame {
        Some(frame) if frame.table_width == width => frame.columns.clone(),
        _ => options.columns.iter().map(column).collect::<Result<_, _>>()?,
    };
    let mut notices = Vec::new();
    let values = if columns.is_empty() {
        columns.extend(0..width);
        if options.frame.is_none() {
            let heaviest = values::outweighing(array.rows(), &columns, false, options);
            notices.extend(heaviest.map(|at| values::outweighing_notice(&(at + 1).to_string())));
            notices.extend(values::other_layout(array.rows(), &columns));
        }
        array.values
    } else {
        array.rows().flat_map(|row| columns.iter().map(|&at| row[at])).collect()
    };
    let locate = |error: ReadError, row: usize, axis: usize| error.in_cell(row, columns[axis]);
    let metric = options.metric.unwrap_or_default();
    let mut coordinates = Coordinates::new(values, columns.len(), metric, &locate);
    coordinates.notices = notices;
    coordinates.frame.table_width = width;
    coordinates.frame.columns.clone_from(&columns);
    coordinates.keep_complete(options, |_, _| "this value is NaN".to_owned())?;
    let ids = coordinates.kept_ids(Ids::numbered(len));
    let source = format!(" with {} (NumPy)", counted(columns.len(), "coordinate"));
    coordinates.into_dataset(Format::Points, ids, &source, options)
}
