//! Splits text into rows of trimmed fields.

use std::borrow::Cow;

use csv_core::ReadFieldResult;

use crate::ReadError;
use crate::error::fault;
use crate::number::{Field, is_spreadsheet_error};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Row<'a> {
    pub line: usize,
    pub fields: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// Fields past the end read as empty.
    pub fn get(&self, field: usize) -> &str {
        self.fields.get(field).map_or("", |field| field)
    }

    /// The number of fields up to the last that is not empty.
    pub fn filled_len(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    /// Parses a field, and places any error at it.
    pub fn parse<T>(
        &self,
        field: usize,
        parse: impl Fn(&str) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let parsed = match self.fields.get(field) {
            Some(text) => parse(text),
            None => Err(fault!(CountMismatch, "the line ends too early; is the file cut short?")),
        };
        parsed.map_err(|error| error.at(self.line, field))
    }
}

/// The text of a comment line or of a fence pasted from Markdown, without its mark.
pub(crate) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let text = line
        .strip_prefix(['#', '%'])
        .or_else(|| line.strip_prefix("//"))
        .or_else(|| line.strip_prefix("```"))?;
    (!is_spreadsheet_error(line)).then_some(text)
}

/// A cursor over the rows that are neither blank nor comments.
#[derive(Debug, Clone)]
pub(crate) struct Records<'a> {
    rest: &'a str,
    line: usize,
    pub delimiter: Delimiter,
    /// If set, a line such as `#1 seed,2,3` with this many fields is a row, not a comment.
    pub marked_width: Option<usize>,
    /// The first such line.
    pub first_marked: Option<usize>,
    /// A first word that makes a line a comment.
    remark_word: Option<&'static str>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        Self {
            rest: text,
            line: 0,
            delimiter,
            marked_width: None,
            first_marked: None,
            remark_word: None,
        }
    }

    /// Also skips the lines whose first word is `word`.
    pub fn with_remarks(self, word: &'static str) -> Self {
        Self { remark_word: Some(word), ..self }
    }

    /// Skips the first `count` lines, whatever they hold.
    pub fn after_line(self, count: usize) -> Self {
        let skipped: usize = self.rest.split_inclusive('\n').take(count).map(str::len).sum();
        Self { rest: &self.rest[skipped..], line: count, ..self }
    }

    /// Reads the next row into `row`; false at the end.
    pub fn next_into(&mut self, row: &mut Row<'a>) -> Result<bool, ReadError> {
        while !self.rest.is_empty() {
            let start = self.rest;
            let end = memchr::memchr(b'\n', start.as_bytes()).unwrap_or(start.len());
            let line = &start[..end];
            self.rest = start.get(end + 1..).unwrap_or("");
            self.line += 1;
            row.line = self.line;
            row.fields.clear();
            if self.remark_word.is_some_and(|word| {
                line.split_whitespace().next().is_some_and(|first| first.eq_ignore_ascii_case(word))
            }) {
                continue;
            }
            let remark =
                if line.starts_with(|c: char| c.is_ascii_digit()) { None } else { comment(line) };
            if let Some(text) = remark {
                if self.marked_width.is_none() || text.starts_with([' ', '#', '%']) {
                    continue;
                }
                self.split_plain(line, row);
                if Some(row.fields.len()) != self.marked_width
                    || !row.fields[1..].iter().any(|f| Field::parse(f, None).number().is_some())
                {
                    continue;
                }
                self.first_marked.get_or_insert(row.line);
            } else if memchr::memchr(b'"', line.as_bytes()).is_some() {
                self.split_quoted(start, row)?;
            } else {
                self.split_plain(line, row);
            }
            if row.filled_len() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn next_row(&mut self) -> Result<Option<Row<'a>>, ReadError> {
        let mut row = Row::default();
        Ok(self.next_into(&mut row)?.then_some(row))
    }

    /// Calls `visit` on each remaining row.
    pub fn for_each(
        &mut self,
        mut visit: impl FnMut(&Row<'a>) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut row = Row::default();
        while self.next_into(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }

    /// Up to `count` of the next rows, as far as they can be read, without moving on.
    pub fn peek(&self, count: usize) -> Vec<Row<'a>> {
        let mut records = self.clone();
        std::iter::from_fn(|| records.next_row().ok().flatten()).take(count).collect()
    }

    #[inline]
    fn split_plain(&self, line: &'a str, row: &mut Row<'a>) {
        let Delimiter::Byte(delimiter) = self.delimiter else {
            return row.fields.extend(line.split_ascii_whitespace().map(Cow::Borrowed));
        };
        let mut start = 0;
        for end in memchr::memchr_iter(delimiter, line.as_bytes()).chain([line.len()]) {
            row.fields.push(line[start..end].trim().into());
            start = end + 1;
        }
        // Files of numbers edited by hand mix spaces in with their tabs.
        let words = line.split_ascii_whitespace();
        if delimiter == b'\t'
            && row.fields.len() == 1
            && line.contains(' ')
            && words.clone().all(|word| crate::number::real(word).is_ok())
        {
            row.fields = words.map(Cow::Borrowed).collect();
        }
    }

    /// Reads one record from `start`, which may run over several lines.
    fn split_quoted(&mut self, start: &'a str, row: &mut Row<'a>) -> Result<(), ReadError> {
        let mut rest = start;
        loop {
            let blanks: &[char] =
                if self.delimiter == Delimiter::Blanks { &[' ', '\t'] } else { &[' '] };
            rest = rest.trim_start_matches(blanks);
            let is_end = |byte: u8| match self.delimiter {
                Delimiter::Byte(delimiter) => byte == delimiter || byte == b'\n',
                Delimiter::Blanks => byte.is_ascii_whitespace(),
            };
            let is_quoted = rest.starts_with('"');
            let closed = if is_quoted { closing_quote(rest) } else { Some(0) };
            let Some(closed) = closed else {
                let error = fault!(Syntax, "this quote is never closed; is the file cut short?");
                return Err(error.at(row.line, row.fields.len()));
            };
            let end =
                rest.bytes().skip(closed).position(is_end).map_or(rest.len(), |at| closed + at);
            if is_quoted {
                self.line += memchr::memchr_iter(b'\n', &rest.as_bytes()[..closed]).count();
                row.fields.push(unquote(rest[..end].trim_end()));
            } else if end > 0 || self.delimiter != Delimiter::Blanks {
                row.fields.push(rest[..end].trim().into());
            }
            let is_last = rest.as_bytes().get(end).is_none_or(|&byte| byte == b'\n');
            rest = rest.get(end + 1..).unwrap_or("");
            if is_last {
                self.rest = rest;
                return Ok(());
            }
        }
    }
}

/// The offset just past the quote that closes the one at the start of `text`.
fn closing_quote(text: &str) -> Option<usize> {
    let mut quotes = memchr::memchr_iter(b'"', text.as_bytes()).skip(1).peekable();
    loop {
        let at = quotes.next()?;
        if quotes.next_if_eq(&(at + 1)).is_none() {
            return Some(at + 1);
        }
    }
}

fn unquote(field: &str) -> Cow<'_, str> {
    if let Some(inner) = field[1..].strip_suffix('"').filter(|inner| !inner.contains('"')) {
        return inner.trim().into();
    }
    let mut text = vec![0; field.len()];
    let mut reader = csv_core::ReaderBuilder::new().delimiter(0).build();
    match reader.read_field(field.as_bytes(), &mut text) {
        (ReadFieldResult::InputEmpty, _, len) => {
            String::from_utf8_lossy(&text[..len]).trim().to_owned().into()
        }
        _ => field.into(),
    }
}
