//! Steps that evaluate all forces once, and only the contacts in between.
//!
//! Contacts are stiff and sudden, but few. Adhesion has most of the pairs, and changes slowly. So a
//! *split* step takes Runge–Kutta steps under the [`ContactList`] and a [`Forecast`] of all else, and
//! ends with one whole evaluation, which checks the forecast and renews it.
//!
//! That pays while a tissue creeps. Crowded or calm cells take *whole* steps, as does a run for a
//! while after a split step has failed.

use super::{
    forecast::Forecast,
    real::Real,
    runge_kutta::{Control, Flow, JITTER, LONGEST_STRIDE, RungeKutta, SAFETY, TOLERANCE},
    trajectory::{Frame, Trajectory},
};
use crate::{
    engine::{
        each,
        forces::{ContactList, Forces, Scales, Vector, moved},
    },
    scenario::Error,
};

/// The benchmark makes a build without split steps, to time a whole evaluation on its own.
const ENABLED: bool = option_env!("CELLSORT_WHOLE_STEPS").is_none();
/// How many whole steps come before a split one, which bounds the cost of changing back and forth.
const WHOLE_STEPS: u64 = 8;
/// The share of the tolerance that a forecast aims to stay within, and the share at which it fails.
const FORECAST_SHARES: [f64; 2] = [0.5, 2.0];
/// The greatest length of a split step, times the stiffness. By then the contacts are most of the
/// cost, so a longer one would lose accuracy and save little.
const LONGEST: f64 = 16.0;
/// The least length, times the stiffness. Shorter steps are held back by something other than the contacts.
const SHORTEST: f64 = 0.15;
/// The greatest length, times the stiffness of adhesion and drives. In a longer step they are stiff too, and a
/// straight line cannot follow them.
const LONGEST_FOR_SLOW_FORCES: f64 = 1.0 / 3.0;
/// The most that a split step grows over the one before, which bounds it when the forecast had no error.
const MOST_GROWTH: f64 = 2.0;
/// Split steps need this many times the calm speed, since only whole steps can tell an equilibrium.
const ABOVE_CALM: f64 = 2.0;
/// Split steps begin only if they suit the cells by this factor, so that they do not end again at once.
const MARGIN_TO_BEGIN: f64 = 2.0;

/// The forces within a split step: the contacts, and a forecast of the rest.
#[derive(Clone)]
struct ContactForces<const W: usize> {
    contacts: ContactList<W>,
    forecast: Forecast<W>,
    stiffness: f64,
}

impl<const W: usize> Flow<W, f32> for ContactForces<W> {
    fn stage(&mut self, stage: &mut Frame<W, f32>) -> Result<(), Error> {
        self.forecast.read(stage.time, &mut stage.velocities);
        self.contacts.add(&stage.positions, &mut stage.velocities);
        Ok(())
    }

    fn end(&mut self, end: &mut Frame<W, f32>) -> Result<f64, Error> {
        self.stage(end).map(|()| self.stiffness)
    }
}

/// The state of the method between two evaluations.
#[derive(Clone)]
pub struct Split<const W: usize> {
    method: RungeKutta<W, f32>,
    inner_forces: ContactForces<W>,
    /// The steps within the split step, in the order of the neighbour list's slots. Its positions
    /// are moves since the list was built, which are small enough for single precision.
    inner: Trajectory<W, f32>,
    /// A list in slot order, for the true velocities and for reordering.
    scratch: Vec<Vector<W>>,
    /// The cell in each slot of that list, and which list it is.
    cells: Vec<u32>,
    list: u64,
    /// About how long the step in hand is to be.
    horizon: f64,
    /// Whether only its whole evaluation is left.
    due: bool,
}

impl<const W: usize> Split<W> {
    /// Takes over at the end of a whole step, if the cells are in a state that suits it.
    pub fn begin(
        method: &RungeKutta<W>,
        path: &Trajectory<W>,
        forces: &Forces<W>,
    ) -> Option<Box<Self>> {
        let speed = || path.now.rms_speed();
        if !(ENABLED
            && method.steps >= WHOLE_STEPS
            && suits(path, forces, method.length, speed, MARGIN_TO_BEGIN))
        {
            return None;
        }
        let slots = forces.neighbours.slots();
        let contacts = ContactList::new(forces);
        let mut inner = Trajectory::new(path.now.time, &vec![[0.0; W]; slots.len()]);
        inner.stiffness = path.stiffness;
        let [before, now] = [&path.other, &path.now].map(|frame| {
            let Frame {
                positions: moves,
                velocities,
                ..
            } = &mut inner.now;
            for (k, slot) in slots.iter().enumerate() {
                let (cell, listed) = (slot.cell as usize, slot.position);
                moves[k] = each(|axis| (frame.positions[cell][axis] - listed[axis]) as f32);
                velocities[k] = frame.velocities[cell].map(|v| v as f32);
            }
            slow_part(&contacts, moves, velocities)
        });
        let gap = path.now.time - path.other.time;
        let mut method = method.with(control(method.age(path), &forces.scales));
        // Inner steps have a control of their own, and the first of them tries half a whole step.
        method.length /= 2.0;
        Some(Box::new(Self {
            inner_forces: ContactForces {
                contacts,
                forecast: Forecast::new(path.now.time, gap, before, now),
                stiffness: path.stiffness,
            },
            inner,
            scratch: vec![[0.0; W]; slots.len()],
            cells: slots.iter().map(|slot| slot.cell).collect(),
            list: forces.lists,
            horizon: method.length,
            method,
            due: false,
        }))
    }

    /// The method for whole steps, to go on from the last step that was accepted.
    pub fn end(&self, scales: &Scales) -> RungeKutta<W> {
        self.method.with(Control::whole(scales))
    }

    /// Spends one evaluation, and says whether to go on. If not, call [`Self::end`].
    pub fn work(
        &mut self,
        path: &mut Trajectory<W>,
        forces: &mut Forces<W>,
    ) -> Result<bool, Error> {
        if std::mem::take(&mut self.due) {
            return Ok(self.check(path, forces)? && self.prepare(path, forces));
        }
        forces.contact_evaluations += 1;
        if self.method.work(&mut self.inner, &mut self.inner_forces)? {
            // The split step ends here, unless a quarter of another inner step still fits.
            self.due =
                self.inner.now.time + self.method.length / 4.0 > path.now.time + self.horizon;
        }
        Ok(true)
    }

    /// Ends the step with a whole evaluation, and says whether it is accepted.
    fn check(&mut self, path: &mut Trajectory<W>, forces: &mut Forces<W>) -> Result<bool, Error> {
        let (now, end) = (&mut self.inner.now, &mut path.other);
        for (slot, &by) in forces.neighbours.slots().iter().zip(&now.positions) {
            end.positions[slot.cell as usize] = moved(slot.position, by);
        }
        let stiffness = forces.end(end)?;
        let found = &mut self.scratch;
        for (found, &cell) in found.iter_mut().zip(&self.cells) {
            *found = end.velocities[cell as usize].map(|v| v as f32);
        }
        let horizon = self.horizon.max(self.method.length);
        let lag = self
            .inner_forces
            .forecast
            .renew(now.time, horizon, found, &mut now.velocities);
        let [aim, most] = FORECAST_SHARES.map(|share| share * self.method.control.tolerance);
        if lag <= most {
            let length = now.time - path.now.time;
            path.accept(length, stiffness);
            // The lag grows as the cube of the length. As for a whole step, go half the way.
            let ideal = SAFETY * length / libm::cbrt(lag / aim);
            self.horizon *= (ideal / self.horizon).sqrt().min(MOST_GROWTH);
        } else {
            forces.invalidate_stiffness();
        }
        Ok(lag <= most)
    }

    /// Readies the next step, and says whether it is to be a split one.
    fn prepare(&mut self, path: &Trajectory<W>, forces: &Forces<W>) -> bool {
        if forces.lists != self.list {
            self.follow_list(forces);
        }
        (self.inner.stiffness, self.inner_forces.stiffness) = (path.stiffness, path.stiffness);
        let [squares, fastest] = f32::squares(self.inner.now.velocities.as_flattened());
        let drift_limit = LONGEST_STRIDE * forces.scales.finest / fastest.sqrt();
        self.horizon = self.horizon.min(drift_limit).min(LONGEST / path.stiffness);
        self.method.length = self.method.length.min(self.horizon);
        self.method.control = control(self.method.age(path), &forces.scales);
        let speed = || (squares / self.cells.len() as f64).sqrt();
        suits(path, forces, self.horizon, speed, 1.0)
    }

    /// Puts everything in the order of a neighbour list that was built where the cells are now.
    fn follow_list(&mut self, forces: &Forces<W>) {
        let slots = forces.neighbours.slots();
        let mut old_slots = vec![0; slots.len()];
        for (slot, &cell) in (0u32..).zip(&self.cells) {
            old_slots[cell as usize] = slot;
        }
        let (now, scratch) = (&mut self.inner.now, &mut self.scratch);
        for list in self
            .inner_forces
            .forecast
            .lists()
            .into_iter()
            .chain([&mut now.velocities])
        {
            for (entry, slot) in scratch.iter_mut().zip(slots) {
                *entry = list[old_slots[slot.cell as usize] as usize];
            }
            std::mem::swap(list, scratch);
        }
        now.positions.fill([0.0; W]);
        self.cells.clear();
        self.cells.extend(slots.iter().map(|slot| slot.cell));
        self.inner_forces.contacts.rebuild(forces);
        self.list = forces.lists;
    }
}

/// What is left of the `velocities` without the contacts.
fn slow_part<const W: usize>(
    contacts: &ContactList<W>,
    moves: &[Vector<W>],
    velocities: &[Vector<W>],
) -> Vec<Vector<W>> {
    let mut part = vec![[0.0; W]; moves.len()];
    contacts.add(moves, &mut part);
    for (part, whole) in part.iter_mut().zip(velocities) {
        *part = each(|axis| whole[axis] - part[axis]);
    }
    part
}

/// The control of inner steps, `age` seconds after the start or a change.
///
/// Every later meeting of cells magnifies an error, so an early one costs the most. The tolerance
/// therefore grows with the age, from a sixteenth of that of whole steps to three times it: for the
/// paper's cells it passes theirs at 48 min, and is level from 2.5 h. Steps aim well below it.
/// Under a drive the meetings never die down, so the tolerance stays as it begins.
fn control(age: f64, scales: &Scales) -> Control {
    // Ages are in units of the time in which a packed lattice relaxes: 9 s for the paper's cells.
    /// Added to the age, so that the tolerance begins at a sixteenth and not at zero.
    const HEAD_START: f64 = 20.0;
    /// The age, with its head start, at which the tolerance is that of whole steps.
    const LEVEL_WITH_WHOLE_STEPS: f64 = 330.0;
    /// The tolerance in the end, as a multiple of that of whole steps.
    const LOOSEST: f64 = 3.0;
    /// Lower than for whole steps: inner steps aim further below their tolerance, and follow it more slowly.
    const INNER_SAFETY: f64 = 0.6;
    const INNER_GAIN: f64 = 0.25;
    let age = if scales.has_drive { 0.0 } else { age };
    let multiple =
        ((age * scales.packed_stiffness + HEAD_START) / LEVEL_WITH_WHOLE_STEPS).min(LOOSEST);
    Control {
        tolerance: multiple * TOLERANCE * scales.diameter,
        safety: INNER_SAFETY,
        gain: INNER_GAIN,
    }
}

/// Whether split steps of this `length` suit the cells, by some `margin`.
fn suits<const W: usize>(
    path: &Trajectory<W>,
    forces: &Forces<W>,
    length: f64,
    speed: impl Fn() -> f64,
    margin: f64,
) -> bool {
    let scales = &forces.scales;
    // A forecast jitters within its tolerance, so calm cells would never come to rest.
    let jitter = JITTER * TOLERANCE * scales.diameter / length;
    let calm = jitter.max(ABOVE_CALM * scales.calm_speed);
    // Only where contacts are the stiff part.
    forces.is_free_and_uncrowded(path.stiffness)
        && length * path.stiffness > SHORTEST * margin
        && length * (scales.bond_stiffness + scales.drive_stiffness) * margin
            < LONGEST_FOR_SLOW_FORCES
        && speed() > margin * calm
}
