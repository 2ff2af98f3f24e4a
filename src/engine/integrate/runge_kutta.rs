//! The integrator without noise: explicit Runge–Kutta steps of adaptive length.
//!
//! Accuracy sets the length of a step, and stiffness its [`Stages`]. The error estimate is that of
//! Sommeijer, Shampine and Verwer, "RKC: an explicit solver for parabolic PDEs" (1998).

use super::{
    real::{Real, norm},
    stages::{self, Stages, Weights},
    trajectory::{Frame, Trajectory, flat},
};
use crate::{
    engine::forces::{Forces, Scales},
    scenario::Error,
};

/// The root mean square error allowed in one step, in diameters: 0.001 µm for the paper's cells.
pub const TOLERANCE: f64 = 5e-5;
/// The share of it that is allowed under a drive, such as taxis. That keeps driving cells past one another, and each time
/// magnifies the errors so far.
const DRIVE_SHARE: f64 = 0.1;
/// A whole step aims at this share of the length that would just pass, so that few are rejected.
pub const SAFETY: f64 = 0.8;
/// The exponent by which a whole step follows that aim: half the way, on a logarithmic scale.
const GAIN: f64 = 0.5;
/// The most that a step grows after one that was accepted, and shrinks after one that was rejected. An error
/// near zero, or a huge one, would otherwise change the length without bound.
const MOST_GROWTH: f64 = 10.0;
const MOST_SHRINKAGE: f64 = 0.1;
/// The first step, times the stiffness. Euler's step is stable up to 2.
const FIRST_STEP: f64 = 1.5;
/// The farthest that a cell goes in the first step, in diameters, since there is no error estimate yet.
const FIRST_STRIDE: f64 = 0.01;
/// The farthest that a cell drifts in any step, as a share of the diameter or of a narrower spot. It then
/// cannot pass a cell, a wall or a spot unseen.
pub const LONGEST_STRIDE: f64 = 0.25;
/// The time of equilibrium is only known to within a step. So no step is longer than this share of the time
/// since the last change, plus so many relaxation times of a packed lattice.
const SHARE_OF_AGE: f64 = 1.0 / 8.0;
const EARLY_STEP: f64 = 10.0;
/// Cells at rest jitter within the tolerance. A step that moves them by less than so many tolerances may be
/// mostly jitter.
pub const JITTER: f64 = 10.0;
/// The error estimate of RKC is this multiple of a step's departure from the trapezoidal rule.
const ERROR_WEIGHT: f64 = 0.8;

/// Velocities as a function of the positions and the time.
pub trait Flow<const W: usize, R> {
    /// Finds the velocities of a stage.
    fn stage(&mut self, stage: &mut Frame<W, R>) -> Result<(), Error>;

    /// Finds those at the end of a step, and returns a bound on the stiffness there, in 1/s.
    fn end(&mut self, end: &mut Frame<W, R>) -> Result<f64, Error>;

    /// Marks the stiffness bound as stale.
    fn invalidate_stiffness(&mut self) {}
}

impl<const W: usize> Flow<W, f64> for Forces<W> {
    fn stage(&mut self, stage: &mut Frame<W>) -> Result<(), Error> {
        self.velocities(&stage.positions, &mut stage.velocities)
    }

    fn end(&mut self, end: &mut Frame<W>) -> Result<f64, Error> {
        self.velocities_and_stiffness(&end.positions, &mut end.velocities)
    }

    fn invalidate_stiffness(&mut self) {
        Forces::invalidate_stiffness(self);
    }
}

/// How the length of a step follows its error.
#[derive(Clone, Copy)]
pub struct Control {
    /// The error allowed in a step, in µm.
    pub tolerance: f64,
    /// A step aims at this share of the length that would just pass.
    pub safety: f64,
    /// The next goes only this far towards that aim: cells meet at random, so one step says little
    /// of another.
    pub gain: f64,
}

impl Control {
    /// For steps that evaluate all forces at every stage.
    pub fn whole(scales: &Scales) -> Self {
        Self {
            tolerance: TOLERANCE
                * scales.diameter
                * if scales.has_drive { DRIVE_SHARE } else { 1.0 },
            safety: SAFETY,
            gain: GAIN,
        }
    }
}

/// The state of the method between two force evaluations.
#[derive(Clone)]
pub struct RungeKutta<const W: usize, R = f64> {
    /// The time of the last change.
    since: f64,
    /// [`EARLY_STEP`], in seconds.
    early_step: f64,
    /// The length of the step in hand, or of the next.
    pub length: f64,
    pub control: Control,
    /// How many steps were accepted under this control.
    pub steps: u64,
    /// The stages left, and the times of the last two as shares of the step.
    attempt: Option<(Stages, [f64; 2])>,
    /// The stage before the newest. After the last stage it is free, and takes the error estimate.
    older: Vec<[R; W]>,
}

impl<const W: usize> RungeKutta<W> {
    /// Begins with a step that even Euler's would keep stable, and in which no cell goes far.
    pub fn new(path: &Trajectory<W>, scales: &Scales) -> Self {
        let stable = FIRST_STEP / path.stiffness;
        Self {
            since: path.now.time,
            early_step: EARLY_STEP / scales.packed_stiffness,
            length: stable.min(FIRST_STRIDE * scales.diameter / path.top_speed()),
            control: Control::whole(scales),
            steps: 0,
            attempt: None,
            older: path.now.positions.clone(),
        }
    }

    /// Keeps a step under a drive within [`LONGEST_STRIDE`]. A steady drift makes no error, so the error
    /// control would not.
    pub fn limit_drift(&mut self, path: &Trajectory<W>, scales: &Scales) {
        if scales.has_drive {
            self.length = (self.length).min(LONGEST_STRIDE * scales.finest / path.top_speed());
        }
    }

    /// Cells at rest jitter within the tolerance. Where adhesion is very weak against repulsion, that
    /// would keep them from ever being calm, so the tolerance is cut once a step moves them so little.
    pub fn tighten_near_rest(&mut self, path: &Trajectory<W>, scales: &Scales) {
        /// The jitter stays under the calm speed as long as a calm cell's offset from its place is this
        /// share of the tolerance, which is up to a ratio of repulsion to adhesion of 1,000.
        const OFFSET_SHARE: f64 = 0.0999;
        /// Any less, and the tolerance would near the rounding of positions.
        const LEAST_SHARE: f64 = 1e-3;
        let usual = Control::whole(scales).tolerance;
        let share = scales.calm_speed / scales.contact_stiffness / (OFFSET_SHARE * usual);
        if share < 1.0 {
            let is_near_rest = path.now.rms_speed() * self.length < JITTER * usual;
            self.control.tolerance = usual
                * if is_near_rest {
                    share.max(LEAST_SHARE)
                } else {
                    1.0
                };
        }
    }
}

impl<const W: usize, R: Real> RungeKutta<W, R> {
    /// The method as it goes on from the last accepted step, under another control and in any precision.
    pub fn with<S: Real>(&self, control: Control) -> RungeKutta<W, S> {
        RungeKutta {
            since: self.since,
            early_step: self.early_step,
            length: self.length,
            control,
            steps: 0,
            attempt: None,
            older: vec![[S::of(0.0); W]; self.older.len()],
        }
    }

    /// The seconds since the last change.
    pub fn age<S>(&self, path: &Trajectory<W, S>) -> f64 {
        path.now.time - self.since
    }

    /// Spends one force evaluation on the step in hand, and says whether that is now accepted.
    /// The newest stage is in `path.other`.
    pub fn work(
        &mut self,
        path: &mut Trajectory<W, R>,
        flow: &mut impl Flow<W, R>,
    ) -> Result<bool, Error> {
        let (mut stages, [older, newest]) = self.attempt.take().unwrap_or_else(|| self.begin(path));
        path.other.time = path.now.time + newest * self.length;
        if let Some(w) = stages.next() {
            flow.stage(&mut path.other)?;
            self.next_stage(path, w, older > 0.0 && w.older != 0.0);
            let next = w.newest * newest + w.older * older + w.slope + w.first_slope;
            self.attempt = Some((stages, [newest, next]));
            return Ok(false);
        }
        let stiffness = flow.end(&mut path.other)?;
        let error = self.estimate_error(path) / self.control.tolerance;
        // The error grows as the cube of the length.
        let change = self.control.safety / libm::cbrt(error);
        if error <= 1.0 {
            path.accept(self.length, stiffness);
            self.steps += 1;
            self.length *= libm::pow(change, self.control.gain).min(MOST_GROWTH);
        } else {
            flow.invalidate_stiffness();
            self.length *= change.max(MOST_SHRINKAGE);
        }
        Ok(error <= 1.0)
    }

    /// Chooses the stages, and takes the first.
    fn begin(&mut self, path: &mut Trajectory<W, R>) -> (Stages, [f64; 2]) {
        let resolved = SHARE_OF_AGE * self.age(path) + self.early_step;
        let stable = stages::STIFFEST / path.stiffness;
        self.length = self.length.min(resolved).min(stable);
        let stages = Stages::new(self.length * path.stiffness);

        let first = path.other.positions.as_flattened_mut();
        let [x, v] = flat([&path.now.positions, &path.now.velocities], first.len());
        let share = stages.first_weight();
        let lead = R::of(self.length * share);
        for k in 0..first.len() {
            first[k] = x[k] + lead * v[k];
        }
        (stages, [0.0, share])
    }

    /// Unless it `looks_back`, the older stage has no weight or is the start, and is not read.
    fn next_stage(&mut self, path: &mut Trajectory<W, R>, weights: Weights, looks_back: bool) {
        let (now, newest) = (&path.now, &path.other);
        let older = self.older.as_flattened_mut();
        let [x0, v0, x, v] = flat(
            [
                &now.positions,
                &now.velocities,
                &newest.positions,
                &newest.velocities,
            ],
            older.len(),
        );
        let [of_newest, of_older, slope, first_slope] = [
            weights.newest,
            weights.older,
            self.length * weights.slope,
            self.length * weights.first_slope,
        ]
        .map(R::of);
        let stage = |k: usize, history: R| x0[k] + (history + (slope * v[k] + first_slope * v0[k]));
        if looks_back {
            for k in 0..older.len() {
                older[k] = stage(
                    k,
                    of_newest * (x[k] - x0[k]) + of_older * (older[k] - x0[k]),
                );
            }
        } else {
            for k in 0..older.len() {
                older[k] = stage(k, of_newest * (x[k] - x0[k]));
            }
        }
        std::mem::swap(&mut self.older, &mut path.other.positions);
    }

    /// The local error in µm, from how far the step departs from the trapezoidal rule.
    fn estimate_error(&mut self, path: &Trajectory<W, R>) -> f64 {
        let (from, to) = (&path.now, &path.other);
        let errors = self.older.as_flattened_mut();
        let [x0, v0, x1, v1] = flat(
            [
                &from.positions,
                &from.velocities,
                &to.positions,
                &to.velocities,
            ],
            errors.len(),
        );
        let [of_chord, of_slopes] = [ERROR_WEIGHT, ERROR_WEIGHT / 2.0 * self.length].map(R::of);
        for k in 0..errors.len() {
            errors[k] = of_chord * (x0[k] - x1[k]) + of_slopes * (v0[k] + v1[k]);
        }
        norm(&self.older)
    }
}
