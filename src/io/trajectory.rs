//! A run at evenly spaced times, one frame after another: every cell, or the measures.

use std::io::{self, Write};

use super::csv_out::{measure_columns, measures, number, text};
use crate::{
    engine::{Clock, Simulation},
    model::{Change, Scenario, limits},
};

/// The most frames in one file.
const MOST_FRAMES: f64 = 1e7;
/// The most bytes in one file. The page holds its file in memory.
const MOST_BYTES: f64 = if cfg!(target_arch = "wasm32") {
    3e8
} else {
    1e11
};
/// The length of a number at full precision, with its separator.
const NUMBER_BYTES: usize = 20;
/// Readers of XYZ ask for a chemical element. Each type stands in as the one with its number, from 1.
const ELEMENTS: [&str; limits::TYPES] = ["H", "He", "Li", "Be", "B", "C"];

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    /// `time,id,x,y,type`, with the names of the types.
    Csv,
    /// Extended XYZ.
    Xyz,
    /// A row of measures for each frame.
    Series,
}

impl Format {
    pub fn header(self, scenario: &Scenario) -> String {
        match self {
            Self::Csv => "time,id,x,y,type\n".into(),
            Self::Xyz => String::new(),
            Self::Series => measure_columns(scenario.types.len()).join(",") + "\n",
        }
    }

    pub fn write_frame(self, run: &Simulation, out: &mut dyn Write) -> io::Result<()> {
        let time = number(run.time());
        let cells = (run.ids().iter().zip(run.positions())).zip(run.kinds());
        let mut cells = cells.map(|((id, at), &kind)| (id, at.map(number), usize::from(kind)));
        match self {
            Self::Csv => {
                let types = &run.parameters().types;
                let names: Vec<_> = types.iter().map(|kind| text(&kind.name)).collect();
                cells.try_for_each(|(id, [x, y], p)| {
                    writeln!(out, "{time},{id},{x},{y},{}", names[p])
                })
            }
            Self::Xyz => {
                let columns = "species:S:1:pos:R:3:id:I:1:type:I:1";
                let count = run.ids().len();
                writeln!(
                    out,
                    "{count}\nProperties={columns} Time={time} pbc=\"F F F\""
                )?;
                cells.try_for_each(|(id, [x, y], p)| {
                    writeln!(out, "{} {x} {y} 0 {id} {p}", ELEMENTS[p])
                })
            }
            Self::Series => writeln!(out, "{}", measures(&run.summary()).join(",")),
        }
    }

    /// About how many bytes a frame of so many `cells` takes.
    fn frame_bytes(self, scenario: &Scenario, cells: f64) -> f64 {
        let longest_name = scenario.types.iter().map(|kind| kind.name.len()).max();
        match self {
            Self::Csv => cells * (3 * NUMBER_BYTES + longest_name.unwrap_or(0)) as f64,
            Self::Xyz => (cells + 2.0) * (3 * NUMBER_BYTES) as f64,
            Self::Series => (measure_columns(scenario.types.len()).len() * NUMBER_BYTES / 2) as f64,
        }
    }
}

/// The times 0, `every`, 2 `every`, … and the end.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub every: f64,
    pub end: f64,
}

impl Schedule {
    pub fn time_of(self, frame: u64) -> f64 {
        Clock::tidy(frame as f64 * self.every).min(self.end)
    }

    /// About how many bytes the whole file takes, or why it is too large.
    pub fn file_bytes(self, format: Format, scenario: &Scenario) -> Result<f64, String> {
        let frames = (self.end / self.every).ceil() + 1.0;
        if frames > MOST_FRAMES {
            return Err(format!(
                "that makes {frames:.1e} frames, and the limit is 10 million"
            ));
        }
        let added = scenario.events.iter().map(|event| match &event.change {
            Change::Add(addition) => addition.fill.site_count(scenario.packed_spacing()),
            _ => 0.0,
        });
        let cells = (scenario.cell_count() as f64 + added.sum::<f64>()).min(limits::CELLS as f64);
        let bytes = frames * format.frame_bytes(scenario, cells);
        if bytes > MOST_BYTES {
            let [bytes, limit] = [bytes, MOST_BYTES].map(file_size);
            return Err(format!(
                "{frames} frames would take about {bytes}, and the limit is {limit}"
            ));
        }
        Ok(bytes)
    }
}

pub(crate) fn file_size(bytes: f64) -> String {
    match bytes {
        1e9.. => format!("{} GB", crate::model::rounded(bytes / 1e9, 2)),
        _ => format!("{} MB", crate::model::rounded(bytes / 1e6, 2)),
    }
}
