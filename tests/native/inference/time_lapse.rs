//! Films of runs whose clock is known, as a tracker would record them. `benches/lapses.py` has those of LAMMPS.

use super::*;

const MASS: f64 = 0.0018;

/// A row of a trajectory.
#[derive(Clone)]
struct Seen {
    /// In minutes.
    time: f64,
    id: u32,
    at: Vec<f64>,
    kind: String,
}

/// The frames of a run, without the first, in which the cells still stand on their lattice.
fn film(fields: Value, minutes: u32, frames: u32) -> Vec<Seen> {
    let scratch = Scratch::new();
    let start = with(
        json!({"start": {"shape": "lattice", "spacing": 19}}),
        fields,
    );
    scratch.write("s.json", start.to_string());
    let until = minutes * frames;
    scratch.output(&format!(
        "run s.json --until {until}min --every {minutes}min --trajectory t.csv"
    ));
    let text = scratch.read("t.csv");
    let kind = text.split(',').position(|name| name == "type").unwrap();
    let seen = |line: &str| {
        let fields = Vec::from_iter(line.split(','));
        Seen {
            time: fields[0].parse::<f64>().unwrap() / 60.0,
            id: fields[1].parse().unwrap(),
            at: Vec::from_iter(fields[2..kind].iter().map(|own| own.parse().unwrap())),
            kind: fields[kind].to_owned(),
        }
    };
    let rows = text.lines().skip(1).map(seen);
    rows.filter(|own| own.time > 0.0).collect()
}

/// Two types that sort, `pace` times as fast as at the paper's mass.
fn sorting(pace: f64, behaviours: Value) -> Value {
    let types =
        ["a", "b"].map(|name| with(json!({"name": name, "count": 300}), behaviours.clone()));
    json!({"types": types, "adhesion": SORTING, "mass": MASS * pace, "noise": NOISE * pace})
}

/// With a drifting stage, errors of position, missed cells and broken tracks.
fn recorded(film: &[Seen]) -> Vec<Seen> {
    let (mut random, mut breaks) = (uniform(5), [0; 4000]);
    let seen = |cell: &Seen| {
        breaks[cell.id as usize] += u32::from(random() < 0.05);
        let drifted = |(x, speed): (&f64, f64)| x + speed * cell.time + 0.7 * normal(&mut random);
        let at = Vec::from_iter(cell.at.iter().zip([0.4, -0.2, 0.1]).map(drifted));
        let id = cell.id + 4000 * breaks[cell.id as usize];
        (random() > 0.05).then(|| Seen {
            id,
            at,
            ..cell.clone()
        })
    };
    film.iter().filter_map(seen).collect()
}

/// A folder with `cells.csv`, whose times count in `unit` minutes under this `header`.
fn saved(film: &[Seen], header: &str, unit: f64) -> Scratch {
    let z = if film[0].at.len() == 3 { ",z" } else { "" };
    let mut text = format!("{header},track,type,x,y{z}\n");
    for Seen { time, id, at, kind } in film {
        let at = Vec::from_iter(at.iter().map(|x| format!("{x:.2}"))).join(",");
        text += &format!("{},{id},{kind},{at}\n", time / unit);
    }
    let scratch = Scratch::new();
    scratch.write("cells.csv", text);
    scratch
}

fn timed(film: &[Seen], flags: &str) -> (Value, Scratch) {
    let scratch = saved(film, "Time (min)", 1.0);
    let report = scratch.json(&format!("infer cells.csv --unit um --figure f.svg {flags}"));
    assert!(!scratch.read("f.svg").contains("NaN"));
    (report, scratch)
}

fn assert_paced(report: &Value, pace: f64) {
    assert!(report["mass_interval"].is_array(), "{}", report["motion"]);
    assert_holds(report, "mass", MASS * pace);
    assert_holds(report, "noise", NOISE * pace);
}

fn inferred_scenario(scratch: &Scratch) -> Value {
    scratch.output("run s.json --until 1min");
    serde_json::from_str(&scratch.read("s.json")).unwrap()
}

#[test]
fn tracks_give_the_pace_of_slow_and_of_fast_tissues_and_the_scenario_has_it() {
    for pace in [0.25, 4.0] {
        let mut cells = recorded(&film(sorting(pace, json!({})), 10, 16));
        // Frames are lost, and cells enter and leave the view.
        cells.retain(|own| ![40.0, 90.0, 100.0].contains(&own.time) && own.at[0] < 200.0);
        let (report, scratch) = timed(&cells, "--scenario-out s.json");
        assert_paced(&report, pace);
        // It tells the two apart.
        let ends = [0, 1].map(|k| number(&report["mass_interval"][k]));
        assert!(ends[1] < 16.0 * ends[0]);
        assert_eq!(report["motion"]["followed"], "displacement");
        assert_eq!(report["motion"]["verdict"], "describes");
        assert!(report["motion"]["speed"].is_null());
        assert!(scratch.read("f.svg").contains("How far the cells move"));
        let scenario = inferred_scenario(&scratch);
        for field in ["mass", "noise"] {
            assert!((number(&scenario[field]) / number(&report[field]) - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn without_ids_the_unlike_contacts_give_the_pace_and_counted_frames_need_their_interval() {
    let cells = recorded(&film(sorting(1.0, json!({})), 15, 16));
    let scratch = saved(&cells, "frame", 15.0);
    let report = scratch.json("infer cells.csv --interval 15min --track-column none");
    assert_eq!(report["motion"]["followed"], "unlike_contacts");
    assert_paced(&report, 1.0);

    scratch.refuses("infer cells.csv", "--interval");
    for interval in ["15", "0min", "-5min", "soon", "1e99h"] {
        scratch.refuses(&format!("infer cells.csv --interval {interval}"), "unit");
    }
    scratch.refuses("infer cells.csv --pool=1 --interval 15min", "only one");
    let (pooled, messages) = scratch.outputs("infer cells.csv --pool=1,2");
    assert!(messages.contains("--interval") && pooled.contains("\"mass_interval\": null"));
}

#[test]
fn divisions_and_deaths_are_ordinary() {
    let turnover = json!({"division": {"cycle": 72_000}, "lifetime": 72_000});
    assert_paced(
        &timed(&recorded(&film(sorting(1.0, turnover), 10, 12)), "").0,
        1.0,
    );
}

#[test]
fn a_ball_has_a_clock_too() {
    let ball = json!({
        "dimensions": 3, "reach": 40, "types": [{"name": "a", "count": 700}], "adhesion": [[3]],
        "mass": 2.0 * MASS, "noise": 2.0 * NOISE,
    });
    let report = timed(&recorded(&film(ball, 5, 7)), "").0;
    assert_eq!(report["dimensions"], 3);
    assert_paced(&report, 2.0);
}

#[test]
fn a_tissue_in_which_nothing_changes_cannot_tell() {
    let picture = film(sorting(1.0, json!({})), 60, 1);
    let again = |frame: u8| {
        picture.iter().map(move |own| Seen {
            time: 10.0 * f64::from(frame),
            ..own.clone()
        })
    };
    let still = Vec::from_iter((0..8).flat_map(again));
    for (cells, flags) in [
        (&still, ""),
        (&recorded(&still), ""),
        (&recorded(&still), "--track-column none"),
    ] {
        let report = timed(cells, flags).0;
        assert_eq!(report["motion"]["verdict"], "cannot_tell", "{flags}");
        assert!(report["mass_interval"].is_null() && report["mass"] == MASS);
    }
}

#[test]
fn cells_that_crawl_get_their_speed_and_persistence_and_no_noise() {
    let (speed, persistence) = (0.01, 1200.0);
    let motility = json!({"speed": speed, "persistence": persistence});
    let types = json!([{"name": "a", "count": 400, "motility": motility}]);
    let free =
        json!({"types": types, "adhesion": [[0]], "start": {"shape": "lattice", "spacing": 200}});
    let report = timed(&recorded(&film(free, 5, 24)), "").0;
    assert_holds(&report["motion"], "speed", speed);
    assert_holds(&report["motion"], "persistence", persistence);
    assert!(report["noise"].is_null() && report["mass_interval"].is_null());

    let packed = sorting(
        1.0,
        json!({"motility": {"speed": 0.03, "persistence": 600}}),
    );
    let (report, scratch) = timed(&recorded(&film(packed, 2, 30)), "--scenario-out s.json");
    assert!(report["noise"].is_null() && report["motion"]["speed"].is_f64());
    // Neighbours hold the cells back, which the scenario must make up for.
    let again = timed(&recorded(&film(inferred_scenario(&scratch), 2, 30)), "").0;
    let [data, again] = [report, again].map(|own| number(&own["motion"]["data"][3]));
    assert!((again / data).ln().abs() < 0.3, "{again} for {data}");
}
