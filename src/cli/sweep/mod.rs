//! `cellsort sweep`.

mod watcher;

use std::{
    collections::BTreeMap,
    io::{self, Read, Write},
    path::{Path, PathBuf},
    str::FromStr,
    sync::Mutex,
};

use super::{
    Outcome,
    append::Appender,
    files,
    output::{self, Draft},
    progress::{lock, report, warn},
    signals,
    study::on_all_cores,
};
use crate::{
    io::sweep_table::{SweepTable, is_settled},
    scenario::limits,
    study::sweep::Sweep,
};
use watcher::Watcher;

#[derive(clap::Args)]
pub struct Arguments {
    /// A sweep file: a base scenario, axes and seeds
    sweep: PathBuf,
    /// Do only part I of N, counting from 1, as one task of a job array
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Keep the rows in this file, and resume from those that it holds [default: `-`, standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Every `count`-th run from `first`, which spreads slow and quick runs evenly over the shards.
#[derive(Clone, Copy)]
struct Shard {
    first: u64,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(i, n)| Some((i.parse::<usize>().ok()?, n.parse().ok()?)));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self {
                first: index as u64 - 1,
                count,
            }),
            _ => Err("give I/N with I from 1 to N, such as 2/8"),
        }
    }
}

/// The lines of each run that is done.
type Rows = BTreeMap<u64, String>;

impl Arguments {
    pub fn run(self) -> Outcome {
        let bytes = files::read(&self.sweep, limits::FILE_BYTES)?;
        let sweep = Sweep::from_bytes(&bytes).map_err(files::about(&self.sweep))?;
        if let Some(error) = sweep.never_settles() {
            return files::refuse(&self.sweep, error);
        }
        let mut table = SweepTable::new(&sweep);
        let mut rows = Rows::new();
        let file = self.out.as_ref().filter(|path| !files::is_standard(path));
        signals::catch();
        if let Some(path) = file {
            let (claim, old) = open_alone(path)?;
            let redone;
            (table, rows, redone) = table.resume(&old).map_err(files::about(path))?;
            if !rows.is_empty() {
                report("resuming", holds(path, &sweep, &rows));
            }
            if redone > 0 {
                let news = "rows were judged by the rule for equilibrium of cellsort 0.1, and are done again";
                report("resuming", format_args!("{redone} {news}"));
            }
            let _lock = claim.keep(old.len() as u64).map_err(files::about(path))?;
            let mut file = replace(path, &table, &rows)?;
            self.run_missing(&sweep, &table, &mut rows, &mut file)
                .map_err(files::about(path))?;
            replace(path, &table, &rows)?;
        } else {
            output::print(&table.header)?;
            match self.run_missing(&sweep, &table, &mut rows, io::stdout()) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error.into()),
                _ => {}
            }
        }
        if signals::caught().is_some() {
            let way_on = match file {
                Some(path) => holds(path, &sweep, &rows) + ", and the same command resumes",
                None => "save the rows, and give that file to `--out` to resume".into(),
            };
            return Err(format!("the sweep was interrupted; {way_on}").into());
        }
        match rows.values().filter(|row| table.has_failed(row)).count() {
            0 => {}
            all if all == rows.len() => {
                return Err("every run failed; the column `error` says why".into());
            }
            failed => warn(format_args!(
                "{failed} of {} runs failed; the column `error` says why",
                rows.len()
            )),
        }
        Ok(())
    }

    /// Does the runs of this shard that `rows` lacks, on all cores, and writes each as it ends. Those whose
    /// rows are in doubt come last, and replace them only if they prove settled.
    fn run_missing(
        &self,
        sweep: &Sweep,
        table: &SweepTable,
        rows: &mut Rows,
        out: impl Write + Send,
    ) -> io::Result<()> {
        let shard = (self.shard.first..sweep.runs()).step_by(self.shard.count);
        let is_in_doubt = |run: &u64| rows.get(run).is_some_and(|it| table.is_in_doubt(*run, it));
        let missing = shard.clone().filter(|run| !rows.contains_key(run));
        let missing: Vec<u64> = missing.chain(shard.filter(is_in_doubt)).collect();
        let watcher = Watcher::new(missing.len(), sweep);
        let shared = Mutex::new((rows, out));
        on_all_cores(missing, |run| {
            let setting = sweep.setting(run);
            let Some(outcomes) = watcher.run(run, sweep.scenario(&setting)) else {
                return Ok(());
            };
            let row = table.rows(run, &setting, outcomes);
            let (rows, out) = &mut *lock(&shared);
            if !rows.contains_key(&run) {
                out.write_all(row.as_bytes())?;
            } else if !is_settled(&row) {
                return Ok(());
            }
            rows.insert(run, row);
            out.flush()
        })
    }
}

/// How much of the sweep a file holds, in words.
fn holds(path: &Path, sweep: &Sweep, rows: &Rows) -> String {
    let unit = sweep.every.map_or("rows", |_| "runs");
    format!("{} holds {} {unit}", path.display(), rows.len())
}

/// Opens the table, which no other command may be writing, and reads it.
fn open_alone(path: &Path) -> Outcome<(Appender, Vec<u8>)> {
    if path.exists() && !path.is_file() {
        return files::refuse(path, "`--out` must be a plain file");
    }
    let (claim, mut old) = (Appender::claim(path)?, Vec::new());
    (claim.file().read_to_end(&mut old)).map_err(files::about(path))?;
    // A table that has been begun keeps its name.
    if old.is_empty() {
        output::ending(path, &["csv"])?;
    }
    Ok((claim, old))
}

/// Writes the rows in order, in a way that a kill leaves the old table or the new. Returns the new
/// file, locked and open at its end.
fn replace(path: &Path, table: &SweepTable, rows: &Rows) -> Outcome<Appender> {
    let text = rows
        .values()
        .fold(table.header.clone(), |text, row| text + row);
    let draft = Draft::new(path, text.as_bytes()).map_err(files::about(path))?;
    let _ = draft.file().try_lock();
    Ok((draft.commit().and_then(Appender::new)).map_err(files::about(path))?)
}
