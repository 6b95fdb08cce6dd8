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
    let mut words = words(heading);
    words.retain(|word| {
        !["decimal", "deg", "degree", "degrees", "dd", "wgs84"].contains(&word.as_str())
    });
    names.split(' ').any(|name| name == words.concat())
}

/// Equal but for letter case and spaces.
pub(crate) fn same(a: &str, b: &str) -> bool {
    a.to_lowercase().split_whitespace().eq(b.to_lowercase().split_whitespace())
}

pub(crate) fn is_id(heading: &str) -> bool {
    const NAMES: &str = "rownames rowname rowid row rownumber index idx unnamed0 name no nr obs key uid \
                         sampleid pointid zip zipcode postcode";
    is_one_of(heading, NAMES)
        || heading == "#"
        || words(heading).last().is_some_and(|word| word == "id")
}

/// Whether numbers under this heading are likely to be classes rather than measurements.
pub(crate) fn is_class(heading: &str) -> bool {
    is_one_of(heading, "label labels class cluster group category target")
}

pub(crate) fn is_latitude(heading: &str) -> bool {
    is_one_of(heading, "lat latitude")
}

pub(crate) fn is_longitude(heading: &str) -> bool {
    is_one_of(heading, "lon lng long longitude")
}

pub(crate) fn is_source(heading: &str) -> bool {
    is_one_of(heading, "source sourceid src from fromid fromnode fromnodeid node1 nodea vertex1")
}

pub(crate) fn is_target(heading: &str) -> bool {
    is_one_of(heading, "target targetid dst dest to toid tonode tonodeid node2 nodeb vertex2")
}

pub(crate) fn is_length(heading: &str) -> bool {
    is_one_of(heading, "weight length distance dist cost")
}

/// As in "id1" and "id2", or "i" and "j".
pub(crate) fn are_pair(first: &str, second: &str) -> bool {
    let (first, second) = (words(first).concat(), words(second).concat());
    let stem = |heading: &str, mark| heading.strip_suffix(mark).map(str::to_owned);
    let is_marked =
        |[a, b]: [char; 2]| stem(&first, a).is_some() && stem(&first, a) == stem(&second, b);
    [['1', '2'], ['a', 'b'], ['i', 'j']].into_iter().any(is_marked)
}
