//! Which of the six colours each type has.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Scenario, limits};

/// The colours of cells, in the order of the palette.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum TypeColour {
    Yellow,
    Blue,
    Orange,
    Mint,
    Purple,
    Olive,
}

impl TypeColour {
    pub const ALL: [Self; limits::TYPES] = [
        Self::Yellow,
        Self::Blue,
        Self::Orange,
        Self::Mint,
        Self::Purple,
        Self::Olive,
    ];
}

impl Scenario {
    /// For each type, its place in the palette. One that names no colour has that of its own place
    /// in `types`, or the next that is free.
    pub(crate) fn colours(&self) -> Vec<usize> {
        let mut colours: Vec<_> = (self.types.iter())
            .map(|kind| kind.colour.map(|colour| colour as usize))
            .collect();
        for p in 0..colours.len() {
            let mut palette = (p..p + limits::TYPES).map(|place| place % limits::TYPES);
            colours[p] = colours[p].or(palette.find(|&colour| !colours.contains(&Some(colour))));
        }
        colours.into_iter().flatten().collect()
    }

    /// Gives the types these colours. If they have them anyway, none is named.
    pub(super) fn set_colours(&mut self, colours: &[usize]) {
        let usual = colours.iter().copied().eq(0..colours.len());
        for (kind, &colour) in self.types.iter_mut().zip(colours) {
            kind.colour = (!usual).then_some(TypeColour::ALL[colour]);
        }
    }
}
