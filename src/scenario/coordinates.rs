//! A point or a size, with a number for each axis of its scenario.

use std::ops::{Deref, DerefMut};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Change, CueShape, Error, Region, Scenario};
use crate::engine::{Xyz, resized};

/// Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Vec<f64>", into = "Vec<f64>")]
#[schemars(extend("minItems" = 2, "maxItems" = 3), inline)]
pub struct Coordinates {
    /// In a plane, the last is 0.
    numbers: Xyz,
    axes: u8,
    /// Whether it stands for a centre that a file left out, and so has as many axes as its scenario.
    is_implied: bool,
}

impl Coordinates {
    pub(crate) fn new(numbers: Xyz, axes: usize) -> Self {
        Self {
            numbers: [
                numbers[0],
                numbers[1],
                if axes > 2 { numbers[2] } else { 0.0 },
            ],
            axes: axes as u8,
            is_implied: false,
        }
    }

    pub(super) fn implied() -> Self {
        Self {
            is_implied: true,
            ..[0.0; 2].into()
        }
    }

    /// The first two, or all three with a z of 0 in a plane.
    pub(crate) fn array<const N: usize>(self) -> [f64; N] {
        resized(self.numbers)
    }

    pub(crate) fn map(self, change: impl FnMut(f64) -> f64) -> Self {
        Self::new(self.numbers.map(change), self.len())
    }

    pub(super) fn fill_in(&mut self, axes: usize) {
        if self.is_implied {
            *self = Self::new(self.numbers, axes);
        }
    }
}

impl PartialEq for Coordinates {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Deref for Coordinates {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.numbers[..self.axes.into()]
    }
}

impl DerefMut for Coordinates {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.numbers[..self.axes.into()]
    }
}

impl From<[f64; 2]> for Coordinates {
    fn from(numbers: [f64; 2]) -> Self {
        Self::new(resized(numbers), 2)
    }
}

impl From<Xyz> for Coordinates {
    fn from(numbers: Xyz) -> Self {
        Self::new(numbers, 3)
    }
}

#[doc(hidden)]
impl TryFrom<Vec<f64>> for Coordinates {
    type Error = String;

    fn try_from(numbers: Vec<f64>) -> Result<Self, String> {
        match numbers[..] {
            [x, y] => Ok([x, y].into()),
            [x, y, z] => Ok([x, y, z].into()),
            _ => Err(format!(
                "must be a list of two numbers, or of three in space, but has {}",
                numbers.len()
            )),
        }
    }
}

impl From<Coordinates> for Vec<f64> {
    fn from(coordinates: Coordinates) -> Self {
        coordinates.to_vec()
    }
}

/// Refuses a point of so many `numbers` in a scenario of other `dimensions`.
pub(super) fn check_axes(field: &str, numbers: usize, dimensions: usize) -> Result<(), Error> {
    let problem = match (numbers == dimensions, dimensions) {
        (true, _) => return Ok(()),
        (_, 2) => "must have two numbers in a plane; leave out the third, or set `dimensions` to 3",
        _ => "must have three numbers in space; add the third, or set `dimensions` to 2",
    };
    Err(Error::field(field, problem))
}

impl Change {
    pub(super) fn region_mut(&mut self) -> Option<&mut Region> {
        match self {
            Self::Set(settings) => settings.dish.as_mut()?.as_mut(),
            Self::Remove(region) => Some(region),
            Self::Add(addition) => Some(&mut addition.fill),
            Self::Move(_) => None,
        }
    }
}

impl Scenario {
    /// Gives each centre that a file left out the scenario's axes.
    pub(crate) fn fill_in_centres(&mut self) {
        self.fill_in_own_centres();
        let regions = self
            .events
            .iter_mut()
            .filter_map(|it| it.change.region_mut());
        regions.for_each(|region| region.centre_mut().fill_in(self.dimensions));
    }

    /// The same, but not for its events.
    pub(super) fn fill_in_own_centres(&mut self) {
        for cue in &mut self.cues {
            if let CueShape::Spot { centre, .. } = &mut cue.shape {
                centre.fill_in(self.dimensions);
            }
        }
        if let Some(dish) = &mut self.dish {
            dish.centre_mut().fill_in(self.dimensions);
        }
    }
}
