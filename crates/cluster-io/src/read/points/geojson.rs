//! Reads GeoJSON points: a collection of features, a feature on each line, or a bare geometry.

use metric_core::PointMetric;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::coordinates::{Coordinates, are_on_globe};
use crate::error::{fault, quoted};
use crate::read::weights;
use crate::system::System;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions, headings};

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
        && !(has("\"Topology\"") && has("\"arcs\""))
}

/// Any object of GeoJSON. The geojson crate refuses the empty points that GDAL and PostGIS write.
#[derive(Deserialize)]
struct Object {
    #[serde(rename = "type")]
    kind: String,
    /// A reference system, which files from before RFC 7946 may have.
    crs: Option<Box<Value>>,
    #[serde(default, alias = "geometries")]
    features: Vec<Object>,
    geometry: Option<Box<Object>>,
    #[serde(default)]
    coordinates: Value,
    #[serde(default)]
    id: Value,
    properties: Option<Map<String, Value>>,
}

#[derive(Default)]
struct Feature {
    /// The coordinates, or none for a feature that is nowhere.
    position: Vec<f64>,
    id: Value,
    properties: Map<String, Value>,
}

#[derive(Default)]
struct Features {
    features: Vec<Feature>,
    system: Option<System>,
}

impl Features {
    fn parse(text: &str) -> Result<Self, ReadError> {
        let (text, mut all) = (text.replace(RECORD_SEPARATOR, " "), Self::default());
        for item in serde_json::Deserializer::from_str(&text).into_iter::<Object>() {
            let item = item
                .map_err(|error| ReadError::json("the GeoJSON is damaged or cut short", &error))?;
            all.add(item).map_err(|error| locate(error, all.features.len(), 0))?;
        }
        Ok(all)
    }

    fn add(&mut self, object: Object) -> Result<(), ReadError> {
        self.note_system(&object)?;
        let position = match (object.kind.as_str(), &object.geometry, &object.coordinates) {
            ("FeatureCollection" | "GeometryCollection", ..) => {
                return object.features.into_iter().try_for_each(|each| self.add(each));
            }
            ("MultiPoint", _, Value::Array(points)) => {
                for point in points {
                    self.features.push(Feature { position: numbers(point)?, ..Feature::default() });
                }
                return Ok(());
            }
            ("Feature", Some(geometry), _) => {
                self.note_system(geometry)?;
                position(geometry)?
            }
            ("Feature", None, _) => Vec::new(),
            _ => position(&object)?,
        };
        let properties = object.properties.unwrap_or_default();
        self.features.push(Feature { position, id: object.id, properties });
        Ok(())
    }

    fn note_system(&mut self, object: &Object) -> Result<(), ReadError> {
        let stated = |key| object.crs.as_ref()?.get("properties")?.get(key);
        let name = ["name", "code", "href"].into_iter().find_map(stated).or(object.crs.as_deref());
        name.map_or(Ok(()), |name| System::agree(&mut self.system, &text_of(name), "crs"))
    }

    /// The reference system that is stated, or else GeoJSON's default if the points can be in that.
    fn system(&self) -> Option<System> {
        let places = self.features.iter().filter_map(|feature| feature.position.first_chunk());
        let default_system = || are_on_globe(places.map(|&[x, y]| [y, x])).then(System::wgs_84);
        self.system.clone().or_else(default_system)
    }

    /// The names that a property gives, or with `None` the features' own ids.
    fn names(&self, property: Option<&str>) -> Ids {
        Ids::from_names(self.features.iter().map(|feature| {
            let name = property.map_or(Some(&feature.id), |key| feature.properties.get(key));
            name.map(text_of).unwrap_or_default()
        }))
    }

    /// Where names may come from, best first.
    fn name_sources(&self, options: &ReadOptions) -> Result<Vec<Option<&str>>, ReadError> {
        let properties = || self.features.iter().take(1).flat_map(|first| &first.properties);
        let keys = || properties().map(|(key, _)| key.as_str());
        if let Some(wanted) = &options.id_column {
            match keys().find(|key| headings::same(key, wanted)) {
                Some(key) => return Ok(vec![Some(key)]),
                None if headings::same(wanted, "id") => return Ok(vec![None]),
                None if options.input.is_some() => {}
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

/// The text of a string or a number, and an empty text for anything else.
fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

fn position(geometry: &Object) -> Result<Vec<f64>, ReadError> {
    match (geometry.kind.as_str(), &geometry.coordinates) {
        ("Point", point) => numbers(point),
        ("MultiPoint", Value::Array(points)) if points.len() <= 1 => {
            points.first().map_or(Ok(Vec::new()), numbers)
        }
        (other, _) => Err(fault!(
            BadValue,
            "this is a {other}, but only single points are read from GeoJSON; export centroids or single parts"
        )),
    }
}

/// The coordinates of a point. A null is a missing value.
fn numbers(point: &Value) -> Result<Vec<f64>, ReadError> {
    let number = |value: &Value| value.as_f64().or(value.is_null().then_some(f64::NAN));
    let numbers = point.as_array().and_then(|values| values.iter().map(number).collect());
    numbers.ok_or_else(|| fault!(Syntax, "the coordinates of a point must be a list of numbers"))
}

fn locate(error: ReadError, row: usize, _axis: usize) -> ReadError {
    error.within(&format!("feature {}", row + 1))
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let all = Features::parse(text)?;
    if all.features.is_empty() {
        return Err(fault!(Empty, "the GeoJSON has no features"));
    }
    let is_flat = all.system.as_ref().is_some_and(|system| !system.is_geographic());
    let implied_metric = if is_flat { PointMetric::Euclidean } else { PointMetric::Haversine };
    let metric = options.metric.unwrap_or(implied_metric);
    let (order, axes) = match metric {
        PointMetric::Haversine => ([1, 0], ["latitude", "longitude"]),
        _ => ([0, 1], ["x", "y"]),
    };
    let (mut values, mut has_heights) = (Vec::new(), false);
    for Feature { position, .. } in &all.features {
        values.extend(order.map(|axis| position.get(axis).copied().unwrap_or(f64::NAN)));
        has_heights |= position.get(2).is_some_and(|&height| height != 0.0);
    }
    let mut coordinates = Coordinates::new(values, 2, metric, &locate);
    coordinates.meaning.axes = axes.map(str::to_owned).into();
    coordinates.meaning.system = all.system();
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
        if options.id_column.is_some() && options.input.is_none() {
            let error = fault!(
                BadValue,
                "the id {} is empty or repeated; choose another `--id-column`",
                quoted(&names.get(point))
            );
            return Err(locate(error, coordinates.row_of(point), 0));
        }
    }
    let values_of = |name: &String, quantity: weights::Quantity| {
        let value = |point: usize| {
            let row = coordinates.row_of(point);
            let value = match all.features[row].properties.get(name).unwrap_or(&Value::Null) {
                Value::Null => (quantity.check)(f64::NAN),
                value => crate::number::real(&text_of(value)).and_then(quantity.check),
            };
            value.map_err(|error| {
                locate(error.within(&format!("property {}", quoted(name))), row, 0)
            })
        };
        (0..ids.len()).map(value).collect::<Result<Vec<f64>, _>>()
    };
    let weigh =
        |name: &String| Ok((weights::validated(&values_of(name, weights::WEIGHT)?)?, name.clone()));
    let score = |name: &String| Ok((values_of(name, weights::SCORE)?, name.clone()));
    let scores = options.score_column.as_ref().map(score).transpose()?;
    let weights = options.weight_column.as_ref().map(weigh).transpose()?;
    let dataset = coordinates.into_dataset(Format::Geojson, ids, &source, options)?;
    Ok(dataset.with_weights(weights).with_scores(scores))
}
