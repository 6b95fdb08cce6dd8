//! Results as text, and back.

use std::io::{self, Write};

use cluster_io::{Ids, Record, Scene, Summary};
use pyo3::prelude::*;

use crate::clustering::Clustering;
use crate::explain::plainly;
use crate::input::{Input, Origin};
use crate::job::Job;
use crate::source::Source;

/// `None` stands for a file's own ids, or else for row numbers.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Names {
    points: Option<Vec<String>>,
    sites: Option<Vec<String>>,
    axes: Vec<String>,
}

impl Names {
    fn point_ids(&self, input: &Input<'_>) -> Ids {
        let own = input.file().map(|file| file.dataset.ids().clone());
        own.unwrap_or_else(|| ids_or_rows(self.points.as_deref(), input.len))
    }

    fn site_ids(&self) -> Option<Ids> {
        self.sites.as_ref().map(|names| ids_or_rows(Some(names), names.len()))
    }
}

/// Row numbers from 0 stand in for names that do not tell the rows apart.
fn ids_or_rows(names: Option<&[String]>, len: usize) -> Ids {
    let rows = || Ids::named((0..len).map(|row| row.to_string()));
    names.and_then(Ids::named).or_else(rows).unwrap_or_default()
}

/// The clusterings as `summary`, `json`, `csv`, `svg` or `geojson`.
#[pyfunction]
pub fn render(
    py: Python<'_>,
    source: Source<'_>,
    names: Names,
    clusterings: Vec<Clustering>,
    form: &str,
    is_curve: bool,
    job: &Job,
) -> PyResult<String> {
    let input = source.input()?;
    input.run(py, job, |distances| {
        let (ids, site_ids) = (names.point_ids(&input), names.site_ids());
        let record = |clustering: &Clustering| {
            let record = clustering.record(Some(distances.metric))?;
            let record = site_ids.iter().fold(record, Record::sites);
            Ok(match (input.file(), &input.origin) {
                (Some(file), _) if file.dataset.site_ids().is_some() => {
                    record.site_distances(&file.columns)
                }
                (Some(file), _) => record.in_units_of(&file.dataset),
                (_, Origin::SiteDistances { .. }) => record.site_distances(&[]),
                _ => record,
            })
        };
        let records = clusterings.iter().map(record).collect::<PyResult<Vec<_>>>()?;
        let scene = match (input.file(), distances.metric.as_points()) {
            (Some(file), _) => Scene::of(&file.dataset),
            (_, Some(points)) => Scene::new(&ids).points(points).axes(&names.axes),
            _ => Scene::new(&ids),
        };
        let sites = distances.sites.zip(site_ids.as_ref());
        let scene = sites.map_or(scene, |(places, ids)| scene.sites(places, ids));
        let mut out = Vec::new();
        match (form, &records[..], is_curve) {
            ("summary", [record], false) => {
                Summary::new(record, &ids).and_then(|summary| write!(out, "{summary}"))
            }
            ("summary", ..) => write!(out, "{}", Summary::curve(&records, &ids)),
            ("json", [record], false) => cluster_io::write_json(&mut out, record, &ids),
            ("json", ..) => cluster_io::write_json_curve(&mut out, &records, &ids),
            ("csv", ..) => cluster_io::write_csv(&mut out, &records, &ids),
            ("svg", ..) => scene.write_svg(&mut out, &records),
            ("geojson", [record], _) => scene.write_geojson(&mut out, record),
            _ => Err(io::Error::other(format!("{form} cannot hold these results"))),
        }
        .map_err(plainly)?;
        String::from_utf8(out).map_err(plainly)
    })
}

/// The clusterings in a file of JSON.
#[pyfunction]
pub fn load(
    py: Python<'_>,
    source: Source<'_>,
    names: Names,
    content: &[u8],
    name: &str,
    job: &Job,
) -> PyResult<Vec<Clustering>> {
    let input = source.input()?;
    input.run(py, job, |distances| {
        let ids = names.point_ids(&input);
        let records = match names.site_ids() {
            Some(sites) => {
                cluster_io::read_json_with_sites(content, name, &ids, &sites, distances.metric)
            }
            None => cluster_io::read_json(content, name, &ids),
        };
        Ok(records.map_err(plainly)?.iter().map(Clustering::of).collect())
    })
}
