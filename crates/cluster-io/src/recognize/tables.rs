//! The evidence on what a table holds.

use super::evidence::{Claim, Evidence, Strength};
use super::{links, site_tables, squares};
use crate::matrix::condensed::is_triangular;
use crate::option_fit::admits;
use crate::table::headings;
use crate::table::layout::Table;
use crate::table::link_columns::filled_columns;
use crate::table::packing::Packing;
use crate::{Format, ReadOptions};

/// A lone row or column of more numbers than this may be a list of distances.
const MAX_UNREMARKED_LIST: usize = 10;

/// `is_named_edges` is what the file's name says.
pub(crate) fn evidence(
    table: &Table<'_>,
    is_named_edges: bool,
    options: &ReadOptions,
) -> Vec<Evidence> {
    let chosen = table.chosen_columns(options).unwrap_or_default();
    let mut evidence = match chosen.is_empty() {
        true => squares::of_table(table, options),
        false => Vec::new(),
    };
    let is_matrix = squares::has_matrix_shape(&evidence);
    // Among the names of a matrix's points, x and y are two like any other.
    let names_axes = !is_matrix && headings::name_axes(&table.headings);
    if is_named_edges {
        evidence.push(Evidence::of(Format::Edges, Strength::Declared, "its name says edges"));
    } else if options.needs_graph() && !(names_axes && table.width > 2 && chosen.is_empty()) {
        evidence.extend(any_edges(table, &evidence));
    }
    // The surveys of links take time, which is lost if the options rule them out.
    if admits(options, Format::Edges) {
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

/// Where a graph is asked for, any table may list edges, unless it is too wide for that and square.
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
    } else if table.is_numeric.contains(&true) || Packing::is_in(table) {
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
