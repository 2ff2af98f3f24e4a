//! What a saved state holds of its run besides the cells: its clock, and where it stands in its random numbers.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, json::Whole, limits, within};

/// The field `run` of a saved state. The default is a run that has yet to begin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, expecting = "an object, as it was saved")]
pub(crate) struct Continuation {
    /// Simulated seconds since the start of the first leg.
    #[serde(skip_serializing_if = "is_default")]
    pub elapsed: f64,
    /// The id of the next cell to come, unless the cells have a later one.
    #[serde(deserialize_with = "Whole::read", skip_serializing_if = "is_default")]
    pub next_id: u32,
    /// Joins the seed to choose the random numbers. Without it, the listed cells do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stream: Option<Word>,
    /// How many ticks of birth and death there have been.
    #[serde(deserialize_with = "Whole::read", skip_serializing_if = "is_default")]
    pub ticks: u64,
    /// How often the headings have turned, and the seconds since they last did.
    #[serde(deserialize_with = "Whole::read", skip_serializing_if = "is_default")]
    pub turns: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub since_turn: Option<f64>,
    /// How many random kicks have begun.
    #[serde(deserialize_with = "Whole::read", skip_serializing_if = "is_default")]
    pub kicks: u64,
    /// If the last is under way, the seconds since it began, and its whole length.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kick: Option<[f64; 2]>,
    /// How far the command has written the run's frames.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub frames: Vec<FramesEnd>,
    /// The simulated seconds to a real second at which the page played it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = limits::SPEED))]
    pub speed: Option<f64>,
}

/// The end of a file of frames as a leg left it. By this the next leg knows the file, under any name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object, as it was saved")]
pub(crate) struct FramesEnd {
    pub format: String,
    /// The time of the last frame, since the start of the first leg.
    pub time: f64,
    #[serde(deserialize_with = "Whole::read")]
    pub bytes: u64,
    /// A hash of the last of those bytes.
    pub hash: Word,
}

/// 64 bits, written in hexadecimal, since JavaScript would round them as a number.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Word(pub u64);

impl From<Word> for String {
    fn from(word: Word) -> Self {
        format!("{:x}", word.0)
    }
}

impl TryFrom<String> for Word {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        (u64::from_str_radix(&text, 16).map(Self)).or(Err("must be up to 16 hexadecimal digits"))
    }
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Continuation {
    pub(super) fn validate(&self) -> Result<(), Error> {
        within("elapsed", self.elapsed, 0.0..=limits::ELAPSED)?;
        within("speed", self.speed.unwrap_or(1.0), 0.0..=limits::SPEED)?;
        within(
            "since_turn",
            self.since_turn.unwrap_or(0.0),
            0.0..=limits::ELAPSED,
        )?;
        let least_kicks = f64::from(self.kick.is_some());
        for (name, count, least) in [
            ("ticks", self.ticks, 0.0),
            ("turns", self.turns, 0.0),
            ("kicks", self.kicks, least_kicks),
        ] {
            within(name, count as f64, least..=limits::SEED as f64)?;
        }
        let [gone, length] = self.kick.unwrap_or_default();
        within("kick[0]", gone, 0.0..=limits::ELAPSED)?;
        within("kick[1]", length, gone..=f64::MAX)
    }
}

/// The seconds `from` one time `to` a later one, put on a whole millisecond if only rounding keeps them off one.
pub(crate) fn seconds_between(from: f64, to: f64) -> f64 {
    let seconds = to - from;
    let whole = libm::round(seconds * 1e3) / 1e3;
    if (seconds - whole).abs() <= 1e-12 * to {
        whole
    } else {
        seconds
    }
}
