//! `cellsort fit`.

use super::progress::{report, warn};
use super::results::Results;
use super::{Outcome, study, table::Source};
use crate::plot::{self, Theme};
use crate::study::fit::{FitError, Given, Inferred, Problem};
use crate::study::infer::{self, Assumptions, Data};

#[derive(clap::Args)]
pub struct Arguments {
    /// The diameter of a cell: in µm, or in the file's unit if that has no known length [default: inferred]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    diameter: Option<f64>,
    /// The distance at which adhesion ends, in the same unit [default: inferred with the diameter, or else three diameters]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    reach: Option<f64>,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    source: Source,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let fit = study::solve(&self.problem()?, "fitting")?;
        let found = &fit.report;
        report("verdict", &found.reason);
        (found.comparison.iter()).for_each(|text| report("inference", text));
        let new = (found.warnings.iter()).filter(|warning| warning.text != found.reason);
        new.for_each(|warning| warn(&warning.text));
        let figure = || plot::fit::sheet(&fit, Theme::LIGHT);
        self.results.write(found, figure, fit.scenario.as_ref())
    }

    fn problem(&self) -> Outcome<Problem> {
        let (source, table) = (&self.source, self.source.read()?);
        let data = source.explain(source.replicates(&table, None))?;
        table.dropped_z().iter().for_each(warn);
        if data.types.len() > 1 {
            warn("The fit takes all cells as one type.");
        }
        let explain = |error| {
            let flag = matches!(error, FitError::NoDiameter(_)).then_some(" (--diameter)");
            source.about(format!("{error}{}", flag.unwrap_or_default()))
        };
        let given = Given {
            diameter: self.diameter,
            reach: self.reach,
        };
        Problem::check(&data, given).map_err(explain)?;
        self.results.check(&source.files()?)?;
        let inferred = inferred(data.clone(), self.diameter);
        Ok(Problem::new(data, given, inferred).map_err(explain)?)
    }
}

/// What `cellsort infer` finds, if it finds anything.
pub(super) fn inferred(data: Data, diameter: Option<f64>) -> Option<Inferred> {
    let assumed = Assumptions {
        diameter,
        ..Assumptions::default()
    };
    let problem = infer::Problem::new(data, &assumed).ok()?;
    Inferred::of(&study::solve(&problem, "inferring").ok()?.report)
}
