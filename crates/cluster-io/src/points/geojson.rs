//! GeoJSON points: a collection of features, a feature on each line, or a bare geometry.

use geojson::feature::Id;
use geojson::{Feature, GeoJson, GeometryValue, JsonValue, Position};
use metric_core::PointMetric;

use super::coordinates::{Coordinates, are_on_globe, is_geographic};
use crate::error::{fault, quoted};
use crate::table::headings;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

/// What stands before each text of a GeoJSON sequence.
const RECORD_SEPARATOR: char = '\u{1e}';

pub(crate) fn is_likely(text: &str) -> bool {
    const TYPES: [&str; 6] = [
        "\"Feature",
        "\"Point\"",
        "\"MultiPoint\"",
        "Polygon\"",
        "LineString\"",
        "\"GeometryCollection\"",
    ];
    let has = |word: &str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
    text.trim_start().trim_start_matches(RECORD_SEPARATOR).starts_with('{')
        && has("\"type\"")
        && TYPES.into_iter().any(has)
        && !has("\"Topology\"")
}

#[derive(Default)]
struct Features {
    features: Vec<Feature>,
    /// The name of a reference system, which files from before RFC 7946 may have.
    crs: Option<String>,
}

impl Features {
    fn parse(text: &str) -> Result<Self, ReadError> {
        let (text, mut all) = (text.replace(RECORD_SEPARATOR, " "), Self::default());
        for item in serde_json::Deserializer::from_str(&text).into_iter::<GeoJson>() {
            let item = item
                .map_err(|error| ReadError::json("the GeoJSON is damaged or cut short", &error))?;
            match item {
                GeoJson::Feature(feature) => all.features.push(feature),
                GeoJson::Geometry(geometry) => match geometry.value {
                    GeometryValue::MultiPoint { coordinates } => {
                        let points = coordinates.into_iter().map(GeometryValue::new_point);
                        all.features.extend(points.map(Feature::from));
                    }
                    GeometryValue::GeometryCollection { geometries } => {
                        all.features.extend(geometries.into_iter().map(Feature::from));
                    }
                    other => all.features.push(other.into()),
                },
                GeoJson::FeatureCollection(collection) => {
                    let crs =
                        collection.foreign_members.as_ref().and_then(|members| members.get("crs"));
                    all.crs = crs.and_then(|crs| {
                        let name =
                            crs.pointer("/properties/name").or(crs.pointer("/properties/code"))?;
                        Some(name.as_str().map_or_else(|| name.to_string(), str::to_owned))
                    });
                    all.features.extend(collection.features);
                }
            }
        }
        Ok(all)
    }

    /// Whether the coordinates are lengths on a map rather than degrees.
    fn is_projected(&self) -> bool {
        let places = self.features.iter().filter_map(|feature| {
            let [x, y] = *position(feature).ok()??.as_slice().first_chunk()?;
            Some([y, x])
        });
        self.crs.as_ref().is_some_and(|name| !is_geographic(name, are_on_globe(places)))
    }

    /// The names that a property gives, or with `None` the features' own ids.
    fn names(&self, property: Option<&str>) -> Ids {
        Ids::from_names(self.features.iter().map(|feature| {
            match (property.map(|key| feature.property(key)), &feature.id) {
                (Some(Some(JsonValue::String(name))), _) | (None, Some(Id::String(name))) => {
                    name.clone()
                }
                (Some(Some(JsonValue::Number(number))), _) | (None, Some(Id::Number(number))) => {
                    number.to_string()
                }
                _ => String::new(),
            }
        }))
    }

    /// Where names may come from, best first.
    fn name_sources(&self, options: &ReadOptions) -> Result<Vec<Option<&str>>, ReadError> {
        let properties = || self.features.iter().take(1).flat_map(Feature::properties_iter);
        let keys = || properties().map(|(key, _)| key.as_str());
        if let Some(wanted) = &options.id_column {
            match keys().find(|key| headings::same(key, wanted)) {
                Some(key) => return Ok(vec![Some(key)]),
                None if headings::same(wanted, "id") => return Ok(vec![None]),
                None if options.frame.is_some() => {}
                None => {
                    return Err(fault!(
                        BadOption,
                        "the first feature has no property {}",
                        quoted(wanted)
                    ));
                }
            }
        }
        let named = keys().filter(|key| headings::is_id(key)).map(Some);
        let wordy =
            properties().filter(|(_, value)| value.is_string()).map(|(key, _)| Some(key.as_str()));
        Ok(named.chain([None]).chain(wordy).take(8).collect())
    }
}

/// `None` for a feature that is nowhere.
fn position(feature: &Feature) -> Result<Option<&Position>, ReadError> {
    match feature.geometry.as_ref().map(|geometry| &geometry.value) {
        None => Ok(None),
        Some(GeometryValue::Point { coordinates }) => Ok(Some(coordinates)),
        Some(GeometryValue::MultiPoint { coordinates }) if coordinates.len() <= 1 => {
            Ok(coordinates.first())
        }
        Some(other) => Err(fault!(
            BadValue,
            "this is a {}, but only single points are read from GeoJSON; export centroids or single parts",
            other.type_name()
        )),
    }
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let all = Features::parse(text)?;
    if all.features.is_empty() {
        return Err(fault!(Empty, "the GeoJSON has no features"));
    }
    let own_metric =
        if all.is_projected() { PointMetric::Euclidean } else { PointMetric::Haversine };
    let metric = options.metric.unwrap_or(own_metric);
    let (order, axes) = match metric {
        PointMetric::Haversine => ([1, 0], ["latitude", "longitude"]),
        _ => ([0, 1], ["x", "y"]),
    };
    let locate = |error: ReadError, row: usize, _| error.within(&format!("feature {}", row + 1));
    let (mut values, mut has_heights) = (Vec::new(), false);
    for (row, feature) in all.features.iter().enumerate() {
        let position = position(feature).map_err(|error| locate(error, row, 0))?;
        let position = position.map_or(&[][..], Position::as_slice);
        values.extend(order.map(|axis| position.get(axis).copied().unwrap_or(f64::NAN)));
        has_heights |= position.get(2).is_some_and(|&height| height != 0.0);
    }
    let mut coordinates = Coordinates::new(values, 2, metric, &locate);
    coordinates.axes = axes.map(str::to_owned).into();
    coordinates.notices.extend(has_heights.then(|| "the points' heights were left out".to_owned()));
    coordinates.keep_complete(options, |_, _| "it has no coordinates".to_owned())?;

    let mut source = " (GeoJSON)".to_owned();
    let mut ids = coordinates.kept_ids(Ids::numbered(all.features.len()));
    for property in all.name_sources(options)? {
        let names = coordinates.kept_ids(all.names(property));
        let Some(point) = names.first_unusable() else {
            source += &format!("; names from {}", property.unwrap_or("id"));
            ids = names;
            break;
        };
        if options.id_column.is_some() && options.frame.is_none() {
            let error = fault!(
                BadValue,
                "the id {} is empty or repeated; choose another --id-column",
                quoted(&names.get(point))
            );
            return Err(locate(error, coordinates.row_of(point), 0));
        }
    }
    coordinates.into_dataset(Format::Geojson, ids, &source, options)
}
