//! What an action takes away besides what the user asked for, in a line.

use std::mem::discriminant;

use super::{Entry, Recording};
use crate::scenario::{Change, Start};

/// Changes within `gap` seconds count as one event, as in [`Recording::marks`].
impl Recording {
    /// Of making the changes that wait at `time`.
    pub fn loss_by_branch(&self, time: f64, gap: f64) -> Option<String> {
        let is_dropped = |entry: &Entry| entry.event.at > time && !entry.is_planned;
        if !self.entries.iter().any(is_dropped)
            || !(Self {
                time,
                ..self.clone()
            })
            .commit()
        {
            return None;
        }
        let events = self.counted(gap, "later event", &is_dropped)?;
        Some(format!("That change dropped {events}."))
    }

    /// Of starting this experiment again as the `next`.
    pub fn loss_by_restart(&self, next: &Self, gap: f64) -> Option<String> {
        let is_dropped = |entry: &Entry| {
            let first = (next.entries).partition_point(|it| it.event.at < entry.event.at);
            let mut then = (next.entries[first..].iter().map(|it| &it.event))
                .take_while(|it| it.at == entry.event.at);
            !then.any(|it| discriminant(&it.change) == discriminant(&entry.event.change))
        };
        // Settings at time 0 have become part of the start, and so has any painting if that lists its cells.
        let events = self.counted(gap, "event", &|entry| {
            let is_setting = entry.event.at == 0.0 && matches!(entry.event.change, Change::Set(_));
            !is_setting && !entry.is_painting() && is_dropped(entry)
        });
        let is_listed = |it: &Self| matches!(it.base.start, Start::Cells(_));
        let cells = if is_listed(next) {
            None
        } else if (self.entries.iter()).any(|entry| entry.is_painting() && is_dropped(entry)) {
            Some("the painted cells")
        } else {
            is_listed(self).then_some("the cells as they were laid out")
        };
        Some(format!("The restart dropped {}.", both(events, cells)?))
    }

    /// Of opening another experiment. A preset as it came is no loss.
    pub fn loss_by_opening(&self, gap: f64) -> Option<String> {
        if self.facts().preset.is_some() && self.entries.iter().all(|entry| entry.is_planned) {
            return None;
        }
        let events = self.counted(gap, "event", &|entry| !entry.is_painting());
        let cells = self.entries.iter().any(Entry::is_painting);
        let lost = both(events, cells.then_some("painted cells"))?;
        Some(format!("This replaced an experiment with {lost}."))
    }

    /// How many marks have such an entry, if any has.
    fn counted(&self, gap: f64, noun: &str, is_such: &dyn Fn(&Entry) -> bool) -> Option<String> {
        let marks = self.marks(gap).into_iter();
        match (marks.filter(|mark| self.entries[mark.first..mark.end].iter().any(is_such))).count()
        {
            0 => None,
            1 => Some(format!("1 {noun}")),
            count => Some(format!("{count} {noun}s")),
        }
    }
}

fn both(events: Option<String>, cells: Option<&str>) -> Option<String> {
    match (events, cells) {
        (Some(events), Some(cells)) => Some(format!("{events} and {cells}")),
        (events, cells) => events.or(cells.map(String::from)),
    }
}
