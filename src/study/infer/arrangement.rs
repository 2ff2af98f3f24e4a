//! What is seen without any model: how far the types are sorted or mixed, and which lies outside.

use std::collections::BTreeMap;

use super::report::{Arrangement, short};
use super::{Dimensions, Frame};
use crate::engine::Random;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::{mean, ranks};
use crate::scenario::rounded;
use crate::study::percent;

const NEIGHBOURS: usize = 6;

/// A frame, in a plane or in space.
struct Cloud {
    kinds: Vec<u8>,
    /// Each cell with each of its neighbours.
    links: Vec<[u32; 2]>,
    /// The rank of each cell's distance from the centroid, from 0 to 1.
    outwards: Vec<f64>,
    /// The sector about the centroid that each cell is in.
    sectors: Vec<u8>,
}

impl Cloud {
    fn new<const AXES: usize>(points: &[[f64; AXES]], kinds: &[u8]) -> Self {
        let centre: [f64; AXES] = std::array::from_fn(|k| mean(points.iter().map(|at| at[k])));
        let offsets =
            (points.iter()).map(|at| std::array::from_fn::<_, AXES, _>(|k| at[k] - centre[k]));
        let sector = |off: [f64; AXES]| {
            let sides = off.iter().fold(0, |bits, &x| 2 * bits + u8::from(x > 0.0));
            2 * sides + u8::from(off[0].abs() > off[1].abs())
        };
        let neighbours = (0..).zip(nearest_neighbours(points, NEIGHBOURS));
        let links = neighbours
            .flat_map(|(cell, own)| own.into_iter().map(move |other| [cell, other.0 as u32]));
        Self {
            kinds: kinds.to_vec(),
            links: links.collect(),
            outwards: ranks(offsets.clone().map(|off| off.iter().map(|x| x * x).sum())),
            sectors: offsets.map(sector).collect(),
        }
    }

    fn unlike(&self) -> f64 {
        let is_unlike = |&&[a, b]: &&[u32; 2]| self.kinds[a as usize] != self.kinds[b as usize];
        self.links.iter().filter(is_unlike).count() as f64
    }

    fn count(&self, kind: usize) -> f64 {
        let own = self.kinds.iter().filter(|&&own| usize::from(own) == kind);
        own.count() as f64
    }

    /// The mean of [`Self::unlike`] over all shuffles of the types.
    fn by_chance(&self, types: usize) -> f64 {
        let cells = self.kinds.len() as f64;
        let unlike = (0..types).map(|kind| self.count(kind) * (cells - self.count(kind)));
        self.links.len() as f64 * unlike.sum::<f64>() / (cells * (cells - 1.0))
    }
}

impl Arrangement {
    /// None unless some frame has two types.
    pub(super) fn of(frames: &[Frame], types: &[String], dimensions: Dimensions) -> Option<Self> {
        /// The p under which the types are called sorted or mixed.
        const SURE: f64 = 0.01;
        let cloud = |frame: &Frame| match dimensions {
            Dimensions::Space => Cloud::new(&frame.in_space(), &frame.kinds),
            Dimensions::Plane => Cloud::new(&frame.points, &frame.kinds),
        };
        let has_two = |frame: &&Frame| frame.kinds.iter().any(|&kind| kind != frame.kinds[0]);
        let mut clouds: Vec<Cloud> = frames.iter().filter(has_two).map(cloud).collect();
        let links = clouds.iter().map(|own| own.links.len()).sum::<usize>();
        if links == 0 {
            return None;
        }
        let outside = outside(&clouds, types.len());
        let unlike: f64 = clouds.iter().map(Cloud::unlike).sum();
        let by_chance: f64 = clouds.iter().map(|own| own.by_chance(types.len())).sum();

        let (shuffles, mut random) = (if links > 100_000 { 199 } else { 999 }, Random::new(1));
        let is_as_far = |_: &u32| {
            (clouds.iter_mut()).for_each(|own| random.shuffle(&mut own.kinds));
            let shuffled: f64 = clouds.iter().map(Cloud::unlike).sum();
            (shuffled - by_chance).abs() >= (unlike - by_chance).abs() - 1e-9
        };
        let as_far = (0..shuffles).filter(is_as_far).count();
        let p = (1.0 + as_far as f64) / f64::from(1 + shuffles);

        let sorting = 1.0 - unlike / by_chance;
        let seen = match (p <= SURE, sorting) {
            (false, _) => "are arranged as if by chance",
            (_, ..-0.1) => "are mixed more than by chance",
            (_, ..0.0) => "are mixed a little more than by chance",
            (_, ..0.2) => "are slightly sorted",
            (_, ..0.6) => "are partly sorted",
            _ => "are largely sorted",
        };
        let [unlike, by_chance] = [unlike, by_chance].map(|count| count / links as f64);
        let mut text = format!(
            "The types {seen}: {} of a cell’s six nearest neighbours are of another type, against {} with shuffled types (p {} {}).",
            percent(unlike),
            percent(by_chance),
            if as_far == 0 { "≤" } else { "=" },
            rounded(p, 2)
        );
        if let Some(kind) = outside {
            text += &format!(" `{}` lies outside.", types[kind]);
        }
        Some(Self {
            unlike: short(unlike),
            by_chance: short(by_chance),
            p: short(p),
            sorting: short(sorting),
            outside: outside.map(|kind| types[kind].clone()),
            text,
        })
    }
}

/// The type that lies farthest out, if it does so clearly and all the way round.
///
/// Shuffled types would be no test, since one patch at the edge differs from them. So the sectors are the sample.
fn outside(clouds: &[Cloud], types: usize) -> Option<usize> {
    /// In ranks: 0.5 is a perfect shell about a core.
    const CLEAR: f64 = 0.08;
    /// Student's t, for a one-sided p of 0.005 with eight sectors.
    const ALL_ROUND: f64 = 3.5;
    let lead = |kind: usize| {
        let (mut sums, mut weight) = (BTreeMap::new(), 0.0);
        for cloud in clouds {
            let share = cloud.count(kind) / cloud.kinds.len() as f64;
            weight += cloud.count(kind) * (1.0 - share);
            for (cell, &own) in cloud.kinds.iter().enumerate() {
                *sums.entry(cloud.sectors[cell]).or_insert(0.0) +=
                    (f64::from(usize::from(own) == kind) - share) * (cloud.outwards[cell] - 0.5);
            }
        }
        let (total, sectors) = (sums.values().sum::<f64>(), sums.len() as f64);
        let squares = sums.values().map(|sum| (sum - total / sectors).powi(2));
        let error = (squares.sum::<f64>() * sectors / (sectors - 1.0)).sqrt();
        (total > CLEAR * weight && total > ALL_ROUND * error).then_some((kind, total / weight))
    };
    let leads = (0..types).filter_map(lead);
    leads.max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
}
