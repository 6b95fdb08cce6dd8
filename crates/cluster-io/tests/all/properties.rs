//! Every format reads back what was written, however it is saved, and survives any damage.

use std::io::Write;

use crate::common::{content, every_format, read_text};
use cluster_io::{Format, ReadOptions};
use testkit::checks::for_seeds;

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\n\n{text}\n\n").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        gzip.finish().unwrap(),
    ]
}

#[test]
fn every_format_reads_back_in_every_saved_form() {
    for_seeds(40, |rng| {
        for file in every_format(rng) {
            for bytes in saved_forms(&file.text) {
                let dataset = read_text(bytes, &file.options())
                    .unwrap_or_else(|error| panic!("{error}\n{}", file.text));
                assert_eq!(
                    content(&dataset),
                    file.content,
                    "{}\n{}",
                    dataset.description(),
                    file.text
                );
            }
        }
    });
}

#[test]
fn damaged_files_give_data_or_an_error_and_never_a_panic() {
    const PIECES: [&str; 22] = [
        "\"",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "#",
        "%",
        "-",
        ".",
        "0",
        "1",
        "é",
        "[",
        "]",
        "<",
        "NA",
        "inf",
        "1e999",
        "18446744073709551615",
        "\n\n",
        "x",
    ];
    let (mut read, mut refused) = (0, 0);
    for_seeds(150, |rng| {
        for file in every_format(rng) {
            let mut bytes = file.text.clone().into_bytes();
            for _ in 0..12 {
                let at = rng.usize(..=bytes.len()) >> rng.usize(..3);
                let end = bytes.len().min(at + [0, 1, 1, 3, 20, 5000][rng.usize(..6)]);
                bytes.splice(
                    at..end,
                    if rng.bool() { PIECES[rng.usize(..PIECES.len())] } else { "" }.bytes(),
                );
                let options = match rng.u8(..8) {
                    0 | 1 => ReadOptions::new().format(Format::ALL[rng.usize(..Format::ALL.len())]),
                    2 => file.options().drop_incomplete(true).header(rng.bool()),
                    3 => file.options().columns(["2", "1"]).largest_component(rng.bool()),
                    _ => file.options(),
                };
                let outcome = std::panic::catch_unwind(|| read_text(&bytes, &options));
                match outcome
                    .unwrap_or_else(|_| panic!("{options:?}\n{}", String::from_utf8_lossy(&bytes)))
                {
                    Ok(dataset) => read += usize::from(!dataset.ids().is_empty()),
                    Err(_) => refused += 1,
                }
            }
        }
    });
    assert!(read > 5000 && refused > 5000, "{read} read, {refused} refused");
}
