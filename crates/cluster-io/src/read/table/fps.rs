//! Recognises chemfp's FPS format: lines of a header that start with `#`, and then a hexadecimal
//! fingerprint, a tab and a name on each line. Further fields may follow.

use super::layout::{SAMPLE_ROWS, Table};
use crate::error::{fault, quoted};
use crate::read::text::records::{Delimiter, Records};
use crate::{ReadError, ReadOptions};

pub(crate) const NAME_COLUMN: usize = 1;

/// Whether a text is FPS. The format lets a file leave out any part of the header.
pub(crate) fn is_likely(text: &str, extension: &str) -> bool {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut header = lines().map_while(|line| Some(line.strip_prefix('#')?.trim()));
    let first = lines().find(|line| !line.starts_with('#')).unwrap_or_default();
    let starts_as_record = first.split_once('\t').is_some_and(|(digits, _)| {
        digits.len() % 2 == 0 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
    });
    header.any(|line| line == "FPS1" || (starts_as_record && line.starts_with("num_bits=")))
        || (starts_as_record && extension == "fps")
}

impl<'a> Table<'a> {
    /// The records of an FPS file. A name may hold anything but a tab, so nothing is guessed.
    pub fn of_fps(text: &'a str, options: &ReadOptions) -> Result<Self, ReadError> {
        let body = Records::new(text, Delimiter::Byte(b'\t')).without_quoting();
        let rows = body.peek(SAMPLE_ROWS);
        let width = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        // A copy from a page or a spreadsheet has lost its tabs.
        let mut table = match width {
            0 | 1 => Self::find(text, options)?,
            _ => Self::over(body, width, options.decimal, true),
        };
        let header = text.lines().take(table.sample[0].line);
        table.comments = header.filter_map(|line| line.trim().strip_prefix('#')).collect();
        table.is_fps = true;
        Ok(table)
    }

    /// The length of the fingerprints in bits, if an FPS header states it.
    pub fn stated_bits(&self) -> Result<Option<usize>, ReadError> {
        let mut header = self.comments.iter().filter(|_| self.is_fps);
        let stated = header.find_map(|line| line.trim().strip_prefix("num_bits="));
        let count = |text: &str| {
            let fault = |_| fault!(Syntax, "num_bits is {}, which is no count", quoted(text));
            text.trim_matches([' ', '\t', ',', ';']).parse().map_err(fault)
        };
        stated.map(count).transpose()
    }
}
