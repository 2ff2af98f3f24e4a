//! The room that a start takes, known without placing its cells.

use super::{Region, Scenario, Start, rounded};

/// A disc and a box, each of which holds the centre of every cell.
#[derive(Clone, Copy)]
pub(super) struct Footprint(pub [Region; 2]);

impl Footprint {
    /// There is none for a start that takes whatever dish it is given.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        // A site takes up √3/2 square spacings, and lies within 1/√3 of all of that area.
        let ball = |count: usize, spacing: f64| spacing * (0.526 * (count as f64).sqrt() + 0.58);
        let (centre, half, radius) = match scenario.start {
            Start::Dish => return None,
            Start::Disc { radius, .. } => ([0.0; 2], [radius; 2], radius),
            Start::Lattice { spacing } | Start::Shell { spacing, .. } => {
                let radius = ball(scenario.cell_count(), spacing);
                ([0.0; 2], [radius; 2], radius)
            }
            Start::Aggregates { spacing, gap } => {
                let counts = scenario.aggregate_counts();
                let radii = counts.iter().map(|&count| ball(count, spacing));
                let length = radii
                    .clone()
                    .map(|r| r + (spacing + gap) / 2.0)
                    .sum::<f64>()
                    - gap / 2.0;
                ([0.0; 2], [length, radii.fold(0.0, f64::max)], length)
            }
            Start::Cells(_) => {
                let (cells, _) = scenario.start.given_cells();
                let ends = [0, 1].map(|k| {
                    [f64::min, f64::max]
                        .map(|end| cells.iter().map(|at| at[k]).reduce(end).unwrap_or(0.0))
                });
                let centre = ends.map(|[low, high]| low.midpoint(high).round() + 0.0);
                let half = [0, 1].map(|k| (centre[k] - ends[k][0]).max(ends[k][1] - centre[k]));
                let distances = cells
                    .iter()
                    .map(|[x, y]| libm::hypot(x - centre[0], y - centre[1]));
                (centre, half, distances.fold(0.0, f64::max))
            }
        };
        let size = half.map(|half| 2.0 * half);
        Some(Self([
            Region::Disc { centre, radius },
            Region::Box { centre, size },
        ]))
    }

    /// By what factor a `dish` has to grow about its centre, to hold it with a `margin` to spare.
    pub fn growth(&self, dish: Region, margin: f64) -> f64 {
        let [middle, [a, b]] = dish.bounds();
        let [disc, frame] = self.0.map(|part| {
            let [centre, half] = part.bounds();
            let offset = [0, 1].map(|k| (centre[k] - middle[k]).abs());
            let [x, y] = [0, 1].map(|k| offset[k] + half[k]);
            match (dish, part) {
                (Region::Box { .. }, _) => ((x + margin) / a).max((y + margin) / b),
                (_, Region::Box { .. }) => (libm::hypot(x, y) + margin) / a,
                (_, Region::Disc { radius, .. }) => {
                    (libm::hypot(offset[0], offset[1]) + radius + margin) / a
                }
            }
        });
        disc.min(frame)
    }
}

impl Region {
    /// Each length goes through `change`, and is then rounded up to three digits.
    pub(super) fn resized(self, change: impl Fn(f64) -> f64) -> Self {
        let length = |old: f64| {
            let (new, near) = (change(old), rounded(change(old), 3));
            if near >= new {
                near
            } else {
                rounded(1.006 * new, 3)
            }
        };
        match self {
            Self::Disc { centre, radius } => Self::Disc {
                centre,
                radius: length(radius),
            },
            Self::Box { centre, size } => Self::Box {
                centre,
                size: size.map(|side| 2.0 * length(side / 2.0)),
            },
        }
    }
}
