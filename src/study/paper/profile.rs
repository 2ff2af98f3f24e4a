//! How cells and their continuum are spread about their centre, and how far apart the two are.

use std::f64::consts::TAU;

use super::{Outcome, Run};
use crate::measure::points::{centred, distance};

/// The distances from the centre of mass, in µm, each with its share of the mass.
pub(crate) struct Profile(Vec<(f64, f64)>);

impl Run {
    /// Of a pictured run that is done, or of a continuum that was found.
    pub fn profile(&self) -> Option<Profile> {
        let radial = |&(point, share): &_| (distance(point, [0.0; 2]), share);
        Some(Profile(match &self.outcome {
            Outcome::Done(record) => {
                let share = 1.0 / record.positions.len() as f64;
                let cells = centred(&record.positions).into_iter();
                cells.map(|cell| radial(&(cell, share))).collect()
            }
            Outcome::Continuum(Some(density)) => density.points.iter().map(radial).collect(),
            _ => return None,
        }))
    }
}

impl Profile {
    pub fn rms_radius(&self) -> f64 {
        let moments = self.0.iter().map(|(r, share)| share * r * r);
        moments.sum::<f64>().sqrt()
    }

    /// The Wasserstein-1 distance: how far mass must move in or out, on average, to turn one into the other.
    pub fn distance(&self, other: &Self) -> f64 {
        let taken = other.0.iter().map(|&(r, share)| (r, -share));
        let mut both = Vec::from_iter(self.0.iter().copied().chain(taken));
        both.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut excess = 0.0;
        let moves = both.array_windows().map(|[(from, share), (to, _)]| {
            excess += share;
            excess.abs() * (to - from)
        });
        moves.sum()
    }

    /// The share of the mass per µm of radius, at radii up to `extent`. It is smoothed by a Gaussian of a 25th of that.
    pub fn curve(&self, extent: f64) -> Vec<[f64; 2]> {
        let width = extent / 25.0;
        let bell = |offset: f64| match offset.abs() / width {
            z @ ..5.0 => libm::exp(-0.5 * z * z) / (width * TAU.sqrt()),
            _ => 0.0,
        };
        // What would be smoothed to a negative radius is folded back.
        let at = |r: f64| {
            let parts = (self.0.iter()).map(|(own, share)| share * (bell(r - own) + bell(r + own)));
            [r, parts.sum()]
        };
        Vec::from_iter((0..=100).map(|step| at(f64::from(step) * extent / 100.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distance_is_the_mean_move_of_the_mass() {
        let one = Profile(vec![(10.0, 0.5), (2.0, 0.5)]);
        let other = Profile(vec![(5.0, 0.75), (11.0, 0.25)]);
        // Half moves from 2 to 5, a quarter from 10 to 5, and a quarter from 10 to 11.
        assert_eq!([one.distance(&other), other.distance(&one)], [3.0; 2]);
        assert_eq!(one.distance(&one), 0.0);
    }
}
