//! The text of a sheet.

use crate::plot::result::brief;
use crate::study::fit::Report;

/// The estimate with its interval.
pub(super) fn estimate(report: &Report) -> String {
    let interval = match report.interval {
        Some([low, high]) => format!("95% interval {} to {}", brief(low), brief(high)),
        None => "at an end of the range".to_owned(),
    };
    format!(
        "Repulsion over adhesion: {} ({interval})",
        brief(report.ratio)
    )
}

/// What was assumed, and the scores.
pub(super) fn particulars(report: &Report) -> String {
    let Report { cells, unit, .. } = report;
    let [diameter, reach, mean_err, lattice, random] = [
        report.diameter,
        report.reach,
        report.mean_err,
        report.baselines.lattice,
        report.baselines.random,
    ]
    .map(brief);
    let s = report.s.map_or("s is not identifiable".to_owned(), |s| {
        format!("The best s is {s}")
    });
    format!(
        "{cells} cells, with an assumed diameter of {diameter} {unit} and reach of {reach} {unit}. \
         mean_err is {mean_err} {unit}; a plain lattice scores {lattice} and a random disc {random}. {s}."
    )
}
