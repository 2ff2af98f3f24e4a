//! The outlook in a sentence. Each opens with a few words and a colon, which the page sets in bold.
//! The page has room for about 110 characters.

use super::{Calibre, Finding, Outlook, OutlookKind};
use crate::behaviour::motility;
use crate::{
    scenario::{Scenario, rounded},
    theory::PairStability,
};

/// Cells get this many times `dr / (m Fr)`, the time in which a squeezed pair parts, to follow
/// the outlook. The heap of the `crystal` preset needs about a third of that.
const PATIENCE: f64 = 15.0;
/// Above this `s`, the push between two nuclei fades as they merge.
const SOFT: f64 = 1.5;
/// Soft nuclei this close, in diameters, are reported at once.
const MERGED: f64 = 0.01;

impl Outlook {
    /// What to expect. `weakest` is the pair that decides the paper's verdict.
    pub(crate) fn expectation(&self, scenario: &Scenario, weakest: PairStability) -> String {
        let (spacing, calibre) = (self.spacing.unwrap_or_default(), Calibre::of(scenario));
        let spacing = match rounded(spacing / calibre.mean, 2) {
            _ if calibre.is_even() => format!("{} µm", rounded(spacing, 3)),
            1.0 => "one diameter".into(),
            share => format!("{share} diameters"),
        };
        let effect = match self.kind {
            OutlookKind::Spaced => "keep them spaced",
            OutlookKind::Borderline => "be borderline",
            OutlookKind::Crowded => "crowd them",
            OutlookKind::Collapse => "crush them",
            OutlookKind::Dispersed => "not hold them",
        };
        let (shaking, pulls) = match (scenario.noise > 0.0, scenario.has(&motility::BEHAVIOUR)) {
            (true, true) => ("noise and crawling", "pull"),
            (false, true) => ("crawling", "pulls"),
            _ => ("noise", "pulls"),
        };
        let causes = match scenario.beyond_outlook()[..] {
            [ref first @ .., last] if !first.is_empty() => {
                format!("{} and {last}", first.join(", "))
            }
            ref fewer => fewer.concat(),
        };
        match self.kind {
            _ if !scenario.has_equal_pulls() => format!(
                "Unequal pulls: the outlook does not hold, and the cells may never rest. Equal \
                 ones would {effect}."
            ),
            _ if !self.applies && causes.is_empty() => format!(
                "Beyond the outlook: the cells differ too much in size. At one size, the forces \
                 would {effect}."
            ),
            _ if !self.applies => format!(
                "Beyond the outlook: {causes} can squeeze cells. Pair forces alone would {effect}."
            ),
            OutlookKind::Spaced if weakest.ratio.is_none() => {
                "Nothing sticks: the cells push apart until they no longer overlap.".into()
            }
            OutlookKind::Spaced if !weakest.h_stable => format!(
                "Spaced, at about {spacing}: one pair breaks the paper's rule, but no cell has \
                 only unlike neighbours."
            ),
            OutlookKind::Spaced => format!(
                "Spaced, at about {spacing}: cells that start apart stay apart, and more of \
                 them make a larger tissue."
            ),
            OutlookKind::Borderline if self.finding == Finding::Loosened => format!(
                "Borderline: the tissue may hold together, or {shaking} may pull weakly bound \
                 cells away from it."
            ),
            OutlookKind::Borderline if self.finding == Finding::Knocked => format!(
                "Borderline: the cells may stay about {spacing} apart, or {shaking} may knock \
                 nuclei together."
            ),
            OutlookKind::Dispersed => format!(
                "Dispersing: {shaking} {pulls} the tissue apart, because adhesion is too weak to \
                 hold {}.",
                if scenario.types_with_cells().count() > 1 {
                    "every type"
                } else {
                    "its cells"
                }
            ),
            OutlookKind::Borderline => format!(
                "Borderline: the cells may stay about {spacing} apart, or be pressed together \
                 until some nuclei overlap."
            ),
            OutlookKind::Crowded => "Crowded: a large tissue does not collapse, but it packs so \
                                     tightly that its nuclei overlap."
                .into(),
            OutlookKind::Collapse => "Collapsing: adhesion wins, so a large tissue crushes \
                                      together, the tighter the more cells it has."
                .into(),
        }
    }
}

impl Scenario {
    /// What is seen and why, if running cells go against the outlook. Their nuclei have
    /// had an `overlap`, or none, for `seconds` under this outlook.
    pub(crate) fn contradiction(
        &self,
        overlap: bool,
        d_min: f64,
        seconds: f64,
    ) -> Option<&'static str> {
        let Calibre { small, large, .. } = Calibre::of(self);
        let merged = overlap && self.s > SOFT && d_min < MERGED * small;
        if !merged && seconds < PATIENCE * large / (self.mass * self.repulsion) {
            return None;
        }
        let Outlook { kind, applies, .. } = self.outlook();
        let sentence = match (kind, overlap) {
            (OutlookKind::Spaced | OutlookKind::Borderline, true) if self.s > SOFT => {
                "Nuclei have merged: this soft, they hardly push once they lie on one another. \
                 Lower s, or start them apart."
            }
            (OutlookKind::Spaced, true) if self.noise > 0.0 => {
                "Some nuclei overlap: the forces alone would space the cells, but noise knocks \
                 them into one another."
            }
            (OutlookKind::Spaced, true) if self.has(&motility::BEHAVIOUR) => {
                "Some nuclei overlap: the forces alone would space the cells, but they crawl \
                 into one another."
            }
            (OutlookKind::Spaced, true) => {
                "Some nuclei overlap: the forces would space cells, but these were \
                 pressed together and have not come free."
            }
            (OutlookKind::Crowded, false) => {
                "Crowded, but not yet: no nuclei overlap so far. A small or unsorted tissue can \
                 hold out for long."
            }
            (OutlookKind::Collapse, false) => {
                "Collapsing, but not yet: no nuclei overlap so far. A small or unsorted tissue \
                 can hold out for long."
            }
            _ => return None,
        };
        applies.then_some(sentence)
    }
}
