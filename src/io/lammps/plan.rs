//! Whether LAMMPS's fixed steps and tabulated forces can follow a scenario, and at what resolution.

use crate::{
    engine::Simulation,
    measure::points::span,
    scenario::{Error, Scenario},
};

/// The step times the stiffness of a packed lattice. Euler's method is stable up to 2; this much
/// keeps the median cell of the reference runs within 0.1 µm, and noise from heating the contacts.
const PACKED_STEP: f64 = 0.04;
/// The step times the greatest stiffness of the run.
const STIFFEST_STEP: f64 = 0.4;
/// The farthest that the fastest cell of the start goes in a step, in diameters.
const STRIDE: f64 = 0.005;
/// A start that needs a step this many times shorter than a packed lattice does is too crowded.
const CROWDED: f64 = 4.0;
/// LAMMPS counts the steps of one run in an `int`.
const MOST_STEPS: f64 = 2e9;
const MOST_TABLE_ROWS: f64 = 1e6;
/// LAMMPS bins the whole box, and not only where there are cells.
const MOST_BINS: f64 = 1e8;

/// Why no deck is written.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Scenario(#[from] Error),
    #[error(
        "a LAMMPS deck cannot carry `events`; run through them with `cellsort run SCENARIO --until \
         {0}s --out after.json` and export that file, or remove them"
    )]
    Events(f64),
    #[error(
        "a LAMMPS deck cannot carry `types[{0}].{1}`; use `cellsort run`, or `cellsort sweep` on a \
         cluster, or remove that field"
    )]
    Behaviour(usize, &'static str),
    #[error("the scenario has no cells")]
    Empty,
    #[error(
        "`adhesion` is not symmetric, and LAMMPS gives both cells of a pair the same force; make \
         it symmetric, or use `cellsort run`"
    )]
    NotSymmetric,
    #[error(
        "the `start` is too crowded for LAMMPS's fixed time step; relax it first with `cellsort \
         run SCENARIO --until 1h --out relaxed.json`, and export that file"
    )]
    Crowded,
    #[error(
        "cells come within {0:.2e} µm of each other, which a LAMMPS table cannot resolve at this \
         `reach`; lower `s`, raise `repulsion`, or use `cellsort run`"
    )]
    Merged(f64),
    #[error(
        "the `start` spans {0:.3e} µm, and LAMMPS would run out of memory binning the empty \
         space; bring far cells closer, or leave them out"
    )]
    TooWide(f64),
    #[error("this would take {0:.1e} steps, more than one LAMMPS run can count; shorten `--until`")]
    TooLong(f64),
}

impl Refusal {
    /// Refuses whatever a deck would leave out.
    pub fn check_carried(scenario: &Scenario) -> Result<(), Self> {
        for p in scenario.types_with_cells() {
            let mut behaviours = scenario.behaviours_of(&scenario.types[p]);
            if let Some(behaviour) = behaviours.find(|it| !it.law.is_in_deck) {
                return Err(Self::Behaviour(p, behaviour.field));
            }
        }
        (scenario.events.last()).map_or(Ok(()), |last| Err(Self::Events(last.at)))
    }
}

/// The resolution of a deck.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub steps: u64,
    pub time_step: f64,
    pub table_rows: u32,
    /// The least distance in the table. LAMMPS stops with an error if a pair comes closer.
    pub table_start: f64,
    /// The least and the greatest coordinates of the start.
    pub bounds: [[f64; 2]; 2],
}

impl Plan {
    /// Plans `seconds` from `start`. Where cells may collapse or be pressed together, the run is first tried
    /// here to learn how stiff and how tight it gets, and `progress` is told the time that it has reached.
    pub fn new(start: &Simulation, seconds: f64, progress: impl Fn(f64)) -> Result<Self, Refusal> {
        let scenario = start.parameters();
        if !scenario.is_symmetric() {
            return Err(Refusal::NotSymmetric);
        }
        let pace = start.pace().ok_or(Refusal::Empty)?;
        let bounds = bounds(start)?;
        let packed_step = PACKED_STEP / pace.packed_stiffness;
        let stride = STRIDE * scenario.diameter;
        // However quick the taxis, it is not the start's fault.
        let first_step = stride / (pace.top_speed - pace.own_speed).max(0.0);
        let mut closest = start.summary().d_min.unwrap_or(f64::INFINITY);
        if first_step * CROWDED < packed_step || closest == 0.0 {
            return Err(Refusal::Crowded);
        }
        let mut stiffest = pace.stiffness;
        let may_be_pressed = scenario.behaviours().any(|it| it.law.squeezes.is_some());
        let sample = scenario.sample(&scenario.counts());
        if may_be_pressed || sample.stability()?.may_collapse {
            let (trial_closest, trial_stiffest) = try_out(start, seconds, progress)?;
            (closest, stiffest) = (closest.min(trial_closest), stiffest.max(trial_stiffest));
        }

        // Rows are even in r², so the closest pair is to lie at least four rows from the start.
        let resolution = closest.min(scenario.diameter / 10.0);
        let table_rows = 4.0 * (scenario.reach / resolution) * (scenario.reach / resolution);
        if table_rows > MOST_TABLE_ROWS {
            return Err(Refusal::Merged(closest));
        }
        let stirred_step = (STRIDE * 10.0 * scenario.diameter).powi(2) / (2.0 * scenario.noise);
        let longest = packed_step
            .min(stride / pace.top_speed.max(pace.own_speed))
            .min(PACKED_STEP / pace.drive_stiffness)
            .min(STIFFEST_STEP / stiffest)
            .min(stirred_step);
        let steps = (seconds / longest).ceil();
        if steps > MOST_STEPS {
            return Err(Refusal::TooLong(steps));
        }
        Ok(Self {
            steps: steps as u64,
            time_step: if steps > 0.0 {
                seconds / steps
            } else {
                longest
            },
            table_rows: table_rows.ceil() as u32,
            table_start: resolution / 2.0,
            bounds,
        })
    }
}

fn bounds(start: &Simulation) -> Result<[[f64; 2]; 2], Refusal> {
    let reach = start.parameters().reach;
    let [x, y] = [0, 1].map(|axis| {
        let [low, high] = span(start.positions().iter().map(|position| position[axis]));
        [low - reach, high + reach]
    });
    let (width, height) = (x[1] - x[0], y[1] - y[0]);
    // Its bins are half a reach wide, with a margin of several all round.
    if (2.0 * width / reach + 8.0) * (2.0 * height / reach + 8.0) > MOST_BINS {
        return Err(Refusal::TooWide(width.max(height)));
    }
    Ok([x, y])
}

/// The least distance and the greatest stiffness on the way.
fn try_out(start: &Simulation, seconds: f64, progress: impl Fn(f64)) -> Result<(f64, f64), Error> {
    const SAMPLES: u32 = 100;
    let mut trial = start.checkpoint();
    let (mut closest, mut stiffest) = (f64::INFINITY, 0.0f64);
    for sample in 1..=SAMPLES {
        trial.advance_to(seconds * (f64::from(sample) / f64::from(SAMPLES)))?;
        closest = closest.min(trial.summary().d_min.unwrap_or(f64::INFINITY));
        stiffest = stiffest.max(trial.pace().map_or(0.0, |pace| pace.stiffness));
        progress(trial.time());
    }
    Ok((closest, stiffest))
}
