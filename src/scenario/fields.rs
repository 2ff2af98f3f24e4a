//! The one description of a run: preset, file, link and API argument.

use serde::{Deserialize, Serialize};

use crate::theory::Kernel;

use super::{
    Cue, Division, Event, Motility, Region, Start, Taxis, colour::TypeColour, json::Whole, rounded,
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
    /// Decides the placement and the noise. Cells that are listed by hand also enter the noise.
    #[serde(deserialize_with = "Whole::read")]
    pub seed: u64,
    /// Since version 2.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) cues: Vec<Cue>,
    /// Since version 2. Its edge is a wall.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) dish: Option<Region>,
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
    /// Since version 2, as are the fields after it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) colour: Option<TypeColour>,
    #[serde(default, skip_serializing_if = "Taxis::is_empty")]
    pub(crate) taxis: Taxis,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) motility: Option<Motility>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) division: Option<Division>,
    /// The mean seconds that a cell has left to live, whatever its age.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) lifetime: Option<f64>,
}

impl CellType {
    /// `count` cells called `name`.
    pub fn new(name: impl Into<String>, count: usize) -> Self {
        Self {
            name: name.into(),
            count,
            colour: None,
            taxis: Taxis::default(),
            motility: None,
            division: None,
            lifetime: None,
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
            cues: Vec::new(),
            dish: None,
            events: Vec::new(),
        }
    }
}

impl Scenario {
    /// The latest version of the format.
    pub(crate) const VERSION: u32 = 3;

    /// The earliest version that holds this scenario. Earlier releases can then open it.
    pub(super) fn least_version(&self) -> u32 {
        if matches!(&self.start, Start::Snapshot(saved) if !saved.is_of_version_2()) {
            return 3;
        }
        let is_new_type = |kind: &CellType| kind.colour.is_some() || kind.has_behaviour();
        let is_old_start = matches!(
            self.start,
            Start::Disc { .. } | Start::Lattice { .. } | Start::Cells { .. }
        );
        let is_new = self.types.iter().any(is_new_type)
            || !(is_old_start && self.events.is_empty() && self.cues.is_empty())
            || self.dish.is_some()
            || self.cell_count() == 0;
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
            cues: self.cues.clone(),
            start: self.start.without_cells(),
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

    /// The cells of each ball in a start of aggregates: one ball for each type, or two halves of a lone type.
    pub(crate) fn aggregate_counts(&self) -> Vec<usize> {
        let mut counts = self.counts();
        counts.retain(|&count| count > 0);
        match counts[..] {
            [count] => vec![count.div_ceil(2), count / 2],
            _ => counts,
        }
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
