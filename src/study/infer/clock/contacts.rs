//! The course of the unlike contacts, for cells without ids.

use super::course::{Course, Shot};
use super::spread;
use crate::engine::for_each_pair;
use crate::measure::statistics::{mean, shares};
use crate::scenario::limits::TYPES;
use crate::study::infer::algebra::dot;
use crate::study::infer::layer::CONTACT;
use crate::study::infer::report::Followed;

/// The unlike contacts over those by chance, which births and losses of a type leave as it is, and the number of those.
pub(super) fn unlike(shot: &Shot) -> [f64; 2] {
    let counted = shot.counted();
    let (mut unlike, mut ends) = (0.0, [[0.0; TYPES]; 2]);
    for_each_pair(&shot.points, CONTACT, |i, j, _| {
        for [own, other] in [[i, j], [j, i]].into_iter().filter(|own| counted[own[0]]) {
            ends[0][usize::from(shot.kinds[own])] += 1.0;
            ends[1][usize::from(shot.kinds[other])] += 1.0;
            unlike += f64::from(shot.kinds[own] != shot.kinds[other]);
        }
    });
    let by_chance = ends[0].iter().sum::<f64>() * (1.0 - dot(&shares(&ends[0]), &shares(&ends[1])));
    [unlike / by_chance.max(1.0), by_chance / 2.0]
}

impl Course {
    /// None unless the first frame and another have enough contacts between types.
    pub(super) fn of_contacts(shots: &[Shot], times: &[f64]) -> Option<Self> {
        const POINTS: usize = 24;
        const FEWEST: f64 = 30.0;
        /// Later, the domains are large and grow slowly, which says little and takes long to run.
        const ENOUGH: f64 = 0.35;
        /// In standard errors.
        const CLEAR: f64 = 2.5;
        let [first, contacts] = Some(unlike(&shots[0])).filter(|own| own[1] >= FEWEST)?;
        let measured = |count: usize| {
            let point = |frame: usize| (frame, unlike(&shots[frame]));
            let points = spread(count, POINTS).into_iter().map(point);
            Vec::from_iter(points.filter(|own| own.1[1] >= FEWEST))
        };
        let mut points = measured(shots.len());
        let is_far = |own: &&(usize, [f64; 2])| (own.1[0] - first).abs() > ENOUGH;
        if let Some(&(last, _)) = points.iter().skip(3).find(is_far) {
            points = measured(last + 1);
        }
        let values = Vec::from_iter(points.iter().map(|own| own.1[0]));
        let late = values
            .get((3 * values.len() / 4).max(1)..)
            .filter(|own| !own.is_empty())?;
        let times = Vec::from_iter(points.iter().map(|own| times[own.0]));
        Some(Self {
            followed: Followed::UnlikeContacts,
            frames: times.clone(),
            spans: Vec::new(),
            times,
            changes: (mean(late.iter().copied()) - first).abs() > CLEAR / contacts.sqrt(),
            values,
            partial: Vec::new(),
        })
    }
}
