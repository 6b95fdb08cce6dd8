//! Judges a result, and gives notes where it suggests that a limit was typed in the wrong unit, or
//! that another option was meant.

use cluster_facade::metric_core::support::crowded_centers;
use cluster_facade::{Minimize, Objective, PointMetric, Solution};
use cluster_io::support::{Message, number};
use cluster_io::{OutlierLimit, Record};

use crate::question::{Counts, Question};
use crate::subject::Subject;

/// About this many distances are measured to judge a cap.
const MAX_MEASURED: usize = 1_000_000;
/// A cap this many times the largest distance that matters was not chosen for these data.
const FAR_ABOVE: f64 = 2.0;

/// Which of the pairs that were measured lie within a cap.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    NoPair,
    EveryPair,
}

impl Subject<'_> {
    /// Notes on the options of `question`, which has `records` as its answer.
    pub fn notes_on_outcome(&self, question: &Question, records: &[Record]) -> Vec<Message> {
        let cap = records.last().and_then(|record| self.note_on_cap(question, record.solution()));
        let is_unweighted = question.counts_outliers() && self.weights.is_none();
        let unused_weights = self.meaning.unused_weights().filter(|_| is_unweighted);
        let notes = [
            cap.or_else(|| self.note_on_scale(question)),
            self.note_on_allowance(question),
            self.note_on_weights(question),
            records.last().and_then(note_on_crowding),
        ];
        notes.into_iter().flatten().map(Message::new).chain(unused_weights).collect()
    }

    /// A note on a cap that tells no pairs apart, under the covering goals, where the cap is the
    /// question.
    fn note_on_cap(&self, question: &Question, solution: &Solution) -> Option<String> {
        let is_covering =
            matches!(question.k, Some(Counts::Fewest)) || question.minimize == Minimize::Outliers;
        let cap = solution.model().max_extent.filter(|_| is_covering && self.ids.len() >= 3)?;
        let option = match question.min_similarity {
            Some(least) => format!("`--min-similarity {least}`"),
            None => format!("`{} {}`", question.cap_flag(), question.cap?),
        };
        let finding = match self.site_ids {
            Some(_) => finding_on_sites(solution, cap)?,
            None => self.finding_on_pairs(question, solution, cap)?,
        };
        let advice = match (self.meaning.top_similarity(), self.meaning.metric()) {
            (Some(_), _) => {
                "check that it, `--similarity` and the values are on one scale, all fractions or all per cent"
            }
            (_, Some(PointMetric::Jaccard | PointMetric::Hamming)) => {
                "this distance is a share of the bits, at most 1; `--metric manhattan` counts them"
            }
            (_, Some(PointMetric::Haversine)) => "distances between places are in kilometres",
            _ => "check that it has the unit of the distances",
        };
        Some(format!("{option} {finding}; {advice}"))
    }

    fn finding_on_pairs(
        &self,
        question: &Question,
        solution: &Solution,
        cap: f64,
    ) -> Option<String> {
        let top = self.meaning.top_similarity();
        let shown = |distance: f64| match top {
            Some(top) => format!("a similarity of {}", number(top - distance)),
            None => format!("a distance of {}", number(distance)),
        };
        // A cap of 0 asks for exact copies, of which there may well be none.
        let is_exact = question.cap == Some(0.0) || cap < 1e-9 && question.cap.is_none();
        let is_all_alone = solution.clusters().iter().all(|cluster| cluster.members().len() == 1);
        let has_no_pair = is_all_alone && !is_exact && self.existing.is_none();
        if let Some([least, largest]) = self.meaning.listed_range() {
            // Near pairs are often listed down to the very cap, which then rightly holds them all.
            let is_far_above = match top {
                Some(top) => FAR_ABOVE * (top - cap) < top - largest,
                None => cap > FAR_ABOVE * largest && largest > 0.0,
            };
            return if has_no_pair && least > cap {
                Some(format!("holds no pair: the nearest has {}", shown(least)))
            } else {
                (is_far_above && largest <= cap).then(|| {
                    format!("holds every pair listed: the farthest has {}", shown(largest))
                })
            };
        }
        let is_all_held = solution.outliers().is_empty()
            && (solution.clusters().len() == 1 || question.minimize == Minimize::Outliers);
        let (held, words) = match (has_no_pair, is_all_held) {
            (true, _) if !solution.clusters().is_empty() => (Held::NoPair, "no pair"),
            (_, true) => (Held::EveryPair, "every pair"),
            _ => return None,
        };
        let (extreme, is_complete) = self.extreme_distance(held, cap)?;
        let tried = if is_complete { "" } else { " of those tried" };
        let which = if held == Held::NoPair { "nearest" } else { "farthest" };
        Some(format!("holds {words}{tried}: the {which} has {}", shown(extreme)))
    }

    /// The least or the largest distance in some evenly spaced rows, and whether those were all
    /// rows. `None` as soon as a pair contradicts `held`.
    fn extreme_distance(&self, held: Held, cap: f64) -> Option<(f64, bool)> {
        let metric = self.measure.metric();
        let step = metric.len().div_ceil((MAX_MEASURED / metric.len()).max(1));
        let (mut row, mut least, mut largest) = (vec![0.0; metric.len()], f64::INFINITY, 0.0_f64);
        for point in (0..metric.len()).step_by(step) {
            metric.row(point, &mut row);
            for (_, &distance) in row.iter().enumerate().filter(|&(other, _)| other != point) {
                if (distance <= cap) != (held == Held::EveryPair) {
                    return None;
                }
                (least, largest) = (least.min(distance), largest.max(distance));
            }
        }
        let extreme = if held == Held::NoPair { least } else { largest };
        (extreme > 0.0 && extreme.is_finite()).then_some((extreme, step == 1))
    }

    /// A note on a least similarity that is a fraction, where the values are in per cent.
    fn note_on_scale(&self, question: &Question) -> Option<String> {
        let (least, top) = (question.min_similarity?, self.meaning.top_similarity()?);
        (least > 0.0 && least <= 1.0 && top >= 100.0).then(|| format!(
            "`--min-similarity {least}` is on the scale of `--similarity {top}`; if it is a fraction, give `--min-similarity {}`",
            number(least * top)
        ))
    }

    /// A note on weights that change nothing, where scores may have been meant.
    fn note_on_weights(&self, question: &Question) -> Option<String> {
        let weights =
            self.weights.filter(|_| !question.counts_outliers() && self.scores.is_none())?;
        // A point that weighs nothing may be left out, unless the centres must be apart.
        let frees_points =
            !question.apart && (0..weights.len()).any(|point| weights.of(&[point]) == 0.0);
        let is_covering =
            matches!(question.k, Some(Counts::Fewest)) || question.minimize != Minimize::Sum;
        let takes_scores =
            question.objective == Objective::Radii && is_covering && !question.free_centers;
        let goals =
            if takes_scores { "" } else { ", with radii and `-k fewest` or `--minimize largest`" };
        (!frees_points).then(|| format!(
            "the weights do not change the clusters, since only outliers are counted by them; to choose the centres by a score, give `--prefer`{goals}"
        ))
    }

    /// A note on an allowance of outliers that no point fits into.
    fn note_on_allowance(&self, question: &Question) -> Option<String> {
        let (limit, weights) = (question.outliers?, self.weights?);
        if matches!(limit, OutlierLimit::Percent(_)) {
            return None;
        }
        let allowed = limit.weight(weights.total());
        let each_weight = (0..weights.len()).map(|point| weights.of(&[point]));
        let lightest = each_weight.filter(|&weight| weight > 0.0).reduce(f64::min)?;
        let percent = number(if allowed < 1.0 { 100.0 * allowed } else { allowed.min(100.0) });
        (allowed > 0.0 && allowed < lightest).then(|| format!(
            "`--outliers {allowed}` is a weight, and below the lightest, {}, so no point that counts can be left out; for a share, give `--outliers {percent}%`",
            number(lightest)
        ))
    }
}

/// What is odd about a cap with candidate sites, as far as the clusters themselves show.
fn finding_on_sites(solution: &Solution, cap: f64) -> Option<String> {
    match solution.clusters() {
        [] if solution.model().minimize == Minimize::Outliers && solution.lower_bound() > 0.0 => {
            Some("holds no pair of a point and a site".to_owned())
        }
        [only] if solution.outliers().is_empty() && cap > FAR_ABOVE * only.extent() => {
            Some(format!("lets one site reach every point, within {}", number(only.extent())))
        }
        _ => None,
    }
}

/// A note on centres that are near copies of each other.
fn note_on_crowding(record: &Record) -> Option<String> {
    let count = crowded_centers(record.solution()).filter(|&count| count > 0)?;
    Some(format!(
        "{count} of the {} centres chosen {} within the cap of another centre; to have none so near, add `--apart`",
        record.solution().cost(),
        if count == 1 { "is" } else { "are" }
    ))
}
