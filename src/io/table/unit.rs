//! Units of length, as headers spell and garble them.

use serde::{Deserialize, Serialize};

/// The unit of a table's positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Unit {
    Px,
    Nm,
    #[cfg_attr(not(target_arch = "wasm32"), value(alias = "µm"))]
    Um,
    Mm,
    Cm,
    Inch,
}

impl Unit {
    /// The unit that `text` names, bare or in brackets.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let word = text.trim_matches(['(', ')', '[', ']', ' ']).to_lowercase();
        match word.trim_end_matches('s') {
            "px" | "pix" | "pixel" | "voxel" => Some(Self::Px),
            "nm" | "nanometer" | "nanometre" => Some(Self::Nm),
            "um" | "micron" | "micrometer" | "micrometre" => Some(Self::Um),
            "mm" | "millimeter" | "millimetre" => Some(Self::Mm),
            "cm" | "centimeter" | "centimetre" => Some(Self::Cm),
            "inch" | "inche" => Some(Self::Inch),
            word => {
                // A wrong code page turns µ into any few signs outside ASCII, or into `?`.
                let prefix = word.strip_suffix('m').filter(|prefix| !prefix.is_empty())?;
                prefix
                    .chars()
                    .all(|c| c == '?' || !c.is_ascii())
                    .then_some(Self::Um)
            }
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Px => "px",
            Self::Nm => "nm",
            Self::Um => "µm",
            Self::Mm => "mm",
            Self::Cm => "cm",
            Self::Inch => "inches",
        }
    }

    /// The length of this unit in µm. A pixel has none.
    pub(crate) fn micrometres(self) -> Option<f64> {
        match self {
            Self::Px => None,
            Self::Nm => Some(1e-3),
            Self::Um => Some(1.0),
            Self::Mm => Some(1e3),
            Self::Cm => Some(1e4),
            Self::Inch => Some(25_400.0),
        }
    }
}
