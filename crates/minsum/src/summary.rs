//! The result in words and tables.

use std::io::{self, Write};

use cluster_facade::{Cluster, Objective, Solution, Status};
use cluster_io::{Ids, Record};

const MAX_LISTED_CLUSTERS: usize = 50;
const MAX_NAME_CHARS: usize = 32;
const MEMBERS_WIDTH: usize = 40;

/// Seven significant digits, without trailing zeros.
pub fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Rounded up, so that a gap never looks smaller than it is.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4).ceil().max(0.0) / 100.0)
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub struct Summary<'a> {
    pub records: &'a [Record],
    pub ids: &'a Ids,
    pub is_interrupted: bool,
    pub is_out_of_time: bool,
}

impl Summary<'_> {
    /// Why a search stopped and how to go on, if one did.
    pub fn advice(&self) -> Option<&'static str> {
        let is_cut_short = |record: &&Record| match record.solution().status() {
            Status::Approximate => self.is_interrupted || self.is_out_of_time,
            status => status == Status::Stopped,
        };
        self.records.iter().find(is_cut_short)?;
        Some(if self.is_interrupted {
            "Interrupted; this is the best clustering found so far."
        } else if self.is_out_of_time {
            "The time limit ended the search. To go on, raise --time-limit (or give none), accept a gap with --epsilon, or lower -k."
        } else {
            "The method reached its limit on size. To get a proof, accept a gap with --epsilon, or lower -k."
        })
    }

    pub fn write_clusters(&self, out: &mut dyn Write) -> io::Result<()> {
        let (record, solution) = (&self.records[0], self.records[0].solution());
        writeln!(
            out,
            "Sum of {}: {}, {}",
            solution.objective(),
            number(solution.cost()),
            verdict(solution)
        )?;
        let (points, clusters) = (counted(self.ids.len(), "point"), solution.clusters());
        writeln!(
            out,
            "{points} in {} (k = {}, method {})",
            counted(clusters.len(), "cluster"),
            record.k(),
            record.method()
        )?;
        self.advice().map_or(Ok(()), |advice| writeln!(out, "{advice}"))?;
        let (extent, anchor) = match solution.objective() {
            Objective::Radii => ("radius", "center"),
            _ => ("diameter", "farthest pair"),
        };
        let row = |(cluster, label): (&Cluster, usize)| {
            let pair = cluster.farthest_pair().filter(|[a, b]| a != b).into_iter().flatten();
            let anchors: Vec<String> =
                cluster.center().into_iter().chain(pair).map(|point| self.name(point)).collect();
            [
                label.to_string(),
                cluster.members().len().to_string(),
                number(cluster.extent()),
                anchors.join(", "),
                self.members(cluster),
            ]
        };
        let rows = clusters.iter().zip(0..MAX_LISTED_CLUSTERS).map(row);
        write_table(out, ["cluster", "size", extent, anchor, "members"], rows, 3)?;
        if clusters.len() > MAX_LISTED_CLUSTERS {
            writeln!(
                out,
                "... and {} more; --output or --json lists them all",
                clusters.len() - MAX_LISTED_CLUSTERS
            )?;
        }
        Ok(())
    }

    pub fn write_curve(&self, out: &mut dyn Write) -> io::Result<()> {
        let first = &self.records[0];
        writeln!(
            out,
            "Sum of {} for each k ({}, method {})",
            first.solution().objective(),
            counted(self.ids.len(), "point"),
            first.method()
        )?;
        self.advice().map_or(Ok(()), |advice| writeln!(out, "{advice}"))?;
        let mut before: Option<f64> = None;
        let row = |record: &Record| {
            let (solution, cost) = (record.solution(), record.solution().cost());
            let saving = match before.replace(cost).map(|before| before - cost) {
                // A search that found nothing in time has not shown that there is nothing.
                Some(0.0) if solution.status() == Status::Stopped => "?".to_owned(),
                saving => saving.map_or(String::new(), number),
            };
            let largest = solution.clusters().first().map_or(0, |first| first.members().len());
            [record.k().to_string(), number(cost), saving, largest.to_string(), verdict(solution)]
        };
        write_table(
            out,
            ["k", "cost", "saving", "largest cluster", "status"],
            self.records.iter().map(row),
            4,
        )
    }

    /// A name that is safe for a terminal and fits a table.
    fn name(&self, point: usize) -> String {
        let name = self.ids.get(point).replace(char::is_control, " ");
        match name.char_indices().nth(MAX_NAME_CHARS) {
            Some((end, _)) => format!("{}...", &name[..end]),
            None => name,
        }
    }

    fn members(&self, cluster: &Cluster) -> String {
        let mut list = String::new();
        for (&point, listed) in cluster.members().iter().zip(0..) {
            let name = self.name(point);
            if listed > 0 && list.len() + name.len() > MEMBERS_WIDTH {
                return format!("{list} and {} more", cluster.members().len() - listed);
            }
            list += if listed > 0 { ", " } else { "" };
            list += &name;
        }
        list
    }
}

fn verdict(solution: &Solution) -> String {
    let gap =
        format!("gap {}, lower bound {}", percent(solution.gap()), number(solution.lower_bound()));
    match solution.status() {
        Status::Optimal => "proven optimal (gap 0%)".to_owned(),
        Status::Approximate => format!("approximate ({gap})"),
        _ => format!("stopped before a proof ({gap})"),
    }
}

/// The first `numeric` columns are aligned to the right.
fn write_table<const N: usize>(
    out: &mut dyn Write,
    headings: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
    numeric: usize,
) -> io::Result<()> {
    let rows: Vec<[String; N]> = [headings.map(String::from)].into_iter().chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    writeln!(out)?;
    for row in &rows {
        let cell = |at: usize| {
            if at < numeric {
                format!("{:>1$}", row[at], widths[at])
            } else {
                format!("{:1$}", row[at], widths[at])
            }
        };
        writeln!(out, "{}", (0..N).map(cell).collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
