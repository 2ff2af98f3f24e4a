//! The plain geometry of a set of points.

use super::statistics::mean;
use crate::engine::{Point, distance_squared};

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    distance_squared(a, b).sqrt()
}

pub(crate) fn centroid<const N: usize>(points: &[[f64; N]]) -> [f64; N] {
    std::array::from_fn(|axis| {
        points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64
    })
}

/// The same points, with their centroid at the origin.
pub(crate) fn centred(points: &[Point]) -> Vec<Point> {
    let centre = centroid(points);
    points.iter().map(|&point| edge(centre, point)).collect()
}

pub(crate) fn scaled<const N: usize>(points: &[[f64; N]], factor: f64) -> Vec<[f64; N]> {
    points.iter().map(|at| at.map(|x| x * factor)).collect()
}

pub(crate) fn edge(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The least and the greatest of the values that are not NaN. Without any, the first is the greater.
pub(crate) fn span(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value| [low.min(value), high.max(value)];
    (values.into_iter()).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

/// The root mean square distance of points from the origin.
pub(crate) fn gyration_radius(centred: &[Point]) -> f64 {
    mean(centred.iter().map(|&at| distance_squared(at, [0.0; 2]))).sqrt()
}

/// The long axis of the ellipse of inertia over the short one: infinite for points on a line.
pub(crate) fn elongation(centred: &[Point]) -> f64 {
    let moment = |i: usize, j: usize| centred.iter().map(|point| point[i] * point[j]).sum::<f64>();
    let mean = moment(0, 0).midpoint(moment(1, 1));
    let spread = libm::hypot(moment(0, 0) - mean, moment(0, 1));
    if spread < mean {
        ((mean + spread) / (mean - spread)).sqrt()
    } else {
        f64::INFINITY
    }
}
