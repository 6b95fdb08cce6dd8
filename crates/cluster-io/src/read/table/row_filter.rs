//! Tests the rows of pairs against the conditions of `--require`, and judges the outcome.

use super::layout::Table;
use crate::error::{fault, quoted};
use crate::message::counted;
use crate::read::condition::Condition;
use crate::read::text::field::{DecimalMarks, Field};
use crate::read::text::records::TextRow;
use crate::{ReadError, ReadOptions, headings};

/// A condition, with what it has met among the rows of two different names.
struct Test {
    condition: Condition,
    /// The condition as it was given, in quotes.
    text: String,
    column: usize,
    marks: DecimalMarks,
    failed: usize,
    missing: usize,
}

/// The conditions on the rows of one table. By default there are none.
#[derive(Default)]
pub(crate) struct RowFilter {
    tests: Vec<Test>,
    /// How many rows of two different names were tested, and how many of them were kept.
    rows: usize,
    kept: usize,
}

impl RowFilter {
    pub fn new(table: &Table<'_>, options: &ReadOptions) -> Result<Self, ReadError> {
        let test = |text: &String| {
            let condition: Condition = text.parse()?;
            let column = table.column(&condition.column)?;
            check_unit(table, &condition.column, column)?;
            let (text, marks) = (quoted(text), DecimalMarks::default());
            Ok(Test { condition, text, column, marks, failed: 0, missing: 0 })
        };
        let tests = options.conditions.iter().map(test).collect::<Result<_, ReadError>>()?;
        Ok(Self { tests, ..Self::default() })
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.tests.iter().map(|test| test.column)
    }

    /// Whether `row` meets every condition. A missing value meets none.
    #[inline]
    pub fn keeps(
        &mut self,
        table: &Table<'_>,
        row: &TextRow<'_>,
        is_loop: bool,
    ) -> Result<bool, ReadError> {
        let (mut is_kept, count) = (true, usize::from(!is_loop));
        for test in &mut self.tests {
            let holds = match table.field(row, test.column) {
                Field::Number(value, mark) => {
                    test.marks.note(mark, row.line, test.column);
                    test.condition.holds(value)
                }
                Field::Missing => {
                    test.missing += count;
                    false
                }
                _ => {
                    let (cell, text) = (quoted(row.get(test.column)), &test.text);
                    let error = fault!(BadValue, "{cell} is not a number, which {text} needs");
                    return Err(error.at(row.line, test.column));
                }
            };
            test.failed += if holds { 0 } else { count };
            is_kept &= holds;
        }
        self.rows += count;
        self.kept += if is_kept { count } else { 0 };
        Ok(is_kept)
    }

    /// Refuses numbers whose commas could mean two things, once all rows are tested.
    pub fn check_marks(&self, table: &Table<'_>) -> Result<(), ReadError> {
        self.tests.iter().try_for_each(|test| test.marks.check(table.is_comma_customary()))
    }

    /// Says how many rows were left out, if there are conditions.
    pub fn summary(&self) -> Option<String> {
        let texts = Vec::from_iter(self.tests.iter().map(|test| &test.text[..])).join(" and ");
        let (left_out, rows) = (self.rows - self.kept, counted(self.rows, "row"));
        (!texts.is_empty()).then(|| format!("{texts} left out {left_out} of {rows} of two names"))
    }

    /// Notices on missing values, and on conditions that keep no pair or every pair.
    pub fn notices(&self) -> Vec<String> {
        let mut notices = Vec::new();
        for Test { text, failed, missing, .. } in self.tests.iter().filter(|_| self.rows > 0) {
            if *missing > 0 {
                let rows = counted(*missing, "row");
                notices.push(format!("{text} left out {rows} in which its column has no value"));
            }
            if *failed == 0 || *failed == self.rows {
                let pairs = if *failed == 0 { "every" } else { "no" };
                notices.push(format!("{pairs} pair meets {text}; is that in the column's unit?"));
            }
        }
        if self.kept == 0 && self.tests.iter().any(|test| test.failed > 0) && notices.is_empty() {
            notices.push("no pair meets all conditions of `--require`".to_owned());
        }
        notices
    }
}

/// Refuses `pident` as the name of fractions, and `fident` as that of per cent, since the bound
/// would be off by a factor of 100.
fn check_unit(table: &Table<'_>, name: &str, column: usize) -> Result<(), ReadError> {
    let Some([usual, unit]) = table.hits.as_ref().map(|hits| hits.identity_terms()) else {
        return Ok(());
    };
    let is_named = |known: &str| headings::same(known, name);
    if (is_named("pident") || is_named("fident"))
        && !is_named(usual)
        && !is_named(table.heading(column))
    {
        return Err(fault!(
            BadOption,
            "the identities here are {unit}, so `--require` takes them as {usual}, and not as {name}"
        ));
    }
    Ok(())
}
