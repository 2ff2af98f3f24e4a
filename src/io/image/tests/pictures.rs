//! Finding nuclei, and correcting that.

use super::scene::{PLAIN, Scene};
use super::*;

#[test]
fn nuclei_are_found_with_nothing_typed() {
    for (name, scene) in [
        ("plain", PLAIN),
        (
            "touching",
            Scene {
                apart: 1.0,
                ..PLAIN
            },
        ),
        (
            "dim",
            Scene {
                noise: 0.5,
                ..PLAIN
            },
        ),
        ("unevenly lit", Scene { fall: 0.8, ..PLAIN }),
        (
            "small",
            Scene {
                radius: 2.5,
                ..PLAIN
            },
        ),
        (
            "large",
            Scene {
                radius: 30.0,
                side: 700,
                ..PLAIN
            },
        ),
        (
            "sparse",
            Scene {
                apart: 7.0,
                ..PLAIN
            },
        ),
    ] {
        let f1 = scene.f1(&read(&scene.tiff(&[scene.stain()])));
        assert!(f1 > 0.95, "{name}: {f1}");
    }
}

#[test]
fn a_tissue_in_space_is_found_and_gets_no_shape_without_its_spacing() {
    let scene = Scene {
        side: 120,
        slices: 30,
        spacing: 3.0,
        radius: 5.0,
        ..PLAIN
    };
    let (file, choices) = (
        scene.tiff(&[scene.stain()]),
        chosen(r#"{"slice_spacing": 3, "scale": 1}"#),
    );
    let table = Table::read(&file, &choices).unwrap();
    assert!(scene.f1(&table) > 0.95, "{}", scene.f1(&table));
    assert!(table.replicates("", &choices, None).is_ok());
    let refusal = read(&file)
        .replicates("", &Choices::default(), None)
        .err()
        .unwrap();
    assert!(refusal.to_string().contains("how far apart its slices are"));
}

#[test]
fn the_user_corrects_the_threshold_the_size_and_the_channel_and_leaves_out_regions() {
    let (all, faint) = (PLAIN.centres(), |number: usize| number.is_multiple_of(3));
    let file = PLAIN.tiff(&[
        PLAIN.channel(3, |number, _| if faint(number) { 0.25 } else { 1.0 }),
        PLAIN.stain(),
    ]);
    let found = |choices: &str| {
        let mut matches = PLAIN.matches(&Table::read(&file, &chosen(choices)).unwrap());
        matches.sort_unstable();
        matches
    };
    let those = |is_kept: &dyn Fn(usize) -> bool| {
        Vec::from_iter((0..all.len()).filter(|&number| is_kept(number)).map(Some))
    };
    assert_eq!(found("{}"), those(&|_| true));
    assert_eq!(
        found(r#"{"channel": "1", "threshold": 0.6}"#),
        those(&|number| !faint(number))
    );
    assert!(found(r#"{"nucleus_size": 60}"#).len() < all.len() / 3);
    let outside = those(&|number| all[number][0] > 100.0 && all[number][1] < 200.0);
    assert_eq!(
        found(r#"{"leave_out": ["0,0,100,300", "300, 300, 0, 200"]}"#),
        outside
    );
}

#[test]
fn a_scale_bar_and_its_caption_are_no_nuclei() {
    let mut pixels = Vec::from_iter(
        PLAIN
            .stain()
            .iter()
            .map(|value| (value.saturating_sub(3000) / 12) as u8),
    );
    pixels.resize(300 * 340, 25);
    for (columns, rows) in [
        (20..100, 328..333),
        (35..43, 312..322),
        (55..63, 312..322),
        (75..83, 312..322),
    ] {
        rows.for_each(|y| pixels[300 * y..][columns.clone()].fill(255));
    }
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, 300, 340)
        .write_header()
        .unwrap();
    writer.write_image_data(&pixels).unwrap();
    writer.finish().unwrap();
    let table = read(&file);
    assert!(has_note(&table, "scale bar"));
    assert_eq!(PLAIN.f1(&table), 1.0);
}
