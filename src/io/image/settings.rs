//! What the user has decided about an image, checked.

use super::nuclei::THRESHOLD;
use super::{ImageError, Setting};
use crate::io::table::Choices;

pub(super) struct Settings<'a> {
    pub channel: Option<&'a str>,
    pub marker: Option<&'a str>,
    pub width: Option<f64>,
    pub threshold: f64,
    pub type_threshold: Option<f64>,
    /// The left, top, right and bottom of each.
    regions: Vec<[f64; 4]>,
}

impl<'a> Settings<'a> {
    pub fn new(choices: &'a Choices) -> Result<Self, ImageError> {
        for (value, range, setting, demand) in [
            (
                choices.nucleus_size,
                2.0..=2000.0,
                Setting::Size,
                "the width of a nucleus must be a number from 2 to 2,000 pixels",
            ),
            (
                choices.threshold,
                0.0..=2.0,
                Setting::Threshold,
                "the faintest nucleus must be a share of the usual one, from 0 to 2",
            ),
            (
                choices.slice_spacing,
                1e-3..=1e3,
                Setting::SliceSpacing,
                "the distance between slices must be a number from 0.001 to 1,000",
            ),
        ] {
            if value.is_some_and(|value| !range.contains(&value)) {
                return Err(ImageError::BadSetting(setting, demand));
            }
        }

        Ok(Self {
            channel: choices.channel.as_deref(),
            marker: choices.marker.as_deref().or(choices.type_column.as_deref()),
            width: choices.nucleus_size,
            threshold: choices.threshold.unwrap_or(THRESHOLD),
            type_threshold: choices.type_threshold,
            regions: Self::regions(choices)?,
        })
    }

    fn regions(choices: &Choices) -> Result<Vec<[f64; 4]>, ImageError> {
        let regions: Option<_> = choices.leave_out.iter().map(|text| region(text)).collect();
        regions.ok_or(ImageError::BadSetting(Setting::LeaveOut, "a region is four numbers of pixels with commas between them: its left, top, right and bottom"))
    }

    pub fn leaves_out(&self, [x, y, _]: [f64; 3]) -> bool {
        (self.regions.iter()).any(|&[left, top, right, bottom]| {
            (left..=right).contains(&x) && (top..=bottom).contains(&y)
        })
    }
}

/// From any two opposite corners.
fn region(text: &str) -> Option<[f64; 4]> {
    let number = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    };
    let [a, b, c, d] = text
        .split(',')
        .map(number)
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()?;
    Some([a.min(c), b.min(d), a.max(c), b.max(d)])
}
