//! The table of a sweep: one line for each run or for each of its frames, and what an unfinished table already holds.

use std::collections::BTreeMap;

use super::csv_out::{frame_measures, measure_columns, measures, number, text};
use crate::{
    engine::calm_speed,
    measure::Summary,
    scenario::{Error, RELEASE, Scenario, Until},
    study::sweep::{Setting, Sweep},
};

/// The first of each group of columns that was added, from the latest back. Older tables lack it and what follows,
/// up to `error`.
const LATER_COLUMNS: [&str; 4] = ["mean_z[0]", "release", "coverage", "cells"];
/// The column `release` follows this measure. Newer measures go after it, so that stored tables keep their places.
const BEFORE_RELEASE: &str = "mean_y";

/// What a run gave: the measures of its end or of each frame, and then any error that stopped it.
pub type Outcomes = Vec<Result<Summary, Error>>;

/// Writes and reads the lines of one sweep. No field holds a line break.
pub struct SweepTable<'a> {
    sweep: &'a Sweep,
    /// The first line, with its line break.
    pub header: String,
    /// The commas between its fields.
    width: usize,
    /// The same two for every header that cellsort has written, from the widest to the narrowest.
    headers: Vec<(String, usize)>,
    /// The place of `release` among the columns of the measures.
    release_at: usize,
    /// How every row ends before its line break: with the sweep's fingerprint, so that a whole row is known as such.
    ending: String,
}

impl<'a> SweepTable<'a> {
    pub fn new(sweep: &'a Sweep) -> Self {
        let axes: String = sweep
            .axis_names()
            .map(|name| format!("{},", text(name)))
            .collect();
        let mut columns = measure_columns(sweep.type_count());
        let before = columns
            .iter()
            .rposition(|name| name.starts_with(BEFORE_RELEASE));
        let release_at = before.map_or(columns.len(), |last| last + 1);
        columns.insert(release_at, "release".into());
        // By these, a run is known to have all its rows.
        let frame = sweep.every.map_or("", |_| "frame,frames,");
        let header = |columns: &[String]| {
            format!("run,{axes}seed,{frame}{},error,sweep\n", columns.join(","))
        };
        // Every series has `release`.
        let was_written = |later: &&&str| sweep.every.is_none() || **later != "release";
        let older = (LATER_COLUMNS.iter().take_while(was_written))
            .map(|later| columns.iter().take_while(|name| name != later).count());
        let widths = [columns.len()].into_iter().chain(older);
        let headers = widths.map(|width| header(&columns[..width]));
        let headers: Vec<_> = headers.map(|it| (it.clone(), commas(&it))).collect();
        let (header, width) = headers[0].clone();
        Self {
            sweep,
            header,
            width,
            headers,
            release_at,
            // The letter keeps a spreadsheet from taking it for a number.
            ending: format!(",s{:016x}", sweep.fingerprint()),
        }
    }

    /// The table as it goes on from a `stored` one, the lines of the runs that it keeps, and how many others must
    /// be done again.
    pub fn resume(self, stored: &[u8]) -> Result<(Self, BTreeMap<u64, String>, usize), String> {
        let stored = &String::from_utf8_lossy(stored)[..];
        let mut rows = self.read(stored)?;
        let count = rows.len();
        rows.retain(|_, row| !self.is_outdated(row));
        if rows.len() < count {
            // With all columns, so that the new rows name their release and are not redone in their turn.
            let redone = count - rows.len();
            return Ok((self, rows, redone));
        }
        let all_columns = self.width;
        let table = self.with_columns_of(stored);
        if table.width < all_columns {
            // The rows were widened as they were read.
            rows = table.read(stored)?;
        }
        Ok((table, rows, 0))
    }

    /// Whether a row rests on the rule for equilibrium of 0.1. That rule took no account of the scale of the forces,
    /// or of cells that are still on their way.
    fn is_outdated(&self, row: &str) -> bool {
        self.may_be_of_first_release(row)
            && (self.sweep.until == Until::Equilibrium || is_settled(row))
    }

    /// Whether the cells of a row that is kept may be settled, though that rule said no. Only their run can tell.
    pub fn is_in_doubt(&self, run: u64, row: &str) -> bool {
        /// The net force under which it called cells settled.
        const OLD_CALM: f64 = 0.01;
        let is_laxer = |now: Scenario| now.noise == 0.0 && calm_speed(&now) > OLD_CALM * now.mass;
        self.may_be_of_first_release(row)
            && (self.sweep.scenario(&self.sweep.setting(run))).is_ok_and(is_laxer)
    }

    /// That release named none, and its tables have no column for one.
    fn may_be_of_first_release(&self, row: &str) -> bool {
        let place = self.first_measure() + self.release_at;
        place + 2 > self.width || row.split(',').nth(place) == Some("")
    }

    /// If all of a `stored` table was written by earlier versions, it keeps its columns, so that no measure is
    /// known for only some of the runs.
    fn with_columns_of(mut self, text: &str) -> Self {
        let lines = text.lines().map(trim);
        let rows = lines.filter(|line| line.ends_with(&self.ending));
        let has_row_like = |header: &&(_, usize)| rows.clone().any(|row| commas(row) == header.1);
        if let Some(widest) = self.headers.iter().find(has_row_like) {
            (self.header, self.width) = widest.clone();
        }
        self
    }

    /// The fields that say which run a row is of.
    fn first_fields(&self, run: u64, setting: &Setting) -> Vec<String> {
        let mut fields = vec![run.to_string()];
        fields.extend(self.sweep.shown_values(setting).into_iter().map(number));
        fields.push(setting.seed.to_string());
        fields
    }

    /// The place of the first measure in a row. In a series, `frame` and `frames` stand just before it.
    fn first_measure(&self) -> usize {
        self.sweep.axis_names().count() + self.sweep.every.map_or(2, |_| 4)
    }

    /// The lines of one run.
    pub fn rows(&self, run: u64, setting: &Setting, outcomes: Outcomes) -> String {
        let (first, frames) = (self.first_fields(run, setting), outcomes.len());
        let row = |(frame, outcome): (usize, Result<Summary, Error>)| {
            let mut fields = first.clone();
            if self.sweep.every.is_none() {
                return self.row(fields, outcome.map(|summary| measures(&summary)));
            }
            fields.extend([frame, frames].map(|count| count.to_string()));
            self.row(fields, outcome.map(frame_measures))
        };
        outcomes.into_iter().enumerate().map(row).collect()
    }

    fn row(&self, mut fields: Vec<String>, outcome: Result<Vec<String>, Error>) -> String {
        let error = outcome.as_ref().err().map(ToString::to_string);
        let mut measured = outcome.unwrap_or_else(|_| vec![String::new(); self.release_at]);
        measured.insert(self.release_at, RELEASE.into());
        fields.extend(measured);
        // All but `error` and `sweep`. The table of an earlier version has fewer.
        fields.resize(self.width - 1, String::new());
        fields.push(text(&error.unwrap_or_default()).into());
        fields.join(",") + &self.ending + "\n"
    }

    /// Whether the lines of a run end in an error.
    pub fn has_failed(&self, row: &str) -> bool {
        !row.ends_with(&format!(",{}\n", self.ending))
    }

    /// The whole rows of a table, or of several joined, by run. A row that stands twice is left out.
    /// So is one that was cut short, wherever that is and whatever was joined to it: its run is then
    /// done again, as is one that lacks any of its frames. Among later rows, one of an earlier version is kept
    /// with empty fields for the later columns.
    fn read(&self, text: &str) -> Result<BTreeMap<u64, String>, String> {
        let headers: Vec<_> = self.headers.iter().map(|it| it.0.trim_end()).collect();
        let ending = &self.ending;
        // By run and by its number of frames, since a run that failed may have been tried again.
        let (mut rows, mut is_ours) = (BTreeMap::<_, BTreeMap<_, _>>::new(), false);
        for (number, line) in (1..).zip(text.lines()) {
            let line = trim(line);
            let is_cut = |piece: &str| {
                headers.iter().any(|header| header.starts_with(piece))
                    || is_ours && (piece.ends_with(ending) || self.is_cut(piece))
            };
            let row = self.widened(line);
            let before_header = headers.iter().find_map(|header| line.strip_suffix(header));
            let place = self.run_of(&row).zip(self.frame_of(&row));
            if let Some((run, [frame, frames])) = place.filter(|_| line.ends_with(ending)) {
                is_ours = true;
                let lines = rows.entry((run, frames)).or_default();
                lines.entry(frame).or_insert_with(|| row + "\n");
            } else if before_header.map(trim).is_some_and(is_cut) {
                is_ours = true;
            } else if !is_cut(line) {
                return Err(format!(
                    "line {number} is not from this sweep; give `--out` another file, or remove that line"
                ));
            }
        }
        rows.retain(|&(_, frames), lines| lines.len() == frames);
        let runs = rows.into_iter();
        Ok((runs.map(|((run, _), lines)| (run, lines.into_values().collect()))).collect())
    }

    /// Which of its run's rows a line is, and how many those are.
    fn frame_of(&self, line: &str) -> Option<[usize; 2]> {
        if self.sweep.every.is_none() {
            return Some([0, 1]);
        }
        let mut counts = line.split(',').skip(self.first_measure() - 2);
        let [frame, frames] = [counts.next()?.parse().ok()?, counts.next()?.parse().ok()?];
        (frame < frames).then_some([frame, frames])
    }

    /// A line with this table's columns, if it has those of an earlier version.
    fn widened(&self, line: &str) -> String {
        let (mut row, width) = (line.to_owned(), commas(line));
        if self.headers.iter().any(|header| header.1 == width)
            && let Some((before_error, _)) = line.match_indices(',').nth(width - 2)
        {
            let lacking = self.width.saturating_sub(width);
            row.insert_str(before_error, &",".repeat(lacking));
        }
        row
    }

    /// The run that a row is of, if it has all its fields and that run's values.
    fn run_of(&self, line: &str) -> Option<u64> {
        // Row 0, cut after its number, must not become a leading zero of the row that is joined to it.
        let run = (self.numbered(line)).filter(|run| line.starts_with(&format!("{run},")))?;
        let expected = self.first_fields(run, &self.sweep.setting(run));
        // A spreadsheet may have spelled the numbers its own way, in fifteen digits.
        let agree = |(a, b): (&str, &String)| match (a.parse::<f64>(), b.parse::<f64>()) {
            (Ok(a), Ok(b)) => (a - b).abs() <= 1e-14 * b.abs(),
            _ => false,
        };
        (commas(line) == self.width && line.split(',').zip(&expected).all(agree)).then_some(run)
    }

    fn numbered(&self, line: &str) -> Option<u64> {
        let run = line.split(',').next()?.parse().ok()?;
        (run < self.sweep.runs()).then_some(run)
    }

    /// Whether a line begins as a row does, and ends before any sweep's fingerprint.
    fn is_cut(&self, line: &str) -> bool {
        let last = line.rsplit(',').next().unwrap_or(line);
        let is_fingerprint = last.starts_with('s') && last.len() + 1 == self.ending.len();
        self.numbered(line).is_some() && !is_fingerprint
    }
}

/// Whether a row says so. `settled` is the only flag.
pub fn is_settled(row: &str) -> bool {
    (row.split(',')).any(|field| field.eq_ignore_ascii_case("true"))
}

/// The commas between fields. Only an error or the name of an axis can hold a comma, and it is then quoted.
fn commas(line: &str) -> usize {
    // A reader takes far longer to build than a plain line takes to count.
    if !line.contains('"') {
        return line.matches(',').count();
    }
    let mut reader = csv::Reader::from_reader(line.as_bytes());
    (reader.byte_headers()).map_or(0, |fields| fields.len().saturating_sub(1))
}

/// Editors add byte-order marks, and a crash can leave zeros where the last bytes were to go.
fn trim(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'))
}
