//! The room that a start takes, known without placing its cells.

use super::{Coordinates, Region, Scenario, Start, rounded};
use crate::{
    engine::{Xyz, distance_squared, dot, room},
    measure::points::span,
};

/// A disc and a box, each of which holds the centre of every cell.
#[derive(Clone, Copy)]
pub(super) struct Footprint(pub [Region; 2]);

impl Footprint {
    /// There is none for a start that takes whatever dish it is given.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        let packing = scenario.packing();
        let ball = |count: usize, spacing: f64| {
            room::swollen(scenario, spacing) * packing.radius_for(count)
        };
        let (centre, half, radius) = match scenario.start {
            Start::Dish => return None,
            Start::Disc { radius, min_gap } => {
                let radius = room::disc_radius(scenario, radius, min_gap);
                ([0.0; 3], [radius; 3], radius)
            }
            Start::Lattice { spacing } | Start::Shell { spacing, .. } => {
                let radius = ball(scenario.cell_count(), spacing);
                ([0.0; 3], [radius; 3], radius)
            }
            Start::Aggregates { spacing, gap } => {
                let counts = scenario.aggregate_counts();
                let radii = counts.iter().map(|&count| ball(count, spacing));
                let length = radii
                    .clone()
                    .map(|r| r + (spacing + gap) / 2.0)
                    .sum::<f64>()
                    - gap / 2.0;
                let widest = radii.fold(0.0, f64::max);
                ([0.0; 3], [length, widest, widest], length)
            }
            Start::Cells(ref saved) => {
                let mut cells: Vec<Xyz> = saved.cells.points();
                cells.resize(cells.len().max(1), [0.0; 3]);
                let ends = [0, 1, 2].map(|k| span(cells.iter().map(|at| at[k])));
                let centre = ends.map(|[low, high]| low.midpoint(high).round() + 0.0);
                let half = [0, 1, 2].map(|k| (centre[k] - ends[k][0]).max(ends[k][1] - centre[k]));
                let squares = cells.iter().map(|&at| distance_squared(at, centre));
                (centre, half, squares.fold(0.0, f64::max).sqrt())
            }
        };
        let [centre, size] =
            [centre, half.map(|half| 2.0 * half)].map(|it| Coordinates::new(it, packing.0));
        Some(Self([
            Region::Disc { centre, radius },
            Region::Box { centre, size },
        ]))
    }

    /// By what factor a `dish` has to grow about its centre, to hold it with a `margin` to spare.
    pub fn growth(&self, dish: Region, margin: f64) -> f64 {
        let [middle, room]: [Xyz; 2] = dish.bounds();
        let length = |vector: Xyz| dot(vector, vector).sqrt();
        let [disc, frame] = self.0.map(|part| {
            let [centre, half]: [Xyz; 2] = part.bounds();
            let offset = [0, 1, 2].map(|k| (centre[k] - middle[k]).abs());
            let corner = [0, 1, 2].map(|k| offset[k] + half[k]);
            match (dish, part) {
                (Region::Box { size, .. }, _) => (0..size.len())
                    .map(|k| (corner[k] + margin) / room[k])
                    .fold(0.0, f64::max),
                (_, Region::Box { .. }) => (length(corner) + margin) / room[0],
                (_, Region::Disc { radius, .. }) => (length(offset) + radius + margin) / room[0],
            }
        });
        disc.min(frame)
    }
}

impl Region {
    /// Each length goes through `change`, and is then rounded up to three digits.
    pub(super) fn resized(self, change: impl Fn(f64) -> f64) -> Self {
        self.with_halves(|old| {
            let (new, near) = (change(old), rounded(change(old), 3));
            if near >= new {
                near
            } else {
                rounded(1.006 * new, 3)
            }
        })
    }
}
