//! The files of `run --every`, to which each frame is written as the run reaches it.

mod file;

use std::path::{Path, PathBuf};

use super::{Outcome, files::about, output};
use crate::{
    engine::Simulation,
    io::trajectory::{Format, Layout, Schedule, file_size},
    scenario::{FramesEnd, Interval, Scenario},
};
use file::{FramesFile, Plan};

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("files").multiple(true).requires("every"))]
pub struct Arguments {
    /// The time between two frames of `--trajectory` and `--series`, such as 10min
    #[arg(
        long,
        value_name = "TIME",
        requires = "files",
        allow_hyphen_values = true
    )]
    every: Option<Interval>,
    /// Write every cell in each frame: its time, id, position, type, parent and any size to a .csv file or `-`, or
    /// extended XYZ to a .xyz file. A run from a saved state appends to the file of its earlier legs
    #[arg(long, value_name = "FILE", group = "files")]
    trajectory: Option<PathBuf>,
    /// Write the measures of each frame as CSV; `-` for standard output
    #[arg(long, value_name = "FILE", group = "files")]
    series: Option<PathBuf>,
}

/// The open files, and how far they are. No other command can write them until this is dropped.
pub struct Frames {
    files: Vec<FramesFile>,
    schedule: Schedule,
    next: u64,
}

impl Arguments {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> + Clone {
        self.trajectory.iter().chain(&self.series)
    }

    fn files(&self) -> Outcome<Vec<(&Path, Format)>> {
        let mut files = Vec::new();
        if let Some(path) = self.trajectory.as_deref() {
            let is_csv = output::ending(path, &["csv", "xyz", "extxyz"])? == "csv";
            files.push((path, if is_csv { Format::Csv } else { Format::Xyz }));
        }
        if let Some(path) = self.series.as_deref() {
            output::ending(path, &["csv"])?;
            files.push((path, Format::Series));
        }
        Ok(files)
    }

    /// Opens the files for a run that lasts to `end` at most. No file is touched unless all can be written.
    pub fn open(&self, scenario: &Scenario, end: f64) -> Outcome<Frames> {
        let schedule = Schedule::new(scenario, self.every.map_or(end, |every| every.0), end);
        let (mut plans, mut total) = (Vec::new(), 0.0);
        for (path, format) in self.files()? {
            let refuse = |problem: String| {
                about(path)(format!(
                    "{problem}; give `--every` a longer time, or `--until` a shorter one"
                ))
            };
            let layout = Layout::new(format, scenario);
            total += schedule.file_bytes(layout, scenario).map_err(refuse)?;
            let plan = Plan::new(path, layout, scenario)?;
            if let Some(room) = plan.room().filter(|&room| room < total) {
                let [total, room] = [total, room].map(file_size);
                let problem =
                    format!("the frames would take about {total}, and the disk has {room} free");
                return Err(refuse(problem).into());
            }
            plans.push(plan);
        }
        let files = plans.into_iter().map(Plan::open);
        Ok(Frames {
            files: files.collect::<Outcome<_>>()?,
            schedule,
            next: 0,
        })
    }
}

impl Frames {
    /// When the run is to stop next.
    pub fn next_time(&self) -> f64 {
        if self.files.is_empty() {
            return self.schedule.end;
        }
        self.schedule.time_of(self.next)
    }

    /// Writes the present to every file, even if one fails.
    pub fn write(&mut self, run: &Simulation) -> Outcome {
        self.next += 1;
        let outcomes: Vec<_> = self.files.iter_mut().map(|file| file.write(run)).collect();
        outcomes.into_iter().collect()
    }

    /// Where each plain file ends, for the saved state.
    pub fn ends(&self) -> Outcome<Vec<FramesEnd>> {
        let ends = self.files.iter().map(FramesFile::end);
        ends.filter_map(Result::transpose).collect()
    }
}
