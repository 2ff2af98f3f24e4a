//! How evenly measured cells are spaced. It needs no diameter, and so no unit.

use crate::engine::Point;
use crate::measure::mesh::{LONGEST_EDGE, Neighbourhood};
use crate::measure::statistics::{mean, median, quantile, variance};

/// The distances between neighbours, which are the Delaunay edges that span no hole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spacing {
    /// In the unit of the points.
    pub median: f64,
    /// How far the 15th percentile lies under the median, as a share of it.
    pub closer: f64,
    /// How far the 85th lies over it.
    farther: f64,
    /// The standard deviation of the distances to the nearest neighbour, over their mean.
    scatter: f64,
}

impl Spacing {
    /// `None` if the points lie on one line.
    pub fn of(points: &[Point]) -> Option<Self> {
        let Neighbourhood { mut edges, nearest } = Neighbourhood::of(points);
        if edges.is_empty() {
            return None;
        }
        let longest = LONGEST_EDGE * median(edges.iter().copied());
        edges.retain(|&edge| edge <= longest);
        let nearest = nearest.iter().copied().filter(|r| r.is_finite());
        let [low, median, high] = [0.15, 0.5, 0.85].map(|share| quantile(&mut edges, share));
        Some(Self {
            median,
            closer: 1.0 - low / median,
            farther: high / median - 1.0,
            scatter: variance(nearest.clone()).sqrt() / mean(nearest),
        })
    }

    /// Random points have a scatter of 0.52, and packed cells one of 0.1 to 0.2.
    pub fn is_random(self) -> bool {
        self.scatter > 0.35
    }

    /// As even as a colony at rest whose positions are off by a tenth of a diameter, which has 0.15 to 0.17.
    pub fn is_even(self) -> bool {
        !self.is_random() && self.closer <= 0.2
    }

    /// An error of position moves neighbours closer as often as farther. Noise moves them farther, since the
    /// repulsion is stiff and the adhesion soft. Model colonies of 500 cells lean that way by under 0.04 at rest,
    /// with or without errors, and by about 0.1 under the noise of the sorting presets. Slight noise passes.
    pub fn could_be_at_rest(self) -> bool {
        /// With less spread than this, any lean is that of holes and the rim.
        const CRISP: f64 = 0.03;
        self.is_even() && (self.closer < CRISP || self.farther - self.closer <= 0.04)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Random;

    #[test]
    fn random_points_are_not_at_rest_however_few() {
        let mut random = Random::new(1);
        for count in [15, 30, 80, 500] {
            for _ in 0..100 {
                let points: Vec<Point> = (0..count).map(|_| random.in_disc()).collect();
                let spacing = Spacing::of(&points).unwrap();
                assert!(!spacing.could_be_at_rest(), "{count}: {spacing:?}");
            }
        }
    }
}
