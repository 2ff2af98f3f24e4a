//! `cellsort figures`: its files, the paper's laws, and each finding that stands beside a figure.

use std::collections::BTreeMap;
use std::fs;
use std::sync::LazyLock;

use cellsort::Simulation;
use serde_json::json;

use crate::support::{Scratch, scenario};

type Files = BTreeMap<String, String>;

static PAPER: LazyLock<Files> = LazyLock::new(|| files(""));
static MAPS: LazyLock<Files> = LazyLock::new(|| files("spacing-map adhesion-map"));

const PICTURED_S: [f64; 3] = [1.75, 1.0, 0.25];
const NUCLEUS: f64 = 10.0;

fn files(names: &str) -> Files {
    let scratch = Scratch::new();
    let paths = scratch.output(&format!("figures --out new/folder {names}"));
    let read = |path: &str| (path["new/folder/".len()..].into(), scratch.read(path));
    paths.lines().map(read).collect()
}

#[derive(Clone, Debug)]
struct Row(BTreeMap<String, String>);

impl Row {
    fn get(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }
}

struct Table(Vec<Row>);

impl Table {
    fn new(text: &str) -> Self {
        Self(
            csv::Reader::from_reader(text.as_bytes())
                .deserialize()
                .map(|row| Row(row.unwrap()))
                .collect(),
        )
    }

    /// The first row with these values.
    fn at(&self, values: &[(&str, f64)]) -> &Row {
        let found = self.0.iter().find(|row| {
            values
                .iter()
                .all(|&(column, value)| row.get(column) == value)
        });
        found.unwrap_or_else(|| panic!("no row has {values:?}"))
    }
}

/// A row of `scaling`.
fn settled(s: f64, repulsion: f64, cells: f64, mass: f64) -> Row {
    let table = Table::new(&PAPER["scaling.csv"]);
    let row = table.at(&[
        ("s", s),
        ("repulsion", repulsion),
        ("cells", cells),
        ("mass", mass),
    ]);
    assert_eq!(row.0["settled"], "true");
    row.clone()
}

fn by_count(s: f64, repulsion: f64, column: &str) -> [f64; 3] {
    [50.0, 100.0, 200.0].map(|cells| settled(s, repulsion, cells, 0.0018).get(column))
}

#[test]
fn writes_a_figure_and_a_table_for_each_of_the_six() {
    let rows = [
        ("equilibria", 7),
        ("evolution", 294),
        ("kernels", 2080),
        ("scaling", 42),
        ("sorting", 10),
        ("spacing", 64),
    ];
    assert_eq!(PAPER.len(), 12);
    for (name, count) in rows {
        assert_eq!(
            Table::new(&PAPER[&format!("{name}.csv")]).0.len(),
            count,
            "{name}"
        );
        let svg = &PAPER[&format!("{name}.svg")];
        assert!(
            svg.starts_with("<svg ") && svg.ends_with("</svg>\n"),
            "{name}"
        );
        assert!(svg.contains("µm") && !svg.contains("NaN"), "{name}");
    }
}

#[test]
fn a_bad_name_or_folder_is_refused() {
    let scratch = Scratch::new();
    scratch.write("taken", "");
    fs::create_dir(scratch.path("sorting.csv")).unwrap();
    scratch.refuses("figures --out new spasing", "spacing");
    scratch.refuses("figures --out taken", "taken");
    scratch.refuses("figures --out .", "sorting.csv");
    assert_eq!(
        fs::read_dir(scratch.path("")).unwrap().count(),
        2,
        "nothing was written"
    );
}

#[test]
fn the_stacking_threshold_leaves_f_star_at_large_s() {
    let table = Table::new(&PAPER["kernels.csv"]);
    for (s, f_star, stacking) in [
        (1.5, 35.84, 35.84),
        (1.75, 37.26, 39.23),
        (2.0, 38.4, 44.88),
    ] {
        let row = table.at(&[("s", s)]);
        assert!((row.get("f_star") - f_star).abs() < 0.01, "{row:?}");
        assert!(
            (row.get("stacking_threshold") - stacking).abs() < 0.02,
            "{row:?}"
        );
    }
}

#[test]
fn spacing_agrees_with_the_reference() {
    let (ours, reference) = (
        Table::new(&PAPER["spacing.csv"]),
        Table::new(include_str!("../reference/spacing.csv")),
    );
    let agrees = |row: &&Row| {
        let d_min = ours
            .at(&[("s", row.get("s")), ("repulsion", row.get("repulsion"))])
            .get("d_min");
        (row.get("d_min_low") - 1.5..=row.get("d_min_high") + 1.5).contains(&d_min)
    };
    let count = reference.0.iter().filter(agrees).count();
    assert!(count >= 60, "{count} of 64");
}

#[test]
fn nuclei_overlap_below_f_star_and_in_some_cases_above() {
    for row in Table::new(&PAPER["spacing.csv"]).0 {
        let (s, ratio) = (row.get("s"), row.get("repulsion"));
        // Whether every merged pair parts at the highest ratio depends on the start.
        if (s, ratio) != (2.0, 1000.0) {
            let expected = ratio < row.get("f_star") || (s <= 0.75 && ratio <= 30.0) || s == 2.0;
            assert_eq!(row.get("d_min") < NUCLEUS, expected, "{row:?}");
        }
    }
}

#[test]
fn equilibria_are_crowded_below_f_star_and_even_above() {
    let table = Table::new(&PAPER["equilibria.csv"]);
    let spacings = |ratio| {
        PICTURED_S.map(|s| {
            table
                .at(&[("s", s), ("repulsion", ratio), ("time", 28800.0)])
                .get("d_min")
        })
    };
    let (below, above) = (spacings(10.0), spacings(100.0));
    assert!(below.is_sorted() && below[2] < 6.0, "{below:?}");
    assert!(
        above.iter().all(|d_min| (17.0..20.0).contains(d_min)),
        "{above:?}"
    );
}

#[test]
fn doubling_the_mass_halves_the_time() {
    for (s, ratio) in PICTURED_S.into_iter().flat_map(|s| [(s, 10.0), (s, 100.0)]) {
        for (cells, mass) in [
            (50.0, 0.0018),
            (100.0, 0.0009),
            (100.0, 0.0018),
            (200.0, 0.0009),
        ] {
            let [light, heavy] = [mass, 2.0 * mass].map(|mass| settled(s, ratio, cells, mass));
            for (column, factor) in [("time", 0.5), ("d_min", 1.0), ("d_max", 1.0)] {
                assert!(
                    (heavy.get(column) / light.get(column) / factor - 1.0).abs() < 1e-3,
                    "{light:?} {heavy:?}"
                );
            }
        }
    }
}

#[test]
fn doubling_the_mass_leaves_every_cell_in_its_place() {
    for repulsion in [10.0, 100.0] {
        let [light, heavy] = [0.0018, 0.0036].map(|mass| {
            let scenario = scenario(json!({
                "repulsion": repulsion, "mass": mass, "types": [{"name": "cells", "count": 100}],
                "adhesion": [[1]], "start": {"shape": "disc", "radius": 40},
            }));
            let mut simulation = Simulation::new(&scenario).unwrap();
            assert!(simulation.settle().unwrap());
            simulation
        });
        let gaps = light
            .positions()
            .iter()
            .zip(heavy.positions())
            .map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]));
        assert!(gaps.fold(0.0, f64::max) < 0.01);
    }
}

#[test]
fn above_f_star_the_diameter_grows_as_the_root_of_n_and_the_spacing_holds() {
    for s in PICTURED_S {
        let (d_min, d_max) = (by_count(s, 100.0, "d_min"), by_count(s, 100.0, "d_max"));
        assert!(
            d_max
                .windows(2)
                .all(|d| (d[1] / d[0] / 2f64.sqrt() - 1.0).abs() < 0.1),
            "{d_max:?}"
        );
        assert!(d_min.iter().all(|d| (17.0..20.0).contains(d)), "{d_min:?}");
    }
}

#[test]
fn below_f_star_the_spacing_shrinks_with_n_and_the_diameter_nearly_holds() {
    for s in PICTURED_S {
        let (d_min, d_max) = (by_count(s, 10.0, "d_min"), by_count(s, 10.0, "d_max"));
        assert!(d_min.windows(2).all(|d| d[1] < 0.85 * d[0]), "{d_min:?}");
        assert!(
            d_max.windows(2).all(|d| (d[1] / d[0] - 1.0).abs() < 0.15),
            "{d_max:?}"
        );
    }
}

#[test]
fn at_constant_total_mass_more_cells_settle_later_on_both_sides() {
    for (s, ratio) in PICTURED_S.into_iter().flat_map(|s| [(s, 10.0), (s, 100.0)]) {
        let (few, many) = (
            settled(s, ratio, 50.0, 0.0036),
            settled(s, ratio, 200.0, 0.0009),
        );
        assert!(many.get("time") > few.get("time"), "{few:?} {many:?}");
    }
}

#[test]
fn evolution_ends_as_its_finding_says() {
    let table = Table::new(&PAPER["evolution.csv"]);
    let ends = |ratio, column| {
        [50.0, 200.0].map(|cells| {
            table
                .at(&[("repulsion", ratio), ("cells", cells), ("time", 180_000.0)])
                .get(column)
        })
    };
    let growth = |[few, many]: [f64; 2]| many / few;
    assert!(growth(ends(10.0, "d_min")) < 0.5);
    assert!((0.9..1.1).contains(&growth(ends(10.0, "d_max"))));
    assert!(
        ends(100.0, "d_min")
            .iter()
            .all(|d| (17.0..20.0).contains(d))
    );
    assert!((1.8..2.2).contains(&growth(ends(100.0, "d_max"))));
}

#[test]
fn the_three_patterns_do_not_depend_on_s() {
    let table = Table::new(&PAPER["sorting.csv"]);
    let patterns = [
        (2.5, "mixed", 0.53..0.6, 0.4..0.6),
        (0.25, "sorted", 0.1..0.25, 0.4..0.6),
        (1.0, "light inside dark", 0.4..0.5, 0.7..0.9),
    ];
    for (cross, name, unlike, rim) in patterns {
        let rows =
            PICTURED_S.map(|s| table.at(&[("s", s), ("light_dark", cross), ("time", 172_800.0)]));
        for row in rows {
            assert_eq!(row.0["pattern"], name);
            assert!(
                unlike.contains(&row.get("heterotypic_fraction"))
                    && rim.contains(&row.get("dark_rim_share")),
                "{row:?}"
            );
            for column in ["heterotypic_fraction", "dark_rim_share", "d_min", "d_max"] {
                assert_eq!(row.get(column), rows[0].get(column));
            }
        }
    }
}

#[test]
fn on_the_spacing_map_nuclei_part_between_ratios_30_and_40() {
    let table = Table::new(&MAPS["spacing-map.csv"]);
    assert_eq!(table.0.len(), 64);
    for row in table.0 {
        assert_eq!(
            row.get("d_min") > NUCLEUS,
            row.get("s") < 2.0 && row.get("repulsion") >= 40.0,
            "{row:?}"
        );
    }
}

/// The number in each of an element's attributes, such as `x="5"` or `points="1,2 3,4"`.
fn numbers(element: &str, attribute: &str) -> Vec<f64> {
    let (_, rest) = element.split_once(&format!(" {attribute}=\"")).unwrap();
    let values = rest.split('"').next().unwrap().split([' ', ',']);
    values.filter_map(|value| value.parse().ok()).collect()
}

#[test]
fn no_line_of_a_map_runs_through_a_label() {
    assert!(MAPS["spacing-map.svg"].contains("outlook: spaced above"));
    for name in ["spacing-map.svg", "adhesion-map.svg"] {
        // The file has ten units to a pixel, and each text on the line after its tag.
        let elements: Vec<&str> = MAPS[name].lines().collect();
        let casings = (elements.iter()).filter(|element| element.contains("stroke=\"#FFFFFF\""));
        let lines: Vec<_> = casings.map(|line| numbers(line, "points")).collect();
        let size = |tag: &str| numbers(tag, "font-size")[0].round();
        let labels: Vec<_> = (elements.array_windows())
            .filter(|[tag, _]| tag.starts_with("<text") && [130.0, 160.0].contains(&size(tag)))
            .collect();
        assert!(lines.len() >= 2 && labels.len() == 64, "{name}");
        for [tag, text] in labels {
            let (centre, half) = (
                ["x", "y"].map(|axis| numbers(tag, axis)[0]),
                [0.25 * text.len() as f64, 0.5].map(|ems| ems * size(tag)),
            );
            for [from, to] in lines
                .iter()
                .flat_map(|line| line.as_chunks::<2>().0.array_windows())
            {
                let inside = |step: i32| {
                    let at = |axis: usize| {
                        from[axis] + (to[axis] - from[axis]) * f64::from(step) / 500.0
                    };
                    (0..2).all(|axis| (at(axis) - centre[axis]).abs() < half[axis])
                };
                assert!(!(0..=500).any(inside), "{name}: {text} at {centre:?}");
            }
        }
    }
}

#[test]
fn the_adhesion_map_has_a_pattern_in_each_corner() {
    let table = Table::new(&MAPS["adhesion-map.csv"]);
    for (light, dark, pattern) in [
        (0.0, 0.0, "mixed"),
        (2.8, 2.8, "sorted"),
        (2.8, 0.0, "light inside dark"),
        (0.0, 2.8, "dark inside light"),
        (1.2, 1.2, "no clear pattern"),
        (1.6, 0.0, "light inside dark"),
    ] {
        assert_eq!(
            table.at(&[("light_light", light), ("dark_dark", dark)]).0["pattern"],
            pattern,
            "{light}, {dark}"
        );
    }
}

#[test]
fn more_cells_come_nearer_to_the_continuum_and_h_stable_ones_spread() {
    let files = files("mean-field");
    assert!(!files["mean-field.svg"].contains("NaN"));
    let table = Table::new(&files["mean-field.csv"]);
    let run = |s, ratio, cells| table.at(&[("s", s), ("repulsion", ratio), ("cells", cells)]);
    let counts = [30.0, 100.0, 300.0, 1000.0];
    let [clusters, mound, hard] =
        PICTURED_S.map(|s| counts.map(|cells| run(s, 10.0, cells).get("distance")));
    assert!(mound.is_sorted_by(|a, b| *a > 2.0 * b) && mound[3] < 0.2);
    assert!(hard.is_sorted_by(|a, b| a > b) && hard[3].round() == 10.0);
    assert!(clusters[0] > 1.5 && clusters[2..].iter().all(|own| (own - 0.5).abs() < 0.1));

    let radius = |s, ratio, cells| run(s, ratio, cells).get("rms_radius");
    assert!((radius(1.0, 10.0, 1000.0) / radius(1.0, 10.0, f64::INFINITY) - 1.0).abs() < 0.01);
    for cells in counts {
        // A triangular lattice of spacing a fills a disc whose mean square radius is √3 N a² / 4π.
        let spacing = radius(1.0, 100.0, cells) / (0.1378 * cells).sqrt();
        assert!((18.5..21.0).contains(&spacing), "{cells}: {spacing}");
        assert!((run(1.0, 100.0, cells).get("mass") * cells - 0.18).abs() < 1e-9);
    }
    let none = &run(1.0, 100.0, f64::INFINITY).0;
    assert!(none["rms_radius"].is_empty() && none["error"].is_empty());

    let same_run = |a: &Row, b: &Row| ["s", "cells"].iter().all(|&key| a.0[key] == b.0[key]);
    for rows in table.0.chunk_by(same_run).filter(|rows| rows.len() > 1) {
        let area = |[a, b]: &[Row; 2]| {
            (b.get("r") - a.get("r")) * a.get("profile").midpoint(b.get("profile"))
        };
        let mass: f64 = rows.array_windows().map(area).sum();
        assert!((mass - 1.0).abs() < 0.01, "{:?}", rows[0]);
    }
}

#[test]
fn a_spot_crushes_an_h_stable_aggregate_and_hardly_alters_a_collapsed_one() {
    let table = Table::new(&files("taxis")["taxis.csv"]);
    assert_eq!(table.0.len(), 44);
    for row in &table.0 {
        let [ratio, taxis, d_min] = ["repulsion", "taxis", "d_min"].map(|name| row.get(name));
        assert_eq!(row.0["h_stable"] == "true", ratio > 31.6);
        let crushing = match ratio {
            100.0 => 10.0,
            40.0 => 1.0,
            _ => 0.0,
        };
        assert_eq!(d_min < NUCLEUS, taxis >= crushing, "{row:?}");
        let free = table
            .at(&[("repulsion", ratio), ("taxis", 0.0)])
            .get("d_min");
        assert!(
            ratio > 31.6 || taxis > 10.0 || (d_min - free).abs() < 1.0,
            "{row:?}"
        );
    }
}
