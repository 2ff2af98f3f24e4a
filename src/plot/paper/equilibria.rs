//! The start, and the cells after 8 h in the paper's six cases.

use super::picture::{NUCLEUS_KEYS, Scale};
use super::sheet::Sheet;
use crate::plot::Rect;
use crate::study::paper::Run;

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "Collapse below F*, a crystal above it",
        "100 cells after 8 h, all from one start and at one scale",
    );
    let corner = [area.right, area.bottom - 12.0];
    let area = sheet.legend(area, &NUCLEUS_KEYS);
    let (label, grid) = (sheet.pen.label(), area.inset([26.0, 0.0, 0.0, 260.0]));
    // A collapsed aggregate needs less room than a crystal.
    let divide = grid.top + 0.36 * grid.height();
    let rows = [grid.above(divide), grid.below(divide)];
    let frame = |row: usize, column| {
        rows[row]
            .tile([3, 1], [12.0, 0.0], column)
            .inset([0.0, 0.0, 26.0, 0.0])
    };
    let scale = Scale::common(frame(1, 0), runs, 240.0);

    let start = Rect::new([area.left, divide - 60.0], [200.0, frame(0, 0).height()]);
    sheet
        .pen
        .text([start.centre()[0], start.top - 4.0], "Start", label.bold());
    picture(sheet, start, scale, &runs[0]);
    for (row, runs) in runs[1..].chunks(3).enumerate() {
        let at = [grid.left - 14.0, rows[row].centre()[1] - 13.0];
        sheet.regime(at, &runs[0], label.upward());
        for (column, run) in runs.iter().enumerate() {
            let frame = frame(row, column);
            if row == 0 {
                sheet.pen.text(
                    [frame.centre()[0], area.top + 10.0],
                    &format!("s = {}", run.job.scenario.s),
                    label.bold(),
                );
            }
            picture(sheet, frame, scale, run);
        }
    }
    scale.bar(sheet, corner);
}

fn picture(sheet: &mut Sheet, frame: Rect, scale: Scale, run: &Run) {
    scale.picture(sheet, frame, run);
    if let Some(record) = run.record() {
        let text = format!(
            "dₘᵢₙ {:.1} µm, dₘₐₓ {:.0} µm",
            record.end.d_min, record.end.d_max
        );
        sheet.pen.text(
            [frame.centre()[0], frame.bottom + 8.0],
            &text,
            sheet.pen.label(),
        );
    }
}
