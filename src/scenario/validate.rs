//! The ranges within which a scenario is safe to run.

use std::{fmt::Display, ops::RangeInclusive};

use super::{CellType, Error, SavedCells, Scenario, Start, json::check_version, limits};

impl Scenario {
    /// Checks every value. Only placing is left for [`Simulation::new`](crate::Simulation::new) to
    /// fail at: a `min_gap` that cannot be met, cells that land outside the dish, or too many pairs.
    ///
    /// # Errors
    /// Names the first field that is out of range or disagrees with another.
    pub fn validate(&self) -> Result<(), Error> {
        check_version(self.version, Self::VERSION)?;
        if self.seed > limits::SEED {
            let problem = format!("must be at most {}", limits::SEED);
            return Err(Error::field("seed", problem));
        }
        self.check_dimensions()?;
        self.validate_counts()?;
        self.validate_names()?;
        let mut parameters = self.parameters();
        parameters.validate_forces()?;
        // Cells can divide until they overfill a dish, and their saved state must still open.
        if !self.start.lists_cells() {
            self.check_room_in_dish()?;
        }
        parameters.check_numbers(Self::for_each_size)?;
        self.validate_start()?;
        self.validate_events()
    }

    pub(super) fn check_dimensions(&self) -> Result<(), Error> {
        if !(2..=3).contains(&self.dimensions) {
            let problem = format!("must be 2 or 3, but is {}", self.dimensions);
            return Err(Error::field("dimensions", problem));
        }
        Ok(())
    }

    /// Checks all that an event can set.
    pub(crate) fn validate_forces(&mut self) -> Result<(), Error> {
        self.validate_matrix()?;
        self.validate_cue_names()?;
        for (p, kind) in self.types.iter().enumerate() {
            let outcome = kind.behaviours.check(self);
            outcome.map_err(|error| error.inside(format_args!("types[{p}]")))?;
        }
        self.check_numbers(Self::for_each_number)?;
        self.check_size_ratio()
    }

    pub(super) fn validate_counts(&self) -> Result<(), Error> {
        let (types, cells) = (self.types.len(), self.cell_count());
        if !(1..=limits::TYPES).contains(&types) {
            let problem = format!("must list 1 to {} types, but lists {types}", limits::TYPES);
            return Err(Error::field("types", problem));
        }
        // The state of a run whose cells were all removed lists none.
        if cells > limits::CELLS || (cells == 0 && !self.start.lists_cells()) {
            let problem = format!("must have 1 to {} cells in all", limits::CELLS);
            return Err(Error::field("types", problem));
        }
        Ok(())
    }

    pub(super) fn validate_names(&self) -> Result<(), Error> {
        for (p, kind) in self.types.iter().enumerate() {
            let same_colour = |other: &CellType| other.colour == kind.colour;
            if kind.colour.is_some() && self.types[..p].iter().any(same_colour) {
                let problem = "is that of another type; give each its own";
                return Err(Error::field(format!("types[{p}].colour"), problem));
            }
            let is_taken = self.types[..p].iter().any(|other| other.name == kind.name);
            if let Some(problem) = name_problem(&kind.name, is_taken, "type") {
                return Err(Error::field(format!("types[{p}].name"), problem));
            }
        }
        Ok(())
    }

    fn validate_matrix(&self) -> Result<(), Error> {
        let types = self.types.len();
        let wrong_length = |field: String, what: &str, length: usize| {
            let problem =
                format!("needs one {what} for each of the {types} `types`, but has {length}");
            Err(Error::field(field, problem))
        };
        if self.adhesion.len() != types {
            return wrong_length("adhesion".into(), "row", self.adhesion.len());
        }
        for (p, row) in self.adhesion.iter().enumerate() {
            if row.len() != types {
                return wrong_length(format!("adhesion[{p}]"), "entry", row.len());
            }
        }
        Ok(())
    }

    fn validate_start(&self) -> Result<(), Error> {
        match &self.start {
            &Start::Shell { core, .. } => self.check_kind("start.core", core),
            Start::Dish if self.dish.is_none() => Err(Error::field(
                "start",
                "has the shape `dish`, but there is no `dish`; add one, or choose another shape",
            )),
            Start::Cells(saved) => self.validate_listed_cells(saved),
            _ => Ok(()),
        }
    }

    fn validate_listed_cells(&self, saved: &SavedCells) -> Result<(), Error> {
        let extent = limits::EXTENT * self.diameter;
        saved.validate().map_err(|error| error.inside("start"))?;
        let cells = &saved.cells;
        if cells.count() > 0 && cells.heights.is_empty() == (self.dimensions == 3) {
            let problem = match self.dimensions {
                3 => "is needed in space; list it, or set `dimensions` to 2",
                _ => "has no place in a plane; leave it out, or set `dimensions` to 3",
            };
            return Err(Error::field("start.z", problem));
        }
        let points = cells.points();
        for (i, point) in points.iter().enumerate() {
            for (axis, &at) in ["x", "y", "z"].iter().zip(point) {
                within(format_args!("start.{axis}[{i}]"), at, -extent..=extent)?;
            }
        }
        self.check_inside_dish(&points)?;
        self.validate_kinds(&saved.cells.kinds)
    }

    pub(super) fn check_kind(&self, field: impl Display, kind: u8) -> Result<(), Error> {
        let last = self.types.len() - 1;
        if usize::from(kind) > last {
            let problem = format!("is {kind}, but the `types` are numbered 0 to {last}");
            return Err(Error::field(field.to_string(), problem));
        }
        Ok(())
    }

    fn validate_kinds(&self, kinds: &[u8]) -> Result<(), Error> {
        let mut counts = vec![0; self.types.len()];
        for (i, &kind) in kinds.iter().enumerate() {
            self.check_kind(format_args!("start.type[{i}]"), kind)?;
            counts[usize::from(kind)] += 1;
        }
        for (p, (kind, found)) in self.types.iter().zip(counts).enumerate() {
            if kind.count != found {
                let problem = format!("is {}, but `start.type` has {found} such cells", kind.count);
                return Err(Error::field(format!("types[{p}].count"), problem));
            }
        }
        Ok(())
    }
}

/// What is wrong with the name of a type or a cue, which is `what` it names.
pub(super) fn name_problem(name: &str, is_taken: bool, what: &str) -> Option<String> {
    if name.trim().is_empty() || name.chars().count() > limits::NAME_LENGTH {
        Some(format!("must have 1 to {} characters", limits::NAME_LENGTH))
    } else if name.contains(char::is_control) {
        Some("must be one line of text, without control characters".into())
    } else {
        is_taken.then(|| format!("{name:?} is the name of another {what}; give each its own"))
    }
}

/// Refuses a value outside `range`, which NaN always is.
pub(crate) fn within(
    field: impl Display,
    value: f64,
    range: RangeInclusive<f64>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let range = [*range.start(), *range.end(), value];
    let [low, high, value] = range.map(brief);
    Err(Error::Field {
        field: field.to_string(),
        problem: format!("must be from {low} to {high}, but is {value}"),
        range: Some(range),
    })
}

/// A number for a message: 1e300 is not spelled out.
pub(crate) fn brief(value: f64) -> String {
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
