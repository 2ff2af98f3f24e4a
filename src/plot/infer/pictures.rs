//! Pictures of the measured cells, and of the same cells after a run.

use super::words::{cells, grouped};
use crate::engine::Point;
use crate::measure::statistics::median;
use crate::plot::result::{framed, printable};
use crate::plot::{Key, Pen, Rect, Theme};
use crate::study::infer::{Cell, Inference};

/// More cells could not be told apart, and would only make the file large.
const MOST: usize = 4000;
/// The height of a line of text.
const ROW: f64 = 20.0;
/// The most types in a row of the legend.
const COLUMNS: usize = 3;

/// Draws `own`, which is the inference's cells or its run. Both get the same view.
pub fn draw(pen: &mut Pen, area: Rect, inference: &Inference, own: &[Cell]) {
    let report = &inference.report;
    let window = Window::of(inference);
    let shown = window.select(own);
    let [data, run] = [&inference.cells, &inference.run].map(|cells| window.select(cells));
    let both = Vec::from_iter(data.iter().chain(&run).map(|cell| cell.at));

    let names = if report.types.len() > 1 {
        &report.types[..]
    } else {
        &[]
    };
    let grid = [names.len().clamp(1, COLUMNS), names.len().div_ceil(COLUMNS)];
    let legend = area.below(area.bottom - ROW * grid[1] as f64);
    let frame = area.inset([ROW, 0.0, legend.height() + ROW, 0.0]);
    let diameter = report.diameter.filter(|_| report.is_described());
    let (panel, radius) = framed(frame, &both, diameter);
    // Cells that touch would hide each other's outlines at their full size.
    let radius = radius * if diameter.is_some() { 0.85 } else { 1.2 };

    let theme = pen.theme;
    for (is_on_edge, fading) in [(true, 0.65), (false, 0.0)] {
        let layer = shown.iter().filter(|cell| cell.is_on_edge == is_on_edge);
        let outline = theme.outline.mix(theme.background, fading);
        // One colour at a time, so that its discs become a single path.
        for cell in layer.clone() {
            pen.disc(panel.at(cell.at), radius, outline);
        }
        let inner = radius - (0.15 * radius).min(1.0);
        for (kind, fill) in Theme::TYPES.into_iter().enumerate() {
            for cell in layer.clone().filter(|cell| usize::from(cell.kind) == kind) {
                pen.disc(panel.at(cell.at), inner, fill.mix(theme.background, fading));
            }
        }
    }

    let mut count = cells(own.len());
    if shown.len() < own.len() {
        count = format!("The middle {} of {count}", grouped(shown.len()));
    }
    if report.frames.len() > 1 {
        count += " of the first frame";
    }
    let note = pen.note().left();
    pen.text([area.left, area.top + 0.4 * ROW], &count, note);
    let under = frame.bottom + 0.5 * ROW;
    if shown.iter().any(|cell| cell.is_on_edge) {
        pen.text([area.left, under], "Faint: on an edge", note);
    }
    panel.scale_bar(pen, [area.right - 4.0, under], &report.unit);
    for (kind, name) in names.iter().enumerate() {
        type_label(pen, legend.tile(grid, [8.0, 0.0], kind), kind, name);
    }
}

/// Draws the swatch of a type, and as much of its name as `place` holds. Returns how far they may reach.
pub fn type_label(pen: &mut Pen, place: Rect, kind: usize, name: &str) -> f64 {
    let (em, style, [_, y]) = (pen.font_size, pen.label().left(), place.centre());
    Key::Disc(Theme::TYPES[kind]).draw(pen, [place.left + 0.45 * em, y]);
    let name = style.shorten(&printable(name), place.width() - 1.1 * em);
    pen.text([place.left + 1.1 * em, y], &name, style);
    place.left + 1.1 * em + style.greatest_width(&name)
}

/// The square of the plane that the pictures show.
struct Window {
    centre: Point,
    half_side: f64,
}

impl Window {
    /// All of it, or a part in the middle that holds [`MOST`] cells.
    fn of(Inference { cells, run, .. }: &Inference) -> Self {
        let mut window = Self {
            centre: [0.0; 2],
            half_side: f64::INFINITY,
        };
        if cells.len() <= MOST {
            return window;
        }
        // The run may be of a part of the cells. And between colonies the middle is empty, so take a cell near it.
        let anchor = if run.is_empty() { cells } else { run };
        window.centre = [0, 1].map(|axis| median(anchor.iter().map(|cell| cell.at[axis])));
        let nearest = (anchor.iter()).min_by(|a, b| window.away(a).total_cmp(&window.away(b)));
        window.centre = nearest.map_or(window.centre, |cell| cell.at);
        let mut distances = Vec::from_iter(cells.iter().map(|cell| window.away(cell)));
        window.half_side = *distances.select_nth_unstable_by(MOST - 1, f64::total_cmp).1;
        window
    }

    /// The half side of the least square about the centre that holds the cell.
    fn away(&self, cell: &Cell) -> f64 {
        let [x, y] = [0, 1].map(|axis| (cell.at[axis] - self.centre[axis]).abs());
        x.max(y)
    }

    /// The cells inside. The limit is for heaps of them at one place.
    fn select(&self, cells: &[Cell]) -> Vec<Cell> {
        let inside = cells
            .iter()
            .filter(|cell| self.away(cell) <= self.half_side);
        inside.take(2 * MOST).copied().collect()
    }
}
