//! How hard noise and crawling shake the cells, as a temperature to set against their energies.
//!
//! Noise alone samples `exp(-Σu / T)`, with `T = D/m`. A crawling cell diffuses at `v²τ/2`, but
//! heats less than that: a run that is longer than a barrier is wide does not climb it any better.
//! In space it diffuses at `v²τ/3`, and the margins there allow for that.

use crate::behaviour::motility::gait;
use crate::scenario::{CellType, Scenario};

/// The seconds for which the outlook was tested.
const DAY: f64 = 86_400.0;
/// `D · DAY / dr²` for the paper's cells at a noise of 0.07 µm²/s.
const USUAL_SPREAD: f64 = 15.0;

/// What moves the cells of one type at random.
#[derive(Clone, Copy)]
pub(super) struct Agitation {
    /// The temperature of the noise.
    noise: f64,
    /// That which crawling would have if its runs were short.
    crawling: f64,
    /// The µm that a cell crawls before it forgets its heading.
    run: f64,
}

impl Agitation {
    /// For each type that has cells.
    pub fn of_types(scenario: &Scenario) -> impl Iterator<Item = Self> {
        (scenario.types_with_cells()).map(|p| Self::new(scenario, &scenario.types[p]))
    }

    fn new(scenario: &Scenario, kind: &CellType) -> Self {
        let (speed, persistence) = gait(kind);
        let run = if speed > 0.0 {
            speed * persistence
        } else {
            0.0
        };
        Self {
            noise: scenario.noise / scenario.mass,
            crawling: 0.5 * speed * run / scenario.mass,
            run,
        }
    }

    /// The temperature at a barrier that is `width` µm wide. Over long runs, crawling is then
    /// a steady force that acts across this width.
    pub fn temperature(self, width: f64) -> f64 {
        self.noise + self.crawling / (1.0 + self.run / width)
    }

    /// The same, but it goes on rising with the run: neighbours that keep their headings pull
    /// together, and can tear off a piece where none could leave alone.
    pub fn tearing_temperature(self, width: f64) -> f64 {
        self.noise + self.crawling / (1.0 + self.run / width).sqrt()
    }

    /// The further binding, in temperatures, that faster cells need. A tissue loses cells at a rate
    /// proportional to `D exp(-binding / T)`, for a free cell's `D`.
    pub fn haste(self, scenario: &Scenario, diameter: f64) -> f64 {
        let diffusion = (self.noise + self.crawling) * scenario.mass;
        let spread = diffusion * DAY / (diameter * diameter);
        libm::log((spread / USUAL_SPREAD).max(1.0))
    }
}
