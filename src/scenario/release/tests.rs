use super::*;

fn note(fields: &str, release: Option<&str>) -> Option<String> {
    let json = format!(r#"{{"adhesion": [[1]], "types": [{{"name": "a", "count": 3{fields}}}"#);
    (Scenario::from_json(&json).unwrap()).release_note("link", release)
}

#[test]
fn only_a_random_run_of_another_release_gets_a_note() {
    for (fields, is_random) in [
        ("}]", false),
        (r#"}], "events": [{"at": 9, "set": {"s": 2}}]"#, false),
        (r#"}], "noise": 0.1"#, true),
        (r#", "lifetime": 9000}]"#, true),
        (r#", "division": {"cycle": 9000}}]"#, true),
        (
            r#", "motility": {"speed": 0.01, "persistence": 900}}]"#,
            true,
        ),
        (
            r#"}], "events": [{"at": 9, "set": {"noise": 1}}, {"at": 10, "set": {"noise": 0}}]"#,
            true,
        ),
    ] {
        assert_eq!(
            note(fields, Some("99.0.0")).is_some(),
            is_random,
            "{fields}"
        );
        assert_eq!(note(fields, Some(RELEASE)), None, "{fields}");
    }
}

#[test]
fn what_names_no_release_is_of_the_first_if_that_could_write_it() {
    assert_eq!(release_of(r#"{"version": 1}"#).as_deref(), Some("0.1.0"));
    assert_eq!(release_of(r#"{"version": 2}"#), None);
    assert_eq!(note(r#"}], "noise": 0.1"#, None), None);
}
