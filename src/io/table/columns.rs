//! Settles which column holds what, and the unit: by the user's choice, the header or the data.

use super::error::{excerpt, list};
use super::frames::{Claim, claim};
use super::header::{Header, Roles, split_name};
use super::headerless::by_place;
use super::imagej::ImageLabel;
use super::layout::{Layout, numbered};
use super::number::any_number;
use super::rows::Row;
use super::unit::Unit;
use super::{Choices, TableError};

/// The name by which a user says that no column has a role.
const NO_COLUMN: &str = "none";

pub(super) struct Columns {
    pub names: Vec<String>,
    pub roles: Roles,
    pub unit: Option<Unit>,
    /// Imaris states the unit in every row.
    pub unit_column: Option<usize>,
    pub image_label: Option<ImageLabel>,
    /// The user has left it to the reader to find the frames, or has said that there are none.
    pub finds_frames: bool,
    pub is_one_image: bool,
    /// The columns that could yet turn out to tell images apart.
    pub unused: Vec<(usize, Claim)>,
}

impl Columns {
    pub fn settle(
        layout: &Layout,
        choices: &Choices,
        notes: &mut Vec<String>,
    ) -> Result<Self, TableError> {
        let header = Header::new(&layout.names);
        let names = numbered(layout.names.clone());
        let mut roles = positions(layout, &header, &names, choices, notes)?;
        let image_label = ImageLabel::find(layout, &header, &roles);
        roles.frames.extend(image_label.map(|label| label.column));
        if roles.tool == Some("napari") {
            if header.find("vertexindex").is_some() {
                return Err(TableError::Outlines);
            }
            let is_whole = |column: usize| {
                layout
                    .sample
                    .iter()
                    .all(|row| any_number(row.get(column)).is_some_and(|n| n.fract() == 0.0))
            };
            roles.z = roles.frames.pop_if(|&mut axis| {
                !is_whole(axis) && names[axis].to_lowercase().starts_with("axis")
            });
        }
        let optional = |name: &String| {
            if name == NO_COLUMN {
                Ok(None)
            } else {
                column(&names, name).map(Some)
            }
        };
        if let Some(name) = &choices.type_column {
            roles.kind = optional(name)?;
        }
        if let Some(name) = &choices.frame_column {
            // Several columns go by their names joined, as the reader itself shows them.
            let several = || {
                name.split('/')
                    .map(|part| column(&names, part).ok())
                    .collect()
            };
            roles.frames = match optional(name) {
                Ok(one) => one.into_iter().collect(),
                Err(error) => Option::ok_or(several(), error)?,
            };
        } else if choices.type_column.is_some() && layout.header_line.is_none() {
            roles.frames.retain(|&column| Some(column) != roles.kind);
        }
        roles.z = roles.z.filter(|z| !roles.frames.contains(z));
        let finds_frames = choices.frame_column.is_none();
        let is_one_image = !finds_frames && roles.frames.is_empty();
        let unused = if is_one_image {
            Vec::new()
        } else {
            unused(&names, &roles, finds_frames)
        };
        let unit_column = header
            .find("unit")
            .or_else(|| header.find("units"))
            .filter(|_| choices.unit.is_none());
        let unit = match choices.unit {
            Some(unit) => {
                if let Some(stated) = stated_unit(layout, &roles, None)
                    .ok()
                    .flatten()
                    .filter(|&stated| stated != unit)
                {
                    notes.push(format!(
                        "The table says {}, but is read in {}, as you chose.",
                        stated.symbol(),
                        unit.symbol()
                    ));
                }
                Some(unit)
            }
            None => stated_unit(layout, &roles, unit_column)?.or(roles.usual_unit),
        };
        Ok(Self {
            names,
            roles,
            unit,
            unit_column,
            image_label,
            finds_frames,
            is_one_image,
            unused,
        })
    }
}

/// The columns that hold neither a position nor a frame, and what their names say.
fn unused(names: &[String], roles: &Roles, finds_frames: bool) -> Vec<(usize, Claim)> {
    let used = [Some(roles.x), Some(roles.y)];
    // Cell Counter's `Slice` counts channels too.
    let most = if roles.tool == Some("Cell Counter") {
        Claim::Hint
    } else {
        Claim::Plain
    };
    let claim = |column: usize| {
        if Some(column) == roles.kind {
            Claim::Types
        } else if finds_frames {
            claim(&names[column]).min(most)
        } else {
            Claim::None
        }
    };
    let is_unused =
        |column: &usize| !used.contains(&Some(*column)) && !roles.frames.contains(column);
    (0..names.len())
        .filter(is_unused)
        .map(|column| (column, claim(column)))
        .collect()
}

/// The column with this name, in any case, or with this number.
fn column(names: &[String], name: &str) -> Result<usize, TableError> {
    (names.iter().position(|own| own == name))
        .or_else(|| {
            names
                .iter()
                .position(|own| own.to_lowercase() == name.to_lowercase())
        })
        .or_else(|| {
            name.parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&index| index < names.len())
        })
        .ok_or_else(|| TableError::NoSuchColumn {
            name: excerpt(name),
            columns: names.to_vec(),
        })
}

fn positions(
    layout: &Layout,
    header: &Header,
    names: &[String],
    choices: &Choices,
    notes: &mut Vec<String>,
) -> Result<Roles, TableError> {
    let found = if layout.header_line.is_some() {
        header.roles()
    } else {
        by_place(layout)
    };
    let chosen = |name: &Option<String>| name.as_ref().map(|name| column(names, name)).transpose();
    let roles = match (found, chosen(&choices.x)?, chosen(&choices.y)?) {
        (Some(found), None, None) => {
            let [x, y] = [found.x, found.y].map(|axis| excerpt(&names[axis]));
            if layout.header_line.is_none() {
                let frame = found
                    .frames
                    .first()
                    .map(|&column| format!(" The frame is {}.", names[column]));
                notes.push(format!(
                    "There is no header, so {x} is taken as x and {y} as y.{}",
                    frame.unwrap_or_default()
                ));
            }
            if !found.rivals.is_empty() {
                let rivals: Vec<String> = found
                    .rivals
                    .iter()
                    .map(|&rival| format!("{} (column {})", names[rival], rival + 1))
                    .collect();
                notes.push(format!(
                    "The table has further positions, which are not used: {}.",
                    list(&rivals)
                ));
            }
            found
        }
        (Some(found), x, y) => {
            let (x, y) = (x.unwrap_or(found.x), y.unwrap_or(found.y));
            let free = |column: &usize| ![x, y].contains(column);
            let frames = found.frames.iter().copied().filter(free).collect();
            Roles {
                x,
                y,
                z: found.z.filter(free),
                kind: found.kind.filter(free),
                frames,
                ..found
            }
        }
        (None, Some(x), Some(y)) => header.with_labels(Roles {
            x,
            y,
            ..Roles::default()
        }),
        (None, ..) => {
            return Err(TableError::UnknownColumns {
                columns: names.to_vec(),
            });
        }
    };
    if roles.x == roles.y {
        return Err(TableError::SameColumn {
            name: excerpt(&names[roles.x]),
        });
    }
    Ok(roles)
}

fn stated_unit(
    layout: &Layout,
    roles: &Roles,
    unit_column: Option<usize>,
) -> Result<Option<Unit>, TableError> {
    let of = |axis: usize| {
        let in_row = |row: &Row| Unit::parse(row.get(axis)).or(split_name(row.get(axis)).1);
        split_name(&layout.names[axis])
            .1
            .or_else(|| layout.subheaders.iter().find_map(in_row))
    };
    match (of(roles.x), of(roles.y)) {
        (Some(x), Some(y)) if x != y => Err(TableError::MixedUnits(x.symbol(), y.symbol())),
        (x, y) => Ok(x.or(y).or_else(|| {
            layout
                .sample
                .iter()
                .find_map(|row| Unit::parse(row.get(unit_column?)))
        })),
    }
}
