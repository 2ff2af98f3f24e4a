//! A measure against time, with the events of its run. The title and the reading are text in the page.

use super::kernel_chart::curve_colour;
use crate::behaviour::spread;
use crate::measure::catalogue::{Plot, Quantity};
use crate::measure::{Summary, statistics::extent, unlike_by_chance};
use crate::plot::{Axes, Axis, Colour, Pen, Point, Stroke, Theme};
use crate::scenario::Scenario;

/// One run, as far as it has been measured.
pub(crate) struct Course<'a> {
    /// In order of time. After a rewind, some lie beyond the present.
    pub samples: &'a [Summary],
    pub present: &'a Summary,
    pub parameters: Scenario,
    /// The times of its events.
    pub marks: Vec<f64>,
}

impl Course<'_> {
    /// The colour of each curve. A plot that has only one gives it the `lone` colour.
    fn colours(&self, plot: &Plot, lone: Colour, theme: Theme) -> Vec<Colour> {
        if !plot.is_by_type() {
            return vec![lone];
        }
        let colours = self.parameters.colours().into_iter();
        colours.map(|colour| curve_colour(colour, &theme)).collect()
    }

    fn all(&self) -> impl Iterator<Item = &Summary> {
        self.samples.iter().chain([self.present])
    }
}

/// A `pinned` run is a broad, pale line under the `live` one.
pub(crate) fn measure_chart(pen: &mut Pen, plot: &Plot, live: &Course, pinned: Option<&Course>) {
    let summaries = || pinned.into_iter().chain([live]).flat_map(Course::all);
    // The axis reads as the clock does, which goes on from that of a saved state.
    let origin = live.parameters.start.elapsed();
    let (begin, end) = summaries().fold((origin, origin), |(begin, end), summary| {
        (summary.elapsed.min(begin), summary.elapsed.max(end))
    });
    let (seconds, unit) = time_unit(end);
    // A late start needs some span, or its ticks would differ only in far decimals.
    let last = (if end > begin { end } else { begin + seconds }).max(1.02 * begin);
    let values = summaries().flat_map(|it| (0..it.counts.len()).map(|p| plot.value(it, p)));
    let y = Axis::linear("", value_range(plot, values, live.parameters.diameter));
    let x = Axis::linear("", [begin / seconds, last / seconds])
        .ticks_across(pen.area().width() - 6.0 * pen.font_size, pen.font_size);
    let unit_room = pen.note().width(unit) + 0.4 * pen.font_size;
    let axes = Axes::within(pen, pen.area().inset([0.0, unit_room, 0.0, 0.0]), x, y);

    axes.draw(pen);
    let corner = [pen.area().right, axes.frame.bottom + 0.9 * pen.font_size];
    pen.text(corner, unit, pen.note().right());
    let marks = live.marks.iter().map(|time| origin + time);
    let theme = pen.theme;
    let mark = Stroke::new(theme.muted.with_alpha(0.55), 1.0);
    for time in marks.filter(|&time| time > origin && time <= end) {
        axes.vertical(pen, time / seconds, mark);
    }
    draw_guide(pen, &axes, plot, live);

    let point = |summary: &Summary, p: usize| [summary.elapsed / seconds, plot.value(summary, p)];
    if let Some(pinned) = pinned {
        for (p, colour) in (0..).zip(pinned.colours(plot, theme.ink, theme)) {
            let points: Vec<Point> = pinned.samples.iter().map(|it| point(it, p)).collect();
            axes.curve(pen, &points, Stroke::new(colour.with_alpha(0.3), 4.5));
        }
    }
    let passed = (live.samples).partition_point(|sample| sample.time < live.present.time);
    for (p, colour) in (0..).zip(live.colours(plot, theme.accent, theme)) {
        let mut points: Vec<Point> = live.samples.iter().map(|it| point(it, p)).collect();
        let now = point(live.present, p);
        points.insert(passed, now);
        let faint = Stroke::new(colour.with_alpha(0.3), 1.6);
        axes.curve(pen, &points[passed..], faint);
        axes.curve(pen, &points[..=passed], Stroke::new(colour, 1.6));
        if now[1].is_finite() {
            pen.disc(axes.at(now), 2.5, colour);
        }
    }
}

/// The level that gives a measure its meaning, if it has one, with its words clear of the curve's end.
fn draw_guide(pen: &mut Pen, axes: &Axes, plot: &Plot, live: &Course) {
    let last = plot.value(live.samples.last().unwrap_or(live.present), 0);
    let (diameter, counts) = (live.parameters.least_diameter(), &live.present.counts);
    let (level, shift, text) = match plot.name {
        // With a spread of sizes, no one distance tells that nuclei overlap.
        "spacing" if !live.parameters.has(&spread::BEHAVIOUR) => {
            axes.shade_below(pen, 0.5 * diameter, pen.theme.bad.with_alpha(0.09));
            // Words that outgrew their band would seem to describe the curve.
            if axes.frame.bottom - axes.at([0.0, 0.5 * diameter])[1] < pen.font_size {
                return;
            }
            let share = if last < 0.3 * diameter { 0.5 } else { 0.0 };
            (share * diameter, -0.7, "nuclei overlap")
        }
        "contacts" if counts.len() > 1 && live.present.cells > 1 => {
            let chance = 100.0 * unlike_by_chance(counts);
            axes.horizontal(pen, chance, Stroke::new(pen.theme.muted, 1.0).dashed());
            let is_below = chance > 80.0 || last > chance;
            (chance, if is_below { 0.7 } else { -0.7 }, "by chance")
        }
        _ => return,
    };
    let y = axes.at([0.0, level])[1] + shift * pen.font_size;
    pen.text([axes.frame.right - 3.0, y], text, pen.note().right());
}

fn time_unit(end: f64) -> (f64, &'static str) {
    match end {
        7200.0.. | 0.0 => (3600.0, "h"),
        120.0.. => (60.0, "min"),
        _ => (1.0, "s"),
    }
}

fn value_range(plot: &Plot, values: impl Iterator<Item = f64>, diameter: f64) -> [f64; 2] {
    let [low, high] = extent(values.filter(|value| value.is_finite()).chain([0.0]));
    match plot.quantity {
        Quantity::Length => [0.0, 1.15 * high.max(diameter)],
        Quantity::Position => [1.15 * low.min(-diameter), 1.15 * high.max(diameter)],
        Quantity::Count => [0.0, 1.15 * high.max(4.0)],
        Quantity::Energy if low == high => [-1.0, 1.0],
        Quantity::Energy => [1.15 * low, 1.15 * high],
        Quantity::Share => [0.0, 100.0],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Simulation;
    use crate::plot::svg;

    #[test]
    fn a_narrow_chart_has_a_scale_of_time_however_long_its_run() {
        for hours in 1..300 {
            let axis = Axis::linear("", [0.0, f64::from(hours)]).ticks_across(60.0, 12.0);
            let chart = svg([130.0, 100.0], "", Theme::LIGHT, |pen| {
                let y = Axis::linear("", [0.0, 1.0]).ticks(&[]);
                Axes::within(pen, pen.area(), axis, y).draw(pen);
            });
            assert!(chart.matches("<text").count() >= 2, "{hours}");
        }
    }

    #[test]
    fn the_band_of_overlap_is_named_only_if_the_words_fit_in_it() {
        let parameters = Scenario::preset("crystal").unwrap();
        let mut present = Simulation::new(&parameters).unwrap().summary();
        let plot = Plot::named("spacing").unwrap();
        for (d_min, is_named) in [(1.0, true), (20.0, true), (200.0, false), (5e3, false)] {
            present.d_min = Some(d_min);
            let live = Course {
                samples: &[],
                present: &present,
                parameters: parameters.clone(),
                marks: Vec::new(),
            };
            let chart = svg([230.0, 100.0], "", Theme::LIGHT, |pen| {
                measure_chart(pen, plot, &live, None);
            });
            assert_eq!(chart.contains("nuclei overlap"), is_named, "{d_min}");
        }
    }
}
