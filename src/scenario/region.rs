//! A part of the plane: a disc or a box.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, within};

/// The height of a row of a triangular lattice, in spacings.
pub(crate) const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;

/// A part of the plane. Lengths are in µm, and in a file the centre is the origin unless it is given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "shape", rename_all = "lowercase", try_from = "RegionFields")]
#[schemars(!try_from, deny_unknown_fields)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Region {
    Disc {
        #[schemars(default)]
        centre: [f64; 2],
        #[schemars(range(min = 0))]
        radius: f64,
    },
    Box {
        #[schemars(default)]
        centre: [f64; 2],
        #[schemars(inner(range(min = 0)))]
        size: [f64; 2],
    },
}

/// Read flat, as a start is, so that an error keeps its path.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a `shape`")]
struct RegionFields {
    shape: Shape,
    #[serde(default)]
    centre: [f64; 2],
    radius: Option<f64>,
    size: Option<[f64; 2]>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Disc,
    Box,
}

impl TryFrom<RegionFields> for Region {
    type Error = &'static str;

    fn try_from(fields: RegionFields) -> Result<Self, Self::Error> {
        let centre = fields.centre;
        match (fields.shape, fields.radius, fields.size) {
            (Shape::Disc, Some(radius), None) => Ok(Self::Disc { centre, radius }),
            (Shape::Box, None, Some(size)) => Ok(Self::Box { centre, size }),
            (Shape::Disc, ..) => Err("a disc needs a `radius`, and has no `size`"),
            (Shape::Box, ..) => {
                Err("a box needs a `size`, as [width, height], and has no `radius`")
            }
        }
    }
}

impl Region {
    /// The centre, and half the width and height.
    pub(crate) fn bounds(&self) -> [[f64; 2]; 2] {
        match *self {
            Self::Disc { centre, radius } => [centre, [radius; 2]],
            Self::Box { centre, size } => [centre, size.map(|side| side / 2.0)],
        }
    }

    /// The edge counts as inside.
    pub(crate) fn holds(&self, point: [f64; 2]) -> bool {
        self.is_near(point, 0.0)
    }

    /// Whether the region holds a point once it has grown by `margin` on every side.
    pub(crate) fn is_near(&self, [x, y]: [f64; 2], margin: f64) -> bool {
        let [centre, half] = self.bounds();
        let ([dx, dy], [a, b]) = ([x - centre[0], y - centre[1]], half.map(|h| h + margin));
        match self {
            Self::Disc { .. } => dx * dx + dy * dy <= a * a,
            Self::Box { .. } => dx.abs() <= a && dy.abs() <= b,
        }
    }

    pub(crate) fn area(&self) -> f64 {
        match *self {
            Self::Disc { radius, .. } => std::f64::consts::PI * radius * radius,
            Self::Box { size, .. } => size[0] * size[1],
        }
    }

    /// The region with its edge moved inwards by `margin`, as far as it can go.
    pub(crate) fn inset(&self, margin: f64) -> Self {
        let [centre, half] = self.bounds();
        let [a, b] = half.map(|half| (half - margin).max(0.0));
        match self {
            Self::Disc { .. } => Self::Disc { centre, radius: a },
            Self::Box { .. } => Self::Box {
                centre,
                size: [2.0 * a, 2.0 * b],
            },
        }
    }

    /// The nearest point that the region holds.
    pub(crate) fn confine(&self, point: [f64; 2]) -> [f64; 2] {
        if self.holds(point) {
            return point;
        }
        let [centre, half] = self.bounds();
        // Just inside, so that rounding cannot leave it out.
        let slack = 1e-14 * (centre[0].abs() + centre[1].abs() + half[0] + half[1]);
        let [dx, dy] = [point[0] - centre[0], point[1] - centre[1]];
        [0, 1].map(|axis| {
            let (offset, most) = ([dx, dy][axis], (half[axis] - slack).max(0.0));
            centre[axis]
                + match self {
                    Self::Disc { .. } => offset * most / (dx * dx + dy * dy).sqrt(),
                    Self::Box { .. } => offset.clamp(-most, most),
                }
        })
    }

    /// How many rows and columns of a lattice lie on either side of the centre.
    fn lattice_reach(&self, spacing: f64) -> [f64; 2] {
        let [_, [a, b]] = self.bounds();
        [(b / (spacing * ROW_HEIGHT)).floor(), (a / spacing).ceil()]
    }

    /// About how many [`Self::sites`] there are, found without listing them.
    pub(crate) fn site_count(&self, spacing: f64) -> f64 {
        let [rows, columns] = self.lattice_reach(spacing);
        let share = match self {
            Self::Disc { .. } => std::f64::consts::FRAC_PI_4,
            Self::Box { .. } => 1.0,
        };
        share * (2.0 * rows + 1.0) * (2.0 * columns).max(1.0)
    }

    /// The sites in it of a triangular lattice through its centre, row by row.
    pub(crate) fn sites(&self, spacing: f64) -> Vec<[f64; 2]> {
        let [[x, y], _] = self.bounds();
        let [rows, columns] = self.lattice_reach(spacing).map(|count| count as i32);
        let site = |row: i32, column: i32| {
            let across = f64::from(column) + f64::from(row & 1) / 2.0;
            [
                x + spacing * across,
                y + spacing * ROW_HEIGHT * f64::from(row),
            ]
        };
        (-rows..=rows)
            .flat_map(|row| (-columns..=columns).map(move |column| site(row, column)))
            .filter(|&site| self.holds(site))
            .collect()
    }

    /// `field` is the path to it, and `extent` the largest coordinate.
    pub(super) fn validate(&self, field: &str, extent: f64) -> Result<(), Error> {
        let [centre, _] = self.bounds();
        for (axis, at) in centre.into_iter().enumerate() {
            within(format_args!("{field}.centre[{axis}]"), at, -extent..=extent)?;
        }
        // Any size will do, since a huge one is the plain way to say "everywhere".
        let sizes = 0.0..=1e100;
        match *self {
            Self::Disc { radius, .. } => within(format_args!("{field}.radius"), radius, sizes),
            Self::Box { size, .. } => (0..2).try_for_each(|axis| {
                within(
                    format_args!("{field}.size[{axis}]"),
                    size[axis],
                    sizes.clone(),
                )
            }),
        }
    }
}
