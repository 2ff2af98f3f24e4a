//! Finds the nuclei in the channels that are known to have them.

use super::ImageError;
use super::grid::{Grid, Tones};
use super::size::{Size, WIDTH, depth_of_nuclei, has_shadows, sizes_of_nuclei};
use super::spots::{Spot, spots};
use super::stack::Channel;
use crate::measure::neighbours::nearest_to;
use crate::scenario::rounded;

/// The faintest nucleus, as a share of the usual one's contrast.
pub(super) const THRESHOLD: f64 = 0.2;

/// How the nuclei of an image are found. It is settled on the first frame, and serves the rest.
#[derive(Clone, Debug)]
pub(super) struct Search {
    /// Those whose sum is searched.
    pub channels: Vec<usize>,
    /// Of a nucleus, in pixels.
    pub width: f64,
    /// The smoothing between slices, if nuclei are found in space.
    pub depth: Option<f64>,
    /// As in `Size`, if the picture looks like one of nuclei. It is searched all the same if the user gives their width.
    pub roundness: Option<f64>,
    /// Those of the first frame, so that a frame that is nearly empty is not taken for a dim one.
    ranges: Vec<f64>,
    usual: f64,
}

impl Search {
    /// With the spots of this first frame.
    pub fn new(
        all: &[Channel],
        channels: Vec<usize>,
        width: Option<f64>,
    ) -> Result<(Self, Vec<Spot>), ImageError> {
        let own = Vec::from_iter(channels.iter().map(|&at| (&all[at], Tones::of(&all[at]))));
        own.iter().try_for_each(|own| check_exposure(own.0))?;
        let sizes = match own.iter().any(|own| has_shadows(own.0)) {
            true => Err(ImageError::NoNuclei),
            false => sizes_of_nuclei(Grid::new(&own, 1)),
        };
        let at_width = |width, size: Option<&Size>| {
            let mut search = Self {
                channels: channels.clone(),
                width,
                depth: None,
                roundness: size.map(|size| size.roundness),
                ranges: own.iter().map(|own| own.1.range).collect(),
                usual: 0.0,
            };
            if own[0].0.slices.len() > 1 {
                let (grid, sigma, _) = smoothed(&own, width);
                search.depth = depth_of_nuclei(&grid, sigma);
            }
            let spots = search.spots_of(&own);
            search.usual = usual_contrast(&spots);
            (search, spots)
        };
        if let Some(width) = width {
            return Some(at_width(width, sizes.iter().flatten().next()))
                .filter(|found| !found.1.is_empty())
                .ok_or(ImageError::Blank);
        }
        // A handful of spots may be whole colonies or spheroids, with nuclei at a finer scale.
        let mut handful = None;
        for size in sizes.as_ref().map_err(Clone::clone)? {
            let (search, spots) = at_width(rounded(size.width, 3), Some(size));
            match search.nuclei(&spots, THRESHOLD).len() {
                count if count < size.fewest => {}
                // So few lie apart, and are better smoothed more, which keeps the largest whole.
                ..10 => {
                    handful = handful
                        .or_else(|| Some(at_width(rounded(1.35 * size.width, 3), Some(size))))
                }
                _ => return Ok((search, spots)),
            }
        }
        handful.ok_or(ImageError::NoNuclei)
    }

    /// Those of a later frame.
    pub fn spots(&self, all: &[Channel]) -> Vec<Spot> {
        let toned = |(&at, first): (&usize, &f64)| {
            let tones = Tones::of(&all[at]);
            (
                &all[at],
                Tones {
                    range: tones.range.max(first / 5.0),
                    ..tones
                },
            )
        };
        let own = Vec::from_iter(self.channels.iter().zip(&self.ranges).map(toned));
        self.spots_of(&own)
    }

    /// The spots that have at least this share of the usual contrast.
    pub fn nuclei(&self, spots: &[Spot], threshold: f64) -> Vec<Spot> {
        let least = threshold * usual_contrast(spots).max(self.usual / 2.0);
        spots
            .iter()
            .filter(|spot| spot.contrast >= least)
            .copied()
            .collect()
    }

    /// The distance between slices in pixels, if the nuclei are round.
    pub fn apparent_spacing(&self) -> Option<f64> {
        Some(self.width / WIDTH / self.depth?)
    }

    /// A nucleus that is much larger than the rest may give several spots. It is then a stronger one at a coarser
    /// scale, which nuclei that merely touch are not.
    fn spots_of(&self, channels: &[(&Channel, Tones)]) -> Vec<Spot> {
        const COARSER: f64 = 1.7;
        let mut spots = self.spots_at(channels, 1.0);
        let least = usual_contrast(&spots) / 2.0;
        let mut large = self.spots_at(channels, COARSER);
        large.retain(|spot| spot.contrast > least);
        let spacing = self.apparent_spacing().unwrap_or(0.0);
        let place = |spot: &Spot| [spot.at[0], spot.at[1], spacing * spot.at[2]];
        let places = Vec::from_iter(spots.iter().chain(&large).map(place));
        let mut is_part = vec![false; spots.len()];
        for (whole, near) in large
            .iter()
            .zip(nearest_to(spots.len()..places.len(), &places, 8))
        {
            let is_within = |&(other, apart): &(usize, f64)| {
                other < is_part.len() && apart < 0.4 * COARSER * self.width
            };
            let parts = Vec::from_iter(near.into_iter().filter(is_within).map(|own| own.0));
            let strongest = parts
                .iter()
                .map(|&part| spots[part].contrast)
                .fold(0.0, f64::max);
            if parts.len() > 1 && whole.contrast > 1.1 * strongest {
                parts.into_iter().for_each(|part| is_part[part] = true);
                spots.push(*whole);
            }
        }
        let mut is_part = is_part.into_iter();
        spots.retain(|_| is_part.next() != Some(true));
        spots
    }

    /// Those of nuclei so many `times` the usual size.
    fn spots_at(&self, channels: &[(&Channel, Tones)], times: f64) -> Vec<Spot> {
        let (mut grid, sigma, bin) = smoothed(channels, times * self.width);
        let depth = self.depth.map(|depth| times * depth);
        let slices = match depth {
            Some(depth) => {
                grid.blur_in_depth(depth);
                (3.5 * depth).min(grid.size[2] as f64)
            }
            None => {
                let slices = grid.size[2];
                grid = if slices > 1 { grid.flattened() } else { grid };
                slices as f64
            }
        };
        // Noise of this variance gives the mean curvature a standard deviation of 0.2 over the smoothing.
        let variance: f64 = channels
            .iter()
            .map(|(_, tones)| tones.noise * tones.noise)
            .sum();
        let floor = (0.72 * (variance / slices).sqrt() / (sigma * bin)).max(1e-3);
        let mut found = spots(grid, sigma, depth, floor);
        for spot in &mut found {
            for (at, length) in spot.at.iter_mut().zip(channels[0].0.size()).take(2) {
                *at = ((*at + 0.5) * bin - 0.5).min((length - 1) as f64);
            }
        }
        found
    }
}

/// For nuclei of this `width`: the grid, its smoothing in its own pixels, and the width of one of those.
fn smoothed(channels: &[(&Channel, Tones)], width: f64) -> (Grid, f64, f64) {
    let bin = (width / WIDTH / 2.0).floor().max(1.0);
    let (mut grid, sigma) = (
        Grid::new(channels, bin as usize),
        (width / WIDTH / bin).max(0.9),
    );
    grid.blur(sigma);
    (grid, sigma, bin)
}

/// The median, with each spot weighed by its square: the many faint spots of the ground then count for nothing.
fn usual_contrast(spots: &[Spot]) -> f64 {
    let mut contrasts = Vec::from_iter(spots.iter().map(|spot| spot.contrast));
    contrasts.sort_by(f64::total_cmp);
    let mut left = contrasts.iter().map(|own| own * own).sum::<f64>() / 2.0;
    let is_past = |own: &f64| {
        left -= own * own;
        left <= 0.0
    };
    contrasts.into_iter().find(is_past).unwrap_or(0.0)
}

/// Refuses a channel of one value, or with over a third of its pixels at the greatest.
pub(super) fn check_exposure(channel: &Channel) -> Result<(), ImageError> {
    let values = channel.sample();
    let top = values.iter().copied().fold(f64::MIN, f64::max);
    let percent = 100 * values.iter().filter(|&&value| value == top).count() / values.len();
    match percent {
        100 if ![255.0, 4095.0, 65_535.0].contains(&top) => Err(ImageError::Blank),
        34.. => Err(ImageError::Saturated(percent)),
        _ => Ok(()),
    }
}
