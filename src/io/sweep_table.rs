//! The table of a sweep: one line for each run, and what an unfinished table already holds.

use std::collections::BTreeMap;

use super::csv_out::{number, text};
use crate::{
    measure::Summary,
    model::Error,
    study::sweep::{Setting, Sweep},
};

const MEASURES: &str = "time,d_min,d_max,energy,heterotypic_fraction,settled,force_evaluations";

/// Writes and reads the lines of one sweep. No field holds a line break.
pub struct SweepTable<'a> {
    sweep: &'a Sweep,
    /// The first line, with its line break.
    pub header: String,
    /// How every row ends: with the sweep's fingerprint, so that a whole row is known as such.
    ending: String,
}

impl<'a> SweepTable<'a> {
    pub fn new(sweep: &'a Sweep) -> Self {
        let axes: String = sweep
            .axis_names()
            .map(|name| format!("{},", text(name)))
            .collect();
        let rims: String = (0..sweep.type_count())
            .map(|p| format!("rim_share[{p}],"))
            .collect();
        Self {
            sweep,
            header: format!("run,{axes}seed,{MEASURES},{rims}error,sweep\n"),
            // The letter keeps a spreadsheet from taking it for a number.
            ending: format!(",s{:016x}\n", sweep.fingerprint()),
        }
    }

    /// The fields that say which run a row is of.
    fn first_fields(&self, run: u64, setting: &Setting) -> Vec<String> {
        let mut fields = vec![run.to_string()];
        fields.extend(self.sweep.shown_values(setting).into_iter().map(number));
        fields.push(setting.seed.to_string());
        fields
    }

    pub fn row(&self, run: u64, setting: &Setting, outcome: &Result<Summary, Error>) -> String {
        let mut fields = self.first_fields(run, setting);
        let error_column = fields.len() + MEASURES.split(',').count() + self.sweep.type_count();
        if let Ok(end) = outcome {
            fields.extend(
                [
                    Some(end.time),
                    end.d_min,
                    end.d_max,
                    Some(end.energy),
                    end.heterotypic_fraction,
                ]
                .map(number),
            );
            fields.extend([end.settled.to_string(), end.force_evaluations.to_string()]);
            fields.extend(end.rim_share.iter().map(|&share| number(share)));
        }
        fields.resize(error_column + 1, String::new());
        if let Err(error) = outcome {
            fields[error_column] = text(&error.to_string()).into();
        }
        fields.join(",") + &self.ending
    }

    /// Whether a row of this table tells of an error.
    pub fn has_failed(&self, row: &str) -> bool {
        !row.strip_suffix(&self.ending)
            .is_some_and(|rest| rest.ends_with(','))
    }

    /// The whole rows of a table, or of several joined, by run. A row that stands twice is left out.
    /// So is one that was cut short, wherever that is and whatever was joined to it: its run is then
    /// done again.
    pub fn read(&self, table: &[u8]) -> Result<BTreeMap<u64, String>, String> {
        let (header, ending) = (self.header.trim_end(), self.ending.trim_end());
        let (mut rows, mut is_ours) = (BTreeMap::new(), false);
        let text = String::from_utf8_lossy(table);
        for (number, line) in (1..).zip(text.lines()) {
            let line = trim(line);
            let is_cut = |piece: &str| {
                header.starts_with(piece)
                    || is_ours && (piece.ends_with(ending) || self.is_cut(piece))
            };
            if let Some(run) = self.run_of(line).filter(|_| line.ends_with(ending)) {
                is_ours = true;
                rows.entry(run).or_insert_with(|| format!("{line}\n"));
            } else if line.strip_suffix(header).map(trim).is_some_and(is_cut) {
                is_ours = true;
            } else if !is_cut(line) {
                return Err(format!(
                    "line {number} is not from this sweep; give `--out` another file, or remove that line"
                ));
            }
        }
        Ok(rows)
    }

    /// The run that a row is of, if it has all its fields and that run's values.
    fn run_of(&self, line: &str) -> Option<u64> {
        let run = self.numbered(line)?;
        // Of all fields only an error can hold a comma, and it is then quoted.
        let commas = |line: &str| -> usize {
            line.split('"')
                .step_by(2)
                .map(|part| part.matches(',').count())
                .sum()
        };
        let expected = self.first_fields(run, &self.sweep.setting(run));
        // A spreadsheet may have spelled the numbers its own way, in fifteen digits.
        let agree = |(a, b): (&str, &String)| match (a.parse::<f64>(), b.parse::<f64>()) {
            (Ok(a), Ok(b)) => (a - b).abs() <= 1e-14 * b.abs(),
            _ => false,
        };
        (commas(line) == commas(&self.header) && line.split(',').zip(&expected).all(agree))
            .then_some(run)
    }

    fn numbered(&self, line: &str) -> Option<u64> {
        let run = line.split(',').next()?.parse().ok()?;
        (run < self.sweep.runs()).then_some(run)
    }

    /// Whether a line begins as a row does, and ends before any sweep's fingerprint.
    fn is_cut(&self, line: &str) -> bool {
        let last = line.rsplit(',').next().unwrap_or(line);
        let is_fingerprint =
            last.starts_with('s') && last.len() + 1 == self.ending.trim_end().len();
        self.numbered(line).is_some() && !is_fingerprint
    }
}

/// Editors add byte-order marks, and a crash can leave zeros where the last bytes were to go.
fn trim(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'))
}
