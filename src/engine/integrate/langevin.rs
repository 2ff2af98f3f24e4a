//! The integrator with noise: the step of Leimkuhler and Matthews.
//!
//! It is Euler's step with the mean of this step's and the last step's random kick. For a spring it
//! gives the exact thermal spread at any stable step, where Euler's would overheat the contacts.

use super::trajectory::Trajectory;
use crate::{
    engine::{
        Point,
        forces::{Forces, Scales},
        noise::{Noise, Remainder},
    },
    model::Error,
};

/// The most that drift, or one standard deviation of noise, moves a cell in a step, in diameters.
const STRIDE: f64 = 0.1;

/// No step is longer than this, in seconds.
pub fn longest_step(scales: &Scales) -> f64 {
    let stride = STRIDE * scales.diameter;
    stride * stride / (2.0 * scales.noise)
}

#[derive(Clone, Debug)]
pub struct Langevin {
    noise: Noise,
    /// The kicks before the newest. The next step draws its own into this list.
    older_kicks: Vec<Point>,
}

impl Langevin {
    pub fn new(mut noise: Noise, cells: usize) -> Self {
        noise.draw_first_kicks(cells);
        Self {
            noise,
            older_kicks: vec![[0.0; 2]; cells],
        }
    }

    /// Takes one step, half as long as the stiffest contact allows. It costs one force evaluation.
    /// If that fails, the noise is as it was.
    pub fn step(&mut self, path: &mut Trajectory, forces: &mut Forces) -> Result<(), Error> {
        let scales = forces.scales;
        let mut length = (1.0 / path.stiffness)
            .min(STRIDE * scales.diameter / path.top_speed())
            .min(longest_step(&scales));
        let (from, to) = (&path.now, &mut path.other);
        let cells = (to.positions.iter_mut()).zip(from.positions.iter().zip(&from.velocities));
        let remainder = (self.noise.remainder.as_ref()).filter(|rest| rest.outlasts(from.time));
        let mut random = self.noise.random.clone();

        if let Some(rest) = remainder {
            length = length.min(rest.until - from.time);
            let strength = scales.noise.sqrt();
            for ((next, (x, v)), push) in cells.zip(&rest.velocities) {
                *next = [0, 1].map(|axis| x[axis] + length * (v[axis] + strength * push[axis]));
            }
        } else {
            let spread = (scales.noise * length / 2.0).sqrt();
            let kicks = self.noise.kicks.iter().zip(&mut self.older_kicks);
            for ((next, (x, v)), (last, kick)) in cells.zip(kicks) {
                *kick = random.normal_pair();
                *next = [0, 1]
                    .map(|axis| x[axis] + (length * v[axis] + spread * (last[axis] + kick[axis])));
            }
        }
        if let Some(cell) = forces.held {
            to.positions[cell] = from.positions[cell];
        }
        let stiffness = forces.velocities_and_stiffness(&to.positions, &mut to.velocities)?;

        if remainder.is_none() {
            std::mem::swap(&mut self.noise.kicks, &mut self.older_kicks);
            (self.noise.random, self.noise.remainder) = (random, None);
        }
        path.accept(length, stiffness);
        Ok(())
    }

    /// The noise as it stands at a `time` within the last step.
    pub fn noise_at(&self, path: &Trajectory, time: f64) -> Noise {
        let mut noise = self.noise.clone();
        let mut rest = noise.remainder.take().unwrap_or(Remainder {
            until: path.now.time,
            velocities: Vec::new(),
        });
        if rest.outlasts(time) {
            if rest.velocities.is_empty() {
                let scale = 1.0 / (2.0 * (path.now.time - path.other.time)).sqrt();
                let kicks = noise.kicks.iter().zip(&self.older_kicks);
                let velocity = |(a, b): (&Point, &Point)| [0, 1].map(|k| scale * (a[k] + b[k]));
                rest.velocities = kicks.map(velocity).collect();
            }
            noise.remainder = Some(rest);
        }
        noise
    }
}
