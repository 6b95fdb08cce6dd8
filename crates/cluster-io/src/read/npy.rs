//! Reads NumPy's `.npy`: a header that is a Python dictionary, and then raw numbers.

use std::io::{self, Read};

use super::array::Array;
use super::memory;
use super::text::python;
use crate::ReadError;
use crate::error::{fault, quoted};

/// About this many values are converted at a time, so that the file is never in memory.
const CHUNK_VALUES: usize = 1 << 16;
/// NumPy itself takes no header of more than 10,000 bytes.
const MAX_HEADER_BYTES: u32 = 1 << 20;

struct NpyHeader {
    /// A byte order, a kind and a size, as in `<f8`.
    dtype: String,
    is_by_columns: bool,
    shape: Vec<usize>,
}

impl NpyHeader {
    fn read(source: &mut impl Read) -> Option<Self> {
        let (mut start, mut len) = ([0; 8], [0; 4]);
        source.read_exact(&mut start).ok()?;
        let len_bytes = match start[6] {
            1 => 2,
            2 | 3 => 4,
            _ => return None,
        };
        source.read_exact(&mut len[..len_bytes]).ok()?;
        let len = Some(u32::from_le_bytes(len)).filter(|&len| len <= MAX_HEADER_BYTES)?;
        let mut bytes = vec![0; len as usize];
        source.read_exact(&mut bytes).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let entries = python::dictionary(&text)?;
        let get =
            |key: &str| entries.iter().find(|entry| entry.key == key).map(|entry| entry.value);
        let sides = get("shape")?.trim_matches(['(', ')']).split(',').map(str::trim);
        let shape = sides
            .filter(|side| !side.is_empty())
            .map(|side| side.trim_end_matches('L').parse().ok());
        Some(Self {
            dtype: python::unquote(get("descr")?).to_owned(),
            is_by_columns: get("fortran_order")? == "True",
            shape: shape.collect::<Option<_>>()?,
        })
    }
}

/// The function that turns the bits of one item into a number, if its type is real.
fn converter(kind: &str, size: usize) -> Option<fn(u64) -> f64> {
    Some(match (kind, size) {
        ("f", 8) => f64::from_bits,
        ("f", 4) => |bits| f64::from(f32::from_bits(bits as u32)),
        ("f", 2) => half_precision,
        ("i", 8) => |bits| bits as i64 as f64,
        ("i", 4) => |bits| f64::from(bits as i32),
        ("i", 2) => |bits| f64::from(bits as i16),
        ("i", 1) => |bits| f64::from(bits as i8),
        ("u", 1 | 2 | 4 | 8) | ("b", 1) => |bits| bits as f64,
        _ => return None,
    })
}

fn numbers<const SIZE: usize>(
    data: &[u8],
    is_big_endian: bool,
    convert: fn(u64) -> f64,
) -> Vec<f64> {
    let append = |bits, &byte| bits << 8 | u64::from(byte);
    let items = data.as_chunks::<SIZE>().0.iter().map(|item| item.iter());
    items
        .map(|item| {
            convert(if is_big_endian { item.fold(0, append) } else { item.rfold(0, append) })
        })
        .collect()
}

fn half_precision(bits: u64) -> f64 {
    let fraction = (bits & 0x3ff) as f64;
    let magnitude = match (bits >> 10) & 0x1f {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1024.0 + fraction) * 2_f64.powi(exponent as i32 - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

/// Reads an array from the first byte of its file on, into the smallest form that keeps its values.
pub(crate) fn read(mut source: impl Read) -> Result<Array<'static>, ReadError> {
    let header = NpyHeader::read(&mut source)
        .ok_or_else(|| fault!(Syntax, "the .npy header is damaged or cut short"))?;
    let (height, width) = match header.shape[..] {
        [len] => (len, 1),
        [height, width] => (height, width),
        _ => {
            return Err(fault!(
                Syntax,
                "this array has {} dimensions, but 1 or 2 are read; reshape it to a row for each point",
                header.shape.len()
            ));
        }
    };
    let code = header.dtype.trim_start_matches(['<', '>', '|', '=']);
    let size = code.get(1..).and_then(|size| size.parse().ok()).unwrap_or(0);
    let convert = code.get(..1).and_then(|kind| converter(kind, size)).ok_or_else(|| {
        fault!(
            Syntax,
            "the dtype {} is not a plain real number; save the array with astype(float)",
            quoted(&header.dtype)
        )
    })?;
    let miscount = |bytes: usize| {
        fault!(
            CountMismatch,
            "the header states {height} by {width} values, but there are {}; is the file cut short, or does it hold several arrays?",
            bytes / size
        )
    };
    let is_big_endian = header.dtype.starts_with('>');
    let (runs, run_len) = if header.is_by_columns { (width, height) } else { (height, width) };
    let total = height.saturating_mul(width).saturating_mul(size);
    let chunk_bytes = run_len.saturating_mul(size * CHUNK_VALUES.div_ceil(run_len.max(1)));
    let mut array = Array::of_bits(Vec::new(), Vec::new(), run_len);
    let (mut data, mut done, mut reserved) = (Vec::new(), 0, 0);
    while done < total {
        let wanted = chunk_bytes.min(total - done);
        data.clear();
        let count = source.by_ref().take(wanted as u64).read_to_end(&mut data);
        done += count.map_err(|error| ReadError::io(&error))?;
        if data.len() < wanted {
            return Err(miscount(done));
        }
        array.push_rows(&match size {
            1 => numbers::<1>(&data, is_big_endian, convert),
            2 => numbers::<2>(&data, is_big_endian, convert),
            4 => numbers::<4>(&data, is_big_endian, convert),
            _ => numbers::<8>(&data, is_big_endian, convert),
        });
        if array.bytes_for(runs) > reserved {
            reserved = array.bytes_for(runs);
            memory::check_bytes(total / size, reserved)?;
            array.reserve(runs);
        }
    }
    match io::copy(&mut source, &mut io::sink()).map_err(|error| ReadError::io(&error))? {
        0 => {}
        more => return Err(miscount(total + more as usize)),
    }
    if header.is_by_columns && total > 0 {
        let row = |row| Vec::from_iter((0..width).map(|column| array.at(column, row)));
        array = Array::of_rows((0..height).map(row), width);
    }
    Ok(Array { is_flat: header.shape.len() == 1, ..array })
}
