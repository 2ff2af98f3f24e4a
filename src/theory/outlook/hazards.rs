//! What can spoil a tissue whose lattices are spaced: disorder, noise and crawling.
//!
//! Each test compares two energies or two forces, and its constants were set by runs. They were also set so that the
//! presets which sort two types by noise or by crawling stay `spaced`.
//! `tests/native/outlook/promise.rs` tests them on other runs.

use super::{Geometry, Mixture, agitation::Agitation};
use crate::{scenario::Scenario, theory::Kernel};

/// A cell among unlike ones feels more than any mix's mean adhesion: this share of the way from
/// the greatest mean to the strongest entry.
const UNEVENNESS: f64 = 0.3;
/// The greatest adhesion, as a share of `Fr/F*`, at reaches of up to two diameters and from three.
/// A short reach takes in few neighbours, so it averages out less of their disorder.
const MOST_LOAD: [f64; 2] = [0.82, 0.99];
/// The temperature, in `Fr dr`, at which cells under no load begin to knock their nuclei together.
const MOST_HEAT: f64 = 0.0303;
/// The share of that limit for the bulk of a tissue, which has more pairs than its tightest part.
const BULK_SHARE: f64 = 0.905;

/// The binding, in temperatures, that keeps cells among their like, and among unlike ones.
const HOLDS: [f64; 2] = [7.0, 4.0];
/// With less than this at best, a type boils off.
const BOILS: f64 = 3.0;

/// The width of the barrier that a crawling cell meets between nuclei, in diameters.
const NUCLEI_WIDTH: f64 = 0.5;
/// That at the rim, in spans of the adhesion, for a piece of tissue and for a lone cell.
const TEARING_WIDTH: f64 = 0.1;
const LEAVING_WIDTH: f64 = 0.3;

/// One scenario's tissue, to be tested for each hazard.
pub(super) struct Hazards<'a> {
    pub scenario: &'a Scenario,
    pub geometry: &'a Geometry,
    pub mixture: &'a Mixture,
}

impl Hazards<'_> {
    /// Whether adhesion alone may press some nuclei together, where the tissue is disordered.
    pub fn may_press(&self) -> bool {
        self.squeeze(self.tightest()) > 1.0
    }

    /// Whether noise or crawling may close the room that the adhesion leaves between nuclei.
    pub fn may_knock(&self) -> bool {
        let scenario = self.scenario;
        let most = MOST_HEAT * scenario.repulsion * scenario.diameter;
        let tightest = self.tightest();
        let bulk = tightest.midpoint(self.mixture.even_adhesion());
        let share = (1.0 - self.squeeze(tightest)).min(BULK_SHARE - self.squeeze(bulk));
        let room = most * share.max(0.0);
        Agitation::of_types(scenario)
            .any(|own| own.temperature(NUCLEI_WIDTH * scenario.diameter) > room)
    }

    /// Whether cells may leave, or the types part. Any type may end up at the rim, among its like
    /// or among any other, and the liveliest type shakes them all.
    pub fn may_loosen(&self) -> bool {
        let bindings = self.mixture.weakest().map(|least| self.binding(least));
        Agitation::of_types(self.scenario).any(|own| {
            let temperature = own.tearing_temperature(TEARING_WIDTH * self.span());
            let haste = own.haste(self.scenario);
            (bindings.iter().zip(HOLDS)).any(|(&has, needs)| has < (needs + haste) * temperature)
        })
    }

    /// Whether some type leaves even the neighbours that bind it best.
    pub fn disperses(&self) -> bool {
        let mut types = Agitation::of_types(self.scenario).zip(self.mixture.strongest_of_each());
        types.any(|(own, best)| {
            self.binding(best) < BOILS * own.temperature(LEAVING_WIDTH * self.span())
        })
    }

    /// The adhesion in the tightest part of the tissue.
    fn tightest(&self) -> f64 {
        let mean = self.mixture.greatest_adhesion();
        let strongest = self.mixture.strongest_of_each().fold(0.0, f64::max);
        mean + UNEVENNESS * (strongest - mean)
    }

    /// The share of the room between nuclei that an adhesion takes up. `F*` is that of `s = 1`,
    /// because `s` changes no force until nuclei overlap.
    fn squeeze(&self, adhesion: f64) -> f64 {
        let kernel = Kernel {
            s: 1.0,
            ..self.geometry.kernel
        };
        let [short, long] = MOST_LOAD;
        let most = short + (long - short) * (kernel.reach / kernel.diameter - 2.0).clamp(0.0, 1.0);
        let load = adhesion * kernel.critical_ratio() / self.scenario.repulsion / most;
        load * load * load
    }

    fn binding(&self, adhesion: f64) -> f64 {
        (self.geometry.energies).binding(self.scenario.repulsion, adhesion)
    }

    /// The µm over which adhesion acts.
    fn span(&self) -> f64 {
        self.scenario.reach - self.scenario.diameter
    }
}
