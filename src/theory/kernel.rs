//! The force between two cells, its potential, and the ratios at which it turns catastrophic.

use super::lattice::{Lattice, Sums};

/// How a cell of one type responds to a cell of another, at any distance `r` in µm.
///
/// With repulsion `Fr`, adhesion `Fa`, diameter `dr` and reach `da`:
///
/// | Range of `r` | `K(r)`; negative repels |
/// |---|---|
/// | up to `dr/2` | `-Fr (2r/dr)^(2s-3)` |
/// | up to `dr` | `2 Fr (r - dr) / dr` |
/// | up to `da` | `4 Fa (da - r)(r - dr) / (da - dr)²` |
///
/// ```
/// let kernel = cellsort::Scenario::default().kernel(0, 0).unwrap();
/// assert_eq!(kernel.force(10.0), -100.0); // the nuclei touch: -Fr
/// assert_eq!(kernel.force(40.0), 2.5); // halfway through the reach: Fa
/// assert!((kernel.critical_ratio() - 31.62).abs() < 0.01);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kernel {
    pub(crate) dimensions: usize,
    pub(crate) s: f64,
    pub(crate) repulsion: f64,
    pub(crate) adhesion: f64,
    pub(crate) diameter: f64,
    pub(crate) reach: f64,
}

impl Kernel {
    /// `K(r)` in µm/(µg s). At `r = 0` it is `-∞` for `s < 1.5`.
    pub fn force(&self, r: f64) -> f64 {
        let (dr, da) = (self.diameter, self.reach);
        if r <= dr / 2.0 {
            -self.repulsion * libm::pow(2.0 * r / dr, 2.0 * self.s - 3.0)
        } else if r <= dr {
            2.0 * self.repulsion * (r - dr) / dr
        } else if r <= da {
            4.0 * self.adhesion * (da - r) * (r - dr) / ((da - dr) * (da - dr))
        } else {
            0.0
        }
    }

    /// `K'(r)`, for `r > 0`.
    pub(crate) fn slope(&self, r: f64) -> f64 {
        let (dr, da) = (self.diameter, self.reach);
        if r <= dr / 2.0 {
            (2.0 * self.s - 3.0) * self.force(r) / r
        } else if r <= dr {
            2.0 * self.repulsion / dr
        } else if r <= da {
            4.0 * self.adhesion * (da + dr - 2.0 * r) / ((da - dr) * (da - dr))
        } else {
            0.0
        }
    }

    /// `u(r)`, with `u' = K` and `u(∞) = 0`. At `r = 0` it is `∞` for `s ≤ 1`.
    pub fn potential(&self, r: f64) -> f64 {
        self.repulsion * self.barrier(r) - self.adhesion * self.well(r)
    }

    /// The repulsive part of the potential, for a repulsion of 1.
    pub(super) fn barrier(&self, r: f64) -> f64 {
        let dr = self.diameter;
        if r > dr / 2.0 {
            let overlap = (dr - r).max(0.0);
            return overlap * overlap / dr;
        }
        // (x^p - 1) / p tends to ln x as p → 0, and `expm1` keeps every digit on the way there.
        let (log, power) = (libm::log(2.0 * r / dr), 2.0 * self.s - 2.0);
        let integral = if power == 0.0 {
            log
        } else {
            libm::expm1(power * log) / power
        };
        dr * (0.25 - integral / 2.0)
    }

    /// The depth of the adhesive part of the potential, for an adhesion of 1.
    pub(super) fn well(&self, r: f64) -> f64 {
        let width = self.reach - self.diameter;
        let z = ((r - self.diameter) / width).clamp(0.0, 1.0);
        2.0 / 3.0 * width * (1.0 - z) * (1.0 - z) * (1.0 + 2.0 * z)
    }

    /// `F*`: the ratio of repulsion to adhesion above which `∫ u(r) r dr` is positive, or in space `∫ u(r) r² dr`.
    ///
    /// Below it an aggregate collapses as it grows. Above it, see [`Self::stacking_threshold`].
    pub fn critical_ratio(&self) -> f64 {
        let (s, dr, da) = (self.s, self.diameter, self.reach);
        if self.dimensions == 3 {
            let wells = (da - dr) * (da + dr) * (2.0 * da * da + da * dr + 2.0 * dr * dr);
            return 32.0 * wells * (2.0 * s + 1.0) / (3.0 * dr * dr * dr * dr * (26.0 * s + 23.0));
        }
        32.0 * s * (da - dr) * (3.0 * da * da + 4.0 * da * dr + 3.0 * dr * dr)
            / (5.0 * (11.0 * s + 6.0) * dr * dr * dr)
    }

    /// The largest ratio at which cells gain energy without bound by piling up on the sites of a
    /// lattice, or `None` for `s ≤ 1`, where a pile costs infinite energy. The lattice is triangular,
    /// or in space the worse of the face-centred and the body-centred cubic one.
    ///
    /// A lattice sum tends to the integral of `u` as its spacing shrinks, so the result is never below
    /// [`Self::critical_ratio`]. Spacings from a quarter of the diameter to the diameter are
    /// searched: a wider lattice has the same repulsion and less adhesion.
    pub fn stacking_threshold(&self) -> Option<f64> {
        let lattices = Lattice::dense(self.dimensions).iter();
        let ratios = lattices.map(|lattice| self.greatest_stacking_ratio(lattice));
        (self.s > 1.0).then(|| ratios.fold(self.critical_ratio(), f64::max))
    }

    fn greatest_stacking_ratio(&self, lattice: &Lattice) -> f64 {
        const SAMPLES: i32 = 24;
        let closest = self.diameter / 4.0;
        let (mut centre, mut width) = (0.625 * self.diameter, 0.375 * self.diameter);
        let mut best = 0.0;
        for samples in [2 * SAMPLES, SAMPLES / 3, SAMPLES / 3, SAMPLES / 3] {
            let (middle, step) = (centre, width / f64::from(samples));
            for k in -samples..=samples {
                let spacing = (middle + f64::from(k) * step).max(closest);
                let ratio = self.stacking_ratio(lattice, spacing);
                if ratio > best {
                    (best, centre) = (ratio, spacing);
                }
            }
            width = step;
        }
        best
    }

    /// The ratio at which `u`, summed over a lattice and its origin, is zero.
    fn stacking_ratio(&self, lattice: &Lattice, spacing: f64) -> f64 {
        let Sums { barrier, wells } = lattice.sums(self, spacing);
        (self.well(0.0) + wells[0] + wells[1]) / (self.barrier(0.0) + barrier)
    }
}
