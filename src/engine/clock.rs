//! Simulated time that does not drift when it is added up in slices.

use crate::scenario::seconds_between;

/// A sum of durations, with the part that rounding would lose.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clock {
    sum: f64,
    lost: f64,
}

impl Clock {
    pub fn at(time: f64) -> Self {
        Self {
            sum: time,
            lost: 0.0,
        }
    }

    /// Knuth's exact sum of two numbers.
    pub fn plus(self, seconds: f64) -> Self {
        let sum = self.sum + seconds;
        let added = sum - self.sum;
        Self {
            sum,
            lost: self.lost + ((self.sum - (sum - added)) + (seconds - added)),
        }
    }

    /// What a clock that is set to `time` reads.
    pub fn tidy(time: f64) -> f64 {
        Self::at(time).read()
    }

    /// The time, put on a whole millisecond if only rounding keeps it off one. Seven slices of
    /// `28800 / 7` seconds thus end at the same time as one of 28800, to the bit.
    pub fn read(self) -> f64 {
        seconds_between(0.0, self.sum + self.lost)
    }
}
