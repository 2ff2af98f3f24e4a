//! `cellsort compare`.

use std::path::PathBuf;

use serde_json::json;

use super::progress::{Progress, warn};
use super::{Outcome, output, table::Source};
use crate::io::table::{Choices, Colony, Table, Unit};
use crate::measure::assignment::{MAX_POINTS, mean_err_watched};
use crate::scenario::RELEASE;

#[derive(clap::Args)]
pub struct Arguments {
    /// A table of cells
    a: PathBuf,
    /// Another with as many cells, or the same one again
    b: PathBuf,
    /// The frame of B, if it is not that of --frame
    #[arg(long, value_name = "NAME")]
    frame_b: Option<String>,
    /// The sheet of B, if it is not that of --sheet
    #[arg(long, value_name = "NAME")]
    sheet_b: Option<String>,
    /// The length of B's unit in µm; --scale is then that of A's alone
    #[arg(long, value_name = "µm", allow_negative_numbers = true)]
    scale_b: Option<f64>,
    #[command(flatten)]
    choices: Choices,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let colonies = self.colonies()?;
        let [a, b] = &colonies;
        let (cells, others) = (a.points.len(), b.points.len());
        if cells != others {
            let [a, b] = [&self.a, &self.b].map(|path| path.display());
            return Err(format!("{a} has {cells} cells and {b} has {others}; a one-to-one matching needs as many in each").into());
        }
        if cells > MAX_POINTS {
            let problem =
                format!("the tables have {cells} cells, over the limit of {MAX_POINTS}; crop them");
            return Err(problem.into());
        }
        let unit = self.common_unit(&colonies)?;
        let mean_err = {
            let progress = Progress::new("matching");
            mean_err_watched(&a.points, &b.points, |done| progress.set(done, ""))
        };
        output::print_json(
            &json!({ "mean_err": mean_err, "cells": cells, "unit": unit, "release": RELEASE }),
        )
    }

    fn colonies(&self) -> Outcome<[Colony; 2]> {
        let mut sources = [&self.a, &self.b].map(|path| Source {
            paths: vec![path.clone()],
            // `--unit` is given out below, when the tables have stated their own.
            choices: Choices {
                unit: None,
                ..self.choices.clone()
            },
            ..Source::default()
        });
        let b = &mut sources[1].choices;
        b.frame = self.frame_b.clone().or(b.frame.take());
        b.sheet = self.sheet_b.clone().or(b.sheet.take());
        b.scale = self.scale_b.or(b.scale);
        let mut tables = [sources[0].read()?, sources[1].read()?];
        self.share_out(&mut tables, &mut sources);
        Ok([sources[0].frame(&tables[0])?, sources[1].frame(&tables[1])?])
    }

    /// A flag that only one of the tables has need of applies to that one alone.
    fn share_out(&self, tables: &mut [Table; 2], sources: &mut [Source; 2]) {
        let stated = tables.each_ref().map(|table| table.unit);
        for (own, other) in [(0, 1), (1, 0)] {
            if stated[own].is_none() || stated[own] == stated[other] {
                tables[own].unit = self.choices.unit.or(stated[own]);
            }
        }
        if let (Some(unit), [Some(a), Some(b)]) = (self.choices.unit, stated) {
            if a != b {
                warn(
                    "--unit is not applied: each table states its own. Overrule them with --scale and --scale-b",
                );
            } else if a != unit {
                let [stated, unit] = [a, unit].map(Unit::symbol);
                warn(format!("both tables say {stated}, but are read in {unit}"));
            }
        }
        // Pixels need a scale most, and a known length least.
        let need = tables.each_ref().map(|table| match table.unit {
            Some(Unit::Px) => 2,
            None => 1,
            Some(_) => 0,
        });
        for (own, other) in [(0, 1), (1, 0)] {
            let choices = &mut sources[own].choices;
            if self.scale_b.is_none() && need[own] < need[other] {
                choices.scale = None;
            }
            if self.frame_b.is_none() && tables[own].frame_names().len() <= 1 {
                (choices.frame).take_if(|name| tables[other].frame_names().contains(name));
            }
        }
    }

    fn common_unit(&self, [a, b]: &[Colony; 2]) -> Outcome<&'static str> {
        let names = [&self.a, &self.b].map(|path| path.display());
        let (known, [with, without]) = match (a.unit, b.unit) {
            (one, other) if one == other => return Ok(a.symbol()),
            (Some(_), None) => (a, [&names[0], &names[1]]),
            (None, Some(_)) => (b, [&names[1], &names[0]]),
            _ => {
                let ([first, second], [a, b]) = (&names, [a, b].map(Colony::symbol));
                return Err(format!("{first} is in {a} and {second} in {b}; give the size of a pixel in µm (--scale)").into());
            }
        };
        let unit = known.symbol();
        warn(format_args!(
            "{without} states no unit, and is taken to be in {unit} like {with}. If it is not, the result is wrong; give its unit (--unit) or the size of a pixel (--scale)"
        ));
        Ok(unit)
    }
}
