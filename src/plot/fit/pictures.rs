//! Pictures of the measured cells, and of model colonies over them.

use crate::engine::Point;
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
    let panel = CellPanel::fit(
        frame,
        &[&fit.data[..], &fit.model].concat(),
        fit.report.diameter,
    );
    overlay(pen, &panel, fit, &fit.model);
    key(pen, area, &panel, fit);
}

/// The paper's nine equilibria at one scale, each with its score. The best is bold.
pub fn grid(pen: &mut Pen, area: Rect, fit: &Fit) {
    let (report, em) = (&fit.report, pen.font_size);
    let everything = [fit.grid.concat(), fit.data.clone()].concat();
    let least = report
        .grid
        .iter()
        .map(|point| point.mean_err)
        .fold(f64::INFINITY, f64::min);
    let tiles = area.inset([0.0, 0.0, LEGEND_HEIGHT, 0.0]);
    let panel = |index| {
        let tile = tiles.tile([3, 3], [8.0, 8.0], index);
        CellPanel::fit(
            tile.inset([2.6 * em, 0.0, 0.0, 0.0]),
            &everything,
            report.diameter,
        )
    };
    for (index, (point, model)) in report.grid.iter().zip(&fit.grid).enumerate() {
        let panel = panel(index);
        overlay(pen, &panel, fit, model);
        let (across, top) = (panel.frame.centre()[0], panel.frame.top);
        let style = if point.mean_err < 1.001 * least {
            pen.label().bold()
        } else {
            pen.label()
        };
        pen.text(
            [across, top - 1.8 * em],
            &format!("s = {}, ratio {}", point.s, brief(point.ratio)),
            style,
        );
        pen.text(
            [across, top - 0.6 * em],
            &format!("mean_err {} {}", brief(point.mean_err), report.unit),
            pen.note(),
        );
    }
    key(pen, area, &panel(0), fit);
}

fn overlay(pen: &mut Pen, panel: &CellPanel, fit: &Fit, model: &[Point]) {
    let diameter = fit.report.diameter * panel.zoom();
    for (cells, radius, colour) in [
        (&fit.data[..], 0.4, data_colour(pen)),
        (model, 0.2, pen.theme.series[0]),
    ] {
        cells.iter().for_each(|&cell| {
            pen.disc(
                panel.at(cell),
                (radius * diameter).max(2.5 * radius),
                colour,
            )
        });
    }
}

fn key(pen: &mut Pen, area: Rect, panel: &CellPanel, fit: &Fit) {
    let row = area.below(area.bottom - LEGEND_HEIGHT + 2.0);
    pen.legend(
        row,
        &[
            (Key::Disc(data_colour(pen)), "data"),
            (Key::Disc(pen.theme.series[0]), "model"),
        ],
    );
    panel.scale_bar(
        pen,
        [area.right - 4.0, row.top + 0.7 * pen.font_size],
        &fit.report.unit,
    );
}
