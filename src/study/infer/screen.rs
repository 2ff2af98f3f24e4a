//! What is wrong with a table before any model is fitted: cells counted twice, and pictures that are no
//! sample of a noisy tissue.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Frame;
use crate::engine::{Point, distance_squared};
use crate::measure::mesh::Neighbourhood;
use crate::measure::statistics::quantile;

/// The fewest cells that give an estimate.
pub(super) const FEWEST: usize = 50;
/// Of two cells closer than this many spacings, one is taken for a double of the other.
pub(super) const DOUBLE: f64 = 0.25;

/// Why there is no estimate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Obstacle {
    TooFew,
    /// So many cells lie farther than a reach from every cut.
    TooFewInside(usize),
    Line,
    /// The nearest distances scatter as those of random points do, or more.
    Random,
    /// Like cells keep their distance, and unlike ones do not.
    Layers,
    Lattice,
    AtRest,
    /// The best model has no noise, and cells that do not touch.
    HardDiscs,
    /// The best model has no cells of a definite size.
    NoSize,
}

impl Frame {
    fn retain(&mut self, mut keep: impl FnMut(Point, u8) -> bool) {
        let cells = self.points.iter().copied().zip(self.kinds.iter().copied());
        (self.points, self.kinds) = cells.filter(|&(at, kind)| keep(at, kind)).unzip();
    }

    /// Keeps the first cell at each place.
    pub(super) fn drop_repeats(&mut self) {
        let mut seen = BTreeSet::new();
        // Adding zero turns -0 into 0.
        self.retain(|at, _| seen.insert(at.map(|x| (x + 0.0).to_bits())));
    }

    /// Drops each cell within [`DOUBLE`] of an earlier one. That also bounds the density, and so all later work.
    pub(super) fn drop_doubles(&mut self) {
        let mut kept: BTreeMap<[i64; 2], Vec<Point>> = BTreeMap::new();
        self.retain(|at, _| {
            let [x, y] = at.map(|x| (x / DOUBLE).floor() as i64);
            let around = (x - 1..=x + 1).flat_map(|x| kept.range([x, y - 1]..=[x, y + 1]));
            let is_new = (around.flat_map(|(_, cells)| cells))
                .all(|&other| distance_squared(at, other) >= DOUBLE * DOUBLE);
            if is_new {
                kept.entry([x, y]).or_default().push(at);
            }
            is_new
        });
    }
}

/// The distances to the nearest neighbour in all frames.
pub(super) struct Nearest(Vec<f64>);

impl Nearest {
    /// Frames whose cells lie on one line give none.
    pub fn of(frames: &[Frame]) -> Self {
        let all = (frames.iter()).flat_map(|frame| Neighbourhood::of(&frame.points).nearest);
        Self(all.filter(|r| r.is_finite()).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn quantile(&mut self, share: f64) -> f64 {
        quantile(&mut self.0, share)
    }

    /// The range between the quartiles, over the median.
    pub fn unevenness(&mut self) -> f64 {
        (self.quantile(0.75) - self.quantile(0.25)) / self.quantile(0.5)
    }

    pub fn obstacle(&mut self, frames: &[Frame], types: usize) -> Option<Obstacle> {
        /// Random points have a tenth of their distances under 0.39 of the median. Packed cells have 0.85.
        const LEAST_DECILE: f64 = 0.52;
        /// The least noise that is estimated gives over twice this.
        const LEAST_UNEVENNESS: f64 = 0.01;
        if self.is_layered(frames, types) {
            Some(Obstacle::Layers)
        } else if self.quantile(0.1) < LEAST_DECILE * self.quantile(0.5) {
            Some(Obstacle::Random)
        } else {
            (self.unevenness() < LEAST_UNEVENNESS).then_some(Obstacle::Lattice)
        }
    }

    /// Whether each type on its own keeps a much greater distance than the cells do together.
    fn is_layered(&mut self, frames: &[Frame], types: usize) -> bool {
        /// In one layer, the commonest type has like neighbours about as near as any.
        const NEARER: f64 = 0.6;
        /// Packed cells have a tenth of their nearest distances under 0.85 of the median, however they mix.
        const PACKED: f64 = 0.75;
        if self.quantile(0.1) > PACKED * self.quantile(0.5) {
            return false;
        }
        let alone = (0..types as u8).map(|own| {
            let mut frames = frames.to_vec();
            (frames.iter_mut()).for_each(|frame| frame.retain(|_, kind| kind == own));
            Self::of(&frames)
        });
        let mut alone: Vec<_> = alone.filter(|own| own.count() >= FEWEST).collect();
        let together = self.quantile(0.1);
        alone.len() > 1 && (alone.iter_mut()).all(|own| together < NEARER * own.quantile(0.1))
    }
}
