//! The figures of an inference: separate panels for the page, and one sheet of them all for a file.

mod charts;
mod pictures;
#[cfg(test)]
mod tests;
mod words;

#[cfg(target_arch = "wasm32")]
use super::result::page_panel;
use super::result::{TITLE_HEIGHT, printable, titled};
use super::{Rect, SvgPen, Theme, svg};
use crate::study::infer::{Inference, Report, Verdict};

/// The size of a panel, unless it needs more height.
const PANEL: [f64; 2] = [380.0, 360.0];

type Draw<'a> = Box<dyn Fn(&mut SvgPen, Rect) + 'a>;

struct Panel<'a> {
    /// The page finds its caption by this.
    title: &'static str,
    height: f64,
    draw: Draw<'a>,
}

impl<'a> Panel<'a> {
    fn new(title: &'static str, draw: impl Fn(&mut SvgPen, Rect) + 'a) -> Self {
        Self {
            title,
            height: PANEL[1],
            draw: Box::new(draw),
        }
    }
}

/// The panels for which the inference has something to show.
fn contents(inference: &Inference) -> Vec<Panel<'_>> {
    let report = &inference.report;
    let mut panels = vec![Panel::new("The measured cells", |pen, area| {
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
        panels.push(Panel::new("Radial distribution", |pen, area| {
            charts::radial_distribution(pen, area, check, &report.unit)
        }));
    }
    if has_adhesion_panel(report) {
        panels.push(Panel {
            height: charts::adhesion_height(report).max(PANEL[1]),
            ..Panel::new("Adhesion", |pen, area| charts::adhesion(pen, area, report))
        });
    }
    panels
}

/// Whether the estimates stand for the cells, and are not just the best of a bad fit.
fn is_described(report: &Report) -> bool {
    matches!(report.verdict, Verdict::Describes | Verdict::Roughly)
}

fn has_adhesion_panel(report: &Report) -> bool {
    is_described(report) && report.adhesion.is_some() && report.types.len() > 1
}

/// Every panel with the result and its warnings above them, as SVG.
pub(crate) fn sheet(inference: &Inference, theme: Theme) -> String {
    const MARGIN: f64 = 24.0;
    const GAP: f64 = 28.0;
    let (report, panels) = (&inference.report, contents(inference));
    let columns = if panels.len() == 4 { 4 } else { 3 };
    let width = columns as f64 * (PANEL[0] + GAP) - GAP;
    let prose = words::prose(report, width, theme);

    let mut top = (MARGIN + prose.height() + GAP).ceil();
    let mut places = Vec::new();
    for row in panels.chunks(columns) {
        let lefts = (0..).map(|column| MARGIN + f64::from(column) * (PANEL[0] + GAP));
        places.extend(
            (row.iter().zip(lefts)).map(|(panel, left)| {
                Rect::new([left, top], [PANEL[0], TITLE_HEIGHT + panel.height])
            }),
        );
        top += TITLE_HEIGHT + row.iter().map(|panel| panel.height).fold(0.0, f64::max) + GAP;
    }
    let title = printable(&format!("{}: {}", report.subject(), report.headline));
    svg([width + 2.0 * MARGIN, top], &title, theme, |pen| {
        prose.draw(pen, [MARGIN; 2]);
        pen.font_size = 14.0;
        for (panel, place) in panels.iter().zip(places) {
            let area = titled(pen, place, panel.title);
            (panel.draw)(pen, area);
        }
    })
}

/// Each panel's title and SVG.
#[cfg(target_arch = "wasm32")]
pub(crate) fn panels(inference: &Inference, theme: Theme) -> Vec<(&'static str, String)> {
    let document =
        |panel: Panel| page_panel([PANEL[0], panel.height], panel.title, theme, panel.draw);
    contents(inference).into_iter().map(document).collect()
}
