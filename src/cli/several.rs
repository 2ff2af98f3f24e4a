//! Several files on the command line: the folders that hold them, and the flags that say what each is.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Outcome, files};
use crate::io::table::{JoinError, MAX_FILES, Role, Told, is_table_or_image};

/// Each flag has one value for each file, in their order, or one for all.
#[derive(Default, clap::Args)]
#[command(next_help_heading = "Several files (one value for each, in their order, or one for all)")]
pub struct Roles {
    /// The type of each file's cells; an empty name keeps its own types [default: guessed]
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    types: Vec<String>,
    /// The replicate of each file [default: guessed]
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    replicates: Vec<String>,
    /// The condition of each file [default: guessed]
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    conditions: Vec<String>,
    /// The length of each file's unit, such as a pixel, in µm
    #[arg(long, value_name = "µm,µm", value_delimiter = ',')]
    scales: Vec<f64>,
}

impl Roles {
    /// What is said of each of so many files.
    pub fn told(&self, files: usize) -> Outcome<Vec<Told>> {
        let lengths = [
            ("types", self.types.len()),
            ("replicates", self.replicates.len()),
            ("conditions", self.conditions.len()),
            ("scales", self.scales.len()),
        ];
        for (flag, values) in lengths.into_iter().filter(|own| own.1 > 0) {
            if files == 1 {
                return Err(format!("--{flag} is for several files, but there is one").into());
            } else if ![1, files].contains(&values) {
                return Err(format!("--{flag} has {values} values for {files} files; give one for each, or one for all").into());
            }
        }
        let told = |file: usize| {
            let of = |all: &[String]| all.get(file).or(all.first()).cloned();
            Told {
                kind: of(&self.types),
                replicate: of(&self.replicates),
                condition: of(&self.conditions),
                scale: self.scales.get(file).or(self.scales.first()).copied(),
            }
        };
        Ok((0..files).map(told).collect())
    }
}

/// The same paths, with the tables and images in each folder, and in the folders within it, in its place.
pub fn listed<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Outcome<Vec<PathBuf>> {
    let mut all = Vec::new();
    for path in paths {
        let own = if path.is_dir() {
            contents(path, 2)?
        } else {
            vec![path.clone()]
        };
        if own.is_empty() {
            return files::refuse(path, "this folder holds no table or image");
        }
        all.extend(own);
    }
    match all.len() {
        count if count > MAX_FILES => Err(JoinError::TooMany(count).into()),
        _ => Ok(all),
    }
}

fn contents(folder: &Path, levels: usize) -> Outcome<Vec<PathBuf>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(folder).map_err(files::about(folder))? {
        let entry = entry.map_err(files::about(folder))?;
        let (path, name) = (entry.path(), entry.file_name());
        if !path.is_dir() {
            all.extend(is_table_or_image(&name.to_string_lossy()).then_some(path));
        } else if levels > 0 && !name.to_string_lossy().starts_with('.') {
            all.extend(contents(&path, levels - 1)?);
        }
    }
    all.sort();
    Ok(all)
}

/// What a file is taken for, in words.
pub fn in_words(role: &Role) -> String {
    if let Some(other) = &role.repeats {
        return format!("left out, since it has the same cells as `{other}`");
    }
    let named = |what: &str, name: Option<&String>| name.map(|name| format!("{what} `{name}`"));
    let parts = [
        named("condition", role.condition.as_ref()),
        named("replicate", Some(&role.replicate)),
        role.field.map(|field| format!("field {field}")),
        named("type", role.kind.as_ref()),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}
