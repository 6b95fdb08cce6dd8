//! Splits text into rows of trimmed fields.

use std::borrow::Cow;
use std::rc::Rc;

use super::field::is_spreadsheet_error;
use super::quoting::{closing_quote, split_simple, unquote};
use crate::ReadError;
use crate::error::fault;
use crate::number::real;

/// A look ahead stops after about this many fields.
const MAX_PEEKED_FIELDS: usize = 4_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    #[default]
    Blanks,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct TextRow<'a> {
    pub line: usize,
    pub fields: Vec<Cow<'a, str>>,
}

impl TextRow<'_> {
    /// The text of a field. Fields past the end read as empty.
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

/// Steps through rows, and reuses one row's memory for all.
pub(crate) trait Cursor<'a> {
    /// Reads the next row into `row`. Returns false at the end.
    fn next_into(&mut self, row: &mut TextRow<'a>) -> Result<bool, ReadError>;

    /// Calls `visit` on each remaining row.
    fn for_each(
        &mut self,
        mut visit: impl FnMut(&TextRow<'a>) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut row = TextRow::default();
        while self.next_into(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }
}

/// A cursor over the rows that are neither blank nor comments.
#[derive(Debug, Clone, Default)]
pub(crate) struct Records<'a> {
    rest: &'a str,
    line: usize,
    pub delimiter: Delimiter,
    /// The numbers of the lines, such as `#1 seed,2,3`, that are rows in spite of their mark.
    adopted: Rc<[usize]>,
    /// A first word that makes a line a comment.
    remark_word: Option<&'static str>,
    /// Whether a quote is a character like any other.
    is_literal: bool,
}

impl<'a> Cursor<'a> for Records<'a> {
    #[inline]
    fn next_into(&mut self, row: &mut TextRow<'a>) -> Result<bool, ReadError> {
        self.advance(row, |_, _| {})
    }
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        Self { rest: text, delimiter, ..Self::default() }
    }

    /// The fields of one line, whatever it starts with.
    pub fn split_line(line: &'a str, delimiter: Delimiter) -> TextRow<'a> {
        let mut records = Self::new(line, delimiter);
        records.adopt(&[1]);
        records.next_row().ok().flatten().unwrap_or_default()
    }

    /// Reads these lines, in rising order, as rows although they start like comments.
    pub fn adopt(&mut self, lines: &[usize]) {
        self.adopted = lines.into();
    }

    /// The remaining lines that start like comments, with their numbers.
    pub fn marked_lines(&self) -> Vec<(usize, &'a str)> {
        let starts_line = |&at: &usize| {
            self.rest[..at].trim_end_matches([' ', '\t']).bytes().last().is_none_or(|b| b == b'\n')
        };
        let mut marks = memchr::memrchr3_iter(b'#', b'%', b'/', self.rest.as_bytes());
        let Some(last) = marks.find(starts_line) else { return Vec::new() };
        let (mut records, mut row, mut lines) = (self.clone(), TextRow::default(), Vec::new());
        while self.rest.len() - records.rest.len() <= last
            && records.advance(&mut row, |number, line| lines.push((number, line))) == Ok(true)
        {
        }
        lines
    }

    pub fn lines_left(&self) -> usize {
        memchr::memchr_iter(b'\n', self.rest.as_bytes()).count()
    }

    /// Also skips the lines whose first word is `word`.
    pub fn with_remarks(self, word: &'static str) -> Self {
        Self { remark_word: Some(word), ..self }
    }

    /// Takes quotes as they stand. The delimiter must be a byte.
    pub fn without_quoting(self) -> Self {
        Self { is_literal: true, ..self }
    }

    /// Skips the first `count` lines, whatever they hold.
    pub fn after_line(self, count: usize) -> Self {
        let skipped: usize = self.rest.split_inclusive('\n').take(count).map(str::len).sum();
        Self { rest: &self.rest[skipped..], line: count, ..self }
    }

    /// Reads the next row into `row`, and calls `skip` on each comment on the way.
    fn advance(
        &mut self,
        row: &mut TextRow<'a>,
        mut skip: impl FnMut(usize, &'a str),
    ) -> Result<bool, ReadError> {
        while !self.rest.is_empty() {
            let start = self.rest;
            let end = memchr::memchr(b'\n', start.as_bytes()).unwrap_or(start.len());
            let line = &start[..end];
            self.rest = start.get(end + 1..).unwrap_or("");
            self.line += 1;
            row.line = self.line;
            row.fields.clear();
            if self.remark_word.is_some_and(|word| {
                line.trim_start().split_at_checked(word.len()).is_some_and(|(first, rest)| {
                    first.eq_ignore_ascii_case(word) && !rest.starts_with(char::is_alphanumeric)
                })
            }) {
                continue;
            }
            let is_marked =
                !line.starts_with(|c: char| c.is_ascii_digit()) && comment(line).is_some();
            if is_marked && self.adopted.binary_search(&self.line).is_err() {
                skip(self.line, line);
                continue;
            }
            if !self.split_plain(line, row) {
                row.fields.clear();
                self.split_quoted(start, row)?;
            }
            if row.filled_len() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn next_row(&mut self) -> Result<Option<TextRow<'a>>, ReadError> {
        let mut row = TextRow::default();
        Ok(self.next_into(&mut row)?.then_some(row))
    }

    /// Up to `count` of the next rows, as far as they can be read, without moving on.
    pub fn peek(&self, count: usize) -> Vec<TextRow<'a>> {
        let mut records = self.clone();
        let mut fields = 0;
        let next = || {
            let row = records.next_row().ok().flatten().filter(|_| fields < MAX_PEEKED_FIELDS)?;
            fields += row.fields.len();
            Some(row)
        };
        std::iter::from_fn(next).take(count).collect()
    }

    /// Splits a line quickly. Returns false if its quotes need more care.
    #[inline]
    fn split_plain(&self, line: &'a str, row: &mut TextRow<'a>) -> bool {
        let words = line.split_ascii_whitespace();
        let Delimiter::Byte(delimiter) = self.delimiter else {
            row.fields.extend(words.map(Cow::Borrowed));
            // Among word vectors, a quote that nothing on its line closes is part of a word.
            return memchr::memchr(b'"', line.as_bytes()).is_none()
                || (line.matches('"').count() % 2 == 1
                    && row.fields.len() > 2
                    && row.fields[1..].iter().all(|word| real(word).is_ok()));
        };
        if self.is_literal {
            row.fields.extend(line.split(char::from(delimiter)).map(|field| field.trim().into()));
            return true;
        }
        if !split_simple(line, delimiter, &mut row.fields) {
            return false;
        }
        // Files of numbers edited by hand mix spaces in with their tabs.
        if delimiter == b'\t'
            && row.fields.len() == 1
            && line.contains(' ')
            && words.clone().all(|word| real(word).is_ok())
        {
            row.fields = words.map(Cow::Borrowed).collect();
        }
        true
    }

    /// Reads one record from `start`, which may run over several lines.
    fn split_quoted(&mut self, start: &'a str, row: &mut TextRow<'a>) -> Result<(), ReadError> {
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
