//! The mean square displacement of tracked cells, relative to their neighbours, so that drift and flow drop out.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::course::{Course, Shot};
use super::spread;
use crate::engine::{Xyz, difference, distance_squared, for_each_pair};
use crate::measure::points::centroid;
use crate::measure::statistics::median;
use crate::study::infer::Problem;
use crate::study::infer::layer::Layer;
use crate::study::infer::report::Followed;

/// The cells this near are a cell's neighbours: about twelve in a plane.
const NEIGHBOURHOOD: f64 = 1.9;
/// The parts of a picture, for the jackknife.
const SECTORS: usize = 12;
/// A lag needs so many displacements.
const FEWEST: f64 = 60.0;

/// Two frames, and the point of the course that they count towards.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Span {
    ends: [usize; 2],
    point: usize,
    /// How many displacements the data have.
    weight: f64,
}

/// The sum of the squares and their number, in each sector.
type Sums = [[f64; 2]; SECTORS];

fn total(sums: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|k| sums.iter().map(|own| own[k]).sum())
}

/// For `spans` that are in the order of their first frames.
fn sums(shots: &[&Shot], spans: &[Span]) -> Vec<Sums> {
    let mut all = Vec::new();
    for spans in spans.chunk_by(|a, b| a.ends[0] == b.ends[0]) {
        let from = shots[spans[0].ends[0]];
        let (counted, centre, mut pairs) = (from.counted(), centroid(&from.points), Vec::new());
        for_each_pair(&from.points, NEIGHBOURHOOD, |i, j, _| pairs.push([i, j]));
        let turn = |at: &Xyz| 0.5 + libm::atan2(at[1] - centre[1], at[0] - centre[0]) / TAU;
        let sectors = Vec::from_iter(
            from.points
                .iter()
                .map(|at| (turn(at) * SECTORS as f64) as usize % SECTORS),
        );
        for span in spans {
            let steps = steps(from, shots[span.ends[1]]);
            let mut around = vec![([0.0; 3], 0.0); steps.len()];
            for &[i, j] in &pairs {
                for (cell, step) in [(i, steps[j]), (j, steps[i])] {
                    if let (Some(step), (sum, count)) = (step, &mut around[cell]) {
                        (*sum, *count) = ([0, 1, 2].map(|k| sum[k] + step[k]), *count + 1.0);
                    }
                }
            }
            let mut own = Sums::default();
            for (cell, (sum, count)) in around.into_iter().enumerate() {
                if let Some(step) = steps[cell].filter(|_| counted[cell] && count >= 2.0) {
                    // The neighbours' own motion adds 1/count to that of a cell.
                    let square =
                        distance_squared(step, sum.map(|x| x / count)) / (1.0 + 1.0 / count);
                    let [squares, cells] = &mut own[sectors[cell]];
                    (*squares, *cells) = (*squares + square, *cells + 1.0);
                }
            }
            all.push(own);
        }
    }
    all
}

/// The step of each cell that is in both frames. A run has no tracks, since its cells keep their places in the list.
fn steps(from: &Shot, to: &Shot) -> Vec<Option<Xyz>> {
    let tracked = to
        .tracks
        .iter()
        .zip(0..)
        .filter_map(|(track, cell)| Some(((*track)?, cell)));
    let places: HashMap<u32, usize> = tracked.collect();
    let later = |cell: usize| match from.tracks.get(cell) {
        Some(track) => places.get(&(*track)?).copied(),
        None => Some(cell),
    };
    let step = |cell: usize| Some(difference(to.points[later(cell)?], from.points[cell]));
    (0..from.points.len()).map(step).collect()
}

/// Each span has the weight that it has in the data.
pub(super) fn of_run(shots: &[&Shot], spans: &[Span]) -> Vec<f64> {
    let mut points = vec![[0.0; 2]; spans.iter().map(|own| own.point + 1).max().unwrap_or(0)];
    for (span, own) in spans.iter().zip(sums(shots, spans)) {
        let ([squares, cells], [sum, weight]) = (total(&own), &mut points[span.point]);
        (*sum, *weight) = (
            *sum + span.weight * squares / cells.max(1.0),
            *weight + span.weight,
        );
    }
    points.iter().map(|[sum, weight]| sum / weight).collect()
}

/// From each of the `origins`, to the frame that is nearest to each of the `lags` later, if one is near.
fn spans(times: &[f64], origins: &[usize], lags: &[f64]) -> Vec<Span> {
    let mut all = Vec::new();
    for &from in origins {
        let mut last = from;
        for (point, lag) in lags.iter().enumerate() {
            let off = |to: &usize| ((times[*to] - times[from]) / lag - 1.0).abs();
            let after = times.partition_point(|&own| own < times[from] + lag);
            let near = (after - 1..=after).filter(|&to| to > last && to < times.len());
            if let Some(to) = near
                .min_by(|a, b| off(a).total_cmp(&off(b)))
                .filter(|to| off(to) < 0.26)
            {
                all.push(Span {
                    ends: [from, to],
                    point,
                    weight: 0.0,
                });
                last = to;
            }
        }
    }
    all
}

impl Problem {
    pub(super) fn mark_edge(&self, shot: &mut Shot) {
        if !self.is_free() && self.obstacle.is_none() {
            let layer = Layer::new(self.dimensions, &shot.points, &shot.kinds);
            let cells = 0..shot.points.len();
            shot.is_on_edge = cells.map(|cell| !layer.is_inner(cell)).collect();
        }
    }

    /// None if too few cells are followed for long enough.
    pub(super) fn displacement(&self, shots: &mut [Shot], times: &[f64]) -> Option<Course> {
        /// The origins together have about so many cells.
        const CELLS: usize = 6000;
        /// By this value, cells have left their neighbours, and longer lags would only make the runs longer.
        const FAR: f64 = 0.4;
        /// The longest lag over the shortest.
        const RANGE: f64 = 128.0;
        let step = median(times.windows(2).map(|two| two[1] - two[0]));
        let duration = times[times.len() - 1];
        // In steps: 1, 2, 3, 4, 6, 8, 12 and so on.
        let doubled =
            (1..60).flat_map(|power| [2.0, 3.0].map(|own| own * libm::exp2(f64::from(power - 1))));
        let lags = [1.0].into_iter().chain(doubled).map(|own| own * step);
        let mut lags =
            Vec::from_iter(lags.take_while(|&lag| lag <= (0.6 * duration).max(4.1 * step)));

        let count = (CELLS / shots[0].points.len())
            .clamp(4, 48)
            .min(times.len() - 1);
        let rough = self.measure(shots, times, &Vec::from_iter(0..count), &lags)?;
        let far = (3..rough.times.len()).find(|&point| rough.values[point] > FAR);
        let longest = rough.times[far.unwrap_or(rough.times.len() - 1)];
        lags.retain(|&lag| (longest / RANGE..1.2 * longest).contains(&lag));
        // Origins that are nearer than a quarter of a lag say much the same.
        let latest = (longest * count as f64 / 4.0).min(duration - longest);
        let origins = spread(
            times.partition_point(|&own| own <= latest).max(count),
            count,
        );
        self.measure(shots, times, &origins, &lags)
    }

    fn measure(
        &self,
        shots: &mut [Shot],
        times: &[f64],
        origins: &[usize],
        lags: &[f64],
    ) -> Option<Course> {
        (origins.iter()).for_each(|&origin| self.mark_edge(&mut shots[origin]));
        let mut spans = spans(times, origins, lags);
        let (mut points, mut lengths) = (vec![Sums::default(); lags.len()], vec![0.0; lags.len()]);
        let all = sums(&Vec::from_iter(shots.iter()), &spans);
        for (span, own) in spans.iter_mut().zip(all) {
            span.weight = total(&own)[1];
            lengths[span.point] += span.weight * (times[span.ends[1]] - times[span.ends[0]]);
            (points[span.point].iter_mut().zip(own))
                .for_each(|(sum, own)| *sum = total(&[*sum, own]));
        }
        let kept =
            Vec::from_iter((0..lags.len()).filter(|&point| total(&points[point])[1] >= FEWEST));
        spans.retain(|span| span.weight > 0.0 && kept.contains(&span.point));
        let frames = Vec::from_iter(BTreeSet::from_iter(spans.iter().flat_map(|own| own.ends)));
        for span in &mut spans {
            span.point = kept.partition_point(|&own| own < span.point);
            span.ends = span
                .ends
                .map(|end| frames.partition_point(|&own| own < end));
        }
        let without = |part: Option<usize>| {
            let value = |&point: &usize| {
                let ([squares, cells], own) = (
                    total(&points[point]),
                    part.map_or([0.0; 2], |part| points[point][part]),
                );
                // Cells that do not move at all still need a logarithm.
                ((squares - own[0]) / (cells - own[1]).max(1.0)).max(1e-12)
            };
            Vec::from_iter(kept.iter().map(value))
        };
        let mut course = Course {
            followed: Followed::Displacement,
            frames: frames.iter().map(|&frame| times[frame]).collect(),
            spans,
            times: kept
                .iter()
                .map(|&point| lengths[point] / total(&points[point])[1])
                .collect(),
            values: without(None),
            partial: (0..SECTORS).map(Some).map(without).collect(),
            changes: false,
        };
        course.changes = (1..kept.len()).any(|point| {
            let growth = |values: &[f64]| libm::log(values[point] / values[0]);
            growth(&course.values) > (4.0 * course.error_of(growth)).max(0.1)
        });
        (!kept.is_empty()).then_some(course)
    }
}
