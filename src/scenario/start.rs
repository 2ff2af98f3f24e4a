//! Where the cells of a scenario begin, and how that is read.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Continuation, Population, SavedCells, json::Whole};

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
    /// At given places.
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
    /// Where a run has come to. In JSON it is `cells`, with further fields.
    #[serde(rename = "cells")]
    Snapshot(Box<SavedCells>),
}

impl Start {
    pub(crate) fn lists_cells(&self) -> bool {
        matches!(self, Self::Cells { .. } | Self::Snapshot(_))
    }

    /// The cells that this start lists, and what it holds of their run. The other shapes have neither.
    pub(crate) fn saved(&self) -> Cow<'_, SavedCells> {
        let cells = match self {
            Self::Snapshot(saved) => return Cow::Borrowed(saved),
            Self::Cells { x, y, kinds } => Population::new(paired(x, y), kinds.clone()),
            _ => Population::default(),
        };
        Cow::Owned(SavedCells {
            cells,
            ..SavedCells::default()
        })
    }

    /// The positions and types that this start lists.
    pub(crate) fn given_cells(&self) -> (Vec<[f64; 2]>, &[u8]) {
        match self {
            Self::Cells { x, y, kinds } => (paired(x, y), kinds),
            Self::Snapshot(saved) => (saved.cells.positions.clone(), &saved.cells.kinds),
            _ => (Vec::new(), &[]),
        }
    }

    /// What it holds of the run that it goes on from, if it does.
    pub(crate) fn continuation(&self) -> Option<&Continuation> {
        match self {
            Self::Snapshot(saved) => Some(&saved.run),
            _ => None,
        }
    }

    /// The simulated seconds of all earlier legs.
    pub(crate) fn elapsed(&self) -> f64 {
        self.continuation().map_or(0.0, |run| run.elapsed)
    }

    /// All but the cells that it lists.
    pub(super) fn without_cells(&self) -> Self {
        match self {
            Self::Snapshot(saved) if !saved.is_of_version_2() => Self::from(SavedCells {
                cells: Population::default(),
                run: Continuation {
                    next_id: saved.next_id(),
                    ..saved.run.clone()
                },
            }),
            Self::Cells { .. } | Self::Snapshot(_) => Self::cells(&[], &[]),
            other => other.clone(),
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

fn paired(x: &[f64], y: &[f64]) -> Vec<[f64; 2]> {
    x.iter().zip(y).map(|(&x, &y)| [x, y]).collect()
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
    cycle: Option<Vec<f64>>,
    hazard: Option<Vec<f64>>,
    id: Option<Vec<Whole<u32>>>,
    parent: Option<Vec<Whole<i64>>>,
    run: Option<Continuation>,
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
            Shape::Cells => {
                let (x, y) = (take(&mut fields.x, "x")?, take(&mut fields.y, "y")?);
                let cells = Population {
                    positions: paired(&x, &y),
                    kinds: Whole::list(take(&mut fields.kinds, "type")?),
                    headings: fields.heading.take().unwrap_or_default(),
                    ages: fields.age.take().unwrap_or_default(),
                    cycles: fields.cycle.take().unwrap_or_default(),
                    hazards: fields.hazard.take().unwrap_or_default(),
                    ids: Whole::list(fields.id.take().unwrap_or_default()),
                    parents: Whole::list(fields.parent.take().unwrap_or_default()),
                };
                let run = fields.run.take().unwrap_or_default();
                if x.len() == y.len() {
                    SavedCells { cells, run }.into()
                } else {
                    // Validation refuses it, and names the list.
                    let kinds = cells.kinds;
                    Self::Cells { x, y, kinds }
                }
            }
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
            ("cycle", fields.cycle.is_some()),
            ("hazard", fields.hazard.is_some()),
            ("id", fields.id.is_some()),
            ("parent", fields.parent.is_some()),
            ("run", fields.run.is_some()),
        ];
        match unused.iter().find(|(_, given)| *given) {
            Some((name, _)) => Err(format!("the field `{name}` belongs to another shape")),
            None => Ok(start),
        }
    }
}
