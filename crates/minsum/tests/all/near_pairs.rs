//! Similarities, pairs that are not listed, and bits.

use crate::common::Folder;

/// Paths would put c within 4 of a.
const ANI: &str = "a\tb\t97.3\nb\tc\t99\nc\td\t97.3\ne\te\t100\n";
const NEAR: &str = "-k fewest --similarity 100 --missing-is-far";

#[test]
fn every_layout_of_similarities_gives_one_answer_and_holds_the_pair_at_the_cap() {
    let headed = format!("source\ttarget\tani\n{ANI}");
    let skani = format!("Ref_file\tQuery_file\tANI\tlength\n{}", ANI.replace('\n', "\t5000\n"));
    let files = [
        ("ani.tsv", ANI),
        ("ani.edges", ANI),
        ("headed.tsv", &headed),
        ("skani.tsv", &skani),
        (
            "blank.csv",
            ",a,b,c,d,e\na,100,97.3,,,\nb,97.3,100,99,,\nc,,99,100,97.3,\nd,,,97.3,100,\ne,,,,,100\n",
        ),
        ("lower.txt", "100\n97.3 100\n0 99 100\n0 0 97.3 100\n0 0 0 0 100\n"),
        ("list.txt", "97.3\nNA\nNA\nNA\n99\nNA\nNA\n97.3\nNA\nNA\n"),
        ("ani.phy", "5\na\nb 97.3\nc 0 99\nd 0 0 97.3\ne 0 0 0 0\n"),
        (
            "ani.mtx",
            "%%MatrixMarket matrix coordinate real symmetric\n5 5 4\n2 1 97.3\n3 2 99\n4 3 97.3\n5 5 100\n",
        ),
    ];
    let folder = Folder::with(&files);
    for (file, _) in files {
        for (cap, count) in [
            ("--min-similarity 97.3", 3.0),
            ("--max-diameter 2.7", 3.0),
            ("--min-similarity 97.31", 4.0),
            ("--min-similarity 90", 3.0),
        ] {
            let result = folder.json(&format!("diameters {file} {NEAR} {cap} --output r.json"));
            assert_eq!(
                (&result["cost"], &result["status"]),
                (&count.into(), &"optimal".into()),
                "{file} {cap}"
            );
        }
        folder.succeeds(&format!("verify {file} r.json --similarity 100 --missing-is-far"));
    }
    assert_eq!(
        folder.json("diameters ani.tsv -k 3 --similarity 100 --missing-is-far")["cost"],
        5.4
    );
}

#[test]
fn bits_and_cosines_take_a_least_similarity() {
    let folder = Folder::with(&[
        ("bits.csv", "name,p,q,r,s\na,1,1,1,0\nb,1,1,0,0\nc,0,0,0,0\n"),
        ("angles.csv", "x,y\n1,0\n3,4\n"),
    ]);
    for (call, cost) in [
        ("bits.csv -k 1 --metric hamming", 0.75),
        ("bits.csv -k 2 --metric jaccard", 1.0 / 3.0),
        ("bits.csv -k fewest --metric tanimoto --min-similarity 0.6666666666666666", 2.0),
        ("bits.csv -k fewest --metric tanimoto --min-similarity 0.667", 3.0),
        ("angles.csv -k fewest --metric cosine --min-similarity 0.6", 1.0),
        ("angles.csv -k fewest --metric cosine --min-similarity 0.6000001", 2.0),
    ] {
        assert_eq!(folder.json(&format!("diameters {call}"))["cost"], cost, "{call}");
    }
    folder.fails("radii angles.csv -k 1 --metric jaccard", 1, "line 3");
}

#[test]
fn rounding_leaves_no_pair_at_the_least_similarity_out() {
    let row = |runs: &[(&str, usize)]| {
        Vec::from_iter(runs.iter().flat_map(|&(bit, count)| vec![bit; count])).join(",") + "\n"
    };
    let (bits, wide) = (
        row(&[("1", 39)]) + &row(&[("1", 23), ("0", 16)]),
        row(&[("1", 6712), ("0", 3356)]) + &row(&[("0", 3356), ("1", 6712)]),
    );
    let folder = Folder::with(&[
        ("bits.csv", &bits),
        ("wide.csv", &wide),
        ("both.tsv", "a b 95.1\nb a 95.3\n"),
    ]);
    for call in [
        "bits.csv --metric jaccard --min-similarity 0.5897435897435898",
        "wide.csv --metric cosine --min-similarity 0.5",
        "both.tsv --similarity 100 --symmetrize mean --min-similarity 95.2",
        "both.tsv --similarity 100 --symmetrize mean --min-similarity 95.2 --missing-is-far",
    ] {
        assert_eq!(folder.json(&format!("diameters -k fewest {call}"))["cost"], 1.0, "{call}");
    }
}

#[test]
fn the_csv_names_each_representative() {
    let folder =
        Folder::with(&[("ani.tsv", "a b 99\nb =c 98\nd d 100\n"), ("sites.txt", "a\n=c\n")]);
    let call = format!("radii ani.tsv {NEAR} --min-similarity 95 --representatives");
    folder.succeeds(&format!("{call} --output r.csv"));
    assert_eq!(folder.read("r.csv"), "id,cluster,representative\na,0,b\nb,0,b\n'=c,0,b\nd,1,d\n");
    folder.succeeds(&format!("{call} --output r.csv --sites sites.txt --outliers 1"));
    assert_eq!(folder.read("r.csv"), "id,cluster,representative\na,0,a\nb,0,a\n'=c,1,'=c\nd,,\n");
    folder.fails(&call, 2, "--output FILE.csv");
}

#[test]
fn new_points_are_similarities_too() {
    let folder =
        Folder::with(&[("s.csv", ",a,b\na,1,0.2\nb,0.2,1\n"), ("new.csv", ",a,b\nn,0.25,0.75\n")]);
    folder.succeeds("radii s.csv -k 2 --similarity 1 --output r.json");
    let placed = folder.succeeds("assign r.json s.csv new.csv --similarity 1");
    assert!(placed.contains("n,1,0.25"), "{placed}");
}

#[test]
fn what_does_not_fit_is_refused_with_the_way_out() {
    let folder = Folder::with(&[
        ("ani.tsv", ANI),
        ("near.tsv", "a b 0.1\nb c 0.2\nc d 0.1\n"),
        ("both.tsv", "a b 97\nb a 98\n"),
        ("p.csv", "x,y\n0.5,1\n2,3.5\n4,1.5\n"),
    ]);
    for (call, code, words) in [
        ("near.tsv -k 2", 1, "--missing-is-far"),
        ("ani.tsv -k 2 --similarity 100", 1, "--missing-is-far"),
        ("ani.tsv -k 2 --similarity 100 --format edges", 1, "--missing-is-far"),
        ("ani.tsv -k 2 --missing-is-far", 1, "--similarity 100"),
        ("ani.tsv -k 2 --missing-is-far --similarity 1", 1, "97.3 is above 1"),
        ("ani.tsv -k 2 --similarity 0", 2, "above 0"),
        ("both.tsv -k 1 --similarity 100", 1, "98 alike here, but 97"),
        ("p.csv -k 1 --similarity 1", 1, "needs a matrix or pairs"),
        ("p.csv -k fewest --min-similarity 0.5", 2, "--metric cosine"),
        ("p.csv -k fewest --min-similarity 95 --metric cosine", 2, "1 at most"),
        ("p.csv -k fewest --min-similarity 0.5 --max-radius 1", 2, "not both"),
    ] {
        folder.fails(&format!("radii {call}"), code, words);
    }
    assert!(
        folder
            .notes("radii both.tsv -k 1 --missing-is-far --symmetrize min")
            .contains("--similarity 100")
    );
}

#[test]
fn a_second_threshold_keeps_a_short_hit_from_joining_two_families() {
    let folder = Folder::with(&[("hits.tsv", include_str!("../../../../docs/samples/hits.tsv"))]);
    let (reading, long) = ("--similarity 100 --missing-is-far", "--require length>=50");
    let solve = format!("radii hits.tsv {NEAR} --min-similarity 90");
    assert_eq!(folder.json(&format!("{solve} --output loose.json"))["cost"], 4.0);
    assert_eq!(folder.json(&format!("{solve} {long} --output strict.json"))["cost"], 5.0);
    folder.succeeds(&format!("verify hits.tsv strict.json {reading} {long}"));
    folder.fails(&format!("verify hits.tsv loose.json {reading} {long}"), 1, "kinD");
    folder.fails(&format!("{solve} --require length"), 2, "all in quotes");
}
