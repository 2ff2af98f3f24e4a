//! What is wrong with a table before any model is fitted: cells counted twice, and pictures that are no
//! sample of a noisy tissue.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Data, Dimensions, Frame};
use crate::engine::{Xyz, distance_squared, resized};
use crate::measure::mesh::Neighbourhood;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::median;

/// The fewest cells, away from the edges, that give an estimate. With fewer the check could not fail.
pub(super) const FEWEST: usize = 100;
/// A frame with fewer cells than this cannot be screened.
pub(super) const FEWEST_IN_FRAME: usize = 30;
/// Of two cells closer than this share of the median nearest distance, one is taken for a double of the other.
pub(super) const DOUBLE: f64 = 0.25;

/// Why there is no estimate, or why a frame has no part in it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Obstacle {
    TooFew,
    /// Only so many cells have tissue all around them.
    TooFewInside(usize),
    /// Of one frame: it has depth and the others are flat, or the reverse.
    OtherDimensions,
    /// The cells have depth, but they are a sheet or a shell: only so many have tissue all around them.
    Sheet(usize),
    /// There are more cells in space than get forces.
    TooMany,
    /// The cells are so many times too far apart along z, or else too near.
    Stretched(f64),
    Line,
    /// The nearest distances scatter as those of random points do, or more.
    Random,
    /// Like cells keep their distance, and unlike ones do not.
    Layers,
    Lattice,
    AtRest,
    /// The nearest distances pile up at a sharp limit.
    HardDiscs,
    /// The best model has no cells of a definite size.
    NoSize,
    /// The picture is more damaged than any that the calibration has.
    Damaged,
    /// The equations for the forces have no single solution.
    Singular,
    /// Of one frame: its nearest distances are not those of the others.
    Unlike,
}

impl Frame {
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&Self, usize) -> bool) {
        let mut kept = Self::default();
        for cell in (0..self.points.len()).filter(|&cell| keep(self, cell)) {
            kept.points.push(self.points[cell]);
            kept.heights.extend(self.heights.get(cell));
            kept.kinds.push(self.kinds[cell]);
        }
        *self = kept;
    }

    /// Keeps the first cell at each place.
    pub(super) fn drop_repeats(&mut self) {
        let mut seen = BTreeSet::new();
        self.retain(|frame, cell| {
            // Adding zero turns -0 into 0.
            seen.insert(frame.position(cell).map(|x| (x + 0.0).to_bits()))
        });
    }

    /// Drops each cell that is `within` of an earlier one. That also bounds the density, and so all later work.
    pub(super) fn drop_doubles(&mut self, within: f64) {
        let mut kept: BTreeMap<[i64; 3], Vec<Xyz>> = BTreeMap::new();
        self.retain(|frame, cell| {
            let at = frame.position(cell);
            let [x, y, z] = at.map(|x| (x / within).floor() as i64);
            let rows = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| [x, y]));
            let around = rows.flat_map(|[x, y]| kept.range([x, y, z - 1]..=[x, y, z + 1]));
            let is_new = (around.flat_map(|(_, cells)| cells))
                .all(|&other| distance_squared(at, other) >= within * within);
            if is_new {
                kept.entry([x, y, z]).or_default().push(at);
            }
            is_new
        });
    }
}

/// The usual distance between neighbours: the median length of the Delaunay edges, or in space the median distance
/// to the sixth nearest cell, which is half way through the twelve that touch.
pub(super) fn pitch_of<'a>(
    pictures: impl IntoIterator<Item = &'a [Xyz]>,
    dimensions: Dimensions,
) -> Option<f64> {
    let lengths = |points: &[Xyz]| match dimensions {
        Dimensions::Plane => {
            Neighbourhood::of(&Vec::from_iter(points.iter().map(|&at| resized(at)))).edges
        }
        Dimensions::Space => Vec::from_iter(
            nearest_neighbours(points, 6)
                .iter()
                .filter_map(|own| Some(own.last()?.1)),
        ),
    };
    let lengths = Vec::from_iter(pictures.into_iter().flat_map(lengths));
    (!lengths.is_empty()).then(|| median(lengths))
}

impl Data {
    /// Drops each frame that could give no estimate, and returns their names. If that is all of them, those stay that
    /// have the obstacle of the largest, which is returned too. A frame `fits` if it has these `dimensions`.
    pub(super) fn leave_out_unfit_frames(
        &mut self,
        fits: &[bool],
        dimensions: Dimensions,
    ) -> (Vec<(String, Obstacle)>, Option<Obstacle>) {
        let obstacles = screen(&self.frames, fits, self.types.len(), dimensions);
        let largest = (0..obstacles.len())
            .max_by_key(|&frame| (fits[frame], self.frames[frame].points.len()));
        let shared =
            largest.and_then(|frame| obstacles[frame].filter(|_| !obstacles.contains(&None)));
        let kind = |obstacle: &Option<Obstacle>| obstacle.as_ref().map(std::mem::discriminant);
        let is_kept = || obstacles.iter().map(|own| kind(own) == kind(&shared));
        let named = self.source.frames.iter().zip(&obstacles).zip(is_kept());
        let left_out = named
            .filter_map(|((name, &own), is_kept)| Some((name.clone(), own.filter(|_| !is_kept)?)));
        let left_out = left_out.collect();
        let (mut frames, mut names) = (is_kept(), is_kept());
        self.frames.retain(|_| frames.next() == Some(true));
        self.source.frames.retain(|_| names.next() == Some(true));
        (left_out, shared)
    }
}

/// For each frame, what keeps it from an estimate.
fn screen(
    frames: &[Frame],
    fits: &[bool],
    types: usize,
    dimensions: Dimensions,
) -> Vec<Option<Obstacle>> {
    let nearest = Vec::from_iter(frames.chunks(1).map(|own| Nearest::of(own, dimensions)));
    let own = |k: usize| match (frames[k].points.len(), nearest[k].0.len()) {
        (..FEWEST_IN_FRAME, _) => Some(Obstacle::TooFew),
        _ if !fits[k] => Some(Obstacle::OtherDimensions),
        (_, ..FEWEST_IN_FRAME) => Some(Obstacle::Line),
        _ => nearest[k].obstacle(&frames[k..=k], types, dimensions),
    };
    let mut obstacles: Vec<_> = (0..frames.len()).map(own).collect();

    let sound =
        || (nearest.iter().zip(&obstacles)).filter_map(|(own, its)| its.is_none().then_some(own));
    let all = Nearest::new(sound().flat_map(|own| own.0.iter().copied()));
    let gaps = sound().map(|own| (own.gap_to(&all) + own.chance(), own));
    if let Some((_, usual)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) {
        /// What a difference of about 6% in the cells' spacing gives.
        const WIDEST_GAP: f64 = 0.25;
        for (own, obstacle) in nearest.iter().zip(&mut obstacles) {
            let is_unlike =
                || own.gap_to(usual) > WIDEST_GAP + libm::hypot(own.chance(), usual.chance());
            *obstacle = obstacle.or_else(|| is_unlike().then_some(Obstacle::Unlike));
        }
    }
    obstacles
}

/// The distances to the nearest neighbour, in order.
pub(super) struct Nearest(Vec<f64>);

impl Nearest {
    fn new(distances: impl Iterator<Item = f64>) -> Self {
        let mut distances: Vec<f64> = distances.filter(|r| r.is_finite()).collect();
        distances.sort_unstable_by(f64::total_cmp);
        Self(distances)
    }

    /// Flat frames whose cells lie on one line give none.
    pub fn of(frames: &[Frame], dimensions: Dimensions) -> Self {
        Self::new(frames.iter().flat_map(|frame| {
            match dimensions {
                Dimensions::Plane => Neighbourhood::of(&frame.points).nearest,
                Dimensions::Space => Vec::from_iter(
                    nearest_neighbours(&frame.in_space(), 1)
                        .concat()
                        .iter()
                        .map(|own| own.1),
                ),
            }
        }))
    }

    pub fn median(&self) -> Option<f64> {
        (!self.0.is_empty()).then(|| self.quantile(0.5))
    }

    fn quantile(&self, share: f64) -> f64 {
        self.0[(share * (self.0.len() - 1) as f64).round() as usize]
    }

    /// The Kolmogorov–Smirnov distance.
    fn gap_to(&self, other: &Self) -> f64 {
        let share =
            |of: &Self, r: f64| of.0.partition_point(|&own| own <= r) as f64 / of.0.len() as f64;
        let gap = |&r: &f64| (share(self, r) - share(other, r)).abs();
        self.0.iter().map(gap).fold(0.0, f64::max)
    }

    /// The gap that one sample in a hundred has by chance. Cells are often each other's nearest, which widens it.
    fn chance(&self) -> f64 {
        2.0 / (self.0.len() as f64).sqrt()
    }

    pub fn obstacle(
        &self,
        frames: &[Frame],
        types: usize,
        dimensions: Dimensions,
    ) -> Option<Obstacle> {
        /// Random points have a tenth of their distances under 0.39 of the median, or 0.53 in space. Packed cells
        /// have 0.85.
        const LEAST_DECILE: [f64; 2] = [0.52, 0.6];
        /// The range between the quartiles, over the median. The least noise that is estimated gives over twice this.
        const LEAST_UNEVENNESS: f64 = 0.01;
        /// The range of the lowest quarter over that of the third. It is 2 for soft cells, and 0.4 for hard discs.
        const LEAST_TAIL: f64 = 0.6;
        let [least, decile, lower, median, upper] =
            [0.02, 0.1, 0.25, 0.5, 0.75].map(|share| self.quantile(share));
        let is_sharp = self.0.len() >= FEWEST && lower - least < LEAST_TAIL * (upper - median);
        if self.is_layered(frames, types, dimensions) {
            Some(Obstacle::Layers)
        } else if decile < dimensions.pick(LEAST_DECILE[0], LEAST_DECILE[1]) * median {
            Some(Obstacle::Random)
        } else if upper - lower < LEAST_UNEVENNESS * median {
            Some(Obstacle::Lattice)
        } else if upper - lower < 4.0 * LEAST_UNEVENNESS * median {
            is_sharp.then_some(Obstacle::AtRest)
        } else {
            is_sharp.then_some(Obstacle::HardDiscs)
        }
    }

    /// Whether each type on its own keeps a much greater distance than the cells do together.
    fn is_layered(&self, frames: &[Frame], types: usize, dimensions: Dimensions) -> bool {
        /// In one layer, the commonest type has like neighbours about as near as any.
        const NEARER: f64 = 0.6;
        /// Packed cells have a tenth of their nearest distances under 0.85 of the median, however they mix.
        const PACKED: f64 = 0.75;
        if self.quantile(0.1) > PACKED * self.quantile(0.5) {
            return false;
        }
        let alone = (0..types as u8).map(|own| {
            let mut frames = frames.to_vec();
            (frames.iter_mut())
                .for_each(|frame| frame.retain(|frame, cell| frame.kinds[cell] == own));
            Self::of(&frames, dimensions)
        });
        let alone: Vec<_> = alone.filter(|own| own.0.len() >= FEWEST / 2).collect();
        let together = self.quantile(0.1);
        alone.len() > 1 && (alone.iter()).all(|own| together < NEARER * own.quantile(0.1))
    }
}
