//! A run at evenly spaced times, one frame after another: every cell, or the measures.

use std::fmt::Write;

use super::csv_out::{CellColumns, frame_measures, measure_columns, number, type_names};
use crate::{
    engine::{Clock, Simulation},
    scenario::{Addition, CellType, Change, NO_PARENT, RELEASE, Scenario, limits, seconds_between},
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
    /// `time,id,x,y,type,parent` and any further [`CellColumns`], with the names of the types.
    Csv,
    /// Extended XYZ.
    Xyz,
    /// A row of measures for each frame.
    Series,
}

impl Format {
    /// As a saved state has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Xyz => "xyz",
            Self::Series => "series",
        }
    }
}

/// A format, with the columns that one file has from its first frame to its last.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub format: Format,
    cells: CellColumns,
    types: usize,
    /// How many of the measures' columns a series has.
    measures: usize,
}

impl Layout {
    pub fn new(format: Format, scenario: &Scenario) -> Self {
        let types = scenario.types.len();
        Self {
            format,
            cells: CellColumns::of(scenario),
            types,
            measures: measure_columns(types).len(),
        }
    }

    /// That of a file that begins with `head`, if the run can go on in it. An earlier leg may have had sizes, and an
    /// earlier release fewer measures.
    pub fn continuing(mut self, head: &[u8]) -> Option<Self> {
        let header = head.split(|&byte| byte == b'\n').next()?;
        self.cells.has_diameter |= header.ends_with(b",diameter");
        self.measures = self
            .measures
            .min(header.split(|&byte| byte == b',').count());
        head.starts_with(self.header().as_bytes()).then_some(self)
    }

    pub fn header(self) -> String {
        match self.format {
            Format::Csv => format!("time,id,{}", self.cells.names("type,parent")),
            Format::Xyz => String::new(),
            Format::Series => measure_columns(self.types)[..self.measures].join(",") + "\n",
        }
    }

    pub fn write_frame(self, run: &Simulation, out: &mut String) {
        let (time, cells, sizes) = (number(run.elapsed()), run.cells(), run.sizes());
        let rows = (0..cells.count()).map(|cell| {
            let kind = usize::from(cells.kinds[cell]);
            (cell, cells.ids[cell], kind, cells.parents[cell])
        });
        // A string takes all that is written to it.
        match self.format {
            Format::Csv => {
                let names = type_names(&run.parameters().types);
                for (cell, id, p, parent) in rows {
                    let parent = number((parent != NO_PARENT).then_some(parent as f64));
                    let _ = write!(out, "{time},{id},");
                    let between = format_args!("{},{parent}", names[p]);
                    (self.cells).write(out, cells.point(cell), between, sizes.of(cell));
                }
            }
            Format::Xyz => {
                let columns = "species:S:1:pos:R:3:id:I:1:type:I:1:parent:I:1:radius:R:1";
                let count = cells.count();
                let _ = writeln!(
                    out,
                    "{count}\nProperties={columns} Time={time} pbc=\"F F F\" release={RELEASE}"
                );
                for (cell, id, p, parent) in rows {
                    let [x, y, z] = cells.point(cell).map(number);
                    let (element, radius) = (ELEMENTS[p], number(sizes.of(cell) / 2.0));
                    let _ = writeln!(out, "{element} {x} {y} {z} {id} {p} {parent} {radius}");
                }
            }
            Format::Series => {
                let fields = frame_measures(run.summary());
                out.extend([&fields[..self.measures].join(","), "\n"]);
            }
        }
    }

    /// About how many bytes a frame of so many `cells` takes.
    fn frame_bytes(self, scenario: &Scenario, cells: f64) -> f64 {
        let longest_name = scenario.types.iter().map(|kind| kind.name.len()).max();
        // The short fields of a row are together as long as one number.
        let numbers = (self.cells.lengths() + 1) * NUMBER_BYTES;
        match self.format {
            Format::Csv => cells * (numbers + longest_name.unwrap_or(0)) as f64,
            Format::Xyz => (cells + 2.0) * numbers as f64,
            Format::Series => (self.measures * NUMBER_BYTES / 2) as f64,
        }
    }
}

/// The time of the first frame in a file of any format that begins with `head`.
pub(crate) fn first_time(head: &[u8]) -> Option<f64> {
    let head = String::from_utf8_lossy(head);
    let (first, rest) = head.trim_start_matches('\u{feff}').split_once('\n')?;
    let rest = if first.starts_with("time,") {
        rest
    } else {
        rest.strip_prefix("Properties=")?.split_once(" Time=")?.1
    };
    rest.split([',', ' ']).next()?.parse().ok()
}

/// The start of a run, each time that its clock reads a multiple of `every`, and its end. That clock goes on from
/// leg to leg, so their frames are as evenly spaced as those of one run.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// What the clock reads at the start.
    origin: f64,
    every: f64,
    pub end: f64,
}

impl Schedule {
    pub fn new(scenario: &Scenario, every: f64, end: f64) -> Self {
        let origin = scenario.start.elapsed();
        Self { origin, every, end }
    }

    /// Since the start of this leg.
    pub fn time_of(self, frame: u64) -> f64 {
        let reading = |multiple: f64| Clock::tidy(multiple * self.every);
        let below = (self.origin / self.every).floor();
        let past = below + f64::from(reading(below + 1.0) <= self.origin);
        let time = seconds_between(self.origin, reading(past + frame as f64).max(self.origin));
        time.min(self.end)
    }

    pub fn frames(self) -> f64 {
        (self.end / self.every).ceil() + 1.0
    }

    /// About how many bytes the whole file takes, or why it is too large. Not all growth can be foreseen,
    /// so a [`Budget`] watches the file as it is written.
    pub fn file_bytes(self, layout: Layout, scenario: &Scenario) -> Result<f64, String> {
        let frames = self.frames();
        if frames > MOST_FRAMES {
            return Err(format!(
                "that makes {frames:.1e} frames, and the limit is 10 million"
            ));
        }
        let bytes = frames * layout.frame_bytes(scenario, mean_cells(scenario, self.end));
        if bytes > MOST_BYTES {
            let [bytes, limit] = [bytes, MOST_BYTES].map(file_size);
            return Err(format!(
                "{frames} frames would take about {bytes}, and the limit is {limit}"
            ));
        }
        Ok(bytes)
    }
}

/// About how many cells a run has, on average up to `end`. Once growth has stopped it at the limit, it has none.
///
/// Births and deaths count where their rates are known: no crowding holds them up, and no event sets them.
fn mean_cells(scenario: &Scenario, end: f64) -> f64 {
    const SAMPLES: u32 = 100;
    let (mut added, mut are_rates_known) = (0.0, true);
    let mut now = scenario.parameters();
    for event in &scenario.events {
        event.change.set_in(&mut now);
        match &event.change {
            Change::Add(Addition { kind, fill }) => {
                added += fill.site_count(now.packed_spacing_of(*kind))
            }
            Change::Set(settings) => are_rates_known &= settings.types.is_empty(),
            Change::Remove(_) => are_rates_known = false,
            Change::Move(_) => {}
        }
    }
    let rate = |kind: &CellType| (kind.growth_rate().filter(|_| are_rates_known)).unwrap_or(0.0);
    let cells_at = |sample: u32| {
        let time = end * (f64::from(sample) + 0.5) / f64::from(SAMPLES);
        let kinds = scenario.types.iter().filter(|kind| kind.count > 0);
        (kinds.map(|kind| kind.count as f64 * libm::exp(rate(kind) * time))).sum::<f64>()
    };
    let most = limits::CELLS as f64;
    let counts = (0..SAMPLES)
        .map(cells_at)
        .take_while(|&cells| cells <= most);
    (counts.sum::<f64>() / f64::from(SAMPLES) + added).min(most)
}

/// The bytes that a file may still take.
pub(crate) struct Budget(f64);

impl Budget {
    pub const WHOLE: Self = Self(MOST_BYTES);

    /// Takes the room for a frame of the present, or says that there is none.
    pub fn spend(&mut self, layout: Layout, run: &Simulation) -> Result<(), String> {
        self.0 -= layout.frame_bytes(run.parameters(), run.ids().len() as f64);
        if self.0 < 0.0 {
            let limit = file_size(MOST_BYTES);
            return Err(format!(
                "the cells have multiplied until their frames fill the limit of {limit}"
            ));
        }
        Ok(())
    }
}

pub(crate) fn file_size(bytes: f64) -> String {
    match bytes {
        1e9.. => format!("{} GB", crate::scenario::rounded(bytes / 1e9, 2)),
        _ => format!("{} MB", crate::scenario::rounded(bytes / 1e6, 2)),
    }
}

#[cfg(test)]
mod tests;
