//! What the headings of columns say about them.

/// Lower-case words: "decimalLatitude (deg)" gives "decimal", "latitude" and "deg".
fn words(heading: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut follows_lower_case = false;
    for c in heading.chars() {
        if !c.is_alphanumeric() || (follows_lower_case && c.is_uppercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        follows_lower_case = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn is_one_of(heading: &str, names: &str) -> bool {
    is_listed(&words(heading).concat(), names)
}

fn has_word(heading: &str, list: &str) -> bool {
    words(heading).iter().any(|word| is_listed(word, list))
}

/// Equal but for letter case and spaces.
pub(crate) fn same(a: &str, b: &str) -> bool {
    a.to_lowercase().split_whitespace().eq(b.to_lowercase().split_whitespace())
}

pub(crate) fn is_id(heading: &str) -> bool {
    const NAMES: &str = "rownames rowname rowid row rownumber index idx name no nr obs key uid \
                         sampleid pointid zip zipcode postcode sno serial node";
    let words = words(heading);
    // pandas and readr make up "Unnamed: 0.1" and "...1" for an index that was saved.
    let is_made_up = words.first().is_some_and(|word| word == "unnamed")
        && words.get(1).is_some_and(|word| word == "0");
    is_one_of(heading, NAMES)
        || ["#", "...1"].contains(&heading)
        || is_made_up
        || words.last().is_some_and(|word| word == "id")
}

/// As in "OBJECTID" and "id_station", but also "acid".
pub(crate) fn may_be_id(heading: &str) -> bool {
    let words = words(heading);
    words.concat().ends_with("id") || words.first().is_some_and(|word| word == "id")
}

/// Whether numbers under this heading are likely to be classes rather than measurements.
pub(crate) fn is_class(heading: &str) -> bool {
    is_one_of(heading, "label labels class cluster group category target")
}

/// The same, if they are whole: as in "cluster_label" or "species".
pub(crate) fn may_be_class(heading: &str) -> bool {
    has_word(heading, "label labels class cluster clusters category species")
}

/// What is left of a heading without one of `names` and its units: "stop" of "stop_lat (°N)".
fn qualifier(heading: &str, names: &[&str]) -> Option<String> {
    const UNITS: &str = "decimal deg degree degrees rad radian radians dd wgs84 n e north east";
    let mut words = words(heading);
    words.retain(|word| !is_listed(word, UNITS));
    let Some(at) = words.iter().position(|word| names.contains(&word.as_str())) else {
        let joined = words.concat().replace("decimal", "");
        return joined.strip_suffix(names[0]).map(str::to_owned);
    };
    words.remove(at);
    Some(words.concat())
}

/// The columns of each latitude and its longitude. A pair with no further words is the only one.
pub(crate) fn places(headings: &[String]) -> Vec<[usize; 2]> {
    let with = |names: &[&str]| -> Vec<(String, usize)> {
        let qualified = |(heading, at): (&String, usize)| Some((qualifier(heading, names)?, at));
        headings.iter().zip(0..).filter_map(qualified).take(100).collect()
    };
    let longitudes = with(&["longitude", "lon", "lng", "long"]);
    let mut places = Vec::new();
    for (qualifier, latitude) in with(&["latitude", "lat"]) {
        let partner = longitudes.iter().find(|(other, _)| *other == qualifier);
        let place = partner.map(|&(_, longitude)| [latitude, longitude]);
        if place.is_some() && qualifier.is_empty() {
            return Vec::from_iter(place);
        }
        places.extend(place);
    }
    places
}

/// The columns of a latitude and a longitude whose headings are less plain, as "Latitud" and
/// "INTPTLONG" are. Other words look like these too.
pub(crate) fn possible_place(headings: &[String]) -> Option<[usize; 2]> {
    let find = |stems: &str| {
        let has_stem = |word: &String| {
            stems.split(' ').any(|stem| word.starts_with(stem) || word.ends_with(stem))
        };
        headings.iter().position(|heading| words(heading).iter().any(has_stem))
    };
    let place =
        [find("lat breite 纬度 緯度 широта")?, find("lon lng long läng laeng 经度 経度 долгота")?];
    (place[0] != place[1]).then_some(place)
}

/// The columns that run north and east on a map, as "pickup_y" and "pickup_x" do.
pub(crate) fn north_and_east(headings: &[String]) -> Option<[usize; 2]> {
    let find = |names| headings.iter().position(|heading| has_word(heading, names));
    let loose = || Some([find("y north northing")?, find("x east easting")?]);
    plane(headings).map(|[x, y]| [y, x]).or_else(loose).filter(|[y, x]| y != x)
}

/// 0 for x, 1 for y and 2 for z, also as in "POINT_X", "ycoord" or "Easting (m)".
pub(crate) fn axis(heading: &str) -> Option<usize> {
    const FILLERS: &str =
        "coord coords coordinate pos position point centroid center centre loc utm m km mm um px";
    let mut words = words(heading);
    words.retain(|word| !is_listed(word, FILLERS));
    let name = words.concat();
    ["x xcoord xpos easting", "y ycoord ypos northing", "z zcoord zpos"]
        .iter()
        .position(|names| is_listed(&name, names))
}

/// The columns of x and of y.
pub(crate) fn plane(headings: &[String]) -> Option<[usize; 2]> {
    let find = |wanted| headings.iter().position(|heading| axis(heading) == Some(wanted));
    Some([find(0)?, find(1)?])
}

/// Whether there are headings for x and y, or for a latitude and a longitude.
pub(crate) fn name_axes(headings: &[String]) -> bool {
    plane(headings).is_some() || !places(headings).is_empty()
}

pub(crate) fn says_radians(heading: &str) -> bool {
    has_word(heading, "rad radian radians")
}

/// Whether numbers under this heading say when, or how many, rather than where.
pub(crate) fn is_date_or_count(heading: &str) -> bool {
    const WORDS: &str = "date datetime time timestamp year month day count counts n num number \
                         population pop demand capacity weight total index order rank frame code";
    has_word(heading, WORDS)
}

pub(crate) fn is_location(heading: &str) -> bool {
    const WORDS: &str = "location place loc coordinates coordinate coords coord position geolocation \
                         geopoint geo gps point geometry geom latlon latlng latlong lat latitude";
    has_word(heading, WORDS) || puts_longitude_first(heading)
}

pub(crate) fn puts_longitude_first(heading: &str) -> bool {
    let joined = words(heading).concat();
    ["lonlat", "lnglat", "longlat", "longitudelat"].iter().any(|order| joined.contains(order))
}

pub(crate) fn is_vector(heading: &str) -> bool {
    has_word(heading, "embedding embeddings emb vector vectors vec features xy xyz")
}

pub(crate) fn is_source(heading: &str) -> bool {
    const NAMES: &str = "source sourceid src from fromid fromnode fromnodeid fnode anode node1 nodea \
                         vertex1";
    is_one_of(heading, NAMES)
}

pub(crate) fn is_target(heading: &str) -> bool {
    const NAMES: &str = "target targetid dst dest to toid tonode tonodeid tnode bnode node2 nodeb \
                         vertex2";
    is_one_of(heading, NAMES)
}

/// How surely a heading names a length: 0 is surest.
pub(crate) fn length_rank(heading: &str) -> Option<usize> {
    const NAMES: [&str; 12] = [
        "weight", "length", "distance", "dist", "cost", "km", "duration", "travel", "miles",
        "meters", "metres", "minutes",
    ];
    let words = words(heading);
    let rank = NAMES.iter().position(|name| words.iter().any(|word| word == name))?;
    // Routers list the parts of a cost beside its total. A unit alone says least.
    let tier = if rank >= 8 {
        3
    } else if words.len() == 1 && rank < 6 {
        0
    } else if words[0] == "total" {
        1
    } else {
        2
    };
    Some(tier * NAMES.len() + rank)
}

/// Whether numbers under this heading say when, and so are no lengths.
pub(crate) fn is_moment(heading: &str) -> bool {
    is_one_of(heading, "timestamp date datetime year ts")
}

/// As in "id1" and "id2", or "i" and "j".
pub(crate) fn are_pair(first: &str, second: &str) -> bool {
    let (first, second) = (words(first).concat(), words(second).concat());
    let stem = |heading: &str, mark| heading.strip_suffix(mark).map(str::to_owned);
    let is_marked =
        |[a, b]: [char; 2]| stem(&first, a).is_some() && stem(&first, a) == stem(&second, b);
    [['0', '1'], ['1', '2'], ['a', 'b'], ['i', 'j'], ['u', 'v']].into_iter().any(is_marked)
}

/// Whether a heading can stand above the names of the rows, beside those of the columns.
pub(crate) fn is_corner(heading: &str) -> bool {
    let names = "point points customer customers client demand demandpoint origin origins from \
                 fromto source";
    heading.is_empty() || is_id(heading) || is_one_of(heading, names)
}

/// Whether a heading can stand above a list of ids. R calls a vector "x", and a column "V1".
pub(crate) fn is_over_names(heading: &str) -> bool {
    const NAMES: &str = "ids names site sites sitename candidate candidates vertex vertices nodes \
                         center centers centre centres facility facilities depot depots label \
                         sample samples city location x v1";
    is_id(heading) || is_one_of(heading, NAMES)
}

/// Whether a heading names the points that travel, or the sites that they travel to.
pub(crate) fn is_trip_end(heading: &str) -> bool {
    const WORDS: &str = "origin origins destination dest from to source target input near site \
                         facility store depot warehouse customer client point demand tract \
                         clinic hospital school tower";
    has_word(heading, WORDS)
}

/// As in "origin" and "destination", or "InputID" and "TargetID".
pub(crate) fn are_trip(first: &str, second: &str) -> bool {
    has_word(first, "origin orig input in from source start init")
        && has_word(second, "destination dest target near to end term")
        && [first, second].iter().all(|heading| {
            qualifier(heading, &["latitude", "lat", "longitude", "lon", "lng", "x", "y"]).is_none()
        })
}

/// As in "u" and "v", or "id_1" and "id_2", but not "x1" and "x2".
pub(crate) fn name_vertices(first: &str, second: &str) -> bool {
    let stem = first.trim_end_matches(['0', '1', 'a', 'A', '_', ' ']);
    let is_vertex = has_word(stem, "node vertex");
    (are_pair(first, second) && (is_one_of(first, "u i") || may_be_id(stem) || is_vertex))
        || (are_trip(first, second) && is_vertex)
}

/// Whether numbers under this heading could say how far apart two things are.
pub(crate) fn may_be_distance(heading: &str) -> bool {
    is_distance(heading) || has_word(heading, "cost time length")
}

/// Whether numbers under this heading say how far apart two things are.
pub(crate) fn is_distance(heading: &str) -> bool {
    has_word(heading, "distance dist km miles meters metres duration travel traveltime minutes")
        || is_one_of(heading, "totalcost totallength totaltime")
}

/// Whether numbers under this heading grow as two things get more alike.
pub(crate) fn is_similarity(heading: &str) -> bool {
    const WORDS: &str = "similarity similarities sim identity pident ani aai correlation corr cor \
                         pearson spearman affinity strength tanimoto cosine cos score bitscore";
    has_word(heading, WORDS) && !is_distance(heading) && !has_word(heading, "dissimilarity minus")
}
