//! From bytes to text with `\n` line ends, within limits.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::ReadError;
use crate::error::fault;

const MAX_BYTES: u64 = 8 << 30;
const MAX_LINE_BYTES: usize = 64 << 20;
/// Past `FREE_UNPACKED_BYTES`, gzip may expand this many times. Numbers expand about tenfold.
const MAX_EXPANSION: u64 = 200;
const FREE_UNPACKED_BYTES: u64 = 32 << 20;
const CHUNK_BYTES: u64 = 1 << 20;

/// The text, and a notice if its encoding was a guess.
pub(crate) fn decode(mut source: impl Read) -> Result<(String, Option<String>), ReadError> {
    let mut magic = Vec::new();
    source.by_ref().take(2).read_to_end(&mut magic).map_err(|error| ReadError::io(&error))?;
    let mut source = magic.chain(source).take(u64::MAX);
    let bytes = if magic == [0x1f, 0x8b] {
        let packed = |gzip: &MultiGzDecoder<io::Take<_>>| u64::MAX - gzip.get_ref().limit();
        let limit = |gzip: &_| FREE_UNPACKED_BYTES + MAX_EXPANSION * packed(gzip);
        read_all(
            &mut MultiGzDecoder::new(source),
            limit,
            "the gzip data is damaged or cut short: ",
        )?
    } else {
        read_all(&mut source, |_| u64::MAX, "")?
    };
    let (mut text, notice) = to_text(bytes)?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        return Err(fault!(Encoding, "this is binary data, not text").at_offset(&text, offset));
    }
    Ok((text, notice))
}

fn read_all<R: Read>(
    source: &mut R,
    limit: impl Fn(&R) -> u64,
    context: &str,
) -> Result<Vec<u8>, ReadError> {
    let (mut bytes, mut line_start) = (Vec::new(), 0);
    loop {
        let start = bytes.len();
        let count = source.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes);
        if count.map_err(|error| fault!(Io, "{context}{error}"))? == 0 {
            return Ok(bytes);
        }
        if let Some(at) = memchr::memrchr2(b'\n', b'\r', &bytes[start..]) {
            line_start = start + at;
        }
        if bytes.len() - line_start > MAX_LINE_BYTES {
            let error =
                fault!(Limit, "this line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
            return Err(error.on_line(1 + memchr::memchr_iter(b'\n', &bytes).count()));
        }
        if bytes.len() as u64 > MAX_BYTES {
            return Err(fault!(
                Limit,
                "the file is larger than the limit of {} GiB",
                MAX_BYTES >> 30
            ));
        }
        if bytes.len() as u64 > limit(source) {
            return Err(fault!(
                Limit,
                "the gzip data expands more than the limit of {MAX_EXPANSION} times; if it is genuine, unpack it first"
            ));
        }
    }
}

fn to_text(mut bytes: Vec<u8>) -> Result<(String, Option<String>), ReadError> {
    const FOREIGN: [(&[u8], &str); 7] = [
        (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
        (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
        (b"BZh91AY", "packed with bzip2; unpack it"),
        (b"\xfd7zXZ", "packed with xz; unpack it"),
        (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it"),
        (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
        (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
    ];
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(fault!(Encoding, "this file is {what}"));
    }
    let (encoding, mark_len) =
        Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark_len);
    if encoding != UTF_8 {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        let text =
            text.ok_or_else(|| fault!(Encoding, "the UTF-16 text is damaged or cut short"))?;
        return Ok((text.into_owned(), None));
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(error) => (
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(),
            Some("the text is not UTF-8, so it was read as Windows-1252".to_owned()),
        ),
    })
}

/// In UTF-16, every other byte of digits and Latin letters is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes[..bytes.len().min(2048)].as_chunks::<2>().0;
    let mostly = |zero: usize| {
        2 * pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len()
    };
    if mostly(1) {
        UTF_16LE
    } else if mostly(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}
