//! Brings the positions of several files to one unit, and gives all or none of them a z.

use super::relation::place;
use super::{File, JoinError};
use crate::engine::Xyz;
use crate::io::table::error::quoted;
use crate::io::table::{Choices, Table, TableError, Unit};

pub(super) struct Lengths {
    /// Those of each file.
    pub cells: Vec<Vec<Xyz>>,
    pub unit: Option<Unit>,
    pub is_converted: bool,
    pub has_z: bool,
    pub notes: Vec<String>,
}

impl Lengths {
    /// As for two tables that are compared, a unit or a scale that is given goes to the files that have need of it,
    /// and to all if they are alike.
    pub fn new(files: &[File], choices: &Choices) -> Result<Self, TableError> {
        let stated = Vec::from_iter(
            files
                .iter()
                .map(|file| own_scale(file, choices))
                .collect::<Result<Vec<_>, _>>()?,
        );
        let are_alike = (files.iter().zip(&stated))
            .all(|(file, &scale)| (file.table.unit, scale) == (files[0].table.unit, stated[0]));
        let unit = |file: &File| match are_alike {
            true => choices.unit.or(file.table.unit),
            false => file.table.unit.or(choices.unit),
        };
        let is_plain = |(file, &scale): (&File, &Option<f64>)| {
            unit(file) == unit(&files[0])
                && scale == file.table.unit.and_then(Unit::micrometres)
                && file.table.heights.unit.is_none()
        };
        let given = Table::default().scale(choices)?;
        let is_converted = !files.iter().zip(&stated).all(is_plain);
        let scale =
            |(file, &own): (&File, &Option<f64>)| match unit(file).and_then(Unit::micrometres) {
                _ if !is_converted => None,
                of_unit if are_alike && file.told.scale.is_none() => given.or(own).or(of_unit),
                of_unit => own.or(given).or(of_unit),
            };
        let scales = Vec::from_iter(files.iter().zip(&stated).map(scale));
        let is_like = |other: usize| match scales[0] {
            Some(_) => scales[other].is_some(),
            None => scales[other].is_none() && unit(&files[other]) == unit(&files[0]),
        };
        if let Some(other) = (0..files.len()).find(|&other| !is_like(other)) {
            let symbol = |file: usize| scales[file].map(|_| Unit::Um).or(unit(&files[file]));
            return Err(JoinError::Units {
                files: [0, other].map(|file| files[file].name.to_owned()),
                units: [0, other].map(|file| symbol(file).map_or("an unstated unit", Unit::symbol)),
            }
            .into());
        }

        let mut notes = Vec::new();
        let has_z = has_z(files, &mut notes)?;
        let mut cells = Vec::new();
        for (File { name, table, .. }, &scale) in files.iter().zip(&scales) {
            let rows = Vec::from_iter(0..table.points.len());
            let heights = match has_z {
                true => (table.heights_of(&rows, scale)).map_err(TableError::in_file(name))?,
                false => Vec::new(),
            };
            let cell = |row: usize| {
                let [x, y, _] = place(table, &[], row, scale.unwrap_or(1.0));
                [x, y, heights.get(row).copied().unwrap_or(0.0)]
            };
            cells.push(rows.into_iter().map(cell).collect());
        }
        let is_converted = scales[0].is_some();
        if is_converted && !are_alike {
            notes.push("The files differ in their unit or the size of their pixels, so all are converted to µm.".into());
        }
        Ok(Self {
            cells,
            unit: is_converted.then_some(Unit::Um).or(unit(&files[0])),
            is_converted,
            has_z,
            notes,
        })
    }
}

/// The length of a file's unit in µm, if the user or the file itself states it.
fn own_scale(
    &File { name, table, told }: &File,
    common: &Choices,
) -> Result<Option<f64>, TableError> {
    // An image comes in pixels once a scale is given, though that may be meant for the others.
    let is_in_pixels = table.unit == Some(Unit::Px) && common.unit != Some(Unit::Px);
    let scale = told.scale.or(table.pixel().filter(|_| is_in_pixels));
    let choices = Choices {
        scale,
        ..Choices::default()
    };
    table.scale(&choices).map_err(TableError::in_file(name))
}

/// The z of monolayers is dropped if others have none.
fn has_z(files: &[File], notes: &mut Vec<String>) -> Result<bool, JoinError> {
    let (flat, others): (Vec<&File>, Vec<&File>) = files
        .iter()
        .partition(|file| file.table.heights.values.is_empty());
    let (Some(flat), Some(first)) = (flat.first(), others.first()) else {
        return Ok(flat.is_empty());
    };
    let is_deep = |file: &&&File| {
        let table = file.table;
        table.has_depth((0..table.points.len()).filter(|&row| table.frame_of(row) == 0))
    };
    if let Some(deep) = others.iter().find(is_deep) {
        return Err(JoinError::Depth(
            [deep, flat].map(|file| file.name.to_owned()),
        ));
    }
    let [with, without] = [first, flat].map(|file| quoted(file.name));
    notes.push(format!(
        "z is dropped: {with} is one layer, and {without} has no z."
    ));
    Ok(false)
}
