//! Spheres, sections and lines of any size, shaded straight into a raster, four pixels at a time.
//!
//! Unlike [stamps](super::raster::Stamp), they need nothing made ahead, so each cell can have its own size and light.

use std::ops::Range;

use wide::{f32x4, u32x4};

use super::Look;
use super::raster::{Raster, over, premultiplied};
use crate::plot::{Colour, Point};

/// The middles of four pixels in a row.
pub(super) const LANE_STEPS: f32x4 = f32x4::from_array([0.5, 1.5, 2.5, 3.5]);
/// Towards the light, which is at the upper left. As on the picture, y runs downwards.
pub(super) const LIGHT: [f32; 3] = [-0.45, -0.55, 0.7];
/// Halfway between that and the viewer: where a sphere has its highlight.
const GLINT: [f32; 3] = [-0.244, -0.298, 0.923];
/// The share of the light that reaches a side which faces away from it.
pub(super) const AMBIENT: f32 = 0.3;

/// A cut, as one sphere meets it.
#[derive(Clone, Copy, Default)]
pub(super) struct Plane {
    /// Towards the side that is cut away.
    pub normal: [f32; 3],
    /// How far to that side the sphere's centre lies.
    pub beyond: f32,
}

/// Lengths are in pixels, and the third coordinate grows towards the viewer.
pub(super) struct Sphere {
    pub centre: [f32; 3],
    pub radius: f32,
    pub cut: Option<Plane>,
    /// Its colours without light, in full light, and along its outline.
    pub colours: [Colour; 3],
    /// The strength of its highlight.
    pub gloss: f32,
}

/// A flat shape, which may be seen at a slant.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub centre: [f32; 2],
    pub radius: f32,
    /// Where the x and the y of its look point on the picture.
    pub axes: [[f32; 2]; 2],
    /// Its place in a list of looks.
    pub look: u8,
}

/// Those of `limit` pixels whose middles lie within `reach` of `centre`, and at most one more on either side.
#[inline(always)]
pub(super) fn chord(centre: f32, reach: f32, limit: usize) -> Range<usize> {
    ((centre - reach) as usize).min(limit)..((centre + reach + 1.0) as usize).min(limit)
}

/// A raster, with the depth of what each pixel shows.
pub(super) struct Painter<'a> {
    raster: &'a mut Raster,
    depths: &'a mut Vec<f32>,
    /// Pixels to a CSS pixel.
    ratio: f32,
}

impl<'a> Painter<'a> {
    pub fn new(raster: &'a mut Raster, depths: &'a mut Vec<f32>, ratio: f64) -> Self {
        // The last four pixels of a row may reach past its end.
        raster.pixels.extend([0; 3]);
        let ratio = ratio as f32;
        depths.resize(raster.pixels.len(), 0.0);
        Self {
            raster,
            depths,
            ratio,
        }
    }

    /// What follows lies in front of all that is there.
    pub fn begin_layer(&mut self) {
        self.depths.fill(-1e30);
    }

    /// Where it meets another, there is a crease. Draw them from the back to the front, for the sake of soft edges.
    pub fn sphere(&mut self, sphere: &Sphere) {
        let ([x, y, z], radius) = (sphere.centre, sphere.radius);
        let [dark, lit, outline] = sphere.colours.map(channels);
        let Plane { normal, beyond } = sphere.cut.unwrap_or(Plane {
            beyond: -1e9,
            ..Plane::default()
        });
        let edge = (0.06 * radius).min(0.9 * self.ratio);
        let [light, glint] = [LIGHT, GLINT].map(|it| it.map(|c| c / radius));
        self.cover([x, y], radius, |dx, dy, depth| {
            let square = dx * dx + dy * dy;
            let rise = (radius * radius - square).fast_max(f32x4::ZERO).sqrt();
            let lead = rise + z - *depth;
            if !lead.simd_ge(f32x4::splat(-0.5 - edge)).any() {
                return None;
            }
            let along = |[a, b, c]: [f32; 3]| dx * a + rise * c + dy * b;
            // Near the rim, where alone it matters, this is the distance from it.
            let inside = (radius * radius - square) * (0.5 / radius);
            let covered = unit(inside.fast_min(-along(normal) - beyond + 0.5) + 0.5);
            let is_ahead = lead.simd_ge(f32x4::ZERO) & covered.simd_ge(f32x4::HALF);
            *depth = is_ahead.select(rise + z, *depth);

            let light = unit(along(light)) * (1.0 - AMBIENT) + AMBIENT;
            let shine = unit(along(glint) * 8.0 - 7.0);
            let shine = shine * shine * shine * sphere.gloss;
            let line = unit(edge + 0.5 - inside.fast_min(lead)) * (0.7 * edge.min(1.0));
            let colour = |k: usize| {
                let matt = dark[k] + (lit[k] - dark[k]) * light;
                mix(mix(matt, f32x4::splat(255.0), shine), outline[k], line)
            };
            let opacity = covered * unit(lead + (edge + 0.5));
            Some(packed([colour(0), colour(1), colour(2)], opacity))
        });
    }

    /// A disc that `yields` shares what it overlaps with others that do, as cells that are pressed together would.
    pub fn patch(&mut self, patch: &Patch, look: &Look, yields: bool) {
        let ([[a, b], [c, d]], radius) = (patch.axes, patch.radius);
        let area = a * d - b * c;
        if area.abs() < 1e-3 {
            return;
        }
        let inverse = [[d, -c], [-b, a]].map(|row| row.map(|it| it / area));
        let [fill, outline] = [look.fill, look.edge].map(channels);
        let edge = (look.edge_width as f32 * radius).min(1.5 * self.ratio);
        let mut sides = [[0.0; 3]; 4];
        (sides.iter_mut().zip(look.sides())).for_each(|(to, it)| *to = it.map(|c| c as f32));
        let sides = &sides[..look.corners.len()];
        // A slant shortens distances, by about this much.
        let scale = area.abs().sqrt();
        self.cover(
            patch.centre,
            radius * look.extent() as f32,
            |dx, dy, depth| {
                let [u, v] = inverse.map(|[across, down]| dx * across + dy * down);
                let mut inside = match sides {
                    [] => radius - (u * u + v * v).sqrt(),
                    _ => (sides.iter()).fold(f32x4::splat(radius), |least, &[a, b, reach]| {
                        least.fast_min(reach * radius - u * a - v * b)
                    }),
                };
                if yields {
                    let old = std::mem::replace(depth, depth.fast_max(inside));
                    // Each draws its own half of the line between them.
                    inside = inside.fast_min((inside - old) * 0.5 + 0.5 * edge);
                }
                let (covered, filled) = (
                    unit(inside * scale + 0.5),
                    unit((inside - edge) * scale + 0.5),
                );
                let share = filled / covered.fast_max(f32x4::splat(1e-6));
                let colour = |k: usize| mix(outline[k], fill[k], share);
                Some(packed([colour(0), colour(1), colour(2)], covered))
            },
        );
    }

    /// A line of a `width` in pixels. Its ends must lie near the raster.
    pub fn line(&mut self, [from, to]: [Point; 2], width: f64, colour: Colour) {
        let step = [to[0] - from[0], to[1] - from[1]];
        let long = usize::from(step[1].abs() > step[0].abs());
        let (short, size) = (1 - long, [self.raster.width, self.raster.height]);
        let slope = step[short] / step[long];
        let stretch = (1.0 + slope * slope).sqrt();
        let ends = [from[long], to[long]].map(|it| (it.round() as usize).min(size[long]));
        for along in ends[0].min(ends[1])..ends[0].max(ends[1]) {
            let middle = from[short] + slope * (along as f64 + 0.5 - from[long]);
            for across in chord(middle as f32, width as f32 + 1.0, size[short]) {
                let off = (across as f64 + 0.5 - middle).abs() / stretch;
                let opacity = colour.alpha * (0.5 * width + 0.5 - off).clamp(0.0, 1.0);
                let [x, y] = [[along, across], [across, along]][long];
                let pixel = &mut self.raster.pixels[y * size[0] + x];
                let ink = u32x4::splat(premultiplied(colour, opacity));
                *pixel = over(ink, u32x4::splat(*pixel)).to_array()[0];
            }
        }
    }

    /// Lays what `shade` gives over each four pixels within `radius` of a centre. It gets their offsets and depths.
    #[inline(always)]
    fn cover(
        &mut self,
        [x, y]: [f32; 2],
        radius: f32,
        mut shade: impl FnMut(f32x4, f32, &mut f32x4) -> Option<u32x4>,
    ) {
        let (reach, width) = (radius + 0.5, self.raster.width);
        let past_end = f32x4::splat(width as f32 - x);
        for row in chord(y, reach, self.raster.height) {
            let dy = row as f32 + 0.5 - y;
            let columns = chord(x, (reach * reach - dy * dy).abs().sqrt(), width);
            let mut dx = LANE_STEPS + (columns.start as f32 - x);
            let span = row * width + columns.start;
            let span = span..span + columns.len().next_multiple_of(4);
            let (pixels, _) = self.raster.pixels[span.clone()].as_chunks_mut();
            for (pixels, depths) in pixels.iter_mut().zip(self.depths[span].as_chunks_mut().0) {
                let (is_in_row, old) = (dx.simd_lt(past_end), f32x4::from_array(*depths));
                let mut new = old;
                if let Some(ink) = shade(dx, dy, &mut new) {
                    let ink = ink & bytemuck::cast::<_, u32x4>(is_in_row);
                    *pixels = over(ink, u32x4::from_array(*pixels)).to_array();
                    *depths = is_in_row.select(new, old).to_array();
                }
                dx += f32x4::splat(4.0);
            }
        }
    }
}

impl Drop for Painter<'_> {
    fn drop(&mut self) {
        (self.raster.pixels).truncate(self.raster.width * self.raster.height);
    }
}

fn channels(colour: Colour) -> [f32x4; 3] {
    colour.rgb.map(|channel| f32x4::splat(channel.into()))
}

#[inline(always)]
fn unit(value: f32x4) -> f32x4 {
    value.fast_max(f32x4::ZERO).fast_min(f32x4::ONE)
}

#[inline(always)]
fn mix(from: f32x4, to: f32x4, share: f32x4) -> f32x4 {
    from + (to - from) * share
}

/// Premultiplied pixels.
#[inline(always)]
fn packed([red, green, blue]: [f32x4; 3], opacity: f32x4) -> u32x4 {
    // Adding 2²³ rounds to a whole number, and leaves it in the low bits.
    let byte = |value: f32x4| {
        let value = value.fast_min(f32x4::splat(255.0)) * opacity + 8_388_608.0;
        bytemuck::cast::<_, u32x4>(value) & u32x4::splat(255)
    };
    byte(red) | byte(green) << 8_u32 | byte(blue) << 16_u32 | byte(f32x4::splat(255.0)) << 24_u32
}
