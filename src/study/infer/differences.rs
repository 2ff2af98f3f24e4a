//! The summaries of how the types differ, which depend neither on their order nor on their number.
//!
//! Without them, a colony whose weak type has gone to the rim would seem to have a longer reach, and one whose types
//! have sorted would seem weaker than it is.

use super::algebra::dot;
use super::layer::Layer;
use super::model::{entry, unlike_entries};
use super::regression::{Fit, HALF_PAINTED, Regression, reaches};
use super::shares::{Shares, of_types, sorting};

/// For one type, all are 0.
const SUMMARIES: usize = 40;

pub(super) fn summaries(layers: &[Layer], types: usize, shares: &Shares) -> Option<Vec<f64>> {
    /// The priors on the slopes: with all types of one size, and with a size for each.
    const PRIORS: [[f64; 2]; 2] = [[0.5, 1e-6], [0.5, 0.1]];
    /// So much of the contacts' variance is explained by chance, in a small picture.
    const CHANCE: f64 = 0.003;
    if types == 1 {
        return Some(vec![0.0; SUMMARIES]);
    }
    let cells = of_types(&shares.near, types);
    let mut values = vec![1.0 - dot(&cells, &cells), libm::log(types as f64)];
    values.extend([&shares.contacts, &shares.near, &shares.far].map(|own| sorting(own, types)));
    values.push(sorting(&shares.outer[1], types));
    let reaches = reaches(layers[0].dimensions);
    let regressions =
        [reaches[1], reaches[3]].map(|reach| Regression::of(layers, types, reach, HALF_PAINTED));
    for prior in PRIORS {
        let [short, long] = regressions.clone().map(|own| own?.fitted(prior));
        let fits = [short?, long?];
        let [short, long] = fits.each_ref().map(explained);
        values.extend([short, long].map(|own| libm::asinh(own / CHANCE)));
        // Which reach the borders' compression speaks for.
        values.push((long - short) / (long.abs() + short.abs() + CHANCE));
        for fit in &fits {
            values.extend(of_slopes(&fit.slopes(), shares, &cells));
        }
    }
    Some(values)
}

/// The variance of the contacts that a fit explains beyond chance, over that which it leaves.
fn explained(fit: &Fit) -> f64 {
    let own = &fit.regression;
    let by_chance = (entry(own.types, 0) - 1) as f64;
    (dot(&fit.slopes(), &own.sums) / own.variance - by_chance) / (own.contacts + 100) as f64
}

/// The mean preference, how much the like adhesions and the sizes vary among the `cells`, and how much stronger than
/// the near pairs the other sets are.
fn of_slopes(slopes: &[f64], shares: &Shares, cells: &[f64]) -> [f64; 7] {
    let types = cells.len();
    let (mut preference, mut unlike) = (0.0, 0.02);
    for [p, q] in unlike_entries(types) {
        let share = shares.near[entry(p, q)];
        preference +=
            share * (slopes[entry(p, p)].midpoint(slopes[entry(q, q)]) - slopes[entry(p, q)]);
        unlike += share;
    }
    let likes = Vec::from_iter((0..types).map(|p| slopes[entry(p, p)]));
    let beyond = |own: &[f64]| dot(own, slopes) - dot(&shares.near, slopes);
    [
        preference / unlike,
        spread(&likes, cells),
        spread(&slopes[entry(types, 0)..], cells),
        beyond(&shares.contacts),
        beyond(&shares.far),
        beyond(&shares.outer[0]),
        beyond(&shares.outer[1]),
    ]
}

/// The standard deviation of `values` with these `shares`.
fn spread(values: &[f64], shares: &[f64]) -> f64 {
    let mean = dot(values, shares);
    let squares = Vec::from_iter(values.iter().map(|own| (own - mean).powi(2)));
    dot(&squares, shares).sqrt()
}
