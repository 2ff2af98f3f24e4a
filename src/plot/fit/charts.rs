//! The two scores against the ratio, and the distributions of data and model.

use crate::measure::statistics::median;
use crate::plot::result::{Histogram, chart, model_stroke};
use crate::plot::{Axes, Axis, Key, Pen, Point, Rect, Stroke};
use crate::study::fit::{Comparison, Fit, Origin, Report};

/// Where the model's area per cell meets the data's.
pub fn density(pen: &mut Pen, area: Rect, fit: &Fit) {
    let report = &fit.report;
    let curve: Vec<Point> = report
        .density_curve
        .iter()
        .map(|point| [point.ratio, point.area_per_cell])
        .collect();
    let ordered = report
        .scan
        .iter()
        .filter(|point| point.start == Origin::Lattice);
    let areas = ordered
        .map(|point| point.area_per_cell)
        .chain(report.area_per_cell);
    let range = [
        0.97 * areas.clone().fold(f64::INFINITY, f64::min),
        1.03 * areas.fold(0.0, f64::max),
    ];
    let (model, data) = (model_stroke(pen), data_stroke(pen));
    let keys = [
        (Key::Line(data), "data"),
        (Key::Line(model), "model"),
        (band(pen), "estimate, 95%"),
    ];
    let y = Axis::linear(&format!("Area per cell, {}²", report.unit), range);
    let shown = keys.len() - usize::from(report.adhesion_interval.is_none());
    let axes = against_ratio(pen, area, report, y, &keys[..shown]);
    axes.curve(pen, &curve, model);
    if let Some(area) = report.area_per_cell {
        axes.horizontal(pen, area, data);
    }
}

/// `mean_err` for every run of the scan, over the baselines.
pub fn mean_err(pen: &mut Pen, area: Rect, fit: &Fit) {
    let (report, theme) = (&fit.report, pen.theme);
    let baselines = [
        (report.baselines.lattice, Stroke::new(theme.series[2], 2.0)),
        (
            report.baselines.random,
            Stroke::new(theme.series[3], 2.0).dashed(),
        ),
    ];
    let scores = report
        .scan
        .iter()
        .map(|point| point.mean_err)
        .chain(baselines.map(|baseline| baseline.0));
    let y = Axis::linear(
        &format!("mean_err, {}", report.unit),
        [0.0, 1.05 * scores.fold(0.0, f64::max)],
    );
    let model = model_stroke(pen);
    let keys = [
        (Key::Line(model), "model, 4 starts"),
        (Key::Line(baselines[0].1), "lattice"),
        (Key::Line(baselines[1].1), "random"),
    ];
    let axes = against_ratio(pen, area, report, y, &keys);
    baselines
        .into_iter()
        .for_each(|(score, stroke)| axes.horizontal(pen, score, stroke));
    let mut medians = Vec::new();
    for same in report.scan.chunk_by(|a, b| a.ratio == b.ratio) {
        same.iter().for_each(|point| {
            pen.disc(
                axes.at([point.ratio, point.mean_err]),
                2.5,
                theme.series[0].with_alpha(0.6),
            )
        });
        medians.push([
            same[0].ratio,
            median(same.iter().map(|point| point.mean_err)),
        ]);
    }
    axes.curve(pen, &medians, model);
}

pub fn nearest_neighbour(pen: &mut Pen, area: Rect, fit: &Fit) {
    let x = format!("Distance to the nearest cell, {}", fit.report.unit);
    histogram(&fit.report.nearest_neighbour).draw(pen, area, [&x, "Cells, %"], 100.0);
}

pub fn radial_distribution(pen: &mut Pen, area: Rect, Fit { report, .. }: &Fit) {
    densities(pen, area, report, &report.radial_distribution, "a cell");
}

pub fn density_profile(pen: &mut Pen, area: Rect, Fit { report, .. }: &Fit) {
    densities(pen, area, report, &report.density_profile, "the centre");
}

/// Densities are shown over that of cells that just touch on a lattice, which is free of the unit.
fn densities(pen: &mut Pen, area: Rect, report: &Report, comparison: &Comparison, from: &str) {
    let x = format!("Distance from {from}, {}", report.unit);
    let touching = 0.75f64.sqrt() * report.diameter * report.diameter;
    histogram(comparison).draw(pen, area, [&x, "Density over close packing"], touching);
}

fn histogram(comparison: &Comparison) -> Histogram<'_> {
    Histogram {
        bin_width: comparison.bin_width,
        data: &comparison.data,
        model: &comparison.model,
        range: None,
    }
}

/// A chart over the range of the scan, with the estimate and its interval marked.
fn against_ratio(
    pen: &mut Pen,
    area: Rect,
    report: &Report,
    y: Axis,
    keys: &[(Key, &str)],
) -> Axes {
    const TICKS: [f64; 12] = [
        2.0, 5.0, 10.0, 20.0, 30.0, 50.0, 100.0, 200.0, 400.0, 1000.0, 2000.0, 5000.0,
    ];
    let ends = [0.92 * report.range[0], 1.08 * report.range[1]];
    let x = Axis::log("Repulsion over adhesion, Fᵣ/Fₐ", ends).ticks(&TICKS);
    let axes = chart(pen, area, x, y, keys);
    if let (Some(interval), Key::Patch(fill)) = (report.adhesion_interval, band(pen)) {
        // An open end runs to the edge of the chart.
        let ratios = interval.map(|end| (report.repulsion / end).clamp(ends[0], ends[1]));
        let [right, left] = ratios.map(|ratio| axes.at([ratio, 0.0])[0]);
        pen.fill(
            Rect {
                left,
                right,
                ..axes.frame
            },
            fill,
        );
    }
    if let Some(ratio) = report.ratio {
        axes.vertical(pen, ratio, Stroke::new(pen.theme.ink, 1.0));
    }
    axes
}

fn data_stroke(pen: &Pen) -> Stroke {
    Stroke::new(pen.theme.series[4], 2.2).dashed()
}

fn band(pen: &Pen) -> Key {
    Key::Patch(pen.theme.muted.with_alpha(0.25))
}
