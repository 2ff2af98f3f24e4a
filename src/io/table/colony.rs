//! One frame of a table, ready to be fitted, compared or simulated.

use super::events::{MOVES_LEFT_OUT, carry_events, scale_diameter};
use super::spacing::diameter_by_spacing;
use super::types::{Kinds, Types};
use super::{Choices, Labels, Table, TableError, Unit};
use crate::engine::{Point, Xyz};
use crate::io::dimensions::in_dimensions;
use crate::io::dish::drop_unfit_dish;
use crate::measure::points::scaled;
use crate::scenario::{Error, Population, Scenario, Start};
use crate::study::fit::{Inferred, diameter_shown};

/// The cells of one image at one time.
pub(crate) struct Colony {
    pub points: Vec<Point>,
    /// The z of cells that are to be simulated in space. Any others have none.
    pub heights: Vec<f64>,
    pub kinds: Option<Kinds>,
    /// Micrometres if the table's unit has a known length; otherwise the table's own.
    pub unit: Option<Unit>,
}

impl Table {
    pub(crate) fn frame_names(&self) -> &[String] {
        self.frames.as_ref().map_or(&[], |frames| &frames.names)
    }

    /// The place of a row's frame among the names. A table without frames is one.
    pub(crate) fn frame_of(&self, row: usize) -> usize {
        (self.frames.as_ref()).map_or(0, |frames| frames.of_row[row] as usize)
    }

    /// The rows of the frame with this name; without one, of the usual frame, or else all rows.
    pub(crate) fn rows_of(&self, frame: Option<&str>) -> Result<Vec<usize>, TableError> {
        let (all, names) = (0..self.points.len(), self.frame_names());
        let Some(name) = frame.or(self.usual_frame.as_deref()) else {
            return Ok(all.collect());
        };
        match names.iter().position(|own| own == name) {
            Some(place) => Ok(all.filter(|&row| self.frame_of(row) == place).collect()),
            None => Err(TableError::NoSuchFrame(name.to_owned(), names.to_vec())),
        }
    }

    /// The length of the table's unit in µm, if that is known.
    pub(crate) fn scale(&self, choices: &Choices) -> Result<Option<f64>, TableError> {
        match choices.scale {
            Some(_) if self.is_converted() => Ok(Some(1.0)),
            Some(scale) => length("scale", scale).map(Some),
            None => Ok(self.unit.and_then(Unit::micrometres)),
        }
    }

    /// A warning if the given scale overrules the table's own unit.
    pub(crate) fn overruled_unit(&self, choices: &Choices) -> Option<String> {
        let (unit, scale) = (self.unit?, choices.scale?);
        (unit.micrometres()? != scale && !self.is_converted()).then(|| {
            format!("The table is in {}, but the scale that is given makes each of its units {scale} µm.", unit.symbol())
        })
    }

    /// The chosen frame as it is seen from above. It need not be named if there is only one.
    pub(crate) fn colony(&self, choices: &Choices) -> Result<Colony, TableError> {
        self.cells(&self.chosen_rows(choices)?, choices)
    }

    /// The chosen frame, for whatever takes x and y alone. A tissue with depth is refused.
    pub(crate) fn monolayer(&self, choices: &Choices) -> Result<Colony, TableError> {
        let rows = self.chosen_rows(choices)?;
        match self.has_depth(rows.iter().copied()) {
            true => Err(TableError::Depth),
            false => self.cells(&rows, choices),
        }
    }

    /// The chosen frame, to be simulated under the forces of `base`. A tissue with depth keeps its z. So does any other
    /// if `base` is in space, or if it comes from LAMMPS, where z is no error of measurement.
    pub(crate) fn start(&self, choices: &Choices, base: &Scenario) -> Result<Colony, TableError> {
        let rows = self.chosen_rows(choices)?;
        let mut colony = self.cells(&rows, choices)?;
        if base.dimensions == 3
            || self.tool == Some("LAMMPS")
            || self.has_depth(rows.iter().copied())
        {
            colony.heights = self.heights_of(&rows, self.scale(choices)?)?;
        }
        Ok(colony)
    }

    /// A note for a simulation, if the table has the cells' sizes as ours do.
    pub(crate) fn dropped_sizes(&self) -> Option<String> {
        let is_size = |name: &String| name.eq_ignore_ascii_case("diameter");
        (self.columns.iter().any(is_size)).then(|| {
            "The column of diameters is not read: the cells take the sizes of their types in the scenario.".into()
        })
    }

    pub(super) fn chosen_rows(&self, choices: &Choices) -> Result<Vec<usize>, TableError> {
        let frame = choices.frame.as_deref().or(self.usual_frame.as_deref());
        match (&self.frame_column, self.frame_names(), frame) {
            (Some(column), names @ [_, _, ..], None) => {
                Err(TableError::SeveralFrames(column.clone(), names.to_vec()))
            }
            _ => self.rows_of(frame),
        }
    }

    pub(super) fn cells(&self, rows: &[usize], choices: &Choices) -> Result<Colony, TableError> {
        let points: Vec<Point> = rows.iter().map(|&row| self.points[row]).collect();
        let scale = self.scale(choices)?;
        Ok(Colony {
            points: scaled(&points, scale.unwrap_or(1.0)),
            heights: Vec::new(),
            kinds: self.kinds.as_ref().map(|kinds| Kinds {
                labels: Labels {
                    names: kinds.names.clone(),
                    of_row: rows.iter().map(|&row| kinds.of_row[row]).collect(),
                },
                counts_from_zero: self.tool == Some("PhysiCell"),
            }),
            unit: scale.map(|_| Unit::Um).or(self.unit),
        })
    }
}

fn length(name: &'static str, value: f64) -> Result<f64, TableError> {
    (1e-6..=1e6)
        .contains(&value)
        .then_some(value)
        .ok_or(TableError::BadLength { name, value })
}

impl Colony {
    /// The diameter of a cell in the colony's unit: the one given, the one that the cells show, or else that of
    /// `base`. In that case a unit that the table does not state is taken to be µm.
    pub(crate) fn diameter(
        &mut self,
        given: Option<f64>,
        infer: impl FnOnce() -> Option<Inferred>,
        base: &Scenario,
        notes: &mut Vec<String>,
    ) -> Result<f64, TableError> {
        let shown = || match (!base.has_sizes()).then(infer) {
            Some(inferred) if inferred.is_some() || self.dimensions() == 2 => {
                diameter_shown(&self.points, self.symbol(), inferred, base, notes)
            }
            _ => diameter_by_spacing(self, base, notes),
        };
        match (given.or_else(shown), self.unit) {
            (Some(diameter), _) => return length("diameter", diameter),
            (None, Some(Unit::Px)) => return Err(TableError::NeedsScale),
            (None, Some(_)) => {}
            (None, None) => {
                notes.push("The table states no unit, so µm is assumed. If it is in pixels, give the size of a pixel or a cell's diameter in pixels.".to_owned());
                self.unit = Some(Unit::Um);
            }
        }
        Ok(base.diameter)
    }

    pub(crate) fn dimensions(&self) -> usize {
        2 + usize::from(!self.heights.is_empty())
    }

    /// Where the cells are, with each coordinate times a `factor`.
    pub(super) fn in_space(&self, factor: f64) -> Vec<Xyz> {
        let heights = self.heights.iter().chain(std::iter::repeat(&0.0));
        let cells = self.points.iter().zip(heights);
        (cells.map(|(&[x, y], &z)| [x, y, z].map(|at| factor * at))).collect()
    }

    /// The name of the colony's unit.
    pub(crate) fn symbol(&self) -> &'static str {
        self.unit.map_or("file units", Unit::symbol)
    }

    /// The scenario that starts from these cells, `diameter` wide, with the forces, behaviours and events of
    /// `base`, and a description of which type took which adhesions. It has the cells' dimensions, and types with
    /// sizes of their own keep their proportion to `diameter`.
    ///
    /// A simulation is in µm, so a colony in another unit is scaled to the diameter of `base`.
    pub(crate) fn scenario(
        &self,
        base: &Scenario,
        diameter: f64,
        notes: &mut Vec<String>,
    ) -> Result<(Scenario, String), Error> {
        let moves = base.move_count();
        let (base, converted) = &in_dimensions(base, self.dimensions())?;
        notes.extend(converted.clone());
        let mut scenario = base.parameters();
        let mut factor = 1.0;
        if self.unit == Some(Unit::Um) {
            (scenario.diameter, scenario.reach) =
                (diameter, base.reach * (diameter / base.diameter));
        } else {
            factor = base.diameter / diameter;
            notes.push(format!(
                "The positions are scaled so that a cell of {diameter} {} is {} µm wide.",
                self.symbol(),
                base.diameter
            ));
        }
        let mut types = self.types(base, notes);
        let description = types.description(base);
        types.include_added(base)?;
        scenario.adhesion = types.adhesion(base);
        let cells = Population::new(
            &self.in_space(factor),
            self.dimensions(),
            types.kinds.clone(),
        );
        scenario.start = Start::listing(cells);
        scenario.types.clone_from(&types.types);
        let scale = scenario.diameter / base.diameter;
        (scenario.types.iter_mut()).for_each(|kind| scale_diameter(&mut kind.behaviours, scale));
        carry_events(base, &types, &mut scenario);
        if scenario.move_count() < moves {
            notes.push(MOVES_LEFT_OUT.into());
        }
        notes.extend(drop_unfit_dish(&mut scenario));
        scenario.validate()?;
        Ok((scenario, description))
    }

    pub(crate) fn types(&self, base: &Scenario, notes: &mut Vec<String>) -> Types {
        match &self.kinds {
            Some(kinds) => Types::new(kinds, base, notes),
            None => Types::one(self.points.len(), base),
        }
    }
}
