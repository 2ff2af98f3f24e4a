//! Which spheres can be seen. Most cells of a ball cannot, and so cost almost nothing to draw.
//!
//! Spheres are offered from the front to the back, to a coarse map of depth. Each is tested a little larger than it is,
//! and entered a little smaller, so none is left out that would show between the samples.

use wide::f32x4;

use super::shapes::{LANE_STEPS, Plane, chord};

/// The side of a tile, in samples.
const TILE: usize = 8;
/// In samples: half of a diagonal.
const MARGIN: f32 = 0.71;
const NOTHING: f32 = f32::MIN;

#[derive(Default)]
pub(super) struct DepthMap {
    /// Pixels from one sample to the next. Depths are in samples too.
    pitch: f32,
    /// In tiles.
    columns: usize,
    rows: usize,
    /// How near to the viewer each sample is, row by row.
    depths: Vec<f32x4>,
    /// For each tile, a depth that none of its samples is behind, and whether any has changed since.
    floors: Vec<(f32, bool)>,
}

impl DepthMap {
    pub fn clear(&mut self, size: [f32; 2], pitch: f32) {
        self.pitch = pitch;
        [self.columns, self.rows] = size.map(|side| (side / pitch) as usize / TILE + 1);
        let tiles = self.columns * self.rows;
        self.depths.clear();
        (self.depths).resize(tiles * TILE * TILE / 4, f32x4::splat(NOTHING));
        self.floors.clear();
        self.floors.resize(tiles, (NOTHING, false));
    }

    /// Enters a sphere, less what lies beyond the `cut`, and tells whether it shows. Lengths are in pixels.
    pub fn offer(&mut self, centre: [f32; 3], radius: f32, cut: Option<Plane>) -> bool {
        let ([x, y, z], radius) = (centre.map(|c| c / self.pitch), radius / self.pitch);
        let (outer, inner) = (radius + MARGIN, (radius - MARGIN).max(0.0));
        let (width, height) = (TILE * self.columns, TILE * self.rows);
        let [across, down] = [chord(x, outer, width), chord(y, outer, height)];
        let [columns, rows] = [&across, &down].map(|it| it.start / TILE..it.end.div_ceil(TILE));
        let tiles = || (rows.clone()).flat_map(|row| columns.clone().map(move |it| [it, row]));
        if tiles().all(|tile| self.hides(tile, z + outer)) {
            return false;
        }

        let Plane { normal, beyond } = cut.unwrap_or_default();
        // How far to go back along a line of sight, to come one step nearer to the cut.
        let slant = 1.0 / normal[2].max(1e-6);
        let mut shows = f32x4::ZERO;
        for row in down {
            let dy = row as f32 + 0.5 - y;
            let samples = &mut self.depths[row * width / 4..][..width / 4];
            for chunk in across.start / 4..across.end.div_ceil(4) {
                let (dx, old) = (LANE_STEPS + (4.0 * chunk as f32 - x), samples[chunk]);
                let (square, above) = (dx * dx + dy * dy, (old - z).fast_max(f32x4::ZERO));
                let is_seen = (square + above * above).simd_lt(f32x4::splat(outer * outer));
                if !is_seen.any() {
                    continue;
                }
                shows |= is_seen;
                let is_inside = square.simd_lt(f32x4::splat(inner * inner));
                let rise = (inner * inner - square).fast_max(f32x4::ZERO).sqrt();
                let out =
                    dx * normal[0] + rise * normal[2] + (dy * normal[1] + beyond / self.pitch);
                let top = rise - out.fast_max(f32x4::ZERO) * slant;
                let is_solid = is_inside & top.simd_ge(-rise);
                samples[chunk] = is_solid.select(old.fast_max(top + z), old);
            }
        }
        if shows.any() {
            tiles().for_each(|[column, row]| self.floors[row * self.columns + column].1 = true);
        }
        shows.any()
    }

    /// Whether all of a tile is nearer than this `depth`.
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
        const AROUND: [[f32; 2]; 6] = [
            [1.2, 0.0],
            [1.04, 0.6],
            [0.6, 1.04],
            [1.9, 0.5],
            [1.4, 1.4],
            [0.5, 1.9],
        ];
        let (depths, width): (&[f32], _) =
            (bytemuck::cast_slice(&self.depths), TILE * self.columns);
        let mut sum = 0.0;
        for [u, v] in AROUND {
            for [u, v] in [[u, v], [-v, u], [-u, -v], [v, -u]] {
                let [column, row] =
                    [x + radius * u, y + radius * v].map(|c| (c / self.pitch) as usize);
                let sample = row.min(TILE * self.rows - 1) * width + column.min(width - 1);
                let above = (depths[sample] * self.pitch - z) / radius;
                sum += (0.45 * (above - 0.4)).clamp(0.0, 1.0);
            }
        }
        sum / (4 * AROUND.len()) as f32
    }
}
