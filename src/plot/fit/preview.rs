//! The picture by which a user checks that a table was understood.

use crate::engine::Point;
use crate::plot::result::framed;
use crate::plot::{Stroke, Theme, svg};

/// The cells of a table as they were read, at the given diameter if there is one.
pub fn preview(
    points: &[Point],
    kinds: &[u8],
    diameter: Option<f64>,
    unit: &str,
    theme: Theme,
) -> String {
    /// More would only make the picture slow.
    const MOST: usize = 20_000;

    svg([480.0, 480.0], "The cells that were read", theme, |pen| {
        pen.font_size = 20.0;
        let area = pen.area();
        let (panel, radius) = framed(area.inset([0.0, 0.0, 32.0, 0.0]), points, diameter);
        let outline = Stroke::new(theme.outline, (0.15 * radius).min(1.0));
        for (&point, &kind) in (points.iter().zip(kinds)).step_by(points.len().div_ceil(MOST)) {
            let fill = Theme::TYPES[usize::from(kind)];
            pen.disc(panel.at(point), radius, fill.with_alpha(0.75));
            pen.ring(panel.at(point), radius, outline);
        }
        panel.scale_bar(pen, [area.right - 4.0, area.bottom - 14.0], unit);
    })
}
