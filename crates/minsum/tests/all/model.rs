//! The general model, from the options to each kind of output and back.

use crate::common::{Folder, POINTS};
use serde_json::{Value, json};

const SITES: &str = "name,x\nwest,1\nmiddle,5\neast,10\n";
const TRIPS: &str = "minutes,depot,home\n2,north,a\n3,north,b\n1,south,b\n4,south,c\n";
const AS_TRIPS: &str = "trips.csv --format site-distances --columns home,depot,minutes";

fn folder() -> Folder {
    Folder::with(&[
        ("p.csv", POINTS),
        ("s.csv", SITES),
        ("trips.csv", TRIPS),
        ("new.csv", "name,x\ne,2\nf,30\n"),
        ("path.edges", "a b\nb c\nc d\nd e\n"),
        ("ends.txt", "a\ne\n"),
        ("inf.csv", ",a,b,c\na,0,inf,1\nb,inf,0,2\nc,1,2,0\n"),
    ])
}

#[test]
fn each_option_is_stored_and_verify_needs_only_the_sites_again() {
    let folder = folder();
    let table = json!({"sites": 2, "site_distances": {"columns": ["home", "depot", "minutes"]}});
    for (call, again, k, cost, model) in [
        ("radii p.csv -k 2 --power 2", "p.csv", json!(2), 2.25, json!({"power": 2.0})),
        (
            "diameters p.csv --cluster-cost 4",
            "p.csv",
            json!(null),
            11.0,
            json!({"cluster_cost": 4.0}),
        ),
        ("diameters p.csv -k 1 --outliers 49%", "p.csv", json!(1), 3.0, json!({"outliers": 1})),
        (
            "radii p.csv -k fewest --max-radius 1.5",
            "p.csv",
            json!(null),
            2.0,
            json!({"max_radius": 1.5, "fewest": true}),
        ),
        (
            "diameters p.csv -k 3 --max-diameter 2",
            "p.csv",
            json!(3),
            1.5,
            json!({"max_diameter": 2.0}),
        ),
        (
            "radii p.csv -k 2 --sites s.csv",
            "p.csv --sites s.csv",
            json!(2),
            3.0,
            json!({"sites": 3}),
        ),
        (
            "radii path.edges -k 2 --sites ends.txt",
            "path.edges --sites ends.txt",
            json!(2),
            3.0,
            json!({"sites": 2}),
        ),
        (&format!("radii {AS_TRIPS} -k 2"), "trips.csv", json!(2), 6.0, table),
    ] {
        let result = folder.json(&format!("{call} --output r.json --plot r.svg"));
        let found = ["format_version", "k", "cost", "model"].map(|field| result[field].clone());
        assert_eq!(found, [json!(2), k, json!(cost), model], "{call}");
        folder.succeeds(&format!("verify {again} r.json"));
    }
    for plain in ["radii p.csv -k 2 --power 1 --outliers 1%", "diameters inf.csv -k 2"] {
        assert_eq!(folder.json(plain)["format_version"], 1);
    }
}

#[test]
fn outliers_show_in_every_output() {
    let folder = folder();
    let call = "radii p.csv -k 1 --outliers 1";
    let result = folder.json(&format!("{call} --output r.csv --plot r.svg"));
    assert_eq!((&result["labels"], &result["outliers"]), (&json!([0, 0, 0, -1]), &json!(["d"])));
    assert_eq!(folder.read("r.csv"), "id,cluster\na,0\nb,0\nc,0\nd,\n");
    assert!(folder.read("r.svg").contains(">1 outlier<"));
    assert!(folder.succeeds(call).contains("Outliers: d"));
}

#[test]
fn every_point_may_be_an_outlier() {
    let folder = folder();
    for input in ["p.csv", "inf.csv"] {
        for k in ["", " -k 1..2"] {
            folder.succeeds(&format!(
                "radii {input}{k} --cluster-cost 1 --outliers 100% --output r.json --plot r.svg"
            ));
            assert!(folder.succeeds(&format!("verify {input} r.json")).contains("in 0 clusters"));
            assert!(!folder.read("r.svg").contains("NaN"));
        }
    }
}

#[test]
fn sites_keep_their_names() {
    let folder = folder();
    let call = "radii p.csv -k 2 --sites s.csv --max-radius 5";
    assert!(folder.succeeds(&format!("{call} --output r.json --plot r.svg")).contains("west"));
    let east = json!({"size": 1, "radius": 1.0, "center": "east", "center_coordinates": [10.0]});
    assert_eq!(folder.json(call)["clusters"][1], east);
    assert!(
        ["2 chosen sites", "1 unused site"]
            .iter()
            .all(|words| folder.read("r.svg").contains(words))
    );
    assert_eq!(
        folder.succeeds("assign r.json p.csv new.csv --sites s.csv"),
        "id,cluster,growth\ne,0,0.0\nf,,\n"
    );
    folder.fails("verify p.csv r.json", 1, "--sites");
    folder.write("s.csv", &SITES.replace("east,10", "east,11"));
    folder.fails("verify p.csv r.json --sites s.csv", 1, "measures 2");

    folder.succeeds(&format!("radii {AS_TRIPS} -k 2 --output r.json"));
    folder.write("more.csv", "minutes,depot,home\n5,south,d\n9,north,d\n");
    assert_eq!(folder.json("assign r.json trips.csv more.csv")["growth"], json!([1.0]));
}

#[test]
fn verify_holds_a_result_to_its_model() {
    let folder = folder();
    let stored = folder.succeeds("radii p.csv -k 1 --outliers 1 --max-radius 2 --power 2 --json");
    for (from, to, words) in [
        (r#""outliers":1"#, r#""outliers":0"#, "more than the 0 allowed"),
        (r#""max_radius":2.0"#, r#""max_radius":1.0"#, "above the cap"),
        ("max_radius", "max_diameter", "not one on radii"),
        (r#""power":2.0"#, r#""power":3.0"#, "add up to 3.375"),
        (r#""outliers":["d"]"#, r#""outliers":["a"]"#, "label -1"),
        ("0,-1]", "0,-2]", "no such cluster"),
        (r#""k":1,"#, "", "missing field"),
    ] {
        folder.write("r.json", &stored.replace(from, to));
        folder.fails("verify p.csv r.json", 1, words);
    }
}

#[test]
fn wrong_mixes_are_wrong_calls() {
    let folder = folder();
    for (call, words) in [
        ("radii", "-k"),
        ("radii --cluster-cost 0", "-k is needed"),
        ("radii --max-radius 3", "-k fewest"),
        ("radii -k fewest", "--max-radius"),
        ("radii -k fewest --max-radius 1 --power 1", "no --power"),
        ("radii -k 2 --max-diameter 1", "--max-radius"),
        ("diameters -k 2 --max-radius 1", "--max-diameter"),
        ("diameters -k 2 --free-centers", "no centre"),
        ("diameters -k 2 --sites s.csv", "no centre"),
        ("diameters -k 2 --format site-distances", "no centre"),
        ("radii -k 2 --sites s.csv --free-centers", "not both"),
        ("radii -k 2 --sites s.csv --format site-distances", "its own sites"),
        ("radii -k 2 --free-centers --metric manhattan", "euclidean"),
        ("radii -k 2 --power 17", "from 1 to 16"),
        ("radii -k 2 --outliers 101%", "0% to 100%"),
        ("radii -k 2 --outliers 1 --no-singletons", "--method search"),
        ("radii -k 2 --sites s.csv --method enumerate", "--method search"),
        ("diameters -k 2 --power 2 --method witness", "--method search"),
    ] {
        folder.fails(&format!("{call} p.csv"), 2, words);
    }
}

#[test]
fn no_solution_names_the_cause_and_a_way_out() {
    let folder = folder();
    for (call, cause) in [
        (
            "radii p.csv -k 1 --max-radius 2",
            "at least 2 clusters are needed within --max-radius 2; raise -k",
        ),
        (
            "radii p.csv -k 3 --sites s.csv --max-radius 1",
            "no site reaches \"c\" within --max-radius 1",
        ),
        ("diameters inf.csv -k 1", "infinite distances"),
        (&format!("radii {AS_TRIPS} -k 1"), "add sites"),
    ] {
        folder.fails(call, 1, cause);
        folder.fails(call, 1, "no clustering exists");
    }
    folder.fails("radii path.edges -k 1 --free-centers", 1, "Euclidean");
}

#[test]
fn free_centres_are_stated_in_the_units_of_the_file() {
    let folder = folder();
    for units in ["", " --standardize"] {
        let result: Value = folder
            .json(&format!("radii p.csv -k 1 --free-centers --output r.json --plot r.svg{units}"));
        assert!(
            (result["clusters"][0]["center_coordinates"][0].as_f64().unwrap() - 4.5).abs() < 1e-9
        );
        assert!(folder.read("r.svg").contains("1 free centre"));
        folder.succeeds(&format!("verify p.csv r.json{units}"));
    }
    let moved =
        folder.read("r.json").replace(r#""center_coordinates":["#, r#""center_coordinates":[1"#);
    folder.write("r.json", &moved);
    folder.fails("verify p.csv r.json --standardize", 1, "not in the units");
}
