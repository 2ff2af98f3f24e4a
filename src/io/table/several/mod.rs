//! Joins several files into one table, in which they are types, replicates and conditions.
//!
//! `name` splits a file's name into words, and `relation` compares the cells of two files. From both, `pictures` finds
//! the files of one tissue, and `design` the condition and the replicate of each tissue. `roles` gives those guesses
//! to the files, and `told` puts what the user says in their place. `join` makes the table of the files' `part`s, in the
//! one unit that `lengths` finds, after a `check` that they fit together.

mod check;
mod design;
mod error;
mod join;
mod lengths;
mod name;
mod part;
mod pictures;
mod relation;
mod roles;
mod told;

use serde::{Deserialize, Serialize};

use super::{Choices, Table, TableError};
use crate::io::image::is_image;
pub(crate) use error::JoinError;
pub(crate) use name::is_table_or_image;
pub(crate) use roles::Plan;

pub(crate) const MAX_FILES: usize = 500;

/// One of several files, as [`Table::read_one_of_several`] gives it.
#[derive(Clone, Copy)]
pub(crate) struct File<'a> {
    /// With any folders, between slashes.
    pub name: &'a str,
    pub table: &'a Table,
    pub told: &'a Told,
}

/// What the user says of a file. The rest is guessed.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Told {
    /// If it is empty, the file keeps its own types.
    #[serde(rename = "type")]
    pub kind: Option<String>,
    pub replicate: Option<String>,
    pub condition: Option<String>,
    /// The length of this file's unit in µm.
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "Option<String>")]
    pub scale: Option<f64>,
}

/// What a file is taken for.
#[derive(Clone, Debug, Default, Serialize, Deserialize, schemars::JsonSchema)]
pub(crate) struct Role {
    pub file: String,
    /// None if it keeps its own types.
    #[serde(rename = "type")]
    pub kind: Option<String>,
    pub replicate: String,
    pub condition: Option<String>,
    /// Which of its replicate's pictures it shows, from 1, if that has several.
    pub field: Option<usize>,
    /// If it is left out: the file that has the same cells.
    pub repeats: Option<String>,
}

impl Role {
    /// Files that agree in this make one picture.
    fn picture(&self) -> (&Option<String>, &str, Option<usize>) {
        (&self.condition, &self.replicate, self.field)
    }
}

/// What only a table that is made of several files has.
#[derive(Debug)]
pub(crate) struct Several {
    pub roles: Vec<Role>,
    /// For each file, the frames that have its cells.
    pub frames: Vec<Vec<String>>,
    /// Whether the positions were brought to µm, so that a given scale is used up.
    pub is_converted: bool,
    /// Whether the frames are replicates, and not those of one film.
    pub are_replicates: bool,
    pub are_images: bool,
    /// Those of the files that have one, after their names.
    pub findings: Vec<String>,
}

impl Table {
    /// Reads a file without the choices that are about the joined table. An image needs its unit and scale itself.
    pub(crate) fn read_one_of_several(
        bytes: &[u8],
        choices: &Choices,
        told: &Told,
    ) -> Result<Self, TableError> {
        let choices = Choices {
            frame: None,
            unit: choices.unit.filter(|_| is_image(bytes)),
            scale: told.scale.or(choices.scale),
            ..choices.clone()
        };
        Self::read(bytes, &choices)
    }

    /// Whether the frames come from files that are replicates, which are pooled unless the user chooses one.
    pub(crate) fn pools_files(&self) -> bool {
        self.several.as_ref().is_some_and(|own| own.are_replicates)
    }

    /// Whether its files were brought to µm.
    pub(crate) fn is_converted(&self) -> bool {
        self.several.as_ref().is_some_and(|own| own.is_converted)
    }

    /// What reports call the table, if it is made of several files.
    pub(crate) fn title(&self) -> Option<String> {
        let roles = &self.several.as_ref()?.roles;
        let used = Vec::from_iter(roles.iter().filter(|role| role.repeats.is_none()));
        Some(match used[..] {
            [one] => one.file.clone(),
            _ => format!("{} files", used.len()),
        })
    }
}

/// The names without the folders that all of them are in.
fn without_common_folder<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let first = names.first().copied().unwrap_or_default();
    let ends = first.match_indices('/').map(|(at, _)| at + 1);
    let is_common = |&end: &usize| names.iter().all(|name| name.starts_with(&first[..end]));
    let common = ends.take_while(is_common).last().unwrap_or(0);
    names.iter().map(|name| &name[common..]).collect()
}
