//! Guesses what a table holds: points, a matrix, pairs or edges.

use rustc_hash::FxHashSet;

use crate::matrix::tabular;
use crate::table::headings;
use crate::table::layout::Table;
use crate::table::link_columns;
use crate::text::records::Row;
use crate::{Format, ReadOptions};

/// Any complete list of pairs shows its names in both columns within this many rows.
const NAMED_ROWS: usize = 20_000;

pub(crate) fn guess(table: &mut Table<'_>, is_named_edges: bool, options: &ReadOptions) -> Format {
    let names_axes = headings::name_axes(&table.headings);
    let wants_points = options.metric.is_some() || options.id_column.is_some();
    let has_ends = |ends| !names_axes || share_names(table, ends);
    let is_graph = is_named_edges || link_columns::end_columns(table).is_some_and(has_ends);
    if !wants_points && (is_graph || (!names_axes && is_announced(table))) {
        return Format::Edges;
    }
    let filled = link_columns::filled_columns(table);
    let are_named_points = names_axes && filled.len() > 2 && options.columns.is_empty();
    if options.needs_graph()
        && !are_named_points
        && (filled.len() <= 3 || !options.columns.is_empty() || !tabular::is_likely(table))
    {
        return Format::Edges;
    }
    let chosen = table.chosen_columns(options).unwrap_or_default();
    if chosen.is_empty() && options.metric.is_none() && tabular::is_likely(table) {
        return Format::Matrix;
    }
    match *(if chosen.is_empty() { &filled[..] } else { &chosen[..] }) {
        _ if wants_points || (names_axes && chosen.is_empty()) => Format::Points,
        [a, b] if !table.is_numeric[a] && !table.is_numeric[b] => Format::Edges,
        [a, b] if are_numbered_ids(&table.headings, [a, b]) => Format::Edges,
        [a, b, length, ref more @ ..] if lists_pairs(table, [a, b], length, more) => Format::Pairs,
        _ => Format::Points,
    }
}

fn are_numbered_ids(all: &[String], columns: [usize; 2]) -> bool {
    let [Some(a), Some(b)] = columns.map(|at| all.get(at)) else { return false };
    headings::are_pair(a, b) && headings::may_be_id(a.trim_end_matches('1'))
}

/// The different names in each of two columns, and the number of rows looked at.
fn names(table: &Table<'_>, columns: [usize; 2]) -> ([FxHashSet<String>; 2], usize) {
    let (mut body, mut row) = (table.body.clone(), Row::default());
    let (mut names, mut rows) = (<[FxHashSet<String>; 2]>::default(), 0);
    while rows < NAMED_ROWS && body.next_into(&mut row) == Ok(true) {
        for (names, at) in names.iter_mut().zip(columns) {
            names.insert(row.get(at).to_owned());
        }
        rows += 1;
    }
    (names, rows)
}

/// Whether two columns draw on one set of names.
fn share_names(table: &Table<'_>, columns: [usize; 2]) -> bool {
    let ([first, second], _) = names(table, columns);
    2 * first.intersection(&second).count() >= first.len().min(second.len())
}

fn lists_pairs(table: &Table<'_>, [a, b]: [usize; 2], length: usize, more: &[usize]) -> bool {
    if !table.is_numeric[length] {
        return false;
    }
    let are_words = !table.is_numeric[a] && !table.is_numeric[b];
    let firsts: FxHashSet<&str> = table.sample.iter().map(|row| row.get(a)).collect();
    let seconds: FxHashSet<&str> = table.sample.iter().map(|row| row.get(b)).collect();
    let recur = firsts.len().min(seconds.len()) < table.sample.len() || table.sample.len() <= 3;
    if table.headings.is_empty() {
        // mash ends each row with its shared hashes, such as 456/1000.
        let is_share = |text: &str| {
            text.split_once('/')
                .is_some_and(|(a, b)| [a, b].iter().all(|n| n.parse::<u32>().is_ok()))
        };
        let is_mash = matches!(*more, [_, last] if is_share(table.sample[0].get(last)));
        return is_mash || (are_words && recur && (more.is_empty() || share_names(table, [a, b])));
    }
    let is_length = headings::length_rank(&table.headings[length]).is_some();
    let are_pair = headings::are_pair(&table.headings[a], &table.headings[b]);
    (is_length && are_pair) || (are_words && recur && (are_pair || share_names(table, [a, b])))
}

/// Whether the comments above a table call it a graph.
fn is_announced(table: &mut Table<'_>) -> bool {
    if link_columns::konect(table).is_some() {
        return true;
    }
    let says = |known: &[&str]| {
        let mut words =
            table.comments.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
        words.any(|word| known.iter().any(|known| known.eq_ignore_ascii_case(word)))
    };
    let ([a, b] | [a, b, _]) = link_columns::filled_columns(table)[..] else { return false };
    let is_name = |at| table.could_name(&table.sample, at);
    if !is_name(a) || !is_name(b) || table.is_numeric[a] != table.is_numeric[b] {
        return false;
    }
    if says(&["graph", "edges", "edgelist"]) {
        return true;
    }
    // Points are said to lie on an edge or in a network too, but a graph's names recur.
    let recur = || {
        let ([first, second], rows) = names(table, [a, b]);
        2 * first.union(&second).count() <= 3 * rows
    };
    let is_graph = says(&["edge", "network"]) && recur();
    let notice = "a comment suggests a graph; if the rows are points, give --format points";
    table.notices.extend(is_graph.then(|| notice.to_owned()));
    is_graph
}
