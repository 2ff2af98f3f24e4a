//! The least and the greatest distance between two points, without visiting every pair.

use super::points::{centroid, cross, edge};
use crate::engine::{Point, Strips, Xyz, difference, distance_squared, dot, resized};
use crate::scenario::{Sizes, sorted_by};

/// The least distance between two points, if there are two. It is sought within `guess` first.
pub fn least_distance(points: &[Xyz], guess: f64) -> Option<f64> {
    if points.len() < 2 {
        return None;
    }
    // If no pair is within one radius, the points are sparse enough to search four times as far.
    let (mut radius, mut least) = (guess, f64::INFINITY);
    while least.is_infinite() && radius.is_finite() {
        Sizes::one(radius).for_each_pair(points, 1.0, &mut |_, _, r2| least = least.min(r2));
        radius *= 4.0;
    }
    Some(least.sqrt())
}

/// The greatest distance between two points, if there are two.
pub fn greatest_distance(points: &[Xyz]) -> Option<f64> {
    if points.len() < 2 {
        return None;
    }
    let (centre, span, outer) = outer_points(points);
    Some(match outer.iter().all(|at| at[2] == outer[0][2]) {
        true => by_calipers(outer.into_iter().map(resized).collect()),
        false => by_antipodes(&outer, centre, span),
    })
}

/// From the `centre`, |p − q|² = 2 |p|² + 2 |q|² − |p + q|². So only a point near the antipode of another can be
/// farther from it than a known `span`.
fn by_antipodes(points: &[Xyz], centre: Xyz, span: f64) -> f64 {
    let offsets = points.iter().map(|&at| difference(at, centre));
    let radius = offsets.clone().map(|at| dot(at, at)).fold(0.0, f64::max);
    let range = (4.0 * radius - span * span).max(1e-12 * radius).sqrt();
    let (mut greatest, mut windows, mut strips) = (span * span, Vec::new(), Strips::default());
    strips.sort(points, 0..points.len(), range, 2);
    let sorted: Vec<_> = strips.order().map(|index| points[index]).collect();
    for (&point, offset) in points.iter().zip(offsets) {
        let room = 2.0 * (dot(offset, offset) + radius) - greatest;
        if room > 0.0 {
            strips.around([difference(centre, offset); 2], room.sqrt(), &mut windows);
            let others = windows.iter().flat_map(|window| &sorted[window.clone()]);
            greatest = others.fold(greatest, |most, &other| {
                most.max(distance_squared(point, other))
            });
        }
    }
    greatest.sqrt()
}

/// Rotating calipers on the hull of points in a plane.
fn by_calipers(points: Vec<Point>) -> f64 {
    let [lower, upper] = hull(points);
    // Walk one chain forwards and the other backwards, always along the edge that turns less.
    let (mut i, mut j, mut greatest) = (0, lower.len() - 1, 0.0f64);
    loop {
        greatest = greatest.max(distance_squared(upper[i], lower[j]));
        match (i + 1 < upper.len(), j > 0) {
            (false, false) => return greatest.sqrt(),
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

/// The centroid, a long span, and the points that can end a longer one. In a round colony those are a thin ring.
fn outer_points(points: &[Xyz]) -> (Xyz, f64, Vec<Xyz>) {
    let centre = centroid(points);
    let farthest_from = |from: Xyz| {
        let spans = points.iter().map(|&at| (distance_squared(from, at), at));
        let longer = |best: (f64, _), span: (f64, _)| if span.0 > best.0 { span } else { best };
        spans.fold((0.0, from), longer)
    };
    // A span is no longer than its ends' distances from the centre together.
    let (radius, outermost) = farthest_from(centre);
    let span = farthest_from(outermost).0.sqrt();
    let inner = (span - radius.sqrt()).max(0.0) * 0.999;
    let is_outer = |&point: &Xyz| distance_squared(centre, point) >= inner * inner;
    (
        centre,
        span,
        points.iter().copied().filter(is_outer).collect(),
    )
}

/// The lower and the upper chain of the convex hull, each from left to right (Andrew's method).
fn hull(points: Vec<Point>) -> [Vec<Point>; 2] {
    // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
    let points = sorted_by(sorted_by(points, |point| point[1]), |point| point[0] + 0.0);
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
