//! The same twelve nuclei, as other programs save them.

use super::*;
use crate::io::table::Unit;

/// Checks the rows of one frame, whose pixels and slices are so far apart.
fn assert_twelve(name: &str, table: &Table, [pixel, slice]: [f64; 2], tolerance: f64) {
    let rows = table
        .rows_of(table.frame_names().first().map(String::as_str))
        .unwrap();
    assert_eq!(rows.len(), 12, "{name}");
    for k in 0..12 {
        let place = [12 + k % 4 * 20, 12 + k / 4 * 20].map(|at| pixel * f64::from(at));
        let is_it = |&row: &usize| {
            let z = table.heights.values.get(row).unwrap_or(&0.0);
            (0..2).all(|axis| (table.points[row][axis] - place[axis]).abs() <= tolerance)
                && (z - slice * f64::from(3 + k % 2 * 3)).abs() <= tolerance
        };
        assert!(
            rows.iter().any(is_it),
            "{name} lacks {k}: {:?} {:?}",
            table.points,
            table.heights
        );
    }
}

#[test]
fn every_way_of_saving_a_picture_gives_the_same_nuclei_in_pixels() {
    let names = "big-endian-tiles.tif float.tif signed.tif lookup-table.tif inverting-table.tif planar.tif lzw.tif packbits.tif 16-bits.png blue.jpg alpha.png";
    for name in names.split(' ') {
        let table = read(&saved(name));
        assert_twelve(name, &table, [1.0, 0.0], 0.3);
        assert_eq!(table.unit, Some(Unit::Px), "{name}");
        assert!(
            table.kinds.is_none() && !table.image.unwrap().is_mask,
            "{name}"
        );
    }
}

#[test]
fn every_kind_of_mask_gives_exactly_its_centres() {
    for name in "large-labels.tif binary.png inverted.tif colours.png palette.tif".split(' ') {
        assert_twelve(
            name,
            &read(&saved(&format!("mask-{name}"))),
            [1.0, 0.0],
            0.0,
        );
    }
    let stack = saved("mask-stack.tif");
    assert_twelve("stack", &read(&stack), [1.0, 1.0], 0.0);
    assert!(has_note(&read(&stack), "z counts them"));
    let spaced = Table::read(&stack, &chosen(r#"{"slice_spacing": 2.5}"#)).unwrap();
    assert_twelve("spaced", &spaced, [1.0, 2.5], 0.0);
}

#[test]
fn a_hyperstack_gives_its_channels_slices_times_and_sizes() {
    for (name, stain, frames) in [
        ("hyperstack.tif", "Hoechst", 2),
        ("stack.ome.tif", "DAPI", 0),
    ] {
        let table = read(&saved(name));
        assert_twelve(name, &table, [0.5, 1.0], 0.15);
        assert_eq!(
            (table.unit, table.frame_names().len()),
            (Some(Unit::Um), frames)
        );
        assert!(
            table.description().contains(&format!("in `{stain}` of")),
            "{}",
            table.description()
        );
    }
}

#[test]
fn a_given_pixel_size_replaces_that_of_the_file() {
    let choices = chosen(r#"{"scale": 2}"#);
    let table = Table::read(&saved("stack.ome.tif"), &choices).unwrap();
    assert_twelve("scaled", &table, [1.0, 2.0], 0.3);
    assert_eq!(table.scale(&choices).unwrap(), Some(2.0));
}

#[test]
fn a_film_that_is_saved_as_slices_is_read_as_frames_unless_the_user_objects() {
    let table = read(&saved("film.tif"));
    assert_eq!(table.frame_names(), ["1", "2", "3", "4", "5", "6"]);
    assert!(has_note(&table, "taken as frames"));
    let table = Table::read(&saved("film.tif"), &chosen(r#"{"planes": "slices"}"#)).unwrap();
    assert!(table.frames.is_none());
    assert_twelve("film", &table, [1.0, 0.0], 0.3);
}
