//! Sorts a table's frames into the conditions and replicates that a comparison takes.

use super::conditions::Conditions;
use super::error::quoted;
use super::labels::{Labels, group_values};
use super::meaning::{
    holds_one_replicate, is_condition, is_control, is_plane_or_time, rank_of_replicates,
};
use super::number::any_number;
use super::{Choices, Table, TableError};
use crate::study::infer::conditions::{Design, Group};

type Column = (String, Labels);

impl Table {
    /// All frames, by condition. The `control` goes first. `name` is the file's.
    pub(crate) fn design(
        &self,
        name: &str,
        choices: &Choices,
        control: Option<&str>,
    ) -> Result<Design, TableError> {
        let data = self.pictures(name, choices, Some(&[]), |_| Ok(None))?;
        let Conditions { labels, .. } = self.conditions.as_ref().ok_or(TableError::NoConditions)?;
        if labels.names.len() > Design::MOST_CONDITIONS {
            return Err(TableError::TooManyConditions(labels.names.len()));
        }
        let (replicates, remark) = self.replicate_of_frames();
        let group = |condition: usize| {
            let mut own = vec![Vec::new(); replicates.names.len()];
            for (frame, &replicate) in replicates.of_row.iter().enumerate() {
                if labels.of_row[frame] as usize == condition {
                    own[replicate as usize].push(frame);
                }
            }
            let named = replicates.names.iter().cloned().zip(own);
            Group {
                name: labels.names[condition].clone(),
                replicates: named.filter(|own| !own.1.is_empty()).collect(),
            }
        };
        let order = self.order_of_conditions(labels, control)?;
        let others = self
            .of_frames
            .iter()
            .filter(|own| self.varies_in_condition(own));
        let mut others = others.map(|own| &own.0);
        let mut unsure = vec![0.0; data.frames.len()];
        for row in (0..self.is_unsure.len()).filter(|&row| self.is_unsure[row]) {
            let frame = self.frame_of(row);
            unsure[frame] += 1.0 / data.frames[frame].points.len() as f64;
        }
        Ok(Design {
            data,
            unsure,
            conditions: order.into_iter().map(group).collect(),
            remark: remark.filter(|_| self.several.is_none()),
            ignored: others.find(|own| is_condition(own)).map(|own| quoted(own)),
        })
    }

    fn varies_in_condition(&self, (_, values): &Column) -> bool {
        match &self.conditions {
            Some(own) => group_values(&own.labels.of_row, &values.of_row).is_none(),
            None => values.varies(),
        }
    }

    /// Keeps those of these columns, which have one value throughout, that say that there is one replicate.
    pub(super) fn note_level_columns(&mut self, level: &[usize]) {
        let ones = Labels::from_iter(self.frame_names().iter().map(|_| "1"));
        let names = level.iter().map(|&column| &self.columns[column]);
        let names = names.filter(|name| holds_one_replicate(name));
        (self.of_frames).extend(names.map(|name| (name.clone(), ones.clone())));
    }

    /// Numbers rise, and names stand as in the table. Without a `control`, one that is named like one goes first.
    fn order_of_conditions(
        &self,
        conditions: &Labels,
        control: Option<&str>,
    ) -> Result<Vec<usize>, TableError> {
        let names = &conditions.names;
        let mut order = Vec::from_iter(0..names.len());
        if names.iter().any(|name| any_number(name).is_none()) {
            let rows = (0..self.points.len()).map(|row| conditions.of_row[self.frame_of(row)]);
            order.sort_by_cached_key(|&own| rows.clone().position(|row| row as usize == own));
        }
        let mut all = order.iter().copied();
        let unknown = |name: &str| TableError::NoSuchCondition(name.to_owned(), names.clone());
        let first = match control {
            Some(name) => Some(all.find(|&own| names[own] == name).ok_or(unknown(name))?),
            // `ctrl`, rather than `ctrl + drug`.
            None => {
                (all.filter(|&own| is_control(&names[own]))).min_by_key(|&own| names[own].len())
            }
        };
        order.sort_by_key(|&own| Some(own) != first);
        Ok(order)
    }

    /// The replicate of each frame, and a sentence on how it is known. The fields of one dish are one replicate, and so
    /// are its times and its planes.
    pub(super) fn replicate_of_frames(&self) -> (Labels, Option<String>) {
        let of_conditions = self.conditions.as_ref().map(|own| &own.column);
        let tells = |own: &&Column| {
            self.varies_in_condition(own)
                || holds_one_replicate(&own.0) && Some(&own.0) != of_conditions
        };
        let columns = Vec::from_iter(self.of_frames.iter().filter(tells));
        let highest = (columns.iter().filter_map(|own| rank_of_replicates(&own.0))).min();
        let of_frames = format!("/{}/", self.frame_column.as_deref().unwrap_or_default());
        let counts = |name: &str| match highest {
            Some(_) => rank_of_replicates(name) == highest,
            None => of_frames.contains(&format!("/{name}/")) && !is_plane_or_time(name),
        };
        let named = columns.iter().map(|own| (&*own.0, &own.1));
        let frames = self.frame_names().len();
        let units = Vec::from_iter(named.filter(|own| counts(own.0)));
        let time = columns.iter().find(|own| is_plane_or_time(&own.0));
        match (&units[..], time) {
            // As with tables that were pasted under one another.
            ([], None) => (self.frame_names().iter().collect(), None),
            ([], Some((name, _))) => {
                let remark = format!(
                    "Frames that differ only in {} are taken for one tissue. If they are replicates, call that column `replicate`.",
                    quoted(name)
                );
                ((0..frames).map(|_| "1").collect(), Some(remark))
            }
            _ => {
                let (name, labels) = Labels::joined(&units, frames);
                (
                    labels,
                    Some(format!("Replicates are told apart by {}.", quoted(&name))),
                )
            }
        }
    }
}
