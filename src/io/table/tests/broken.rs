//! What is ambiguous, broken or no table at all.

use std::io::{Cursor, Read};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::scenario::Scenario;

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, message) in [
        ("", "no row holds a position"),
        ("x,y\n", "no row holds a position"),
        ("{\"s\": 1}", "this is JSON"),
        ("II*\0", "TIFF image is damaged"),
        ("x,y\n1,\0 2\n", "a binary file"),
        ("PK\x03\x04", "the workbook cannot be read"),
        ("Area,Mean\n1,2\n", "choose them from `Area`, `Mean`"),
        (
            "1,5,2,25\n7,75,3,5\n4,1,8,2\n2,2,6,125\n",
            "cannot tell which columns",
        ),
        (
            "0 1 5.5 6\n0 2 30 7\n0 3 50 9\n1 1 6 5\n1 2 31 8\n1 3 52 4\n",
            "cannot tell which columns",
        ),
        ("x,y\n1,5,2,25\n", "line 2: 4 fields where 2 are expected"),
        (
            "id x y z\n1 2 3 4\n2 3 4\n",
            "line 3: 3 fields where 4 are expected",
        ),
        (
            "x;y\n1.5;2\n\n\n3,5;4\n",
            "line 5: `3,5` in column `x` is not a number with a decimal point",
        ),
        ("x;y\n1,5;2\n12.Mai;4\n", "line 3: `12.Mai`"),
        ("x,y\r\n1,2\r\n1e300,4\r\n", "line 3: `1e300` is too large"),
        ("x,y,type\n1,2,a\n3,4,\"b\n5,6,c\n", "line 3: a quote opens"),
        ("x,y\n1,2\ny,x\n3,4\n", "line 3: another header"),
        ("x (px),y (µm)\n1,2\n", "x is in px but y is in µm"),
        (
            "index,shape-type,vertex-index,axis-0,axis-1\n0,polygon,0,1,2\n",
            "corners of napari shapes",
        ),
        (
            "ImageNumber,Mean_Nuclei_Location_Center_X,Mean_Nuclei_Location_Center_Y\n1,2,3\n",
            "cannot tell which columns",
        ),
        ("x,y,unit\n1,2,um\n3,4,mm\n", "line 3: the unit changes"),
    ] {
        let error = error(text, "{}").to_string();
        assert!(error.contains(message), "{text:?} gave {error}");
    }
    let too_large = error(vec![0; MAX_BYTES + 1], "{}");
    assert!(matches!(too_large, TableError::TooLarge));
}

#[test]
fn skipped_rows_are_listed_with_their_reason() {
    let table = read("id,x,y,area\n1,,2,9\n2,1,2,9\n\n3,NaN,4,9\n# moved\nMean,1,2,9\n4,5,6");
    let skipped = (table.skipped.iter()).map(|row| format!("{}: {}", row.line, row.reason));
    let expected = [
        "2: `x` is empty",
        "5: `x` is `NaN`, not a number",
        "6: a comment",
        "7: a summary of other rows",
        "8: the file ends in mid-row",
    ];
    assert_eq!(Vec::from_iter(skipped), expected);
    assert_eq!(table.points, [[1.0, 2.0]]);
}

#[test]
fn doubtful_readings_get_a_note() {
    for (text, note) in [
        ("x,y,area\n1,2,3\n4,5\n", "Line 3 has fewer fields"),
        ("x,y,type\n1,2,dark\n4,5,Dark\n", "kept as two types"),
        ("x,y,type\n1,2,GFP\n4,5,ＧＦＰ\n", "kept as two types"),
        ("x,y,x,y\n1,2,3,4\n", "further positions"),
    ] {
        assert!(has_note(&read(text), note), "{text}");
    }
    let overruled = chosen("x (um),y (um)\n1,2\n", r#"{"unit": "px"}"#);
    assert!(has_note(&overruled, "says µm, but is read in px"));
}

/// Whatever reads must also be finite, and fit to start a simulation or be refused.
fn read_and_use(bytes: &[u8]) {
    let Ok(table) = Table::read(bytes, &Choices::default()) else {
        return;
    };
    assert!(table.points.iter().flatten().all(|value| value.is_finite()));
    assert!(!table.description().is_empty());
    let colony = colony_of(&table, table.frame_names().first().map(String::as_str)).unwrap();
    if let Err(error) = colony.scenario(&Scenario::default(), 20.0, &mut Vec::new()) {
        assert!(error.to_string().starts_with("`start."), "{error}");
    }
}

type Edit = (Index, usize, Vec<u8>);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let words = [
        ",", ";", "\t", " ", "\n", "\r", "\"", "#", ".", "-", "x", "y", "µ", "0", "99999", "1e999",
        "axis-0", "<", "A",
    ];
    let insertion = prop_oneof![4 => select(words.to_vec()).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..3)];
    prop::collection::vec(
        (
            any::<Index>(),
            prop_oneof![4 => 0..3usize, 1 => 0..90usize],
            insertion,
        ),
        1..8,
    )
}

fn edited(mut bytes: Vec<u8>, edits: &[Edit]) -> Vec<u8> {
    for (at, cut, insertion) in edits {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + cut), insertion.iter().copied());
    }
    bytes
}

fn fixtures() -> Vec<Vec<u8>> {
    let entries = std::fs::read_dir("tests/tables").unwrap();
    let names = BTreeSet::from_iter(entries.map(|entry| entry.unwrap().file_name()));
    names.iter().map(fixture).collect()
}

/// The workbook with edits in one part, behind a valid checksum.
fn edited_workbook(part: Index, edits: &[Edit]) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(fixture("workbook.xlsx"))).unwrap();
    let changed = part.index(archive.len());
    zipped((0..archive.len()).map(|index| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        let bytes = edited(bytes, if index == changed { edits } else { &[] });
        (String::from_utf8_lossy(file.name_raw()).into(), bytes)
    }))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(1500) })]

    #[test]
    fn no_bytes_make_it_panic(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        read_and_use(&bytes);
    }

    #[test]
    fn no_edit_of_a_table_makes_it_panic(table in select(fixtures()), edits in edits()) {
        read_and_use(&edited(table, &edits));
    }

    #[test]
    fn no_edit_inside_a_workbook_makes_it_panic(part in any::<Index>(), edits in edits()) {
        read_and_use(&edited_workbook(part, &edits));
    }
}
