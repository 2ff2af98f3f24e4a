//! A run that can go to any time, and whose events can be revised.
//!
//! Its cells are always those that a fresh [`Simulation`] of the same events would have. Checkpoints only
//! make that quick.

use std::sync::Arc;

use super::{
    clock::Clock,
    simulation::{Simulation, Stop},
};
use crate::scenario::{Error, Event, Scenario};

/// Checkpoints are evenly spaced in work. When there are this many, every other one goes. So a jump costs
/// at most a 48th of the run, as long as they fit in [`MEMORY`].
const MOST_CHECKPOINTS: usize = 96;
/// The bytes that all checkpoints together may take.
const MEMORY: usize = 64_000_000;
/// The bytes of a cell in a checkpoint that has no solver.
const CELL_BYTES: usize = 80;
/// The force evaluations between the first checkpoints. A checkpoint costs about as much as one.
const FIRST_SPACING: u64 = 32;

pub struct History {
    live: Simulation,
    /// The cells as they were placed.
    origin: Simulation,
    /// At most one in each stretch of `spacing` force evaluations, in order.
    checkpoints: Vec<Simulation>,
    spacing: u64,
    /// The run just before its latest change, which a slider or a drag is likely to revise.
    before_change: Option<Simulation>,
}

impl History {
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        let origin = Simulation::placed(scenario)?;
        let mut live = origin.checkpoint();
        live.advance_to(0.0)?;
        Ok(Self {
            live,
            origin,
            checkpoints: Vec::new(),
            spacing: FIRST_SPACING,
            before_change: None,
        })
    }

    /// Another history that is just like this one, checkpoints and all.
    pub fn copy(&self) -> Self {
        Self {
            live: self.live.checkpoint(),
            origin: self.origin.checkpoint(),
            checkpoints: self
                .checkpoints
                .iter()
                .map(Simulation::checkpoint)
                .collect(),
            spacing: self.spacing,
            before_change: self.before_change.as_ref().map(Simulation::checkpoint),
        }
    }

    pub fn now(&self) -> &Simulation {
        &self.live
    }

    /// Takes on other valid `events`. The run may fall back to an earlier time, so go to one next.
    pub fn revise(&mut self, events: Arc<[Event]>) {
        let old = self.live.world.events.clone();
        let shared = (old.iter().zip(events.iter())).take_while(|(a, b)| a == b);
        let shared = shared.count();
        // Gives a run the events, and says whether its past agrees with them.
        let adopt = |run: &mut Simulation| {
            run.world.events = events.clone();
            run.world.happened <= shared
                && (run.world.next_event_time()).is_none_or(|next| next >= run.time())
        };
        adopt(&mut self.origin);
        self.checkpoints.retain_mut(adopt);
        // Without its solver, it is only good for meeting an event.
        (self.before_change).take_if(|run| !(adopt(run) && run.world.has_event_due()));

        if !adopt(&mut self.live) {
            self.live = self.latest_by(self.live.time()).checkpoint();
        } else if self.live.world.has_event_due() && self.before_change_time() != self.live.time() {
            self.before_change = Some(self.live.interrupted());
        }
    }

    fn before_change_time(&self) -> f64 {
        (self.before_change.as_ref()).map_or(f64::NAN, Simulation::time)
    }

    /// The last run that is kept from up to this `time`.
    fn latest_by(&self, time: f64) -> &Simulation {
        let kept = self.before_change.iter().chain(&self.checkpoints);
        kept.filter(|run| run.time() <= time)
            .max_by(|a, b| a.time().total_cmp(&b.time()))
            .unwrap_or(&self.origin)
    }

    /// Heads for any `time`, earlier or later, as [`Simulation::run`] does.
    pub fn go_to(&mut self, time: f64, mut go_on: impl FnMut() -> bool) -> Result<Stop, Error> {
        let time = Clock::tidy(time);
        let kept = self.latest_by(time);
        if self.live.time() > time || kept.time() > self.live.time() {
            self.live = kept.checkpoint();
        }
        let mut may_go_on = true;
        while may_go_on {
            let mut left = self.spacing - self.live.effort() % self.spacing;
            let stop = self.live.run(time, false, || {
                (may_go_on, left) = (go_on(), left - 1);
                may_go_on && left > 0
            })?;
            self.keep_checkpoint();
            if stop == Stop::Arrived {
                return Ok(stop);
            }
        }
        Ok(Stop::Paused)
    }

    fn keep_checkpoint(&mut self) {
        let size = bytes(&self.live);
        loop {
            let stretch = |run: &Simulation| run.effort() / self.spacing;
            let Err(place) = self
                .checkpoints
                .binary_search_by_key(&stretch(&self.live), stretch)
            else {
                return;
            };
            if size > MEMORY || stretch(&self.live) == 0 {
                return;
            }
            let taken: usize = self.checkpoints.iter().map(bytes).sum();
            if self.checkpoints.len() < MOST_CHECKPOINTS && taken + size <= MEMORY {
                return self.checkpoints.insert(place, self.live.checkpoint());
            }
            self.spacing *= 2;
            self.checkpoints.retain(|run| run.effort() >= self.spacing);
            self.checkpoints
                .dedup_by_key(|run| run.effort() / self.spacing);
        }
    }

    /// Frees the checkpoints. A later jump makes new ones on its way.
    pub fn forget(&mut self) {
        self.checkpoints.clear();
    }
}

fn bytes(run: &Simulation) -> usize {
    (run.solver.as_ref()).map_or(CELL_BYTES * run.ids().len(), |solver| solver.bytes())
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
