//! Reads a bare array with a row for each point.

use super::coordinates::Coordinates;
use super::values;
use crate::error::{fault, quoted};
use crate::message::counted;
use crate::read::array::Array;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

pub(crate) fn read(array: Array<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let (width, len) = (array.width, array.len());
    let (columns, notices) = choose_columns(&array, options)?;
    let values = match columns.iter().copied().eq(0..width) {
        true => array.into_owned(),
        false => array.with_columns(&columns),
    };
    let locate = |error: ReadError, row: usize, axis: usize| error.in_cell(row, columns[axis]);
    let metric = options.metric.unwrap_or_default();
    let mut coordinates = Coordinates::of(values, metric, &locate);
    coordinates.notices = notices;
    coordinates.meaning.table_width = width;
    coordinates.meaning.columns.clone_from(&columns);
    coordinates.keep_complete(options, |_, _| "this value is NaN".to_owned())?;
    let ids = coordinates.kept_ids(Ids::numbered(len));
    let source = format!(" with {} (NumPy)", counted(columns.len(), "coordinate"));
    coordinates.into_dataset(Format::Points, ids, &source, options)
}

/// The columns of the coordinates, and the notices on them.
fn choose_columns(
    array: &Array<'_>,
    options: &ReadOptions,
) -> Result<(Vec<usize>, Vec<String>), ReadError> {
    let (width, all) = (array.width, Vec::from_iter(0..array.width));
    if let Some(input) = &options.input {
        // A caller gets the points of a dataset as they are measured, and may hand some back.
        let is_as_measured = array.is_lent() && !input.is_as_given;
        if is_as_measured && input.scaling.is_some() {
            return Err(fault!(
                Ambiguous,
                "the input was standardized as it was read, so an array may be in either unit; give a file or a frame in the input's own units"
            ));
        }
        let columns = match width {
            _ if is_as_measured => all,
            _ if width == input.table_width && input.columns.len() == input.dimension => {
                input.columns.clone()
            }
            _ => input.in_input_order(all),
        };
        let notices = Vec::from_iter(input.order_notice(&columns));
        return Ok((columns, notices));
    }
    let column = |name: &String| match name.trim().parse::<usize>() {
        Ok(number) if (1..=width).contains(&number) => Ok(number - 1),
        _ => Err(fault!(
            BadOption,
            "there is no column {}; the columns are 1 to {width}",
            quoted(name)
        )),
    };
    if !options.columns.is_empty() {
        return Ok((options.columns.iter().map(column).collect::<Result<_, _>>()?, Vec::new()));
    }
    let heaviest = values::outweighing(array, &all, false, options);
    let heaviest = heaviest.map(|at| values::outweighing_notice(&(at + 1).to_string()));
    let notices = heaviest.into_iter().chain(values::other_layout(array, &all)).collect();
    Ok((all, notices))
}
