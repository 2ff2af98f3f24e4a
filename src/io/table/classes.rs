//! CellProfiler gives each class a column of 0 and 1, such as `Classify_Positive`. They are read as one.

use super::layout::Layout;
use super::meaning::is_size;
use super::number::any_number;
use super::rows::Row;

/// The name of the column that they make together, after the table's own.
pub(super) const CLASSES: &str = "Classify_*";

/// Each class with its column.
pub(super) struct Classes(Vec<(usize, String)>);

impl Classes {
    /// Bins of size are a measurement, and are left out.
    pub fn find(layout: &Layout) -> Option<Self> {
        let is_flag = |column: usize| {
            layout.fields(column).all(|field| match any_number(field) {
                Some(number) => number == 0.0 || number == 1.0,
                None => field.is_empty() || field.eq_ignore_ascii_case("nan"),
            })
        };
        let mut classes: Vec<(usize, String)> = Vec::new();
        for (column, name) in layout.names.iter().enumerate() {
            const MARK: &str = "classify";
            let Some(start) = name.to_ascii_lowercase().find(MARK) else {
                continue;
            };
            let class = name[start + MARK.len()..].trim_start_matches(['_', ' ', '.', '-']);
            if !class.is_empty()
                && !is_size(class)
                && is_flag(column)
                && classes.iter().all(|own| own.1 != class)
            {
                classes.push((column, class.to_owned()));
            }
        }
        (!classes.is_empty()).then_some(Self(classes))
    }

    /// The classes that a row is in, as `Positive` or `Positive+Round`.
    pub fn of(&self, row: &Row) -> String {
        let own = (self.0.iter()).filter(|(column, _)| row.number(*column) == Some(1.0));
        Vec::from_iter(own.map(|(_, class)| class.as_str())).join("+")
    }
}
