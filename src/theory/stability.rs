//! The H-stability verdict, for each pair of types and overall.

use schemars::JsonSchema;
use serde::Serialize;

use super::Outlook;
use crate::scenario::{Error, RELEASE, Scenario};

/// Whether the density stays bounded however many cells there are, and what they will do.
///
/// Types without cells count only in `pairs` and `symmetric`.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Stability {
    /// The ratio of repulsion to adhesion that every pair must exceed.
    pub f_star: f64,
    /// See [`Kernel::stacking_threshold`](super::Kernel::stacking_threshold).
    pub stacking_threshold: Option<f64>,
    /// The paper's verdict: every pair is H-stable.
    pub h_stable: bool,
    /// Some pair is not H-stable, or is but lies under the stacking threshold.
    pub may_collapse: bool,
    /// Whether the matrix is symmetric. The theory covers no other.
    pub symmetric: bool,
    /// The pair with the least ratio, which is the one at fault if any is.
    pub weakest: PairStability,
    /// Every entry of the matrix, row by row.
    pub pairs: Vec<PairStability>,
    /// `H-stable` or `Not H-stable`.
    #[schemars(extend("enum" = ["H-stable", "Not H-stable"]))]
    pub verdict: &'static str,
    /// What a large tissue of the whole mixture will do.
    pub outlook: Outlook,
    /// The outlook, in plain words that may change between releases.
    pub expectation: String,
    /// The version of cellsort that gave the verdict.
    pub release: &'static str,
}

/// The verdict on how type `p` is drawn to type `q`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PairStability {
    /// The row of the matrix.
    pub p: usize,
    /// The column of the matrix.
    pub q: usize,
    /// Repulsion over adhesion, or `None` without adhesion.
    pub ratio: Option<f64>,
    /// The ratio exceeds `F*`.
    pub h_stable: bool,
    /// The ratio does not exceed both `F*` and the stacking threshold.
    pub may_collapse: bool,
}

impl Scenario {
    /// Judges every entry of the adhesion matrix against `F*` and the stacking threshold, and
    /// gives the outlook.
    ///
    /// # Errors
    /// Those of [`Self::validate`].
    pub fn stability(&self) -> Result<Stability, Error> {
        self.validate()?;
        let kernel = self.kernel_with(1.0);
        let (f_star, stacking_threshold) = (kernel.critical_ratio(), kernel.stacking_threshold());
        let judge = |p: usize, q: usize| {
            let ratio = self.repulsion / self.adhesion[p][q].abs();
            PairStability {
                p,
                q,
                ratio: ratio.is_finite().then_some(ratio),
                h_stable: ratio > f_star,
                may_collapse: ratio <= stacking_threshold.unwrap_or(f_star),
            }
        };
        let types = self.types.len();
        let pairs: Vec<_> = (0..types * types)
            .map(|k| judge(k / types, k % types))
            .collect();
        let has_cells = |p: usize| self.types_with_cells().any(|kind| kind == p);
        // On a tie, like cells.
        let rank = |pair: &PairStability| (pair.ratio.unwrap_or(f64::INFINITY), pair.p != pair.q);
        let weakest = (pairs.iter().copied())
            .filter(|pair| has_cells(pair.p) && has_cells(pair.q))
            .reduce(|least, pair| {
                if rank(&pair) < rank(&least) {
                    pair
                } else {
                    least
                }
            })
            .unwrap_or(pairs[0]);
        let outlook = self.outlook();
        Ok(Stability {
            release: RELEASE,
            f_star,
            stacking_threshold,
            h_stable: weakest.h_stable,
            may_collapse: weakest.may_collapse,
            symmetric: self.is_symmetric(),
            weakest,
            verdict: if weakest.h_stable {
                "H-stable"
            } else {
                "Not H-stable"
            },
            outlook,
            expectation: outlook.expectation(self, weakest),
            pairs,
        })
    }
}
