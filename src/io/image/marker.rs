//! Types from the intensity of a marker in each nucleus, under even light.

use super::ImageError;
use super::stack::Channel;
use crate::io::table::Split;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::{mean, median, quantile, variance};

/// One channel in all cells.
#[derive(Clone, Default)]
pub(super) struct Intensities {
    /// Over the darkest ground of the picture. This suits a marker that fills whole patches of tissue.
    over_dark: Vec<f64>,
    /// Over the ground beside the cell. This suits a marker in the nuclei, on an uneven ground.
    over_ground: Vec<f64>,
}

impl Intensities {
    /// Adds cells with nuclei of this `width` in pixels. They reach so many `slices` up and down, or through all.
    pub fn measure(
        &mut self,
        channel: &Channel,
        centres: &[[f64; 3]],
        width: f64,
        slices: Option<f64>,
    ) {
        let size = channel.size();
        let mut means = Vec::from_iter(
            channel
                .sample()
                .chunks(8)
                .map(|own| mean(own.iter().copied())),
        );
        let dark = quantile(&mut means, 0.02);
        let (mut values, inner, outer) = (Vec::new(), disc(4), disc(6));
        for &[x, y, z] in centres {
            let pixel = |at: f64, axis: usize| (at.round().max(0.0) as usize).min(size[axis] - 1);
            let [first, last] = slices.map_or([0, size[2] - 1], |reach| {
                [z - reach, z + reach].map(|z| pixel(z, 2))
            });
            let mut look = |pattern: &[[f64; 2]], radius: f64| {
                values.clear();
                for [across, down] in pattern {
                    let [x, y] = [pixel(x + radius * across, 0), pixel(y + radius * down, 1)];
                    values.push(mean((first..=last).map(|z| channel.at([x, y, z]))));
                }
                (mean(values.iter().copied()), quantile(&mut values, 0.15))
            };
            let (own, ground) = (look(&inner, 0.3 * width).0, look(&outer, 2.5 * width).1);
            self.over_dark.push(own - dark);
            self.over_ground.push(own - ground);
        }
    }
}

/// The points of a square lattice in the unit disc.
fn disc(steps: i32) -> Vec<[f64; 2]> {
    let all = (-steps..=steps).flat_map(|x| (-steps..=steps).map(move |y| [x, y]));
    let inside = all.filter(|[x, y]| x * x + y * y <= steps * steps);
    inside
        .map(|at| at.map(|at| f64::from(at) / f64::from(steps)))
        .collect()
}

/// How well each cell is lit, by the stain in the nuclei about it. `places` keep the frames far apart.
pub(super) fn light(stain: &Intensities, places: &[[f64; 3]]) -> Vec<f64> {
    const NEIGHBOURS: usize = 30;
    let usual = median(stain.over_ground.iter().copied());
    if places.len() <= NEIGHBOURS || usual <= 0.0 {
        return vec![1.0; places.len()];
    }
    let local = |near: Vec<(usize, f64)>| {
        median(near.into_iter().map(|(other, _)| stain.over_ground[other]))
    };
    let all = nearest_neighbours(places, NEIGHBOURS).into_iter();
    all.map(|near| (local(near) / usual).clamp(0.1, 10.0))
        .collect()
}

/// The cells split by one marker.
pub(super) struct Marked {
    pub channel: usize,
    pub split: Split,
    pub is_high: Vec<bool>,
    /// Whether its two groups would be types to anyone who saw them.
    pub is_telling: bool,
}

impl Marked {
    /// `stain` is that of the nuclei, if they were found in one.
    pub fn new(
        (channel, name): (usize, &str),
        marker: &Intensities,
        stain: Option<&Intensities>,
        light: &[f64],
        threshold: Option<f64>,
    ) -> Result<Self, ImageError> {
        let split = |raw: &[f64]| {
            let values = Vec::from_iter(raw.iter().zip(light).map(|(value, light)| value / light));
            let split = Split::new(name.into(), &values, threshold)?;
            // The groups must differ in the image itself, and not by our corrections alone.
            let [low, high] = [false, true].map(|side| {
                let own = values
                    .iter()
                    .zip(&marker.over_dark)
                    .filter(|own| (*own.0 > split.suggested) == side);
                mean(own.map(|own| *own.1))
            });
            // A second view of the stain tells the cells' DNA apart, and not their types.
            let is_stain = stain
                .is_some_and(|stain| correlation(&stain.over_ground, &marker.over_ground) > 0.9);
            Ok::<_, ImageError>(Self {
                channel,
                is_high: values
                    .iter()
                    .map(|&value| value > split.threshold)
                    .collect(),
                is_telling: split.is_clear && high > 1.3 * low && !is_stain,
                split,
            })
        };
        let (whole, nuclear) = (split(&marker.over_dark)?, split(&marker.over_ground)?);
        let is_better = whole.is_telling
            && (!nuclear.is_telling || whole.split.valley <= nuclear.split.valley + 0.03);
        Ok(if is_better || !nuclear.is_telling {
            whole
        } else {
            nuclear
        })
    }
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let [one, other] = [a, b].map(|own| variance(own.iter().copied()));
    (variance(a.iter().zip(b).map(|(a, b)| a + b)) - one - other) / (2.0 * (one * other).sqrt())
}

/// For channels that each have one type: the share of each cell's light that is in each. Uneven light cancels.
pub(super) fn shares(channels: &[&Intensities]) -> Vec<Vec<f64>> {
    let scaled = |own: &&Intensities| {
        let bright = quantile(&mut own.over_ground.clone(), 0.98).max(1e-30);
        Vec::from_iter(
            own.over_ground
                .iter()
                .map(|value| (value / bright).max(1e-6)),
        )
    };
    let all = Vec::from_iter(channels.iter().map(scaled));
    let of_cell = |cell: usize| {
        let sum: f64 = all.iter().map(|own| own[cell]).sum();
        all.iter().map(|own| own[cell] / sum).collect()
    };
    (0..all[0].len()).map(of_cell).collect()
}
