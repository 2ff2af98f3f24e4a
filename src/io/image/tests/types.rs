//! Types from the intensities of channels and of columns.

use super::scene::{Chance, PLAIN, Scene};
use super::*;

/// The left is over three times as well lit as the right, and the types lie in bands across that.
const UNEVEN: Scene = Scene {
    fall: 0.7,
    noise: 0.02,
    ..PLAIN
};

fn is_marked(at: [f64; 3]) -> bool {
    (100.0..200.0).contains(&at[1])
}

fn assert_types(table: &Table, [unmarked, marked]: [&str; 2]) {
    assert!(UNEVEN.f1(table) > 0.98, "{}", UNEVEN.f1(table));
    let (centres, kinds) = (UNEVEN.centres(), table.kinds.as_ref().unwrap());
    let is_wrong = |(row, number): &(usize, Option<usize>)| {
        number.is_some_and(|number| {
            kinds.name(*row)
                != if is_marked(centres[number]) {
                    marked
                } else {
                    unmarked
                }
        })
    };
    assert_eq!(
        UNEVEN
            .matches(table)
            .into_iter()
            .enumerate()
            .filter(is_wrong)
            .count(),
        0
    );
}

#[test]
fn a_marker_with_two_modes_makes_two_types_under_uneven_light() {
    let marker = UNEVEN.channel(3, |_, at| if is_marked(at) { 1.0 } else { 0.25 });
    assert_types(
        &read(&UNEVEN.tiff(&[UNEVEN.stain(), marker.clone()])),
        ["channel 2 low", "channel 2 high"],
    );
    let file = UNEVEN.tiff(&[marker, UNEVEN.stain()]);
    assert_types(&read(&file), ["channel 1 low", "channel 1 high"]);
    assert!(
        Table::read(&file, &chosen(r#"{"marker": "none"}"#))
            .unwrap()
            .kinds
            .is_none()
    );
    let moved = Table::read(&file, &chosen(r#"{"type_threshold": 1e5}"#)).unwrap();
    assert_eq!(moved.kinds.unwrap().names, ["channel 1 low"]);
}

#[test]
fn each_type_may_have_its_own_channel() {
    let channel =
        |seed, side| UNEVEN.channel(seed, |_, at| if is_marked(at) == side { 1.0 } else { 0.05 });
    assert_types(
        &read(&UNEVEN.tiff(&[channel(3, false), channel(4, true)])),
        ["channel 1", "channel 2"],
    );
}

#[test]
fn a_marker_with_one_mode_makes_types_only_on_request() {
    for (seed, spread) in [(3, 0.0), (4, 0.4), (5, 0.8)] {
        let marker = UNEVEN.channel(seed, |number, _| {
            (spread * Chance::new(number as u64).normal()).exp()
        });
        let file = UNEVEN.tiff(&[UNEVEN.stain(), marker]);
        let table = read(&file);
        assert!(
            table.kinds.is_none() && has_note(&table, "of one type"),
            "{spread}"
        );
        let table = Table::read(&file, &chosen(r#"{"channel": "1", "marker": "2"}"#)).unwrap();
        assert!(table.kinds.is_some() && has_note(&table, "do not fall into two clear groups"));
    }
}

#[test]
fn a_measured_column_is_split_but_numbered_types_are_not() {
    let mut chance = Chance::new(1);
    let row = |k: usize| {
        let gfp = if k.is_multiple_of(4) { 1200.0 } else { 150.0 } * (0.3 * chance.normal()).exp();
        let gfp = if k == 1 {
            "NA".into()
        } else {
            format!("{gfp:.3}").replace('.', ",")
        };
        format!("{},5;{};{gfp};{}\n", 20 * (k % 20), 20 * (k / 20), k % 3)
    };
    let text = "x;y;gfp;code\n".to_owned() + &String::from_iter((0..400).map(row));
    let kinds = |choices: &str| {
        let kinds = Table::read(text.as_bytes(), &chosen(choices))
            .unwrap()
            .kinds
            .unwrap();
        (kinds.names.join(", "), kinds.counts())
    };
    assert_eq!(
        kinds(r#"{"type_column": "gfp"}"#),
        ("gfp high, gfp low, unclassified".into(), vec![100, 299, 1])
    );
    assert_eq!(
        kinds(r#"{"type_column": "gfp", "type_threshold": "0,5"}"#).1,
        [399, 1]
    );
    assert_eq!(kinds(r#"{"type_column": "code"}"#).0, "0, 1, 2");
    assert_eq!(
        kinds(r#"{"type_column": "code", "type_threshold": 1}"#).1,
        [133, 267]
    );
}
