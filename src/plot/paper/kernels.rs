//! K and u across s, and the thresholds against s.

use super::sheet::{DIAMETER, NUCLEUS, RATIO_TITLE, Sheet};
use crate::plot::{Axes, Axis, Key, Point, Rect, Stroke, Theme};
use crate::study::paper::Run;
use crate::study::paper::design::{self, ALL_S};
use crate::theory::Kernel;

pub fn draw(sheet: &mut Sheet, _: &[Run]) {
    let area = sheet.heading(
        "The kernels, and the ratio above which they are H-stable",
        "Force and potential at Fᵣ = 10 and Fₐ = 1 µm/(µg s). The value of s matters only once two nuclei overlap.",
    );
    let keys = ALL_S.map(|s| (Key::Line(stroke(s, &sheet.pen.theme)), format!("s = {s}")));
    let area = sheet.legend(area, &keys);
    let [left, right] = [0, 1].map(|i| area.tile([2, 1], [24.0, 0.0], i));
    let middle = left.centre()[1];
    let force = Axis::linear("Force K, µm/(µg s)", [-30.0, 5.0]);
    let potential = Axis::linear("Potential u, µm²/(µg s)", [-50.0, 200.0]);
    let axes = curves(sheet, left.above(middle), force, Kernel::force);
    let note = sheet.pen.note();
    for (r, name) in [(NUCLEUS, "nuclei touch"), (DIAMETER, "cells touch")] {
        sheet
            .pen
            .text(axes.at([r + 1.6, -29.0]), name, note.left().upward());
    }
    sheet.pen.text(axes.at([40.0, 3.2]), "adhesion", note);
    curves(sheet, left.below(middle), potential, Kernel::potential);
    thresholds(sheet, right);
}

fn stroke(s: f64, theme: &Theme) -> Stroke {
    Stroke::new(theme.ramp((s - 0.25) / 1.75), 2.2)
}

fn curves(sheet: &mut Sheet, area: Rect, y: Axis, curve: fn(&Kernel, f64) -> f64) -> Axes {
    let x = Axis::linear("Distance r between two cells, µm", [0.0, 65.0]);
    let axes = sheet.stacked_axes(area, x, y);
    let theme = sheet.pen.theme;
    axes.horizontal(sheet.pen, 0.0, Stroke::new(theme.muted, 1.0));
    for r in [NUCLEUS, DIAMETER] {
        axes.vertical(sheet.pen, r, Stroke::new(theme.muted, 1.0).dashed());
    }
    let trace = |s, tenths: std::ops::RangeInclusive<i32>| -> Vec<Point> {
        let kernel = design::kernel(s);
        tenths
            .map(|tenth| f64::from(tenth) / 10.0)
            .map(|r| [r, curve(&kernel, r)])
            .collect()
    };
    for s in ALL_S {
        axes.curve(sheet.pen, &trace(s, 0..=100), stroke(s, &theme));
    }
    axes.curve(
        sheet.pen,
        &trace(1.0, 100..=650),
        Stroke::new(theme.ink, 2.2),
    );
    let scenario = design::crowd(1.0, design::kernel(1.0).repulsion, 100);
    sheet.spot(
        axes.frame,
        "100 cells under the kernel drawn here for s = 1, ratio 10.".into(),
        &scenario,
        None,
    );
    axes
}

fn thresholds(sheet: &mut Sheet, area: Rect) {
    let x = Axis::linear("Softness of the nucleus, s", [0.0, 2.0]);
    let axes = Axes::within(sheet.pen, area, x, Axis::linear(RATIO_TITLE, [0.0, 50.0]));
    let (theme, label) = (sheet.pen.theme, sheet.pen.label());
    let [critical, stacking] = threshold_curves([0.0, 2.0]);
    let mut fill = |lower: &[Point], upper: &[Point], colour| {
        let outline: Vec<Point> = lower
            .iter()
            .chain(upper.iter().rev())
            .map(|&point| axes.at(point))
            .collect();
        sheet.pen.polygon(&outline, colour);
    };
    fill(
        &[[0.0, 0.0], [2.0, 0.0]],
        &critical,
        theme.bad.with_alpha(0.1),
    );
    fill(
        &critical[critical.len() - stacking.len()..],
        &stacking,
        theme.warning.with_alpha(0.4),
    );
    axes.draw(sheet.pen);
    axes.curve(
        sheet.pen,
        &stacking,
        Stroke::new(theme.warning, 2.2).dashed(),
    );
    axes.curve(sheet.pen, &critical, Stroke::new(theme.ink, 2.2));
    let warning = label.right().coloured(theme.warning);
    for (at, text, style) in [
        ([0.3, 35.0], "H-stable", label.bold().coloured(theme.good)),
        (
            [1.25, 15.0],
            "Not H-stable",
            label.bold().coloured(theme.bad),
        ),
        ([0.3, 23.0], "F*", label.bold()),
        ([1.9, 45.8], "stacking threshold: in the band,", warning),
        ([1.78, 43.5], "H-stable cells can pile up", warning),
    ] {
        sheet.pen.text(axes.at(at), text, style);
    }
    for s in ALL_S.into_iter().rev() {
        let f_star = design::kernel(s).critical_ratio();
        let [x, y] = axes.at([s, f_star]);
        Key::Disc(theme.ramp((s - 0.25) / 1.75)).draw(sheet.pen, [x, y]);
        sheet.pen.text(
            [x + if s < 2.0 { 14.0 } else { -2.0 }, y + 20.0],
            &format!("{f_star:.1}"),
            sheet.pen.note(),
        );
        let label = format!("s = {s}: F* = {f_star:.2}. 100 cells at this ratio.");
        sheet.spot(
            Rect::around([x, y], 12.0),
            label,
            &design::crowd(s, f_star, 100),
            None,
        );
    }
}

/// F* against s over a range, and the stacking threshold from where it parts from F*.
pub fn threshold_curves([low, high]: [f64; 2]) -> [Vec<Point>; 2] {
    let values = (0..=100).map(|step| low + (high - low) * f64::from(step) / 100.0);
    let critical: Vec<Point> = values
        .map(|s| [s, design::kernel(s).critical_ratio()])
        .collect();
    let above =
        |&[s, f_star]: &Point| [s, design::kernel(s).stacking_threshold().unwrap_or(f_star)];
    let mut stacking: Vec<Point> = critical.iter().map(above).collect();
    let equal = stacking
        .iter()
        .zip(&critical)
        .take_while(|(a, b)| a[1] < b[1] + 0.05)
        .count();
    stacking.drain(..equal.saturating_sub(1));
    [critical, stacking]
}
