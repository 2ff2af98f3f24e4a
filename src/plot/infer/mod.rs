//! The figures of an inference: separate panels for the page, and one sheet of them all for a file.

mod adhesion;
mod charts;
mod pictures;
#[cfg(test)]
mod tests;
mod words;

use super::result::page_panel;
use super::result::{TITLE_HEIGHT, printable, titled};
use super::{Pen, Rect, Theme, svg};
use crate::study::infer::{Inference, Report, Verdict};

const PANEL: [f64; 2] = [380.0, 360.0];
/// The adhesions of more types do not fit a panel.
const MOST_CHARTED: usize = 3;

type Draw<'a> = Box<dyn Fn(&mut Pen, Rect) + 'a>;

struct Panel<'a> {
    /// The page finds its caption by this.
    title: &'static str,
    draw: Draw<'a>,
}

impl<'a> Panel<'a> {
    fn new(title: &'static str, draw: impl Fn(&mut Pen, Rect) + 'a) -> Self {
        Self {
            title,
            draw: Box::new(draw),
        }
    }
}

/// The panels for which the inference has something to show.
fn contents(inference: &Inference) -> Vec<Panel<'_>> {
    let report = &inference.report;
    let title = match report.dimensions {
        3 => "A slice through the middle",
        _ => "The cells of the table",
    };
    let mut panels = vec![Panel::new(title, |pen, area| {
        pictures::draw(pen, area, inference, &inference.cells)
    })];
    if !inference.run.is_empty() {
        panels.push(Panel::new("After a run of the model", |pen, area| {
            pictures::draw(pen, area, inference, &inference.run)
        }));
    }
    if let Some(check) = &report.check {
        panels.extend(check.unlike_contacts.as_ref().map(|share| {
            Panel::new("Unlike contacts", |pen, area| {
                charts::unlike_contacts(pen, area, share)
            })
        }));
        panels.push(Panel::new("Nearest neighbours", |pen, area| {
            charts::nearest_neighbour(pen, area, check, &report.unit)
        }));
        panels.push(Panel::new("Empty space", |pen, area| {
            charts::empty_space(pen, area, check, &report.unit)
        }));
        panels.push(Panel::new("Radial distribution", |pen, area| {
            charts::radial_distribution(pen, area, check, &report.unit)
        }));
    }
    if has_matrix(report) && report.types.len() <= MOST_CHARTED {
        panels.push(Panel::new("Strength of adhesion", |pen, area| {
            adhesion::chart(pen, area, report)
        }));
    }
    panels
}

/// Whether the estimates stand for the cells, and are not just the best of a bad fit.
fn is_described(report: &Report) -> bool {
    matches!(report.verdict, Verdict::Describes | Verdict::Roughly)
}

fn has_matrix(report: &Report) -> bool {
    is_described(report) && report.adhesion.is_some() && report.types.len() > 1
}

/// Every panel with the result and its warnings above them, as SVG.
pub(crate) fn sheet(inference: &Inference, theme: Theme) -> String {
    const MARGIN: f64 = 24.0;
    const GAP: f64 = 28.0;
    let (report, panels) = (&inference.report, contents(inference));
    let columns = if panels.len() == 7 { 4 } else { 3 };
    let width = columns as f64 * (PANEL[0] + GAP) - GAP;
    let prose = words::prose(report, width, theme);

    let mut top = (MARGIN + prose.height() + GAP).ceil();
    let table = (has_matrix(report) && report.types.len() > MOST_CHARTED).then(|| {
        let size = [width, TITLE_HEIGHT + adhesion::table_height(report)];
        Rect::new([MARGIN, top], size)
    });
    top = table.map_or(top, |table| table.bottom + GAP);
    let rows = panels.len().div_ceil(columns);
    let height = rows as f64 * (TITLE_HEIGHT + PANEL[1] + GAP) - GAP;
    let grid = Rect::new([MARGIN, top], [width, height]);
    let title = printable(&format!("{}: {}", report.subject(), report.headline));
    svg(
        [width + 2.0 * MARGIN, grid.bottom + MARGIN],
        &title,
        theme,
        |pen| {
            prose.draw(pen, [MARGIN; 2]);
            pen.font_size = 14.0;
            if let Some(place) = table {
                let area = titled(pen, place, "Adhesion, with 95% intervals");
                adhesion::table(pen, area, report);
            }
            for (index, panel) in panels.iter().enumerate() {
                let place = grid.tile([columns, rows], [GAP; 2], index);
                let area = titled(pen, place, panel.title);
                (panel.draw)(pen, area);
            }
        },
    )
}

/// Each panel's title and SVG.
pub(crate) fn panels(inference: &Inference, theme: Theme) -> Vec<(&'static str, String)> {
    let document = |panel: Panel| page_panel(PANEL, panel.title, theme, panel.draw);
    contents(inference).into_iter().map(document).collect()
}
