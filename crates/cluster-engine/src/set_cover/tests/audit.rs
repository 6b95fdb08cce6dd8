//! Replays the steps of a tree in plain arithmetic, on families too large for exhaustive search.

use std::sync::Arc;

use fastrand::Rng;

use metric_core::support::Clock;

use super::families::prove;
use super::to_the_end;
use crate::Trial;
use crate::max_coverage::sets::max_coverage_sets;
use crate::proof::lists::Lists;
use crate::proof::precision::sufficient_bound;
use crate::proof::set_cover::family::SetFamily;
use crate::proof::set_cover::tree::{CoverAuditor, Step};
use crate::set_cover::branch_and_cut::BranchAndCut;
use crate::set_cover::limits::Limits;

/// More than the certificate's rounding of weights can shift a sum.
const TOLERANCE: f64 = 1e-3;

#[derive(Default)]
struct Replay {
    bound: usize,
    allowance: u64,
    /// Each split's sets, whether this side uses one of them, and the sets excluded above it.
    path: Vec<(Vec<u32>, bool, Vec<u32>)>,
    excluded: Vec<u32>,
    /// What the last weights prove here, and what each set would add to that.
    latest: Option<(f64, Vec<f64>)>,
    is_exhausted: bool,
}

impl Replay {
    fn is_decided(&self, family: &SetFamily) -> bool {
        let is_assumed = |set: &u32| self.path.iter().any(|side| side.1 && side.0 == [*set]);
        let mut usable = Vec::from_iter(family.real_sets().filter(is_assumed));
        if usable.len() < self.bound {
            usable.extend(family.real_sets().filter(|set| !self.excluded.contains(set)));
        }
        family.left_out(&usable) > self.allowance
    }

    /// `None` if the step does not follow. A cut must hold for each of `covers`.
    fn take(&mut self, step: &Step, family: &SetFamily, covers: &[Vec<bool>]) -> Option<()> {
        let exceeds = |value: f64, count: usize| (value > count as f64 - TOLERANCE).then_some(());
        match step {
            Step::Weighed(terms, price) => {
                let cost = |set| {
                    if family.is_waiver(set) {
                        price.max(0.0) * family.waived_weight(set) as f64
                    } else {
                        1.0
                    }
                };
                let mut margins = Vec::from_iter((0..family.set_count() as u32).map(cost));
                let mut value = -price.max(0.0) * self.allowance as f64;
                for (sets, least, weight) in terms.iter().filter(|term| term.2 > 0.0) {
                    let is_assumed = self.path.iter().any(|side| side.1 && side.0 == *sets);
                    let holds = |cover: &Vec<bool>| {
                        sets.iter().filter(|&&set| cover[set as usize]).count()
                            >= (*least).max(0) as usize
                    };
                    ((is_assumed && *least == 1) || covers.iter().all(holds)).then_some(())?;
                    value += weight * f64::from(*least);
                    sets.iter().for_each(|&set| margins[set as usize] -= weight);
                }
                self.excluded.iter().for_each(|&set| margins[set as usize] = 0.0);
                value += margins.iter().map(|margin| margin.min(0.0)).sum::<f64>();
                self.latest = Some((value, margins));
            }
            Step::Excluded(set) => {
                let (value, margins) = self.latest.as_ref()?;
                exceeds(value + margins[*set as usize].max(0.0), self.bound)?;
                self.excluded.push(*set);
            }
            Step::Split(sets) => self.path.push((sets.clone(), true, self.excluded.clone())),
            Step::Allowed(allowance) => {
                self.allowance = Some(*allowance).filter(|&lowered| lowered <= self.allowance)?
            }
            Step::Closed | Step::Decided => {
                let latest = self.latest.take();
                match step {
                    Step::Closed => exceeds(latest?.0, self.bound)?,
                    _ => self.is_decided(family).then_some(())?,
                }
                while self.path.pop_if(|side| !side.1).is_some() {}
                self.is_exhausted = self.path.is_empty();
                self.excluded.clear();
                if let Some((sets, uses, above)) = self.path.last_mut() {
                    (*uses, self.excluded) = (false, [&above[..], sets].concat());
                }
            }
            Step::Raised(count) => {
                if !(std::mem::take(&mut self.is_exhausted) && *count == self.bound + 1) {
                    (self.path.is_empty() && self.excluded.is_empty()).then_some(())?;
                    exceeds(self.latest.take()?.0, count - 1)?;
                }
                self.bound = *count;
            }
        }
        Some(())
    }
}

fn replayed(steps: &[Step], family: &SetFamily, covers: &[Vec<bool>]) -> Option<usize> {
    replayed_from(0, steps, family, covers)
}

fn replayed_from(
    bound: usize,
    steps: &[Step],
    family: &SetFamily,
    covers: &[Vec<bool>],
) -> Option<usize> {
    let mut replay = Replay { bound, allowance: family.outliers, ..Replay::default() };
    steps.iter().try_for_each(|step| replay.take(step, family, covers))?;
    Some(replay.bound)
}

/// No set can be left out of it. Any waivers may be used, since no cut knows their limit.
fn minimal_cover(family: &SetFamily, random: &mut Rng) -> Vec<bool> {
    let (mut is_used, mut order) =
        (vec![true; family.set_count()], Vec::from_iter(family.points_of.indices()));
    random.shuffle(&mut order);
    for set in order {
        is_used[set as usize] = false;
        let is_bare = |&point: &u32| {
            !family.sets_of.get(point).iter().any(|&holder| is_used[holder as usize])
        };
        is_used[set as usize] = family.points_of.get(set).iter().any(is_bare);
    }
    is_used
}

#[test]
fn every_step_of_a_tree_follows_and_planted_errors_do_not() {
    let (mut splits, mut exclusions, mut caught) = (0, 0, [0; 3]);
    for seed in 0..10 {
        let mut random = Rng::with_seed(seed);
        let (points, mut sets_of) = ([30, 70, 120, 200, 300][seed as usize % 5], Lists::default());
        (0..points).for_each(|_| sets_of.push(random.choose_multiple(0..24, 4)));
        let family = SetFamily::new(sets_of.transposed(24), points, seed % 3);
        let covers = Vec::from_iter((0..20).map(|_| minimal_cover(&family, &mut random)));
        let auditor = Arc::new(CoverAuditor(Vec::new().into()));
        let optimum =
            Trial { auditor: Some(auditor.clone()), ..Trial::default() }.run(|| prove(&family));
        let steps = auditor.0.lock().unwrap().clone();
        assert_eq!(replayed(&steps, &family, &covers), Some(optimum));
        splits += steps.iter().filter(|step| matches!(step, Step::Split(_))).count();
        exclusions += steps.iter().filter(|step| matches!(step, Step::Excluded(_))).count();

        let plants: [fn(&Step) -> Option<Step>; 3] = [
            |step| matches!(step, Step::Split(_)).then_some(Step::Closed),
            |step| {
                if let Step::Raised(count) = step { Some(Step::Raised(count + 2)) } else { None }
            },
            |step| match step {
                Step::Weighed(terms, price) if terms.iter().any(|term| term.2 > 0.0) => {
                    let raised = terms
                        .iter()
                        .map(|(sets, least, weight)| (sets.clone(), least + 1, *weight));
                    Some(Step::Weighed(raised.collect(), *price))
                }
                _ => None,
            },
        ];
        for (plant, caught) in plants.iter().zip(&mut caught) {
            if let Some((at, wrong)) =
                steps.iter().enumerate().find_map(|(at, step)| Some((at, plant(step)?)))
            {
                *caught += usize::from(
                    replayed(&[&steps[..at], &[wrong]].concat(), &family, &covers).is_none(),
                );
            }
        }
    }
    assert!(splits > 20 && exclusions > 20, "{splits} splits, {exclusions} exclusions");
    assert!(caught.iter().all(|&count| count >= 3), "{caught:?}");
}

/// The tree alone finds ever lighter covers, and refutes the last allowance.
#[test]
fn every_step_follows_where_weight_is_left_out() {
    for seed in 0..10 {
        let (mut random, clock) = (Rng::with_seed(seed), Clock::unlimited());
        let (points, mut sets_of) = ([30, 70, 120, 200, 300][seed as usize % 5], Lists::default());
        (0..points).for_each(|_| sets_of.push(random.choose_multiple(0..16, 3)));
        let weights =
            Vec::from_iter((0..points).map(|_| random.u64(1..[9, 1 << 45][seed as usize % 2])));
        let total = weights.iter().sum();
        let family = SetFamily::new(sets_of.transposed(16), points, total).weighted(Some(weights));
        let covers = Vec::from_iter((0..20).map(|_| minimal_cover(&family, &mut random)));
        let auditor = Arc::new(CoverAuditor(Vec::new().into()));
        let least = Trial { auditor: Some(auditor.clone()), ..Trial::default() }.run(|| {
            let (mut tree, mut least) = (BranchAndCut::max_coverage(&family, 4), total);
            while tree.bound().uncovered_weight(4) < least {
                tree.lower_allowance(least - 1);
                tree.advance(5, usize::MAX, &clock);
                assert!(!tree.is_stuck);
                least = tree.cover.take().map_or(least, |sets| family.left_out(&sets));
            }
            least
        });
        let fours = (0..1_u32 << 16).filter(|mask| mask.count_ones() == 4);
        let left_out = |mask: u32| {
            family.left_out(&Vec::from_iter((0..16).filter(|set| mask >> set & 1 == 1)))
        };
        assert_eq!(Some(least), fours.map(left_out).min());
        assert!(replayed_from(4, &auditor.0.lock().unwrap(), &family, &covers).is_some());
        let accepts = |weight, bound| bound >= sufficient_bound(weight, 1.0);
        let found = max_coverage_sets(
            &family,
            4,
            |weight| sufficient_bound(weight, 1.0),
            &Default::default(),
            Limits { accepts: &accepts, ..to_the_end(&clock) },
        )
        .unwrap();
        assert_eq!(family.left_out(&found.sets), least);
    }
}
