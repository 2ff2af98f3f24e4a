//! The cells of an image as a table.

use super::depth::Heights;
use super::error::{list, quoted};
use super::{Choices, Table, TableError, Tracking, Unit};
use crate::io::image::{self, Found};
use crate::scenario::rounded;

impl Table {
    pub(super) fn from_image(bytes: &[u8], choices: &Choices) -> Result<Self, TableError> {
        let mut found = image::read(bytes, choices)?;
        // Whoever gives the size of a pixel means the pixels, whatever the file says.
        let wants_pixels = choices.scale.is_some() || choices.unit == Some(Unit::Px);
        let [across, down] = found.seen.pixel.unwrap_or([1.0; 2]);
        let is_calibrated = found.seen.pixel.is_some() && !wants_pixels;
        let unit = choices
            .unit
            .filter(|_| !wants_pixels)
            .unwrap_or(if is_calibrated { Unit::Um } else { Unit::Px });
        found.seen.sides = match unit.micrometres().filter(|_| is_calibrated) {
            Some(length) => [across / length, down / length],
            None => [1.0, down / across],
        };
        let [across, down] = found.seen.sides;
        let has_frames = found.frame_count > 1;
        let mut table = Self {
            points: found
                .centres
                .iter()
                .map(|at| [across * at[0], down * at[1]])
                .collect(),
            frames: has_frames.then(|| {
                found
                    .frames
                    .iter()
                    .map(|frame| (frame + 1).to_string())
                    .collect()
            }),
            frame_column: has_frames.then(|| "time".into()),
            columns: vec!["x".into(), "y".into()],
            y: 1,
            unit: Some(unit),
            notes: std::mem::take(&mut found.notes),
            ..Self::default()
        };
        if choices.track_column.as_deref() != Some("none") {
            table.tracking = Tracking::of_labels(&found.labels);
        }
        if choices.z.as_deref() != Some("none") {
            table.take_slices(&found, choices);
        }
        if let Some(types) = found.types {
            (table.is_unsure).extend(types.split.iter().flat_map(|own| &own.is_unsure));
            (table.kinds, table.split) = (Some(types.names.iter().collect()), types.split);
            table.type_column = Some(table.columns.len());
            table.columns.push(types.source);
        }
        found.seen.left_out.clone_from(&choices.leave_out);
        found.seen.given_spacing = choices.slice_spacing;
        table.image = Some(found.seen);
        Ok(table)
    }

    /// Gives the cells of a stack their z. If its scale is not known, it counts the slices.
    fn take_slices(&mut self, found: &Found, choices: &Choices) {
        let (Some(apparent), seen) = (found.apparent_spacing, &found.seen) else {
            return;
        };
        // In the unit of x, or else in µm.
        let to_unit = seen.pixel.map(|sides| seen.sides[0] / sides[0]);
        let step = match choices.slice_spacing {
            Some(given) => Some(given / self.unit.and_then(Unit::micrometres).unwrap_or(1.0)),
            None => seen
                .slice_spacing
                .zip(to_unit)
                .map(|(step, to_unit)| step * to_unit),
        };
        let heights = |step: f64| Heights {
            values: found.centres.iter().map(|at| step * at[2]).collect(),
            ..Heights::default()
        };
        self.z = Some(self.columns.len());
        self.columns.push("z".into());
        self.heights = heights(step.unwrap_or(apparent * seen.sides[0]));
        self.heights.unit =
            (choices.slice_spacing.is_some() && self.unit == Some(Unit::Px)).then_some(Unit::Um);
        if step.is_none() {
            let of_first =
                (0..found.frames.len()).filter(|&row| found.frames[row] == found.frames[0]);
            let has_depth = self.has_depth(of_first);
            // In a picture, the blur in depth draws the nuclei out by an unknown factor.
            let is_cubic = seen.is_mask && (0.8..1.25).contains(&apparent);
            let taken = match is_cubic {
                true => "they are taken to be a pixel apart, which makes the cells round",
                false => "z counts them",
            };
            self.notes.push(format!(
                "The file does not say how far apart its slices are, so {taken}."
            ));
            self.heights = heights(if is_cubic { seen.sides[0] } else { 1.0 });
            self.heights.counts_slices = has_depth && !is_cubic;
        }
        self.forget_level_z();
    }

    /// The values by which the cells of an image were found, and by which the types were split, for a report.
    pub(super) fn finding(&self) -> Option<String> {
        let seen = self.image.as_ref();
        let spacing = seen.and_then(|seen| {
            seen.given_spacing
                .or(seen.slice_spacing)
                .filter(|_| seen.size[2] > 1)
        });
        let clauses = [
            self.image_description(),
            seen.filter(|seen| !seen.is_mask)
                .map(|seen| format!("the faintest with {} of the usual contrast", seen.threshold)),
            spacing.map(|spacing| format!("slices {spacing} µm apart")),
            (self.split.as_ref())
                .map(|split| format!("`{}` split at {}", split.name, split.threshold)),
        ];
        let regions = seen.iter().flat_map(|seen| &seen.left_out);
        let regions = regions.map(|region| format!("region {region} left out"));
        (clauses.into_iter().flatten().chain(regions)).reduce(|all, next| all + "; " + &next)
    }

    /// The start of [`Table::description`], for an image.
    pub(super) fn image_description(&self) -> Option<String> {
        let (seen, cells) = (self.image.as_ref()?, self.points.len());
        let [columns, rows, slices] = seen.size;
        let slices = if slices > 1 {
            format!(" × {slices}")
        } else {
            String::new()
        };
        let names = Vec::from_iter(seen.nuclei.iter().map(|&at| seen.channels[at].clone()));
        let channel = match (&names[..], seen.channels.len()) {
            (_, 1) => String::new(),
            ([name], _) => format!("{} of ", quoted(name)),
            _ => format!("{} of ", list(&names)),
        };
        let source = match seen.is_mask {
            true => format!("{cells} cells in {channel}a mask"),
            false => format!(
                "{cells} nuclei about {} pixels wide in {channel}an image",
                seen.width
            ),
        };
        let unit = match self.unit {
            Some(Unit::Um) => format!("µm, at {} to a pixel", rounded(seen.sides[0], 4)),
            _ => self.unit_name().to_owned(),
        };
        Some(format!("{source} of {columns} × {rows}{slices}, in {unit}"))
    }
}
