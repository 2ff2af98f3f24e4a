//! The forces of noisy steps: the contacts at every step, and all else *held* over several.
//!
//! Adhesion has most of the pairs, and changes slowly. A held force lags by half its hold, which would
//! warm or cool the slow motions of a tissue. So it is extrapolated to the middle of its hold, as in the
//! second-order Adams–Bashforth rule.

use super::{real::Real, trajectory::Trajectory};
use crate::engine::{
    axes, each,
    forces::{ExactContacts, Forces, Scales, Vector},
};
use crate::scenario::Packing;

/// The limits of a hold, which were set by the statistics of runs.
struct Limits {
    /// Pairs that are within this many diameters of touching are listed as contacts.
    margin: f64,
    /// A hold ends when one cell has gone this share of the margin along an axis, or all have in the root
    /// mean square.
    farthest: f64,
    typical: f64,
    /// The longest hold, times the stiffness of the bonds of a packed cell. Their pulls largely cancel, so the
    /// held force changes by a few tenths at most.
    bonds: f64,
    /// The pairs of such a cell at a reach of one diameter. A lattice has `2π / √3` or `4√2 π / 3` sites in a unit
    /// ball, and each pair has two cells.
    unit_pairs: f64,
    /// The stiffness bound is found anew after so many holds.
    stiffness_life: u32,
}

/// The margin takes in the second neighbours of a packed cell, and leaves out the third. To meet unlisted, two free
/// cells must close in by over three standard deviations.
const IN_PLANE: Limits = Limits {
    margin: 0.7,
    farthest: 0.8,
    typical: 0.22,
    bonds: 1.5,
    unit_pairs: 1.8,
    stiffness_life: 3,
};
/// The third neighbours are nearer here, and twice as many as the first. With a margin that leaves them out, two free
/// cells meet unlisted at two standard deviations. Their contact is soft, and is found when the hold ends.
const IN_SPACE: Limits = Limits {
    margin: 0.4,
    farthest: 1.7,
    typical: 0.36,
    bonds: 4.5,
    unit_pairs: 3.0,
    stiffness_life: 4,
};

/// The diameter of a margin is the mean one, but no more than this many times that of a small cell.
const WIDEST_CELL: f64 = 1.5;
/// The longest hold, times the stiffness of drives, where nothing cancels.
const DRIVE_HOLD: f64 = 0.1;
/// The longest hold, and the shortest that pays, times the stiffness of a packed lattice.
const HOLDS: [f64; 2] = [4.0, 36.0];
/// The fewest pairs that are reckoned with, however short the reach.
const FEWEST_PAIRS: f64 = 8.0;
/// From the start of a hold to its middle, to which the slow forces are extrapolated.
const TO_MIDDLE: f32 = 0.5;

impl Limits {
    /// With the margin in µm.
    fn of(scales: &Scales) -> (Self, f64) {
        let limits = if scales.dimensions == 2 {
            IN_PLANE
        } else {
            IN_SPACE
        };
        let margin = limits.margin
            * scales
                .mean
                .clamp(scales.diameter, WIDEST_CELL * scales.diameter);
        (limits, margin)
    }
}

/// The longest time for which the slow forces may be held, in seconds.
fn longest(scales: &Scales) -> f64 {
    let (limits, margin) = Limits::of(scales);
    // A large cell among small ones has more bonds, though softer ones.
    let (packing, scale) = (
        Packing(scales.dimensions),
        (1.0 + scales.largest / scales.diameter) / 2.0,
    );
    let bonds = limits.unit_pairs * packing.power(scale * scales.reach / scales.diameter) / scale;
    let rate = bonds.max(FEWEST_PAIRS) * scales.bond_stiffness / limits.bonds
        + scales.drive_stiffness / DRIVE_HOLD;
    // Two cells that head for each other must not cross the margin.
    let head_on = margin / (2.0 * scales.own_speed);
    (1.0 / rate)
        .min(head_on)
        .min(HOLDS[1] / scales.packed_stiffness)
}

/// The margin of the contacts in µm, if holding can pay. It cannot follow a spot narrower than a cell.
pub fn margin(scales: &Scales) -> Option<f64> {
    let pays = longest(scales) * scales.packed_stiffness >= HOLDS[0];
    (pays && scales.finest >= scales.diameter).then(|| Limits::of(scales).1)
}

/// Its lists are in the order of the neighbour list's slots, unless they say otherwise.
#[derive(Clone, Default)]
pub struct Hold<const W: usize> {
    /// The cell in each slot, and which list that is of.
    pub cells: Vec<u32>,
    list: Option<u64>,
    /// There are none while each step evaluates all forces.
    pub contacts: Option<ExactContacts<W>>,
    /// The velocities that are held.
    pub slow: Vec<Vector<W>>,
    /// As they were found at the start of the last hold, in the order of the cells.
    found: Vec<Vector<W>>,
    until: f64,
    count: u32,
}

impl<const W: usize> Hold<W> {
    /// Follows the neighbour list of the `forces`, and says whether it is another.
    pub fn follow_list(&mut self, forces: &Forces<W>) -> bool {
        let is_new = self.list.replace(forces.lists) != Some(forces.lists);
        if is_new {
            self.cells.clear();
            (self.cells).extend(forces.neighbours.slots().iter().map(|slot| slot.cell));
        }
        is_new
    }

    /// Begins at the evaluation of all forces that ended the last step of the `path`. The cells have made
    /// no `moves` yet. Leaves the push of their contacts in `pushes`.
    pub fn begin(
        &mut self,
        path: &Trajectory<W>,
        forces: &Forces<W>,
        moves: &[Vector<W>],
        pushes: &mut [Vector<W>],
    ) {
        let whole = |&cell: &u32| path.now.velocities[cell as usize].map(|v| v as f32);
        self.slow.clear();
        self.slow.extend(self.cells.iter().map(whole));
        pushes.fill([0.0; W]);
        if forces.contact_margin.is_none() || !forces.is_uncrowded(path.stiffness) {
            self.contacts = None;
            return;
        }
        let lead = if self.contacts.is_some() {
            TO_MIDDLE
        } else {
            0.0
        };
        let contacts = self
            .contacts
            .get_or_insert_with(|| ExactContacts::new(forces));
        contacts.rebuild(forces);
        contacts.add(moves, pushes);
        self.found.resize(self.cells.len(), [0.0; W]);
        for ((slow, push), &cell) in self.slow.iter_mut().zip(&*pushes).zip(&self.cells) {
            let new = each(|axis| slow[axis] - push[axis]);
            let old = std::mem::replace(&mut self.found[cell as usize], new);
            *slow = each(|axis| new[axis] + lead * (new[axis] - old[axis]));
        }
        self.until = path.now.time + longest(&forces.scales);
        self.count += 1;
    }

    /// Whether it can last until this `time`, for cells that have made these `moves`.
    pub fn lasts(&self, time: f64, moves: &[Vector<W>], scales: &Scales) -> bool {
        self.contacts.is_some() && time <= self.until && {
            let [sum, largest] = f32::squares(moves.as_flattened());
            let (limits, margin) = Limits::of(scales);
            largest.sqrt() < limits.farthest * margin
                && (sum / (axes(W) * moves.len()) as f64).sqrt() < limits.typical * margin
        }
    }

    /// Readies the `forces` for the evaluation that ends it.
    pub fn end(&self, path: &Trajectory<W>, forces: &mut Forces<W>) {
        forces.contact_margin =
            margin(&forces.scales).filter(|_| forces.is_uncrowded(path.stiffness));
        if self.contacts.is_some()
            && self
                .count
                .is_multiple_of(Limits::of(&forces.scales).0.stiffness_life)
        {
            forces.invalidate_stiffness();
        }
    }
}
