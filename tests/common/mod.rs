//! Checks that hold natively and in WebAssembly, with the independent solutions that they use.

use cellsort::{Scenario, Simulation};

pub const EIGHT_HOURS: f64 = 28_800.0;

pub struct Reference {
    pub name: &'static str,
    pub scenario: &'static str,
    pub end: &'static str,
    /// The errors in µm that half, 90% and 99% of the cells must stay under: about twice today's.
    pub errors: [f64; 3],
    /// What the integrator spends on it today, plus 15%.
    pub most_evaluations: u64,
}

macro_rules! reference {
    ($name:literal, $errors:expr, $most_evaluations:literal) => {
        Reference {
            name: $name,
            scenario: include_str!(concat!("../reference/", $name, ".json")),
            end: include_str!(concat!("../reference/", $name, ".at-28800s.csv")),
            errors: $errors,
            most_evaluations: $most_evaluations,
        }
    };
}

pub const REFERENCES: [Reference; 5] = [
    reference!("sorting-800", [0.01, 0.08, 0.6], 3_990),
    reference!("collapse-100", [0.001, 0.007, 0.012], 1_330),
    reference!("crowded-singular-100", [0.005, 0.02, 0.1], 2_090),
    reference!("crowded-stiff-100", [0.0003, 0.0005, 0.001], 5_730),
    reference!("events-300", [0.001, 0.005, 0.016], 4_930),
];

/// The first `N` columns of a table of numbers with a header.
pub fn columns<const N: usize>(table: &str) -> Vec<[f64; N]> {
    let row = |line: &str| {
        let mut fields = line.split(',');
        std::array::from_fn(|_| fields.next().unwrap().parse().unwrap())
    };
    table.lines().skip(1).map(row).collect()
}

pub fn median_distance(a: &[[f64; 2]], b: &[[f64; 2]]) -> f64 {
    distance_percentile(a, b, 50)
}

fn distance_percentile(a: &[[f64; 2]], b: &[[f64; 2]], percent: usize) -> f64 {
    assert_eq!(a.len(), b.len());
    let mut distances: Vec<f64> = a
        .iter()
        .zip(b)
        .map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]))
        .collect();
    distances.sort_by(f64::total_cmp);
    distances[distances.len() * percent / 100]
}

pub fn run(scenario: &Scenario, seconds: f64) -> Simulation {
    let mut simulation = Simulation::new(scenario).unwrap();
    simulation.advance(seconds).unwrap();
    simulation
}

pub fn check_kernel_against_reference() {
    let rows = columns(include_str!("../reference/kernel.csv"));
    assert!(rows.len() > 50);
    for [s, repulsion, adhesion, diameter, reach, r, force, potential] in rows {
        let mut scenario = Scenario::default();
        (scenario.s, scenario.repulsion, scenario.adhesion[0][0]) = (s, repulsion, adhesion);
        (scenario.diameter, scenario.reach) = (diameter, reach);
        let kernel = scenario.kernel(0, 0).unwrap();
        for (ours, expected) in [(kernel.force(r), force), (kernel.potential(r), potential)] {
            assert!(
                (ours - expected).abs() <= 1e-11 * expected.abs().max(1.0),
                "s {s}, r {r}: {ours}"
            );
        }
    }
}

pub fn check_reference_runs() {
    for reference in REFERENCES {
        let simulation = run(
            &Scenario::from_json(reference.scenario).unwrap(),
            EIGHT_HOURS,
        );
        let end = columns(reference.end);
        let median = median_distance(simulation.positions(), &end);
        let [most, nearly_all] =
            [90, 99].map(|percent| distance_percentile(simulation.positions(), &end, percent));
        let errors = [median, most, nearly_all];
        assert!(
            errors
                .iter()
                .zip(reference.errors)
                .all(|(&error, limit)| error < limit),
            "{}: {errors:?} µm",
            reference.name
        );
        let evaluations = simulation.summary().force_evaluations;
        assert!(
            evaluations <= reference.most_evaluations,
            "{}: {evaluations}",
            reference.name
        );
    }
}

/// Each line of the fixture has a scenario, and what the first release placed for it: the last
/// cell, and a 64-bit FNV-1a hash of every cell's x, y and type.
pub fn check_placement() {
    for line in include_str!("../fixtures/placement-v1.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let start = run(
            &Scenario::from_json(&case["scenario"].to_string()).unwrap(),
            0.0,
        );
        assert_eq!(
            serde_json::json!(start.positions().last()),
            case["last"],
            "{line}"
        );
        let cells = start.positions().iter().zip(start.kinds());
        let hash = cells
            .flat_map(|([x, y], &kind)| [&x.to_le_bytes()[..], &y.to_le_bytes(), &[kind]].concat())
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
                (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
            });
        assert_eq!(format!("{hash:016x}"), case["hash"], "{line}");
    }
}

pub fn check_slices_leave_no_trace() {
    let presets = ["sorting", "crystal", "chase", "complete-engulfment"];
    let presets = presets.map(|name| (name, Scenario::preset(name).unwrap()));
    let eventful = Scenario::from_json(include_str!("../fixtures/events-v2.json")).unwrap();
    let mut noisy = eventful.clone();
    noisy.noise = 0.05;
    let living = include_str!("../fixtures/behaviours-v2.json");
    let ball = include_str!("../fixtures/ball-v3.json");
    // Without noise or crawling, the other integrators meet the behaviours.
    let [smooth, smooth_ball] = [living, ball].map(|text| {
        (text.replace(r#""noise": 0.03"#, r#""noise": 0"#))
            .replace(r#""speed": 0.01"#, r#""speed": 0"#)
            .replace(r#""speed": 0.02"#, r#""speed": 0"#)
    });
    let [living, smooth, ball, smooth_ball] =
        [living, &smooth, ball, &smooth_ball].map(|text| Scenario::from_json(text).unwrap());
    for (preset, scenario) in presets.into_iter().chain([
        ("events", eventful),
        ("noisy events", noisy),
        ("behaviours", living),
        ("smooth behaviours", smooth),
        ("ball", ball),
        ("smooth ball", smooth_ball),
    ]) {
        let (whole, mut sliced) = (run(&scenario, 3600.0), run(&scenario, 0.0));
        for slice in 0..777 {
            sliced.advance(3600.0 / 777.0).unwrap();
            if slice % 100 == 0 {
                sliced.summary();
            }
        }
        assert_eq!(whole.state(), sliced.state(), "{preset}");
        assert_eq!(whole.summary(), sliced.summary(), "{preset}");
    }
}

/// Free cells that are run in 20 legs, each from the saved state of the last, spread as 4Dt.
pub fn check_legs_add_up() {
    let free = r#"{"types": [{"name": "free", "count": 4000}], "adhesion": [[0]], "noise": 0.05,
        "start": {"shape": "lattice", "spacing": 5000}}"#;
    let start = run(&Scenario::from_json(free).unwrap(), 0.0);
    for leg in [90.0, 600.0] {
        let next =
            |state: Scenario, _| Scenario::from_json(&run(&state, leg).state().to_json()).unwrap();
        let end = run(&(0..20).fold(start.state(), next), 0.0);
        let spread = mean_square_move(start.positions(), end.positions());
        // Three standard errors.
        assert!(
            (spread / (4.0 * 0.05 * 20.0 * leg) - 1.0).abs() < 0.05,
            "{leg} s: {spread}"
        );
    }
}

pub fn mean_square_move(from: &[[f64; 2]], to: &[[f64; 2]]) -> f64 {
    let squares = from
        .iter()
        .zip(to)
        .map(|(a, b)| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2));
    squares.sum::<f64>() / from.len() as f64
}

pub fn check_a_crowd_is_refused() {
    let crowd = r#"{"types": [{"name": "a", "count": 90000}], "adhesion": [[1]],
        "start": {"shape": "disc", "radius": 30}}"#;
    let error = Simulation::new(&Scenario::from_json(crowd).unwrap()).unwrap_err();
    assert!(error.to_string().contains("neighbour pairs"), "{error}");
}
