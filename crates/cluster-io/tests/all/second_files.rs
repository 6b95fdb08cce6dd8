//! Reference systems, the order of axes, and tables that are something else than they seem.

use cluster_io::ErrorKind::{Ambiguous, BadValue, NotDistances};
use cluster_io::{Data, Format, PointMetric, ReadOptions};
use metric_core::Sites;

use crate::common::cases::{assert_notes, assert_reads, assert_refused, notes, plain};
use crate::common::{content, read_text};
use crate::sites::{distances, new_points, sites};

fn geojson(code: Option<u32>, [x, y]: [f64; 2]) -> String {
    let crs = code.map(|code| format!(r#""crs":{{"properties":{{"name":"EPSG:{code}"}}}},"#));
    format!(r#"{{"type":"Point",{}"coordinates":[{x},{y}]}}"#, crs.unwrap_or_default())
}

fn metric(text: &str) -> PointMetric {
    let dataset = read_text(text, &plain()).unwrap();
    let Data::Points(points) = dataset.data() else { panic!("{dataset:?}") };
    points.metric()
}

const UTM: [f64; 2] = [597_868.5, 6_642_681.5];

#[test]
fn the_table_of_codes_decides_the_metric() {
    for code in [4326, 6706, 7843, 9057, 5498] {
        assert_eq!(metric(&geojson(Some(code), [10.0, 60.0])), PointMetric::Haversine, "{code}");
    }
    for code in [4087, 3857, 25832, 7415] {
        let text = geojson(Some(code), [10.0, 60.0]);
        assert_eq!((metric(&text), notes(&text, plain())), (PointMetric::Euclidean, String::new()));
    }
    assert_notes(&geojson(Some(99_999), [10.0, 60.0]), plain(), "EPSG:99999 is not known");
    assert_refused(&geojson(Some(4807), [1.0, 54.0]), plain(), BadValue, "not give its angles");
}

#[test]
fn two_reference_systems_are_refused_by_name() {
    let (utm, degrees) = (geojson(Some(25832), UTM), "lat,lon\n59.9,10.7\n");
    let metres = format!("x,y\n{},{}\n", UTM[0], UTM[1]);
    for (first, second, names) in [
        (&utm[..], &geojson(Some(25833), UTM)[..], ["EPSG:25833", "EPSG:25832"]),
        (&utm, &geojson(None, [10.7, 59.9]), ["EPSG:4326", "EPSG:25832"]),
        (&utm, "g\nSRID=4326;POINT(10 60)\n", ["EPSG:4326", "EPSG:25832"]),
        (&utm, degrees, ["degrees", "EPSG:25832"]),
        (degrees, &utm, ["EPSG:25832", "degrees"]),
        (degrees, &metres, ["a projection", "degrees"]),
        (&metres, &geojson(None, [10.7, 59.9]), ["EPSG:4326", "a projection"]),
    ] {
        let error = sites([first, second], plain()).unwrap_err().to_string();
        assert!(error.contains(&format!("points are in {}", names[0])), "{error}");
        assert!(error.contains(&format!("input is in {}", names[1])), "{error}");
    }
    let doubted = sites([&metres, "x,y\n10.7,59.9\n"], plain()).unwrap();
    assert!(doubted.notices()[0].contains("one reference system"));
    let mixed = "g\nSRID=32632;POINT(1 2)\nSRID=4326;POINT(1 2)\n";
    assert_refused(mixed, plain(), BadValue, "line 3, column 1: this SRID is EPSG:4326");
}

#[test]
fn axes_are_matched_by_their_direction_in_every_pairing() {
    let forms = [
        ("x,y\n7,9\n".to_owned(), true),
        ("Northing,size,Easting\n9,n,7\n".to_owned(), false),
        ("g\nPOINT (7 9)\n".to_owned(), true),
        (geojson(Some(27700), [7.0, 9.0]), true),
    ];
    let flat = || plain().metric(PointMetric::Euclidean);
    for (first, is_x_first) in &forms {
        for (second, _) in &forms {
            let expected = if *is_x_first { [7.0, 9.0] } else { [9.0, 7.0] };
            assert_eq!(new_points([first, second], flat()).unwrap(), expected, "{first}{second}");
        }
    }
    assert_eq!(new_points(["a,A\n1,2\n", "A,a\n2,1\n"], plain()).unwrap(), [1.0, 2.0]);
    let loose = ["59,9\n", "Longitud,Latitud\n9,59\n"];
    assert_eq!(new_points(loose, plain().metric(PointMetric::Haversine)).unwrap(), [59.0, 9.0]);
    let bare = sites(["lon,lat\n10,60\n", "9,59\n"], plain()).unwrap();
    assert!(bare.notices()[0].contains("read as longitude, latitude"), "{bare:?}");
}

#[test]
fn postgis_spells_a_point_in_many_ways() {
    for point in [
        "SRID=4326;POINTM(10 60 5)",
        "srid=4326;POINT(10 60 5)",
        "SRID=4326;POINT(10 60 5 1)",
        "POINT ZM (10 60 5 1)",
        "MULTIPOINT((10 60))",
        "0101000020E610000000000000000024400000000000004E40",
        "\\x010100000000000000000024400000000000004e40",
        "00000003E94024000000000000404E0000000000004014000000000000",
    ] {
        let text = format!("id,geom\na,\nb,{point}\nc,POINT EMPTY\nd,{point}\n");
        assert_reads(&text, plain().drop_incomplete(true), &["b", "d"], &[60.0, 10.0, 60.0, 10.0]);
    }
    let empty = r#"{"type":"Point","coordinates":[]} {"type":"Point","coordinates":[10,60]}"#;
    assert_reads(empty, plain().drop_incomplete(true), &["2"], &[60.0, 10.0]);
}

#[test]
fn a_further_column_is_no_site() {
    for column in ["population", "Tract", "total_pop", "block_id"] {
        let text = format!("name,A,{column},B\nu,4,1,9\nv,5,2,8\n");
        assert_reads(&text, distances(), &["u", "v"], &[4.0, 9.0, 5.0, 8.0]);
        assert_notes(&text, distances(), &format!("column {column} is no site"));
    }
    let text = "name,lat,lon,A,B,Remarks\nu,1,2,4,9,late\nv,1,2,5,8,\n";
    assert_reads(text, distances(), &["u", "v"], &[4.0, 9.0, 5.0, 8.0]);
    for (text, doubted) in [
        ("name,s1,s2,s3,height\nu,4,9,7,5\nv,5,8,3,6\n", "height"),
        ("name,Oslo,Rome,median income\nu,4,9,7\nv,5,8,3\n", "median income"),
        ("name,Oslo,Rome,share\nu,4,9,0.1\nv,5,8,0.3\nw,7,2,0.6\n", "share"),
    ] {
        assert_notes(text, distances(), &format!("column {doubted} was read as a site"));
    }
    let chosen = distances().id_column("name").columns(["B", "A"]);
    assert_reads("name,A,B,C\nu,4,9,1\n", chosen, &["u"], &[9.0, 4.0]);
    assert_refused("name,A\nu,0:04:00\n", distances(), BadValue, "\"0:04:00\"");
}

#[test]
fn a_long_table_is_not_read_as_wide_in_silence() {
    let long = |unit: &str| format!("101,7,4{unit}\n101,9,5{unit}\n205,7,6{unit}\n205,9,2{unit}\n");
    assert_refused(&long(".5"), distances(), Ambiguous, "--columns POINT,SITE,DISTANCE");
    assert_notes(&long(""), distances(), "--columns POINT,SITE,DISTANCE");
    let options = distances().columns(["1", "2", "3"]);
    assert_notes("Alder,P,4\nALDER,Q,3\n", options.clone(), "different points");
    assert_notes("a,Top Hill,4\nb,Top  hill,3\n", options, "different sites");
    assert_refused(
        "a b 1\na c 2\nB c 2\n",
        plain(),
        cluster_io::ErrorKind::MissingValue,
        "spelling",
    );
}

#[test]
fn times_to_oneself_do_not_make_a_graph() {
    for top in ["from_id,to_id,travel_time", "origin,destination,minutes"] {
        let text =
            format!("{top}\na,a,2\na,b,5\na,c,30\nb,a,5\nb,b,0\nb,c,6\nc,a,30\nc,b,6\nc,c,1\n");
        let dataset = read_text(&text, &plain()).unwrap();
        assert_eq!(content(&dataset), [0.0, 5.0, 30.0, 5.0, 0.0, 6.0, 30.0, 6.0, 0.0]);
        assert!(dataset.notices()[0].contains("\"a\" to itself is 2"));
    }
}

#[test]
fn similarities_are_found_among_other_columns() {
    for text in [
        "Ref_file,Query_file,ANI,fraction\ng1,g2,99.4,94\ng2,g3,96.1,88\ng4,g5,98.2,90\n",
        "query_name,md5,match_name,hash,jaccard\nB,x1,A,y0,0.3\nC,x2,A,y0,0.2\nC,x2,B,y1,0.2\n",
        "run,one,length,other,identity\n1,a,70,b,0.9\n1,b,80,c,0.8\n1,c,90,a,0.7\n",
    ] {
        assert_refused(text, plain(), NotDistances, "similarities");
    }
}

#[test]
fn edges_in_no_order_get_a_note() {
    for vertices in [30, 60_000] {
        let rng = &mut testkit::Rng::with_seed(1);
        let mut edges = Vec::from_iter((0..3 * vertices).map(|at| {
            let mut ends = [at / 3, (at / 3 + 1 + at % 3) % vertices].map(|end| end + 100);
            rng.shuffle(&mut ends);
            format!("{},{}\n", ends[0], ends[1])
        }));
        rng.shuffle(&mut edges);
        assert_notes(&edges.concat(), plain(), "--format edges");
    }
}

#[test]
fn sites_stand_at_the_vertices_that_their_table_names() {
    let graph = "u,v,length\n1,2,5\n2,3,6\n3,4,7\n";
    for (table, rival) in
        [("id,nearest_node\n1,4\n2,3\n", "id"), ("name,junction\nP,4\nQ,3\n", "name")]
    {
        let list = sites([graph, table], plain()).unwrap();
        assert!(matches!(list.sites(), Sites::Among(points) if points == &[3, 2]), "{list:?}");
        assert!(list.notices()[0].contains(&format!("if they are in {rival}")));
    }
}

#[test]
fn lists_and_triangles_as_tools_write_them() {
    let square = [0.0, 1.5, 2.5, 1.5, 0.0, 3.5, 2.5, 3.5, 0.0];
    let format = |format| ReadOptions::new().format(format);
    assert_reads("0,1,2\n1.5,2.5,3.5\n", format(Format::Condensed), &["1", "2", "3"], &square);
    assert_reads("1.5\n2.5\n3.5\n", format(Format::Matrix), &["1", "2", "3"], &square);
    assert_reads("A\t-\t1.5\t2.5\nB\t-\t-\t3.5\nC\t-\t-\t-\n", plain(), &["A", "B", "C"], &square);
    assert_reads("c---\np edge 2 1\ne 1 2\n", plain(), &["1", "2"], &[1.0, 2.0, 1.0]);
    assert_refused(",x,y\n,mean,mean\nA,1.5,2\nB,3,4\n", plain(), BadValue, "join the headings");
}
