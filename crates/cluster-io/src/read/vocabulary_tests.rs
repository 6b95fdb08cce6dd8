//! Tests that each word of the vocabulary changes how a small file is read, in the way that its
//! sense promises.

use crate::headings::{ALL_SENSES, Sense};
use crate::{Format, ReadOptions, read, read_sites};

const PLACES: &str = "59.5,10.5\n60.5,11.25\n58.25,9.5\n";
const EDGES: &str = "a,b,7.5\nb,c,2.5\n";

/// A file in which `@` stands for the word, and what must then be said of it.
fn probe(sense: Sense) -> (String, ReadOptions, &'static str) {
    let (plain, below) = (ReadOptions::new(), |top: &str, body: &str| format!("{top}\n{body}"));
    let sites = ReadOptions::new().format(Format::SiteDistances);
    let globe = ReadOptions::new().metric(crate::PointMetric::Haversine);
    let measures = "1.5,2.5,7\n4.5,0.5,3\n0.25,3.5,5\n";
    let fractions = "1.5,2.5,7.5\n4.5,0.5,3.5\n0.25,3.5,5.5\n";
    let long = "a,s,1.5\na,t,2.5\nb,s,3.5\nb,t,4.5\n";
    let pairs = "1,2,1.5\n1,3,2.5\n2,3,3.5\n";
    let flat = "--metric haversine";
    match sense {
        Sense::Id => (below("p,q,@", measures), plain, "names from @"),
        Sense::Corner => (below("@,s,t", "7,1,2\n4,3,4\n"), sites, "2 points to 2 sites"),
        Sense::IdList => (below("@", "b\n"), plain, "1 site among"),
        Sense::Vertex => (below("id,nearest_@", "a,b\nc,b\n"), plain, "1 site among"),
        Sense::Class => (below("p,q,@", fractions), plain, "@ was used as a coordinate"),
        Sense::MaybeClass => (below("p,q,my @", measures), plain, "@ was used as a coordinate"),
        Sense::Moment => (below("p,q,@", fractions), plain, "@ looks like a date"),
        Sense::DateOrCount => (below("x,y,my @ here", fractions), plain, "here looks like a date"),
        Sense::Attribute => (below("s,t,@", fractions), sites, "3 points to 2 sites"),
        Sense::Weight => {
            (below("x,y,my @", measures), plain.columns(["x", "y"]), "--weight-column my @")
        }
        Sense::CenterScore => (below("id,p,my @", "a,1,7\nb,2,8\n"), plain, "[7.0, 8.0]"),
        Sense::Latitude => (below("@,lon", PLACES), plain, "haversine (km)"),
        Sense::Longitude => (below("lat,@", PLACES), plain, "haversine (km)"),
        Sense::AngleUnit => (below("lat @,lon", PLACES), plain, "haversine (km)"),
        Sense::Radians => (below("lat @,lon @", "1.1,0.2\n"), plain, "were read in radians"),
        Sense::MaybeLatitude => (below("my@,mylon", PLACES), plain, flat),
        Sense::MaybeLongitude => (below("mylat,my@", PLACES), plain, flat),
        Sense::X => (below("@,y,count", fractions), plain, "count looks like"),
        Sense::Y => (below("x,@,count", fractions), plain, "count looks like"),
        Sense::Z => (below("x,y,@", measures), plain, "euclidean."),
        Sense::AxisFiller => (below("x @,y,count", fractions), plain, "count looks like"),
        Sense::MaybeEast => (below("my @,my y", PLACES), globe, "my y was read as latitude"),
        Sense::MaybeNorth => (below("my x,my @", PLACES), globe, "my @ was read as latitude"),
        Sense::Location => (below("p,@", "1,\"(59.5, 10.5)\"\n"), plain, "haversine (km)"),
        Sense::Vector => (below("p,@", "1,\"[1.5, 2.5, 3.5]\"\n"), plain, "from columns @"),
        Sense::Source => (below("@,target,w", EDGES), plain, "a graph of 3"),
        Sense::Target => (below("source,@,w", EDGES), plain, "a graph of 3"),
        Sense::TripStart => (below("my @,my end,w", pairs), plain, "(list of pairs)."),
        Sense::TripFinish => (below("my start,my @,w", pairs), plain, "(list of pairs)."),
        Sense::TripEnd => (below("my @,q,km", long), plain, "input: its rows look like distances"),
        Sense::Length => (below("from,to,p,@", "a,b,1,2\n"), plain, "lengths from column @"),
        Sense::Distance | Sense::RouteTotal | Sense::MaybeDistance => {
            (below("store,q,@", long), plain, "two different sets")
        }
        Sense::Similarity => (below("i,j,@", pairs), plain, "says that these are similarities"),
        Sense::Score => {
            let hits = below("i,j,cosine @,ani", "a,b,1,2\n");
            (hits, plain.similarity(100.0), "columns i, j, ani")
        }
        Sense::NoSimilarity => (below("i,j,cosine @", pairs), plain, "(list of pairs)."),
    }
}

/// The description or the error, then a full stop if there are no notes, or else the notes.
fn said(sense: Sense, text: &str, options: &ReadOptions) -> String {
    let words = |description: &str, notices: &[String]| match notices {
        [] => format!("{description}."),
        _ => format!("{description} {}", notices.join(" ")),
    };
    let outcome = if matches!(sense, Sense::IdList | Sense::Vertex) {
        let graph = read(format!("from,to,w\n{EDGES}").as_bytes(), "graph", options).unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        read_sites(&file, &graph, options).map(|list| words(list.description(), list.notices()))
    } else if sense == Sense::CenterScore {
        let (source, known) =
            (super::source::Source::Bytes(text.as_bytes()), crate::Ids::from_names(["a", "b"]));
        source.read_scores("scores", &known, options).map(|(scores, _)| format!("{scores:?}"))
    } else if sense == Sense::Weight {
        let hint = |all: crate::Dataset| {
            Vec::from_iter(all.meaning.unused_weights().map(|note| note.to_string()))
        };
        read(text.as_bytes(), "input", options).map(|all| words("", &hint(all)))
    } else {
        read(text.as_bytes(), "input", options).map(|all| words(all.description(), all.notices()))
    };
    outcome.unwrap_or_else(|error| error.to_string())
}

#[test]
fn each_word_has_its_sense_and_another_word_has_not() {
    let mut faults = Vec::new();
    for &sense in ALL_SENSES {
        let (text, options, expected) = probe(sense);
        for (word, is_listed) in sense.words().map(|word| (word, true)).chain([("qqq", false)]) {
            let said = said(sense, &text.replace('@', word), &options);
            if said.contains(&expected.replace('@', word)) != is_listed {
                faults.push(format!("{sense:?}, {word}: {said}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
