//! The fast paths against their scalar references.

use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{
    ContactList, ExactContacts, Forces, moved,
    neighbours::{LANES, Neighbours, Search},
};
use crate::{
    engine::{Point, Random, Simulation, distance_squared, for_each_pair},
    scenario::{CellType, Scenario, Start},
};

/// The scalar reference of the SIMD loop: the model's equation, over all pairs, in double precision.
/// Each velocity comes with the sum of the sizes of its terms.
pub fn reference_velocities(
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

/// The scalar reference of [`ContactList`], in the same form.
fn reference_contacts(scenario: &Scenario, positions: &[Point]) -> Vec<(Point, f64)> {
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
    fn the_contact_loop_equals_its_scalar_reference(scenario in six_types(), mut points in clumps()) {
        let mut forces = Forces::new(&scenario, vec![0; points.len()]);
        forces.velocities(&points, &mut points.clone()).unwrap();
        let (slots, mut random) = (forces.neighbours.slots(), Random::new(0));
        let moves: Vec<_> = slots.iter().map(|_| random.in_disc().map(|x| 2.0 * x as f32)).collect();
        for ((point, slot), moved) in points.iter_mut().zip(slots).zip(&moves) {
            *point = [0, 1].map(|axis| slot.position[axis] + f64::from(moved[axis]));
        }
        let mut fast = vec![[0.0; 2]; points.len()];
        ContactList::new(&forces).add(&moves, &mut fast);
        for (ours, (plain, size)) in fast.iter().zip(reference_contacts(&scenario, &points)) {
            let allowed = 2e-5 * (size + scenario.mass * scenario.repulsion);
            prop_assert!(distance_squared(ours.map(f64::from), plain).sqrt() < allowed, "{ours:?} against {plain:?}");
        }
    }

    #[test]
    fn the_exact_contacts_are_all_forces_but_adhesion(mut scenario in six_types(), mut points in clumps()) {
        let mut forces = Forces::new(&scenario, vec![0; points.len()]);
        forces.contact_margin = Some(14.0);
        forces.velocities(&points, &mut points.clone()).unwrap();
        // Far enough for unlikely pairs to touch, and not for unlisted ones.
        let (mut contacts, mut random) = (ExactContacts::new(&forces), Random::new(0));
        let moves: Vec<_> = points.iter().map(|_| random.in_disc().map(|x| 7.0 * x as f32)).collect();
        for ((point, slot), &by) in points.iter_mut().zip(forces.neighbours.slots()).zip(&moves) {
            *point = moved(slot.position, by);
        }
        let mut fast = vec![[0.0; 2]; points.len()];
        contacts.rebuild(&forces.neighbours);
        contacts.add(&moves, &mut fast);
        scenario.adhesion[0][0] = 0.0;
        for (ours, (plain, size)) in fast.iter().zip(reference_velocities(&scenario, &points, &vec![0; points.len()])) {
            // An offset is rounded to 10⁻⁶ µm, and nuclei that all but coincide push as its inverse cube.
            let allowed = 2e-4 * (size + scenario.mass * scenario.repulsion);
            prop_assert!(distance_squared(ours.map(f64::from), plain).sqrt() < allowed, "{ours:?} against {plain:?}");
        }
    }

    #[test]
    fn the_simd_loop_equals_its_scalar_reference_as_cells_wander(scenario in six_types(), mut points in clumps()) {
        let kinds: Vec<u8> = (0..points.len()).map(|i| (i * i % 11 % 6) as u8).collect();
        let (mut forces, mut random) = (Forces::new(&scenario, kinds.clone()), Random::new(0));
        let [mut fast, mut with_stiffness] = [(); 2].map(|()| vec![[0.0; 2]; points.len()]);
        for _ in 0..5 {
            forces.velocities(&points, &mut fast).unwrap();
            forces.velocities_and_stiffness(&points, &mut with_stiffness).unwrap();
            prop_assert_eq!(&fast, &with_stiffness);
            for (&ours, (plain, size)) in fast.iter().zip(reference_velocities(&scenario, &points, &kinds)) {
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
    let stiffness = Simulation::new(&scenario)
        .unwrap()
        .pace()
        .unwrap()
        .stiffness;
    assert!((stiffness / (6.0 * 0.0018 * 10.0) - 1.0).abs() < 1e-4);
}
