//! The classic reductions of set cover, by dominance among sets and among points. They keep the
//! optimum. Each is applied to what the others have left, so they may stop at any time.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use metric_core::support::Clock;

use super::bit_lists::{BitLists, among, items};
use super::family::SetFamily;
use crate::proof::lists::{Lists, NONE};
use crate::proof::thresholds::dominance_work;

/// The forced sets and an optimal cover of these points by these sets make an optimal cover.
pub(super) struct Kernel {
    pub points: FixedBitSet,
    pub sets: FixedBitSet,
    pub forced: Vec<u32>,
    /// Under conflicts, each dominated set with the set that can take its place, in the order of dropping.
    pub replacements: Vec<[u32; 2]>,
}

/// Which of the points that some set holds must be covered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cover {
    Full,
    Partial,
}

/// Applies these rules until none is left to apply:
///
/// - A set within another is dropped.
/// - A point is dropped if every set of some other point holds it.
/// - The only set of a point is forced.
///
/// The last two hold only for a full cover. Points that no set holds are dropped.
///
/// Under conflicts, a set within another is dropped only if the other has no conflict that it lacks. A set is
/// also dropped if it conflicts with every set of some point, so a forced set is left without conflicts.
pub(super) fn reduce(family: &SetFamily, cover: Cover, clock: &Clock) -> Kernel {
    let (points_of, sets_of) =
        rayon::join(|| BitLists::new(&family.points_of), || BitLists::new(&family.sets_of));
    let mut points = Worklist::new(&family.sets_of, family.point_count());
    let uncoverable = family.sets_of.indices().filter(|&point| !family.is_coverable(point));
    uncoverable.for_each(|point| points.alive.remove(point as usize));
    let mut sets = Worklist::new(&family.points_of, family.real_sets().len());
    let conflicts = family.conflicts.as_deref().map(|lists| (lists, BitLists::new(lists)));
    let (mut forced, mut replacements, mut work) = (Vec::new(), Vec::new(), 0);
    let entries = family.points_of.entries();
    let may_go_on =
        |work: usize, removed: usize| work < dominance_work(entries, removed) && !clock.expired();
    let mut removed_at_last_sweep = 0;
    while !(points.pending.is_empty() && sets.pending.is_empty()) {
        while let Some(point) = points
            .next()
            .filter(|_| cover == Cover::Full && may_go_on(work, points.removed + sets.removed))
        {
            let holders = among(&sets.alive, family.sets_of.get(point));
            work += family.sets_of.get(point).len();
            for other in points_of.common(&holders, &points.alive, point, &mut work) {
                points.remove(other, &mut sets);
            }
            if let Some((_, conflicts)) = &conflicts {
                for set in conflicts.common(&holders, &sets.alive, NONE, &mut work) {
                    if holders.binary_search(&set).is_err() {
                        sets.remove(set, &mut points);
                    }
                }
            }
            if let [set] = holders[..] {
                forced.push(set);
                points.remove(point, &mut sets);
            }
        }
        points.pending.clear();
        while let Some(set) = sets.next().filter(|_| may_go_on(work, points.removed + sets.removed))
        {
            let members = among(&points.alive, family.points_of.get(set));
            work += family.points_of.get(set).len();
            let mut larger = sets_of.common(&members, &sets.alive, set, &mut work).into_iter();
            let replacement = match &conflicts {
                None => larger.next(),
                Some((conflicts, _)) => larger.find(|&other| {
                    conflicts.get(other).iter().all(|&rival| {
                        work += 10;
                        rival == other
                            || !sets.alive.contains(rival as usize)
                            || conflicts.get(set).binary_search(&rival).is_ok()
                    })
                }),
            };
            if members.is_empty() || replacement.is_some() {
                sets.remove(set, &mut points);
            }
            replacements.extend(replacement.filter(|_| conflicts.is_some()).map(|by| [set, by]));
        }
        sets.pending.clear();
        // A set that has lost a conflict may now replace others, which the worklist does not know.
        if conflicts.is_some() && points.pending.is_empty() && sets.removed > removed_at_last_sweep
        {
            removed_at_last_sweep = sets.removed;
            sets.revisit(&Vec::from_iter(items(&sets.alive)));
        }
    }
    Kernel { points: points.alive, sets: sets.alive, forced, replacements }
}

/// A point that may join whatever clique holds its host.
pub struct Guest {
    pub point: u32,
    pub host: u32,
}

/// The points that a cover by cliques can do without, to be put back in reverse order. A guest is a
/// neighbour of all its host's neighbours. `neighbours` must list each point as its own neighbour.
pub fn guests(neighbours: &Lists, clock: &Clock) -> Vec<Guest> {
    let (bit_lists, mut points) =
        (BitLists::new(neighbours), Worklist::new(neighbours, neighbours.len()));
    let (mut guests, mut work, limit) =
        (Vec::new(), 0, dominance_work(neighbours.entries(), neighbours.entries()));
    while let Some(host) = points.next().filter(|_| work < limit && !clock.expired()) {
        let near = among(&points.alive, neighbours.get(host));
        work += neighbours.get(host).len();
        for point in bit_lists.common(&near, &points.alive, host, &mut work) {
            guests.push(Guest { point, host });
            points.alive.remove(point as usize);
            points.revisit(neighbours.get(point));
        }
    }
    guests
}

/// The points or the sets: which are left, and which have lost an entry since they were looked at.
struct Worklist<'a> {
    lists: &'a Lists,
    alive: FixedBitSet,
    pending: VecDeque<u32>,
    is_settled: Vec<bool>,
    /// The entries of the lists that have been removed.
    removed: usize,
}

impl<'a> Worklist<'a> {
    /// Only the first `count` lists are alive.
    fn new(lists: &'a Lists, count: usize) -> Self {
        let mut alive = FixedBitSet::with_capacity(lists.len());
        alive.insert_range(..count);
        let pending = lists.shortest_first().collect();
        Self { lists, alive, pending, is_settled: vec![false; lists.len()], removed: 0 }
    }

    fn next(&mut self) -> Option<u32> {
        let item = std::iter::from_fn(|| self.pending.pop_front())
            .find(|&item| self.alive.contains(item as usize))?;
        self.is_settled[item as usize] = true;
        Some(item)
    }

    fn revisit(&mut self, items: &[u32]) {
        let settled =
            items.iter().filter(|&&item| std::mem::take(&mut self.is_settled[item as usize]));
        self.pending.extend(settled);
    }

    fn remove(&mut self, item: u32, other: &mut Self) {
        self.alive.remove(item as usize);
        self.removed += self.lists.get(item).len();
        other.revisit(self.lists.get(item));
    }
}
