//! What lies under the cells: a soft shading for each cue, and the dish with its wall.

use std::fmt::Write;

use super::Eye;
use super::raster::{Raster, premultiplied};
use crate::behaviour::taxis;
use crate::engine::{self, Xyz};
use crate::plot::axes::round_up;
use crate::plot::{CellPanel, Colour, Point, Theme};
use crate::scenario::{CueShape, Region, Scenario};

/// The colour of each cue in turn, in both themes. None is near those of the first two types.
pub(crate) const TINTS: [Colour; 4] = [
    Colour::hex(0x1f9e78),
    Colour::hex(0xd1569a),
    Colour::hex(0xe08a2e),
    Colour::hex(0x8672e0),
];
/// The opacity of a cue where it is highest.
pub(crate) const DEEPEST: f64 = 0.4;
/// The opacity of a ramp's contour lines.
const CONTOUR: f64 = 0.2;
/// A spot is too faint to draw beyond this many widths.
const SPOT_REACH: f64 = 3.5;
/// The thickness of the wall in CSS pixels. It stands outside the dish.
const WALL: f64 = 2.5;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Ground {
    pub cues: Vec<CueShape>,
    pub dish: Option<Region>,
    /// For each type with cells that a ramp moves, its direction, of unit length.
    pub drifts: Vec<Xyz>,
    pub in_space: bool,
}

/// A cue as it lies on a picture, in CSS pixels.
enum Shade {
    /// Heights are distances along `uphill`, from the picture's first corner.
    Ramp {
        uphill: Point,
        /// The heights at which the shading begins, and at which it is deepest.
        ends: [f64; 2],
        /// The height of one contour line, and the distance to the next.
        contours: [f64; 2],
    },
    Spot {
        centre: Point,
        width: f64,
    },
}

fn direction(vector: Xyz) -> Option<Xyz> {
    let length = libm::hypot(libm::hypot(vector[0], vector[1]), vector[2]);
    (length > 0.0).then(|| vector.map(|c| c / length))
}

fn unit([x, y]: Point) -> Option<Point> {
    let length = libm::hypot(x, y);
    (length > 0.0).then(|| [x / length, y / length])
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The value of a spot at so many `widths` from its centre.
fn bell(widths: f64) -> f64 {
    let (centre, width) = ([0.0; 2].into(), 1.0);
    CueShape::Spot { centre, width }.value([widths, 0.0, 0.0])
}

/// The least and greatest height in a box of this centre and these half sides.
fn heights(uphill: Point, [centre, half]: [Point; 2]) -> [f64; 2] {
    let (middle, reach) = (dot(uphill, centre), dot(uphill.map(f64::abs), half));
    [middle - reach, middle + reach]
}

/// The colours of the wall, and of what lies beyond it.
fn wall_colours(theme: &Theme) -> [Colour; 2] {
    [theme.muted, theme.background.mix(theme.grid, 0.6)]
}

impl Ground {
    pub fn of(scenario: &Scenario) -> Self {
        let types = scenario.types_with_cells().map(|p| &scenario.types[p]);
        Self {
            cues: scenario.cues.iter().map(|cue| cue.shape).collect(),
            dish: scenario.dish,
            drifts: types
                .filter_map(|kind| direction(taxis::drift(scenario, kind)))
                .collect(),
            in_space: scenario.dimensions > 2,
        }
    }

    /// The nearest point that is at least `margin` inside any dish.
    pub fn confine(&self, point: Xyz, margin: f64) -> Xyz {
        (self.dish).map_or(point, |dish| dish.inset(margin).confine(point))
    }

    /// The centre and the radius of the least ball that holds the dish.
    pub fn globe(&self) -> Option<(Xyz, f64)> {
        let [centre, half] = self.dish?.bounds();
        Some(match self.dish? {
            Region::Disc { radius, .. } => (centre, radius),
            Region::Box { .. } => (centre, engine::dot(half, half).sqrt()),
        })
    }

    /// What is painted behind the cells. In space that is the shadow of each cue, and no wall. The gradient of a ramp is
    /// then the share of its direction that lies across the line of sight.
    pub fn seen_by(&self, eye: &Eye) -> Self {
        if !self.in_space {
            return self.clone();
        }
        let shadow = |&cue: &CueShape| match cue {
            CueShape::Spot { centre, width } => CueShape::Spot {
                centre: eye.projects(centre.array()).into(),
                width,
            },
            CueShape::Ramp { gradient } => CueShape::Ramp {
                gradient: (eye.projects(direction(gradient.array()).unwrap_or_default())).into(),
            },
        };
        Self {
            cues: self.cues.iter().map(shadow).collect(),
            in_space: true,
            ..Self::default()
        }
    }

    /// The centre and the half sides of the dish on a picture.
    fn dish_on(&self, panel: &CellPanel) -> Option<[Point; 2]> {
        let [centre, half] = self.dish?.bounds();
        Some([panel.at(centre), half.map(|half| half * panel.zoom())])
    }

    /// A ramp has no top, so its shading spans the dish, or else the view. Its contour lines are fixed in
    /// the plane, and show the cells' progress while the view follows them.
    fn shades(&self, panel: &CellPanel) -> impl Iterator<Item = (Shade, Colour)> {
        let cues = self.cues.iter().zip(TINTS.into_iter().cycle());
        cues.filter_map(|(&cue, mut tint)| {
            let shade = match cue {
                CueShape::Spot { centre, width } => Shade::Spot {
                    centre: panel.at(centre.array()),
                    width: width * panel.zoom(),
                },
                CueShape::Ramp { gradient } => {
                    let [x, y] = gradient.array();
                    let uphill = unit([x, -y])?;
                    if self.in_space {
                        tint.alpha = libm::hypot(x, y).min(1.0);
                    }
                    let spanned = self.dish_on(panel).unwrap_or([panel.frame.centre(); 2]);
                    let gap = round_up(panel.span / 10.0) * panel.zoom();
                    Shade::Ramp {
                        uphill,
                        ends: heights(uphill, spanned),
                        contours: [dot(uphill, panel.at([0.0; 2])).rem_euclid(gap), gap],
                    }
                }
            };
            Some((shade, tint))
        })
    }

    /// Paints on a raster that has `ratio` pixels to a CSS pixel. A pixel costs a look-up for each cue.
    pub(super) fn paint(&self, raster: &mut Raster, panel: &CellPanel, ratio: f64, theme: &Theme) {
        let middle = |pixel: usize| (pixel as f64 + 0.5) / ratio;
        for (shade, tint) in self.shades(panel) {
            match shade {
                Shade::Spot { centre, width } => {
                    let inks: [u32; 256] =
                        std::array::from_fn(|k| premultiplied(tint, DEEPEST * k as f64 / 255.0));
                    let along = |axis: usize, pixel: usize| {
                        (65535.0 * bell((middle(pixel) - centre[axis]) / width)) as u32
                    };
                    let columns: Vec<_> = (0..raster.width).map(|x| along(0, x)).collect();
                    raster.wash(|y, row| {
                        let height = along(1, y);
                        if height > 255 {
                            row.extend(columns.iter().map(|x| inks[((x * height) >> 24) as usize]));
                        }
                    });
                }
                Shade::Ramp {
                    uphill,
                    ends: [low, high],
                    contours: [first, gap],
                } => {
                    // The ink at every quarter of a pixel of height.
                    let [least, most] = heights(uphill, [panel.frame.centre(); 2]);
                    let ink = |step: usize| {
                        let height = least + step as f64 / (4.0 * ratio);
                        let depth = DEEPEST * ((height - low) / (high - low)).clamp(0.0, 1.0);
                        let off_line =
                            ((height - first + gap / 2.0).rem_euclid(gap) - gap / 2.0).abs();
                        let line = CONTOUR * (0.5 + ratio * (0.5 - off_line)).clamp(0.0, 1.0);
                        premultiplied(tint, tint.alpha * (depth + line * (1.0 - depth)))
                    };
                    let last = (4.0 * ratio * (most - least)) as usize;
                    let inks: Vec<_> = (0..=last).map(ink).collect();
                    // In 4096ths of a step.
                    let (stride, columns) = ((16384.0 * uphill[0]) as i32, raster.width as i32);
                    raster.wash(|y, row| {
                        let height = dot(uphill, [middle(0), middle(y)]) - least;
                        let from = (16384.0 * ratio * height) as i32;
                        let step = |x: i32| ((from + stride * x).max(0) >> 12) as usize;
                        row.extend((0..columns).map(|x| inks[step(x).min(last)]));
                    });
                }
            }
        }
        if let Some(dish) = self.dish_on(panel) {
            let [centre, half] = dish.map(|pair| pair.map(|length| length * ratio));
            let is_round = matches!(self.dish, Some(Region::Disc { .. }));
            paint_wall(raster, [centre, half], is_round, WALL * ratio, theme);
        }
    }

    /// The same as SVG elements, in CSS pixels.
    pub(super) fn svg(&self, panel: &CellPanel, theme: &Theme) -> String {
        let [width, height] = [panel.frame.width(), panel.frame.height()];
        let whole = format!("M0 0h{width}v{height}H0z");
        let mut out = String::new();
        for (k, (shade, tint)) in self.shades(panel).enumerate() {
            let [deepest, contour] = [DEEPEST, CONTOUR].map(|opacity| opacity * tint.alpha);
            let (tint, mut lines) = (tint.css(), String::new());
            let (kind, place, stops): (_, _, Vec<Point>) = match shade {
                Shade::Spot {
                    centre: [x, y],
                    width,
                } => (
                    "radial",
                    format!(r#"cx="{x:.2}" cy="{y:.2}" r="{:.2}""#, SPOT_REACH * width),
                    (0..=20)
                        .map(|step| f64::from(step) / 20.0)
                        .map(|share| [share, bell(SPOT_REACH * share)])
                        .collect(),
                ),
                Shade::Ramp {
                    uphill: [u, v],
                    ends,
                    contours: [first, gap],
                } => {
                    let [least, most] = heights([u, v], [panel.frame.centre(); 2]);
                    let [from, to] = [least, most].map(|end| ((end - first) / gap).ceil() as i32);
                    let [dx, dy] = [v, -u].map(|c| c * (width + height));
                    for level in (from..to).map(|line| first + gap * f64::from(line)) {
                        let [x, y] = [level * u - dx, level * v - dy];
                        write!(lines, "M{x:.2} {y:.2}l{:.2} {:.2}", 2.0 * dx, 2.0 * dy).ok();
                    }
                    let [[x1, y1], [x2, y2]] = ends.map(|end| [end * u, end * v]);
                    let place = format!(r#"x1="{x1:.2}" y1="{y1:.2}" x2="{x2:.2}" y2="{y2:.2}""#);
                    ("linear", place, vec![[0.0; 2], [1.0; 2]])
                }
            };
            out +=
                &format!(r#"<{kind}Gradient id="cue-{k}" gradientUnits="userSpaceOnUse" {place}>"#);
            for [offset, value] in stops {
                let opacity = deepest * value;
                out += &format!(
                    r#"<stop offset="{offset}" stop-color="{tint}" stop-opacity="{opacity:.3}"/>"#
                );
            }
            out += &format!("</{kind}Gradient>\n<path d=\"{whole}\" fill=\"url(#cue-{k})\"/>\n");
            if !lines.is_empty() {
                out += &format!("<path d=\"{lines}\" stroke=\"{tint}\" opacity=\"{contour}\"/>\n");
            }
        }
        if let Some([[x, y], half]) = self.dish_on(panel) {
            let [a, b] = half.map(|half| half + WALL / 2.0);
            let [left, right, top, bottom] = [x - a, x + a, y - b, y + b];
            let edge = match self.dish {
                Some(Region::Disc { .. }) => {
                    let arc = format!("A{a:.2} {a:.2} 0 0 0");
                    format!("M{left:.2} {y:.2}{arc} {right:.2} {y:.2}{arc} {left:.2} {y:.2}z")
                }
                _ => format!("M{left:.2} {top:.2}H{right:.2}V{bottom:.2}H{left:.2}z"),
            };
            let [wall, beyond] = wall_colours(theme).map(Colour::css);
            out += &format!(
                "<path d=\"{whole}{edge}\" fill=\"{beyond}\" fill-rule=\"evenodd\"/>\n\
                 <path id=\"wall\" d=\"{edge}\" fill=\"none\" stroke=\"{wall}\" stroke-width=\"{WALL}\"/>\n"
            );
        }
        out
    }
}

/// Lengths are in pixels. Only those near the wall need their distance from it.
fn paint_wall(raster: &mut Raster, dish: [Point; 2], is_round: bool, wall: f64, theme: &Theme) {
    let ([centre, [a, b]], [ink, beyond]) = (dish, wall_colours(theme));
    let (outside, columns) = (premultiplied(beyond, 1.0), raster.width);
    raster.wash(|y, row| {
        let dy = (y as f64 + 0.5 - centre[1]).abs();
        // Half the width of the dish in this row, once it has grown by a margin.
        let [inner, outer] = [-1.0, wall + 1.0].map(|margin| match is_round {
            _ if dy > b + margin => -1.0,
            true => ((a + margin).powi(2) - dy * dy).sqrt(),
            false => a + margin,
        });
        row.extend((0..columns).map(|x| {
            let dx = (x as f64 + 0.5 - centre[0]).abs();
            if dx < inner {
                return 0;
            } else if dx > outer {
                return outside;
            }
            let distance = match is_round {
                true => (dx * dx + dy * dy).sqrt() - a,
                false => (dx - a).max(dy - b),
            };
            let [covered, past] = [distance, distance - wall].map(|d| (d + 0.5).clamp(0.0, 1.0));
            premultiplied(ink.mix(beyond, past), covered)
        }));
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The colour at a point, on 400 × 200 pixels that show 200 × 100 µm about the origin.
    fn painted(cue: Option<CueShape>, dish: Option<Region>) -> impl Fn(Point) -> [u8; 3] {
        let ground = Ground {
            cues: Vec::from_iter(cue),
            dish,
            ..Ground::default()
        };
        let panel = CellPanel::new([200.0, 100.0], [0.0; 2], 100.0);
        let mut raster = Raster::default();
        raster.clear([400, 200], Theme::LIGHT.background);
        ground.paint(&mut raster, &panel, 2.0, &Theme::LIGHT);
        move |point| {
            let [x, y] = panel.at(point).map(|c| (2.0 * c) as usize);
            let [r, g, b, _] = raster.pixels[400 * y + x].to_le_bytes();
            [r, g, b]
        }
    }

    /// The share of the first tint's full depth that a colour on white has.
    fn depth([red, ..]: [u8; 3]) -> f64 {
        f64::from(255 - red) / f64::from(255 - TINTS[0].rgb[0]) / DEEPEST
    }

    #[test]
    fn the_shading_of_a_spot_is_its_value() {
        let spot = CueShape::Spot {
            centre: [30.0, 10.0].into(),
            width: 20.0,
        };
        let colour_at = painted(Some(spot), None);
        for point in [[30.0, 10.0], [50.0, 10.0], [30.0, -25.0], [-90.0, 40.0]] {
            let error = depth(colour_at(point)) - spot.value([point[0], point[1], 0.0]);
            assert!(error.abs() < 0.03, "{point:?}: {error}");
        }
    }

    #[test]
    fn a_ramp_deepens_uphill_in_any_direction_and_has_a_contour_through_the_origin() {
        for angle in 0..12 {
            let uphill = [libm::cos, libm::sin].map(|f| f(f64::from(angle)));
            let gradient = uphill.map(|c| 1e-3 * c).into();
            let colour_at = painted(Some(CueShape::Ramp { gradient }), None);
            let [low, near, line, high] =
                [-45.0, 3.0, 0.0, 45.0].map(|height| depth(colour_at(uphill.map(|c| c * height))));
            assert!(low < near && near < high, "{angle}: {low}, {near}, {high}");
            assert!(line > near + 0.1, "{angle}: {line}, {near}");
        }
        let flat = painted(
            Some(CueShape::Ramp {
                gradient: [0.0; 2].into(),
            }),
            None,
        );
        assert_eq!(flat([10.0; 2]), [255; 3]);
    }

    #[test]
    fn the_wall_stands_just_outside_the_dish() {
        let centre = [10.0, 5.0].into();
        let (radius, size) = (30.0, [60.0; 2].into());
        for dish in [
            Region::Disc { centre, radius },
            Region::Box { centre, size },
        ] {
            let colour_at = painted(None, Some(dish));
            let [wall, beyond] = wall_colours(&Theme::LIGHT).map(|colour| colour.rgb);
            for [u, v] in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                let found = [29.0, 31.2, 34.0].map(|r| colour_at([10.0 + r * u, 5.0 + r * v]));
                assert_eq!(found, [[255; 3], wall, beyond]);
            }
            assert_eq!(colour_at([37.0, 32.0]) == beyond, !dish.holds([37.0, 32.0]));
        }
    }
}
