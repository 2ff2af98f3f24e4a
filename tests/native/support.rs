//! Running the command in a scratch folder, and other things that several tests need.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use cellsort::{Scenario, Simulation};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

/// A folder in which the command runs, removed when dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of every file of `tests/cases`.
    pub fn with_cases() -> Self {
        let scratch = Self::new();
        for entry in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap()
        {
            let entry = entry.unwrap();
            fs::copy(entry.path(), scratch.0.path().join(entry.file_name())).unwrap();
        }
        scratch
    }

    /// The name and the text of every file.
    pub fn files(&self) -> BTreeMap<String, String> {
        let names = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.map(|name| (name.clone(), self.read(&name))).collect()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `cellsort` with arguments that are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cellsort"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command
    }

    /// Runs a command that can grow no file past so many `kilobytes`, as on a full disk.
    #[cfg(unix)]
    pub fn with_room(&self, kilobytes: u32, arguments: &str) -> Output {
        let command = env!("CARGO_BIN_EXE_cellsort");
        let script = format!("ulimit -f {kilobytes}; exec '{command}' {arguments}");
        let mut shell = Command::new("bash");
        shell.args(["-c", &script]).current_dir(self.0.path());
        shell.output().unwrap()
    }

    /// The standard output and the standard error of a command that must succeed.
    pub fn outputs(&self, arguments: &str) -> (String, String) {
        let Output {
            status,
            stdout,
            stderr,
        } = self.command(arguments).output().unwrap();
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "cellsort {arguments}: {stderr}");
        (String::from_utf8(stdout).unwrap(), stderr)
    }

    pub fn output(&self, arguments: &str) -> String {
        self.outputs(arguments).0
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.output(arguments)).unwrap()
    }

    /// Checks that a command fails with `message`, without a panic or any result.
    pub fn refuses(&self, arguments: &str, message: &str) {
        let Output {
            status,
            stdout,
            stderr,
        } = self.command(arguments).output().unwrap();
        let stderr = String::from_utf8_lossy(&stderr);
        assert!(
            matches!(status.code(), Some(1 | 2)),
            "cellsort {arguments}: {status}, {stderr}"
        );
        assert!(stderr.contains(message), "cellsort {arguments}: {stderr}");
        assert!(stdout.is_empty());
    }
}

pub fn fixture(name: &str) -> String {
    fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/fixtures")
            .join(name),
    )
    .unwrap()
}

/// A scenario of `tests/cases`.
pub fn case(name: &str) -> Scenario {
    Scenario::from_json(&fixture(&format!("../cases/{name}"))).unwrap()
}

pub fn scenario(fields: Value) -> Scenario {
    Scenario::from_json(&fields.to_string()).unwrap()
}

/// Cells of one type at `positions`, with an adhesion of 1 unless `fields` says otherwise.
pub fn cells_at(positions: &[[f64; 2]], fields: Value) -> Scenario {
    let (x, y): (Vec<_>, Vec<_>) = positions.iter().map(|&[x, y]| (x, y)).unzip();
    let all = json!({
        "types": [{"name": "cell", "count": x.len()}], "adhesion": [[1]],
        "start": {"shape": "cells", "x": x, "y": y, "type": vec![0; x.len()]},
    });
    scenario(with(all, fields))
}

/// Cells of one type with these `behaviours`: without adhesion and far apart, unless `fields` says otherwise.
pub fn free_cells(count: usize, behaviours: Value, fields: Value) -> Scenario {
    let kind = with(json!({"name": "cell", "count": count}), behaviours);
    let all =
        json!({"types": [kind], "adhesion": [[0]], "start": {"shape": "lattice", "spacing": 5000}});
    scenario(with(all, fields))
}

/// An object with `more` fields, which replace any of the same name.
pub fn with(mut object: Value, more: Value) -> Value {
    (object.as_object_mut().unwrap()).extend(more.as_object().unwrap().clone());
    object
}

pub fn centroid(simulation: &Simulation) -> [f64; 2] {
    let cells = simulation.positions();
    [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).sum::<f64>() / cells.len() as f64)
}

pub fn mean_and_deviation(values: &[f64]) -> [f64; 2] {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    [mean, (squares / (count - 1.0)).sqrt()]
}

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

pub fn warns(report: &Value, kind: &str) -> bool {
    report["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .any(|warning| warning["kind"] == kind)
}

/// Whether `new` has every field of `old`, with the same kind of value.
pub fn keeps_the_fields(old: &Value, new: &Value) -> bool {
    match old {
        Value::Object(fields) => fields.iter().all(|(name, value)| {
            new.get(name)
                .is_some_and(|new| keeps_the_fields(value, new))
        }),
        Value::Array(items) => (items.first()).is_none_or(|item| keeps_the_fields(item, &new[0])),
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>().sqrt()
}

/// Every two `points`, with their distance.
pub fn pairs(points: &[[f64; 3]]) -> impl Iterator<Item = (usize, usize, f64)> {
    let all = (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    all.map(|(i, j)| (i, j, distance(points[i], points[j])))
}
