//! When cells count as settled, and how long that is waited for.
//!
//! Both are measured against the scenario's own forces. So multiplying all forces by a number, and
//! dividing the mass by it, changes neither.

use super::{Point, for_each_pair, trajectory::Frame};
use crate::model::Scenario;

/// Cells are calm when the root mean square of their net force is under this share of the
/// [`reference_force`].
const CALM: f64 = 0.01;
/// The wait ends when time × mass × force reaches this: 500 h for the paper's cells.
const PATIENCE: f64 = 500.0 * 3600.0 * 0.0018;
/// The paper's repulsion over its adhesion.
const USUAL_RATIO: f64 = 100.0;
/// The reference force is at most this many times the weakest adhesion, so that a strong one cannot
/// hide it. At 4, the two-type presets have the reference force of the paper's cells.
const WEAKEST_MARGIN: f64 = 4.0;

/// The force against which a net force counts as small, in µm/(µg s).
fn reference_force(scenario: &Scenario) -> f64 {
    let present = || scenario.types_with_cells();
    let entries = present().flat_map(|p| present().map(move |q| scenario.adhesion[p][q]));
    let pulls = entries.filter(|&adhesion| adhesion > 0.0);
    match pulls.clone().reduce(f64::min) {
        Some(weakest) => (pulls.fold(0.0, f64::max))
            .min(WEAKEST_MARGIN * weakest)
            .min(scenario.repulsion),
        None => scenario.repulsion / USUAL_RATIO,
    }
}

/// The root mean square speed under which cells are calm, in µm/s.
pub fn calm_speed(scenario: &Scenario) -> f64 {
    CALM * scenario.mass * reference_force(scenario)
}

/// The simulated seconds after which a run to equilibrium gives up. The slower of adhesion and
/// repulsion sets them.
pub fn time_cap(scenario: &Scenario) -> f64 {
    let force = reference_force(scenario).min(scenario.repulsion / USUAL_RATIO);
    PATIENCE / (scenario.mass * force)
}

/// Whether a cell is sliding off a hill of the potential: its own motion strengthens the force on it.
///
/// Forces vanish on a hilltop as they do in a well, as for soft nuclei at one point, or for a cell at
/// the very edge of another's reach. Such cells are slow, but will not stay so.
pub fn is_any_sliding(scenario: &Scenario, kinds: &[u8], cells: &Frame) -> bool {
    // The second derivative of each cell's potential, along its velocity.
    let mut curvatures = vec![0.0; kinds.len()];
    for_each_pair(&cells.positions, scenario.reach, |i, j, r2| {
        let offset = [0, 1].map(|axis| cells.positions[i][axis] - cells.positions[j][axis]);
        // Cells at one point have no direction between them, and the same curvature in all.
        let r = r2.sqrt().max(1e-9 * scenario.diameter);
        for (cell, other) in [(i, j), (j, i)] {
            let velocity = cells.velocities[cell];
            let speed_squared = dot(velocity, velocity);
            if speed_squared > 0.0 {
                let [p, q] = [cell, other].map(|each| usize::from(kinds[each]));
                let kernel = scenario.kernel_with(scenario.adhesion[p][q]);
                let along = dot(velocity, offset) / r;
                let radial = along * along / speed_squared;
                curvatures[cell] += radial * kernel.slope(r) + (1.0 - radial) * kernel.force(r) / r;
            }
        }
    });
    // The hill at the edge of the weakest adhesion's reach is at least twice as steep as this.
    let flat = 0.5 * reference_force(scenario) / scenario.reach;
    curvatures.iter().any(|&curvature| curvature < -flat)
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}
