//! Recognises the hits of a sequence search by their headings or their layout, and names their columns.

use super::hits::{Hits, kind_of};
use super::layout::Table;
use crate::read::rounding::{largest_finite, likely_top};
use crate::read::text::records::TextRow;
use crate::{Format, ReadOptions, headings};

/// The tools write this many columns by default, in one order.
const STANDARD_WIDTH: usize = 12;
const EVALUE_COLUMN: usize = 10;

/// No tool has this many columns to offer.
const MAX_WIDTH: usize = 200;

impl<'a> Table<'a> {
    /// Notes whether the rows are hits, and if so gives the usual names to columns that have none.
    /// `text` is the table's file, or is empty for a frame.
    pub fn find_hits(&mut self, text: &'a str, options: &ReadOptions) {
        let may_be_links = matches!(options.format, None | Some(Format::Pairs | Format::Edges));
        let wants_points = options.metric.is_some() || options.input.is_some();
        if !may_be_links || wants_points || self.width > MAX_WIDTH {
            return;
        }
        let fields =
            self.comments.iter().rev().find_map(|line| line.trim().strip_prefix("Fields:"));
        let stated: Vec<String> = match fields.filter(|_| self.headings.is_empty()) {
            Some(fields) => fields.split(',').map(|name| name.trim().to_owned()).collect(),
            None => self.headings.clone(),
        };
        let kinds = stated.iter().take(self.width).map(|name| kind_of(name)).collect();
        let named = self.hits_with(kinds);
        // Numbered names, or other headings, leave room for a table of points.
        let has_words = self.is_numeric.starts_with(&[false, false]);
        let is_plain = named.is_some() || (has_words && headings::only_count(&stated));
        let by_layout = || {
            // Users often put the lengths of the sequences before the E-value.
            let is_count = |row| self.field(row, EVALUE_COLUMN).number().is_some_and(|x| x > 10.0);
            let counts = self.sample.iter().filter(|&row| is_count(row)).count();
            let known = if 2 * counts > self.sample.len() { EVALUE_COLUMN } else { STANDARD_WIDTH };
            let kinds = (0..known).map(Some).collect();
            self.has_standard_columns().then(|| self.hits_with(kinds))?
        };
        let Some(hits) = named.or_else(by_layout) else { return };
        if !options.needs_pairs() && (!is_plain || options.as_given) {
            let advice = hits.advice();
            self.hint =
                Some(format!("the rows look like the hits of a search; if they are, {advice}"));
            return;
        }
        if self.headings.is_empty() {
            let name = |at| hits.usual_name(at).or(stated.get(at).map(String::as_str));
            self.headings = (0..self.width).map(|at| name(at).unwrap_or("").to_owned()).collect();
        } else if self.typed.is_some() && self.is_hit(&self.headings_as_row()) {
            self.notices.push(
                "the headings look like a hit, which was not read; load the table without a header"
                    .to_owned(),
            );
        }
        self.hits = Some(Hits { lone_queries: lone_queries(text), ..hits });
    }

    /// The hits in this table, if these kinds of columns include a query, a subject and an identity.
    fn hits_with(&self, kinds: Vec<Option<usize>>) -> Option<Hits<'a>> {
        let find = |kind| kinds.iter().take(self.width).position(|&each| each == Some(kind));
        let (ends, identity) = ([find(0)?, find(1)?], find(2)?);
        let identities = self.rows_with([identity]).each();
        let identities = identities.filter_map(|row| self.field(&row, identity).number());
        let sample = identities.filter(|&value| value > 0.0).take(self.sample.len());
        let top = likely_top(largest_finite(sample));
        Some(Hits { ends, identity, top, lone_queries: Vec::new(), kinds })
    }

    /// The headings as cells, without the suffix that pandas gives to a repeated one.
    fn headings_as_row(&self) -> TextRow<'_> {
        let cell = |(at, heading): (usize, &'_ String)| match at > 2 {
            true => heading.split('.').next().unwrap_or_default().to_owned().into(),
            false => heading.clone().into(),
        };
        TextRow { line: 0, fields: self.headings.iter().enumerate().map(cell).collect() }
    }

    /// Whether most of the first rows are hits in the standard columns.
    fn has_standard_columns(&self) -> bool {
        if self.width < STANDARD_WIDTH {
            return false;
        }
        // A matrix of whole numbers may pass for hits, but for its diagonal.
        let has_diagonal = |skip: usize| {
            let cell = |at: usize| self.sample[at].get(at + skip);
            self.sample.len() >= 4 && (1..4).all(|at| cell(at) == cell(0))
        };
        let rows = self.rows_with(0..STANDARD_WIDTH).each().filter(|row| row.get(1) != "*");
        let votes = rows.take(self.sample.len()).map(|row| if self.is_hit(&row) { 1 } else { -2 });
        !(0..2).any(has_diagonal) && votes.sum::<i32>() > 0
    }

    /// Whether a row has an identity, and counts and positions that fit one alignment.
    fn is_hit(&self, row: &TextRow<'_>) -> bool {
        let number = |at: usize| self.field(row, at).number().unwrap_or(f64::NAN);
        let counts: [f64; 7] = std::array::from_fn(|at| number(3 + at));
        let [length, mismatches, gaps, query_start, query_end, start, end] = counts;
        // A translated search spans three bases for each residue.
        let fits = |span: f64| (length / 2.0..=4.0 * length).contains(&(span.abs() + 1.0));
        (0.0..=100.0).contains(&number(2))
            && counts.iter().all(|&count| count >= 0.0 && count.fract() == 0.0)
            && length >= 5.0
            && mismatches + gaps < length
            && fits(query_end - query_start)
            && fits(end - start)
    }
}

/// The queries of BLAST's comments that no row follows. The first word of a title is its id.
fn lone_queries(text: &str) -> Vec<&str> {
    const MARK: &str = "# Query:";
    let starts = memchr::memmem::find_iter(text.as_bytes(), MARK);
    let lone = starts.filter(|&at| at == 0 || text[..at].ends_with('\n')).filter_map(|at| {
        let mut lines = text[at + MARK.len()..].lines();
        let id = lines.next()?.split_whitespace().next()?;
        let mut block = lines.take_while(|line| !line.starts_with(MARK));
        block.all(|line| line.starts_with('#') || line.trim().is_empty()).then_some(id)
    });
    lone.collect()
}
