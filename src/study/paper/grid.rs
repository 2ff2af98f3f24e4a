//! The points at which a map is measured.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Experiment;
use crate::scenario::rounded;

/// The most points along an axis. To see more, a reader narrows the range.
const MOST_POINTS: u32 = 29;
/// The narrowest range of an axis.
const LEAST_SPAN: f64 = 0.01;

/// `points` evenly spaced values along each of two ranges, ends included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Grid {
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub points: u32,
}

/// Why a grid cannot be used. `title` is that of the axis at fault.
#[derive(Debug, thiserror::Error)]
pub(crate) enum BadGrid {
    #[error("A map has from 2 to {MOST_POINTS} points along each axis.")]
    Points,
    #[error("{title}: the range must lie between {least} and {most}.")]
    Outside {
        title: &'static str,
        least: f64,
        most: f64,
    },
    #[error("{title}: the range must rise by at least {LEAST_SPAN}.")]
    Narrow { title: &'static str },
}

/// The two parameters that a map varies.
pub(crate) struct Plane {
    pub titles: [&'static str; 2],
    /// The range that each may cover.
    limits: [[f64; 2]; 2],
    pub first: Grid,
}

impl Experiment {
    /// The plane of a map, or `None` for any other experiment.
    pub fn plane(self) -> Option<Plane> {
        match self {
            Self::SpacingMap => Some(Plane {
                titles: ["Softness of the nucleus, s", "Repulsion over adhesion"],
                limits: [[0.05, 2.0], [1.0, 1000.0]],
                first: Grid {
                    x: [0.25, 2.0],
                    y: [10.0, 80.0],
                    points: 8,
                },
            }),
            Self::AdhesionMap => Some(Plane {
                titles: ["Light–light adhesion", "Dark–dark adhesion"],
                limits: [[0.0, 10.0]; 2],
                first: Grid {
                    x: [0.0, 2.8],
                    y: [0.0, 2.8],
                    points: 8,
                },
            }),
            _ => None,
        }
    }
}

impl Grid {
    /// The grid with a new point between every two, so that all results so far still count.
    pub fn finer(self) -> Option<Self> {
        let points = 2 * self.points - 1;
        (points <= MOST_POINTS).then_some(Self { points, ..self })
    }

    /// The distance between neighbouring points along each axis.
    pub fn step(self) -> [f64; 2] {
        [self.x, self.y].map(|[low, high]| (high - low) / f64::from(self.points - 1))
    }

    /// Every point as `[x, y]`, in reading order: from the top row down.
    pub(super) fn points_on(self, plane: &Plane) -> Result<Vec<[f64; 2]>, BadGrid> {
        self.check(plane)?;
        let [xs, ys] = [self.x, self.y].map(|[low, high]| {
            let share = |i| f64::from(i) / f64::from(self.points - 1);
            (0..self.points)
                .map(|i| rounded(low + (high - low) * share(i), 9))
                .collect::<Vec<_>>()
        });
        Ok(ys
            .iter()
            .rev()
            .flat_map(|&y| xs.iter().map(move |&x| [x, y]))
            .collect())
    }

    fn check(self, plane: &Plane) -> Result<(), BadGrid> {
        if !(2..=MOST_POINTS).contains(&self.points) {
            return Err(BadGrid::Points);
        }
        for (axis, [low, high]) in [self.x, self.y].into_iter().enumerate() {
            let (title, [least, most]) = (plane.titles[axis], plane.limits[axis]);
            if !(least <= low && high <= most) {
                return Err(BadGrid::Outside { title, least, most });
            }
            if rounded(high - low, 6) < LEAST_SPAN {
                return Err(BadGrid::Narrow { title });
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finer_grid_keeps_every_point() {
        let plane = Experiment::SpacingMap.plane().unwrap();
        let mut grid = Grid {
            x: [0.31, 1.97],
            ..plane.first
        };
        while let Some(finer) = grid.finer() {
            let (old, new) = (
                grid.points_on(&plane).unwrap(),
                finer.points_on(&plane).unwrap(),
            );
            assert!(old.iter().all(|point| new.contains(point)));
            grid = finer;
        }
        assert_eq!(grid.points, 29);
    }

    #[test]
    fn a_bad_range_is_refused_by_name() {
        let plane = Experiment::SpacingMap.plane().unwrap();
        for x in [
            [0.0, 1.0],
            [1.0, 2.5],
            [1.0, 1.0],
            [2.0, 1.0],
            [f64::NAN, 1.0],
            [1.0, f64::NAN],
        ] {
            let error = Grid { x, ..plane.first }.points_on(&plane).unwrap_err();
            assert!(error.to_string().contains("Softness"), "{error}");
        }
        for points in [0, 1, 30, u32::MAX] {
            assert!(
                Grid {
                    points,
                    ..plane.first
                }
                .points_on(&plane)
                .is_err()
            );
        }
    }
}
