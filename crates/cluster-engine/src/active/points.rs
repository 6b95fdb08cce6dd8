use std::sync::Arc;

use metric_core::Metric;

use super::space::Space;

/// The few points that a solver looks at closely, with all distances among them.
/// A *position* counts these points, and an *id* counts those of the whole space.
#[derive(Clone)]
pub struct Active<'a> {
    space: &'a Space<'a>,
    ids: Vec<usize>,
    table: Vec<Vec<f64>>,
    /// Each point's distances to the whole space, unless that has a tree.
    full_rows: Vec<Arc<[f64]>>,
}

/// A candidate cluster of active points.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    /// Positions in the active set.
    pub members: Vec<usize>,
    /// At least the members' diameter, or their largest distance from the centre.
    pub extent: f64,
    /// For a ball, the id of its centre, which need not be active.
    pub center: Option<usize>,
}

impl<'a> Active<'a> {
    pub fn new(space: &'a Space<'a>, ids: impl IntoIterator<Item = usize>) -> Self {
        let mut active = Self { space, ids: Vec::new(), table: Vec::new(), full_rows: Vec::new() };
        for id in ids {
            active.insert(id);
        }
        active
    }

    /// Returns the position of `id`, adding it at the end if it is new.
    pub fn insert(&mut self, id: usize) -> usize {
        if let Some(position) = self.position(id) {
            return position;
        }
        if self.space.spatial().is_none() {
            self.full_rows.push(self.space.shared_row(id));
        }
        let mut row = self.distances_to(id);
        self.table.iter_mut().zip(&row).for_each(|(other, &distance)| other.push(distance));
        row.push(0.0);
        self.table.push(row);
        self.ids.push(id);
        self.ids.len() - 1
    }

    pub fn position(&self, id: usize) -> Option<usize> {
        self.ids.iter().position(|&known| known == id)
    }

    #[inline]
    pub fn space(&self) -> &'a Space<'a> {
        self.space
    }

    pub fn ids(&self) -> &[usize] {
        &self.ids
    }

    /// The distances from the point at `position` to all active points.
    #[inline]
    pub fn table_row(&self, position: usize) -> &[f64] {
        &self.table[position]
    }

    /// The distance from the point at `position` to any point of the space.
    #[inline]
    pub fn distance_to(&self, position: usize, id: usize) -> f64 {
        match self.space.spatial() {
            Some(at) => at.kernel.between(at.vector(self.ids[position]), at.vector(id)),
            None => self.full_rows[position][id],
        }
    }

    pub fn distances_to(&self, id: usize) -> Vec<f64> {
        (0..self.len()).map(|position| self.distance_to(position, id)).collect()
    }

    /// Whether the point at `position` can join `column` at no cost.
    pub fn fits(&self, position: usize, column: &Column) -> bool {
        match column.center {
            Some(center) => self.distance_to(position, center) <= column.extent,
            None => column.members.iter().all(|&p| self.table[position][p] <= column.extent),
        }
    }

    /// `members` as a cluster that costs its diameter.
    pub fn cluster(&self, members: Vec<usize>) -> Column {
        let pairs = members.iter().flat_map(|&a| members.iter().map(move |&b| self.table[a][b]));
        Column { extent: pairs.fold(0.0, metric_core::support::larger), members, center: None }
    }
}

impl Metric for Active<'_> {
    fn len(&self) -> usize {
        self.ids.len()
    }

    #[inline]
    fn distance(&self, a: usize, b: usize) -> f64 {
        self.table[a][b]
    }
}
