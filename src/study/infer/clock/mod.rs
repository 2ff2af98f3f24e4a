//! The clock of a time lapse: the pace at which the inferred forces move cells as the film's cells move.
//!
//! The forces come from the pooled pictures, and only the pace from time.
//!
//! 1. `drift` lines the frames up, and some of them are pooled.
//! 2. `tracks` links the cells, if they have ids.
//! 3. The film gives a `course`: of the `displacement` of tracked cells, or else of the unlike `contacts`.
//! 4. Each of several runs from the first frame finds the `pace` at which it meets that `target`. If tracked cells
//!    `crawl`, it finds their `boost` instead.
//! 5. `finish` sums up.

mod boost;
mod contacts;
mod course;
mod crawl;
mod displacement;
mod drift;
mod finish;
mod pace;
mod target;
mod tracks;
mod words;

use serde::{Deserialize, Serialize};

use super::data::{Film, Moment, Timing};
use super::{Assumptions, Data, Dimensions, InferError, Problem, count};
use crate::engine::Xyz;
use course::{Course, Shot};
use crawl::Crawl;
pub(crate) use pace::Paced;
pub(crate) use words::{duration, unit_of_time};

/// What a problem keeps of its film.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Lapse {
    /// The name of the field, if there are several.
    field: Option<String>,
    frames: usize,
    /// In seconds, from the first frame that gives forces to the last.
    duration: f64,
    interval: Option<f64>,
    time_column: Option<String>,
    track_column: Option<String>,
    /// Whether that column follows the cells, and does not just count them in each frame.
    has_tracks: bool,
    /// None if there is nothing to follow.
    course: Option<Course>,
    crawl: Option<Crawl>,
}

/// So many of the `count` places, spread evenly from the first to the last.
fn spread(count: usize, most: usize) -> Vec<usize> {
    let taken = most.max(2).min(count);
    Vec::from_iter((0..taken).map(|k| k * (count - 1) / (taken - 1).max(1)))
}

impl Data {
    /// Enough frames of the `films` to tell the forces. Cells that have just been seeded or mixed show too great a
    /// preference, so the first third of a film is passed over. Runs start from its first frame or, if that is unfit,
    /// its second.
    fn thinned(&self, films: &[Film]) -> Self {
        let starts = Vec::from_iter(films[0].moments.iter().take(2).map(|own| own.frame));
        let later = (films.iter()).flat_map(|film| &film.moments[film.moments.len() / 3..]);
        let later = Vec::from_iter(
            later
                .map(|own| own.frame)
                .filter(|own| !starts.contains(own)),
        );
        let most_cells = if self.frames[starts[0]].has_depth() {
            16_000
        } else {
            32_000
        };
        let most = most_cells * self.frames.len() / count(&self.frames);
        let taken = match most {
            0 | 1 => starts[..1].to_vec(),
            2 | 3 => Vec::from_iter(
                [starts[0]]
                    .into_iter()
                    .chain(later.last().or(starts.get(1)).copied()),
            ),
            _ => Vec::from_iter(
                starts
                    .into_iter()
                    .chain(spread(later.len(), most - 2).into_iter().map(|k| later[k])),
            ),
        };
        let mut data = Self {
            source: self.source.clone(),
            types: self.types.clone(),
            frames: Vec::from_iter(taken.iter().map(|&k| self.frames[k].clone())),
        };
        let name = |&k: &usize| self.source.frames[k].clone();
        data.source.frames = taken.iter().map(name).collect();
        data
    }
}

impl Problem {
    /// As [`Problem::new`], with the clock too if the frames have a `timing`.
    pub fn timed(
        mut data: Data,
        timing: Option<Timing>,
        assumed: &Assumptions,
    ) -> Result<Self, InferError> {
        let Some(timing) = timing else {
            return Self::new(data, assumed);
        };
        (timing.films.iter()).for_each(|film| drift::undo(&mut data.frames, &film.moments));
        let mut problem = Self::new(data.thinned(&timing.films), assumed)?;

        let used = &problem.source.frames;
        let is_used = |own: &Moment| used.contains(&data.source.frames[own.frame]);
        let film = (timing.films.iter()).find(|film| film.moments.iter().any(is_used));
        let film = film.expect("a problem keeps a frame");
        let first = film.moments.iter().position(is_used).unwrap_or(0);
        // Only an unfit frame ends the film early, and not one that was passed over.
        let last_used = film.moments.iter().rposition(is_used).unwrap_or(0);
        let is_unfit = |own: &Moment| {
            let name = &data.source.frames[own.frame];
            problem.left_out.iter().any(|other| other.0 == *name)
        };
        let rest = film.moments[last_used..].iter();
        let moments =
            &film.moments[first..last_used + rest.take_while(|own| !is_unfit(own)).count()];

        let mut shots = Vec::from_iter(moments.iter().map(|own| problem.shot(&data, own)));
        let times = Vec::from_iter(moments.iter().map(|own| own.time - moments[0].time));
        let has_tracks = tracks::link(&mut shots, moments);
        let tracked = has_tracks.then(|| problem.displacement(&mut shots, &times));
        let course = (tracked.flatten()).or_else(|| Course::of_contacts(&shots, &times));
        problem.lapse = Some(Lapse {
            field: (timing.films.len() > 1).then(|| film.name.clone()),
            frames: moments.len(),
            duration: times[times.len() - 1],
            interval: timing.interval,
            time_column: timing.time_column,
            track_column: timing.track_column,
            has_tracks,
            crawl: course.as_ref().and_then(Crawl::of),
            course,
        });
        Ok(problem)
    }

    fn shot(&self, data: &Data, moment: &Moment) -> Shot {
        let frame = &data.frames[moment.frame];
        let in_pitches = |at: &Xyz| {
            let [x, y, z] = [0, 1, 2].map(|k| (at[k] - self.origin[k]) / self.pitch);
            [
                x,
                y,
                if self.dimensions == Dimensions::Space {
                    z
                } else {
                    0.0
                },
            ]
        };
        Shot {
            points: frame.in_space().iter().map(in_pitches).collect(),
            kinds: frame.kinds.clone(),
            ..Shot::default()
        }
    }
}
