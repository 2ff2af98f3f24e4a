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
    let overlap = Key::Patch(theme.bad.with_alpha(0.16));
    let keys = [
        (stable, "H-stable"),
        (unstable, "not H-stable"),
        (Key::Line(threshold_stroke(&theme)), "F*"),
        (overlap, "nuclei overlap: under 10 µm"),
    ];
    let area = sheet.legend(area, &keys);
    let [across, down] = area.centre();
    sheet.text([across, area.bottom - 8.0], RATIO_TITLE, sheet.label);
    let at = [area.left + 8.0, down - 10.0];
    sheet.text(at, "Least distance dₘᵢₙ, µm", sheet.label.upward());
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
    let x = Axis::log("", [0.7, 1400.0]);
    let axes = Axes::within(sheet.pen, area.inset([18.0, 0.0, 0.0, 0.0]), x, y);
    axes.shade_below(sheet.pen, NUCLEUS, theme.bad.with_alpha(0.12));
    axes.draw(sheet.pen);
    let (f_star, label) = (kernel.critical_ratio(), sheet.label);
    axes.vertical(sheet.pen, f_star, threshold_stroke(&theme));
    let [left, right] = [axes.frame.left, axes.frame.right].map(|x| [x, area.top + 12.0]);
    sheet.text(left, &format!("s = {}", kernel.s), label.bold().left());
    sheet.text(right, &format!("F* = {f_star:.1}"), label.right());
    let stroke = Stroke::new(theme.muted, 1.4);
    sheet.least_distances(&axes, runs, |own| own.repulsion, stroke, marks(&theme));
}
