//! Reading files, with errors that name the file.

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read},
    path::Path,
};

use super::{Outcome, progress::warn};
use crate::{
    io::{
        carried::{Carried, read_scenario},
        lammps,
        link::Link,
    },
    scenario::{Preset, Scenario, limits},
};

/// Puts the name of a file before an error about it.
pub fn about<E: Display>(path: &Path) -> impl Fn(E) -> String {
    move |error| format!("{}: {error}", path.display())
}

/// Stops the command for a `problem` with a file.
pub fn refuse<T>(path: &Path, problem: impl Display) -> Outcome<T> {
    Err(about(path)(problem).into())
}

pub fn preset_names() -> String {
    Preset::names().join(", ")
}

/// Whether a name stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The bytes of a file, or of standard input for `-`, if there are no more than `limit`.
pub fn read(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let too_large = format!("the file is over the limit of {} MB", limit / 1_000_000);
    let source: Box<dyn Read> = if is_standard(path) {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(about(path))?;
        if file.metadata().is_ok_and(|data| data.len() > limit as u64) {
            return refuse(path, too_large);
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(about(path))?;
    if bytes.len() > limit {
        return refuse(path, too_large);
    }
    Ok(bytes)
}

/// The start of a plain file, by which to tell what it is. It is empty for anything else.
pub fn head(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut bytes));
    }
    bytes
}

/// The scenario, the export or the LAMMPS dump in a file or, if there is no such file, a link or a preset.
pub fn scenario(path: &Path) -> Outcome<Scenario> {
    Ok(scenario_and_time(path)?.scenario)
}

/// The same, with the stopping time that a link or an export may have, and any note on its release.
pub fn scenario_and_time(path: &Path) -> Outcome<Carried> {
    if let Some(link) = path
        .to_str()
        .filter(|text| text.contains("://") && text.contains('#'))
    {
        let link = Link::read(link)?;
        return Ok(Carried {
            note: link.release_note(),
            scenario: link.scenario,
            until: link.until,
        });
    }
    if !path.is_file()
        && let Ok(preset) = Scenario::preset(&path.to_string_lossy())
    {
        return Ok(preset.into());
    }
    if !path.exists() && !is_standard(path) {
        let problem = "there is no such file or preset; the presets are ";
        return refuse(path, problem.to_owned() + &preset_names());
    }
    let bytes = read(path, limits::FILE_BYTES)?;
    if !lammps::is_dump(&bytes) {
        return Ok(read_scenario(&bytes).map_err(about(path))?);
    }
    let beside = path.with_file_name(lammps::SETTINGS_FILE);
    let settings = read(&beside, limits::FILE_BYTES)
        .map_err(|error| format!("a LAMMPS dump takes its forces from {error}"))?;
    let settings = Scenario::from_bytes(&settings).map_err(about(&beside))?;
    let (state, note) = lammps::read_dump(&bytes, &settings).map_err(about(path))?;
    note.iter().for_each(warn);
    Ok(state.into())
}
