//! The one description of a run: preset, file, link and API argument.

use serde::{Deserialize, Serialize};

use super::{
    Event, Kernel,
    colour::TypeColour,
    json::{StartFields, Whole},
    rounded,
};

/// Everything that decides a run. The default is the `sorting` preset.
///
/// ```
/// let scenario = cellsort::Scenario::from_json(r#"{"repulsion": 50}"#)?;
/// assert!(!scenario.stability()?.h_stable);
/// # Ok::<(), cellsort::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// The version of the format. Reading and writing JSON set it to the earliest that has all
    /// the fields in use.
    #[serde(deserialize_with = "Whole::read")]
    pub version: u32,
    /// How soft the nucleus is, with `0 < s ≤ 2`: inside it the force goes as `r^(2s-3)`.
    pub s: f64,
    /// `Fr`, in µm/(µg s).
    pub repulsion: f64,
    /// `dr`, the diameter of a cell in µm. Its nucleus has half of it.
    pub diameter: f64,
    /// `da`, the distance in µm at which adhesion ends.
    pub reach: f64,
    /// `m`, the mass of a cell in µg. It only sets the pace.
    pub mass: f64,
    /// One to six types of cell.
    pub types: Vec<CellType>,
    /// `adhesion[p][q]` is how type `p` is drawn to type `q`, in µm/(µg s).
    pub adhesion: Vec<Vec<f64>>,
    /// Where the cells begin.
    pub start: Start,
    /// `D`, the diffusion coefficient of a free cell in µm²/s.
    pub noise: f64,
    /// Decides the placement and the noise. Cells that `start` lists also enter the noise.
    #[serde(deserialize_with = "Whole::read")]
    pub seed: u64,
    /// Since version 2. They are in order of time, except while a file is being checked.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) events: Vec<Event>,
}

/// A population of like cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CellType {
    /// The name in legends and tables.
    pub name: String,
    /// How many there are.
    #[serde(deserialize_with = "Whole::read")]
    pub count: usize,
    /// Since version 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) colour: Option<TypeColour>,
}

impl CellType {
    /// `count` cells called `name`.
    pub fn new(name: impl Into<String>, count: usize) -> Self {
        Self {
            name: name.into(),
            count,
            colour: None,
        }
    }
}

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
}

impl Start {
    /// Whether it gives every cell's place, as a saved state does.
    pub(crate) fn lists_cells(&self) -> bool {
        matches!(self, Self::Cells { .. })
    }

    /// The positions and types that this start lists. The other shapes list none.
    pub(crate) fn given_cells(&self) -> (Vec<[f64; 2]>, &[u8]) {
        match self {
            Self::Cells { x, y, kinds } => {
                (x.iter().zip(y).map(|(&x, &y)| [x, y]).collect(), kinds)
            }
            _ => Default::default(),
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

/// These values fill the gaps in every version 1 file, so they can never change.
impl Default for Scenario {
    fn default() -> Self {
        Self {
            version: 1,
            s: 1.0,
            repulsion: 100.0,
            diameter: 20.0,
            reach: 60.0,
            mass: 0.0018,
            types: vec![CellType::new("light", 400), CellType::new("dark", 400)],
            adhesion: vec![vec![2.5, 0.25], vec![0.25, 2.5]],
            start: Start::Disc {
                radius: 420.0,
                min_gap: 20.0,
            },
            noise: 0.0,
            seed: 1,
            events: Vec::new(),
        }
    }
}

impl Scenario {
    /// The latest version of the format.
    pub(crate) const VERSION: u32 = 2;

    /// The earliest version that holds this scenario. Earlier releases can then open it.
    pub(super) fn least_version(&self) -> u32 {
        let coloured = self.types.iter().any(|kind| kind.colour.is_some());
        let is_new_start = matches!(self.start, Start::Aggregates { .. } | Start::Shell { .. });
        let is_new = coloured || is_new_start || !self.events.is_empty() || self.cell_count() == 0;
        if is_new { 2 } else { 1 }
    }

    pub(crate) fn with_least_version(mut self) -> Self {
        self.version = self.least_version();
        self
    }

    /// All but the events and any cells that the start lists, so that it is quick to copy.
    pub(crate) fn parameters(&self) -> Self {
        Self {
            types: self.types.clone(),
            adhesion: self.adhesion.clone(),
            start: if self.start.lists_cells() {
                Start::cells(&[], &[])
            } else {
                self.start.clone()
            },
            events: Vec::new(),
            ..*self
        }
    }

    /// The parameters on one cell of each type that has any by these `counts`. Unlike
    /// [`Self::parameters`], it is a valid scenario.
    pub(crate) fn sample(&self, counts: &[usize]) -> Self {
        let mut sample = self.parameters();
        let is_empty = counts.iter().all(|&count| count == 0);
        for (kind, &count) in sample.types.iter_mut().zip(counts) {
            kind.count = usize::from(count > 0 || is_empty);
        }
        sample.start = Start::Lattice {
            spacing: self.diameter,
        };
        sample
    }

    /// The spacing of cells that are laid out side by side, just short of touching.
    pub(crate) fn packed_spacing(&self) -> f64 {
        rounded(1.05 * self.diameter, 3)
    }

    pub(crate) fn counts(&self) -> Vec<usize> {
        self.types.iter().map(|kind| kind.count).collect()
    }

    /// How type `p` responds to type `q`, or `None` if the matrix has no such entry.
    pub fn kernel(&self, p: usize, q: usize) -> Option<Kernel> {
        Some(self.kernel_with(*self.adhesion.get(p)?.get(q)?))
    }

    /// This scenario's kernel at any adhesion.
    pub(crate) fn kernel_with(&self, adhesion: f64) -> Kernel {
        Kernel {
            s: self.s,
            repulsion: self.repulsion,
            adhesion,
            diameter: self.diameter,
            reach: self.reach,
        }
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.types
            .iter()
            .fold(0, |sum, kind| sum.saturating_add(kind.count))
    }

    /// The index of each type that has any cells, or of every type if none has.
    pub(crate) fn types_with_cells(&self) -> impl Iterator<Item = usize> + Clone {
        let is_empty = self.cell_count() == 0;
        (0..self.types.len()).filter(move |&p| is_empty || self.types[p].count > 0)
    }

    /// Whether every pull is returned in kind. Only then do the cells descend an energy.
    pub(crate) fn is_symmetric(&self) -> bool {
        let matrix = &self.adhesion;
        (0..matrix.len()).all(|p| (0..p).all(|q| matrix[p][q] == matrix[q][p]))
    }
}
