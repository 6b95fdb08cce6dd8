//! Small files that must be read in one particular way, or refused with their real cause.

use std::io::Write;

use crate::common::cases::{assert_reads, assert_refused, plain};
use crate::common::{content, ids, read_text};
use cluster_io::ErrorKind::{
    self, Ambiguous, BadOption, BadValue, CountMismatch, Limit, MissingValue, NotDistances, Syntax,
};
use cluster_io::{Data, Decimal, Format, PointMetric, read};
use metric_core::Metric;

#[test]
fn a_typo_is_named_wherever_it_is() {
    assert_refused("x,y\n1,2\n3,4o\n5,6\n", plain(), BadValue, "line 3, column 2: \"4o\"");
    assert_refused("1,2o\n3,4\n5,6\n", plain(), BadValue, "line 1, column 2");
    assert_refused("1.5x\n3\n5\n", plain(), BadValue, "line 1, column 1");
    assert_refused(
        "Source,Target,Weight\na,b,about 5\na,c,2\nb,c,1\n",
        plain(),
        BadValue,
        "line 2, column 3",
    );
    assert_refused("x,y\n$1,2\n$3,4\n", plain(), BadValue, "line 2, column 1");
    assert_refused("NaN,9,4\n9,0,7\n4,7,0\n", plain(), Ambiguous, "--header");
    assert_refused("name,x\na,1\nb,2\nTotal,3\n", plain(), Ambiguous, "line 4");
}

#[test]
fn headers_and_ids_are_not_guessed_in_silence() {
    assert_reads("a,1,2\nb,3,4\n", plain(), &["a", "b"], &[1.0, 2.0, 3.0, 4.0]);
    assert_reads("name,x\n#1 seed,5\nb,6\n# a remark\n", plain(), &["#1 seed", "b"], &[5.0, 6.0]);
    assert_reads("kind,x\nu,5\nu,6\n", plain(), &["1", "2"], &[5.0, 6.0]);
    let counted = "1,0.5,7\n2,0.25,1\n3,8,2\n4,1,1\n";
    assert_refused(counted, plain(), Ambiguous, "--id-column 1");
    assert_reads(
        counted,
        plain().id_column("1").columns(["3"]),
        &["1", "2", "3", "4"],
        &[7.0, 1.0, 2.0, 1.0],
    );
    let framed = "0,1\n0.5,0.5\n1.5,2.5\n3.5,1.5\n";
    assert_refused(framed, plain(), Ambiguous, "--no-header");
    assert_eq!(read_text(framed, &plain().header(true)).unwrap().ids().len(), 3);
    assert_refused("id,x\na,1\na,2\n", plain().id_column("ID"), BadValue, "line 3");
    assert_refused("x,y\n1,2\n", plain().columns(["z"]), BadOption, "the columns are x, y");
}

#[test]
fn missing_values_are_named_or_dropped() {
    let text = "x,y\n1,2\n3,NA\n,5\n6,7\n";
    assert_refused(
        text,
        plain(),
        MissingValue,
        "line 3, column 2: row 2 has no value in column y; --drop-incomplete",
    );
    assert_reads(text, plain().drop_incomplete(true), &["1", "4"], &[1.0, 2.0, 6.0, 7.0]);
    assert_refused("a b 1\na c 2\nb c 2\na d 1\n", plain(), MissingValue, "\"b\" and \"d\"");
    assert_refused("a b 1\na c 2\n", plain(), MissingValue, "--format edges");
}

#[test]
fn separators_in_numbers_are_settled_by_the_file_or_an_option() {
    assert_reads("x;y\n1,250;2\n", plain(), &["1"], &[1.25, 2.0]);
    assert_refused("x\ty\n1,250\t2\n", plain(), Ambiguous, "--decimal");
    assert_refused("x;y\n1.250;2\n", plain(), Ambiguous, "--decimal");
    assert_refused("x;y\n1,5;2.5\n", plain(), Ambiguous, "--decimal");
    assert_reads("x\ty\n1,250.5\t−2\n", plain().decimal(Decimal::Point), &["1"], &[1250.5, -2.0]);
    assert_reads("x;y\n1.250,5;2\n", plain().decimal(Decimal::Comma), &["1"], &[1250.5, 2.0]);
}

#[test]
fn latitude_and_longitude_are_used_alone() {
    let dataset =
        read_text(b"city,Longitude (deg),people,LAT\nK\xf6ln,7,1000,51\n", &plain()).unwrap();
    assert_eq!((ids(&dataset), content(&dataset)), (vec!["Köln".to_owned()], vec![51.0, 7.0]));
    assert!(
        matches!(dataset.data(), Data::Points(points) if points.metric() == PointMetric::Haversine)
    );
    assert_refused(
        "lon,lat\n7,51\n40,116\n",
        plain(),
        BadValue,
        "line 3, column 2: the latitude 116",
    );
}

#[test]
fn matrices_must_hold_distances() {
    assert_eq!(
        read_text("0 1 2\n1.0000001 0 3\n2 3 0\n", &plain()).unwrap().format(),
        Format::Matrix
    );
    assert_refused(
        ",a,b,c\na,0,1,2\nb,1.1,0,3\nc,2,5,0\n",
        plain(),
        NotDistances,
        "\"b\" to \"c\" is 3",
    );
    assert_refused("1 .5 .2\n.5 1 .3\n.2 .3 1\n", plain(), NotDistances, "similarities");
    assert_refused(
        ",b,a,c\na,1,0,2\nb,0,1,3\nc,3,2,0\n",
        plain(),
        NotDistances,
        "not in the place",
    );
    assert_refused(",a,b\na,0,-1\nb,-1,0\n", plain(), BadValue, "negative");
    assert_refused("a b 1\nb a 2\n", plain(), NotDistances, "line 2");
    assert_eq!(read_text("0 0\n0 1\n1 0\n", &plain()).unwrap().format(), Format::Points);
}

#[test]
fn files_cut_short_are_refused() {
    for text in [
        "x,y\n1,2\n3,4\n5",
        "0 1 2 3\n1 0 4 5\n2 4 0 6\n",
        ",a,b,c\na,0,1,2\nb,1,0,3\n",
        "3\na 0 1 2\nb 1 0 3\n",
        "p edge 3 3\ne 1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n",
        "# graph. Nodes: 3 Edges: 5\n1 2\n2 3\n",
        "DIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n",
        "graph [ node [ id 1 ]",
        "<graphml><graph><node id=\"a\"/>",
    ] {
        assert_refused(text, plain(), CountMismatch, "cut short");
    }
    assert_refused("3 2\n2\n1 3\n", plain().format(Format::Metis), CountMismatch, "cut short");
    assert_refused("name,x\na,1\n\"b,2\n", plain(), Syntax, "line 3");
}

#[test]
fn graphs_follow_their_options() {
    let text = "1\t2\t-5\n3 4 1\n4\t5\t2\n";
    assert_refused(text, plain().expect_graph(true), BadValue, "--unweighted");
    assert_reads(
        text,
        plain().unweighted(true).largest_component(true),
        &["3", "4", "5"],
        &[3.0, 4.0, 1.0, 4.0, 5.0, 1.0],
    );
    assert_refused("0 7 8 2.5\n", plain().format(Format::Edges), Ambiguous, "--columns");
    assert_reads(
        "0 7 8 2.5\n",
        plain().format(Format::Edges).columns(["2", "3", "4"]),
        &["7", "8"],
        &[7.0, 8.0, 2.5],
    );
    assert_reads(
        "3 1\n3\n\n1\n",
        plain().format(Format::Metis),
        &["1", "2", "3"],
        &[1.0, 3.0, 1.0],
    );
    assert_refused("p edge 2 1\ne 1 3\n", plain(), BadValue, "line 2, column 3");
    assert_refused(
        "p edge 2 1\ne 1 2\n",
        plain().metric(PointMetric::Manhattan),
        BadOption,
        "--metric",
    );
    assert_eq!(
        read("1 2\n".as_bytes(), "ring.EDGES.gz", &plain()).unwrap().format(),
        Format::Edges
    );
    let directed = read_text("p sp 2 1\na 1 2 3\n", &plain()).unwrap();
    assert!(directed.notices()[0].contains("undirected"));
}

#[test]
fn tsplib_distances_are_real_or_rounded_as_that_format_does() {
    for (kind, second, real, rounded) in [
        ("EUC_2D", "1 1", 2_f64.sqrt(), 1.0),
        ("EUC_3D", "1 1 1", 3_f64.sqrt(), 2.0),
        ("CEIL_2D", "1 1", 2_f64.sqrt(), 2.0),
        ("MAN_2D", "1.25 1.25", 2.5, 3.0),
        ("MAX_2D", "1 2.25", 2.25, 2.0),
        ("ATT", "30 10", 1000_f64.sqrt(), 10.0),
        ("GEO", "0 1.30", 1.5_f64.to_radians() * 6371.0088, 167.0),
    ] {
        let origin = if kind.ends_with("3D") { "0 0 0" } else { "0 0" };
        let text = format!(
            "DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {origin}\n2 {second}\n"
        );
        for (options, expected) in [(plain(), real), (plain().tsplib_metric(), rounded)] {
            let distance = match read_text(&text, &options).unwrap().data() {
                Data::Points(points) => points.distance(0, 1),
                Data::Matrix(matrix) => matrix.distance(0, 1),
                other => panic!("{other:?}"),
            };
            testkit::checks::assert_close(distance, expected);
        }
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    assert_refused("p edge 1000000000000 1\ne 1 2\n", plain(), Limit, "limit");
    assert_refused("DIMENSION: 1000000000000\nEDGE_WEIGHT_TYPE: EUC_2D\n", plain(), Limit, "limit");
    assert_refused("1000000000000\na 0 1\nb 1 0\n", plain(), CountMismatch, "1000000000000");
    assert_refused(&format!("graph [ {}", "a [ ".repeat(1_000_000)), plain(), Limit, "nested");
    assert_refused(&format!("<graphml>{}", "<a>".repeat(1_000_000)), plain(), Limit, "nested");
    assert_eq!(read(std::io::repeat(b'1'), "endless", &plain()).unwrap_err().kind(), Limit);

    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    gzip.write_all("0\n".repeat(1 << 19).as_bytes()).unwrap();
    let member = gzip.finish().unwrap();
    assert_eq!(read_text(member.repeat(5000), &plain()).unwrap_err().kind(), Limit);
    assert_eq!(read(&member[..500], "short", &plain()).unwrap_err().kind(), ErrorKind::Io);
}
