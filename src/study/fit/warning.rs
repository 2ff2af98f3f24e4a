//! What the data cannot tell, in plain words.

use super::estimate::Estimate;
use super::report::{GridPoint, Report};
use super::{Basis, DIAMETER, Problem};
use crate::measure::mesh::Shape;
use crate::study::Warning;

/// The gravest first.
pub(super) fn warnings(
    problem: &Problem,
    report: &Report,
    estimate: &Estimate,
    settled: bool,
) -> Vec<Warning> {
    let unsettled = (!settled || report.grid.iter().any(|point| !point.settled))
        .then(|| "A model colony was still moving at the time cap, so its score is not that of an equilibrium.".to_owned());
    let is_given = report.diameter_from == Basis::Given;
    let diameter = (estimate.inverse).filter(|own| is_given && own.interval.is_some()).map(|inverse| {
        format!(
            "The interval takes the given diameter of {} {} as exact. Each 1% that it is off moves the adhesion by {:.2}.",
            report.diameter, report.unit, report.repulsion * inverse.per_cent
        )
    });
    let withheld = estimate
        .obstacle
        .map(|own| (own.kind(), Some(report.reason.clone())));
    let shape = Shape::of(&problem.points, DIAMETER);
    let all = [
        ("not_compact", not_compact(shape)),
        ("range_end", range_end(report)),
        ("no_better_than_baseline", baseline(report)),
        ("overlapping_nuclei", overlap(problem.overlapping_share())),
        ("not_settled", unsettled),
        ("s_not_identifiable", s_unknown(report)),
        ("assumed_diameter", diameter),
    ];
    Warning::list(withheld.into_iter().chain(all))
}

fn not_compact(shape: Shape) -> Option<String> {
    let sign = if shape.largest_group < 0.98 {
        format!(
            "the largest connected group has {:.0}% of the cells",
            (100.0 * shape.largest_group).floor()
        )
    } else if shape.solidity < 0.75 {
        format!(
            "holes and bays take up {:.0}% of the outline",
            100.0 * (1.0 - shape.solidity)
        )
    } else if shape.elongation > 1.5 {
        format!("they are {:.1} times as long as wide", shape.elongation)
    } else if shape.squareness > 0.92 {
        "they fill a rectangle, like a crop of a larger sheet".to_owned()
    } else {
        return None;
    };
    Some(format!(
        "The data are not one compact colony: {sign}. The model makes one round colony, so crop the table to one, and check the diameter."
    ))
}

fn range_end(report: &Report) -> Option<String> {
    let [low, high] = report.adhesion_interval?;
    let open = match (low > 0.0, high.is_finite()) {
        (true, true) => return None,
        (false, true) => "the adhesion may be zero, and the ratio has no upper bound",
        (true, false) => "the adhesion has no upper bound, and the ratio no lower one",
        (false, false) => "the data set no bound",
    };
    Some(format!(
        "The interval passes an end of the range that is scanned, so {open}."
    ))
}

fn baseline(report: &Report) -> Option<String> {
    /// A smaller gain is within what a turn of the lattice or another seed gives.
    const CLEARLY_BETTER: f64 = 0.95;
    let (lattice, random) = (report.baselines.lattice, report.baselines.random);
    let (name, score) = if lattice <= random {
        ("a plain lattice", lattice)
    } else {
        ("a random disc", random)
    };
    (report.mean_err > CLEARLY_BETTER * score).then(|| {
        format!(
            "The fit’s mean_err is {:.2} times that of {name} of the same size, so this score says nothing for or against the model. Holes and the outline decide it, also in colonies that the model made.",
            report.mean_err / score.max(1e-9),
        )
    })
}

fn overlap(share: f64) -> Option<String> {
    (share > 0.05).then(|| {
        format!(
            "{:.0}% of the cells have another within half a diameter, so their nuclei would overlap. Check the diameter, and look for layers or cells counted twice.",
            100.0 * share
        )
    })
}

fn s_unknown(report: &Report) -> Option<String> {
    let same_run = |a: &GridPoint| {
        report
            .grid
            .iter()
            .all(|b| a.ratio != b.ratio || (a.mean_err - b.mean_err).abs() < 1e-3 * report.diameter)
    };
    let reason = if report.grid.iter().all(same_run) {
        "it acts only where nuclei overlap, and every s gives the same colony"
    } else {
        "no value scores better than the others by more than a change of start could"
    };
    (!report.s_identifiable).then(|| format!("s is not identifiable: {reason}."))
}
