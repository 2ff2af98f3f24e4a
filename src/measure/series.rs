//! The measures of a run so far, thinned so that they never take much room.

use super::Summary;

/// A series is thinned to at most this many samples whenever it has twice as many.
const SAMPLES: usize = 500;

#[derive(Clone, Default)]
pub(crate) struct Series {
    /// In order of time.
    pub samples: Vec<Summary>,
}

impl Series {
    /// Says whether it was added. A moment that has been passed already, as after a rewind, is not.
    pub fn record(&mut self, summary: Summary) -> bool {
        self.samples.pop_if(|last| last.time == summary.time);
        if (self.samples.last()).is_some_and(|last| last.time > summary.time) {
            return false;
        }
        if self.samples.len() >= 2 * SAMPLES {
            self.thin(2.0 * summary.time / SAMPLES as f64);
        }
        self.samples.push(summary);
        true
    }

    /// Leaves out each sample whose neighbours are no more than `gap` seconds apart.
    fn thin(&mut self, gap: f64) {
        let mut kept: Vec<Summary> = Vec::with_capacity(2 * SAMPLES);
        for sample in self.samples.drain(..) {
            if matches!(&kept[..], [.., before, _] if sample.time - before.time <= gap) {
                kept.pop();
            }
            kept.push(sample);
        }
        self.samples = kept;
    }

    pub fn cut_after(&mut self, time: f64) {
        self.samples.retain(|sample| sample.time <= time);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scenario, Simulation};

    #[test]
    fn a_long_series_stays_short_and_even_and_keeps_its_ends() {
        let scenario = Scenario::preset("crystal").unwrap();
        let mut summary = Simulation::new(&scenario).unwrap().summary();
        let mut series = Series::default();
        for time in (0..=20_000).chain([7, 20_000]) {
            summary.time = time.into();
            series.record(summary.clone());
        }
        let times: Vec<_> = series.samples.iter().map(|sample| sample.time).collect();
        assert!((SAMPLES / 2..=2 * SAMPLES).contains(&times.len()));
        assert_eq!((times[0], times[times.len() - 1]), (0.0, 20_000.0));
        let mut gaps = times.array_windows().map(|[a, b]| b - a);
        assert!(gaps.all(|gap| (1.0..=80.0).contains(&gap)));
    }
}
