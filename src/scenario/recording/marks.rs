//! The events as the user knows them: one mark for a whole drag or stroke, which can be moved or removed.

use std::ops::Range;

use schemars::JsonSchema;
use serde::Serialize;

use super::{Entry, Recording, rebase, words::differences};
use crate::scenario::{Change, Error, Scenario, limits, sorted_by};

/// The events of one gesture.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Mark {
    /// The events that it stands for are those from `first` up to, but without, `end`.
    pub first: usize,
    pub end: usize,
    pub at: f64,
    pub text: String,
}

/// What a change is about. The changes of one gesture are about the same thing.
fn subject(change: &Change, from: &Scenario, to: &Scenario) -> String {
    match change {
        Change::Set(_) => {
            let names: Vec<_> = differences(from, to).into_iter().map(|it| it.0).collect();
            format!(
                "{} set",
                Some(names.join(", "))
                    .filter(|it| !it.is_empty())
                    .unwrap_or("nothing new".into())
            )
        }
        Change::Remove(_) => "cells removed".into(),
        Change::Add(addition) => {
            format!("{} cells added", to.types[usize::from(addition.kind)].name)
        }
        Change::Move(step) => format!("cell {} moved", step.id),
    }
}

impl Recording {
    /// Changes of one thing make one mark, if they follow within `gap` seconds or belong to one drag.
    pub fn marks(&self, gap: f64) -> Vec<Mark> {
        let skipped = self.first_settings();
        let mut now = self.after(skipped);
        let (mut marks, mut open) = (Vec::<Mark>::new(), (String::new(), now.clone()));
        let mut lasts_until = f64::NEG_INFINITY;
        let mut last_drag = None;
        for (index, Entry { event, drag, .. }) in self.entries.iter().enumerate().skip(skipped) {
            let drags_on =
                std::mem::replace(&mut last_drag, *drag).is_some_and(|last| Some(last) == *drag);
            let before = now.clone();
            event.change.set_in(&mut now);
            let subject = subject(&event.change, &before, &now);
            if subject != open.0 || (event.at > lasts_until && !drags_on) {
                marks.push(Mark {
                    first: index,
                    end: index,
                    at: event.at,
                    text: subject.clone(),
                });
                open = (subject, before);
            }
            lasts_until = match event.change {
                Change::Move(step) if step.hold => f64::INFINITY,
                Change::Move(_) => event.at,
                _ => event.at + gap,
            };
            let changes = differences(&open.1, &now).into_iter();
            let words: Vec<_> = changes
                .map(|(name, old, new)| format!("{name} {old} → {new}"))
                .collect();
            if let Some(mark) = marks.last_mut() {
                mark.end = index + 1;
                mark.text = if words.is_empty() {
                    open.0.clone()
                } else {
                    words.join(", ")
                };
            }
        }
        marks
    }

    /// Moves the events of a mark so that the first is `at` that time, or removes them. Gives the time
    /// from which the run differs.
    pub fn reschedule(&mut self, events: Range<usize>, at: Option<f64>) -> Result<f64, Error> {
        let from = (self.entries.get(events.clone()))
            .and_then(|entries| Some(entries.first()?.event.at))
            .ok_or_else(|| Error::field("events", "that event is no longer there"))?;
        if at.is_some_and(|at| !(0.0..=limits::TIME).contains(&at)) {
            // In the words of the clock, which goes on from that of a saved state.
            let origin = self.base.start.elapsed();
            let first = (origin / 3.6).ceil() / 1e3;
            let last = ((origin + limits::TIME) / 3600.0).floor();
            return Err(Error::field(
                "at",
                format!("must be from {first} to {last} h"),
            ));
        }

        let moved = |(index, mut entry): (usize, Entry)| {
            if events.contains(&index) {
                entry.event.at = to_millisecond(at? + (entry.event.at - from));
                entry.is_planned = true;
            }
            Some(entry)
        };
        let kept = self.entries.iter().cloned().enumerate().filter_map(moved);
        let mut revised = self.clone();
        revised.entries = sorted_by(kept, |entry| entry.event.at);
        let mut cells = self.base.known_ids();
        (revised.entries).retain(|entry| !entry.event.change.is_stray_move(&mut cells));
        rebase(&mut revised.entries, &self.base);
        revised.validate()?;
        *self = revised;
        Ok(at.map_or(from, |at| to_millisecond(at).min(from)))
    }
}

fn to_millisecond(seconds: f64) -> f64 {
    (seconds * 1e3).round() / 1e3
}
