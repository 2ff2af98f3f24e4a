//! What can be seen of cells in space, or of flat ones that differ in size: a list of shapes, for pixels or for SVG.

use std::ops::Range;

use super::hidden::DepthMap;
use super::overlaps::overlapping;
use super::shapes::{DEEPEST, LIGHT, Painter, Patch, Plane, Sphere};
use super::wires::{Wire, wires};
use super::{Cells, Eye, Look};
use crate::engine::{Xyz, difference, dot, each};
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
    /// From the back to the front, each with any arrowhead, and with its key in the map.
    pub spheres: Vec<(Sphere, Option<Patch>, Range<usize>)>,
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
    #[inline(always)]
    fn place(&self, point: Xyz, radius: f32) -> Option<[f32; 3]> {
        let [x, y, z] = difference(self.eye.sees(point), self.origin);
        let at = [x, -y, z];
        let [x, y, z] = each(|axis| (at[axis] * self.zoom) as f32);
        let at = [x, y, z.clamp(-DEEPEST, DEEPEST)];
        let is_in = |axis: usize| at[axis] > -radius && at[axis] < self.size[axis] + radius;
        (is_in(0) && is_in(1)).then_some(at)
    }

    /// A dish that has just shrunk is on show before the engine has moved the cells into it.
    #[inline(always)]
    fn centre(&self, cell: usize) -> Xyz {
        let point = self.cells.point(cell);
        (self.cells.ground.dish).map_or(point, |dish| dish.confine(point))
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
        let cut = |cell: usize, radius: f32| {
            let beyond = lens.beyond(lens.centre(cell)).filter(|&it| it > -radius)?;
            Some(Plane { normal, beyond })
        };
        let (mut places, mut order) = (Vec::new(), Vec::new());
        for cell in 0..cells.count() {
            let (centre, radius) = (lens.centre(cell), lens.radius(cell));
            let is_kept = lens.beyond(centre).is_none_or(|beyond| beyond < radius);
            if let Some(at) = lens.place(centre, radius).filter(|_| is_kept) {
                let rank = (2.0 * DEEPEST - at[2]).to_bits();
                order.push(u64::from(rank) << 32 | places.len() as u64);
                places.push((cell, at, radius));
            }
        }
        order.sort_unstable();
        let pitch = ratio.max(0.5 * cells.sizes.smallest * lens.zoom / SAMPLES);
        self.map.clear(lens.size, (pitch.round() as usize).max(1));
        let mut seen = Vec::new();
        for key in order {
            let place @ (cell, centre, radius) = places[key as u32 as usize];
            seen.extend(
                (self.map.offer(centre, radius, cut(cell, radius))).map(|key| (place, key)),
            );
        }

        let (hull, mut palette) = (cells.hull, Palette::new(theme));
        let sparse = 1.0 / (1.0 + 0.5 * hull.depth * hull.depth);
        for ((cell, centre, radius), key) in seen.into_iter().rev() {
            let (kind, cut) = (cells.colours[cell], cut(cell, radius));
            let offset = lens.vector(difference(lens.centre(cell), hull.centre));
            let offset: Xyz = each(|k| (f64::from(offset[k]) / hull.radius).clamp(-1.0, 1.0));
            let plane = lens
                .beyond(lens.centre(cell))
                .map(|beyond| Plane { normal, beyond });
            let open = 1.0 - (1.0 - sparse) * f64::from(self.map.shelter(centre, radius, plane));
            // The whole ball is lit as each cell is, and hollows are dark. The far cells of a sparse crowd fade.
            let light = (0.84 + 0.36 * dot(offset, each(|k| LIGHT[k].into()))) * (0.12 + open);
            let haze = 0.6 * sparse * open * (-offset[2] - 0.1);
            let (colours, gloss) = palette.shades(kind, light, haze);
            let arrowhead = (cells.direction(cell))
                .filter(|_| f64::from(radius) >= LEAST_ARROW && cut.is_none())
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
            let sphere = Sphere {
                centre,
                radius,
                cut,
                colours,
                gloss,
            };
            self.spheres.push((sphere, arrowhead, key));
        }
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
            painter.clear_depths();
        }
        for (sphere, arrowhead, key) in &self.spheres {
            painter.sphere(sphere, self.map.spans(key.clone()));
            (arrowhead.iter()).for_each(|it| painter.patch(it, look(it), false));
        }
        (self.bodies.iter()).for_each(|it| painter.patch(it, look(it), self.in_space));
        (self.marks.iter()).for_each(|it| painter.patch(it, look(it), false));
        wires(&mut painter, true);
    }
}

/// The [colours and the gloss](Sphere) of spheres, each mixed when it is first needed. They come in steps too fine to
/// see, so that the spheres of an SVG can share their gradients.
struct Palette {
    background: Colour,
    mixed: Vec<Option<([Colour; 2], f32)>>,
}

impl Palette {
    const STEPS: usize = 32;

    fn new(theme: &Theme) -> Self {
        Self {
            background: theme.background,
            mixed: vec![None; Theme::TYPES.len() * Self::STEPS * Self::STEPS / 2],
        }
    }

    /// For a cell that gets a share of the `light`, and has faded by a share of `haze` under a half.
    fn shades(&mut self, kind: u8, light: f64, haze: f64) -> ([Colour; 2], f32) {
        let (kind, last) = (usize::from(kind), Self::STEPS - 1);
        let step = |share: f64, most: usize| ((share * last as f64 + 0.5) as usize).min(most);
        let steps = [step(light, last), step(haze, last / 2)];
        let index = (steps[1] * Self::STEPS + steps[0]) * Theme::TYPES.len() + kind;
        *self.mixed[index].get_or_insert_with(|| {
            let ([light, haze], fill) =
                (steps.map(|it| it as f64 / last as f64), Theme::TYPES[kind]);
            let scaled = |factor: &dyn Fn(f64) -> f64| Colour {
                rgb: fill.rgb.map(|it| (f64::from(it) * factor(it.into())) as u8),
                ..fill
            };
            // A shadow is deeper in hue too, or yellow would turn olive.
            let dark = scaled(&|channel| 0.16 + channel / 800.0);
            // Most of a sphere is in part shade, so full light lifts a dark colour above its own.
            let lit = scaled(&|_| 1.0 + (230.0 - fill.brightness()) / 430.0);
            let colours = [dark, dark.mix(lit, light)].map(|it| it.mix(self.background, haze));
            (colours, (0.42 * light * light * (1.0 - haze)) as f32)
        })
    }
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
