//! The page's account of one run: the events that it came with, and those that the user makes.
//!
//! The engine runs whatever this lists, so what is recorded is what ran.

mod facts;
mod gesture;
mod kept;
mod loss;
mod marks;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod words;

use super::{
    CellType, Change, Error, Event, Move, Region, SavedCells, Scenario, Settings, event::last_hold,
    footprint::Footprint,
};
use crate::behaviour::{diameter, spread};
pub(crate) use {facts::Facts, gesture::Gesture, marks::Mark};

/// Its scenarios lack any cells that the start lists, as [`Scenario::parameters`] does.
#[derive(Clone)]
pub(crate) struct Recording {
    /// The parameters at time 0, before any event.
    base: Scenario,
    /// In order of time.
    entries: Vec<Entry>,
    /// Changes that have been asked for, and have no time yet.
    waiting: Vec<Change>,
    /// The moment on show.
    time: f64,
    /// The room that the start takes.
    footprint: Option<Footprint>,
    /// How many drags there have been, and whether the last is under way.
    drags: (u32, bool),
}

#[derive(Clone)]
struct Entry {
    event: Event,
    /// Whether it came with the scenario or was given its time by hand. It then outlives a reset and a
    /// branch, unlike one that was made on the spot.
    is_planned: bool,
    /// An event holds a whole matrix of adhesions, but means only those that it changed when it was made.
    /// Each has its [`bit`] here. The others follow whatever is done before it.
    meant: u64,
    /// If it sets any behaviours, the types as it first left them. It may give only some of a behaviour's
    /// numbers, and needs the others if that comes to be switched off before it.
    types: Vec<CellType>,
    /// The number of the drag that made it.
    drag: Option<u32>,
}

impl Recording {
    pub fn new(scenario: &Scenario) -> Self {
        let mut now = scenario.parameters();
        let planned = |event: &Event| {
            let entry = Entry::new(event.clone(), true, &now);
            event.change.set_in(&mut now);
            entry
        };
        Self {
            base: scenario.parameters(),
            entries: scenario.events.iter().map(planned).collect(),
            waiting: Vec::new(),
            time: 0.0,
            footprint: Footprint::of(scenario),
            drags: (0, false),
        }
    }

    pub fn events(&self) -> impl DoubleEndedIterator<Item = &Event> {
        self.entries.iter().map(|entry| &entry.event)
    }

    /// How many events have happened by the moment on show.
    fn happened(&self) -> usize {
        (self.entries).partition_point(|entry| entry.event.at <= self.time)
    }

    /// Shows another moment, and says whether any event lies between the two.
    pub fn show(&mut self, time: f64) -> bool {
        let before = self.happened();
        self.time = time;
        self.happened() != before
    }

    /// The parameters after so many events.
    fn after(&self, count: usize) -> Scenario {
        let mut parameters = self.base.clone();
        (self.entries[..count].iter()).for_each(|entry| entry.event.change.set_in(&mut parameters));
        parameters
    }

    /// The parameters at the moment on show, with the changes that wait.
    pub fn present(&self) -> Scenario {
        let mut parameters = self.after(self.happened());
        (self.waiting.iter()).for_each(|change| change.set_in(&mut parameters));
        parameters
    }

    pub fn rename(&mut self, kind: usize, name: String) -> Result<(), Error> {
        let mut base = self.base.clone();
        base.type_at(kind)?.name = name;
        base.validate_names()?;
        self.base = base;
        Ok(())
    }

    /// Lets a change wait for [`Self::commit`], unless it is refused.
    pub fn ask(&mut self, change: Change) -> Result<(), Error> {
        if let Change::Set(settings) = &change {
            // On its own first, so that a refusal names the control and not an event.
            settings.try_on(&mut self.present())?;
        }
        let mut trial = self.clone();
        trial.waiting.push(change.clone());
        trial.commit();
        trial.validate()?;
        // Cells may outgrow their dish in mid-run, but a reset must still be able to place them.
        if matches!(change, Change::Set(_)) && !self.base.start.lists_cells() {
            let start = trial.settings();
            if start.has_sizes() {
                start.check_room_in_dish()?;
            }
        }
        // Of a drag, only the latest place waits.
        if self
            .waiting
            .last()
            .is_some_and(|last| moves_same_cell(last, &change))
        {
            self.waiting.pop();
        }
        self.waiting.push(change);
        Ok(())
    }

    /// The changes that are committed during a drag make one mark, however long it rests.
    pub fn set_dragging(&mut self, is_dragging: bool) {
        self.drags = (self.drags.0 + u32::from(is_dragging), is_dragging);
    }

    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Makes the changes that wait into events at the moment on show, and says whether any changed
    /// something. If so the run branches: what was done on the spot at later times is dropped.
    pub fn commit(&mut self) -> bool {
        let mut has_branched = false;
        for change in std::mem::take(&mut self.waiting) {
            if let Change::Set(settings) = &change {
                let [from, mut to] = [(); 2].map(|()| self.present());
                settings.apply_to(&mut to);
                if from == to {
                    continue;
                }
            }
            if !std::mem::replace(&mut has_branched, true) {
                self.branch();
            }
            self.record(change);
        }
        if has_branched {
            rebase(&mut self.entries, &self.base);
        }
        has_branched
    }

    fn branch(&mut self) {
        let mut future = self.entries.split_off(self.happened());
        let is_dropped_move =
            |entry: &Entry| !entry.is_planned && matches!(entry.event.change, Change::Move(_));
        // A drag that is cut short must still end.
        let hold = last_hold(self.events()).filter(|_| future.iter().any(is_dropped_move));
        future.retain(|entry| entry.is_planned);
        self.entries.append(&mut future);
        if let Some(hold) = hold {
            self.record(Change::Move(Move {
                hold: false,
                ..hold
            }));
        }
    }

    /// A change replaces one of its kind that was just made at the same time.
    fn record(&mut self, mut change: Change) {
        let (mut place, mut wanted) = (self.happened(), self.present());
        change.set_in(&mut wanted);
        let last = self.entries[..place].last();
        if let Some(Entry { event, .. }) = last.filter(|last| !last.is_planned)
            && event.at == self.time
            && (moves_same_cell(&event.change, &change)
                || matches!((&event.change, &change), (Change::Set(_), Change::Set(_))))
        {
            place -= 1;
            self.entries.remove(place);
        }
        if let Change::Set(settings) = &mut change {
            *settings = Settings::between(&self.after(place), &wanted);
            if settings.is_empty() {
                return;
            }
        }
        let event = Event {
            at: self.time,
            change,
        };
        let mut entry = Entry::new(event, false, &self.after(place));
        entry.drag = self.drags.1.then_some(self.drags.0);
        self.entries.insert(place, entry);
    }

    fn with_events(&self, events: impl Iterator<Item = Event>) -> Scenario {
        let events = events.collect();
        Scenario {
            events,
            ..self.base.clone()
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.with_events(self.events().cloned()).validate_events()
    }

    /// How many events at the very start are only the user's first settings. A dish is none of those, nor is the
    /// size of a type, nor the diameter beside either: as part of the scenario they would place the cells otherwise.
    fn first_settings(&self) -> usize {
        let mut now = self.base.clone();
        let placing = |it: &Scenario| {
            let sizes = [&diameter::DIAMETER, &spread::SPREAD].map(|size| it.by_type(size));
            let has_more = it.dish.is_some() || sizes.iter().flatten().any(Option::is_some);
            (sizes, has_more.then_some(it.diameter))
        };
        let is_first = |entry: &&Entry| {
            let is_setting =
                matches!(&entry.event.change, Change::Set(settings) if settings.dish.is_none());
            !entry.is_planned && entry.event.at == 0.0 && is_setting && {
                entry.event.change.set_in(&mut now);
                placing(&now) == placing(&self.base)
            }
        };
        self.entries.iter().take_while(is_first).count()
    }

    /// The scenario that replays the run.
    pub fn replay(&self) -> Scenario {
        let first = self.first_settings();
        let mut scenario = self.with_events(self.events().skip(first).cloned());
        (self.events().take(first)).for_each(|event| event.change.set_in(&mut scenario));
        scenario
    }

    /// The scenario that a reset starts: with the user's latest settings in force throughout, the cells
    /// that they painted at the start, and the planned events. The moment on show makes no difference.
    pub fn settings(&self) -> Scenario {
        let mut so_far = self.clone();
        so_far.commit();
        let mut start = self.base.clone();
        let own = so_far.entries.iter_mut().filter(|entry| !entry.is_planned);
        let mut has_own_dish = false;
        for entry in own {
            entry.rebase_on(&mut start);
            has_own_dish |= matches!(&entry.event.change, Change::Set(it) if it.dish.is_some());
        }

        let kept = (self.entries.iter()).filter(|entry| entry.is_planned || entry.is_painting());
        let mut kept: Vec<_> = kept.cloned().collect();
        rebase(&mut kept, &start);
        let events = kept.into_iter().map(|entry| entry.event).collect();
        let mut scenario = Scenario { events, ..start };
        if has_own_dish {
            self.start_in(scenario.dish, &mut scenario);
        }
        scenario.drop_stray_moves();
        scenario
    }

    /// The start, as it was painted, under the present parameters and with no later event.
    pub fn present_from_start(&self) -> Scenario {
        let painting = self.entries.iter().filter(|entry| entry.is_painting());
        let mut scenario = self.with_events(painting.map(|entry| entry.event.clone()));
        Settings::between(&self.base, &self.present()).apply_to(&mut scenario);
        self.start_in(scenario.dish, &mut scenario);
        scenario
    }

    /// Gives a scenario with this run's start a `dish` from time 0 on. If the start does not fit that dish,
    /// it keeps the first one, and an event at time 0 brings the cells in.
    fn start_in(&self, dish: Option<Region>, scenario: &mut Scenario) {
        scenario.events.retain_mut(|event| match &mut event.change {
            Change::Set(settings) if event.at == 0.0 => {
                settings.dish = None;
                !settings.is_empty()
            }
            _ => true,
        });
        let fits = match (dish, self.footprint) {
            (Some(dish), Some(room)) => room.growth(dish, 0.0) <= 1.0,
            (dish, room) => dish.is_some() || room.is_some(),
        };
        if dish == self.base.dish || (fits && scenario.check_room_in_dish().is_ok()) {
            return;
        }
        scenario.dish = self.base.dish;
        let change = Change::Set(Settings {
            dish: Some(dish),
            ..Settings::default()
        });
        // After any painting, which may have made room.
        let place = scenario.events.partition_point(|event| event.at == 0.0);
        scenario.events.insert(place, Event { at: 0.0, change });
    }

    /// The scenario that goes on from the cells on show, with the planned events.
    pub fn state(&self, saved: SavedCells) -> Scenario {
        let (past, future) = self.entries.split_at(self.happened());
        fn planned(entry: &Entry) -> Option<&Event> {
            entry.is_planned.then_some(&entry.event)
        }
        // A cell in the user's hand is let go.
        let hold = last_hold(past.iter().filter_map(planned))
            .filter(|&hold| Some(hold) == last_hold(past.iter().map(|entry| &entry.event)));
        let (held, future) = (hold.map(|hold| hold.id), future.iter().filter_map(planned));
        (self.after(past.len())).continued(saved, self.time, held, future)
    }
}

impl Entry {
    fn new(event: Event, is_planned: bool, before: &Scenario) -> Self {
        let matrix = match &event.change {
            Change::Set(settings) => settings.adhesion.as_deref().unwrap_or_default(),
            _ => &[],
        };
        let pairs = (matrix.iter().flatten()).zip(before.adhesion.iter().flatten());
        let (mut changed, mut all) = (0, 0);
        for (index, (new, old)) in pairs.enumerate() {
            all |= bit(index, before);
            changed |= bit(index, before) * u64::from(new != old);
        }
        let mut types = Vec::new();
        if matches!(&event.change, Change::Set(settings) if !settings.types.is_empty()) {
            let mut after = before.clone();
            event.change.set_in(&mut after);
            types = after.types;
        }
        Self {
            // A matrix that changes nothing does not tell which of its entries matter.
            meant: if changed == 0 { all } else { changed },
            types,
            drag: None,
            event,
            is_planned,
        }
    }

    /// Takes the adhesions that it does not mean from the `parameters`, and then sets them.
    fn rebase_on(&mut self, parameters: &mut Scenario) {
        if let Change::Set(settings) = &mut self.event.change {
            let own = settings.adhesion.iter_mut().flatten().flatten();
            for (index, (own, given)) in own.zip(parameters.adhesion.iter().flatten()).enumerate() {
                if self.meant & bit(index, parameters) == 0 {
                    *own = *given;
                }
            }
            for ((own, made), now) in
                (settings.types.iter_mut().zip(&self.types)).zip(&parameters.types)
            {
                own.complete(&made.behaviours, &now.behaviours);
            }
            settings.apply_to(parameters);
        }
    }

    /// Whether it is part of laying out the start.
    fn is_painting(&self) -> bool {
        self.event.at == 0.0 && self.event.change.alters_counts()
    }
}

/// That of the adhesion at this `index`, row by row. It stays the same when a type is added.
fn bit(index: usize, Scenario { types, .. }: &Scenario) -> u64 {
    1 << (8 * (index / types.len()) + index % types.len())
}

fn moves_same_cell(first: &Change, second: &Change) -> bool {
    matches!((first, second), (Change::Move(a), Change::Move(b)) if a.id == b.id)
}

fn rebase(entries: &mut [Entry], start: &Scenario) {
    let mut now = start.clone();
    (entries.iter_mut()).for_each(|entry| entry.rebase_on(&mut now));
}
