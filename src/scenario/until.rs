//! Times as users write them: `8h`, `28800s` or `equilibrium`.

use std::str::FromStr;

use serde::Deserialize;

use super::limits;

/// The end of a run.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub enum Until {
    Seconds(f64),
    Equilibrium,
}

impl FromStr for Until {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const UNITS: [(&str, f64); 4] = [("s", 1.0), ("min", 60.0), ("h", 3600.0), ("d", 86_400.0)];
        let text = text.trim().to_lowercase();
        if text == "equilibrium" {
            return Ok(Self::Equilibrium);
        }
        let seconds = UNITS.iter().find_map(|(unit, seconds)| {
            Some(text.strip_suffix(unit)?.trim_end().parse::<f64>().ok()? * seconds)
        });
        match seconds {
            Some(seconds) if (0.0..=limits::TIME).contains(&seconds) => {
                Ok(Self::Seconds(seconds.abs()))
            }
            Some(_) => Err(format!("the time must be from 0 to {:e} s", limits::TIME)),
            None => Err(
                "give a time with its unit, such as 8h, 90min, 28800s or 2d, or `equilibrium`"
                    .into(),
            ),
        }
    }
}

impl TryFrom<String> for Until {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// The seconds between two frames.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Interval(pub f64);

impl FromStr for Interval {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(Until::Seconds(seconds)) if seconds >= 1e-3 => Ok(Self(seconds)),
            _ => Err("give a time from 0.001 s to 1e9 s with its unit, such as 10min, 30s or 1h"),
        }
    }
}

impl TryFrom<String> for Interval {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}
