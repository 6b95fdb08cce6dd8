//! What the command writes, and what it leaves alone.

use std::fs;
use std::io::{BufRead, BufReader};

use crate::common::{Folder, POINTS};
use serde_json::{Value, json};
use testkit::inputs;

#[test]
fn a_read_only_file_stays() {
    let folder = Folder::with(&[("p.csv", POINTS), ("r.json", "mine")]);
    let mut permissions = fs::metadata(folder.path("r.json")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("r.json"), permissions).unwrap();
    folder.fails("radii p.csv -k 2 --output r.json", 1, "read-only");
    assert_eq!(folder.read("r.json"), "mine");
}

#[cfg(unix)]
#[test]
fn links_are_written_through() {
    let folder = Folder::with(&[("p.csv", POINTS), ("old.csv", "")]);
    fs::create_dir(folder.path("in")).unwrap();
    let link = |name, target| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    link("in/to-old.csv", "../old.csv");
    link("in/to-new.csv", "../new.csv");
    link("chain.csv", "in/to-new.csv");
    for (name, target) in [("in/to-old.csv", "old.csv"), ("chain.csv", "new.csv")] {
        folder.succeeds(&format!("radii p.csv -k 2 --output {name}"));
        assert!(folder.path(name).is_symlink() && folder.read(target).starts_with("id,cluster"));
    }
    link("loop.csv", "loop.csv");
    folder.fails("radii p.csv -k 2 --output loop.csv", 1, "in a loop");
    link("to-input.csv", "p.csv");
    folder.fails("radii p.csv -k 2 --output to-input.csv", 2, "is the input");
    folder.fails("radii p.csv -k 2 --sites old.csv --output old.csv", 2, "is the input");
}

#[test]
fn huge_output_is_announced_before_the_work() {
    let folder = Folder::with(&[("p.csv", &inputs::to_csv(&inputs::uniform(1, 50_000, 2)))]);
    let mut child = folder.command("radii p.csv -k 1..1000 --output o.json").spawn().unwrap();
    let second_line = BufReader::new(child.stderr.take().unwrap()).lines().nth(1);
    child.kill().unwrap();
    child.wait().unwrap();
    let note = second_line.unwrap().unwrap();
    assert!(note.contains("about 0.5 GB") && note.contains(".csv"), "{note}");
    assert!(!folder.notes("radii p.csv -k 1..2 --output o.json").contains("GB"));
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let points = "name,x\u{1b}[2J\n\u{1b}[31ma,0\nb\u{9b}1m\u{7f},1.5\nc\u{7},9\n";
    let folder = Folder::with(&[("p.csv", points), ("other.csv", &points.replace('c', "d"))]);
    folder.succeeds("radii p.csv -k 2 --output r.json");
    folder.write("bad.json", &folder.read("r.json").replace("optimal", "\\u001b[2J"));
    for call in [
        "radii p.csv -k 2",
        "diameters p.csv -k 2 --json",
        "radii p.csv -k 2 --columns y",
        "verify p.csv r.json --no-singletons",
        "verify other.csv r.json",
        "verify p.csv bad.json",
        "assign r.json p.csv p.csv",
        "assign r.json p.csv p.csv --json",
    ] {
        let output = folder.command(call).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{call}: {printed:?}");
    }
    assert_eq!(folder.json("radii p.csv -k 2")["ids"][1], "b\u{9b}1m\u{7f}");
}

#[test]
fn a_map_has_outlines_and_points_in_the_units_of_the_file() {
    let towns = "name,lat,lon\na,50,8\nb,51,8\nc,50,9\nd,10,70\n";
    let folder =
        Folder::with(&[("t.csv", towns), ("p.csv", POINTS), ("xy.csv", "x,y\n0,10\n4,30\n")]);
    let map = |call: &str| {
        folder.succeeds(&format!("{call} --output m.geojson"));
        serde_json::from_str::<Value>(&folder.read("m.geojson")).unwrap()["features"].take()
    };
    let features = map("diameters t.csv -k 2");
    assert_eq!(features[0]["geometry"]["type"], "Polygon");
    assert_eq!(features[4]["geometry"]["coordinates"], json!([70.0, 10.0]));
    assert_eq!(features[4]["properties"], json!({"kind": "point", "id": "d", "cluster": 1}));
    assert_eq!(
        map("radii xy.csv -k 1 --standardize")[2]["geometry"]["coordinates"],
        json!([4.0, 30.0])
    );
    folder.fails("radii p.csv -k 2 --output m.geojson", 1, "two coordinates");
    folder.fails("radii t.csv -k 1..2 --output m.geojson", 2, "one clustering");
}

#[test]
fn new_points_are_assigned() {
    let folder = Folder::with(&[
        ("p.csv", POINTS),
        ("moved.csv", &POINTS.replace("c,3", "c,4")),
        ("new.csv", "name,x\ne,2\nf,8\n"),
        ("m.csv", ",a,b,c\na,0,1,9\nb,1,0,9\nc,9,9,0\n"),
        ("rows.csv", ",c,b,a\ne,9,1,0.5\nf,2,7,7\n"),
        ("short.csv", ",c,b\ne,9,1\n"),
    ]);
    folder.succeeds("radii p.csv -k 1..2 --output r.json");
    assert_eq!(
        folder.succeeds("assign r.json p.csv new.csv -k 2"),
        "id,cluster,growth\ne,0,0.0\nf,1,1.0\n"
    );
    folder.fails("assign r.json p.csv new.csv", 2, "choose one with -k");
    folder.fails("assign r.json moved.csv new.csv -k 2", 1, "another input");
    folder.fails("assign r.json p.csv new.csv -k 2 --output new.csv", 2, "is the input");
    folder.succeeds("diameters m.csv -k 2 --output r.json");
    let expected = json!({"ids": ["e", "f"], "labels": [0, 1], "growth": [0.0, 2.0]});
    assert_eq!(folder.json("assign r.json m.csv rows.csv"), expected);
    folder.fails("assign r.json m.csv short.csv", 1, "no distances to \"a\"");
}

#[test]
fn a_giant_cluster_gets_a_note_that_names_the_power() {
    let folder = Folder::with(&[
        ("even.csv", &inputs::to_csv(&inputs::uniform(1, 200, 2))),
        ("apart.csv", &inputs::to_csv(&inputs::blobs(1, 200, 3, 100.0))),
    ]);
    assert!(folder.notes("diameters even.csv -k 3").contains("--power 2"));
    for call in ["even.csv -k 1", "even.csv -k 3 --quiet", "apart.csv -k 3"] {
        assert!(!folder.notes(&format!("diameters {call}")).contains("--power"), "{call}");
    }
}

#[test]
fn k_center_writes_the_nearest_cluster_of_each_outlier() {
    let folder = Folder::with(&[("line.csv", "name,x\na,0\nb,1\nc,2\nd,10\ne,11\nf,30\n")]);
    let call = "radii line.csv -k 2 --minimize largest --outliers 1 --assign-outliers";
    folder.notes(&format!("{call} --output r.csv"));
    assert!(folder.read("r.csv").starts_with("id,cluster,nearest\na,0,0\n"));
    assert!(folder.read("r.csv").ends_with("e,1,1\nf,,1\n"));
    let found = folder.json(call);
    assert_eq!(
        (&found["cost"], &found["nearest_labels"]),
        (&json!(1.0), &json!([0, 0, 0, 1, 1, 1]))
    );
    folder.fails(&format!("{call} --power 2"), 2, "takes no --power");
}

#[test]
fn a_giant_cluster_under_a_power_gets_a_note_that_names_trimming() {
    let folder = Folder::with(&[("wide.csv", &inputs::to_csv(&inputs::uniform(1, 60, 50)))]);
    assert!(folder.notes("radii wide.csv -k 3 --power 2").contains("--minimize largest"));
}
