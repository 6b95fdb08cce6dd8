//! Bits in the spellings that toolkits have for them.

use crate::common::cases::{assert_notes, assert_reads, assert_refused, plain};
use cluster_io::ErrorKind::{BadValue, CountMismatch};
use cluster_io::{Data, PointMetric, ReadOptions};

fn jaccard() -> ReadOptions {
    plain().metric(PointMetric::Jaccard)
}

fn bits(text: &str) -> Vec<f64> {
    text.chars().filter_map(|digit| digit.to_digit(2)).map(f64::from).collect()
}

#[test]
fn each_spelling_gives_the_same_bits() {
    for text in [
        "name,maccs\na,0110\nb,1001\n",
        "0110 a\n1001 b\n",
        "name,p,q,r,s\na,False,True,True,False\nb,TRUE,FALSE,FALSE,TRUE\n",
        "name,p,q,r,s\na,no,yes,yes,no\nb,yes,no,no,yes\n",
        "name,p,q,r,s\na,F,T,T,F\nb,T,F,F,T\n",
        "name,e,f,t,u\na,0,1,1,0\nb,1,0,0,1\n",
        "name,0,1,2,3\na,0,1,1,0\nb,1,0,0,1\n",
        "mol,5,17,33,80\na,0,1,1,0\nb,1,0,0,1\n",
        "#FPS1\n#num_bits=4\n06\ta\n09\tb\n",
        "#num_bits=4\n06\ta\n09\tb\tC1CC1\t7.5\n",
    ] {
        assert_reads(text, jaccard(), &["a", "b"], &bits("0110 1001"));
    }
    let hashes = bits(&format!("{:032b}{:032b}", 0x00ff_a012_u32, 0x8000_beef_u32));
    assert_reads("file,hash\na,00ffa012\nb,8000BEEF\n", jaccard(), &["a", "b"], &hashes);
    assert_reads("#FPS1\n01\ta\n80\tb\n", plain(), &["a", "b"], &bits("10000000 00000001"));
}

#[test]
fn the_names_of_fps_are_taken_as_they_stand() {
    for names in [["17", "4"], ["1,2-diol, (R)", "2,3-diol, (S)"], ["\"a", "b c"], ["x", "id"]] {
        let text = format!("#FPS1\n01\t{}\nab\t{}\n", names[0], names[1]);
        assert_reads(&text, plain(), &names, &bits("10000000 11010101"));
    }
    assert_notes("#FPS1\n01\ta\n02\ta\n", plain(), "repeated");
}

#[test]
fn fps_without_a_header_is_known_by_its_name() {
    let dataset = cluster_io::read(&b"01\t7\n80\t9\n"[..], "few.fps", &plain()).unwrap();
    let Data::Points(points) = dataset.data() else { panic!("{dataset:?}") };
    assert_eq!(points.metric(), PointMetric::Jaccard);
    assert_eq!(points.coordinates(), bits("10000000 00000001"));
}

#[test]
fn damaged_fps_is_refused_at_its_line() {
    for record in ["0g", "0", "0600", "16"] {
        let text = format!("#FPS1\n#num_bits=4\n06\ta\n{record}\tb\n09\tc\n");
        assert_refused(&text, plain(), BadValue, "line 4");
    }
}

#[test]
fn a_checksum_beside_columns_of_bits_names_the_points() {
    let text = "md5,p,q\n00ffa012,0,1\n8000beef,1,1\n";
    assert_reads(text, jaccard(), &["00ffa012", "8000beef"], &bits("01 11"));
}

#[test]
fn doubtful_bits_are_named() {
    assert_notes(
        "name,p,q\na,0110,1100\nb,1001,0011\n",
        jaccard(),
        "from column p, and not from q",
    );
    assert_notes("name,p,active\na,1,True\nb,0,False\n", jaccard(), "true and false in active");
    assert_notes("a,0110011001100110\nb,1001011001100110\n", plain(), "strings of 16 bits");
    assert_refused("#FPS1\n#num_bits=64\n06\ta\n", jaccard(), CountMismatch, "64 bits");
    assert_refused("p,q\n255,3\n128,9\n", jaccard(), BadValue, "packed");
    let late_typo = format!("{}0120\n", "0110\n".repeat(70));
    assert_refused(&late_typo, jaccard(), BadValue, "line 71");
}
