//! The search as a [`Solver`]: its steps on one space, for one k.

use metric_core::support::Clock;
use metric_core::{Error, Metric, Objective};

use crate::active::{Space, Spread, submetric};
use crate::bounds::islands::Islands;
use crate::bounds::{intervals, line, packing};
use crate::improve::{cells, membership};
use crate::plan::{general, plain};
use crate::run::job::Job;
use crate::run::part::Context;
use crate::run::sharing::Sharing;
use crate::run::solver::Solver;
use crate::search::frontier::Frontier;
use crate::search::heritage::Heritage;
use crate::search::node::Node;
use crate::search::pricing::Pricing;
use crate::tuning::QUICK_SPREAD_SHARE;

pub struct Search<'a>(pub &'a dyn Pricing);

impl Solver for Search<'_> {
    type Error = Error;

    fn objective(&self) -> Objective {
        self.0.objective()
    }

    fn improve(&self, job: &mut Job<'_>) -> Result<(), Error> {
        if let Some(best) = intervals::solve(job) {
            cells::offer_cells(job, &best.middles, best.labels.into_iter());
            job.prove(best.lower_bound);
        } else if !job.is_plain() {
            general::solve(self.0, job);
        } else {
            let plain::Start { spread, heritage } = plain::start(self.0, job);
            match Islands::find(spread, job) {
                Some(islands) => self.by_islands(&islands, heritage, job)?,
                None => {
                    Frontier::new(Node::roots(heritage, job)).finish(self.0, job, f64::INFINITY)
                }
            }
        }
        Ok(())
    }

    fn finish(&self, job: &mut Job<'_>) {
        if !job.is_plain() {
            membership::settle(job);
        }
    }

    fn quick_bounds(
        &self,
        space: &Space<'_>,
        most: usize,
        outliers: usize,
        clock: &Clock,
    ) -> Vec<f64> {
        let objective = self.objective();
        if space.obeys_triangle_inequality() || objective == Objective::Radii {
            return line::bounds(space, objective, most, outliers);
        }
        let wanted = most.saturating_add(outliers).min(space.len() / QUICK_SPREAD_SHARE);
        let spread = Spread::new(space, 0, clock, |radii| radii.len() < wanted);
        (1..=most.min(wanted))
            .map(|k| packing::bound(space, objective, &spread, k, outliers))
            .collect()
    }
}

impl Search<'_> {
    /// Either a cluster spans the gap between islands, or they are independent parts. Nothing is
    /// proven until both cases have a bound, so the first is only finished after the second.
    fn by_islands(
        &self,
        islands: &Islands,
        heritage: Heritage,
        job: &mut Job<'_>,
    ) -> Result<(), Error> {
        let mut spanning = Frontier::new(Node::with_wide_cluster(heritage, islands.gap, job));
        spanning.survey(self.0, job);
        if !job.goes_on() {
            return Ok(());
        }
        let metrics: Vec<_> = islands.members.iter().map(|ids| submetric(job.space, ids)).collect();
        let spaces: Vec<Space<'_>> = metrics.iter().map(|own| Space::new(own.as_ref())).collect();
        let clock = job.clock.muted();
        let context = Context { solver: self, clock: &clock, ratio: job.ratio };
        if let Some(mut sharing) = Sharing::new(context, &spaces, &islands.members, job.k, &clock) {
            let answer = sharing.solve(job.k, job.cutoff())?;
            job.offer(answer.clusters);
            spanning.finish(self.0, job, answer.lower_bound);
        }
        Ok(())
    }
}
