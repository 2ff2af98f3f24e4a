//! `infer --by`. `benches/conditions.py` measures how often it is right.

use super::*;
use crate::support::{fixture, keeps_the_fields, warns};

/// The labels of a frame, and its cells.
type Frame = (String, Vec<Cell>);

const KNOCK_DOWN: [[f64; 2]; 2] = [[1.0, 1.1], [1.1, 2.3]];

static CONTROLS: LazyLock<[Vec<Cell>; 6]> =
    LazyLock::new(|| [1, 2, 3, 4, 5, 6].map(|seed| tissue(800, &SORTING, seed)));
static KNOCKED_DOWN: LazyLock<[Vec<Cell>; 3]> =
    LazyLock::new(|| [7, 8, 9].map(|seed| tissue(800, &KNOCK_DOWN, seed)));

/// Numbered from 1.
fn replicates(condition: &str, all: &[Vec<Cell>]) -> Vec<Frame> {
    let frame =
        |(number, cells): (u8, &Vec<Cell>)| (format!("{condition},{number}"), cells.clone());
    (1..).zip(all).map(frame).collect()
}

fn changed(all: &[Vec<Cell>], change: impl FnMut(&Vec<Cell>) -> Vec<Cell>) -> Vec<Vec<Cell>> {
    all.iter().map(change).collect()
}

/// A folder with these frames in `t.csv`.
fn with_table(columns: &str, frames: &[Vec<Frame>]) -> Scratch {
    let mut text = format!("x (um),y (um),type,{columns}\n");
    for (labels, cells) in frames.iter().flatten() {
        for &([x, y], kind) in cells {
            text += &format!("{x:.2},{y:.2},{},{labels}\n", NAMES[usize::from(kind)]);
        }
    }
    let scratch = Scratch::new();
    scratch.write("t.csv", text);
    scratch
}

fn compare(frames: &[Vec<Frame>]) -> Value {
    with_table("condition,replicate", frames).json("infer t.csv --by condition")
}

fn spans(interval: &Value, value: f64) -> bool {
    (number(&interval[0])..=number(&interval[1])).contains(&value)
}

fn assert_no_difference(difference: &Value) {
    assert_eq!(difference["findings"], json!([]), "{difference}");
    assert!(
        spans(&difference["segregation_interval"], 0.0),
        "{difference}"
    );
    for (p, q) in [(0, 0), (0, 1), (1, 1)] {
        assert!(
            spans(&difference["adhesion_interval"][p][q], 0.0),
            "{difference}"
        );
    }
}

fn assert_no_forces(difference: &Value, reason: &str) {
    for field in [
        "adhesion",
        "adhesion_interval",
        "strength",
        "strength_interval",
    ] {
        assert_eq!(difference[field], Value::Null, "{difference}");
    }
    assert!(
        difference["reason"].as_str().unwrap().contains(reason),
        "{difference}"
    );
}

/// With 12% missed, and errors of 1 µm.
fn dim(all: &[Vec<Cell>]) -> Vec<Vec<Cell>> {
    let mut random = uniform(1);
    changed(all, |cells| {
        let seen = Vec::from_iter(cells.iter().copied().filter(|_| random() > 0.12));
        moved(&seen, |at| {
            at.map(|x| x + 2.0 * (random() + random() + random() - 1.5))
        })
    })
}

#[test]
fn a_knock_down_is_found_and_worse_imaging_is_not() {
    let frames = [
        replicates("=kd <1>", &*KNOCKED_DOWN),
        replicates("ctrl", &CONTROLS[..3]),
        replicates("dim", &dim(&CONTROLS[3..])),
    ];
    let scratch = with_table("condition,replicate", &frames);
    let report = scratch.json("infer t.csv --figure f.svg --csv f.csv");
    let [lower, same] = [0, 1].map(|k| &report["differences"][k]);
    assert_eq!(
        [&lower["between"], &same["between"]],
        [&json!(["ctrl", "=kd <1>"]), &json!(["ctrl", "dim"])]
    );
    let interval = &lower["adhesion_interval"][0][0];
    assert!(spans(interval, KNOCK_DOWN[0][0] - SORTING[0][0]) && number(&interval[1]) < 0.0);
    assert!(spans(&lower["adhesion_interval"][1][1], 0.0));
    assert_no_difference(same);
    let headline = report["headline"].as_str().unwrap();
    assert!(
        headline.starts_with("Compared with `ctrl`, `=kd <1>` has a lower adhesion within `a`"),
        "{headline}"
    );
    assert!(headline.ends_with("; no difference can be told for `dim`."));

    for (condition, truth) in report["conditions"]
        .as_array()
        .unwrap()
        .iter()
        .zip([SORTING, KNOCK_DOWN, SORTING])
    {
        assert_holds_adhesion(condition, &NAMES[..2], &truth);
        let reach = number(&condition["reach"]) / number(&condition["diameter"]);
        assert!((reach - number(&report["shared_reach"])).abs() < 0.01);
    }
    assert!(spans(&report["shared_reach_interval"], 3.0));
    let released = serde_json::from_str(&fixture("comparison-v1.json")).unwrap();
    assert!(keeps_the_fields(&released, &report));

    let (figure, table) = (scratch.read("f.svg"), scratch.read("f.csv"));
    assert!(figure.contains("=kd &lt;1&gt;") && !figure.contains("NaN"));
    // Nine replicates in each of five panels, and each dot has an outline.
    assert_eq!(figure.matches("<circle").count(), 2 * 9 * 5);
    let numbers = |labels: &str| -> Vec<f64> {
        let row = table
            .lines()
            .find_map(|row| row.strip_prefix(labels))
            .unwrap();
        row.split(',')
            .filter_map(|field| field.parse().ok())
            .collect()
    };
    let mean = |name: &str| {
        let own = (1..=3).map(|k| numbers(&format!("adhesion,a,a,replicate,{name},{k},"))[0]);
        own.sum::<f64>() / 3.0
    };
    let row = numbers("adhesion,a,a,difference,'=kd <1>,,ctrl,");
    assert!((row[0] - (mean("'=kd <1>") - mean("ctrl"))).abs() < 0.002);
    assert_eq!(
        [json!(row[0]), json!(row[1..3])],
        [&lower["adhesion"][0][0], interval].map(Value::clone)
    );
}

#[test]
fn a_crop_is_no_difference() {
    let crop = |cells: &Vec<Cell>| within(cells, |at| at.iter().all(|x| x.abs() < 175.0));
    let cropped = changed(&CONTROLS[3..], crop);
    let report = compare(&[
        replicates("whole", &CONTROLS[..3]),
        replicates("crop", &cropped),
    ]);
    assert_no_difference(&report["differences"][0]);
    assert_eq!(
        report["headline"],
        "No difference from `whole` can be told for `crop`."
    );
}

#[test]
fn one_odd_replicate_is_no_difference_however_many_cells_it_has() {
    let odd = [
        CONTROLS[3].clone(),
        CONTROLS[4].clone(),
        tissue(2400, &KNOCK_DOWN, 10),
    ];
    let report = compare(&[replicates("ctrl", &CONTROLS[..3]), replicates("odd", &odd)]);
    assert_no_difference(&report["differences"][0]);
}

#[test]
fn one_tissue_is_one_replicate_however_many_frames_show_it() {
    let fields = [
        replicates("ctrl,1", &CONTROLS[..2]),
        replicates("kd,1", &KNOCKED_DOWN[..2]),
    ];
    let times = [
        replicates("ctrl", &CONTROLS[..2]),
        replicates("kd", &KNOCKED_DOWN[..2]),
    ];
    let lapse = |adhesion: [[f64; 2]; 2]| {
        let types = [0, 1].map(|kind| json!({"name": NAMES[kind], "count": 300}));
        let fields = json!({"types": types, "adhesion": adhesion, "start": {"shape": "lattice", "spacing": 20}});
        [2.0, 2.1, 2.2].map(|hours| after_hours(hours, fields.clone()))
    };
    let unnamed = [
        replicates("ctrl", &lapse(SORTING)),
        replicates("kd", &lapse(KNOCK_DOWN)),
    ];
    for (columns, frames) in [
        ("condition,well,field", fields.clone()),
        ("condition,replicate,field", fields),
        ("condition,time", times),
        ("condition,image", unnamed),
    ] {
        let report = with_table(columns, &frames).json("infer t.csv --by condition");
        let difference = &report["differences"][0];
        assert_no_forces(difference, "only one replicate");
        assert_eq!(difference["segregation_interval"], Value::Null);
        assert!(
            report["headline"]
                .as_str()
                .unwrap()
                .starts_with("Nothing can be told")
        );
        assert!(report["conditions"][1]["adhesion"].is_array());
        assert_eq!(warns(&report, "same_cells"), columns.ends_with("image"));
    }
}

#[test]
fn replicates_may_share_a_pattern() {
    let painted = |is_second: fn([f64; 2]) -> bool| {
        changed(&CONTROLS[..2], |cells| {
            cells
                .iter()
                .map(|own| (own.0, is_second(own.0).into()))
                .collect()
        })
    };
    let report = compare(&[
        replicates("rings", &painted(|[x, y]| x.hypot(y) % 120.0 > 60.0)),
        replicates("stripes", &painted(|[x, _]| x.rem_euclid(120.0) > 60.0)),
    ]);
    assert!(!warns(&report, "same_cells") && !warns(&report, "one_replicate"));
}

#[test]
fn types_keep_their_places_where_a_condition_lacks_one() {
    let as_second = |cells: &Vec<Cell>| cells.iter().map(|cell| (cell.0, 1)).collect();
    let alone = [11, 12].map(|seed| as_second(&tissue(800, &[[SORTING[1][1]]], seed)));
    let report = compare(&[
        replicates("alone", &alone),
        replicates("both", &CONTROLS[..2]),
    ]);
    let (first, difference) = (&report["conditions"][0], &report["differences"][0]);
    assert_eq!(
        [&first["types"], &first["counts"]],
        [&json!(["a", "b"]), &json!([0, 1600])]
    );
    for matrix in [
        &first["adhesion"],
        &first["replicates"][0]["adhesion"],
        &difference["adhesion"],
    ] {
        assert!(
            matrix[0] == json!([null, null]) && matrix[1][1].is_number(),
            "{matrix}"
        );
    }
    assert!(spans(&difference["adhesion_interval"][1][1], 0.0));
    assert_eq!(difference["segregation"], Value::Null);
}

#[test]
fn cells_that_the_model_does_not_describe_are_compared_in_their_arrangement_alone() {
    let mut random = uniform(2);
    let mut scattered =
        || Vec::from_iter((0..800).map(|k| ([(); 2].map(|()| 500.0 * random()), (k % 2) as u8)));
    let gas = [(); 3].map(|()| scattered());
    let report = compare(&[replicates("ctrl", &CONTROLS[..3]), replicates("gas", &gas)]);
    assert_no_forces(
        &report["differences"][0],
        "the model does not describe `gas`",
    );
    assert_eq!(
        report["headline"],
        "Compared with `ctrl`, `gas` has a lower segregation of the types."
    );
}

#[test]
fn a_flat_tissue_is_not_compared_with_a_ball() {
    let (mut text, mut random) = ("x,y,z,type,condition,replicate\n".to_owned(), uniform(3));
    for (replicate, cells) in CONTROLS[..4].iter().enumerate() {
        for &([x, y], kind) in cells {
            let ([x, y, z], name) = match replicate {
                ..2 => ([x, y, 0.0], "flat"),
                _ => ([(); 3].map(|()| 170.0 * random()), "deep"),
            };
            text += &format!("{x},{y},{z},{kind},{name},{replicate}\n");
        }
    }
    let scratch = Scratch::new();
    scratch.write("t.csv", text);
    let difference = &scratch.json("infer t.csv")["differences"][0];
    assert_no_forces(difference, "flat");
    assert_eq!(difference["segregation"], Value::Null);
}

#[test]
fn files_are_conditions_and_replicates_by_their_names_or_their_columns() {
    let few = changed(&CONTROLS[..], |cells| {
        within(cells, |[x, y]| x.hypot(y) < 90.0)
    });
    let (scratch, [first, second]) = (Scratch::new(), [&few[..3], &few[3..]]);
    for (name, all) in [("kd", first), ("wt", second)] {
        let whole = with_table("dummy,replicate", &[replicates("0", all)]);
        scratch.write(&format!("{name}.csv"), whole.read("t.csv"));
        for (cells, ending) in all.iter().zip(["rep1_pos1", "rep1_pos2", "rep2_pos1"]) {
            let one = with_table("dummy", &[vec![("0".into(), cells.clone())]]);
            scratch.write(&format!("{name}_{ending}.csv"), one.read("t.csv"));
        }
    }
    let fields = Vec::from_iter(
        scratch
            .files()
            .into_keys()
            .filter(|name| name.contains("rep")),
    );
    for (files, count) in [("kd.csv wt.csv".to_owned(), 3), (fields.join(" "), 2)] {
        let report = scratch.json(&format!("infer {files} --by condition"));
        assert_eq!(report["differences"][0]["between"], json!(["wt", "kd"]));
        let replicates = report["conditions"][1]["replicates"].as_array().unwrap();
        assert_eq!(replicates.len(), count, "{files}");
    }
}

#[test]
fn the_column_that_is_named_holds_the_conditions_even_side_by_side() {
    let mut offset = 0.0;
    let beside = changed(&CONTROLS[..4], |cells| {
        offset += 1000.0;
        moved(&cells[..60], |[x, y]| [x + offset, y])
    });
    let scratch = with_table(
        "arm,replicate",
        &[
            replicates("left", &beside[..2]),
            replicates("right", &beside[2..]),
        ],
    );
    let report = scratch.json("infer t.csv --by arm --control right");
    assert_eq!(
        report["differences"][0]["between"],
        json!(["right", "left"])
    );
    assert_eq!(report["conditions"][0]["replicates"][1]["cells"], 60);
    for (flags, message) in [
        ("--by leg", "there is no column `leg`"),
        (
            "--by arm --control middle",
            "no condition `middle`; choose from `left`, `right`",
        ),
        ("--by none", "no conditions to compare"),
        ("--by arm --csv t.csv", "this is the table itself"),
        ("--by arm --scenario-out s.json", "--pool=CONDITION"),
    ] {
        scratch.refuses(&format!("infer t.csv {flags}"), message);
    }
}

#[test]
fn a_dimmer_marker_is_no_weaker_sorting_and_a_clear_one_hides_no_knock_down() {
    let with_marker = |treated: &[Vec<Cell>], brightness: f64| {
        let (mut text, mut random) = (String::from("x,y,gfp,condition,replicate\n"), uniform(1));
        for (name, all, high) in [
            ("ctrl", &CONTROLS[..3], 1000.0),
            ("other", treated, brightness),
        ] {
            for (labels, cells) in replicates(name, all) {
                for ([x, y], kind) in cells {
                    let gfp = [100.0, high][usize::from(kind)] * (0.35 * normal(&mut random)).exp();
                    text += &format!("{x:.2},{y:.2},{gfp:.2},{labels}\n");
                }
            }
        }
        let scratch = Scratch::new();
        scratch.write("t.csv", text);
        scratch.json("infer t.csv --type-column gfp --type-threshold 330")["differences"][0].take()
    };
    // A sixth, and then half, of the marked cells fall under the threshold.
    for brightness in [460.0, 330.0] {
        assert_no_difference(&with_marker(&CONTROLS[3..], brightness));
    }
    let knocked_down = with_marker(&KNOCKED_DOWN[..], 1000.0);
    assert_ne!(knocked_down["findings"], json!([]), "{knocked_down}");
}
