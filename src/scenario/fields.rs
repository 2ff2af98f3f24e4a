//! The one description of a run: preset, file, link and API argument.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, de::IgnoredAny};

use super::{CellType, Cue, Event, Packing, Parameter, Region, Start, json::Whole};
use crate::theory::Kernel;

/// Everything that decides a run. The default is the `sorting` preset.
///
/// ```
/// let scenario = cellsort::Scenario::from_json(r#"{"repulsion": 50}"#)?;
/// assert!(!scenario.stability()?.h_stable);
/// # Ok::<(), cellsort::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(
    rename = "ScenarioFile",
    description = "All that decides a run. Lengths are in µm, and times in seconds."
)]
#[non_exhaustive]
pub struct Scenario {
    /// The address of the JSON Schema, for an editor. It is not kept.
    #[serde(rename = "$schema", skip_serializing)]
    #[schemars(with = "String")]
    pub(crate) schema: IgnoredAny,
    /// The version of the format. A file of an earlier one is read as one of the latest.
    #[serde(deserialize_with = "Whole::read")]
    pub(crate) version: u32,
    /// 2 for cells in a plane, or 3 for cells in space.
    #[serde(deserialize_with = "Whole::read", skip_serializing_if = "is_two")]
    #[schemars(extend("enum" = [2, 3]))]
    pub dimensions: usize,
    /// How soft the nucleus is, with `0 < s ≤ 2`: inside it the force goes as `r^(2s-3)`.
    pub s: f64,
    /// `Fr`, in µm/(µg s).
    pub repulsion: f64,
    /// `dr`, the diameter of a cell in µm, unless its type has another. Its nucleus has half of it.
    pub diameter: f64,
    /// `da`, the distance in µm at which adhesion ends. For cells of other sizes it is in proportion.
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
    /// Fixed fields for taxis.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cues: Vec<Cue>,
    /// Its edge is a wall that no cell passes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dish: Option<Region>,
    /// Changes in mid-run. Those at one time happen in the order of the list.
    // They are in order of time, except while a file is being checked.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) events: Vec<Event>,
}

fn is_two(dimensions: &usize) -> bool {
    *dimensions == 2
}

/// These values fill the gaps in every version 1 file, so they can never change.
impl Default for Scenario {
    fn default() -> Self {
        Self {
            schema: IgnoredAny,
            version: Self::VERSION,
            dimensions: 2,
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

    pub(crate) fn packing(&self) -> Packing {
        Packing(self.dimensions)
    }

    pub(crate) fn counts(&self) -> Vec<usize> {
        self.types.iter().map(|kind| kind.count).collect()
    }

    /// The value of a behaviour's parameter for each type.
    pub(crate) fn by_type(&self, parameter: &Parameter) -> Vec<Option<f64>> {
        self.types.iter().map(|kind| parameter.of(kind)).collect()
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

    /// How type `p` responds to type `q` at their mean sizes, or `None` if the matrix has no such entry.
    pub fn kernel(&self, p: usize, q: usize) -> Option<Kernel> {
        let [a, b] = [self.types.get(p)?, self.types.get(q)?].map(|kind| self.diameter_of(kind));
        Some(self.kernel_at(*self.adhesion.get(p)?.get(q)?, (a + b) / 2.0))
    }

    /// This scenario's kernel at any adhesion.
    pub(crate) fn kernel_with(&self, adhesion: f64) -> Kernel {
        self.kernel_at(adhesion, self.diameter)
    }

    /// The same for two cells that touch at this `diameter`.
    pub(crate) fn kernel_at(&self, adhesion: f64, diameter: f64) -> Kernel {
        Kernel {
            dimensions: self.dimensions,
            s: self.s,
            repulsion: self.repulsion,
            adhesion,
            diameter,
            reach: self.reach_at(diameter),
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
