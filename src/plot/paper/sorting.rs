//! Mixing, sorting and engulfment, for three values of s.

use super::picture::Scale;
use super::sheet::Sheet;
use crate::plot::{Key, Point, Rect, Theme};
use crate::study::paper::Run;
use crate::study::paper::design::PATTERNS;
use crate::study::percent;

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "Three patterns from three orders of adhesion, whatever s is",
        "400 light (L) and 400 dark (D) cells after 48 h. Repulsion 100 and adhesions as shown, in µm/(µg s).",
    );
    let corner = [area.right, area.bottom - 12.0];
    let [light, dark, ..] = Theme::TYPES.map(Key::Disc);
    let area = sheet.legend(area, &[(light, "light"), (dark, "dark")]);
    let (label, note) = (sheet.label, sheet.note);
    let grid = area.inset([48.0, 0.0, 0.0, 250.0]);
    let side = grid.tile([3, 3], [0.0, 4.0], 0).height();
    let frame = |index| {
        let tile = grid.tile([3, 3], [0.0, 4.0], index);
        Rect::spanning([tile.left, tile.top], [tile.left + side, tile.bottom])
    };
    let scale = Scale::common(frame(0), runs, 910.0);

    let start = Rect::new([area.left - 6.0, grid.top], [side; 2]);
    sheet.text([start.centre()[0], area.top + 10.0], "Start", label.bold());
    scale.picture(sheet, start, &runs[0]);
    glossary(sheet, [area.left, frame(3).top + 50.0]);
    for (index, (name, [light, cross, dark])) in PATTERNS.into_iter().enumerate() {
        let [x, _] = frame(index).centre();
        sheet.text([x, area.top + 10.0], name, label.bold());
        let adhesions = format!("LL {light}, LD {cross}, DD {dark}");
        sheet.text([x, area.top + 33.0], &adhesions, note);
    }
    for (index, run) in runs[1..].iter().enumerate() {
        let frame = frame(index);
        if index % 3 == 0 {
            let at = [frame.left - 14.0, frame.centre()[1]];
            let name = format!("s = {}", run.job.scenario.s);
            sheet.text(at, &name, label.bold().upward());
        }
        scale.picture(sheet, frame, run);
        measures(sheet, frame, run);
    }
    scale.bar(sheet, corner);
}

fn glossary(sheet: &mut Sheet, [x, mut y]: Point) {
    let terms = [
        (
            "unlike",
            "share of contacts that join\na light cell to a dark one",
        ),
        (
            "dark rim",
            "dark share of the cells with\nfewer than five contacts",
        ),
        ("dₘᵢₙ", "least distance between\ntwo cells"),
    ];
    for (term, meaning) in terms {
        sheet.text([x, y], term, sheet.label.left());
        for (line, down) in meaning.lines().zip([22.0, 41.0]) {
            sheet.text([x, y + down], line, sheet.note.left());
        }
        y += 76.0;
    }
}

/// Writes the measures of a run to the right of its picture.
fn measures(sheet: &mut Sheet, frame: Rect, run: &Run) {
    let Some(end) = run.end() else { return };
    let lines = [
        (percent(end.heterotypic_fraction), "unlike"),
        (percent(end.dark_rim_share), "dark rim"),
        (format!("{:.1} µm", end.d_min), "dₘᵢₙ"),
    ];
    for ((value, name), down) in lines.into_iter().zip([0.0, 50.0, 100.0]) {
        let [x, y] = [frame.right + 4.0, frame.centre()[1] - 60.0 + down];
        sheet.text([x, y], &value, sheet.label.left());
        sheet.text([x, y + 19.0], name, sheet.note.left());
    }
}
