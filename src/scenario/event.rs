//! Changes to a run, each at its time.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Behaviours, Coordinates, Error, Region, Scenario, Settings, json::Whole, limits,
    region::validate_point, sorted_by, within,
};

/// One change to a run, at a time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "EventFields")]
#[schemars(rename = "ScenarioEvent", !try_from)]
pub(crate) struct Event {
    /// Simulated seconds.
    #[schemars(range(min = 0, max = limits::TIME))]
    pub at: f64,
    #[serde(flatten)]
    pub change: Change,
}

/// The one way to alter a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Change {
    Set(Settings),
    /// Takes the cells whose centres lie inside. The rest keep their order.
    Remove(Region),
    Add(Addition),
    Move(Move),
}

/// Packed cells of one type, wherever a region has room for them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `type` and `fill`")]
pub(crate) struct Addition {
    #[serde(rename = "type", deserialize_with = "Whole::read")]
    pub kind: u8,
    pub fill: Region,
}

/// Puts one cell somewhere. If it has been removed, nothing moves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `id` and `to`")]
pub(crate) struct Move {
    #[serde(deserialize_with = "Whole::read")]
    pub id: u32,
    pub to: Coordinates,
    /// Whether it stays there until the next move of any cell.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hold: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `at` and a change")]
struct EventFields {
    at: f64,
    set: Option<Settings>,
    remove: Option<Region>,
    add: Option<Addition>,
    r#move: Option<Move>,
}

impl TryFrom<EventFields> for Event {
    type Error = &'static str;

    fn try_from(fields: EventFields) -> Result<Self, Self::Error> {
        let changes = [
            fields.set.map(Change::Set),
            fields.remove.map(Change::Remove),
            fields.add.map(Change::Add),
            fields.r#move.map(Change::Move),
        ];
        let mut changes = changes.into_iter().flatten();
        match (changes.next(), changes.next()) {
            (Some(change), None) => Ok(Self {
                // Adding 0 turns −0 into 0.
                at: fields.at + 0.0,
                change,
            }),
            (None, _) => Err("an event needs one of `set`, `remove`, `add` and `move`"),
            _ => Err(
                "an event makes one change; for several, list several events with the same `at`",
            ),
        }
    }
}

impl Change {
    pub fn alters_counts(&self) -> bool {
        matches!(self, Self::Add(_) | Self::Remove(_))
    }

    /// Whether it moves a cell that cannot exist. Call it on each event in turn. `ids` begins as
    /// [`Scenario::known_ids`], and is unknown once cells may have been added or born.
    pub(super) fn is_stray_move(&self, ids: &mut Option<usize>) -> bool {
        ids.take_if(|_| match self {
            Self::Set(settings) => settings.types.iter().any(gives_birth),
            other => matches!(other, Self::Add(_)),
        });
        matches!(self, Self::Move(step) if ids.is_some_and(|count| step.id as usize >= count))
    }

    /// Applies what it sets, if anything.
    pub fn set_in(&self, scenario: &mut Scenario) {
        if let Self::Set(settings) = self {
            settings.apply_to(scenario);
        }
    }
}

impl Scenario {
    /// The parameters once every event has happened.
    pub(crate) fn final_parameters(&self) -> Self {
        let mut parameters = self.parameters();
        (self.events.iter()).for_each(|event| event.change.set_in(&mut parameters));
        parameters
    }

    /// How many ids there are before any event, unless cells may be born.
    pub(super) fn known_ids(&self) -> Option<usize> {
        let is_barren = !self.types.iter().any(|kind| gives_birth(&kind.behaviours));
        is_barren.then(|| self.cell_count().max(self.start.saved().next_id() as usize))
    }

    pub(crate) fn move_count(&self) -> usize {
        let is_move = |event: &&Event| matches!(event.change, Change::Move(_));
        self.events.iter().filter(is_move).count()
    }

    pub(crate) fn drop_stray_moves(&mut self) {
        let mut ids = self.known_ids();
        (self.events).retain(|event| !event.change.is_stray_move(&mut ids));
    }

    /// Checks the events in order of time, and names one by its place in the list.
    pub(super) fn validate_events(&self) -> Result<(), Error> {
        if self.events.len() > limits::EVENTS {
            let problem = format!("must be at most {} in number", limits::EVENTS);
            return Err(Error::field("events", problem));
        }
        let events = sorted_by(self.events.iter().enumerate(), |(_, event)| event.at);
        let mut now = self.parameters();
        let mut ids = self.known_ids();
        for (k, event) in events {
            let outcome = event.validate(&mut now, &mut ids);
            outcome.map_err(|error| error.inside(format_args!("events[{k}]")))?;
        }
        Ok(())
    }
}

impl Event {
    /// `now` and the number of `ids` are brought up to date.
    fn validate(&self, now: &mut Scenario, ids: &mut Option<usize>) -> Result<(), Error> {
        within("at", self.at, 0.0..=limits::TIME)?;
        let extent = limits::EXTENT * now.diameter;
        if self.change.is_stray_move(ids) {
            let problem = format!(
                "is no cell's id; the {} cells are numbered from 0",
                ids.unwrap_or_default()
            );
            return Err(Error::field("move.id", problem));
        }
        match &self.change {
            Change::Set(settings) if settings.is_empty() => Err(Error::field(
                "set",
                "sets nothing; give it a field such as `adhesion` or `noise`",
            )),
            Change::Set(settings) => settings.try_on(now).map_err(|error| error.inside("set")),
            Change::Remove(region) => region.validate("remove", now.dimensions, extent),
            Change::Add(Addition { kind, fill }) => {
                now.check_kind("add.type", *kind)?;
                fill.validate("add.fill", now.dimensions, extent)?;
                if fill.site_count(now.packed_spacing_of(*kind)) > limits::CELLS as f64 {
                    let problem = format!("holds over {} cells; make it smaller", limits::CELLS);
                    return Err(Error::field("add.fill", problem));
                }
                Ok(())
            }
            Change::Move(step) => {
                validate_point("move.to", step.to, now.dimensions, -extent..=extent)
            }
        }
    }
}

fn gives_birth(behaviours: &Behaviours) -> bool {
    behaviours.named().any(|it| it.law.gives_birth)
}

/// The hold that is in force after these events.
pub(super) fn last_hold<'a>(past: impl DoubleEndedIterator<Item = &'a Event>) -> Option<Move> {
    let last = past.rev().find_map(|event| match event.change {
        Change::Move(last) => Some(last),
        _ => None,
    });
    last.filter(|last| last.hold)
}
