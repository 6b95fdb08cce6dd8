//! Pricing: the ball whose weight most exceeds its radius, over some centres or over all.

use cluster_engine::{Column, Priced, Request, Spatial};
use metric_core::Metric;
use metric_core::support::{Bounds, Cell, larger};

use super::radius_range::{RadiusRange, Target};

/// The centres are split into about this many pieces, and each offers its best ball.
const PIECES: usize = 64;

/// Tries the centres in use, and the points that carry weight.
pub(super) fn try_likely(request: &Request<'_>) -> Priced {
    let mut search = BallSearch::new(request);
    let mut targets = search.all.clone();
    let mut centers: Vec<usize> = request.known.iter().filter_map(|column| column.center).collect();
    centers.extend(targets.iter().map(|target| target.id));
    centers.sort_unstable();
    centers.dedup();
    for center in centers {
        search.try_center(center, search.range, &mut targets);
        search.end_piece(0.0);
    }
    search.finish(false)
}

pub(super) fn try_all(request: &Request<'_>) -> Priced {
    let (mut search, space) = (BallSearch::new(request), request.active.space());
    let mut targets = search.all.clone();
    if let Some(at) = space.spatial() {
        search.visit(at, &[at.tree.root()], search.range, &targets, PIECES.ilog2());
    } else {
        let size = space.len().div_ceil(PIECES);
        for start in (0..space.len()).step_by(size).take_while(|_| !request.clock.expired()) {
            (start..space.len().min(start + size))
                .for_each(|center| search.try_center(center, search.range, &mut targets));
            search.end_piece(0.3);
        }
    }
    search.finish(!request.clock.expired())
}

struct BallSearch<'a> {
    request: &'a Request<'a>,
    all: Vec<Target>,
    range: RadiusRange,
    /// Only values below this are looked for. It is never below `least`.
    floor: f64,
    least: f64,
    /// The value, centre and radius of the best ball in this piece, and in those before.
    best: Option<(f64, usize, f64)>,
    found: Vec<(f64, usize, f64)>,
}

impl<'a> BallSearch<'a> {
    fn new(request: &'a Request<'a>) -> Self {
        let target = |position: usize, weight| Target {
            position,
            id: request.active.ids()[position],
            weight,
            distance: 0.0,
        };
        let weighted = request.weights.iter().zip(0..).filter(|(weight, _)| **weight > 0.0);
        let inside = request.inside.iter().map(|&position| target(position, f64::INFINITY));
        Self {
            request,
            all: weighted
                .map(|(&weight, position)| target(position, weight))
                .chain(inside)
                .collect(),
            range: RadiusRange { low: request.low, high: request.high, held: 0.0 },
            floor: request.floor,
            least: request.floor,
            best: None,
            found: Vec::new(),
        }
    }

    /// The next piece must reach `share` of the best gain so far to offer a ball.
    fn end_piece(&mut self, share: f64) {
        self.found.extend(self.best.take());
        self.floor = self.request.floor + share * (self.least - self.request.floor);
    }

    fn try_center(&mut self, center: usize, range: RadiusRange, targets: &mut [Target]) {
        let active = self.request.active;
        targets
            .iter_mut()
            .for_each(|target| target.distance = active.distance_to(target.position, center));
        let Some((range, _)) = range.narrow(targets, self.floor) else { return };
        let (mut weight, mut beyond) = (range.held, Vec::new());
        for target in targets.iter().filter(|target| target.weight.is_finite()) {
            if target.distance <= range.low {
                weight += target.weight;
            } else if target.distance <= range.high {
                beyond.push((target.distance, target.weight));
            }
        }
        beyond.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (radius, more) in [(range.low, 0.0)].into_iter().chain(beyond) {
            weight += more;
            if radius - weight < self.floor {
                self.floor = radius - weight;
                self.least = self.least.min(self.floor);
                self.best = Some((self.floor, center, radius));
            }
        }
    }

    /// Searches sibling cells, the more promising first. Pieces are `above_pieces` levels down.
    fn visit(
        &mut self,
        at: &Spatial<'_>,
        cells: &[Cell],
        range: RadiusRange,
        targets: &[Target],
        above_pieces: u32,
    ) {
        let bound = |&cell: &Cell| {
            let (bounds, mut targets) = (at.tree.bounds(cell), targets.to_vec());
            targets
                .iter_mut()
                .for_each(|t| t.distance = at.kernel.nearest(at.vector(t.id), bounds));
            range.narrow(&targets, self.floor).map(|(range, least)| (least, cell, range, targets))
        };
        let mut open: Vec<_> = cells.iter().filter_map(bound).collect();
        open.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (least, cell, mut range, mut targets) in open {
            if least >= self.floor || (cell.positions().len() > 200 && self.request.clock.expired())
            {
                continue;
            }
            let bounds = at.tree.bounds(cell);
            targets.retain(|target| {
                let is_held = target.distance <= range.low
                    && at.kernel.farthest(Bounds::point(at.vector(target.id)), bounds) <= range.low;
                if is_held && target.weight.is_finite() {
                    range.held += target.weight;
                }
                !is_held && (target.distance <= range.high || target.weight.is_infinite())
            });
            match cell.children() {
                Some(children) => {
                    self.visit(at, &children, range, &targets, above_pieces.wrapping_sub(1))
                }
                None => cell
                    .positions()
                    .for_each(|p| self.try_center(at.tree.id(p), range, &mut targets)),
            }
            if above_pieces == 0 {
                self.end_piece(0.3);
            }
        }
    }

    fn finish(mut self, is_complete: bool) -> Priced {
        self.end_piece(0.0);
        self.found.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (request, mut columns) = (self.request, Vec::<Column>::new());
        let limit = if request.wants_many { 16 + self.all.len() / 4 } else { 8 };
        for &(_, center, radius) in &self.found {
            let inside = self
                .all
                .iter()
                .filter(|target| request.active.distance_to(target.position, center) <= radius);
            let members: Vec<usize> = inside.map(|target| target.position).collect();
            let reach =
                members.iter().map(|&position| request.active.distance_to(position, center));
            if columns.iter().all(|known| known.members != members) {
                columns.push(Column {
                    extent: reach.fold(request.low, larger),
                    members,
                    center: Some(center),
                });
            }
            if columns.len() == limit {
                break;
            }
        }
        Priced { columns, least_value: is_complete.then_some(self.least) }
    }
}
