//! `cellsort infer`.

use std::path::PathBuf;

use super::conditions::Comparing;
use super::progress::{report, warn};
use super::results::Results;
use super::{Outcome, files, study, table::Source};
use crate::io::table::{Table, TableError};
use crate::plot::{self, Theme};
use crate::study::infer::{Assumptions, Problem, View};

#[derive(clap::Args)]
pub struct Arguments {
    /// The diameter of a cell: in µm, or in the file's unit if that has no known length [default: estimated]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    diameter: Option<f64>,
    /// Say `colony` if every edge of the tissue is a free rim, which narrows the intervals [default: field]
    #[arg(long)]
    view: Option<View>,
    /// Take all frames or fields as replicates, or only those with these names or of this condition
    #[arg(long, value_name = "NAME,NAME", num_args = 0..=1, require_equals = true, value_delimiter = ',', conflicts_with = "frame")]
    pool: Option<Vec<String>>,
    /// Take the frames as a time lapse with this time between them, such as 10min, and find its pace [default: any times with a unit in the table]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, conflicts_with_all = ["frame", "by", "control", "csv"])]
    interval: Option<String>,
    /// Assume the s of this file or preset, and its reach in diameters [default: s = 1, and an estimated reach]
    #[arg(long)]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    comparing: Comparing,
    #[command(flatten)]
    source: Source,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        self.comparing.choose_column(&mut self.source)?;
        let takes_all =
            self.pool.is_none() && self.interval.is_none() && self.source.choices.frame.is_none();
        let (assumed, table) = (self.assumed()?, self.source.read()?);
        if self.comparing.is_asked() || takes_all && table.conditions.is_some() {
            return (self.comparing).run(&self.source, &table, &assumed, &self.results);
        }
        let problem = self.problem(&table, &assumed)?;
        self.results.check(&self.source.files()?)?;
        (problem.arrangement.iter()).for_each(|seen| report("seen", &seen.text));
        let inference = study::solve(&problem, "inferring")?;
        let found = &inference.report;
        report("verdict", &found.headline);
        (found.motion.iter()).for_each(|motion| report("motion", &motion.text));
        (found.pairs.iter()).for_each(|pair| report("types", &pair.text));
        // The reader has warned of an overlay already, and named the flag for it.
        let new = (found.warnings.iter()).filter(|warning| warning.kind != "overlaid");
        new.for_each(|warning| warn(&warning.text));
        let figure = || plot::infer::sheet(&inference, Theme::LIGHT);
        (self.results).write(found, figure, inference.scenario.as_ref())
    }

    fn assumed(&self) -> Outcome<Assumptions> {
        let mut assumed = Assumptions {
            view: self.view,
            diameter: self.diameter,
            ..Assumptions::default()
        };
        if let Some(path) = &self.scenario {
            let base = files::scenario(path)?;
            (assumed.s, assumed.reach) = (base.s, Some(base.reach / base.diameter));
            if base.has_sizes() {
                warn(
                    "only the s and the reach of --scenario are taken: the inference estimates the sizes itself",
                );
            }
        }
        Ok(assumed)
    }

    fn problem(&self, table: &Table, assumed: &Assumptions) -> Outcome<Problem> {
        let is_film = self.interval.is_some() || table.stated_interval().is_some();
        let is_pooled = (is_film || table.pools_files()) && self.source.choices.frame.is_none();
        let pool = self.pool.as_deref().or(is_pooled.then_some(&[]));
        let data = self.source.replicates(table, pool);
        let hint = match data {
            Err(TableError::SeveralFrames(..)) if table.may_be_film() => {
                "; --pool takes them all, as replicates, and --interval TIME as a time lapse"
            }
            Err(TableError::SeveralFrames(..)) => "; --pool takes them all, as replicates",
            _ => "",
        };
        let data = self.source.explain(data).map_err(|error| error + hint)?;
        let timing =
            (self.source).explain(table.timing(&data.source.frames, self.interval.as_deref()))?;
        if timing.is_none() && data.frames.len() > 1 && table.may_be_film() {
            report(
                "frames",
                "if they are a time lapse, give the time between them to find its pace (--interval 10min)",
            );
        }
        Ok(Problem::timed(data, timing, assumed).map_err(|error| self.source.about(error))?)
    }
}
