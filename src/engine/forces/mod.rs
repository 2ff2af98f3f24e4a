//! The velocity of every cell as a function of all positions: the right-hand side of the model.

mod adhesion;
mod contacts;
mod extension;
mod force_law;
mod force_loop;
mod neighbours;
mod partners;
mod scales;
mod tally;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;

use std::sync::Arc;

use super::SPACE;
use crate::scenario::{Error, Scenario, Sizes, limits, rounded};
use adhesion::Adhesion;
pub use contacts::{ContactList, ExactContacts, Vector, moved};
pub(crate) use extension::in_either_width;
pub use extension::{Barrier, Drive, Motion, barriers};
use force_law::ForceLaw;
use force_loop::ForceLoop;
use neighbours::{Neighbours, Search};
pub use scales::Scales;

/// The least and the greatest margin of the neighbour list, in diameters.
const SKINS: [f64; 2] = [0.15, 0.8];
/// That of a solver's first list.
const FIRST_SKIN: f64 = 0.3;
/// A list that lasts for fewer evaluations than this is built too often, and the next gets a wider skin.
const SHORT_LIFE: u64 = 12;
const WIDER: f64 = 1.25;
/// One that lasts for this many lists more pairs than it needs to, and the next gets a thinner skin.
const LONG_LIFE: u64 = 40;
const THINNER: f64 = 0.8;
/// The share of the skin that a cell may cross. Two cells may close in by the whole skin between them, and a
/// little is kept for rounding.
const SKIN_PER_CELL: f64 = 0.499;
/// The greatest skin during split steps, in a plane and in space: any wider, and second neighbours are listed as
/// contacts.
const SPLIT_SKINS: [f64; 2] = [0.5, 0.3];
/// For how many evaluations the stiffness bound of an uncrowded tissue is reused. It then costs 4% of the time.
const STIFFNESS_LIFE: u64 = 24;
/// A tissue is crowded if it is this many times as stiff as a packed lattice.
const CROWDED_STIFFNESS: f64 = 2.0;
/// It is also crowded if it has more than one overlap of nuclei for so many cells.
const CELLS_PER_OVERLAP: usize = 50;

/// Evaluates velocities, and rebuilds the neighbour list when the cells have outrun it.
#[derive(Clone)]
pub struct Forces<const W: usize> {
    law: ForceLaw,
    adhesion: Adhesion,
    drives: Vec<Arc<dyn Drive>>,
    pub barriers: Vec<Arc<dyn Barrier>>,
    pub scales: Scales,
    kinds: Vec<u8>,
    sizes: Sizes,
    /// The limit on a coordinate.
    extent: f64,
    /// The index of a cell that is held still.
    pub held: Option<usize>,
    /// How often all forces were evaluated, and how often the contacts alone.
    pub evaluations: u64,
    pub contact_evaluations: u64,
    /// How many neighbour lists were built.
    pub lists: u64,
    /// Whether two nuclei overlapped in any evaluation.
    pub nuclei_met: bool,
    pub pair_limit: usize,
    pub neighbours: Neighbours<W>,
    force_loop: ForceLoop<W>,
    /// The margin of the list, in diameters.
    skin: f64,
    /// If there is one, each evaluation builds a list for itself alone, which therefore has no skin. The
    /// pairs within this many µm of touching are marked as close.
    pub contact_margin: Option<f64>,
    /// The count of evaluations when the list was built, if it still holds.
    built_at: Option<u64>,
    contacts_at_build: u64,
    stiffness: f64,
    /// The count of evaluations up to which `stiffness` is trusted.
    stiffness_due: u64,
}

/// The forces that move cells of the paper's mass just as `scenario` moves its own.
///
/// Only mass × force enters the motion. A jamming tissue magnifies the last bit of a force, so
/// scenarios with the same products are given the same bits here.
fn at_usual_mass(scenario: &Scenario) -> Scenario {
    let usual = Scenario::default();
    let force = |force: f64| match scenario.mass / usual.mass {
        1.0 => force,
        factor => rounded(force * factor, 12),
    };
    let row = |row: &Vec<f64>| row.iter().copied().map(force).collect();
    Scenario {
        repulsion: force(scenario.repulsion),
        adhesion: scenario.adhesion.iter().map(row).collect(),
        mass: usual.mass,
        ..scenario.parameters()
    }
}

impl<const W: usize> Forces<W> {
    pub fn new(scenario: &Scenario, kinds: Vec<u8>, sizes: Sizes) -> Self {
        let scenario = &at_usual_mass(scenario);
        let largest = &Scenario {
            diameter: sizes.largest,
            reach: scenario.reach_at(sizes.largest),
            ..scenario.clone()
        };
        let (law, drives) = (ForceLaw::new(largest), extension::drives(scenario));
        Self {
            law,
            adhesion: Adhesion::new(largest, law.grains_per_unit),
            scales: Scales::new(scenario, &sizes, &drives),
            drives,
            barriers: barriers(scenario),
            kinds,
            sizes,
            extent: limits::EXTENT * scenario.diameter,
            held: None,
            evaluations: 0,
            contact_evaluations: 0,
            lists: 0,
            nuclei_met: false,
            pair_limit: limits::PAIRS,
            neighbours: Neighbours::default(),
            force_loop: ForceLoop::default(),
            skin: FIRST_SKIN,
            contact_margin: None,
            built_at: None,
            contacts_at_build: 0,
            stiffness: 0.0,
            stiffness_due: 0,
        }
    }

    /// About how much memory the lists and tables take that do not follow from the number of cells.
    pub fn list_bytes(&self) -> usize {
        self.neighbours.partner_bytes() + size_of_val(&self.adhesion.mixes[..])
    }

    /// Marks the stiffness bound as stale, so that the next evaluation computes it.
    pub fn invalidate_stiffness(&mut self) {
        self.stiffness_due = 0;
    }

    pub fn velocities(
        &mut self,
        positions: &[[f64; W]],
        velocities: &mut [[f64; W]],
    ) -> Result<(), Error> {
        self.evaluate(positions, false, velocities).map(drop)
    }

    /// Also returns a bound on the stiffness, in 1/s: see [`ForceLoop::run`].
    ///
    /// The bound costs as much again as the velocities. Cells no stiffer than a packed lattice, or
    /// not by much, stay so for a while, and then the last bound is given for a few evaluations.
    pub fn velocities_and_stiffness(
        &mut self,
        positions: &[[f64; W]],
        velocities: &mut [[f64; W]],
    ) -> Result<f64, Error> {
        if self.evaluations < self.stiffness_due {
            self.velocities(positions, velocities)?;
            return Ok(self.stiffness);
        }
        let packed = self.scales.packed_stiffness;
        self.stiffness = self.evaluate(positions, true, velocities)?;
        let will_last = self.stiffness < CROWDED_STIFFNESS * packed;
        self.stiffness_due = self.evaluations + if will_last { STIFFNESS_LIFE } else { 0 };
        Ok(self.stiffness)
    }

    /// Whether a `stiffness` is near that of a packed lattice, and few nuclei overlapped at the last
    /// evaluation. The contacts are then a small part of all pairs.
    pub fn is_uncrowded(&self, stiffness: f64) -> bool {
        stiffness < CROWDED_STIFFNESS * self.scales.packed_stiffness
            && self.force_loop.overlaps <= 1 + self.kinds.len() / CELLS_PER_OVERLAP
    }

    /// Whether the cells were all free at the last evaluation, with no nuclei overlapping, and its
    /// `stiffness` near that of a packed lattice.
    pub fn is_free_and_uncrowded(&self, stiffness: f64) -> bool {
        self.held.is_none() && self.force_loop.overlaps == 0 && self.is_uncrowded(stiffness)
    }

    fn evaluate(
        &mut self,
        positions: &[[f64; W]],
        with_stiffness: bool,
        velocities: &mut [[f64; W]],
    ) -> Result<f64, Error> {
        let slack = SKIN_PER_CELL * self.skin * self.scales.diameter;
        if self.built_at.is_none()
            || self.contact_margin.is_some()
            || self.force_loop.load(&self.law, &self.neighbours, positions) > slack * slack
        {
            self.rebuild(positions)?;
            self.force_loop.load(&self.law, &self.neighbours, positions);
        }
        let stiffness = self.force_loop.run(
            &self.law,
            &self.adhesion,
            &self.neighbours,
            self.scales.mass,
            with_stiffness,
            velocities,
        );
        let mut stiffness = stiffness.max(self.scales.packed_stiffness);
        for drive in &self.drives {
            drive.add(&self.kinds, Motion::new(positions, velocities));
            stiffness += drive.stiffness();
        }
        for barrier in &self.barriers {
            barrier.add(&self.sizes, Motion::new(positions, velocities));
            stiffness += barrier.stiffness(self.scales.diameter);
            if !self.scales.is_random {
                stiffness += barrier.brake(&self.sizes, Motion::new(positions, velocities));
            }
        }
        if let Some(cell) = self.held {
            velocities[cell] = [0.0; W];
        }
        self.evaluations += 1;
        self.nuclei_met |= self.force_loop.overlaps > 0;
        Ok(stiffness)
    }

    /// Builds the neighbour list, with a skin that follows the life of the last one.
    fn rebuild(&mut self, positions: &[[f64; W]]) -> Result<(), Error> {
        let Scales {
            diameter, reach, ..
        } = self.scales;
        let factor = match self.built_at.take().map(|then| self.evaluations - then) {
            Some(..SHORT_LIFE) => WIDER,
            Some(LONG_LIFE..) => THINNER,
            _ => 1.0,
        };
        let widest = if self.contact_evaluations > self.contacts_at_build {
            SPLIT_SKINS[usize::from(W == SPACE)]
        } else {
            SKINS[1]
        };
        self.skin = (self.skin * factor).clamp(SKINS[0], widest);
        let limit = self.extent;
        // A start may lie at the very limit, so a run is given room beyond it.
        if !positions
            .as_flattened()
            .iter()
            .all(|x| x.abs() <= 2.0 * limit)
        {
            return Err(Error::Escaped { limit });
        }
        let skin = self.skin * diameter;
        let search = Search {
            reach: reach / diameter,
            skin: self.contact_margin.map_or(skin, |_| 0.0),
            margin: self.contact_margin.unwrap_or(skin),
            pair_limit: self.pair_limit,
            types: self.adhesion.types,
        };
        self.neighbours
            .rebuild(positions, &self.kinds, &self.sizes, search)?;
        self.built_at = self.contact_margin.is_none().then_some(self.evaluations);
        self.contacts_at_build = self.contact_evaluations;
        self.lists += 1;
        Ok(())
    }
}
