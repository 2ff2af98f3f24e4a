//! How far the types are sorted, in a way that hardly depends on the imaging.
//!
//! Missed nuclei make a cell's six nearest neighbours lie farther off, and so more often of another type. They leave
//! the share of unlike pairs at a given distance as it is. So pairs count by their distance, with a weight that falls
//! too slowly for errors of position to matter.

use serde::{Deserialize, Serialize};

use super::Frame;
use super::statistics::Measured;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::{mean, median};

/// In spacings: nearer nuclei are one that was split, and the weight falls between the other two distances.
const DISTANCES: [f64; 3] = [0.4, 1.0, 1.8];
/// How much the distances are stretched, to see how the result depends on them.
const STRETCH: f64 = 0.1;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Segregation {
    /// 1 less the share of unlike pairs over that by chance. Its error is that of shuffled types.
    pub measured: Measured,
    /// The median distance to the third nearest cell.
    spacing: f64,
    /// How the value changes with the logarithm of the spacing that is assumed.
    slope: f64,
    /// In a frame.
    cells: f64,
}

impl Segregation {
    /// None unless some frame has two types.
    pub fn of(frames: &[Frame], types: usize) -> Option<Self> {
        /// In a plane, and in space, hardly a cell has more within the last distance.
        const NEIGHBOURS: [usize; 2] = [24, 64];
        let (mut unlike, mut by_chance, mut spacings) = ([0.0; 2], [0.0; 2], Vec::new());
        for frame in frames.iter().filter(|own| own.kinds.len() > 3) {
            let cells = frame.kinds.len() as f64;
            let count = |kind| frame.kinds.iter().filter(|&&own| own == kind).count() as f64;
            let pairs = (0..types as u8).map(|kind| count(kind) * (cells - count(kind)));
            let chance = pairs.sum::<f64>() / (cells * (cells - 1.0));
            let most = NEIGHBOURS[usize::from(!frame.heights.is_empty())];
            let neighbours = nearest_neighbours(&frame.in_space(), most);
            let spacing = median(neighbours.iter().map(|own| own[2].1));
            spacings.push(spacing);
            for (own, kind) in neighbours.iter().zip(&frame.kinds) {
                for &(other, distance) in own {
                    for (k, scale) in [spacing, spacing * (1.0 + STRETCH)].into_iter().enumerate() {
                        let weight = weight(distance / scale);
                        unlike[k] += weight * f64::from(frame.kinds[other] != *kind);
                        by_chance[k] += weight * chance;
                    }
                }
            }
        }
        let [value, stretched] = [0, 1].map(|k| 1.0 - unlike[k] / by_chance[k]);
        (by_chance[0] > 0.0).then(|| Self {
            measured: Measured {
                value,
                // Each pair is counted from both ends, and about half are unlike.
                error: 1.0 / by_chance[0].sqrt(),
            },
            spacing: median(spacings),
            slope: (stretched - value) / STRETCH,
            cells: mean(frames.iter().map(|own| own.kinds.len() as f64)),
        })
    }

    /// How far the imaging alone could set the replicates of two conditions apart.
    pub fn allowance(both: [&[Self]; 2]) -> f64 {
        /// Errors of position blur the distances as a change of the spacing by up to the first does. Missed nuclei
        /// widen it by up to the second.
        const BLUR: [f64; 2] = [0.04, 0.15];
        let all = || both.into_iter().flatten();
        let gap = |of: fn(&Self) -> f64| {
            let [a, b] = both.map(|own| mean(own.iter().map(|own| libm::log(of(own)))));
            (b - a).abs()
        };
        let of_spacing = BLUR[0] + 2.0 * gap(|own| own.spacing).min(BLUR[1]);
        // Where domains are as large as the picture, the share of their borders goes as 1 / √cells.
        let value = mean(all().map(|own| own.measured.value)).max(0.0);
        let of_size = value * value * (1.0 - value) * gap(|own| own.cells) / 2.0;
        mean(all().map(|own| own.slope)).abs() * of_spacing + of_size
    }
}

fn weight(distance: f64) -> f64 {
    let [least, full, last] = DISTANCES;
    match distance > least {
        true => ((last - distance) / (last - full)).clamp(0.0, 1.0),
        false => 0.0,
    }
}
