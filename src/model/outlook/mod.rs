//! The outlook: what a large tissue of the whole mixture will do. `docs/model.md` has the method.

mod bands;
mod energies;
mod mixture;
mod words;

use std::{cell::RefCell, rc::Rc};

use serde::Serialize;

pub(crate) use bands::{Knob, Track};

use super::{Kernel, Scenario};
use energies::Energies;
use mixture::Mixture;

/// The spacing, in diameters, at which nuclei touch.
const NUCLEUS: f64 = 0.5;
/// A closer spacing is borderline: a real tissue is uneven, and tighter in places than a lattice.
const SAFE_SPACING: f64 = 0.75;

/// Where a large tissue is heading, if its cells start apart. Types without cells do not count.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Outlook {
    /// Whether the nuclei will keep apart.
    pub kind: OutlookKind,
    /// The distance between neighbours in µm, or `None` if the tissue is crowded or collapses.
    pub spacing: Option<f64>,
    /// Whether the method covers this scenario. It does not with a wall, taxis or division, and the
    /// other fields are then for the pair forces alone. Nor does it with unequal pulls, and they are
    /// then for the mean of each two.
    pub applies: bool,
}

/// What becomes of a large tissue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OutlookKind {
    /// No nuclei overlap.
    Spaced,
    /// It can keep its spacing, but a closer or stacked arrangement is near or has less energy.
    Borderline,
    /// Its density is bounded, but its nuclei overlap.
    Crowded,
    /// It gets denser instead of larger.
    Collapse,
}

/// All that the outlook needs to know of `s`, the diameter and the reach.
struct Geometry {
    kernel: Kernel,
    f_star: f64,
    stacking_threshold: Option<f64>,
    energies: Energies,
}

impl Geometry {
    /// The last one is kept, since every track of the page asks for it as a slider moves.
    fn of(scenario: &Scenario) -> Rc<Self> {
        thread_local!(static LAST: RefCell<Option<Rc<Geometry>>> = const { RefCell::new(None) });
        let kernel = Kernel {
            repulsion: 1.0,
            ..scenario.kernel_with(1.0)
        };
        LAST.with_borrow_mut(|last| {
            last.take_if(|geometry| geometry.kernel != kernel);
            last.get_or_insert_with(|| Rc::new(Self::new(kernel)))
                .clone()
        })
    }

    fn new(kernel: Kernel) -> Self {
        Self {
            kernel,
            f_star: kernel.critical_ratio(),
            stacking_threshold: kernel.stacking_threshold(),
            energies: Energies::new(kernel),
        }
    }

    fn kind(&self, repulsion: f64, mixture: &Mixture) -> OutlookKind {
        let adhesion = mixture.greatest_adhesion();
        let (ratio, energies) = (repulsion / adhesion, &self.energies);
        let spacing = energies.first_minimum(repulsion, adhesion);
        if ratio <= self.f_star {
            OutlookKind::Collapse
        } else if spacing <= NUCLEUS {
            OutlookKind::Crowded
        } else if self.stacking_threshold.is_some_and(|most| ratio <= most)
            || spacing < SAFE_SPACING
            || energies.least_energy(repulsion, adhesion, mixture.pairs()) < SAFE_SPACING
        {
            OutlookKind::Borderline
        } else {
            OutlookKind::Spaced
        }
    }
}

impl Scenario {
    /// The outlook of a valid scenario.
    pub(crate) fn outlook(&self) -> Outlook {
        let (geometry, mixture) = (Geometry::of(self), Mixture::of(self));
        let kind = geometry.kind(self.repulsion, &mixture);
        let spacing = matches!(kind, OutlookKind::Spaced | OutlookKind::Borderline).then(|| {
            let (adhesion, energies) = (mixture.greatest_adhesion(), &geometry.energies);
            let rough = energies.first_minimum(self.repulsion, adhesion);
            energies.refine(self.repulsion, adhesion, rough)
        });
        Outlook {
            kind,
            spacing,
            applies: self.has_equal_pulls() && self.beyond_outlook().is_empty(),
        }
    }

    /// The share of each type with cells in the mix of the greatest mean adhesion; all 0 without any adhesion.
    pub(crate) fn stickiest_mix(&self) -> [f64; super::limits::TYPES] {
        Mixture::of(self).stickiest().1
    }

    fn has_equal_pulls(&self) -> bool {
        let mutual = |p: usize| {
            self.types_with_cells()
                .all(|q| self.adhesion[p][q] == self.adhesion[q][p])
        };
        self.types_with_cells().all(mutual)
    }

    /// What can press the cells together, besides their adhesion.
    fn beyond_outlook(&self) -> Vec<&'static str> {
        let all = [
            self.dish.map(|_| "a wall"),
            self.has_taxis().then_some("taxis"),
            self.divides().then_some("growth"),
        ];
        all.into_iter().flatten().collect()
    }
}
