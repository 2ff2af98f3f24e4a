//! Clusters, the outline and the size, on arrangements whose answers can be counted by hand.

use cellsort::Summary;
use proptest::prelude::*;
use serde_json::json;

use crate::{
    common::run,
    support::{scenario, seeded},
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
