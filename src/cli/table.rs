//! What the commands that take a table have in common.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::progress::{report, warn};
use super::several::{self, Roles};
use super::{Outcome, files};
use crate::io::image::MAX_IMAGE_BYTES;
use crate::io::table::{
    Choices, Colony, File, JoinError, Overlay, Plan, Remedy, Table, TableError, Unit,
};
use crate::study::infer::Data;

/// The files that make a table, and how to read them.
#[derive(Default, clap::Args)]
pub struct Source {
    /// An image, a mask or any table with x and y, `-` for standard input, or a folder. Several are taken as types, replicates or conditions
    #[arg(value_name = "FILE", required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub choices: Choices,
    #[command(flatten)]
    pub roles: Roles,
}

impl Source {
    /// Every file that is read.
    pub fn files(&self) -> Outcome<Vec<PathBuf>> {
        several::listed(self.paths.iter())
    }

    /// Reads the table, and tells the user how it was understood.
    pub fn read(&self) -> Outcome<Table> {
        let paths = self.files()?;
        let told = self.roles.told(paths.len())?;
        if let [path] = &paths[..] {
            return read_one(path, "", |bytes| Table::read(bytes, &self.choices));
        }
        let names = Vec::from_iter(paths.iter().map(|path| {
            path.to_string_lossy()
                .replace(std::path::MAIN_SEPARATOR, "/")
        }));
        let read = |file: usize| {
            read_one(&paths[file], &format!("{}: ", names[file]), |bytes| {
                Table::read_one_of_several(bytes, &self.choices, &told[file])
            })
        };
        let tables = (0..paths.len()).map(read).collect::<Outcome<Vec<_>>>()?;
        let all = Vec::from_iter((0..paths.len()).map(|file| File {
            name: &names[file],
            table: &tables[file],
            told: &told[file],
        }));
        let plan = Plan::new(&all);
        for role in &plan.roles {
            report(&role.file, several::in_words(role));
        }
        report(
            "files",
            "if that is wrong, say what each is (--conditions, --replicates, --types)",
        );
        let table = self.explain(Table::join(&all, &plan, &self.choices))?;
        table.notes.iter().for_each(warn);
        Ok(table)
    }

    /// Puts the name of the file before an error, if there is but one.
    pub fn about(&self, error: impl Display) -> String {
        match &self.paths[..] {
            [path] => files::about(path)(error),
            _ => error.to_string(),
        }
    }

    /// The chosen frame of the `table` that was read, as one layer.
    pub fn frame(&self, table: &Table) -> Outcome<Colony> {
        table.overruled_unit(&self.choices).iter().for_each(warn);
        let colony = self.explain(table.monolayer(&self.choices))?;
        table.dropped_z().iter().for_each(warn);
        Ok(colony)
    }

    /// Reports and figures call a table by its file's name, without the folders.
    pub fn name(&self) -> String {
        match self.paths[0].file_name() {
            Some(name) if !files::is_standard(&self.paths[0]) => name.to_string_lossy().into(),
            _ => "standard input".into(),
        }
    }

    /// As [`Table::replicates`].
    pub fn replicates(&self, table: &Table, pool: Option<&[String]>) -> Result<Data, TableError> {
        table.overruled_unit(&self.choices).iter().for_each(warn);
        table.replicates(&self.name(), &self.choices, pool)
    }

    /// Adds the file's name to an error, and the flags that get past it.
    pub fn explain<T>(&self, result: Result<T, TableError>) -> Result<T, String> {
        result.map_err(|error| self.about(with_flags(&error)))
    }
}

/// `prefix` goes before each warning.
fn read_one(
    path: &Path,
    prefix: &str,
    read: impl Fn(&[u8]) -> Result<Table, TableError>,
) -> Outcome<Table> {
    const LISTED: usize = 10;
    let warn = |text: &str| warn(format!("{prefix}{text}"));
    let bytes = files::read(path, MAX_IMAGE_BYTES)?;
    let table = read(&bytes).map_err(|error| files::about(path)(with_flags(&error)))?;
    report(&path.display().to_string(), table.description());
    table.notes.iter().for_each(|note| warn(note));
    if let Some(overlay) = &table.overlay {
        warn(&format!("{} ({})", overlay.warning, overlay_flags(overlay)));
    }
    for row in table.skipped.iter().take(LISTED) {
        warn(&format!("line {} is skipped: {}", row.line, row.reason));
    }
    if table.skipped_count > LISTED {
        warn(&format!("{} rows are skipped in all", table.skipped_count));
    }
    Ok(table)
}

fn with_flags(error: &TableError) -> String {
    let flags = flags(error).map_or(String::new(), |flags| format!(" ({flags})"));
    format!("{error}{flags}")
}

fn overlay_flags(overlay: &Overlay) -> String {
    let named = [("frame", &overlay.column), ("type", &overlay.type_column)];
    let flag = |(role, column): (_, &Option<String>)| {
        Some(format!("--{role}-column {:?}, or ", column.as_ref()?))
    };
    String::from_iter(named.into_iter().filter_map(flag))
        + "--frame-column none if they are one image"
}

fn flags(error: &TableError) -> Option<String> {
    let flags = match error {
        TableError::Json => "cellsort run FILE",
        TableError::Overlaid(overlay) => return Some(overlay_flags(overlay)),
        TableError::SeveralConditions { key, .. } => {
            return Some(format!(
                "--pool={key:?}, or --condition-column none if they are no conditions"
            ));
        }
        TableError::Image(error) => error.setting()?.names()[0],
        TableError::NoFilm
        | TableError::NoOrder
        | TableError::NoTime(_)
        | TableError::BadInterval => "--interval",
        TableError::NoConditions => "--by COLUMN",
        TableError::InFile { error, .. } => return flags(error),
        TableError::Join(JoinError::Units { .. }) => "--scale, --scales or --unit",
        TableError::Join(JoinError::NoSuchFrame(..)) => "--each-frame NAME",
        TableError::Depth | TableError::Join(JoinError::Depth(_)) => "--z none",
        TableError::UnitOfZ { unit, .. } if *unit != Unit::Px => "--scale, or --z none",
        _ => match error.remedy()? {
            Remedy::Columns => "--x COLUMN --y COLUMN",
            Remedy::Decimal => "--decimal point or --decimal comma",
            Remedy::Frame => "--frame NAME, or --frame-column none if they are one image",
            Remedy::Scale => "--scale or --diameter",
            Remedy::Sheet => "--sheet NAME reads another",
            Remedy::Z => "--z COLUMN, or --z none",
            Remedy::TypeColumn => "--type-column COLUMN, or --type-column none",
            Remedy::FrameColumn => "--frame-column COLUMN",
            Remedy::Image => return None,
            Remedy::Pool => "--pool=CONDITION",
            Remedy::Files => "--replicates or --types",
        },
    };
    Some(flags.to_owned())
}
