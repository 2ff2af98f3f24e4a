//! Where the cells of a scenario begin, and how that is read.

use std::{fmt, sync::LazyLock};

use schemars::JsonSchema;
use serde::{
    Deserialize, Deserializer, Serialize,
    de::{Error, MapAccess, Visitor},
};

use super::{
    Continuation, Population, SavedCells,
    json::{Fields, Whole, read_list},
};
use crate::engine::resized;

/// Where the cells begin. Lengths are in µm.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "shape", rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Start {
    /// At random in a disc about the origin, which in space is a ball.
    Disc {
        /// The radius of the disc.
        radius: f64,
        /// The least distance between two centres; 0 for none.
        #[serde(default)]
        min_gap: f64,
    },
    /// On the sites nearest the origin of a triangular lattice, or in space of a face-centred cubic one, with the
    /// types at random.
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
        #[serde(default)]
        gap: f64,
    },
    /// One packed ball, with one type as its core and the others as shells around it, in order.
    #[non_exhaustive]
    Shell {
        /// The distance between neighbouring cells.
        spacing: f64,
        /// The index of the type in the middle.
        #[serde(default)]
        core: u8,
    },
    /// At given places. The lists are all of one length. A saved state has the further ones that its run needs.
    Cells(Box<SavedCells>),
    /// Evenly all over the scenario's dish, with the types at random.
    Dish,
}

impl Start {
    /// A start at exactly these positions, as `[x, y]` or `[x, y, z]`, with the index of each cell's type.
    pub fn cells<const N: usize>(positions: &[[f64; N]], kinds: &[u8]) -> Self {
        const { assert!(N == 2 || N == 3) };
        let points: Vec<_> = positions.iter().map(|&at| resized(at)).collect();
        Self::listing(Population::new(&points, N, kinds.to_vec()))
    }

    pub(crate) fn listing(cells: Population) -> Self {
        Self::Cells(Box::new(SavedCells {
            cells,
            run: Continuation::default(),
        }))
    }

    pub(crate) fn lists_cells(&self) -> bool {
        matches!(self, Self::Cells(_))
    }

    /// The cells that this start lists, and what it holds of their run. The other shapes have neither.
    pub(crate) fn saved(&self) -> &SavedCells {
        static NONE: LazyLock<SavedCells> = LazyLock::new(SavedCells::default);
        match self {
            Self::Cells(saved) => saved,
            _ => &NONE,
        }
    }

    /// The simulated seconds of all earlier legs.
    pub(crate) fn elapsed(&self) -> f64 {
        self.saved().run.elapsed
    }

    /// All but the cells that it lists.
    pub(super) fn without_cells(&self) -> Self {
        let Self::Cells(saved) = self else {
            return self.clone();
        };
        let mut bare = SavedCells::default();
        bare.run.clone_from(&saved.run);
        if saved.next_id() as usize > saved.cells.count() {
            bare.run.next_id = saved.next_id();
        }
        Self::Cells(Box::new(bare))
    }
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

impl<'de> Deserialize<'de> for Start {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_map(StartReader)
    }
}

/// Reads the fields of all shapes alike. That streams long lists and keeps the path to a bad entry, both of
/// which serde's tagged enums lose.
struct StartReader;

impl<'de> Visitor<'de> for StartReader {
    type Value = Start;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object with a `shape`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Start, A::Error> {
        let further = Population::FURTHER.iter().map(|column| column.name);
        let own = [
            "shape", "radius", "min_gap", "spacing", "gap", "core", "x", "y", "z", "type", "run",
        ];
        let mut fields = Fields::new(own.into_iter().chain(further));
        let (mut shape, mut saved, mut sizes) = (None, SavedCells::default(), Vec::new());
        let (mut x, mut y, mut kinds) = (None::<Vec<f64>>, None::<Vec<f64>>, None);
        while let Some(field) = map.next_key_seed(&mut fields)? {
            match field {
                "shape" => shape = Some(map.next_value()?),
                "radius" | "min_gap" | "spacing" | "gap" => sizes.push((field, map.next_value()?)),
                "core" => sizes.push((
                    field,
                    map.next_value::<Option<Whole<u8>>>()?.map(|it| it.0.into()),
                )),
                "x" => x = map.next_value()?,
                "y" => y = map.next_value()?,
                "z" => saved.cells.heights = map.next_value::<Option<_>>()?.unwrap_or_default(),
                "type" => kinds = read_list(&mut map)?,
                "run" => saved.run = map.next_value::<Option<_>>()?.unwrap_or_default(),
                _ => saved.cells.read_further(field, &mut map)?,
            }
        }
        let needs = |name: &str| A::Error::custom(format!("this shape needs the field `{name}`"));
        let mut size = |name: &str| sizes.iter_mut().find(|it| it.0 == name)?.1.take();
        let start = match shape.ok_or_else(|| Error::missing_field("shape"))? {
            Shape::Disc => Start::Disc {
                radius: size("radius").ok_or_else(|| needs("radius"))?,
                min_gap: size("min_gap").unwrap_or(0.0),
            },
            Shape::Lattice => Start::Lattice {
                spacing: size("spacing").ok_or_else(|| needs("spacing"))?,
            },
            Shape::Aggregates => Start::Aggregates {
                spacing: size("spacing").ok_or_else(|| needs("spacing"))?,
                gap: size("gap").unwrap_or(0.0),
            },
            Shape::Shell => Start::Shell {
                spacing: size("spacing").ok_or_else(|| needs("spacing"))?,
                core: size("core").map_or(0, |core| core as u8),
            },
            Shape::Dish => Start::Dish,
            Shape::Cells => {
                let x = x.take().ok_or_else(|| needs("x"))?;
                let y = y.take().ok_or_else(|| needs("y"))?;
                if x.len() != y.len() {
                    let problem = format!(
                        "`start.y` has {} entries, but `start.x` has {}",
                        y.len(),
                        x.len()
                    );
                    return Err(Error::custom(problem));
                }
                saved.cells.positions = x.into_iter().zip(y).map(Into::into).collect();
                saved.cells.kinds = kinds.take().ok_or_else(|| needs("type"))?;
                Start::Cells(Box::new(std::mem::take(&mut saved)))
            }
        };
        // Whatever the shape has not taken is another's.
        let has_lists = x.or(y).is_some() || kinds.is_some() || saved != SavedCells::default();
        let is_left = |field: &str| match sizes.iter().find(|it| it.0 == field) {
            Some(size) => size.1.is_some(),
            None => has_lists && field != "shape",
        };
        let other = |name| Error::custom(format!("the field `{name}` belongs to another shape"));
        (fields.given.into_iter().find(|it| is_left(it))).map_or(Ok(start), |it| Err(other(it)))
    }
}
