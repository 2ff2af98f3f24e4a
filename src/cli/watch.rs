//! Running a simulation under the user's eye: it tells how far it is, and stops at a signal.

use std::{
    fmt,
    time::{Duration, Instant},
};

use super::{progress::duration, signals};
use crate::{
    engine::Simulation,
    model::{Error, Until, rounded},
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

/// Runs to `until`, and says whether it got there before a signal came.
///
/// `on_long` is called at most once, with a sentence on why the run will take hours or more.
pub fn run(
    simulation: &mut Simulation,
    until: Until,
    on_progress: impl Fn(Reached),
    on_long: impl FnOnce(String),
) -> Result<bool, Error> {
    let (end, mut on_long) = (simulation.end_of(until), Some(on_long));
    let start = Instant::now();
    while signals::caught().is_none() {
        let look = Instant::now() + SLICE;
        if simulation.run_while(until, || Instant::now() < look)? {
            return Ok(true);
        }
        on_progress(Reached {
            time: simulation.time(),
            end,
        });
        let cost = start.elapsed().as_secs_f64() / simulation.force_evaluations() as f64;
        let (evaluations, cause) = simulation.least_evaluations(until);
        if cost * evaluations > LONG
            && let Some(on_long) = on_long.take()
        {
            on_long(format!(
                "will take about {}, for at least {evaluations:.1e} force evaluations; shorten it, or lower {cause}",
                duration(cost * evaluations)
            ));
        }
    }
    Ok(false)
}
