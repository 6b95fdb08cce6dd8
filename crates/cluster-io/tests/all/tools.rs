//! Files as other programs write them, which are easy to take for something else.

use crate::common::cases::{assert_reads, assert_refused, assert_says, plain};
use cluster_io::ErrorKind::{Ambiguous, BadOption, BadValue, CountMismatch, NotDistances, Syntax};
use cluster_io::{Decimal, Format};

const SQUARE: [f64; 9] = [0.0, 4.0, 5.0, 4.0, 0.0, 6.0, 5.0, 6.0, 0.0];

#[test]
fn a_data_frames_index_is_no_end_and_no_length() {
    let path = [7.0, 8.0, 1.0, 8.0, 9.0, 1.0];
    assert_reads(",source,target\n0,7,8\n1,8,9\n", plain(), &["7", "8", "9"], &path);
    let edges = plain().format(Format::Edges);
    assert_reads("\"\",V1,V2\n1,7,8\n2,8,9\n", edges, &["7", "8", "9"], &path);
    let melted = ",Var1,Var2,value\n1,a,a,0\n2,b,a,4\n3,a,b,4\n4,b,b,0\n";
    assert_reads(melted, plain(), &["a", "b"], &[0.0, 4.0, 4.0, 0.0]);
    assert_reads(",0\n0,1.5\n1,4\n", plain(), &["0", "1"], &[1.5, 4.0]);
    assert_reads("x y\n8 1 2\n3 5 6\n", plain(), &["8", "3"], &[1.0, 2.0, 5.0, 6.0]);
}

#[test]
fn the_source_of_lengths_is_named_and_can_be_chosen() {
    assert_says(
        "from,to,kind,length_m\n1,2,road,5\n",
        "left out kind; shortest paths, with lengths from column length_m",
    );
    assert_says("source,target,timestamp\n1,2,1600000000\n", "left out timestamp; hops");
    let gml =
        "% note\ngraph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 3 cost 9 ] ]";
    let graphml = r#"<graphml><key id="a" for="edge" attr.name="weight"/><key id="b" attr.name="cost"/>
        <key id="c" for="edge" attr.name="weight"/><graph><node id="1"/><node id="2"/>
        <edge source="1" target="2"><data key="b">9</data><data key="c">3</data></edge></graph></graphml>"#;
    for text in [gml, graphml, "1 2 {'cost': 9, 'weight': np.float64(3.0)}\n"] {
        assert_says(text, "left out cost; shortest paths, with lengths from weight");
        assert_reads(text, plain(), &["1", "2"], &[1.0, 2.0, 3.0]);
        assert_reads(
            text,
            plain().columns(["source", "target", "cost"]),
            &["1", "2"],
            &[1.0, 2.0, 9.0],
        );
        assert_refused(text, plain().columns(["source", "target", "toll"]), BadOption, "toll");
    }
    assert_says("0 1 {}\n1 2 {}\n", "3 vertices");
    assert_refused("0 1 {}\n1 2 {'wei", plain(), Syntax, "line 2");
}

#[test]
fn a_first_row_of_numbers_or_like_names_is_questioned() {
    assert_refused("land,1990,2000\na,15,22\nb,21,37\n", plain(), Ambiguous, "--header");
    assert_refused("0,1,2\n1.5,2,3\n2.5,7,8\n0.5,1,9\n", plain(), Ambiguous, "--header");
    assert_says("0,1\n15,22\n21,37\n4,11\n", "give --header");
    assert_says("probe,400,450\na,1.5,2.5\nb,2.1,3.7\nc,0.4,1.1\n", "give --header");
    assert_reads("0,1,2\n0,4,5\n4,0,6\n5,6,0\n", plain(), &["0", "1", "2"], &SQUARE);
    assert_says("node1 node2\nnode2 node3\n", "3 vertices and 2 edges");
    assert_says("from,to\nAnn,Bo\nann.,Cy\n", "\"Ann\" and \"ann.\" were read as different");
    assert_says("a b\nb c\n", "3 vertices and 2 edges");
    let counted = "4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n";
    assert_refused(counted, plain().format(Format::Edges), Ambiguous, "count the vertices");
    assert_says(",,,1.5,2\n,,,2.5,7\n,,,9,4\n", "3 points");
}

#[test]
fn ids_and_places_are_known_by_their_headings() {
    for heading in ["OBJECTID", "id_station", "Unnamed: 0.1", "...1", "#"] {
        assert_reads(&format!("{heading},x\n8,1.5\n3,2\n"), plain(), &["8", "3"], &[1.5, 2.0]);
    }
    assert_reads("acid,x\n0.5,1\n3,2\n", plain(), &["1", "2"], &[0.5, 1.0, 3.0, 2.0]);
    assert_says("code,a,b\n3,1,2\n8,5,1\n15,2,2\n16,0,4\n", "--id-column 1");
    for top in ["stop_lat,stop_lon", "Latitude (°N),Longitude (°E)", "# lat lon"] {
        assert_says(&format!("{top}\n48.5,2.5\n51,0\n"), "haversine");
    }
    assert_says("lat lon\n48.5 2.5\n51 0\n52 1\n", "haversine");
    assert_says("id x y\n8 2.5 1\n3 0 1\n5 1 1\n", "columns x, y; names from id");
    let trip = "from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n";
    assert_refused(trip, plain(), Ambiguous, "several places");
    assert_reads(trip, plain().columns(["to_lon", "to_lat"]), &["1"], &[3.0, 4.0]);
    assert_reads("# my distance matrix\n0 4 5\n4 0 6\n5 6 0\n", plain(), &["1", "2", "3"], &SQUARE);
}

#[test]
fn points_are_not_taken_for_graphs_or_pairs() {
    for text in [
        "# stations of the network\nname,x,y\na,1,2\nb,3,4\nc,5,9\n",
        "# edge pixels\n15 22\n21 37\n4 11\n",
        "x,y,source,target\n1,2,web,0\n3,4,web,1\n5,9,shop,0\n",
        "country,city,value\nUS,a,1.5\nUS,b,2\nUS,c,4\n",
        "1.5D+00 2.0D+00\n2.5D+00 1.0D-01\n4.0D+01 1.0D+00\n",
    ] {
        assert_says(text, "3 points from");
    }
    assert_refused(
        "id,x,y\na,0,1\nb,2,3\n",
        plain().largest_component(true),
        BadOption,
        "needs a graph",
    );
    assert_says("Wert\n1,5\n2,25\n", "--decimal comma");
    assert_reads("Wert\n1,5\n2,25\n", plain().decimal(Decimal::Comma), &["1", "2"], &[1.5, 2.25]);
    assert_says("name;x\na;1,5\n#4 Main;2,5\nb;3\n", "3 points");
}

#[test]
fn graphs_and_distances_are_not_taken_for_points() {
    let edges: String = (1..=12).map(|v| format!("{v} {} 5\n", v % 12 + 1)).collect();
    assert_refused(&format!("12 13 2\n{edges}"), plain(), CountMismatch, "OR-Library");
    assert_refused(&format!("12 13 2\n{edges}1 31 5\n"), plain(), BadValue, "line 14");
    assert_says("4 4 2\n1 2 5\n2 3 5\n3 4 5\n4 1 7\n", "(orlib)");
    assert_says("4 4\n4 2\n1 3\n2 4\n3 1\n", "(metis)");
    assert_says("id_1,id_2\n1,2\n2,3\n", "3 vertices");
    assert_says("3\t8\t0.5\t0\t45/1000\n", "list of pairs");
    assert_says("0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n", "0 or 1");
    assert_refused("0,1,2\n1.01,0,3\n2.01,3.01,0\n", plain(), NotDistances, "not symmetric");
    assert_refused("1,.5,.2\n.501,1,.3\n.201,.301,1\n", plain(), NotDistances, "similarities");
    assert_refused("*Vertices 2\n1 a\n2 b\n", plain(), Syntax, "Pajek");
    assert_refused("<?xml version=\"1.0\"?><gexf/>", plain(), Syntax, "gexf");
}

#[test]
fn names_in_matrices_may_be_numbers_or_hold_them() {
    for (text, names) in [
        ("3,0,4,5\n8,4,0,6\n1,5,6,0\n", ["3", "8", "1"]),
        ("3\n1 0\n2 4 0\n3 5 6 0\n", ["1", "2", "3"]),
        (
            "3\nStrain 3  0 4 5\nStrain 8  4 0 6\nStrain 15 5 6 0\n",
            ["Strain 3", "Strain 8", "Strain 15"],
        ),
        (
            "3\nalpha_sequ0 4 5\nbeta_seque4 0 6\ngamma_sequ5 6 0\n",
            ["alpha_sequ", "beta_seque", "gamma_sequ"],
        ),
        ("\t3\nx chr 1\ny chr 1\t4\nz chr 1\t5\t6\n", ["x chr 1", "y chr 1", "z chr 1"]),
        ("My data\na,0\nb,4,0\nc,5,6,0\n", ["a", "b", "c"]),
    ] {
        assert_reads(text, plain(), &names, &SQUARE);
    }
}
