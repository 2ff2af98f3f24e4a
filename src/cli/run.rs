//! `cellsort run`.

use std::{
    env,
    path::{Path, PathBuf},
};

use super::{
    Outcome, files, frames, output,
    progress::{Progress, warn},
    signals,
    watch::{Reached, Watch},
};
use crate::{
    engine::{Simulation, Stop, can_resolve_equilibrium},
    io::{carried::Carried, csv_out},
    model::{Until, rounded},
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scenario file, a link from Share, a file from Export, or the name of a preset
    scenario: PathBuf,
    /// When to stop: a time such as 8h, 90min or 28800s, or `equilibrium`, which cells that crawl or divide never reach [default: the time of the link or the export]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    until: Option<Until>,
    /// Write the final cells: `x,y,type` as CSV, or a scenario if the name ends in .json; `-` for
    /// CSV on standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    frames: frames::Arguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let Carried {
            scenario,
            until,
            note,
        } = files::scenario_and_time(&self.scenario)?;
        let until = self.until.or(until.map(Until::Seconds)).unwrap_or_else(|| {
            let problem =
                "say when to stop, with `--until <TIME>`: a time such as 8h, or `equilibrium`\n";
            clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, problem).exit()
        });
        note.iter().for_each(warn);
        if until == Until::Equilibrium {
            (scenario.check_can_settle(&scenario.events)).map_err(files::about(&self.scenario))?;
        }
        self.check_outputs()?;
        signals::catch();
        let mut simulation = Simulation::new(&scenario).map_err(files::about(&self.scenario))?;
        let end = simulation.end_of(until);
        let mut frames = self.frames.open(&scenario, end)?;
        let (to_equilibrium, last) = (until == Until::Equilibrium, scenario.final_parameters());
        if to_equilibrium && last.noise > 0.0 {
            warn("with `noise` the cells never settle, so this run goes on to the time cap");
        } else if to_equilibrium && !can_resolve_equilibrium(&last) {
            warn(
                "with a `repulsion` over 10,000 times the `adhesion`, rounding may keep cells at rest from counting as settled; the run then goes on to the time cap, so better give `--until` a time",
            );
        }
        let outcome: Outcome<Stop> = {
            let progress = Progress::ending("running", to_equilibrium && last.noise == 0.0);
            let show = |reached: Reached| progress.set(reached.share(), reached);
            let warn = |sentence| progress.warn(format_args!("this run {sentence}"));
            let mut watch = Watch::new(&simulation, until, show, warn);
            loop {
                let stop = watch.run_to(&mut simulation, frames.next_time());
                // However the run ends, its last state is the last frame.
                match frames.write(&simulation).and(stop.map_err(Into::into)) {
                    Ok(Stop::Arrived) if simulation.time() < end => {}
                    outcome => break outcome,
                }
            }
        };

        let reached = Reached {
            time: simulation.time(),
            end,
        };
        let saved = self.save(&simulation, matches!(outcome, Ok(Stop::Paused)));
        let fate = saved
            .as_ref()
            .map_or_else(ToString::to_string, Clone::clone);
        let stop = outcome
            .map_err(|error| format!("the run stopped at {reached}: {error}{}", after(&fate)))?;
        let summary = simulation.summary();
        output::print_json_beside(&summary, self.outputs())?;
        if stop == Stop::Paused {
            return Err(format!("the run was interrupted at {reached}{}", after(&fate)).into());
        }
        if to_equilibrium && !summary.settled {
            warn(format_args!(
                "no equilibrium: the cells had not settled at the time cap of {} h",
                rounded(end / 3600.0, 4)
            ));
        }
        saved.map(drop)
    }

    fn outputs(&self) -> impl Iterator<Item = &PathBuf> + Clone {
        self.out.iter().chain(self.frames.paths())
    }

    /// Only `--out` may replace the scenario, as the next leg of a run does.
    fn check_outputs(&self) -> Outcome {
        for (k, path) in self.outputs().enumerate() {
            if self
                .outputs()
                .take(k)
                .any(|other| output::is_same(path, other))
            {
                return Err(files::about(path)(
                    "two outputs cannot share a file; give each its own",
                )
                .into());
            }
            output::check_writable(path)?;
        }
        let is_scenario = |path: &&PathBuf| path.is_file() && output::is_same(path, &self.scenario);
        match self.frames.paths().find(is_scenario) {
            Some(path) => Err(files::about(path)(
                "the frames would replace the scenario; give them another file",
            )
            .into()),
            None => Ok(()),
        }
    }

    /// Writes the cells to `--out`, and says where they are. If that fails they go to a new file, as they
    /// do if an `interrupted` run has no file: the signal may also have ended the reader of a pipe.
    fn save(&self, simulation: &Simulation, interrupted: bool) -> Outcome<String> {
        let saved = |path: &Path| format!("the last state is saved in {}", path.display());
        let rescue = |folders: &[PathBuf]| output::rescue(folders, &state(simulation));
        let (here, elsewhere) = (PathBuf::from("."), env::temp_dir());
        if let Some(out) = &self.out
            && let Err(error) = output::write(out, &contents(simulation, out))
        {
            // This disk may be full, so another comes first.
            return Err(match rescue(&[elsewhere, here]) {
                Some(path) => format!("{error}; {} instead", saved(&path)).into(),
                None => error,
            });
        }
        match self.out.as_ref().filter(|out| !output::is_stream(out)) {
            Some(out) => Ok(saved(out)),
            None if interrupted => Ok(saved(
                &rescue(&[here, elsewhere]).ok_or("the last state could not be saved")?,
            )),
            None => Ok(String::new()),
        }
    }
}

/// A further clause of a message, if there is one.
fn after(clause: &str) -> String {
    if clause.is_empty() {
        String::new()
    } else {
        format!("; {clause}")
    }
}

fn state(simulation: &Simulation) -> String {
    simulation.state().to_json() + "\n"
}

fn contents(simulation: &Simulation, path: &Path) -> String {
    if path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
    {
        return state(simulation);
    }
    csv_out::cells(
        simulation.positions(),
        simulation.kinds(),
        &simulation.parameters().types,
    )
}
