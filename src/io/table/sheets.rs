//! Chooses the sheet of a workbook, and reads it.

use super::error::excerpt;
use super::workbook::{Sheet, SheetName, Workbook};
use super::{Choices, Decimal, Separator, Table, TableError, number};

/// Reads the chosen sheet, or else the first visible one that holds positions.
pub(super) fn read(mut workbook: Workbook, choices: &Choices) -> Result<Table, TableError> {
    let sheets = workbook.sheets();
    let is_tried = |sheet: &&SheetName| {
        choices
            .sheet
            .as_ref()
            .map_or(!sheet.hidden, |chosen| *chosen == sheet.name)
    };
    if let Some(name) = choices
        .sheet
        .as_ref()
        .filter(|_| !sheets.iter().any(|sheet| is_tried(&sheet)))
    {
        let sheets = sheets.into_iter().map(|sheet| sheet.name).collect();
        return Err(TableError::NoSuchSheet {
            name: excerpt(name),
            sheets,
        });
    }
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
    let best = (0..readings.len()).min_by_key(|&place| rank(&readings[place].1));
    let (sheet, reading) = readings.remove(best.ok_or(TableError::NoPositions)?);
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
        table.notes.push(format!(
            "Of {} sheets, only `{}` is read.",
            sheets.len(),
            excerpt(&sheet)
        ));
    }
    for (name, reading) in readings
        .iter()
        .filter(|(_, reading)| rank(reading) == DAMAGED)
    {
        let problem = reading
            .as_ref()
            .err()
            .map_or(String::new(), ToString::to_string);
        table.notes.push(format!(
            "The sheet `{}` is passed over: {problem}.",
            excerpt(name)
        ));
    }
    Ok(Table {
        sheet: Some(sheet),
        sheets,
        ..table
    })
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
    let choices = Choices {
        separator: Some(Separator::Tab),
        ..choices.clone()
    };
    let decimal = match choices.decimal {
        Some(decimal) => decimal,
        None if sheet.has_marks_in_text() => {
            Table::decimal_of(&sheet.text(number::without_mark), &choices)?
        }
        None => Decimal::Point,
    };
    let text = sheet.text(|number| number.replace('.', &decimal.mark().to_string()));
    Table::from_rows(
        &text,
        &Choices {
            decimal: Some(decimal),
            ..choices
        },
        Some(&sheet.hidden_lines),
    )
}
