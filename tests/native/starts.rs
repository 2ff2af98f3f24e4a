//! Aggregates side by side, a core in its shells, and what the presets that use them show.

use cellsort::{Scenario, Simulation};
use serde_json::{Value, json};

use crate::{common::run, support::scenario};

const HOUR: f64 = 3600.0;

fn placed(counts: &[usize], start: Value) -> Simulation {
    let types: Vec<_> = (0..)
        .zip(counts)
        .map(|(p, count)| json!({"name": format!("t{p}"), "count": count}))
        .collect();
    let adhesion = vec![vec![1; counts.len()]; counts.len()];
    run(
        &scenario(json!({"types": types, "adhesion": adhesion, "start": start})),
        0.0,
    )
}

#[test]
fn aggregates_of_any_sizes_touch_without_overlap_unless_they_have_a_gap() {
    let sizes = [1, 2, 7, 30, 100, 333];
    for counts in sizes.iter().flat_map(|&a| sizes.map(|b| [a, 0, b])) {
        let touching = placed(&counts, json!({"shape": "aggregates", "spacing": 21})).summary();
        assert_eq!(
            (&touching.counts[..], &touching.clusters[..]),
            (&counts[..], &[1, 0, 1][..])
        );
        assert!(
            (touching.d_min.unwrap() - 21.0).abs() < 1e-9
                && touching.heterotypic_fraction > Some(0.0)
        );
        let apart = placed(
            &counts,
            json!({"shape": "aggregates", "spacing": 21, "gap": 15}),
        )
        .summary();
        assert_eq!(apart.heterotypic_fraction.unwrap_or(0.0), 0.0, "{counts:?}");
    }
    let halves = placed(
        &[201],
        json!({"shape": "aggregates", "spacing": 21, "gap": 15}),
    )
    .summary();
    assert_eq!(
        (halves.clusters, halves.largest_cluster),
        (vec![2], vec![101])
    );
    assert_eq!(
        placed(&[1], json!({"shape": "aggregates", "spacing": 21})).positions(),
        [[0.0; 2]]
    );
}

#[test]
fn a_core_lies_within_its_shells_in_order() {
    for (core, order) in [(0, [0, 1, 2]), (1, [1, 0, 2]), (2, [2, 0, 1])] {
        let start = placed(
            &[40, 75, 120],
            json!({"shape": "shell", "spacing": 21, "core": core}),
        );
        let radii = |kind: u8| {
            let cells = start
                .positions()
                .iter()
                .zip(start.kinds())
                .filter(move |cell| *cell.1 == kind);
            cells.map(|([x, y], _)| x.hypot(*y))
        };
        for [inner, outer] in order.array_windows() {
            assert!(
                radii(*inner).fold(0.0, f64::max) <= radii(*outer).fold(f64::MAX, f64::min) + 1e-9
            );
        }
    }
}

#[test]
fn the_presets_show_what_their_lines_say() {
    for seed in 1..=3 {
        let [mut fusion, mut envelopment, mut knock_down] = ["fusion", "envelopment", "knock-down"]
            .map(|name| {
                let mut scenario = Scenario::preset(name).unwrap();
                scenario.seed = seed;
                run(&scenario, 0.0)
            });
        // One ball is 1/√2 as wide as two of half its area. The cells must be nearer to that than to their start.
        let before = fusion.summary().size.unwrap();
        fusion.advance(96.0 * HOUR).unwrap();
        assert!(
            fusion.summary().size.unwrap() < 0.5 * (1.0 + 0.5f64.sqrt()) * before,
            "{seed}"
        );

        assert!((envelopment.summary().outline_share[1] - 0.5).abs() < 0.03);
        envelopment.advance(400.0 * HOUR).unwrap();
        let end = envelopment.summary();
        assert!(
            end.outline_share[1] > 0.85 && end.largest_cluster[0] > 90,
            "{end:?}"
        );

        let mut unlike_after = |hours: f64| {
            knock_down.advance(hours * HOUR).unwrap();
            knock_down.summary().heterotypic_fraction.unwrap()
        };
        assert!(
            unlike_after(30.0) < 0.2 && unlike_after(70.0) > 0.4,
            "{seed}"
        );
    }
}
