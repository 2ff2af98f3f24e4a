//! What can spoil a tissue whose lattices are spaced: disorder, noise and crawling.
//!
//! Each test compares two energies or two forces, and its constants were set by runs. Those of the plane were also set
//! so that the presets which sort two types by noise or by crawling stay `spaced`.
//! `tests/native/outlook/promise.rs` tests them on other runs.

use super::{Calibre, Geometry, Mixture, agitation::Agitation};
use crate::{scenario::Scenario, theory::Kernel};

/// The constants that differ between a plane and space.
struct Margins {
    /// The greatest adhesion, as a share of `Fr/F*`, at reaches of up to two diameters and from three.
    /// A short reach takes in few neighbours, so it averages out less of their disorder.
    most_load: [f64; 2],
    /// What sizes add to that load, as a share of it: for each factor of e between the diameters of two types, and
    /// for a spread of 1. A large cell draws in many small ones, and they push back no harder than one of its own.
    size_load: [f64; 2],
    /// The temperature, in `Fr dr`, at which cells under no load begin to knock their nuclei together.
    most_heat: f64,
    /// The binding, in temperatures, that keeps cells among their like.
    holds_like: f64,
    /// That which keeps them among unlike ones, at the same two reaches as the load.
    holds_unlike: [f64; 2],
    /// With less than this at best, a type boils off.
    boils: f64,
}

const FLAT: Margins = Margins {
    most_load: [0.82, 0.99],
    size_load: [0.25, 0.8],
    most_heat: 0.0303,
    holds_like: 7.0,
    holds_unlike: [4.0; 2],
    boils: 3.0,
};

/// More of a ball's cells lie on its surface, and one that leaves seldom finds its way back.
const SPACE: Margins = Margins {
    most_load: [0.9, 0.99],
    size_load: [0.3, 1.6],
    most_heat: 0.028,
    holds_like: 12.5,
    holds_unlike: [9.5, 12.5],
    boils: 5.5,
};

/// A cell among unlike ones feels more than any mix's mean adhesion: this share of the way from
/// the greatest mean to the strongest entry.
const UNEVENNESS: f64 = 0.3;
/// The share of the most heat for the bulk of a tissue, which has more pairs than its tightest part.
const BULK_SHARE: f64 = 0.905;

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
    pub calibre: &'a Calibre,
}

impl Hazards<'_> {
    /// Whether adhesion alone may press some nuclei together, where the tissue is disordered.
    pub fn may_press(&self) -> bool {
        self.squeeze(self.tightest()) > 1.0
    }

    /// Whether noise or crawling may close the room that the adhesion leaves between nuclei.
    /// Small cells have the lowest barrier against that.
    pub fn may_knock(&self) -> bool {
        let (scenario, diameter) = (self.scenario, self.calibre.small);
        let most = self.margins().most_heat * scenario.repulsion * diameter;
        let tightest = self.tightest();
        let bulk = tightest.midpoint(self.mixture.even_adhesion());
        let share = (1.0 - self.squeeze(tightest)).min(BULK_SHARE - self.squeeze(bulk));
        let room = most * share.max(0.0);
        Agitation::of_types(scenario).any(|own| own.temperature(NUCLEI_WIDTH * diameter) > room)
    }

    /// Whether cells may leave, or the types part. Any type may end up at the rim, among its like
    /// or among any other, and the liveliest type shakes them all.
    pub fn may_loosen(&self) -> bool {
        let mut bindings = [f64::INFINITY; 2];
        for (p, row) in self.mixture.rows().enumerate() {
            for (q, &adhesion) in row.iter().enumerate() {
                let [small, _] = self.calibre.binding(p, q);
                let least = &mut bindings[usize::from(p != q)];
                *least = least.min(small * self.binding(adhesion));
            }
        }
        let margins = self.margins();
        let holds = [margins.holds_like, self.by_reach(margins.holds_unlike)];
        Agitation::of_types(self.scenario).any(|own| {
            let temperature = own.tearing_temperature(TEARING_WIDTH * self.span());
            let haste = own.haste(self.scenario, self.calibre.small);
            (bindings.iter().zip(holds)).any(|(&has, needs)| has < (needs + haste) * temperature)
        })
    }

    /// Whether some type leaves even the neighbours that bind it best.
    pub fn disperses(&self) -> bool {
        let mut types = Agitation::of_types(self.scenario).zip(self.mixture.rows().enumerate());
        types.any(|(own, (p, row))| {
            let needs = self.margins().boils * own.temperature(LEAVING_WIDTH * self.span());
            row.iter().enumerate().all(|(q, &adhesion)| {
                let [_, average] = self.calibre.binding(p, q);
                average * self.binding(adhesion) < needs
            })
        })
    }

    /// The adhesion in the tightest part of the tissue.
    fn tightest(&self) -> f64 {
        let mean = self.mixture.greatest_adhesion();
        mean + UNEVENNESS * (self.mixture.strongest() - mean)
    }

    /// The share of the room between nuclei that an adhesion takes up. `F*` is that of `s = 1`,
    /// because `s` changes no force until nuclei overlap.
    fn squeeze(&self, adhesion: f64) -> f64 {
        let kernel = Kernel {
            s: 1.0,
            ..self.geometry.kernel
        };
        let most = self.by_reach(self.margins().most_load);
        let load = adhesion * kernel.critical_ratio() / self.scenario.repulsion / most;
        let [by_ratio, by_spread] = self.margins().size_load;
        let Calibre { ratio, spread, .. } = *self.calibre;
        let load = load * (1.0 + by_ratio * libm::log(ratio) + by_spread * spread);
        load * load * load
    }

    /// A margin at this reach, from its values at up to two diameters and from three.
    fn by_reach(&self, [short, long]: [f64; 2]) -> f64 {
        let kernel = &self.geometry.kernel;
        short + (long - short) * (kernel.reach / kernel.diameter - 2.0).clamp(0.0, 1.0)
    }

    fn binding(&self, adhesion: f64) -> f64 {
        (self.geometry.energies).binding(self.scenario.repulsion, adhesion)
    }

    /// The µm over which adhesion acts.
    fn span(&self) -> f64 {
        self.geometry.kernel.reach - self.geometry.kernel.diameter
    }

    fn margins(&self) -> &'static Margins {
        if self.scenario.dimensions == 2 {
            &FLAT
        } else {
            &SPACE
        }
    }
}
