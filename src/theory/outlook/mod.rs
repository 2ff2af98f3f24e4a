//! The outlook: what a large tissue of the whole mixture will do. `docs/model.md` outlines the method.

mod agitation;
mod bands;
mod calibre;
mod energies;
mod hazards;
mod mixture;
mod words;

use std::{cell::RefCell, rc::Rc};

use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use bands::{Knob, Track};

use super::Kernel;
use crate::scenario::Scenario;
use calibre::Calibre;
use energies::Energies;
use hazards::Hazards;
use mixture::Mixture;

/// The spacing, in diameters, at which nuclei touch.
const NUCLEUS: f64 = 0.5;
/// A closer spacing is borderline: a real tissue is uneven, and tighter in places than a lattice.
const SAFE_SPACING: f64 = 0.75;

/// Where a large tissue is heading, if its cells start apart. Types without cells do not count.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Outlook {
    /// Whether the nuclei will keep apart, and the tissue together.
    pub kind: OutlookKind,
    /// The distance between neighbours in µm, or `None` if the tissue is crowded, collapses or disperses.
    /// If sizes differ, it is for two cells of the mean of the types' diameters, and others lie in proportion.
    pub spacing: Option<f64>,
    /// Whether the method covers this scenario. It does not with a wall, taxis or division, and the
    /// other fields are then for the pair forces alone. Nor does it with unequal pulls, and they are
    /// then for the mean of each two. Nor does it if types differ over threefold in diameter, or one
    /// has a spread over 0.3, and they are then for cells of one size.
    pub applies: bool,
    #[serde(skip)]
    finding: Finding,
}

/// What becomes of a large tissue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OutlookKind {
    /// No nuclei overlap, and it holds together.
    Spaced,
    /// It can keep its spacing, but its nuclei may be pressed or knocked together, or cells may leave.
    Borderline,
    /// Its density is bounded, but its nuclei overlap.
    Crowded,
    /// It gets denser instead of larger.
    Collapse,
    /// Noise or crawling pulls it apart, or drives one type out of it.
    Dispersed,
}

/// A kind of outlook, with the reason for one that is borderline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    Spaced,
    /// Adhesion may press nuclei together.
    Pressed,
    /// Noise or crawling may knock them together.
    Knocked,
    /// Noise or crawling may free cells.
    Loosened,
    Crowded,
    Collapse,
    Dispersed,
}

impl Finding {
    fn kind(self) -> OutlookKind {
        match self {
            Self::Spaced => OutlookKind::Spaced,
            Self::Pressed | Self::Knocked | Self::Loosened => OutlookKind::Borderline,
            Self::Crowded => OutlookKind::Crowded,
            Self::Collapse => OutlookKind::Collapse,
            Self::Dispersed => OutlookKind::Dispersed,
        }
    }
}

/// All that the outlook needs to know of the dimensions, `s`, the diameter and the reach.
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
            ..scenario.kernel_at(1.0, Calibre::of(scenario).mean)
        };
        LAST.with_borrow_mut(|last| {
            last.take_if(|geometry| geometry.kernel != kernel);
            last.get_or_insert_with(|| Rc::new(Self::new(kernel, Energies::new(kernel))))
                .clone()
        })
    }

    fn new(kernel: Kernel, energies: Energies) -> Self {
        Self {
            kernel,
            f_star: kernel.critical_ratio(),
            stacking_threshold: kernel.stacking_threshold(),
            energies,
        }
    }

    fn with_s(&self, s: f64) -> Self {
        Self::new(Kernel { s, ..self.kernel }, self.energies.clone().with_s(s))
    }

    /// What the regular arrangements say, with no regard to disorder, noise or crawling.
    fn judge_lattices(&self, repulsion: f64, mixture: &Mixture, calibre: &Calibre) -> Finding {
        let adhesion = mixture.greatest_adhesion();
        let (ratio, energies) = (repulsion / adhesion, &self.energies);
        let spacing = energies.first_minimum(repulsion, adhesion);
        let weighted =
            (calibre.ratio > 1.0).then(|| mixture.weighted(calibre, repulsion / self.f_star));
        if weighted.map_or(ratio, |it| repulsion / it.greatest_adhesion()) <= self.f_star {
            Finding::Collapse
        } else if spacing <= NUCLEUS {
            Finding::Crowded
        } else if self.stacking_threshold.is_some_and(|most| ratio <= most)
            || spacing < SAFE_SPACING
            || energies.least_energy(repulsion, adhesion, mixture.pairs()) < SAFE_SPACING
        {
            Finding::Pressed
        } else {
            Finding::Spaced
        }
    }

    fn judge(&self, scenario: &Scenario) -> Finding {
        let (mixture, calibre) = (&Mixture::of(scenario), &Calibre::of(scenario));
        let hazards = Hazards {
            scenario,
            geometry: self,
            mixture,
            calibre,
        };
        // A wall or a cue can hold cells in, and division can make up for those that leave.
        let is_free = scenario.beyond_outlook().is_empty();
        match self.judge_lattices(scenario.repulsion, mixture, calibre) {
            Finding::Spaced | Finding::Pressed if is_free && hazards.disperses() => {
                Finding::Dispersed
            }
            Finding::Spaced if hazards.may_press() => Finding::Pressed,
            Finding::Spaced if is_free && hazards.may_knock() => Finding::Knocked,
            Finding::Spaced if is_free && hazards.may_loosen() => Finding::Loosened,
            finding => finding,
        }
    }
}

impl Scenario {
    /// The outlook of a valid scenario.
    pub(crate) fn outlook(&self) -> Outlook {
        self.outlook_from(Geometry::of(self).judge(self))
    }

    /// The outlook by the lattices alone. It is `spaced` for any weak adhesion, whatever the noise,
    /// so it can set an upper bound on the adhesions that are inferred.
    pub(crate) fn lattice_outlook(&self) -> Outlook {
        let (mixture, calibre) = (&Mixture::of(self), &Calibre::of(self));
        self.outlook_from(Geometry::of(self).judge_lattices(self.repulsion, mixture, calibre))
    }

    fn outlook_from(&self, finding: Finding) -> Outlook {
        let kind = finding.kind();
        let spacing = matches!(kind, OutlookKind::Spaced | OutlookKind::Borderline).then(|| {
            let (geometry, adhesion) = (Geometry::of(self), Mixture::of(self).greatest_adhesion());
            let rough = geometry.energies.first_minimum(self.repulsion, adhesion);
            geometry.energies.refine(self.repulsion, adhesion, rough)
        });
        Outlook {
            kind,
            spacing,
            applies: self.has_equal_pulls()
                && self.beyond_outlook().is_empty()
                && Calibre::of(self).is_covered,
            finding,
        }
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
        self.behaviours().filter_map(|it| it.law.squeezes).collect()
    }
}
