use quick_xml::events::Event;

use super::*;
use crate::study::Study;
use crate::study::infer::{
    Assumptions, Cell, Check, Comparison, Data, Figure, Frame, Problem, Share, Source, Verdict,
};

/// Cells on a square grid, of which nothing could be told.
fn unanswered(count: usize, types: &[String]) -> Inference {
    let cell = |index: usize| Cell {
        at: [index % count.isqrt(), index / count.isqrt()].map(|place| 20.0 * place as f64),
        kind: (index % types.len()) as u8,
        is_on_edge: index.is_multiple_of(7),
    };
    let data = Data {
        source: Source {
            table: "<b>&\u{1}.csv".into(),
            frames: vec!["3".into()],
            unit: "µm".into(),
            ..Source::default()
        },
        types: types.to_vec(),
        frames: vec![Frame {
            heights: Vec::new(),
            points: Vec::from_iter((0..types.len()).map(|index| [index as f64; 2])),
            kinds: Vec::from_iter(0..types.len() as u8),
        }],
    };
    let too_few = Problem::new(data, &Assumptions::default()).unwrap();
    let report = Report {
        cells: count,
        ..too_few.reduce(&[]).unwrap().report
    };
    Inference {
        report,
        cells: (0..count).map(cell).collect(),
        run: Vec::new(),
        scenario: None,
    }
}

/// With every estimate, but for the adhesion of the last type to itself.
fn answered(count: usize, types: &[String]) -> Inference {
    fn matrix<T: Copy>(size: usize, value: T) -> Option<Vec<Vec<Option<T>>>> {
        let mut matrix = vec![vec![Some(value); size]; size];
        matrix[size - 1][size - 1] = None;
        Some(matrix)
    }
    let verdict = Verdict::Describes;
    let comparison = Comparison {
        bin_width: 2.0,
        data: vec![0.0, 0.6, 0.4],
        model: vec![0.0, 0.5, 0.5],
        low: vec![0.0, 0.4, 0.4],
        high: vec![0.0, 0.6, 0.6],
        distance: 0.1,
        scatter: 0.1,
        verdict,
    };
    let check = Check {
        runs: 2,
        odd_types: Vec::new(),
        nearest_neighbour: comparison.clone(),
        unevenness: Figure {
            data: 0.01,
            runs: vec![0.01; 2],
            verdict,
        },
        empty_space: comparison.clone(),
        radial_distribution: comparison,
        unlike_contacts: Some(Share {
            data: 0.3,
            runs: vec![0.28, 0.31],
            chance: 0.5,
            verdict,
        }),
    };
    let mut inference = unanswered(count, types);
    inference.run = inference.cells.clone();
    inference.report = Report {
        verdict,
        diameter: Some(20.5),
        diameter_interval: Some([20.1, 20.9]),
        noise: Some(0.07),
        noise_interval: Some([0.06, 0.08]),
        adhesion: matrix(types.len(), 2.25),
        adhesion_interval: matrix(types.len(), [1.5, 3.0]),
        strength: matrix(types.len(), 0.7),
        strength_interval: matrix(types.len(), [0.55, 0.85]),
        check: Some(check),
        ..inference.report
    };
    inference
}

/// The sheet, once it has passed for well-formed XML with only our elements and finite numbers.
fn checked_sheet(inference: &Inference) -> String {
    let document = sheet(inference, Theme::LIGHT);
    let mut reader = quick_xml::Reader::from_str(&document);
    while reader.read_event().unwrap() != Event::Eof {}
    for barred in ["<b>", "\u{1}", "NaN", "inf ", "2147483647"] {
        assert!(!document.contains(barred), "{barred}");
    }
    document
}

fn names(count: usize) -> Vec<String> {
    let name = |index| format!("<b>{index}\u{1}{}", "W".repeat(95));
    (0..count).map(name).collect()
}

#[test]
fn a_sheet_without_estimates_names_its_table_and_grows_with_its_warnings() {
    let height = |sheet: &str| sheet.split('"').nth(5).unwrap().parse::<f64>().unwrap();
    for count in [0, 1, 9] {
        let mut inference = unanswered(count, &names(1));
        let bare = checked_sheet(&inference);
        assert!(bare.contains("&lt;b&gt;&amp; .csv, frame 3"));
        assert!(bare.contains(env!("CARGO_PKG_VERSION")));
        assert!(!bare.contains("Adhesion") && !bare.contains("Warnings"));

        let mut warning = inference.report.warnings[0].clone();
        warning.text = "Beware ".repeat(100);
        inference.report.warnings = vec![warning; 5];
        let warned = checked_sheet(&inference);
        assert_eq!(warned.matches("Beware").count(), 500);
        assert!(height(&warned) > height(&bare) + 300.0);
    }
}

#[test]
fn every_entry_of_the_matrix_is_shown() {
    // A chart has each entry once, and a table both halves of the matrix.
    for (types, entries) in [(1, 1), (2, 3), (3, 6), (4, 16), (5, 25), (6, 36)] {
        let names = Vec::from_iter((0..types).map(|kind| kind.to_string()));
        let sheet = checked_sheet(&answered(100, &names));
        assert_eq!(sheet.matches("1.50 to 3.00").count(), entries - 1);
        assert!(sheet.contains("0.0700 µm²/s (0.0600 to 0.0800)"));
        let is_charted = (2..=MOST_CHARTED).contains(&types);
        assert_eq!(sheet.contains("0.55 to 0.85"), is_charted);
        assert_eq!(
            sheet.matches("cannot tell").count(),
            1 + usize::from(is_charted)
        );
        assert!(sheet.contains("20.5 µm (20.1 to 20.9)"));
    }
}

#[test]
fn pairs_that_cannot_be_told_share_a_sentence() {
    for (told, sentences) in [(0, 1), (1, 2), (5, 6), (6, 6)] {
        let mut inference = answered(100, &names(4));
        for (index, pair) in inference.report.pairs.iter_mut().enumerate() {
            pair.text = "They should mix or sort.".into();
            pair.confidence = (index < told).then_some(0.99);
        }
        let sheet = checked_sheet(&inference);
        assert_eq!(sheet.matches("should mix or sort").count(), sentences);
    }
}

#[test]
fn the_numbers_of_a_model_that_fails_are_only_a_remark() {
    let mut inference = answered(100, &names(2));
    inference.report.verdict = Verdict::DoesNotDescribe;
    let sheet = checked_sheet(&inference);
    assert!(sheet.contains("no measurement") && !sheet.contains("95%"));
}

#[test]
fn a_large_picture_is_shown_in_part() {
    let mut inference = answered(200_000, &names(6));
    let sheet = checked_sheet(&inference);
    assert_eq!(sheet.matches(" of 200,000 cells").count(), 2);
    assert!(sheet.len() < 1_000_000, "{} bytes", sheet.len());

    inference.cells.fill(inference.run[0]);
    inference.run.clear();
    assert!(checked_sheet(&inference).len() < 1_000_000);
}
