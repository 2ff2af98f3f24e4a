//! One clean table, as people and their programs save it.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use super::*;

fn clean() -> String {
    String::from_utf8(fixture("plain.csv"))
        .unwrap()
        .replace("x,y", "x (µm),y (µm)")
}

fn with_lines(change: fn(&str) -> String) -> String {
    clean().lines().map(change).collect()
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let table = Table::read(bytes.as_ref(), &Choices::default())
        .unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(
        (&table.points[..], table.unit),
        (&CELLS[..], Some(Unit::Um)),
        "{shown}"
    );
    assert_eq!(names(&table.kinds), KINDS, "{shown}");
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn any_usual_encoding() {
    let marked = format!("\u{FEFF}{}", clean());
    assert_clean(clean());
    assert_clean(&marked);
    assert_clean(utf16(&marked, u16::to_le_bytes));
    assert_clean(utf16(&marked, u16::to_be_bytes));
    assert_clean(WINDOWS_1252.encode(&clean()).0);
    assert_clean(SHIFT_JIS.encode(&clean().replace('µ', "μ")).0);
}

#[test]
fn utf16_without_a_mark_is_refused_unless_it_is_named() {
    let bytes = utf16(&clean(), u16::to_le_bytes);
    assert!(matches!(read_with(&bytes, "{}"), Err(TableError::NotText)));
    let named = read_with(&bytes, r#"{"encoding": "utf-16le"}"#);
    assert_eq!(named.unwrap().points, CELLS);
}

#[test]
fn excel_keeps_its_letters() {
    for name in ["a", "5 µm", "crête", "Größe", "niño"] {
        for rows in [1, 500] {
            let text = lines(
                "x (µm),y (µm),type",
                (0..rows).map(|_| format!("1,2,{name}")),
            );
            let table = read(WINDOWS_1252.encode(&text).0);
            assert_eq!(table.columns[0], "x (µm)");
            assert_eq!(names(&table.kinds)[0], name);
        }
    }
}

#[test]
fn a_doubtful_encoding_is_told_and_can_be_chosen() {
    let bytes = WINDOWS_1251.encode("x,y,type\n1,2,светлая\n").0;
    assert!(has_note(&read(&bytes), "choose its encoding"));
    let named = chosen(&bytes, r#"{"encoding": "cp1251"}"#);
    assert_eq!(names(&named.kinds), ["светлая"]);
    let damaged = read_with(b"x,y,type\n1,2,\xE9\n", r#"{"encoding": "utf-8"}"#);
    assert!(has_note(&damaged.unwrap(), "read as UTF-8"));
}

#[test]
fn any_spelling_of_the_unit() {
    for unit in [
        " (μm)",
        " (Âµm)",
        " [\u{FFFD}m]",
        " ?m",
        "_um",
        "/µm",
        " in microns",
        "（µm）",
    ] {
        assert_clean(clean().replace(" (µm)", unit));
    }
    assert_clean(clean().replace("x (µm),y (µm),type", "X (ΜM),Y (ΜM),TYPE"));
    assert_clean(clean().replace("x (µm),y (µm),type", "x,y,type\nµm,µm,"));
}

#[test]
fn any_separator_with_either_decimal_mark() {
    for separator in [";", "\t", " ", "   ", " ; ", "|"] {
        let text = clean().replace(',', separator);
        assert_clean(&text);
        assert_clean(text.replace('.', ","));
    }
    assert_clean(clean().replace(',', ", "));
    let quoted = with_lines(|line| format!("\"{}\"\n", line.replace(',', "\",\"")));
    assert_clean(quoted.replace('.', ","));
    assert_clean(quoted.replace("1050", "1,050"));
}

#[test]
fn any_line_end_and_clutter() {
    for end in [
        "\r\n",
        "\r",
        "\n\n",
        ",,\n",
        "\n,,\n",
        "\n# a remark, with 1, 2\n",
    ] {
        assert_clean(clean().replace('\n', end));
    }
    for title in [
        "Colony 3, day 2\n\n",
        "sep=,\n",
        "x,y\n",
        "# x, y and type\n",
        "Size,512,512\n",
    ] {
        assert_clean(title.to_owned() + &clean());
    }
    assert_clean(clean() + "Exported on 2024-03-01\n\u{1A}");
    // Cells copied from the middle of a sheet.
    let copied = with_lines(|line| format!("\t{}\t\r\n", line.replace(',', "\t")));
    assert_clean(copied);
}

#[test]
fn three_decimals_are_decimals_unless_whole_numbers_stand_beside_them() {
    assert_eq!(read("X;Y\n435,000;4,722\n").points, [[435.0, 4.722]]);
    assert_eq!(read("X;Y;Area\n435;4,722;1,5\n").points, [[435.0, 4.722]]);
    let unsure = "X;Y\n435;4,722\n";
    let asked = error(unsure, "{}");
    assert!(matches!(asked, TableError::AmbiguousNumber { line: 2, .. }));
    let grouped = chosen(unsure, r#"{"decimal": "point"}"#);
    assert!(grouped.points == [[435.0, 4722.0]] && has_note(&grouped, "thousands"));
}
