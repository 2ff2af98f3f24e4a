//! The mean-field limit: the steady density of the aggregation equation, ∂ρ/∂t = ∇·(ρ ∇u∗ρ), in a plane.
//!
//! The equation lowers the energy ½ ∬ u(|x − y|) ρ(x) ρ(y), so a density of least energy is steady. It is sought on a
//! square grid with no symmetry imposed, since soft nuclei break rings up into clusters. The least found is local:
//! where there are clusters, another start may arrange them otherwise.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::Kernel;
use super::convolution::Convolution;

/// The points along a side of the grid that finds how far the density extends.
const SURVEY: usize = 64;
/// A density is steady when its mean u∗ρ exceeds the least anywhere by this share, over the points of the grid.
/// So what the search leaves undone shrinks with the grid's own error. It is 10⁻⁴ on 128 × 128 points.
const TOLERANCE: f64 = 1.64;
const MOST_STEPS: usize = 20_000;

/// A density of mass 1, on a square grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Density {
    /// Of the grid, in µm.
    pub spacing: f64,
    /// Each point that has mass, from the centre of mass, with its share.
    pub points: Vec<([f64; 2], f64)>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum NoDensity {
    /// As it does for every H-stable kernel.
    #[error("the density spreads to the edge of its grid")]
    Spreads,
    #[error("the density is not steady after {MOST_STEPS} steps")]
    Restless,
}

impl Kernel {
    /// The steady density, if it lies within twice the reach of its centre. The grid has `side` points each way,
    /// a power of two. It needs s ≥ 0.25.
    pub(crate) fn steady_density(&self, side: usize) -> Result<Density, NoDensity> {
        steady(&|r| self.potential(r), self.reach, side)
    }
}

/// For a potential `u` that is zero from `reach` on.
fn steady(u: &dyn Fn(f64) -> f64, reach: f64, side: usize) -> Result<Density, NoDensity> {
    let survey = within(2.0 * reach, u, reach, SURVEY)?;
    let radii = survey.points.iter().map(|&(point, _)| length(point));
    within(1.2 * radii.fold(0.0, f64::max), u, reach, side)
}

/// The steady density in a disc of this `radius`, unless it leans on the edge.
fn within(
    radius: f64,
    u: &dyn Fn(f64) -> f64,
    reach: f64,
    side: usize,
) -> Result<Density, NoDensity> {
    // The grid is periodic, with room enough that the disc does not feel its copies.
    let spacing = (2.0 * radius + reach) / side as f64;
    let middle = (side / 2) as f64;
    let at = |node: usize| [node % side, node / side].map(|i| (i as f64 - middle) * spacing);
    let nodes = Vec::from_iter((0..side * side).filter(|&node| length(at(node)) < radius));

    // A dome, a little rough, so that no symmetry outlasts its stability.
    let start = nodes.iter().map(|&node| {
        let r = length(at(node)) / radius.min(reach);
        let roughness = (node as f64 * node as f64 * std::f64::consts::SQRT_2).fract();
        (1.0 - r * r).max(0.0) * (1.0 + 0.1 * roughness)
    });
    let convolution = Convolution::new(sampled(u, reach, spacing, side), side);
    let tolerance = TOLERANCE / (side * side) as f64;
    let shares = descend(start.collect(), &nodes, convolution, tolerance)?;

    let mut points = Vec::from_iter(nodes.into_iter().map(at).zip(shares));
    points.retain(|&(_, share)| share > 0.0);
    if (points.iter()).any(|&(point, _)| length(point) > radius - spacing) {
        return Err(NoDensity::Spreads);
    }
    for axis in 0..2 {
        let centre: f64 = points.iter().map(|(at, share)| at[axis] * share).sum();
        points.iter_mut().for_each(|(at, _)| at[axis] -= centre);
    }
    Ok(Density { spacing, points })
}

/// `u` at each offset of a periodic grid. At no offset it may be infinite. There it gets the value that makes its sum
/// over the grid equal its integral, which cancels the leading error of the singularity.
fn sampled(u: &dyn Fn(f64) -> f64, reach: f64, spacing: f64, side: usize) -> Vec<f64> {
    const RINGS: u32 = 4000;
    let mut values = vec![0.0; side * side];
    let most = (reach / spacing) as isize;
    let wrapped = |offset: isize| offset.rem_euclid(side as isize) as usize;
    for (i, j) in (-most..=most).flat_map(|i| (-most..=most).map(move |j| (i, j))) {
        if (i, j) != (0, 0) {
            values[wrapped(i) * side + wrapped(j)] += u(spacing * length([i as f64, j as f64]));
        }
    }
    // With r = reach t², the integrand is bounded for a singularity up to r^(−3/2).
    let rings = (0..RINGS).map(|ring| {
        let t = (f64::from(ring) + 0.5) / f64::from(RINGS);
        let r = reach * t * t;
        u(r) * TAU * r * 2.0 * reach * t / f64::from(RINGS)
    });
    values[0] = rings.sum::<f64>() / (spacing * spacing) - values.iter().sum::<f64>();
    values
}

/// Lowers the energy of masses on `nodes` by projected gradient steps with Nesterov's momentum, which is dropped
/// whenever the energy rises. A step may put mass on any node, so the density can spread beyond its start.
fn descend(
    mut shares: Vec<f64>,
    nodes: &[usize],
    mut convolution: Convolution,
    tolerance: f64,
) -> Result<Vec<f64>, NoDensity> {
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    let step = 1.0 / convolution.greatest_gain();
    let (mut last_target, mut last_energy) = (vec![0.0; nodes.len()], f64::NEG_INFINITY);
    let mut streak = 0.0;
    for _ in 0..MOST_STEPS {
        let field = convolution.of(nodes, &shares);
        let energy: f64 = shares.iter().zip(&field).map(|(a, b)| a * b).sum();
        let least = field.iter().copied().fold(energy, f64::min);
        if energy - least < tolerance * energy.abs() {
            return Ok(shares);
        }
        streak = if energy < last_energy {
            streak + 1.0
        } else {
            0.0
        };
        last_energy = energy;
        let momentum = streak / (streak + 3.0);
        for ((share, field), last) in shares.iter_mut().zip(field).zip(&mut last_target) {
            let target = *share - step * field;
            (*share, *last) = (target + momentum * (target - *last), target);
        }
        project(&mut shares);
    }
    Err(NoDensity::Restless)
}

/// Moves to the nearest values that are not negative and sum to 1, by Michelot's method.
fn project(values: &mut [f64]) {
    let mut kept = values.to_vec();
    loop {
        let count = kept.len();
        let level = (kept.iter().sum::<f64>() - 1.0) / count as f64;
        kept.retain(|&value| value > level);
        if kept.len() == count {
            return (values.iter_mut()).for_each(|value| *value = (*value - level).max(0.0));
        }
    }
}

fn length([x, y]: [f64; 2]) -> f64 {
    (x * x + y * y).sqrt()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::study::paper::design::crowd;

    fn rms_radius(density: &Density) -> f64 {
        let moments = (density.points.iter()).map(|&(at, share)| share * length(at).powi(2));
        moments.sum::<f64>().sqrt()
    }

    /// With the attraction r²/2 and the repulsion r^(−a)/a, or −ln r for a = 0, the steady density is in proportion
    /// to (1 − r²/R²)^(a/2): a uniform disc, or Caffarelli and Vázquez's dome. Gives the mass that is misplaced, and
    /// the relative error of the root mean square radius.
    fn errors(a: f64, side: usize) -> [f64; 2] {
        let repulsion = |r: f64| if a == 0.0 { -r.ln() } else { r.powf(-a) / a };
        let whole = |r: f64| repulsion(r) + r * r / 2.0;
        // No two points of the answer are 3.5 apart.
        let density = steady(&|r| whole(r.min(3.5)) - whole(3.5), 3.5, side).unwrap();
        let radius = match a {
            0.0 => 1.0,
            _ => (a * (a + 2.0) * PI / (4.0 * (PI * a / 2.0).sin())).powf(1.0 / (a + 2.0)),
        };
        let peak = (1.0 + a / 2.0) / PI * (density.spacing / radius).powi(2);
        let exact = |r: f64| match 1.0 - (r / radius).powi(2) {
            ..0.0 => 0.0,
            inside => peak * inside.powf(a / 2.0),
        };
        let excess = |&(at, share): &([f64; 2], f64)| (share - exact(length(at))).max(0.0);
        let exact_rms = radius / (2.0 + a / 2.0).sqrt();
        [
            density.points.iter().map(excess).sum(),
            (rms_radius(&density) / exact_rms - 1.0).abs(),
        ]
    }

    #[test]
    fn the_density_converges_to_the_closed_forms_as_the_grid_is_refined() {
        // The first and the last are the singularities of s = 1 and s = 0.25.
        for a in [0.0, 0.75, 1.5] {
            let [coarse, middle, fine] = [64, 128, 256].map(|side| errors(a, side));
            let found = format!("a = {a}: {coarse:?}, {middle:?}, {fine:?}");
            assert!(
                middle[0] < 0.75 * coarse[0] && fine[0] < 0.75 * middle[0],
                "{found}"
            );
            // The disc ends in a cliff, which a grid can only follow to within its spacing.
            let misplaced = if a == 0.0 { 0.025 } else { 0.005 };
            assert!(fine[0] < misplaced && fine[1] < 0.001, "{found}");
        }
    }

    #[test]
    fn the_radius_of_the_papers_kernels_converges_as_the_grid_is_refined() {
        for s in [0.25, 1.0] {
            let kernel = crowd(s, 10.0, 1).kernel_with(1.0);
            let [coarse, middle, fine] =
                [32, 128, 256].map(|side| rms_radius(&kernel.steady_density(side).unwrap()));
            assert!((middle - fine).abs() < 0.25 * (coarse - fine).abs());
            assert!((middle / fine - 1.0).abs() < 0.001);
        }
    }

    #[test]
    fn an_h_stable_kernel_has_no_steady_density() {
        for (s, ratio) in [(0.25, 16.0), (1.0, 33.0), (1.0, 1000.0), (1.75, 100.0)] {
            let kernel = crowd(s, ratio, 1).kernel_with(1.0);
            assert_eq!(kernel.steady_density(64), Err(NoDensity::Spreads), "{s}");
        }
    }
}
