//! Undoes the drift of the stage, so that frames which show the same cells are known to, and count only once.

use std::collections::BTreeMap;

use crate::engine::{Xyz, difference, distance_squared};
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::points::centroid;
use crate::measure::statistics::median;
use crate::scenario::sorted_by;
use crate::study::infer::Frame;
use crate::study::infer::data::Moment;

/// Moves each frame of a film onto the one before it.
pub(super) fn undo(frames: &mut [Frame], film: &[Moment]) {
    let has_depth = frames[film[0].frame].has_depth();
    let mut total = [0.0; 3];
    let mut before: Option<Vec<(Xyz, u8)>> = None;
    for moment in film {
        let frame = &mut frames[moment.frame];
        let flat = |[x, y, z]: Xyz| [x, y, if has_depth { z } else { 0.0 }];
        let places = frame.in_space().into_iter().map(flat);
        let cells = Vec::from_iter(places.zip(frame.kinds.iter().copied()));
        let step = before.and_then(|before| shift(&before, &cells));
        (0..3).for_each(|k| total[k] += step.map_or(0.0, |step| step[k]));
        (frame.points.iter_mut()).for_each(|at| *at = [at[0] - total[0], at[1] - total[1]]);
        frame.heights.iter_mut().for_each(|z| *z -= total[2]);
        before = Some(cells);
    }
}

/// The offset that takes the most cells of `from` onto like cells of `to`. There is none if the frames are so far apart
/// in time that they share no arrangement, and then it does not matter.
fn shift(from: &[(Xyz, u8)], to: &[(Xyz, u8)]) -> Option<Xyz> {
    /// So many cells in the middle vote, for offsets of up to so many spacings.
    const VOTERS: usize = 200;
    const FARTHEST: f64 = 5.0;
    /// Votes within this of one another, in spacings, agree.
    const NEAR: f64 = 0.3;
    let middle = centroid(&Vec::from_iter(from.iter().map(|own| own.0)));
    let central = |cells: &[(Xyz, u8)], count| {
        let cells = sorted_by(cells.iter().copied(), |own| distance_squared(own.0, middle));
        Vec::from_iter(cells.into_iter().take(count))
    };
    let (voters, others) = (central(from, VOTERS), central(to, 8 * VOTERS));
    let nearest = nearest_neighbours(&Vec::from_iter(voters.iter().map(|own| own.0)), 1).concat();
    let spacing = Some(nearest).filter(|all| !all.is_empty());
    let spacing = Some(median(spacing?.iter().map(|own| own.1))).filter(|&own| own > 0.0)?;
    let votes = voters.iter().flat_map(|&(at, kind)| {
        let alike = others.iter().filter(move |other| other.1 == kind);
        alike.map(move |other| difference(other.0, at).map(|x| x / spacing))
    });
    let votes =
        Vec::from_iter(votes.filter(|&own| distance_squared(own, [0.0; 3]) < FARTHEST * FARTHEST));

    let mut bins = BTreeMap::new();
    for vote in &votes {
        *bins
            .entry(vote.map(|x| (x / NEAR).round() as i32))
            .or_insert(0) += 1;
    }
    let mut best = bins
        .into_iter()
        .max_by_key(|bin| bin.1)?
        .0
        .map(|x| f64::from(x) * NEAR);
    let mut agreeing = Vec::new();
    for _ in 0..4 {
        agreeing = votes.clone();
        agreeing.retain(|&own| distance_squared(own, best) < NEAR * NEAR);
        best = centroid(&agreeing);
    }
    // By chance, a third of them would in a plane, and under a fifth in space.
    (2 * agreeing.len() > voters.len()).then(|| best.map(|x| x * spacing))
}
