//! The integrator without noise: explicit Runge–Kutta steps of adaptive length.
//!
//! Accuracy sets the length of a step, and stiffness its [`Stages`]. The error estimate is that of
//! Sommeijer, Shampine and Verwer, "RKC: an explicit solver for parabolic PDEs" (1998).

use wide::f64x2;

use super::{
    field::Field,
    stages::{self, Stages, Weights},
    trajectory::{Trajectory, flat},
};
use crate::model::Error;

/// The root mean square error allowed in one step, in diameters: 0.001 µm for the paper's cells.
const TOLERANCE: f64 = 5e-5;
/// No one coordinate may err by more than this many tolerances, however calm the rest are.
const OUTLIER: f64 = 50.0;

/// The state of the method between two force evaluations.
#[derive(Debug)]
pub struct RungeKutta {
    /// The time of the last restart.
    since: f64,
    /// The length of the step in hand, or of the next.
    length: f64,
    attempt: Option<Stages>,
}

impl RungeKutta {
    /// Begins with a step that even Euler's would keep stable, and in which no cell goes far.
    pub fn new(path: &Trajectory, field: &Field) -> Self {
        let stable = 1.5 / path.stiffness;
        let length = stable.min(0.01 * field.scales.diameter / path.top_speed());
        Self {
            since: path.now.time,
            length,
            attempt: None,
        }
    }

    /// Spends one force evaluation on the step in hand. After an error it begins that step again.
    ///
    /// The newest stage is in `path.other`, and the one before it in `path.spare`.
    pub fn work(&mut self, path: &mut Trajectory, field: &mut Field) -> Result<(), Error> {
        let mut stages = self
            .attempt
            .take()
            .unwrap_or_else(|| self.begin(path, field));
        let stage = &mut path.other;
        if let Some(weights) = stages.next() {
            field.velocities(&stage.positions, &mut stage.velocities)?;
            self.next_stage(path, weights);
            self.attempt = Some(stages);
        } else {
            let stiffness =
                field.velocities_and_stiffness(&stage.positions, &mut stage.velocities)?;
            let error = self.estimate_error(path) / (TOLERANCE * field.scales.diameter);
            // The error grows as the cube of the length.
            let change = 0.8 / libm::cbrt(error);
            if error <= 1.0 {
                path.accept(self.length, stiffness);
                // Half of the change: cells meet at random, so one step says little of the next.
                self.length *= change.sqrt().min(10.0);
            } else {
                field.doubt_stiffness();
                self.length *= change.max(0.1);
            }
        }
        Ok(())
    }

    /// Chooses the stages, and takes the first.
    fn begin(&mut self, path: &mut Trajectory, field: &Field) -> Stages {
        // An eighth of the run so far at most, so that the time of equilibrium is resolved.
        let resolved = (path.now.time - self.since) / 8.0 + 10.0 / field.scales.packed_stiffness;
        let stable = stages::STIFFEST / path.stiffness;
        self.length = self.length.min(resolved).min(stable);
        let stages = Stages::new(self.length * path.stiffness);

        path.spare.copy_from_slice(&path.now.positions);
        let first = path.other.positions.as_flattened_mut();
        let [x, v] = flat([&path.now.positions, &path.now.velocities], first.len());
        let lead = self.length * stages.first_weight();
        for k in 0..first.len() {
            first[k] = x[k] + lead * v[k];
        }
        stages
    }

    fn next_stage(&self, path: &mut Trajectory, weights: Weights) {
        let (now, newest) = (&path.now, &path.other);
        let older = path.spare.as_flattened_mut();
        let [x0, v0, x, v] = flat(
            [
                &now.positions,
                &now.velocities,
                &newest.positions,
                &newest.velocities,
            ],
            older.len(),
        );
        let (slope, first_slope) = (
            self.length * weights.slope,
            self.length * weights.first_slope,
        );
        for k in 0..older.len() {
            let history = weights.newest * (x[k] - x0[k]) + weights.older * (older[k] - x0[k]);
            older[k] = x0[k] + (history + (slope * v[k] + first_slope * v0[k]));
        }
        std::mem::swap(&mut path.spare, &mut path.other.positions);
    }

    /// The local error in µm, from how far the step departs from the trapezoidal rule.
    fn estimate_error(&self, path: &Trajectory) -> f64 {
        let (from, to) = (&path.now, &path.other);
        let [start, end] = [from, to].map(|frame| frame.positions.iter().zip(&frame.velocities));
        let (mut sum, mut largest) = (f64x2::ZERO, f64x2::ZERO);
        for ((&x0, &v0), (&x1, &v1)) in start.zip(end) {
            let [x0, v0, x1, v1] = [x0, v0, x1, v1].map(f64x2::from);
            let error = 0.8 * (x0 - x1) + 0.4 * self.length * (v0 + v1);
            sum += error * error;
            largest = largest.fast_max(error * error);
        }
        let ([sum_x, sum_y], [largest_x, largest_y]) = (sum.to_array(), largest.to_array());
        let mean = (sum_x + sum_y) / (2 * from.positions.len()) as f64;
        mean.max(largest_x.max(largest_y) / (OUTLIER * OUTLIER))
            .sqrt()
    }
}
