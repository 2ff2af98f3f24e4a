//! Charts that set data beside a model.

use crate::measure::radial::Histogram;
use crate::plot::{Axes, Axis, Colour, Key, Pen, Point, Rect, Stroke};

/// Draws axes under one row of `keys`.
pub fn chart(pen: &mut Pen, area: Rect, x: Axis, y: Axis, keys: &[(Key, &str)]) -> Axes {
    let axes = Axes::within(pen, area.inset([1.4 * pen.font_size, 0.0, 0.0, 0.0]), x, y);
    pen.legend(area, keys);
    axes.draw(pen);
    axes
}

pub fn model_stroke(pen: &Pen) -> Stroke {
    Stroke::new(pen.theme.series[0], 2.2)
}

pub fn data_fill(pen: &Pen) -> Colour {
    pen.theme.series[4].with_alpha(0.55)
}

impl Histogram {
    /// Draws the values times `factor`, on axes with these titles. `range` has the least and the greatest values
    /// among several runs of the model.
    pub(in crate::plot) fn draw(
        &self,
        pen: &mut Pen,
        area: Rect,
        [x, y]: [&str; 2],
        factor: f64,
        range: Option<[&[f64]; 2]>,
    ) {
        let high = range.map_or(&self.model[..], |[_, high]| high);
        let highest = self.data.iter().chain(high).copied().fold(0.0, f64::max);
        let top = if highest > 0.0 { highest } else { 1.0 };
        let end = self.bin_width * self.data.len() as f64;
        let (bar, line) = (data_fill(pen), model_stroke(pen));
        let band = pen.theme.series[0].with_alpha(0.3);
        let mut keys = vec![(Key::Patch(bar), "data"), (Key::Line(line), "model")];
        keys.extend(range.map(|_| (Key::Patch(band), "range of runs")));
        let y = Axis::linear(y, [0.0, 1.05 * factor * top]);
        let axes = chart(pen, area, Axis::linear(x, [0.0, end]), y, &keys);

        let steps = |values: &[f64]| -> Vec<Point> {
            let step = |(bin, value): (usize, &f64)| {
                [bin, bin + 1].map(|edge| axes.at([edge as f64 * self.bin_width, factor * value]))
            };
            values.iter().enumerate().flat_map(step).collect()
        };
        let floor = [[end, 0.0], [0.0, 0.0]].map(|corner| axes.at(corner));
        pen.polygon(&[&steps(&self.data)[..], &floor].concat(), bar);
        if let Some([low, high]) = range {
            let outline = steps(high).into_iter().chain(steps(low).into_iter().rev());
            pen.polygon(&outline.collect::<Vec<_>>(), band);
        }
        pen.line(&steps(&self.model), line);
    }
}
