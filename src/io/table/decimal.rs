//! Finds the decimal mark of a table.

use super::columns::Columns;
use super::layout::Layout;
use super::number::{Decimal, Evidence, evidence};
use super::rows::Separator;
use super::{MAX_ROWS, TableError};

/// The first position that proves a decimal mark decides, then the file's other numbers.
pub(super) fn decimal_mark(
    text: &str,
    layout: &Layout,
    columns: &Columns,
) -> Result<Decimal, TableError> {
    let (mut suggested, mut whole) = (None, false);
    let rows = layout.data_rows(text).filter(|row| !row.is_comment());
    for row in rows.take(MAX_ROWS) {
        for value in [row.get(columns.roles.x), row.get(columns.roles.y)] {
            match evidence(value) {
                Some(Evidence::Proves(mark)) => return Ok(mark),
                Some(Evidence::Suggests(mark)) => {
                    _ = suggested.get_or_insert_with(|| (mark, row.line, value.to_owned()))
                }
                Some(Evidence::Whole) => whole = true,
                None => {}
            }
        }
    }
    let Some((mark, line, value)) = suggested else {
        return Ok(Decimal::Point);
    };
    for field in layout.sample.iter().flat_map(|row| &row.fields) {
        if let Some(Evidence::Proves(mark)) = evidence(field) {
            return Ok(mark);
        }
    }
    // Three decimals throughout is how ImageJ writes. Beside whole numbers they look like thousands.
    match (mark, layout.separator) {
        (Decimal::Point, separator) if separator != Separator::Semicolon => Ok(mark),
        _ if whole => Err(TableError::AmbiguousNumber { line, value }),
        _ => Ok(mark),
    }
}
