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
    io::{sweep_table::Outcomes, trajectory::Schedule},
    scenario::{Error, Scenario, Until},
    study::sweep::Sweep,
};

/// Shows how far the sweep is, counting the parts of the runs that are under way.
pub struct Watcher<'a> {
    progress: Progress,
    sweep: &'a Sweep,
    total: usize,
    /// How many runs have ended, and how far the others are.
    runs: Mutex<(usize, BTreeMap<u64, Reached>)>,
    long_run: Once,
    restless_run: Once,
    growing_run: Once,
}

impl<'a> Watcher<'a> {
    pub fn new(total: usize, sweep: &'a Sweep) -> Self {
        Self {
            progress: Progress::new("sweeping"),
            sweep,
            total,
            runs: Mutex::default(),
            long_run: Once::new(),
            restless_run: Once::new(),
            growing_run: Once::new(),
        }
    }

    /// What one run gave, or nothing if a signal stopped it.
    pub fn run(&self, run: u64, scenario: Result<Scenario, Error>) -> Option<Outcomes> {
        let mut outcomes = Outcomes::new();
        let stop = scenario.and_then(|scenario| self.follow(run, &scenario, &mut outcomes));
        self.show(run, None);
        match stop {
            Ok(Stop::Paused) => return None,
            Ok(_) => {}
            Err(error) => outcomes.push(Err(error)),
        }
        Some(outcomes)
    }

    /// Adds the measures of each frame to the `outcomes`, or only those of the end.
    fn follow(
        &self,
        run: u64,
        scenario: &Scenario,
        outcomes: &mut Outcomes,
    ) -> Result<Stop, Error> {
        let warn_once = |once: &Once, words: String| once.call_once(|| self.progress.warn(words));
        if self.sweep.until == Until::Equilibrium {
            (scenario.check_can_settle(&scenario.events)).inspect_err(|error| {
                warn_once(&self.restless_run, format!("run {run}: {error}"))
            })?;
        }
        let mut simulation = Simulation::new(scenario)?;
        let end = simulation.end_of(self.sweep.until);
        if let Some(note) = scenario.growth_note(end) {
            warn_once(&self.growing_run, format!("run {run}: {note}"));
        }
        let show = |reached| self.show(run, Some(reached));
        let warn = |sentence| warn_once(&self.long_run, format!("run {run} {sentence}"));
        let mut watch = Watch::new(&simulation, self.sweep.until, show, warn);
        let schedule = self
            .sweep
            .every
            .map(|every| Schedule::new(scenario, every, end));
        loop {
            let time = schedule.map_or(end, |schedule| schedule.time_of(outcomes.len() as u64));
            let stop = watch.run_to(&mut simulation, time)?;
            // Cells may prove to be settled just after a frame.
            outcomes.pop_if(|last| last.as_ref().is_ok_and(|it| it.time == simulation.time()));
            outcomes.push(Ok(simulation.summary()));
            if stop != Stop::Arrived || simulation.time() >= end {
                return Ok(stop);
            }
        }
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
        let mut detail = format!("{ended} of {} runs", self.total);
        if let Some((oldest, reached)) = under_way.first_key_value() {
            detail += &format!(", run {oldest} at {reached}");
        }
        let done = (*ended as f64 + parts) / self.total as f64;
        self.progress.set(done, detail);
    }
}
