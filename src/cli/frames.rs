//! The files of `run --every`, to which each frame is written as the run reaches it.

use std::{
    fs::File,
    io::{self, BufWriter, ErrorKind, Write},
    path::{Path, PathBuf},
};

use super::{
    Outcome,
    files::{about, is_standard},
    output,
};
use crate::{
    engine::Simulation,
    io::trajectory::{Budget, Format, Schedule, file_size},
    model::{Scenario, Until},
};

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("files").multiple(true).requires("every"))]
pub struct Arguments {
    /// The time between two frames of `--trajectory` and `--series`, such as 10min
    #[arg(long, value_name = "TIME", value_parser = interval, requires = "files", allow_hyphen_values = true)]
    every: Option<f64>,
    /// Write every cell in each frame: `time,id,x,y,type` to a .csv file or `-`, or extended XYZ to a
    /// .xyz file
    #[arg(long, value_name = "FILE", group = "files")]
    trajectory: Option<PathBuf>,
    /// Write the measures of each frame as CSV; `-` for standard output
    #[arg(long, value_name = "FILE", group = "files")]
    series: Option<PathBuf>,
}

fn interval(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(Until::Seconds(seconds)) if seconds >= 1e-3 => Ok(seconds),
        _ => Err("give a time from 0.001 s to 1e9 s with its unit, such as 10min, 30s or 1h"),
    }
}

type Sink = BufWriter<Box<dyn Write>>;

/// The open files, and how far they are.
pub struct Frames {
    files: Vec<(PathBuf, Format, Sink, Budget)>,
    schedule: Schedule,
    next: u64,
    last_time: Option<f64>,
}

impl Arguments {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> + Clone {
        self.trajectory.iter().chain(&self.series)
    }

    fn files(&self) -> Outcome<Vec<(&PathBuf, Format)>> {
        let trajectory = self.trajectory.iter().map(|path| {
            let ending = path.extension().map(|ending| ending.to_ascii_lowercase());
            match ending.as_ref().and_then(|ending| ending.to_str()) {
                Some("xyz" | "extxyz") => Ok((path, Format::Xyz)),
                Some("csv") => Ok((path, Format::Csv)),
                _ if output::is_stream(path) => Ok((path, Format::Csv)),
                _ => Err(about(path)("the name of a trajectory must end in .csv or .xyz").into()),
            }
        });
        let series = self.series.iter().map(|path| Ok((path, Format::Series)));
        trajectory.chain(series).collect()
    }

    /// Opens the files for a run that lasts to `end` at most. No file is touched unless all have room.
    pub fn open(&self, scenario: &Scenario, end: f64) -> Outcome<Frames> {
        let every = self.every.unwrap_or(end);
        let (schedule, files) = (Schedule { every, end }, self.files()?);
        let mut total = 0.0;
        for &(path, format) in &files {
            let refuse = |problem: String| {
                about(path)(format!(
                    "{problem}; give `--every` a longer time, or `--until` a shorter one"
                ))
            };
            total += schedule.file_bytes(format, scenario).map_err(refuse)?;
            if let Some(room) = output::room_for(path).filter(|&room| room < total) {
                let [total, room] = [total, room].map(file_size);
                let problem =
                    format!("the frames would take about {total}, and the disk has {room} free");
                return Err(refuse(problem).into());
            }
        }
        let open = |(path, format): (&PathBuf, Format)| -> Outcome<_> {
            let mut out = BufWriter::new(create(path).map_err(about(path))?);
            out.write_all(format.header(scenario).as_bytes())?;
            Ok((path.clone(), format, out, Budget::WHOLE))
        };
        Ok(Frames {
            files: files.into_iter().map(open).collect::<Outcome<_>>()?,
            schedule,
            next: 0,
            last_time: None,
        })
    }
}

fn create(path: &Path) -> io::Result<Box<dyn Write>> {
    Ok(if is_standard(path) {
        Box::new(io::stdout())
    } else {
        Box::new(File::create(path)?)
    })
}

impl Frames {
    /// When the run is to stop next.
    pub fn next_time(&self) -> f64 {
        if self.files.is_empty() {
            return self.schedule.end;
        }
        self.schedule.time_of(self.next)
    }

    /// Writes the present as a frame, unless it is one already. A reader that has seen enough, such as
    /// `head`, is no error.
    pub fn write(&mut self, run: &Simulation) -> Outcome {
        self.next += 1;
        if self.last_time.replace(run.time()) == Some(run.time()) {
            return Ok(());
        }
        let mut outcome = Ok(());
        self.files.retain_mut(|(path, format, out, budget)| {
            if let Err(problem) = budget.spend(*format, run) {
                outcome = Err(about(path)(problem + "; give `--every` a longer time").into());
                return false;
            }
            let written = format.write_frame(run, out).and_then(|()| out.flush());
            if let Some(error) = written
                .as_ref()
                .err()
                .filter(|error| error.kind() != ErrorKind::BrokenPipe)
            {
                outcome = Err(about(path)(error).into());
            }
            written.is_ok()
        });
        outcome
    }
}
