//! How large the cells are. Two cells have the kernel of the mean of their diameters, with the reach in proportion.

use super::{CellType, Error, Population, Scenario, brief, limits, rounded};
use crate::{
    behaviour::{diameter, spread},
    engine::{Xyz, for_each_pair_within},
};

/// Packed cells are laid out this many diameters apart, just short of touching.
const PACKED: f64 = 1.05;

/// The diameter of every cell of a run, in µm.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sizes {
    /// It is empty if all cells have one size.
    each: Vec<f64>,
    pub smallest: f64,
    pub largest: f64,
}

impl Sizes {
    pub fn one(diameter: f64) -> Self {
        Self {
            each: Vec::new(),
            smallest: diameter,
            largest: diameter,
        }
    }

    pub fn new(each: Vec<f64>) -> Self {
        let [smallest, largest] = crate::measure::points::span(each.iter().copied());
        if smallest == largest {
            return Self::one(largest);
        }
        Self {
            each,
            smallest,
            largest,
        }
    }

    pub fn differ(&self) -> bool {
        !self.each.is_empty()
    }

    #[inline(always)]
    pub fn of(&self, cell: usize) -> f64 {
        self.each.get(cell).copied().unwrap_or(self.largest)
    }

    /// The distance at which two cells touch.
    #[inline(always)]
    pub fn between(&self, i: usize, j: usize) -> f64 {
        (self.of(i) + self.of(j)) / 2.0
    }

    pub fn mean(&self) -> f64 {
        match self.each.len() {
            0 => self.largest,
            count => self.each.iter().sum::<f64>() / count as f64,
        }
    }

    /// Those of `some` of the cells.
    pub fn among(&self, some: &[usize]) -> Self {
        match some {
            [_, ..] if self.differ() => Self::new(some.iter().map(|&cell| self.of(cell)).collect()),
            _ => Self::one(self.largest),
        }
    }

    /// Calls `visit(i, j, r²)` once for each pair of `points` closer than `multiple` times the distance at which
    /// they touch, in a fixed order.
    pub fn for_each_pair(
        &self,
        points: &[Xyz],
        multiple: f64,
        visit: &mut dyn FnMut(usize, usize, f64),
    ) {
        for_each_pair_within(points, self, multiple, visit);
    }
}

impl Scenario {
    /// The mean diameter of the cells of a type.
    pub(crate) fn diameter_of(&self, kind: &CellType) -> f64 {
        diameter::DIAMETER.of(kind).unwrap_or(self.diameter)
    }

    /// The reach of two cells that touch at this `diameter`.
    pub(crate) fn reach_at(&self, diameter: f64) -> f64 {
        self.reach * (diameter / self.diameter)
    }

    /// Whether any cell has another diameter than the scenario's.
    pub(crate) fn has_sizes(&self) -> bool {
        self.has(&diameter::BEHAVIOUR) || self.has(&spread::BEHAVIOUR)
    }

    /// Those of `cells` of its types.
    pub(crate) fn sizes(&self, cells: &Population) -> Sizes {
        self.sizes_by(&cells.kinds, &cells.size_scores)
    }

    /// The same from two of their columns. Cells without a score have the mean size of their type.
    pub(crate) fn sizes_by(&self, kinds: &[u8], scores: &[f64]) -> Sizes {
        let laws: Vec<_> = (self.types.iter())
            .map(|kind| (self.diameter_of(kind), spread::Spread::of(kind)))
            .collect();
        if kinds.is_empty()
            || laws
                .iter()
                .all(|(mean, spread)| *mean == self.diameter && spread.is_none())
        {
            return Sizes::one(self.diameter);
        }
        let size = |(cell, &kind): (usize, &u8)| {
            let (mean, spread) = laws[usize::from(kind)];
            (spread.zip(scores.get(cell)))
                .map_or(mean, |(spread, &score)| mean * spread.factor(score))
        };
        Sizes::new(kinds.iter().enumerate().map(size).collect())
    }

    /// The diameter of a cell that has the mean volume of a type's cells.
    pub(crate) fn typical_diameter_of(&self, kind: &CellType) -> f64 {
        self.diameter_of(kind) * spread::Spread::of(kind).map_or(1.0, |it| it.bulk(self.dimensions))
    }

    /// The same for all its cells.
    pub(crate) fn typical_diameter(&self) -> f64 {
        if !self.has_sizes() {
            return self.diameter;
        }
        let (mut volume, mut cells, packing) = (0.0, 0.0, self.packing());
        for kind in self.types_with_cells().map(|p| &self.types[p]) {
            let count = kind.count.max(1) as f64;
            volume += count * packing.power(self.typical_diameter_of(kind));
            cells += count;
        }
        packing.root(volume / cells)
    }

    /// The least mean diameter of a type that has cells.
    pub(crate) fn least_diameter(&self) -> f64 {
        let diameters = self
            .types_with_cells()
            .map(|p| self.diameter_of(&self.types[p]));
        diameters.fold(f64::INFINITY, f64::min)
    }

    /// The spacing of cells that are laid out side by side.
    pub(crate) fn packed_spacing(&self) -> f64 {
        rounded(PACKED * self.typical_diameter(), 3)
    }

    /// The same for those of one type.
    pub(crate) fn packed_spacing_of(&self, kind: u8) -> f64 {
        let kind = self.types.get(usize::from(kind));
        rounded(
            PACKED * kind.map_or(self.diameter, |kind| self.typical_diameter_of(kind)),
            3,
        )
    }

    pub(super) fn check_size_ratio(&self) -> Result<(), Error> {
        let diameters = self.types.iter().map(|kind| self.diameter_of(kind));
        let least = diameters.clone().fold(f64::INFINITY, f64::min);
        let most = rounded(limits::SIZE_RATIO * least, 12);
        let Some((p, diameter)) = diameters.enumerate().find(|&(_, it)| it > most) else {
            return Ok(());
        };
        let problem = format!(
            "must be at most {} times that of the smallest type, which is {}, but is {}",
            limits::SIZE_RATIO,
            brief(least),
            brief(diameter)
        );
        Err(Error::field(format!("types[{p}].diameter"), problem))
    }
}
