//! Runs a model from the measured cells, and pictures the result as the microscope would.

use super::depth::unstretched;
use super::layer::{Layer, Void};
use super::mock::{Forces, LONG_STEP, SHORT_STEP, Tissue, variance_between};
use super::model::{Model, critical_ratio};
use super::{Dimensions, Picture, Problem};
use crate::engine::{Random, Xyz, for_each_pair};
use crate::measure::points::scaled;
use crate::scenario::sorted_by;

/// A run lasts as long as 35 min of the paper's cells, in which one forgets its place among its neighbours many
/// times over. It goes in legs of long steps, and ends with short ones.
const LEGS: usize = 4;
const STEPS: usize = 50;
const LAST_STEPS: usize = 30;

/// The widest voids that lie apart, as many as would be `missed` nuclei.
fn hiding_places<'a>(layer: &'a Layer, missed: f64) -> Vec<&'a Void> {
    /// The least distance between two hidden cells, in pitches.
    const APART: f64 = 0.75;
    let narrowest = layer.dimensions.pick(0.65, 0.7);
    let wide = layer.voids.iter().filter(|own| own.radius > narrowest);
    let voids = sorted_by(wide, |own| -own.radius);
    let centres: Vec<Xyz> = voids.iter().map(|void| void.centre).collect();
    let mut wider_rivals = vec![Vec::new(); voids.len()];
    for_each_pair(&centres, APART, |i, j, _| {
        wider_rivals[i.max(j)].push(i.min(j))
    });
    let mut is_taken = vec![false; voids.len()];
    for (index, rivals) in wider_rivals.iter().enumerate() {
        is_taken[index] = !rivals.iter().any(|&rival| is_taken[rival]);
    }
    let taken = (0..voids.len()).filter(|&k| is_taken[k]).map(|k| voids[k]);
    // The dents in the surface of a ball are wider than its missed nuclei, so each depth gets its own share.
    let inner_corners = |void: &Void| void.corners().filter(|&cell| layer.is_inner(cell)).count();
    let depth = |void: &Void| layer.dimensions.pick(0, inner_corners(void));
    let mut seen = [0.0; 5];
    match layer.dimensions {
        // A cell has two triangles.
        Dimensions::Plane => seen[0] = layer.voids.len() as f64 / 2.0,
        Dimensions::Space => {
            (layer.voids.iter()).for_each(|void| seen[depth(void)] += void.size);
            let inner_volume: f64 = (0..)
                .zip(seen)
                .map(|(k, own)| f64::from(k) / 4.0 * own)
                .sum();
            let density = layer.inner_cells().count() as f64 / inner_volume;
            seen = seen.map(|volume| volume * density);
        }
    }
    let mut hidden = seen.map(|cells| (cells * missed / (1.0 - missed)).round());
    let has_one_left = |void: &&Void| {
        hidden[depth(void)] -= 1.0;
        hidden[depth(void)] >= 0.0
    };
    taken.filter(has_one_left).collect()
}

impl Problem {
    /// The cells with those that were missed, their forces, and the seen cells that are held. Unless the edges are free
    /// rims, their cells stay in place, and stand in for the wall or the unseen tissue.
    pub(super) fn staged(
        &self,
        layer: &Layer,
        model: &Model,
        is_free: bool,
        random: &mut Random,
    ) -> (Tissue, Forces, Vec<usize>) {
        let is_held = |cell: usize| !is_free && !layer.is_inner(cell);
        let seen = |cell: usize| (layer.points[cell], layer.kinds[cell]);
        let hidden = |void: &Void| {
            let kind = void.corners().next().map_or(0, |cell| layer.kinds[cell]);
            (void.centre, kind)
        };
        let (held, free): (Vec<_>, Vec<_>) =
            (0..layer.points.len()).partition(|&cell| is_held(cell));
        // A nucleus that was missed on an edge would leave a door.
        let is_door = |void: &&Void| void.corners().filter(|&cell| !is_held(cell)).count() < 2;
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
        let points = scaled(&unstretched(&points, model.stretch), 1.0 / model.diameter);
        let mut tissue = Tissue::new(self.dimensions, points, kinds, within, random);
        tissue.widen(&model.widths);
        tissue.held = fixed;
        let forces = Forces {
            reach: model.reach,
            temperature: model.temperature,
            adhesion: model.matrix(self.types.len(), |own| {
                own / critical_ratio(model.reach, self.dimensions)
            }),
            wall: None,
        };
        (tissue, forces, held)
    }

    pub(super) fn replay(&self, layer: &Layer, model: &Model, random: &mut Random) -> Picture {
        let (mut tissue, forces, held) = self.staged(layer, model, self.is_free(), random);
        for _ in 0..LEGS {
            tissue.shake(&forces, LONG_STEP, STEPS, random);
            // A tissue that has collapsed has shown enough, and would be ever slower to run.
            if tissue.is_crushed() {
                break;
            }
        }
        tissue.shake(&forces, SHORT_STEP, LAST_STEPS, random);
        let microscope = model.microscope();
        let (points, kinds) = tissue.pictured(&microscope, random);
        let moved = scaled(&points, model.diameter).into_iter().zip(kinds);
        // Half the inner cells of a ball touch a held one, so those contacts need the errors of both their ends.
        let stayed =
            held.into_iter()
                .zip(&tissue.points)
                .map(|(cell, &at)| match self.dimensions {
                    Dimensions::Plane => (layer.points[cell], layer.kinds[cell]),
                    Dimensions::Space => {
                        let at = microscope.places(at, self.dimensions, random);
                        (at.map(|x| x * model.diameter), layer.kinds[cell])
                    }
                });
        let (points, kinds) = stayed.chain(moved).unzip();
        Picture { points, kinds }
    }
}
