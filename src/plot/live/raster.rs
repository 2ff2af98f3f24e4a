//! Antialiased shapes stamped into RGBA pixels, four pixels at a time.
//!
//! A canvas takes tens of milliseconds to trace 10,000 arcs. Copying ready-made stamps costs about
//! as much as filling the area that they cover, however many there are.

use wide::u32x4;

use super::Look;
use crate::plot::{Colour, Point};

/// Opaque pixels, row by row, as `ImageData` wants them.
#[derive(Default)]
pub(super) struct Raster {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<u32>,
}

impl Raster {
    pub fn clear(&mut self, [width, height]: [usize; 2], background: Colour) {
        let [r, g, b] = background.rgb;
        (self.width, self.height) = (width, height);
        self.pixels.clear();
        self.pixels
            .resize(width * height, u32::from_le_bytes([r, g, b, 255]));
    }

    pub fn copy_from(&mut self, other: &Self) {
        (self.width, self.height) = (other.width, other.height);
        self.pixels.clone_from(&other.pixels);
    }

    /// Lays [`premultiplied`] pixels over each row. `fill` gets its index, and lists all of them or none.
    pub fn wash(&mut self, mut fill: impl FnMut(usize, &mut Vec<u32>)) {
        let mut source = Vec::with_capacity(self.width);
        for (y, target) in self.pixels.chunks_exact_mut(self.width).enumerate() {
            source.clear();
            fill(y, &mut source);
            blend_row(target, &source);
        }
    }

    /// Stamps a shape with its centre at `[x, y]`, which must lie within 2²⁴ pixels of the raster.
    pub fn stamp(&mut self, stamp: &Stamp, [x, y]: [f32; 2]) {
        let (left, phase_x) = stamp.split(x);
        let (top, phase_y) = stamp.split(y);
        let columns = clip(left, stamp.width, self.width);
        let rows = clip(top, stamp.height, self.height);
        if columns.is_empty() {
            return;
        }
        let first_row = (phase_y * stamp.phases + phase_x) * stamp.height;
        for row in rows {
            let source = (first_row + row) * stamp.width + columns.start;
            let target =
                row.wrapping_add_signed(top) * self.width + columns.start.wrapping_add_signed(left);
            blend_row(
                &mut self.pixels[target..target + columns.len()],
                &stamp.pixels[source..source + columns.len()],
            );
        }
    }
}

/// A pixel of this colour that covers a share, `opacity`, of what lies under it.
pub(super) fn premultiplied(colour: Colour, opacity: f64) -> u32 {
    let [r, g, b] = colour.rgb;
    u32::from_le_bytes([r, g, b, 255].map(|channel| (f64::from(channel) * opacity + 0.5) as u8))
}

/// Those of `length` steps from `start` that fall in `0..limit`.
fn clip(start: isize, length: usize, limit: usize) -> std::ops::Range<usize> {
    let within = |edge: isize| {
        (edge - start)
            .clamp(0, length.cast_signed())
            .cast_unsigned()
    };
    within(0)..within(limit.cast_signed())
}

fn blend_row(target: &mut [u32], source: &[u32]) {
    let ((targets, target_rest), (sources, source_rest)) =
        (target.as_chunks_mut(), source.as_chunks());
    for (target, &source) in targets.iter_mut().zip(sources) {
        *target = over(u32x4::from_array(source), u32x4::from_array(*target)).to_array();
    }
    for (target, &source) in target_rest.iter_mut().zip(source_rest) {
        *target = over(u32x4::splat(source), u32x4::splat(*target)).to_array()[0];
    }
}

/// Lays premultiplied pixels over opaque ones, two channels to a multiplication.
#[inline(always)]
pub(super) fn over(source: u32x4, target: u32x4) -> u32x4 {
    let alternate = u32x4::splat(0x00ff_00ff);
    let kept = u32x4::splat(256) - (source >> 24_u32);
    let red_blue = (((target & alternate) * kept) >> 8_u32) & alternate;
    let green_alpha = (((target >> 8_u32) & alternate) * kept) & (alternate << 8_u32);
    source + (red_blue | green_alpha)
}

/// One shape at one size, drawn ahead at several offsets within a pixel so that it moves smoothly.
pub(super) struct Stamp {
    /// The offsets along each axis: a power of two.
    phases: usize,
    /// Whole pixels from the first row or column to the one that holds the centre.
    margin: usize,
    /// Padded to a multiple of four.
    width: usize,
    height: usize,
    /// Premultiplied; one image after another.
    pixels: Vec<u32>,
}

impl Stamp {
    /// `radius` and `widest_edge` are in pixels.
    pub fn new(look: &Look, radius: f64, widest_edge: f64) -> Self {
        let phases = match radius {
            ..16.0 => 4,
            ..48.0 => 2,
            _ => 1,
        };
        let margin = (look.extent() * radius).ceil() as usize;
        let height = 2 * margin + 1;
        let width = height.next_multiple_of(4);
        let edge = (look.edge_width * radius).min(widest_edge);
        // A polygon such as an arrowhead may cover little of its stamp. The rest needs no shading.
        let ends = [0, 1].map(|axis| {
            let along = || look.corners.iter().map(|corner| radius * corner[axis]);
            let low = along().reduce(f64::min).unwrap_or(-radius);
            low - 1.0..=along().reduce(f64::max).unwrap_or(radius) + 1.0
        });

        let mut pixels = Vec::with_capacity(phases * phases * width * height);
        for phase in 0..phases * phases {
            let [x, y]: Point = [phase % phases, phase / phases]
                .map(|step| margin as f64 + (step as f64 + 0.5) / phases as f64);
            pixels.extend((0..width * height).map(|pixel| {
                let offset = [
                    (pixel % width) as f64 + 0.5 - x,
                    (pixel / width) as f64 + 0.5 - y,
                ];
                if !(ends[0].contains(&offset[0]) && ends[1].contains(&offset[1])) {
                    return 0;
                }
                let distance = radius * look.distance(offset.map(|c| c / radius));
                shade(look, distance, edge)
            }));
        }
        Self {
            phases,
            margin,
            width,
            height,
            pixels,
        }
    }

    /// Where the stamp begins for a centre at `coordinate`, and which of its offsets fits best.
    fn split(&self, coordinate: f32) -> (isize, usize) {
        let steps = (coordinate * self.phases as f32).floor() as isize;
        (
            (steps >> self.phases.ilog2()) - self.margin.cast_signed(),
            steps.cast_unsigned() & (self.phases - 1),
        )
    }
}

/// The premultiplied colour of a pixel whose centre lies `distance` pixels outside the shape.
fn shade(look: &Look, distance: f64, edge: f64) -> u32 {
    let [covered, filled] =
        [distance, distance + edge].map(|outside| (0.5 - outside).clamp(0.0, 1.0));
    let alpha = (255.0 * covered + 0.5) as u8;
    let [r, g, b] = [0, 1, 2].map(|channel| {
        let [fill, edge] = [look.fill, look.edge].map(|colour| f64::from(colour.rgb[channel]));
        // No channel may exceed the opacity, or `over` would carry into the next.
        ((fill * filled + edge * (covered - filled) + 0.5) as u8).min(alpha)
    });
    u32::from_le_bytes([r, g, b, alpha])
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// A white disc on a black raster of 200 × 150 pixels: its area and its centre of mass.
    fn stamped(radius: f64, centre: [f32; 2]) -> (f64, Point) {
        let white = Colour::hex(0xffffff);
        let look = Look::disc(white, white, 0.1);
        let mut raster = Raster::default();
        raster.clear([200, 150], Colour::hex(0));
        raster.stamp(&Stamp::new(&look, radius, 1.0), centre);

        let (mut area, mut moment) = (0.0, [0.0; 2]);
        for (index, pixel) in raster.pixels.iter().enumerate() {
            let [red, .., alpha] = pixel.to_le_bytes();
            assert_eq!(alpha, 255);
            let share = f64::from(red) / 255.0;
            area += share;
            moment[0] += share * ((index % 200) as f64 + 0.5);
            moment[1] += share * ((index / 200) as f64 + 0.5);
        }
        (area, moment.map(|m| m / area))
    }

    #[test]
    fn a_disc_has_its_true_area_and_place() {
        for (radius, slack) in [(2.0, 0.15), (6.3, 0.15), (20.0, 0.26), (60.0, 0.51)] {
            let (area, [x, y]) = stamped(radius, [100.3, 70.9]);
            let excess = area / (PI * radius * radius) - 1.0;
            assert!(excess.abs() < 0.03, "{radius}: {area}");
            let is_in_place = (x - 100.3).abs() < slack && (y - 70.9).abs() < slack;
            assert!(is_in_place, "{radius}: {x}, {y}");
        }
    }

    #[test]
    fn discs_are_cut_at_every_edge() {
        for corner in [[0.0, 0.0], [200.0, 0.0], [0.0, 150.0], [200.0, 150.0]] {
            let excess = stamped(12.0, corner).0 / (PI * 36.0) - 1.0;
            assert!(excess.abs() < 0.04, "{corner:?}: {excess}");
        }
        for outside in [[-40.0, 70.0], [240.0, 70.0], [100.0, -40.0], [100.0, 190.0]] {
            assert_eq!(stamped(12.0, outside).0, 0.0);
        }
        assert_eq!(stamped(200.0, [100.0, 75.0]).0, 200.0 * 150.0);
    }
}
