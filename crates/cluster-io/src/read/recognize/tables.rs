//! Gathers the evidence on what a table holds.

use super::evidence::{Claim, Evidence, Strength};
use super::{links, site_tables, squares};
use crate::read::matrix::condensed::{is_list, is_triangular};
use crate::read::matrix::tabular::first_value_column;
use crate::read::option_fit::admits;
use crate::read::table::bits::BitString;
use crate::read::table::layout::Table;
use crate::read::table::link_columns::{LinkColumns, filled_columns};
use crate::read::table::packing::Packing;
use crate::read::text::field::Field;
use crate::{Format, ReadOptions, headings};

/// A lone row or column of more numbers than this may be a list of distances.
const MAX_UNREMARKED_LIST: usize = 10;

/// A wider table that comes with a metric is not searched for pairs.
const MAX_PAIR_COLUMNS: usize = 16;

/// All evidence on `table`. `is_named_edges` is whether its file's name says that it holds edges.
pub(crate) fn evidence(
    table: &Table<'_>,
    is_named_edges: bool,
    options: &ReadOptions,
) -> Vec<Evidence> {
    let chosen = table.chosen_columns(options).unwrap_or_default();
    if let Some(hits) = &table.hits
        && admits(options, Format::Pairs)
        && chosen.iter().take(2).all(|at| hits.ends.contains(at))
    {
        return vec![Evidence::of(Format::Pairs, Strength::Certain, "its rows are hits")];
    }
    let mut evidence = match chosen.is_empty() {
        true => squares::of_table(table, options),
        false => Vec::new(),
    };
    let is_matrix = squares::has_matrix_shape(&evidence);
    if options.needs_pairs()
        && !options.needs_graph()
        && options.metric.is_none()
        && let Some(format) = layout_of_pairs(table, &evidence, &chosen, options)
    {
        return vec![Evidence::of(format, Strength::Declared, "an option asks for pairs")];
    }
    // Among the names of a matrix's points, x and y are two like any other.
    let names_axes = !is_matrix && headings::name_axes(&table.headings);
    if is_named_edges {
        evidence.push(Evidence::of(Format::Edges, Strength::Declared, "its name says edges"));
    } else if options.needs_graph() && !(names_axes && table.width > 2 && chosen.is_empty()) {
        evidence.extend(any_edges(table, &evidence));
    }
    // The surveys of links take time, which is lost if the options rule them out. A metric does
    // not, since pairs are often given with the metric that they were measured by.
    let may_be_measured_pairs =
        options.metric.is_some() && options.input.is_none() && table.width <= MAX_PAIR_COLUMNS;
    if may_be_measured_pairs && !options.as_given {
        evidence.extend(links::evidence(table, names_axes, is_matrix, options));
    } else if admits(options, Format::Edges) {
        evidence.extend(links::evidence(table, names_axes, is_matrix, options));
        let sites = site_tables::evidence(table, &chosen);
        evidence.extend(
            sites.or_else(|| site_tables::of_long_table(table).filter(|_| chosen.is_empty())),
        );
    }
    evidence.extend(points(table, names_axes));
    evidence.extend(condensed(table, &chosen));
    evidence
}

/// The layout of a table whose options ask for a value for each pair.
fn layout_of_pairs(
    table: &Table<'_>,
    squares: &[Evidence],
    chosen: &[usize],
    options: &ReadOptions,
) -> Option<Format> {
    let side = table.width - first_value_column(table).min(table.width);
    let has_words = |at: usize| table.sample.iter().any(|row| table.field(row, at) == Field::Text);
    let is_square =
        table.row_count(side + 1) == side && !(table.width - side..table.width).any(has_words);
    let is_name = |at: usize| !table.is_numeric[at] || table.could_name(&table.sample, at);
    let links = LinkColumns::choose(table, options, Format::Pairs)
        .ok()
        .filter(|links| links.ends.into_iter().all(is_name));
    let is_matrix = squares.iter().any(|each| each.claim == Claim::Read(Format::Matrix));
    match links {
        _ if is_matrix
            || (chosen.is_empty()
                && is_square
                && (side > 3 || links.is_none() || side < table.width)) =>
        {
            Some(Format::Matrix)
        }
        Some(LinkColumns { length: Some(_), .. }) => Some(Format::Pairs),
        Some(_) if options.similarity.is_none() => Some(Format::Edges),
        _ if headings::name_axes(&table.headings) => None,
        _ => (is_list(table) || chosen.len() == 1).then_some(Format::Condensed),
    }
}

/// The evidence for edges where the options ask for a graph: any table will do, unless it is a wide
/// square.
fn any_edges(table: &Table<'_>, squares: &[Evidence]) -> Option<Evidence> {
    let is_narrow = filled_columns(table).len() <= 3;
    let fits = match squares.iter().any(|each| each.claim == Claim::Read(Format::Adjacency)) {
        true => is_narrow && table.headings.is_empty(),
        false => is_narrow || !squares::has_matrix_shape(squares),
    };
    fits.then(|| Evidence::of(Format::Edges, Strength::Declared, "an option asks for a graph"))
}

fn points(table: &Table<'_>, names_axes: bool) -> Option<Evidence> {
    if table.typed.is_some_and(|typed| typed.geometry().is_some()) {
        Some(Evidence::of(Format::Points, Strength::Declared, "it has a geometry"))
    } else if names_axes {
        Some(Evidence::of(Format::Points, Strength::Strong, "its headings name the axes of points"))
    } else if table.is_numeric.contains(&true) || Packing::is_in(table) || BitString::is_in(table) {
        Some(Evidence::of(Format::Points, Strength::Plain, "each row may be a point"))
    } else {
        None
    }
}

fn condensed(table: &Table<'_>, chosen: &[usize]) -> Option<Evidence> {
    let is_value = |&at: &usize| {
        table.is_numeric[at]
            && !table.headings.get(at).is_some_and(|h| h.is_empty() || headings::is_id(h))
    };
    let columns: Vec<usize> = (0..table.width).filter(is_value).collect();
    let is_distance = |&at: &usize| {
        table.sample.iter().all(|row| table.field(row, at).number().is_some_and(|x| x >= 0.0))
    };
    let is_list = match columns.len() {
        _ if !chosen.is_empty() => false,
        1 => Some(table.row_count(usize::MAX))
            .is_some_and(|len| len > MAX_UNREMARKED_LIST && is_triangular(len)),
        len => {
            table.sample.len() == 1
                && (len > MAX_UNREMARKED_LIST || (len >= 6 && is_triangular(len)))
        }
    };
    (is_list && columns.iter().all(is_distance)).then(|| {
        let reason = "its numbers may be the distances between all pairs, in one list";
        Evidence::of(Format::Condensed, Strength::Hint, reason)
    })
}
