//! A scene as SVG elements: spheres by radial gradients, from the back to the front, and none that is hidden.

use std::f32::consts::TAU;
use std::fmt::Write;

use super::Look;
use super::scene::Scene;
use super::shapes::{AMBIENT, Patch, Plane, Sphere};
use crate::plot::Colour;

/// The corners of a polygon that stands for a circle.
const CORNERS: usize = 40;

type Place = [f32; 2];

impl Scene {
    /// Its lengths must be CSS pixels.
    pub(super) fn svg(&self) -> String {
        let (mut out, mut gradients) = (String::new(), Vec::new());
        let look = |patch: &Patch| &self.looks[usize::from(patch.look)];
        self.write_wires(&mut out, false);
        for (sphere, arrowhead, _) in &self.spheres {
            let shades = (sphere.colours, sphere.gloss);
            let known = gradients.iter().position(|it| *it == shades);
            let id = known.unwrap_or(gradients.len());
            if known.is_none() {
                gradients.push(shades);
                write_gradient(&mut out, id, sphere);
            }
            write_sphere(&mut out, id, sphere);
            (arrowhead.iter()).for_each(|it| write_patch(&mut out, it, look(it), &[]));
        }
        for body in &self.bodies {
            write_patch(&mut out, body, look(body), &self.bodies);
        }
        (self.marks.iter()).for_each(|it| write_patch(&mut out, it, look(it), &[]));
        self.write_wires(&mut out, true);
        out
    }

    fn write_wires(&self, out: &mut String, in_front: bool) {
        let wires = Vec::from_iter(self.wires.iter().filter(|it| it.is_in_front == in_front));
        for alike in wires.chunk_by(|a, b| a.colour == b.colour) {
            *out += "<path class=\"wall\" d=\"";
            for [[x, y], [u, v]] in alike.iter().map(|wire| wire.ends) {
                write!(out, "M{x:.1} {y:.1}L{u:.1} {v:.1}").ok();
            }
            let (colour, width) = (alike[0].colour, alike[0].width);
            let (ink, opacity) = (colour.css(), colour.alpha);
            writeln!(
                out,
                r#"" stroke="{ink}" stroke-width="{width}" opacity="{opacity}"/>"#
            )
            .ok();
        }
    }
}

/// The light of [`Painter::sphere`](super::shapes::Painter::sphere), as near as circles about the highlight come.
fn write_gradient(out: &mut String, id: usize, sphere: &Sphere) {
    let [dark, lit] = sphere.colours;
    let lit_by = |share: f32| dark.mix(lit, (AMBIENT + (1.0 - AMBIENT) * share).into());
    let shine = |share: f32| lit.mix(Colour::hex(0xffffff), (share * sphere.gloss).into());
    let stops = [
        (0.0, shine(1.0)),
        (0.1, shine(0.6)),
        (0.25, lit_by(0.96)),
        (0.5, lit_by(0.78)),
        (0.8, lit_by(0.42)),
        (1.0, lit_by(0.0)),
    ];
    write!(
        out,
        r#"<radialGradient id="ball-{id}" cx=".39" cy=".36" r=".67" fx=".37" fy=".34">"#
    )
    .ok();
    for (offset, colour) in stops {
        write!(
            out,
            r#"<stop offset="{offset}" stop-color="{}"/>"#,
            colour.css()
        )
        .ok();
    }
    *out += "</radialGradient>\n";
}

fn write_sphere(out: &mut String, id: usize, sphere: &Sphere) {
    let ([x, y, _], radius) = (sphere.centre, sphere.radius);
    let (ink, edge) = (sphere.colours[0].css(), (0.04 * radius).min(0.6));
    let paint = format!(r#"fill="url(#ball-{id})" stroke="{ink}" stroke-width="{edge:.2}""#);
    match sphere.cut {
        None => writeln!(
            out,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {paint}/>"#
        )
        .ok(),
        Some(cut) => {
            let outline = remnant(radius, cut).map(|[u, v]| [x + u, y + v]);
            writeln!(out, r#"<polygon points="{}" {paint}/>"#, listed(outline)).ok()
        }
    };
}

/// The outline of what a cut leaves of a sphere. It is convex, so it is that of its farthest point in each direction.
fn remnant(radius: f32, Plane { normal, beyond }: Plane) -> impl Iterator<Item = Place> {
    let section = (radius * radius - beyond * beyond).max(0.0).sqrt();
    directions().map(move |[u, v]| {
        let along = u * normal[0] + v * normal[1];
        if radius * along + beyond <= 0.0 {
            return [radius * u, radius * v];
        }
        let scale = section / (1.0 - along * along).max(1e-9).sqrt();
        [(u, normal[0]), (v, normal[1])].map(|(c, n)| (c - along * n) * scale - beyond * n)
    })
}

/// A disc shares what it overlaps with the `others`, which lie in its plane.
fn write_patch(out: &mut String, patch: &Patch, look: &Look, others: &[Patch]) {
    let ([x, y], [[a, b], [c, d]], radius) = (patch.centre, patch.axes, patch.radius);
    let edge = (look.edge_width as f32 * radius).min(1.5);
    let mut outline: Vec<Place> = match &look.corners[..] {
        [] => Vec::from_iter(directions().map(|it| it.map(|c| c * (radius - 0.5 * edge)))),
        corners => Vec::from_iter(corners.iter().map(|it| it.map(|c| c as f32 * radius))),
    };
    for other in others {
        let [dx, dy] = [other.centre[0] - x, other.centre[1] - y];
        let [u, v] = [d * dx - c * dy, a * dy - b * dx].map(|it| it / (a * d - b * c));
        let square = u * u + v * v;
        if square > 0.0 && square < (radius + other.radius).powi(2) {
            // They part along the line through the points where their rims cross.
            let reach = 0.5 * (square + radius * radius - other.radius * other.radius);
            outline = clipped(&outline, |[p, q]| p * u + q * v - reach);
        }
    }
    let placed = outline
        .iter()
        .map(|[u, v]| [x + a * u + c * v, y + b * u + d * v]);
    write!(
        out,
        r#"<polygon points="{}" fill="{}""#,
        listed(placed),
        look.fill.css()
    )
    .ok();
    if edge > 0.0 {
        write!(
            out,
            r#" stroke="{}" stroke-width="{edge:.2}""#,
            look.edge.css()
        )
        .ok();
    }
    *out += "/>\n";
}

/// The part of a convex polygon where a linear `excess` is not positive.
fn clipped(corners: &[Place], excess: impl Fn(Place) -> f32) -> Vec<Place> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [here, there] = [from, to].map(&excess);
        kept.extend((here <= 0.0).then_some(from));
        if (here <= 0.0) != (there <= 0.0) {
            kept.push([0, 1].map(|k| from[k] + (to[k] - from[k]) * here / (here - there)));
        }
    }
    kept
}

fn directions() -> impl Iterator<Item = Place> {
    let angles = (0..CORNERS).map(|corner| f64::from(TAU * corner as f32 / CORNERS as f32));
    angles.map(|angle| [libm::cos(angle) as f32, libm::sin(angle) as f32])
}

fn listed(places: impl Iterator<Item = Place>) -> String {
    places.map(|[x, y]| format!("{x:.1},{y:.1} ")).collect()
}
