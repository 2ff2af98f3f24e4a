//! Where the edge of a picture cuts through the tissue. Such an edge is no rim: the cells beyond it are unseen.

use serde::{Deserialize, Serialize};

use super::algebra::dot;
use super::report::View;
use crate::engine::Point;
use crate::measure::groups::Groups;
use crate::measure::mesh::{LONGEST_EDGE, Neighbourhood};
use crate::measure::points::distance;
use crate::measure::statistics::median;

/// The line `normal · point = offset`, with the picture on the side of the smaller values.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Cut {
    normal: Point,
    offset: f64,
}

impl Cut {
    /// Just outside all the points.
    fn beside(points: &[Point], normal: Point) -> Self {
        let heights = points.iter().map(|point| dot(point, &normal));
        Self {
            normal,
            offset: heights.fold(f64::NEG_INFINITY, f64::max),
        }
    }

    fn depth(self, point: Point) -> f64 {
        self.offset - dot(&point, &self.normal)
    }

    /// Whether cells line this side as the rim of a colony would not. `pitch` is the usual distance between
    /// neighbours.
    fn is_lined(self, points: &[Point], pitch: f64) -> bool {
        /// In pitches: the depth of a row, the widest gap in it, and the shortest cut that can be told from a rim.
        const ROW: f64 = 1.2;
        const GAP: f64 = 2.5;
        const SHORTEST: f64 = 12.0;
        /// A disc's outermost row is half as long as its fourth. One that has lost three rows to a cut has this.
        const ABRUPT: f64 = 0.75;
        let along = |point: &Point| dot(point, &quarter_turn(self.normal)) / pitch;
        let length_of_row = |index: usize| {
            let in_row = |point: &&Point| (self.depth(**point) / (ROW * pitch)) as usize == index;
            let mut row: Vec<f64> = points.iter().filter(in_row).map(along).collect();
            row.sort_by(f64::total_cmp);
            let gaps = row.windows(2).map(|two| two[1] - two[0]);
            gaps.filter(|&gap| gap < GAP).sum::<f64>()
        };
        let extent = points.iter().map(along).fold(f64::NEG_INFINITY, f64::max)
            - points.iter().map(along).fold(f64::INFINITY, f64::min);
        // A small field has no long cut. But a facet of a hexagon is 0.58 of its width at most.
        let (outermost, facet) = (length_of_row(0), 0.58 * extent + GAP);
        outermost > facet || outermost > SHORTEST.max(ABRUPT * length_of_row(3))
    }
}

fn quarter_turn([x, y]: Point) -> Point {
    [-y, x]
}

/// The sides of the rectangle about the points that has an edge along `axis`: right, top, left and bottom.
fn sides(points: &[Point], axis: Point) -> [Cut; 4] {
    let mut normal = axis;
    [(); 4].map(|()| {
        let next = quarter_turn(normal);
        Cut::beside(points, std::mem::replace(&mut normal, next))
    })
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Window {
    pub view: View,
    cuts: Vec<Cut>,
}

impl Window {
    /// Lengths are in spacings. Without a `view`, it is recognised.
    pub fn new(points: &[Point], view: Option<View>) -> Self {
        let mesh = Neighbourhood::of(points);
        let whole = |view| Self {
            view,
            cuts: Vec::new(),
        };
        let edges = (0..mesh.hull.len())
            .map(|k| [k, (k + 1) % mesh.hull.len()].map(|k| points[mesh.hull[k]]));
        let directions = edges.filter(|[a, b]| a != b).map(|[a, b]| {
            let length = distance(a, b);
            (length, [(b[0] - a[0]) / length, (b[1] - a[1]) / length])
        });
        let directions: Vec<(f64, Point)> = directions.collect();
        let longest = directions.iter().max_by(|a, b| a.0.total_cmp(&b.0));
        let (Some(&(_, slant)), false) = (longest, mesh.edges.is_empty()) else {
            return whole(view.unwrap_or(View::Colony));
        };
        let pitch = median(mesh.edges.iter().copied());
        let lined = |axis| sides(points, axis).map(|side| side.is_lined(points, pitch));
        let count = |axis| lined(axis).iter().filter(|&&is_cut| is_cut).count();
        let upright = count([1.0, 0.0]);
        let axis = if count(slant) > upright.max(2) {
            slant
        } else {
            [1.0, 0.0]
        };
        match view {
            Some(View::Field) => {
                // A corner of the hull hardly matters, so its longest edges stand for the others.
                const MOST_CUTS: usize = 64;
                let mut directions = directions;
                directions.sort_by(|a, b| b.0.total_cmp(&a.0));
                let outward = |&(_, edge): &(f64, Point)| Cut::beside(points, quarter_turn(edge));
                let mut window = Self::rectangle(points, axis, [true; 4]);
                window
                    .cuts
                    .extend(directions.iter().take(MOST_CUTS).map(outward));
                window
            }
            Some(view) => whole(view),
            None if count(axis) > 0 => Self::rectangle(points, axis, lined(axis)),
            None => whole(colonies(points, pitch)),
        }
    }

    fn rectangle(points: &[Point], axis: Point, is_cut: [bool; 4]) -> Self {
        let sides = sides(points, axis);
        Self {
            view: View::Field,
            cuts: (0..4).filter(|&k| is_cut[k]).map(|k| sides[k]).collect(),
        }
    }

    /// The distance to the nearest cut; infinite without one.
    pub fn depth(&self, point: Point) -> f64 {
        (self.cuts.iter().map(|cut| cut.depth(point))).fold(f64::INFINITY, f64::min)
    }
}

/// There are several if the second largest group has ten cells, and a twentieth of the largest.
fn colonies(points: &[Point], pitch: f64) -> View {
    let mut sizes = Groups::linked(points, LONGEST_EDGE * pitch).sizes();
    sizes.sort_unstable();
    match sizes[..] {
        [.., second, first] if second >= 10 && 20 * second >= first => View::Colonies,
        _ => View::Colony,
    }
}
