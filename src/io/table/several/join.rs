//! Makes one table of several files that have their roles.

use std::collections::HashMap;

use super::lengths::Lengths;
use super::name::is_in;
use super::part::Part;
use super::{File, JoinError, Plan, Role, Several, Told};
use crate::io::table::columns::NO_COLUMN;
use crate::io::table::conditions::Conditions;
use crate::io::table::error::list;
use crate::io::table::labels::{LabelsBuilder, UNCLASSIFIED};
use crate::io::table::meaning::{is_control, words};
use crate::io::table::number::any_number;
use crate::io::table::{Choices, Labels, MAX_ROWS, Table, TableError, Unit};

/// The choice that takes every frame of each file.
const ALL: &str = "all";

/// A mask seldom states the size of a pixel, but the image that is left out for it may.
fn with_twins_scale(file: usize, files: &[File], plan: &Plan, choices: &Choices) -> Told {
    let File { table, told, .. } = files[file];
    let is_twin = |own: &(&File, &Role)| own.1.repeats.as_ref() == Some(&plan.roles[file].file);
    let mut twins = files.iter().zip(&plan.roles).filter(is_twin);
    let pixel = twins.find_map(|own| own.0.table.pixel());
    Told {
        scale: told.scale.or(pixel.filter(|_| {
            table.unit == Some(Unit::Px) && choices.unit.is_none() && choices.scale.is_none()
        })),
        ..told.clone()
    }
}

impl Table {
    /// The width in µm of an image's pixel, if its file has one.
    pub(super) fn pixel(&self) -> Option<f64> {
        Some(self.image.as_ref()?.pixel?[0])
    }

    /// The `plan` is that of these `files`.
    pub(crate) fn join(files: &[File], plan: &Plan, choices: &Choices) -> Result<Self, TableError> {
        let told = Vec::from_iter(
            (0..files.len()).map(|file| with_twins_scale(file, files, plan, choices)),
        );
        let mut parts = Vec::new();
        for (index, role) in plan
            .roles
            .iter()
            .enumerate()
            .filter(|own| own.1.repeats.is_none())
        {
            let file = File {
                name: &role.file,
                told: &told[index],
                ..files[index]
            };
            if role.kind.is_none() {
                (file.table.check_types()).map_err(TableError::in_file(file.name))?;
            }
            parts.push(Part {
                file,
                role,
                cloud: &plan.clouds[index],
                index,
                cells: Vec::new(),
                rows: Vec::new(),
            });
        }
        if parts
            .iter()
            .map(|part| part.file.table.points.len())
            .sum::<usize>()
            > MAX_ROWS
        {
            return Err(TableError::TooManyRows);
        }
        // Of `WT` and `WT drug`, the shorter is the control.
        let controls = parts.iter().filter_map(|part| part.role.condition.as_ref());
        let control = controls
            .filter(|name| is_control(name))
            .min_by_key(|name| name.len());
        parts.sort_by_key(|part| part.role.condition.as_ref() != control);
        let lengths = Lengths::new(&Vec::from_iter(parts.iter().map(|part| part.file)), choices)?;
        (parts.iter_mut().zip(lengths.cells)).for_each(|(part, cells)| part.cells = cells);

        let first = parts[0].file.table;
        let mut table = Self {
            tool: first
                .tool
                .filter(|_| parts.iter().all(|part| part.file.table.tool == first.tool)),
            columns: first.columns.clone(),
            x: first.x,
            y: first.y,
            z: first.z.filter(|_| lengths.has_z),
            type_column: first.type_column.filter(|_| parts[0].role.kind.is_none()),
            unit: lengths.unit,
            separator: first.separator,
            decimal: first.decimal,
            sheet: first.sheet.clone(),
            overlay: parts.iter().find_map(Part::overlay),
            tracking: first.tracking.columns(),
            notes: [plan.notes.clone(), lengths.notes].concat(),
            ..Self::default()
        };
        let are_replicates = parts
            .iter()
            .any(|part| part.role.picture() != parts[0].role.picture());
        table.take_frames(&mut parts, choices.each_frame.as_deref(), are_replicates)?;
        table.share_pictures(&mut parts)?;
        table.note_misfits(&parts);
        let mut frames = vec![Vec::new(); files.len()];
        for (part, own) in parts
            .iter()
            .zip(table.fill(&parts, lengths.has_z, are_replicates))
        {
            frames[part.index] = own;
        }
        if choices.condition_column.as_deref() == Some(NO_COLUMN) {
            table.conditions = None;
        }
        table.several = Some(Several {
            roles: plan.roles.clone(),
            frames,
            is_converted: lengths.is_converted,
            are_images: files.iter().all(|file| file.table.image.is_some()),
            findings: Vec::from_iter((files.iter().zip(&plan.roles)).filter_map(|(file, role)| {
                Some(format!("{}: {}", role.file, file.table.finding()?))
            })),
            are_replicates,
        });
        Ok(table)
    }

    /// Whether the frames are times of one tissue. `frame` is also what `cellsort cells` calls a few replicates.
    fn is_film(&self) -> bool {
        const MOST_REPLICATES: usize = 12;
        let (column, names) = (
            self.frame_column.as_deref().unwrap_or_default(),
            self.frame_names(),
        );
        let is_time = |word| is_in("frame t time timepoint timestep step", word);
        words(column).split(' ').any(is_time)
            && names.len()
                > if column == "frame" {
                    MOST_REPLICATES
                } else {
                    1
                }
            && names.iter().all(|name| any_number(name).is_some())
    }

    /// The frames of a film are no replicates, so beside other pictures it gives one.
    fn take_frames(
        &mut self,
        parts: &mut [Part],
        chosen: Option<&str>,
        are_replicates: bool,
    ) -> Result<(), TableError> {
        let mut films = Vec::new();
        for part in parts {
            let File { name, table, .. } = part.file;
            let names = table.frame_names();
            let frame = match chosen {
                _ if names.len() < 2 => None,
                Some(ALL) => None,
                Some(frame) => {
                    Some(names.iter().position(|own| own == frame).ok_or_else(|| {
                        TableError::in_file(name)(TableError::from(JoinError::NoSuchFrame(
                            frame.to_owned(),
                            names.to_vec(),
                        )))
                    })?)
                }
                None if are_replicates && table.is_film() => {
                    films.push(name.to_owned());
                    Some(names.len() - 1)
                }
                None => None,
            };
            let is_taken = |&row: &usize| frame.is_none_or(|frame| table.frame_of(row) == frame);
            part.rows = (0..table.points.len()).filter(is_taken).collect();
        }
        if !films.is_empty() {
            self.notes.push(format!(
                "The frames of a film are no replicates, so only the last is taken of {}. You can choose another frame of each file.",
                list(&films)
            ));
        }
        Ok(())
    }

    /// Returns the frames of each part.
    fn fill(&mut self, parts: &[Part], has_z: bool, are_replicates: bool) -> Vec<Vec<String>> {
        let has_types = parts.iter().any(|part| !part.types().is_empty());
        let (mut kinds, mut frames) = (LabelsBuilder::default(), LabelsBuilder::default());
        let (mut conditions, mut of_parts) = (HashMap::new(), Vec::new());
        let mut replicates = HashMap::new();
        for part in parts {
            let table = part.file.table;
            let names = part.frames(are_replicates);
            for &row in &part.rows {
                let [x, y, z] = part.cells[row];
                self.points.push([x, y]);
                // Each type's file counts its own tracks.
                self.tracking
                    .copy(&table.tracking, row, part.role.kind.as_deref());
                self.heights.values.extend(has_z.then_some(z));
                let own = table.kinds.as_ref().map(|kinds| kinds.name(row));
                kinds.push(part.role.kind.as_deref().or(own).unwrap_or(UNCLASSIFIED));
                (self.is_unsure)
                    .push(part.role.kind.is_none() && table.is_unsure.get(row) == Some(&true));
                frames.push(&names[&table.frame_of(row)].0);
            }
            // Only a file that is all there is of its condition can hold several replicates.
            let (role, (inside, _)) = (part.role, table.replicate_of_frames());
            let is_other = |own: &Part| {
                own.role.condition == role.condition && own.role.picture() != role.picture()
            };
            let has_own = table.frame_names().len() > 1 && !parts.iter().any(is_other);
            for (&frame, (name, _)) in &names {
                let own = if has_own {
                    inside.name(frame)
                } else {
                    &role.replicate
                };
                replicates.insert(name.clone(), own.to_owned());
            }
            of_parts.push(Vec::from_iter(names.values().map(|own| own.0.clone())));
            conditions.extend(names.into_values());
        }
        self.kinds = has_types.then(|| kinds.finish());
        let frames = frames.finish();
        if !frames.varies() {
            return vec![Vec::new(); parts.len()];
        }
        let labels = Labels::from_iter(frames.names.iter().map(|frame| &conditions[frame]));
        self.conditions = labels.varies().then(|| Conditions {
            column: "condition".into(),
            labels,
        });
        let replicates = frames.names.iter().map(|frame| &replicates[frame]);
        self.of_frames = vec![("replicate".into(), replicates.collect())];
        (self.frame_column, self.frames) = (Some("frame".into()), Some(frames));
        of_parts
    }
}
