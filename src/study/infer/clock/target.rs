//! Finds the place on a ladder of runs, each of which moves more than the last, at which they follow the data best.

use super::course::Course;
use crate::measure::statistics::mean;
use crate::study::infer::report::Followed;

/// The values that a run should follow.
pub(super) struct Target<'a> {
    pub course: &'a Course,
    pub values: Vec<f64>,
    /// The most that errors of position may add to a displacement.
    pub most_error: f64,
}

impl Target<'_> {
    /// A run's `values` as the data would show them, and their mean square distance from those.
    fn beside(&self, values: &[f64]) -> (Vec<f64>, f64) {
        let moved = |by: f64| {
            let own = Vec::from_iter(values.iter().map(|own| own + by));
            let distance = self.course.followed.distance(&own, &self.values);
            (own, distance * distance)
        };
        match self.course.followed {
            Followed::UnlikeContacts => moved(self.values[0] - values[0]),
            // Least squares, in proportion to each value.
            Followed::Displacement => {
                let both = self.values.iter().zip(values);
                let gap = mean(both.map(|(data, run)| (data - run) / (data * data)));
                let gap = gap / mean(self.values.iter().map(|data| 1.0 / (data * data)));
                moved(gap.clamp(0.0, self.most_error))
            }
        }
    }

    /// The best place between the `rungs`, counted from 0, and the course there.
    pub fn best(&self, rungs: &[Vec<f64>]) -> (f64, Vec<f64>) {
        const BETWEEN: usize = 32;
        let at = |step: usize| {
            let (rung, share) = (step / BETWEEN, (step % BETWEEN) as f64 / BETWEEN as f64);
            let both = rungs[rung]
                .iter()
                .zip(rungs.get(rung + 1).unwrap_or(&rungs[rung]));
            let values = both.map(|(low, high)| low * libm::pow(high / low, share));
            (rung as f64 + share, self.beside(&Vec::from_iter(values)))
        };
        let all = (0..=BETWEEN * (rungs.len() - 1)).map(at);
        let (place, (values, _)) = all
            .min_by(|a, b| a.1.1.total_cmp(&b.1.1))
            .expect("there is a rung");
        (place, values)
    }

    /// Whether the last of the `rungs` is beyond the data.
    pub fn is_passed(&self, rungs: &[Vec<f64>]) -> bool {
        let (values, misfit) = self.beside(&rungs[rungs.len() - 1]);
        let least = rungs
            .iter()
            .map(|own| self.beside(own).1)
            .fold(misfit, f64::min);
        let [run, data] =
            [&values, &self.values].map(|own| mean(own.iter().copied()) - self.values[0]);
        match self.course.followed {
            Followed::UnlikeContacts => run / data > 1.0,
            Followed::Displacement => run > data && misfit > 2.0 * least,
        }
    }
}

impl Followed {
    /// The root mean square distance between two courses: for displacements, in their logarithms.
    pub(super) fn distance(self, a: &[f64], b: &[f64]) -> f64 {
        let gap = |(a, b): (&f64, &f64)| match self {
            Self::Displacement => libm::log(a / b).powi(2),
            Self::UnlikeContacts => (a - b).powi(2),
        };
        mean(a.iter().zip(b).map(gap)).sqrt()
    }
}
