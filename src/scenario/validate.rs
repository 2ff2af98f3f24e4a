//! The ranges within which a scenario is safe to run.

use std::{fmt::Display, ops::RangeInclusive};

use super::{
    CellType, Error, Scenario, Start, json::check_version, limits, population::check_length,
};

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
        self.validate_counts()?;
        self.validate_names()?;
        self.validate_forces()?;
        // Cells can divide until they overfill a dish, and their saved state must still open.
        if !self.start.lists_cells() {
            self.check_room_in_dish()?;
        }
        self.validate_start()?;
        self.validate_events()
    }

    /// Checks all that an event can set.
    pub(super) fn validate_forces(&self) -> Result<(), Error> {
        if !(self.s > 0.0 && self.s <= 2.0) {
            let problem = format!("must be above 0 and at most 2, but is {}", brief(self.s));
            return Err(Error::field("s", problem));
        }
        within("repulsion", self.repulsion, 1e-6..=1e6)?;
        within("diameter", self.diameter, 1e-3..=1e6)?;
        self.validate_reach()?;
        within("mass", self.mass, 1e-9..=1e3)?;
        within("noise", self.noise, 0.0..=1e6)?;
        self.validate_adhesion()?;
        self.validate_behaviours()
    }

    fn validate_reach(&self) -> Result<(), Error> {
        if (1.001..=limits::REACH).contains(&(self.reach / self.diameter)) {
            return Ok(());
        }
        let (diameter, most, reach) = (brief(self.diameter), limits::REACH, brief(self.reach));
        let problem =
            format!("must be 1.001 to {most} times the `diameter` of {diameter}, but is {reach}");
        Err(Error::field("reach", problem))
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

    fn validate_adhesion(&self) -> Result<(), Error> {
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
            for (q, &adhesion) in row.iter().enumerate() {
                within(format_args!("adhesion[{p}][{q}]"), adhesion, 0.0..=1e6)?;
            }
        }
        Ok(())
    }

    fn validate_start(&self) -> Result<(), Error> {
        let extent = limits::EXTENT * self.diameter;
        let check_spacing = |spacing| {
            within(
                "start.spacing",
                spacing,
                self.diameter / 1e3..=self.diameter * 1e3,
            )
        };
        match &self.start {
            Start::Disc { radius, min_gap } => {
                within("start.radius", *radius, 0.0..=extent)?;
                within("start.min_gap", *min_gap, 0.0..=extent)
            }
            &Start::Lattice { spacing } => check_spacing(spacing),
            &Start::Aggregates { spacing, gap } => {
                check_spacing(spacing)?;
                within("start.gap", gap, 0.0..=extent / 10.0)
            }
            &Start::Shell { spacing, core } => {
                check_spacing(spacing)?;
                self.check_kind("start.core", core)
            }
            Start::Dish if self.dish.is_none() => Err(Error::field(
                "start",
                "has the shape `dish`, but there is no `dish`; add one, or choose another shape",
            )),
            Start::Dish => Ok(()),
            Start::Cells { x, y, .. } => {
                check_length("start.y", y.len(), x.len())?;
                self.validate_listed_cells(extent)
            }
            Start::Snapshot(_) => self.validate_listed_cells(extent),
        }
    }

    fn validate_listed_cells(&self, extent: f64) -> Result<(), Error> {
        let saved = self.start.saved();
        saved.validate().map_err(|error| error.inside("start"))?;
        for (i, &[x, y]) in saved.cells.positions.iter().enumerate() {
            within(format_args!("start.x[{i}]"), x, -extent..=extent)?;
            within(format_args!("start.y[{i}]"), y, -extent..=extent)?;
        }
        self.check_inside_dish(saved.cells.positions.iter().copied())?;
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
    let [low, high, value] = [*range.start(), *range.end(), value].map(brief);
    Err(Error::field(
        field.to_string(),
        format!("must be from {low} to {high}, but is {value}"),
    ))
}

/// A number for a message: 1e300 is not spelled out.
fn brief(value: f64) -> String {
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
