//! The slow forces between two evaluations of them: a straight line in time, for each cell.
//!
//! The next evaluation tells how far the line should have moved each cell, by the third-order
//! Adams–Moulton rule. The shortfall is the *lag*, and is added to the next line. So the errors of the
//! lines do not add up: what lasts is the far smaller error of the rule.

use super::{real::norm, trajectory::flat};
use crate::engine::{each, forces::Vector};

/// The share of the last bend that a line allows for. Less than all, since a bend is often a kink.
const LEAD: f64 = 0.7;

/// Every list holds velocities or moves, so that it fits single precision at any pace.
#[derive(Clone)]
pub struct Forecast<const W: usize> {
    /// When the forces were last evaluated, and how long after the time before.
    time: f64,
    gap: f64,
    /// What they were then, and how much they had changed over the gap.
    value: Vec<Vector<W>>,
    change: Vec<Vector<W>>,
    lag: Vec<Vector<W>>,
    /// The line begins at `start`, and gains `rise` in the time of a gap.
    start: Vec<Vector<W>>,
    rise: Vec<Vector<W>>,
}

impl<const W: usize> Forecast<W> {
    /// The line through the `value` at `time` and the one `gap` seconds `before`.
    pub fn new(time: f64, gap: f64, before: Vec<Vector<W>>, value: Vec<Vector<W>>) -> Self {
        let mut change = before;
        for (change, now) in change.iter_mut().zip(&value) {
            *change = each(|axis| now[axis] - change[axis]);
        }
        Self {
            time,
            gap,
            lag: vec![[0.0; W]; value.len()],
            start: value.clone(),
            rise: change.clone(),
            value,
            change,
        }
    }

    pub fn read(&self, time: f64, velocities: &mut [Vector<W>]) {
        let out = velocities.as_flattened_mut();
        let [start, rise] = flat([&self.start, &self.rise], out.len());
        let ahead = ((time - self.time) / self.gap) as f32;
        for k in 0..out.len() {
            out[k] = start[k] + ahead * rise[k];
        }
    }

    /// Draws the line for the `horizon` seconds after `time`, and returns the size of the lag.
    ///
    /// `velocities` hold the old line and the contacts, and `found` all forces as they truly are.
    /// The `velocities` are left with the new line in place of the old.
    #[inline(never)]
    pub fn renew(
        &mut self,
        time: f64,
        horizon: f64,
        found: &[Vector<W>],
        velocities: &mut [Vector<W>],
    ) -> f64 {
        let gap = time - self.time;
        let (half_gap, growth) = ((gap / 2.0) as f32, (gap / self.gap) as f32);
        // How far a parabola sags below its chord, and the slope that gives its mean over the horizon.
        let sag = (gap * gap / (6.0 * (gap + self.gap))) as f32;
        let lead = (LEAD * (gap + 2.0 / 3.0 * horizon) / (gap + self.gap)) as f32;
        let catch_up = (1.0 / horizon) as f32;
        (self.time, self.gap) = (time, gap);

        let found = found.as_flattened();
        let velocities = &mut velocities.as_flattened_mut()[..found.len()];
        let [value, change, lag, start, rise] = self
            .lists()
            .map(|list| &mut list.as_flattened_mut()[..found.len()]);
        for k in 0..found.len() {
            let miss = found[k] - velocities[k];
            let new = start[k] + growth * rise[k] + miss;
            let gain = new - value[k];
            let bend = gain - growth * change[k];
            lag[k] += half_gap * (value[k] - start[k] + miss) - sag * bend;
            (value[k], change[k]) = (new, gain);
            (start[k], rise[k]) = (new + catch_up * lag[k], gain + lead * bend);
            velocities[k] = found[k] + catch_up * lag[k];
        }
        norm(&self.lag)
    }

    /// All that is kept for each cell.
    pub fn lists(&mut self) -> [&mut Vec<Vector<W>>; 5] {
        [
            &mut self.value,
            &mut self.change,
            &mut self.lag,
            &mut self.start,
            &mut self.rise,
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How far the forecasts of `force` move a cell over uneven steps, with the lag that is left.
    fn moved(force: impl Fn(f64) -> f64, steps: u32) -> f64 {
        let at = |time: f64| vec![[force(time) as f32, 0.0]];
        let length = 1.0 / f64::from(steps);
        let mut forecast = Forecast::new(0.0, length, at(-length), at(0.0));
        let (mut time, mut moved, mut line) = (0.0, 0.0, [[0.0; 2]]);
        for share in [0.7, 1.3].into_iter().cycle().take(steps as usize) {
            forecast.read(time + share * length / 2.0, &mut line);
            moved += share * length * f64::from(line[0][0]);
            time += share * length;
            forecast.read(time, &mut line);
            forecast.renew(time, length, &at(time), &mut line);
        }
        moved + f64::from(forecast.lag[0][0])
    }

    #[test]
    fn a_parabola_is_summed_exactly() {
        assert!((moved(|t| 1.0 + 2.0 * t + 3.0 * t * t, 4) - 3.0).abs() < 1e-6);
    }

    #[test]
    fn the_lasting_error_is_of_third_order() {
        let error = |steps| moved(|t| (3.0 * t).exp(), steps) - (3f64.exp() - 1.0) / 3.0;
        let order = (error(20) / error(40)).log2();
        assert!((2.8..3.2).contains(&order), "{order}");
    }
}
