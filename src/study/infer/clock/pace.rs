//! The pace at which one model follows the film's course.
//!
//! Scaling the mass and the noise together changes nothing but the clock. So one run from the first frame is filmed at a
//! ladder of paces, each twice the last, and the pace is read from between the rungs. A *rate* is the run's time in a
//! second of the film: m Fr over the diameter.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::course::Shot;
use super::target::Target;
use crate::engine::{Random, distance_squared};
use crate::measure::points::{centroid, scaled};
use crate::scenario::sorted_by;
use crate::study::infer::mock::{LONG_STEP, Microscope, SHORT_STEP, Tissue};
use crate::study::infer::model::Model;
use crate::study::infer::report::Followed;
use crate::study::infer::{Picture, Problem};

/// A run has at most so many cells, from the middle of the picture.
const MOST_CELLS: usize = 2000;
/// It ends after so many steps of all its cells: 60 h of 1,500 of the paper's.
const MOST_STEPS: f64 = 32e6;
/// The steps in the shortest time between two frames, at least.
const FINEST: f64 = 10.0;

/// The time at which a run of so many `cells` ends.
pub(super) fn latest(cells: usize) -> f64 {
    MOST_STEPS / cells.max(500) as f64 * LONG_STEP
}

/// What one run found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Paced {
    /// For cells that crawl, their `boost` instead.
    pub(super) rate: f64,
    /// The run's course at that rate.
    pub(super) values: Vec<f64>,
    /// Whether it got as far as the data. If not, the rate is the greatest that was tried.
    pub(super) has_arrived: bool,
}

impl Picture {
    pub(super) fn middle(&self) -> Self {
        let centre = centroid(&self.points);
        let cells = self.points.iter().copied().zip(self.kinds.iter().copied());
        let cells = sorted_by(cells, |own| distance_squared(own.0, centre));
        let (points, kinds) = cells.into_iter().take(MOST_CELLS).unzip();
        Self { points, kinds }
    }
}

impl Problem {
    /// With `doubt`, the data are as they might have been by chance. Errors of position add up to `most_error`.
    pub(in crate::study::infer) fn pace(
        &self,
        model: &Model,
        most_error: f64,
        doubt: bool,
        seed: u64,
    ) -> Option<Paced> {
        let course = self.lapse.as_ref()?.course.as_ref()?;
        let (mut random, mut chance) = (Random::new(seed), Random::new(!seed));
        let mut values = course.values.clone();
        for part in course.partial.iter().filter(|_| doubt) {
            let weight = chance.normal_pair()[0];
            let all = values.iter_mut().zip(part).zip(&course.values);
            all.for_each(|((own, part), whole)| *own *= libm::pow(part / whole, weight));
        }
        let target = Target {
            course,
            values,
            most_error,
        };

        let picture = self.pictures[0].middle();
        let is_free = self.is_free() && self.pictures[0].points.len() <= MOST_CELLS;
        let (mut tissue, forces, _) =
            self.staged(&picture.layer(self.dimensions), model, is_free, &mut random);
        let mut microscope = model.microscope();
        let (length, last) = (
            course.frames[course.frames.len() - 1],
            course.times.len() - 1,
        );
        let slowest = match course.followed {
            Followed::UnlikeContacts => 0.25 / length,
            Followed::Displacement => {
                // The cells first lose their errors, and fit the sizes that they were given.
                tissue.shake(&forces, LONG_STEP, 60, &mut random);
                tissue.shake(&forces, SHORT_STEP, 30, &mut random);
                microscope = Microscope {
                    missed: 0.0,
                    error: 0.0,
                    error_z: 0.0,
                    ..microscope
                };
                // Half the rate of cells that nothing holds back.
                let free = 2.0
                    * self.dimensions.count() as f64
                    * model.temperature
                    * model.diameter.powi(2);
                let gain = course.values[last] - course.values[0].min(most_error);
                0.5 * gain / (free * course.times[last])
            }
        };
        let mut shoot = |tissue: &Tissue| {
            let (points, kinds) = tissue.pictured(&microscope, &mut chance);
            let points = [&tissue.points[..tissue.held], &points].concat();
            let mut shot = Shot {
                points: scaled(&points, model.diameter),
                kinds: [&tissue.kinds[..tissue.held], &kinds].concat(),
                ..Shot::default()
            };
            shot.points[..tissue.held]
                .iter_mut()
                .for_each(|at| at[2] *= model.stretch);
            shot.is_on_edge = vec![true; tissue.held];
            Rc::new(shot)
        };

        let shortest = course.times.iter().copied().find(|&own| own > 0.0)?;
        let latest = latest(tissue.points.len());
        let rates = (0..40).map(|rung| slowest * libm::exp2(f64::from(rung)));
        let rates = Vec::from_iter(rates.take_while(|rate| rate * length <= latest));
        let (mut films, mut rungs) = (vec![Vec::<Rc<Shot>>::new(); rates.len()], Vec::new());
        let (mut time, mut has_arrived) = (0.0, false);
        for (rung, rate) in rates.iter().enumerate() {
            let left = rate * length - time;
            let steps = (left / (rate * shortest / FINEST).min(LONG_STEP)).ceil();
            let step = left / steps;
            let mut film = |tissue: &Tissue, time: f64| {
                let mut shot = None;
                for (film, rate) in films.iter_mut().zip(&rates) {
                    while course
                        .frames
                        .get(film.len())
                        .is_some_and(|due| due * rate < time + step / 2.0)
                    {
                        film.push(Rc::clone(shot.get_or_insert_with(|| shoot(tissue))));
                    }
                }
            };
            film(&tissue, time);
            tissue.shake_watched(&forces, step, steps as usize, &mut random, &mut |tissue| {
                time += step;
                film(tissue, time);
            });
            let values = course.of_run(&Vec::from_iter(films[rung].iter().map(Rc::as_ref)));
            rungs.push(Vec::from_iter(values.into_iter().map(|own| own.max(1e-12))));
            has_arrived = target.is_passed(&rungs);
            if has_arrived || tissue.is_crushed() {
                break;
            }
        }
        let (place, values) = (!rungs.is_empty()).then(|| target.best(&rungs))?;
        Some(Paced {
            rate: slowest * libm::exp2(place),
            values,
            has_arrived: has_arrived
                || place + 1.0 < rungs.len() as f64 && course.followed == Followed::Displacement,
        })
    }
}
