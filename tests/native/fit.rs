//! `cellsort fit`.

use cellsort::Scenario;
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value, json};

use crate::{
    common,
    support::{Scratch, fixture, keeps_the_fields, number, scenario, warns},
};

type Cells = Vec<[f64; 2]>;

/// A colony after 24 h, from a disc in which each cell has `room` µm of radius to itself.
fn colony(count: usize, ratio: f64, room: f64, min_gap: f64) -> Cells {
    let start =
        json!({"shape": "disc", "radius": room * (count as f64).sqrt(), "min_gap": min_gap});
    let types = json!([{"name": "cell", "count": count}]);
    let target =
        scenario(json!({"repulsion": ratio, "types": types, "adhesion": [[1]], "start": start}));
    common::run(&target, 86_400.0).positions().to_vec()
}

/// With nearly Gaussian errors of 2 µm on each coordinate.
fn blurred(cells: &Cells) -> Cells {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut normal = || {
        (0..12)
            .map(|_| f64::from(random.next_u32()) / f64::from(u32::MAX) - 0.5)
            .sum::<f64>()
    };
    cells
        .iter()
        .map(|cell| cell.map(|value| value + 2.0 * normal()))
        .collect()
}

fn grid(columns: u32, rows: u32, spacing: f64) -> Cells {
    (0..columns * rows)
        .map(|i| [i % columns, i / columns].map(|k| spacing * f64::from(k)))
        .collect()
}

fn with_table(cells: &[[f64; 2]]) -> Scratch {
    let scratch = Scratch::new();
    let rows: String = cells.iter().map(|[x, y]| format!("{x},{y}\n")).collect();
    scratch.write("cells.csv", format!("x,y\n{rows}"));
    scratch
}

/// Cells of the sorting presets' noise, `diameter` wide.
fn noisy(count: usize, diameter: f64) -> Cells {
    let types = json!([{"name": "cell", "count": count}]);
    let start = json!({"shape": "lattice", "spacing": 20});
    let target =
        scenario(json!({"types": types, "adhesion": [[2]], "noise": 0.07, "start": start}));
    times(common::run(&target, 14_400.0).positions(), diameter / 20.0)
}

fn times(cells: &[[f64; 2]], factor: f64) -> Cells {
    cells
        .iter()
        .map(|cell| cell.map(|value| value * factor))
        .collect()
}

fn has_no_ratio(report: &Value) -> bool {
    ["ratio", "interval", "adhesion", "adhesion_interval"]
        .iter()
        .all(|name| report[name].is_null())
}

fn fit(cells: &[[f64; 2]], flags: &str) -> Value {
    with_table(cells).json(&format!("fit cells.csv {flags}"))
}

#[test]
fn recovers_the_ratio_from_other_starts_and_through_noise() {
    for (ratio, room, min_gap) in [(45.0, 14.8, 20.0), (60.0, 4.0, 0.0), (90.0, 12.5, 12.0)] {
        let exact = colony(500, ratio, room, min_gap);
        for cells in [blurred(&exact), exact] {
            let report = fit(&cells, "--diameter 20 --reach 60");
            let [found, low, high] = [
                &report["ratio"],
                &report["interval"][0],
                &report["interval"][1],
            ]
            .map(number);
            assert!((found / ratio - 1.0).abs() < 0.15, "{found} for {ratio}");
            assert!(
                low < found && found < high && high < 2.0 * low,
                "{low} to {high}"
            );
            let adhesions = [
                &report["adhesion"],
                &report["adhesion_interval"][1],
                &report["adhesion_interval"][0],
            ];
            for (adhesion, ratio) in adhesions.into_iter().zip([found, low, high]) {
                assert!((number(adhesion) * ratio - 100.0).abs() < 1e-9);
            }
            assert!(warns(&report, "s_not_identifiable") && !warns(&report, "range_end"));
        }
    }
}

#[test]
fn the_result_is_the_same_in_any_unit_and_on_any_number_of_cores() {
    let cells = colony(80, 60.0, 9.0, 0.0);
    let report = fit(&cells, "--diameter 20");
    assert!(!warns(&report, "not_compact"), "{}", report["warnings"]);

    assert_eq!(report["applies"], "paper");

    let halved = times(&cells, 0.5);
    let in_pixels = fit(&halved, "--unit px --diameter 10");
    assert_eq!(
        (&in_pixels["ratio"], &in_pixels["unit"]),
        (&report["ratio"], &json!("px"))
    );
    assert_eq!(
        2.0 * number(&in_pixels["mean_err"]),
        number(&report["mean_err"])
    );

    let scratch = with_table(&halved);
    let one_core = scratch
        .command("fit cells.csv --scale 2 --diameter 20")
        .env("RAYON_NUM_THREADS", "1")
        .output()
        .unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&one_core.stdout).unwrap()["scan"],
        report["scan"]
    );
}

#[test]
fn another_reach_is_fitted_on_its_own_range() {
    let start = json!({"shape": "disc", "radius": 110});
    let types = json!([{"name": "cell", "count": 150}]);
    let target = scenario(
        json!({"repulsion": 40, "adhesion": [[2]], "reach": 40, "types": types, "start": start}),
    );
    let report = fit(
        common::run(&target, 86_400.0).positions(),
        "--diameter 20 --reach 40",
    );
    assert_eq!(
        number(&report["f_star"]),
        target.kernel(0, 0).unwrap().critical_ratio()
    );
    assert!(
        (number(&report["ratio"]) / 20.0 - 1.0).abs() < 0.15,
        "{}",
        report["ratio"]
    );
}

#[test]
fn warns_of_what_the_data_cannot_tell() {
    let island = colony(40, 60.0, 9.0, 0.0);
    let two_islands = [
        island.iter().map(|&[x, y]| [x + 400.0, y]).collect(),
        island,
    ]
    .concat();
    assert!(warns(&fit(&two_islands, "--diameter 20"), "not_compact"));

    let island = &two_islands[40..];
    for (diameter, words) in [
        (60, "more tightly"),
        (17, "hardly be pressed"),
        (1, "hardly be pressed"),
    ] {
        let report = fit(island, &format!("--diameter {diameter}"));
        assert!(
            has_no_ratio(&report) && warns(&report, "range_end"),
            "{diameter}"
        );
        assert!(report["reason"].as_str().unwrap().contains(words));
        assert_eq!(warns(&report, "overlapping_nuclei"), diameter == 60);
    }
    let crop = fit(&grid(7, 7, 18.0), "--diameter 20");
    assert!(crop["adhesion_interval"].is_null() && warns(&crop, "cropped"));
}

#[test]
fn noisy_cells_get_no_interval_and_random_points_no_ratio() {
    let scratch = with_table(&noisy(200, 20.0));
    let report = scratch.json("fit cells.csv --diameter 20 --figure fit.svg");
    assert!(
        report["adhesion_interval"].is_null()
            && report["interval"].is_null()
            && warns(&report, "not_at_rest")
    );
    assert!(report["applies"] != "paper" && report["grid"][8]["mean_err"].is_number());
    assert!(scratch.read("fit.svg").contains("does not apply"));

    let start = json!({"shape": "disc", "radius": 170, "min_gap": 0});
    let types = json!([{"name": "cell", "count": 80}]);
    let random = common::run(
        &scenario(json!({"types": types, "adhesion": [[1]], "start": start})),
        0.0,
    );
    let report = fit(random.positions(), "--diameter 20");
    assert!(has_no_ratio(&report) && warns(&report, "no_cell_size"));
}

#[test]
fn no_diameter_is_assumed_in_any_unit() {
    // At rest, these cells of 18.5 lie as cells of 20 with a stronger adhesion do.
    let scratch = with_table(&times(&colony(60, 150.0, 9.0, 0.0), 18.5 / 20.0));
    for unit in ["", "--unit um", "--unit px", "--scale 0.5"] {
        scratch.refuses(&format!("fit cells.csv {unit}"), "give it (--diameter)");
    }
}

#[test]
fn cells_start_a_scenario_at_their_own_size() {
    let at_rest = colony(60, 60.0, 9.0, 0.0);
    let diameter = |cells: &Cells| {
        let made = with_table(cells).json("cells cells.csv --unit um --scenario sorting");
        number(&made["diameter"])
    };
    for (cells, truth) in [
        (noisy(200, 14.0), 14.0),
        (times(&at_rest, 0.7), 14.0),
        (times(&at_rest, 1.5), 30.0),
    ] {
        let found = diameter(&cells);
        assert!((found / truth - 1.0).abs() < 0.08, "{found} for {truth}");
    }
    assert_eq!([diameter(&at_rest), diameter(&grid(5, 5, 30.0))], [20.0; 2]);
}

#[test]
fn refuses_what_cannot_be_fitted() {
    with_table(&grid(3, 3, 20.0)).refuses("fit cells.csv", "there are 9");
    with_table(&grid(101, 100, 20.0)).refuses("fit cells.csv", "at most 10000 cells");
    with_table(&grid(30, 1, 20.0)).refuses("fit cells.csv", "on one line");
    let scratch = with_table(&grid(4, 4, 2000.0));
    scratch.refuses("fit cells.csv --diameter 20 --reach 20", "1.5 to 5 times");
    scratch.refuses("fit cells.csv --diameter -1", "the diameter must be");
    scratch.refuses("fit cells.csv --diameter 1e-5", "diameters apart");
    scratch.refuses("fit cells.csv --figure cells.csv", "the table itself");
}

#[test]
fn writes_a_version_1_result_a_figure_and_a_scenario() {
    let scratch = with_table(&colony(60, 60.0, 9.0, 0.0));
    let report = scratch
        .json("fit cells.csv --unit um --diameter 20.5 --figure fit.svg --scenario-out fit.json");
    assert_eq!(report["version"], 1);
    let recorded = ["table", "unit", "diameter_from", "reach_from"].map(|name| &report[name]);
    assert_eq!(
        json!(recorded),
        json!(["cells.csv", "µm", "given", "paper"])
    );
    assert!(
        report["reading"]["x"] == "x"
            && report["reading"]["scale"] == 1.0
            && warns(&report, "assumed_diameter")
    );
    assert!(scratch.read("fit.svg").contains("20.5 µm (as given)"));
    assert_eq!(report["release"], env!("CARGO_PKG_VERSION"));
    assert!(keeps_the_fields(
        &serde_json::from_str(&fixture("fit-v1.json")).unwrap(),
        &report
    ));
    assert_eq!(scratch.read("fit.svg").matches(", ratio ").count(), 9);
    let fitted = Scenario::from_json(&scratch.read("fit.json")).unwrap();
    assert_eq!(
        fitted.repulsion / fitted.adhesion[0][0],
        number(&report["ratio"])
    );
    assert!((fitted.diameter - 20.5).abs() < 1e-12 && fitted.types[0].count == 60);
}
