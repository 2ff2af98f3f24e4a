//! A part of the plane or of space: a disc or a box.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Coordinates, Error, Packing, ROW_HEIGHT, coordinates::check_axes, packing::LAYER_HEIGHT, within,
};
use crate::engine::{Xyz, difference, dot, resized};

/// A part of the plane or of space, where a disc is a ball. Lengths are in µm, and in a file the centre is the origin unless it is given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "shape", rename_all = "lowercase", try_from = "RegionFields")]
#[schemars(!try_from, deny_unknown_fields)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Region {
    Disc {
        #[schemars(default = "Coordinates::implied")]
        centre: Coordinates,
        #[schemars(range(min = 0))]
        radius: f64,
    },
    Box {
        #[schemars(default = "Coordinates::implied")]
        centre: Coordinates,
        #[schemars(inner(range(min = 0)))]
        size: Coordinates,
    },
}

/// Read flat, as a start is, so that an error keeps its path.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a `shape`")]
struct RegionFields {
    shape: Shape,
    #[serde(default = "Coordinates::implied")]
    centre: Coordinates,
    radius: Option<f64>,
    size: Option<Coordinates>,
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
            (Shape::Box, ..) => Err(
                "a box needs a `size`, as [width, height] and in space its depth, and has no `radius`",
            ),
        }
    }
}

impl Region {
    pub(crate) fn centre(&self) -> Coordinates {
        let (Self::Disc { centre, .. } | Self::Box { centre, .. }) = *self;
        centre
    }

    pub(super) fn centre_mut(&mut self) -> &mut Coordinates {
        let (Self::Disc { centre, .. } | Self::Box { centre, .. }) = self;
        centre
    }

    fn packing(&self) -> Packing {
        Packing(self.centre().len())
    }

    /// The centre, and half the extent along each axis. In a plane there is no depth.
    pub(crate) fn bounds<const N: usize>(&self) -> [[f64; N]; 2] {
        let half = match *self {
            Self::Disc { centre, radius } => centre.map(|_| radius),
            Self::Box { size, .. } => size.map(|side| side / 2.0),
        };
        [self.centre().array(), half.array()]
    }

    /// The edge counts as inside.
    pub(crate) fn holds<const N: usize>(&self, point: [f64; N]) -> bool {
        self.holder(0.0)(resized(point))
    }

    /// What tells whether the region holds a point once it has grown by `margin` on every side.
    #[inline(always)]
    pub(crate) fn holder(&self, margin: f64) -> impl Fn(Xyz) -> bool + use<> {
        let [centre, half] = self.bounds();
        let (half, is_round) = (half.map(|h| h + margin), matches!(self, Self::Disc { .. }));
        move |point| {
            let offset = difference(point, centre);
            match is_round {
                true => dot(offset, offset) <= half[0] * half[0],
                false => (0..3).all(|axis| offset[axis].abs() <= half[axis]),
            }
        }
    }

    /// In a plane, its area.
    pub(crate) fn volume(&self) -> f64 {
        match *self {
            Self::Disc { centre, radius } => {
                (centre.iter()).fold(self.packing().unit_ball(), |volume, _| volume * radius)
            }
            Self::Box { size, .. } => size.iter().product(),
        }
    }

    /// The region in which half of each extent has gone through `change`.
    pub(crate) fn with_halves(self, change: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Disc { centre, radius } => Self::Disc {
                centre,
                radius: change(radius),
            },
            Self::Box { centre, size } => Self::Box {
                centre,
                size: size.map(|side| 2.0 * change(side / 2.0)),
            },
        }
    }

    /// The region with its edge moved inwards by `margin`, as far as it can go.
    pub(crate) fn inset(&self, margin: f64) -> Self {
        self.with_halves(|half| (half - margin).max(0.0))
    }

    /// The nearest point that the region holds.
    pub(crate) fn confine(&self, point: Xyz) -> Xyz {
        if self.holds(point) {
            return point;
        }
        let [centre, half]: [Xyz; 2] = self.bounds();
        // Just inside, so that rounding cannot leave it out.
        let slack = 1e-14 * (centre.iter().chain(&half)).fold(0.0, |sum, it| sum + it.abs());
        let offset = difference(point, centre);
        [0, 1, 2].map(|axis| {
            let most = (half[axis] - slack).max(0.0);
            centre[axis]
                + match self {
                    Self::Disc { .. } => offset[axis] * most / dot(offset, offset).sqrt(),
                    Self::Box { .. } => offset[axis].clamp(-most, most),
                }
        })
    }

    /// How many layers, rows and columns of a lattice lie on either side of the centre.
    fn lattice_reach(&self, spacing: f64) -> [f64; 3] {
        let [_, [a, b, c]] = self.bounds();
        let layers = (c / (spacing * LAYER_HEIGHT)).floor();
        // The rows of other layers lie between those of the middle one.
        let rows = (b / (spacing * ROW_HEIGHT)).floor() + layers.min(1.0);
        [layers, rows, (a / spacing).ceil()]
    }

    /// About how many [`Self::sites`] there are, found without listing them.
    pub(crate) fn site_count(&self, spacing: f64) -> f64 {
        let [layers, rows, columns] = self.lattice_reach(spacing);
        let share = match self {
            Self::Disc { .. } => self.packing().unit_ball() / self.packing().power(2.0),
            Self::Box { .. } => 1.0,
        };
        share * (2.0 * layers + 1.0) * (2.0 * rows + 1.0) * (2.0 * columns).max(1.0)
    }

    /// The sites in it of a [`Packing`] through its centre, row by row.
    pub(crate) fn sites(&self, spacing: f64) -> Vec<Xyz> {
        let [[x, y, z], _] = self.bounds();
        let [layers, rows, columns] = self.lattice_reach(spacing).map(|count| count as i32);
        let (mut sites, holds) = (Vec::new(), self.holder(0.0));
        for layer in -layers..=layers {
            // Every third layer lies straight above the first.
            let stage = layer.rem_euclid(3);
            for row in -rows..=rows {
                let site = |column: i32| {
                    [
                        x + spacing * (f64::from(column) + f64::from((row + stage) & 1) / 2.0),
                        y + spacing * ROW_HEIGHT * (f64::from(row) + f64::from(stage) / 3.0),
                        z + spacing * LAYER_HEIGHT * f64::from(layer),
                    ]
                };
                sites.extend((-columns..=columns).map(site).filter(|&site| holds(site)));
            }
        }
        sites
    }

    /// `field` is the path to it, and `extent` the largest coordinate.
    pub(super) fn validate(
        &self,
        field: &str,
        dimensions: usize,
        extent: f64,
    ) -> Result<(), Error> {
        validate_point(
            &format!("{field}.centre"),
            self.centre(),
            dimensions,
            -extent..=extent,
        )?;
        // Any size will do, since a huge one is the plain way to say "everywhere".
        let sizes = 0.0..=1e100;
        match *self {
            Self::Disc { radius, .. } => within(format_args!("{field}.radius"), radius, sizes),
            Self::Box { size, .. } => {
                validate_point(&format!("{field}.size"), size, dimensions, sizes)
            }
        }
    }
}

pub(super) fn validate_point(
    field: &str,
    point: Coordinates,
    dimensions: usize,
    range: std::ops::RangeInclusive<f64>,
) -> Result<(), Error> {
    check_axes(field, point.len(), dimensions)?;
    (point.iter().enumerate())
        .try_for_each(|(axis, &at)| within(format_args!("{field}[{axis}]"), at, range.clone()))
}
