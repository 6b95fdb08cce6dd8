use cluster_engine::{Active, Effort, Pricing, Request, Space, Trial};
use metric_core::support::Clock;
use metric_core::{Metric, Objective};
use testkit::Rng;
use testkit::checks::for_seeds;
use testkit::models::Instance;
use testkit::pricing::{Question, disc_distances};

use super::Radii;

#[test]
fn exact_pricing_agrees_with_naive_pricing() {
    for_seeds(500, agrees);
}

#[test]
fn boxes_of_centres_agree_with_naive_pricing_on_few_points() {
    Trial { lowers_thresholds: true, auditor: None }.run(|| for_seeds(800, agrees));
}

fn agrees(rng: &mut Rng) {
    let len = rng.usize(2..70);
    let instance = Instance::random(rng, Objective::Radii, len);
    instance.with_input(|input| agrees_in(rng, &Space::under(input, &instance.model)));
}

fn agrees_in(rng: &mut Rng, space: &Space<'_>) {
    let mut ids = Vec::from_iter(0..space.len());
    rng.shuffle(&mut ids);
    ids.truncate(rng.usize(1..if space.has_free_centers() { 20 } else { 50 }));
    let mut charges = match space.as_points().filter(|_| space.has_free_centers()) {
        Some(points) => disc_distances(points, &ids),
        None => {
            let rows = Vec::from_iter(ids.iter().map(|&id| space.to_candidates(id)));
            let from_center = |center: usize| rows.iter().map(|row| row[center]).collect();
            (0..space.candidate_count()).map(from_center).collect()
        }
    };
    charges.iter_mut().flatten().for_each(|own| *own = space.tariff().charge(*own));
    let mut question = Question::random(rng, &charges);
    if space.has_free_centers() {
        // A free ball ignores the points outside, and meets a limit that it equals only nearly.
        (question.outside, question.high) = (Vec::new(), question.high * 1.001);
    }
    let (active, clock) = (Active::for_pricing(space, Objective::Radii, ids), Clock::unlimited());
    question.assert_answered(question.least_ball(&charges), |floor| {
        let request = Request {
            active: &active,
            weights: &question.weights,
            low: question.low,
            high: question.high,
            inside: &question.inside,
            outside: &question.outside,
            floor,
            wants_many: rng.bool(),
            is_balanced: rng.bool(),
            known: &[],
            work: usize::MAX,
            clock: &clock,
        };
        let priced = Radii.price(&request, Effort::Exact);
        for column in &priced.columns {
            let center = column.center.as_ref().unwrap();
            assert!(
                column.members.iter().all(|&at| active.charge_from(center, at) <= column.charge)
            );
        }
        (
            priced.columns.into_iter().map(|own| (own.members, own.charge)).collect(),
            priced.least_value,
        )
    });
}
