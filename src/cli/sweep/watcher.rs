//! The progress of a sweep.

use std::{
    collections::BTreeMap,
    sync::{Mutex, Once},
};

use crate::{
    cli::{
        progress::{Progress, lock},
        watch::{Reached, Watch},
    },
    engine::{Simulation, Stop},
    measure::Summary,
    model::{Error, Scenario, Until},
};

/// Shows how far the sweep is, counting the parts of the runs that are under way.
pub struct Watcher {
    progress: Progress,
    until: Until,
    total: usize,
    /// How many runs have ended, and how far the others are.
    runs: Mutex<(usize, BTreeMap<u64, Reached>)>,
    long_run: Once,
    restless_run: Once,
}

impl Watcher {
    pub fn new(total: usize, until: Until) -> Self {
        Self {
            progress: Progress::new("sweeping"),
            until,
            total,
            runs: Mutex::default(),
            long_run: Once::new(),
            restless_run: Once::new(),
        }
    }

    /// The end of one run, or nothing if a signal stopped it.
    pub fn run(
        &self,
        run: u64,
        scenario: Result<Scenario, Error>,
    ) -> Result<Option<Summary>, Error> {
        let warn = |sentence| {
            self.long_run
                .call_once(|| self.progress.warn(format_args!("run {run} {sentence}")))
        };
        let outcome = scenario.and_then(|scenario| {
            if self.until == Until::Equilibrium {
                scenario
                    .check_can_settle(&scenario.events)
                    .inspect_err(|error| {
                        let warn = || self.progress.warn(format_args!("run {run}: {error}"));
                        self.restless_run.call_once(warn);
                    })?;
            }
            let mut simulation = Simulation::new(&scenario)?;
            let show = |reached| self.show(run, Some(reached));
            let mut watch = Watch::new(&simulation, self.until, show, warn);
            let stop = watch.run_to(&mut simulation, f64::INFINITY)?;
            Ok((stop != Stop::Paused).then(|| simulation.summary()))
        });
        self.show(run, None);
        outcome
    }

    fn show(&self, run: u64, reached: Option<Reached>) {
        let (ended, under_way) = &mut *lock(&self.runs);
        if let Some(reached) = reached {
            under_way.insert(run, reached);
        } else {
            under_way.remove(&run);
            *ended += 1;
        }
        let parts: f64 = under_way.values().map(|reached| reached.share()).sum();
        let oldest = under_way
            .first_key_value()
            .map(|(run, reached)| format!(", run {run} at {reached}"));
        self.progress.set(
            (*ended as f64 + parts) / self.total as f64,
            format_args!(
                "{ended} of {} runs{}",
                self.total,
                oldest.unwrap_or_default()
            ),
        );
    }
}
