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
    /// Where each sphere in turn shows: in which row, and from which column to which.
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
        // Farther past a cut that faces the viewer, its section shows and not its surface.
        let farthest = f32x4::splat(if normal[2] > 0.0 {
            2.0 * MARGIN + 1.0
        } else {
            f32::MAX
        });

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
            let mut has_changed = false;
            for row in down.start.max(TILE * band)..down.end.min(TILE * (band + 1)) {
                let (dy, mut span) = (row as f32 + 0.5 - y, None::<[usize; 3]>);
                let samples = &mut self.depths[row * width / 4..][chunks.clone()];
                let mut dx = LANE_STEPS + (4.0 * chunks.start as f32 - 4.0 - x);
                for (chunk, old) in chunks.clone().zip(samples) {
                    dx += f32x4::splat(4.0);
                    let square = dx * dx + dy * dy;
                    let above = (*old - (z + CREASE)).fast_max(f32x4::ZERO);
                    let is_seen = (square + above * above).simd_lt(f32x4::splat(outer * outer));
                    let mut lanes = is_seen.to_bitmask();
                    if lanes != 0 {
                        let rise = (inner * inner - square).fast_max(f32x4::ZERO).sqrt();
                        let out = dx * normal[0] + rise * normal[2] + (dy * normal[1] + beyond);
                        let top = rise - out.fast_max(f32x4::ZERO) * slant;
                        *old = (-rise).simd_lt(top).select(old.fast_max(top + z), *old);
                        lanes &= out.simd_lt(farthest).to_bitmask();
                        has_changed = true;
                    }
                    if lanes != 0 {
                        let start = 4 * chunk + lanes.trailing_zeros() as usize;
                        let end = 4 * chunk + 32 - lanes.leading_zeros() as usize;
                        span = Some([row, span.map_or(start, |it| it[1]), end]);
                    } else if let Some(span) = span.take() {
                        self.spans.push(span);
                    }
                }
                if let Some(span) = span {
                    self.spans.push(span);
                }
            }
            for floor in &mut self.floors[band * self.columns..][tiles] {
                floor.1 |= has_changed;
            }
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

    /// How deep in a hollow a sphere lies, from 0 to 1: the share of its surroundings that stands above it. The
    /// face of a `cut` counts for more, so that it stands out from what is seen through its gaps.
    pub fn shelter(&self, [x, y, z]: [f32; 3], radius: f32, cut: Option<Plane>) -> f32 {
        let Plane { normal, beyond } = cut.filter(|it| it.normal[2] > 0.0).unwrap_or(Plane::NONE);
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
        let samples = |centre: f32, offsets: f32x4, limit: usize| {
            let places = (offsets + centre) * (1.0 / pitch) - 0.5;
            let places = places
                .fast_max(f32x4::ZERO)
                .fast_min(f32x4::splat(limit as f32 - 1.0));
            whole(places).to_array()
        };
        let mut sum = f32x4::ZERO;
        for [u, v] in AROUND {
            let dx = f32x4::from_array([u, -v, -u, v]) * radius;
            let dy = f32x4::from_array([v, u, -v, -u]) * radius;
            let (columns, rows) = (samples(x, dx, width), samples(y, dy, TILE * self.rows));
            let there = each(|k| depths[rows[k] as usize * width + columns[k] as usize]);
            let above = f32x4::from_array(there) * pitch - z;
            let out = dx * normal[0] + dy * normal[1] + above * normal[2] + beyond;
            let is_face = out.simd_ge(f32x4::splat(-2.0 * MARGIN * pitch));
            sum += is_face.select(f32x4::splat(1.2), unit(above * (0.45 / radius) - 0.18));
        }
        (sum.reduce_add() / (4 * AROUND.len()) as f32).min(0.9)
    }
}
