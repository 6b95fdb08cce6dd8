//! Where the results of solving go: files, a picture and standard output.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use cluster_facade::PointMetric;
use cluster_io::{Data, Ids, Record, Summary};

use crate::args::SolveArgs;
use crate::messages::note;
use crate::output::{Destination, to_stdout};
use crate::subject::Subject;
use crate::wrong_call::WrongCall;

/// Output of this many bytes takes seconds to write, which no time limit cuts short.
const LARGE_OUTPUT: f64 = 250e6;
/// A label of one to three digits, and its comma.
const BYTES_PER_LABEL: f64 = 2.5;

pub struct Results<'a> {
    args: &'a SolveArgs,
    output: Option<Destination>,
    plot: Option<Destination>,
}

impl<'a> Results<'a> {
    /// Checks that each file can be written.
    pub fn new(args: &'a SolveArgs) -> Result<Self> {
        let inputs = Vec::from_iter([&*args.file].into_iter().chain(args.sites.as_deref()));
        let destination = |flag, path: &Option<PathBuf>, extensions: &[&str]| {
            path.as_ref().map(|path| Destination::new(flag, path, extensions, &inputs)).transpose()
        };
        let output = destination("--output", &args.output, &["json", "csv", "geojson"])?;
        let results = Self { args, output, plot: destination("--plot", &args.plot, &["svg"])? };
        if results.writes("geojson") && args.model.ks().nth(1).is_some() {
            return Err(WrongCall(
                "a .geojson file holds one clustering; give -k one number".to_owned(),
            )
            .into());
        }
        Ok(results)
    }

    fn writes(&self, extension: &str) -> bool {
        self.output.as_ref().is_some_and(|file| file.extension == extension)
    }

    /// Says before the work starts what would disappoint after it.
    pub fn foresee(&self, subject: &Subject) -> Result<()> {
        if self.writes("geojson") {
            ensure!(
                subject.scene().is_map(),
                "a .geojson file needs points with two coordinates; choose them with --columns, or write .json or .csv"
            );
            if matches!(subject.input.dataset.data(), Data::Points(points) if points.metric() != PointMetric::Haversine)
            {
                note(
                    &self.args.run,
                    "the coordinates go into the .geojson file as they are, but a map takes them for longitude and latitude unless it is told otherwise",
                );
            }
        }
        if let Some(warning) = self.size_warning(subject.ids()) {
            note(&self.args.run, warning);
        }
        Ok(())
    }

    fn size_warning(&self, ids: &Ids) -> Option<String> {
        let ks = self.args.model.ks();
        // A longer range is refused.
        let count =
            Some(ks.end() - ks.start() + 1).filter(|count| (2..=1000).contains(count))? as f64;
        let labels = count * ids.len() as f64 * BYTES_PER_LABEL;
        let json = || labels + count * ids.iter().map(|id| id.len() as f64 + 3.0).sum::<f64>();
        let size = |bytes: f64| format!("{:.1} GB", bytes / 1e9);
        let (bytes, leaner) = match (self.args.json || self.writes("json"), self.writes("csv")) {
            (true, _) => (
                json(),
                format!("--output FILE.csv names each point once (about {}), and ", size(labels)),
            ),
            (false, true) => (labels, String::new()),
            (false, false) => return None,
        };
        (bytes >= LARGE_OUTPUT).then(|| format!(
            "{count} results for {} points take about {}, and writing them goes on past the time limit. For less, {leaner}the summary or --plot shows the cost curve alone, after which you can run the one k you choose",
            ids.len(),
            size(bytes)
        ))
    }

    /// `advice` says why the search stopped, if it did.
    pub fn write(&self, records: &[Record], subject: &Subject, advice: Option<&str>) -> Result<()> {
        let (ids, scene, is_range) = (subject.ids(), subject.scene(), self.args.model.is_range());
        let write_json = |out: &mut dyn Write| -> io::Result<()> {
            match is_range {
                true => cluster_io::write_json_curve(out, records, ids),
                false => cluster_io::write_json(out, &records[0], ids),
            }
        };
        // One destination that fails must not cost the user the others.
        let saved = self.output.as_ref().map(|file| match file.extension.as_str() {
            "json" => file.write(write_json),
            "geojson" => file.write(|out| scene.write_geojson(out, &records[0])),
            _ => file.write(|out| cluster_io::write_csv(out, records, ids)),
        });
        let drawn = self.plot.as_ref().map(|file| file.write(|out| scene.write_svg(out, records)));
        let printed = to_stdout(|out| {
            let summary = match (self.args.json, is_range) {
                (true, _) => return write_json(out),
                (false, true) => Summary::curve(records, ids),
                (false, false) => Summary::new(&records[0], ids)?,
            };
            write!(out, "{}", advice.into_iter().fold(summary, Summary::remark))
        });
        if let Some(advice) = advice.filter(|_| self.args.json) {
            note(&self.args.run, advice);
        }
        saved.into_iter().chain(drawn).chain([printed]).collect()
    }
}
