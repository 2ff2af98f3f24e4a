//! What can be seen of cells in space, or of flat ones that differ in size: a list of shapes, for pixels or for SVG.

use super::hidden::DepthMap;
use super::overlaps::overlapping;
use super::shapes::{LIGHT, Painter, Patch, Plane, Sphere};
use super::wires::{Wire, wires};
use super::{Cells, Eye, Look};
use crate::engine::{Xyz, difference, dot};
use crate::plot::{CellPanel, Colour, Theme};

/// Smaller cells are drawn at this radius in pixels, or they would vanish.
pub(super) const LEAST_RADIUS: f64 = 0.8;
/// Nuclei are left out below this radius in pixels, where they would only muddy the colours.
pub(super) const LEAST_NUCLEUS: f64 = 1.4;
/// Headings are left out below this radius of a cell in pixels.
pub(super) const LEAST_ARROW: f64 = 3.5;
/// Patches are thinned once they would cover the picture this many times over.
const MOST_LAYERS: f32 = 3.0;
/// Hidden spheres are sought with at most so many samples to the radius of the smallest.
const SAMPLES: f64 = 10.0;
const KINDS: u8 = Theme::TYPES.len() as u8;
/// Where each part's looks begin in [`Scene::looks`]. Those of the bodies come first.
const ARROWHEADS: u8 = KINDS;
const NUCLEI: u8 = 2 * KINDS;
const OVERLAPPING: u8 = 3 * KINDS;

/// In the order of drawing, and in pixels.
#[derive(Default)]
pub(super) struct Scene {
    /// Those at the back of the dish come before the cells, and the rest after them.
    pub wires: Vec<Wire>,
    /// From the back to the front, each with any arrowhead.
    pub spheres: Vec<(Sphere, Option<Patch>)>,
    /// Flat cells, or the sections of those that the cut crosses.
    pub bodies: Vec<Patch>,
    /// Their arrowheads, and then their nuclei.
    pub marks: Vec<Patch>,
    pub looks: Vec<Look>,
    in_space: bool,
    map: DepthMap,
}

/// From µm to pixels, in which y runs downwards.
struct Lens<'a> {
    cells: &'a Cells,
    eye: &'a Eye,
    /// The point that is seen at the picture's first corner, at no depth.
    origin: Xyz,
    zoom: f64,
    size: [f32; 2],
}

impl Lens<'_> {
    fn vector(&self, vector: Xyz) -> [f32; 3] {
        let [x, y, z] = self.eye.sees(vector);
        [x as f32, -y as f32, z as f32]
    }

    /// Where a sphere lies, if it reaches into the picture.
    fn place(&self, point: Xyz, radius: f32) -> Option<[f32; 3]> {
        let [x, y, z] = difference(self.eye.sees(point), self.origin);
        let at = [x * self.zoom, -y * self.zoom, z * self.zoom].map(|c| c as f32);
        let is_in = |axis: usize| at[axis] > -radius && at[axis] < self.size[axis] + radius;
        (is_in(0) && is_in(1)).then_some(at)
    }

    /// A dish that has just shrunk is on show before the engine has moved the cells into it.
    fn centre(&self, cell: usize) -> Xyz {
        self.cells.ground.confine(self.cells.point(cell), 0.0)
    }

    fn radius(&self, cell: usize) -> f32 {
        (self.cells.radius(cell) * self.zoom).max(LEAST_RADIUS) as f32
    }

    /// How far a cell's centre lies on the side that is cut away.
    fn beyond(&self, centre: Xyz) -> Option<f32> {
        Some(((centre[2] - self.eye.cut?) * self.zoom) as f32)
    }
}

impl Scene {
    /// Lists what `panel` shows, with `ratio` pixels to a CSS pixel.
    pub fn set(&mut self, cells: &Cells, eye: &Eye, panel: &CellPanel, ratio: f64, theme: &Theme) {
        let ([x, y], [across, down]) = (panel.centre, panel.frame.centre());
        let depth = eye.sees(cells.hull.centre)[2];
        let lens = Lens {
            cells,
            eye,
            origin: [x - across / panel.zoom(), y + down / panel.zoom(), depth],
            zoom: panel.zoom() * ratio,
            size: [across, down].map(|half| (2.0 * half * ratio) as f32),
        };
        let kinds = 0..Theme::TYPES.len();
        self.looks = (kinds.clone().map(|kind| Look::body(kind, theme)))
            .chain(kinds.clone().map(|kind| Look::arrowhead(kind, 0.0)))
            .chain(kinds.map(Look::nucleus))
            .chain([Look::overlapping_nucleus()])
            .collect();
        self.in_space = cells.in_space;
        self.wires = wires(cells, eye, panel, ratio, theme);
        self.spheres.clear();
        if cells.in_space {
            self.set_spheres(&lens, ratio, theme);
        }
        (self.bodies, self.marks) = (Vec::new(), Vec::new());
        if !cells.in_space || (eye.cut.is_some() && eye.axes[2][2] > 0.0) {
            self.set_patches(&lens);
        }
    }

    /// Whether any nuclei are marked as overlapping.
    pub fn has_overlap(&self) -> bool {
        self.marks.iter().any(|mark| mark.look == OVERLAPPING)
    }

    fn set_spheres(&mut self, lens: &Lens, ratio: f64, theme: &Theme) {
        let (cells, normal) = (lens.cells, lens.vector([0.0, 0.0, 1.0]));
        let sphere = |cell: usize| {
            let (centre, radius) = (lens.centre(cell), lens.radius(cell));
            let beyond = lens.beyond(centre).filter(|&beyond| beyond > -radius);
            let at = beyond
                .is_none_or(|it| it < radius)
                .then(|| lens.place(centre, radius));
            Some((at??, radius, beyond.map(|beyond| Plane { normal, beyond })))
        };
        let mut order = Vec::from_iter((0..cells.count()).filter_map(|cell| {
            // These bits fall as the depth rises.
            let bits = sphere(cell)?.0[2].to_bits();
            let rank = if bits >> 31 == 0 {
                !bits ^ (1 << 31)
            } else {
                bits
            };
            Some(u64::from(rank) << 32 | cell as u64)
        }));
        order.sort_unstable();
        let pitch = ratio.max(0.5 * cells.sizes.smallest * lens.zoom / SAMPLES);
        self.map.clear(lens.size, pitch as f32);
        let spheres = order.into_iter().map(|key| key as u32 as usize);
        let seen: Vec<_> = (spheres.filter_map(|cell| Some((cell, sphere(cell)?))))
            .filter(|&(_, (centre, radius, cut))| self.map.offer(centre, radius, cut))
            .collect();

        let light = LIGHT.map(f64::from);
        let shaded = |(cell, (centre, radius, cut)): (usize, ([f32; 3], f32, _))| {
            let (kind, hull) = (cells.colours[cell], cells.hull);
            let offset = lens.vector(difference(lens.centre(cell), hull.centre));
            let offset = offset.map(|c| (f64::from(c) / hull.radius).clamp(-1.0, 1.0));
            let open = 1.0 - f64::from(self.map.shelter(centre, radius));
            // The whole ball is lit as each cell is, and hollows are dark. Far cells that lie open fade.
            let light = (0.9 + 0.3 * dot(offset, light)) * (0.12 + 1.05 * open);
            let haze = 0.5 * open * open * (-offset[2] - 0.1).max(0.0);
            let (colours, gloss) = shades(kind, light.min(1.0), haze, theme);
            let arrowhead = (cells.direction(cell))
                .filter(|_| f64::from(radius) >= LEAST_ARROW && Option::is_none(&cut))
                .map(|direction| {
                    let [x, y, _] = lens.vector(direction);
                    let (centre, axes) = ([centre[0], centre[1]], [[x, y], [-y, x]]);
                    let (radius, look) = (0.9 * radius, ARROWHEADS + kind);
                    Patch {
                        centre,
                        radius,
                        axes,
                        look,
                    }
                });
            (
                Sphere {
                    centre,
                    radius,
                    cut,
                    colours,
                    gloss,
                },
                arrowhead,
            )
        };
        self.spheres.extend(seen.into_iter().rev().map(shaded));
    }

    fn set_patches(&mut self, lens: &Lens) {
        let (cells, cut) = (lens.cells, lens.eye.cut);
        let on_picture = |[x, y]: [f64; 2]| {
            let [u, v, _] = lens.vector([x, y, 0.0]);
            [u, v]
        };
        // A look has its y downwards.
        let axes = [[1.0, 0.0], [0.0, -1.0]].map(on_picture);
        let (mut nuclei, mut overlaps) = (Vec::new(), None);
        for cell in 0..cells.count() {
            let (point, whole) = (lens.centre(cell), lens.radius(cell));
            let beyond = lens.beyond(point).unwrap_or(0.0);
            let section = |radius: f32| (radius * radius - beyond * beyond).max(0.0).sqrt();
            let middle = || lens.place([point[0], point[1], cut.unwrap_or(0.0)], whole);
            let Some([x, y, _]) = (beyond.abs() < whole).then(middle).flatten() else {
                continue;
            };
            let (centre, radius, look) = ([x, y], section(whole), cells.colours[cell]);
            let body = Patch {
                centre,
                radius,
                axes,
                look,
            };
            self.bodies.push(body);
            if let Some([x, y, _]) = cells
                .direction(cell)
                .filter(|_| f64::from(radius) >= LEAST_ARROW)
            {
                let (axes, look) = ([[x, y], [y, -x]].map(on_picture), ARROWHEADS + look);
                self.marks.push(Patch { axes, look, ..body });
            }
            let radius = section(0.5 * whole);
            if radius > 0.0 && 0.5 * f64::from(whole) >= LEAST_NUCLEUS {
                let look = match overlaps.get_or_insert_with(|| overlapping(cells, cut))[cell] {
                    true => OVERLAPPING,
                    false => NUCLEI + look,
                };
                nuclei.push(Patch {
                    radius,
                    look,
                    ..body
                });
            }
        }
        for patches in [&mut self.bodies, &mut self.marks, &mut nuclei] {
            thin(patches, lens.size);
        }
        self.marks.append(&mut nuclei);
    }

    pub fn paint(&self, mut painter: Painter) {
        let wires = |painter: &mut Painter, in_front: bool| {
            for wire in self.wires.iter().filter(|it| it.is_in_front == in_front) {
                painter.line(wire.ends, wire.width, wire.colour);
            }
        };
        let look = |patch: &Patch| &self.looks[usize::from(patch.look)];
        wires(&mut painter, false);
        if self.in_space {
            painter.begin_layer();
            for (sphere, arrowhead) in &self.spheres {
                painter.sphere(sphere);
                (arrowhead.iter()).for_each(|it| painter.patch(it, look(it), false));
            }
            if !self.bodies.is_empty() {
                painter.begin_layer();
            }
        }
        (self.bodies.iter()).for_each(|it| painter.patch(it, look(it), self.in_space));
        (self.marks.iter()).for_each(|it| painter.patch(it, look(it), false));
        wires(&mut painter, true);
    }
}

/// The [colours and the gloss](Sphere) of a cell that gets a share of the `light`, and has faded by a share of `haze`.
fn shades(kind: u8, light: f64, haze: f64, theme: &Theme) -> ([Colour; 3], f32) {
    // In steps too fine to see, so that the spheres of an SVG can share their gradients.
    let [light, haze] = [light, haze].map(|share| (32.0 * share).round() / 32.0);
    let (fill, white) = (Theme::TYPES[usize::from(kind)], Colour::hex(0xffffff));
    // A shadow is deeper in hue too, or yellow would turn olive.
    let deepen = |channel: u8| (f64::from(channel) * (0.1 + f64::from(channel) / 900.0)) as u8;
    let dark = Colour {
        rgb: fill.rgb.map(deepen),
        ..fill
    };
    let lit = dark.mix(fill.mix(white, 0.14), light);
    let colours = [dark, lit, dark].map(|colour| colour.mix(theme.background, haze));
    (colours, (0.4 * light * light * (1.0 - haze)) as f32)
}

/// In a collapsed heap nearly every patch is hidden. Of those that are alike in place and size only the last is kept,
/// which bounds the work by the `size` of the picture.
fn thin(patches: &mut Vec<Patch>, size: [f32; 2]) {
    let whole = size[0] * size[1];
    let areas = patches
        .iter()
        .map(|it| (3.0 * it.radius * it.radius).min(whole));
    if areas.sum::<f32>() <= MOST_LAYERS * whole {
        return;
    }
    let mut keys = Vec::from_iter(patches.iter().zip(0..).map(|(patch, index): (_, u64)| {
        // Two classes to each doubling of the radius.
        let class = patch.radius.max(2.0).to_bits() >> 22;
        let side = 0.6 * f32::from_bits(class << 22);
        let [x, y] = patch.centre.map(|c| (c / side + 16.0) as u64 & 0xffff);
        (u64::from(class) << 32 | x << 16 | y) << 22 | index
    }));
    keys.sort_unstable();
    let mut is_kept = vec![false; patches.len()];
    for alike in keys.chunk_by(|a, b| a >> 22 == b >> 22) {
        is_kept[(alike[alike.len() - 1] & 0x3f_ffff) as usize] = true;
    }
    let mut is_kept = is_kept.into_iter();
    patches.retain(|_| is_kept.next() == Some(true));
}
