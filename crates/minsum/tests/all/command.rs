//! The command as its users call it.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::common::{Folder, POINTS};
use serde_json::{Value, json};
use testkit::inputs;

/// A result of format version 1, which every release must go on reading.
const STORED: &str = r#"{"format_version":1,"objective":"radii","method":"search","status":"optimal","n":4,"k":2,"cost":1.5,"lower_bound":1.5,"ids":["a","b","c","d"],"labels":[0,0,0,1],"clusters":[{"size":3,"radius":1.5,"center":"b"},{"size":1,"radius":0.0,"center":"d"}]}"#;

/// No search of this ends within a test.
fn hard_input() -> Folder {
    Folder::with(&[("hard.csv", &inputs::to_csv(&inputs::uniform(1, 3000, 12)))])
}

#[test]
fn json_follows_the_contract_and_stored_results_verify() {
    let folder = Folder::with(&[("p.csv", POINTS), ("r.json", STORED)]);
    assert_eq!(folder.json("radii p.csv -k 2"), serde_json::from_str::<Value>(STORED).unwrap());
    assert!(folder.succeeds("verify p.csv r.json").contains("not optimality"));
    let curve = folder.json("diameters p.csv -k 1..2 --output curve.json");
    assert_eq!(
        curve[1]["clusters"][0],
        json!({"size": 3, "diameter": 3.0, "farthest_pair": ["a", "c"]})
    );
    assert_eq!(folder.succeeds("verify p.csv curve.json").matches("Valid").count(), 2);
}

#[test]
fn the_sample_has_five_groups_and_an_outlier() {
    let folder = Folder::with(&[(
        "s.csv",
        &fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/samples/sensors.csv"))
            .unwrap(),
    )]);
    let summary = folder.succeeds("diameters s.csv -k 6");
    assert!(
        summary.starts_with("Sum of diameters: 42.12133, proven optimal")
            && summary.contains("lighthouse")
    );
    assert!(folder.succeeds("diameters s.csv -k 1..7").contains("saving"));
}

#[test]
fn verify_catches_each_fault() {
    let folder = Folder::with(&[
        ("p.csv", POINTS),
        ("moved.csv", &POINTS.replace("c,3", "c,4")),
        ("other.csv", &POINTS.replace("c,", "e,")),
    ]);
    for (from, to, words) in [
        (r#""cost":1.5"#, r#""cost":1.4"#, "add up to 1.5"),
        ("1.5", "1.4", "measures 1.5"),
        ("[0,0,0,1]", "[0,0,1]", "a point is missing"),
        ("[0,0,0,1]", "[0,0,0,2]", "no such cluster"),
        (r#""k":2"#, r#""k":1"#, "more than k"),
        (r#""k":2"#, r#""k":2,"allowed_singletons":[]"#, "singleton \"d\""),
        (r#""center":"b""#, r#""center":"d""#, "no centre"),
        (r#""lower_bound":1.5"#, r#""lower_bound":2"#, "lower bound"),
        (r#""format_version":1"#, r#""format_version":9"#, "newer release"),
        ("}]}", "", "not a result"),
    ] {
        folder.write("r.json", &STORED.replace(from, to));
        folder.fails("verify p.csv r.json", 1, words);
    }
    folder.write("r.json", STORED);
    folder.fails("verify moved.csv r.json", 1, "another input");
    folder.fails("verify other.csv r.json", 1, "another input");
}

#[test]
fn wrong_calls_exit_with_2_and_bad_input_with_1() {
    let folder = Folder::with(&[("p.csv", POINTS)]);
    for call in [
        "-k 0",
        "-k 3..2",
        "-k 2 --epsilon -1",
        "-k 2 --time-limit soon",
        "-k 2 --output r.txt",
        "-k 1..5000",
    ] {
        folder.fails(&format!("radii p.csv {call}"), 2, "error");
    }
    folder.fails("radii p.csv -k 2 --output ./p.csv", 2, "is the input");
    assert_eq!(folder.read("p.csv"), POINTS);
    folder.fails("radii none.csv -k 2", 1, "none.csv");
    folder.fails("radii p.csv -k 2 --output no/r.json", 1, "cannot write");
    folder.fails("diameters p.csv -k 3 --method two-sat", 2, "--method search");
}

#[test]
fn graph_options_work_and_name_a_way_out() {
    let folder = Folder::with(&[
        ("path.txt", "1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n"),
        ("w.edges", "a b 2\nc d 1\nd e 1\nf f 1\n"),
    ]);
    assert_eq!(folder.json("radii path.txt -k 3 --no-singletons --output r.json")["cost"], 3.0);
    folder.succeeds("verify path.txt r.json");
    assert_eq!(folder.json("radii path.txt -k 3 --singletons 4")["cost"], 2.0);
    assert_eq!(folder.json("radii path.txt -k 3 --centers 1,2,5")["cost"], 2.0);
    assert_eq!(folder.json("diameters w.edges -k 3")["cost"], 4.0);
    assert_eq!(
        folder.json("radii w.edges -k 1 --largest-component")["ids"],
        json!(["c", "d", "e"])
    );
    folder.fails("radii path.txt -k 3 --singletons 9", 1, "\"9\"");
    folder.fails("radii w.edges -k 3 --no-singletons", 1, "--unweighted");
    folder.fails("radii w.edges -k 3 --no-singletons --unweighted", 1, "\"f\" is isolated");
    folder.fails("diameters w.edges -k 2", 1, "3 components");
}

#[test]
fn names_stay_text_in_csv_and_svg() {
    let folder = Folder::with(&[
        ("p.csv", "name,<x>\n=1+1,0\n-5,1\n</text>&\u{1},9\n"),
        ("m.csv", ",<a>,b\n<a>,0,1\nb,1,0\n"),
    ]);
    folder.succeeds("radii p.csv -k 2 --output r.csv --plot p.svg");
    assert_eq!(folder.read("r.csv"), "id,cluster\n'=1+1,0\n-5,0\n</text>&\u{1},1\n");
    let picture = folder.read("p.svg");
    assert!(picture.contains("&lt;/text&gt;&amp; <") && picture.contains("&lt;x&gt;"));
    folder.succeeds("diameters m.csv -k 1 --plot m.svg");
    assert!(folder.read("m.svg").contains("&lt;a&gt;"));
}

#[test]
fn pictures_are_small_finite_and_say_what_they_show() {
    let (many, solid) = (
        inputs::to_csv(&inputs::uniform(1, 150_000, 2)),
        inputs::to_csv(&inputs::gaussian(1, 50, 4)),
    );
    let folder = Folder::with(&[
        ("many.csv", &many),
        ("solid.csv", &solid),
        ("one.csv", "x,y\n5,5\n"),
        ("map.csv", "lat,lon\n0,179\n1,-179\n"),
    ]);
    for (input, k, words) in [
        ("many", "1", "150000 points"),
        ("solid", "3", "principal axes"),
        ("solid", "1..4", "for each k"),
        ("one", "1", "1 singleton"),
        ("map", "1", "longitude"),
    ] {
        folder.succeeds(&format!("diameters {input}.csv -k {k} --plot p.svg"));
        let picture = folder.read("p.svg");
        assert!(
            picture.len() < 2_000_000
                && picture.contains(words)
                && !picture.contains("NaN")
                && !picture.contains("inf")
        );
    }
}

#[test]
fn the_time_limit_leaves_a_valid_result_and_advice() {
    let folder = hard_input();
    let summary = folder.succeeds("diameters hard.csv -k 200 --time-limit 0.2 --output r.json");
    assert!(summary.contains("stopped") && summary.contains("raise --time-limit"));
    folder.succeeds("verify hard.csv r.json");
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_clustering_so_far() {
    let folder = hard_input();
    let mut child = folder.command("radii hard.csv -k 200 --output r.json").spawn().unwrap();
    // The line on what was read comes once Ctrl-C is being listened for.
    std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0; 4]).unwrap();
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    folder.succeeds("verify hard.csv r.json");
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_quiet() {
    let folder = Folder::with(&[]);
    let mut child = folder.command("radii - -k 2 --quiet").stdin(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(POINTS.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn help_has_examples_and_completions_are_generated() {
    let folder = Folder::with(&[]);
    assert!(folder.succeeds("radii --help").contains("Examples:"));
    assert!(folder.succeeds("completions bash").contains("--no-singletons"));
}
