//! A saved state: the scenario that goes on from a moment of a run, as that run would have.

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{
    Change, Continuation, Coordinates, Error, Event, Move, Population, Scenario, Start,
    continuation::is_default, json, seconds_between,
};

/// Listed cells. Those of a saved state come with all that their future depends on besides the parameters and the events.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedCells {
    pub(crate) cells: Population,
    pub(crate) run: Continuation,
}

impl SavedCells {
    /// The id that the next cell to come will have.
    pub(crate) fn next_id(&self) -> u32 {
        self.run.next_id.max(self.cells.ids_end())
    }

    /// See [`Population::pack`].
    pub(crate) fn pack(&self) -> Vec<u8> {
        let run = serde_json::to_string(&self.run).expect("a state holds only what JSON can");
        let mut packed = self.cells.pack();
        packed.extend(run.as_bytes());
        packed
    }

    pub(crate) fn unpack(packed: &[u8]) -> Option<Self> {
        let (cells, run) = Population::unpack(packed)?;
        let run = json::read(str::from_utf8(run).ok()?).ok()?;
        Some(Self { cells, run })
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        self.cells.validate()?;
        self.run.validate().map_err(|error| error.inside("run"))
    }
}

impl Serialize for SavedCells {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        let mut map = writer.serialize_map(None)?;
        let (x, y): (Vec<f64>, Vec<f64>) =
            self.cells.positions.iter().map(|&[x, y]| (x, y)).unzip();
        map.serialize_entry("x", &x)?;
        map.serialize_entry("y", &y)?;
        if !self.cells.heights.is_empty() {
            map.serialize_entry("z", &self.cells.heights)?;
        }
        map.serialize_entry("type", &self.cells.kinds)?;
        self.cells.write_further(&mut map)?;
        if !is_default(&self.run) {
            map.serialize_entry("run", &self.run)?;
        }
        map.end()
    }
}

impl Scenario {
    /// The state at this `time` of a run with these parameters. The `future` events move to its own clock, and
    /// the cell that is `held` stays so.
    pub(crate) fn continued<'a>(
        mut self,
        saved: SavedCells,
        time: f64,
        held: Option<u32>,
        future: impl Iterator<Item = &'a Event>,
    ) -> Self {
        self.types.iter_mut().for_each(|kind| kind.count = 0);
        (saved.cells.kinds.iter()).for_each(|&kind| self.types[usize::from(kind)].count += 1);
        let hold = held.and_then(|id| {
            let to = Coordinates::new(
                saved.cells.point(saved.cells.index_of(id)?),
                self.dimensions,
            );
            let change = Change::Move(Move { id, to, hold: true });
            Some(Event { at: time, change })
        });
        self.start = Start::Cells(Box::new(saved));

        let (mut ids, mut held) = (self.known_ids(), None);
        let moved = |mut event: Event| {
            event.at = seconds_between(time, event.at.max(time));
            // Its cell was never born, but it still ends a hold.
            if event.change.is_stray_move(&mut ids) {
                event.change = Change::Move(Move {
                    hold: false,
                    ..held?
                });
            }
            if let Change::Move(step) = event.change {
                held = step.hold.then_some(step);
            }
            Some(event)
        };
        let events = hold.into_iter().chain(future.cloned());
        self.events = events.filter_map(moved).collect();
        self
    }

    /// Notes in a saved state where files of frames now end. Those of other formats end where they did.
    pub(crate) fn note_frames(&mut self, ends: &[super::FramesEnd]) {
        if let Start::Cells(saved) = &mut self.start {
            let frames = &mut saved.run.frames;
            frames.retain(|old| ends.iter().all(|new| new.format != old.format));
            frames.extend_from_slice(ends);
        }
    }
}
