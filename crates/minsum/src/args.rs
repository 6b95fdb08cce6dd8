//! Defines the command line, as clap parses it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use cluster_facade::Method;

use crate::input_args::InputArgs;
use crate::model_args::ModelArgs;
use crate::value_parsers::parse_non_negative;

const EXAMPLES: &str = "\
Examples:
  minsum diameters points.csv -k 5
  minsum radii points.csv -k 15 --power 2 --outliers 1%
  minsum radii cities.csv -k 8 --minimize largest
  minsum radii cities.csv -k fewest --max-radius 100
  minsum radii towns.csv -k 1..20 --minimize outliers --max-radius 15 --weight-column population
  minsum radii ani.tsv -k fewest --similarity 100 --min-similarity 95 --missing-is-far
  minsum radii homes.csv --sites masts.csv --power 2 --cluster-cost 40
  minsum radii cities.csv -k 8 --output clusters.csv --plot map.svg
  minsum diameters distances.tsv -k 1..12
  minsum radii network.edges -k 10 --no-singletons
  minsum radii big.csv -k 50 --time-limit 10 --output result.json
  minsum verify big.csv result.json
  minsum assign result.json big.csv new.csv";

/// Clustering with proof: least sum of radii or diameters, k-center, set cover and maximal covering.
#[derive(Parser)]
#[command(name = "minsum", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Cluster by diameters: the least sum, the narrowest (k-center), the fewest, or the most covered
    #[command(after_help = EXAMPLES)]
    Diameters(SolveArgs),
    /// Cluster around centres: the least sum of radii, k-center, the fewest (set cover), or maximal covering
    #[command(after_help = EXAMPLES)]
    Radii {
        #[command(flatten)]
        solve: SolveArgs,
        #[command(flatten)]
        singletons: SingletonArgs,
    },
    /// Recompute the cost of a stored result; this does not check optimality
    #[command(after_help = EXAMPLES)]
    Verify(VerifyArgs),
    /// Find the cluster that each new point fits best
    #[command(after_help = EXAMPLES)]
    Assign(AssignArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct SolveArgs {
    /// Points, a distance matrix or a graph; - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub beside: BesideArgs,
    /// The method to run
    #[arg(long, value_name = "M", default_value = "auto", value_parser = method_parser())]
    pub method: Method,
    /// Accept a cost of at most (1 + E) times the optimum [default: exact; 0.05 for the approximation schemes]
    #[arg(long, value_name = "E", value_parser = parse_non_negative, allow_negative_numbers = true)]
    pub epsilon: Option<f64>,
    /// Stop with the best clustering and a proven gap after this long; none for no limit
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_time_limit, allow_negative_numbers = true)]
    pub time_limit: TimeLimit,
    /// Print JSON in place of the summary
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Write the result as .json, as .csv with a row for each point, or as .geojson for a map
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Add to the .csv the id that stands for each point's cluster: its centre, or else its first member
    #[arg(long, help_heading = "Output")]
    pub representatives: bool,
    /// Draw the clusters, or the cost curve for a range of k
    #[arg(long, value_name = "FILE.svg", help_heading = "Output")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Unweighted graphs")]
#[group(multiple = false)]
pub struct SingletonArgs {
    /// Every cluster has two or more vertices
    #[arg(long)]
    pub no_singletons: bool,
    /// These vertices, and no others, are clusters by themselves
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    pub singletons: Option<Vec<String>>,
    /// The centres of an optimum, from which to get at most twice its cost
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    pub centers: Option<Vec<String>>,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// The input that was clustered; - for standard input
    pub file: PathBuf,
    /// The result, as --json or --output wrote it; - for standard input
    #[arg(value_name = "RESULT.json")]
    pub result: PathBuf,
    /// Forbid singletons, even if the result does not say that they were
    #[arg(long)]
    pub no_singletons: bool,
    #[command(flatten)]
    pub before: AsBeforeArgs,
}

#[derive(Args)]
pub struct AssignArgs {
    /// The result, as --json or --output wrote it; - for standard input
    #[arg(value_name = "RESULT.json")]
    pub result: PathBuf,
    /// The input that was clustered; - for standard input
    pub file: PathBuf,
    /// New points with the same coordinates; if FILE has none, a row of distances for each, with a column for each id of FILE
    pub new: PathBuf,
    /// Which result to use, if there is one for each k of a range
    #[arg(short, value_name = "K")]
    pub k: Option<usize>,
    /// Print JSON in place of CSV
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Write .csv or .json here, and print only a count
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub before: AsBeforeArgs,
}

/// The files that belong with the input. A stored result needs them again.
#[derive(Args)]
pub struct BesideArgs {
    /// Radii: centres come only from here; a table with the same coordinates, or a list of the input's ids
    #[arg(long, value_name = "FILE", help_heading = "Model")]
    pub sites: Option<PathBuf>,
    /// Radii, with -k fewest or --minimize largest or outliers: centres that are there already, given as --sites are
    #[arg(long, value_name = "FILE", help_heading = "Model")]
    pub existing: Option<PathBuf>,
    /// Rows of an id and its weight, by which outliers are counted
    #[arg(long, value_name = "FILE", conflicts_with = "weight_column", help_heading = "Model")]
    pub weights: Option<PathBuf>,
    /// Radii, with -k fewest or --minimize largest or outliers: prefer centres with higher scores, at no cost; a column, or a file of ids and scores
    #[arg(long, value_name = "COLUMN|FILE", help_heading = "Model")]
    pub prefer: Option<PathBuf>,
}

impl BesideArgs {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let files = [&self.sites, &self.existing, &self.weights].into_iter().flatten();
        files.map(PathBuf::as_path).chain(self.score_file())
    }

    /// What `--prefer` names, if that is a file or looks like one.
    pub fn score_file(&self) -> Option<&Path> {
        let is_of_tables =
            |ending: &OsStr| ["csv", "tsv", "txt", "gz"].iter().any(|known| ending == *known);
        let is_file = |path: &&Path| {
            (path.exists() && !path.is_dir()) || path.extension().is_some_and(is_of_tables)
        };
        self.prefer.as_deref().filter(is_file)
    }

    /// What `--prefer` names, if that is no file.
    pub fn score_column(&self) -> Option<String> {
        let column = self.prefer.as_ref().filter(|_| self.score_file().is_none());
        column.map(|name| name.display().to_string())
    }
}

/// What it takes to read the input of a stored result again.
#[derive(Args)]
pub struct AsBeforeArgs {
    #[command(flatten)]
    pub beside: BesideArgs,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct RunArgs {
    /// The number of threads, up to 1024 [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), allow_negative_numbers = true)]
    pub threads: Option<u16>,
    /// Print no progress and no notes on standard error
    #[arg(long, short)]
    pub quiet: bool,
}

#[derive(Clone, Copy)]
pub struct TimeLimit(pub Option<Duration>);

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let describe = |method: Method| match method {
        Method::Search => "exact, on any distances",
        Method::Witness => "diameters: exact, for small k (Algorithm 5)",
        Method::TwoSat => "diameters: exact, for k = 2",
        Method::Directions => "diameters in the plane: within 1 + E",
        Method::Separator => "a few dozen points in the plane (Algorithms 3 and 4)",
        Method::ViaRadii => "diameters: within 2 times the optimum",
        Method::Enumerate => "radii: exact, for a few dozen points",
        Method::PrimalDual => "radii: polynomial time, with a proven gap",
        Method::ViaDiameters => "radii: within 2 times the optimum",
        Method::Chain => "--no-singletons: exact",
        Method::BestCover => "--no-singletons: exact, for small graphs (Algorithms 1 and 2)",
        Method::SingleBall => "--no-singletons: within 3/2 times the optimum",
        _ => "the fastest exact method",
    };
    let names =
        Method::ALL.iter().map(|&method| PossibleValue::new(method.name()).help(describe(method)));
    PossibleValuesParser::new(names)
        .try_map(|name| Method::from_name(&name).ok_or("no such method"))
}

fn parse_time_limit(text: &str) -> Result<TimeLimit, &'static str> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(TimeLimit(None));
    }
    let seconds = parse_non_negative(text).map_err(|_| "expected a number of seconds, or none")?;
    Ok(TimeLimit(Duration::try_from_secs_f64(seconds).ok()))
}
