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
/// The room in LAMMPS's list for the neighbours of one cell, among cells of its size.
const NEIGHBOURS: f64 = 20_000.0;
/// The tables resolve pairs this close, in their own diameters, and closer ones if the run has any.
const RESOLVED: f64 = 0.1;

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
    /// The least distance in a pair's table, in its diameters. LAMMPS stops with an error if a pair comes closer.
    pub table_start: f64,
    /// The least and the greatest coordinates of the start.
    pub bounds: [[f64; 2]; 3],
    /// The most that one cell may have.
    pub neighbours: usize,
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
        let (bounds, sizes) = (bounds(start)?, start.sizes());
        let packed_step = PACKED_STEP / pace.packed_stiffness;
        let stride = STRIDE * sizes.smallest;
        // However quick the taxis, it is not the start's fault.
        let first_step = stride / (pace.top_speed - pace.own_speed).max(0.0);
        let mut closest = Approach::NONE.or_closer_in(start);
        if first_step * CROWDED < packed_step || closest.distance == 0.0 {
            return Err(Refusal::Crowded);
        }
        let mut stiffest = pace.stiffness;
        let may_be_pressed = scenario.behaviours().any(|it| it.law.squeezes.is_some());
        let sample = scenario.sample(&scenario.counts());
        if may_be_pressed || sample.stability()?.may_collapse {
            let trial_stiffest = try_out(start, seconds, &mut closest, progress)?;
            stiffest = stiffest.max(trial_stiffest);
        }

        // Rows are even in r², so the closest pair is to lie at least four rows from the start.
        let steps_in_reach = scenario.reach / (closest.share * scenario.diameter);
        let table_rows = 4.0 * steps_in_reach * steps_in_reach;
        if table_rows > MOST_TABLE_ROWS {
            let distance = closest.distance.min(RESOLVED * sizes.largest);
            return Err(Refusal::Merged(distance));
        }
        let stirred_step = (STRIDE * 10.0 * sizes.smallest).powi(2) / (2.0 * scenario.noise);
        let longest = packed_step
            .min(stride / pace.top_speed.max(pace.own_speed))
            .min(PACKED_STEP / pace.drive_stiffness)
            .min(STIFFEST_STEP / stiffest)
            .min(stirred_step);
        let steps = (seconds / longest).ceil();
        if steps > MOST_STEPS {
            return Err(Refusal::TooLong(steps));
        }
        let among_smaller = NEIGHBOURS * scenario.packing().power(sizes.largest / sizes.smallest);
        Ok(Self {
            steps: steps as u64,
            time_step: if steps > 0.0 {
                seconds / steps
            } else {
                longest
            },
            table_rows: table_rows.ceil() as u32,
            table_start: closest.share / 2.0,
            bounds,
            neighbours: (start.kinds().len() as f64).clamp(NEIGHBOURS, among_smaller) as usize,
        })
    }
}

/// The two cells that come closest for their size.
#[derive(Clone, Copy)]
struct Approach {
    distance: f64,
    /// Of the distance at which they touch.
    share: f64,
}

impl Approach {
    const NONE: Self = Self {
        distance: f64::INFINITY,
        share: RESOLVED,
    };

    fn or_closer_in(mut self, run: &Simulation) -> Self {
        let sizes = run.sizes();
        sizes.for_each_pair(&run.points(), RESOLVED, &mut |i, j, square| {
            let distance = square.sqrt();
            let share = distance / sizes.between(i, j);
            if share < self.share {
                self = Self { distance, share };
            }
        });
        self
    }
}

fn bounds(start: &Simulation) -> Result<[[f64; 2]; 3], Refusal> {
    let (scenario, points) = (start.parameters(), start.points());
    let reach = scenario.reach_at(start.sizes().largest);
    let bounds = [0, 1, 2].map(|axis| {
        let [low, high] = span(points.iter().map(|point| point[axis]));
        [low - reach, high + reach]
    });
    let sides = (bounds[..scenario.dimensions].iter()).map(|[low, high]| high - low);
    // Its bins are half a reach wide, with a margin of several all round.
    let bins = sides.clone().map(|side| 2.0 * side / reach + 8.0);
    if bins.product::<f64>() > MOST_BINS {
        return Err(Refusal::TooWide(sides.fold(0.0, f64::max)));
    }
    Ok(bounds)
}

/// The greatest stiffness on the way. It also keeps the `closest` approach.
fn try_out(
    start: &Simulation,
    seconds: f64,
    closest: &mut Approach,
    progress: impl Fn(f64),
) -> Result<f64, Error> {
    const SAMPLES: u32 = 100;
    let (mut trial, mut stiffest) = (start.checkpoint(), 0.0f64);
    for sample in 1..=SAMPLES {
        trial.advance_to(seconds * (f64::from(sample) / f64::from(SAMPLES)))?;
        *closest = closest.or_closer_in(&trial);
        stiffest = stiffest.max(trial.pace().map_or(0.0, |pace| pace.stiffness));
        progress(trial.time());
    }
    Ok(stiffest)
}
