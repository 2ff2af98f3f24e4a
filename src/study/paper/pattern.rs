//! Names the pattern of two equally numerous types, from two measures.

use super::Sample;

/// What two types have formed. With no preference, both measures are near one half.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pattern {
    Mixed,
    Sorted,
    LightEngulfed,
    DarkEngulfed,
    Unclear,
}

impl Pattern {
    pub const ALL: [Self; 5] = [
        Self::Mixed,
        Self::Sorted,
        Self::LightEngulfed,
        Self::DarkEngulfed,
        Self::Unclear,
    ];

    pub fn of(sample: &Sample) -> Self {
        match (sample.dark_rim_share, sample.heterotypic_fraction) {
            (0.65.., _) => Self::LightEngulfed,
            (..=0.35, _) => Self::DarkEngulfed,
            (_, ..=0.45) => Self::Sorted,
            (_, 0.53..) => Self::Mixed,
            _ => Self::Unclear,
        }
    }

    /// Its name, and the test that [`Self::of`] applies.
    pub fn words(self) -> [&'static str; 2] {
        match self {
            Self::Mixed => ["mixed", "53% or more of contacts are unlike"],
            Self::Sorted => ["sorted", "45% or less of contacts are unlike"],
            Self::LightEngulfed => ["light inside dark", "65% or more of the rim is dark"],
            Self::DarkEngulfed => ["dark inside light", "65% or more of the rim is light"],
            Self::Unclear => ["no clear pattern", "none of these"],
        }
    }
}
