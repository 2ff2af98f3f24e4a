//! The cells to draw: where they are, how large, and how they look.

use super::Ground;
use crate::behaviour::motility;
use crate::engine::{Xyz, distance_squared};
use crate::plot::{Point, Theme};
use crate::scenario::{Population, Scenario, Sizes, sorted_by};

/// Fewer cells than this hide little of each other, however they are packed.
const LEAST_BALL: usize = 50;
/// Cells become a ball once they lie this many deep, on average, and cease to be one at the lesser depth.
const BALL_DEPTH: [f64; 2] = [1.5, 1.0];

#[derive(Default)]
pub(crate) struct Cells {
    /// Their x and y. In space, read [`Self::point`].
    pub positions: Vec<Point>,
    /// Their z, which they have in space alone.
    pub heights: Vec<f64>,
    pub in_space: bool,
    /// Each cell's place in the palette.
    pub colours: Vec<u8>,
    pub types: usize,
    /// The mean one.
    pub diameter: f64,
    pub sizes: Sizes,
    /// In radians, for each cell or for none. In space, their elevations follow.
    pub headings: Vec<f32>,
    /// For each place in the palette, whether its type crawls.
    pub crawls: [bool; Theme::TYPES.len()],
    pub ground: Ground,
    /// Whether a ball of them would differ inside from what its surface shows.
    pub has_core: bool,
    /// Where they lie in space, as of the last [`Self::survey`].
    pub hull: Hull,
}

/// What holds the cells in space, less a few strays far from the rest.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hull {
    /// Their mean position.
    pub centre: Xyz,
    /// That of the least ball about the centre that holds them whole.
    pub radius: f64,
    /// The least and the greatest z of their centres, or of the dish.
    pub heights: [f64; 2],
    /// How many of them a line of sight through that ball meets, on average.
    pub depth: f64,
    /// Whether they lie close enough to hide each other, unlike a gas or a scatter of small clumps.
    pub is_ball: bool,
}

impl Cells {
    /// Those that a scenario starts from.
    pub fn listed_in(state: &Scenario) -> Self {
        let listed = &state.start.saved().cells;
        let mut cells = Self {
            positions: listed.positions.clone(),
            heights: listed.heights.clone(),
            headings: Self::headings_of(listed),
            ..Self::default()
        };
        cells.paint(&listed.kinds, &listed.size_scores, state);
        cells.survey();
        cells
    }

    pub fn headings_of(cells: &Population) -> Vec<f32> {
        let angles = cells.headings.iter().chain(&cells.elevations);
        angles.map(|&angle| angle as f32).collect()
    }

    /// Gives cells of these types and size `scores` the looks, the sizes and the ground that `scenario` has for them.
    pub fn paint(&mut self, kinds: &[u8], scores: &[f64], scenario: &Scenario) {
        let colours = scenario.colours();
        self.colours = (kinds.iter())
            .map(|&kind| colours[usize::from(kind)] as u8)
            .collect();
        (self.types, self.crawls) = (colours.len(), Default::default());
        (colours.iter().zip(&scenario.types))
            .for_each(|(&at, kind)| self.crawls[at] = motility::BEHAVIOUR.acts_on(scenario, kind));
        self.sizes = scenario.sizes_by(kinds, scores);
        (self.diameter, self.ground) = (self.sizes.mean(), Ground::of(scenario));
        self.in_space = scenario.dimensions > 2;
    }

    /// Whether the cells of a scenario are best seen cut open: they are of several types, or will crush each other.
    pub fn has_core(scenario: &Scenario) -> bool {
        use crate::theory::OutlookKind::{Collapse, Crowded};
        scenario.dimensions > 2
            && (scenario.types_with_cells().count() > 1
                || matches!(scenario.outlook().kind, Collapse | Crowded))
    }

    pub fn hides_core(&self) -> bool {
        self.has_core && self.hull.is_ball
    }

    /// Takes on two coordinates for each cell, or in space three.
    pub fn place(&mut self, coordinates: &[f64]) {
        let points = coordinates.chunks_exact(2 + usize::from(self.in_space));
        self.positions = points.clone().map(|at| [at[0], at[1]]).collect();
        self.heights = points.filter_map(|at| at.get(2).copied()).collect();
    }

    pub fn count(&self) -> usize {
        self.positions.len()
    }

    /// In a plane its z is 0.
    pub fn point(&self, cell: usize) -> Xyz {
        let [x, y] = self.positions[cell];
        [x, y, self.heights.get(cell).copied().unwrap_or(0.0)]
    }

    pub fn set_point(&mut self, cell: usize, [x, y, z]: Xyz) {
        if let Some(position) = self.positions.get_mut(cell) {
            *position = [x, y];
        }
        if let Some(height) = self.heights.get_mut(cell) {
            *height = z;
        }
    }

    pub fn radius(&self, cell: usize) -> f64 {
        match self.sizes.differ() {
            true => 0.5 * self.sizes.of(cell),
            false => 0.5 * self.diameter,
        }
    }

    /// That of a cell that crawls, in a plane.
    pub fn heading(&self, cell: usize) -> Option<f64> {
        let heading = f64::from(*self.headings.get(cell)?);
        self.crawls[usize::from(self.colours[cell])].then_some(heading)
    }

    /// The same anywhere, as a vector of unit length.
    pub fn direction(&self, cell: usize) -> Option<Xyz> {
        let elevation = self.headings.get(self.count() + cell).copied();
        let elevation = elevation.map_or(0.0, f64::from);
        Some(motility::direction(self.heading(cell)?, elevation))
    }

    /// The ends of the range that most cells have along an axis, and of that beyond which a cell is a stray.
    pub(super) fn bulk(&self, axis: usize) -> [[f64; 2]; 2] {
        let sampled = (0..self.count()).step_by(self.count() / 500 + 1);
        let sample = sorted_by(sampled.map(|cell| self.point(cell)[axis]), |&value| value);
        let strays = sample.len() / 25;
        let [low, high] =
            [sample.get(strays), sample.iter().nth_back(strays)].map(|v| v.copied().unwrap_or(0.0));
        let slack = 0.3 * (high - low) + 2.0 * self.diameter;
        [[low, high], [low - slack, high + slack]]
    }

    /// Finds their [`Hull`].
    pub fn survey(&mut self) {
        if !self.in_space {
            return;
        }
        let ranges = [0, 1, 2].map(|axis| self.bulk(axis)[1]);
        let is_near = |at: &Xyz| (0..3).all(|k| ranges[k][0] <= at[k] && at[k] <= ranges[k][1]);
        let points = (0..self.count()).map(|cell| (self.point(cell), self.radius(cell)));
        let near = points.filter(|(at, _)| is_near(at));
        let (sum, count) = (near.clone()).fold(([0.0; 3], 0.0), |(sum, count), (at, _)| {
            ([0, 1, 2].map(|k| sum[k] + at[k]), count + 1.0)
        });
        let dish = self.ground.dish.map(|dish| dish.bounds::<3>());
        let centre = match dish {
            _ if count > 0.0 => sum.map(|sum| sum / count),
            Some([centre, _]) => centre,
            None => self.hull.centre,
        };
        let (mut radius, [mut low, mut high]) = (0.5 * self.diameter, [centre[2]; 2]);
        let mut area = 0.0;
        for (at, own) in near {
            area += own * own;
            let reach = distance_squared(at, centre).sqrt() + own;
            radius = if reach > radius { reach } else { radius };
            low = if at[2] < low { at[2] } else { low };
            high = if at[2] > high { at[2] } else { high };
        }
        let heights = dish.map_or([low, high], |[at, half]| [at[2] - half[2], at[2] + half[2]]);
        let depth = area / (radius * radius);
        self.hull = Hull {
            centre,
            radius,
            heights,
            depth,
            is_ball: self.count() >= LEAST_BALL
                && depth > BALL_DEPTH[usize::from(self.hull.is_ball)],
        };
    }

    /// The centre and the radius of the ball that a view of space holds, however it is turned.
    pub fn globe(&self) -> (Xyz, f64) {
        (self.ground.globe()).unwrap_or((self.hull.centre, self.hull.radius))
    }
}

#[cfg(test)]
impl Cells {
    /// Cells 20 µm wide in space, of the first two types in turn.
    pub(super) fn at(points: &[Xyz]) -> Self {
        let mut cells = Self {
            in_space: true,
            colours: [0, 1].into_iter().cycle().take(points.len()).collect(),
            diameter: 20.0,
            sizes: Sizes::one(20.0),
            ..Self::default()
        };
        cells.place(points.as_flattened());
        cells.survey();
        cells
    }
}
