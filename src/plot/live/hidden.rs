//! Which spheres can be seen, and which parts of them. Most cells of a ball cannot, and so cost almost nothing to draw.
//!
//! Spheres are offered from the front to the back, to a coarse map of depth. Each is tested a little larger than it is,
//! and entered a little smaller, so none is left out that would show between the samples.

use std::ops::Range;

use wide::f32x4;

use super::shapes::{LANE_STEPS, Plane, chord, unit, whole};
use crate::engine::each;

/// The side of a tile, in samples.
const TILE: usize = 8;
/// In samples: half of a diagonal, and a little for a soft edge.
const MARGIN: f32 = 0.8;
/// In samples: a sphere counts as seen until it is this far behind another, for the crease between them.
const CREASE: f32 = 0.7;
const NOTHING: f32 = -1e30;

#[derive(Default)]
pub(super) struct DepthMap {
    /// Pixels from one sample to the next. Depths are in samples too.
    pitch: usize,
    /// In tiles.
    columns: usize,
    rows: usize,
    /// How near to the viewer each sample is, row by row.
    depths: Vec<f32x4>,
    /// For each tile, a depth that none of its samples is behind, and whether any has changed since.
    floors: Vec<(f32, bool)>,
    /// For each sphere in turn and each row in which it shows: that row, and from which column to which.
    spans: Vec<[usize; 3]>,
}

impl DepthMap {
    pub fn clear(&mut self, size: [f32; 2], pitch: usize) {
        self.pitch = pitch;
        [self.columns, self.rows] = size.map(|side| side as usize / pitch / TILE + 1);
        let tiles = self.columns * self.rows;
        self.depths.clear();
        (self.depths).resize(tiles * TILE * TILE / 4, f32x4::splat(NOTHING));
        self.spans.clear();
        self.floors.clear();
        self.floors.resize(tiles, (NOTHING, false));
    }

    /// Enters a sphere, less what lies beyond the `cut`. If it shows, this gives the key to its [`Self::spans`].
    /// Lengths are in pixels.
    pub fn offer(
        &mut self,
        centre: [f32; 3],
        radius: f32,
        cut: Option<Plane>,
    ) -> Option<Range<usize>> {
        let scale = 1.0 / self.pitch as f32;
        let ([x, y, z], radius) = (each(|axis| centre[axis] * scale), radius * scale);
        let (outer, inner) = (radius + MARGIN, (radius - MARGIN).max(0.0));
        let (width, height) = (TILE * self.columns, TILE * self.rows);
        let [across, down] = [chord(x, outer, width), chord(y, outer, height)];
        let Plane { normal, beyond } = cut.unwrap_or(Plane::NONE);
        // How far to go back along a line of sight, to come one step nearer to the cut.
        let (slant, beyond) = (1.0 / normal[2].max(1e-6), beyond * scale + MARGIN);

        let (first, columns) = (
            self.spans.len(),
            across.start / TILE..across.end.div_ceil(TILE),
        );
        for band in down.start / TILE..down.end.div_ceil(TILE) {
            let mut open =
                (columns.clone()).filter(|&it| !self.hides([it, band], z + outer + CREASE));
            let Some(left) = open.next() else { continue };
            let tiles = left..open.next_back().unwrap_or(left) + 1;
            let chunks =
                (TILE * left).max(across.start) / 4..(TILE * tiles.end).min(across.end).div_ceil(4);
            let before = self.spans.len();
            for row in down.start.max(TILE * band)..down.end.min(TILE * (band + 1)) {
                let (dy, [mut start, mut end]) = (row as f32 + 0.5 - y, [usize::MAX, 0]);
                let samples = &mut self.depths[row * width / 4..][chunks.clone()];
                let mut dx = LANE_STEPS + (4.0 * chunks.start as f32 - 4.0 - x);
                for (chunk, old) in chunks.clone().zip(samples) {
                    dx += f32x4::splat(4.0);
                    let (square, above) = (
                        dx * dx + dy * dy,
                        (*old - (z + CREASE)).fast_max(f32x4::ZERO),
                    );
                    let seen = (square + above * above)
                        .simd_lt(f32x4::splat(outer * outer))
                        .to_bitmask();
                    if seen == 0 {
                        continue;
                    }
                    start = start.min(4 * chunk + seen.trailing_zeros() as usize);
                    end = 4 * chunk + 32 - seen.leading_zeros() as usize;
                    let rise = (inner * inner - square).fast_max(f32x4::ZERO).sqrt();
                    let out = dx * normal[0] + rise * normal[2] + (dy * normal[1] + beyond);
                    let top = rise - out.fast_max(f32x4::ZERO) * slant;
                    *old = (-rise).simd_lt(top).select(old.fast_max(top + z), *old);
                }
                if start < end {
                    self.spans.push([row, start, end]);
                }
            }
            let has_changed = self.spans.len() > before;
            (self.floors[band * self.columns..][tiles].iter_mut())
                .for_each(|it| it.1 |= has_changed);
        }
        Some(first..self.spans.len()).filter(|spans| !spans.is_empty())
    }

    /// The rows and the columns of the pixels in which a sphere may show.
    pub fn spans(&self, key: Range<usize>) -> impl Iterator<Item = [Range<usize>; 2]> {
        let pixels = |from: usize, to: usize| self.pitch * from..self.pitch * to;
        (self.spans[key].iter())
            .map(move |&[row, start, end]| [pixels(row, row + 1), pixels(start, end)])
    }

    /// Whether all of a tile is nearer than this `depth`.
    #[inline(always)]
    fn hides(&mut self, [column, row]: [usize; 2], depth: f32) -> bool {
        let (floor, is_stale) = &mut self.floors[row * self.columns + column];
        if *floor < depth && std::mem::take(is_stale) {
            let mut least = f32x4::splat(f32::MAX);
            for line in TILE * row..TILE * (row + 1) {
                let samples = &self.depths[(line * self.columns + column) * TILE / 4..][..TILE / 4];
                least = samples.iter().fold(least, |least, &it| least.fast_min(it));
            }
            let lower = |a: f32, b: f32| if a < b { a } else { b };
            *floor = least.to_array().into_iter().fold(f32::MAX, lower);
        }
        *floor >= depth
    }

    /// How deep in a hollow a sphere lies, from 0 to 1: the share of its surroundings that stands above it.
    pub fn shelter(&self, [x, y, z]: [f32; 3], radius: f32) -> f32 {
        // In radii. Each stands for four places, a quarter of a turn apart.
        const AROUND: [[f32; 2]; 5] = [
            [1.2, 0.0],
            [1.04, 0.6],
            [0.6, 1.04],
            [1.8, 0.75],
            [0.75, 1.8],
        ];
        let depths: &[f32] = bytemuck::cast_slice(&self.depths);
        let (pitch, width) = (self.pitch as f32, TILE * self.columns);
        let samples = |centre: f32, offsets: [f32; 4], limit: usize| {
            let places = (f32x4::from_array(offsets) * radius + centre) * (1.0 / pitch) - 0.5;
            let places = places
                .fast_max(f32x4::ZERO)
                .fast_min(f32x4::splat(limit as f32 - 1.0));
            whole(places).to_array()
        };
        let mut sum = f32x4::ZERO;
        for [u, v] in AROUND {
            let columns = samples(x, [u, -v, -u, v], width);
            let rows = samples(y, [v, u, -v, -u], TILE * self.rows);
            let there = each(|k| depths[rows[k] as usize * width + columns[k] as usize]);
            sum += unit((f32x4::from_array(there) * pitch - (z + 0.4 * radius)) * (0.45 / radius));
        }
        sum.reduce_add() / (4 * AROUND.len()) as f32
    }
}
