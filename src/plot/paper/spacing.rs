//! The least distance against the ratio, in a panel for each s.

use super::sheet::{NUCLEUS, RATIO_TITLE, Sheet};
use crate::plot::{Axes, Axis, Key, Rect, Stroke, Theme};
use crate::study::paper::Run;
use crate::study::paper::design::REPULSIONS;

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "The least distance between two cells, on both sides of F*",
        "100 cells, 8 h after a random start in a disc of radius 40 µm",
    );
    let theme = sheet.pen.theme;
    let [stable, unstable] = marks(&theme);
    let keys = [
        (stable, "H-stable"),
        (unstable, "not H-stable"),
        (Key::Line(threshold_stroke(&theme)), "F*"),
        (
            Key::Patch(theme.bad.with_alpha(0.16)),
            "nuclei overlap: under 10 µm",
        ),
    ];
    let area = sheet.legend(area, &keys);
    let [across, down] = area.centre();
    sheet
        .pen
        .text([across, area.bottom - 8.0], RATIO_TITLE, sheet.pen.label());
    sheet.pen.text(
        [area.left + 8.0, down - 10.0],
        "Least distance dₘᵢₙ, µm",
        sheet.pen.label().upward(),
    );
    let panels = area.inset([0.0, 0.0, 24.0, 24.0]);
    for (index, runs) in runs.chunks(REPULSIONS.len()).enumerate() {
        panel(sheet, panels.tile([4, 2], [0.0, 8.0], index), runs);
    }
}

/// For a run that is H-stable, and for one that is not.
fn marks(theme: &Theme) -> [Key; 2] {
    [
        Key::Disc(theme.series[0]),
        Key::Ring(Stroke::new(theme.bad, 2.0)),
    ]
}

fn threshold_stroke(theme: &Theme) -> Stroke {
    Stroke::new(theme.ink, 1.4).dashed()
}

fn panel(sheet: &mut Sheet, area: Rect, runs: &[Run]) {
    let (theme, kernel) = (sheet.pen.theme, runs[0].job.scenario.kernel_with(1.0));
    let y = Axis::linear("", [-1.0, 21.0]).ticks(&[0.0, 5.0, 10.0, 15.0, 20.0]);
    let axes = Axes::within(
        sheet.pen,
        area.inset([18.0, 0.0, 0.0, 0.0]),
        Axis::log("", [0.7, 1400.0]),
        y,
    );
    axes.shade_below(sheet.pen, NUCLEUS, theme.bad.with_alpha(0.12));
    axes.draw(sheet.pen);
    let (f_star, label) = (kernel.critical_ratio(), sheet.pen.label());
    axes.vertical(sheet.pen, f_star, threshold_stroke(&theme));
    sheet.pen.text(
        [axes.frame.left, area.top + 12.0],
        &format!("s = {}", kernel.s),
        label.bold().left(),
    );
    sheet.pen.text(
        [axes.frame.right, area.top + 12.0],
        &format!("F* = {f_star:.1}"),
        label.right(),
    );
    let stroke = Stroke::new(theme.muted, 1.4);
    sheet.least_distances(&axes, runs, |own| own.repulsion, stroke, marks(&theme));
}
