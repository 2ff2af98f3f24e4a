//! What the figures of a fit and of an inference share.

mod chart;
mod prose;

use super::axes::number;
use super::{CellPanel, Pen, Point, Rect};
use super::{Theme, svg};
pub(super) use chart::{Histogram, chart, data_fill, model_stroke};
pub(super) use prose::{Prose, printable, quoted};

/// The room that [`titled`] takes from a panel.
pub(super) const TITLE_HEIGHT: f64 = 26.0;

/// Draws the title of a panel on a sheet, and returns what is left of its place.
pub(super) fn titled(pen: &mut Pen, place: Rect, title: &str) -> Rect {
    let style = pen.label().bold().left();
    pen.text([place.left, place.top + 10.0], title, style);
    place.inset([TITLE_HEIGHT, 0.0, 0.0, 0.0])
}

/// A panel for the page: its title, and an SVG document of its own.
pub(super) fn page_panel(
    size: [f64; 2],
    title: &'static str,
    theme: Theme,
    draw: impl FnOnce(&mut Pen, Rect),
) -> (&'static str, String) {
    let document = svg(size, title, theme, |pen| {
        pen.font_size = 14.0;
        draw(pen, pen.area());
    });
    (title, document)
}

/// A view of measured cells, and their radius in pixels. Without a `diameter` they are dots, sized by their number.
pub(super) fn framed(frame: Rect, points: &[Point], diameter: Option<f64>) -> (CellPanel, f64) {
    let mut panel = CellPanel::fit(frame, points, diameter.unwrap_or(0.0));
    if !panel.span.is_normal() {
        panel.span = 1.0;
    }
    let dot = 0.3 * frame.width().min(frame.height()) / (points.len() as f64).sqrt();
    let radius = diameter.map_or(dot.min(5.0), |diameter| 0.5 * diameter * panel.zoom());
    (panel, radius.max(1.0))
}

/// A number to three digits, or as a whole number if it has more.
pub(super) fn three_digits(value: f64) -> String {
    let decimals = (2.0 - libm::floor(libm::log10(value.abs()))).clamp(0.0, 9.0) as usize;
    format!("{value:.decimals$}")
}

/// The same without trailing zeros.
pub(super) fn brief(value: f64) -> String {
    number(three_digits(value).parse().unwrap_or(value))
}
