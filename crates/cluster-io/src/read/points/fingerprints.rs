//! Reads points from a column that has a whole fingerprint in each cell.

use metric_core::PointMetric;

use super::coordinates::Coordinates;
use crate::error::{fault, quoted};
use crate::read::array::Array;
use crate::read::table::bits::BitString;
use crate::read::table::cells::Cells;
use crate::read::table::layout::Table;
use crate::read::text::field::Field;
use crate::read::text::records::Cursor;
use crate::{ReadError, ReadOptions};

/// The column of fingerprints among `candidates`, and a notice if another could be meant.
pub(super) fn choose(
    cells: &Cells<'_>,
    candidates: &[usize],
) -> Option<(usize, BitString, Option<String>)> {
    let table = cells.table;
    if table.is_fps && candidates.contains(&0) {
        return Some((0, BitString::Fps, None));
    }
    let spelled = |&at: &usize| Some((at, BitString::of_column(table, &table.sample, at)?));
    let mut found = Vec::from_iter(candidates.iter().filter_map(spelled));
    // Beside columns of zeros and ones, a hexadecimal string is a checksum that names the row.
    if !found.is_empty() && has_bit_columns(cells, candidates) {
        found.retain(|&(_, spelling)| spelling == BitString::Binary);
    }
    let &(column, spelling) =
        found.iter().min_by_key(|&&(_, spelling)| spelling == BitString::Hexadecimal)?;
    let others = table.list(found.iter().map(|&(at, _)| at).filter(|&at| at != column));
    let notice = (!others.is_empty()).then(|| {
        let name = table.column_name(column);
        format!(
            "the bits were taken from column {name}, and not from {others}; `--columns` chooses"
        )
    });
    Some((column, spelling, notice))
}

/// Whether several of `columns` hold nothing but 0 and 1. A single one is likelier a label.
pub(super) fn has_bit_columns(cells: &Cells<'_>, columns: &[usize]) -> bool {
    let is_bit =
        |&&at: &&usize| cells.is_measure(at) && cells.column(at).all(|x| x == 0.0 || x == 1.0);
    columns.iter().filter(is_bit).nth(1).is_some()
}

/// Reads a coordinate of 0 or 1 for each bit, and keeps them packed.
pub(super) fn read<'a>(
    table: &Table<'_>,
    column: usize,
    spelling: BitString,
    options: &ReadOptions,
    locate: &'a dyn Fn(ReadError, usize, usize) -> ReadError,
) -> Result<Coordinates<'a>, ReadError> {
    let is_fps = spelling == BitString::Fps;
    let stated = table.stated_bits()?;
    let lens = || table.sample.iter().filter_map(|row| spelling.len_of(row.get(column)));
    let is_stated = |len: &usize| stated.is_some_and(|bits| bits.div_ceil(8) == len / 8);
    let written_len = lens().find(is_stated).or(lens().find(|&len| len > 0));
    let written_len =
        written_len.or(stated.and_then(|bits| bits.checked_next_multiple_of(8))).unwrap_or(8);
    let (dimension, row_bytes) = (stated.unwrap_or(written_len), written_len.div_ceil(8));
    if dimension == 0 || dimension.div_ceil(8) != row_bytes {
        return Err(fault!(
            CountMismatch,
            "the header states {dimension} bits, but the fingerprints have {written_len}"
        ));
    }
    let (mut bytes, mut missing) = (Vec::new(), Vec::new());
    table.rows_with([column]).for_each(|row| {
        let (start, cell) = (bytes.len(), row.get(column));
        let error = if spelling.pack(cell, &mut bytes) == Some(written_len) {
            if dimension % 8 == 0 || bytes[bytes.len() - 1] >> (dimension % 8) == 0 {
                return Ok(());
            }
            fault!(
                BadValue,
                "this fingerprint has a 1 beyond the {dimension} bits that the header states"
            )
        } else if table.field(row, column) == Field::Missing && lens().any(|len| len > 0) {
            missing.push(start / row_bytes);
            bytes.resize(start + row_bytes, 0);
            return Ok(());
        } else {
            fault!(BadValue, "{} is no fingerprint of {dimension} bits", quoted(cell))
        };
        Err(error.at(row.line, column))
    })?;
    let implied_metric = if is_fps { PointMetric::Jaccard } else { PointMetric::Euclidean };
    let metric = options.metric.unwrap_or(implied_metric);
    let mut coordinates =
        Coordinates::of(Array::of_bits(bytes, missing, dimension), metric, locate);
    if !is_fps && !options.needs_bits() && options.input.is_none() {
        coordinates.notices.push(format!(
            "column {} was read as strings of {dimension} bits; `--metric jaccard` and `--metric hamming` are made for those",
            table.column_name(column)
        ));
    }
    Ok(coordinates)
}
