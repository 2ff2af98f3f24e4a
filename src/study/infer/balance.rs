//! The pair force that best balances the cells of a picture, for each of several reaches.
//!
//! This is Hyvärinen's score matching. Under noise, any field v(x) has ⟨v · ∇U⟩ = T ⟨∇ · v⟩. With U a sum of fixed
//! laws, and their own forces for v, that is a linear system for the laws' weights. A damaged picture biases the
//! weights, so they serve only as summaries. Lengths are in pitches, and energies in T.

use super::Dimensions;
use super::algebra::{Symmetric, add_outer, dot, inverse, times};
use super::layer::{Layer, Void};
use super::model::critical_ratio;
use crate::engine::for_each_pair;

/// The first laws are springs that push up to these distances.
const PUSHES: [f64; 5] = [0.8, 0.95, 1.08, 1.2, 1.35];
/// The others are the kernel's pull, from [`TOUCH`] to these, in a plane and in space.
const REACHES: [[f64; PULLS]; 2] = [
    [1.6, 1.85, 2.1, 2.4, 2.7, 3.0, 3.3, 3.65, 4.0, 4.5, 5.2],
    [1.5, 1.65, 1.8, 2.0, 2.2, 2.4, 2.6, 2.8, 3.05, 3.3, 3.7],
];
const PULLS: usize = 11;
const TOUCH: f64 = 1.1;
const LAWS: usize = PUSHES.len() + PULLS;

/// The sums over one set of cells.
#[derive(Clone)]
struct System {
    products: Symmetric,
    divergences: [f64; LAWS],
    cells: f64,
}

/// The summaries of the inner cells, and those of the rim.
pub(super) fn summaries(layers: &[Layer]) -> Option<[Vec<f64>; 2]> {
    let empty = System {
        products: Symmetric::zeros(LAWS, LAWS),
        divergences: [0.0; LAWS],
        cells: 0.0,
    };
    let [mut shallow, mut deep, mut whole, mut rim, mut all] = [(); 5].map(|()| empty.clone());
    for layer in layers {
        let mut is_whole = vec![true; layer.points.len()];
        let wide = layer.voids.iter().filter(|void| void.radius > 0.88);
        (wide.flat_map(Void::corners)).for_each(|cell| is_whole[cell] = false);
        // A ball has few deep cells.
        let deepest = layer.dimensions.pick(4, 3);
        for (cell, sums) in sums(layer).iter().enumerate() {
            let row = layer.row(cell);
            for (system, has_it) in [
                // Two rows from every edge, which is enough for a short reach.
                (&mut shallow, row >= 2),
                (&mut deep, row >= deepest),
                // Those deep ones that have no missed nucleus beside them.
                (&mut whole, row >= deepest && is_whole[cell]),
                (&mut rim, row < deepest),
                (&mut all, true),
            ] {
                if has_it {
                    system.add(sums, layer.dimensions);
                }
            }
        }
    }
    let every = || 0..PULLS;
    let inner = [
        shallow.springs()?,
        shallow.pulls(0..4)?,
        deep.pulls(2..PULLS)?,
        whole.pulls(every())?,
    ];
    let rim = [rim.springs()?, rim.pulls(every())?, all.pulls(every())?];
    Some([inner.concat(), rim.concat()])
}

/// For each cell and each law: the force along each axis, and minus its divergence.
fn sums(layer: &Layer) -> Vec<[[f32; LAWS]; 4]> {
    // A law is `(a + b r + c r²)` from `near` to `far`.
    let mut laws = [[0.0f32; LAWS]; 5];
    let pushes = PUSHES.map(|far| [0.0, far, -far, 1.0, 0.0]);
    let (dimensions, across) = (layer.dimensions, layer.dimensions.pick(1.0, 2.0));
    let reaches = dimensions.pick(REACHES[0], REACHES[1]);
    let pulls = reaches.map(|far| {
        let height = 4.0 / (far - TOUCH).powi(2) / critical_ratio(far / TOUCH, dimensions);
        let [a, b, c] = [-far * TOUCH, far + TOUCH, -1.0].map(|x| height * x);
        [TOUCH, far, a, b, c]
    });
    for (law, values) in pushes.iter().chain(&pulls).enumerate() {
        (0..5).for_each(|k| laws[k][law] = values[k] as f32);
    }
    let [near, far, a, b, c] = laws;
    let mut sums = vec![[[0.0; LAWS]; 4]; layer.points.len()];
    for_each_pair(layer.points, reaches[PULLS - 1], |i, j, r2| {
        let r = r2.sqrt().max(0.1) as f32;
        let [x, y, z] = [0, 1, 2].map(|k| (layer.points[j][k] - layer.points[i][k]) as f32 / r);
        let (mut force, mut divergence) = ([0.0; LAWS], [0.0; LAWS]);
        for k in 0..LAWS {
            let acts = f32::from((near[k] < r) & (r < far[k]));
            force[k] = acts * (a[k] + r * (b[k] + r * c[k]));
            divergence[k] = acts * (b[k] + 2.0 * r * c[k]) + across * force[k] / r;
        }
        for (cell, [x, y, z]) in [(i, [x, y, z]), (j, [-x, -y, -z])] {
            let [along_x, along_y, along_z, total] = &mut sums[cell];
            for k in 0..LAWS {
                along_x[k] += x * force[k];
                along_y[k] += y * force[k];
                along_z[k] += z * force[k];
                total[k] += divergence[k];
            }
        }
    });
    sums
}

impl System {
    fn add(&mut self, sums: &[[f32; LAWS]; 4], dimensions: Dimensions) {
        let [forces @ .., divergence] = sums.map(|own| own.map(f64::from));
        for force in &forces[..dimensions.count()] {
            add_outer(&mut self.products, 1.0, force);
        }
        (0..LAWS).for_each(|k| self.divergences[k] += divergence[k]);
        self.cells += 1.0;
    }

    /// The weights of the springs and of one pull, and the variance of the last.
    fn solve(&self, pull: usize) -> Option<(Vec<f64>, f64)> {
        let laws: Vec<usize> = (0..PUSHES.len()).chain([PUSHES.len() + pull]).collect();
        // A little ridge, for the laws that no pair of cells is under.
        let entry = |p: usize, q: usize| {
            let ridge = if p < PUSHES.len() { 1e-2 } else { 1e-4 };
            self.products[(p, q)] + ridge * f64::from(p == q)
        };
        let (size, last) = (laws.len(), PUSHES.len());
        let inverse = inverse(&Symmetric::from_fn(size, size, |p, q| {
            entry(laws[p], laws[q])
        }))?;
        let divergences: Vec<f64> = laws.iter().map(|&law| self.divergences[law]).collect();
        Some((times(&inverse, &divergences), inverse[(last, last)]))
    }

    /// The stiffness between each two of the springs' ends, beside a middling pull.
    fn springs(&self) -> Option<Vec<f64>> {
        let weights = self.solve(PULLS / 2)?.0;
        let stiffness = |k: usize| weights[k..PUSHES.len()].iter().sum::<f64>();
        Some(Vec::from_iter(
            (0..PUSHES.len()).map(|k| libm::asinh(stiffness(k) / 10.0)),
        ))
    }

    /// How far each pull moves a cell in its cage, with its sign, and last the logarithm of the cage's stiffness.
    fn pulls(&self, reaches: std::ops::Range<usize>) -> Option<Vec<f64>> {
        /// So many cells that explain nothing are added, which calms the figure of a handful.
        const CALM: f64 = 100.0;
        let springs = &self.solve(PULLS / 2)?.0[..PUSHES.len()];
        let stiffness = (dot(springs, &self.divergences) / (self.cells + 1.0)).max(0.0) + 10.0;
        let explained = |pull: usize| {
            let (weights, variance) = self.solve(pull)?;
            Some(weights[PUSHES.len()] / (variance * (self.cells + CALM)).sqrt() / stiffness)
        };
        reaches
            .map(explained)
            .chain([Some(libm::log(stiffness))])
            .collect()
    }
}
