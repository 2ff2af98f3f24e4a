//! What holds for every scenario.

use cellsort::{CellType, Scenario, Simulation, Start};
use proptest::{collection::vec, prelude::*, sample::select};

use serde_json::json;

use crate::support::{centroid, seeded, with};

fn log_uniform(low: f64, high: f64) -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(low), 1 => Just(high), 6 => (low.ln()..high.ln()).prop_map(f64::exp)]
}

fn with_types(counts: &[usize], adhesion: impl Fn(usize, usize) -> f64) -> Scenario {
    let mut scenario = Scenario::default();
    let types = 0..counts.len();
    scenario.types = types
        .clone()
        .map(|p| CellType::new(format!("type {p}"), counts[p]))
        .collect();
    scenario.adhesion = types
        .clone()
        .map(|p| types.clone().map(|q| adhesion(p, q)).collect())
        .collect();
    scenario
}

prop_compose! {
    /// Within the sliders' ranges, with a symmetric matrix and no noise.
    fn gradient_flow()(
        counts in vec(1..20usize, 1..=6), adhesion in vec(0.0..5.0, 36), s in 0.05..=2.0,
        repulsion in log_uniform(1.0, 1000.0), radius in 20.0..150.0, seed in 0..1000u64,
    ) -> Scenario {
        let mut scenario = with_types(&counts, |p, q| adhesion[6 * p.min(q) + p.max(q)]);
        (scenario.s, scenario.repulsion, scenario.seed) = (s, repulsion, seed);
        scenario.start = Start::Disc { radius, min_gap: 0.0 };
        scenario
    }
}

prop_compose! {
    /// Out to the very limits of validation.
    fn any_scenario()(
        counts in vec(0..6usize, 1..=6),
        adhesion in vec(prop_oneof![Just(0.0), Just(1e-300), log_uniform(1e-6, 1e6)], 36),
        s in prop_oneof![select(vec![1e-300, 1.0, 1.5, 2.0]), 0.0..2.0],
        repulsion in log_uniform(1e-6, 1e6), diameter in log_uniform(1e-3, 1e6), span in log_uniform(1.0011, 49.9),
        mass in log_uniform(1e-9, 1e3), noise in prop_oneof![Just(0.0), log_uniform(1e-300, 1e6)],
        size in prop_oneof![Just(0.0), log_uniform(1e-3, 10.0), log_uniform(1e-300, 1e7)],
        shape in 0..3, seed in 0..1000u64,
    ) -> Scenario {
        let mut scenario = with_types(&counts, |p, q| adhesion[6 * p + q]);
        (scenario.s, scenario.repulsion, scenario.mass, scenario.noise) = (s, repulsion, mass, noise);
        (scenario.diameter, scenario.reach, scenario.seed) = (diameter, span * diameter, seed);
        scenario.start = match shape {
            0 => Start::Lattice { spacing: size * diameter },
            1 => Start::Disc { radius: size * diameter, min_gap: 0.0 },
            _ => Start::Disc { radius: size * diameter, min_gap: size * diameter / 10.0 },
        };
        scenario
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_centroid_stays_and_the_energy_does_not_rise(scenario in gradient_flow()) {
        let mut simulation = Simulation::new(&scenario).unwrap();
        let (start, mut energy) = (centroid(&simulation), simulation.summary().energy);
        for k in 0..14 {
            simulation.advance(0.5 * 2f64.powi(k)).unwrap();
            let now = simulation.summary().energy;
            prop_assert!(now <= energy + 1e-7 * (energy.abs() + 0.01), "{energy} rose to {now}");
            energy = now;
        }
        let end = centroid(&simulation);
        prop_assert!((end[0] - start[0]).hypot(end[1] - start[1]) < 1e-3);
    }

    #[test]
    fn the_summary_equals_brute_force(scenario in gradient_flow(), spread in log_uniform(1.0, 1e5)) {
        let mut scenario = scenario;
        scenario.adhesion[0].fill(4.0);
        scenario.start = Start::Disc { radius: 30.0 * spread, min_gap: 0.0 };
        let simulation = Simulation::new(&scenario).unwrap();
        let cells: Vec<_> = simulation.positions().iter().zip(simulation.kinds()).collect();
        let mut pairs = Vec::new();
        for (i, &(a, &p)) in cells.iter().enumerate() {
            let others = cells.iter().enumerate().filter(|&(j, _)| j != i);
            pairs.extend(others.map(|(_, &(b, &q))| (((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt(), p, q)));
        }
        let summary = simulation.summary();
        prop_assert_eq!(summary.d_min, pairs.iter().map(|pair| pair.0).reduce(f64::min));
        prop_assert_eq!(summary.d_max, pairs.iter().map(|pair| pair.0).reduce(f64::max));
        let potential: f64 = pairs.iter().map(|&(r, p, q)| scenario.kernel(p.into(), q.into()).unwrap().potential(r)).sum();
        let energy = scenario.mass * potential / (cells.len() * cells.len()) as f64;
        prop_assert!((summary.energy - energy).abs() <= 1e-10 * energy.abs());
        pairs.retain(|pair| pair.0 < 25.0);
        let mixed = pairs.iter().filter(|pair| pair.1 != pair.2).count();
        prop_assert_eq!(summary.heterotypic_fraction, (!pairs.is_empty()).then(|| mixed as f64 / pairs.len() as f64));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_valid_behaviour_panics_or_yields_nan(
        scenario in any_scenario(), width in log_uniform(0.101, 1e6), dish in log_uniform(1.001, 1e6),
        sensitivity in prop_oneof![Just(0.0), log_uniform(1e-300, 1e6), log_uniform(1e-3, 1e6).prop_map(|x| -x)],
        speed in prop_oneof![Just(0.0), log_uniform(1e-300, 1e3)], slope in log_uniform(1e-9, 1e3),
        [persistence, cycle, lifetime] in [(); 3].map(|()| log_uniform(1.0, 1e9)), has_dish: bool,
    ) {
        let (mut fields, size) = (json!(scenario), scenario.diameter);
        fields["types"][0] = with(fields["types"][0].take(), json!({
            "taxis": {"a": sensitivity, "b": sensitivity}, "motility": {"speed": speed, "persistence": persistence},
            "division": {"cycle": cycle}, "lifetime": lifetime,
        }));
        fields["cues"] = json!([
            {"name": "a", "shape": "spot", "width": width * size}, {"name": "b", "shape": "ramp", "gradient": [slope, 0]},
        ]);
        fields["dish"] = json!(has_dish.then(|| json!({"shape": "disc", "radius": dish * size})));
        let Ok(mut simulation) = Scenario::from_json(&fields.to_string()).and_then(|it| Simulation::new(&it)) else { return Ok(()) };
        // Long enough for whatever is quickest to move a cell by a part of its own size.
        let force = scenario.adhesion.iter().flatten().fold(scenario.repulsion, |a, &b| a.max(b));
        let drive = speed + sensitivity.abs() * (slope + 1.0 / (width * size));
        let spans = [(scenario.reach - size).min(size) / (force * scenario.mass), size * size / scenario.noise, 0.1 * size / drive, persistence, cycle, lifetime];
        simulation.advance(0.2 * spans.into_iter().fold(1e9, f64::min)).unwrap();
        prop_assert!(simulation.positions().as_flattened().iter().all(|x| x.is_finite()));
        prop_assert!(simulation.summary().energy.is_finite());
    }

    #[test]
    fn no_valid_scenario_panics_or_yields_nan(scenario in any_scenario()) {
        let Ok(mut simulation) = Simulation::new(&scenario) else { return Ok(()) };
        prop_assert!(scenario.stability().unwrap().f_star > 0.0);
        // Long enough for the strongest force, or for the noise, to move a cell by its own size.
        let force = scenario.adhesion.iter().flatten().fold(scenario.repulsion, |a, &b| a.max(b));
        let drift = (scenario.reach - scenario.diameter).min(scenario.diameter) / (force * scenario.mass);
        simulation.advance(drift.min(scenario.diameter.powi(2) / scenario.noise).min(1e9)).unwrap();
        prop_assert!(simulation.positions().as_flattened().iter().all(|x| x.is_finite()));
        prop_assert!(simulation.summary().energy.is_finite());
    }
}
