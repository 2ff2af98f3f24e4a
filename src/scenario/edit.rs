//! The page's changes to a scenario's cells, start, cues and dish, after which its run begins again.

mod dimensions;
mod ground;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{
    CellType, Change, Error, Scenario, Settings, Start, cue::ShapeName, json::Whole,
    layout::rearranged, limits,
};
use crate::engine::room;
use ground::DishShape;

/// A new type is named after its colour.
const NEW_NAMES: [&str; limits::TYPES] = ["light", "dark", "orange", "mint", "purple", "olive"];

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Edit {
    /// This many cells in all, shared among the types as before.
    Total(u64),
    /// The same, with the types, the start and the dish of an earlier scenario to go by. A small total then rounds
    /// no type away for good.
    TotalOf(Box<Scenario>, u64),
    /// A type, and how many cells it is to have.
    Count(usize, u64),
    /// One more type, of average number, whose every adhesion is the average one.
    AddType,
    RemoveType(usize),
    Seed(#[serde(deserialize_with = "Whole::read")] u64),
    /// A start of another shape, with sizes that suit the cells.
    Shape(Shape),
    /// One number of the start, by its path.
    StartField(String, f64),
    /// The type in the middle of a shell.
    Core(u8),
    AddCue(ShapeName),
    /// The cue of this name, and all taxis to it.
    RemoveCue(String),
    /// A dish of this shape that holds the cells, or none.
    Dish(Option<DishShape>),
    /// The same experiment in a plane or in space.
    Dimensions(usize),
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Shape {
    Disc,
    Lattice,
    Aggregates,
    Shell,
    Dish,
}

impl Edit {
    /// Whether it deals with the cells that stand at the start, however they came there.
    pub fn counts_cells(&self) -> bool {
        !matches!(
            self,
            Self::Seed(_)
                | Self::Shape(_)
                | Self::StartField(..)
                | Self::Core(_)
                | Self::AddCue(_)
                | Self::RemoveCue(_)
        )
    }
}

impl Scenario {
    /// Edits a valid scenario. With other counts, a disc keeps its density and any other start its
    /// arrangement. Every type keeps its colour, a dish grows if it must, and the events follow.
    pub(crate) fn edited(mut self, edit: Edit) -> Result<Self, Error> {
        let (before, cells) = (self.counts(), self.cell_count());
        let moves_cells = matches!(
            edit,
            Edit::Shape(_) | Edit::StartField(..) | Edit::Dimensions(_)
        );
        let whole = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        match edit {
            Edit::Total(total) => self.share_out(whole(total)),
            Edit::TotalOf(earlier, total) => {
                (self.types.iter_mut().zip(earlier.counts())).for_each(|(kind, n)| kind.count = n);
                (self.start, self.dish) = (earlier.start, earlier.dish);
                self.drop_moves();
                self.validate()?;
                return self.edited(Edit::Total(total));
            }
            Edit::Count(p, count) => self.type_at(p)?.count = whole(count),
            Edit::AddType => self.add_type(),
            Edit::RemoveType(p) => {
                self.type_at(p)?;
                self.remove_type(p);
            }
            Edit::Seed(seed) => self.seed = seed,
            Edit::Shape(shape) => self.reshape(shape),
            Edit::StartField(path, value) => self.set(&path, Some(value))?,
            Edit::Core(kind) => {
                if let Start::Shell { core, .. } = &mut self.start {
                    *core = kind;
                }
            }
            Edit::AddCue(shape) => self.add_cue(shape),
            Edit::RemoveCue(name) => self.remove_cue(&name)?,
            Edit::Dish(shape) => self.set_dish(shape),
            Edit::Dimensions(dimensions) => self.set_dimensions(dimensions)?,
        }
        if self.counts() != before {
            self.validate_counts()?;
            self.drop_moves();
            self.refit_start(cells);
        }
        if moves_cells || self.counts() != before {
            self.refit_dish(cells);
        }
        self.drop_stray_moves();
        self.validate()?;
        Ok(self)
    }

    pub(super) fn type_at(&mut self, p: usize) -> Result<&mut CellType, Error> {
        (self.types.get_mut(p)).ok_or_else(|| Error::field("types", format!("has no type {p}")))
    }

    /// Revises what each event sets, and drops those that are left with nothing.
    fn revise_settings(&mut self, revise: impl Fn(&mut Settings)) {
        self.events.retain_mut(|event| {
            let Change::Set(settings) = &mut event.change else {
                return true;
            };
            revise(settings);
            settings.trim_types();
            !settings.is_empty()
        });
    }

    /// With other counts, the ids are those of other cells.
    fn drop_moves(&mut self) {
        (self.events).retain(|event| !matches!(event.change, Change::Move(_)));
    }

    /// What was painted on the old start goes with it.
    fn reshape(&mut self, shape: Shape) {
        if self.cell_count() == 0 {
            self.share_out(Self::default().cell_count());
        }
        let spacing = self.packed_spacing();
        self.start = match shape {
            Shape::Dish => {
                if self.dish.is_none() {
                    self.start = Start::Lattice { spacing };
                    self.set_dish(Some(DishShape::Disc));
                }
                Start::Dish
            }
            Shape::Disc => Start::Disc {
                radius: (0.75
                    * self.typical_diameter()
                    * self.packing().root(self.cell_count() as f64))
                .ceil(),
                min_gap: self.least_diameter(),
            },
            Shape::Lattice => Start::Lattice { spacing },
            Shape::Aggregates => Start::Aggregates { spacing, gap: 0.0 },
            Shape::Shell => Start::Shell { spacing, core: 0 },
        };
        (self.events).retain(|event| event.at > 0.0 || !event.change.alters_counts());
    }

    /// Fits a start that was made for so many `cells` to the present counts.
    fn refit_start(&mut self, cells: usize) {
        let (counts, spacing) = (self.counts(), self.packed_spacing());
        let growth = self.packing().root(self.cell_count() as f64 / cells as f64);
        match &mut self.start {
            Start::Disc { radius, .. } => *radius = (*radius * growth).ceil(),
            Start::Cells(_) => {
                let old = &self.start.saved().cells;
                let listed = |p: usize| {
                    old.kinds
                        .iter()
                        .filter(|&&kind| usize::from(kind) == p)
                        .count()
                };
                if old.count() == 0 {
                    self.start = Start::Lattice { spacing };
                } else if !(0..counts.len()).map(listed).eq(counts.iter().copied()) {
                    let mut cells = rearranged(old, &counts, self.packing(), spacing);
                    room::give_to_listed(self, &mut cells, spacing);
                    self.start = Start::listing(cells);
                }
            }
            Start::Lattice { .. }
            | Start::Aggregates { .. }
            | Start::Shell { .. }
            | Start::Dish => {}
        }
    }

    fn share_out(&mut self, total: usize) {
        if self.cell_count() == 0 {
            self.types.iter_mut().for_each(|kind| kind.count = 1);
        }
        let scale = total as f64 / self.cell_count() as f64;
        let (mut sum, mut given) = (0, 0);
        for kind in &mut self.types {
            sum += kind.count;
            kind.count = (sum as f64 * scale).round() as usize - given;
            given += kind.count;
        }
    }

    /// The scenario's own matrix, and those of its events.
    fn matrices(&mut self) -> impl Iterator<Item = &mut Vec<Vec<f64>>> {
        let later = self
            .events
            .iter_mut()
            .filter_map(|event| match &mut event.change {
                Change::Set(settings) => settings.adhesion.as_mut(),
                _ => None,
            });
        [&mut self.adhesion].into_iter().chain(later)
    }

    fn add_type(&mut self) {
        let (types, mut colours) = (self.types.len(), self.colours());
        let colour = (0..limits::TYPES).find(|colour| !colours.contains(colour));
        let names = (colour.iter().map(|&colour| &NEW_NAMES[colour])).chain(&NEW_NAMES);
        let name = { names }.find(|name| self.types.iter().all(|kind| kind.name != **name));
        let count = self.cell_count().div_ceil(types).max(1);
        self.types.push(CellType::new(*name.unwrap_or(&""), count));
        colours.extend(colour);
        self.set_colours(&colours);

        let sum: f64 = self.adhesion.iter().flatten().sum();
        let mean = rounded(sum / (types * types) as f64, 2);
        for matrix in self.matrices() {
            matrix.push(vec![mean; types]);
            matrix.iter_mut().for_each(|row| row.push(mean));
        }
    }

    fn remove_type(&mut self, p: usize) {
        let mut colours = self.colours();
        colours.remove(p);
        self.types.remove(p);
        self.set_colours(&colours);
        for matrix in self.matrices() {
            matrix.remove(p);
            for row in matrix {
                row.remove(p);
            }
        }
        self.revise_settings(|settings| {
            if p < settings.types.len() {
                settings.types.remove(p);
            }
        });
        // Says whether a type stays, and gives it its new index.
        let renumber = |kind: &mut u8| {
            let old = usize::from(*kind);
            *kind -= u8::from(old > p);
            old != p
        };
        self.events.retain_mut(|event| match &mut event.change {
            Change::Add(addition) => renumber(&mut addition.kind),
            _ => true,
        });
        if let Start::Shell { core, .. } = &mut self.start
            && !renumber(core)
        {
            *core = 0;
        } else if let Start::Cells(saved) = &mut self.start {
            let kinds = saved.cells.kinds.iter_mut();
            let gone: Vec<_> = kinds.map(|kind| !renumber(kind)).collect();
            saved.cells.remove(&gone);
        }
    }
}

/// Rounded to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
