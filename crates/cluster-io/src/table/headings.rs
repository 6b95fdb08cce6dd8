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

fn is_one_of(heading: &str, names: &str) -> bool {
    let joined = words(heading).concat();
    names.split(' ').any(|name| name == joined)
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

/// What is left of a heading without one of `names` and its units: "stop" of "stop_lat (°N)".
fn qualifier(heading: &str, names: &[&str]) -> Option<String> {
    const UNITS: &str = "decimal deg degree degrees dd wgs84 n e north east";
    let mut words = words(heading);
    words.retain(|word| !UNITS.split(' ').any(|unit| unit == word));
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

/// Whether two neighbouring headings are x and y, or any are a latitude and a longitude.
pub(crate) fn name_axes(headings: &[String]) -> bool {
    headings.windows(2).any(|pair| same(&pair[0], "x") && same(&pair[1], "y"))
        || !places(headings).is_empty()
}

pub(crate) fn is_source(heading: &str) -> bool {
    is_one_of(heading, "source sourceid src from fromid fromnode fromnodeid node1 nodea vertex1")
}

pub(crate) fn is_target(heading: &str) -> bool {
    is_one_of(heading, "target targetid dst dest to toid tonode tonodeid node2 nodeb vertex2")
}

/// How surely a heading names a length: 0 is surest.
pub(crate) fn length_rank(heading: &str) -> Option<usize> {
    const NAMES: [&str; 6] = ["weight", "length", "distance", "dist", "cost", "km"];
    let words = words(heading);
    let rank = NAMES.iter().position(|name| words.iter().any(|word| word == name))?;
    Some(if words.len() == 1 { rank } else { NAMES.len() + rank })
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
    [['1', '2'], ['a', 'b'], ['i', 'j'], ['u', 'v']].into_iter().any(is_marked)
}
