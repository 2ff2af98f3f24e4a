//! `cellsort infer`, on pictures whose forces are known. `benches/inference.py` measures how often it is right.

mod arrangement;
mod bad_input;
mod conditions;
mod damage;
mod depth;
mod files;
mod real_cells;
mod recovery;
mod spheroids;
mod time_lapse;
mod views;

use std::sync::LazyLock;

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value, json};

use crate::{
    common,
    support::{Scratch, number, scenario, with},
};

/// A position and a type.
type Cell = ([f64; 2], u8);

const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];
const NOISE: f64 = 0.07;
const SORTING: [[f64; 2]; 2] = [[2.3, 1.1], [1.1, 2.3]];

/// A colony of two types that have begun to sort.
static SORTED: LazyLock<Vec<Cell>> = LazyLock::new(|| tissue(2000, &SORTING, 1));

/// Cells of 20 µm, 6 h after a start on a lattice.
fn tissue<const TYPES: usize>(
    cells: usize,
    adhesion: &[[f64; TYPES]; TYPES],
    seed: u64,
) -> Vec<Cell> {
    tissue_from(20, cells, adhesion, seed)
}

fn tissue_from<const TYPES: usize>(
    spacing: u32,
    cells: usize,
    adhesion: &[[f64; TYPES]; TYPES],
    seed: u64,
) -> Vec<Cell> {
    let types = (NAMES[..TYPES].iter()).map(|name| json!({"name": name, "count": cells / TYPES}));
    after_hours(
        6.0,
        json!({
            "types": types.collect::<Vec<_>>(), "adhesion": adhesion.iter().map(|row| &row[..]).collect::<Vec<_>>(),
            "seed": seed, "start": {"shape": "lattice", "spacing": spacing},
        }),
    )
}

fn after_hours(hours: f64, fields: Value) -> Vec<Cell> {
    let start = scenario(with(json!({"noise": NOISE, "mass": 0.0018}), fields));
    let end = common::run(&start, hours * 3600.0);
    (end.positions().iter().copied())
        .zip(end.kinds().iter().copied())
        .collect()
}

fn lattice(side: u16, shear: f64, height: f64) -> Vec<Cell> {
    let cell = |index: u16| {
        let [column, row] = [index % side, index / side].map(f64::from);
        let at = [column + shear * (row % 2.0), height * row];
        (at.map(|x| 18.0 * x), (index % 2) as u8)
    };
    (0..side * side).map(cell).collect()
}

fn moved(cells: &[Cell], mut to: impl FnMut([f64; 2]) -> [f64; 2]) -> Vec<Cell> {
    cells.iter().map(|&(at, kind)| (to(at), kind)).collect()
}

fn within(cells: &[Cell], keep: impl Fn([f64; 2]) -> bool) -> Vec<Cell> {
    cells.iter().copied().filter(|cell| keep(cell.0)).collect()
}

/// Numbers from 0 to 1.
fn uniform(seed: u64) -> impl FnMut() -> f64 {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    move || f64::from(random.next_u32()) / f64::from(u32::MAX)
}

/// A folder with these frames in `cells.csv`.
fn with_frames(frames: &[&[Cell]]) -> Scratch {
    let mut text = String::from("x,y,type,frame\n");
    for (frame, cells) in frames.iter().enumerate() {
        for &([x, y], kind) in *cells {
            text += &format!("{x},{y},{},{frame}\n", NAMES[usize::from(kind)]);
        }
    }
    let scratch = Scratch::new();
    scratch.write("cells.csv", text);
    scratch
}

/// The report, in which nothing is a NaN.
fn infer(cells: &[Cell], flags: &str) -> Value {
    let scratch = with_frames(&[cells]);
    let (report, messages) = scratch.outputs(&format!("infer cells.csv --figure f.svg {flags}"));
    for text in [&report, &messages, &scratch.read("f.svg")] {
        assert!(!text.contains("NaN") && !text.contains("inf,"), "{text}");
    }
    let report: Value = serde_json::from_str(&report).unwrap();
    assert_warns_of_its_reason(&report);
    report
}

/// The page shows the reason once, and knows it among the warnings by its text.
fn assert_warns_of_its_reason(report: &Value) {
    assert!(report["verdict"] == "describes" || report["warnings"][0]["text"] == report["reason"]);
}

/// The place of a type in a report's matrices.
fn place(report: &Value, kind: usize) -> usize {
    let types = report["types"].as_array().unwrap();
    types.iter().position(|name| name == NAMES[kind]).unwrap()
}

fn half_width(interval: &Value) -> f64 {
    (number(&interval[1]) - number(&interval[0])) / 2.0
}

/// Whether the truth is within three standard errors. An interval can be lopsided, so each end is moved by its own.
fn holds(estimate: &Value, interval: &Value, truth: f64) -> bool {
    let end = |k: usize| number(estimate) + 3.0 / 1.96 * (number(&interval[k]) - number(estimate));
    (end(0)..=end(1)).contains(&truth)
}

fn assert_holds(report: &Value, field: &str, truth: f64) {
    let (estimate, interval) = (&report[field], &report[format!("{field}_interval")]);
    assert!(
        holds(estimate, interval, truth),
        "{field} is {truth}, not {estimate} in {interval}"
    );
}

/// `names` are those of the types, in the order of the matrix.
fn assert_holds_adhesion<const TYPES: usize>(
    report: &Value,
    names: &[&str],
    adhesion: &[[f64; TYPES]; TYPES],
) {
    let types = report["types"].as_array().unwrap();
    let place = |kind: usize| types.iter().position(|name| name == names[kind]).unwrap();
    for (p, q) in (0..TYPES).flat_map(|p| (0..TYPES).map(move |q| (p, q))) {
        let [estimate, interval] =
            ["adhesion", "adhesion_interval"].map(|field| &report[field][place(p)][place(q)]);
        assert!(
            holds(estimate, interval, adhesion[p][q]),
            "{p}, {q}: {estimate} in {interval}"
        );
    }
}

/// Checks the estimates against the forces of a [`tissue`].
fn assert_recovers<const TYPES: usize>(report: &Value, adhesion: &[[f64; TYPES]; TYPES]) {
    assert_eq!(report["verdict"], "describes", "{}", report["reason"]);
    assert_holds(report, "noise", NOISE);
    for (field, truth) in [("diameter", 20.0), ("reach", 60.0)] {
        if report["choices"][field].is_null() {
            assert_holds(report, field, truth);
        }
    }
    assert_holds_adhesion(report, &NAMES, adhesion);
}

/// A standard normal number, by Box and Muller's method.
fn normal(random: &mut impl FnMut() -> f64) -> f64 {
    (-2.0 * random().ln()).sqrt() * (std::f64::consts::TAU * random()).cos()
}
