//! Points in formats other than plain columns, their measure, and doubts about columns.

use crate::common::cases::{assert_notes, assert_reads, assert_refused, notes, plain};
use crate::common::read_text;
use cluster_io::ErrorKind::{Ambiguous, BadOption, BadValue, CountMismatch, MissingValue};
use cluster_io::{Data, PointMetric};

fn metric(text: &str) -> PointMetric {
    match read_text(text, &plain()).unwrap().data() {
        Data::Points(points) => points.metric(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn only_the_numeric_attributes_of_arff_are_coordinates() {
    let top = "% note\n@RELATION 'a b'\n@attribute who string\n@attribute 'x 1' REAL\n\
               @attribute kind{1,2}\n@Attribute\ty integer [0,9]\n@data\n";
    for rows in [
        "'#a, b',1.5,1,0\nc,0,2,4\n",
        "\"#a, b\"  1.5  1  0 % note\n\n% note\nc\t0\t2\t4\n",
        "{0 '#a, b', 1 1.5}\n{0 c,2 2,3 4}, {3}\n",
    ] {
        assert_reads(&format!("{top}{rows}"), plain(), &["#a, b", "c"], &[1.5, 0.0, 0.0, 4.0]);
    }
    let gap = format!("{top}a,1,1,2\nb,?,1,3\n");
    assert_refused(&gap, plain(), MissingValue, "line 9, column 2");
    assert_reads(&gap, plain().columns(["y"]), &["a", "b"], &[2.0, 3.0]);
    assert_refused(&format!("{top}a,1,1\n"), plain(), CountMismatch, "line 8");
}

#[test]
fn a_cell_may_hold_a_whole_point() {
    for cells in [
        ["POINT (10.5 60)", "point(5 61)"],
        ["SRID=4326;POINT(10.5 60)", "SRID=4326;POINT(5 61)"],
        ["POINT Z (10.5 60 7)", "POINT Z (5 61 9)"],
        ["(60, 10.5)", "(61, 5)"],
        ["60.0,10.5", "61.0,5.0"],
        ["[10.5, 60]", "[5, 61]"],
    ] {
        let text = format!("location,name,seats\n\"{}\",a,4\n\"{}\",b,90\n", cells[0], cells[1]);
        assert_reads(&text, plain(), &["a", "b"], &[60.0, 10.5, 61.0, 5.0]);
        assert_eq!(metric(&text), PointMetric::Haversine);
    }
    assert_eq!(metric("geom\nPOINT (500000 6600000)\nPOINT (1 2)\n"), PointMetric::Euclidean);
    let flat = plain().metric(PointMetric::Euclidean);
    assert_reads("POINT (1 2)\nPOINT (3 4)\n", flat, &["1", "2"], &[1.0, 2.0, 3.0, 4.0]);
    let vectors = "n,embedding\n7,\"[1, 2,3e0]\"\n9,[4. 5. 6.]\n";
    assert_reads(vectors, plain(), &["1", "2"], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_refused(&format!("{vectors}3,[1 2]\n"), plain(), CountMismatch, "line 4, column 2");
    assert_notes("a,b,code\n1,2,[1 2]\n3,4,[3 4]\n", plain(), "--columns code");
    assert_notes("n\tspot\n1\t59.5,10.5\n7\t60.5,5.5\n", plain(), "--columns spot");
    assert_notes("x,y,geom\n1,2,POINT (1 2)\n", plain(), "geom holds WKT points");
    assert_notes("a,b,geom\n1,2,\"LINESTRING (1 2, 3 4)\"\n", plain(), "geom holds geometry");
    assert_eq!(notes("lat,lon,geom\n50,2,POINT (2 50)\n", plain()), "");
}

#[test]
fn on_the_globe_x_runs_east() {
    let globe = || plain().metric(PointMetric::Haversine);
    for top in ["X,Y,n", "POINT_X,POINT_Y,n", "xcoord,ycoord,n"] {
        assert_reads(&format!("{top}\n10,60,1\n"), globe(), &["1"], &[60.0, 10.0]);
    }
    assert_reads("x,y\n10,60\n", globe().columns(["x", "y"]), &["1"], &[60.0, 10.0]);
    assert_reads("x,y\n10,160\n", globe(), &["1"], &[10.0, 160.0]);
    assert_notes("lat,lon\n1.04,0.18\n1.05,-2.1\n", plain(), "radians");
    assert_reads("lon_rad,lat_rad\n1,0\n", plain(), &["1"], &[0.0, 1_f64.to_degrees()]);
}

#[test]
fn a_doubtful_column_is_named() {
    let table = |top: &str, last: [u32; 4]| {
        let [a, b, c, d] = last;
        format!("{top}\n1.5,2,{a}\n0.5,4,{b}\n3.5,1,{c}\n2.5,7,{d}\n")
    };
    let large = [500, 90_000, 700, 1200];
    assert_notes(&table("a,b,income", large), plain(), "column income outweighs");
    assert_notes(&table("x,y,Date", [3, 1, 2, 1]), plain(), "column Date looks like");
    assert_notes(&table("x,y,beds", [3, 1, 2, 1]), plain(), "column beds looks like");
    assert_notes("7,a,1.5,2\n3,b,2.5,1\n", plain(), "--columns");
    assert_eq!(notes(&table("x,y,z", large), plain()), "");
    assert_eq!(notes(&table("a,b,c", [3, 1, 2, 1]), plain()), "");
    assert_eq!(notes(&table("a,b,c", large), plain().standardize(true)), "");
    assert_eq!(notes(&table("a,b,c", large), plain().columns(["a", "c"])), "");
}

#[test]
fn coordinates_can_be_standardized_and_measured_by_cosine() {
    let scaled = || plain().standardize(true);
    let text = "a,b,c\n1,0.1,10\n3,0.1,50\n";
    assert_reads(text, scaled(), &["1", "2"], &[-1.0, 0.0, -1.0, 1.0, 0.0, 1.0]);
    assert_refused("lat,lon\n50,3\n", scaled(), BadOption, "--metric euclidean");
    assert_refused("0 1\n1 0\n", scaled().format(cluster_io::Format::Matrix), BadOption, "needs");
    assert_refused("a,b\n1,2\n3,1e150\n", scaled(), BadValue, "line 3, column 2");
    let cosine = || plain().metric(PointMetric::Cosine);
    assert_refused("a,b\n1,2\n0,0\n", cosine(), BadValue, "line 3, column 1: this point is a zero");
    assert_eq!(notes("0,0\n2,1\n", cosine().standardize(true)), "");
}

#[test]
fn a_longitude_is_not_taken_for_a_latitude() {
    let globe = || plain().metric(PointMetric::Haversine);
    let table = |top: &str| format!("{top}\n10.5,60.5\n");
    for top in ["Longitud,Latitud", "INTPTLONG,INTPTLAT", "xlong,ylat", "经度,纬度"] {
        assert_reads(&table(top), globe(), &["1"], &[60.5, 10.5]);
        assert_notes(&table(top), plain(), "give --metric haversine");
    }
    for top in ["pickup_x,pickup_y", "X_WGS84,Y_WGS84", "east,north"] {
        assert_reads(&table(top), globe(), &["1"], &[60.5, 10.5]);
        assert_eq!(notes(&table(top), plain()), "");
    }
    assert_notes(&table("V1,V2"), globe(), "--columns V2,V1 swaps them");
    assert_eq!(notes(&table("V1,V2"), globe().columns(["V2", "V1"])), "");
    assert_eq!(notes("latency,longest\n120.5,3.5\n", plain()), "");
    assert_refused("lat,lon\n59.9N,10.7E\n60.3N,5.3E\n", plain(), BadValue, "line 2");
}

#[test]
fn a_reference_system_says_whether_places_are_degrees() {
    for (code, x, expected) in [
        (4269, 10, PointMetric::Haversine),
        (4674, 10, PointMetric::Haversine),
        (4547, 500_000, PointMetric::Euclidean),
        (27700, 10, PointMetric::Euclidean),
    ] {
        assert_eq!(metric(&format!("n,geom\na,SRID={code};POINT({x} 60)\n")), expected);
        for crs in
            [format!(r#""name":"urn:ogc:def:crs:EPSG::{code}""#), format!(r#""code":{code}"#)]
        {
            let place = format!(r#"{{"type":"Point","coordinates":[{x},60]}}"#);
            let feature = format!(r#"{{"type":"Feature","properties":null,"geometry":{place}}}"#);
            let members = format!(r#""crs":{{"properties":{{{crs}}}}},"features":[{feature}]"#);
            assert_eq!(metric(&format!(r#"{{"type":"FeatureCollection",{members}}}"#)), expected);
        }
    }
}

#[test]
fn a_class_a_date_or_an_index_is_named_without_x_and_y() {
    let table = |top: &str, last: [u32; 5]| {
        let rows = ["1.5,2", "0.5,4", "3.5,1", "2.5,7", "9.5,3"].iter().zip(last);
        rows.fold(format!("{top}\n"), |text, (row, last)| format!("{text}{row},{last}\n"))
    };
    let mixed = [3, 1, 2, 1, 2];
    for (top, last, name) in [
        ("UMAP_1,UMAP_2,batch", mixed, "column batch"),
        ("a,b,cluster_label", mixed, "column cluster_label"),
        ("a,b,year", mixed, "column year"),
        ("", [1, 2, 3, 4, 5], "column 3"),
    ] {
        assert_notes(&table(top, last), plain(), name);
    }
    assert_eq!(notes(&table("f1,f2,f3", mixed), plain()), "");
    assert_notes("x,y,X\n1.5,2,7\n0.5,4,9\n", plain(), "column X");
    assert_refused("X,x,y\n1,5,2\n2,3,3\n3,9,1\n4,4,8\n", plain(), Ambiguous, "counts the rows");
}

#[test]
fn numbers_within_text_are_not_left_out_in_silence() {
    let table =
        |heading: &str, cell: &str| format!("seats,{heading}\n4,\"{cell}\"\n9,\"{cell}\"\n");
    for cell in [
        "12 Main St (59.9, 10.7)",
        "59.9/10.7",
        "59°54'N",
        "{'lat': 59.9, 'lng': 10.7}",
        "1.5 cm",
        "x=1.5",
    ] {
        assert_notes(&table("spot", cell), plain(), "column spot has numbers within text");
    }
    assert_notes(&table("x", "15m"), plain(), "column x has numbers within text");
    for cell in ["v1.2.3", "10.0.0.1", "31.01.2024", "S1.2", "12:30:01.5", "GCA_0001.1", "room 12"]
    {
        assert_eq!(notes(&table("spot", cell), plain()), "", "{cell}");
    }
    assert_eq!(notes("x,y,load\n1,2,1.5 kg\n", plain()), "");
}

#[test]
fn rows_that_may_be_no_points_get_a_note() {
    assert_notes("x,1,5,2,8,3\ny,7,2,4,4,9\n", plain(), "transpose");
    let row = |a: usize| {
        let values = (0..5).map(|b| if a == b { 1 } else { 7 * a + b + 2 }.to_string());
        format!("p{a} group {}\n", values.collect::<Vec<_>>().join(" "))
    };
    assert_notes(&(0..5).map(row).collect::<String>(), plain(), "--format matrix");
    assert_notes("name,x\na,1\nb,3\nAverage,2\n", plain(), "line 4");
    assert_refused("name,x\na,1\nb,3\nTotal:,4\n", plain(), Ambiguous, "line 4");
    assert_notes("geom\nPOINT (0.18 1.04)\n", plain(), "radians");
}

#[test]
fn an_array_raises_the_doubts_of_a_table() {
    let notes = |width: usize, values: &[f64], options| {
        let shape = (values.len() / width, width);
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape:?}}}");
        let mut file =
            [&b"\x93NUMPY\x01\0"[..], &[header.len() as u8, 0], header.as_bytes()].concat();
        file.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        read_text(file, &options).unwrap().notices().join("\n")
    };
    let values = [1.5, 0.2, 500.0, 0.5, 0.4, 9e4, 1.1, 0.1, 700.0, 0.3, 0.7, 64.0];
    assert!(notes(3, &values, plain()).contains("column 3 outweighs"));
    assert!(notes(6, &values, plain()).contains("transpose"));
    assert!(notes(6, &values[..6], plain()).contains("--format condensed"));
    assert!(notes(2, &values[..2], plain().metric(PointMetric::Haversine)).contains("radians"));
}
