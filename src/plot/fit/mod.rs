//! The figures of a fit: separate panels for the page, and one sheet of them all for a file.

mod charts;
mod pictures;
mod preview;
mod words;

use super::result::{PagePanel, Panel, Prose, printable, quoted};
use super::{Pen, Rect, Theme, svg};
use crate::study::{Warning, fit::Fit};
pub(crate) use preview::preview;
pub(crate) use words::{interval, lengths};

/// The small panels, and the paper's grid. Without a ratio, none shows how it would be read off.
fn contents(fit: &Fit) -> (Vec<Panel<'_>>, Panel<'_>) {
    let panel = |title, caption, draw: fn(&mut Pen, Rect, &Fit)| {
        Panel::new(title, caption, move |pen, area| draw(pen, area, fit))
    };
    let mut small = match fit.report.ratio {
        Some(_) => vec![
            panel(
                "The model over the data",
                "The model’s equilibrium at the estimated ratio, with its centre on that of the data.",
                pictures::best,
            ),
            panel(
                "Local density gives the ratio",
                "Stronger repulsion gives each cell more room. The estimate is where the model has as much as the data.",
                charts::density,
            ),
        ],
        None => vec![panel(
            "The best of the grid over the data",
            "The equilibrium with the lowest score. Its ratio is no estimate.",
            pictures::best,
        )],
    };
    small.extend([
        panel("The paper’s score", "The mean distance between partners when cells are matched one to one. Dots are starts, and the line their median: holes and the outline matter as much as the ratio.", charts::mean_err),
        panel("Nearest neighbours", "Model cells keep nearly one distance. Real ones vary, and so does the measurement.", charts::nearest_neighbour),
        panel("Radial distribution", "Peaks are shells of neighbours. The sharper they are, the more the colony is like a crystal.", charts::radial_distribution),
        panel("From the centre to the rim", "Whether the colony is as wide as the model, and as even.", charts::density_profile),
    ]);
    let grid = panel(
        "The paper’s grid, from one start",
        "Nine equilibria from one start, each over the data with its score. The lowest scores are in bold.",
        pictures::grid,
    );
    (small, grid)
}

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
    let warnings = Warning::besides(&report.reason, &report.warnings);
    prose.list(
        "Warnings",
        warnings.iter().map(|own| quoted(&own.text, &[])),
    );
    let top = (prose.height() + 2.0 * MARGIN).ceil();
    svg([WIDTH, top + 1000.0], &title, theme, |pen| {
        prose.draw(pen, [MARGIN; 2]);
        pen.font_size = 15.0;
        let area = pen.area().inset([top, MARGIN, 16.0, MARGIN]);
        let [left, right] = [0, 1].map(|half| area.tile([2, 1], [40.0, 0.0], half));
        let (small, grid) = contents(fit);
        for (index, panel) in small.iter().enumerate() {
            panel.on_sheet(pen, left.tile([2, 3], [24.0, 20.0], index));
        }
        grid.on_sheet(pen, right);
    })
}

/// The small panels, and last the paper's grid.
pub(crate) fn panels(fit: &Fit, theme: Theme) -> Vec<PagePanel> {
    let (small, grid) = contents(fit);
    let small = (small.into_iter()).map(|panel| panel.for_page([390.0, 330.0], theme));
    small
        .chain([grid.for_page([840.0, 930.0], theme)])
        .collect()
}
