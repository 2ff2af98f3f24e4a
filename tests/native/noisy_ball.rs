//! A noisy ball, against LAMMPS at steps of 0.25 s. `scripts/bench ball_statistics` writes the reference.

use serde_json::json;

use crate::{
    common::{columns, run},
    support::{mean_and_deviation, scenario},
};

const CELLS: usize = 400;

/// The quartiles of the nearest distance, Σ u per cell, and the share of unlike contacts.
fn statistics(seed: u64) -> [f64; 5] {
    let ball = scenario(json!({
        "dimensions": 3, "reach": 40, "adhesion": [[3.4, 2], [2, 3.4]], "noise": 0.055, "seed": seed,
        "types": [{"name": "light", "count": CELLS / 2}, {"name": "dark", "count": CELLS / 2}],
        "start": {"shape": "lattice", "spacing": 21},
    }));
    let end = run(&ball, 7200.0);
    let (cells, summary) = (end.points(), end.summary());
    let nearest = |a: &[f64; 3]| {
        let square = |b: &[f64; 3]| (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>();
        let others = cells.iter().map(square).filter(|&square| square > 0.0);
        others.fold(f64::INFINITY, f64::min).sqrt()
    };
    let mut gaps = Vec::from_iter(cells.iter().map(nearest));
    gaps.sort_by(f64::total_cmp);
    // Between two ranks, as NumPy has them.
    let [lower, median, upper] = [0.25, 0.5, 0.75].map(|share| {
        let rank = share * (CELLS - 1) as f64;
        let [below, above] = [0, 1].map(|next| gaps[rank as usize + next]);
        below + rank.fract() * (above - below)
    });
    let energy = summary.energy * CELLS as f64 / (2.0 * ball.mass);
    let unlike = summary.heterotypic_fraction.unwrap();
    [lower, median, upper, energy, unlike]
}

#[test]
fn a_noisy_ball_has_the_statistics_of_lammps() {
    let theirs = columns::<5>(include_str!("../reference/noisy-ball-400.at-7200s.csv"));
    let ours = Vec::from_iter((1..=32).map(statistics));
    for k in 0..5 {
        let [(expected, their_error), (found, our_error)] = [&theirs, &ours].map(|rows| {
            let [mean, deviation] =
                mean_and_deviation(&Vec::from_iter(rows.iter().map(|it| it[k])));
            (mean, deviation / (rows.len() as f64).sqrt())
        });
        let error = their_error.hypot(our_error);
        println!("column {k}: {found:.4}, against {expected:.4} ± {error:.4}");
        assert!((found - expected).abs() < 4.0 * error, "column {k}");
    }
}
