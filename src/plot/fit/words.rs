//! The text of a sheet.

use crate::plot::result::brief;
use crate::study::fit::{Basis, Report};

/// The estimate with its interval, first as an inference gives it and then as the paper does.
pub(super) fn estimate(report: &Report) -> String {
    let (Some(adhesion), Some(ratio)) = (report.adhesion, report.ratio) else {
        return "No ratio for these cells".to_owned();
    };
    let Some([of_adhesion, of_ratio]) = interval(report) else {
        return format!(
            "Taken as a colony at rest, these cells would have an adhesion of {adhesion:.2} at a repulsion of {}, or a ratio of {}.",
            report.repulsion,
            brief(ratio)
        );
    };
    format!(
        "Adhesion at a repulsion of {}: {adhesion:.2} ({of_adhesion}). Repulsion over adhesion: {} ({of_ratio}). Ranges are 95% intervals.",
        report.repulsion,
        brief(ratio)
    )
}

/// The interval of the adhesion, and that of the ratio.
pub(crate) fn interval(report: &Report) -> Option<[String; 2]> {
    let [low, high] = report.adhesion_interval?;
    let ratio = |adhesion: f64| brief(report.repulsion / adhesion);
    Some(match (low > 0.0, high.is_finite()) {
        (true, true) => [
            format!("{low:.2} to {high:.2}"),
            format!("{} to {}", ratio(high), ratio(low)),
        ],
        (false, true) => [
            format!("0 to {high:.2}"),
            format!("{} or more", ratio(high)),
        ],
        (true, false) => [
            format!("{low:.2} or more"),
            format!("{} or less", ratio(low)),
        ],
        (false, false) => ["no bound".to_owned(), "no bound".to_owned()],
    })
}

/// The diameter and the reach, and where each comes from.
pub(crate) fn lengths(report: &Report) -> String {
    let pooled = match report.inference.as_ref().map(|own| own.frames.len()) {
        Some(frames @ 2..) => format!(" from {frames} frames pooled"),
        _ => String::new(),
    };
    let from = |basis| match basis {
        Basis::Given => "as given".to_owned(),
        Basis::Inferred => format!("inferred{pooled}"),
        Basis::Paper => "three diameters, as in the paper".to_owned(),
    };
    let range = report.diameter_interval.map_or(String::new(), |ends| {
        format!(": {}", ends.map(brief).join(" to "))
    });
    format!(
        "For a diameter of {} {unit} ({}{range}) and a reach of {} {unit} ({}).",
        brief(report.diameter),
        from(report.diameter_from),
        brief(report.reach),
        from(report.reach_from),
        unit = report.unit
    )
}

/// How the table was read.
pub(super) fn reading(report: &Report) -> String {
    let view = report.inference.as_ref().map_or(String::new(), |own| {
        format!("; inferred for the view “{:?}”", own.view).to_lowercase()
    });
    format!("{} cells; {}{view}.", report.cells, report.reading)
}

pub(super) fn scores(report: &Report) -> String {
    let baselines = &report.baselines;
    let [mean_err, lattice, random] =
        [report.mean_err, baselines.lattice, baselines.random].map(brief);
    let s = report.s.map_or("s is not identifiable".to_owned(), |s| {
        format!("The best s is {s}")
    });
    format!(
        "mean_err is {mean_err} {}; a plain lattice scores {lattice} and a random disc {random}. {s}.",
        report.unit
    )
}
