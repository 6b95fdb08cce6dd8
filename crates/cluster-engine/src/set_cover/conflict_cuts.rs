//! The search for inequalities about conflicts that the LP's solution violates. There are two kinds:
//!
//! - A cover uses at most one set of a clique of conflicts.
//! - If it uses one, each point needs a set that does not conflict with that.

use ordered_float::OrderedFloat;

use crate::proof::lists::Lists;
use crate::proof::set_cover::family::SetFamily;
use crate::proof::set_cover::inequality::Inequality;

/// Inequalities that `shares` break by at least `violation`. If the shares are whole and two chosen sets
/// conflict, there is one. Adds to `work`.
pub fn conflict_cuts(
    family: &SetFamily,
    shares: &[f64],
    violation: f64,
    work: &mut usize,
) -> Vec<Inequality> {
    let Some(conflicts) = &family.conflicts else { return Vec::new() };
    let mut used = Vec::from_iter(family.real_sets().filter(|&set| shares[set as usize] > 0.0));
    used.sort_by_key(|&set| OrderedFloat(-shares[set as usize]));
    let mut search = CutSearch { family, conflicts, shares, violation, work };
    let cuts = search.cliques(&used);
    if cuts.is_empty() { search.implications(&used) } else { cuts }
}

struct CutSearch<'a> {
    family: &'a SetFamily,
    conflicts: &'a Lists,
    shares: &'a [f64],
    violation: f64,
    work: &'a mut usize,
}

impl CutSearch<'_> {
    fn share(&self, set: u32) -> f64 {
        self.shares[set as usize]
    }

    /// The other sets that have a share and conflict with `set`.
    fn used_rivals(&mut self, set: u32) -> Vec<u32> {
        let all = self.conflicts.get(set);
        *self.work += 20 + 2 * all.len();
        all.iter().copied().filter(|&other| other != set && self.share(other) > 0.0).collect()
    }

    /// Drops those of `candidates` that do not conflict with all of `sets`.
    fn keep_rivals(&mut self, candidates: &mut Vec<u32>, sets: &[u32]) {
        for &set in sets {
            *self.work += 10 * candidates.len();
            candidates.retain(|&other| self.family.are_in_conflict(set, other));
        }
    }

    /// Adds to `clique` as many of `candidates` as it can, by falling share.
    fn grow(&mut self, clique: &mut Vec<u32>, mut candidates: Vec<u32>) {
        self.keep_rivals(&mut candidates, clique);
        candidates
            .sort_by_key(|&set| (OrderedFloat(self.share(set)), self.conflicts.get(set).len()));
        while let Some(set) = candidates.pop() {
            clique.push(set);
            self.keep_rivals(&mut candidates, &[set]);
        }
    }

    /// A greedy clique from each set that is in none so far.
    fn cliques(&mut self, used: &[u32]) -> Vec<Inequality> {
        let (mut cuts, mut is_in_cut) = (Vec::new(), vec![false; self.shares.len()]);
        for &first in used {
            if is_in_cut[first as usize] {
                continue;
            }
            let (mut clique, rivals) = (vec![first], self.used_rivals(first));
            self.grow(&mut clique, rivals);
            if clique.iter().map(|&set| self.share(set)).sum::<f64>() >= 1.0 + self.violation {
                clique.iter().for_each(|&set| is_in_cut[set as usize] = true);
                self.grow(&mut clique, self.conflicts.get(first).to_vec());
                *self.work += 5 * clique.len().pow(2);
                cuts.push(Inequality::of_clique(self.family, clique));
            }
        }
        cuts
    }

    /// For each set, the point that most lacks a cover by the sets that go with it.
    fn implications(&mut self, used: &[u32]) -> Vec<Inequality> {
        let family = self.family;
        let mut covered = vec![0.0; family.point_count()];
        for &set in used {
            family
                .points_of
                .get(set)
                .iter()
                .for_each(|&at| covered[at as usize] += self.share(set));
        }
        let (mut cuts, mut blocked) = (Vec::new(), vec![0.0; family.point_count()]);
        for &set in used {
            let rivals = self.used_rivals(set);
            for &rival in &rivals {
                let points = family.points_of.get(rival);
                points.iter().for_each(|&at| blocked[at as usize] += self.share(rival));
                *self.work += 5 * points.len();
            }
            let mut worst = (self.violation, None);
            for &point in rivals.iter().flat_map(|&rival| family.points_of.get(rival)) {
                let open = covered[point as usize] - std::mem::take(&mut blocked[point as usize]);
                let lack = self.share(set) - open;
                if lack > worst.0 && family.points_of.get(set).binary_search(&point).is_err() {
                    worst = (lack, Some(point));
                }
            }
            cuts.extend(worst.1.map(|point| self.implication(set, point)));
        }
        cuts
    }

    /// Other sets join `set` in its clique if they block all the sets of `point` that it blocks.
    fn implication(&mut self, set: u32, point: u32) -> Inequality {
        let holders = self.family.sets_of.get(point);
        let (mut blocked, mut candidates) = (holders.to_vec(), self.conflicts.get(set).to_vec());
        self.keep_rivals(&mut blocked, &[set]);
        self.keep_rivals(&mut candidates, &blocked);
        let mut clique = vec![set];
        // A holder of the point that conflicted with `set` would be blocked, and so is no candidate.
        self.grow(&mut clique, candidates);
        Inequality::implied_by_clique(self.family, clique, point)
    }
}
