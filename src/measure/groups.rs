//! Which cells hang together, by union-find.

use crate::engine::{Point, for_each_pair};

pub(crate) struct Groups {
    parents: Vec<u32>,
}

impl Groups {
    /// So many cells, each on its own.
    pub fn new(cells: usize) -> Self {
        Self {
            parents: (0..cells as u32).collect(),
        }
    }

    /// The groups that steps of under `link` connect.
    pub fn linked(points: &[Point], link: f64) -> Self {
        let mut groups = Self::new(points.len());
        for_each_pair(points, link, |i, j, _| groups.join(i, j));
        groups
    }

    pub fn join(&mut self, i: usize, j: usize) {
        let (i, j) = (self.first_of(i), self.first_of(j));
        self.parents[i.max(j)] = i.min(j) as u32;
    }

    /// The first cell of a cell's group.
    pub fn first_of(&mut self, mut cell: usize) -> usize {
        while self.parents[cell] as usize != cell {
            self.parents[cell] = self.parents[self.parents[cell] as usize];
            cell = self.parents[cell] as usize;
        }
        cell
    }

    /// For the first cell of each group its size, and 0 for any other cell.
    pub fn sizes(&mut self) -> Vec<usize> {
        let mut sizes = vec![0; self.parents.len()];
        (0..sizes.len()).for_each(|cell| sizes[self.first_of(cell)] += 1);
        sizes
    }
}
