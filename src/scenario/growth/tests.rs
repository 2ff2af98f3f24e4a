use super::*;

fn colony(behaviours: &str, events: &str) -> Scenario {
    Scenario::from_json(&format!(
        r#"{{"types": [{{"name": "a", "count": 20, {behaviours}}}], "adhesion": [[1]], "events": [{events}]}}"#
    ))
    .unwrap()
}

#[test]
fn the_limit_is_met_after_as_many_doublings_as_it_takes() {
    let doublings = (limits::CELLS as f64 / 20.0).log2();
    let later = r#"{"at": 500, "set": {"types": [{"division": {"cycle": 24}}]}}"#;
    for (scenario, expected) in [
        (colony(r#""division": {"cycle": 24}"#, ""), 24.0 * doublings),
        (
            colony(r#""colour": "mint""#, later),
            500.0 + 24.0 * doublings,
        ),
    ] {
        let time = scenario.time_of_cell_limit(86_400.0).unwrap();
        assert!((time / expected - 1.0).abs() < 1e-9, "{time}");
        assert_eq!(scenario.time_of_cell_limit(0.99 * expected), None);
    }
}

#[test]
fn only_a_run_that_will_surprise_gets_a_note() {
    for (behaviours, hours, limit) in [
        (r#""division": {"cycle": 24}"#, true, true),
        (
            r#""division": {"cycle": 24, "max_contacts": 4}"#,
            true,
            false,
        ),
        (r#""lifetime": 72"#, true, false),
        (r#""division": {"cycle": 3600}"#, false, true),
        (
            r#""division": {"cycle": 3600}, "lifetime": 5000"#,
            false,
            false,
        ),
        (r#""division": {"cycle": 86400}"#, false, false),
    ] {
        let note = colony(behaviours, "").growth_note(86_400.0);
        let says = |words| note.as_ref().is_some_and(|note| note.contains(words));
        assert_eq!((says("in seconds"), says("limit")), (hours, limit));
    }
}
