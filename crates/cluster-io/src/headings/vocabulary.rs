//! Lists every word that gives a heading a sense.

/// How a heading must hold a word.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    /// The heading's words, joined, are the listed word.
    Whole,
    /// The listed word is one of the heading's words.
    Among,
    /// One of the heading's words starts or ends with the listed word.
    Affix,
}

macro_rules! senses {
    ($($(#[$doc:meta])* $sense:ident: $fit:ident $words:literal;)+) => {
        /// What a heading may say about its column.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Sense { $($(#[$doc])* $sense),+ }

        const TABLE: &[(Sense, Fit, &str)] = &[$((Sense::$sense, Fit::$fit, $words)),+];

        #[cfg(test)]
        pub(crate) const ALL_SENSES: &[Sense] = &[$(Sense::$sense),+];
    };
}

senses! {
    /// The column names the rows.
    Id: Whole "rownames rowname rowid row rownumber index idx name no nr obs key uid sampleid \
        pointid zip zipcode postcode sno serial node indexlevel0";
    /// The heading stands above the names of the rows, beside those of the columns.
    Corner: Whole "point points customer customers client demand demandpoint origin origins from \
        fromto source";
    /// The heading stands above a list of ids. R calls a vector "x", and a column "V1".
    IdList: Whole "ids names site sites sitename candidate candidates vertices nodes center centers \
        centre centres facility facilities depot depots label sample samples city location x v1";
    Vertex: Among "node vertex";
    Class: Whole "label labels class cluster group category target";
    /// The column holds classes, if its numbers are whole.
    MaybeClass: Among "label labels class cluster clusters category species";
    Moment: Whole "timestamp date datetime year ts";
    /// The numbers say when, or how many, rather than where.
    DateOrCount: Among "date datetime time timestamp year month day count counts n num number \
        population pop demand capacity weight total index order rank frame code";
    /// Something that a point has, beside its distances to sites.
    Attribute: Among "population pop demand weight weights households residents inhabitants persons \
        people count total tract geoid fips zip zipcode postcode code income elevation area rank \
        priority cluster label year einwohner visits capacity nearest minimum maximum mean average";
    /// How much a point counts.
    Weight: Among "population pop demand weight weights households residents inhabitants persons people";
    /// The column says which points are preferred as centres.
    CenterScore: Among "score scores quality priority preference";

    Latitude: Among "latitude lat";
    Longitude: Among "longitude lon lng long";
    /// Words that may stand beside a latitude or a longitude.
    AngleUnit: Among "decimal deg degree degrees dd wgs84 n e north east";
    Radians: Among "rad radian radians";
    MaybeLatitude: Affix "lat breite 纬度 緯度 широта";
    MaybeLongitude: Affix "lon lng long läng laeng 经度 経度 долгота";
    X: Whole "x xcoord xpos easting";
    Y: Whole "y ycoord ypos northing";
    Z: Whole "z zcoord zpos";
    /// Words that may stand beside x, y or z.
    AxisFiller: Among "coord coords coordinate pos position point centroid center centre loc utm m \
        km mm um px";
    MaybeEast: Among "x east easting";
    MaybeNorth: Among "y north northing";
    /// Each cell is a place.
    Location: Among "location place loc coordinates coordinate coords coord position geolocation \
        geopoint geo gps point geometry geom latlon latlng latlong lat latitude";
    Vector: Among "embedding embeddings emb vector vectors vec features xy xyz";

    Source: Whole "source sourceid src from fromid fromnode fromnodeid fnode anode node1 nodea \
        vertex1";
    Target: Whole "target targetid dst dest to toid tonode tonodeid tnode bnode node2 nodeb vertex2";
    TripStart: Among "origin orig input in from source start init query";
    TripFinish: Among "destination dest target near to end term ref reference match subject";
    /// The points that travel, or the sites that they travel to.
    TripEnd: Among "origin origins destination dest from to source target input near site facility \
        store depot warehouse customer client point demand tract clinic hospital school tower";
    /// An edge's length, surest first.
    Length: Among "weight length distance dist cost km duration travel miles meters metres minutes";
    /// The numbers say how far apart two things are.
    Distance: Among "distance dist km miles meters metres duration travel traveltime minutes";
    RouteTotal: Whole "totalcost totallength totaltime";
    MaybeDistance: Among "cost time length";
    /// The numbers grow as two things get more alike.
    Similarity: Among "similarity similarities sim identity ident pident fident pid ani aai correlation \
        corr cor pearson spearman affinity strength tanimoto jaccard containment cosine cos score \
        bitscore";
    /// A similarity whose scale only its tool knows.
    Score: Among "score bitscore";
    NoSimilarity: Among "dissimilarity minus";
}

/// Splits a heading into lower-case words: "decimalLatitude (deg)" gives "decimal", "latitude" and
/// "deg".
pub(super) fn words(heading: &str) -> Vec<String> {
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

impl Sense {
    pub fn words(self) -> impl Iterator<Item = &'static str> {
        TABLE[self as usize].2.split(' ')
    }

    pub(super) fn lists(self, word: &str) -> bool {
        self.words().any(|listed| listed == word)
    }

    /// Whether a heading has words of this sense, and no others.
    pub fn is_all_of(self, heading: &str) -> bool {
        let heading_words = words(heading);
        !heading_words.is_empty() && heading_words.iter().all(|word| self.lists(word))
    }

    /// Whether a heading has this sense.
    pub fn fits(self, heading: &str) -> bool {
        let heading_words = words(heading);
        let has_affix =
            |word: &String| self.words().any(|stem| word.starts_with(stem) || word.ends_with(stem));
        match TABLE[self as usize].1 {
            Fit::Whole => self.lists(&heading_words.concat()),
            Fit::Among => heading_words.iter().any(|word| self.lists(word)),
            Fit::Affix => heading_words.iter().any(has_affix),
        }
    }
}
