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
    engine::{
        PLANE, Random, SPACE, Simulation, Xyz, along, axes, difference, distance_squared,
        for_each_pair, resized,
    },
    scenario::{CellType, Scenario, Sizes, Start},
};

/// A velocity for each cell, with the sum of the sizes of its terms.
type Velocities<const W: usize> = Vec<([f64; W], f64)>;

/// The sums of a `speed(i, j, r)` away from each other cell.
fn summed<const W: usize>(
    positions: &[[f64; W]],
    speed: impl Fn(usize, usize, f64) -> f64,
) -> Velocities<W> {
    let velocity = |i: usize| {
        let (mut velocity, mut size) = ([0.0; W], 0.0);
        for j in (0..positions.len()).filter(|&j| j != i) {
            let r = distance_squared(positions[i], positions[j]).sqrt();
            let speed = speed(i, j, r);
            velocity = along(velocity, difference(positions[i], positions[j]), speed / r);
            size += speed.abs();
        }
        (velocity, size)
    };
    (0..positions.len()).map(velocity).collect()
}

/// The scalar reference of the SIMD loop: the model's equation, over all pairs, in double precision.
pub fn reference_velocities<const W: usize>(
    scenario: &Scenario,
    positions: &[[f64; W]],
    kinds: &[u8],
    sizes: &Sizes,
) -> Velocities<W> {
    summed(positions, |i, j, r| {
        let adhesion = scenario.adhesion[usize::from(kinds[i])][usize::from(kinds[j])];
        -scenario.mass * scenario.kernel_at(adhesion, sizes.between(i, j)).force(r)
    })
}

/// The scalar reference of [`ContactList`].
fn reference_contacts<const W: usize>(
    scenario: &Scenario,
    positions: &[[f64; W]],
    sizes: &Sizes,
) -> Velocities<W> {
    summed(positions, |i, j, r| {
        let d = sizes.between(i, j);
        let overlap = (2.0 * (d * d - r * r) / (d * d + 3.0 * r * r)).max(0.0);
        scenario.mass * 2.0 * scenario.repulsion / d * overlap * r
    })
}

fn brute_force_pairs<const W: usize>(
    points: &[[f64; W]],
    range: impl Fn(usize, usize) -> f64,
) -> Vec<(usize, usize)> {
    let all = (0..points.len()).flat_map(|i| (i + 1..points.len()).map(move |j| (i, j)));
    all.filter(|&(i, j)| distance_squared(points[i], points[j]) < range(i, j).powi(2))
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

#[derive(Clone, Debug)]
struct Cells {
    points: Vec<Xyz>,
    sizes: Sizes,
}

impl Cells {
    /// In a plane, they are seen from above.
    fn points<const W: usize>(&self) -> Vec<[f64; W]> {
        self.points.iter().map(|&at| resized(at)).collect()
    }

    fn forces<const W: usize>(&self, scenario: &mut Scenario, kinds: Vec<u8>) -> Forces<W> {
        scenario.dimensions = axes(W);
        // The skin and the margins follow the size of the types.
        (scenario.types.iter_mut())
            .for_each(|kind| kind.set("diameter", self.sizes.smallest).unwrap());
        Forces::new(scenario, kinds, self.sizes.clone())
    }
}

/// A few clumps of any density, near each other or metres apart, with cells of one size or of up to 20-fold.
fn clumps() -> impl Strategy<Value = Cells> {
    let coordinate = || prop_oneof![4 => -100.0..100.0, 1 => -2e8..2e8];
    let cell = ([-1.0..1.0, -1.0..1.0, -1.0..1.0], 0.0..1.0);
    let clump = (
        [coordinate(), coordinate(), coordinate()],
        10.0..300.0,
        vec(cell, 1..80),
    );
    let ratio = prop_oneof![Just(1.0), 1.0..2.0, 2.0..20.0f64];
    (vec(clump, 1..4), ratio).prop_map(|(clumps, ratio)| {
        let cells = clumps.iter().flat_map(|(centre, size, cells)| {
            (cells.iter()).map(|&(at, rank): &(Xyz, f64)| {
                (along(*centre, at, *size), 20.0 * ratio.powf(rank - 0.5))
            })
        });
        let (points, sizes) = cells.unzip();
        Cells {
            points,
            sizes: Sizes::new(sizes),
        }
    })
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

/// Each pair in `range` is listed once. So may those be that lie beyond it by some billionths of the cells' extent.
#[track_caller]
fn assert_lists<const W: usize>(
    listed: Vec<(usize, usize)>,
    points: &[[f64; W]],
    range: &dyn Fn(usize, usize) -> f64,
) {
    let slack = 4e-9
        * points
            .as_flattened()
            .iter()
            .fold(1e3, |most, at| at.abs().max(most));
    let mut listed = in_order(listed);
    let length = |&(i, j): &(usize, usize)| distance_squared(points[i], points[j]).sqrt();
    assert!(
        listed
            .iter()
            .all(|pair| length(pair) < range(pair.0, pair.1) + slack)
    );
    listed.retain(|pair| length(pair) < range(pair.0, pair.1));
    assert_eq!(listed, brute_force_pairs(points, range));
}

fn check_lists<const W: usize>(cells: &Cells, reach: f64) {
    let (points, sizes) = (cells.points::<W>(), &cells.sizes);
    let mut visited = Vec::new();
    for_each_pair(&points, 20.0 * reach, |i, j, _| visited.push((i, j)));
    assert_eq!(
        in_order(visited),
        brute_force_pairs(&points, |_, _| 20.0 * reach)
    );
    let mut visited = Vec::new();
    let lifted: Vec<Xyz> = points.iter().map(|&at| resized(at)).collect();
    sizes.for_each_pair(&lifted, reach, &mut |i, j, _| visited.push((i, j)));
    assert_eq!(
        in_order(visited),
        brute_force_pairs(&points, |i, j| reach * sizes.between(i, j))
    );

    let mut neighbours = Neighbours::default();
    // The second list has its strips fitted to the density that the first one found.
    for _ in 0..2 {
        let search = Search {
            reach,
            skin: 3.0,
            margin: 5.0,
            pair_limit: 1 << 20,
            types: 1,
        };
        neighbours
            .rebuild(&points, &vec![0; points.len()], sizes, search)
            .unwrap();
        let (cell, mut listed) = (
            |slot: usize| neighbours.slots()[slot].cell as usize,
            Vec::new(),
        );
        for (slots, _, partners) in neighbours.clusters() {
            for partner in partners {
                let lanes = (0..LANES).filter(|lane| partner.lanes() >> lane & 1 == 1);
                listed.extend(lanes.map(|lane| (cell(slots.start + lane), cell(partner.slot()))));
            }
        }
        let near = |i, j| (reach * sizes.between(i, j) + 3.0).max(sizes.between(i, j) + 5.0);
        assert_lists(listed, &points, &near);
        let mut close = Vec::new();
        neighbours.close_pairs(|pairs| {
            close.extend(
                pairs
                    .iter()
                    .map(|&[i, j]| (cell(i as usize), cell(j as usize))),
            )
        });
        assert_lists(close, &points, &|i, j| sizes.between(i, j) + 5.0);
    }
}

/// Random moves of up to so many small diameters, and where they take the cells, both in the order of the slots.
fn wander<const W: usize>(forces: &Forces<W>, far: f64) -> (Vec<[f32; W]>, Vec<[f64; W]>, Sizes) {
    let (slots, mut random) = (forces.neighbours.slots(), Random::new(0));
    let mut step = || {
        resized::<3, W>(random.in_ball(axes(W))).map(|x| (far * forces.scales.diameter * x) as f32)
    };
    let moves: Vec<_> = slots.iter().map(|_| step()).collect();
    let points = slots
        .iter()
        .zip(&moves)
        .map(|(slot, &by)| moved(slot.position, by))
        .collect();
    (
        moves,
        points,
        forces
            .sizes
            .among(&Vec::from_iter(slots.iter().map(|slot| slot.cell as usize))),
    )
}

#[track_caller]
fn assert_close<const W: usize>(
    fast: impl Iterator<Item = [f64; W]>,
    plain: Velocities<W>,
    share: f64,
    of: &Scenario,
) {
    for (ours, (plain, size)) in fast.zip(plain) {
        let allowed = share * (size + of.mass * of.repulsion);
        assert!(
            distance_squared(ours, plain).sqrt() < allowed,
            "{ours:?} against {plain:?}"
        );
        assert!(ours[axes(W)..].iter().all(|&padding| padding == 0.0));
    }
}

fn check_contacts<const W: usize>(mut scenario: Scenario, cells: &Cells) {
    let points = cells.points::<W>();
    let mut forces = cells.forces(&mut scenario, vec![0; points.len()]);
    forces.velocities(&points, &mut points.clone()).unwrap();
    let (moves, points, sizes) = wander(&forces, 0.1);
    let mut fast = vec![[0.0; W]; points.len()];
    ContactList::new(&forces).add(&moves, &mut fast);
    let plain = reference_contacts(&scenario, &points, &sizes);
    assert_close(
        fast.iter().map(|it| it.map(f64::from)),
        plain,
        2e-5,
        &scenario,
    );
}

fn check_exact_contacts<const W: usize>(mut scenario: Scenario, cells: &Cells) {
    let points = cells.points::<W>();
    let mut forces = cells.forces(&mut scenario, vec![0; points.len()]);
    forces.contact_margin = Some(0.7 * forces.scales.diameter);
    forces.velocities(&points, &mut points.clone()).unwrap();
    // Far enough for unlikely pairs to touch, and not for unlisted ones.
    let (moves, points, sizes) = wander(&forces, 0.35);
    let (mut contacts, mut fast) = (ExactContacts::new(&forces), vec![[0.0; W]; points.len()]);
    contacts.rebuild(&forces);
    contacts.add(&moves, &mut fast);
    scenario.adhesion[0][0] = 0.0;
    let plain = reference_velocities(&scenario, &points, &vec![0; points.len()], &sizes);
    // An offset is rounded to 10⁻⁶ µm, and nuclei that all but coincide push as its inverse cube.
    assert_close(
        fast.iter().map(|it| it.map(f64::from)),
        plain,
        2e-4,
        &scenario,
    );
}

fn check_all_forces<const W: usize>(mut scenario: Scenario, cells: &Cells) {
    let (mut points, mut random) = (cells.points::<W>(), Random::new(0));
    let kinds: Vec<u8> = (0..points.len()).map(|i| (i * i % 11 % 6) as u8).collect();
    let mut forces = cells.forces(&mut scenario, kinds.clone());
    let [mut fast, mut with_stiffness] = [(); 2].map(|()| vec![[0.0; W]; points.len()]);
    for _ in 0..5 {
        forces.velocities(&points, &mut fast).unwrap();
        forces
            .velocities_and_stiffness(&points, &mut with_stiffness)
            .unwrap();
        assert_eq!(fast, with_stiffness);
        let plain = reference_velocities(&scenario, &points, &kinds, &cells.sizes);
        // A grain follows the largest cell.
        assert_close(
            fast.iter().copied(),
            plain,
            2e-5 * cells.sizes.largest / cells.sizes.smallest,
            &scenario,
        );
        (points.iter_mut()).for_each(|at| *at = along(*at, resized(random.in_ball(axes(W))), 2.0));
    }
}

/// The fastest rate of decay, by the power method on differences of the scalar reference.
fn stiffest_mode<const W: usize>(scenario: &Scenario, points: &[[f64; W]], sizes: &Sizes) -> f64 {
    let (kinds, mut random) = (vec![0; points.len()], Random::new(0));
    let mut mode: Vec<[f64; W]> = points
        .iter()
        .map(|_| resized(random.in_ball(axes(W))))
        .collect();
    let (at_rest, mut rate) = (reference_velocities(scenario, points, &kinds, sizes), 1.0);
    for _ in 0..60 {
        let shifted: Vec<_> = points
            .iter()
            .zip(&mode)
            .map(|(&at, &by)| along(at, by, 1e-6))
            .collect();
        let changes = reference_velocities(scenario, &shifted, &kinds, sizes)
            .into_iter()
            .zip(&at_rest);
        mode = changes
            .map(|(now, then)| difference(then.0, now.0).map(|it| 1e6 * it))
            .collect();
        rate = mode
            .as_flattened()
            .iter()
            .map(|it| it * it)
            .sum::<f64>()
            .sqrt();
        mode.as_flattened_mut()
            .iter_mut()
            .for_each(|it| *it /= rate);
    }
    rate
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn neighbour_lists_equal_brute_force(cells in clumps(), reach in 1.001..15.0) {
        check_lists::<PLANE>(&cells, reach);
        check_lists::<SPACE>(&cells, reach);
    }

    #[test]
    fn the_contact_loop_equals_its_scalar_reference(scenario in six_types(), cells in clumps()) {
        check_contacts::<PLANE>(scenario.clone(), &cells);
        check_contacts::<SPACE>(scenario, &cells);
    }

    #[test]
    fn the_exact_contacts_are_all_forces_but_adhesion(scenario in six_types(), cells in clumps()) {
        check_exact_contacts::<PLANE>(scenario.clone(), &cells);
        check_exact_contacts::<SPACE>(scenario, &cells);
    }

    #[test]
    fn the_simd_loop_equals_its_scalar_reference_as_cells_wander(scenario in six_types(), cells in clumps()) {
        check_all_forces::<PLANE>(scenario.clone(), &cells);
        check_all_forces::<SPACE>(scenario, &cells);
    }
}

#[test]
fn the_stiffness_bound_is_that_of_a_packed_lattice() {
    // The stiffest mode of a triangular lattice of springs k has the eigenvalue 6k, and that of a face-centred cubic 8k.
    // In space the bound is a little higher at the surface.
    for (dimensions, mode, excess) in [(2, 6.0, 1e-4), (3, 8.0, 0.1)] {
        let scenario = Scenario {
            dimensions,
            adhesion: vec![vec![0.0; 2]; 2],
            start: Start::Lattice { spacing: 19.0 },
            ..Scenario::default()
        };
        let stiffness = Simulation::new(&scenario)
            .unwrap()
            .pace()
            .unwrap()
            .stiffness;
        assert!(
            (-1e-4..excess).contains(&(stiffness / (mode * 0.0018 * 10.0) - 1.0)),
            "{stiffness}"
        );
    }
}

#[test]
fn no_mode_of_a_crowd_of_many_sizes_is_stiffer_than_the_bound() {
    fn check<const W: usize>(radius: f64) {
        let mut random = Random::new(3);
        let cells = Cells {
            points: (0..60)
                .map(|_| random.in_ball(3).map(|x| radius * x))
                .collect(),
            sizes: Sizes::new((0..60).map(|_| 10.0 + 30.0 * random.uniform()).collect()),
        };
        let (mut scenario, points) = (
            Scenario {
                s: 0.5,
                ..Scenario::default()
            },
            cells.points::<W>(),
        );
        let mut forces = cells.forces(&mut scenario, vec![0; 60]);
        let bound = forces
            .velocities_and_stiffness(&points, &mut points.clone())
            .unwrap();
        let share = stiffest_mode(&scenario, &points, &cells.sizes) / bound;
        assert!((0.4..=1.001).contains(&share), "{share} at {radius}");
    }
    for radius in [25.0, 40.0] {
        check::<PLANE>(2.0 * radius);
        check::<SPACE>(radius);
    }
}
