//! Pictures of cells, at true size.

use super::axes::{number, round_up};
use super::{Pen, Point, Rect, Stroke};

/// A window on the plane, with y upwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CellPanel {
    /// Where it is drawn.
    pub frame: Rect,
    /// The point of the plane that lies in the middle of the frame.
    pub centre: Point,
    /// The length in the plane that the shorter side of the frame covers.
    pub span: f64,
}

impl CellPanel {
    /// A window on all of a drawing of this `size`.
    pub fn new(size: [f64; 2], centre: Point, span: f64) -> Self {
        let frame = Rect::new([0.0; 2], size);
        Self {
            frame,
            centre,
            span,
        }
    }

    /// The closest view that shows cells of the given diameter whole, with a small margin.
    pub fn fit(frame: Rect, positions: &[Point], diameter: f64) -> Self {
        let [x, y] = [0, 1].map(|axis| {
            let values = positions.iter().map(|position| position[axis]);
            [values.clone().reduce(f64::min), values.reduce(f64::max)]
                .map(Option::unwrap_or_default)
        });
        let span = 1.06 * ((x[1] - x[0]).max(y[1] - y[0]) + diameter);
        Self {
            frame,
            centre: [x, y].map(|[low, high]| low.midpoint(high)),
            span,
        }
    }

    /// Pixels to a unit of length.
    pub fn zoom(&self) -> f64 {
        self.frame.width().min(self.frame.height()) / self.span
    }

    /// Where a point of the plane lies on the drawing.
    pub fn at(&self, [x, y]: Point) -> Point {
        let ([across, down], zoom) = (self.frame.centre(), self.zoom());
        [
            across + (x - self.centre[0]) * zoom,
            down - (y - self.centre[1]) * zoom,
        ]
    }

    /// Draws a bar of a round length, about a fifth of the span, with its right end at `end`.
    pub fn scale_bar(&self, pen: &mut Pen, end: Point, unit: &str) {
        let length = round_up(self.span / 8.0);
        let start = [end[0] - length * self.zoom(), end[1]];
        pen.line(&[start, end], Stroke::new(pen.theme.ink, 3.0));
        let label = format!("{} {unit}", number(length));
        let beside = [start[0] - 0.4 * pen.font_size, start[1]];
        pen.text(beside, &label, pen.label().right());
    }
}
