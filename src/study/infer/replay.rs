//! Runs a model from the measured cells, and pictures the result as the microscope would.

use super::layer::{Layer, Void};
use super::mock::{Forces, LONG_STEP, SHORT_STEP, Tissue, variance_between};
use super::model::{Model, critical_ratio};
use super::{Picture, Problem};
use crate::engine::{Point, Random, for_each_pair};
use crate::measure::points::scaled;
use crate::scenario::sorted_by;

/// A run lasts as long as 35 min of the paper's cells, in which one forgets its place among its neighbours many
/// times over. It goes in legs of long steps, and ends with short ones.
const LEGS: usize = 4;
const STEPS: usize = 50;
const LAST_STEPS: usize = 30;

/// The widest voids that lie apart, as many as would be `missed` nuclei.
fn hiding_places<'a>(layer: &'a Layer, missed: f64) -> Vec<&'a Void> {
    /// In pitches: the narrowest void that is tried, and the least distance between two hidden cells.
    const NARROWEST: f64 = 0.65;
    const APART: f64 = 0.75;
    let wide = layer.voids.iter().filter(|own| own.radius > NARROWEST);
    let voids = sorted_by(wide, |own| -own.radius);
    let centres: Vec<Point> = voids.iter().map(|void| void.centre).collect();
    let mut wider_rivals = vec![Vec::new(); voids.len()];
    for_each_pair(&centres, APART, |i, j, _| {
        wider_rivals[i.max(j)].push(i.min(j))
    });
    let mut is_taken = vec![false; voids.len()];
    for (index, rivals) in wider_rivals.iter().enumerate() {
        is_taken[index] = !rivals.iter().any(|&rival| is_taken[rival]);
    }
    // A cell has two triangles.
    let hidden = layer.voids.len() as f64 / 2.0 * missed / (1.0 - missed);
    let taken = (0..voids.len()).filter(|&k| is_taken[k]).map(|k| voids[k]);
    taken.take(hidden.round() as usize).collect()
}

impl Problem {
    /// Unless the edges are free rims, their cells stay in place, and stand in for the wall or the unseen tissue.
    pub(super) fn replay(&self, layer: &Layer, model: &Model, random: &mut Random) -> Picture {
        let is_held = |cell: usize| !self.is_free() && !layer.is_inner(cell);
        let seen = |cell: usize| (layer.points[cell], layer.kinds[cell]);
        let hidden = |void: &Void| (void.centre, layer.kinds[void.corners[0]]);
        let (held, free): (Vec<_>, Vec<_>) =
            (0..layer.points.len()).partition(|&cell| is_held(cell));
        // A nucleus that was missed on an edge would leave a door.
        let is_door = |void: &&Void| void.corners.iter().filter(|&&cell| is_held(cell)).count() > 1;
        let (doors, inner): (Vec<_>, Vec<_>) = hiding_places(layer, model.missed)
            .into_iter()
            .partition(is_door);
        let fixed = held.len() + doors.len();
        let (points, kinds): (Vec<_>, Vec<_>) = (held.iter().copied().map(seen))
            .chain(doors.into_iter().map(hidden))
            .chain(free.into_iter().map(seen))
            .chain(inner.into_iter().map(hidden))
            .unzip();

        let between = variance_between(&kinds, &model.widths);
        let within = (model.spread.powi(2) - between).max(0.0).sqrt();
        let mut tissue = Tissue::new(scaled(&points, 1.0 / model.diameter), kinds, within, random);
        tissue.widen(&model.widths);
        tissue.held = fixed;
        let forces = Forces {
            reach: model.reach,
            temperature: model.temperature,
            adhesion: model.matrix(self.types.len(), |own| own / critical_ratio(model.reach)),
            wall: None,
        };
        for _ in 0..LEGS {
            tissue.shake(&forces, LONG_STEP, STEPS, random);
            // A tissue that has collapsed has shown enough, and would be ever slower to run.
            if tissue.is_crushed() {
                break;
            }
        }
        tissue.shake(&forces, SHORT_STEP, LAST_STEPS, random);
        let (points, kinds) = tissue.pictured(model.missed, model.error, random);
        let moved = scaled(&points, model.diameter).into_iter().zip(kinds);
        let (points, kinds) = held.into_iter().map(seen).chain(moved).unzip();
        Picture { points, kinds }
    }
}
