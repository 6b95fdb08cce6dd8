//! The first step under every model.

use crate::active::Spread;
use crate::bounds::packing;
use crate::improve::merging::suits_merging;
use crate::improve::{balanced, cells};
use crate::run::job::Job;
use crate::tuning::MAX_SEEDS;

/// Points far apart, from which the packing bound follows. If k of them are all that there is, each
/// is a cluster.
pub fn spread_out(job: &mut Job<'_>) -> Spread {
    let first = job.best().first().and_then(|cluster| cluster.farthest_pair());
    let k = job.target.map_or(job.k, |target| target as usize);
    // Only merging makes use of a point for each outlier, and it cannot take very many.
    let is_merged = suits_merging(job) && 2 * (k + job.outliers) < MAX_SEEDS;
    let outliers = if is_merged { job.outliers } else { job.outliers.min(k) };
    let wanted = (k + 1).max(MAX_SEEDS.min(2 * (k + outliers) + 2));
    let (fee, mut least) = (job.space.tariff().fee(), job.cost());
    let spread = Spread::new(job.space, first.map_or(0, |pair| pair[0]), job.clock, |radii| {
        least = least.min(balanced::estimate(job, radii));
        // With a cluster cost, twice as many as can be afforded are enough.
        radii.len() < wanted && (radii.len() as f64 - 1.0) * fee <= 2.0 * least
    });
    if spread.radii.last() == Some(&0.0) && spread.ids.len() <= job.k {
        cells::offer_cells(job, &spread.ids, spread.nearest.iter().map(|own| own.1 as usize));
    }
    job.prove(packing::bound(job.space, job.objective, &spread, job.k, job.outliers));
    spread
}
