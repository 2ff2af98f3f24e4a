//! The figures of a fit: separate panels for the page, and one sheet of them all for a file.

mod charts;
mod pictures;
mod preview;
mod words;

use super::result::page_panel;
use super::result::{Prose, printable, quoted, titled};
use super::{Pen, Rect, Theme, svg};
use crate::study::fit::Fit;
pub(crate) use preview::preview;
pub(crate) use words::{interval, lengths};

type Draw = fn(&mut Pen, Rect, &Fit);

/// The small panels. Without a ratio, none shows how it would be read off.
fn small_panels(fit: &Fit) -> Vec<(&'static str, Draw)> {
    let mut panels: Vec<(_, Draw)> = match fit.report.ratio {
        Some(_) => vec![
            ("The model over the data", pictures::best),
            ("Local density gives the ratio", charts::density),
        ],
        None => vec![("The best of the grid over the data", pictures::best)],
    };
    panels.extend::<[(_, Draw); 4]>([
        ("The paper’s score", charts::mean_err),
        ("Nearest neighbours", charts::nearest_neighbour),
        ("Radial distribution", charts::radial_distribution),
        ("From the centre to the rim", charts::density_profile),
    ]);
    panels
}

const GRID_TITLE: &str = "The paper’s grid, from one start";

/// Every panel with the result and its warnings above them, as SVG.
pub(crate) fn sheet(fit: &Fit, theme: Theme) -> String {
    const WIDTH: f64 = 1800.0;
    const MARGIN: f64 = 24.0;
    let report = &fit.report;
    let title = printable(&format!("The paper’s fit of {}", report.subject()));
    let mut prose = Prose::new(WIDTH - 2.0 * MARGIN, theme);
    prose.headline(&title);
    prose.remark(&format!(
        "Fitted by cellsort {}, with all cells taken as one type.",
        env!("CARGO_PKG_VERSION")
    ));
    prose.remark(&words::reading(report));
    prose.heading(&words::estimate(report));
    prose.paragraph(&report.reason);
    prose.paragraph(&words::lengths(report));
    report
        .comparison
        .iter()
        .for_each(|text| prose.paragraph(text));
    prose.paragraph(&words::scores(report));
    let warnings = (report.warnings.iter()).filter(|warning| warning.text != report.reason);
    prose.list(
        "Warnings",
        warnings.map(|warning| quoted(&warning.text, &[])),
    );
    let top = (prose.height() + 2.0 * MARGIN).ceil();
    svg([WIDTH, top + 1000.0], &title, theme, |pen| {
        prose.draw(pen, [MARGIN; 2]);
        pen.font_size = 15.0;
        let area = pen.area().inset([top, MARGIN, 16.0, MARGIN]);
        let [left, right] = [0, 1].map(|half| area.tile([2, 1], [40.0, 0.0], half));
        let places = (0..6).map(|index| left.tile([2, 3], [24.0, 20.0], index));
        for (place, (title, draw)) in places
            .zip(small_panels(fit))
            .chain([(right, (GRID_TITLE, pictures::grid as Draw))])
        {
            let area = titled(pen, place, title);
            draw(pen, area, fit);
        }
    })
}

/// Each panel's title and SVG, and last the paper's grid.
pub(crate) fn panels(fit: &Fit, theme: Theme) -> Vec<(&'static str, String)> {
    let panel = |size, (title, draw): (&'static str, Draw)| {
        page_panel(size, title, theme, |pen, area| draw(pen, area, fit))
    };
    let mut panels = Vec::from_iter(
        small_panels(fit)
            .into_iter()
            .map(|entry| panel([390.0, 330.0], entry)),
    );
    panels.push(panel([840.0, 930.0], (GRID_TITLE, pictures::grid)));
    panels
}
