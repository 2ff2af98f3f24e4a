//! Tables with a z.

use super::*;
use crate::support::warns;

/// The report, and the folder with the files that the `flags` name.
pub(super) fn infer_in_space(
    cells: impl IntoIterator<Item = ([f64; 3], u8)>,
    flags: &str,
) -> (Value, Scratch) {
    let row =
        |([x, y, z], kind): ([f64; 3], u8)| format!("{x},{y},{z},{}\n", NAMES[usize::from(kind)]);
    let scratch = Scratch::new();
    scratch.write(
        "cells.csv",
        cells
            .into_iter()
            .map(row)
            .fold("x,y,z,type\n".to_owned(), |all, row| all + &row),
    );
    (
        scratch.json(&format!("infer cells.csv --figure f.svg {flags}")),
        scratch,
    )
}

fn raised(mut height: impl FnMut([f64; 2]) -> f64) -> impl Iterator<Item = ([f64; 3], u8)> {
    (SORTED.iter()).map(move |&([x, y], kind)| ([x, y, height([x, y])], kind))
}

fn assert_is_no_solid_tissue(cells: impl Iterator<Item = ([f64; 3], u8)>) {
    let (report, _) = infer_in_space(cells, "");
    assert!(
        report["dimensions"] == 3 && warns(&report, "depth"),
        "{}",
        report["reason"]
    );
    assert!(report["diameter"].is_null() && report["adhesion"].is_null());
}

#[test]
fn a_monolayer_with_scatter_in_z_stays_a_monolayer() {
    let (flat, mut random) = (infer(&SORTED, ""), uniform(1));
    // The last is in another unit, and the slope is that of a slide that is not quite level.
    for (scatter, slope) in [(0.5, 0.0), (4.0, 0.05), (10.0, 0.0), (3000.0, 0.0)] {
        let (report, _) = infer_in_space(
            raised(|[x, _]| slope * x + scatter * normal(&mut random)),
            "",
        );
        assert_eq!(report["dimensions"], 2, "{scatter}");
        assert_eq!(report["adhesion_interval"], flat["adhesion_interval"]);
    }
}

#[test]
fn a_ball_has_its_arrangement_in_space() {
    for (shake, squash) in [(0.0, 1.0), (2.0, 1.0), (2.0, 0.3)] {
        let mut random = uniform(1);
        let sites = (0..13 * 13 * 13)
            .map(|k| [k % 13, k / 13 % 13, k / 169].map(|i| 15.0 * f64::from(i - 6)));
        let radius = |[x, y, z]: [f64; 3]| x.hypot(y).hypot(z);
        let cell = |site: [f64; 3]| {
            let [x, y, z] = site.map(|x| x + shake * normal(&mut random));
            ([x, y, squash * z], u8::from(radius(site) > 70.0))
        };
        let (report, _) = infer_in_space(sites.filter(|&site| radius(site) < 92.0).map(cell), "");
        assert_eq!(report["dimensions"], 3);
        let seen = &report["arrangement"];
        assert!(
            seen["outside"] == "b" && number(&seen["sorting"]) > 0.3,
            "{seen}"
        );
    }
}

#[test]
fn a_dome_and_a_second_layer_are_not_flattened() {
    assert_is_no_solid_tissue(raised(|[x, y]| (x * x + y * y) / 700.0));
    assert_is_no_solid_tissue(raised(|[x, _]| 0.6 * x));
    let above = raised(|_| 16.0).filter(|([x, y, _], _)| x.hypot(*y) < 150.0);
    let above = above.map(|([x, y, z], kind)| ([y, x, z], kind));
    assert_is_no_solid_tissue(raised(|_| 0.0).chain(above));
}

#[test]
fn nothing_else_flattens_a_tissue_with_depth_unasked() {
    let scratch = Scratch::new();
    let sites = (0..512).map(|k| [k % 8, k / 8 % 8, k / 64].map(|i| 20 * i + k % 3));
    let rows = |row: fn(usize, [i32; 3]) -> String| {
        String::from_iter(sites.clone().enumerate().map(|(k, at)| row(k, at)))
    };
    let plain = rows(|_, [x, y, z]| format!("{x},{y},{z}\n"));
    for (header, body) in [
        ("x,y,z", plain.clone()),
        ("x (um),y (um),z (px)", plain.clone()),
        ("x,y,z", plain + "7,7,\n"),
        (
            "x (um),y (um),z (mm)",
            rows(|_, [x, y, z]| format!("{x},{y},{}\n", f64::from(z) / 1e3)),
        ),
    ] {
        scratch.write("t.csv", format!("{header}\n{body}"));
        scratch.refuses("compare t.csv t.csv", "do not lie in one layer");
        scratch.output("compare t.csv t.csv --z none");
        let start = "cells t.csv --scenario sorting --diameter 20";
        match (header.contains("px"), body.ends_with(",\n")) {
            (true, _) => scratch.refuses(start, "convert it"),
            (_, true) => scratch.refuses(start, "holds no z"),
            _ => assert_eq!(scratch.json(start)["dimensions"], 3),
        }
        assert!(scratch.json(&format!("{start} --z none"))["dimensions"].is_null());
    }
    let head = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n512\nITEM: ATOMS id type x y z\n";
    let atoms = rows(|k, [x, y, z]| format!("{} 1 {x} {y} {z}\n", k + 1));
    scratch.write("scenario.json", "{}");
    scratch.write("end.dump", head.to_owned() + &atoms);
    assert!((scratch.output("run end.dump --until 0s --out -")).starts_with("x,y,z,type\n"));
}
