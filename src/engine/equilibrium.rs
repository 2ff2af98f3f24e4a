//! When cells count as settled, and how long that is waited for.
//!
//! Both are measured against the scenario's own forces. So multiplying all forces by a number, and
//! dividing the mass by it, changes neither.

use super::{Clock, World, Xyz, difference, dot};
use crate::scenario::{Scenario, limits};

/// Cells are calm when the root mean square of their net force is under this share of the
/// [`reference_force`].
const CALM: f64 = 0.01;
/// The wait ends when time × mass × force reaches this: 500 h for the paper's cells.
const PATIENCE: f64 = 500.0 * 3600.0 * 0.0018;
/// The paper's repulsion over its adhesion.
const USUAL_RATIO: f64 = 100.0;
/// A weak adhesion counts for this many times its size. At 4, the two-type presets have the reference
/// force of the paper's cells.
const WEAKEST_MARGIN: f64 = 4.0;
/// How far weak entries can lower the reference force. A tiny one often stands for none, and should not
/// make cells that stronger ones hold wait for ever.
const MOST_LOWERING: f64 = 10.0;

/// The force against which a net force counts as small, in µm/(µg s).
fn reference_force(scenario: &Scenario) -> f64 {
    let pulls = |p: usize| {
        let entries = scenario
            .types_with_cells()
            .map(move |q| scenario.adhesion[p][q]);
        entries.filter(|&adhesion| adhesion > 0.0)
    };
    let holds = scenario
        .types_with_cells()
        .filter_map(|p| pulls(p).reduce(f64::max));
    // The strongest adhesion of the type that is held most weakly.
    let Some(hold) = holds.reduce(f64::min) else {
        return scenario.repulsion / USUAL_RATIO;
    };
    let weakest = scenario
        .types_with_cells()
        .flat_map(pulls)
        .fold(hold, f64::min);
    (WEAKEST_MARGIN * weakest)
        .clamp(hold / MOST_LOWERING, hold)
        .min(scenario.repulsion)
}

/// The root mean square speed under which cells are calm, in µm/s.
pub fn calm_speed(scenario: &Scenario) -> f64 {
    CALM * scenario.mass * reference_force(scenario)
}

/// Whether touching cells can be told to be calm. A force is rounded to 2×10⁻⁷ of the repulsion, and the
/// steps add a jitter of a few times that.
pub fn can_resolve_equilibrium(scenario: &Scenario) -> bool {
    scenario.repulsion <= 1.001e4 * reference_force(scenario)
}

/// The time at which a run to equilibrium gives up. The wait begins at its last event, and the slower of
/// adhesion and repulsion sets it.
pub fn time_cap(scenario: &Scenario) -> f64 {
    let last_event = scenario.events.last().map_or(0.0, |event| event.at);
    let last = scenario.final_parameters();
    let force = reference_force(&last).min(last.repulsion / USUAL_RATIO);
    Clock::tidy((last_event + PATIENCE / (last.mass * force)).min(limits::TIME))
}

/// Whether some cell is still on its way, though the cells as a whole are calm. Either:
///
/// - It slides off a hill of the potential, so that its own motion strengthens the force on it. Forces
///   vanish on a hilltop as in a well: for soft nuclei at one point, or at the very edge of the reach.
/// - It is near no other cell yet, and is being drawn in, however weak the adhesion that draws it.
pub fn is_any_under_way(world: &World, positions: &[Xyz], velocities: &[Xyz]) -> bool {
    /// Cells nearer than this many diameters have met.
    const MET: f64 = 1.05;
    let (scenario, kinds, sizes) = (&world.parameters, &world.cells.kinds, world.sizes());
    let mut all = vec![Surroundings::default(); kinds.len()];
    sizes.for_each_pair(
        positions,
        scenario.reach / scenario.diameter,
        &mut |i, j, r2| {
            let (offset, diameter) = (difference(positions[i], positions[j]), sizes.between(i, j));
            // Cells at one point have no direction between them, and the same curvature in all.
            let r = r2.sqrt().max(1e-9 * diameter);
            for (cell, other) in [(i, j), (j, i)] {
                let velocity = velocities[cell];
                let speed_squared = dot(velocity, velocity);
                if speed_squared > 0.0 {
                    let [p, q] = [cell, other].map(|each| usize::from(kinds[each]));
                    let kernel = scenario.kernel_at(scenario.adhesion[p][q], diameter);
                    let along = dot(velocity, offset) / r;
                    let radial = along * along / speed_squared;
                    let own = &mut all[cell];
                    own.curvature +=
                        radial * kernel.slope(r) + (1.0 - radial) * kernel.force(r) / r;
                    own.adhesion = own.adhesion.max(kernel.adhesion);
                    own.has_met |= r < MET * diameter;
                }
            }
        },
    );
    let reference = reference_force(scenario);
    all.iter()
        .zip(velocities)
        .enumerate()
        .any(|(cell, (own, &velocity))| {
            let is_held = own.adhesion > 0.0;
            let scale = if is_held {
                own.adhesion.min(reference)
            } else {
                reference
            };
            // The hill at the edge of the reach is at least eight times as steep as this.
            let flat = 0.5 * scale / scenario.reach_at(sizes.of(cell));
            let force = dot(velocity, velocity).sqrt() / scenario.mass;
            own.curvature < -flat
                || (is_held && !own.has_met && force > WEAKEST_MARGIN * CALM * own.adhesion)
        })
}

/// What the cells within reach do to one cell.
#[derive(Clone, Default)]
struct Surroundings {
    /// The second derivative of its potential, along its velocity.
    curvature: f64,
    /// The strongest that acts on it.
    adhesion: f64,
    has_met: bool,
}
