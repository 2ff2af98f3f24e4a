//! The figure of a comparison. Each quantity has a panel, with every replicate above the differences from the first
//! condition.

use super::result::{PagePanel, Panel, Prose, TITLE_HEIGHT, brief, printable, quoted};
use super::{Axes, Axis, Key, Pen, Rect, Stroke, Text, Theme, svg};
use crate::measure::statistics::extent;
use crate::study::infer::conditions::{Quantity, Report, Series};

const WIDTH: f64 = 380.0;
const ROW: f64 = 30.0;
/// What a chart takes besides its rows.
const AXIS: f64 = 58.0;
/// The most room for the name of a condition.
const NAME: f64 = 130.0;

/// How to read the figure.
pub(crate) fn key(report: &Report) -> String {
    let mut text = "Each dot is a replicate, and each bar their mean.".to_owned();
    if has_changes(report) {
        text += " Squares are differences of the means, with 95% intervals. A filled one is significant, at a false discovery rate of 5% over all comparisons.";
    }
    if let Some(reach) = report.shared_reach {
        let (reach, repulsion) = (brief(reach), report.conditions[0].report.repulsion);
        text += &format!(
            " Adhesions are for a repulsion of {repulsion}, and a shared reach of {reach} diameters."
        );
    }
    text
}

fn has_changes(report: &Report) -> bool {
    (report.series.iter().flat_map(|own| &own.changes)).any(Option::is_some)
}

fn height(report: &Report) -> f64 {
    let rows = report.conditions.len() as f64;
    ROW * rows + AXIS + f64::from(has_changes(report)) * (ROW * (rows - 1.0) + AXIS + 6.0)
}

/// With a margin, and never of no length.
fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] = extent(values.chain([0.0]));
    let margin = 0.08 * (high - low).max(0.1);
    [low - margin * f64::from(low < 0.0), high + margin]
}

/// Draws a chart from the top of an `area`, with a row for each condition from the `first` on. A row's y is its
/// condition's place.
fn rows(pen: &mut Pen, area: Rect, report: &Report, first: usize, x: Axis) -> Axes {
    let (style, all) = (pen.label().right(), &report.conditions);
    let names = Vec::from_iter(
        all.iter()
            .map(|own| style.shorten(&printable(&own.name), NAME)),
    );
    let room = names
        .iter()
        .map(|own| style.greatest_width(own))
        .fold(0.0, f64::max);
    let frame = area.inset([4.0, 14.0, 0.0, room + 10.0]);
    let axes = Axes {
        frame: frame.above(frame.top + ROW * (all.len() - first) as f64),
        x,
        y: Axis::linear("", [all.len() as f64 - 0.5, first as f64 - 0.5]).ticks(&[]),
    };
    axes.draw(pen);
    for (row, name) in names.iter().enumerate().skip(first) {
        pen.text(
            [frame.left - 8.0, axes.at([0.0, row as f64])[1]],
            name,
            style,
        );
    }
    axes
}

fn untold(pen: &mut Pen, axes: &Axes, row: usize) {
    let at = [axes.frame.left + 8.0, axes.at([0.0, row as f64])[1]];
    pen.text(at, "cannot tell", pen.note().left());
}

fn replicates(pen: &mut Pen, area: Rect, report: &Report, series: &Series) {
    let (title, ink) = (capitalised(series.quantity.name()), pen.theme.ink);
    // Adhesions share one scale, so that their panels compare.
    let alike = (report.series.iter()).filter(|own| own.quantity.name() == series.quantity.name());
    let values = alike.flat_map(|own| &own.values).flatten().flatten();
    let axes = rows(
        pen,
        area,
        report,
        0,
        Axis::linear(&title, range(values.copied())),
    );
    for (row, values) in series.values.iter().enumerate() {
        let Some(mean) = series.mean(row) else {
            untold(pen, &axes, row);
            continue;
        };
        let bar = [-0.4, 0.4].map(|end| axes.at([mean, row as f64 + end]));
        pen.line(&bar, Stroke::new(ink, 2.0));
        // The first condition is grey. Replicates stand one below the other, so that none hides another.
        let colour = pen.theme.series[if row == 0 { 5 } else { (row - 1) % 5 }];
        let last = (values.len() - 1) as f64;
        for (place, value) in values.iter().enumerate() {
            let y = row as f64 + 0.44 * (place as f64 - last / 2.0) / last.max(1.0);
            value.inspect(|&x| Key::Disc(colour.with_alpha(0.8)).draw(pen, axes.at([x, y])));
        }
    }
}

fn differences(pen: &mut Pen, area: Rect, report: &Report, series: &Series) {
    let Theme {
        ink, background, ..
    } = pen.theme;
    let first = pen
        .label()
        .shorten(&printable(&report.conditions[0].name), NAME);
    let alike = (report.series.iter()).filter(|own| own.quantity.name() == series.quantity.name());
    let ends = alike
        .flat_map(|own| &own.changes)
        .flatten()
        .flat_map(|own| own.interval);
    let x = Axis::linear(
        &format!("Difference from {first}"),
        range(ends.flat_map(|end| [end, -0.1 * end])),
    );
    let axes = rows(pen, area, report, 1, x);
    axes.vertical(pen, 0.0, Stroke::new(pen.theme.muted, 1.2).dashed());
    for (row, change) in (1..).zip(&series.changes) {
        let Some(change) = change else {
            untold(pen, &axes, row);
            continue;
        };
        let at = |x: f64| axes.at([x, row as f64]);
        pen.line(&change.interval.map(at), Stroke::new(ink, 1.6));
        pen.fill(Rect::around(at(change.value), 5.0), ink);
        if !change.is_told() {
            pen.fill(Rect::around(at(change.value), 3.5), background);
        }
    }
}

fn capitalised(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

/// A panel for each quantity that some replicate has.
fn contents(report: &Report, is_lettered: bool) -> Vec<Panel<'_>> {
    let style = Text::new(Theme::LIGHT.ink, 14.0);
    let short = |name: &String| style.shorten(&printable(name), 100.0);
    let types = Vec::from_iter(report.types.iter().map(short));
    let has_values = |own: &&Series| own.values.iter().flatten().any(Option::is_some);
    Vec::from_iter(
        report
            .series
            .iter()
            .filter(has_values)
            .enumerate()
            .map(|(place, series)| {
                let caption = match series.quantity {
                    Quantity::Adhesion(_) => "",
                    Quantity::Preference(_) => {
                        "The mean of the two like adhesions, less the one between the types."
                    }
                    Quantity::Segregation => {
                        "0 is as by chance, and 1 is wholly sorted. It needs no model."
                    }
                };
                let title = capitalised(&quoted(&series.quantity.words(&types), &types));
                let letter = (b'a'..=b'z')
                    .nth(place)
                    .filter(|_| is_lettered && report.series.len() <= 26);
                let title =
                    letter.map_or(String::new(), |own| format!("({}) ", char::from(own))) + &title;
                Panel::new(&title, caption, move |pen, area| {
                    replicates(pen, area, report, series);
                    if has_changes(report) {
                        let top = area.top + ROW * report.conditions.len() as f64 + AXIS + 6.0;
                        differences(pen, area.below(top), report, series);
                    }
                })
            }),
    )
}

/// Every panel, with the sentence above them and the key below, as SVG.
pub(crate) fn sheet(report: &Report, theme: Theme) -> String {
    const MARGIN: f64 = 24.0;
    const GAP: f64 = 24.0;
    let (panels, names) = (contents(report, true), report.names());
    let columns = panels.len().clamp(2, 3);
    let (width, rows) = (
        columns as f64 * (WIDTH + GAP) - GAP,
        panels.len().div_ceil(columns),
    );
    let [mut above, mut below] = [(); 2].map(|()| Prose::new(width, theme));
    let headline = quoted(&report.headline, &names);
    above.heading(&headline);
    below.remark(&key(report));
    (report.warnings.iter()).for_each(|own| below.remark(&quoted(&own.text, &names)));
    below.remark(&format!(
        "From {}, by cellsort {}.",
        report.table, report.release
    ));

    let top = (MARGIN + above.height() + GAP / 2.0).ceil();
    let grid = Rect::new(
        [MARGIN, top],
        [
            width,
            rows as f64 * (TITLE_HEIGHT + height(report) + GAP) - GAP,
        ],
    );
    let size = [
        width + 2.0 * MARGIN,
        (grid.bottom + GAP + below.height() + MARGIN).ceil(),
    ];
    svg(size, &printable(&headline), theme, |pen| {
        above.draw(pen, [MARGIN; 2]);
        below.draw(pen, [MARGIN, grid.bottom + GAP]);
        pen.font_size = 14.0;
        for (index, panel) in panels.iter().enumerate() {
            panel.on_sheet(pen, grid.tile([columns, rows], [GAP; 2], index));
        }
    })
}

pub(crate) fn panels(report: &Report, theme: Theme) -> Vec<PagePanel> {
    let document = |panel: Panel| panel.for_page([WIDTH, height(report)], theme);
    contents(report, false).into_iter().map(document).collect()
}
