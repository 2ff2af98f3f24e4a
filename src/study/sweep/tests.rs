use super::*;

fn sweep(axes: &str) -> Result<Sweep, Error> {
    let text = format!(
        r#"{{"version": 1, "base": "sorting", "until": "1h", "seeds": [0, 7], "axes": [{axes}]}}"#
    );
    Sweep::from_bytes(text.as_bytes())
}

#[test]
fn a_run_gets_its_own_value_of_every_axis() {
    let sweep = sweep(
        r#"{"field": ["adhesion[0][1]", "adhesion[1][0]"], "from": 0, "to": 0.9, "count": 4},
           {"field": "types[1].count", "from": 10, "to": 1000, "count": 3, "log": true},
           {"field": "start.radius", "values": [500]}"#,
    )
    .unwrap();
    assert_eq!(sweep.runs(), 24);
    let setting = sweep.setting(9);
    assert_eq!(
        setting,
        Setting {
            values: vec![0.3, 100.0, 500.0],
            seed: 7
        }
    );
    let expected = r#"{"adhesion": [[2.5, 0.3], [0.3, 2.5]], "seed": 7,
        "types": [{"name": "light", "count": 400}, {"name": "dark", "count": 100}],
        "start": {"shape": "disc", "radius": 500, "min_gap": 20}}"#;
    assert_eq!(sweep.scenario(&setting), Scenario::from_json(expected));
}

#[test]
fn every_number_of_a_behaviour_can_be_swept_whatever_a_cue_is_called() {
    for cue in [
        "food",
        "a.b",
        "a/b",
        "c[0]",
        "~1 x",
        "count",
        "x.taxis.y",
        "a, \"b\"",
    ] {
        let written = |n: f64| {
            serde_json::json!({
                "types": [{
                    "name": "a", "count": 3, "taxis": {cue: n}, "lifetime": n,
                    "motility": {"speed": n, "persistence": n}, "division": {"cycle": n, "max_contacts": n},
                }],
                "adhesion": [[1]],
                "cues": [
                    {"name": cue, "shape": "ramp", "gradient": [0, n]},
                    {"name": "spot", "shape": "spot", "centre": [n, 0], "width": n},
                ],
                "dish": {"shape": "disc", "radius": n},
                "events": [{"at": 9, "set": {
                    "types": [{"taxis": {cue: n}, "motility": {"speed": n}}],
                    "cues": [{"name": "spot", "width": n}], "dish": {"shape": "box", "size": [50, n]},
                }}],
            })
        };
        let fields = "types[0].taxis.CUE types[0].lifetime types[0].motility.speed \
            types[0].motility.persistence types[0].division.cycle types[0].division.max_contacts \
            cues[0].gradient[1] cues[1].centre[0] cues[1].width dish.radius \
            events[0].set.types[0].taxis.CUE events[0].set.types[0].motility.speed \
            events[0].set.cues[0].width events[0].set.dish.size[1]";
        let fields: Vec<_> = fields.split(' ').map(|it| it.replace("CUE", cue)).collect();
        let file = serde_json::json!({
            "version": 1, "base": written(30.0), "until": "1h", "axes": [{"field": fields, "values": [40.5]}],
        });
        let sweep = Sweep::from_bytes(file.to_string().as_bytes()).unwrap();
        let expected = Scenario::from_json(&written(40.5).to_string()).unwrap();
        assert_eq!(sweep.scenario(&sweep.setting(0)), Ok(expected));
    }
}

#[test]
fn a_bad_axis_is_named() {
    for (axes, message) in [
        (
            r#"{"field": "adhesion[2][0]", "values": [1]}"#,
            "`axes[0].field`: \"adhesion[2][0]\" is not a number",
        ),
        (
            r#"{"field": "types[0].name", "values": [1]}"#,
            "is not a number",
        ),
        (r#"{"field": "seed", "values": [1]}"#, "`seeds`"),
        (r#"{"field": "s", "values": []}"#, "`axes[0]`: needs either"),
        (
            r#"{"field": "s", "values": [1], "from": 0}"#,
            "`axes[0]`: needs either",
        ),
        (
            r#"{"field": "s", "from": 0, "to": 1, "count": 3, "log": true}"#,
            "above 0",
        ),
        (
            r#"{"field": "s", "values": [1]}, {"field": "s", "values": [2]}"#,
            "`axes[1].field`: \"s\" is swept twice",
        ),
        (
            r#"{"field": "s", "from": 1, "to": 2, "count": 9000000000}"#,
            "split the sweep",
        ),
        (r#"{"field": "s", "value": [1]}"#, "unknown field `value`"),
    ] {
        let error = sweep(axes).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
