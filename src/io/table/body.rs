//! Reads the rows of data, once the layout and the columns are settled.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::error::{excerpt, quoted};
use super::frames::Candidates;
use super::header::{Header, Roles};
use super::labels::{BLANK, Labels, LabelsBuilder, UNCLASSIFIED, label};
use super::layout::Layout;
use super::number::any_number;
use super::qupath::Objects;
use super::rows::{Row, Separator};
use super::unit::Unit;
use super::{MAX_ROWS, Skipped, Table, TableError};

/// Beyond this, squares of distances lose the digits that tell cells apart.
const MAX_COORDINATE: f64 = 1e12;
/// ImageJ's Summarize, and people, add such rows under a table.
const SUMMARY_LABELS: [&str; 10] = [
    "mean",
    "sd",
    "min",
    "max",
    "total",
    "totals",
    "sum",
    "average",
    "median",
    "grand total",
];

pub(super) struct Body<'a> {
    layout: &'a Layout,
    columns: &'a Columns,
    roles: &'a Roles,
    table: Table,
    kinds: LabelsBuilder,
    frames: Vec<(usize, LabelsBuilder)>,
    candidates: Candidates,
    objects: Option<Objects>,
    hidden_lines: Option<&'a BTreeSet<u64>>,
    /// A row with fewer fields than this has lost some.
    width: usize,
    /// Tables pasted one under the other each bring their header: the row at which each starts.
    parts: Vec<usize>,
    /// The notes on the first row that is short, and on the first whose digits are grouped.
    short_note: Option<String>,
    grouped_note: Option<String>,
}

impl<'a> Body<'a> {
    /// Fills `table`, which has no rows yet. `hidden_lines` are given for a workbook's sheet alone.
    pub fn read(
        text: &str,
        layout: &'a Layout,
        columns: &'a Columns,
        table: Table,
        hidden_lines: Option<&'a BTreeSet<u64>>,
    ) -> Result<Table, TableError> {
        let roles = &columns.roles;
        let no_labels = |&column| (column, LabelsBuilder::default());
        let mut body = Self {
            layout,
            columns,
            roles,
            table,
            kinds: LabelsBuilder::default(),
            frames: roles.frames.iter().map(no_labels).collect(),
            candidates: Candidates::new(columns.unused.iter().copied()),
            objects: (roles.tool == Some("QuPath"))
                .then(|| Objects::find(&Header::new(&layout.names), layout.data_rows(text))),
            hidden_lines,
            // In a sheet no field can shift.
            width: hidden_lines.map_or(layout.usual_width(), |_| 0),
            parts: vec![0],
            short_note: None,
            grouped_note: None,
        };
        let mut rows = layout.data_rows(text).enumerate().peekable();
        while let Some((count, row)) = rows.next() {
            if count == MAX_ROWS {
                return Err(TableError::TooManyRows);
            }
            let ends_file = rows.peek().is_none() && !text.ends_with('\n');
            if let Some(reason) = body.take(&row, ends_file)? {
                body.skip(row.line, reason);
            }
        }
        if body.table.points.is_empty() {
            let has_hidden = hidden_lines.is_some_and(|hidden| !hidden.is_empty());
            return Err(if has_hidden {
                TableError::HiddenRows
            } else {
                TableError::NoPositions
            });
        }
        Ok(body.finish())
    }

    /// Keeps the cell of a row, or gives the reason to skip it.
    fn take(&mut self, row: &Row, ends_file: bool) -> Result<Option<String>, TableError> {
        let (line, roles) = (row.line, self.roles);
        let skip = |reason: &str| Ok(Some(reason.to_owned()));
        if row.swallows_rows {
            return Err(TableError::OpenQuote { line });
        }
        if row.is_comment() {
            return skip("a comment");
        }
        if self.hidden_lines.is_some_and(|all| all.contains(&line)) {
            return skip("hidden, or filtered out");
        }
        let [x, y] = [roles.x, roles.y].map(|axis| self.table.decimal.parse(row.get(axis)));
        let (Some(x), Some(y)) = (x, y) else {
            return skip(&self.reject(row, if x.is_none() { roles.x } else { roles.y })?);
        };
        let is_short = row.written < self.width;
        if self.is_summary(row) {
            return skip("a summary of other rows");
        }
        if is_short && ends_file {
            return skip("the file ends in mid-row");
        }
        if let Some(reason) = self.objects.as_ref().and_then(|all| all.objection(row)) {
            return skip(reason);
        }
        self.check(row, [x, y])?;
        if is_short && self.has_shifted(row) {
            return skip("a field is missing, and the rest may have shifted");
        }
        if is_short && self.short_note.is_none() {
            self.short_note = Some(format!(
                "Line {line} has fewer fields than the others; check that none has shifted."
            ));
        }
        self.keep(row, [x, y]);
        Ok(None)
    }

    /// Whether a short row shows a shift, as text where a number belongs, or lacks a frame or a number for
    /// its type. A name of a type that is simply left off the end is a blank one.
    fn has_shifted(&self, row: &Row) -> bool {
        let (roles, sample) = (self.roles, &self.layout.sample);
        let whole = sample.iter().find(|row| row.written >= self.width);
        let is_numeric = |column| whole.unwrap_or(&sample[0]).number(column).is_some();
        let is_text =
            |field: &str| any_number(field).is_none() && !["", "NA", "NaN", "nan"].contains(&field);
        let kind = roles.kind.filter(|&column| is_numeric(column));
        let mut needed = roles.frames.iter().chain(&kind);
        (0..row.fields.len()).any(|column| is_numeric(column) && is_text(row.get(column)))
            || needed.any(|&column| column >= row.written)
    }

    /// A word such as `Max` that also stands in the first row, or as a type, is an ordinary value.
    fn is_summary(&self, row: &Row) -> bool {
        let is_label = |field: &str| {
            SUMMARY_LABELS
                .iter()
                .any(|label| field.eq_ignore_ascii_case(label))
        };
        row.fields.iter().enumerate().any(|(column, field)| {
            is_label(field)
                && Some(column) != self.roles.kind
                && !is_label(self.layout.sample[0].get(column))
        })
    }

    /// The reason to skip a row that has no number in the column `axis`.
    fn reject(&mut self, row: &Row, axis: usize) -> Result<String, TableError> {
        let (line, roles, value) = (row.line, self.roles, row.get(axis));
        let column = excerpt(&self.columns.names[axis]);
        let starts_as_number = |axis: usize| {
            row.get(axis)
                .trim_start_matches(['-', '+', '−', '.'])
                .starts_with(|c: char| c.is_ascii_digit())
        };
        if starts_as_number(roles.x) && starts_as_number(roles.y) {
            let (value, mark) = (excerpt(value), self.table.decimal.name());
            return Err(TableError::BadNumber {
                line,
                column,
                value,
                mark,
            });
        }
        let is_text = row.fields.iter().all(|field| any_number(field).is_none());
        match is_text.then(|| Header::new(&row.fields).roles()).flatten() {
            Some(again)
                if self.layout.header_line.is_some()
                    && (again.x, again.y) != (roles.x, roles.y)
                    && row.fields != self.layout.names =>
            {
                Err(TableError::SecondHeader { line })
            }
            Some(_) => {
                self.parts.push(self.table.points.len());
                Ok("a header again".to_owned())
            }
            None if value.is_empty() => Ok(format!("`{column}` is empty")),
            None => Ok(format!("`{column}` is `{}`, not a number", excerpt(value))),
        }
    }

    /// Refuses a row whose numbers cannot be trusted.
    fn check(&self, row: &Row, point: [f64; 2]) -> Result<(), TableError> {
        let (line, found) = (row.line, row.fields.len());
        // Between spaces an empty field leaves no trace, and the fields after it shift.
        let fewest = if self.layout.separator == Separator::Spaces {
            self.width.max(self.layout.sample[0].written)
        } else {
            0
        };
        let expected = found.max(fewest).min(self.layout.names.len());
        if found != expected {
            return Err(TableError::Ragged {
                line,
                found,
                expected,
            });
        }
        if let Some(value) = point.iter().find(|value| value.abs() > MAX_COORDINATE) {
            return Err(TableError::HugeNumber(line, *value));
        }
        match self.columns.unit_column.map(|column| row.get(column)) {
            Some(unit) if Unit::parse(unit).is_some_and(|unit| Some(unit) != self.columns.unit) => {
                Err(TableError::UnitChanges(line, unit.to_owned()))
            }
            _ => Ok(()),
        }
    }

    fn keep(&mut self, row: &Row, point: [f64; 2]) {
        let (roles, decimal) = (self.roles, self.table.decimal);
        self.table.points.push(point);
        self.table.tracking.push(row, decimal);
        let class = self.columns.classes.as_ref().map(|classes| classes.of(row));
        let field = |column: usize| match &class {
            Some(class) if column == self.layout.names.len() => class,
            _ => row.get(column),
        };
        self.candidates.push(field);
        if let Some(column) = roles.kind {
            self.kinds
                .push(&label(field(column), decimal, UNCLASSIFIED));
        }
        for (column, labels) in &mut self.frames {
            let (text, image) = (field(*column), self.columns.image_label);
            let frame = (image.filter(|own| own.column == *column)).map(|own| own.frame(text));
            labels.push(&label(frame.as_deref().unwrap_or(text), decimal, BLANK));
        }
        if let Some(column) = roles.z {
            let z = decimal
                .parse(row.get(column))
                .filter(|z| z.abs() <= MAX_COORDINATE);
            let heights = &mut self.table.heights;
            heights.values.push(z.unwrap_or(f64::NAN));
            heights.first_gap = heights.first_gap.or(z.is_none().then_some(row.line));
        }
        let is_grouped = |value: &&str| {
            value.contains(decimal.other().mark()) && !value.contains(decimal.mark())
        };
        let values = [roles.x, roles.y].map(|axis| row.get(axis));
        if self.grouped_note.is_none()
            && let Some(value) = values.into_iter().find(is_grouped)
        {
            let (mark, value, line) = (decimal.other().name(), excerpt(value), row.line);
            self.grouped_note = Some(format!(
                "The {mark} in `{value}` (line {line}) is read as a thousands separator."
            ));
        }
    }

    fn skip(&mut self, line: u64, reason: String) {
        const LISTED: usize = 200;
        self.table.skipped_count += 1;
        if self.table.skipped.len() < LISTED {
            self.table.skipped.push(Skipped { line, reason });
        }
    }

    fn finish(mut self) -> Table {
        let (narrow_note, mut table) = (self.narrow_note(), self.table);
        let notes = [self.short_note, narrow_note, self.grouped_note];
        table.notes.extend(notes.into_iter().flatten());
        table.kinds = self.roles.kind.map(|_| self.kinds.finish());

        let rows = table.points.len();
        let known = (self.frames.into_iter()).map(|(column, labels)| (column, labels.finish()));
        self.parts.retain(|&start| start < rows);
        self.parts.dedup();
        let part = |row| self.parts.partition_point(|&start| start <= row);
        let parts = (self.columns.finds_frames && self.parts.len() > 1)
            .then(|| (0..rows).map(|row| part(row).to_string()).collect());
        table.settle_unused(self.columns, self.candidates, known.collect(), parts);

        if let Some(twins) = table.kinds.as_ref().and_then(Labels::near_twins) {
            let [one, other] = twins.map(quoted);
            (table.notes).push(format!("{one} and {other} are kept as two types."));
        }
        table
    }

    fn narrow_note(&self) -> Option<String> {
        let names = self.layout.names.len();
        let fields = self.layout.sample.iter().map(|row| row.written).max()?;
        // PhysiCell's own files name more columns than they fill.
        let can_shift = self.hidden_lines.is_none() && self.roles.tool != Some("PhysiCell");
        (can_shift && fields < names).then(|| {
            format!("The header has {names} names, but the rows have {fields} fields. If any but the last are missing, x and y are read from the wrong columns.")
        })
    }
}
