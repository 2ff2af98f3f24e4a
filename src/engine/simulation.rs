//! A run: a world, and the solver that moves it from one event to the next.

use super::{
    clock::Clock,
    equilibrium,
    solver::{Solver, Status, solver_for},
    world::World,
};
use crate::scenario::{Error, Population, SavedCells, Scenario, Sizes, Until, limits, within};

/// Cells in motion.
///
/// A scenario run to a given time has the same bits on every platform, however that time is sliced.
/// Its events happen on the way.
///
/// ```
/// use cellsort::{Scenario, Simulation};
///
/// let mut simulation = Simulation::new(&Scenario::preset("crystal")?)?;
/// simulation.advance(8.0 * 3600.0)?;
/// assert!(simulation.summary().d_min > Some(10.0)); // no two nuclei overlap
/// # Ok::<(), cellsort::Error>(())
/// ```
#[derive(Debug)]
pub struct Simulation {
    pub(super) world: World,
    /// There is none without cells, or if they were too crowded for one.
    pub(super) solver: Option<Box<dyn Solver>>,
    /// The force evaluations of the solvers before this one.
    earlier_evaluations: u64,
    /// When [`Self::settle`] gives up.
    time_cap: f64,
}

/// Why a run handed control back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    Arrived,
    Settled,
    Paused,
}

impl Simulation {
    /// Places the cells, at time 0.
    ///
    /// # Errors
    /// If the scenario is not valid, its gap cannot be met, or its cells have too many neighbours.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        let mut simulation = Self::placed(scenario)?;
        simulation.apply_due_changes()?;
        Ok(simulation)
    }

    /// The cells before any event, without a solver.
    pub(super) fn placed(scenario: &Scenario) -> Result<Self, Error> {
        scenario.validate()?;
        Ok(Self {
            world: World::new(scenario)?,
            solver: None,
            earlier_evaluations: 0,
            time_cap: equilibrium::time_cap(scenario),
        })
    }

    /// Runs for `seconds` of simulated time.
    ///
    /// # Errors
    /// If `seconds` is negative or not finite, or the run meets a limit. It then keeps the last
    /// state that it reached.
    pub fn advance(&mut self, seconds: f64) -> Result<(), Error> {
        within("seconds", seconds, 0.0..=limits::TIME)?;
        let clock = self.world.clock.plus(seconds);
        self.advance_to(clock.read().max(self.time()))?;
        self.world.clock = clock;
        Ok(())
    }

    pub(crate) fn advance_to(&mut self, time: f64) -> Result<(), Error> {
        self.run(time, false, || true).map(drop)
    }

    /// Runs to equilibrium, and says whether that came before the time cap.
    ///
    /// At equilibrium every event has happened, there is no noise, the net forces are about 1% of the
    /// adhesion, and no slow cell is still on its way. The cap is 500 h after the last event for the
    /// paper's cells, and longer in proportion for slower ones. `docs/model.md` and `docs/engine.md` have the rule.
    ///
    /// # Errors
    /// At once, if the cells crawl, divide or climb a ramp for ever. And if the run meets a limit, when
    /// it keeps the last state that it reached.
    pub fn settle(&mut self) -> Result<bool, Error> {
        self.settle_by(self.time_cap.max(self.time()))
    }

    /// Runs to equilibrium or to `deadline`, whichever is first, and says whether it settled.
    pub(crate) fn settle_by(&mut self, deadline: f64) -> Result<bool, Error> {
        // A run with ticks would otherwise go on to the next.
        if !self.is_settled_among_ticks() {
            self.run(deadline, true, || true)?;
        }
        Ok(self.is_settled())
    }

    /// Runs towards `time`, asking `go_on` after each force evaluation or tick. A later call takes up the
    /// unfinished step, so a pause leaves no trace.
    ///
    /// 1. Births, deaths and events that are due change the world, and a new solver is built from it.
    /// 2. The solver steps to the next of those or to `time`, or just past it: no step is ever cut short.
    /// 3. The cells are interpolated to that very time. So an event finds the same cells whether it was
    ///    known beforehand or made on the spot.
    pub(crate) fn run(
        &mut self,
        time: f64,
        or_equilibrium: bool,
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Stop, Error> {
        let time = Clock::tidy(time);
        within("time", time, self.time()..=limits::TIME)?;
        if or_equilibrium {
            let world = &self.world;
            (world.parameters).check_can_settle(&world.events[world.happened..])?;
        }
        let mut may_go_on = true;
        loop {
            let is_on_tick = self.world.has_tick_due();
            self.apply_due_changes()?;
            // While ticks go on, rest is looked for only on them, so that it does not depend on any pause.
            if or_equilibrium && is_on_tick && self.is_settled_among_ticks() {
                return Ok(Stop::Settled);
            } else if self.time() >= time {
                return Ok(Stop::Arrived);
            } else if !may_go_on {
                return Ok(Stop::Paused);
            }
            let next_change = self.world.next_change_time();
            let (goal, effort) = (
                next_change.map_or(time, |next| next.min(time)),
                self.effort(),
            );
            let ask = || {
                may_go_on = go_on();
                may_go_on
            };
            if self.integrate(goal, or_equilibrium && next_change.is_none(), ask)? == Stop::Settled
            {
                return Ok(Stop::Settled);
            }
            // One long step may hold any number of ticks.
            if self.effort() == effort && self.world.has_tick_due() {
                may_go_on = go_on();
            }
        }
    }

    /// Moves the cells towards a `time` before which nothing changes.
    fn integrate(
        &mut self,
        time: f64,
        or_equilibrium: bool,
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Stop, Error> {
        let world = &mut self.world;
        let Some(solver) = &mut self.solver else {
            if or_equilibrium {
                return Ok(Stop::Settled);
            }
            world.clock = Clock::at(time);
            return Ok(Stop::Arrived);
        };
        // Looking for a cell that is under way costs a pass over all pairs, so it is done once in a step.
        let mut under_way_at = None;
        let mut may_go_on = true;
        let outcome = loop {
            let end = solver.status().end;
            if end >= time {
                break Ok(Stop::Arrived);
            }
            if or_equilibrium && under_way_at != Some(end) && solver.is_calm() {
                if !solver.is_any_under_way(world) {
                    break Ok(Stop::Settled);
                }
                under_way_at = Some(end);
            }
            if !may_go_on {
                break Ok(Stop::Paused);
            }
            if let Err(error) = solver.work() {
                break Err(error);
            }
            may_go_on = go_on();
        };
        solver.interpolate_to(time.min(solver.status().end), world);
        outcome
    }

    /// Lets the tick and the events that are due happen, and builds the solver if there is none.
    ///
    /// The tick comes first, since it has passed when a user makes an event on the spot. But one that meets
    /// the limit on cells lets the events go ahead, as they may make room for it.
    fn apply_due_changes(&mut self) -> Result<(), Error> {
        loop {
            let tick = self.world.has_tick_due().then(|| self.world.judge_tick());
            match tick {
                Some(Ok(fates)) => {
                    if fates.alter_cells() {
                        self.drop_solver();
                    }
                    self.world.end_tick(fates);
                }
                _ if self.world.has_event_due() => {
                    self.drop_solver();
                    self.world.apply_next_event()?;
                }
                Some(Err(error)) => return Err(error),
                None => break,
            }
        }
        if self.solver.is_none() && !self.world.cells.positions.is_empty() {
            self.solver = Some(solver_for(&self.world)?);
        }
        Ok(())
    }

    /// The latest time at which a run `until` something ends.
    pub(crate) fn end_of(&self, until: Until) -> f64 {
        match until {
            Until::Seconds(time) => Clock::tidy(time),
            Until::Equilibrium => self.time_cap.max(self.time()),
        }
    }

    /// The fewest force evaluations that a run `until` something needs before its next event, and the
    /// fields of the scenario that make its steps short.
    pub(crate) fn least_evaluations(&self, until: Until) -> Option<(f64, &'static str)> {
        let (end, event) = (self.end_of(until), self.world.next_event_time());
        Some(super::integrate::least_evaluations(
            self.solver.as_ref()?.scales(),
            event.map_or(end, |event| event.min(end)) - self.time(),
            until == Until::Equilibrium && event.is_none(),
        ))
    }

    pub(crate) fn is_settled(&self) -> bool {
        match &self.solver {
            Some(solver) => solver.is_settled(&self.world) && self.world.is_turnover_idle(),
            None => self.world.cells.positions.is_empty(),
        }
    }

    /// Whether it is settled though its ticks go on, with no event to come. The solver alone never stops there.
    fn is_settled_among_ticks(&self) -> bool {
        let world = &self.world;
        world.turnover.next_tick.is_some() && world.next_event_time().is_none() && self.is_settled()
    }

    /// Simulated seconds since the start of this scenario.
    pub fn time(&self) -> f64 {
        self.world.clock.read()
    }

    /// The same, with the seconds that had passed before it if it is a saved [state](Self::state).
    pub fn elapsed(&self) -> f64 {
        self.world.elapsed()
    }

    /// Where each cell is, as `[x, y]` in µm, in the order of the start. Added and newborn cells come last.
    ///
    /// In space, that is the view from above: use [`Self::points`].
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.world.cells.positions
    }

    /// The same as `[x, y, z]`. In a plane, z is 0.
    pub fn points(&self) -> Vec<[f64; 3]> {
        self.world.cells.points()
    }

    /// Each cell's diameter, in µm.
    pub fn diameters(&self) -> Vec<f64> {
        let sizes = self.sizes();
        (0..self.ids().len()).map(|cell| sizes.of(cell)).collect()
    }

    pub(crate) fn sizes(&self) -> Sizes {
        self.world.sizes()
    }

    /// The index of each cell's type.
    pub fn kinds(&self) -> &[u8] {
        &self.world.cells.kinds
    }

    /// Each cell's id. The first cells are numbered from 0, and added or newborn ones go on from there.
    pub fn ids(&self) -> &[u32] {
        &self.world.cells.ids
    }

    /// The columns of the cells. Their ages and hazards are up to date only in [`Self::saved`].
    pub(crate) fn cells(&self) -> &Population {
        &self.world.cells
    }

    /// The start of [`Self::state`].
    pub(crate) fn saved(&self) -> SavedCells {
        self.world.saved()
    }

    /// The scenario that goes on from here as this run would, with its ids, ages and clock. Noisy paths agree
    /// with the run's in their statistics. Its [time](Self::time) and its events count from 0.
    ///
    /// ```
    /// use cellsort::{Scenario, Simulation};
    ///
    /// let mut first = Simulation::new(&Scenario::preset("growth")?)?;
    /// first.advance(3600.0)?;
    /// let mut second = Simulation::new(&first.state())?;
    /// second.advance(1800.0)?;
    /// assert_eq!((second.time(), second.elapsed()), (1800.0, 5400.0));
    /// # Ok::<(), cellsort::Error>(())
    /// ```
    pub fn state(&self) -> Scenario {
        self.world.state()
    }

    /// The forces and the types as they are now.
    pub(crate) fn parameters(&self) -> &Scenario {
        &self.world.parameters
    }

    pub(crate) fn pace(&self) -> Option<super::integrate::Pace> {
        Some(self.solver.as_ref()?.pace())
    }

    fn status(&self) -> Option<Status> {
        Some(self.solver.as_ref()?.status())
    }

    /// Whether two nuclei have overlapped since the last change. Until they do, `s` has no effect.
    pub(crate) fn have_nuclei_met(&self) -> bool {
        self.status().is_some_and(|it| it.nuclei_met)
    }

    /// Of all forces, or of the contacts within a split step, up to the end of the last step.
    pub(crate) fn force_evaluations(&self) -> u64 {
        self.earlier_evaluations + self.status().map_or(0, |it| it.evaluations)
    }

    /// The same, with those of a step that is not finished.
    pub(crate) fn effort(&self) -> u64 {
        self.earlier_evaluations + self.status().map_or(0, |it| it.effort)
    }

    /// The evaluations that outlast the solver. One that took no step leaves no trace, so changes at one
    /// time have the same effect singly as together.
    fn lasting_evaluations(&self) -> u64 {
        let stepped = self.status().filter(|it| it.has_stepped);
        self.earlier_evaluations + stepped.map_or(0, |it| it.evaluations)
    }

    fn drop_solver(&mut self) {
        self.earlier_evaluations = self.lasting_evaluations();
        self.solver = None;
    }

    /// A copy without the solver, as an event at this time finds the run.
    pub(super) fn interrupted(&self) -> Self {
        Self {
            world: self.world.clone(),
            solver: None,
            earlier_evaluations: self.lasting_evaluations(),
            ..*self
        }
    }

    /// A copy that goes on exactly as this one would.
    #[inline(never)]
    pub(crate) fn checkpoint(&self) -> Self {
        Self {
            world: self.world.clone(),
            solver: self.solver.as_ref().map(|solver| solver.boxed()),
            ..*self
        }
    }
}
