//! The tables that the page exports.
//!
//! Each has a column `scenario`, with the JSON in its first row only. Unlike a comment line, that is
//! plain CSV to every reader. A table of cells has no times, so it gives its own in a column `until`.
//! The last column, `release`, is filled in the same way.

use super::{
    csv_out,
    trajectory::{Budget, Format, Schedule},
};
use crate::{
    engine::{Point, Simulation, Stop},
    model::{CellType, Error, RELEASE, Scenario},
};

/// The most characters that a spreadsheet holds in one cell.
const LONGEST_FIELD: usize = 32_767;
pub(super) const COLUMN: &str = "scenario";
pub(super) const TIME_COLUMN: &str = "until";
pub(super) const RELEASE_COLUMN: &str = "release";
/// What stands in that column instead of a longer scenario.
const TOO_LONG: &str = "too big for a table: save it from Share as a scenario file";

pub(crate) fn cells(
    positions: &[Point],
    kinds: &[u8],
    types: &[CellType],
    scenario: &str,
    time: f64,
) -> String {
    let mut table = csv_out::cells(positions, kinds, types);
    // Once all cells have died, a blank row holds the scenario.
    if positions.is_empty() {
        table += ",,\n";
    }
    LastColumns::new(scenario, Some(time)).add_to(&table)
}

/// Adds the columns that tell of the run to a table that comes in pieces of whole lines.
struct LastColumns {
    /// The endings of the first row and of the header, until they are written.
    endings: Vec<String>,
    /// The ending of every other row.
    blanks: String,
    is_ascii: bool,
}

impl LastColumns {
    fn new(scenario: &str, until: Option<f64>) -> Self {
        let fits = scenario.len() <= LONGEST_FIELD;
        let scenario = if fits { scenario } else { TOO_LONG };
        let (names, values): (Vec<_>, Vec<String>) = [
            Some((COLUMN, csv_out::text(scenario).into())),
            until.map(|time| (TIME_COLUMN, csv_out::number(time))),
            Some((RELEASE_COLUMN, RELEASE.into())),
        ]
        .into_iter()
        .flatten()
        .unzip();
        Self {
            endings: vec![values.join(","), names.join(",")],
            blanks: ",".repeat(names.len() - 1),
            is_ascii: scenario.is_ascii(),
        }
    }

    fn add_to(&mut self, lines: &str) -> String {
        // Without this mark, spreadsheets guess at the encoding.
        let is_plain = self.is_ascii && lines.is_ascii();
        let needs_mark = self.endings.len() == 2 && !is_plain && !lines.starts_with('\u{feff}');
        let mut out = String::from(if needs_mark { "\u{feff}" } else { "" });
        for line in lines.lines() {
            let ending = self.endings.pop();
            out.extend([line, ",", ending.as_ref().unwrap_or(&self.blanks), "\n"]);
        }
        out
    }
}

/// A trajectory or a series. The run is made again for it, so its times are even however it was watched.
pub(crate) struct Sampler {
    pub run: Simulation,
    format: Format,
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
        schedule.file_bytes(format, scenario).map_err(too_large)?;
        Ok(Self {
            run: Simulation::new(scenario)?,
            format,
            schedule,
            frame: Some(0),
            columns: LastColumns::new(&scenario.to_json(), None),
            budget: Budget::WHOLE,
        })
    }

    /// The next piece of the file, for as long as `go_on` holds. There is none after the end.
    pub fn next_piece(&mut self, mut go_on: impl FnMut() -> bool) -> Result<Option<String>, Error> {
        let mut piece = match self.frame {
            None => return Ok(None),
            Some(0) => self.format.header(self.run.parameters()).into_bytes(),
            Some(_) => Vec::new(),
        };
        while let Some(frame) = self.frame {
            let time = self.schedule.time_of(frame);
            if self.run.run(time, false, &mut go_on)? == Stop::Paused {
                break;
            }
            (self.budget.spend(self.format, &self.run)).map_err(too_large)?;
            // Memory takes all that is written to it.
            let _ = self.format.write_frame(&self.run, &mut piece);
            self.frame = (time < self.schedule.end).then_some(frame + 1);
            if !go_on() {
                break;
            }
        }
        let piece = String::from_utf8_lossy(&piece);
        Ok(Some(match self.format {
            Format::Xyz => piece.into_owned(),
            _ => self.columns.add_to(&piece),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scenario_and_the_time_stand_in_the_first_row() {
        let types = [CellType::new("=1+1", 1), CellType::new("µ", 1)];
        assert_eq!(
            cells(
                &[[1.5, 2.0], [-3.0, 0.0]],
                &[0, 1],
                &types,
                r#"{"s":1,"seed":0}"#,
                90.5
            ),
            "\u{feff}x,y,type,scenario,until,release\n1.5,2,'=1+1,\"{\"\"s\"\":1,\"\"seed\"\":0}\",90.5,".to_owned() + RELEASE + "\n-3,0,µ,,,\n"
        );
    }

    #[test]
    fn a_table_without_cells_still_carries_its_run() {
        let scenario = Scenario::preset("wound").unwrap();
        let table = cells(&[], &[], &scenario.types, &scenario.to_json(), 60.0);
        let carried = crate::io::carried::read_scenario(table.as_bytes()).unwrap();
        assert_eq!((carried.scenario, carried.until), (scenario, Some(60.0)));
    }

    #[test]
    fn a_huge_scenario_is_left_out() {
        let table = LastColumns::new(&" ".repeat(40_000), None).add_to("time\n60\n");
        assert!(table.starts_with("time,scenario,release\n60,too big"));
    }

    #[test]
    fn a_sampled_file_is_the_same_in_any_pieces() {
        let scenario = Scenario::preset("fusion").unwrap();
        let schedule = Schedule {
            every: 100.0,
            end: 250.0,
        };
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
