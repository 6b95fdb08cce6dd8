//! Weights for problems too large for the simplex method, by the primal-dual hybrid gradient method
//! with Halpern's anchoring and restarts.

use metric_core::support::Clock;

use crate::fewest::sets::family::SetFamily;
use crate::fewest::sets::lists::Lists;
use crate::fewest::tuning::{ASCENT_STEPS, STEP_SHARE};

/// The shares of the sets, or the weights of the points.
struct Iterate {
    /// Within range, and mostly zero.
    latest: Vec<f64>,
    current: Vec<f64>,
    anchor: Vec<f64>,
    /// For each item of the other side, the sum of each of those three over its list.
    latest_sums: Vec<f64>,
    current_sums: Vec<f64>,
    anchor_sums: Vec<f64>,
    step_sizes: Vec<f64>,
    /// 1 for each item that has been above zero since the last restart.
    activity: Vec<f64>,
}

impl Iterate {
    fn new(lists: &Lists, other_count: usize) -> Self {
        let (own, sums) = (vec![0.0; lists.len()], vec![0.0; other_count]);
        Self {
            latest: own.clone(),
            current: own.clone(),
            anchor: own.clone(),
            latest_sums: sums.clone(),
            current_sums: sums.clone(),
            anchor_sums: sums,
            step_sizes: lists.iter().map(|list| 1.0 / (1 + list.len()) as f64).collect(),
            activity: own,
        }
    }

    fn sum_latest(&mut self, lists: &Lists) -> usize {
        self.latest
            .iter()
            .zip(&mut self.activity)
            .for_each(|(&x, mark)| *mark = mark.max(f64::from(x > 0.0)));
        spread(lists, &self.latest, &mut self.latest_sums)
    }

    fn blend(&mut self, pull: f64) {
        let blend = |current: &mut [f64], latest: &[f64], anchor: &[f64]| {
            for ((current, &latest), &anchor) in current.iter_mut().zip(latest).zip(anchor) {
                *current = blended(*current, latest, anchor, pull);
            }
        };
        blend(&mut self.current, &self.latest, &self.anchor);
        blend(&mut self.current_sums, &self.latest_sums, &self.anchor_sums);
    }

    /// Starts again from the latest values, and fits the other side's steps to how many of these
    /// were active: steps that allowed for all would be many times too short.
    fn restart(&mut self, lists: &Lists, other_step_sizes: &mut [f64], scale: f64) -> usize {
        for target in [&mut self.current, &mut self.anchor] {
            target.copy_from_slice(&self.latest);
        }
        for target in [&mut self.current_sums, &mut self.anchor_sums] {
            target.copy_from_slice(&self.latest_sums);
        }
        let mut crowds = vec![0.0; other_step_sizes.len()];
        let work = spread(lists, &self.activity, &mut crowds);
        self.activity.fill(0.0);
        other_step_sizes
            .iter_mut()
            .zip(crowds)
            .for_each(|(size, crowd)| *size = (2.0 * *size).min(scale / (1.0 + crowd)));
        work
    }
}

fn blended(current: f64, latest: f64, anchor: f64, pull: f64) -> f64 {
    (1.0 - pull) * (2.0 * latest - current) + pull * anchor
}

/// Sums `values` by the items of their lists, and returns the work.
fn spread(lists: &Lists, values: &[f64], sums: &mut [f64]) -> usize {
    sums.fill(0.0);
    let mut work = 8 * values.len();
    for (list, &value) in lists.iter().zip(values).filter(|(_, value)| **value > 0.0) {
        list.iter().for_each(|&item| sums[item as usize] += value);
        work += 20 + list.len();
    }
    work
}

pub struct Ascent<'a> {
    pub work: usize,
    pub steps: usize,
    /// The latest, beside the current one and the anchor.
    pub waiver_price: f64,
    price: f64,
    price_anchor: f64,
    family: &'a SetFamily,
    shares: Iterate,
    weights: Iterate,
    step_share: f64,
    restarted_at: usize,
}

impl<'a> Ascent<'a> {
    pub fn new(family: &'a SetFamily) -> Self {
        Self {
            work: 0,
            steps: 0,
            waiver_price: 0.0,
            price: 0.0,
            price_anchor: 0.0,
            family,
            shares: Iterate::new(&family.points_of, family.point_count()),
            weights: Iterate::new(&family.sets_of, family.set_count()),
            step_share: STEP_SHARE,
            restarted_at: 0,
        }
    }

    /// Steps until all work so far passes the limit. Returns new weights if it came to a restart.
    pub fn advance(&mut self, work_limit: usize, clock: &Clock) -> Option<Vec<f64>> {
        while self.work < work_limit && !clock.expired() {
            self.step();
            if self.steps - self.restarted_at >= 10 + self.steps / 6 || self.steps == ASCENT_STEPS {
                self.restart();
                return Some(self.fitted_weights(clock));
            }
        }
        None
    }

    fn restart(&mut self) {
        let Self { family, shares, weights, .. } = self;
        // The steps were too long if the shares swing up again after the start.
        if self.steps > 50
            && shares.latest.iter().sum::<f64>() > 1.5 * shares.anchor.iter().sum::<f64>()
        {
            self.step_share /= 2.0;
        }
        self.work += shares.restart(&family.points_of, &mut weights.step_sizes, self.step_share);
        self.work += weights.restart(&family.sets_of, &mut shares.step_sizes, self.step_share);
        (self.price, self.price_anchor) = (self.waiver_price, self.waiver_price);
        self.restarted_at = self.steps;
    }

    fn step(&mut self) {
        let Self { family, shares, weights, .. } = self;
        let first_waiver = family.real_sets().len();
        for (set, latest) in shares.latest.iter_mut().enumerate() {
            let margin =
                if set < first_waiver { 1.0 } else { self.price } - weights.current_sums[set];
            *latest = (shares.current[set] - shares.step_sizes[set] * margin).clamp(0.0, 1.0);
        }
        self.work += shares.sum_latest(&family.points_of);
        for (point, latest) in weights.latest.iter_mut().enumerate() {
            let missing = 1.0 - (2.0 * shares.latest_sums[point] - shares.current_sums[point]);
            *latest = (weights.current[point] + weights.step_sizes[point] * missing).max(0.0);
        }
        self.work += weights.sum_latest(&family.sets_of);
        let waived = |shares: &[f64]| shares[first_waiver..].iter().sum::<f64>();
        let excess =
            2.0 * waived(&shares.latest) - waived(&shares.current) - family.outliers as f64;
        self.waiver_price = (self.price + excess / family.point_count() as f64).max(0.0);

        self.steps += 1;
        let pull = 1.0 / (1 + self.steps - self.restarted_at) as f64;
        shares.blend(pull);
        weights.blend(pull);
        self.price = blended(self.price, self.waiver_price, self.price_anchor, pull);
    }

    /// The latest weights, each scaled so that its fullest set is about paid for.
    fn fitted_weights(&mut self, clock: &Clock) -> Vec<f64> {
        let family = self.family;
        let (mut weights, mut loads) =
            (self.weights.latest.clone(), self.weights.latest_sums.clone());
        let most = if family.outliers > 0 { self.waiver_price } else { 1.0 };
        for _ in (0..4).take_while(|_| !clock.expired()) {
            for (sets, weight) in
                family.sets_of.iter().zip(&mut weights).filter(|(_, weight)| **weight > 0.0)
            {
                let real = sets.iter().filter(|&&set| !family.is_waiver(set));
                let fullest = real.map(|&set| loads[set as usize]).fold(*weight, f64::max);
                *weight = (*weight / fullest).min(most);
            }
            self.work += 3 * spread(&family.sets_of, &weights, &mut loads);
        }
        weights
    }
}
