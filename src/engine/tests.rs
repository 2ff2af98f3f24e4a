//! The fast paths against their plain twins, and what only the page may do to a run.

use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{
    Point, Simulation,
    contacts::Contacts,
    distance_squared,
    field::Field,
    for_each_pair,
    neighbours::{LANES, Neighbours, Search},
};
use crate::model::{CellType, Error, Scenario, Start};

/// The plain twin of the SIMD loop: the model's equation, over all pairs, in double precision.
/// Each velocity comes with the sum of the sizes of its terms.
pub fn plain_velocities(
    scenario: &Scenario,
    positions: &[Point],
    kinds: &[u8],
) -> Vec<(Point, f64)> {
    let velocity = |i: usize| {
        let (mut velocity, mut size) = ([0.0; 2], 0.0);
        for j in (0..positions.len()).filter(|&j| j != i) {
            let r = distance_squared(positions[i], positions[j]).sqrt();
            let speed = scenario.mass
                * scenario
                    .kernel(kinds[i].into(), kinds[j].into())
                    .unwrap()
                    .force(r);
            velocity = [0, 1]
                .map(|axis| velocity[axis] - speed * (positions[i][axis] - positions[j][axis]) / r);
            size += speed.abs();
        }
        (velocity, size)
    };
    (0..positions.len()).map(velocity).collect()
}

/// The plain twin of [`Contacts`], in the same form.
fn plain_contacts(scenario: &Scenario, positions: &[Point]) -> Vec<(Point, f64)> {
    let (d, mut sums) = (scenario.diameter, vec![([0.0; 2], 0.0); positions.len()]);
    for (i, j) in brute_force_pairs(positions, d) {
        let r2 = distance_squared(positions[i], positions[j]);
        let overlap = 2.0 * (d * d - r2) / (d * d + 3.0 * r2);
        let weight = scenario.mass * 2.0 * scenario.repulsion / d * overlap;
        for (own, other) in [(i, j), (j, i)] {
            let (velocity, size) = &mut sums[own];
            *velocity = [0, 1].map(|axis| {
                velocity[axis] + weight * (positions[own][axis] - positions[other][axis])
            });
            *size += weight * r2.sqrt();
        }
    }
    sums
}

fn brute_force_pairs(points: &[Point], radius: f64) -> Vec<(usize, usize)> {
    let all = (0..points.len()).flat_map(|i| (i + 1..points.len()).map(move |j| (i, j)));
    all.filter(|&(i, j)| distance_squared(points[i], points[j]) < radius * radius)
        .collect()
}

fn in_order(pairs: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    let mut pairs: Vec<_> = pairs
        .into_iter()
        .map(|(i, j)| (i.min(j), i.max(j)))
        .collect();
    pairs.sort_unstable();
    pairs
}

/// A few clumps of any density, near each other or metres apart.
fn clumps() -> impl Strategy<Value = Vec<Point>> {
    let coordinate = || prop_oneof![3 => -100.0..100.0, 1 => -2e8..2e8];
    let clump = (
        coordinate(),
        coordinate(),
        10.0..300.0,
        vec([-1.0..1.0, -1.0..1.0], 1..80),
    )
        .prop_map(|(x, y, size, cells): (f64, f64, f64, Vec<Point>)| {
            cells
                .iter()
                .map(|[u, v]| [x + size * u, y + size * v])
                .collect::<Vec<_>>()
        });
    vec(clump, 1..4).prop_map(|clumps| clumps.concat())
}

prop_compose! {
    fn six_types()(
        s in 0.01..=2.0, repulsion in 1.0..1000.0, reach in 21.0..200.0,
        mut adhesion in vec(vec(0.0..10.0, 6), 6), symmetric: bool,
    ) -> Scenario {
        for (p, q) in (0..6).flat_map(|p| (0..p).map(move |q| (p, q))).filter(|_| symmetric) {
            adhesion[p][q] = adhesion[q][p];
        }
        Scenario { s, repulsion, reach, adhesion, types: vec![CellType::new("", 0); 6], ..Scenario::default() }
    }
}

fn seeded() -> Config {
    Config {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn neighbour_lists_equal_brute_force(points in clumps(), radius in 5.0..400.0) {
        let expected = brute_force_pairs(&points, radius);
        let mut visited = Vec::new();
        for_each_pair(&points, radius, |i, j, _| visited.push((i, j)));
        prop_assert_eq!(&in_order(visited), &expected);

        let mut neighbours = Neighbours::default();
        // The second list has its strips fitted to the density that the first one found.
        for _ in 0..2 {
            let search = Search { radius, close: radius / 2.0, pair_limit: 1 << 20, types: 1 };
            neighbours.rebuild(&points, &vec![0; points.len()], search).unwrap();
            let (cell, mut listed) = (|slot: usize| neighbours.slots()[slot].cell as usize, Vec::new());
            for (slots, _, partners) in neighbours.clusters() {
                for partner in partners {
                    let lanes = (0..LANES).filter(|lane| partner.lanes() >> lane & 1 == 1);
                    listed.extend(lanes.map(|lane| (cell(slots.start + lane), cell(partner.slot()))));
                }
            }
            prop_assert_eq!(&in_order(listed), &expected);
            let mut close = Vec::new();
            neighbours.close_pairs(|pairs| close.extend(pairs.iter().map(|&[i, j]| (cell(i as usize), cell(j as usize)))));
            prop_assert_eq!(in_order(close), brute_force_pairs(&points, radius / 2.0));
        }
    }

    #[test]
    fn the_contact_loop_equals_its_plain_twin(scenario in six_types(), mut points in clumps()) {
        let mut field = Field::new(&scenario, vec![0; points.len()]);
        field.velocities(&points, &mut points.clone()).unwrap();
        let (slots, mut random) = (field.neighbours.slots(), super::Random::new(0));
        let moves: Vec<_> = slots.iter().map(|_| random.in_disc().map(|x| 2.0 * x as f32)).collect();
        for ((point, slot), moved) in points.iter_mut().zip(slots).zip(&moves) {
            *point = [0, 1].map(|axis| slot.position[axis] + f64::from(moved[axis]));
        }
        let mut fast = vec![[0.0; 2]; points.len()];
        Contacts::new(&field.scales, &field.neighbours).add(&moves, &mut fast);
        for (ours, (plain, size)) in fast.iter().zip(plain_contacts(&scenario, &points)) {
            let allowed = 2e-5 * (size + scenario.mass * scenario.repulsion);
            prop_assert!(distance_squared(ours.map(f64::from), plain).sqrt() < allowed, "{ours:?} against {plain:?}");
        }
    }

    #[test]
    fn the_simd_loop_equals_its_plain_twin_as_cells_wander(scenario in six_types(), mut points in clumps()) {
        let kinds: Vec<u8> = (0..points.len()).map(|i| (i * i % 11 % 6) as u8).collect();
        let (mut field, mut random) = (Field::new(&scenario, kinds.clone()), super::Random::new(0));
        let [mut fast, mut with_stiffness] = [(); 2].map(|()| vec![[0.0; 2]; points.len()]);
        for _ in 0..5 {
            field.velocities(&points, &mut fast).unwrap();
            field.velocities_and_stiffness(&points, &mut with_stiffness).unwrap();
            prop_assert_eq!(&fast, &with_stiffness);
            for (&ours, (plain, size)) in fast.iter().zip(plain_velocities(&scenario, &points, &kinds)) {
                let allowed = 2e-5 * (size + scenario.mass * scenario.repulsion);
                prop_assert!(distance_squared(ours, plain).sqrt() < allowed, "{ours:?} against {plain:?}");
            }
            for point in &mut points {
                let [dx, dy] = random.in_disc();
                *point = [point[0] + 2.0 * dx, point[1] + 2.0 * dy];
            }
        }
    }
}

#[test]
fn the_stiffness_bound_is_that_of_a_packed_lattice() {
    let scenario = Scenario {
        adhesion: vec![vec![0.0; 2]; 2],
        start: Start::Lattice { spacing: 19.0 },
        ..Scenario::default()
    };
    // The stiffest mode of a triangular lattice of springs k has the eigenvalue 6k.
    let stiffness = Simulation::new(&scenario).unwrap().pace().stiffness;
    assert!((stiffness / (6.0 * 0.0018 * 10.0) - 1.0).abs() < 1e-4);
}

#[test]
fn a_pause_after_every_force_evaluation_leaves_no_trace() {
    for preset in ["crystal", "sorting", "complete-sorting"] {
        let [mut whole, mut paused] =
            [(); 2].map(|()| Simulation::new(&Scenario::preset(preset).unwrap()).unwrap());
        whole.advance(900.0).unwrap();
        while !paused.advance_while(900.0, || false).unwrap() {}
        assert_eq!(
            (whole.positions(), whole.summary()),
            (paused.positions(), paused.summary())
        );
    }
}

#[test]
fn new_parameters_act_on_the_cells_as_they_are() {
    let mut live = Simulation::new(&Scenario::preset("crystal").unwrap()).unwrap();
    live.advance(500.0).unwrap();
    let softer = Scenario {
        repulsion: 40.0,
        reach: 70.0,
        ..live.state()
    };
    let mut fresh = Simulation::new(&softer).unwrap();
    live.set_parameters(&softer).unwrap();
    for simulation in [&mut live, &mut fresh] {
        simulation.advance(300.0).unwrap();
    }
    assert_eq!(live.time(), 800.0);
    assert!(
        live.positions()
            .iter()
            .zip(fresh.positions())
            .all(|(&a, &b)| distance_squared(a, b) < 0.01)
    );
    assert!(live.set_parameters(&Scenario::default()).is_err());
}

#[test]
fn a_held_cell_stays_until_it_is_released() {
    for preset in ["sorting", "complete-sorting"] {
        let mut simulation = Simulation::new(&Scenario::preset(preset).unwrap()).unwrap();
        simulation.hold(7, [3.0, 4.0]).unwrap();
        simulation.advance(100.0).unwrap();
        assert_eq!(simulation.positions()[7], [3.0, 4.0]);
        simulation.release();
        simulation.advance(100.0).unwrap();
        assert_ne!(simulation.positions()[7], [3.0, 4.0]);
        assert!(
            simulation.hold(800, [0.0; 2]).is_err() && simulation.hold(0, [f64::NAN; 2]).is_err()
        );
    }
}

#[test]
fn a_collapse_stops_at_the_pair_limit_with_its_state_kept() {
    let collapse = Scenario {
        repulsion: 2.0,
        reach: 120.0,
        start: Start::Lattice { spacing: 20.0 },
        ..Scenario::default()
    };
    let [mut limited, mut free] = [(); 2].map(|()| Simulation::new(&collapse).unwrap());
    limited.limit_pairs(70_000);
    assert_eq!(
        limited.advance(28_800.0),
        Err(Error::TooManyPairs { limit: 70_000 })
    );
    free.advance(limited.time()).unwrap();
    assert!(limited.time() > 0.0);
    assert_eq!(limited.positions(), free.positions());

    limited.limit_pairs(usize::MAX);
    assert_eq!(limited.advance(60.0), Ok(()));
}
