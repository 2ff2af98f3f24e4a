//! The types of an image's cells: by a marker, by the channel that each is in, or by a mask's values.

use super::channels::chosen;
use super::marker::{Intensities, Marked, light, shares};
use super::settings::Settings;
use super::{Found, ImageError, Setting};
use crate::io::table::{Split, list};

/// What was measured in the cells of all frames.
pub(super) struct Measured {
    /// The channels that repeat no other.
    pub distinct: Vec<usize>,
    /// For each channel, if there are several.
    pub intensities: Vec<Intensities>,
    pub classes: Option<Vec<f64>>,
}

pub(crate) struct Types {
    /// What they are told by.
    pub source: String,
    /// For each cell.
    pub names: Vec<String>,
    pub split: Option<Split>,
}

impl Types {
    /// It notes its choices in `found`.
    pub(super) fn new(
        found: &mut Found,
        measured: &Measured,
        settings: &Settings,
        is_colour: bool,
    ) -> Result<Option<Self>, ImageError> {
        let marker = match settings.marker {
            Some("none") => return Ok(None),
            Some(_) if found.seen.channels.len() == 1 => {
                return Err(ImageError::BadSetting(
                    Setting::Marker,
                    "the image has only one channel, and so no marker; save the nuclei and the marker as channels of one file",
                ));
            }
            Some(text) => Some(chosen(&found.seen.channels, text, Setting::Marker)?[0]),
            None => None,
        };
        match (marker, &measured.classes, found.seen.nuclei.len()) {
            (None, Some(classes), channels) => {
                let name = |&value: &f64| match is_colour && channels == 3 {
                    true => format!(
                        "#{:02x}{:02x}{:02x}",
                        (value as u64 >> 32) as u16,
                        (value as u64 >> 16) as u16,
                        value as u64 as u16
                    ),
                    false => value.to_string(),
                };
                found
                    .notes
                    .push("The few values of the mask are taken for types.".to_owned());
                Ok(Some(Self {
                    source: "value".into(),
                    names: classes.iter().map(name).collect(),
                    split: None,
                }))
            }
            (None, _, 2..) if !found.seen.is_mask => {
                Self::by_channel(found, measured, settings).map(Some)
            }
            _ => Self::by_marker(found, measured, settings, marker),
        }
    }

    fn by_channel(
        found: &mut Found,
        measured: &Measured,
        settings: &Settings,
    ) -> Result<Self, ImageError> {
        let channels = found.seen.nuclei.iter();
        let names = Vec::from_iter(channels.clone().map(|&at| found.seen.channels[at].clone()));
        let shares = shares(&Vec::from_iter(
            channels.map(|&at| &measured.intensities[at]),
        ));
        found.notes.push(format!(
            "Each of {} is taken to hold the cells of one type.",
            list(&names)
        ));
        let second = Vec::from_iter(shares.iter().map(|own| own[1]));
        let mut split = (names.len() == 2)
            .then(|| {
                Split::new(
                    format!("share of {}", names[1]),
                    &second,
                    settings.type_threshold,
                )
            })
            .transpose()?;
        found.notes.extend(
            split
                .iter()
                .filter(|split| !split.is_clear)
                .map(Split::note),
        );
        if let Some(split) = &mut split {
            split.type_names.clone_from_slice(&names);
        }
        let kind = |own: &Vec<f64>| match &split {
            Some(split) => usize::from(own[1] > split.threshold),
            None => (0..own.len())
                .max_by(|&a, &b| own[a].total_cmp(&own[b]))
                .unwrap_or(0),
        };
        Ok(Self {
            source: "channel".into(),
            names: shares.iter().map(|own| names[kind(own)].clone()).collect(),
            split,
        })
    }

    /// Unless the user names one, a marker makes types only if the cells fall into two clear groups.
    fn by_marker(
        found: &mut Found,
        measured: &Measured,
        settings: &Settings,
        chosen: Option<usize>,
    ) -> Result<Option<Self>, ImageError> {
        let seen = &found.seen;
        let others = measured
            .distinct
            .iter()
            .copied()
            .filter(|at| !seen.nuclei.contains(at) && measured.distinct.len() > 1);
        let candidates = chosen.map_or_else(|| others.collect(), |at| vec![at]);
        if candidates.is_empty() {
            return Ok(None);
        }
        let stain = (!seen.is_mask && seen.nuclei.len() == 1)
            .then(|| &measured.intensities[seen.nuclei[0]]);
        let spacing = found.apparent_spacing.unwrap_or(0.0);
        let place = |(at, &frame): (&[f64; 3], &usize)| {
            [at[0], at[1], spacing * at[2] + 1e6 * frame as f64]
        };
        let places = Vec::from_iter(found.centres.iter().zip(&found.frames).map(place));
        let light = stain.map_or_else(|| vec![1.0; places.len()], |stain| light(stain, &places));
        let mark = |&at: &usize| {
            Marked::new(
                (at, &seen.channels[at]),
                &measured.intensities[at],
                stain,
                &light,
                settings.type_threshold,
            )
        };
        let mut marked = candidates.iter().map(mark).collect::<Result<Vec<_>, _>>()?;
        // An empty colour of an export is no marker.
        marked.retain(|own| chosen.is_some() || own.split.counts[0] < places.len());
        // The first that tells is taken, and not the clearest, so that the images of one experiment agree.
        marked.sort_by_key(|own| !own.is_telling);
        let names = |is_telling| {
            Vec::from_iter(
                marked
                    .iter()
                    .filter(|own| own.is_telling == is_telling)
                    .map(|own| own.split.name.clone()),
            )
        };
        let (telling, mute) = (names(true), names(false));
        let is_asked = chosen.is_some() || settings.type_threshold.is_some();
        let Some(Marked {
            channel,
            split,
            is_high,
            ..
        }) = marked.into_iter().find(|own| own.is_telling || is_asked)
        else {
            found.notes.extend((!mute.is_empty()).then(|| format!(
                "The cells are of one type, since they fall into no two clear groups by {}. To split them all the same, choose a marker.",
                list(&mute)
            )));
            return Ok(None);
        };
        found.seen.marker = Some(channel);
        found.notes.push(split.note());
        if telling.len() > 1 {
            found.notes.push(format!(
                "They also fall into two groups by {}, which you can choose as the marker.",
                list(&telling[1..])
            ));
        }
        let sides = &split.type_names;
        Ok(Some(Self {
            source: split.name.clone(),
            names: is_high
                .iter()
                .map(|&is_high| sides[usize::from(is_high)].clone())
                .collect(),
            split: Some(split),
        }))
    }
}
