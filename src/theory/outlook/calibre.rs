//! The sizes of the types that have cells, as far as the outlook needs them.
//!
//! The lattices are summed at one diameter. Every length of a pair's kernel is in proportion to its own, so its
//! potential is too, and the integral of that grows as the third power in a plane and the fourth in space.

use crate::behaviour::spread::{SPREAD, Spread};
use crate::measure::points::span;
use crate::scenario::{Packing, Scenario, limits::TYPES};

/// The outlook was tested for types up to so many times as wide as others, and up to this spread.
const MOST_RATIO: f64 = 3.0;
const MOST_SPREAD: f64 = 0.3;

pub(super) struct Calibre {
    /// The mean of the types' diameters, however many cells each has.
    pub mean: f64,
    /// The diameter of a small cell, which is one standard deviation under the mean of its type.
    pub small: f64,
    /// That of the largest type.
    pub large: f64,
    /// The diameter of the largest type over that of the smallest.
    pub ratio: f64,
    /// The greatest spread within a type.
    pub spread: f64,
    /// Whether the sizes are within those tested. If not, the other fields are for cells of the mean diameter.
    pub is_covered: bool,
    /// For each type that has cells, its diameter and that of its small cells.
    types: [[f64; 2]; TYPES],
    packing: Packing,
}

impl Calibre {
    pub fn of(scenario: &Scenario) -> Self {
        let (mut types, mut count, mut sum, mut spread) = ([[0.0; 2]; TYPES], 0, 0.0, 0.0f64);
        for kind in scenario.types_with_cells().map(|p| &scenario.types[p]) {
            let own = scenario.diameter_of(kind);
            types[count] = [
                own,
                own * Spread::of(kind).map_or(1.0, |it| it.factor(-1.0)),
            ];
            (count, sum) = (count + 1, sum + own);
            spread = spread.max(SPREAD.of(kind).unwrap_or(0.0));
        }
        let extremes = |column: usize| span(types[..count].iter().map(|it| it[column]));
        let ([least, large], [small, _]) = (extremes(0), extremes(1));
        // The clamp keeps rounding from changing a diameter that all share.
        let mean = (sum / count as f64).max(least).min(large);
        let calibre = Self {
            mean,
            small,
            large,
            ratio: large / least,
            spread,
            is_covered: true,
            types,
            packing: scenario.packing(),
        };
        // A slider's 30% need not be 0.3 to the last bit.
        if (calibre.ratio / MOST_RATIO).max(spread / MOST_SPREAD) < 1.0 + 1e-9 {
            return calibre;
        }
        Self {
            small: mean,
            large: mean,
            ratio: 1.0,
            spread: 0.0,
            is_covered: false,
            types: [[mean; 2]; TYPES],
            ..calibre
        }
    }

    pub fn is_even(&self) -> bool {
        self.ratio == 1.0 && self.spread == 0.0
    }

    /// The integral of the potential between two types, over the geometric mean of those within each, at equal
    /// forces. It is 1 or more.
    pub fn weight(&self, p: usize, q: usize) -> f64 {
        let ([a, _], [b, _]) = (self.types[p], self.types[q]);
        let excess = a.midpoint(b) / (a * b).sqrt();
        excess * self.packing.power(excess)
    }

    /// The energy that binds a small and an average cell of type `p` among those of type `q`, over that among cells
    /// of the mean diameter.
    pub fn binding(&self, p: usize, q: usize) -> [f64; 2] {
        let ([own, small], [other, _]) = (self.types[p], self.types[q]);
        let pair = own.midpoint(other);
        let average = pair / self.mean * self.packing.power(pair / other);
        [average * (small / own), average]
    }
}
