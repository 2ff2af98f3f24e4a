//! A recording as text, to be taken up again after an undo or a reload.

use super::{Entry, Recording};
use crate::scenario::{Change, Error, Move, Scenario, json};

/// The text has two lines of JSON: a scenario with the names and the events, and for each event whether it
/// is planned, what it means, and its drag or else 0. Readers of its own would add 5 kB to every embed.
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
        let notes = whole.entries.iter().map(|entry| {
            let drag = entry.drag.unwrap_or(0);
            vec![entry.is_planned.into(), entry.meant as f64, drag.into()]
        });
        let notes = serde_json::to_string(&notes.collect::<Vec<Vec<f64>>>());
        let scenario = Scenario {
            events: whole.events().cloned().collect(),
            ..whole.base.sample(&[])
        };
        scenario.to_json() + "\n" + &notes.expect("they are finite")
    }

    /// Takes up what a recording of the same scenario has kept, unless that is refused.
    pub fn restore(&mut self, text: &str) -> Result<(), Error> {
        let (scenario, notes) = text.split_once('\n').unwrap_or_default();
        let Scenario { types, events, .. } = json::read(scenario)?;
        let notes: Vec<Vec<f64>> = json::read(notes)?;
        let mut restored = self.clone();
        (restored.entries, restored.waiting, restored.drags) = Default::default();
        for (own, kind) in restored.base.types.iter_mut().zip(types) {
            own.name = kind.name;
        }
        restored
            .with_events(events.iter().cloned())
            .validate_events()?;
        let mut now = self.base.clone();
        for (index, event) in events.into_iter().enumerate() {
            let Some(&[planned, meant, drag]) = notes.get(index).map(Vec::as_slice) else {
                return Err(Error::field("events", "they were kept in another form"));
            };
            let mut entry = Entry::new(event, planned > 0.0, &now);
            entry.event.change.set_in(&mut now);
            (entry.meant, entry.drag) = (meant as u64, (drag > 0.0).then_some(drag as u32));
            restored.drags.0 = restored.drags.0.max(drag as u32);
            restored.entries.push(entry);
        }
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
