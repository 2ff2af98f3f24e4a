//! What the declarations of its behaviours tell of a scenario.

use super::{CellType, Change, Error, Event, Scenario};
use crate::behaviour::{self, Behaviour, Law, Rest};

impl Scenario {
    /// The behaviours that act on cells of this type.
    pub(crate) fn behaviours_of(
        &self,
        kind: &CellType,
    ) -> impl Iterator<Item = &'static Behaviour> {
        (behaviour::ALL.iter().copied()).filter(move |behaviour| behaviour.acts_on(self, kind))
    }

    /// Those that act on any of its cells.
    pub(crate) fn behaviours(&self) -> impl Iterator<Item = &'static Behaviour> {
        (behaviour::ALL.iter().copied()).filter(|behaviour| self.has(behaviour))
    }

    pub(crate) fn has(&self, behaviour: &Behaviour) -> bool {
        (self.types_with_cells()).any(|p| behaviour.acts_on(self, &self.types[p]))
    }

    /// Whether any type has such a law, even one that has no cells yet.
    pub(crate) fn any_law(&self, is_such: fn(&Law) -> bool) -> bool {
        let has_such = |kind| self.behaviours_of(kind).any(|it| is_such(&it.law));
        self.types.iter().any(has_such)
    }

    /// Visits its parameters at the start, and after each event that sets any.
    pub(crate) fn for_each_stage(&self, visit: &mut dyn FnMut(&Self)) {
        let mut now = self.parameters();
        visit(&now);
        for event in &self.events {
            if let Change::Set(settings) = &event.change {
                settings.apply_to(&mut now);
                visit(&now);
            }
        }
    }

    /// Whether random numbers act at any time after the cells are placed.
    pub(crate) fn is_stochastic(&self) -> bool {
        let mut is_random = false;
        self.for_each_stage(&mut |now| {
            is_random |= now.noise > 0.0 || now.any_law(|law| law.is_random);
        });
        is_random
    }

    /// Refuses a run to equilibrium whose behaviours keep its cells from ever settling. They are judged
    /// as the `events` leave them. Cells that only die are gone in the end, and do not count.
    pub(crate) fn check_can_settle(&self, events: &[Event]) -> Result<(), Error> {
        let (mut last, mut counts) = (self.parameters(), self.counts());
        for event in events {
            event.change.set_in(&mut last);
            if let Change::Add(addition) = &event.change {
                counts[usize::from(addition.kind)] += 1;
            }
        }
        for (count, kind) in counts.iter_mut().zip(&last.types) {
            let laws = || last.behaviours_of(kind).map(|it| &it.law);
            if laws().any(|law| matches!(law.rest, Rest::Gone)) && !laws().any(|it| it.gives_birth)
            {
                *count = 0;
            }
        }
        let of_type = |p: usize| {
            let never =
                last.behaviours_of(&last.types[p])
                    .filter_map(move |it| match it.law.rest {
                        Rest::Never(reason) => Some((it.field, (p, reason))),
                        _ => None,
                    });
            never.last().filter(|_| counts[p] > 0)
        };
        let of_all = |it: &Behaviour| match it.law.rest {
            Rest::Unless(restless) => Some((it.field, restless(&last, &counts)?)),
            _ => None,
        };
        let restless = (0..counts.len()).find_map(of_type);
        match restless.or_else(|| behaviour::ALL.iter().copied().find_map(of_all)) {
            Some((field, (p, reason))) => Err(Error::field(
                format!("types[{p}].{field}"),
                format!(
                    "{reason}, so this run can never reach equilibrium; run it for a given time instead"
                ),
            )),
            None => Ok(()),
        }
    }
}
