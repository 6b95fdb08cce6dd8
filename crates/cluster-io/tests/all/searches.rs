//! The tables of BLAST, DIAMOND and MMseqs2, and conditions on the rows of pairs.

use crate::common::cases::{assert_notes, assert_refused, notes, plain};
use crate::common::{ids, read_text};
use crate::hits::{FAR, assert_distances, per_cent};
use cluster_io::ErrorKind::{Ambiguous, BadOption, BadValue, MissingValue, NotDistances};
use cluster_io::{Format, ReadOptions, Symmetrize};

/// A row of the 12 standard columns, without its end of line.
fn hit(query: &str, subject: &str, identity: f64, length: u32) -> String {
    format!(
        "{query}\t{subject}\t{identity}\t{length}\t1\t0\t1\t{length}\t3\t{}\t1e-{length}\t90",
        length + 2
    )
}

/// A long hit of a on b, and a short one of b on c. `top` is the identity of equal sequences.
fn two_hits([a, b, c]: [&str; 3], top: f64) -> [String; 2] {
    [hit(a, b, 0.75 * top, 200), hit(b, c, top, 11)]
}

fn table() -> String {
    two_hits(["a", "b", "c"], 100.0).join("\n")
}

#[test]
fn the_standard_columns_have_the_names_of_each_tool() {
    assert_distances(&table(), per_cent(), [25.0, FAR, 0.0]);
    assert_eq!(notes(&table(), per_cent()), "");
    for condition in
        ["length>=50", " ALNLEN >= 200 ", "4>11", "evalue<=1e-200", "tend>13", "pident<100"]
    {
        assert_distances(&table(), per_cent().require(condition), [25.0, FAR, FAR]);
    }
    assert_distances(&table(), per_cent().columns(["query", "sseqid", "bits"]), [10.0, FAR, 10.0]);
    assert_refused(&table(), per_cent().require("qcovs>=80"), BadOption, "qseqid, sseqid, pident");
    let [long, short] = two_hits(["a", "b", "c"], 100.0);
    let with_lengths = table().replace("\t1e-", "\t250\t300\t1e-");
    assert_refused(&with_lengths, per_cent().require("bits>=50"), BadOption, "send, 11, 12");
    let wider = format!("{long}\t40\n{short}\t95\n");
    assert_distances(&wider, per_cent().require("13>=80"), [FAR, FAR, 0.0]);
}

#[test]
fn fractions_and_per_cent_are_never_confused() {
    let fractions = two_hits(["a", "b", "c"], 1.0).join("\n");
    let of_one = || per_cent().similarity(1.0);
    assert_distances(&fractions, of_one().require("fident>=0.8"), [FAR, FAR, 0.0]);
    for options in [plain(), per_cent()] {
        assert_refused(&fractions, options, NotDistances, "--similarity 1 --missing-is-far");
    }
    for options in [plain(), of_one()] {
        assert_refused(&table(), options, NotDistances, "--similarity 100 --missing-is-far");
    }
    assert_refused(&fractions, of_one().require("pident>=80"), BadOption, "as fident");
    assert_refused(&table(), per_cent().require("fident>=0.8"), BadOption, "as pident");
    assert_notes(&format!("{}\n{fractions}", table()), per_cent(), "looks like a fraction");
}

#[test]
fn sequences_may_be_numbered() {
    let text = two_hits(["7", "3", "12"], 100.0).join("\n");
    let dataset = read_text(&text, &per_cent().require("length>=50")).unwrap();
    assert_eq!(ids(&dataset), ["7", "3", "12"]);
    assert_notes(&text, plain(), "look like the hits of a search");
}

#[test]
fn a_matrix_of_whole_numbers_is_not_taken_for_hits() {
    let is_far = |at: usize| [3, 7, 9].contains(&at);
    let cell = |a: usize, b: usize| match a == b {
        true => "0",
        false if is_far(a) == is_far(b) => "2",
        false => "50",
    };
    let row = |a| Vec::from_iter((0..13).map(|b| cell(a, b))).join("\t") + "\n";
    let dataset = read_text(String::from_iter((0..13).map(row)), &plain().missing_is_far(true));
    assert_eq!(dataset.unwrap().format(), Format::Matrix);
}

#[test]
fn the_better_direction_of_a_hit_counts() {
    let text = format!("{}\n{}\n", table(), hit("b", "a", 74.5, 199));
    assert_distances(&text, per_cent(), [25.0, FAR, 0.0]);
    assert_notes(&text, per_cent(), "the two directions differ in 1 pair");
    assert_distances(&text, per_cent().symmetrize(Symmetrize::Max), [25.5, FAR, 0.0]);
    assert_distances(&text, per_cent().require("length<=199"), [25.5, FAR, 0.0]);
}

#[test]
fn a_query_without_a_hit_is_a_point() {
    let row = hit("a", "b", 75.0, 200);
    let diamond = format!("{row}\nc\t*{}\n", "\t-1".repeat(10));
    let blast = format!(
        "# BLASTP 2.16.0+\n# Query: c a protein\n# Database: all\n# 0 hits found\n\
         # BLASTP 2.16.0+\n# Query: a\n# Database: all\n\
         # Fields: query acc.ver, subject acc.ver, % identity, alignment length, mismatches, \
         gap opens, q. start, q. end, s. start, s. end, evalue, bit score\n\
         # 1 hits found\n{row}\n# BLAST processed 2 queries\n"
    );
    for text in [diamond, blast] {
        assert_distances(&text, per_cent().require("length>=50"), [25.0, FAR, FAR]);
        assert_notes(&text, per_cent(), "no hit");
    }
    let first = format!("a\t*{}\n{}\n", "\t*".repeat(10), hit("b", "c", 75.0, 200));
    assert_distances(&first, per_cent(), [FAR, FAR, 25.0]);
}

#[test]
fn a_comment_or_headings_may_give_other_columns() {
    for top in [
        "# Fields: query id, % query coverage per subject, subject id, % identity",
        "query\tqcovs\ttarget\tpident",
    ] {
        let text = format!("{top}\na\t90\tb\t75.5\nb\t20\tc\t99.5\n");
        assert_distances(&text, per_cent().require("qcovs>=80"), [24.5, FAR, FAR]);
    }
}

#[test]
fn conditions_come_before_the_best_of_several_hits() {
    let text = "x,y,ani,cover\na,b,99,10\na,b,90,80\na,b,85,90\nb,c,95,\n";
    let options = || per_cent().require("cover>=80");
    assert_distances(text, options(), [10.0, FAR, FAR]);
    assert_distances(text, options().require("ani<=85"), [15.0, FAR, FAR]);
    assert_notes(text, options(), "1 row in which its column has no value");
    assert_refused(text, options().missing_is_far(false), MissingValue, "left out 2 of 4 rows");
}

#[test]
fn a_bound_holds_for_its_value_in_single_precision() {
    let text = format!("q,t,ani,cover\na,b,90,{}\nb,c,90,0.6999\n", f64::from(0.7_f32));
    assert_distances(&text, per_cent().require("cover>=0.7"), [10.0, FAR, FAR]);
}

#[test]
fn a_condition_that_keeps_no_pair_or_every_pair_gets_a_note() {
    let text = format!("{}\n{}\n", table(), hit("a", "a", 100.0, 900));
    assert_notes(&text, per_cent().require("length>=500"), "no pair meets \"length>=500\"");
    assert_notes(&text, per_cent().require("length<=500"), "every pair meets");
    let both = per_cent().require("length>=50").require("pident>=90");
    assert_notes(&text, both, "no pair meets all conditions");
    assert_eq!(notes(&text, per_cent().require("length>=50")), "");
}

#[test]
fn a_condition_is_never_ignored() {
    for condition in ["", "length", "length=50", "length=>50", ">=5", "4>=", "4>=nan", "1<=4<=9"] {
        assert_refused(&table(), per_cent().require(condition), BadOption, "'length>=50'");
    }
    assert_refused(&table(), per_cent().require("pident>=90%"), BadOption, "leave out the %");
    assert_refused(&table(), per_cent().require("target>=1"), BadValue, "line 1, column 2");
    let grouped = "a\tb\t90\t1,200\nb\tc\t80\t900\n";
    assert_refused(grouped, per_cent().require("4>=50"), Ambiguous, "--decimal");
    let others: [(&str, ReadOptions); 3] = [
        ("x,y\n1,2\n3,4\n", plain()),
        ("0 1\n1 0\n", plain().missing_is_far(true)),
        ("a b 1\nb c 2\n", plain().format(Format::Edges)),
    ];
    for (text, options) in others {
        assert_refused(
            text,
            options.require("2>=1"),
            BadOption,
            "--require needs a table of pairs",
        );
    }
}
