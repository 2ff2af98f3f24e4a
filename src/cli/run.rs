//! `cellsort run`.

use std::{
    env,
    path::{Path, PathBuf},
};

use super::{
    Outcome,
    files::{self, refuse},
    frames, output,
    progress::{Progress, warn},
    signals,
    watch::{Reached, Watch},
};
use crate::{
    engine::{Simulation, Stop, can_resolve_equilibrium},
    io::{carried::Carried, csv_out},
    plot::live::Snapshot,
    scenario::{Scenario, Until, limits, rounded},
};

/// What `--out` can write.
const ENDINGS: [&str; 3] = ["csv", "json", "svg"];

#[derive(clap::Args)]
pub struct Arguments {
    /// A scenario file, a link from Share, a file from Export, or the name of a preset
    scenario: PathBuf,
    /// When to stop: a time such as 8h, 90min or 28800s, or `equilibrium`, which cells that crawl or divide never reach [default: the time of the link or the export]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    until: Option<Until>,
    /// Use this seed in place of the scenario's
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=limits::SEED), allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Write the end of the run: the cells' positions, types and any sizes to a .csv file or `-`, a saved state to
    /// a .json file, or a picture to a .svg file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    frames: frames::Arguments,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let Carried {
            mut scenario,
            until,
            note,
        } = files::scenario_and_time(&self.scenario)?;
        let until = self.until.or(until.map(Until::Seconds)).unwrap_or_else(|| {
            let problem =
                "say when to stop, with `--until <TIME>`: a time such as 8h, or `equilibrium`\n";
            clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, problem).exit()
        });
        note.iter().for_each(warn);
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        if until == Until::Equilibrium {
            (scenario.check_can_settle(&scenario.events)).map_err(files::about(&self.scenario))?;
        }
        self.check_outputs()?;
        signals::catch();
        let mut simulation = Simulation::new(&scenario).map_err(files::about(&self.scenario))?;
        let end = simulation.end_of(until);
        let mut frames = self.frames.open(&scenario, end)?;
        scenario.growth_note(end).iter().for_each(warn);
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
        let ends = frames.ends();
        let state = || {
            let mut state = simulation.state();
            state.note_frames(ends.as_deref().unwrap_or_default());
            state
        };
        let saved = self.save(&scenario, state, matches!(outcome, Ok(Stop::Paused)));
        let fate = match &saved {
            Ok(None) => String::new(),
            Ok(Some(path)) => format!("; {}", saved_in(path)),
            Err(error) => format!("; {error}"),
        };
        let stop =
            outcome.map_err(|error| format!("the run stopped at {reached}: {error}{fate}"))?;
        let summary = simulation.summary();
        output::print_json_beside(&summary, self.outputs())?;
        if stop == Stop::Paused {
            return Err(format!("the run was interrupted at {reached}{fate}").into());
        }
        if to_equilibrium && !summary.settled {
            warn(format_args!(
                "no equilibrium: the cells had not settled at the time cap of {} h",
                rounded(end / 3600.0, 4)
            ));
        }
        saved.and(ends).map(drop)
    }

    fn outputs(&self) -> impl Iterator<Item = &PathBuf> + Clone {
        self.out.iter().chain(self.frames.paths())
    }

    /// Only `--out` may replace the scenario, as the next leg of a run does.
    fn check_outputs(&self) -> Outcome {
        for (k, path) in self.outputs().enumerate() {
            let mut earlier = self.outputs().take(k);
            if earlier.any(|other| output::is_same(path, other)) {
                return refuse(path, "two outputs cannot share a file; give each its own");
            }
        }
        if let Some(out) = &self.out {
            output::ending(out, &ENDINGS)?;
            output::check_writable(out)?;
        }
        let is_scenario = |path: &&PathBuf| path.is_file() && output::is_same(path, &self.scenario);
        let problem = "the frames would replace the scenario; give them another file";
        (self.frames.paths().find(is_scenario)).map_or(Ok(()), |path| refuse(path, problem))
    }

    /// Writes the cells to `--out`, and says where they are. If that fails they go to a new file, as they
    /// do if an `interrupted` run has no file for its cells: the signal may also have ended the reader of a pipe.
    fn save(
        &self,
        scenario: &Scenario,
        state: impl Fn() -> Scenario,
        interrupted: bool,
    ) -> Outcome<Option<PathBuf>> {
        let rescue = |folders: &[PathBuf]| output::rescue(folders, &json(&state()));
        let (here, elsewhere) = (PathBuf::from("."), env::temp_dir());
        if let Some(out) = &self.out
            && let Err(error) = output::write_together(&[(out, contents(state(), scenario, out)?)])
        {
            // This disk may be full, so another comes first.
            return Err(match rescue(&[elsewhere, here]) {
                Some(path) => format!("{error}; {} instead", saved_in(&path)).into(),
                None => error,
            });
        }
        let holds_cells = |out: &&PathBuf| {
            !output::is_stream(out) && output::ending(out, &ENDINGS).is_ok_and(|it| it != "svg")
        };
        match self.out.as_ref().filter(holds_cells) {
            None if interrupted => {
                let path = rescue(&[here, elsewhere]).ok_or("the last state could not be saved")?;
                Ok(Some(path))
            }
            out => Ok(out.cloned()),
        }
    }
}

fn saved_in(path: &Path) -> String {
    format!("the last state is saved in {}", path.display())
}

fn json(state: &Scenario) -> String {
    state.to_json() + "\n"
}

fn contents(state: Scenario, scenario: &Scenario, path: &Path) -> Outcome<String> {
    Ok(match output::ending(path, &ENDINGS)? {
        "json" => json(&state),
        "svg" => Snapshot::whole(state).svg(),
        _ => csv_out::cells(&state, scenario),
    })
}
