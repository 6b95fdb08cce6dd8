//! Checks that the options suit what was read.

use super::condition::Condition;
use crate::error::fault;
use crate::similarity::TopSimilarity;
use crate::{Data, Dataset, Format, ReadError, ReadOptions};

fn has_id_column(format: Format) -> bool {
    matches!(
        format,
        Format::Points
            | Format::Matrix
            | Format::Condensed
            | Format::Geojson
            | Format::Adjacency
            | Format::Arff
            | Format::SiteDistances
    )
}

/// Whether the options leave room for a table or an array to have this format.
pub(crate) fn admits(options: &ReadOptions, format: Format) -> bool {
    let is_graph = matches!(format, Format::Edges | Format::Adjacency);
    (options.metric.is_none() || format == Format::Points)
        && (!options.needs_graph() || is_graph)
        && (options.id_column.is_none() || has_id_column(format))
        && (options.score_column.is_none() || format == Format::Points)
        && (options.weight_column.is_none()
            || matches!(format, Format::Points | Format::SiteDistances))
}

/// Runs `read`, checks that the options suit its result, and finishes the dataset.
pub(crate) fn checked(
    options: &ReadOptions,
    read: impl FnOnce() -> Result<Dataset, ReadError>,
) -> Result<Dataset, ReadError> {
    options.similarity.map_or(Ok(()), TopSimilarity::check)?;
    options.conditions.iter().try_for_each(|text| text.parse::<Condition>().map(drop))?;
    let mut dataset = read()?;
    check(options, &dataset)?;
    if let Some(TopSimilarity { value, .. }) = options.similarity {
        dataset.description += &format!("; each distance is {value} less a similarity");
    }
    dataset.meaning.similarity = options.similarity;
    Ok(dataset.with_final_notices())
}

/// Refuses options that had no effect on what was read.
fn check(options: &ReadOptions, dataset: &Dataset) -> Result<(), ReadError> {
    let format = dataset.format;
    let has_columns = matches!(
        format,
        Format::Points
            | Format::Condensed
            | Format::Pairs
            | Format::Edges
            | Format::Gml
            | Format::Graphml
            | Format::Arff
            | Format::SiteDistances
    );
    let (is_graph, is_points) =
        (matches!(dataset.data, Data::Graph(_)), matches!(dataset.data, Data::Points(_)));
    let has_edges = is_graph || (matches!(dataset.data, Data::Pairs(_)) && format != Format::Pairs);
    if is_graph && options.similarity.is_some() {
        return Err(fault!(
            BadOption,
            "similarities do not add up along the paths of a graph; to take only the pairs that are listed, add `--missing-is-far`"
        ));
    }
    if options.weight_column.is_some() && dataset.weights.is_none() {
        return Err(fault!(
            BadOption,
            "`--weight-column` needs a table of points or of site distances, but this was read as {format}; give `--weights` a file of ids and weights"
        ));
    }
    if let Some(column) = options.score_column.as_ref().filter(|_| dataset.scores.is_none()) {
        return Err(fault!(
            BadOption,
            "the scores cannot be in a column {}, since this was read as {format} and not as a table of points; give `--prefer` a file of ids and scores",
            crate::error::quoted(column)
        ));
    }
    let unfit = [
        (
            !options.conditions.is_empty() && format != Format::Pairs,
            "`--require` needs a table of pairs",
        ),
        (is_points && options.similarity.is_some(), "`--similarity` needs a matrix or pairs"),
        (is_points && options.missing_is_far, "`--missing-is-far` needs a matrix or pairs"),
        (options.needs_graph() && !has_edges, "an option that was given needs a graph"),
        (options.metric.is_some() && !is_points, "`--metric` needs coordinates"),
        (options.standardize && !is_points, "`--standardize` needs coordinates"),
        (
            options.symmetrize.is_some()
                && matches!(dataset.data, Data::Points(_) | Data::SiteDistances(_)),
            "`--symmetrize` needs distances in both directions",
        ),
        (
            options.tsplib_rounding && format != Format::Tsplib,
            "`--metric tsplib` needs a TSPLIB file",
        ),
        (!options.columns.is_empty() && !has_columns, "`--columns` needs a table"),
        (
            options.id_column.is_some() && !has_id_column(format),
            "`--id-column` needs a table of points",
        ),
    ];
    match unfit.iter().find(|(is_unfit, _)| *is_unfit) {
        Some((_, need)) => Err(fault!(
            BadOption,
            "{need}, but this was read as {format}; leave the option out or give `--format`"
        )),
        None => Ok(()),
    }
}
