//! Pictures of nuclei whose places are known.

use std::io::Cursor;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use tiff::encoder::{TiffEncoder, colortype::Gray16};

use crate::io::table::Table;

pub(super) struct Chance(Xoshiro256PlusPlus);

impl Chance {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn uniform(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn normal(&mut self) -> f64 {
        2.0 * ((0..3).map(|_| self.uniform()).sum::<f64>() - 1.5)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Scene {
    pub side: usize,
    pub slices: usize,
    /// The pixels between slices.
    pub spacing: f64,
    pub radius: f64,
    /// The least distance between nuclei, in their widths.
    pub apart: f64,
    /// Over the contrast of a nucleus.
    pub noise: f64,
    /// The share of the light that is lost from left to right.
    pub fall: f64,
}

pub(super) const PLAIN: Scene = Scene {
    side: 300,
    slices: 1,
    spacing: 0.0,
    radius: 6.0,
    apart: 1.4,
    noise: 0.05,
    fall: 0.0,
};

impl Scene {
    /// As many as fit, with z in pixels.
    pub fn centres(&self) -> Vec<[f64; 3]> {
        let (mut chance, mut centres) = (Chance::new(1), Vec::new());
        let size = [
            self.side as f64,
            self.side as f64,
            self.spacing * self.slices as f64,
        ];
        for _ in 0..4000 {
            let new = size.map(|length| length * (0.05 + 0.9 * chance.uniform()));
            if centres
                .iter()
                .all(|&old| distance(old, new) > 2.0 * self.apart * self.radius)
            {
                centres.push(new);
            }
        }
        centres
    }

    /// The slices of one channel, in which each nucleus has this `brightness` by its number and place.
    pub fn channel(&self, seed: u64, brightness: impl Fn(usize, [f64; 3]) -> f64) -> Vec<u16> {
        let (side, mut chance) = (self.side, Chance::new(seed));
        let mut values = vec![0.3; side * side * self.slices];
        for (number, at) in self.centres().into_iter().enumerate() {
            let own = brightness(number, at) * (0.15 * chance.normal()).exp();
            let near = |at: f64| {
                (at - self.radius - 2.0) as usize..side.min((at + self.radius + 3.0) as usize)
            };
            for (z, y) in (0..self.slices).flat_map(|z| near(at[1]).map(move |y| (z, y))) {
                for x in near(at[0]) {
                    let inside =
                        self.radius - distance(at, [x as f64, y as f64, self.spacing * z as f64]);
                    values[(z * side + y) * side + x] += own * (0.5 + inside / 2.0).clamp(0.0, 1.0);
                }
            }
        }
        let light = |index: usize| 1.0 - self.fall * (index % side) as f64 / side as f64;
        let exposed = |(index, value): (usize, f64)| {
            3000.0 + 1000.0 * (value * light(index) + self.noise * chance.normal())
        };
        values
            .into_iter()
            .enumerate()
            .map(exposed)
            .map(|value| value as u16)
            .collect()
    }

    pub fn stain(&self) -> Vec<u16> {
        self.channel(2, |_, _| 1.0)
    }

    /// A TIFF with a page for each plane, which says no more of them.
    pub fn tiff(&self, channels: &[Vec<u16>]) -> Vec<u8> {
        tiff_of(&channels.concat(), self.side, self.side)
    }

    /// For each row, the nucleus that it lies in.
    pub fn matches(&self, table: &Table) -> Vec<Option<usize>> {
        let centres = self.centres();
        let of_row = |(row, &[x, y]): (usize, &[f64; 2])| {
            let at = [x, y, table.heights.values.get(row).copied().unwrap_or(0.0)];
            centres
                .iter()
                .position(|&centre| distance(centre, at) < self.radius)
        };
        table.points.iter().enumerate().map(of_row).collect()
    }

    pub fn f1(&self, table: &Table) -> f64 {
        f1(self.matches(table), self.centres().len())
    }
}

/// With a page for each plane of this size.
pub(super) fn tiff_of(values: &[u16], width: usize, height: usize) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    for plane in values.chunks(width * height) {
        encoder
            .write_image::<Gray16>(width as u32, height as u32, plane)
            .unwrap();
    }
    file.into_inner()
}

/// From the true nucleus of each that was found.
pub(super) fn f1(matches: Vec<Option<usize>>, nuclei: usize) -> f64 {
    let hits = std::collections::BTreeSet::from_iter(matches.iter().flatten()).len();
    2.0 * hits as f64 / (matches.len() + nuclei) as f64
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3)
        .map(|axis| (a[axis] - b[axis]).powi(2))
        .sum::<f64>()
        .sqrt()
}
