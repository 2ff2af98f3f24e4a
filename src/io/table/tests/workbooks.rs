//! Workbooks of several sheets, and with numbers kept as text.

use super::*;

/// Each sheet is its attributes and its rows, with `|` between cells. A cell is text unless it is a number.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |value: &str| match value.parse::<f64>() {
        Ok(_) => format!("<c><v>{value}</v></c>"),
        Err(_) => format!(
            r#"<c t="inlineStr"><is><t>{}</t></is></c>"#,
            value.trim_start_matches('\'')
        ),
    };
    let row = |line: &str| {
        format!(
            "<row>{}</row>",
            line.split('|').map(cell).collect::<String>()
        )
    };
    let (mut parts, mut list, mut links) = (Vec::new(), String::new(), String::new());
    for (k, (attributes, rows)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet {attributes} sheetId="{k}" r:id="r{k}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{k}" Type="{RELATION}/worksheet" Target="worksheets/s{k}.xml"/>"#
        );
        let rows: String = rows.lines().map(row).collect();
        parts.push((
            format!("xl/worksheets/s{k}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    parts.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{list}</sheets></workbook>"#),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{links}</Relationships>"),
        ),
    ]);
    zipped(parts)
}

const GOOD: (&str, &str) = (r#"name="good""#, "x|y\n1|2");

#[test]
fn a_bad_sheet_is_passed_over_with_a_note() {
    for bad in ["x|y\n1|2\n12.Mai|4", "x|y\n1|a</row>"] {
        let book = workbook(&[(r#"name="bad""#, bad), GOOD]);
        let table = read(&book);
        assert_eq!(table.sheet.as_deref(), Some("good"), "{bad}");
        assert!(has_note(&table, "`bad` is passed over"));
        let error = error(&book, r#"{"sheet": "bad"}"#);
        assert!(matches!(error, TableError::InSheet { sheets, .. } if sheets.len() == 2));
    }
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    for state in ["hidden", "veryHidden"] {
        let hidden = format!(r#"name="old" state="{state}""#);
        let book = workbook(&[(&hidden, "x|y\n7|8"), (r#"name="notes""#, "Nothing here")]);
        let error = error(&book, "{}");
        assert!(
            error.remedy() == Some(Remedy::Sheet)
                && error.to_string().ends_with("the hidden `old`")
        );
        assert_eq!(chosen(&book, r#"{"sheet": "old"}"#).points, [[7.0, 8.0]]);
    }
}

#[test]
fn no_text_and_no_choice_changes_a_numeric_cell() {
    for (text, choices, expected) in [
        ("31,75", "{}", 31.75),
        ("'31.75", "{}", 31.75),
        ("1,031.75", "{}", 1031.75),
        ("1.031,75", "{}", 1031.75),
        ("31,750", r#"{"decimal": "comma"}"#, 31.75),
        ("31,750", r#"{"decimal": "point"}"#, 31750.0),
    ] {
        let rows = format!("x|y|note\n12.345|-0.251|0,5\n{text}|1000");
        let table = chosen(workbook(&[(GOOD.0, &rows)]), choices);
        assert_eq!(
            table.points,
            [[12.345, -0.251], [expected, 1000.0]],
            "{text}"
        );
    }
    let unsure = workbook(&[(GOOD.0, "x|y\n12.345|2\n31,750|4")]);
    assert_eq!(error(unsure, "{}").remedy(), Some(Remedy::Decimal));
}

#[test]
fn dates_name_frames_and_hidden_rows_are_named_as_the_cause() {
    let sheet = |name: &str| read_with(fixture("dates.xlsx"), &format!(r#"{{"sheet": "{name}"}}"#));
    let frames = |name| sheet(name).unwrap().frames.unwrap().names;
    assert_eq!(frames("days"), ["2024-01-01", "2024-01-02 12:30:05"]);
    assert_eq!(frames("hours"), ["00:30:00", "26:00:00"]);
    let folded = sheet("folded").unwrap_err().to_string();
    assert!(folded.contains("hidden or filtered out"));
}
