//! The columns that say when a cell was seen and which track it is in, and times as people write them.

use std::hash::{DefaultHasher, Hasher};

use super::frames::is_track;
use super::header::split_name;
use super::labels::is_missing;
use super::layout::Layout;
use super::meaning::words;
use super::number::Decimal;
use super::rows::Row;

/// The seconds in a unit of time.
fn unit(word: &str) -> Option<f64> {
    Some(match &*word.to_lowercase() {
        "ms" | "msec" | "millisecond" | "milliseconds" => 1e-3,
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "min" | "mins" | "minute" | "minutes" => 60.0,
        "h" | "hr" | "hrs" | "hour" | "hours" | "hpf" => 3600.0,
        "d" | "day" | "days" => 86_400.0,
        _ => return None,
    })
}

/// The seconds in a time that has its unit: `10min`, `1,5 h` or `01:30:00`.
pub(crate) fn seconds(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();
    let text = text.trim();
    let seconds = match Vec::from_iter(text.split(':'))[..] {
        [hours, minutes, seconds] => {
            3600.0 * number(hours)? + 60.0 * number(minutes)? + number(seconds)?
        }
        _ => {
            let count = text.trim_end_matches(char::is_alphabetic);
            number(count)? * unit(&text[count.len()..])?
        }
    };
    seconds.is_finite().then_some(seconds)
}

/// Whether a name is that of a time or a count of frames, with or without a unit.
pub(super) fn is_time(name: &str) -> bool {
    const TIMES: &str = "t time timepoint timestamp timestep tp frame step birth elapsed day days hour hours hr hrs hpf minute minutes second seconds";
    const BESIDE: &str =
        "position pos point stamp index idx number no nr n id in metadata real absolute relative";
    let (name, is_in) = (words(name), |list: &str, word: &str| {
        list.split(' ').any(|own| own == word)
    });
    let mut all = name.split_whitespace();
    all.clone().any(|word| is_in(TIMES, word))
        && all.all(|word| is_in(TIMES, word) || is_in(BESIDE, word) || unit(word).is_some())
}

fn hashed(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    hasher.finish()
}

/// What a table says of each row's time and track.
#[derive(Debug, Default)]
pub(crate) struct Tracking {
    /// A column of times, and the seconds in its unit. Without one, each value has its own.
    pub time_column: Option<(usize, Option<f64>)>,
    /// In seconds; NaN where there is none.
    pub times: Vec<f64>,
    pub track_column: Option<usize>,
    /// Whether the ids are the labels of a mask instead.
    pub has_labels: bool,
    /// Numbers that stand for the ids; 0 where there is none.
    pub ids: Vec<u64>,
}

impl Tracking {
    /// The user may have `chosen` the column of tracks, or that there is none.
    pub(super) fn find(layout: &Layout, chosen: Option<Option<usize>>) -> Self {
        const IDS: [&str; 7] = [
            "cellid",
            "id",
            "cell",
            "objectid",
            "nucleusid",
            "lineageid",
            "label",
        ];
        let names = &layout.names;
        let keys = Vec::from_iter(names.iter().map(|name| split_name(name).0));
        let is_own_trajectory = keys.starts_with(&["time", "id", "x", "y"].map(String::from))
            && keys.contains(&"parent".into());
        let timed = |column: usize| {
            let in_words = |text: &str| words(text).split_whitespace().rev().find_map(unit);
            let under = |row: &Row| {
                Some(row.get(column))
                    .filter(|own| own.starts_with(['(', '[']) || unit(own).is_some())
                    .and_then(in_words)
            };
            let stated =
                in_words(&names[column]).or_else(|| layout.subheaders.iter().find_map(under));
            let stated = stated.or((is_own_trajectory && column == 0).then_some(1.0));
            (stated.is_some() || layout.fields(column).all(|own| seconds(own).is_some()))
                .then_some((column, stated))
        };
        let columns = 0..names.len();
        let is_tracked = |&column: &usize| {
            is_track(&names[column]) || keys[column].contains("trackobjectslabel")
        };
        let by_name = || {
            IDS.iter()
                .find_map(|id| keys.iter().position(|own| own == id))
        };
        Self {
            time_column: columns
                .clone()
                .filter(|&column| is_time(&names[column]))
                .find_map(timed),
            track_column: chosen
                .unwrap_or_else(|| columns.clone().find(is_tracked).or_else(by_name)),
            ..Self::default()
        }
    }

    pub(super) fn of_labels(labels: &[Option<f64>]) -> Self {
        let id = |label: &Option<f64>| label.map_or(0, |own| (own + 1.0).to_bits());
        Self {
            has_labels: labels.iter().any(Option::is_some),
            ids: labels.iter().map(id).collect(),
            ..Self::default()
        }
    }

    /// The same columns, with no rows.
    pub(super) fn columns(&self) -> Self {
        Self {
            times: Vec::new(),
            ids: Vec::new(),
            ..*self
        }
    }

    /// Adds a `row` of another file. Its id is one of those of this `group`.
    pub(super) fn copy(&mut self, other: &Self, row: usize, group: Option<&str>) {
        self.times.extend(
            self.time_column
                .map(|_| other.times.get(row).copied().unwrap_or(f64::NAN)),
        );
        let id = other.ids.get(row).filter(|&&id| id != 0);
        if self.has_labels || self.track_column.is_some() {
            (self.ids).push(id.map_or(0, |id| id ^ group.map_or(0, hashed)));
        }
    }

    pub(super) fn push(&mut self, row: &Row, decimal: Decimal) {
        if let Some((column, unit)) = self.time_column {
            let text = row.get(column);
            let time = decimal
                .parse(text)
                .zip(unit)
                .map(|(count, unit)| count * unit);
            self.times
                .push(time.or_else(|| seconds(text)).unwrap_or(f64::NAN));
        }
        if let Some(column) = self.track_column {
            let text = row.get(column);
            self.ids.push(match decimal.parse(text) {
                // Trackers give −1 to a cell that is in no track.
                Some(number) if number < 0.0 => 0,
                Some(number) => (number + 1.0).to_bits(),
                None if text.is_empty() || text == "None" || is_missing(text) => 0,
                None => hashed(text),
            });
        }
    }
}
