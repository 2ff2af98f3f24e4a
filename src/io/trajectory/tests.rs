use std::f64::consts::LN_2;

use super::*;

fn colony(behaviours: &str) -> Scenario {
    let text =
        format!(r#"{{"types": [{{"name": "a", "count": 100, {behaviours}}}], "adhesion": [[1]]}}"#);
    Scenario::from_json(&text).unwrap()
}

#[test]
fn the_estimate_follows_births_and_deaths() {
    for (behaviours, expected) in [
        // The means of 100 · 2^t and of 100 · e^-t, for t from 0 to 5.
        (r#""division": {"cycle": 1000}"#, 3100.0 / (5.0 * LN_2)),
        (r#""lifetime": 1000"#, 20.0 * (1.0 - f64::exp(-5.0))),
        (r#""division": {"cycle": 1000, "max_contacts": 4}"#, 100.0),
    ] {
        let cells = mean_cells(&colony(behaviours), 5000.0);
        assert!((cells / expected - 1.0).abs() < 1e-3, "{cells}");
    }
    // Growth that overflows a float has long since ended the run.
    assert_eq!(mean_cells(&colony(r#""division": {"cycle": 1}"#), 1e9), 0.0);
}

#[test]
fn a_budget_runs_out() {
    let run = Simulation::new(&colony(r#""lifetime": 1000"#)).unwrap();
    // A frame of 100 cells takes about 6 kB.
    let mut budget = Budget(15_000.0);
    let layout = Layout::new(Format::Csv, run.parameters());
    let frames = (0..9).take_while(|_| budget.spend(layout, &run).is_ok());
    assert_eq!(frames.count(), 2);
}
