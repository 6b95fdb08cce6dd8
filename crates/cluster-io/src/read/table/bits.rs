//! Recognises fingerprints as toolkits write them: strings of bits, or hexadecimal strings.

use super::layout::Table;
use crate::read::text::field::Field;
use crate::read::text::records::TextRow;

/// Where the metric does not ask for bits, shorter strings may be numbers or names.
const LEAST_TELLING_DIGITS: usize = 16;

/// How a cell spells a whole fingerprint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BitString {
    Binary,
    Hexadecimal,
    /// Hexadecimal bytes, each of which starts at its lowest bit.
    Fps,
}

impl BitString {
    /// The spelling that a column has in all of `rows`, with one length throughout.
    pub fn of_column(table: &Table<'_>, rows: &[TextRow<'_>], column: usize) -> Option<Self> {
        let is_filled = |row: &&TextRow<'_>| table.field(row, column) != Field::Missing;
        let cells = || rows.iter().filter(is_filled).map(|row| digits(row.get(column)));
        let len = cells().next()?.len();
        let all = |is_digit: fn(u8) -> bool| {
            cells().all(|cell| cell.len() == len && cell.bytes().all(is_digit))
        };
        let least_len = if table.holds_bits { 4 } else { LEAST_TELLING_DIGITS };
        if len >= least_len && all(|byte| byte == b'0' || byte == b'1') {
            return Some(Self::Binary);
        }
        let may_be_hexadecimal = table.holds_bits && len >= LEAST_TELLING_DIGITS / 2;
        (may_be_hexadecimal && all(|byte| byte.is_ascii_hexdigit())).then_some(Self::Hexadecimal)
    }

    /// Whether any column holds fingerprints.
    pub fn is_in(table: &Table<'_>) -> bool {
        (0..table.width).any(|at| Self::of_column(table, &table.sample, at).is_some())
    }

    /// Adds the bits of a cell to `bytes`, each of which starts at its lowest bit. Returns their
    /// number, unless the cell is no fingerprint.
    pub fn pack(self, cell: &str, bytes: &mut Vec<u8>) -> Option<usize> {
        let (digits, digit_bits) = (digits(cell), if self == Self::Binary { 1 } else { 4 });
        for group in digits.as_bytes().chunks(8 / digit_bits) {
            let append = |byte: u32, &digit: &u8| {
                Some(byte << digit_bits | char::from(digit).to_digit(1 << digit_bits)?)
            };
            let byte = (group.iter().try_fold(0, append)? << (8 - group.len() * digit_bits)) as u8;
            bytes.push(if self == Self::Fps { byte } else { byte.reverse_bits() });
        }
        (self != Self::Fps || digits.len() % 2 == 0).then_some(digits.len() * digit_bits)
    }

    /// The number of bits in a cell, unless it is no fingerprint.
    pub fn len_of(self, cell: &str) -> Option<usize> {
        self.pack(cell, &mut Vec::new())
    }
}

fn digits(cell: &str) -> &str {
    cell.strip_prefix("0x").or_else(|| cell.strip_prefix("\\x")).unwrap_or(cell)
}
