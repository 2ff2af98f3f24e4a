//! The integrator for noise and crawling: the step of Leimkuhler and Matthews.
//!
//! It is Euler's step with the mean of this step's and the last step's random kick. For a spring it
//! gives the exact thermal spread at any stable step, where Euler's would overheat the contacts.
//!
//! 1. The headings turn, if that is due.
//! 2. The contacts are evaluated, and added to the velocities of the [`Hold`] and of crawling.
//! 3. The cells move, and a barrier reflects any that pass it.
//! 4. If the hold is over, all forces are evaluated at the new positions, for the next.

use super::{
    hold::Hold,
    kicks::Kicks,
    real::largest,
    runge_kutta::LONGEST_STRIDE,
    trajectory::{Trajectory, flat},
};
use crate::{
    behaviour::motility::Crawl,
    engine::{
        each,
        forces::{Forces, Scales, Vector, moved},
        noise::{Kick, Noise},
        resized,
        world::World,
    },
    scenario::Error,
};

/// A step during a hold, times the stiffness of a packed lattice, in a plane and in space. Steps are stable up to 2,
/// which leaves room for a barrier, but longer ones than these begin to shift the nearest distances.
pub const HELD_STEPS: [f64; 2] = [1.2, 1.6];
/// The same for the bound on the stiffness of the pairs. In a disordered ball, that is well above the truth.
const BOUND_STEPS: [f64; 2] = [1.2, 2.0];
/// The same for crowded cells, whose stiffness can change quickly.
const CROWDED_STEP: f64 = 1.0;
/// The most that one standard deviation of noise moves a cell in a step, in diameters. So does the drift of
/// crowded cells.
const STRIDE: f64 = 0.1;
/// The drift during a hold, which may be longer because contacts are soft.
const HELD_STRIDES: [f64; 2] = [2.0 * STRIDE, 3.0 * STRIDE];

/// No step is longer than this, in seconds.
pub fn longest_step(scales: &Scales) -> f64 {
    let stride = (STRIDE * scales.diameter).min(LONGEST_STRIDE * scales.finest);
    stride * stride / (2.0 * scales.noise)
}

/// Its lists are in the order of the hold's slots. While a hold lasts, `path.now` has the time of the last
/// step, but the cells of the last evaluation of all forces.
#[derive(Clone)]
pub struct Langevin<const W: usize> {
    noise: Noise,
    ids: Vec<u32>,
    kicks: Kicks<W>,
    crawl: Option<Crawl<W>>,
    hold: Hold<W>,
    /// Whether the last step ended its hold, or there was none.
    has_ended: bool,
    /// When the last step began.
    began: f64,
    /// How far the cells had come since the hold began, after that step and before it.
    moves: Vec<Vector<W>>,
    earlier_moves: Vec<Vector<W>>,
    /// The held velocities with those of crawling, if any cells crawl.
    steady: Vec<Vector<W>>,
    velocities: Vec<Vector<W>>,
}

impl<const W: usize> Langevin<W> {
    pub fn new(world: &World) -> Self {
        let zeros = || vec![[0.0; W]; world.cells.ids.len()];
        Self {
            noise: world.noise,
            ids: world.cells.ids.clone(),
            kicks: Kicks::default(),
            crawl: Crawl::new(world),
            hold: Hold::default(),
            has_ended: true,
            began: f64::NAN,
            moves: zeros(),
            earlier_moves: zeros(),
            steady: Vec::new(),
            velocities: zeros(),
        }
    }

    /// Takes one step. If that fails, the cells, their headings and the noise are as they were.
    pub fn step(&mut self, path: &mut Trajectory<W>, forces: &mut Forces<W>) -> Result<(), Error> {
        let (time, is_first) = (path.now.time, std::mem::take(&mut self.has_ended));
        if is_first {
            self.begin_hold(path, forces);
        }
        let (longest, stride) = self.limits(path, forces);
        let turning = (self.crawl.as_mut()).filter(|crawl| crawl.is_due(time + longest));
        let has_turned = turning
            .map(|crawl| crawl.turn(self.noise.draws, time))
            .is_some();
        self.find_velocities(is_first, has_turned);

        let mut length = longest.min(stride / largest(self.velocities.as_flattened()));
        let mut kick = self.noise.kick;
        if kick.outlasts(time) {
            length = length.min(kick.until() - time);
        } else {
            kick = Kick {
                number: kick.number + 1,
                from: time,
                length,
            };
        }
        self.find_moves([time, length], kick, forces.scales.noise);
        self.constrain_moves(kick, path, forces);

        if (self.hold).lasts(time + length + longest, &self.earlier_moves, &forces.scales) {
            forces.contact_evaluations += 1;
            path.now.time += length;
        } else if let Err(error) = self.end_hold(length, path, forces) {
            self.crawl
                .iter_mut()
                .filter(|_| has_turned)
                .for_each(Crawl::take_back);
            return Err(error);
        }
        std::mem::swap(&mut self.moves, &mut self.earlier_moves);
        (self.noise.kick, self.began) = (kick, time);
        Ok(())
    }

    fn begin_hold(&mut self, path: &Trajectory<W>, forces: &Forces<W>) {
        if self.hold.follow_list(forces) {
            let ids = self.hold.cells.iter().map(|&cell| self.ids[cell as usize]);
            self.kicks.reorder(&self.noise, ids);
        }
        self.moves.fill([0.0; W]);
        (self.hold).begin(path, forces, &self.moves, &mut self.velocities);
    }

    /// The longest step in seconds, and the farthest that a cell may drift along an axis in it.
    fn limits(&self, path: &Trajectory<W>, forces: &Forces<W>) -> (f64, f64) {
        let scales = &forces.scales;
        let (stable, stride) = if self.hold.contacts.is_some() {
            let barriers: f64 = forces
                .barriers
                .iter()
                .map(|it| it.stiffness(scales.diameter))
                .sum();
            let which = scales.dimensions - 2;
            (
                (BOUND_STEPS[which] / (path.stiffness - barriers))
                    .min(HELD_STEPS[which] / scales.packed_stiffness),
                HELD_STRIDES[which],
            )
        } else {
            (CROWDED_STEP / path.stiffness, STRIDE)
        };
        let turning = self.crawl.as_ref().map_or(stable, |crawl| crawl.interval);
        let longest = stable.min(longest_step(scales)).min(turning);
        (longest, stride * scales.finest)
    }

    /// At the first step of a hold, the `velocities` have the push of the contacts already.
    fn find_velocities(&mut self, is_first: bool, has_turned: bool) {
        if let Some(crawl) = self.crawl.as_ref().filter(|_| is_first || has_turned) {
            let (own, held) = (
                crawl.velocities(),
                self.hold.cells.iter().zip(&self.hold.slow),
            );
            self.steady.clear();
            (self.steady).extend(held.map(|(&cell, &slow)| sum(slow, own[cell as usize])));
        }
        let steady = match self.crawl {
            Some(_) => &self.steady,
            None => &self.hold.slow,
        };
        match self.hold.contacts.as_ref().filter(|_| !is_first) {
            Some(contacts) => {
                self.velocities.copy_from_slice(steady);
                contacts.add(&self.moves, &mut self.velocities);
            }
            None => {
                (self.velocities.iter_mut().zip(steady)).for_each(|(v, &own)| *v = sum(*v, own))
            }
        }
    }

    /// Leaves the moves after a step, from a `time` and of a `length`, in `earlier_moves`.
    fn find_moves(&mut self, [time, length]: [f64; 2], kick: Kick, diffusion: f64) {
        let next = self.earlier_moves.as_flattened_mut();
        let [x, v] = flat([&self.moves, &self.velocities], next.len());
        let lead = length as f32;
        if diffusion == 0.0 {
            for k in 0..next.len() {
                next[k] = x[k] + lead * v[k];
            }
            return;
        }
        let spread = (length * (diffusion / (2.0 * kick.length)).sqrt()) as f32;
        let [older, newer] =
            (self.kicks.draw(&self.noise, kick.number)).map(|list| &list[..next.len()]);
        for k in 0..next.len() {
            next[k] = x[k] + (lead * v[k] + spread * (older[k] + newer[k]));
        }
        // After a change in the middle of a kick, the cells are on its bridge and must come off it.
        let stray = (diffusion.sqrt() * (kick.bridge(time + length) - kick.bridge(time))) as f32;
        if stray != 0.0 {
            let bridges = self.kicks.bridges(&self.noise, kick.number);
            (next.iter_mut().zip(bridges.as_flattened()))
                .for_each(|(next, way)| *next += stray * way);
        }
    }

    /// Keeps a held cell still, and reflects the cells that pass a barrier.
    ///
    /// The next step will repeat this step's kick, so it is the place after that which is reflected. Else a
    /// cell would be thrown back at the barrier, and cells would pile up there.
    fn constrain_moves(&mut self, kick: Kick, path: &Trajectory<W>, forces: &Forces<W>) {
        let (cells, moves) = (&self.hold.cells, &mut self.earlier_moves);
        for (index, barrier) in forces.barriers.iter().enumerate() {
            let repeat = (forces.scales.noise * kick.length / 2.0).sqrt() as f32;
            let kicks = self.kicks.newest();
            let reflect = |slot: usize| {
                let to_come = kicks
                    .get(slot)
                    .map_or([0.0; W], |kick| kick.map(|part| repeat * part));
                let from = path.now.positions[cells[slot] as usize];
                let ahead = moved(from, sum(moves[slot], to_come));
                if let Some(image) = barrier.reflected(resized(ahead)).map(resized::<3, W>) {
                    moves[slot] = sum(moves[slot], each(|k| (image[k] - ahead[k]) as f32));
                }
            };
            match &self.hold.contacts {
                Some(contacts) => contacts.by_barrier(index).for_each(reflect),
                None => (0..cells.len()).for_each(reflect),
            }
        }
        let slot_of = |held: usize| cells.iter().position(|&cell| cell as usize == held);
        if let Some(slot) = forces.held.and_then(slot_of) {
            moves[slot] = [0.0; W];
        }
    }

    fn end_hold(
        &mut self,
        length: f64,
        path: &mut Trajectory<W>,
        forces: &mut Forces<W>,
    ) -> Result<(), Error> {
        self.hold.end(path, forces);
        let (from, to) = (&path.now.positions, &mut path.other);
        for (&cell, &by) in self.hold.cells.iter().zip(&self.earlier_moves) {
            to.positions[cell as usize] = moved(from[cell as usize], by);
        }
        let stiffness = forces.velocities_and_stiffness(&to.positions, &mut to.velocities)?;
        path.accept(length, stiffness);
        self.has_ended = true;
        Ok(())
    }

    /// Sets the `world` to a `time` within the last step, and the `positions` of `path.now` too. They then lie about
    /// the chord of that step.
    pub fn interpolate(
        &self,
        path: &Trajectory<W>,
        time: f64,
        world: &mut World,
        positions: &mut [[f64; W]],
    ) {
        world.noise = self.noise;
        if let Some(crawl) = &self.crawl {
            crawl.write_to(world);
        }
        let is_at_end = time >= path.now.time;
        let from = match (self.has_ended, is_at_end) {
            (true, true) => return,
            (true, false) => &path.other.positions,
            (false, _) => &path.now.positions,
        };
        let (mut back, mut stray) = (0.0, 0.0);
        if !is_at_end {
            back = (path.now.time - time) / (path.now.time - self.began);
            let [first, now, last] =
                [self.began, time, path.now.time].map(|at| self.noise.kick.bridge(at));
            stray = world.parameters.noise.sqrt() * (now - last - back * (first - last));
        }
        let bridges =
            (stray != 0.0).then(|| self.kicks.bridges(&self.noise, self.noise.kick.number));
        let held = world.held.and_then(|id| world.index_of(id));
        for (slot, &cell) in self.hold.cells.iter().enumerate() {
            let (cell, after) = (cell as usize, self.moves[slot]);
            let mut at = moved(from[cell], after);
            if !is_at_end && held != Some(cell) {
                let before = self.earlier_moves[slot];
                let way = bridges.as_ref().map_or([0.0; W], |bridges| bridges[slot]);
                at = each(|k| {
                    at[k] + back * f64::from(before[k] - after[k]) + stray * f64::from(way[k])
                });
            }
            positions[cell] = at;
        }
    }
}

#[inline(always)]
fn sum<const W: usize>(a: Vector<W>, b: Vector<W>) -> Vector<W> {
    each(|axis| a[axis] + b[axis])
}
