//! Chooses the sheet of a workbook, and reads it.

use super::error::quoted;
use super::workbook::{Sheet, SheetName, Workbook};
use super::{Choices, Decimal, Separator, Table, TableError, number};

/// Reads the chosen sheet, or else the first visible one that holds positions.
pub(super) fn read(mut workbook: Workbook, choices: &Choices) -> Result<Table, TableError> {
    let sheets = workbook.sheets();
    let is_tried = |sheet: &&SheetName| match &choices.sheet {
        Some(chosen) => *chosen == sheet.name,
        None => !sheet.hidden,
    };
    let mut readings = Vec::new();
    for sheet in sheets.iter().filter(is_tried) {
        let reading = workbook
            .sheet(&sheet.name)
            .and_then(|cells| read_sheet(&cells, choices));
        let is_best = rank(&reading) == 0;
        readings.push((sheet.name.clone(), reading));
        if is_best {
            break;
        }
    }
    let Some(best) = (0..readings.len()).min_by_key(|&place| rank(&readings[place].1)) else {
        let names = sheets.into_iter().map(|sheet| sheet.name).collect();
        let missing = |name| TableError::NoSuchSheet(name, names);
        return Err(choices
            .sheet
            .clone()
            .map_or(TableError::NoPositions, missing));
    };
    let (sheet, reading) = readings.remove(best);
    let mut table = match reading {
        Ok(table) => table,
        Err(error) if sheets.len() == 1 => return Err(error),
        Err(error) => {
            return Err(TableError::InSheet {
                sheet,
                sheets,
                error: Box::new(error),
            });
        }
    };
    if choices.sheet.is_none() && sheets.len() > 1 {
        let (count, name) = (sheets.len(), quoted(&sheet));
        (table.notes).push(format!("Of {count} sheets, only {name} is read."));
    }
    for (name, reading) in &readings {
        if let (Err(problem), DAMAGED) = (reading, rank(reading)) {
            let name = quoted(name);
            (table.notes).push(format!("The sheet {name} is passed over: {problem}."));
        }
    }
    (table.sheet, table.sheets) = (Some(sheet), sheets);
    Ok(table)
}

/// The rank of a sheet that seems to hold cells, but cannot be read.
const DAMAGED: u8 = 1;

/// The less a reading can be trusted, or the less its error says, the higher its rank. Bare numbers
/// do not stand in for a damaged table that has a header.
fn rank(reading: &Result<Table, TableError>) -> u8 {
    match reading {
        Ok(table) if table.header_line.is_some() => 0,
        Ok(_) => 2,
        Err(TableError::UnknownColumns { .. } | TableError::NoSuchColumn { .. }) => 3,
        Err(TableError::NoPositions) => 4,
        Err(_) => DAMAGED,
    }
}

/// A numeric cell has no decimal mark to guess. So only the cells of text decide the mark, and the
/// numeric ones are then written with it.
fn read_sheet(sheet: &Sheet, choices: &Choices) -> Result<Table, TableError> {
    let mut choices = choices.clone();
    choices.separator = Some(Separator::Tab);
    let decimal = match choices.decimal {
        Some(decimal) => decimal,
        None if sheet.has_marks_in_text() => {
            Table::decimal_of(&sheet.text(number::without_mark), &choices)?
        }
        None => Decimal::Point,
    };
    let text = sheet.text(|number| number.replace('.', &decimal.mark().to_string()));
    choices.decimal = Some(decimal);
    Table::from_text(&text, &choices, Some(&sheet.hidden_lines))
}
