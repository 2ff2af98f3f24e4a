//! A recording as text, to be taken up again after an undo or a reload.

use serde::{Deserialize, Serialize};

use super::{Entry, Recording};
use crate::scenario::{Change, Error, Move, json};

/// All in which a recording can differ from the scenario that it began with.
#[derive(Serialize, Deserialize)]
struct Kept {
    names: Vec<String>,
    entries: Vec<Entry>,
}

impl Recording {
    /// Any change that waits is made at `time`, and a cell in the user's hand is let go.
    pub fn keep(&self, time: f64) -> String {
        let mut whole = self.clone();
        whole.time = time;
        whole.commit();
        let last_move = (whole.entries.iter().rev()).find_map(|entry| match entry.event.change {
            Change::Move(step) if !entry.is_planned => Some((entry.event.at, step)),
            _ => None,
        });
        if let Some((at, step)) = last_move.filter(|(_, step)| step.hold) {
            whole.time = time.max(at);
            whole.record(Change::Move(Move {
                hold: false,
                ..step
            }));
        }
        let kept = Kept {
            names: whole.base.types.into_iter().map(|it| it.name).collect(),
            entries: whole.entries,
        };
        serde_json::to_string(&kept).expect("events hold only what JSON can")
    }

    /// Takes up what a recording of the same scenario has kept, unless that is refused.
    pub fn restore(&mut self, text: &str) -> Result<(), Error> {
        let Kept { names, entries } = json::read(text)?;
        let mut restored = Self {
            entries,
            waiting: Vec::new(),
            ..self.clone()
        };
        for (kind, name) in restored.base.types.iter_mut().zip(names) {
            kind.name = name;
        }
        let drags = restored.entries.iter().filter_map(|entry| entry.drag);
        restored.drags = (drags.max().unwrap_or(0), false);
        restored.validate()?;
        *self = restored;
        Ok(())
    }

    /// After a restart, the planned events still mean the adhesions that they meant in the `earlier` run,
    /// even one that the start now has too.
    pub fn inherit(&mut self, earlier: &Self) {
        if self.base.types.len() < earlier.base.types.len() {
            return;
        }
        let is_plan = |entry: &Entry| entry.is_planned && entry.meant != 0;
        let mut plans: Vec<_> = earlier.entries.iter().filter(|it| is_plan(it)).collect();
        for entry in self.entries.iter_mut().filter(|it| is_plan(it)) {
            if let Some(place) = plans.iter().position(|it| it.event.at == entry.event.at) {
                entry.meant = plans.remove(place).meant;
            }
        }
    }
}
