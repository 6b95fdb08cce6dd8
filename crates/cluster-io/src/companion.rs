//! A second file that belongs with the input: candidate sites, or new points.

use std::fs::File;
use std::path::Path;

use metric_core::{PointMetric, Points, Sites};

use crate::dataset::counted;
use crate::error::fault;
use crate::table::headings;
use crate::text::{decode, unpack, width};
use crate::{Data, Dataset, ErrorKind, Ids, ReadError, ReadOptions, id_list, read_path};

/// The places where a centre may stand, with their names.
#[derive(Debug, Clone)]
pub struct SiteList {
    sites: Sites,
    ids: Ids,
    description: String,
    notices: Vec<String>,
}

impl SiteList {
    /// The sites.
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// A name for each site, in the same order.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// One line on what was read.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// What was dropped, assumed or doubtful, for the user to see.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }
}

/// Reads candidate sites for `input`, which was read with `options`.
///
/// For points, the file is read as by [`read_new_points`]. For a matrix or a graph it lists some
/// of the input's ids: one on each line, several on a line, or in a column of a table.
///
/// # Errors
/// As [`read_new_points`]; if an id is unknown; or if `input` has sites of its own.
pub fn read_sites(
    path: impl AsRef<Path>,
    input: &Dataset,
    options: &ReadOptions,
) -> Result<SiteList, ReadError> {
    let name = path.as_ref().display().to_string();
    match &input.data {
        Data::Points(points) => {
            let Dataset { data, ids, description, notices, .. } =
                read_alike(path.as_ref(), input, points, options)?;
            let Data::Points(sites) = data else { unreachable!("read_alike gives points") };
            let description = description.replacen("point", "site", 1);
            Ok(SiteList { sites: Sites::Points(sites), ids, description, notices })
        }
        Data::SiteDistances(_) => {
            let error = fault!(BadOption, "site-distances have their own sites; leave out --sites");
            Err(error.in_file(&name))
        }
        Data::Matrix(_) | Data::Graph(_) => {
            read_among(path.as_ref(), &input.ids).map_err(|error| error.in_file(&name))
        }
    }
}

/// Reads more points with the coordinates of `input`, which was read with `options`.
///
/// Columns are matched by their headings where both files have them, and otherwise by their
/// places. The points get the metric of `input`, and its means and deviations if it was
/// standardized.
///
/// # Errors
/// As [`read_path`]; if `input` has no coordinates, or the file has not the same ones.
pub fn read_new_points(
    path: impl AsRef<Path>,
    input: &Dataset,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let Data::Points(points) = &input.data else {
        let error = fault!(
            BadOption,
            "new points need coordinates, but the input was read as {}",
            input.format
        );
        return Err(error.in_file(&path.as_ref().display().to_string()));
    };
    read_alike(path.as_ref(), input, points, options)
}

fn read_alike(
    path: &Path,
    input: &Dataset,
    points: &Points<'_>,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let alike = ReadOptions {
        id_column: options.id_column.clone(),
        metric: Some(points.metric()),
        decimal: options.decimal,
        drop_incomplete: options.drop_incomplete,
        frame: Some(input.frame.clone()),
        ..ReadOptions::default()
    };
    // Only one of the files may have a header, so the option settles no more than a doubt.
    let dataset = match read_path(path, &alike) {
        Err(error) if error.kind() == ErrorKind::Ambiguous && options.header.is_some() => {
            read_path(path, &ReadOptions { header: options.header, ..alike })
        }
        outcome => outcome,
    }?;
    let is_place = |dataset: &Dataset| headings::places(&dataset.axes) == [[0, 1]];
    let is_plane = |dataset: &Dataset| headings::plane(&dataset.axes) == Some([0, 1]);
    let is_crossed =
        (is_place(input) && is_plane(&dataset)) || (is_plane(input) && is_place(&dataset));
    if is_crossed && points.metric() != PointMetric::Haversine {
        let error = fault!(
            BadOption,
            "one file has x and y, the other latitude and longitude; give both in one form"
        );
        return Err(error.in_file(&path.display().to_string()));
    }
    Ok(dataset)
}

fn read_among(path: &Path, known: &Ids) -> Result<SiteList, ReadError> {
    let file = File::open(path).map_err(|error| ReadError::io(&error))?;
    let (text, guess) = decode::decode(unpack::unpack(file)?)?;
    width::check(&text)?;
    let id_list::Listed { points, mut notices } = id_list::read(&text, known)?;
    notices.extend(guess);
    Ok(SiteList {
        ids: Ids::from_names(points.iter().map(|&point| known.get(point))),
        description: format!("{} among the input's {}", counted(points.len(), "site"), known.len()),
        sites: Sites::Among(points),
        notices,
    })
}
