//! What the fit takes from an inference, which these tests make up.

use serde_json::json;

use super::*;
use crate::engine::Simulation;
use crate::io::table::{Choices, Table};

/// A colony at rest with an adhesion of 100/60, after an inference that found this.
fn fit(diameter_interval: [f64; 2], noise: f64) -> Report {
    let mut simulation = Simulation::new(&Scenario {
        repulsion: 60.0,
        types: vec![CellType::new("cell", 80)],
        adhesion: vec![vec![1.0]],
        start: Start::Disc {
            radius: 80.0,
            min_gap: 0.0,
        },
        ..Scenario::default()
    })
    .unwrap();
    simulation.settle_by(86_400.0).unwrap();
    let rows = simulation
        .positions()
        .iter()
        .map(|[x, y]| format!("{x},{y}\n"));
    let (text, choices) = (
        format!("x,y\n{}", rows.collect::<String>()),
        Choices::default(),
    );
    let table = Table::read(text.as_bytes(), &choices).unwrap();
    let found = json!({
        "verdict": "describes", "frames": [], "view": "field", "diameter": 20, "diameter_interval": diameter_interval, "reach": 60,
        "noise_interval": [noise, 2.0 * noise], "adhesion": [[1.5]], "strength_interval": [[[0, 0.5]]],
    });
    let problem = Problem::new(
        table.replicates("", &choices, None).unwrap(),
        Given {
            diameter: None,
            reach: None,
        },
        serde_json::from_value(found).unwrap(),
    )
    .unwrap();
    crate::study::solve(&problem).unwrap().report
}

#[test]
fn the_interval_includes_the_doubt_of_an_inferred_diameter() {
    let sure = fit([20.0, 20.0], 0.001);
    assert_eq!([sure.diameter_from, sure.reach_from], [Basis::Inferred; 2]);
    let [low, high] = sure.adhesion_interval.unwrap();
    assert!(low < 100.0 / 60.0 && 100.0 / 60.0 < high, "{low} to {high}");
    assert!(sure.comparison.unwrap().ends_with("between 0.00 and 1.58."));

    let [lower, higher] = fit([19.6, 20.4], 0.001).adhesion_interval.unwrap();
    assert!(
        lower < low - 0.05 && higher > high + 0.05,
        "{lower} to {higher}"
    );

    let vague = fit([18.0, 22.0], 0.001);
    assert_eq!(
        (vague.adhesion_interval, vague.interval),
        (Some([0.0, f64::INFINITY]), None)
    );
}

#[test]
fn noise_that_only_the_inference_sees_withholds_the_interval() {
    let report = fit([19.9, 20.1], 0.015);
    assert_eq!((report.interval, report.adhesion_interval), (None, None));
    assert!(report.reason.ends_with("The inference applies to them."));
}
