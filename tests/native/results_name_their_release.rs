//! The version of the package: every manifest agrees on it, and results name it.

use std::{fs, path::Path};

use serde_json::Value;

use crate::support::{Scratch, fixture};

const RELEASE: &str = env!("CARGO_PKG_VERSION");

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

#[test]
fn every_manifest_has_the_same_version() {
    let json = |name| serde_json::from_str::<Value>(&read(name)).unwrap();
    assert_eq!(json("package.json")["version"], RELEASE);
    let lock = json("package-lock.json");
    assert_eq!(lock["version"], RELEASE);
    assert_eq!(lock["packages"][""]["version"], RELEASE);
    for (name, before) in [
        ("Cargo.lock", "name = \"cellsort\"\nversion = "),
        ("CITATION.cff", "\nversion: "),
        ("CHANGELOG.md", "\n## "),
    ] {
        let text = read(name);
        let version = text.split_once(before).unwrap().1.split_whitespace().next();
        assert_eq!(version.unwrap().trim_matches('"'), RELEASE, "{name}");
    }
}

#[test]
fn the_citation_has_a_date() {
    let text = read("CITATION.cff");
    let date = text
        .split_once("\ndate-released: ")
        .unwrap()
        .1
        .lines()
        .next();
    let parts = date.unwrap().split('-');
    let parts: Vec<u32> = parts.map(|part| part.parse().unwrap()).collect();
    assert!(matches!(parts[..], [2026..=9999, 1..=12, 1..=31]));
}

#[test]
fn summaries_reports_and_frames_name_the_release() {
    let scratch = Scratch::new();
    for command in [
        "run crystal --until 1min --out cells.csv --every 1min --trajectory frames.xyz",
        "stability crystal",
        "compare cells.csv cells.csv",
    ] {
        assert_eq!(scratch.json(command)["release"], RELEASE, "{command}");
    }
    assert!(
        scratch
            .read("frames.xyz")
            .contains(&format!(" release={RELEASE}\n"))
    );
}

#[test]
fn a_figure_and_its_table_name_the_release() {
    let scratch = Scratch::new();
    scratch.output("figures --out . kernels equilibria");
    for name in ["kernels", "equilibria"] {
        let [figure, table] = ["svg", "csv"].map(|kind| scratch.read(&format!("{name}.{kind}")));
        assert!(figure.contains(&format!(" data-release=\"{RELEASE}\"")));
        let mut last = table.lines().filter_map(|row| row.rsplit(',').next());
        assert_eq!(last.next(), Some("release"));
        assert_eq!(last.next_back(), Some(RELEASE));
    }
}

#[test]
fn a_noisy_link_or_export_gets_a_warning_unless_it_is_of_this_release() {
    let scratch = Scratch::new();
    let warning = |source: &str| {
        let (summary, warning) = scratch.outputs(&format!("run {source}"));
        let summary: Value = serde_json::from_str(&summary).unwrap();
        assert_eq!(
            (&summary["time"], &summary["cells"]),
            (&60.0.into(), &4.into())
        );
        warning
    };
    let (link, table) = (fixture("link-0.2.txt"), fixture("cells-0.2.csv"));
    for release in [RELEASE, "99.0.0"] {
        scratch.write("cells.csv", table.replace(",0.2.0", &format!(",{release}")));
        for source in [&link.replace("=0.2.0", &format!("={release}")), "cells.csv"] {
            let warning = warning(source);
            assert_eq!(warning.contains("from cellsort 99.0.0"), release != RELEASE);
            assert_eq!(warning.is_empty(), release == RELEASE, "{warning}");
        }
    }
    assert!(warning(&link.replace("?release=0.2.0", "")).contains("from cellsort 0.1.0"));
}

#[test]
fn a_resumed_sweep_tells_the_release_of_each_row() {
    let scratch = Scratch::new();
    scratch.write("sweep.json", fixture("sweep-v1.json"));
    let stored = fixture("sweep-0.2.unfinished.csv").replace(",0.2.0,", ",0.1.9,");
    scratch.write("table.csv", &stored);
    scratch.output("sweep sweep.json --out table.csv");
    let table = scratch.read("table.csv");
    assert!(table.starts_with(&stored) && table.len() > stored.len());
    let column = stored.split(',').position(|name| name == "release");
    for row in table[stored.len()..].lines() {
        assert_eq!(row.split(',').nth(column.unwrap()), Some(RELEASE), "{row}");
    }
}
