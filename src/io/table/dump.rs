//! A LAMMPS dump as plain text, so that it is read like any other table.

use std::collections::BTreeMap;

use super::columns::NO_COLUMN;
use super::{Choices, Table, TableError};
use crate::io::lammps::{DumpError, DumpFrame, dump_frames};

/// Each snapshot is a frame. As in a run from a dump, the last is read, in the order of the ids.
pub(super) fn read(dump: &str, choices: &Choices) -> Result<Table, TableError> {
    let snapshots: Vec<DumpFrame> = dump_frames(dump).collect::<Result<_, _>>()?;
    let last = snapshots
        .last()
        .ok_or(DumpError::Missing("NUMBER OF ATOMS"))?;
    let mut names = last.names.clone();
    let z = choices.z.clone().filter(|name| name != NO_COLUMN);
    for (axis, chosen) in [("x", &choices.x), ("y", &choices.y), ("z", &z)] {
        match last.column(axis) {
            Ok(column) if chosen.is_none() => names[column] = axis,
            Err(error) if chosen.is_none() && axis != "z" => return Err(error.into()),
            _ => {}
        }
    }
    let has_frames = snapshots.len() > 1;
    names.extend(has_frames.then_some("timestep"));

    // Blank lines stand for those that hold no cell, so that the others keep their numbers.
    let mut lines = snapshots[0].line;
    let mut text = "\n".repeat(lines - 1) + &names.join("\t") + "\n";
    let (mut times_seen, mut frame) = (BTreeMap::new(), String::new());
    for snapshot in &snapshots {
        if snapshot.names != last.names {
            let line = snapshot.line as u64;
            return Err(TableError::SecondHeader { line });
        }
        // A run that is appended to a dump may repeat a time step.
        let times = times_seen.entry(snapshot.step).or_insert(0);
        *times += 1;
        frame = match *times {
            1 => snapshot.step.to_owned(),
            times => format!("{} ({times})", snapshot.step),
        };
        text += &"\n".repeat(snapshot.line.saturating_sub(lines));
        let mut rows = Vec::from_iter(snapshot.fields().map(|(_, fields)| fields));
        if let Ok(id) = snapshot.column("id") {
            rows.sort_by_cached_key(|row| row[id].parse::<u64>().ok());
        }
        for row in &mut rows {
            row.extend(has_frames.then_some(frame.as_str()));
            text.extend([&row.join("\t"), "\n"]);
        }
        lines = snapshot.line + rows.len();
    }

    let mut choices = choices.clone();
    choices.separator = None;
    let mut table = Table::from_text(&text, &choices, None)?;
    table.tool = Some("LAMMPS");
    if has_frames && table.frame_column.as_deref() == Some("timestep") {
        if choices.frame.is_none() {
            table.notes.push(format!(
                "Of {} snapshots the last is read, at time step {frame}.",
                snapshots.len()
            ));
        }
        table.usual_frame = Some(frame);
    }
    Ok(table)
}
