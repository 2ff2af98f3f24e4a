//! Spheres, sections and lines of any size, shaded straight into a raster, four pixels at a time.
//!
//! Unlike [stamps](super::raster::Stamp), they need nothing made ahead, so each cell can have its own size and light.

use std::ops::Range;

use wide::{f32x4, u32x4};

use super::Look;
use super::raster::{Raster, over, premultiplied};
use crate::engine::each;
use crate::plot::{Colour, Point};

/// The middles of four pixels in a row.
pub(super) const LANE_STEPS: f32x4 = f32x4::from_array([0.5, 1.5, 2.5, 3.5]);
/// Towards the light, which is at the upper left. As on the picture, y runs downwards.
pub(super) const LIGHT: [f32; 3] = [-0.45, -0.55, 0.7];
/// Halfway between that and the viewer: where a sphere has its highlight.
const GLINT: [f32; 3] = [-0.244, -0.298, 0.923];
/// The share of the light that reaches a side which faces away from it.
pub(super) const AMBIENT: f32 = 0.3;
/// Just under 255, since no channel may exceed the opacity by rounding.
const WHITE: f32 = 254.9;
/// No sphere lies farther from the middle than so many pixels. The sections of a cut lie in front of that.
pub(super) const DEEPEST: f32 = 1e5;

/// A cut, as one sphere meets it.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    /// Towards the side that is cut away.
    pub normal: [f32; 3],
    /// How far to that side the sphere's centre lies.
    pub beyond: f32,
}

impl Plane {
    /// One that cuts nothing away.
    pub const NONE: Self = Self {
        normal: [0.0; 3],
        beyond: -1e9,
    };
}

/// Lengths are in pixels, and the third coordinate grows towards the viewer.
pub(super) struct Sphere {
    pub centre: [f32; 3],
    pub radius: f32,
    pub cut: Option<Plane>,
    /// Its colours without light, as along its outline, and in full light.
    pub colours: [Colour; 2],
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

    /// It must come before any sphere, or disc that yields.
    pub fn clear_depths(&mut self) {
        self.depths.fill(-1e30);
    }

    /// Draws the part of it in some `spans` of rows and columns. Where it meets another, there is a crease. Draw them
    /// from the back to the front, for the sake of soft edges.
    pub fn sphere(&mut self, sphere: &Sphere, spans: impl Iterator<Item = [Range<usize>; 2]>) {
        let ([x, y, z], radius) = (sphere.centre, sphere.radius);
        let [dark, lit] = [channels(sphere.colours[0]), channels(sphere.colours[1])];
        let gain: [f32x4; 3] = each(|k| lit[k] - dark[k]);
        let Plane { normal, beyond } = sphere.cut.unwrap_or(Plane::NONE);
        let edge = (0.06 * radius).min(0.9 * self.ratio);
        let (light, glint) = (
            each(|k| LIGHT[k] / radius),
            each(|k| 8.0 * GLINT[k] / radius),
        );
        let (strength, is_cut) = (0.7 * edge.min(1.0), sphere.cut.is_some());
        for [rows, columns] in spans {
            for row in rows {
                let dy = row as f32 + 0.5 - y;
                self.cover(row, columns.clone(), x, |dx, depth| {
                    let room = (radius * radius - dy * dy) - dx * dx;
                    let rise = room.fast_max(f32x4::ZERO).sqrt();
                    let (lead, along) = (rise + z - *depth, |[a, b, c]: [f32; 3]| {
                        dx * a + rise * c + dy * b
                    });
                    // Near the rim, where alone it matters, this is the distance from it.
                    let inside = room * (0.5 / radius);
                    let within = if is_cut {
                        inside.fast_min(0.5 - beyond - along(normal))
                    } else {
                        inside
                    };
                    *depth = within
                        .fast_min(lead)
                        .simd_ge(f32x4::ZERO)
                        .select(rise + z, *depth);

                    let opacity = unit(within.fast_min(lead + edge) + 0.5);
                    let bare =
                        opacity - opacity * unit(edge + 0.5 - inside.fast_min(lead)) * strength;
                    let shine = (along(glint) - 7.0).fast_max(f32x4::ZERO);
                    let shine = unit(shine * shine * shine) * sphere.gloss * bare;
                    let light = (unit(along(light)) * (1.0 - AMBIENT) + AMBIENT) * (bare - shine);
                    let (matt, white) = (opacity - shine, shine * WHITE);
                    packed(each(|k| dark[k] * matt + gain[k] * light + white), opacity)
                });
            }
        }
    }

    /// A disc that `yields` shares what it overlaps with others that do, as cells that are pressed together would.
    pub fn patch(&mut self, patch: &Patch, look: &Look, yields: bool) {
        let ([[a, b], [c, d]], radius) = (patch.axes, patch.radius);
        let area = a * d - b * c;
        if area.abs() < 1e-3 {
            return;
        }
        let inverse = [[d / area, -c / area], [-b / area, a / area]];
        let [fill, outline] = [channels(look.fill), channels(look.edge)];
        let edge = (look.edge_width as f32 * radius).min(1.5 * self.ratio);
        let mut sides = [[0.0; 3]; 4];
        (sides.iter_mut().zip(look.sides())).for_each(|(to, it)| *to = it.map(|c| c as f32));
        let sides = &sides[..look.corners.len()];
        // A slant shortens distances, by about this much.
        let scale = area.abs().sqrt();
        let ([x, y], reach) = (patch.centre, radius * look.extent() as f32 + 0.5 / scale);
        // The ellipse that holds it: its half height, and the lean and the length of its rows.
        let height = (b * b + d * d).sqrt();
        let (lean, breadth) = ((a * b + c * d) / (height * height), area.abs() / height);
        for row in chord(y, reach * height, self.raster.height) {
            let dy = row as f32 + 0.5 - y;
            let half = breadth * (reach * reach - (dy / height).powi(2)).abs().sqrt();
            let columns = chord(x + lean * dy, half, self.raster.width);
            self.cover(row, columns, x, |dx, depth| {
                let [u, v] = each(|k| dx * inverse[k][0] + dy * inverse[k][1]);
                let mut inside = match sides {
                    [] => radius - (u * u + v * v).sqrt(),
                    _ => (sides.iter()).fold(f32x4::splat(radius), |least, &[a, b, reach]| {
                        least.fast_min(reach * radius - u * a - v * b)
                    }),
                };
                if yields {
                    let own = inside + 2.0 * DEEPEST;
                    let old = std::mem::replace(depth, depth.fast_max(own));
                    // Each draws its own half of the line between them.
                    inside = inside.fast_min((own - old + edge) * 0.5);
                }
                let covered = unit(inside * scale + 0.5);
                let filled = unit((inside - edge) * scale + 0.5);
                packed(
                    each(|k| fill[k] * filled + outline[k] * (covered - filled)),
                    covered,
                )
            });
        }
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

    /// Lays what `shade` gives over some pixels of a row, four at a time. It gets their offsets from `x`, and their depths.
    #[inline(always)]
    fn cover(
        &mut self,
        row: usize,
        columns: Range<usize>,
        x: f32,
        mut shade: impl FnMut(f32x4, &mut f32x4) -> u32x4,
    ) {
        let width = self.raster.width;
        let columns = columns.start..columns.end.min(width);
        if row >= self.raster.height || columns.is_empty() {
            return;
        }
        let (mut dx, past_end) = (
            LANE_STEPS + (columns.start as f32 - x),
            f32x4::splat(width as f32 - x),
        );
        let first = row * width + columns.start;
        let span = first..first + columns.len().next_multiple_of(4);
        let (pixels, _) = self.raster.pixels[span.clone()].as_chunks_mut();
        for (pixels, depths) in pixels.iter_mut().zip(self.depths[span].as_chunks_mut().0) {
            let (is_in_row, old) = (dx.simd_lt(past_end), f32x4::from_array(*depths));
            let mut new = old;
            let ink = shade(dx, &mut new) & bytemuck::cast::<_, u32x4>(is_in_row);
            *pixels = over(ink, u32x4::from_array(*pixels)).to_array();
            *depths = is_in_row.select(new, old).to_array();
            dx += f32x4::splat(4.0);
        }
    }
}

impl Drop for Painter<'_> {
    fn drop(&mut self) {
        (self.raster.pixels).truncate(self.raster.width * self.raster.height);
    }
}

#[inline(always)]
fn channels(colour: Colour) -> [f32x4; 3] {
    each(|k| f32x4::splat(f32::from(colour.rgb[k]) * (WHITE / 255.0)))
}

/// Held between 0 and 1.
#[inline(always)]
pub(super) fn unit(value: f32x4) -> f32x4 {
    value.fast_max(f32x4::ZERO).fast_min(f32x4::ONE)
}

/// The nearest whole number, from 0 to 2²². Adding 1.5 × 2²³ leaves it in the low bits.
#[inline(always)]
pub(super) fn whole(value: f32x4) -> u32x4 {
    bytemuck::cast::<_, u32x4>(value + 12_582_912.0) & u32x4::splat(0x3f_ffff)
}

/// Pixels from premultiplied channels.
#[inline(always)]
fn packed([red, green, blue]: [f32x4; 3], opacity: f32x4) -> u32x4 {
    whole(red) | whole(green) << 8_u32 | whole(blue) << 16_u32 | whole(opacity * 255.0) << 24_u32
}
