//! The words beside each figure. `tests/native/figures.rs` checks the findings against the runs.

use schemars::JsonSchema;
use serde::Serialize;

use super::Experiment;

/// What an experiment does, what was claimed of it, and what came out.
#[derive(Clone, Copy, Serialize, JsonSchema)]
pub(crate) struct Account {
    pub title: &'static str,
    method: &'static str,
    /// What the paper says or asks, or for a map what theory expects.
    claim: &'static str,
    verdict: Verdict,
    finding: &'static str,
}

#[derive(Clone, Copy, Serialize, JsonSchema)]
#[schemars(rename = "ClaimVerdict")]
enum Verdict {
    Holds,
    #[serde(rename = "Holds in part")]
    HoldsInPart,
    /// To a question that the paper leaves open.
    #[serde(rename = "Our answer")]
    Answer,
}

impl Experiment {
    pub fn account(self) -> Account {
        match self {
            Self::Kernels => Account {
                title: "Kernels",
                method: "The force K and the potential u between two cells for eight values of s, and the critical \
                         ratio F* against s.",
                claim: "A kernel is H-stable, so that no aggregate collapses, when repulsion over adhesion exceeds \
                        F*.",
                verdict: Verdict::HoldsInPart,
                finding: "Two of the printed values of F* differ from its formula, and from s ≈ 1.66 cells can still \
                          pile up in a band just above it.",
            },
            Self::Spacing => Account {
                title: "Spacing",
                method: "The least distance among 100 cells after 8 h, for eight values of s and eight of the \
                         repulsion.",
                claim: "Nuclei end up overlapping below F*, and apart above it, whatever s is.",
                verdict: Verdict::HoldsInPart,
                finding: "Nuclei overlap in every case below F*, but also in some above it: at ratios up to 30 when s \
                          is 0.75 or less, and up to 100 when s is 2.",
            },
            Self::Equilibria => Account {
                title: "Equilibria",
                method: "The crowded start, and the same 100 cells 8 h later, for three values of s at ratios 10 and \
                         100.",
                claim: "Below F* cells crowd together, in tight clusters when s is large; above it they form an even \
                        sheet.",
                verdict: Verdict::Holds,
                finding: "At ratio 10 cells come within 6 µm of each other, and closer the larger s is, while at ratio \
                          100 they stay over 17 µm apart for every s.",
            },
            Self::Scaling => Account {
                title: "Scaling",
                method: "Those six cases at equilibrium, with more cells, with heavier cells, and at constant total \
                         mass.",
                claim: "Mass sets only the time; more cells widen only an H-stable aggregate; and at constant total \
                        mass more cells settle later above F* but sooner below it.",
                verdict: Verdict::HoldsInPart,
                finding: "Doubling the mass halves the time and keeps the shape, and the diameter grows as √N only \
                          above F*, but at constant total mass 200 cells settle later than 50 on both sides.",
            },
            Self::Evolution => Account {
                title: "Evolution",
                method: "The least distance and the diameter over 50 h at s = 1.75, for 50, 100 and 200 cells.",
                claim: "With more cells the spacing shrinks and the diameter holds below F*, and the reverse above \
                        it.",
                verdict: Verdict::Holds,
                finding: "From 50 to 200 cells the spacing falls by more than half in a steady diameter at ratio 10, \
                          while at ratio 100 it stays between 17 and 20 µm and the diameter doubles.",
            },
            Self::Sorting => Account {
                title: "Sorting",
                method: "800 cells of two types after 48 h, for three orders of adhesion and three values of s.",
                claim: "The order of the adhesions gives a checkerboard, clusters of one type, or islands of one type \
                        inside the other, whatever s is.",
                verdict: Verdict::HoldsInPart,
                finding: "Clusters and engulfed islands form and s changes nothing, but mixing is far from a \
                          checkerboard: under 60% of contacts are unlike, where chance gives 50%.",
            },
            Self::MeanField => Account {
                title: "Mean field",
                method: "From 30 to 1,000 cells at one total mass, after 1 h at ratio 10 and at equilibrium at ratio \
                         100, beside the steady density that the kernel alone gives. The distance is how far cells \
                         must move in or out, on average, to match that density.",
                claim: "At a fixed total mass, more and more cells tend to a continuum, but only if they are not \
                        H-stable.",
                verdict: Verdict::HoldsInPart,
                finding: "H-stable cells spread as √N, and at s = 1 the others come within 0.2 µm of the continuum. \
                          But 1,000 cells have not converged at s = 0.25, where they are 10 µm short, nor at \
                          s = 1.75, where they jam in uneven clusters about 0.5 µm off.",
            },
            Self::Taxis => Account {
                title: "Taxis",
                method: "The least distance among 100 cells after 8 h, as a spot draws them in ever more strongly. \
                         Taxis is our addition.",
                claim: "It ends by asking how chemotaxis or durotaxis would change the stable configurations.",
                verdict: Verdict::Answer,
                finding: "H-stability no longer keeps nuclei apart: they overlap from χ = 1 µm²/s at ratio 40, and \
                          from 10 at ratio 100. Below F* they overlap anyway, and up to χ = 10 the spacing changes by \
                          under 1 µm.",
            },
            Self::SpacingMap => Account {
                title: "Spacing map",
                method: "The least distance among 100 cells after 8 h, over the plane of s and the ratio.",
                claim: "F* parts the cases in which nuclei overlap from those in which they do not.",
                verdict: Verdict::HoldsInPart,
                finding: "For every s up to 1.75 nuclei part between ratios 30 and 40, however far F* falls. The \
                          outlook follows that border. At s = 2 some cells of the heap stay merged all the way to \
                          80.",
            },
            Self::AdhesionMap => Account {
                title: "Adhesion map",
                method: "The pattern of 400 cells after 12 h, over the plane of the two adhesions between like \
                         cells.",
                claim: "Types mix when like cells stick less, on average, than unlike ones, and sort when both stick \
                        more; otherwise the stickier type goes inside.",
                verdict: Verdict::HoldsInPart,
                finding: "Each pattern appears in its corner, but the cells jam with no clear pattern where the three \
                          adhesions are alike, and engulfment reaches into the zone of mixing.",
            },
        }
    }
}
