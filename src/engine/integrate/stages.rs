//! The stages of one Runge–Kutta step: as few as keep it stable.
//!
//! A *stiffness* here is the step's length times the fastest rate of decay. Stability is for rates
//! near the real axis, which is where those of the model lie.

/// The greatest stiffness of a step, which takes some 250 stages.
pub const STIFFEST: f64 = 40_000.0;
/// The stages of that step over its stiffness. No step gets by with fewer.
pub const FEWEST_PER_STIFFNESS: f64 = 250.0 / STIFFEST;
/// The greatest stiffness that three stages are given.
const STIFFEST_OF_THREE: f64 = 6.0;
/// The weight on the middle velocity in Kutta's own method, and the least that [`kutta`] uses. Below 0.75, a
/// mode of stiffness 4 would grow.
const KUTTA_WEIGHT: f64 = 2.0;
const LEAST_WEIGHT: f64 = 0.77;
/// `n` Chebyshev stages are stable up to a stiffness of `n² - 1` divided by this.
const CHEBYSHEV_BOUND: f64 = 1.54;

/// How a stage combines the two before it, the newest velocity and the step's first velocity.
#[derive(Clone, Copy)]
pub struct Weights {
    pub newest: f64,
    pub older: f64,
    pub slope: f64,
    pub first_slope: f64,
}

/// Yields the weights of the second to the last stage.
#[derive(Clone)]
pub enum Stages {
    Kutta(std::array::IntoIter<Weights, 2>),
    Chebyshev(Chebyshev),
}

impl Stages {
    pub fn new(stiffness: f64) -> Self {
        if stiffness <= STIFFEST_OF_THREE {
            Self::Kutta(kutta(stiffness).into_iter())
        } else {
            Self::Chebyshev(Chebyshev::new(
                (1.0 + CHEBYSHEV_BOUND * stiffness).sqrt() as u32 + 1,
            ))
        }
    }

    /// The first stage is Euler's step over this share of the length.
    pub fn first_weight(&self) -> f64 {
        match self {
            Self::Kutta(_) => 0.5,
            Self::Chebyshev(method) => method.first_weight(),
        }
    }
}

impl Iterator for Stages {
    type Item = Weights;

    fn next(&mut self) -> Option<Weights> {
        match self {
            Self::Kutta(weights) => weights.next(),
            Self::Chebyshev(method) => method.next(),
        }
    }
}

/// Kutta's third-order method, which gives up as much of its order as stability asks for.
///
/// It takes velocities at the start, the middle and the end of the step, and sums them by Simpson's
/// rule. So it sees two cells meet anywhere in the step, where three Chebyshev stages would look at
/// the first 40% alone. The end is predicted with a weight `a` on the middle velocity, and a step
/// then multiplies a mode of stiffness `z` by `1 - z + z²/2 - a z³/12`. Kutta has `a = 2`. A smaller
/// `a` is of second order, and is chosen so that the stiffest mode is halved.
fn kutta(z: f64) -> [Weights; 2] {
    let a = (12.0 * (1.5 - z + z * z / 2.0) / (z * z * z)).clamp(LEAST_WEIGHT, KUTTA_WEIGHT);
    // The middle velocity is no longer at hand for the last stage, but the prediction holds it.
    let prediction = 4.0 / (6.0 * a);
    [
        Weights {
            newest: 0.0,
            older: 0.0,
            slope: a,
            first_slope: 1.0 - a,
        },
        Weights {
            newest: prediction,
            older: 0.0,
            slope: 1.0 / 6.0,
            first_slope: 1.0 / 6.0 - prediction * (1.0 - a),
        },
    ]
}

/// The second-order Runge–Kutta–Chebyshev method, with the names of Sommeijer, Shampine and Verwer.
#[derive(Clone)]
pub struct Chebyshev {
    remaining: u32,
    w0: f64,
    w1: f64,
    /// The Chebyshev polynomial and its two derivatives at `w0`, for the last two stages.
    polynomials: [[f64; 3]; 2],
    b: [f64; 2],
}

impl Chebyshev {
    fn new(stages: u32) -> Self {
        // Their damping of 2/13, which keeps the stiff modes decaying.
        let w0 = 1.0 + 2.0 / (13.0 * f64::from(stages * stages));
        let polynomials = [[1.0, 0.0, 0.0], [w0, 1.0, 0.0]];
        let [_, [_, slope, curvature]] =
            (1..stages).fold(polynomials, |pair, _| next_degree(pair, w0));
        Self {
            remaining: stages - 1,
            w0,
            w1: slope / curvature,
            polynomials,
            b: [0.25 / (w0 * w0); 2],
        }
    }

    fn first_weight(&self) -> f64 {
        self.b[1] * self.w1
    }
}

impl Iterator for Chebyshev {
    type Item = Weights;

    fn next(&mut self) -> Option<Weights> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.polynomials = next_degree(self.polynomials, self.w0);
        let [[last_value, ..], [_, slope, curvature]] = self.polynomials;
        let ([b_older, b_last], b) = (self.b, curvature / (slope * slope));
        self.b = [b_last, b];
        let slope = 2.0 * b * self.w1 / b_last;
        Some(Weights {
            newest: 2.0 * b * self.w0 / b_last,
            older: -b / b_older,
            slope,
            first_slope: (b_last * last_value - 1.0) * slope,
        })
    }
}

/// `T(n+1) = 2x T(n) - T(n-1)`, and the same differentiated twice.
fn next_degree([older, last]: [[f64; 3]; 2], x: f64) -> [[f64; 3]; 2] {
    let next = [
        2.0 * x * last[0] - older[0],
        2.0 * x * last[1] - older[1] + 2.0 * last[0],
        2.0 * x * last[2] - older[2] + 4.0 * last[1],
    ];
    [last, next]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One step of length 1 from `x = 1`, for `x' = velocity(t, x)`.
    fn step(stiffness: f64, velocity: impl Fn(f64, f64) -> f64) -> f64 {
        let stages = Stages::new(stiffness);
        let slopes = |[t, x]: [f64; 2]| [1.0, velocity(t, 1.0 + x)];
        let first = slopes([0.0; 2]);
        let start = [[0.0; 2], first.map(|v| stages.first_weight() * v)];
        let [_, [_, moved]] = stages.fold(start, |[older, newest], w| {
            let v = slopes(newest);
            let next = [0, 1].map(|k| {
                w.newest * newest[k]
                    + w.older * older[k]
                    + w.slope * v[k]
                    + w.first_slope * first[k]
            });
            [newest, next]
        });
        1.0 + moved
    }

    fn stiffnesses() -> impl Iterator<Item = f64> {
        let mild = (0..=400).map(|k| f64::from(k) / 20.0);
        mild.chain([100.0, 3333.0, STIFFEST])
    }

    #[test]
    fn every_mode_up_to_the_stiffness_decays() {
        for stiffness in stiffnesses().skip(1) {
            for rate in (1..=200).map(|k| stiffness * f64::from(k) / 200.0) {
                let left = step(stiffness, |_, x| -rate * x).abs();
                assert!(
                    left <= f64::max(0.97, 1.0 - rate / 2.0),
                    "{rate} of {stiffness}: {left}"
                );
            }
        }
    }

    #[test]
    fn steps_are_of_second_order_and_mild_ones_of_third() {
        let rate: f64 = 0.01;
        for stiffness in stiffnesses() {
            let error = (step(stiffness, |_, x| -rate * x) - (-rate).exp()).abs();
            let term = if stiffness <= 2.0 {
                rate.powi(4) / 24.0
            } else {
                rate.powi(3) / 6.0
            };
            assert!(error <= term, "{stiffness}: {error}");
        }
    }

    #[test]
    fn three_stages_see_a_contact_anywhere_in_the_step() {
        for onset in (0..=100).map(|k| f64::from(k) / 100.0) {
            let moved = step(4.0, |t, _| (t - onset).max(0.0)) - 1.0;
            let exact = (1.0 - onset) * (1.0 - onset) / 2.0;
            // The worst of Simpson's rule on a ramp.
            assert!(
                (moved - exact).abs() <= 1.0 / 24.0 + 1e-12,
                "{onset}: {moved}"
            );
        }
    }
}
