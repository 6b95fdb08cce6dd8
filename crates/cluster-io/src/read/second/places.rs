//! Reads candidate sites, existing centres or new points, and matches them to the input.

use std::path::Path;

use metric_core::Sites;
use rustc_hash::FxHashMap;

use super::id_list;
use crate::error::{escaped, fault};
use crate::meaning::Meaning;
use crate::message::{Message, counted};
use crate::read::source::Source;
use crate::read::text::unpack::NPY_MAGIC;
use crate::{Data, Dataset, ErrorKind, Format, Ids, ReadError, ReadOptions, headings};

/// The places where a centre may stand, with their names.
#[derive(Debug, Clone)]
pub struct SiteList {
    sites: Sites,
    ids: Ids,
    description: String,
    notices: Vec<String>,
    pub(crate) notes: Vec<Message>,
    pub(crate) meaning: Meaning,
    pub(crate) scores: Option<Vec<f64>>,
}

impl SiteList {
    fn new(sites: Sites, ids: Ids, description: String, notes: Vec<Message>) -> Self {
        let notices = notes.iter().map(Message::to_string).collect();
        Self { sites, ids, description, notices, notes, meaning: Meaning::default(), scores: None }
    }

    /// The points that a list names, out of those with the ids `known`.
    fn among(listed: id_list::Listed, known: &Ids) -> Self {
        let ids = Ids::from_names(listed.points.iter().map(|&point| known.get(point)));
        let description =
            format!("{} among the input's {}", counted(ids.len(), "site"), known.len());
        let notes = listed.notices.iter().map(|notice| Message::new(escaped(notice)));
        Self::new(Sites::Among(listed.points), ids, description, notes.collect())
    }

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
/// The file lists some of the input's ids: one on each line, several on a line, or in a column of a
/// table. If the input has coordinates, it is first read as by [`read_new_points`].
///
/// # Errors
/// As [`read_new_points`]; if an id is unknown; or if `input` has sites of its own.
pub fn read_sites(
    path: impl AsRef<Path>,
    input: &Dataset,
    options: &ReadOptions,
) -> Result<SiteList, ReadError> {
    let name = path.as_ref().display().to_string();
    if input.site_ids.is_some() {
        let error = fault!(BadOption, "site-distances have their own sites; leave out `--sites`");
        return Err(error.in_file(&name));
    }
    Source::Path(path.as_ref()).read_sites(&name, &input.meaning, &input.ids, None, options)
}

/// Reads the centres that exist already, as [`read_sites`] reads sites. For a table of site
/// distances, the file lists some of its sites. A file that is empty, or has only headings, means none.
///
/// # Errors
/// As [`read_new_points`], or if an id is unknown.
pub fn read_existing(
    path: impl AsRef<Path>,
    input: &Dataset,
    options: &ReadOptions,
) -> Result<SiteList, ReadError> {
    let (name, known) =
        (path.as_ref().display().to_string(), input.site_ids().unwrap_or(&input.ids));
    Source::Path(path.as_ref()).read_existing(&name, &input.meaning, known, options)
}

/// Reads more points with the coordinates of `input`, which was read with `options`.
///
/// Columns are matched by their headings where both files have them, and otherwise by their
/// places. The points get the metric of `input`, and its means and deviations if it was
/// standardized.
///
/// # Errors
/// As [`read_path`](crate::read_path); if `input` has no coordinates, or the file has not the same
/// ones in the same reference system.
pub fn read_new_points(
    path: impl AsRef<Path>,
    input: &Dataset,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let name = path.as_ref().display().to_string();
    if input.meaning.metric.is_none() {
        let format = input.format;
        let error =
            fault!(BadOption, "new points need coordinates, but the input was read as {format}");
        return Err(error.in_file(&name));
    }
    Source::Path(path.as_ref()).read_points(&name, &input.meaning, None, options)
}

/// New points, as coordinates or as distances to the input's points or sites.
#[derive(Debug)]
pub struct NewRows {
    /// The new rows, as [`Data::Points`] or [`Data::SiteDistances`].
    pub dataset: Dataset,
    /// For rows of distances: the column of each of the input's points or sites, if it has one.
    pub columns: Vec<Option<usize>>,
}

impl Source<'_> {
    /// As [`read_existing`]. `known` are the ids of the input's points or sites.
    pub fn read_existing(
        &self,
        name: &str,
        input: &Meaning,
        known: &Ids,
        options: &ReadOptions,
    ) -> Result<SiteList, ReadError> {
        // The readers of GeoJSON and of NumPy's files say `Empty` only where there is no point.
        let is_no_table = || {
            self.bytes().is_ok_and(|bytes| {
                bytes.trim_ascii_start().starts_with(b"{") || bytes.starts_with(NPY_MAGIC)
            })
        };
        let has_no_point = || {
            self.read(name, &ReadOptions::new())
                .is_err_and(|error| error.kind() == ErrorKind::Empty)
        };
        let is_empty =
            || id_list::is_empty(self, &input.headings, known) || (is_no_table() && has_no_point());
        match self.read_sites(name, input, known, None, options) {
            Err(_) if is_empty() => {
                let (none, description) =
                    (Sites::Among(Vec::new()), "no existing centres".to_owned());
                Ok(SiteList::new(none, Ids::numbered(0), description, Vec::new()))
            }
            outcome => outcome.map(|list| SiteList {
                description: list.description.replacen("site", "existing centre", 1),
                ..list
            }),
        }
    }

    /// As [`read_sites`]. `known` are the input's ids. The sites' scores are read if their column is named.
    pub fn read_sites(
        &self,
        name: &str,
        input: &Meaning,
        known: &Ids,
        score_column: Option<&str>,
        options: &ReadOptions,
    ) -> Result<SiteList, ReadError> {
        let among = |listed| {
            let list = SiteList::among(listed, known);
            let read = |column| self.read_score_column(name, column, &list.ids, options);
            Ok(SiteList { scores: score_column.map(read).transpose()?, ..list })
        };
        let listed =
            || id_list::read(self, known).map_err(|error| self.attribute_error(error, name));
        if input.metric.is_none() {
            return among(listed()?);
        }
        match self.read_points(name, input, score_column, options) {
            Ok(Dataset { data, ids, description, notes, meaning, scores, .. }) => {
                let Data::Points(sites) = data else { unreachable!("only points suit a metric") };
                let description = description.replacen("point", "site", 1);
                let list = SiteList::new(Sites::Points(sites), ids, description, notes);
                Ok(SiteList { meaning, scores, ..list })
            }
            Err(error) if known.is_empty() || self.is_array() => Err(error),
            Err(error) => match listed() {
                Ok(listed) if !listed.may_hold_coordinates => among(listed),
                Err(unlisted)
                    if unlisted.kind() == ErrorKind::BadValue
                        && error.kind() == ErrorKind::Empty =>
                {
                    Err(unlisted)
                }
                _ => Err(error),
            },
        }
    }

    /// As [`read_new_points`], for an input with coordinates.
    fn read_points(
        &self,
        name: &str,
        input: &Meaning,
        score_column: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Dataset, ReadError> {
        let second_options = ReadOptions {
            id_column: options.id_column.clone(),
            score_column: score_column.map(String::from),
            metric: input.metric,
            decimal: options.decimal,
            drop_incomplete: options.drop_incomplete,
            input: Some(input.clone()),
            ..ReadOptions::default()
        };
        // The input may have a header that this file lacks, so `--header` is used only to settle a
        // doubt.
        match self.read(name, &second_options) {
            Err(error) if error.kind() == ErrorKind::Ambiguous && options.header.is_some() => {
                self.read(name, &ReadOptions { header: options.header, ..second_options })
            }
            outcome => outcome,
        }
    }

    /// Reads the input's coordinates if it has any, and else a row of distances for each new point.
    /// `targets` are its sites if it is a table of distances to them, and else its points.
    ///
    /// Columns are matched by their headings if there are any, and else by their places.
    pub fn read_new(
        &self,
        name: &str,
        input: &Meaning,
        targets: &Ids,
        options: &ReadOptions,
    ) -> Result<NewRows, ReadError> {
        if input.metric.is_some() {
            let dataset = self.read_points(name, input, None, options)?;
            return Ok(NewRows { dataset, columns: Vec::new() });
        }
        let known = match input.headings.len() == targets.len() {
            true => input.headings.clone(),
            false => targets.iter().map(String::from).collect(),
        };
        let has_layout_of_input = options.format == Some(Format::SiteDistances) && !self.is_array();
        let mut second_options =
            if has_layout_of_input { options.clone() } else { ReadOptions::new() };
        (second_options.similarity, second_options.missing_is_far) =
            (options.similarity, options.missing_is_far);
        second_options.weight_column = None;
        second_options.format = Some(Format::SiteDistances);
        second_options.input = Some(Meaning { headings: known.clone(), ..input.clone() });
        let mut dataset = self.read(name, &second_options)?;

        let new_headings = &dataset.meaning.headings;
        let by_heading: FxHashMap<&str, usize> =
            new_headings.iter().map(String::as_str).zip(0..).collect();
        let mut columns = Vec::from_iter(known.iter().map(|id| by_heading.get(&id[..]).copied()));
        let (matched, is_bare) =
            (columns.iter().flatten().count(), headings::only_count(new_headings));
        if matched == known.len() || (!is_bare && (matched > 0 || !self.is_in_memory())) {
            return Ok(NewRows { dataset, columns });
        }
        let width = dataset.site_ids.as_ref().map_or(0, Ids::len);
        if width != known.len() {
            let error = fault!(
                CountMismatch,
                "each row needs {} values, or headings that are the input's ids, but has {width}",
                known.len()
            );
            return Err(error.in_file(name));
        }
        if !is_bare && !headings::only_count(&known) {
            let note = "no heading is an id of the input, so the columns were matched by place";
            dataset.notes.push(Message::new(note));
        }
        columns = (0..width).map(Some).collect();
        Ok(NewRows { dataset, columns })
    }
}
