//! Every line is read, or is plainly no data, or gets a note.

use std::io::Write;

use crate::common::cases::{assert_notes, assert_reads, assert_refused, assert_says, notes, plain};
use crate::common::{content, ids, read_text};
use cluster_io::ErrorKind::{Ambiguous, Limit, Syntax};
use cluster_io::{Format, read};

#[test]
fn a_name_may_start_like_a_comment() {
    for (text, line) in [
        ("source,target\nann,bob\n#rust,ann\n", 3),
        ("source;target\nann;bob\n%rust;ann\n", 3),
        ("#rust,ann\nann,bob\nbob,ann\n", 1),
        ("ann bob\n#rust ann\n# a remark\nbob ann\n", 2),
        ("from\tto\tweight\n#rust\tann\t2\nann\tbob\t1\n", 2),
        ("source,target\n#rust,#go\n#go,#zig\n", 2),
        ("ann bob {}\n#rust ann {}\n", 2),
    ] {
        assert_says(text, "3 vertices and 2 edges");
        assert_notes(text, plain(), &format!("line {line}"));
    }
    let words = "cat 1 2\n# 3 4\n\" 5 6\n% 7 8\n# just a remark\n";
    assert_reads(words, plain(), &["cat", "#", "\"", "%"], &[1., 2., 3., 4., 5., 6., 7., 8.]);
    assert_reads("colour,x\n#f00,1\n#0f0,2\n", plain(), &["#f00", "#0f0"], &[1.0, 2.0]);
    assert_reads(",#a,b\n#a,0,4\nb,4,0\n", plain(), &["#a", "b"], &[0.0, 4.0, 4.0, 0.0]);
}

#[test]
fn a_row_that_is_switched_off_gets_a_note() {
    for text in [
        "name,x\n1,0\n#3,90\n4,2\n",
        "x y\n1 5\n# 3 90\n4 2\n",
        "name,x\na,0\n# b,90\nc,2\n",
        "source,target\na,b\n#a,b\nb,a\n",
        "1.5\n2.5\n//3.5\n",
        "0 1 {}\n1 0 {}\n# 1 2 {}\n",
    ] {
        assert_eq!(read_text(text, &plain()).unwrap().ids().len(), 2, "{text}");
        assert_notes(text, plain(), "line 3 has a row's fields but was skipped");
    }
    assert_notes("a 0\nb 1 0\nc 2 3 0\n#d 4 5 6 0\n", plain(), "line 4");
    for text in [
        "# made by hand\n# x y\n1.5 2\n# half way\n3 4\n",
        "# two friends\nann bob\n# some more\nbob cy\nann cy\n",
        "# Nodes: 3\na b 1\na c 1\nb c 1\n",
        "name,note,x\na,\"one\n#b,c,2\",1\n",
    ] {
        assert_eq!(notes(text, plain()), "", "{text}");
    }
    assert_notes("n,x,y\n\"a,1,2\nb,3,4\nc\",5,6\nd,7,8\n", plain(), "line 2 runs to line 4");
}

#[test]
fn a_line_of_counts_is_no_row() {
    let edges = "0 1 2\n1 2 3\n2 3 4\n0 2 9\n";
    for top in ["4 4 4", "4 4"] {
        assert_says(&format!("{top}\n{edges}"), "4 vertices and 4 edges");
    }
    assert_notes(&format!("6 4\n{edges}"), plain(), "6 vertices are counted");
    let counted = "4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n";
    assert_refused(counted, plain(), Ambiguous, "--header");
    assert_eq!(read_text(counted, &plain().header(true)).unwrap().format(), Format::Edges);
    let points = "1.5 2 3\n4 5 7\n7 8 1\n2 2 2\n";
    for top in ["4 3", "4"] {
        assert_says(&format!("{top}\n{points}"), "4 points from");
    }
    assert_notes("3 2\n1.5 2\n4 5\n7 8\n", plain(), "give --header if it holds counts");
}

#[test]
fn a_series_has_the_heading_0() {
    assert_notes("0\n10.5\n11.5\n", plain(), "--header");
    assert_notes("0\n105\n115\n130\n", plain(), "--header");
    assert_eq!(notes("0\n1\n5\n9\n", plain()), "");
    let rows = "a,a,0\na,b,4\nb,a,4\nb,b,0\n";
    for top in ["level_0,level_1,0", ",,0", "gene,other,0"] {
        assert_reads(&format!("{top}\n{rows}"), plain(), &["a", "b"], &[0.0, 4.0, 4.0, 0.0]);
    }
}

#[test]
fn row_numbers_are_no_distances() {
    let square = [0.0, 4.5, 5.0, 4.5, 0.0, 6.0, 5.0, 6.0, 0.0];
    for text in [
        "0,4.5\n1,5\n2,6\n",
        "1\t4.5\n2\t5\n3\t6\n",
        ",0\n0,4.5\n1,5\n2,6\n",
        "0\n4.5\n5\n6\n",
        "[1] 4.5 5\n[3] 6\n",
    ] {
        assert_reads(text, plain().format(Format::Condensed), &["1", "2", "3"], &square);
    }
}

#[test]
fn a_line_has_a_limited_number_of_columns() {
    // The pairs of 1,415 points.
    let row = "1,".repeat(1415 * 1414 / 2);
    assert_refused(&row, plain(), Limit, "--format condensed");
    assert_eq!(read_text(&row, &plain().format(Format::Condensed)).unwrap().ids().len(), 1415);
    assert_refused(&"\"".repeat(5 << 20), plain(), Limit, "a word");
    assert_notes("1 2 3 4 5 6\n", plain(), "--format condensed");
    let mut long = vec![b'1'; (64 << 20) + 9];
    long.push(b'\n');
    let error = read(&long[..], "long", &plain()).unwrap_err();
    assert!(error.kind() == Limit && error.to_string().contains("64 MiB"), "{error}");
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(b"1.5,2\n").unwrap();
    let padded = [gzip.finish().unwrap(), vec![0; 20_000]].concat();
    assert_eq!(content(&read_text(padded.repeat(2), &plain()).unwrap()), [1.5, 2.0, 1.5, 2.0]);
    assert!(read_text([&padded[..], b"3,4\n"].concat(), &plain()).is_err());
}

#[test]
fn no_control_character_reaches_a_message() {
    let damaged = "<graphml><graph><node id=\"a\"></no\u{1b}[31mde></graph></graphml>";
    assert_refused(damaged, plain(), Syntax, "no\\u{1b}[31mde");
    let dataset = read_text("a\u{1b}[0m,b\u{202e}\n1,2\n", &plain()).unwrap();
    assert!(dataset.description().is_ascii() && !dataset.description().contains('\u{1b}'));
    assert_eq!(ids(&dataset), ["1"]);
}
