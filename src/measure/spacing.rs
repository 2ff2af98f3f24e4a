//! The least and the greatest distance between two points, without visiting every pair.

use super::points::{centroid, cross, edge};
use crate::engine::{Point, distance_squared, for_each_pair};

/// The least distance between two points, if there are two. It is sought within `guess` first.
pub fn least_distance(points: &[Point], guess: f64) -> Option<f64> {
    if points.len() < 2 {
        return None;
    }
    // If no pair is within one radius, the points are sparse enough to search four times as far.
    let (mut radius, mut least) = (guess, f64::INFINITY);
    while least.is_infinite() && radius.is_finite() {
        for_each_pair(points, radius, |_, _, r2| least = least.min(r2));
        radius *= 4.0;
    }
    Some(least.sqrt())
}

/// The greatest distance between two points, if there are two: rotating calipers on their hull.
pub fn greatest_distance(points: &[Point]) -> Option<f64> {
    if points.len() < 2 {
        return None;
    }
    let [lower, upper] = hull(outer_points(points));
    // Walk one chain forwards and the other backwards, always along the edge that turns less.
    let (mut i, mut j, mut greatest) = (0, lower.len() - 1, 0.0f64);
    loop {
        greatest = greatest.max(distance_squared(upper[i], lower[j]));
        match (i + 1 < upper.len(), j > 0) {
            (false, false) => return Some(greatest.sqrt()),
            (true, true)
                if cross(edge(lower[j - 1], lower[j]), edge(upper[i], upper[i + 1])) > 0.0 =>
            {
                i += 1
            }
            (_, true) => j -= 1,
            (true, false) => i += 1,
        }
    }
}

/// The points that can end the longest span. In a round colony that is a thin ring.
fn outer_points(points: &[Point]) -> Vec<Point> {
    let centre = centroid(points);
    let farthest_from = |from: Point| {
        let spans = points.iter().map(|&at| (distance_squared(from, at), at));
        let longer = |best: (f64, _), span: (f64, _)| if span.0 > best.0 { span } else { best };
        spans.fold((0.0, from), longer)
    };
    // A span is no longer than its ends' distances from the centre together.
    let (radius, outermost) = farthest_from(centre);
    let inner = (farthest_from(outermost).0.sqrt() - radius.sqrt()).max(0.0) * 0.999;
    let is_outer = |&point: &Point| distance_squared(centre, point) >= inner * inner;
    points.iter().copied().filter(is_outer).collect()
}

/// The lower and the upper chain of the convex hull, each from left to right (Andrew's method).
fn hull(mut points: Vec<Point>) -> [Vec<Point>; 2] {
    // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
    let x = |point: &Point| point[0] + 0.0;
    points.sort_unstable_by(|a, b| x(a).total_cmp(&x(b)).then(a[1].total_cmp(&b[1])));
    [1.0, -1.0].map(|side| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in &points {
            while matches!(chain[..], [.., a, b] if side * cross(edge(a, b), edge(a, point)) <= 0.0)
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain
    })
}
