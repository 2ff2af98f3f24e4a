//! All that a run is at one time: its parameters, its cells and the events to come.

use std::sync::Arc;

use super::{
    Point,
    behaviour::{Headings, Turnover},
    clock::Clock,
    noise::Noise,
    placement::place,
};
use crate::model::{Error, Event, Scenario, Start, limits, resumed_events};

/// Only a [`Change`](crate::model::Change) or a tick of its [`Turnover`] alters it, apart from the motion
/// of the cells.
#[derive(Clone, Debug)]
pub struct World {
    pub clock: Clock,
    /// The forces, and the types with their present counts. Its start is not used, and it has no events.
    pub parameters: Scenario,
    pub positions: Vec<Point>,
    pub kinds: Vec<u8>,
    /// In rising order. A cell keeps its id for life, and no id is given twice.
    pub ids: Vec<u32>,
    pub next_id: u32,
    pub headings: Headings,
    pub turnover: Turnover,
    /// The most cells that it may have.
    pub cell_limit: usize,
    /// The id of a cell that is held still.
    pub held: Option<u32>,
    pub noise: Noise,
    /// In order of time, and how many of them have happened.
    pub events: Arc<[Event]>,
    pub happened: usize,
}

impl World {
    /// The cells of a valid scenario as they are placed, before any event.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        let (positions, kinds) = place(scenario)?;
        let next_id = positions.len() as u32;
        let mut world = Self {
            clock: Clock::default(),
            parameters: scenario.parameters(),
            positions,
            kinds,
            ids: (0..next_id).collect(),
            next_id,
            headings: Headings::new(scenario),
            turnover: Turnover::default(),
            cell_limit: limits::CELLS,
            held: None,
            noise: Noise::new(scenario),
            events: scenario.events.as_slice().into(),
            happened: 0,
        };
        world.equip_cells(scenario.start.ages());
        Ok(world)
    }

    pub fn index_of(&self, id: u32) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    pub fn next_event_time(&self) -> Option<f64> {
        let next = self.events.get(self.happened);
        next.map(|event| Clock::tidy(event.at))
    }

    /// When the next event or tick comes.
    pub fn next_change_time(&self) -> Option<f64> {
        let both = [self.next_event_time(), self.turnover.next_tick];
        both.into_iter().flatten().reduce(f64::min)
    }

    pub fn has_event_due(&self) -> bool {
        self.next_event_time()
            .is_some_and(|time| time <= self.clock.read())
    }

    /// The nearest point within the dish, if there is one.
    pub fn confined(&self, point: Point) -> Point {
        (self.parameters.dish).map_or(point, |dish| dish.confine(point))
    }

    /// Puts at the wall any cell that is beyond it.
    pub fn confine_cells(&mut self) {
        if let Some(dish) = self.parameters.dish {
            (self.positions.iter_mut()).for_each(|at| *at = dish.confine(*at));
        }
    }

    /// The scenario that goes on from here.
    pub fn state(&self) -> Scenario {
        let (past, future) = self.events.split_at(self.happened);
        let events = resumed_events(past, future, self.clock.read(), &self.ids, self.next_id);
        let headings = self.headings.angles.iter().map(|&angle| angle.into());
        let state = Scenario {
            start: Start::cells(&self.positions, &self.kinds)
                .with_memory(headings.collect(), self.ages().collect()),
            events,
            ..self.parameters.clone()
        };
        state.with_least_version()
    }
}

/// A valid scenario in which cells that are added or removed at time 0 are part of a listed start.
pub fn with_painted_start(scenario: Scenario) -> Result<Scenario, Error> {
    let mut at_start = scenario.events.iter().take_while(|event| event.at == 0.0);
    if !at_start.any(|event| event.change.alters_counts()) {
        return Ok(scenario);
    }
    let mut world = World::new(&scenario)?;
    while world.has_event_due() {
        world.apply_next_event()?;
    }
    Ok(world.state())
}
