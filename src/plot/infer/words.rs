//! The text of a sheet.

use super::{has_matrix, is_described};
use crate::plot::Theme;
use crate::plot::axes::number;
use crate::plot::result::{Prose, quoted, three_digits};
use crate::study::infer::{Report, View};

/// All that stands above the panels.
pub fn prose(report: &Report, width: f64, theme: Theme) -> Prose {
    let view = match report.view {
        View::Colony => "one colony",
        View::Colonies => "several colonies",
        View::Field => "a field of view",
    };
    let mut prose = Prose::new(width, theme);
    prose.remark(&format!(
        "{}: {}, taken as {view}. Inferred by cellsort {}.",
        report.subject(),
        cells(report.cells),
        report.release
    ));
    prose.headline(&report.headline);
    let quoted = |text: &str| quoted(text, &report.types);
    prose.paragraph(&quoted(&report.reason));
    if is_described(report) {
        prose.list("The types", pairs(report).iter().map(|text| quoted(text)));
    }
    let scale = format!("at a repulsion of {}", number(report.repulsion));
    if is_described(report) {
        let heading = format!("Estimates {scale}, with 95% intervals");
        let outlook = report.outlook.iter().map(|outlook| outlook.text.clone());
        prose.list(&heading, estimates(report).into_iter().chain(outlook));
    } else if report.diameter.is_some() {
        prose.remark(&format!(
            "The best-fitting numbers, {scale}, are no measurement of these cells. {}.",
            estimates(report).join(". ")
        ));
    }
    let warnings = report.warnings.iter().map(|warning| &warning.text);
    let unsaid = warnings.filter(|&text| *text != report.reason);
    prose.list("Warnings", unsaid.map(|text| quoted(text)));
    prose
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

/// The diameter, the noise, and those adhesions that have no panel.
fn estimates(report: &Report) -> Vec<String> {
    let unit = &report.unit;
    let diameter = report.diameter.map(|value| {
        let note = match report.diameter_interval {
            None if is_described(report) => ", as given".into(),
            interval => range(interval),
        };
        format!("Cell diameter: {} {unit}{note}", three_digits(value))
    });
    let noise = report.noise.map(|value| {
        let range = range(report.noise_interval);
        format!("Noise D: {} {unit}²/s{range}", three_digits(value))
    });
    let mut all = Vec::from_iter(diameter.into_iter().chain(noise));
    if !has_matrix(report) {
        all.extend(Entry::all(report).iter().map(|entry| {
            let [p, q] = entry.kinds.map(|kind| &report.types[kind]);
            match report.types.len() {
                1 => format!("Adhesion: {}", entry.text()),
                _ => format!("Adhesion of {p} to {q}: {}", entry.text()),
            }
        }));
    }
    all
}

fn range(interval: Option<[f64; 2]>) -> String {
    let ends = interval.map(|ends| ends.map(three_digits));
    ends.map_or(String::new(), |[low, high]| format!(" ({low} to {high})"))
}

/// An entry of the adhesion matrix.
pub struct Entry {
    pub kinds: [usize; 2],
    pub value: Option<f64>,
    pub interval: Option<[f64; 2]>,
}

impl Entry {
    /// Those on and above the diagonal, row by row.
    pub fn all(report: &Report) -> Vec<Self> {
        let (Some(values), intervals) = (&report.adhesion, report.adhesion_interval.as_ref())
        else {
            return Vec::new();
        };
        let pairs = (0..values.len()).flat_map(|p| (p..values.len()).map(move |q| [p, q]));
        let entry = |[p, q]: [usize; 2]| Self {
            kinds: [p, q],
            value: values[p][q],
            interval: intervals.and_then(|intervals| intervals[p][q]),
        };
        pairs.map(entry).collect()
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
