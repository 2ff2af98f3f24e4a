//! Pictures of the cells of a run, all at one scale.

use super::sheet::{DIAMETER, NUCLEUS, Sheet};
use crate::measure::radial::nearest_distances;
use crate::plot::{CellPanel, Colour, Key, Pen, Point, Rect, Theme};
use crate::study::paper::Run;

/// An overlapping nucleus. It lies on a light cell, so it is the same in both themes.
const CRUSHED: Colour = Theme::LIGHT.bad;

/// The legend of pictures of one type.
pub const NUCLEUS_KEYS: [(Key, &str); 3] = [
    (Key::Disc(Theme::TYPES[0]), "cell"),
    (Key::Disc(Theme::TYPES[1]), "nucleus"),
    (Key::Disc(CRUSHED), "nucleus that overlaps another"),
];

/// The scale that the pictures of a figure share, as that of one of them.
#[derive(Clone, Copy)]
pub struct Scale(CellPanel);

impl Scale {
    /// The largest at which `frame` holds each run so far. It holds at least `span` µm, which
    /// keeps the scale still while runs arrive.
    pub fn common(frame: Rect, runs: &[Run], span: f64) -> Self {
        let records = runs.iter().filter_map(Run::record);
        let needed = records.map(|record| CellPanel::fit(frame, &record.positions, DIAMETER).span);
        let size = [frame.width(), frame.height()];
        Self(CellPanel::new(size, [0.0; 2], needed.fold(span, f64::max)))
    }

    /// Draws a scale bar that ends at `end`.
    pub fn bar(self, sheet: &mut Sheet, end: Point) {
        self.0.scale_bar(sheet.pen, end, "µm");
    }

    /// Draws the cells of a run in the middle of `frame`, and makes the frame open it.
    pub fn picture(self, sheet: &mut Sheet, frame: Rect, run: &Run) {
        if let Some(record) = run.record() {
            let mut panel = CellPanel::fit(frame, &record.positions, DIAMETER);
            panel.span = frame.width().min(frame.height()) / self.0.zoom();
            cells(sheet.pen, &panel, &record.positions, &record.kinds);
        } else {
            let blank = sheet.pen.theme.grid.with_alpha(0.4);
            sheet.pen.fill(frame.inset([3.0; 4]), blank);
        }
        sheet.run_spot(frame, run);
    }
}

/// Draws in layers, so that a pile of cells hides none of its nuclei. Cells of two types show no
/// nuclei, and small cells of one type show neither outline nor centre.
fn cells(pen: &mut Pen, panel: &CellPanel, positions: &[Point], kinds: &[u8]) {
    let (zoom, outline, two_types) = (panel.zoom(), pen.theme.outline, kinds.contains(&1));
    let detailed = two_types || zoom > 0.5;
    let mut layer = |diameter: f64, fill: Colour, shown: &dyn Fn(usize) -> bool| {
        for cell in (0..positions.len()).filter(|&cell| shown(cell)) {
            pen.disc(panel.at(positions[cell]), 0.5 * diameter * zoom, fill);
        }
    };
    let body = if detailed { 0.92 * DIAMETER } else { DIAMETER };
    layer(DIAMETER, outline, &|_| detailed);
    layer(body, Theme::TYPES[0], &|cell| kinds[cell] == 0);
    layer(body, Theme::TYPES[1], &|cell| kinds[cell] == 1);
    if !two_types {
        let nearest = nearest_distances(positions, NUCLEUS);
        let overlaps = |cell: usize| nearest[cell].is_finite();
        layer(NUCLEUS, CRUSHED.with_alpha(0.3), &overlaps);
        layer(NUCLEUS, Theme::TYPES[1], &|cell| !overlaps(cell));
        if detailed {
            layer(0.25 * NUCLEUS, Theme::LIGHT.ink, &overlaps);
        }
    }
}
