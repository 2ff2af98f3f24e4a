//! Writing CSV in which users' text stays text.

use std::{
    borrow::Cow,
    fmt::{Arguments, Write},
};

use super::table::as_read;
use crate::{
    behaviour::{diameter, spread},
    engine::Xyz,
    measure::{
        Summary,
        catalogue::{MEASURES, Read},
    },
    scenario::{CellType, Scenario},
};

/// A spreadsheet would run a field that starts like a formula, so such a field gets the apostrophe by which
/// spreadsheets mark text. Plain numbers are left alone.
fn inert(value: &str) -> Cow<'_, str> {
    let formula =
        value.trim_start().starts_with(['=', '+', '-', '@']) && value.parse::<f64>().is_err();
    if formula {
        format!("'{value}").into()
    } else {
        value.into()
    }
}

/// One field of text.
pub fn text(value: &str) -> Cow<'_, str> {
    let value = inert(value);
    // In some languages a spreadsheet also splits at semicolons or tabs.
    if value.contains([',', ';', '"', '\t', '\r', '\n']) {
        format!("\"{}\"", value.replace('"', "\"\"")).into()
    } else {
        value
    }
}

/// One field with a number at full precision, or empty if there is none.
pub fn number(value: impl Into<Option<f64>>) -> String {
    match value.into() {
        Some(value) if value != 0.0 && !(1e-5..1e16).contains(&value.abs()) => format!("{value:e}"),
        Some(value) => value.to_string(),
        None => String::new(),
    }
}

/// The field for each type. A name that would be read back as another type's, as `light ` is as `light`, gets a
/// number.
pub fn type_names(types: &[CellType]) -> Vec<String> {
    let read = |name: &str| as_read(&inert(name));
    let mut names: Vec<_> = types.iter().map(|kind| kind.name.clone()).collect();
    // Of two, the later gives way, unless it is the one that reads back as it is.
    for is_altered in [true, false] {
        for p in (0..names.len()).rev() {
            let (own, mut number) = (read(&types[p].name), 1);
            while (own != types[p].name) == is_altered
                && (0..names.len()).any(|q| q != p && read(&names[q]) == read(&names[p]))
            {
                number += 1;
                names[p] = format!("{own} ({number})");
            }
        }
    }
    names.iter().map(|name| text(name).into()).collect()
}

/// Which columns a table has for a cell, besides x, y and its type.
#[derive(Clone, Copy)]
pub struct CellColumns {
    pub dimensions: usize,
    pub has_diameter: bool,
}

impl CellColumns {
    /// With the diameter if a type has a size of its own at any time of the run.
    pub fn of(scenario: &Scenario) -> Self {
        let mut has_diameter = false;
        scenario.for_each_stage(&mut |now| {
            let mut own = now.types.iter().flat_map(|kind| now.behaviours_of(kind));
            let sizes = [diameter::BEHAVIOUR.field, spread::BEHAVIOUR.field];
            has_diameter |= own.any(|it| sizes.contains(&it.field));
        });
        Self {
            dimensions: scenario.dimensions,
            has_diameter,
        }
    }

    /// The header, with the names that stand `between` the coordinates and the diameter.
    pub fn names(self, between: &str) -> String {
        let z = if self.dimensions == 3 { ",z" } else { "" };
        let diameter = if self.has_diameter { ",diameter" } else { "" };
        format!("x,y{z},{between}{diameter}\n")
    }

    /// A line under [`Self::names`].
    pub fn write(self, out: &mut String, at: Xyz, between: Arguments, diameter: f64) {
        for &coordinate in &at[..self.dimensions] {
            out.extend([&number(coordinate), ","]);
        }
        // A string takes all that is written to it.
        let _ = out.write_fmt(between);
        if self.has_diameter {
            out.extend([",", &number(diameter)]);
        }
        out.push('\n');
    }

    /// How many hold a length.
    pub fn lengths(self) -> usize {
        self.dimensions + usize::from(self.has_diameter)
    }
}

/// The cells of a `state` of the run of a `scenario`, with the names of their types.
pub fn cells(state: &Scenario, scenario: &Scenario) -> String {
    let (columns, cells) = (CellColumns::of(scenario), &state.start.saved().cells);
    let (names, sizes) = (type_names(&state.types), state.sizes(cells));
    let mut table = columns.names("type");
    for (cell, &kind) in cells.kinds.iter().enumerate() {
        let name = format_args!("{}", names[usize::from(kind)]);
        columns.write(&mut table, cells.point(cell), name, sizes.of(cell));
    }
    table
}

/// The columns of a summary of so many `types`.
pub fn measure_columns(types: usize) -> Vec<String> {
    MEASURES
        .iter()
        .flat_map(|measure| measure.columns(types))
        .collect()
}

/// The fields under [`measure_columns`].
pub fn measures(summary: &Summary) -> Vec<String> {
    let types = 0..summary.counts.len();
    let fields = MEASURES.iter().flat_map(|measure| match measure.read {
        Read::Number(read) => vec![number(read(summary))],
        Read::Flag(read) => vec![read(summary).to_string()],
        Read::ByType(read) => types.clone().map(|p| number(read(summary, p))).collect(),
    });
    fields.collect()
}

/// The same for a frame, whose time counts from the start of the first leg.
pub fn frame_measures(summary: Summary) -> Vec<String> {
    measures(&Summary {
        time: summary.elapsed,
        ..summary
    })
}

/// A table from rows that name their columns, all alike.
pub fn named_rows(rows: &[Vec<(&str, String)>]) -> String {
    let mut table = String::new();
    for row in rows {
        if table.is_empty() {
            table = line(row.iter().map(|field| field.0));
        }
        table += &line(row.iter().map(|field| &*field.1));
    }
    table
}

/// Fields of text, with a line break.
fn line<'a>(fields: impl Iterator<Item = &'a str>) -> String {
    Vec::from_iter(fields.map(text)).join(",") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(text("light"), "light");
        assert_eq!(text("=1+1"), "'=1+1");
        assert_eq!(text(" @SUM(A1,A2)"), "\"' @SUM(A1,A2)\"");
        assert_eq!(text("a \"b\""), "\"a \"\"b\"\"\"");
        assert_eq!(text("-1"), "-1");
        assert_eq!(text("a;µ "), "\"a;µ \"");
        assert_eq!(text(&"\"".repeat(20_000)), "\"".repeat(40_002));
    }

    #[test]
    fn numbers_read_back_to_the_same_bits() {
        for value in [0.1 + 0.2, -1e-300, 6.02e23, 0.0, 420.0] {
            assert_eq!(number(value).parse(), Ok(value));
            assert!(number(value).len() < 25);
        }
        assert_eq!(number(None), "");
    }
}
