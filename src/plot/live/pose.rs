//! How cells in space are turned and cut. The projection is orthographic, so a scale bar holds at every depth.

use serde::{Deserialize, Serialize};

use super::Cells;
use crate::engine::{Xyz, along, dot};
use crate::plot::Point;

/// The turn that a view begins with. It shows the face of a cut, and the ball behind that, and it looks along
/// no row of packed cells.
const FIRST_TURN: [f64; 2] = [40.0, 12.0];
/// A cut whose normal has less than this towards the viewer is seen too nearly edge on to work in.
const LEAST_FACING: f64 = 0.2;
/// A cut within this share of its range from the middle of the cells goes through it: just under half a slider's step.
const SNAP: f64 = 0.012;

/// What the user has chosen. The rest is as a view begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pose {
    /// In degrees: how far the side that faces z has swung to the right about y, and then downwards.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut: Option<Cut>,
}

/// A cut takes away all that has a greater z.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cut {
    None,
    /// It goes along with the cells.
    Middle,
    #[serde(untagged)]
    At(f64),
}

/// A pose as it applies to some cells. Those in a plane are seen from above, and whole.
#[derive(Clone, Copy)]
pub(crate) struct Eye {
    /// The directions to the right, upwards and towards the viewer.
    pub axes: [Xyz; 3],
    /// The z of the cut.
    pub cut: Option<f64>,
}

impl Pose {
    /// With nothing left open. A ball begins cut if it has a core to show.
    pub fn decided(self, cells: &Cells) -> Self {
        let first = match cells.hides_core() {
            true => Cut::Middle,
            false => Cut::None,
        };
        Self {
            turn: self.turn.or(Some(FIRST_TURN)),
            cut: self.cut.or(Some(first)),
        }
    }

    pub fn eye(self, cells: &Cells) -> Eye {
        if !cells.in_space {
            return Eye::ABOVE;
        }
        let Self { turn, cut } = self.decided(cells);
        let angles = turn.unwrap_or_default().map(f64::to_radians);
        let [(sin, cos), (dip, level)] = angles.map(libm::sincos);
        let [low, high] = cells.hull.heights;
        Eye {
            axes: [
                [cos, 0.0, sin],
                [dip * sin, level, -dip * cos],
                [-level * sin, dip, level * cos],
            ],
            cut: match cut {
                Some(Cut::Middle) => Some(cells.hull.centre[2]),
                // A ball that has shrunk or moved is still cut, and never cut away.
                Some(Cut::At(z)) => Some(z.min(high).max(low)),
                _ => None,
            },
        }
    }

    /// Swings the near side by so many degrees. It never tips over.
    pub fn swing(&mut self, right: f64, down: f64) {
        let [turn, tilt] = self.turn.unwrap_or(FIRST_TURN);
        let turn = (turn + right + 180.0).rem_euclid(360.0) - 180.0;
        self.turn = Some([turn, (tilt + down).clamp(-90.0, 90.0)]);
    }

    /// Cuts away a `share` of the cells' range, or without one goes through their middle. If the cut would not be seen,
    /// the view turns back to it.
    pub fn open(&mut self, share: Option<f64>, cells: &Cells) {
        let [low, high] = cells.hull.heights;
        let z = share.map(|share| high - share * (high - low));
        let z = z.filter(|z| (z - cells.hull.centre[2]).abs() > SNAP * (high - low));
        self.cut = Some(z.map_or(Cut::Middle, Cut::At));
        if self.eye(cells).open_cut().is_none() {
            self.turn = None;
        }
    }
}

impl Eye {
    const ABOVE: Self = Self {
        axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        cut: None,
    };

    /// A point or a vector along its [`Self::axes`].
    pub fn sees(&self, point: Xyz) -> Xyz {
        let [right, up, towards] = self.axes;
        [dot(right, point), dot(up, point), dot(towards, point)]
    }

    /// The same without its depth.
    pub fn projects(&self, point: Xyz) -> Point {
        [dot(self.axes[0], point), dot(self.axes[1], point)]
    }

    /// The z of a cut that faces the viewer well enough to work in.
    pub fn open_cut(&self) -> Option<f64> {
        self.cut.filter(|_| self.axes[2][2] >= LEAST_FACING)
    }

    /// The point that is seen at `[x, y]`: in an open cut, or else as near to the viewer as `beside` is.
    pub fn point_at(&self, [x, y]: Point, beside: Xyz) -> Xyz {
        let [right, up, towards] = self.axes;
        let foot = along(right.map(|c| c * x), up, y);
        let Some(z) = self.open_cut() else {
            return along(foot, towards, dot(towards, beside));
        };
        let [x, y, _] = along(foot, towards, (z - foot[2]) / towards[2]);
        [x, y, z]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::distance_squared;
    use crate::scenario::Scenario;

    fn posed(turn: [f64; 2], cut: Cut) -> Pose {
        Pose {
            turn: Some(turn),
            cut: Some(cut),
        }
    }

    fn column() -> Cells {
        Cells::at(&[[0.0, 0.0, -40.0], [0.0, 0.0, 10.0], [0.0, 0.0, 60.0]])
    }

    #[test]
    fn the_near_side_swings_to_the_right_and_then_down() {
        for (turn, seen) in [
            ([0.0, 0.0], [0.0, 0.0, 1.0]),
            ([90.0, 0.0], [1.0, 0.0, 0.0]),
            ([0.0, 90.0], [0.0, -1.0, 0.0]),
            ([180.0, 90.0], [0.0, 1.0, 0.0]),
        ] {
            let eye = posed(turn, Cut::None).eye(&column());
            assert!(distance_squared(eye.sees([0.0, 0.0, 1.0]), seen) < 1e-20);
        }
        let mut pose = posed([170.0, 80.0], Cut::None);
        pose.swing(30.0, 30.0);
        assert_eq!(pose.turn, Some([-160.0, 90.0]));
    }

    #[test]
    fn a_point_under_the_pointer_lies_in_the_cut_or_else_faces_the_viewer() {
        let beside = [3.0, 4.0, 5.0];
        for (turn, cut, is_in_cut) in [
            ([35.0, 20.0], Cut::At(25.0), true),
            ([-60.0, -40.0], Cut::At(25.0), true),
            ([88.0, 0.0], Cut::At(25.0), false),
            ([180.0, 0.0], Cut::At(25.0), false),
            ([35.0, 20.0], Cut::None, false),
        ] {
            let eye = posed(turn, cut).eye(&column());
            let point = eye.point_at([70.0, -30.0], beside);
            assert!(distance_squared(eye.projects(point), [70.0, -30.0]) < 1e-18);
            assert_eq!(point[2] == 25.0, is_in_cut);
            let depth = eye.sees(point)[2] - eye.sees(beside)[2];
            assert_eq!(depth.abs() < 1e-9, !is_in_cut);
        }
    }

    #[test]
    fn a_cut_stays_within_the_cells_and_opens_towards_the_viewer() {
        let (cells, mut pose) = (column(), posed([180.0, 0.0], Cut::At(-500.0)));
        assert_eq!(pose.eye(&cells).cut, Some(-40.0));
        pose.open(Some(0.25), &cells);
        assert_eq!(pose.eye(&cells).open_cut(), Some(35.0));
        pose.open(Some(0.51), &cells);
        assert_eq!(pose.cut, Some(Cut::Middle));
    }

    #[test]
    fn a_ball_begins_cut_if_it_has_several_types_or_collapses() {
        let first_cut = |counts: [usize; 2], repulsion: f64, spacing: f64| {
            let [light, dark] = counts;
            let json = format!(
                r#"{{"dimensions": 3, "repulsion": {repulsion}, "noise": 0, "adhesion": [[1, 1], [1, 1]],
                    "types": [{{"name": "a", "count": {light}}}, {{"name": "b", "count": {dark}}}]}}"#
            );
            let site = |i: usize| [i % 6, i / 6 % 6, i / 36].map(|step| spacing * step as f64);
            let mut cells = Cells::at(&Vec::from_iter((0..light + dark).map(site)));
            cells.has_core = Cells::has_core(&Scenario::from_json(&json).unwrap());
            Pose::default().eye(&cells).cut.is_some()
        };
        // F* is 120.
        assert!(first_cut([100, 100], 900.0, 20.0) && first_cut([200, 0], 20.0, 20.0));
        assert!(!first_cut([200, 0], 900.0, 20.0) && !first_cut([3, 3], 900.0, 20.0));
        assert!(!first_cut([100, 100], 900.0, 60.0), "a gas hides nothing");
    }
}
