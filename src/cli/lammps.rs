//! `cellsort lammps`.

use std::{fs, path::PathBuf};

use super::{
    Outcome, files, output,
    progress::{Progress, report},
    watch::Reached,
};
use crate::{
    io::lammps::{self, DUMP_FILE, SCRIPT_FILE, SETTINGS_FILE},
    scenario::{Until, limits},
};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scenario file, a link from Share, or the name of a preset
    scenario: PathBuf,
    /// How long LAMMPS is to run, such as 8h or 28800s
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    until: Until,
    /// The folder for in.lammps and its data
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let Until::Seconds(end) = self.until else {
            return Err(
                "a LAMMPS deck runs for a fixed time; give `--until` one, such as 8h".into(),
            );
        };
        output::check_folder(&self.out)?;
        let scenario = files::scenario(&self.scenario)?;
        let with_settings = self.check_earlier_files()?;
        let deck = {
            let progress = Progress::new("trying the run");
            let show = |time| progress.set(time / end, Reached { time, end });
            lammps::deck(&scenario, end, with_settings, show)
        };
        let deck = deck.map_err(files::about(&self.scenario))?;
        fs::create_dir_all(&self.out).map_err(files::about(&self.out))?;
        let deck: Vec<_> = deck
            .into_iter()
            .map(|(name, text)| (self.out.join(name), text))
            .collect();
        self.set_result_aside(&deck, with_settings)?;
        output::write_together(&deck)?;
        output::print(&format!(
            "Wrote {}. In its folder, run: mpirun lmp -in {SCRIPT_FILE}\n",
            self.out.join(SCRIPT_FILE).display()
        ))
    }

    /// A dump is read under the forces that lie beside it. So the result of another deck moves to a folder of its
    /// own, with its forces if they are still known.
    fn set_result_aside(&self, deck: &[(PathBuf, String)], with_settings: bool) -> Outcome {
        let dump = self.out.join(DUMP_FILE);
        let is_there = |(path, text): &(PathBuf, String)| {
            fs::read(path).is_ok_and(|old| old == text.as_bytes())
        };
        if !dump.exists() || deck.iter().all(is_there) {
            return Ok(());
        }
        let mut folders = (1..).map(|number| self.out.join(format!("earlier-{number}")));
        let folder = folders.find(|folder| !folder.exists()).unwrap_or_default();
        fs::create_dir(&folder).map_err(files::about(&folder))?;
        let settings = self.out.join(SETTINGS_FILE);
        if with_settings && settings.exists() {
            fs::copy(&settings, folder.join(SETTINGS_FILE)).map_err(files::about(&folder))?;
        }
        fs::rename(&dump, folder.join(DUMP_FILE)).map_err(files::about(&dump))?;
        let folder = folder.display();
        report(
            "moved",
            format_args!("the {DUMP_FILE} of the earlier deck is now in {folder}"),
        );
        Ok(())
    }

    /// Refuses to write over anything but an earlier deck, and says whether to write the settings.
    /// They are left alone if they are the very file that the user gave.
    fn check_earlier_files(&self) -> Outcome<bool> {
        for (name, mark) in lammps::MARKS {
            output::check_replaceable(&self.out.join(name), |head| {
                head.starts_with(mark.as_bytes())
            })?;
        }
        let settings = self.out.join(SETTINGS_FILE);
        let are_ours = settings.is_file()
            && files::read(&settings, limits::FILE_BYTES).is_ok_and(|bytes| {
                lammps::wrote_settings(&files::head(&self.out.join(SCRIPT_FILE)), &bytes)
            });
        if !are_ours && output::is_same(&settings, &self.scenario) {
            return Ok(false);
        }
        output::check_replaceable(&settings, |_| are_ours)?;
        Ok(true)
    }
}
