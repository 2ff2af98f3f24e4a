//! Masks without labels, in which nuclei touch.

use super::scene::{Chance, PLAIN, Scene};
use super::*;

/// The mask in which each pixel has this value, by its column, its row and its height in pixels.
fn drawn(scene: &Scene, value: impl Fn([f64; 3]) -> u16) -> Table {
    let side = scene.side;
    let place = |at: usize| {
        [
            (at % side) as f64,
            (at / side % side) as f64,
            scene.spacing * (at / side / side) as f64,
        ]
    };
    let values = (0..side * side * scene.slices).map(|at| value(place(at)));
    let choices = match scene.slices {
        1 => "{}".to_owned(),
        _ => format!(r#"{{"slice_spacing": {}}}"#, scene.spacing),
    };
    Table::read(&scene.tiff(&[values.collect()]), &chosen(&choices)).unwrap()
}

/// The first of these balls that holds a place.
fn ball_at(centres: &[[f64; 3]], radius: f64, at: [f64; 3]) -> Option<usize> {
    let square = |centre: &[f64; 3]| {
        (0..3)
            .map(|axis| (at[axis] - centre[axis]).powi(2))
            .sum::<f64>()
    };
    centres
        .iter()
        .position(|centre| square(centre) < radius * radius)
}

fn assert_centres(table: &Table, centres: &[[f64; 3]], tolerance: f64) {
    assert!(table.image.as_ref().unwrap().is_mask);
    // A z that does not vary is dropped.
    let z = |row: usize| table.heights.values.get(row).map_or(centres[0][2], |&z| z);
    let found = table
        .points
        .iter()
        .enumerate()
        .map(|(row, &[x, y])| [x, y, z(row)]);
    let mut matches = Vec::from_iter(found.map(|at| ball_at(centres, tolerance, at)));
    matches.sort();
    assert_eq!(matches, Vec::from_iter((0..centres.len()).map(Some)));
}

#[test]
fn discs_that_touch_are_parted_and_keep_their_classes() {
    for (side, radius) in [(150, 5.0), (200, 8.0), (400, 25.0)] {
        let scene = Scene {
            side,
            radius,
            apart: 0.92,
            ..PLAIN
        };
        let centres = scene.centres();
        let binary = drawn(&scene, |at| {
            255 * u16::from(ball_at(&centres, radius, at).is_some())
        });
        assert_centres(&binary, &centres, 0.25 * radius);
        assert!(has_note(&binary, "parted at their necks") && binary.kinds.is_none());

        let classes = drawn(&scene, |at| {
            ball_at(&centres, radius, at).map_or(0, |own| 1 + own as u16 % 2)
        });
        assert_centres(&classes, &centres, 0.25 * radius);
        assert!(has_note(&classes, "taken for types"));
    }
}

#[test]
fn balls_that_touch_are_parted_however_far_apart_the_slices_are() {
    for (slices, spacing) in [(48, 1.0), (24, 2.0), (16, 3.0)] {
        let scene = Scene {
            side: 90,
            slices,
            spacing,
            radius: 9.0,
            apart: 0.9,
            ..PLAIN
        };
        let centres = scene.centres();
        let table = drawn(&scene, |at| ball_at(&centres, 9.0, at).is_some().into());
        // The edge of the stack cuts many, and moves their centres.
        assert_centres(&table, &centres, 4.0);
    }
}

#[test]
fn a_tissue_that_is_one_patch_gives_all_its_nuclei() {
    let place = |k: u32| {
        [
            14.0 + 15.0 * (f64::from(k % 12) + f64::from(k / 12 % 2) / 2.0),
            14.0 + 13.0 * f64::from(k / 12),
            0.0,
        ]
    };
    let scene = Scene { side: 200, ..PLAIN };
    for (count, classes) in [(2, 1), (168, 1), (168, 2)] {
        let centres = Vec::from_iter((0..count).map(place));
        let class = |own: usize| 1 + (own * classes / centres.len()) as u16;
        assert_centres(
            &drawn(&scene, |at| ball_at(&centres, 8.0, at).map_or(0, class)),
            &centres,
            1.0,
        );
    }
}

#[test]
fn a_lone_nucleus_stays_whole_though_oval_rough_or_holed() {
    let mut chance = Chance::new(3);
    for (slices, roughness, hole) in [
        (1, 0.0, 0.0),
        (1, 0.08, 0.0),
        (1, 0.0, 0.25),
        (16, 0.0, 0.0),
        (16, 0.0, 0.3),
    ] {
        let scene = Scene {
            side: 384,
            slices,
            spacing: 3.0,
            ..PLAIN
        };
        let shapes = Vec::from_iter((0..36).map(|_| [0; 5].map(|_| chance.uniform())));
        let middle = 1.5 * (slices - 1) as f64;
        let centre = |k: usize| {
            [
                31.5 + 64.0 * (k % 6) as f64,
                31.5 + 64.0 * (k / 6) as f64,
                middle,
            ]
        };
        let table = drawn(&scene, |at| {
            let k = at[0] as usize / 64 + at[1] as usize / 64 * 6;
            let [turn, tilt, size, stretch, phase] = shapes[k];
            let [x, y, z] = [0, 1, 2].map(|axis| at[axis] - centre(k)[axis]);
            let turned = |[a, b]: [f64; 2], by: f64| {
                [a * by.cos() + b * by.sin(), b * by.cos() - a * by.sin()]
            };
            let [x, y] = turned([x, y], 3.0 * turn);
            let [x, z] = turned([x, z], if slices > 1 { tilt } else { 0.0 });
            // Up to two and a half times as long as wide.
            let radius = if hole > 0.0 {
                9.0 + size
            } else {
                5.0 + 6.0 * size
            };
            let out = (x / (1.0 + 1.5 * stretch)).hypot(y).hypot(z) / radius;
            let rim = 1.0 + roughness * (9.0 * y.atan2(x) + 6.0 * phase).sin();
            u16::from(out < rim && x.hypot(y).hypot(z) >= hole * radius)
        });
        println!("{slices} slices, roughness {roughness}, hole {hole}");
        assert_centres(&table, &Vec::from_iter((0..36).map(centre)), 1.0);
    }
}

#[test]
fn a_label_is_one_cell_whatever_its_shape() {
    let scene = Scene { side: 200, ..PLAIN };
    for labels in [2, 9] {
        let place = |k: u32, x: f64| [x, 15.0 + 20.0 * f64::from(k), 0.0];
        let lobes =
            Vec::from_iter((0..2 * labels).map(|k| place(k / 2, 50.0 + 14.0 * f64::from(k % 2))));
        let table = drawn(&scene, |at| {
            ball_at(&lobes, 8.0, at).map_or(0, |own| 1 + own as u16 / 2)
        });
        assert_centres(
            &table,
            &Vec::from_iter((0..labels).map(|k| place(k, 57.0))),
            1e-9,
        );
    }
}

#[test]
fn the_labels_of_a_film_are_the_ids_of_its_cells() {
    let scene = Scene { side: 200, ..PLAIN };
    let place = |k: u32| {
        [
            20.0 + 30.0 * f64::from(k % 3),
            20.0 + 30.0 * f64::from(k / 3),
            0.0,
        ]
    };
    let centres = Vec::from_iter((0..9).map(place));
    let frame = |lost: u16| {
        let label = |at: u32| ball_at(&centres, 8.0, [at % 200, at / 200, 0].map(f64::from));
        let labels = (0..200 * 200).map(|at| label(at).map_or(0, |own| own as u16 + 1));
        Vec::from_iter(labels.map(|own| if own == lost { 0 } else { own }))
    };
    let choices = chosen(r#"{"planes": "frames"}"#);
    let table = Table::read(&scene.tiff(&[frame(9), frame(1)]), &choices).unwrap();
    let timing = table.timing(&["1".into(), "2".into()], Some("1h"));
    let moments = &timing.unwrap().unwrap().films[0].moments;
    assert_eq!(moments[0].ids[1..], moments[1].ids[..7]);
    assert!(moments[0].ids[0].is_some() && !moments[1].ids.contains(&moments[0].ids[0]));
}
