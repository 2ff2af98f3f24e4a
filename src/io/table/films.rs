//! Puts the frames of a table in the order of time, field by field.

use std::collections::BTreeMap;

use super::number::any_number;
use super::time::{is_time, seconds};
use super::{Table, TableError};
use crate::measure::statistics::median;
use crate::study::infer::{Film, Moment, Timing};

/// The times between frames that are taken, in seconds.
const INTERVALS: [f64; 2] = [0.01, 8.64e6];

/// A name as text and numbers by turns, with text at both ends.
fn pieces(name: &str) -> Vec<&str> {
    if any_number(name).or(seconds(name)).is_some() {
        return vec!["", name, ""];
    }
    let (mut all, mut rest) = (Vec::new(), name);
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let number = &rest[start..];
        let digits = number.find(|c: char| !(c.is_ascii_digit() || c == '.'));
        let number = number[..digits.unwrap_or(number.len())].trim_end_matches('.');
        all.extend([&rest[..start], number]);
        rest = &rest[start + number.len()..];
    }
    all.push(rest);
    all
}

/// What the name of a frame says of it.
struct Named {
    /// All that is not its time.
    field: String,
    count: Option<f64>,
    /// That and all others in the name.
    numbers: Vec<Option<f64>>,
    /// If a unit follows the count, as in `6h.tif`.
    seconds: Option<f64>,
}

impl Table {
    /// The time is the last number that varies: in the part of the name that a column of times gave, if one did.
    fn named(&self, frames: &[usize]) -> Vec<Named> {
        let columns = Vec::from_iter(self.frame_column.iter().flat_map(|own| own.split('/')));
        let place = columns.iter().rposition(|own| is_time(own));
        let split = |&frame: &usize| {
            let name = self.frame_names()[frame].as_str();
            let mut parts = Vec::from_iter(name.split('/'));
            match place.filter(|_| parts.len() == columns.len()) {
                Some(place) => (pieces(parts.remove(place)), parts.join("/")),
                None => (pieces(name), String::new()),
            }
        };
        let all = Vec::from_iter(frames.iter().map(split));
        let varies =
            |&k: &usize| k % 2 == 1 && all.iter().any(|own| own.0.get(k) != all[0].0.get(k));
        let time = (0..all[0].0.len()).rfind(varies);
        let named = |(pieces, others): &(Vec<&str>, String)| {
            let time = time.filter(|&k| k < pieces.len());
            let before = pieces[..time.unwrap_or(0)].concat();
            let unit = |k: usize| {
                pieces[k + 1]
                    .trim_start()
                    .split(|c: char| !c.is_alphabetic())
                    .next()
            };
            Named {
                field: format!("{others}/{before}").trim_matches('/').to_owned(),
                count: time.and_then(|k| any_number(pieces[k])),
                numbers: Vec::from_iter(pieces.iter().map(|own| any_number(own))),
                seconds: time.and_then(|k| seconds(&[pieces[k], unit(k)?].concat())),
            }
        };
        all.iter().map(named).collect()
    }

    /// The times of these `frames` in seconds, if the table has them all.
    fn stated_times(&self, frames: &[usize], named: &[Named]) -> Option<Vec<f64>> {
        let Some((column, unit)) = self.tracking.time_column else {
            return named.iter().map(|own| own.seconds).collect();
        };
        let mut times = vec![f64::NAN; self.frame_names().len()];
        let rows = self.tracking.times.iter().enumerate();
        rows.for_each(|(row, &time)| {
            times[self.frame_of(row)] = times[self.frame_of(row)].min(time)
        });
        let times = Vec::from_iter(frames.iter().map(|&frame| times[frame]));
        // For a film that has no calibration, trackers write the number of a frame, and call it seconds.
        let is_frames = self
            .frame_column
            .iter()
            .any(|own| own.split('/').any(|own| own == self.columns[column]));
        let is_a_count = unit == Some(1.0)
            && !is_frames
            && named
                .iter()
                .zip(&times)
                .all(|(own, &time)| own.count == Some(time));
        (!is_a_count && times.iter().all(|time| time.is_finite())).then_some(times)
    }

    /// Whether the frames may be times of one tissue, so that the time between them is worth asking for.
    pub(crate) fn may_be_film(&self) -> bool {
        const COUNTS: [&str; 4] = ["slice", "imagenumber", "axis-0", "label"];
        let is_count = |name: &str| is_time(name) || COUNTS.contains(&&*name.to_lowercase());
        self.frame_names().len() > 1
            && self
                .frame_column
                .iter()
                .any(|own| own.split('/').any(is_count))
    }

    /// The usual time between the frames, if all are of one field and the table has their times.
    pub(crate) fn stated_interval(&self) -> Option<f64> {
        let films = self
            .films(&Vec::from_iter(0..self.frame_names().len()), None)
            .ok()??;
        let (1, film) = (films.len(), films.first()?) else {
            return None;
        };
        Some(median(
            film.moments.windows(2).map(|two| two[1].time - two[0].time),
        ))
    }

    /// The frames of each field, without ids. None if they are at no known times.
    fn films(
        &self,
        frames: &[usize],
        interval: Option<f64>,
    ) -> Result<Option<Vec<Film>>, TableError> {
        let refused = |error| interval.map_or(Ok(None), |_| Err(error));
        if frames.len() < 2 {
            return refused(TableError::NoFilm);
        }
        let named = self.named(frames);
        let stated = self.stated_times(frames, &named);
        let is_stated = stated.is_some();
        let counts = named.iter().map(|own| own.count).collect();
        let Some(times): Option<Vec<f64>> =
            stated.or(Option::filter(counts, |_| interval.is_some()))
        else {
            let lacking = Vec::from_iter((0..frames.len()).filter(|&k| named[k].count.is_none()));
            return refused(match lacking[..] {
                [first, ..] if 2 * lacking.len() < frames.len() => {
                    TableError::NoTime(self.frame_names()[frames[first]].clone())
                }
                _ => TableError::NoOrder,
            });
        };
        let mut fields: BTreeMap<&str, Vec<Moment>> = BTreeMap::new();
        // Where each time has a file of its own, the names tell no fields apart.
        let are_shared = named.iter().skip(1).any(|own| own.field == named[0].field);
        for (frame, (own, &time)) in named.iter().zip(&times).enumerate() {
            let field = fields.entry(if are_shared { &own.field } else { "" });
            field.or_default().push(Moment {
                frame,
                time,
                ids: Vec::new(),
            });
        }
        let film = |(name, mut moments): (&str, Vec<Moment>)| {
            moments.sort_by(|a, b| a.time.total_cmp(&b.time));
            Film {
                name: name.to_owned(),
                moments,
            }
        };
        let mut films = Vec::from_iter(fields.into_iter().map(film));
        films.sort_by_key(|film| std::cmp::Reverse(film.moments.len()));
        let steps = films.iter().flat_map(|film| film.moments.windows(2));
        let steps = Vec::from_iter(steps.map(|two| two[1].time - two[0].time));
        // The last number of a date or the like does not count the frames.
        let goes_back = |two: &[Moment]| named[two[0].frame].numbers > named[two[1].frame].numbers;
        if steps.contains(&0.0) || !is_stated && films[0].moments.windows(2).any(goes_back) {
            return refused(TableError::NoOrder);
        }
        // Frames that are counted one by one may have gaps, however many.
        let is_counted = steps.contains(&1.0) && steps.iter().all(|step| step.fract() == 0.0);
        let usual = if is_counted { 1.0 } else { median(steps) };
        let seconds = interval.unwrap_or(usual);
        if !(INTERVALS[0]..=INTERVALS[1]).contains(&seconds) {
            return refused(TableError::BadInterval);
        }
        let all = films.iter_mut().flat_map(|film| &mut film.moments);
        all.for_each(|own| own.time *= seconds / usual);
        Ok(Some(films))
    }

    /// When the frames with these `names` were taken, if the table says so or the user has typed their `interval`.
    pub(crate) fn timing(
        &self,
        names: &[String],
        interval: Option<&str>,
    ) -> Result<Option<Timing>, TableError> {
        let interval = interval
            .map(|text| seconds(text).ok_or(TableError::BadInterval))
            .transpose()?;
        let places: BTreeMap<_, _> = self.frame_names().iter().zip(0..).collect();
        let frames = Vec::from_iter(names.iter().map(|name| places[name]));
        let Some(mut films) = self.films(&frames, interval)? else {
            return Ok(None);
        };
        let mut ids = vec![Vec::new(); places.len()];
        for (row, &id) in self.tracking.ids.iter().enumerate() {
            ids[self.frame_of(row)].push((id != 0).then_some(id));
        }
        let all = films.iter_mut().flat_map(|film| &mut film.moments);
        all.for_each(|own| own.ids = std::mem::take(&mut ids[frames[own.frame]]));
        let name = |column: usize| self.columns[column].clone();
        Ok(Some(Timing {
            films,
            interval,
            time_column: (self.tracking.time_column.filter(|_| interval.is_none()))
                .map(|own| name(own.0)),
            track_column: (self.tracking.track_column.map(name))
                .or(self.tracking.has_labels.then(|| "label".into())),
        }))
    }
}
