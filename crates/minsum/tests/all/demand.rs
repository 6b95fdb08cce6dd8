//! Weights, existing centres and maximal covering, from the options to each output and back.

use serde_json::json;

use crate::common::Folder;

const MOST: &str = "--minimize outliers --max-radius 1";

fn folder() -> Folder {
    let feature = |x: u8, weight: u8| json!({"type": "Feature", "geometry": {"type": "Point", "coordinates": [x, 0]}, "properties": {"people": weight}});
    Folder::with(&[
        ("p.csv", "name,x,y,population\na,0,0,1\nb,1,0,2\nc,5,0,10\nd,9,0,2.5\n"),
        ("w.csv", "id,weight\nd,2.5\nc,10\nb,2\na,1\n"),
        ("old.csv", "name,x,y\nclinic,5.5,0\n"),
        ("new.csv", "name,x,y\ne,6,0\n"),
        ("path.edges", "a b 1\nb c 4\nc d 4\n"),
        ("c.txt", "c\n"),
        ("wide.csv", "town,north,south,population\na,1,9,1\nb,1,9,2\nc,9,1,10\nd,9,9,2.5\n"),
        (
            "long.csv",
            "town,site,km,people\na,north,1,3\na,south,9,3\nc,south,1,10\nd,south,9,2.5\n",
        ),
        ("south.txt", "south\n"),
        (
            "p.geojson",
            &json!({"type": "FeatureCollection", "features": [feature(0, 3), feature(5, 10)]})
                .to_string(),
        ),
    ])
}

#[test]
fn each_way_to_give_demand_is_solved_stored_and_verified() {
    let folder = folder();
    for (input, options, again, cost) in [
        ("p.csv", "--weight-column population", "", 5.5),
        ("p.csv --columns x,y", "", "", 2.0),
        ("p.csv --columns x,y", "", " --weights w.csv", 5.5),
        ("p.csv", "--weight-column population", " --existing old.csv", 2.5),
        ("path.edges", "", " --weights w.csv --existing c.txt", 2.5),
        (
            "wide.csv --format site-distances",
            "--weight-column population",
            " --existing south.txt",
            2.5,
        ),
        (
            "long.csv --format site-distances --columns town,site,km",
            "--weight-column people",
            "",
            5.5,
        ),
        ("p.geojson", "--weight-column people", "", 3.0),
    ] {
        let call =
            format!("radii {input} -k 1 {MOST} {options}{again} --output r.json --plot r.svg");
        let result = folder.json(&call.replace("  ", " "));
        assert_eq!(
            (&result["cost"], &result["format_version"]),
            (&json!(cost), &json!(3)),
            "{call}"
        );
        assert!(
            folder
                .succeeds(&format!("verify {input} r.json{again}"))
                .contains(&format!("left out: {cost}"))
        );
    }
}

#[test]
fn an_existing_centre_is_marked_everywhere_and_is_not_counted() {
    let folder = folder();
    let call = "radii p.csv -k fewest --max-radius 1 --weight-column population --existing old.csv --outliers 2.5";
    let result = folder.json(&format!("{call} --output r.json"));
    assert_eq!((&result["cost"], &result["outlier_weight"]), (&json!(1.0), &json!(2.5)));
    assert_eq!(
        result["clusters"][1],
        json!({"size": 1, "weight": 10.0, "existing": true, "radius": 0.5, "center": "clinic", "center_coordinates": [5.5, 0.0]})
    );
    assert!(
        folder
            .succeeds(&format!("{call} --output r.geojson --plot r.svg"))
            .contains("clinic (existing)")
    );
    assert!(
        folder.read("r.geojson").contains(r#""kind":"existing""#)
            && folder.read("r.svg").contains("1 existing centre")
    );
    assert!(folder.succeeds("assign r.json p.csv new.csv --existing old.csv").contains("e,1,0"));
    folder.fails("verify p.csv r.json", 1, "--existing");
    folder.write("p.csv", &folder.read("p.csv").replace("2.5", "3"));
    folder.fails("verify p.csv r.json --existing old.csv", 1, "other weights");
}

#[test]
fn a_range_is_a_coverage_curve() {
    let folder = folder();
    let summary = folder
        .succeeds(&format!("radii p.csv -k 1..3 {MOST} --weight-column population --plot r.svg"));
    assert!(
        ["64.51%", "83.87%", "100.00%"].iter().all(|share| summary.contains(share)),
        "{summary}"
    );
    assert!(folder.read("r.svg").contains("Per cent covered"));
    assert!(
        folder
            .notes(&format!("radii p.csv --columns x,y -k 1 {MOST}"))
            .contains("--weight-column population")
    );
}

#[test]
fn bad_weights_and_wrong_calls_are_refused() {
    let folder = folder();
    for (weight, words) in
        [("-1", "line 3, column 2"), ("", "missing"), ("many", "\"many\" is not a number")]
    {
        folder.write("bad.csv", &format!("x,people\n0,1\n1,{weight}\n2,1\n"));
        folder.fails("radii bad.csv -k 1 --weight-column people", 1, words);
    }
    for (rows, words) in
        [("a,1\n", "no weight for \"b\""), ("a,1\na,2\n", "but 1 before"), ("z,1\n", "no \"z\"")]
    {
        folder.write("bad.csv", &format!("id,weight\n{rows}"));
        folder.fails("radii path.edges -k 1 --weights bad.csv", 1, words);
    }
    folder.fails("radii path.edges -k 1 --format edges --weight-column 3", 1, "--weights");
    for (call, words) in [
        ("radii p.csv -k 1 --minimize outliers", "needs a cap"),
        ("radii p.csv -k fewest --minimize outliers --max-radius 1", "a number or a range"),
        ("radii p.csv -k 1 --minimize outliers --max-radius 1 --outliers 1", "takes no"),
        ("radii p.csv -k 1 --existing old.csv", "a sum takes no"),
        ("diameters p.csv -k fewest --max-diameter 1 --existing old.csv", "no centre"),
        ("radii p.csv -k 1 --outliers 1.5", "whole number"),
        ("radii p.csv -k 1 --weights w.csv --method enumerate", "--method search"),
    ] {
        folder.fails(call, 2, words);
    }
}
