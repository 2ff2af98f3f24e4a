//! Convolution on a periodic square grid, by the fast Hartley transform.
//!
//! The usual crates for the Fourier transform take their sines and their vector code from the platform, so they
//! would give the page other bits than the command.

use std::f64::consts::TAU;
use std::mem::swap;

/// With a kernel that is even along each axis. A grid is kept row by row, and its side is a power of two.
pub(super) struct Convolution {
    side: usize,
    /// The sine and the cosine of each `side`th of a turn.
    turns: Vec<(f64, f64)>,
    /// The factor by which each wave is multiplied.
    gains: Vec<f64>,
    grid: Vec<f64>,
    spare: Vec<f64>,
}

impl Convolution {
    pub fn new(kernel: Vec<f64>, side: usize) -> Self {
        let turn = |step: usize| libm::sincos(TAU * step as f64 / side as f64);
        let mut own = Self {
            side,
            turns: (0..side).map(turn).collect(),
            gains: Vec::new(),
            spare: kernel.clone(),
            grid: kernel,
        };
        own.transform();
        own.gains = own.grid.clone();
        own
    }

    /// Among the waves that move mass and add none.
    pub fn greatest_gain(&self) -> f64 {
        self.gains[1..].iter().copied().fold(0.0, f64::max)
    }

    /// The convolution at `nodes`, of a grid that has these `values` there and is zero elsewhere.
    pub fn of(&mut self, nodes: &[usize], values: &[f64]) -> Vec<f64> {
        self.grid.fill(0.0);
        for (&node, &value) in nodes.iter().zip(values) {
            self.grid[node] = value;
        }
        self.transform();
        for (wave, gain) in self.grid.iter_mut().zip(&self.gains) {
            *wave *= gain;
        }
        self.transform();
        let scale = 1.0 / self.grid.len() as f64;
        nodes.iter().map(|&node| self.grid[node] * scale).collect()
    }

    /// Transforms along both axes, and exchanges them. Doing so twice multiplies the grid by its size.
    fn transform(&mut self) {
        self.transform_columns();
        for (i, row) in self.spare.chunks_exact_mut(self.side).enumerate() {
            for (value, old) in row.iter_mut().zip(self.grid.chunks_exact(self.side)) {
                *value = old[i];
            }
        }
        swap(&mut self.grid, &mut self.spare);
        self.transform_columns();
    }

    /// Each pass joins pairs of transforms of `length` terms, in Stockham's order, for all columns at once.
    fn transform_columns(&mut self) {
        for length in (0..self.side.ilog2()).map(|pass| 1 << pass) {
            let width = self.grid.len() / (2 * length);
            let part = |index: usize| &self.grid[index * width..][..width];
            let (low, high) = self.spare.split_at_mut(length * width);
            let halves = (low.chunks_exact_mut(width)).zip(high.chunks_exact_mut(width));
            for (k, (low, high)) in halves.enumerate() {
                let (sin, cos) = self.turns[k * self.side / (2 * length)];
                let (even, odd) = (part(2 * k), part(2 * k + 1));
                let mirrored = part(2 * ((length - k) % length) + 1);
                for i in 0..width {
                    let turned = cos * odd[i] + sin * mirrored[i];
                    (low[i], high[i]) = (even[i] + turned, even[i] - turned);
                }
            }
            swap(&mut self.grid, &mut self.spare);
        }
    }
}
