//! The tables that the page exports.
//!
//! Each has the columns `scenario`, `until` and `release`, which are filled only at the top. Unlike a comment
//! line, that is plain CSV to every reader.

use std::vec;

use super::{
    csv_out, scenario_column,
    trajectory::{Budget, Format, Layout, Schedule},
};
use crate::{
    engine::{Simulation, Stop},
    scenario::{Error, RELEASE, Scenario},
};

pub(super) const TIME_COLUMN: &str = "until";
pub(super) const RELEASE_COLUMN: &str = "release";

/// The cells of the `state` that the run of a `scenario` has at this `time`.
pub(crate) fn cells(state: &Scenario, scenario: &Scenario, time: f64) -> String {
    let mut columns = LastColumns::new(&scenario.to_json(), time, state.cell_count());
    let table = columns.add_to(&csv_out::cells(state, scenario));
    table + &columns.rest()
}

/// Adds the columns that tell of the run to a table that comes in pieces of whole lines.
struct LastColumns {
    /// The endings of the header and of the first rows, until they are written.
    endings: vec::IntoIter<String>,
    /// The ending of every other row.
    blanks: String,
    /// A row with nothing in the table's own columns, once the header has come.
    blank_row: Option<String>,
    is_ascii: bool,
}

impl LastColumns {
    /// For a table of at least so many `rows`.
    fn new(scenario: &str, until: f64, rows: usize) -> Self {
        let (names, pieces) = scenario_column::split(scenario, rows);
        let width = names.len();
        let mut endings = vec![format!(
            "{},{TIME_COLUMN},{RELEASE_COLUMN}",
            names.join(",")
        )];
        let mut last = format!("{},{RELEASE}", csv_out::number(until));
        for row in pieces.chunks(width) {
            let field = |k: usize| csv_out::text(row.get(k).map_or("", String::as_str)) + ",";
            let fields: String = (0..width).map(field).collect();
            endings.push(fields + &std::mem::replace(&mut last, ",".into()));
        }
        Self {
            endings: endings.into_iter(),
            blanks: ",".repeat(width + 1),
            blank_row: None,
            is_ascii: scenario.is_ascii(),
        }
    }

    fn add_to(&mut self, lines: &str) -> String {
        let mut out = String::new();
        if let (None, Some(header)) = (&self.blank_row, lines.lines().next()) {
            self.blank_row = Some(header.matches(',').collect());
            // Without this mark, spreadsheets guess at the encoding.
            out.extend((!self.is_ascii || !lines.is_ascii()).then_some('\u{feff}'));
        }
        for line in lines.lines() {
            let ending = self.endings.next();
            out.extend([line, ",", ending.as_ref().unwrap_or(&self.blanks), "\n"]);
        }
        out
    }

    /// The end of the table. If it has no rows, as when all cells have died, a blank one holds the run.
    fn rest(&mut self) -> String {
        let row = self.blank_row.clone().unwrap_or_default() + "\n";
        self.add_to(&row.repeat(self.endings.len()))
    }
}

/// A trajectory or a series. The run is made again for it, so its times are even however it was watched.
pub(crate) struct Sampler {
    pub run: Simulation,
    layout: Layout,
    schedule: Schedule,
    /// The next frame, or none after the last.
    frame: Option<u64>,
    columns: LastColumns,
    budget: Budget,
}

fn too_large(problem: String) -> Error {
    Error::field("every", format!("{problem}; choose a longer interval"))
}

impl Sampler {
    pub fn new(scenario: &Scenario, format: Format, schedule: Schedule) -> Result<Self, Error> {
        let layout = Layout::new(format, scenario);
        schedule.file_bytes(layout, scenario).map_err(too_large)?;
        let run = Simulation::new(scenario)?;
        let rows = match format {
            Format::Series => schedule.frames() as usize - 1,
            _ => run.ids().len(),
        };
        Ok(Self {
            run,
            layout,
            schedule,
            frame: Some(0),
            columns: LastColumns::new(&scenario.to_json(), schedule.end, rows),
            budget: Budget::WHOLE,
        })
    }

    /// The next piece of the file, for as long as `go_on` holds. There is none after the end.
    pub fn next_piece(&mut self, mut go_on: impl FnMut() -> bool) -> Result<Option<String>, Error> {
        let mut piece = match self.frame {
            None => return Ok(None),
            Some(0) => self.layout.header(),
            Some(_) => String::new(),
        };
        while let Some(frame) = self.frame {
            let time = self.schedule.time_of(frame);
            if self.run.run(time, false, &mut go_on)? == Stop::Paused {
                break;
            }
            (self.budget.spend(self.layout, &self.run)).map_err(too_large)?;
            self.layout.write_frame(&self.run, &mut piece);
            self.frame = (time < self.schedule.end).then_some(frame + 1);
            if !go_on() {
                break;
            }
        }
        Ok(Some(match (self.layout.format, self.frame) {
            (Format::Xyz, _) => piece,
            (_, Some(_)) => self.columns.add_to(&piece),
            (_, None) => self.columns.add_to(&piece) + &self.columns.rest(),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::carried::read_scenario;

    #[track_caller]
    fn assert_carries(table: &str, scenario: &Scenario, until: f64) {
        let carried = read_scenario(table.as_bytes()).unwrap();
        assert_eq!((&carried.scenario, carried.until), (scenario, Some(until)));
    }

    #[test]
    fn the_scenario_and_the_time_stand_in_the_first_row() {
        let state = Scenario::from_json(
            r#"{"types": [{"name": "=1+1", "count": 1}, {"name": "µ", "count": 1}],
            "start": {"shape": "cells", "x": [1.5, -3], "y": [2, 0], "type": [0, 1]}}"#,
        )
        .unwrap();
        let json = state.to_json().replace('"', "\"\"");
        assert_eq!(
            cells(&state, &state, 90.5),
            format!(
                "\u{feff}x,y,type,scenario,until,release\n1.5,2,'=1+1,\"{json}\",90.5,{RELEASE}\n-3,0,µ,,,\n"
            )
        );
    }

    #[test]
    fn a_table_without_cells_still_carries_its_run() {
        let scenario = Scenario::preset("wound").unwrap();
        let mut state = scenario.sample(&[]);
        state.types.iter_mut().for_each(|kind| kind.count = 0);
        let table = cells(&state, &scenario, 60.0);
        assert_carries(&table, &scenario, 60.0);
    }

    fn sampled(scenario: &Scenario, format: Format, every: f64, end: f64) -> String {
        let schedule = Schedule::new(scenario, every, end);
        let mut sampler = Sampler::new(scenario, format, schedule).unwrap();
        std::iter::from_fn(|| sampler.next_piece(|| true).unwrap()).collect()
    }

    #[test]
    fn every_table_carries_any_number_of_events_in_fields_that_fit_a_spreadsheet() {
        for (count, events) in [(1, 1), (1, 1200), (2, 5000), (40, 1200), (40, 5000)] {
            let event = |k| format!(r#"{{"at": {k}.25, "set": {{"repulsion": 1{k}.5}}}}"#);
            let events: Vec<_> = (0..events).map(event).collect();
            let scenario = Scenario::from_json(&format!(
                r#"{{"types": [{{"name": "µ, \"a\"", "count": {count}}}], "adhesion": [[1]], "events": [{}]}}"#,
                events.join(",")
            ))
            .unwrap();
            let start = cells(&Simulation::new(&scenario).unwrap().state(), &scenario, 3.0);
            for (table, rows) in [
                (start, count),
                (sampled(&scenario, Format::Csv, 1.0, 3.0), 4 * count),
                (sampled(&scenario, Format::Series, 1.0, 3.0), 4),
            ] {
                assert_carries(&table, &scenario, 3.0);
                let mut reader = csv::Reader::from_reader(table.as_bytes());
                let records: Vec<_> = reader.records().map(Result::unwrap).collect();
                assert_eq!(records.len(), rows);
                assert!(records.iter().flatten().all(|field| field.len() <= 32_767));
            }
        }
    }

    #[test]
    fn an_invisible_mark_at_the_end_of_a_piece_is_kept() {
        let json = "{".repeat(32_747) + "\u{200b}}";
        let (_, pieces) = scenario_column::split(&json, 2);
        assert_eq!(pieces[1], "2:\u{200b}}");
    }

    #[test]
    fn a_table_whose_rows_were_sorted_or_cut_is_not_misread() {
        let json = format!(r#"{{"seed":1{}}}"#, " ".repeat(100_000));
        let rows = "x,y,type\n".to_owned() + &"0,0,a\n".repeat(5);
        let table = LastColumns::new(&json, 0.0, 5).add_to(&rows);
        let padded = table.replace(",,\n", " ,,\n");
        let mut lines: Vec<_> = padded.lines().collect();
        assert!(read_scenario(lines.join("\n").as_bytes()).is_ok());
        lines.swap(2, 3);
        for lines in [&lines[..], &lines[..2]] {
            let error = read_scenario(lines.join("\n").as_bytes()).unwrap_err();
            assert!(error.to_string().contains("has been changed"), "{error}");
        }
    }

    #[test]
    fn frames_reopen_at_their_end_though_no_cell_is_left_or_the_run_is_a_later_leg() {
        let first = Scenario::from_json(include_str!("../../tests/cases/all-gone.json")).unwrap();
        let state_at = |time| {
            let mut run = Simulation::new(&first).unwrap();
            run.advance(time).unwrap();
            run.state()
        };
        for scenario in [first.clone(), state_at(30.0), state_at(70.0)] {
            for format in [Format::Csv, Format::Series] {
                assert_carries(&sampled(&scenario, format, 1.0, 100.0), &scenario, 100.0);
            }
        }
    }

    #[test]
    fn a_sampled_file_is_the_same_in_any_pieces() {
        let scenario = Scenario::preset("fusion").unwrap();
        let schedule = Schedule::new(&scenario, 100.0, 250.0);
        let [whole, pieces] = [true, false].map(|go_on| {
            let mut sampler = Sampler::new(&scenario, Format::Series, schedule).unwrap();
            std::iter::from_fn(|| sampler.next_piece(|| go_on).unwrap()).collect::<String>()
        });
        assert_eq!(whole, pieces);
        let times: Vec<_> = whole
            .lines()
            .filter_map(|line| line.split(',').next())
            .collect();
        assert_eq!(times, ["time", "0", "100", "200", "250"]);
    }
}
