//! What the figures of a fit and of an inference share.

mod chart;
mod prose;

use schemars::JsonSchema;
use serde::Serialize;

use super::axes::number;
use super::{CellPanel, Pen, Point, Rect, Theme, svg};
pub(super) use chart::{chart, data_fill, model_stroke};
pub(super) use prose::{Prose, printable, quoted};

/// The room that [`titled`] takes from a panel.
pub(super) const TITLE_HEIGHT: f64 = 26.0;

/// Draws the title of a panel on a sheet, and returns what is left of its place.
pub(super) fn titled(pen: &mut Pen, place: Rect, title: &str) -> Rect {
    let style = pen.label().bold().left();
    pen.text([place.left, place.top + 10.0], title, style);
    place.inset([TITLE_HEIGHT, 0.0, 0.0, 0.0])
}

/// A part of a figure.
pub(super) struct Panel<'a> {
    title: String,
    /// How to read it. Only the page has room for this.
    caption: &'static str,
    draw: Draw<'a>,
}

type Draw<'a> = Box<dyn Fn(&mut Pen, Rect) + 'a>;

/// A panel as an SVG document of its own.
#[derive(Serialize, JsonSchema)]
pub(crate) struct PagePanel {
    title: String,
    caption: &'static str,
    pub(super) svg: String,
}

impl<'a> Panel<'a> {
    pub fn new(title: &str, caption: &'static str, draw: impl Fn(&mut Pen, Rect) + 'a) -> Self {
        let (title, draw) = (title.to_owned(), Box::new(draw));
        Self {
            title,
            caption,
            draw,
        }
    }

    pub fn on_sheet(&self, pen: &mut Pen, place: Rect) {
        let area = titled(pen, place, &self.title);
        (self.draw)(pen, area);
    }

    pub fn for_page(self, size: [f64; 2], theme: Theme) -> PagePanel {
        let svg = svg(size, &self.title, theme, |pen| {
            pen.font_size = 14.0;
            (self.draw)(pen, pen.area());
        });
        PagePanel {
            title: self.title,
            caption: self.caption,
            svg,
        }
    }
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
