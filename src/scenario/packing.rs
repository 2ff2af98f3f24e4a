//! The densest lattice: triangular in a plane, and face-centred cubic in space.
//!
//! The second is a stack of the first, so a plane is the layer through the origin.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::sorted_by;
use crate::engine::Xyz;

/// The height of a row of a triangular lattice, in spacings.
pub(crate) const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;
/// That of a layer.
pub(super) const LAYER_HEIGHT: f64 = 0.816_496_580_927_726;

/// A layer, a row of it, and a place in that row.
pub(crate) type Site = [i64; 3];

/// Half of the steps to a site's neighbours, with those within its layer first.
const STEPS: [Site; 6] = [
    [0, 0, 1],
    [0, 1, 0],
    [0, -1, 1],
    [1, 0, 0],
    [1, -1, 0],
    [1, 0, -1],
];

/// The geometry of so many dimensions. A *volume* in a plane is an area, and a *ball* a disc.
#[derive(Clone, Copy)]
pub(crate) struct Packing(pub usize);

impl Packing {
    pub fn is_flat(self) -> bool {
        self.0 == 2
    }

    /// The volume of a cube of this side.
    pub fn power(self, side: f64) -> f64 {
        side * side * if self.is_flat() { 1.0 } else { side }
    }

    /// The side of a cube of this volume.
    pub fn root(self, volume: f64) -> f64 {
        if self.is_flat() {
            volume.sqrt()
        } else {
            libm::cbrt(volume)
        }
    }

    /// The volume of a ball of radius 1.
    pub fn unit_ball(self) -> f64 {
        if self.is_flat() { PI } else { 4.0 / 3.0 * PI }
    }

    /// That which each site takes up, at a spacing of 1.
    pub fn unit_site(self) -> f64 {
        if self.is_flat() {
            ROW_HEIGHT
        } else {
            FRAC_1_SQRT_2
        }
    }

    /// A radius, in spacings, that holds so many sites about the origin. A site lies within 1/√3 of all of its
    /// volume in a plane, and within 1/√2 in space.
    pub fn radius_for(self, count: usize) -> f64 {
        let [bulk, edge] = if self.is_flat() {
            [0.526, 0.58]
        } else {
            [0.553, 0.71]
        };
        bulk * self.root(count as f64) + edge
    }

    pub fn neighbours(self, site: Site) -> impl Iterator<Item = Site> {
        let steps = STEPS[..3 * (self.0 - 1)].iter();
        steps.flat_map(move |step| [1, -1].map(|sign| [0, 1, 2].map(|k| site[k] + sign * step[k])))
    }

    /// A site within a spacing of a `point`, which is given in spacings.
    pub fn site_near(point: Xyz) -> Site {
        let layer = (point[2] / LAYER_HEIGHT).round();
        let row = (point[1] / ROW_HEIGHT - layer / 3.0).round();
        [layer, row, (point[0] - (row + layer) / 2.0).round()].map(|it| it as i64)
    }

    pub fn position(site: Site, spacing: f64) -> Xyz {
        let [layer, row, place] = site.map(|it| it as f64);
        [
            spacing * (place + (row + layer) / 2.0),
            spacing * (row + layer / 3.0) * ROW_HEIGHT,
            spacing * layer * LAYER_HEIGHT,
        ]
    }

    /// The `count` sites nearest the origin, the nearest first.
    pub fn sites_outwards(self, count: usize) -> Vec<Site> {
        let radius = self.radius_for(count);
        let span = (radius / LAYER_HEIGHT) as i64 + 1;
        let square = |&[l, r, k]: &Site| (l * l + r * r + k * k + l * r + l * k + r * k) as f64;
        let mut sites = Vec::new();
        let layers = if self.is_flat() { 0 } else { span };
        for layer in -layers..=layers {
            for row in -span..=span {
                let line = (-span..=span).map(|place| [layer, row, place]);
                sites.extend(line.filter(|site| square(site) <= radius * radius));
            }
        }
        let mut sites = sorted_by(sites, square);
        sites.truncate(count);
        sites
    }
}

/// A number by which sites are in order of their layers, rows and places.
pub(crate) fn reading_order([layer, row, place]: Site) -> f64 {
    (((layer << 16) + row) as f64) * 65_536.0 + place as f64
}
