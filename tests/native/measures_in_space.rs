//! The measures of cells in space and of different sizes, against closed forms and sums over all pairs.

use std::f64::consts::PI;

use cellsort::{Scenario, Start, Summary};
use serde_json::{Value, json};

use crate::{
    common::run,
    support::{distance, pairs, scenario, with},
};

/// Of cells of two types at these `points`.
fn measured(points: &[[f64; 3]], kind: impl Fn([f64; 3]) -> bool, fields: Value) -> Summary {
    let kinds: Vec<_> = points.iter().map(|&at| u8::from(kind(at))).collect();
    let mut cells: Scenario = scenario(with(
        json!({"dimensions": 3, "reach": 40, "start": {"shape": "lattice", "spacing": 1}, "types": [
            {"name": "a", "count": 1}, {"name": "b", "count": 0},
        ]}),
        fields,
    ));
    cells.start = Start::cells(points, &kinds);
    (0..2).for_each(|p| {
        cells.types[p].count = kinds.iter().filter(|&&kind| usize::from(kind) == p).count()
    });
    run(&cells, 0.0).summary()
}

/// A face-centred cubic block, with its steps along each axis up to `half`, 20 µm between neighbours.
fn block(half: i32) -> Vec<[f64; 3]> {
    let steps = || -half..=half;
    let sites = steps().flat_map(|i| steps().flat_map(move |j| steps().map(move |k| [i, j, k])));
    sites
        .filter(|it| it.iter().sum::<i32>() % 2 == 0)
        .map(|it| it.map(|step| f64::from(step) * 200f64.sqrt()))
        .collect()
}

/// In steps, from the middle of such a block.
fn layer(at: [f64; 3]) -> i32 {
    (at.iter().fold(0.0, |most, x| x.abs().max(most)) / 200f64.sqrt()).round() as i32
}

#[test]
fn the_outline_and_the_rim_of_a_block_are_its_faces_and_a_closed_hole_is_no_outline() {
    let is_face = |at| layer(at) == 8;
    let solid = measured(&block(8), is_face, json!({}));
    assert_eq!(
        (solid.outline_share, solid.rim_share),
        (vec![0.0, 1.0], vec![0.0, 1.0])
    );
    // Every cell of the faces counts, so one of them alone has its share.
    let faces = block(8).into_iter().filter(|&at| is_face(at)).count() as f64;
    let one = measured(
        &block(8),
        |at| distance(at, [0.0, 0.0, 8.0 * 200f64.sqrt()]) < 1.0,
        json!({}),
    );
    assert!((one.outline_share[1] * faces - 1.0).abs() < 1e-9);

    let mut hollow = block(8);
    hollow.retain(|&at| layer(at) > 3);
    let closed = measured(&hollow, is_face, json!({}));
    assert!(closed.outline_share[0] == 0.0 && closed.rim_share[0] > 0.1);
    // A tunnel opens it, and a stray does not count.
    hollow.retain(|&[x, y, z]| z < 0.0 || x.hypot(y) > 30.0);
    hollow.push([0.0, 0.0, 1e7]);
    let open = measured(&hollow, |at| layer(at) == 4 && at[2] < 0.0, json!({}));
    assert!(open.outline_share[1] > 0.05 && open.size < Some(400.0) && open.d_max > Some(1e7));
}

#[test]
fn coverage_is_the_share_of_the_dishs_volume() {
    let volume = |radius: f64| 4.0 / 3.0 * PI * radius.powi(3);
    let block = json!({"dish": {"shape": "box", "size": [200, 300, 150]}});
    let ball = json!({"dish": {"shape": "disc", "radius": 1e6}});
    for shift in (0..20).map(|k| 1.37 * f64::from(k)) {
        let at = [shift, 0.7 * shift, -0.4 * shift];
        for (points, dish, expected) in [
            (vec![at], &block, volume(12.5) / 9e6),
            (vec![at, at], &ball, volume(12.5) / volume(1e6)),
            (vec![[100.0, shift, 0.0]], &block, volume(12.5) / 2.0 / 9e6),
        ] {
            let found = measured(&points, |_| false, dish.clone()).coverage.unwrap();
            assert!(
                (found / expected - 1.0).abs() < 0.03,
                "{at:?}: {}",
                found / expected
            );
        }
    }
    let sized = json!({"types": [{"name": "a", "count": 1, "diameter": 16}, {"name": "b", "count": 0, "diameter": 40}]});
    let found = measured(
        &[[-50.0, 0.0, 0.0], [50.0, 1.0, 2.0]],
        |at| at[0] > 0.0,
        with(block, sized),
    )
    .coverage
    .unwrap();
    assert!((found * 9e6 / (volume(10.0) + volume(25.0)) - 1.0).abs() < 0.03);
}

#[test]
fn distances_contacts_and_energy_agree_with_a_sum_over_all_pairs() {
    for seed in 0..24 {
        let (dimensions, radius) = (2 + seed % 2, [40.0, 120.0, 2000.0][seed % 3]);
        let cells = scenario(json!({
            "dimensions": dimensions, "seed": seed, "start": {"shape": "disc", "radius": radius}, "adhesion": [[2, 1], [1, 3]],
            "types": [{"name": "a", "count": 120, "diameter": 6, "diameter_spread": 0.3}, {"name": "b", "count": 3 * seed, "diameter": 40}],
        }));
        let placed = run(&cells, 0.0);
        let (points, sizes, kinds, summary) = (
            placed.points(),
            placed.diameters(),
            placed.kinds(),
            placed.summary(),
        );
        let (mut energy, mut contacts, mut overlaps) = (0.0, 0, vec![false; points.len()]);
        for (i, j, r) in pairs(&points) {
            let contact = (sizes[i] + sizes[j]) / 2.0;
            // The potential of a pair is that of the paper's cells, stretched.
            let mut usual = Scenario::default();
            usual.adhesion[0][0] = cells.adhesion[usize::from(kinds[i])][usize::from(kinds[j])];
            energy += contact / 20.0 * usual.kernel(0, 0).unwrap().potential(20.0 * r / contact);
            contacts += u64::from(r < 1.25 * contact);
            (overlaps[i], overlaps[j]) = (
                overlaps[i] | (r < contact / 2.0),
                overlaps[j] | (r < contact / 2.0),
            );
        }
        let close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * b.abs();
        assert!(close(
            summary.energy,
            2.0 * cells.mass * energy / (points.len() as f64).powi(2)
        ));
        assert_eq!(
            (summary.contacts, summary.overlapping),
            (contacts, overlaps.iter().filter(|&&it| it).count())
        );
        assert!(close(
            summary.d_min.unwrap(),
            pairs(&points).map(|it| it.2).fold(f64::INFINITY, f64::min)
        ));
        assert!(close(
            summary.d_max.unwrap(),
            pairs(&points).map(|it| it.2).fold(0.0, f64::max)
        ));
        let heights = points
            .iter()
            .zip(kinds)
            .filter(|it| *it.1 == 0)
            .map(|it| it.0[2] / 120.0);
        assert_eq!(
            summary.mean_z[0].is_some_and(|mean| close(mean, heights.sum())),
            dimensions == 3
        );
    }
}
