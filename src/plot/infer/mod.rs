//! The figures of an inference: separate panels for the page, and one sheet of them all for a file.

mod adhesion;
mod charts;
mod course;
mod pictures;
#[cfg(test)]
mod tests;
mod words;

use super::result::{PagePanel, Panel, TITLE_HEIGHT, printable, titled};
use super::{Rect, Theme, svg};
use crate::study::infer::{Followed, Inference, Report};

const PANEL: [f64; 2] = [380.0, 360.0];
/// The adhesions of more types do not fit a panel.
const MOST_CHARTED: usize = 3;

/// The panels for which the inference has something to show.
fn contents(inference: &Inference) -> Vec<Panel<'_>> {
    let report = &inference.report;
    let [title, caption] = match report.dimensions {
        3 => [
            "A slice through the middle",
            "The cells near the middle plane, seen from above. Any faint ones lie on the surface, and count only as neighbours.",
        ],
        _ => [
            "The cells of the table",
            "Each disc is a cell. Any faint ones lie on an edge, and count only as neighbours.",
        ],
    };
    let mut panels = vec![Panel::new(title, caption, |pen, area| {
        pictures::draw(pen, area, inference, &inference.cells)
    })];
    if !inference.run.is_empty() {
        panels.push(Panel::new(
            "After a run of the model",
            "The same cells, moved by the inferred forces, and pictured with the inferred errors. They should look much the same.",
            |pen, area| pictures::draw(pen, area, inference, &inference.run),
        ));
    }
    if let Some(motion) = report.motion.as_ref().filter(|own| own.times.len() > 1) {
        let [title, caption] = match motion.followed {
            Some(Followed::Displacement) => [
                "How far the cells move",
                "The mean square displacement of a cell among its neighbours. With noise it grows at most in proportion to the time, and with crawling faster.",
            ],
            _ => [
                "How the types sort",
                "The unlike contacts in time. Each run starts from the first frame, and goes at the pace that suits it best.",
            ],
        };
        panels.push(Panel::new(title, caption, |pen, area| {
            course::chart(pen, area, motion, &report.unit)
        }));
    }
    if let Some(check) = &report.check {
        if let Some(share) = &check.unlike_contacts {
            panels.push(Panel::new(
                "Unlike contacts",
                "Fewer than by chance means sorted, and more means mixed. Each dot is a run.",
                |pen, area| charts::unlike_contacts(pen, area, share),
            ));
        }
        let unit = &report.unit;
        let compared = |title, caption, comparison, x: String, y, factor| {
            Panel::new(title, caption, move |pen, area| {
                charts::compare(pen, area, comparison, [&x, y], factor)
            })
        };
        panels.push(compared(
"Nearest neighbours",
"The peak shows the size of a cell, and its width the noise. The gap is how far the data are from the runs.",
&check.nearest_neighbour, format!("Distance to the nearest cell, {unit}"), "Cells, %", 100.0));
        let [caption, void, voids] = match report.dimensions {
            3 => [
                "Each sphere lies between four cells. The wide ones are mostly nuclei that were missed.",
                "Empty sphere",
                "Spheres, %",
            ],
            _ => [
                "Each circle lies between three cells. The wide ones are mostly nuclei that were missed.",
                "Empty circle",
                "Circles, %",
            ],
        };
        panels.push(compared(
            "Empty space",
            caption,
            &check.empty_space,
            format!("{void}, radius in {unit}"),
            voids,
            100.0,
        ));
        panels.push(compared("Radial distribution",
"Peaks are shells of neighbours. The sharper they are, the more the tissue is like a crystal.",
&check.radial_distribution, format!("Distance from a cell, {unit}"), "Relative density", 1.0));
    }
    if has_matrix(report) && report.types.len() <= MOST_CHARTED {
        panels.push(Panel::new(
            "Strength of adhesion",
            "At 1, a tissue would collapse. Unlike the adhesion itself, this hardly depends on the reach, so use it to compare cells.",
            |pen, area| adhesion::chart(pen, area, report),
        ));
    }
    panels
}

fn has_matrix(report: &Report) -> bool {
    report.is_described() && report.adhesion.is_some() && report.types.len() > 1
}

/// Every panel with the result and its warnings above them, as SVG.
pub(crate) fn sheet(inference: &Inference, theme: Theme) -> String {
    const MARGIN: f64 = 24.0;
    const GAP: f64 = 28.0;
    let (report, panels) = (&inference.report, contents(inference));
    let columns = if panels.len() >= 7 { 4 } else { 3 };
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
    let size = [width + 2.0 * MARGIN, grid.bottom + MARGIN];
    svg(size, &title, theme, |pen| {
        prose.draw(pen, [MARGIN; 2]);
        pen.font_size = 14.0;
        if let Some(place) = table {
            let area = titled(pen, place, "Adhesion, with 95% intervals");
            adhesion::table(pen, area, report);
        }
        for (index, panel) in panels.iter().enumerate() {
            panel.on_sheet(pen, grid.tile([columns, rows], [GAP; 2], index));
        }
    })
}

pub(crate) fn panels(inference: &Inference, theme: Theme) -> Vec<PagePanel> {
    let document = |panel: Panel| panel.for_page(PANEL, theme);
    contents(inference).into_iter().map(document).collect()
}
