//! `minsum assign`.

use std::borrow::Cow;
use std::collections::HashMap;

use anyhow::{Context, Result, anyhow, bail};
use cluster_facade::metric_core::Error;
use cluster_facade::{Assignment, Cluster, Solution, assign, assign_point};
use cluster_io::support::{counted, printable};
use cluster_io::{Data, Dataset, Format, NewPoint, ReadOptions, Record};
use rayon::prelude::*;

use crate::args::AssignArgs;
use crate::input::read_options;
use crate::messages::{announce, note};
use crate::output::{Destination, to_stdout};
use crate::stored::Stored;
use crate::subject::Subject;
use crate::wrong_call::WrongCall;

type Assigned = Result<Assignment, Error>;

pub fn run(mut args: AssignArgs) -> Result<u8> {
    let mut inputs = vec![&*args.result, &args.file, &args.new];
    inputs.extend(args.before.sites.as_deref());
    let output = args
        .output
        .as_ref()
        .map(|path| Destination::new("--output", path, &["csv", "json"], &inputs));
    let output = output.transpose()?;
    let stored = Stored::read(&args.result, &args.file, &mut args.before, false)?;
    let record = chosen(&stored, args.k)?;
    stored.verify(record, &record.rules())?;

    let (dataset, run) = (&stored.subject.input.dataset, &args.before.run);
    let new = match dataset.data() {
        Data::Points(_) => {
            cluster_io::read_new_points(&args.new, dataset, &read_options(&args.before.input))?
        }
        _ => cluster_io::read_path(&args.new, &distance_options(&args))
            .context("the input has no coordinates, so each new point needs a row of distances")?,
    };
    announce(run, new.description(), new.notices());
    let found = assign_all(record.solution(), &stored.subject, &new)?;
    let point = |(id, found)| match found {
        Ok(assignment) => Ok(NewPoint { id, assignment: Some(assignment) }),
        Err(Error::Uncovered { .. }) => Ok(NewPoint { id, assignment: None }),
        Err(error) => Err(anyhow!(error).context(format!("the new point {id:?}"))),
    };
    let mut points = new.ids().iter().zip(found).map(point).collect::<Result<Vec<_>>>()?;

    if let Some(file) = &output {
        file.write(|out| match file.extension.as_str() {
            "json" => cluster_io::write_assignments_json(out, &points),
            _ => cluster_io::write_assignments_csv(out, &points),
        })?;
    }
    let tally = tally(&points);
    to_stdout(|out| match (args.json, output) {
        (true, _) => cluster_io::write_assignments_json(out, &points),
        (false, Some(_)) => writeln!(out, "{tally}"),
        (false, None) => {
            points.iter_mut().for_each(|point| point.id = printable(&point.id).into());
            cluster_io::write_assignments_csv(out, &points)
        }
    })?;
    if args.json || args.output.is_none() {
        note(run, tally);
    }
    Ok(0)
}

fn chosen(stored: &Stored, k: Option<usize>) -> Result<&Record, WrongCall> {
    let name = &stored.name;
    match (&stored.records[..], k) {
        ([record], None) => Ok(record),
        (_, None) => {
            Err(WrongCall(format!("{name} has a result for each k of a range; choose one with -k")))
        }
        (records, Some(k)) => {
            let record = records.iter().find(|record| record.k() == k);
            record.ok_or_else(|| WrongCall(format!("{name} has no result for k = {k}")))
        }
    }
}

/// New points have the layout of the input, if that is a table of site distances too.
fn distance_options(args: &AssignArgs) -> ReadOptions {
    match args.before.input.format {
        Some(Format::SiteDistances) => read_options(&args.before.input),
        _ => ReadOptions::new().format(Format::SiteDistances),
    }
}

fn assign_all(solution: &Solution, subject: &Subject, new: &Dataset) -> Result<Vec<Assigned>> {
    let (dataset, each) = (&subject.input.dataset, (0..new.ids().len()).into_par_iter());
    let (table, columns) = match (dataset.data(), new.data(), new.site_ids()) {
        (Data::Points(points), Data::Points(new), _) => {
            return Ok(each
                .map(|point| assign_point(solution, points, new.point(point)))
                .collect());
        }
        (_, Data::SiteDistances(table), Some(columns)) => (table, columns),
        _ => bail!("the new points are of another kind than the input"),
    };
    // What a new point is measured against: the sites in use, or else all points.
    let (solution, targets): (_, Vec<Cow<'_, str>>) = match subject.site_ids() {
        Some(sites) if !solution.clusters().is_empty() => {
            let used = solution.clusters().iter().filter_map(Cluster::site);
            (centers_alone(solution)?, used.map(|site| sites.get(site)).collect())
        }
        _ => (solution.clone(), dataset.ids().iter().collect()),
    };
    let known = dataset.site_ids().unwrap_or(dataset.ids());
    let is_by_place = *columns == cluster_io::Ids::numbered(known.len());
    let column_of: HashMap<Cow<'_, str>, usize> =
        if is_by_place { known } else { columns }.iter().zip(0..).collect();
    let is_needed = |at: usize| {
        let cluster = solution.clusters().get(solution.labels()[at]);
        cluster.is_some_and(|cluster| cluster.center().is_none_or(|center| center == at))
    };
    let column = |(at, id): (usize, &Cow<'_, str>)| match column_of.get(id) {
        None if is_needed(at) => bail!("the new points have no distances to {id:?}"),
        column => Ok(column.copied()),
    };
    let columns = targets.iter().enumerate().map(column).collect::<Result<Vec<_>>>()?;
    let distances = |point: usize| {
        Vec::from_iter(
            columns
                .iter()
                .map(|column| column.map_or(f64::INFINITY, |at| table.of_point(point)[at])),
        )
    };
    Ok(each.map(|point| assign(&solution, &distances(point))).collect())
}

/// The same balls, with a point for each centre and no others.
fn centers_alone(solution: &Solution) -> Result<Solution, Error> {
    let balls = solution.clusters().iter().enumerate();
    let balls = balls.map(|(label, ball)| Cluster::with_center(vec![label], label, ball.extent()));
    Solution::from_parts(solution.objective(), *solution.model(), balls.collect(), Vec::new())
}

fn tally(points: &[NewPoint<'_>]) -> String {
    let growths = || points.iter().filter_map(|point| Some(point.assignment?.growth));
    let (taken, fitting) = (growths().count(), growths().filter(|&growth| growth == 0.0).count());
    format!(
        "{}: {fitting} within a cluster, {} widening one, {} out of reach",
        counted(points.len(), "new point"),
        taken - fitting,
        points.len() - taken
    )
}
