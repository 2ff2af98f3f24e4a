//! Measured tissues.

use super::*;
use crate::support::warns;

fn nearest_distances(cells: &[[f64; 2]]) -> Vec<f64> {
    let nearest = |(own, [x, y]): (usize, &[f64; 2])| {
        let others = cells.iter().enumerate().filter(|other| other.0 != own);
        (others.map(|(_, at)| (at[0] - x).hypot(at[1] - y))).fold(f64::INFINITY, f64::min)
    };
    cells.iter().enumerate().map(nearest).collect()
}

fn kolmogorov_smirnov(a: &[f64], b: &[f64]) -> f64 {
    let share = |of: &[f64], up_to: f64| {
        of.iter().filter(|&&value| value <= up_to).count() as f64 / of.len() as f64
    };
    let differences = a
        .iter()
        .chain(b)
        .map(|&x| (share(a, x) - share(b, x)).abs());
    differences.fold(0.0, f64::max)
}

/// That of a triangular lattice which is as dense as the inner half of a round colony.
fn lattice_spacing(cells: &[[f64; 2]]) -> f64 {
    let count = cells.len() as f64;
    let [x, y] = [0, 1].map(|k| cells.iter().map(|at| at[k]).sum::<f64>() / count);
    let mut radii: Vec<f64> = cells
        .iter()
        .map(|at| (at[0] - x).hypot(at[1] - y))
        .collect();
    radii.sort_by(f64::total_cmp);
    let area = std::f64::consts::PI * radii[cells.len() / 2].powi(2) / (count / 2.0);
    (area / 0.75f64.sqrt()).sqrt()
}

#[test]
fn the_bundled_colonys_model_turns_a_lattice_into_its_liquid() {
    let table = include_str!("../../../www/fit/stem-cell-colony.csv");
    let scratch = Scratch::new();
    scratch.write("cells.csv", table);
    let report = scratch.json("infer cells.csv");
    assert_eq!(
        [&report["verdict"], &report["view"]],
        ["describes", "colony"]
    );
    let cells = common::columns(table);
    let data = nearest_distances(&cells);
    let five_runs = |spacing: f64| {
        let run = |seed: u64| {
            let mut model = json!({
                "types": [{"name": "cell", "count": data.len()}], "seed": seed,
                "start": {"shape": "lattice", "spacing": spacing},
            });
            for field in [
                "s",
                "repulsion",
                "mass",
                "diameter",
                "reach",
                "noise",
                "adhesion",
            ] {
                model[field] = report[field].clone();
            }
            let end = common::run(&scenario(model), 3600.0);
            kolmogorov_smirnov(&data, &nearest_distances(end.positions()))
        };
        let mut distances = [1, 2, 3, 4, 5].map(run);
        distances.sort_by(f64::total_cmp);
        println!("From a spacing of {spacing:.2} px, the distances are {distances:.3?}");
        distances
    };
    assert!(five_runs(lattice_spacing(&cells))[4] <= 0.15);
    assert!(five_runs(number(&report["diameter"]))[4] <= 0.15);
}

#[test]
fn a_monolayer_and_a_retina_get_no_confident_adhesion() {
    let Some(folder) = std::env::var_os("CELLSORT_FORMATS") else {
        // The tests of the table reader say that they are skipped, and why.
        return;
    };
    let infer = |name: &str, flags: &str| {
        let scratch = Scratch::new();
        std::fs::copy(std::path::Path::new(&folder).join(name), scratch.path(name)).unwrap();
        scratch.json(&format!("infer {name} {flags}"))
    };
    let monolayer = infer("mdck_monolayer_frames.csv", "--pool");
    assert_eq!(monolayer["view"], "field");
    assert!(monolayer["adhesion"][0][0].is_null() && warns(&monolayer, "unknown_adhesion"));
    assert!(monolayer["outlook"].is_null() && !warns(&monolayer, "kept_spaced"));
    assert_warns_of_its_reason(&monolayer);
    let retina = infer("retina_amacrine_two_types.txt", "--type-column on");
    assert_eq!(retina["verdict"], "does_not_describe");
    assert!(retina["adhesion"].is_null() && warns(&retina, "layers"));
    let as_one_type = infer("retina_amacrine_two_types.txt", "");
    assert_eq!(as_one_type["verdict"], "does_not_describe");
    assert!(warns(&as_one_type, "overlaid"));
}
