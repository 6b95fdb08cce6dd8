//! Reading from strings, and one instance written in every format.

pub mod cases;

use cluster_io::{Data, Dataset, Format, ReadError, ReadOptions, read};
use metric_core::Metric;
use testkit::Rng;

pub fn read_text(text: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    read(text.as_ref(), "input", options)
}

pub fn ids(dataset: &Dataset) -> Vec<String> {
    dataset.ids().iter().map(String::from).collect()
}

/// Coordinates, all distances, or edges as sorted triples of the ids' trailing numbers and a length.
pub fn content(dataset: &Dataset) -> Vec<f64> {
    match dataset.data() {
        Data::Points(points) => points.coordinates().to_vec(),
        Data::Matrix(matrix) => (0..matrix.len().pow(2))
            .map(|at| matrix.distance(at / matrix.len(), at % matrix.len()))
            .collect(),
        Data::Graph(graph) => {
            let number = |node: usize| {
                dataset
                    .ids()
                    .get(node)
                    .trim_start_matches(|c: char| !c.is_ascii_digit())
                    .parse()
                    .unwrap_or(f64::NAN)
            };
            let triple = |edge: &cluster_io::petgraph::graph::Edge<f64>| {
                let (a, b): (f64, f64) =
                    (number(edge.source().index()), number(edge.target().index()));
                [a.min(b), a.max(b), edge.weight]
            };
            let mut edges: Vec<[f64; 3]> = graph.raw_edges().iter().map(triple).collect();
            edges.sort_by_key(|edge| edge.map(f64::to_bits));
            edges.concat()
        }
        Data::SiteDistances(sites) => {
            (0..sites.len()).flat_map(|point| sites.of_point(point)).copied().collect()
        }
        other => panic!("{other:?}"),
    }
}

pub struct File {
    pub text: String,
    /// Set where the content alone does not tell.
    pub format: Option<Format>,
    pub content: Vec<f64>,
}

impl File {
    pub fn options(&self) -> ReadOptions {
        self.format.into_iter().fold(ReadOptions::new(), ReadOptions::format)
    }
}

fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|at| line(at) + "\n").collect()
}

fn files(content: Vec<f64>, texts: Vec<(Option<Format>, String)>) -> Vec<File> {
    texts
        .into_iter()
        .map(|(format, text)| File { text, format, content: content.clone() })
        .collect()
}

fn point_files(rng: &mut Rng) -> Vec<File> {
    let n = rng.usize(4..9);
    let p: Vec<[f64; 2]> =
        (0..n).map(|_| [0; 2].map(|_| f64::from(2 * rng.i32(-900..900) + 1) / 4.0)).collect();
    let row = |i: usize, separator: &str| join(p[i], separator);
    let texts = [
        lines(n, |i| row(i, ",")),
        lines(n, |i| format!("  {}  ", row(i, "   "))),
        format!("# x y\n{}", lines(n, |i| row(i, " "))),
        format!(" ID \t X\tY \n{}", lines(n, |i| format!("{}\t{}", 7 * i, row(i, "\t")))),
        format!("name;x;y\n{}", lines(n, |i| format!("p{i};{}", row(i, ";").replace('.', ",")))),
        format!("\"\",\"x\",\"y\"\n{}", lines(n, |i| format!("\"{i}\",\"{}\"", row(i, "\",\"")))),
        format!("\"x\" \"y\"\n{}", lines(n, |i| format!("\"row {i}\" {}", row(i, " ")))),
        format!("Survey of 2026,,,\n,,,\nx,y,,\n{},,,\n", lines(n, |i| row(i, ",") + ",,")),
        format!(",0,1\n{}", lines(n, |i| format!("{i},{}", row(i, ",")))),
        format!(
            "x,note,y\n{}",
            lines(n, |i| format!("{},\"say \"\"a,\nb\"\"\",{}", p[i][0], p[i][1]))
        ),
        format!(
            "NAME: t\ndimension : {n}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{}EOF\n",
            lines(n, |i| format!("{} {}", i + 1, row(i, " ")))
        ),
    ];
    files(p.concat(), texts.map(|text| (None, text)).into())
}

fn matrix_files(rng: &mut Rng) -> Vec<File> {
    let n = rng.usize(5..9);
    let upper: Vec<f64> = (0..n * n).map(|_| f64::from(rng.u32(9..900)) / 4.0).collect();
    let d = |a: usize, b: usize| if a == b { 0.0 } else { upper[a.min(b) * n + a.max(b)] };
    let row = |a: usize, range: std::ops::Range<usize>, separator: &str| {
        join(range.map(|b| d(a, b)), separator)
    };
    let names = |separator: &str| join((0..n).map(|i| format!("s{i}")), separator);
    let pairs = |line: &dyn Fn(usize, usize) -> String| {
        join((0..n).flat_map(|a| (a + 1..n).map(move |b| (a, b))).map(|(a, b)| line(a, b)), "\n")
    };
    let tsplib = |layout: &str, span: &dyn Fn(usize) -> std::ops::Range<usize>| {
        format!(
            "DIMENSION: {n}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{}",
            lines(n, |a| row(a, span(a), " "))
        )
    };
    let texts = [
        lines(n, |a| row(a, 0..n, ",")),
        format!("{}\n{}", names(" "), lines(n, |a| row(a, 0..n, " "))),
        format!("\t{}\n{}", names("\t"), lines(n, |a| format!("s{a}\t{}", row(a, 0..n, "\t")))),
        format!(
            "snp-dists 0.8,{}\n{}",
            names(","),
            lines(n, |a| format!("s{a},{}", row(a, 0..n, ",")))
        ),
        format!(",{}\n{}", join(0..n, ","), lines(n, |a| format!("{a},{}", row(a, 0..n, ",")))),
        format!(
            ";{}\n{}",
            names(";"),
            lines(n, |a| format!(
                "s{a};{}{}",
                row(a, 0..a + 1, ";").replace('.', ","),
                ";".repeat(n - a - 1)
            ))
        ),
        format!(
            ",{}\n{}",
            names(","),
            lines(n, |a| format!("s{a}{}{}", ",".repeat(a + 1), row(a, a..n, ",")))
        ),
        lines(n, |a| row(a, 0..a + 1, " ")),
        lines(n, |a| row(a, 0..a, ",")),
        lines(n, |a| row(a, a + 1..n, "\t")),
        lines(n, |a| format!("s{a} {}", row(a, 0..a, " "))),
        format!(
            "  {n}\n{}",
            lines(n, |a| format!("Taxon no{a}  {}\n  {}", row(a, 0..3, " "), row(a, 3..n, " ")))
        ),
        format!("{n}\n{}", lines(n, |a| format!("s{a}\t{}", row(a, 0..a, "\t")))),
        format!("{n}\n{}", lines(n, |a| format!("{} {}", a + 1, row(a, 0..n, " ")))),
        pairs(&|a, b| format!("s{a} s{b} {}", d(a, b))),
        format!("i,j,distance\n{}", pairs(&|a, b| format!("{a},{b},{}", d(a, b)))),
        lines(n * n, |at| {
            format!("s{}.fa\ts{}.fa\t{}\t0\t9/1000", at % n, at / n, d(at % n, at / n))
        }),
        tsplib("FULL_MATRIX", &|_| 0..n),
        tsplib("UPPER_ROW", &|a| a + 1..n),
        tsplib("LOWER_COL", &|a| a + 1..n),
        tsplib("LOWER_ROW", &|a| 0..a),
        tsplib("UPPER_COL", &|a| 0..a),
        tsplib("UPPER_DIAG_ROW", &|a| a..n),
        tsplib("LOWER_DIAG_COL", &|a| a..n),
        tsplib("LOWER_DIAG_ROW", &|a| 0..a + 1),
        tsplib("UPPER_DIAG_COL", &|a| 0..a + 1),
    ];
    let vector = pairs(&|a, b| d(a, b).to_string());
    let condensed = [vector.replace('\n', ","), format!("x\n{vector}"), vector]
        .map(|text| (Some(Format::Condensed), text));
    files(
        (0..n * n).map(|at| d(at / n, at % n)).collect(),
        texts.map(|text| (None, text)).into_iter().chain(condensed).collect(),
    )
}

fn graph_files(rng: &mut Rng) -> Vec<File> {
    let n = rng.usize(4..9);
    let mut ends: Vec<_> = testkit::graphs::connected(rng, n, 3)
        .into_iter()
        .filter(|(a, b)| a != b)
        .map(|(a, b)| (a.min(b) + 1, a.max(b) + 1))
        .collect();
    ends.sort_unstable();
    ends.dedup();
    let edges: Vec<_> = ends.into_iter().map(|(a, b)| (a, b, rng.usize(1..50))).collect();
    let m = edges.len();
    let list = |line: &dyn Fn(usize, usize, usize) -> String| {
        lines(m, |at| line(edges[at].0, edges[at].1, edges[at].2))
    };
    let plain = list(&|a, b, w| format!("{a} {b} {w}"));
    let around = |v: usize| {
        join(
            edges
                .iter()
                .filter(|e| e.0 == v || e.1 == v)
                .map(|e| format!("{} {}", e.0 + e.1 - v, e.2)),
            " ",
        )
    };
    let texts = vec![
        (Some(Format::Edges), plain.clone()),
        (
            None,
            format!(
                "# Directed graph\n# Nodes: {n} Edges: {}\n{plain}{}",
                2 * m,
                list(&|a, b, w| format!("{b}\t{a}\t{}", w + 1))
            ),
        ),
        (
            None,
            format!(
                "% sym positive\n% {m} {n} {n}\n{}",
                list(&|a, b, w| format!("{a} {b} {w} 1700000000"))
            ),
        ),
        (
            None,
            format!(
                "Id, TARGET ,source,Type,Weight\n{}",
                list(&|a, b, w| format!("{a}{b},node {a},node {b},Undirected,{w}"))
            ),
        ),
        (
            None,
            format!(
                "%%MatrixMarket matrix coordinate integer symmetric\n%\n{n} {n} {}\n1 1 -4\n{plain}",
                m + 1
            ),
        ),
        (
            None,
            format!("c a \"remark\np sp {n} {m}\n{}", list(&|a, b, w| format!("a {a} {b} {w}"))),
        ),
        (
            Some(Format::Metis),
            format!("% remark\n{n} {m} 011\n{}", lines(n, |v| format!("7 {}", around(v + 1)))),
        ),
        (Some(Format::Orlib), format!("{n} {} 2\n{} {} 0\n{plain}", m + 1, edges[0].1, edges[0].0)),
        (
            None,
            format!(
                "Creator \"x\"\ngraph [\n{}{}]\n",
                lines(n, |v| format!("node [ id {v} label \"v [{}\" graphics [ id 0 ] ]", v + 1)),
                list(&|a, b, w| format!("edge [ source {} target {} value {w} ]", a - 1, b - 1))
            ),
        ),
        (
            None,
            format!(
                "<?xml version=\"1.0\"?>\n<graphml><key id=\"d\" for=\"edge\" attr.name=\"weight\"><default>1</default></key>\n<graph>\n{}{}</graph></graphml>\n",
                lines(n, |v| format!("<node id=\"n&amp;{}\"/>", v + 1)),
                list(&|a, b, w| format!(
                    "<edge source=\"n&amp;{a}\" target=\"n&amp;{b}\">{}</edge>",
                    if w == 1 { String::new() } else { format!("<data key=\"d\">{w}</data>") }
                )),
            ),
        ),
    ];
    files(edges.iter().flat_map(|&(a, b, w)| [a as f64, b as f64, w as f64]).collect(), texts)
}

pub fn every_format(rng: &mut Rng) -> Vec<File> {
    [point_files(rng), matrix_files(rng), graph_files(rng)].into_iter().flatten().collect()
}
