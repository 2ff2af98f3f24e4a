//! The sorting patterns, against the ranges that an independent solver gave over four seeds.

use cellsort::{Scenario, Simulation};
use rayon::prelude::*;

use crate::common::run;

/// The mean over four seeds of the heterotypic share of contacts and the dark share of the rim.
fn shares([light, between, dark]: [f64; 3]) -> [f64; 2] {
    let one = |seed| {
        let mut scenario = Scenario::default();
        (scenario.adhesion, scenario.seed) =
            (vec![vec![light, between], vec![between, dark]], seed);
        let summary = run(&scenario, 48.0 * 3600.0).summary();
        [summary.heterotypic_fraction.unwrap(), summary.rim_share[1]]
    };
    let runs: Vec<_> = (0..4).into_par_iter().map(one).collect();
    [0, 1].map(|k| runs.iter().map(|run| run[k]).sum::<f64>() / 4.0)
}

#[test]
fn each_order_of_adhesions_gives_its_pattern() {
    for (name, adhesions, ranges) in [
        ("control", [1.5, 1.5, 1.5], [[0.50, 0.51], [0.45, 0.51]]),
        ("mixing", [0.25, 2.5, 0.25], [[0.56, 0.57], [0.44, 0.51]]),
        ("sorting", [2.5, 0.25, 2.5], [[0.15, 0.17], [0.48, 0.51]]),
        ("engulfment", [2.5, 1.0, 0.25], [[0.44, 0.48], [0.76, 0.82]]),
    ] {
        for (share, [low, high]) in shares(adhesions).into_iter().zip(ranges) {
            println!("{name}: {share:.3}");
            // The ranges are of other starts, and given to two digits.
            assert!(
                (low - 0.015..=high + 0.015).contains(&share),
                "{name}: {share}"
            );
        }
    }
}

/// The mean distance of each type from the centre of all cells.
fn mean_radii(simulation: &Simulation) -> Vec<f64> {
    let cells = simulation.positions();
    let [cx, cy] =
        [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).sum::<f64>() / cells.len() as f64);
    let types = simulation.state().types;
    let mut radii = vec![0.0; types.len()];
    for ([x, y], kind) in cells
        .iter()
        .zip(simulation.kinds().iter().map(|&kind| usize::from(kind)))
    {
        radii[kind] += (x - cx).hypot(y - cy) / types[kind].count as f64;
    }
    radii
}

#[test]
fn with_noise_engulfment_ends_as_a_light_core_in_a_dark_shell() {
    (1..=2).into_par_iter().for_each(|seed| {
        let mut scenario = Scenario::preset("complete-engulfment").unwrap();
        scenario.seed = seed;
        let end = run(&scenario, 400.0 * 3600.0);
        let (summary, radii) = (end.summary(), mean_radii(&end));
        println!("{summary:?} {radii:?}");
        assert!(
            summary.heterotypic_fraction.unwrap() < 0.15 && summary.rim_share[1] > 0.9,
            "{summary:?}"
        );
        // A perfect core of half the cells gives 0.55, and a mixture 1.
        assert!(radii[0] / radii[1] < 0.75, "{radii:?}");
    });
}

#[test]
fn three_layers_settle_with_the_stickiest_innermost() {
    let end = run(&Scenario::preset("three-layers").unwrap(), 400.0 * 3600.0);
    let radii = mean_radii(&end);
    assert!(
        radii[0] < 0.8 * radii[1] && radii[1] < 0.8 * radii[2],
        "{radii:?}"
    );
}
