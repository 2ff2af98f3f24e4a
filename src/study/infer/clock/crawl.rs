//! Knows cells that persist in their direction, and measures their speed and persistence.
//!
//! Forces, noise and errors of position only ever bend the mean square displacement down. Crawling bends it up.

use serde::{Deserialize, Serialize};

use super::course::{Course, jackknife};
use crate::measure::statistics::mean;
use crate::study::infer::report::{Followed, Interval};

/// Student's quantile for the parts of the jackknife.
const STUDENT: f64 = 2.2;

/// Each value has its interval.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Crawl {
    /// The root mean square, in pitches a second.
    pub speed: (f64, Interval),
    /// In seconds.
    pub persistence: (f64, Interval),
    /// Whether the cells turn within the film. If not, their persistence is only known to be longer than it.
    pub turns: bool,
}

impl Crawl {
    pub fn of(course: &Course) -> Option<Self> {
        /// The displacement grows as the lag to at least this power: successive steps have a correlation of 0.11.
        const LEAST_POWER: f64 = 1.15;
        /// In standard errors.
        const CLEAR: f64 = 4.0;
        let lags = &course.times;
        // A lag and the first that is about twice as long.
        let doubled =
            |from: usize| Some([from, lags.iter().position(|&own| own > 1.7 * lags[from])?]);
        let is_straight = |&[from, to]: &[usize; 2]| {
            let power = |values: &[f64]| {
                libm::log(values[to] / values[from]) / libm::log(lags[to] / lags[from])
            };
            power(&course.values) > LEAST_POWER.max(1.0 + CLEAR * course.error_of(power))
        };
        let all = (0..lags.len()).filter(|_| course.followed == Followed::Displacement);
        let [_, last] = all.filter_map(doubled).rfind(is_straight)?;
        // Much later, the neighbours hold a cell back, which the formula does not know.
        let lags = &lags[..lags.partition_point(|&own| own < 2.1 * lags[last])];
        let best = furth(lags, &course.values);
        let partial = Vec::from_iter(course.partial.iter().map(|own| furth(lags, own)));
        let [speed, persistence] = [0, 1].map(|k| {
            /// No cell follows the formula more closely than this.
            const LEAST_ERROR: f64 = 0.05;
            let error = jackknife(&Vec::from_iter(partial.iter().map(|own| libm::log(own[k]))));
            let factor = libm::exp(STUDENT * libm::hypot(error, LEAST_ERROR));
            (best[k], [best[k] / factor, best[k] * factor])
        });
        Some(Self {
            speed,
            persistence,
            turns: persistence.0 < 4.0 * lags[lags.len() - 1],
        })
    }
}

/// The speed v and the persistence P of Fürth's formula, 2v²P(t − P(1 − exp(−t/P))), that with a constant for the errors
/// of position come nearest to the `values`, in proportion to each.
fn furth(lags: &[f64], values: &[f64]) -> [f64; 2] {
    const TRIED: i32 = 400;
    let [shortest, longest] = [lags[0] / 8.0, 8.0 * lags[lags.len() - 1]];
    let fit = |step: i32| {
        let persistence =
            shortest * libm::pow(longest / shortest, f64::from(step) / f64::from(TRIED));
        let shape =
            |lag: f64| 2.0 * persistence * (lag + persistence * libm::expm1(-lag / persistence));
        let rows =
            || (lags.iter().zip(values)).map(|(&lag, value)| [shape(lag) / value, 1.0 / value]);
        let [a, b, aa, ab, bb] = [
            mean(rows().map(|[a, _]| a)),
            mean(rows().map(|[_, b]| b)),
            mean(rows().map(|[a, _]| a * a)),
            mean(rows().map(|[a, b]| a * b)),
            mean(rows().map(|[_, b]| b * b)),
        ];
        let constant = (aa * b - ab * a) / (aa * bb - ab * ab);
        // Two lags leave no room for it.
        let constant = if lags.len() > 2 {
            constant.max(0.0)
        } else {
            0.0
        };
        let square = ((a - constant * ab) / aa).max(f64::MIN_POSITIVE);
        let misfit = mean(rows().map(|[a, b]| (square * a + constant * b - 1.0).powi(2)));
        (misfit, [square.sqrt(), persistence])
    };
    let best = (0..=TRIED).map(fit).min_by(|a, b| a.0.total_cmp(&b.0));
    best.expect("some are tried").1
}
