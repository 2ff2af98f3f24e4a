//! Where the cells of a scenario begin, and how that is read.

use serde::{Deserialize, Serialize};

use super::json::Whole;

/// Where the cells begin. Lengths are in µm.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "shape", rename_all = "lowercase", try_from = "StartFields")]
#[non_exhaustive]
pub enum Start {
    /// At random in a disc about the origin.
    Disc {
        /// The radius of the disc.
        radius: f64,
        /// The least distance between two centres; 0 for none.
        min_gap: f64,
    },
    /// On the sites of a triangular lattice nearest the origin, with the types at random.
    Lattice {
        /// The distance between neighbouring sites.
        spacing: f64,
    },
    /// A packed ball for each type, side by side. A single type makes two balls.
    #[non_exhaustive]
    Aggregates {
        /// The distance between neighbouring cells.
        spacing: f64,
        /// How much farther apart two balls are than if they touched.
        gap: f64,
    },
    /// One packed ball, with one type as its core and the others as shells around it, in order.
    #[non_exhaustive]
    Shell {
        /// The distance between neighbouring cells.
        spacing: f64,
        /// The index of the type in the middle.
        core: u8,
    },
    /// At given places, which makes a saved state a scenario too.
    Cells {
        /// The first coordinate of each cell.
        x: Vec<f64>,
        /// The second coordinate of each cell.
        y: Vec<f64>,
        /// The index of each cell's type.
        #[serde(rename = "type")]
        kinds: Vec<u8>,
    },
    /// Evenly all over the scenario's dish, with the types at random.
    Dish,
    /// The saved state of cells that crawl or divide. In JSON it is `cells`, with further lists.
    #[non_exhaustive]
    #[serde(rename = "cells")]
    Snapshot {
        /// The first coordinate of each cell.
        x: Vec<f64>,
        /// The second coordinate of each cell.
        y: Vec<f64>,
        /// The index of each cell's type.
        #[serde(rename = "type")]
        kinds: Vec<u8>,
        /// Each cell's heading, in radians from the x axis. If there are none, they are drawn at random.
        #[serde(rename = "heading", skip_serializing_if = "Vec::is_empty")]
        headings: Vec<f64>,
        /// The share of its cycle that each cell has behind it. If there are none, they are spread out.
        #[serde(rename = "age", skip_serializing_if = "Vec::is_empty")]
        ages: Vec<f64>,
    },
}

impl Start {
    /// The coordinates and the type of every cell, if it gives them as a saved state does.
    pub(crate) fn listed(&self) -> Option<(&[f64], &[f64], &[u8])> {
        match self {
            Self::Cells { x, y, kinds } | Self::Snapshot { x, y, kinds, .. } => Some((x, y, kinds)),
            _ => None,
        }
    }

    pub(crate) fn lists_cells(&self) -> bool {
        self.listed().is_some()
    }

    /// The positions and types that this start lists. The other shapes list none.
    pub(crate) fn given_cells(&self) -> (Vec<[f64; 2]>, &[u8]) {
        let (x, y, kinds) = self.listed().unwrap_or_default();
        (x.iter().zip(y).map(|(&x, &y)| [x, y]).collect(), kinds)
    }

    /// One for every cell, or none.
    pub(crate) fn headings(&self) -> &[f64] {
        match self {
            Self::Snapshot { headings, .. } => headings,
            _ => &[],
        }
    }

    /// One for every cell, or none.
    pub(crate) fn ages(&self) -> &[f64] {
        match self {
            Self::Snapshot { ages, .. } => ages,
            _ => &[],
        }
    }

    /// Gives the listed cells of [`Self::cells`] their `headings` and `ages`. Either list may be empty.
    pub(crate) fn with_memory(self, headings: Vec<f64>, ages: Vec<f64>) -> Self {
        match self {
            Self::Cells { x, y, kinds } if headings.len() + ages.len() > 0 => Self::Snapshot {
                x,
                y,
                kinds,
                headings,
                ages,
            },
            other => other,
        }
    }

    /// A start at exactly these cells.
    pub(crate) fn cells(positions: &[[f64; 2]], kinds: &[u8]) -> Self {
        let (x, y) = positions.iter().map(|&[x, y]| (x, y)).unzip();
        Self::Cells {
            x,
            y,
            kinds: kinds.to_vec(),
        }
    }
}

/// The fields of every shape of [`Start`]. Reading them flat streams long lists and keeps the path
/// to a bad entry, both of which serde's tagged enums lose.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StartFields {
    shape: Shape,
    radius: Option<f64>,
    min_gap: Option<f64>,
    spacing: Option<f64>,
    gap: Option<f64>,
    core: Option<Whole<u8>>,
    x: Option<Vec<f64>>,
    y: Option<Vec<f64>>,
    #[serde(rename = "type")]
    kinds: Option<Vec<Whole<u8>>>,
    heading: Option<Vec<f64>>,
    age: Option<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Disc,
    Lattice,
    Aggregates,
    Shell,
    Cells,
    Dish,
}

impl TryFrom<StartFields> for Start {
    type Error = String;

    fn try_from(mut fields: StartFields) -> Result<Self, String> {
        fn take<T>(field: &mut Option<T>, name: &str) -> Result<T, String> {
            field
                .take()
                .ok_or_else(|| format!("this shape needs the field `{name}`"))
        }
        let start = match fields.shape {
            Shape::Disc => Self::Disc {
                radius: take(&mut fields.radius, "radius")?,
                min_gap: fields.min_gap.take().unwrap_or(0.0),
            },
            Shape::Lattice => Self::Lattice {
                spacing: take(&mut fields.spacing, "spacing")?,
            },
            Shape::Aggregates => Self::Aggregates {
                spacing: take(&mut fields.spacing, "spacing")?,
                gap: fields.gap.take().unwrap_or(0.0),
            },
            Shape::Shell => Self::Shell {
                spacing: take(&mut fields.spacing, "spacing")?,
                core: fields.core.take().map_or(0, |core| core.0),
            },
            Shape::Cells => Self::Cells {
                x: take(&mut fields.x, "x")?,
                y: take(&mut fields.y, "y")?,
                kinds: Whole::list(take(&mut fields.kinds, "type")?),
            }
            .with_memory(
                fields.heading.take().unwrap_or_default(),
                fields.age.take().unwrap_or_default(),
            ),
            Shape::Dish => Self::Dish,
        };
        let unused = [
            ("radius", fields.radius.is_some()),
            ("min_gap", fields.min_gap.is_some()),
            ("spacing", fields.spacing.is_some()),
            ("gap", fields.gap.is_some()),
            ("core", fields.core.is_some()),
            ("x", fields.x.is_some()),
            ("y", fields.y.is_some()),
            ("type", fields.kinds.is_some()),
            ("heading", fields.heading.is_some()),
            ("age", fields.age.is_some()),
        ];
        match unused.iter().find(|(_, given)| *given) {
            Some((name, _)) => Err(format!("the field `{name}` belongs to another shape")),
            None => Ok(start),
        }
    }
}
