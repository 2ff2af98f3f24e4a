//! The text of a sheet.

use super::{MOST_CHARTED, has_matrix};
use crate::plot::Theme;
use crate::plot::axes::number;
use crate::plot::result::{Prose, quoted, three_digits};
use crate::study::Warning;
use crate::study::infer::{Interval, Matrix, Motion, Report, View, duration, upper_entries};

/// All that stands above the panels.
pub fn prose(report: &Report, width: f64, theme: Theme) -> Prose {
    let mut prose = Prose::new(width, theme);
    prose.remark(&format!(
        "{}: {}. Inferred by cellsort {}.",
        report.subject(),
        cells(report.cells),
        report.release
    ));
    let quoted = |text: &str| quoted(text, &report.types);
    (report.arrangement.iter()).for_each(|seen| prose.paragraph(&quoted(&seen.text)));
    prose.headline(&report.headline);
    prose.paragraph(&quoted(&report.reason));
    (report.motion.iter()).for_each(|motion| prose.paragraph(&quoted(&motion.text)));
    let scale = format!("at a repulsion of {}", number(report.repulsion));
    if report.is_described() {
        prose.list("The types", pairs(report).iter().map(|text| quoted(text)));
        let heading = format!("Estimates {scale}, with 95% intervals");
        let outlook = report.outlook.iter().map(|outlook| outlook.text.clone());
        prose.list(&heading, estimates(report).into_iter().chain(outlook));
    } else if report.diameter.is_some() {
        prose.remark(&format!(
            "The best-fitting numbers, {scale}, are no measurement of these cells. {}.",
            estimates(report).join(". ")
        ));
    }
    let warnings = Warning::besides(&report.reason, &report.warnings);
    prose.list("Warnings", warnings.iter().map(|own| quoted(&own.text)));
    prose.remark(&choices(report));
    prose
}

/// All that the answer depends on, besides the cells.
fn choices(report: &Report) -> String {
    let edge = match report.view {
        View::Colony | View::Colonies => "Every edge is taken for a free rim",
        View::Field => "No edge is taken for a free rim",
    };
    let (given, s) = (&report.choices, number(report.s));
    let sentences = [
        Some(format!(
            "Read with {}",
            quoted(&given.reading.to_string(), &[])
        )),
        (report.frames.len() > 1).then(|| {
            let which = report.motion.as_ref().map_or("", |_| " for the forces");
            format!("Frames{which}: {}", frames(&report.frames))
        }),
        report.motion.as_ref().map(timing),
        Some(edge.to_owned()),
        (given.diameter).map(|own| format!("Given diameter: {} {}", number(own), report.unit)),
        (given.reach).map(|own| format!("Given reach: {} diameters, and s = {s}", number(own))),
    ];
    Vec::from_iter(sentences.into_iter().flatten()).join(". ") + "."
}

fn timing(motion: &Motion) -> String {
    let column = |name: &String| format!("from “{name}”");
    let apart = motion
        .interval
        .map(|own| format!("{} apart, as given", duration(own)));
    let times = apart.or(motion.time_column.as_ref().map(column));
    let tracks = motion
        .track_column
        .as_ref()
        .map_or("none".to_owned(), column);
    format!(
        "Times: {}. Tracks: {tracks}",
        times.as_deref().unwrap_or("from the names of the frames")
    )
}

/// The first few and the last. The report has them all.
fn frames(names: &[String]) -> String {
    match names {
        [.., last] if names.len() > 20 => format!("{}, …, {last}", names[..19].join(", ")),
        _ => names.join(", "),
    }
}

/// What each two types should do. Several pairs that cannot be told would bury the rest, so they share a sentence.
fn pairs(report: &Report) -> Vec<String> {
    let (told, untold): (Vec<_>, Vec<_>) =
        (report.pairs.iter()).partition(|pair| pair.confidence.is_some());
    let rest = match (&told[..], &untold[..]) {
        (_, []) => None,
        (_, [pair]) => Some(pair.text.clone()),
        ([], _) => Some("Cannot tell of any two types whether they should mix or sort.".into()),
        _ => Some("Cannot tell whether the other pairs should mix or sort.".into()),
    };
    let told = told.iter().map(|pair| pair.text.clone());
    told.chain(rest).collect()
}

/// Those adhesions that have no table, and then all else.
fn estimates(report: &Report) -> Vec<String> {
    let mut all = Vec::new();
    if !has_matrix(report) || report.types.len() <= MOST_CHARTED {
        let entry = |entry: &Entry| match entry.kinds.map(|kind| &report.types[kind]) {
            _ if report.types.len() == 1 => entry.text(),
            [p, q] => format!("{p} to {q} {}", entry.text()),
        };
        let entries = Entry::all(&report.adhesion, &report.adhesion_interval);
        all.push(listed("Adhesion", entries.iter().map(entry)));
    }
    let figure = |name: &str, value: Option<f64>, interval: Option<Interval>, unit: &str| {
        let write = |value: f64| match unit {
            "%" => format!("{:.1}", 100.0 * value),
            _ if value == 0.0 => "0".to_owned(),
            _ => three_digits(value),
        };
        let note = match interval.map(|ends| ends.map(write)) {
            Some([low, high]) => format!(" ({low} to {high})"),
            None if report.is_described() => ", as given".into(),
            None => String::new(),
        };
        value.map(|value| format!("{name} {}{unit}{note}", write(value)))
    };
    let (length, rate) = (format!(" {}", report.unit), format!(" {}²/s", report.unit));
    let cells = [
        figure(
            "diameter",
            report.diameter,
            report.diameter_interval,
            &length,
        ),
        figure(
            "spread in size",
            report.diameter_spread,
            report.diameter_spread_interval,
            "%",
        ),
        figure("reach", report.reach, report.reach_interval, &length),
        figure("noise D", report.noise, report.noise_interval, &rate),
        figure(
            "mass",
            report.mass_interval.map(|_| report.mass),
            report.mass_interval,
            "",
        ),
    ];
    let microscope = [
        figure("missed nuclei", report.missed, report.missed_interval, "%"),
        figure(
            "error of position",
            report.position_error,
            report.position_error_interval,
            &length,
        ),
        figure(
            "error in z",
            report.position_error_z,
            report.position_error_z_interval,
            &length,
        ),
        figure(
            "stretch along z",
            report.stretch_z,
            report.stretch_z_interval,
            "",
        ),
    ];
    all.push(listed("The cells", cells.into_iter().flatten()));
    all.push(listed("The microscope", microscope.into_iter().flatten()));
    all
}

fn listed(name: &str, figures: impl Iterator<Item = String>) -> String {
    format!("{name}: {}", Vec::from_iter(figures).join("; "))
}

/// An entry of the adhesion matrix.
pub struct Entry {
    pub kinds: [usize; 2],
    pub value: Option<f64>,
    pub interval: Option<[f64; 2]>,
}

impl Entry {
    /// Those on and above the diagonal, row by row.
    pub fn all(values: &Option<Matrix<f64>>, intervals: &Option<Matrix<Interval>>) -> Vec<Self> {
        let (Some(values), intervals) = (values, intervals.as_ref()) else {
            return Vec::new();
        };
        let entry = |[p, q]: [usize; 2]| Self {
            kinds: [p, q],
            value: values[p][q],
            interval: intervals.and_then(|intervals| intervals[p][q]),
        };
        upper_entries(values.len()).map(entry).collect()
    }

    /// The value, and the interval if there is one.
    pub fn figures(&self) -> (String, Option<String>) {
        let write = |value: f64| format!("{value:.2}").replace('-', "−");
        let ends = self.interval.map(|ends| ends.map(write).join(" to "));
        (self.value.map_or("cannot tell".into(), write), ends)
    }

    pub fn text(&self) -> String {
        match self.figures() {
            (value, Some(ends)) => format!("{value} ({ends})"),
            (value, None) => value,
        }
    }
}

/// Such as `1,185 cells`.
pub fn cells(count: usize) -> String {
    let noun = if count == 1 { "cell" } else { "cells" };
    format!("{} {noun}", grouped(count))
}

/// A count with commas between its thousands.
pub fn grouped(count: usize) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}
