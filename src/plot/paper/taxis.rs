//! The least distance against the strength of an attracting spot, on both sides of F*.

use super::picture::{NUCLEUS_KEYS, Scale};
use super::sheet::{NUCLEUS, Sheet};
use crate::plot::{Axes, Axis, Colour, Key, Rect, Stroke};
use crate::scenario::Scenario;
use crate::study::paper::Run;
use crate::study::paper::design::{
    PICTURED_TAXIS, RATIOS, SPOT_WIDTH, TAXIS, TAXIS_RATIOS, taxis_of,
};

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "An attracting spot can crush an H-stable aggregate",
        &format!(
            "Our addition: 100 cells at s = 1, after 8 h around a spot of width {SPOT_WIDTH} µm"
        ),
    );
    let divide = area.left + 0.5 * area.width();
    let right = divide - 16.0;
    chart(sheet, Rect { right, ..area }, runs);
    let left = divide + 16.0;
    pictures(sheet, Rect { left, ..area }, runs);
}

/// As in the figure of the spacing, a disc is H-stable and a ring is not.
fn marks(colour: Colour) -> [Key; 2] {
    [Key::Disc(colour), Key::Ring(Stroke::new(colour, 2.0))]
}

fn chart(sheet: &mut Sheet, area: Rect, runs: &[Run]) {
    let theme = sheet.pen.theme;
    let [stable, unstable] = marks(theme.muted);
    let keys = [
        (stable, "H-stable"),
        (unstable, "not H-stable"),
        (Key::Patch(theme.bad.with_alpha(0.16)), "nuclei overlap"),
    ];
    let area = sheet.legend(area, &keys);
    let x = Axis::compressed("Strength of the taxis χ, µm²/s", [-0.03, 140.0], 0.1);
    let x = x.ticks(&[0.0, 0.1, 1.0, 10.0, 100.0]);
    let y = Axis::linear("Least distance dₘᵢₙ, µm", [0.0, 21.5]);
    let axes = Axes::within(sheet.pen, area, x, y.ticks(&[0.0, 5.0, 10.0, 15.0, 20.0]));
    axes.shade_below(sheet.pen, NUCLEUS, theme.bad.with_alpha(0.12));
    axes.draw(sheet.pen);
    for (index, runs) in runs.chunks(TAXIS.len()).enumerate() {
        let colour = theme.ramp(1.0 - index as f64 / (TAXIS_RATIOS.len() - 1) as f64);
        let taxis = |scenario: &Scenario| taxis_of(scenario).unwrap_or_default();
        let stroke = Stroke::new(colour, 2.0);
        let values = sheet.least_distances(&axes, runs, taxis, stroke, marks(colour));
        if runs[0].record().is_some() {
            // The name stands over the first three points, and clear of each.
            let highest = values[..3].iter().map(|value| value[1]).fold(0.0, f64::max);
            let [x, y] = axes.at([0.0, highest]);
            let name = format!("ratio {}", TAXIS_RATIOS[index]);
            let style = sheet.pen.label().bold().left().coloured(colour);
            sheet.pen.text([x - 6.0, y - 18.0], &name, style);
        }
    }
}

/// A row for the paper's ratio above F*, and one for that below.
fn pictures(sheet: &mut Sheet, area: Rect, runs: &[Run]) {
    let area = sheet.legend(area, &NUCLEUS_KEYS);
    let (label, grid) = (sheet.pen.label(), area.inset([30.0, 0.0, 24.0, 30.0]));
    let frame = |row: usize, column: usize| {
        let tile = grid.tile([3, 2], [6.0, 10.0], 3 * row + column);
        tile.inset([0.0, 0.0, 26.0, 0.0])
    };
    let scale = Scale::common(frame(0, 0), runs, 240.0);
    for (row, ratio) in RATIOS.into_iter().rev().enumerate() {
        let pictured = |run: &&Run| run.job.pictured && run.job.scenario.repulsion == ratio;
        for (column, run) in runs.iter().filter(pictured).enumerate() {
            let frame = frame(row, column);
            let [x, y] = frame.centre();
            if row == 0 {
                let name = format!("χ = {} µm²/s", PICTURED_TAXIS[column]);
                sheet.pen.text([x, area.top + 14.0], &name, label.bold());
            }
            if column == 0 {
                sheet.regime([area.left + 8.0, y], run, label.upward());
            }
            scale.picture(sheet, frame, run);
            if let Some(record) = run.record() {
                let text = format!("dₘᵢₙ {:.1} µm", record.end.d_min);
                sheet.pen.text([x, frame.bottom + 8.0], &text, label);
            }
        }
    }
    scale.bar(sheet, [area.right, area.bottom - 6.0]);
}
