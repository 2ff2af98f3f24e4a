//! The course of a time lapse, beside runs of the inferred model.

use super::charts::judged;
use crate::measure::statistics::extent;
use crate::plot::result::chart as keyed;
use crate::plot::{Axis, Key, Pen, Rect, Stroke};
use crate::study::infer::{Followed, Motion, unit_of_time};

/// A logarithmic axis with room about the `values`, and with ticks at 1, 2 and 5 if it is short.
fn logarithmic(title: &str, values: impl Iterator<Item = f64>) -> Axis {
    let [low, high] = extent(values);
    let middle = (low * high).sqrt();
    let range = [
        (low / 1.2).min(middle / 2.3),
        (high * 1.2).max(middle * 2.3),
    ];
    let axis = Axis::log(title, range);
    let ticks =
        (-12..=12).flat_map(|power| [1.0, 2.0, 5.0].map(|own| own * libm::exp10(power.into())));
    match range[1] < 150.0 * range[0] {
        true => axis.ticks(&Vec::from_iter(ticks)),
        false => axis,
    }
}

/// Lengths are in `unit`.
pub fn chart(pen: &mut Pen, area: Rect, motion: &Motion, unit: &str) {
    let gap = motion
        .distance
        .map_or(String::new(), |gap| format!("gap {gap:.2}"));
    let area = judged(pen, area, motion.verdict, &gap);
    let last = motion.times[motion.times.len() - 1];
    let (symbol, length) = unit_of_time(last / 3.0);
    let times = || motion.times.iter().map(|time| time / length);
    let all = || motion.runs.iter().flatten().chain(&motion.data).copied();
    let (x, y, factor) = match motion.followed {
        Some(Followed::Displacement) => (
            logarithmic(&format!("Time between two frames, {symbol}"), times()),
            logarithmic(&format!("Mean square displacement, {unit}²"), all()),
            1.0,
        ),
        _ => {
            let [low, high] = extent(all().chain([1.0]));
            let x = Axis::linear(&format!("Time, {symbol}"), [0.0, 1.03 * last / length]);
            let range = [(100.0 * low - 5.0).max(0.0), 100.0 * high + 5.0];
            (
                x,
                Axis::linear("Unlike contacts, % of chance", range),
                100.0,
            )
        }
    };
    let (dot, line) = (
        pen.theme.series[4],
        Stroke::new(pen.theme.series[0].with_alpha(0.35), 1.4),
    );
    let mut keys = vec![(Key::Disc(dot), "data")];
    keys.extend(
        motion
            .runs
            .first()
            .map(|_| (Key::Line(line), "runs of the model")),
    );
    let axes = keyed(pen, area, x, y, &keys);
    let points = |values: &[f64]| {
        Vec::from_iter(times().zip(values).map(|(time, own)| [time, factor * own]))
    };
    (motion.runs.iter()).for_each(|run| axes.curve(pen, &points(run), line));
    (points(&motion.data).into_iter()).for_each(|point| pen.disc(axes.at(point), 3.5, dot));
}
