//! GeoJSON, as another library reads it.

use cluster_io::{Ids, Record, Scene};
use geo::{Area, Distance, Euclidean, LineString, Point, Polygon, Validation};
use geojson::FeatureCollection;
use metric_core::{Metric, Objective, PointMetric, Points, Solution, diameter};
use serde_json::{Value, json};
use testkit::Rng;

/// The features for one cluster of these latitudes and longitudes, outline first.
fn features(places: &[[f64; 2]]) -> Vec<Value> {
    let points = Points::from_rows(places, PointMetric::Haversine).unwrap();
    let cluster = diameter(&points, &Vec::from_iter(0..points.len())).unwrap();
    let solution = Solution::from_clusters(Objective::Diameters, vec![cluster]).unwrap();
    let (ids, mut text) = (Ids::numbered(points.len()), Vec::new());
    let record = Record::new(solution, "test", 1);
    Scene::new(&ids).points(&points).write_geojson(&mut text, &record).unwrap();
    serde_json::from_slice::<FeatureCollection>(&text).unwrap();
    serde_json::from_slice::<Value>(&text).unwrap()["features"].as_array().unwrap().clone()
}

fn polygons(outline: &Value) -> Vec<Polygon> {
    let coordinates = &outline["geometry"]["coordinates"];
    let parts = match outline["geometry"]["type"].as_str() {
        Some("Polygon") => json!([coordinates]),
        _ => coordinates.clone(),
    };
    let parts: Vec<[Vec<[f64; 2]>; 1]> = serde_json::from_value(parts).unwrap();
    let polygon = |[ring]: [Vec<[f64; 2]>; 1]| {
        assert_eq!(ring.first(), ring.last());
        Polygon::new(LineString::from(ring), Vec::new())
    };
    parts.into_iter().map(polygon).collect()
}

#[test]
fn outlines_are_valid_and_hold_their_points_anywhere_on_the_globe() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (north, east) = (rng.i32(-9..=9) * 10, rng.i32(-2..=4) * 90);
        let (height, width) = ([5, 40][rng.usize(..2)], [5, 60, 180][rng.usize(..3)]);
        let place = |_| {
            let latitude = (north + rng.i32(-height..=height)).clamp(-90, 90);
            [latitude, (east + rng.i32(-width..=width)) % 360].map(f64::from)
        };
        let all = features(&Vec::from_iter((0..12).map(place)));
        let parts = polygons(&all[0]);
        for part in &parts {
            assert!(part.is_valid() && part.signed_area() > 0.0, "seed {seed}: {part:?}");
            assert!(part.exterior().coords().all(|c| c.x.abs() <= 180.0 && c.y.abs() <= 90.0));
        }
        for feature in &all[1..] {
            let [x, y]: [f64; 2] =
                serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
            // The date line has two names.
            let is_in = |x: f64| {
                parts.iter().any(|part| Euclidean.distance(&Point::new(x, y), part) < 1e-9)
            };
            assert!(is_in(x) || (x.abs() == 180.0 && is_in(-x)), "seed {seed}: {x} {y}");
        }
    }
}

#[test]
fn an_outline_is_cut_at_the_date_line() {
    let square = features(&[[0.0, 179.0], [0.0, -179.0], [2.0, 179.0], [2.0, 181.0]]);
    assert_eq!(Vec::from_iter(polygons(&square[0]).iter().map(Area::signed_area)), [2.0, 2.0]);
    assert_eq!(square[4]["geometry"]["coordinates"], json!([-179.0, 2.0]));
    let line = &features(&[[0.0, 179.0], [2.0, -179.0]])[0]["geometry"];
    let halves = json!([[[179.0, 0.0], [180.0, 1.0]], [[-180.0, 1.0], [-179.0, 2.0]]]);
    assert_eq!((&line["type"], &line["coordinates"]), (&json!("MultiLineString"), &halves));
}

#[test]
fn an_outline_holds_the_pole_that_its_points_surround() {
    for latitude in [80.0, -80.0] {
        let ring = features(&[-120.0, 0.0, 120.0].map(|longitude| [latitude, longitude]));
        assert_eq!(polygons(&ring[0])[0].signed_area(), 3600.0);
    }
}

#[test]
fn points_in_one_place_have_no_outline() {
    let kinds =
        features(&[[1.0, 2.0]; 2]).into_iter().map(|feature| feature["properties"]["kind"].clone());
    assert_eq!(Vec::from_iter(kinds), ["point", "point"]);
}

#[test]
fn a_nearly_straight_outline_keeps_both_sides_of_the_date_line() {
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let (north, slope) = (f64::from(rng.i32(-50..50)) / 10.0, f64::from(rng.i32(-9..9)) / 10.0);
        let place =
            |step: i32| [north + slope * f64::from(step) / 10.0, 180.0 + f64::from(step) / 10.0];
        let steps = [-rng.i32(1..90), rng.i32(-90..90), rng.i32(1..90)];
        let geometry = features(&steps.map(place))[0]["geometry"].clone();
        let text = geometry["coordinates"].to_string();
        let numbers = text.split(['[', ']', ',']).filter_map(|word| word.parse::<f64>().ok());
        let longitudes = Vec::from_iter(numbers.step_by(2).map(|x| x.rem_euclid(360.0)));
        for end in [steps.iter().min(), steps.iter().max()].map(|step| place(*step.unwrap())[1]) {
            assert!(longitudes.iter().any(|x| (x - end).abs() < 1e-6), "seed {seed}: {geometry}");
        }
    }
}
