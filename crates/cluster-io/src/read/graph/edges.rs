//! Reads a table with a row for each edge.

use rustc_hash::FxHashSet;

use super::listing::{Listing, length, unstated_length, unused_length};
use crate::error::{fault, miscount};
use crate::headings::{self, Sense};
use crate::read::matrix::scale::ValueScale;
use crate::read::spelling::lookalikes;
use crate::read::table::count_line::{CountLine, Counted};
use crate::read::table::layout::Table;
use crate::read::table::link_columns::{LinkColumns, filled_columns, konect};
use crate::read::table::links::{Link, Links};
use crate::read::table::row_filter::RowFilter;
use crate::{Dataset, Format, ReadError, ReadOptions};

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let columns = LinkColumns::choose(table, options, Format::Edges)?;
    let LinkColumns { ends: end_columns, length: length_column } = columns;
    if length_column.is_none() {
        let advice = "`--columns` takes the two ends and then the value";
        unstated_length(options).map_err(|error| error.advising(advice))?;
    }
    let check = |cell, is_loop| match options.similarity {
        Some(_) if !options.unweighted => ValueScale::of(options, []).of_link(cell, is_loop),
        _ => length(options, || cell),
    };
    let Links { ids, links, no_hit_notice } =
        Links::read(table, columns, options, &mut RowFilter::default(), check)?;
    let is_fraction =
        |id: &str| id.contains('.') && crate::number::real(id).is_ok_and(|x| x.fract() != 0.0);
    if options.format.is_none() && ids.iter().take(4).any(|id| is_fraction(&id)) {
        let error = fault!(
            Ambiguous,
            "these look like coordinates, but an option or the file's name asks for a graph; give `--format edges` or `--format points`"
        );
        return Err(error.on_line(table.sample[0].line));
    }
    check_stated_counts(table, ids.len(), &links)?;
    let mut notices = Vec::from_iter(lookalikes(&ids, "vertices").into_iter().chain(no_hit_notice));
    let loops = links.iter().filter(|link| link.ends[0] == link.ends[1]).count();
    if length_column.is_some()
        && options.format.is_none()
        && !options.missing_is_far
        && 2 * loops > ids.len().max(2)
    {
        notices.push("most vertices have a row from each to itself, as in a table of distances, but the rows were read as edges, and so paths may be shorter; `--format pairs` takes the distances as they are, and `--missing-is-far` lets pairs be left out".to_owned());
    }
    let is_alone = |end: &u32| !links[1..].iter().any(|link| link.ends.contains(end));
    if table.headings.is_empty()
        && options.header.is_none()
        && !table.is_numeric.contains(&true)
        && links.len() > 1
        && links[0].ends.iter().all(is_alone)
    {
        notices.push(format!(
            "line {} was read as an edge; give `--header` if it holds headings",
            links[0].line
        ));
    }
    // Files that were joined bring their headings along.
    if let [Some(a), Some(b)] = end_columns.map(|at| ids.position(table.heading(at)))
        && Sense::Source.fits(&ids.get(a))
        && let Some(link) = links.iter().find(|link| link.ends == [a as u32, b as u32])
    {
        notices.push(format!("line {} repeats the headings, but was read as an edge", link.line));
    }
    let stated_vertices = match table.count_line {
        Some(CountLine { counted: Counted::Graph { vertices }, .. }) => Some(vertices),
        _ => None,
    };
    let is_first_link = |count_line: CountLine| count_line.line == links[0].line as usize;
    if stated_vertices.is_some()
        && options.header.is_none()
        && table.count_line.is_some_and(is_first_link)
    {
        if links[0].ends.iter().any(is_alone) {
            let error = fault!(
                Ambiguous,
                "this row may be an edge, or count the vertices and edges; give `--no-header` or `--header`"
            );
            return Err(error.on_line(links[0].line as usize));
        }
        notices.push(format!(
            "line {} was read as an edge; give `--header` if it holds counts",
            links[0].line
        ));
    }
    if let Some(stated) = stated_vertices.filter(|&stated| stated > ids.len()) {
        notices.push(format!(
            "{stated} vertices are counted, but only the {} with an edge were read",
            ids.len()
        ));
    }
    let is_similarity = |&at: &usize| headings::is_similarity(table.heading(at));
    if let Some(at) = length_column
        .filter(|at| is_similarity(at) && !options.unweighted && options.similarity.is_none())
    {
        notices.push(format!(
            "column {} was read as lengths, but its heading says similarities; give `--similarity` with `--missing-is-far`, or `--unweighted`",
            table.column_name(at)
        ));
    }
    let says_directed = |comment: &&str| {
        comment.split_whitespace().any(|word| word.eq_ignore_ascii_case("directed"))
    };
    let is_directed = table.comments.first().is_some_and(says_directed)
        || konect(table).is_some_and(|(words, _)| words[0] == "asym")
        || table
            .find_heading(|heading| headings::same(heading, "type"))
            .is_some_and(|at| table.sample.iter().any(|row| says_directed(&row.get(at))));
    let edges = links.into_iter().map(|link| (link.ends, link.length)).collect();
    let length_name = length_column.map(|at| format!("column {}", table.column_name(at)));
    let is_unused = |at: &usize| !end_columns.contains(at) && length_column != Some(*at);
    let unused: Vec<usize> = filled_columns(table).into_iter().filter(is_unused).collect();
    if length_column.is_none() {
        let ends = end_columns.map(|at| table.column_name(at)).join(",");
        let mut spare = unused.iter().filter(|&&at| table.is_numeric[at]);
        notices.extend(spare.find_map(|&at| unused_length(&ends, table.heading(at), options)));
    }
    let left_out = table.list(unused);
    Listing { ids, edges, is_directed, length_name, left_out, notices }
        .into_dataset(Format::Edges, options)
}

/// Checks SNAP's "Nodes: 5 Edges: 7" and KONECT's "7 5 5" against the rows.
fn check_stated_counts(
    table: &Table<'_>,
    vertices: usize,
    links: &[Link],
) -> Result<(), ReadError> {
    let count_after = |label: &str| {
        table.comments.iter().find_map(|comment| {
            comment
                .split_whitespace()
                .skip_while(|word| !word.eq_ignore_ascii_case(label))
                .nth(1)?
                .parse::<usize>()
                .ok()
        })
    };
    let by_konect = || konect(table)?.1?.split_whitespace().next()?.parse().ok();
    let last_line = links.last().map_or(0, |link| link.line as usize);
    if let Some(stated) = count_after("edges:").or_else(by_konect) {
        // Lists differ in whether they count an edge once or in both directions.
        let distinct = || {
            links
                .iter()
                .map(|&Link { ends: [a, b], .. }| (a.min(b), a.max(b)))
                .collect::<FxHashSet<_>>()
                .len()
        };
        if stated != links.len() && stated != 2 * links.len() && stated != distinct() {
            return Err(miscount("edges", stated, links.len()).on_line(last_line));
        }
    }
    match count_after("nodes:") {
        Some(stated) if stated != vertices => {
            let error = fault!(
                CountMismatch,
                "a comment states {stated} nodes, but the edges name {vertices}; correct or remove it"
            );
            Err(error.on_line(last_line))
        }
        _ => Ok(()),
    }
}
