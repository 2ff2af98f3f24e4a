//! Pictures of the measured cells, and of model colonies over them.

use crate::engine::Point;
use crate::measure::statistics::extent;
use crate::plot::result::brief;
use crate::plot::{CellPanel, Colour, Key, Pen, Rect};
use crate::study::fit::Fit;

const LEGEND_HEIGHT: f64 = 24.0;

/// Gold discs, as in the paper.
fn data_colour(pen: &Pen) -> Colour {
    Colour::hex(0xe8b23a).mix(pen.theme.background, 0.15)
}

/// The model at the estimated ratio, or else the best of the grid.
pub fn best(pen: &mut Pen, area: Rect, fit: &Fit) {
    let frame = area.inset([0.0, 0.0, LEGEND_HEIGHT, 0.0]);
    let everything = [&fit.data[..], &fit.model].concat();
    let panel = CellPanel::fit(frame, &everything, fit.report.diameter);
    overlay(pen, &panel, fit, &fit.model);
    key(pen, area, &panel, fit);
}

/// The paper's nine equilibria at one scale, each with its score. The best is bold.
pub fn grid(pen: &mut Pen, area: Rect, fit: &Fit) {
    let (report, em) = (&fit.report, pen.font_size);
    let everything = [fit.grid.concat(), fit.data.clone()].concat();
    let [least, _] = extent(report.grid.iter().map(|point| point.mean_err));
    let tiles = area.inset([0.0, 0.0, LEGEND_HEIGHT, 0.0]);
    let panel = |index| {
        let tile = tiles.tile([3, 3], [8.0, 8.0], index);
        let frame = tile.inset([2.6 * em, 0.0, 0.0, 0.0]);
        CellPanel::fit(frame, &everything, report.diameter)
    };
    for (index, (point, model)) in report.grid.iter().zip(&fit.grid).enumerate() {
        let panel = panel(index);
        overlay(pen, &panel, fit, model);
        let (across, top) = (panel.frame.centre()[0], panel.frame.top);
        let mut style = pen.label();
        style.bold = point.mean_err < 1.001 * least;
        let name = format!("s = {}, ratio {}", point.s, brief(point.ratio));
        pen.text([across, top - 1.8 * em], &name, style);
        let score = format!("mean_err {} {}", brief(point.mean_err), report.unit);
        pen.text([across, top - 0.6 * em], &score, pen.note());
    }
    key(pen, area, &panel(0), fit);
}

fn overlay(pen: &mut Pen, panel: &CellPanel, fit: &Fit, model: &[Point]) {
    let diameter = (fit.report.diameter * panel.zoom()).max(2.5);
    for (cells, radius, colour) in [
        (&fit.data[..], 0.4, data_colour(pen)),
        (model, 0.2, pen.theme.series[0]),
    ] {
        for &cell in cells {
            pen.disc(panel.at(cell), radius * diameter, colour);
        }
    }
}

fn key(pen: &mut Pen, area: Rect, panel: &CellPanel, fit: &Fit) {
    let row = area.below(area.bottom - LEGEND_HEIGHT + 2.0);
    let [data, model] = [data_colour(pen), pen.theme.series[0]].map(Key::Disc);
    pen.legend(row, &[(data, "data"), (model, "model")]);
    let end = [area.right - 4.0, row.top + 0.7 * pen.font_size];
    panel.scale_bar(pen, end, &fit.report.unit);
}
