//! Why an image gives no cells.

use super::stack::{MAX_IMAGE_BYTES, MAX_PIXELS, MAX_PLANES, MAX_TOTAL_PIXELS, MAX_UNPACKED};

/// The user's settings for an image. The command names their flags, and the page their controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Channel,
    Size,
    Threshold,
    LeaveOut,
    SliceSpacing,
    Marker,
    TypeThreshold,
}

impl Setting {
    /// Its flag, and the label of its control.
    pub(crate) fn names(self) -> [&'static str; 2] {
        match self {
            Self::Channel => ["--channel", "Channel of nuclei"],
            Self::Size => ["--nucleus-size", "Width of a nucleus"],
            Self::Threshold => ["--threshold", "Faintest nucleus"],
            Self::LeaveOut => ["--leave-out", "Leave out a region"],
            Self::SliceSpacing => ["--slice-spacing", "Distance between slices"],
            Self::Marker => ["--marker", "Marker of types"],
            Self::TypeThreshold => ["--type-threshold", "Threshold between types"],
        }
    }
}

const NEEDED: &str = "give a fluorescence image with bright nuclei on a dark ground, or a label mask from a tool such as Cellpose or StarDist";

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ImageError {
    #[error(
        "this is {0}, which is not read; open it in Fiji or the microscope's software, and export it as TIFF"
    )]
    OtherFormat(&'static str),
    #[error(
        "this is TrackMate's XML, which is not read; open it in TrackMate, press Spots, and export that table of spots as CSV"
    )]
    TrackMate,
    #[error(
        "the {0} image is damaged, cut short or of a kind that is not read ({1}); open it in Fiji, and save it as TIFF"
    )]
    Unreadable(&'static str, String),
    #[error(
        "the image has {} megapixels in a channel at one time, and the limit is {}; crop it, or scale it down",
        .0.div_ceil(1_000_000), MAX_PIXELS / 1_000_000
    )]
    TooManyPixels(u64),
    #[error(
        "the channels of one time would unpack to over {} MB; save only those of the nuclei and the marker, or crop the image",
        MAX_UNPACKED / 1_000_000
    )]
    TooManyBytes,
    #[error("the image is over the limit of {} MB; crop it, or save fewer channels or frames", MAX_IMAGE_BYTES / 1_000_000)]
    TooLarge,
    #[error(
        "the image has over {MAX_PLANES} planes, or over {} megapixels in all; save fewer frames",
        MAX_TOTAL_PIXELS / 1_000_000
    )]
    TooManyPlanes,
    #[error("the image is blank, or holds nothing but noise; {NEEDED}")]
    Blank,
    #[error(
        "{0}% of the image is saturated, so its nuclei cannot be told apart; take it with a shorter exposure, or save it without raising the contrast"
    )]
    Saturated(usize),
    #[error(
        "the image shows no bright, round nuclei, and may be a photograph or a brightfield picture; {NEEDED}. If it does show them, give their width"
    )]
    NoNuclei,
    #[error("the image has only a few tones, and its shapes are not those of nuclei; {NEEDED}")]
    NoMask,
    #[error("there is no channel `{0}`; choose from {1}")]
    NoSuchChannel(String, String, Setting),
    #[error("all cells lie in the regions that are left out; leave out less")]
    AllLeftOut,
    #[error(
        "the file does not say how far apart its slices are, so the cells have no true shape; give that distance"
    )]
    NeedsSliceSpacing,
    #[error("{1}")]
    BadSetting(Setting, &'static str),
}

impl ImageError {
    /// What the user can change to get past it.
    pub(crate) fn setting(&self) -> Option<Setting> {
        match self {
            Self::NoSuchChannel(.., setting) | Self::BadSetting(setting, _) => Some(*setting),
            Self::NoNuclei => Some(Setting::Size),
            Self::AllLeftOut => Some(Setting::LeaveOut),
            Self::NeedsSliceSpacing => Some(Setting::SliceSpacing),
            _ => None,
        }
    }

    /// Whether the file could be unpacked, so that it can be shown and other choices tried.
    pub(crate) fn is_about_content(&self) -> bool {
        matches!(self, Self::Blank | Self::Saturated(_) | Self::NoMask) || self.setting().is_some()
    }

    /// Wraps what the decoder of a `format` reports.
    pub(super) fn of<E: ToString>(format: &'static str) -> impl Fn(E) -> Self {
        move |error| {
            let text = error.to_string();
            let line = text.lines().next().unwrap_or_default();
            Self::Unreadable(
                format,
                line.trim_end_matches('.').chars().take(120).collect(),
            )
        }
    }
}
