//! What the rates of birth and death foretell of a run, before it is made.

use super::{CellType, Change, Scenario, limits, rounded};

/// No cell divides or dies in fewer seconds than this, but many do in as many hours.
const LIKELY_HOURS: f64 = 300.0;
/// A run that lasts so many of a behaviour's own time was hardly meant to.
const GENERATIONS: f64 = 20.0;

impl CellType {
    /// The rate at which its count grows, in 1/s, unless that depends on how crowded its cells are.
    pub(crate) fn growth_rate(&self) -> Option<f64> {
        self.behaviours
            .named()
            .map(|it| (it.law.growth)(self))
            .sum()
    }
}

impl Scenario {
    /// What to say before a run to this `end`: that a time looks like one in hours, or that the cells will
    /// multiply until they meet the limit.
    pub(crate) fn growth_note(&self, end: f64) -> Option<String> {
        let limit = self.time_of_cell_limit(end).map(|time| {
            let (size, unit) = if time < 7200.0 {
                (60.0, "minutes")
            } else {
                (3600.0, "hours")
            };
            format!(
                "At this rate the cells meet the limit of {} after about {} simulated {unit}, and the run stops there.",
                limits::CELLS,
                rounded(time / size, 2)
            )
        });
        let sentences = [self.time_in_hours(end), limit].into_iter().flatten();
        sentences.reduce(|first, second| first + " " + &second)
    }

    /// Each stretch of a run to this `end` between two events: its parameters, its length, and the event that ends it.
    fn stretches(&self, end: f64, mut visit: impl FnMut(&Self, f64, Option<&Change>)) {
        let (mut now, mut time) = (self.parameters(), 0.0);
        for event in self.events.iter().take_while(|event| event.at < end) {
            visit(&now, event.at - time, Some(&event.change));
            event.change.set_in(&mut now);
            time = event.at;
        }
        visit(&now, end - time, None);
    }

    /// Names a behaviour's time that looks like one in hours, for a run to this `end`.
    fn time_in_hours(&self, end: f64) -> Option<String> {
        let mut sentence = None;
        self.stretches(end, |now, length, _| {
            for (p, kind) in now.types.iter().enumerate() {
                for pace in kind.behaviours.named().filter_map(|it| it.law.pace) {
                    let (field, seconds) = (pace.path, pace.of(kind));
                    let is_odd = |&it: &f64| it < LIKELY_HOURS && length > GENERATIONS * it;
                    if let Some(seconds) = seconds.filter(is_odd) {
                        sentence.get_or_insert_with(|| {
                            format!(
                                "Times are in seconds, so `types[{p}].{field}` is only {seconds} s. For {seconds} hours, write {}.",
                                rounded(3600.0 * seconds, 9)
                            )
                        });
                    }
                }
            }
        });
        sentence
    }

    /// When some type alone is expected to fill the limit, if that is before the `end`. Nothing is foretold of
    /// cells that crowding may hold up, or that an event may have removed.
    fn time_of_cell_limit(&self, end: f64) -> Option<f64> {
        let mut counts: Vec<_> = self.types.iter().map(|kind| kind.count as f64).collect();
        let (mut time, mut first) = (0.0, f64::INFINITY);
        self.stretches(end, |now, length, change| {
            for (count, kind) in counts.iter_mut().zip(&now.types) {
                let rate = kind.growth_rate().unwrap_or(0.0);
                if *count > 0.0 {
                    let wait = libm::log(limits::CELLS as f64 / *count) / rate;
                    if rate > 0.0 && wait < length {
                        first = first.min(time + wait.max(0.0));
                    }
                    *count = (*count * libm::exp(rate * length)).min(limits::CELLS as f64);
                }
            }
            match change {
                Some(Change::Remove(_)) => counts.fill(0.0),
                Some(Change::Add(addition)) => {
                    let sites = addition.fill.site_count(now.packed_spacing());
                    counts[usize::from(addition.kind)] += sites;
                }
                _ => {}
            }
            time += length;
        });
        first.is_finite().then_some(first)
    }
}

#[cfg(test)]
mod tests;
