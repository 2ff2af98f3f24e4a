//! Targets that lie close together, so that one bound can rule them all out.
//!
//! Where cells must travel far, prices fall along the way almost as fast as distance grows, so many
//! tiles make nearly the same offer. The least price and the least distance of a tile are then no use
//! as a bound, since they are found at opposite ends. A plane under its prices is.

use super::Point;
use crate::measure::{points::edge, statistics::extent};

pub(super) struct Tile {
    /// Where its targets are, from the centre.
    offsets: Vec<Point>,
    /// The least-squares slope of the prices is their sum with these weights.
    weights: Vec<Point>,
}

/// A tile's box, and a plane that lies under all its prices.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    centre: Point,
    half_size: Point,
    /// The plane at the centre, and its gradient.
    level: f64,
    slope: Point,
}

impl Tile {
    /// All prices begin at 0.
    pub fn new(targets: &[Point]) -> (Self, Bound) {
        let ends = [0, 1].map(|axis| extent(targets.iter().map(|target| target[axis])));
        let bound = Bound {
            centre: ends.map(|[low, high]| low.midpoint(high)),
            half_size: ends.map(|[low, high]| (high - low) / 2.0),
            level: 0.0,
            slope: [0.0; 2],
        };
        let offsets = Vec::from_iter(targets.iter().map(|&at| edge(bound.centre, at)));

        let spread = super::centred(&offsets);
        let moment = |i: usize, j: usize| spread.iter().map(|at| at[i] * at[j]).sum::<f64>();
        // A little is added, so that targets on a line or at a point get a slope too.
        let ridge = 1e-6 * (moment(0, 0) + moment(1, 1)) + 1e-100;
        let (xx, xy, yy) = (moment(0, 0) + ridge, moment(0, 1), moment(1, 1) + ridge);
        let weight =
            |&[x, y]: &Point| [yy * x - xy * y, xx * y - xy * x].map(|w| w / (xx * yy - xy * xy));
        let weights = spread.iter().map(weight).collect();
        (Self { offsets, weights }, bound)
    }

    /// Lifts the plane of `bound` to the present `prices` of its targets.
    pub fn tighten(&self, bound: &mut Bound, prices: &[f64]) {
        let mut slope = [0.0; 2];
        for (price, [x, y]) in prices.iter().zip(&self.weights) {
            slope = [slope[0] + price * x, slope[1] + price * y];
        }
        // Any slope gives a true bound, but prices at rest are no steeper than distance.
        let [gx, gy] = slope.map(|g: f64| g.clamp(-1.0, 1.0));
        let levels =
            (prices.iter().zip(&self.offsets)).map(|(price, [x, y])| price - gx * x - gy * y);
        let lower = |least, level| if level < least { level } else { least };
        bound.level = levels.fold(f64::INFINITY, lower);
        bound.slope = [gx, gy];
    }
}

impl Bound {
    /// No target of the tile offers `source` less. Distance is convex, so it lies above its tangent at
    /// the centre, and the sum of two planes is least at a corner.
    pub fn least_offer(&self, source: Point) -> f64 {
        let [dx, dy] = [self.centre[0] - source[0], self.centre[1] - source[1]];
        let distance = (dx * dx + dy * dy).sqrt();
        let inverse = 1.0 / (distance + 1e-100);
        distance + self.level
            - (dx * inverse + self.slope[0]).abs() * self.half_size[0]
            - (dy * inverse + self.slope[1]).abs() * self.half_size[1]
    }
}
