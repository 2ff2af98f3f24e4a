//! Takes each frame of an image from its planes to its cells.

use super::channels::{self, chosen, distinct};
use super::file::File;
use super::marker::Intensities;
use super::mask::Mask;
use super::nuclei::{Search, check_exposure};
use super::settings::Settings;
use super::spots::Spot;
use super::stack::{Axis, Channel};
use super::types::{Measured, Types};
use super::{Found, ImageError, Seen, Setting, scale_bar};
use crate::io::table::Choices;

/// Fewer planes than this, through which all nuclei go, are a thin stack rather than a time lapse.
const FEWEST_FRAMES: usize = 5;

/// What the first frame has shown.
enum Kind {
    /// In these channels, which are one or the colours of one.
    Mask(Vec<usize>, Mask),
    Picture(Search, Vec<Spot>),
}

/// The first frame, and how the rest are to be read.
struct First {
    channels: Vec<Channel>,
    names: Vec<String>,
    kind: Kind,
    notes: Vec<String>,
}

impl First {
    fn new(file: &mut File, settings: &Settings) -> Result<Self, ImageError> {
        let mut channels = file.frame(0)?;
        let choose = |names: &[String]| {
            settings
                .channel
                .map(|text| chosen(names, text, Setting::Channel))
                .transpose()
        };
        let names = channels::names(&file.layout, channels.len());
        // A palette's colours are not channels yet.
        let wanted = if file.has_palette() {
            None
        } else {
            choose(&names)?
        };
        let mut refusal = None;
        let mut groups = Vec::from_iter((0..channels.len()).map(|at| vec![at]));
        match wanted {
            _ if file.is_lossy() || settings.width.is_some() => groups.clear(),
            Some(wanted) => groups = vec![wanted],
            None if file.layout.is_colour && distinct(&channels, &file.layout).len() > 1 => {
                groups = vec![vec![0, 1, 2]]
            }
            None => {}
        }
        for group in groups {
            match Mask::read(&Vec::from_iter(group.iter().map(|&at| &channels[at]))) {
                Ok(Some(mask)) => {
                    let notes = Vec::from_iter(mask.note.clone());
                    return Ok(Self {
                        channels,
                        names,
                        kind: Kind::Mask(group, mask),
                        notes,
                    });
                }
                Err(error) if distinct(&channels, &file.layout).len() == 1 => refusal = Some(error),
                _ => {}
            }
        }
        if let Some(refusal) = refusal {
            return check_exposure(&channels[0]).and(Err(refusal));
        }

        file.colour_in(&mut channels);
        let names = channels::names(&file.layout, channels.len());
        let mut notes = Vec::new();
        if erase_scale_bars(&mut channels) {
            notes.push("A scale bar and its caption are passed over.".to_owned());
        }
        let (search, spots) = match choose(&names)? {
            Some(own) => Search::new(&channels, own, settings.width)?,
            None => channels::search(&channels, &file.layout, settings.width)?,
        };
        if search.roundness.is_none() {
            notes.push("The image does not look like one of bright nuclei. Check that what was found are nuclei.".to_owned());
        }
        if channels[0].slices.len() > 1 && search.depth.is_none() {
            notes.push(
                "The nuclei go through all slices, so they are found in the mean of those."
                    .to_owned(),
            );
        }
        Ok(Self {
            channels,
            names,
            kind: Kind::Picture(search, spots),
            notes,
        })
    }

    /// What the planes are, if the cells show that the guess was wrong.
    fn better_guess(&self, file: &File) -> Option<Axis> {
        let is_mask = |channel: &Channel| {
            matches!(Mask::read(&[channel]), Ok(Some(_)) | Err(ImageError::Blank))
        };
        match (file.layout.guessed_axis()?, &self.kind) {
            ((Axis::Channels, _), Kind::Mask(..)) if self.channels.iter().all(is_mask) => {
                Some(Axis::Slices)
            }
            ((Axis::Slices, FEWEST_FRAMES..), _) if file.layout.count(Axis::Frames) > 1 => None,
            ((Axis::Slices, FEWEST_FRAMES..), Kind::Mask(_, mask)) if mask.goes_through => {
                Some(Axis::Frames)
            }
            ((Axis::Slices, FEWEST_FRAMES..), Kind::Picture(search, _))
                if search
                    .apparent_spacing()
                    .is_none_or(|spacing| spacing < 0.3) =>
            {
                Some(Axis::Frames)
            }
            _ => None,
        }
    }
}

fn erase_scale_bars(channels: &mut [Channel]) -> bool {
    channels
        .iter_mut()
        .map(scale_bar::erase)
        .filter(|&had| had)
        .count()
        > 0
}

/// The cells of an image or a mask.
pub(crate) fn read(bytes: &[u8], choices: &Choices) -> Result<Found, ImageError> {
    let (settings, mut file) = (Settings::new(choices)?, File::open(bytes, choices.planes)?);
    let mut first = First::new(&mut file, &settings)?;
    if let Some(axis) = first
        .better_guess(&file)
        .filter(|_| choices.planes.is_none())
    {
        drop(first);
        file.layout.take_planes_as(axis);
        first = First::new(&mut file, &settings)?;
    }
    let First {
        mut channels,
        names,
        mut kind,
        notes,
    } = first;
    let layout = file.layout.clone();
    let (nuclei, width, apparent_spacing) = match &kind {
        Kind::Mask(group, mask) => (group.clone(), mask.width, mask.apparent_spacing),
        Kind::Picture(search, _) => (
            search.channels.clone(),
            search.width,
            search.apparent_spacing(),
        ),
    };
    let mut found = Found {
        seen: Seen {
            is_mask: matches!(kind, Kind::Mask(..)),
            size: channels[0].size(),
            channels: names,
            nuclei,
            width,
            threshold: settings.threshold,
            planes: layout.guessed_axis().map(|own| own.0),
            pixel: layout.pixel,
            slice_spacing: layout.slice_spacing,
            ..Seen::default()
        },
        frame_count: layout.count(Axis::Frames),
        apparent_spacing,
        notes: [layout.notes.clone(), notes].concat(),
        ..Found::default()
    };
    if let (Some((axis, count)), None) = (layout.guessed_axis(), choices.planes) {
        let axis = format!("{axis:?}").to_lowercase();
        found.notes.push(format!(
            "The file does not say what its {count} planes are, and they are taken as {axis}."
        ));
    }

    let mut measured = Measured {
        distinct: distinct(&channels, &file.layout),
        intensities: vec![Intensities::default(); channels.len()],
        classes: Some(Vec::new()),
    };
    let mut all = 0;
    for frame in 0..found.frame_count {
        if frame > 0 {
            drop(channels);
            channels = file.frame(frame)?;
            kind.advance(&mut file, &mut channels);
        }
        let (mut centres, classes) = match &kind {
            Kind::Mask(_, mask) => (mask.centres.clone(), mask.classes.as_ref()),
            Kind::Picture(search, spots) => (
                Vec::from_iter(
                    search
                        .nuclei(spots, settings.threshold)
                        .iter()
                        .map(|spot| spot.at),
                ),
                None,
            ),
        };
        all += centres.len();
        match (&mut measured.classes, classes) {
            (Some(all), Some(own)) => all.extend(
                own.iter()
                    .zip(&centres)
                    .filter(|own| !settings.leaves_out(*own.1))
                    .map(|own| *own.0),
            ),
            _ if centres.is_empty() => {}
            (all, _) => *all = None,
        }
        let label = |cell: usize| match &kind {
            Kind::Mask(_, mask) => mask.labels.get(cell).copied(),
            Kind::Picture(..) => None,
        };
        let kept = (0..centres.len()).filter(|&cell| !settings.leaves_out(centres[cell]));
        found.labels.extend(kept.map(label));
        centres.retain(|&at| !settings.leaves_out(at));
        if channels.len() > 1 {
            let slices = apparent_spacing.map(|spacing| 0.2 * width / spacing);
            (measured.intensities.iter_mut().zip(&channels))
                .for_each(|(own, channel)| own.measure(channel, &centres, width, slices));
        }
        found.frames.extend(vec![frame; centres.len()]);
        found.centres.extend(centres);
    }
    match (all, found.centres.len()) {
        (0, _) => {
            return Err(ImageError::BadSetting(
                Setting::Threshold,
                "no nucleus is as bright as the threshold; lower it",
            ));
        }
        (_, 0) => return Err(ImageError::AllLeftOut),
        (all, kept) if kept < all => found
            .notes
            .push(format!("Of {all} cells, {} are left out.", all - kept)),
        _ => {}
    }
    let empty = found.frame_count - found.frames.chunk_by(|a, b| a == b).count();
    if empty > 0 {
        found.notes.push(format!(
            "Of {} frames, {empty} give no cells.",
            found.frame_count
        ));
    }
    found.types = Types::new(&mut found, &measured, &settings, layout.is_colour)?;
    Ok(found)
}

impl Kind {
    /// Goes on to the frame that has these channels. One without cells is no error.
    fn advance(&mut self, file: &mut File, channels: &mut Vec<Channel>) {
        match self {
            Self::Mask(group, mask) => {
                let own = Vec::from_iter(group.iter().map(|&at| &channels[at]));
                *mask = Mask::read(&own).ok().flatten().unwrap_or_default();
            }
            Self::Picture(search, spots) => {
                file.colour_in(channels);
                erase_scale_bars(channels);
                *spots = search.spots(channels);
            }
        }
    }
}
