//! `--apart`, `--prefer` and `-k 0`, from the options to the stored result and back.

use serde_json::{Value, json};

use crate::common::Folder;

const STARS: &str = "radii stars.edges -k fewest --max-radius 1";
const LINE: &str = "radii p.csv -k fewest --max-radius 2";

fn folder() -> Folder {
    Folder::with(&[
        ("stars.edges", "a b\na c\na d\nd e\nd f\n"),
        ("p.csv", "name,x,quality\na,0,90\nb,1,-20\nc,2,-10\nd,3,90\n"),
        ("bare.csv", "name,x\na,0\nb,1\nc,2\nd,3\n"),
        ("b.csv", "id,score\nd,0\nc,1\nb,2\na,3\n"),
        ("c.csv", "id,score\nd,3\nc,2\nb,1\na,0\n"),
        ("sites.csv", "name,x,quality\ns,1.2,1\nt,1.8,2\nu,9,3\n"),
        ("vertices.csv", "id,rank\nb,1\nc,2\n"),
        ("old.csv", "name,x\nclinic,0\n"),
    ])
}

fn center(result: Value) -> Value {
    result["clusters"][0]["center"].clone()
}

#[test]
fn apart_is_stored_as_version_4_and_is_named_where_it_would_matter() {
    let folder = folder();
    assert!(folder.notes(STARS).contains("2 of the 2 centres chosen are within the cap"));
    assert!(!folder.notes(&format!("{STARS} --apart")).contains("note"));
    let mut plain = folder.json(STARS);
    let apart = folder.json(&format!("{STARS} --apart"));
    assert_eq!([&plain["format_version"], &apart["format_version"]], [2, 4]);
    assert_eq!((&apart["cost"], &apart["model"]["apart"]), (&json!(3.0), &json!(true)));
    folder.write("r.json", &apart.to_string());
    folder.succeeds("verify stars.edges r.json");
    plain["model"]["apart"] = json!(true);
    folder.write("r.json", &plain.to_string());
    folder.fails("verify stars.edges r.json", 1, "within the cap of another centre");
    folder.fails(&format!("{STARS} --apart --outliers 1"), 2, "does not go with --outliers");
    folder.fails("radii stars.edges -k 2 --apart", 2, "needs -k fewest");
}

#[test]
fn scores_come_from_a_column_a_file_or_the_sites() {
    let folder = folder();
    assert_eq!(center(folder.json(&format!("{LINE} --prefer quality"))), "c");
    folder.succeeds(&format!("{LINE} --prefer quality --output r.json"));
    assert!(folder.succeeds("verify p.csv r.json").contains("No centre can be swapped"));
    let bare = "radii bare.csv -k fewest --max-radius 2";
    folder.succeeds(&format!("{bare} --prefer b.csv --output r.json"));
    folder.succeeds("verify bare.csv r.json --prefer b.csv");
    folder.fails("verify bare.csv r.json --prefer c.csv", 1, "swapped for \"c\"");
    assert_eq!(center(folder.json(&format!("{bare} --sites sites.csv --prefer quality"))), "t");
    let among = "radii stars.edges -k fewest --max-radius 3 --sites vertices.csv --prefer rank";
    assert_eq!(center(folder.json(among)), "c");
    folder.write("w.csv", "id,weight\nd,3\nc,2\nb,1\na,5\n");
    assert!(folder.notes(&format!("{bare} --weights w.csv")).contains("give --prefer"));
    folder.fails(&format!("{bare} --prefer vertices.csv"), 1, "no score for \"a\"");
    folder.fails("radii p.csv -k 2 --prefer quality", 2, "a sum takes no --prefer");
}

#[test]
fn a_curve_may_start_with_the_existing_centres_alone() {
    let folder = folder();
    let most = "radii bare.csv --minimize outliers --max-radius 1";
    let curve = folder.json(&format!("{most} -k 0..1 --existing old.csv"));
    assert_eq!([&curve[0]["cost"], &curve[1]["cost"]], [2.0, 0.0]);
    assert_eq!([&curve[0]["format_version"], &curve[1]["format_version"]], [4, 3]);
    folder.succeeds(&format!("{most} -k 0..1 --existing old.csv --output r.json --plot curve.svg"));
    folder.succeeds("verify bare.csv r.json --existing old.csv");
    assert_eq!(
        folder.json("radii bare.csv --minimize largest -k 0 --existing old.csv")["cost"],
        3.0
    );
    folder.fails(&format!("{most} -k 0"), 2, "--existing");
    for none in
        ["", "\n# none yet\n", "name,x\n", "id\n", r#"{"type":"FeatureCollection","features":[]}"#]
    {
        folder.write("none.csv", none);
        assert_eq!(folder.json(&format!("{most} -k 0 --existing none.csv"))["cost"], 4.0);
        assert_eq!(folder.json(&format!("{STARS} --existing none.csv")), folder.json(STARS));
    }
    folder.write("typo.txt", "g\n");
    folder.fails(&format!("{STARS} --existing typo.txt"), 1, "has no \"g\"");
}
