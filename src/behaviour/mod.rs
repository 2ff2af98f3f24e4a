//! What cells do besides sticking and pushing, and how they differ in size. All of it is our addition to the paper.
//!
//! Each behaviour is one file, with its [`Behaviour`] and its law, and one line of the list below. Reading,
//! validation, events, sweeps, controls, refusals, the schema and the engine all go by that list.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    engine::{Barrier, Drive, Fates, World},
    scenario::{CellType, Parameter, Population, Scenario},
};

macro_rules! behaviours {
    ($($name:ident,)+) => {
        $(pub mod $name;)+

        pub const ALL: &[&Behaviour] = &[$(&$name::BEHAVIOUR),+];
    };
}

// A type is written in this order, and the fingerprints of stored sweeps rest on that. So a new one goes last.
behaviours! {
    wall,
    taxis,
    motility,
    division,
    death,
    crowding,
    diameter,
    spread,
}

/// Those that are a field of a type.
pub fn of_types() -> impl Iterator<Item = &'static Behaviour> {
    ALL.iter().copied().filter(|it| !it.parameters.is_empty())
}

/// Something that cells do besides sticking and pushing.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Behaviour {
    /// Its field in a type.
    pub field: &'static str,
    /// Its name among the element's `controls`.
    pub control: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    /// The field is an object of these, or a number if that is the path of the only one.
    pub parameters: &'static [Parameter],
    /// Whether the field is instead an object with its one parameter for each cue, by name.
    pub is_by_cue: bool,
    #[serde(skip)]
    pub law: Law,
}

/// What a behaviour means for a run, and where the engine calls it.
pub(crate) struct Law {
    /// Whether it has any effect on a type that has its field.
    pub acts: fn(&Scenario, &CellType) -> bool,
    pub is_random: bool,
    /// Whether a LAMMPS deck carries it. If not, it is refused.
    pub is_in_deck: bool,
    /// What the outlook calls it, if it can press cells together.
    pub squeezes: Option<&'static str>,
    pub rest: Rest,

    /// A velocity that changes slowly. It is built only if the behaviour acts, as is the next.
    pub drive: Option<Build<dyn Drive>>,
    /// A push as stiff as a contact.
    pub barrier: Option<Build<dyn Barrier>>,
    /// After any change, fills or empties the columns of the cells that are its own.
    pub equip: fn(&mut World),

    /// If it alters the count of cells, the seconds in which it does. Ticks are a small share of them.
    pub pace: Option<&'static Parameter>,
    pub gives_birth: bool,
    /// The rate at which it makes a type grow, in 1/s, if that can be foretold.
    pub growth: fn(&CellType) -> Option<f64>,
    /// Brings its columns so many seconds forward.
    pub age: fn(&mut Population, &Scenario, f64),
    /// On a tick, says which cells die or divide. All laws see the cells as they were before it.
    pub judge: fn(&World, &mut Fates),
    /// Ends that tick, before the dead are removed.
    pub end_tick: fn(&mut World, &Fates),
    /// Whether no tick will change anything while the cells stay where they are.
    pub is_idle: fn(&World) -> bool,
}

type Build<T> = fn(&Scenario) -> Arc<T>;
/// A type that cannot settle, and why.
pub type Restless = (usize, &'static str);

/// Whether cells with a behaviour come to equilibrium.
pub(crate) enum Rest {
    Possible,
    /// For this reason.
    Never(&'static str),
    /// They are all gone in the end.
    Gone,
    /// Unless this finds a type that cannot, for these counts of cells.
    Unless(fn(&Scenario, &[usize]) -> Option<Restless>),
}

impl Law {
    /// What a declaration leaves out.
    pub const INERT: Self = Self {
        acts: |_, _| true,
        is_random: false,
        is_in_deck: false,
        squeezes: None,
        rest: Rest::Possible,
        drive: None,
        barrier: None,
        equip: |_| {},
        pace: None,
        gives_birth: false,
        growth: |_| Some(0.0),
        age: |_, _, _| {},
        judge: |_, _| {},
        end_tick: |_, _| {},
        is_idle: |_| false,
    };

    pub fn alters_count(&self) -> bool {
        self.pace.is_some()
    }
}

impl Behaviour {
    pub fn acts_on(&self, scenario: &Scenario, kind: &CellType) -> bool {
        let is_named = || kind.behaviours.named().any(|it| it.field == self.field);
        (self.parameters.is_empty() || is_named()) && (self.law.acts)(scenario, kind)
    }

    pub fn is_one_number(&self) -> bool {
        !self.is_by_cue && self.parameters[0].path == self.field
    }

    /// That of the number which it keeps under this `name`.
    pub fn parameter(&self, name: &str) -> Option<&'static Parameter> {
        (self.parameters.iter()).find(|it| self.is_by_cue || it.field() == name)
    }

    pub fn required(&self) -> impl Iterator<Item = &'static Parameter> {
        self.parameters.iter().filter(|it| it.option.is_none())
    }
}
