//! The corners of each format's own rules.

use crate::common::cases::{assert_notes, assert_reads, assert_refused, assert_says, notes, plain};
use crate::common::{content, ids, read_text};
use cluster_io::ErrorKind::{BadValue, CountMismatch, MissingValue, NotDistances, Syntax};
use cluster_io::{Data, Decimal, Format, PointMetric};

const SQUARE: [f64; 9] = [0.0, 4.0, 5.0, 4.0, 0.0, 6.0, 5.0, 6.0, 0.0];
const PATH: [f64; 6] = [1.0, 2.0, 1.0, 2.0, 3.0, 1.0];

fn graphml(top: &str, node: &str, data: &str) -> String {
    format!(
        "{top}<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\
         <key id=\"w\" for=\"edge\" attr.name=\"weight\"><default>7</default></key><graph>\
         <node id=\"1\">{node}</node><node id=\"2\"/>\
         <edge source=\"1\" target=\"2\">{data}</edge></graph></graphml>"
    )
}

#[test]
fn xml_text_is_whole_and_foreign_elements_are_no_nodes() {
    let top = "<!DOCTYPE graphml [<!ENTITY two '2'> <!ENTITY far \"1&two;.5\">]>";
    for value in ["12&#46;5", "1<!-- note -->2.5", "1<![CDATA[2]]>&#x2e;5", "&far;", "1&two;.5"] {
        let text = graphml(
            top,
            "<f:node xmlns:f=\"urn:f\" id=\"9\"/>",
            &format!("<data key=\"w\">{value}</data>"),
        );
        assert_reads(&text, plain(), &["1", "2"], &[1.0, 2.0, 12.5]);
    }
    let undeclared =
        graphml("", "<data key=\"x\"><node id=\"9\"/></data>", "<data key=\"weight\">3</data>");
    assert_reads(&undeclared, plain(), &["1", "2"], &[1.0, 2.0, 3.0]);
    assert_notes(&graphml("", "", "<data key=\"d1\">3</data>"), plain(), "key \"d1\"");
    assert_refused(
        &graphml("", "", "<data key=\"w\">&far;</data>"),
        plain(),
        Syntax,
        "entity \"far\"",
    );
    let laughs: String = (1..12)
        .map(|at| format!("<!ENTITY e{at} '{}'>", format!("&e{};", at - 1).repeat(10)))
        .collect();
    let bomb = graphml(
        &format!("<!DOCTYPE g [<!ENTITY e0 '1'>{laughs}]>"),
        "",
        "<data key=\"w\">&e11;</data>",
    );
    assert_refused(&bomb, plain(), Syntax, "expands too far");
}

#[test]
fn names_keep_their_letters() {
    let gml =
        "graph [ node [ id 1 label \"Z&uuml;rich &amp; Co\" ] node [ id 2 label \"R&D &#233;\" ] ]";
    assert_eq!(ids(&read_text(gml, &plain()).unwrap()), ["Zürich & Co", "R&D é"]);
    let declared = b"<?xml version='1.0' encoding='cp1251'?><graphml><graph><node id='\xcc\xee\xf1\xea\xe2\xe0'/></graph></graphml>";
    let dataset = read_text(declared, &plain()).unwrap();
    assert_eq!((ids(&dataset), dataset.notices()), (vec!["Москва".to_owned()], &[][..]));
    assert_notes("source,target\nJos\u{e9},b\nb,Jose\u{301}\n", plain(), "spelling differs");
}

#[test]
fn networkx_has_any_delimiter_and_any_value() {
    for text in [
        "1,2,{'weight': 2.5}\n",
        "1\t2\t{'note': \"it's, 'weight': 9\", 'weight': 2.5}\n",
        "1;2;{'meta': {'weight': 1, 'q': [1, 2]}, 'weight': 2.5}\n",
        "1|2|{\"weight\": 2.5}\n",
    ] {
        assert_reads(text, plain(), &["1", "2"], &[1.0, 2.0, 2.5]);
    }
    for text in ["(0, 0) (0, 1) {}\n", "(0, 0),(0, 1),{}\n", "(0, 0) (0, 1)\n", "(0, 0) (0, 1) 2\n"]
    {
        assert_eq!(ids(&read_text(text, &plain()).unwrap()), ["(0, 0)", "(0, 1)"]);
    }
    assert_eq!(ids(&read_text("New York,O'Hare,{}\n", &plain()).unwrap()), ["New York", "O'Hare"]);
}

#[test]
fn numbered_graphs_follow_their_manuals() {
    let hcp = "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT:";
    for text in [
        "p edge 3 2\nd 2 L2\nv 0 0\nx MINLENGTH 0\nn 1 5\ne 1 2\ne 2 3\n",
        "p tw 3 2\n1 2\n2 3\n",
        "3 2 010 0\n5 2\n5 1 3\n5 2\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.0D+00\n3 2 .1d1\n",
        &format!("{hcp} EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n2 3\n-1\nEOF\n"),
        &format!("{hcp} ADJ_LIST\nEDGE_DATA_SECTION\n2 1\n3 -1\n-1\n"),
    ] {
        assert_reads(text, plain(), &["1", "2", "3"], &PATH);
    }
    assert_refused(
        &format!("{hcp} EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n"),
        plain(),
        CountMismatch,
        "cut short",
    );
    assert_says("4 6 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "6 edges (metis)");
    let banner = "%%MatrixMarket matrix coordinate real general\n2 2";
    assert_notes(&format!("{banner} 2\n1 2 3\n1 2 3\n"), plain(), "entry 1 2 is repeated");
    assert_notes(&format!("{banner} 1\n2 1 0\n"), plain(), "entry 2 1 is zero");
    assert_refused("source,target,weight\na,b,1.1e190\n", plain(), BadValue, "line 2, column 3");
}

#[test]
fn triangles_come_in_many_dresses() {
    let tsplib = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT:";
    for (text, names) in [
        ("0,4,5\n0,0,6\n0,0,0\n", ["1", "2", "3"]),
        (",a,b,c\na,0,0,0\nb,4,0,0\nc,5,6,0\n", ["a", "b", "c"]),
        ("  a b\nb 4  \nc 5 6\n", ["a", "b", "c"]),
        ("> dist(x)\n  a b\nb 4  \nc 5 6\n", ["a", "b", "c"]),
        ("  a b c\na   4 5\nb 4   6\nc 5 6  \n", ["a", "b", "c"]),
        ("  1 2\n2 4  \n3 5 6\n", ["1", "2", "3"]),
        (
            "         La Paz Fiat 128\nFiat 128      4\nNew York      5        6\n",
            ["La Paz", "Fiat 128", "New York"],
        ),
        (",a,b\nb,4,\nc,5,6\n", ["a", "b", "c"]),
        ("3\n7 0 4\n5\n8 4 0\n6\n9 5 6\n0\n", ["7", "8", "9"]),
        (
            &format!("{tsplib} LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n99 4 99 5 6 99\n"),
            ["1", "2", "3"],
        ),
        (
            &format!("{tsplib} UPPER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n-1 4 5 -1 6 -1\n"),
            ["1", "2", "3"],
        ),
    ] {
        assert_reads(text, plain(), &names, &SQUARE);
    }
    let blocks = "  a b c\nb 1\nc 2 3\nd 4 5 6\ne 7 8 9\n   d\nb\nc\nd\ne 10\n";
    let dataset = read_text(blocks, &plain()).unwrap();
    assert_eq!(ids(&dataset), ["a", "b", "c", "d", "e"]);
    assert_eq!(content(&dataset)[20..], [7.0, 8.0, 9.0, 10.0, 0.0]);
}

#[test]
fn rounding_below_zero_is_zero() {
    for text in [",a,b,c\na,0,-2e-16,1\nb,1e-16,1e-7,1\nc,1,1,0\n", "a b -1.2e-7\na c 1\nb c 1\n"] {
        assert!(content(&read_text(text, &plain()).unwrap())[1] < 1e-15, "{text}");
    }
    assert_refused(",a,b,c\na,0,-1,1e9\nb,-1,0,1\nc,1e9,1,0\n", plain(), BadValue, "negative");
}

#[test]
fn word_vectors_have_neither_comments_nor_quotes() {
    let text = "3 2\n</s> 1 2 \n# 3 4 \n\" 5 6.5 \n";
    assert_reads(text, plain(), &["</s>", "#", "\""], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.5]);
    assert_reads("2 1\n7 0.5\n3 1.5\n", plain().format(Format::Word2vec), &["7", "3"], &[0.5, 1.5]);
    assert_refused("3 2\na 1 2\nb 3 4\n", plain(), CountMismatch, "cut short");
}

#[test]
fn geojson_points_are_places() {
    let feature = |name: &str, geometry: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{"kind":"x","name":"{name}"}},"geometry":{geometry}}}"#
        )
    };
    let a = feature("a", r#"{"type":"Point","coordinates":[10,60]}"#);
    let b = feature("b", r#"{"coordinates":[[5,61,9]],"type":"MultiPoint"}"#);
    let collection =
        |rest: &str| format!(r#"{{"features":[{a},{rest}],"type":"FeatureCollection"}}"#);
    for text in [collection(&b), format!("{a}\n{b}\n"), format!("\u{1e}{a}\n\u{1e}{b}\n")] {
        assert_reads(&text, plain(), &["a", "b"], &[60.0, 10.0, 61.0, 5.0]);
    }
    assert_reads(
        r#"{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}"#,
        plain(),
        &["1", "2"],
        &[2.0, 1.0, 4.0, 3.0],
    );
    let nowhere = collection(&feature("c", "null"));
    assert_refused(&nowhere, plain(), MissingValue, "feature 2");
    assert_reads(&nowhere, plain().drop_incomplete(true), &["a"], &[60.0, 10.0]);
    let line = feature("c", r#"{"type":"LineString","coordinates":[[1,2],[3,4]]}"#);
    assert_refused(&collection(&line), plain(), BadValue, "feature 2: this is a LineString");
    assert_refused(&collection(&b)[..150], plain(), Syntax, "cut short");
    let projected =
        collection(&b).replacen('{', r#"{"crs":{"properties":{"name":"EPSG:25832"}},"#, 1);
    let dataset = read_text(projected, &plain()).unwrap();
    assert!(
        matches!(dataset.data(), Data::Points(points) if points.metric() == PointMetric::Euclidean)
    );
    assert_eq!(notes(&a, plain()), "");
}

fn npy(dtype: &str, order: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header =
        format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    let start = [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()];
    start.concat().into_iter().chain(data).collect()
}

#[test]
fn npy_has_any_real_type_and_either_order() {
    let values = [1_i8, -2, 3, 4, 5, 6];
    let halves = [0x3c00_u16, 0xc000, 0x4200, 0x4400, 0x4500, 0x4600];
    for bytes in [
        npy("<f8", "False", "(3, 2)", values.map(|x| f64::from(x).to_le_bytes()).concat()),
        npy(">f4", "False", "(3, 2)", values.map(|x| f32::from(x).to_be_bytes()).concat()),
        npy("<f2", "False", "(3, 2)", halves.map(u16::to_le_bytes).concat()),
        npy(">i8", "False", "(3L, 2L)", values.map(|x| i64::from(x).to_be_bytes()).concat()),
        npy("<i2", "False", "(3, 2)", values.map(|x| i16::from(x).to_le_bytes()).concat()),
        npy("|i1", "True", "(3, 2)", [1, 3, 5, 254, 4, 6]),
    ] {
        assert_eq!(content(&read_text(bytes, &plain()).unwrap()), values.map(f64::from));
    }
    let condensed = npy("|u1", "False", "(3,)", [4, 5, 6]);
    for bytes in [&npy("|u1", "False", "(3, 3)", SQUARE.map(|x| x as u8)), &condensed] {
        assert_eq!(content(&read_text(bytes, &plain()).unwrap()), SQUARE);
    }
    assert_eq!(
        content(&read_text(condensed, &plain().format(Format::Points)).unwrap()),
        [4.0, 5.0, 6.0]
    );
    for (bytes, words) in [
        (npy("<c8", "False", "(1,)", [0; 8]), "dtype"),
        (npy("|u1", "False", "(1, 1, 1)", [0]), "3 dimensions"),
        (npy("|u1", "False", "(4294967296, 4294967296)", [0]), "cut short"),
        (npy("<f2", "False", "(2, 1)", [0, 0, 0, 0x7e]), "row 2, column 1"),
    ] {
        let error = read_text(bytes, &plain()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn inf_is_out_of_reach_in_every_layout() {
    for (text, options) in [
        (",a,b,c\na,0,4,inf\nb,4,0,6\nc,inf,6,0\n", plain()),
        ("0;4;Inf\n4;0;6\nInf;6;0\n", plain().decimal(Decimal::Comma)),
        ("3\na\nb 4\nc Infinity 6\n", plain()),
        ("a b 4\na c inf\nb c 6\n", plain()),
        ("4\n∞\n6\n", plain().format(Format::Condensed)),
    ] {
        assert_eq!(content(&read_text(text, &options).unwrap())[..3], [0.0, 4.0, f64::INFINITY]);
    }
    assert_refused(",a,b,c\na,0,4,inf\nb,4,0,6\nc,5,6,0\n", plain(), NotDistances, "is inf but");
}
