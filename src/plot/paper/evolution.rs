//! The least distance and the diameter in time, on both sides of F*.

use super::sheet::{NUCLEUS, Sheet};
use crate::plot::{Axes, Axis, Key, Point, Rect, Stroke, Theme};
use crate::study::paper::design::{COUNTS, HOUR};
use crate::study::paper::{Record, Run, Sample};

/// The range of the time axis, in hours.
const TIMES: [f64; 2] = [0.001, 50.0];

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "Spacing and diameter in time, for three sizes of aggregate",
        "s = 1.75, from a random start in a disc of radius 40 µm. The two sides have different scales.",
    );
    let theme = sheet.pen.theme;
    let overlap = theme.bad.with_alpha(0.12);
    let mut keys =
        Vec::from([0, 1, 2].map(|i| (Key::Line(stroke(i, &theme)), format!("N = {}", COUNTS[i]))));
    keys.push((Key::Patch(overlap), "nuclei overlap: under 10 µm".into()));
    let area = sheet.legend(area, &keys);
    for (index, runs) in runs.chunks(COUNTS.len()).enumerate() {
        let column = area.tile([2, 1], [20.0, 0.0], index);
        let style = sheet.pen.label().bold().left();
        sheet.regime([column.left + 66.0, column.top + 10.0], &runs[0], style);
        let middle = column.centre()[1];

        let upper = column.below(column.top + 20.0).above(middle);
        let y = up_to_largest("Least distance dₘᵢₙ, µm", runs, |sample| {
            sample.d_min
        });
        let axes = sheet.stacked_axes(upper, Axis::log("", TIMES), y);
        axes.shade_below(sheet.pen, NUCLEUS, overlap);
        curves(sheet, &axes, runs, |sample| sample.d_min);

        let y = up_to_largest("Diameter dₘₐₓ, µm", runs, |sample| sample.d_max);
        let axes = sheet.stacked_axes(column.below(middle), Axis::log("Time, h", TIMES), y);
        curves(sheet, &axes, runs, |sample| sample.d_max);
    }
}

/// The curves differ in width as well as in colour.
fn stroke(index: usize, theme: &Theme) -> Stroke {
    Stroke::new(theme.series[index], 1.6 + 1.1 * index as f64)
}

/// From zero to a little over the largest value so far.
fn up_to_largest(title: &str, runs: &[Run], measure: fn(&Sample) -> f64) -> Axis {
    let samples = runs
        .iter()
        .filter_map(Run::record)
        .flat_map(Record::samples);
    Axis::linear(title, [0.0, 1.1 * samples.map(measure).fold(1.0, f64::max)])
}

fn curves(sheet: &mut Sheet, axes: &Axes, runs: &[Run], measure: fn(&Sample) -> f64) {
    for (index, run) in runs.iter().enumerate() {
        let Some(record) = run.record() else {
            let [x, y] = axes.frame.centre();
            sheet.run_spot(
                Rect::around([x + 30.0 * (index as f64 - 1.0), y], 12.0),
                run,
            );
            continue;
        };
        let samples = || record.samples().filter(|sample| sample.time > 0.0);
        let values: Vec<Point> = samples()
            .map(|sample| [sample.time / HOUR, measure(sample)])
            .collect();
        axes.curve(sheet.pen, &values, stroke(index, &sheet.pen.theme));
        for (sample, &value) in samples().zip(&values) {
            sheet.sample_spot(Rect::around(axes.at(value), 6.0), &run.job.scenario, sample);
        }
    }
}
