//! A check that solvers look at the clock, by counting distances and not by timing.

use std::sync::atomic::{AtomicUsize, Ordering};

use metric_core::{Budget, CancelToken, FnMetric, Metric, Options};

use crate::checks::on_threads;

/// Whenever `solve` is cancelled, it then reads at most `rows` rows' worth of distances more than a
/// run that is cancelled from the start, which must still measure one clustering.
///
/// It is cancelled after ever more reads, until a run ends by itself, both with and without a
/// promise of the triangle inequality, which `metric` must obey.
pub fn stops_reading_once_cancelled(
    solve: impl Fn(&dyn Metric, &Options) + Sync,
    metric: &dyn Metric,
    rows: usize,
) {
    for is_promised in [true, false] {
        let late_reads = |moment| on_threads(1, || late_reads(&solve, metric, is_promised, moment));
        let allowed = late_reads(0).expect("it was cancelled") + rows * metric.len();
        let mut moment = metric.len() / 2;
        while let Some(late) = late_reads(moment) {
            assert!(
                late <= allowed,
                "cancelled after {moment} reads, it made {late} more, not at most {allowed} \
                 (triangle inequality promised: {is_promised})"
            );
            moment += 1 + moment / 2;
        }
        assert!(moment > metric.len(), "the solver never read a whole row");
    }
}

/// The reads that follow a cancellation after `moment` reads. `None` if there were not so many.
pub fn late_reads(
    solve: &impl Fn(&dyn Metric, &Options),
    metric: &dyn Metric,
    is_promised: bool,
    moment: usize,
) -> Option<usize> {
    let (token, reads) = (CancelToken::new(), AtomicUsize::new(0));
    let mut counted = FnMetric::new(metric.len(), |a, b| {
        if reads.fetch_add(1, Ordering::Relaxed) + 1 == moment {
            token.cancel();
        }
        metric.distance(a, b)
    });
    if is_promised {
        counted = counted.assume_triangle_inequality();
    }
    if moment == 0 {
        token.cancel();
    }
    solve(&counted, &Options::new().budget(Budget::new().cancel_token(token.clone())));
    reads.load(Ordering::Relaxed).checked_sub(moment)
}
