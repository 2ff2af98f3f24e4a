//! A run: a scenario, its cells, and the integrator that moves them.

use super::{
    Point, Random,
    clock::Clock,
    equilibrium,
    field::Field,
    langevin,
    placement::place,
    runge_kutta::{Flow, RungeKutta},
    split::Split,
    trajectory::Trajectory,
};
#[cfg(not(target_arch = "wasm32"))]
use crate::model::Until;
use crate::model::{Error, Scenario, Start, limits, within};

/// Cells in motion.
///
/// A scenario run to a given time has the same bits on every platform, however that time is sliced.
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
    scenario: Scenario,
    field: Field,
    path: Trajectory,
    integrator: Integrator,
    random: Random,
    clock: Clock,
    /// The cells at the clock's time, which is at or before the end of `path`.
    positions: Vec<Point>,
}

#[derive(Debug)]
enum Integrator {
    /// The cells or their forces were changed, and the velocities are out of date.
    Restart,
    Smooth(RungeKutta),
    Split(Box<Split>),
    Noisy,
}

impl Simulation {
    /// Places the cells, at time 0.
    ///
    /// # Errors
    /// If the scenario is not valid, its gap cannot be met, or its cells have too many neighbours.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        scenario.validate()?;
        let (positions, kinds) = place(scenario)?;
        let mut simulation = Self {
            scenario: scenario.clone(),
            field: Field::new(scenario, kinds),
            path: Trajectory::new(&positions),
            integrator: Integrator::Restart,
            random: Random::new(langevin::noise_seed(scenario)).jumped(),
            clock: Clock::default(),
            positions,
        };
        simulation.work()?;
        Ok(simulation)
    }

    /// Runs for `seconds` of simulated time.
    ///
    /// # Errors
    /// If `seconds` is negative or not finite, or the run meets a limit. It then keeps the last
    /// state that it reached.
    pub fn advance(&mut self, seconds: f64) -> Result<(), Error> {
        within("seconds", seconds, 0.0..=limits::TIME)?;
        let clock = self.clock.plus(seconds);
        self.advance_to(clock.read().max(self.time()))?;
        self.clock = clock;
        Ok(())
    }

    pub(crate) fn advance_to(&mut self, time: f64) -> Result<(), Error> {
        self.advance_while(time, || true).map(drop)
    }

    /// Runs towards `time`, asking `go_on` after each force evaluation, and says whether it got
    /// there. A later call takes up the unfinished step, so a pause leaves no trace.
    pub(crate) fn advance_while(
        &mut self,
        time: f64,
        go_on: impl FnMut() -> bool,
    ) -> Result<bool, Error> {
        self.run(time, false, go_on)
    }

    /// As [`Self::advance_while`], to either kind of end.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn run_while(
        &mut self,
        until: Until,
        go_on: impl FnMut() -> bool,
    ) -> Result<bool, Error> {
        self.run(self.end_of(until), until == Until::Equilibrium, go_on)
    }

    fn run(
        &mut self,
        time: f64,
        or_equilibrium: bool,
        mut go_on: impl FnMut() -> bool,
    ) -> Result<bool, Error> {
        let time = Clock::at(time).read();
        within("time", time, self.time()..=limits::TIME)?;
        // Looking for a cell that is under way costs a pass over all pairs, so it is done once in a step.
        let mut under_way_at = None;
        let mut arrived = |run: &Self| {
            let now = run.path.now.time;
            if now >= time {
                return true;
            }
            if !or_equilibrium || under_way_at == Some(now) || !run.is_calm() {
                return false;
            }
            under_way_at = run.is_any_under_way().then_some(now);
            under_way_at.is_none()
        };
        let mut outcome = Ok(());
        while !arrived(self) {
            outcome = self.work();
            if outcome.is_err() || !go_on() {
                break;
            }
        }
        self.show(time.min(self.path.now.time));
        outcome.map(|()| arrived(self))
    }

    /// Runs to equilibrium, and says whether that came before the time cap.
    ///
    /// At equilibrium there is no noise, the net forces are about 1% of the adhesion, and no slow cell
    /// is still on its way. The cap is 500 h for the paper's cells, and longer in proportion for slower
    /// ones. `docs/model.md` has the whole rule.
    ///
    /// # Errors
    /// If the run meets a limit. It then keeps the last state that it reached.
    pub fn settle(&mut self) -> Result<bool, Error> {
        self.settle_by(self.time_cap())
    }

    /// Runs to equilibrium or to `deadline`, whichever is first, and says whether it settled.
    pub(crate) fn settle_by(&mut self, deadline: f64) -> Result<bool, Error> {
        self.run(deadline, true, || true)?;
        Ok(self.is_settled())
    }

    /// The latest time at which a run `until` something ends.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn end_of(&self, until: Until) -> f64 {
        match until {
            Until::Seconds(time) => time,
            Until::Equilibrium => self.time_cap(),
        }
    }

    /// The fewest force evaluations that a run `until` something still needs, and the fields of the
    /// scenario that make its steps short.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn least_evaluations(&self, until: Until) -> (f64, &'static str) {
        const FORCES: &str = "the forces or the `mass`";
        let scales = &self.field.scales;
        let seconds = self.end_of(until) - self.time();
        let (stiff_steps, noisy_steps) = (
            seconds * scales.packed_stiffness,
            seconds / langevin::longest_step(scales),
        );
        match until {
            _ if noisy_steps > stiff_steps => (noisy_steps, "the `noise`"),
            _ if scales.noise > 0.0 => (stiff_steps, FORCES),
            Until::Seconds(_) => (stiff_steps * super::stages::FEWEST_PER_STIFFNESS, FORCES),
            Until::Equilibrium => (0.0, FORCES),
        }
    }

    /// When [`Self::settle`] gives up.
    fn time_cap(&self) -> f64 {
        Clock::at(equilibrium::time_cap(&self.scenario).min(limits::TIME))
            .read()
            .clamp(self.time(), limits::TIME)
    }

    /// Whether the cells are at equilibrium, both at the start and at the end of the step that
    /// holds the clock.
    pub(crate) fn is_settled(&self) -> bool {
        let calm_before = || self.path.other.rms_speed() < self.field.scales.calm_speed;
        self.is_calm()
            && (self.time() >= self.path.now.time || calm_before())
            && !self.is_any_under_way()
    }

    /// Split steps give way to whole ones well before the cells are calm.
    fn is_calm(&self) -> bool {
        matches!(self.integrator, Integrator::Smooth(_))
            && self.path.now.rms_speed() < self.field.scales.calm_speed
    }

    fn is_any_under_way(&self) -> bool {
        equilibrium::is_any_under_way(&self.scenario, self.kinds(), &self.path.now)
    }

    /// Spends one force evaluation.
    fn work(&mut self) -> Result<(), Error> {
        let (path, field) = (&mut self.path, &mut self.field);
        match &mut self.integrator {
            Integrator::Smooth(method) => {
                if method.work(path, field)? {
                    method.tighten_near_rest(path, &field.scales);
                    if let Some(split) = Split::begin(method, path, field) {
                        self.integrator = Integrator::Split(split);
                    }
                }
                Ok(())
            }
            Integrator::Split(split) => {
                let goes_on = split.work(path, field);
                if goes_on != Ok(true) {
                    self.integrator = Integrator::Smooth(split.end(&field.scales));
                }
                goes_on.map(drop)
            }
            Integrator::Noisy => langevin::step(path, field, &mut self.random),
            Integrator::Restart => {
                field.doubt();
                path.stiffness = field
                    .velocities_and_stiffness(&path.now.positions, &mut path.now.velocities)?;
                self.integrator = if self.scenario.noise > 0.0 {
                    let is_leg = path.now.time == 0.0 && self.scenario.start.lists_cells();
                    langevin::begin(path, &mut self.random, is_leg);
                    Integrator::Noisy
                } else {
                    Integrator::Smooth(RungeKutta::new(path, &field.scales))
                };
                Ok(())
            }
        }
    }

    /// Sets the clock to a `time` within the last step.
    fn show(&mut self, time: f64) {
        self.clock = Clock::at(time);
        self.path
            .interpolate(time, self.scenario.noise == 0.0, &mut self.positions);
    }

    /// Drops what was computed past the clock, and goes on from the cells as they are shown.
    fn restart(&mut self) {
        self.path.now.time = self.time();
        self.path.now.positions.copy_from_slice(&self.positions);
        self.integrator = Integrator::Restart;
    }

    /// Gives the running cells the forces and the noise of `scenario`, whose counts must be theirs.
    pub(crate) fn set_parameters(&mut self, scenario: &Scenario) -> Result<(), Error> {
        scenario.validate()?;
        let counts = |scenario: &Scenario| {
            scenario
                .types
                .iter()
                .map(|kind| kind.count)
                .collect::<Vec<_>>()
        };
        if counts(scenario) != counts(&self.scenario) {
            return Err(Error::field(
                "types",
                "the counts cannot change in mid-run; start again",
            ));
        }
        self.scenario.clone_from(scenario);
        self.field.set_parameters(scenario);
        self.restart();
        Ok(())
    }

    /// Moves a cell to `position`, and holds it there until [`Self::release`].
    pub(crate) fn hold(&mut self, cell: usize, position: Point) -> Result<(), Error> {
        let extent = limits::EXTENT * self.scenario.diameter;
        within("cell", cell as f64, 0.0..=(self.positions.len() - 1) as f64)?;
        within("x", position[0], -extent..=extent)?;
        within("y", position[1], -extent..=extent)?;
        self.positions[cell] = position;
        self.field.held = Some(cell);
        self.restart();
        Ok(())
    }

    pub(crate) fn release(&mut self) {
        if self.field.held.take().is_some() {
            self.restart();
        }
    }

    /// Simulated seconds since the start.
    pub fn time(&self) -> f64 {
        self.clock.read()
    }

    /// Where each cell is, as `[x, y]` in µm, in the order of the start.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    /// The index of each cell's type.
    pub fn kinds(&self) -> &[u8] {
        &self.field.kinds
    }

    /// The scenario that starts from the cells as they are now. Its clock begins at 0, and its noise
    /// is new.
    pub fn state(&self) -> Scenario {
        Scenario {
            start: Start::cells(&self.positions, self.kinds()),
            ..self.scenario.clone()
        }
    }

    pub(crate) fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn pace(&self) -> super::trajectory::Pace<'_> {
        self.path.pace(self.field.scales.packed_stiffness)
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub(super) fn limit_pairs(&mut self, limit: usize) {
        self.field.pair_limit = limit;
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub(super) fn whole_evaluations(&self) -> u64 {
        self.field.evaluations
    }

    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub(super) fn is_split(&self) -> bool {
        matches!(self.integrator, Integrator::Split(_))
    }

    /// Whether two nuclei have ever overlapped. Until they do, `s` has no effect on a run.
    pub(crate) fn have_nuclei_met(&self) -> bool {
        self.field.nuclei_met
    }

    /// Of all forces, or of the contacts within a split step.
    pub(crate) fn force_evaluations(&self) -> u64 {
        self.field.evaluations + self.field.contact_evaluations
    }
}
