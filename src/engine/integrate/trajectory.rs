//! The last step of a run, which every integrator extends and from which output is interpolated.

use super::real::Real;
use crate::engine::{Xyz, dot, resized};

/// The cells at one time.
#[derive(Clone)]
pub struct Frame<const W: usize, R = f64> {
    pub time: f64,
    pub positions: Vec<[R; W]>,
    pub velocities: Vec<[R; W]>,
}

impl<const W: usize> Frame<W> {
    pub fn rms_speed(&self) -> f64 {
        let squares = self.velocities.iter().map(|&v| dot(v, v));
        (squares.sum::<f64>() / self.velocities.len() as f64).sqrt()
    }
}

/// Steps never depend on where output is wanted: a run goes past that time and looks back.
#[derive(Clone)]
pub struct Trajectory<const W: usize, R = f64> {
    /// The end of the last accepted step.
    pub now: Frame<W, R>,
    /// Its beginning, until the next step is begun in these buffers.
    pub other: Frame<W, R>,
    /// A bound on the stiffness at `now`, in 1/s.
    pub stiffness: f64,
}

/// How fast the cells change at the end of a step, for choosing another program's time step.
pub struct Pace {
    pub velocities: Vec<Xyz>,
    pub top_speed: f64,
    pub stiffness: f64,
    pub packed_stiffness: f64,
    /// Bounds on the speed that crawling and drives give a cell, and on the stiffness of drives.
    pub own_speed: f64,
    pub drive_stiffness: f64,
}

impl<const W: usize, R: Real> Trajectory<W, R> {
    pub fn new(time: f64, positions: &[[R; W]]) -> Self {
        let frame = || Frame {
            time,
            positions: positions.to_vec(),
            velocities: vec![[R::of(0.0); W]; positions.len()],
        };
        Self {
            now: frame(),
            other: frame(),
            stiffness: 0.0,
        }
    }

    /// Makes `other`, reached by a step of `length` seconds, the present.
    pub fn accept(&mut self, length: f64, stiffness: f64) {
        self.other.time = self.now.time + length;
        self.stiffness = stiffness;
        std::mem::swap(&mut self.now, &mut self.other);
    }
}

impl<const W: usize> Trajectory<W> {
    /// The greatest speed at `now`.
    pub fn top_speed(&self) -> f64 {
        let squares = self.now.velocities.iter().map(|&v| dot(v, v));
        squares
            .fold(0.0, |top, square| if square > top { square } else { top })
            .sqrt()
    }

    pub fn pace(&self, scales: &crate::engine::forces::Scales) -> Pace {
        Pace {
            velocities: self.now.velocities.iter().map(|&v| resized(v)).collect(),
            top_speed: self.top_speed(),
            stiffness: self.stiffness,
            packed_stiffness: scales.packed_stiffness,
            own_speed: scales.own_speed,
            drive_stiffness: scales.drive_stiffness,
        }
    }

    /// The positions at a `time` within the last step, on Hermite's cubic. They are given as at its end.
    pub fn interpolate(&self, time: f64, positions: &mut [[f64; W]]) {
        let (from, to) = (&self.other, &self.now);
        if time >= to.time {
            return;
        }
        let length = to.time - from.time;
        let z = (time - from.time) / length;
        let (chord, leave, arrive) = (
            z * z * (3.0 - 2.0 * z),
            length * z * (1.0 - z) * (1.0 - z),
            length * z * z * (z - 1.0),
        );
        let out = positions.as_flattened_mut();
        let [x0, v0, x1, v1] = flat(
            [
                &from.positions,
                &from.velocities,
                &to.positions,
                &to.velocities,
            ],
            out.len(),
        );
        for k in 0..out.len() {
            out[k] = x0[k] + chord * (x1[k] - x0[k]) + leave * v0[k] + arrive * v1[k];
        }
    }
}

/// The coordinates of each list, cut to one length so that a loop over them all is vectorised.
pub fn flat<R, const W: usize, const N: usize>(
    lists: [&Vec<[R; W]>; N],
    length: usize,
) -> [&[R]; N] {
    lists.map(|points| &points.as_flattened()[..length])
}
