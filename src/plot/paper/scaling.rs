//! The six cases at equilibrium, as the number of cells and their mass change.

use super::picture::{NUCLEUS_KEYS, Scale};
use super::sheet::Sheet;
use crate::plot::{Rect, Stroke};
use crate::study::paper::Run;
use crate::study::paper::design::{HOUR, SERIES};

/// The height of a picture in the rows below F*, and in those above.
const HEIGHTS: [f64; 2] = [52.0, 114.0];
const CAPTION: f64 = 22.0;
/// Between the rows below F* and those above.
const GAP: f64 = 12.0;

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "The number of cells sets the shape; their mass sets only the time",
        "Each aggregate at equilibrium, with the time that it took and its diameter, all at one scale",
    );
    let corner = [area.right, area.bottom - 12.0];
    let area = sheet.legend(area, &NUCLEUS_KEYS);
    let table = area.inset([0.0, 0.0, 0.0, 52.0]);
    let column = |index: usize| {
        table
            .tile([3, 1], [24.0, 0.0], index / 3)
            .tile([3, 1], [0.0; 2], index % 3)
    };
    let largest = Rect::new([0.0; 2], [column(0).width(), HEIGHTS[1]]);
    let scale = Scale::common(largest, runs, 330.0);
    column_heads(sheet, column);

    let (label, mut top) = (sheet.pen.label(), table.top + 82.0);
    for (runs, height) in runs.chunks(27).zip(HEIGHTS) {
        sheet.pen.line(
            &[[area.left, top - 6.0], [area.right, top - 6.0]],
            Stroke::new(sheet.pen.theme.grid, 1.5),
        );
        let at = [area.left + 6.0, top + 1.5 * (height + CAPTION)];
        sheet.regime(at, &runs[0], label.upward());
        for row in runs.chunks(9) {
            let name = format!("s = {}", row[0].job.scenario.s);
            sheet.pen.text(
                [area.left + 34.0, top + 0.5 * height + 6.0],
                &name,
                sheet.pen.note().upward().coloured(sheet.pen.theme.ink),
            );
            for (index, run) in row.iter().enumerate() {
                picture(
                    sheet,
                    column(index).below(top).above(top + height),
                    scale,
                    run,
                );
            }
            top += height + CAPTION;
        }
        top += GAP;
    }
    scale.bar(sheet, corner);
}

fn column_heads(sheet: &mut Sheet, column: impl Fn(usize) -> Rect) {
    let (label, note) = (sheet.pen.label(), sheet.pen.note());
    for (series, (title, steps)) in SERIES.into_iter().enumerate() {
        let top = column(0).top;
        sheet.pen.text(
            [column(3 * series + 1).centre()[0], top + 10.0],
            title,
            label.bold(),
        );
        for (step, (count, mass)) in steps.into_iter().enumerate() {
            let [x, _] = column(3 * series + step).centre();
            sheet
                .pen
                .text([x, top + 36.0], &format!("N = {count}"), label);
            sheet.pen.text([x, top + 58.0], &format!("{mass} µg"), note);
        }
    }
}

fn picture(sheet: &mut Sheet, frame: Rect, scale: Scale, run: &Run) {
    scale.picture(sheet, frame, run);
    if let Some(record) = run.record() {
        let (end, more) = (record.end, if record.end.settled { "" } else { ">" });
        let text = format!("{more}{:.1} h, {:.0} µm", end.time / HOUR, end.d_max);
        sheet.pen.text(
            [frame.centre()[0], frame.bottom + 7.0],
            &text,
            sheet.pen.note().coloured(sheet.pen.theme.ink),
        );
    }
}
