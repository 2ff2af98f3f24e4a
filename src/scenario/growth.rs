//! What the rates of birth and death foretell of a run, before it is made.

use std::f64::consts::LN_2;

use super::{CellType, Change, Scenario, limits, rounded};

/// No cell divides or dies in fewer seconds than this, but many do in as many hours.
const LIKELY_HOURS: f64 = 300.0;
/// A run that lasts so many of its cycles or lifetimes was hardly meant to.
const GENERATIONS: f64 = 20.0;

impl CellType {
    /// The rate at which its count grows, in 1/s, unless crowding holds up its divisions.
    pub(crate) fn growth_rate(&self) -> Option<f64> {
        let births = match self.division {
            Some(division) if division.max_contacts.is_some() => return None,
            division => division.map_or(0.0, |division| LN_2 / division.cycle),
        };
        Some(births - self.lifetime.map_or(0.0, f64::recip))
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

    /// Names a cycle or a lifetime that looks like one in hours, for a run to this `end`.
    fn time_in_hours(&self, end: f64) -> Option<String> {
        let mut sentence = None;
        self.stretches(end, |now, length, _| {
            for (p, kind) in now.types.iter().enumerate() {
                let cycle = kind.division.map(|division| division.cycle);
                for (field, seconds) in [("division.cycle", cycle), ("lifetime", kind.lifetime)] {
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
mod tests {
    use super::*;

    fn colony(behaviours: &str, events: &str) -> Scenario {
        Scenario::from_json(&format!(
            r#"{{"types": [{{"name": "a", "count": 20, {behaviours}}}], "adhesion": [[1]], "events": [{events}]}}"#
        ))
        .unwrap()
    }

    #[test]
    fn the_limit_is_met_after_as_many_doublings_as_it_takes() {
        let doublings = (limits::CELLS as f64 / 20.0).log2();
        let later = r#"{"at": 500, "set": {"types": [{"division": {"cycle": 24}}]}}"#;
        for (scenario, expected) in [
            (colony(r#""division": {"cycle": 24}"#, ""), 24.0 * doublings),
            (
                colony(r#""colour": "mint""#, later),
                500.0 + 24.0 * doublings,
            ),
        ] {
            let time = scenario.time_of_cell_limit(86_400.0).unwrap();
            assert!((time / expected - 1.0).abs() < 1e-9, "{time}");
            assert_eq!(scenario.time_of_cell_limit(0.99 * expected), None);
        }
    }

    #[test]
    fn only_a_run_that_will_surprise_gets_a_note() {
        for (behaviours, hours, limit) in [
            (r#""division": {"cycle": 24}"#, true, true),
            (
                r#""division": {"cycle": 24, "max_contacts": 4}"#,
                true,
                false,
            ),
            (r#""lifetime": 72"#, true, false),
            (r#""division": {"cycle": 3600}"#, false, true),
            (
                r#""division": {"cycle": 3600}, "lifetime": 5000"#,
                false,
                false,
            ),
            (r#""division": {"cycle": 86400}"#, false, false),
        ] {
            let note = colony(behaviours, "").growth_note(86_400.0);
            let says = |words| note.as_ref().is_some_and(|note| note.contains(words));
            assert_eq!((says("in seconds"), says("limit")), (hours, limit));
        }
    }
}
