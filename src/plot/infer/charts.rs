//! The data against runs of the inferred model.

use crate::measure::statistics::mean;
use crate::plot::result::data_fill;
use crate::plot::{Axes, Axis, Pen, Rect, Stroke};
use crate::study::infer::{Comparison, Share, Verdict};

/// Draws the values times `factor`, on axes with these `titles`.
pub fn compare(pen: &mut Pen, area: Rect, comparison: &Comparison, titles: [&str; 2], factor: f64) {
    let (distance, scatter) = (comparison.distance, comparison.scatter);
    let figures = format!("gap {distance:.2}; among runs {scatter:.2}");
    let area = judged(pen, area, comparison.verdict, &figures);
    let range = Some([&comparison.low[..], &comparison.high]);
    comparison.histogram.draw(pen, area, titles, factor, range);
}

/// Bars for the data, the mean of the runs and chance, with a dot for each run.
pub fn unlike_contacts(pen: &mut Pen, area: Rect, share: &Share) {
    let area = judged(pen, area, share.verdict, "");
    let theme = pen.theme;
    let runs = mean(share.runs.iter().copied());
    let bars = [
        ("Data", share.data, data_fill(pen)),
        ("Runs of the model", runs, theme.series[0].with_alpha(0.3)),
        ("By chance", share.chance, theme.muted.with_alpha(0.3)),
    ];
    let all = share.runs.iter().chain([&share.data, &share.chance]);
    let end = (110.0 * all.copied().fold(0.01, f64::max)).min(100.0);
    let x = Axis::linear("Contacts that join unlike cells, %", [0.0, end]);
    let (axes, rows) = rows(pen, area, x, bars.len());
    let across = |value: f64| axes.at([100.0 * value, 0.0])[0];
    for (&[label, mark], (name, value, fill)) in rows.iter().zip(bars) {
        let text = format!("{name}: {:.0}%", 100.0 * value);
        pen.text([label.left, label.centre()[1]], &text, pen.label().left());
        let right = across(value);
        pen.fill(Rect { right, ..mark }, fill);
    }
    let [_, y] = rows[1][1].centre();
    for &run in &share.runs {
        pen.disc([across(run), y], 3.0, theme.series[0]);
    }
}

/// Draws a chart of `count` rows along `x`, and gives for each the place of its label and, under that, of its mark.
pub fn rows(pen: &mut Pen, area: Rect, x: Axis, count: usize) -> (Axes, Vec<[Rect; 2]>) {
    let y = Axis::linear("", [0.0, 1.0]).ticks(&[]);
    let axes = Axes::within(pen, area, x, y);
    axes.draw(pen);
    axes.vertical(pen, 0.0, Stroke::new(pen.theme.muted, 1.0));
    let label_height = 1.3 * pen.font_size;
    let row = |index| {
        let row = axes.frame.tile([1, count], [0.0; 2], index);
        let mark_height = (row.height() - label_height - 4.0).min(24.0);
        let top = row.centre()[1] - 0.5 * (label_height + mark_height);
        [
            Rect::new([row.left + 5.0, top], [row.width() - 5.0, label_height]),
            Rect::new([row.left, top + label_height], [row.width(), mark_height]),
        ]
    };
    let rows = (0..count).map(row).collect();
    (axes, rows)
}

/// Writes a check's verdict and `figures` at the top of its area, and returns the rest.
pub fn judged(pen: &mut Pen, area: Rect, verdict: Verdict, figures: &str) -> Rect {
    let (word, colour) = match verdict {
        Verdict::Describes => ("They agree", pen.theme.good),
        Verdict::Roughly => ("They agree roughly", pen.theme.warning),
        Verdict::DoesNotDescribe => ("They differ", pen.theme.bad),
        Verdict::CannotTell => ("Cannot tell", pen.theme.muted),
    };
    let y = area.top + 0.6 * pen.font_size;
    pen.text([area.left, y], word, pen.label().coloured(colour).left());
    pen.text([area.right - 2.0, y], figures, pen.note().right());
    area.inset([1.5 * pen.font_size, 0.0, 0.0, 0.0])
}
