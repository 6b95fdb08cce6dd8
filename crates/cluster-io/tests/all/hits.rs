//! The output of similarity searches, and the columns and rows that count in it.

use crate::common::cases::{assert_notes, assert_refused, notes, plain};
use crate::common::{ids, read_text};
use cluster_io::ErrorKind::{BadOption, BadValue, CountMismatch, NotDistances};
use cluster_io::{Data, Format, PointMetric, ReadOptions};
use metric_core::Metric;

pub const FAR: f64 = f64::INFINITY;

pub fn per_cent() -> ReadOptions {
    plain().similarity(100.0).missing_is_far(true)
}

/// The points are a, b and c, and `distances` are those of ab, ac and bc.
#[track_caller]
pub fn assert_distances(text: &str, options: ReadOptions, distances: [f64; 3]) {
    let dataset = read_text(text, &options).unwrap();
    let metric: &dyn Metric = match dataset.data() {
        Data::Pairs(pairs) => pairs,
        Data::Matrix(matrix) => matrix,
        other => panic!("{other:?}"),
    };
    assert_eq!(ids(&dataset), ["a", "b", "c"]);
    assert_eq!([(0, 1), (0, 2), (1, 2)].map(|(a, b)| metric.distance(a, b)), distances);
}

#[test]
fn the_best_of_several_hits_counts() {
    let hits = "a b 40.5\na b 97.5\nb a 97.5\nb c 80.5\na b 60.5\n";
    assert_distances(hits, per_cent(), [2.5, FAR, 19.5]);
    assert_notes(hits, per_cent(), "the best of each counts, which left out 2 rows");
    assert_eq!(notes("a b 97.5\na b 97.5\nb c 80.5\n", per_cent()), "");
    assert_notes(
        "a b 97.5\nb a 97.5\nb a 60\n",
        per_cent().format(Format::Edges),
        "more than once",
    );
    assert_distances("a b NA\nb a 97.5\nb c 80.5\n", per_cent(), [2.5, FAR, 19.5]);
    assert_refused("a b 97.5\nb a 90.5\n", per_cent(), NotDistances, "--symmetrize");
}

#[test]
fn a_self_hit_only_names_a_point() {
    for value in ["96.2", "104.5", "0"] {
        let hits = format!("a b 97.5\nc c {value}\n");
        assert_distances(&hits, per_cent(), [2.5, FAR, FAR]);
        assert_notes(&hits, per_cent(), "only name a point");
    }
    assert_distances("a b 97.5\nc c 96.2\n", per_cent().format(Format::Edges), [2.5, FAR, FAR]);
    assert_distances("a b 97.5\nc c 104\n", per_cent().format(Format::Edges), [2.5, FAR, FAR]);
    assert_eq!(notes("a b 97.5\nc c 40.5\nc c 100\n", per_cent()), "");
}

#[test]
fn a_mark_for_no_hit_is_no_point() {
    for row in [
        "c\t*\t-1",
        "c\t*\t*",
        "c\t*\t0",
        "c\tNA\tNA",
        "c\t\t",
        "c\t-\t0",
        "c\t*",
        "*\tc\t0",
        "c\tNo hits found\t0",
    ] {
        let hits = format!("a\tb\t97.5\nb\ta\t97.5\na\ta\t100\nb\tb\t100\n{row}\n");
        assert_distances(&hits, per_cent(), [2.5, FAR, FAR]);
        assert_notes(&hits, per_cent(), "no hit");
    }
    assert_eq!(ids(&read_text("a b 97.5\nc NA 90.5\n", &per_cent()).unwrap()).len(), 4);
    assert_refused("a b 97.5\nb c 90.5\na c 80.5\nc", per_cent(), CountMismatch, "cut short");
}

#[test]
fn the_column_of_similarities_is_found_or_its_rivals_are_named() {
    let rows = "a,b,2,97.5\nb,c,3,80.5\n";
    for top in ["query,target,num_alns,pid", "query,subject,bitscore,pident"] {
        assert_distances(&format!("{top}\n{rows}"), per_cent(), [2.5, FAR, 19.5]);
        assert_eq!(notes(&format!("{top}\n{rows}"), per_cent()), "");
    }
    for top in
        ["q,t,hits,match\n", "q,t,ani,aai\n", "q,t,score,match\n", "source,target,hits,match\n", ""]
    {
        assert_notes(&format!("{top}{rows}"), per_cent(), "and not from");
    }
    assert_refused("q,t,len,match\na,b,280,97.5\n", per_cent(), BadValue, "--columns q,t,match");
}

#[test]
fn a_triangle_may_have_missing_similarities() {
    for text in [
        "3\na\nb\t97.5\nc\t80.5\tNA\n",
        "3\na 100 97.5 80.5\nb 97.5 100 nan\nc 80.5 nan 100\n",
        "a,100\nb,97.5,100\nc,80.5,NA,100\n",
    ] {
        assert_distances(text, per_cent(), [2.5, 19.5, FAR]);
    }
    assert_distances("a,100\nb,97.5,100\nc,NA,NA,100\n", per_cent(), [2.5, FAR, FAR]);
}

#[test]
fn the_rows_of_a_matrix_may_be_numbered_before_their_names() {
    for [first, second, third] in [["1:", "2:", "3:"], ["1", "2", "3"], ["0.", "1.", "2."]] {
        let text = format!(
            "# Percent Identity Matrix\n{first} a 100.0 97.5 80.5\n{second} b 97.5 100.0 70.5\n{third} c 80.5 70.5 100.0\n"
        );
        assert_distances(&text, per_cent(), [2.5, 19.5, 29.5]);
    }
}

#[test]
fn low_precision_may_leave_a_similarity_above_the_top() {
    assert_distances("a b 100.4\nb c 80.5\n", per_cent(), [0.0, FAR, 19.5]);
    assert_refused("a b 102.5\nb c 80.5\n", per_cent(), BadValue, "above 100");
}

#[test]
fn a_metric_does_not_hide_that_the_rows_are_pairs() {
    for text in [
        "text_a,text_b,similarity\na,b,0.97\nb,c,0.5\n",
        "i,j,similarity\n1,2,0.97\n2,3,0.5\n1,3,0.25\n",
        ",a,b,c\na,1,0.9,0.2\nb,0.9,1,0.3\nc,0.2,0.3,1\n",
    ] {
        assert_notes(text, plain().metric(PointMetric::Cosine), "give --similarity in its place");
    }
}

#[test]
fn edges_without_values_are_not_similarities() {
    let gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]";
    let edges = || per_cent().format(Format::Edges);
    for (text, options) in [
        ("a b\nb c\n", edges()),
        ("source,target,identity,bits\na,b,97,300\nb,c,50,80\n", edges()),
        ("a b 97\nb c 50\n", edges().columns(["1", "2"])),
        ("a b 97\nb c 50\n", edges().unweighted(true)),
        ("p edge 2 1\ne 1 2\n", per_cent()),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", per_cent()),
        (gml, per_cent()),
    ] {
        assert_refused(text, options, BadOption, "--similarity needs a value for each pair");
    }
    assert_distances("a b 97\nb c 50\n", edges(), [3.0, FAR, 50.0]);
}
