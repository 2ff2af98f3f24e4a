//! All that a run is at one time: its parameters, its cells and the events to come.

use std::sync::Arc;

use super::{Xyz, clock::Clock, noise::Noise, placement::place, turnover::Turnover};
use crate::behaviour::motility::Turning;
use crate::scenario::{
    Continuation, Error, Event, Population, SavedCells, Scenario, Sizes, limits,
};

/// Only a [`Change`](crate::scenario::Change) or a tick of its [`Turnover`] alters it, apart from the motion
/// of the cells.
#[derive(Clone, Debug)]
pub struct World {
    pub clock: Clock,
    /// The forces, and the types with their present counts. Its start lists no cells, and it has no events.
    pub parameters: Scenario,
    /// They are numbered. Their ages and hazards are those that the `turnover` last counted.
    pub cells: Population,
    pub next_id: u32,
    pub turning: Turning,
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
        let mut saved = scenario.start.saved().clone();
        if !scenario.start.lists_cells() {
            saved.cells = place(scenario)?;
        }
        saved.cells.number();
        let mut world = Self {
            clock: Clock::default(),
            parameters: scenario.parameters(),
            next_id: saved.next_id(),
            turning: Turning {
                at: -saved.run.since_turn.unwrap_or(saved.run.elapsed),
                count: saved.run.turns,
            },
            turnover: Turnover::after(saved.run.ticks),
            cell_limit: limits::CELLS,
            held: None,
            noise: Noise::new(scenario, &saved.run),
            events: scenario.events.as_slice().into(),
            happened: 0,
            cells: saved.cells,
        };
        world.equip_cells();
        Ok(world)
    }

    /// The simulated seconds since the start of the first leg. The `clock` counts from that of this one.
    pub fn elapsed(&self) -> f64 {
        Clock::tidy(self.parameters.start.elapsed() + self.clock.read())
    }

    pub fn index_of(&self, id: u32) -> Option<usize> {
        self.cells.index_of(id)
    }

    pub fn sizes(&self) -> Sizes {
        self.parameters.sizes(&self.cells)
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
    pub fn confined(&self, point: Xyz) -> Xyz {
        (self.parameters.dish).map_or(point, |dish| dish.confine(point))
    }

    /// Puts at the wall any cell that is beyond it.
    pub fn confine_cells(&mut self) {
        if let Some(dish) = self.parameters.dish {
            let holds = dish.holder(0.0);
            for cell in 0..self.cells.count() {
                if !holds(self.cells.point(cell)) {
                    self.cells
                        .set_point(cell, dish.confine(self.cells.point(cell)));
                }
            }
        }
    }

    /// All that [`Self::new`] needs to make this world again, besides the parameters and the events.
    pub fn saved(&self) -> SavedCells {
        // Each field is named, so that a new one cannot be left out of a state unnoticed.
        let Self {
            clock,
            parameters,
            cells,
            next_id,
            turning,
            turnover,
            noise,
            cell_limit: _,
            held: _,
            events: _,
            happened: _,
        } = self;
        let (time, mut cells) = (clock.read(), cells.clone());
        turnover.age(&mut cells, parameters, time);
        let run = Continuation {
            elapsed: self.elapsed(),
            next_id: if *next_id > cells.ids_end() {
                *next_id
            } else {
                0
            },
            stream: noise.stream(parameters.seed, &cells, self.elapsed()),
            ticks: turnover.ticks,
            turns: turning.count,
            since_turn: (turning.count > 0).then_some((time - turning.at).max(0.0)),
            kicks: noise.kick.number,
            kick: noise.kick.under_way(time),
            frames: parameters.start.saved().run.frames.clone(),
            speed: None,
        };
        cells.abridge();
        SavedCells { cells, run }
    }

    /// The scenario that goes on from here.
    pub fn state(&self) -> Scenario {
        let (time, future) = (self.clock.read(), self.events[self.happened..].iter());
        (self.parameters.clone()).continued(self.saved(), time, self.held, future)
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
