//! The two scores against the ratio, and the distributions of data and model.

use crate::measure::radial::Histogram;
use crate::measure::statistics::{extent, median};
use crate::plot::result::{chart, model_stroke};
use crate::plot::{Axes, Axis, Colour, Key, Pen, Rect, Stroke};
use crate::study::fit::{Fit, Origin, Report};

/// Where the model's area per cell meets the data's.
pub fn density(pen: &mut Pen, area: Rect, Fit { report, .. }: &Fit) {
    let curve = report.density_curve.iter();
    let curve = Vec::from_iter(curve.map(|point| [point.ratio, point.area_per_cell]));
    let ordered = (report.scan.iter()).filter(|point| point.start == Origin::Lattice);
    let areas = ordered.map(|point| point.area_per_cell);
    let [least, most] = extent(areas.chain(report.area_per_cell));
    let range = [0.97 * least, 1.03 * most];
    let model = model_stroke(pen);
    let data = Stroke::new(pen.theme.series[4], 2.2).dashed();
    let keys = [
        (Key::Line(data), "data"),
        (Key::Line(model), "model"),
        (Key::Patch(band(pen)), "estimate, 95%"),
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
pub fn mean_err(pen: &mut Pen, area: Rect, Fit { report, .. }: &Fit) {
    let (baselines, series) = (&report.baselines, pen.theme.series);
    let scores = report.scan.iter().map(|point| point.mean_err);
    let worst = scores.fold(baselines.lattice.max(baselines.random), f64::max);
    let y = Axis::linear(&format!("mean_err, {}", report.unit), [0.0, 1.05 * worst]);
    let model = model_stroke(pen);
    let lattice = Stroke::new(series[2], 2.0);
    let random = Stroke::new(series[3], 2.0).dashed();
    let keys = [
        (Key::Line(model), "model, 4 starts"),
        (Key::Line(lattice), "lattice"),
        (Key::Line(random), "random"),
    ];
    let axes = against_ratio(pen, area, report, y, &keys);
    axes.horizontal(pen, baselines.lattice, lattice);
    axes.horizontal(pen, baselines.random, random);
    let mut medians = Vec::new();
    for same in report.scan.chunk_by(|a, b| a.ratio == b.ratio) {
        let (ratio, scores) = (same[0].ratio, same.iter().map(|point| point.mean_err));
        for score in scores.clone() {
            pen.disc(axes.at([ratio, score]), 2.5, series[0].with_alpha(0.6));
        }
        medians.push([ratio, median(scores)]);
    }
    axes.curve(pen, &medians, model);
}

pub fn nearest_neighbour(pen: &mut Pen, area: Rect, fit: &Fit) {
    let x = format!("Distance to the nearest cell, {}", fit.report.unit);
    (fit.report.nearest_neighbour).draw(pen, area, [&x, "Cells, %"], 100.0, None);
}

pub fn radial_distribution(pen: &mut Pen, area: Rect, Fit { report, .. }: &Fit) {
    densities(pen, area, report, &report.radial_distribution, "a cell");
}

pub fn density_profile(pen: &mut Pen, area: Rect, Fit { report, .. }: &Fit) {
    densities(pen, area, report, &report.density_profile, "the centre");
}

/// Densities are shown over that of cells that just touch on a lattice, which is free of the unit.
fn densities(pen: &mut Pen, area: Rect, report: &Report, histogram: &Histogram, from: &str) {
    let x = format!("Distance from {from}, {}", report.unit);
    let touching = 0.75f64.sqrt() * report.diameter * report.diameter;
    let y = "Density over close packing";
    histogram.draw(pen, area, [&x, y], touching, None);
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
    if let Some(interval) = report.adhesion_interval {
        // An open end runs to the edge of the chart.
        let ratios = interval.map(|end| (report.repulsion / end).clamp(ends[0], ends[1]));
        let [right, left] = ratios.map(|ratio| axes.at([ratio, 0.0])[0]);
        let place = Rect::spanning([left, axes.frame.top], [right, axes.frame.bottom]);
        pen.fill(place, band(pen));
    }
    if let Some(ratio) = report.ratio {
        axes.vertical(pen, ratio, Stroke::new(pen.theme.ink, 1.0));
    }
    axes
}

fn band(pen: &Pen) -> Colour {
    pen.theme.muted.with_alpha(0.25)
}
