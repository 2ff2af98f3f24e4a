//! Running a simulation under the user's eye: it tells how far it is, and stops at a signal.

use std::{
    fmt,
    time::{Duration, Instant},
};

use super::{progress::duration, signals};
use crate::{
    engine::{Simulation, Stop},
    scenario::{Error, Until, rounded},
};

/// The time between two looks at a run. The first few also measure the cost of a force evaluation.
const SLICE: Duration = Duration::from_millis(100);
/// A run that must take more seconds than this says so.
const LONG: f64 = 3600.0;

/// How far a run has come, in simulated seconds.
#[derive(Clone, Copy)]
pub struct Reached {
    pub time: f64,
    pub end: f64,
}

impl Reached {
    pub fn share(self) -> f64 {
        self.time / self.end
    }
}

impl fmt::Display for Reached {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [time, end] = [self.time, self.end].map(|seconds| match seconds {
            ..3600.0 => format!("{} s", rounded(seconds, 4)),
            _ => format!("{} h", rounded(seconds / 3600.0, 4)),
        });
        write!(f, "{time} of {end}")
    }
}

/// Follows one run to its end, in as many legs as the caller likes.
pub struct Watch<Progress, Long> {
    until: Until,
    end: f64,
    on_progress: Progress,
    on_long: Option<Long>,
    start: Instant,
    next_look: Instant,
}

impl<Progress: Fn(Reached), Long: FnOnce(String)> Watch<Progress, Long> {
    /// `on_long` is called at most once, with a sentence on why the run will take hours or more.
    pub fn new(
        simulation: &Simulation,
        until: Until,
        on_progress: Progress,
        on_long: Long,
    ) -> Self {
        Self {
            until,
            end: simulation.end_of(until),
            on_progress,
            on_long: Some(on_long),
            start: Instant::now(),
            next_look: Instant::now() + SLICE,
        }
    }

    /// Runs to `time`, or to the end if that comes first. Only a signal pauses it.
    pub fn run_to(&mut self, simulation: &mut Simulation, time: f64) -> Result<Stop, Error> {
        let (time, or_equilibrium) = (time.min(self.end), self.until == Until::Equilibrium);
        while signals::caught().is_none() {
            let stop = simulation.run(time, or_equilibrium, || Instant::now() < self.next_look)?;
            if Instant::now() >= self.next_look {
                self.look(simulation);
            }
            if stop != Stop::Paused {
                return Ok(stop);
            }
        }
        Ok(Stop::Paused)
    }

    fn look(&mut self, simulation: &Simulation) {
        self.next_look = Instant::now() + SLICE;
        (self.on_progress)(Reached {
            time: simulation.time(),
            end: self.end,
        });
        let cost = self.start.elapsed().as_secs_f64() / simulation.effort() as f64;
        if let Some((evaluations, cause)) = simulation.least_evaluations(self.until)
            && let Some(on_long) = self.on_long.take_if(|_| cost * evaluations > LONG)
        {
            on_long(format!(
                "will take about {}, for at least {evaluations:.1e} force evaluations; shorten it, or lower {cause}",
                duration(cost * evaluations)
            ));
        }
    }
}
