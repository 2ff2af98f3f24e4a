//! Follows cells by their ids, which a tracker may share out among daughters, or give again to another cell.

use std::collections::{BTreeMap, HashMap};

use super::course::Shot;
use crate::engine::{Xyz, difference, distance_squared};
use crate::measure::points::centroid;
use crate::measure::statistics::{mean, median, quantile};
use crate::study::infer::data::Moment;

/// A track ends if its cell is not seen for so many frames.
const LONGEST_GAP: usize = 10;
/// An id that so many cells of a frame have is no track, nor a lineage.
const LARGEST_FAMILY: usize = 128;

/// Where a track was last seen, less the drift.
#[derive(Clone, Copy)]
struct End {
    track: u32,
    at: Xyz,
    frame: usize,
}

type Families = BTreeMap<u64, Vec<usize>>;

/// The cells of each id.
fn families(ids: &[Option<u64>]) -> Families {
    let mut all = Families::new();
    for (cell, id) in ids.iter().enumerate() {
        id.iter()
            .for_each(|&id| all.entry(id).or_default().push(cell));
    }
    all.retain(|_, cells| cells.len() < LARGEST_FAMILY);
    all
}

/// The drift from one frame to the next, and the usual step besides. None if the ids do not follow the cells.
fn steps([from, to]: [(&Shot, &Families); 2]) -> Option<(Xyz, f64)> {
    const FEWEST: usize = 10;
    let middle = |shot: &Shot, cells: &[usize]| {
        centroid(&Vec::from_iter(cells.iter().map(|&cell| shot.points[cell])))
    };
    let step = |(id, cells): (_, &Vec<usize>)| {
        let later = to.1.get(id).filter(|own| own.len() == cells.len())?;
        Some(difference(middle(to.0, later), middle(from.0, cells)))
    };
    let steps =
        Some(Vec::from_iter(from.1.iter().filter_map(step))).filter(|all| all.len() >= FEWEST)?;
    let drift = [0, 1, 2].map(|k| median(steps.iter().map(|own| own[k])));
    let mut lengths = Vec::from_iter(steps.iter().map(|&own| distance_squared(own, drift).sqrt()));
    let centre = centroid(&from.0.points);
    let radius = mean(from.0.points.iter().map(|&at| distance_squared(at, centre))).sqrt();
    // Numbers that only count the cells of each frame jump across the picture.
    (quantile(&mut lengths, 0.8) < 0.4 * radius).then(|| (drift, quantile(&mut lengths, 0.5)))
}

/// Gives each cell its track, and says whether the ids follow the cells through most of the film.
pub(super) fn link(shots: &mut [Shot], moments: &[Moment]) -> bool {
    let mut ends: HashMap<u64, Vec<End>> = HashMap::new();
    let (mut tracks, mut followed, mut stage) = (0, 0, [0.0; 3]);
    let mut before = Families::new();
    for frame in 0..shots.len() {
        let (shot, now) = (&shots[frame], families(&moments[frame].ids));
        let steps = steps([(&shots[frame.saturating_sub(1)], &before), (shot, &now)]);
        let (drift, usual) = steps.unwrap_or_default();
        followed += usize::from(steps.is_some());
        stage = [0, 1, 2].map(|k| stage[k] + drift[k]);
        ends.retain(|_, own| {
            own.retain(|end| steps.is_some() && frame - end.frame <= LONGEST_GAP);
            !own.is_empty()
        });

        let mut of_cells = vec![None; shot.points.len()];
        for (&id, cells) in &now {
            let places =
                Vec::from_iter(cells.iter().map(|&own| difference(shot.points[own], stage)));
            let family = ends.entry(id).or_default();
            let earlier = Vec::from_iter(family.iter().map(|end| end.at));
            for (k, &at) in places.iter().enumerate() {
                // A cell goes on from the nearest end of its id, unless another is nearer to that, or it has jumped.
                let is_its_own = |&end: &usize| {
                    let farthest = (1.5 + 6.0 * usual).powi(2) * (frame - family[end].frame) as f64;
                    nearest(&places, earlier[end]) == Some(k)
                        && distance_squared(at, earlier[end]) < farthest
                };
                let end = nearest(&earlier, at).filter(is_its_own);
                let track = end.map_or(tracks, |end| family[end].track);
                match end {
                    Some(end) => family[end] = End { track, at, frame },
                    None => family.push(End { track, at, frame }),
                }
                tracks += u32::from(end.is_none());
                of_cells[cells[k]] = Some(track);
            }
        }
        (shots[frame].tracks, before) = (of_cells, now);
    }
    2 * followed >= shots.len()
}

fn nearest(points: &[Xyz], to: Xyz) -> Option<usize> {
    let distance = |&k: &usize| distance_squared(points[k], to);
    (0..points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
