//! Clusters, the outline, the size and the coverage, on arrangements whose answers can be counted by hand.

use std::f64::consts::PI;

use cellsort::Summary;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{
    common::run,
    support::{cells_at, scenario, seeded},
};

fn measured(cells: &[([f64; 2], u8)]) -> Summary {
    let count = |kind| cells.iter().filter(|cell| cell.1 == kind).count();
    let list = |axis: usize| cells.iter().map(|cell| cell.0[axis]).collect::<Vec<_>>();
    let kinds: Vec<_> = cells.iter().map(|cell| cell.1).collect();
    let scenario = scenario(json!({
        "types": [{"name": "a", "count": count(0)}, {"name": "b", "count": count(1)}],
        "start": {"shape": "cells", "x": list(0), "y": list(1), "type": kinds},
    }));
    run(&scenario, 0.0).summary()
}

/// A hexagon with a spacing of 20, whose ring k has 6k cells of the type that `kind` gives it, if any.
fn rings(last: i32, kind: impl Fn(i32) -> Option<u8>) -> Vec<([f64; 2], u8)> {
    let sites = (-last..=last).flat_map(|i| (-last..=last).map(move |j| (i, j)));
    let cell = |(i, j): (i32, i32)| {
        let ring = Some(i.abs().max(j.abs()).max((i + j).abs())).filter(|&ring| ring <= last)?;
        Some((
            [f64::from(20 * i + 10 * j), 300f64.sqrt() * f64::from(j)],
            kind(ring)?,
        ))
    };
    sites.filter_map(cell).collect()
}

#[test]
fn holes_and_strays_are_no_part_of_the_outline_or_the_size() {
    // A hollow core of type a, in a shell of type b.
    let mut cells = rings(6, |ring| (ring > 2).then_some(u8::from(ring == 6)));
    cells.extend([([2000.0, 0.0], 0), ([2020.0, 0.0], 0), ([0.0, -900.0], 0)]);
    let summary = measured(&cells);
    assert!(summary.rim_share[0] > 0.25 && summary.d_max > Some(2000.0));
    assert_eq!(summary.outline_share, [0.0, 1.0]);
    assert!((summary.size.unwrap() - 240.0).abs() < 1e-9);
    assert_eq!(
        (summary.clusters, summary.largest_cluster),
        (vec![3, 1], vec![18 + 24 + 30, 36])
    );
    assert_eq!(summary.mean_cluster, [25.0, 36.0]);
}

#[test]
fn the_shore_of_a_bay_is_outline_and_so_is_that_of_a_second_aggregate() {
    let mut cells = rings(4, |ring| Some(u8::from(ring == 4)));
    // Taking out half of the middle row opens a channel that is too narrow, since its banks still touch.
    cells.retain(|([x, y], _)| !(*y == 0.0 && *x > 0.0));
    assert_eq!(measured(&cells).outline_share[0], 0.0);
    cells.retain(|([x, y], _)| !((0.0..20.0).contains(y) && *x > 0.0));
    assert!(measured(&cells).outline_share[0] > 0.2);

    let mut two = rings(3, |_| Some(0));
    two.extend(
        rings(2, |_| Some(1))
            .iter()
            .map(|&([x, y], kind)| ([x + 500.0, y], kind)),
    );
    let summary = measured(&two);
    assert_eq!(summary.outline_share, [18.0 / 30.0, 12.0 / 30.0]);
    assert!((summary.size.unwrap() - 600.0).abs() < 1e-9);
}

#[test]
fn cells_in_a_row_or_at_one_point_are_measured() {
    let row: Vec<_> = (0..4)
        .map(|k| ([20.0 * f64::from(k), 0.0], u8::from(k == 1)))
        .collect();
    let summary = measured(&row);
    assert_eq!(
        (summary.outline_share, summary.clusters),
        (vec![0.75, 0.25], vec![2, 1])
    );
    for count in [1, 2, 500] {
        let summary = measured(&vec![([5.0, 5.0], 1); count]);
        assert_eq!(
            (summary.outline_share, summary.mean_cluster),
            (vec![0.0, 1.0], vec![0.0, count as f64])
        );
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn coverage_is_that_of_a_fine_grid(
        cells in proptest::collection::vec([-42.0..42.0, -42.0..42.0], 1..40),
    ) {
        let grid = (0..240 * 240).map(|k| [k % 240, k / 240].map(|i| f64::from(i) / 2.0 - 59.75));
        let (mut inside, mut covered) = (0.0, 0.0);
        for [x, y] in grid.filter(|[x, y]| x * x + y * y < 3600.0) {
            inside += 1.0;
            covered += f64::from(cells.iter().any(|[u, v]| (u - x) * (u - x) + (v - y) * (v - y) < 156.25));
        }
        let found = coverage(&cells, json!({"shape": "disc", "radius": 60}));
        prop_assert!((found * inside / covered - 1.0).abs() < 0.03, "{found}");
    }

    #[test]
    fn clusters_are_those_of_a_search_over_all_pairs(
        cells in proptest::collection::vec(([0.0..200.0, 0.0..200.0], 0..2u8), 1..120),
    ) {
        let (mut left, mut sizes) = (cells.clone(), [Vec::new(), Vec::new()]);
        while let Some(first) = left.pop() {
            let (mut cluster, mut size) = (vec![first], 0);
            while let Some(([x, y], kind)) = cluster.pop() {
                size += 1;
                cluster.extend(left.extract_if(.., |([u, v], other)| *other == kind && f64::hypot(*u - x, *v - y) < 25.0));
            }
            sizes[usize::from(first.1)].push(size);
        }
        let summary = measured(&cells);
        prop_assert_eq!(summary.clusters, sizes.each_ref().map(Vec::len));
        prop_assert_eq!(summary.largest_cluster, sizes.map(|sizes| sizes.into_iter().max().unwrap_or(0)));
    }
}

/// The coverage of cells that are 20 µm wide, each of which covers a disc of radius 12.5 µm.
fn coverage(cells: &[[f64; 2]], dish: Value) -> f64 {
    let summary = run(&cells_at(cells, json!({"dish": dish})), 0.0).summary();
    summary.coverage.unwrap()
}

#[test]
fn coverage_is_the_area_of_discs_that_overlap_and_meet_the_wall() {
    let disc = PI * 12.5 * 12.5;
    // The lens that two discs share, at a distance of one radius.
    let lens = 12.5 * 12.5 * (2.0 * PI / 3.0 - 0.75f64.sqrt());
    let dish = json!({"shape": "box", "centre": [100, -50], "size": [200, 100]});
    for (cells, area) in [
        (&[[60.0, -37.0]][..], disc),
        (&[[60.0, -37.0]; 3], disc),
        (&[[60.0, -37.0], [160.0, -70.0]], 2.0 * disc),
        (&[[60.0, -37.0], [67.5, -47.0]], 2.0 * disc - lens),
        (&[[0.0, -37.0]], disc / 2.0),
        (&[[200.0, 0.0], [0.0, -100.0]], disc / 2.0),
    ] {
        let found = coverage(cells, dish.clone()) * 200.0 * 100.0;
        assert!((found / area - 1.0).abs() < 0.02, "{cells:?}: {found}");
    }
    let vast = coverage(
        &[[0.0, -9e7], [3.0, 9e7]],
        json!({"shape": "disc", "radius": 1e8}),
    );
    assert!((vast * PI * 1e16 / (2.0 * disc) - 1.0).abs() < 0.02);

    let sheet: Vec<_> = rings(5, |_| Some(0)).iter().map(|cell| cell.0).collect();
    let sheet: Vec<_> = sheet
        .into_iter()
        .filter(|[x, y]| x.hypot(*y) < 81.0)
        .collect();
    assert!(coverage(&sheet, json!({"shape": "disc", "radius": 81})) > 0.98);
}

#[test]
fn a_mean_position_needs_cells_and_a_coverage_a_dish() {
    let summary = measured(&[([0.0, 10.0], 1), ([-90.0, 10.0], 1), ([30.0, 70.0], 1)]);
    assert_eq!((summary.mean_x[0], summary.mean_y[0]), (None, None));
    assert!((summary.mean_x[1].unwrap() + 20.0).abs() < 1e-12);
    assert!((summary.mean_y[1].unwrap() - 30.0).abs() < 1e-12);
    assert_eq!(summary.coverage, None);
    assert_eq!(coverage(&[], json!({"shape": "disc", "radius": 50})), 0.0);
}
