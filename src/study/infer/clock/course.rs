//! How a film changes in time, measured alike in the data and in a run. Lengths are in pitches, and times in seconds.

use serde::{Deserialize, Serialize};

use super::displacement::Span;
use super::{contacts, displacement};
use crate::engine::{Xyz, for_each_pair};
use crate::study::infer::layer::CONTACT;
use crate::study::infer::report::Followed;

/// One frame.
#[derive(Clone, Default)]
pub(super) struct Shot {
    pub points: Vec<Xyz>,
    pub kinds: Vec<u8>,
    pub tracks: Vec<Option<u32>>,
    /// The cells on an edge, which a run holds in place. It is empty if there are none.
    pub is_on_edge: Vec<bool>,
}

impl Shot {
    /// For each cell, whether it counts as more than a neighbour. Those on or beside an edge do only if few others are left.
    pub fn counted(&self) -> Vec<bool> {
        let cells = self.points.len();
        let is_inner =
            Vec::from_iter((0..cells).map(|cell| self.is_on_edge.get(cell) != Some(&true)));
        let mut is_deep = is_inner.clone();
        for_each_pair(&self.points, CONTACT, |i, j, _| {
            is_deep[i] &= is_inner[j];
            is_deep[j] &= is_inner[i];
        });
        let is_enough = |marks: &Vec<bool>| 4 * marks.iter().filter(|&&own| own).count() > cells;
        ([is_deep, is_inner].into_iter().find(is_enough)).unwrap_or(vec![true; cells])
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Course {
    pub followed: Followed,
    /// Those of the frames that are measured, from 0.
    pub frames: Vec<f64>,
    /// Between those frames, for the displacement.
    pub spans: Vec<Span>,
    /// The lag or the time of each point, in rising order, and the data's value there.
    pub times: Vec<f64>,
    pub values: Vec<f64>,
    /// For the displacement: the values without each of several parts of the picture, for a jackknife.
    pub partial: Vec<Vec<f64>>,
    /// Whether the values change by more than chance would make them.
    pub changes: bool,
}

impl Course {
    /// The same values for a run's `shots`, at these `frames`.
    pub fn of_run(&self, shots: &[&Shot]) -> Vec<f64> {
        match self.followed {
            Followed::Displacement => displacement::of_run(shots, &self.spans),
            Followed::UnlikeContacts => {
                Vec::from_iter(shots.iter().map(|own| contacts::unlike(own)[0]))
            }
        }
    }

    /// The standard error of a `figure` of the values.
    pub fn error_of(&self, figure: impl Fn(&[f64]) -> f64) -> f64 {
        jackknife(&Vec::from_iter(self.partial.iter().map(|own| figure(own))))
    }
}

/// The standard error of a figure that has these values without each part of the data.
pub(super) fn jackknife(partial: &[f64]) -> f64 {
    let variance = crate::measure::statistics::variance(partial.iter().copied());
    (variance * (partial.len() - 1) as f64).sqrt()
}
