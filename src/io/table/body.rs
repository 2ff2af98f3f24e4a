//! Reads the rows of data, once the layout and the columns are settled.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::error::excerpt;
use super::frames::Candidates;
use super::header::Header;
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
    table: Table,
    kinds: LabelsBuilder,
    frames: Vec<LabelsBuilder>,
    candidates: Candidates,
    objects: Option<Objects>,
    hidden_lines: Option<&'a BTreeSet<u64>>,
    /// A row with fewer fields than this has lost some.
    width: usize,
    /// Tables pasted one under the other each bring their header: the row at which each starts.
    parts: Vec<usize>,
    first_short_row: Option<u64>,
    first_grouped: Option<(u64, String)>,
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
        let is_qupath = columns.roles.tool == Some("QuPath");
        let mut body = Self {
            layout,
            columns,
            table,
            kinds: LabelsBuilder::default(),
            frames: columns
                .roles
                .frames
                .iter()
                .map(|_| LabelsBuilder::default())
                .collect(),
            candidates: Candidates::new(columns.unused.iter().copied()),
            objects: is_qupath
                .then(|| Objects::find(&Header::new(&layout.names), layout.data_rows(text))),
            hidden_lines,
            // In a sheet no field can shift.
            width: if hidden_lines.is_some() {
                0
            } else {
                layout.usual_width()
            },
            parts: vec![0],
            first_short_row: None,
            first_grouped: None,
        };
        let mut rows = layout.data_rows(text).enumerate().peekable();
        while let Some((count, row)) = rows.next() {
            if count == MAX_ROWS {
                return Err(TableError::TooManyRows);
            }
            body.take(&row, rows.peek().is_none() && !text.ends_with('\n'))?;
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

    fn take(&mut self, row: &Row, ends_file: bool) -> Result<(), TableError> {
        let (line, roles) = (row.line, &self.columns.roles);
        if row.swallows_rows {
            return Err(TableError::OpenQuote { line });
        }
        if row.is_comment() {
            self.skip(row, "a comment");
            return Ok(());
        }
        if self
            .hidden_lines
            .is_some_and(|hidden| hidden.contains(&line))
        {
            self.skip(row, "hidden, or filtered out");
            return Ok(());
        }
        let [x, y] = [roles.x, roles.y].map(|axis| self.table.decimal.parse(row.get(axis)));
        let (Some(x), Some(y)) = (x, y) else {
            return self.reject(row, if x.is_none() { roles.x } else { roles.y });
        };

        let is_short = row.written < self.width;
        if self.is_summary(row) {
            self.skip(row, "a summary of other rows");
        } else if is_short && ends_file {
            self.skip(row, "the file ends in mid-row");
        } else if let Some(reason) = self
            .objects
            .as_ref()
            .and_then(|objects| objects.objection(row))
        {
            self.skip(row, reason);
        } else {
            self.check(row, [x, y])?;
            if is_short && self.has_shifted(row) {
                self.skip(row, "a field is missing, and the rest may have shifted");
                return Ok(());
            }
            self.first_short_row = self.first_short_row.or(is_short.then_some(line));
            self.keep(row, [x, y]);
        }
        Ok(())
    }

    /// Whether a short row shows a shift, as text where a number belongs, or lacks a frame or a number for
    /// its type. A name of a type that is simply left off the end is a blank one.
    fn has_shifted(&self, row: &Row) -> bool {
        let (roles, sample) = (&self.columns.roles, &self.layout.sample);
        let whole = sample
            .iter()
            .find(|row| row.written >= self.width)
            .unwrap_or(&sample[0]);
        let is_numeric = |column: usize| any_number(whole.get(column)).is_some();
        let is_text =
            |field: &str| any_number(field).is_none() && !["", "NA", "NaN", "nan"].contains(&field);
        let needed = roles
            .frames
            .iter()
            .copied()
            .chain(roles.kind.filter(|&column| is_numeric(column)));
        row.fields
            .iter()
            .enumerate()
            .any(|(column, field)| is_numeric(column) && is_text(field))
            || needed.max().is_some_and(|column| column >= row.written)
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
                && Some(column) != self.columns.roles.kind
                && !is_label(self.layout.sample[0].get(column))
        })
    }

    /// Deals with a row that has no number in the column `axis`.
    fn reject(&mut self, row: &Row, axis: usize) -> Result<(), TableError> {
        let (line, roles, value) = (row.line, &self.columns.roles, row.get(axis));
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
                return Err(TableError::SecondHeader { line });
            }
            Some(_) => {
                self.parts.push(self.table.points.len());
                self.skip(row, "a header again");
            }
            None if value.is_empty() => self.skip(row, &format!("`{column}` is empty")),
            None => self.skip(
                row,
                &format!("`{column}` is `{}`, not a number", excerpt(value)),
            ),
        }
        Ok(())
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
            return Err(TableError::HugeNumber {
                line,
                value: format!("{value:e}"),
            });
        }
        match self.columns.unit_column.map(|column| row.get(column)) {
            Some(unit) if Unit::parse(unit).is_some_and(|unit| Some(unit) != self.columns.unit) => {
                Err(TableError::UnitChanges {
                    line,
                    unit: excerpt(unit),
                })
            }
            _ => Ok(()),
        }
    }

    fn keep(&mut self, row: &Row, point: [f64; 2]) {
        let (roles, decimal) = (&self.columns.roles, self.table.decimal);
        self.table.points.push(point);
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
        for (labels, &column) in self.frames.iter_mut().zip(&roles.frames) {
            let text = field(column);
            let image = self
                .columns
                .image_label
                .filter(|image| image.column == column);
            let frame = image.map(|image| image.frame(text));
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
        if self.first_grouped.is_none() {
            self.first_grouped = [row.get(roles.x), row.get(roles.y)]
                .into_iter()
                .find(is_grouped)
                .map(|value| (row.line, excerpt(value)));
        }
    }

    fn skip(&mut self, row: &Row, reason: &str) {
        const LISTED: usize = 200;
        self.table.skipped_count += 1;
        if self.table.skipped.len() < LISTED {
            self.table.skipped.push(Skipped {
                line: row.line,
                reason: reason.to_owned(),
            });
        }
    }

    fn finish(mut self) -> Table {
        let notes = self.notes();
        self.table.notes.extend(notes);
        self.table.kinds = self.columns.roles.kind.map(|_| self.kinds.finish());

        let rows = self.table.points.len();
        let frames = self.frames.into_iter().map(LabelsBuilder::finish);
        let known = self
            .columns
            .roles
            .frames
            .iter()
            .copied()
            .zip(frames)
            .collect();
        self.parts.retain(|&start| start < rows);
        self.parts.dedup();
        let part = |row| {
            self.parts
                .partition_point(|&start| start <= row)
                .to_string()
        };
        let parts = (self.columns.finds_frames && self.parts.len() > 1)
            .then(|| (0..rows).map(part).collect());
        self.table
            .settle_unused(self.columns, self.candidates, known, parts);

        if let Some([one, other]) = self.table.kinds.as_ref().and_then(Labels::near_twins) {
            let [one, other] = [one, other].map(excerpt);
            self.table
                .notes
                .push(format!("`{one}` and `{other}` are kept as two types."));
        }
        self.table
    }

    fn notes(&self) -> Vec<String> {
        let short = self.first_short_row.map(|line| {
            format!("Line {line} has fewer fields than the others; check that none has shifted.")
        });
        let grouped = self.first_grouped.as_ref().map(|(line, value)| {
            let mark = self.table.decimal.other().name();
            format!("The {mark} in `{value}` (line {line}) is read as a thousands separator.")
        });
        let (names, widest) = (
            self.layout.names.len(),
            self.layout.sample.iter().map(|row| row.written).max(),
        );
        // PhysiCell's own files name more columns than they fill.
        let can_shift = self.hidden_lines.is_none() && self.columns.roles.tool != Some("PhysiCell");
        let narrow = widest.filter(|&fields| can_shift && fields < names).map(|fields| {
            format!("The header has {names} names, but the rows have {fields} fields. If any but the last are missing, x and y are read from the wrong columns.")
        });
        [short, narrow, grouped].into_iter().flatten().collect()
    }
}
