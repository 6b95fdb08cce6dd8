//! Carries clusters of active points over to the whole space: which points they leave out, and
//! the partition that they extend to.

use std::sync::Arc;

use metric_core::support::{Bounds, Cell, Clock, larger, measure_radius, widest_pair};
use metric_core::{Cluster, Metric};
use rayon::prelude::*;

use super::points::{Active, Column};
use super::space::Spatial;

/// Weights that add up to this cover a point; LP solutions are slightly perturbed.
pub(crate) const WHOLE: f64 = 1.0 - 1e-4;

/// Distances summed along a path differ in their last digits between the two directions.
const ROUNDING: f64 = 1.0 + 1e-12;

/// The space is scanned in about this many pieces, and each offers its worst point.
const PIECES: usize = 128;

/// Below this many points a scan is not worth sharing between threads.
const SERIAL_POINTS: usize = 50_000;

/// A cluster holds a point if that lies within its extent of all its anchors: its centre, or else
/// its members.
struct Shape {
    anchors: std::ops::Range<usize>,
    extent: f64,
    weight: f64,
}

/// Weighted clusters, heaviest and widest first.
pub(crate) struct Coverage<'a> {
    active: &'a Active<'a>,
    columns: Vec<&'a Column>,
    shapes: Vec<Shape>,
    anchors: Vec<usize>,
    /// The anchors' rows, unless the space has a tree.
    rows: Vec<Arc<[f64]>>,
    /// The anchors' coordinates, if it has.
    vectors: Vec<&'a [f64]>,
}

/// A partition of the whole space, and the points that made clusters wider than planned.
pub(crate) struct Extension {
    pub clusters: Vec<Cluster>,
    pub violators: Vec<usize>,
}

/// The point found so far that the shapes must grow most to cover.
#[derive(Clone, Copy)]
struct Worst {
    shortfall: f64,
    point: Option<usize>,
    /// The factor by which a point must be worse to be worth finding.
    coarseness: f64,
}

impl Worst {
    fn margin(&self) -> f64 {
        self.shortfall * self.coarseness
    }
}

impl<'a> Coverage<'a> {
    pub fn whole(active: &'a Active<'a>, columns: &'a [Column]) -> Self {
        Self::weighted(active, columns.iter().map(|column| (column, 1.0)).collect())
    }

    pub fn weighted(active: &'a Active<'a>, mut columns: Vec<(&'a Column, f64)>) -> Self {
        columns.sort_by(|(a, x), (b, y)| (b.extent * y).total_cmp(&(a.extent * x)));
        let (mut anchors, mut shapes) = (Vec::new(), Vec::new());
        for &(column, weight) in &columns {
            let start = anchors.len();
            match column.center {
                Some(center) => anchors.push(center),
                None => anchors.extend(column.members.iter().map(|&p| active.ids()[p])),
            }
            let extent = column.extent * ROUNDING;
            shapes.push(Shape { anchors: start..anchors.len(), extent, weight });
        }
        let space = active.space();
        let in_rows = anchors.iter().filter(|_| space.spatial().is_none());
        let rows = in_rows.map(|&anchor| space.shared_row(anchor)).collect();
        let columns = columns.into_iter().map(|(column, _)| column).collect();
        let vectors = space
            .spatial()
            .map_or(Vec::new(), |at| anchors.iter().map(|&a| at.vector(a)).collect());
        Self { active, columns, shapes, anchors, rows, vectors }
    }

    /// The distance from an anchor to `point`.
    #[inline]
    fn distances_to(&self, point: usize) -> impl Fn(usize) -> f64 {
        let place = self.active.space().spatial().map(|at| (at.kernel, at.vector(point)));
        move |anchor| match place {
            Some((kernel, vector)) => kernel.between(self.vectors[anchor], vector),
            None => self.rows[anchor][point],
        }
    }

    /// For each shape, the first anchor that is not yet known to be near enough.
    fn start(&self) -> Vec<usize> {
        self.shapes.iter().map(|shape| shape.anchors.start).collect()
    }

    /// The shape that completes the cover of `point`, with all extents grown by `margin`.
    #[inline]
    fn holder(&self, point: usize, margin: f64, next: &[usize]) -> Option<usize> {
        let (distance, mut weight) = (self.distances_to(point), 0.0);
        self.shapes.iter().zip(next).position(|(shape, &next)| {
            let limit = shape.extent + margin;
            if (next..shape.anchors.end).all(|anchor| distance(anchor) <= limit) {
                weight += shape.weight;
            }
            weight >= WHOLE
        })
    }

    /// As [`holder`](Self::holder), for all points of a cell. Advances `next` for its children.
    fn cell_holder(
        &self,
        at: &Spatial<'_>,
        cell: Cell,
        margin: f64,
        next: &mut [usize],
    ) -> Option<usize> {
        let (bounds, mut weight) = (at.tree.bounds(cell), 0.0);
        self.shapes.iter().zip(next).position(|(shape, next)| {
            while *next < shape.anchors.end {
                let anchor = Bounds::point(self.vectors[*next]);
                if at.kernel.farthest(anchor, bounds) > shape.extent + margin {
                    return false;
                }
                *next += 1;
            }
            weight += shape.weight;
            weight >= WHOLE
        })
    }

    /// By how much each shape would have to grow to hold `point`, and its index.
    fn growths(&self, point: usize) -> impl Iterator<Item = (f64, usize)> {
        let distance = self.distances_to(point);
        self.shapes.iter().zip(0..).map(move |(shape, index)| {
            let distances = shape.anchors.clone().map(&distance);
            (larger(distances.fold(0.0, larger) - shape.extent, 0.0), index)
        })
    }

    /// Replaces `worst` by `point` if the shapes must grow clearly more to cover that.
    fn examine(&self, point: usize, next: &[usize], worst: &mut Worst) {
        if self.holder(point, worst.margin(), next).is_some() {
            return;
        }
        let mut growths: Vec<_> = self.growths(point).collect();
        growths.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut weight, mut shortfall) = (0.0, 0.0);
        for (growth, index) in growths {
            if weight < WHOLE {
                (weight, shortfall) = (weight + self.shapes[index].weight, growth);
            }
        }
        if shortfall > worst.shortfall && self.active.position(point).is_none() {
            *worst = Worst { shortfall, point: Some(point), ..*worst };
        }
    }

    fn examine_cell(&self, at: &Spatial<'_>, cell: Cell, mut next: Vec<usize>, worst: &mut Worst) {
        if self.cell_holder(at, cell, worst.margin(), &mut next).is_some() {
            return;
        }
        match cell.children() {
            Some([left, right]) => {
                self.examine_cell(at, left, next.clone(), worst);
                self.examine_cell(at, right, next, worst);
            }
            None => cell.positions().for_each(|p| self.examine(at.tree.id(p), &next, worst)),
        }
    }

    /// Cells that partition the points not plainly covered.
    fn open_cells(&self, at: &Spatial<'_>) -> Vec<(Cell, Vec<usize>)> {
        let mut cells = vec![(at.tree.root(), self.start())];
        while cells.len() <= PIECES / 2 && cells.first().is_some_and(|c| c.0.children().is_some()) {
            let split = |(cell, next): (Cell, Vec<usize>)| {
                cell.children().into_iter().flatten().map(move |child| (child, next.clone()))
            };
            cells = cells.into_iter().flat_map(split).collect();
            cells.retain_mut(|(cell, next)| self.cell_holder(at, *cell, 0.0, next).is_none());
        }
        cells
    }

    /// Up to `limit` inactive points that are not covered: the worst ones, apart from each other.
    /// None are returned only if there are none, or if the clock has run out.
    pub fn violators(&self, limit: usize, clock: &Clock) -> Vec<usize> {
        let space = self.active.space();
        let pieces_per_task = if space.len() < SERIAL_POINTS { PIECES } else { 1 };
        let is_whole = self.shapes.iter().all(|shape| shape.weight >= WHOLE);
        let none =
            Worst { shortfall: 0.0, point: None, coarseness: if is_whole { 1.0 } else { 1.25 } };
        let mut found: Vec<Worst> = if let Some(at) = space.spatial() {
            let cells = self.open_cells(at);
            // A glance at each cell shows how bad a point must be to matter.
            let mut glance = none;
            for (cell, next) in &cells {
                self.examine(at.tree.id(cell.positions().start), next, &mut glance);
            }
            let scan = |(cell, next)| {
                let mut worst = Worst { shortfall: glance.shortfall / 3.0, ..none };
                if !clock.expired() {
                    self.examine_cell(at, cell, next, &mut worst);
                }
                worst
            };
            cells.into_par_iter().with_min_len(pieces_per_task).map(scan).collect()
        } else {
            let (size, next) = (space.len().div_ceil(PIECES), self.start());
            let scan = |piece: usize| {
                let mut worst = none;
                let points = piece * size..space.len().min((piece + 1) * size);
                if !clock.expired() {
                    points.for_each(|point| self.examine(point, &next, &mut worst));
                }
                worst
            };
            (0..PIECES).into_par_iter().with_min_len(pieces_per_task).map(scan).collect()
        };
        found.sort_by(|a, b| b.shortfall.total_cmp(&a.shortfall));
        let mut chosen: Vec<usize> = Vec::new();
        for (point, shortfall) in
            found.iter().filter_map(|worst| Some((worst.point?, worst.shortfall)))
        {
            let is_apart = |&other: &usize| space.distance(other, point) > shortfall / 2.0;
            if chosen.len() < limit && chosen.iter().all(is_apart) {
                chosen.push(point);
            }
        }
        chosen
    }

    /// The widest shape that holds `point`, else the one that it enlarges least.
    fn label(&self, point: usize, next: &[usize]) -> u32 {
        let least = || self.growths(point).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1);
        self.holder(point, 0.0, next).or_else(least).unwrap_or(0) as u32
    }

    /// `labels` runs parallel to the cell's positions.
    fn label_cell(
        &self,
        at: &Spatial<'_>,
        cell: Cell,
        mut next: Vec<usize>,
        labels: &mut [u32],
        clock: &Clock,
    ) {
        if let Some(holder) = self.cell_holder(at, cell, 0.0, &mut next) {
            return labels.fill(holder as u32);
        }
        let Some([left, right]) = cell.children() else {
            let points = cell.positions().map(|position| at.tree.id(position));
            return labels.iter_mut().zip(points).for_each(|(l, p)| *l = self.label(p, &next));
        };
        if clock.expired() {
            return;
        }
        let is_large = labels.len() > SERIAL_POINTS;
        let halves = labels.split_at_mut(left.positions().len());
        let mut first = || self.label_cell(at, left, next.clone(), halves.0, clock);
        let mut second = || self.label_cell(at, right, next.clone(), halves.1, clock);
        if is_large {
            rayon::join(first, second);
        } else {
            first();
            second();
        }
    }

    fn labels(&self, clock: &Clock) -> Vec<u32> {
        let (space, next) = (self.active.space(), self.start());
        let mut labels = vec![0; space.len()];
        if let Some(at) = space.spatial() {
            let mut in_tree_order = vec![0; space.len()];
            self.label_cell(at, at.tree.root(), next, &mut in_tree_order, clock);
            in_tree_order.iter().enumerate().for_each(|(p, &label)| labels[at.tree.id(p)] = label);
        } else {
            let points = labels.par_iter_mut().enumerate().with_min_len(SERIAL_POINTS);
            points.for_each(|(point, label)| *label = self.label(point, &next));
        }
        // Going backwards gives an anchor of several shapes to the widest.
        for (label, shape) in self.shapes.iter().enumerate().rev() {
            self.anchors[shape.anchors.clone()].iter().for_each(|&a| labels[a] = label as u32);
        }
        labels
    }

    /// Extends a cover of whole clusters to all points. `None` if the clock ran out.
    pub fn extend(&self, clock: &Clock) -> Option<Extension> {
        let mut groups = vec![Vec::new(); self.shapes.len()];
        for (point, label) in self.labels(clock).into_iter().enumerate() {
            groups[label as usize].push(point);
        }
        let mut extension = Extension { clusters: Vec::new(), violators: Vec::new() };
        for (members, column) in groups.into_iter().zip(&self.columns) {
            if members.is_empty() {
                continue;
            }
            let cluster = measure(self.active.space(), members, column.center, clock)?;
            if cluster.extent() > column.extent * ROUNDING {
                extension.violators.extend(cluster.farthest_pair().into_iter().flatten());
            }
            extension.clusters.push(cluster);
        }
        extension.violators.retain(|&point| self.active.position(point).is_none());
        (!clock.expired()).then_some(extension)
    }
}

/// `members` with their diameter or, given a first guess at a centre, with a centre at least as
/// good. `None` if the clock ran out before a diameter was known.
pub(crate) fn measure(
    metric: &dyn Metric,
    members: Vec<usize>,
    center: Option<usize>,
    clock: &Clock,
) -> Option<Cluster> {
    let Some(center) = center else {
        let pair = widest_pair(metric, &members, clock)?;
        return Some(Cluster::with_farthest_pair(members, [pair.a, pair.b], pair.distance));
    };
    Some(measure_radius(metric, members, center, clock))
}
