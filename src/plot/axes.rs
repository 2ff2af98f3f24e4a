//! A pair of labelled axes, and curves drawn against them.

use super::{Colour, Pen, Point, Rect, Stroke};

/// The least distance between two ticks of a horizontal axis, in em.
const TICK_GAP: f64 = 3.5;

/// One axis: its title with the unit, its range and its ticks.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    title: String,
    range: [f64; 2],
    scale: Scale,
    ticks: Option<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Scale {
    Linear,
    Log,
    /// Linear within about this distance of zero, and logarithmic beyond it on both sides.
    Compressed(f64),
}

impl Axis {
    /// An empty title leaves the axis without one.
    pub fn linear(title: &str, range: [f64; 2]) -> Self {
        Self {
            title: title.into(),
            range,
            scale: Scale::Linear,
            ticks: None,
        }
    }

    /// The range must be positive. Ticks stand at the powers of ten.
    pub fn log(title: &str, range: [f64; 2]) -> Self {
        Self {
            scale: Scale::Log,
            ..Self::linear(title, range)
        }
    }

    /// For values of both signs and many sizes: linear up to about `knee`, logarithmic beyond.
    pub fn compressed(title: &str, range: [f64; 2], knee: f64) -> Self {
        Self {
            scale: Scale::Compressed(knee),
            ..Self::linear(title, range)
        }
    }

    /// With ticks at these values, in place of round ones.
    pub fn ticks(self, ticks: &[f64]) -> Self {
        Self {
            ticks: Some(ticks.to_vec()),
            ..self
        }
    }

    /// With the round ticks that suit this width, so that charts in a row agree whatever their labels take.
    pub fn ticks_across(self, width: f64, em: f64) -> Self {
        let mut ticks = self.tick_values(width / (TICK_GAP * em));
        // One tick gives no scale.
        if ticks.len() < 2 {
            ticks = self.tick_values(4.0);
        }
        self.ticks(&ticks)
    }

    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// How far along the axis `value` lies: 0 at its start, 1 at its end.
    fn share(&self, value: f64) -> f64 {
        let [value, start, end] = [value, self.range[0], self.range[1]].map(|v| match self.scale {
            Scale::Linear => v,
            Scale::Log => libm::log(v),
            Scale::Compressed(knee) => libm::asinh(v / knee),
        });
        (value - start) / (end - start)
    }

    /// The values to label: about `most` of them at most, unless they were given.
    fn tick_values(&self, most: f64) -> Vec<f64> {
        let [low, high] = self.range;
        let mut ticks = match &self.ticks {
            Some(ticks) => ticks.clone(),
            None if self.scale == Scale::Log => {
                (-12..=12).map(|power| libm::exp10(power.into())).collect()
            }
            None => {
                let step = round_up((high - low) / most.clamp(2.0, 8.0));
                (0..10)
                    .map(|i| ((low / step).floor() + f64::from(i)) * step)
                    .collect()
            }
        };
        ticks.retain(|&tick| (-1e-9..=1.0 + 1e-9).contains(&self.share(tick)));
        ticks
    }
}

/// The least of 1, 2, 5, 10, 20, … (or of their tenths) that is at least `value`.
pub(super) fn round_up(value: f64) -> f64 {
    let power = libm::exp10(libm::floor(libm::log10(value)));
    let mut steps = [1.0, 2.0, 5.0].into_iter();
    power * steps.find(|step| step * power >= value).unwrap_or(10.0)
}

/// A tick label: no trailing zeros, no rounding dust, and a true minus sign.
pub(super) fn number(value: f64) -> String {
    let digits = format!("{:.9}", value.abs());
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    let is_negative = value < 0.0 && digits != "0";
    format!("{}{digits}", if is_negative { "−" } else { "" })
}

/// Two axes along the left and bottom edges of `frame`.
#[derive(Clone, Debug)]
pub(crate) struct Axes {
    pub frame: Rect,
    pub x: Axis,
    pub y: Axis,
}

impl Axes {
    /// Axes that fit into `area` together with their labels.
    pub fn within(pen: &Pen, area: Rect, x: Axis, y: Axis) -> Self {
        let em = pen.font_size;
        let title = |axis: &Axis| if axis.title.is_empty() { 0.0 } else { 1.5 * em };
        let mut axes = Self {
            frame: area.inset([0.6 * em, em, 1.5 * em + title(&x), 0.0]),
            x,
            y,
        };
        axes.frame.left += axes.y_labels_width(pen) + title(&axes.y);
        axes
    }

    /// Where a pair of values lies on the drawing.
    pub fn at(&self, [x, y]: Point) -> Point {
        [
            self.frame.left + self.x.share(x) * self.frame.width(),
            self.frame.bottom - self.y.share(y) * self.frame.height(),
        ]
    }

    /// Draws the grid, and outside the frame the tick labels and titles.
    pub fn draw(&self, pen: &mut Pen) {
        let [[left, top], _, [right, bottom], _] = self.frame.corners();
        let (em, grid) = (pen.font_size, Stroke::new(pen.theme.grid, 1.0));
        for tick in self.x.tick_values(self.frame.width() / (TICK_GAP * em)) {
            let [x, _] = self.at([tick, 1.0]);
            pen.line(&[[x, top], [x, bottom]], grid);
            pen.text([x, bottom + 0.9 * em], &number(tick), pen.note());
        }
        for tick in self.y_ticks(em) {
            let [_, y] = self.at([1.0, tick]);
            pen.line(&[[left, y], [right, y]], grid);
            pen.text([left - 0.4 * em, y], &number(tick), pen.note().right());
        }
        let edges = [[left, top], [left, bottom], [right, bottom]];
        pen.line(&edges, Stroke::new(pen.theme.muted, 1.0));
        let [across, down] = self.frame.centre();
        pen.text([across, bottom + 2.25 * em], &self.x.title, pen.label());
        let beside = left - self.y_labels_width(pen) - 0.8 * em;
        pen.text([beside, down], &self.y.title, pen.label().upward());
    }

    /// Draws a line through pairs of values. It is cut at the frame and broken at any that is not finite.
    pub fn curve(&self, pen: &mut Pen, values: &[Point], stroke: Stroke) {
        let mut run: Vec<Point> = Vec::new();
        for pair in values.windows(2) {
            let Some([from, to]) = self.frame.clip(self.at(pair[0]), self.at(pair[1])) else {
                continue;
            };
            if run.last() != Some(&from) {
                pen.line(&run, stroke);
                run = vec![from];
            }
            run.push(to);
        }
        pen.line(&run, stroke);
    }

    /// Draws a line across the frame at the value `y`.
    pub fn horizontal(&self, pen: &mut Pen, y: f64, stroke: Stroke) {
        self.curve(pen, &self.x.range.map(|x| [x, y]), stroke);
    }

    /// Draws a line up the frame at the value `x`.
    pub fn vertical(&self, pen: &mut Pen, x: f64, stroke: Stroke) {
        self.curve(pen, &self.y.range.map(|y| [x, y]), stroke);
    }

    /// Fills the frame from the bottom up to the value `y`.
    pub fn shade_below(&self, pen: &mut Pen, y: f64, fill: Colour) {
        let top = self.at([1.0, y])[1].max(self.frame.top);
        pen.fill(self.frame.below(top.min(self.frame.bottom)), fill);
    }

    fn y_ticks(&self, em: f64) -> Vec<f64> {
        self.y.tick_values(self.frame.height() / (1.8 * em))
    }

    fn y_labels_width(&self, pen: &Pen) -> f64 {
        let labels = self.y_ticks(pen.font_size).into_iter().map(number);
        let widths = labels.map(|label| pen.note().width(&label));
        widths.fold(0.0, f64::max) + 0.6 * pen.font_size
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, most: f64) -> String {
        Vec::from_iter(axis.tick_values(most).into_iter().map(number)).join(" ")
    }

    #[test]
    fn ticks_are_round_and_in_range() {
        for (axis, most, expected) in [
            (Axis::linear("", [-0.25, 0.61]), 5.0, "−0.2 0 0.2 0.4 0.6"),
            (Axis::linear("", [0.0, 300.0]), 3.0, "0 100 200 300"),
            (Axis::log("", [0.05, 100.0]), 5.0, "0.1 1 10 100"),
        ] {
            assert_eq!(labels(axis, most), expected);
        }
    }

    #[test]
    fn a_range_without_length_has_no_ticks() {
        for range in [[1.0, 1.0], [0.0, f64::NAN], [0.0, f64::INFINITY]] {
            assert!(labels(Axis::linear("", range), 5.0).is_empty());
        }
    }
}
