//! Chooses the columns of a table that hold the two ends of a link, and its length.

use rustc_hash::FxHashSet;

use super::layout::Table;
use crate::error::fault;
use crate::headings::{self, Sense};
use crate::{Format, ReadError, ReadOptions};

/// Headings that go together are sought among this many columns.
const MAX_PAIRED_COLUMN: usize = 16;

/// The words of a KONECT header, such as "sym unweighted", and the comment after it.
pub(crate) fn konect<'a>(table: &Table<'a>) -> Option<([&'a str; 2], Option<&'a str>)> {
    table.comments.iter().zip(1..).find_map(|(comment, next)| {
        let words: [&str; 2] = comment.split_whitespace().collect::<Vec<_>>().try_into().ok()?;
        let counts = table.comments.get(next).copied();
        ["sym", "asym", "bip"].contains(&words[0]).then_some((words, counts))
    })
}

/// The columns that are headed as a source and a target.
pub(crate) fn end_columns(table: &Table<'_>) -> Option<[usize; 2]> {
    Some([
        table.find_heading(|heading| Sense::Source.fits(heading))?,
        table.find_heading(|heading| Sense::Target.fits(heading))?,
    ])
}

/// The columns that hold anything, but for the index that data frames write without a heading.
pub(crate) fn filled_columns(table: &Table<'_>) -> Vec<usize> {
    let is_filled = |&at: &usize| table.sample.iter().any(|row| !row.get(at).is_empty());
    let mut filled: Vec<usize> = (0..table.width).filter(is_filled).collect();
    let has_no_heading = |at: usize| table.headings.get(at).is_some_and(String::is_empty);
    if filled.len() > 2 && has_no_heading(filled[0]) && !has_no_heading(filled[1]) {
        filled.remove(0);
    }
    filled
}

/// Columns, side by side or around a third, whose headings go together, as "u" and "v" do.
fn paired_columns(table: &Table<'_>, filled: &[usize]) -> Option<[usize; 2]> {
    let are_paired = |&[a, b]: &[usize; 2]| {
        table.headings.get(a).zip(table.headings.get(b)).is_some_and(|(first, second)| {
            (headings::are_pair(first, second) || headings::are_trip(first, second))
                && table.could_name(&table.sample, a)
                && table.could_name(&table.sample, b)
        })
    };
    // Two leading columns of words are the ends, whatever follows.
    let leads_with_words = filled.iter().take(2).all(|&at| !table.is_numeric[at]);
    let neighbours = filled.windows(2).take(if leads_with_words { 1 } else { MAX_PAIRED_COLUMN });
    let around_length = <[usize; 3]>::try_from(filled).ok().map(|[a, _, b]| [a, b]);
    let pairs = neighbours.flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[0]]]);
    pairs.chain(around_length.filter(|_| !leads_with_words)).find(are_paired)
}

/// Two columns of words, anywhere among others, whose headings go together or which share names.
fn columns_of_names(table: &Table<'_>, filled: &[usize]) -> Option<[usize; 2]> {
    let wordy = filled.iter().copied().take(MAX_PAIRED_COLUMN).filter(|&at| !table.is_numeric[at]);
    let names = |at: usize| FxHashSet::from_iter(table.sample.iter().map(|row| row.get(at)));
    let mut pairs =
        wordy.clone().flat_map(|a| wordy.clone().filter(move |&b| b > a).map(move |b| [a, b]));
    pairs.find(|&[a, b]| {
        let (first, second) = (names(a), names(b));
        let fewer = first.len().min(second.len());
        headings::go_together(table.heading(a), table.heading(b))
            || (fewer >= 2 && 2 * first.intersection(&second).count() >= fewer)
    })
}

/// Where a row has its two ends and its length.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LinkColumns {
    pub ends: [usize; 2],
    pub length: Option<usize>,
}

impl LinkColumns {
    /// A notice that names the other columns of numbers, unless the options, a heading or the
    /// layout single out the column of the values.
    pub fn rivals_notice(self, table: &Table<'_>, options: &ReadOptions) -> Option<String> {
        let taken = self.length.filter(|_| options.columns.is_empty())?;
        if table.hits.as_ref().is_some_and(|hits| hits.identity == taken) {
            return None;
        }
        let is_telling = |at: usize| match (table.heading(at), options.similarity) {
            // Tools write the similarity third. Whole numbers there may be counts.
            ("", _) => at == taken && !table.could_name(&table.sample, at),
            (heading, Some(_)) => headings::is_similarity(heading) && !Sense::Score.fits(heading),
            (heading, None) => headings::is_distance(heading),
        };
        let is_rival = |&at: &usize| {
            table.is_numeric[at]
                && at != taken
                && !self.ends.contains(&at)
                && (is_telling(at) || !is_telling(taken))
        };
        let rivals = Vec::from_iter(filled_columns(table).into_iter().filter(is_rival));
        let [a, b] = self.ends.map(|at| table.column_name(at));
        let example = table.column_name(*rivals.first()?);
        Some(format!(
            "the values were taken from column {}, and not from {}; to choose, give such as `--columns {a},{b},{example}`",
            table.column_name(taken),
            table.list(rivals)
        ))
    }

    pub fn choose(
        table: &Table<'_>,
        options: &ReadOptions,
        format: Format,
    ) -> Result<Self, ReadError> {
        match table.chosen_columns(options)?[..] {
            [] => {}
            [a, b] => return Ok(Self { ends: [a, b], length: None }),
            [a, b, length] => return Ok(Self { ends: [a, b], length: Some(length) }),
            _ => {
                return Err(fault!(
                    BadOption,
                    "`--columns` must name the two ends, and may name the length third"
                ));
            }
        }
        if let Some(hits) = &table.hits {
            let distance = table.find_heading(headings::is_distance);
            let length = distance.filter(|_| options.similarity.is_none()).or(Some(hits.identity));
            return Ok(Self { ends: hits.ends, length });
        }
        let filled = filled_columns(table);
        let rank = |&at: &usize| Some((headings::length_rank(table.headings.get(at)?)?, at));
        let is_similarity =
            |&at: &usize| table.is_numeric[at] && headings::is_similarity(table.heading(at));
        let similarities = filled.iter().copied().filter(is_similarity);
        let similarity = similarities
            .min_by_key(|&at| Sense::Score.fits(table.heading(at)))
            .filter(|_| format == Format::Pairs);
        let named_length = filled.iter().filter_map(rank).min().map(|(_, at)| at);
        let named_length = options.similarity.and(similarity).or(named_length);
        if let Some(ends) = end_columns(table) {
            let mut others = filled.iter().filter(|&&at| {
                let heading = &table.headings[at];
                !ends.contains(&at)
                    && table.is_numeric[at]
                    && !headings::is_id(heading)
                    && !Sense::Moment.fits(heading)
            });
            // Edges may do without a length, but similarities must be in some column.
            let needs_values = format == Format::Pairs && options.similarity.is_some();
            let first_other = others.next().filter(|_| filled.len() == 3 || needs_values).copied();
            let likeness = similarity.filter(|_| options.missing_is_far);
            return Ok(Self { ends, length: named_length.or(first_other).or(likeness) });
        }
        let among_others = || similarity.and_then(|_| columns_of_names(table, &filled));
        if let Some(ends) = paired_columns(table, &filled).or_else(among_others) {
            let others =
                || filled.iter().copied().filter(|at| !ends.contains(at) && table.is_numeric[*at]);
            let next = others().find(|&at| at > ends[1]).or_else(|| others().next());
            // Beside a similarity, a length is that of an alignment.
            let distance = named_length.filter(|&at| headings::is_distance(table.heading(at)));
            let length = distance.or(similarity).or(named_length).filter(|at| !ends.contains(at));
            if length.is_some() || format == Format::Pairs {
                return Ok(Self { ends, length: length.or(next) });
            }
        }
        let first_line = table.sample[0].line;
        match (&filled[..], konect(table)) {
            (&[a, b, ..], Some(([_, "unweighted"], _))) => Ok(Self { ends: [a, b], length: None }),
            (&[a, b], _) => Ok(Self { ends: [a, b], length: None }),
            (&[a, b, length], _) | (&[a, b, length, ..], Some(_)) => {
                Ok(Self { ends: [a, b], length: Some(length) })
            }
            (&[a, b, length, ..], _) if format == Format::Pairs => Ok(Self {
                ends: [a, b],
                length: named_length.filter(|&at| at > b).or(Some(length)),
            }),
            (&[_, _, ..], _) => Err(fault!(
                Ambiguous,
                "there are {} columns; name the two ends and any length with `--columns`",
                filled.len()
            )
            .on_line(first_line)),
            _ => Err(fault!(CountMismatch, "a row needs two ends, but this has one field")
                .on_line(first_line)),
        }
    }
}
