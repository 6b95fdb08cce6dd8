//! Parses a condition on a column, such as `length>=50`.

use std::cmp::Ordering;
use std::str::FromStr;

use crate::ReadError;
use crate::error::{fault, quoted};

/// A bound on the numbers in one column.
#[derive(Debug, Clone)]
pub(crate) struct Condition {
    /// A heading, or a number from 1.
    pub(crate) column: String,
    /// The side of the bound on which a value must lie.
    side: Ordering,
    allows_equal: bool,
    bound: f64,
    /// What single precision makes of the bound, if that is still the same short decimal.
    single_bound: f64,
}

impl FromStr for Condition {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let malformed =
            |advice: &str| fault!(BadOption, "`--require` cannot take {}; {advice}", quoted(text));
        let form = "write one column, >= or <=, and a number, all in quotes, as in 'length>=50'";
        let sign = text.rfind(['<', '>']).ok_or_else(|| malformed(form))?;
        let (column, rest) = (text[..sign].trim(), &text[sign + 1..]);
        let number = rest.strip_prefix('=').unwrap_or(rest).trim();
        if number.ends_with('%') {
            return Err(malformed("leave out the %, and write the number in the column's unit"));
        }
        let has_other_sign =
            column.ends_with(['<', '>', '=']) || column.contains("<=") || column.contains(">=");
        let bound = number.parse::<f64>().ok().filter(|bound| bound.is_finite());
        let bound = bound
            .filter(|_| !column.is_empty() && !has_other_sign)
            .ok_or_else(|| malformed(form))?;
        let single = bound as f32;
        Ok(Self {
            column: column.to_owned(),
            side: if text[sign..].starts_with('>') { Ordering::Greater } else { Ordering::Less },
            allows_equal: rest.starts_with('='),
            bound,
            single_bound: match single.to_string().parse() == Ok(bound) {
                true => single.into(),
                false => bound,
            },
        })
    }
}

impl Condition {
    pub(crate) fn holds(&self, value: f64) -> bool {
        match value == self.bound || value == self.single_bound {
            true => self.allows_equal,
            false => value.partial_cmp(&self.bound) == Some(self.side),
        }
    }
}
