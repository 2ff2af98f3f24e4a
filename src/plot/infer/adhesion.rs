//! The adhesions with their intervals: a chart of their strengths for a few types, and a table for more.

use super::charts::rows;
use super::pictures::type_label;
use super::words::Entry;
use crate::plot::{Axis, Pen, Rect, Stroke};
use crate::study::infer::Report;

/// The height of a row of the table.
const ROW: f64 = 44.0;

/// A row for each two types: their names and the figures, over a dot with its interval.
pub fn chart(pen: &mut Pen, area: Rect, report: &Report) {
    let entries = Entry::all(&report.strength, &report.strength_interval);
    let values = entries.iter().filter_map(|entry| entry.value);
    let ends = entries.iter().flat_map(|entry| entry.interval).flatten();
    // One vast interval must not squeeze the others, so it may run off the chart.
    let limit = 3.0 * values.clone().map(f64::abs).fold(1.0, f64::max);
    let all = values.chain(ends).map(|end| end.clamp(-limit, limit));
    let range = [all.clone().fold(0.0, f64::min), all.fold(1.0, f64::max)];
    let x = Axis::linear(
        "Adhesion over Fr/F*, with its 95% interval",
        range.map(|end| 1.05 * end),
    );
    let (axes, rows) = rows(pen, area, x, entries.len());

    let (figures, ink) = (pen.note().right(), pen.theme.ink);
    let widths = entries.iter().map(|entry| figures.width(&entry.text()));
    let figures_width = widths.fold(0.0, f64::max) + 4.0;
    let place = |value: f64| axes.at([value, 0.0])[0].clamp(axes.frame.left, axes.frame.right);
    for (entry, [label, mark]) in entries.iter().zip(rows) {
        let names = label.inset([0.0, figures_width, 0.0, 0.0]);
        let ([p, q], half) = (entry.kinds, names.tile([2, 1], [0.0; 2], 0));
        let left = type_label(pen, half, p, &report.types[p]) + 4.0;
        type_label(pen, Rect { left, ..names }, q, &report.types[q]);
        pen.text([label.right, label.centre()[1]], &entry.text(), figures);
        let [_, y] = mark.centre();
        if let Some(ends) = entry.interval {
            pen.line(&ends.map(|end| [place(end), y]), Stroke::new(ink, 1.6));
        }
        if let Some(value) = entry.value {
            pen.fill(Rect::around([place(value), y], 4.0), ink);
        }
    }
}

pub fn table_height(report: &Report) -> f64 {
    ROW * (report.types.len() + 1) as f64
}

/// The symmetric matrix. The names of its rows get the room of two columns.
pub fn table(pen: &mut Pen, area: Rect, report: &Report) {
    let (columns, rows) = (report.types.len() + 2, report.types.len() + 1);
    let tile =
        |row: usize, column: usize| area.tile([columns, rows], [8.0, 0.0], row * columns + column);
    for (kind, name) in report.types.iter().enumerate() {
        type_label(pen, tile(0, kind + 2), kind, name);
        let (head, right) = (tile(kind + 1, 0), tile(kind + 1, 1).right);
        type_label(pen, Rect { right, ..head }, kind, name);
        let rule = [area.left, area.right].map(|x| [x, head.top]);
        pen.line(&rule, Stroke::new(pen.theme.muted.with_alpha(0.3), 1.0));
    }
    for entry in Entry::all(&report.adhesion, &report.adhesion_interval) {
        let ([p, q], (value, ends)) = (entry.kinds, entry.figures());
        let mirrored = (p != q).then_some([q, p]);
        for [row, column] in [[p, q]].into_iter().chain(mirrored) {
            let place = tile(row + 1, column + 2);
            let [_, y] = place.centre();
            if let Some(ends) = &ends {
                pen.text([place.left, y - 8.0], &value, pen.label().left());
                pen.text([place.left, y + 9.0], ends, pen.note().left());
            } else {
                pen.text([place.left, y], &value, pen.note().left());
            }
        }
    }
}
