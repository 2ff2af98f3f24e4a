//! Settles which column holds what, and the unit: by the user's choice, the header or the data.

use super::classes::{CLASSES, Classes};
use super::error::{excerpt, list};
use super::frames::{Claim, claim};
use super::header::{Header, Roles, Unsure, split_name};
use super::headerless::by_place;
use super::imagej::ImageLabel;
use super::layout::{Layout, numbered};
use super::lineage::is_lineage;
use super::meaning::words;
use super::rows::Row;
use super::unit::Unit;
use super::{Choices, TableError};

/// The name by which a user says that no column has a role.
pub(super) const NO_COLUMN: &str = "none";

pub(super) struct Columns {
    pub names: Vec<String>,
    pub roles: Roles,
    pub unit: Option<Unit>,
    /// Imaris states the unit in every row.
    pub unit_column: Option<usize>,
    /// The unit of z, if it is not that of x and y.
    pub z_unit: Option<Unit>,
    pub image_label: Option<ImageLabel>,
    /// They make the last of `names`, which is not in the file.
    pub classes: Option<Classes>,
    /// The user has named the column of types, or has said that there is none.
    pub chose_types: bool,
    pub drops_z: bool,
    pub finds_conditions: bool,
    /// The column of conditions that the user has named.
    pub condition: Option<usize>,
    /// The column of tracks that the user has named, or that there is none.
    pub track: Option<Option<usize>>,
    /// The user has left it to the reader to find the frames, or has said that there are none.
    pub finds_frames: bool,
    pub is_one_image: bool,
    /// The columns that could yet turn out to hold frames, types or conditions.
    pub unused: Vec<(usize, Claim)>,
}

impl Columns {
    pub fn settle(
        layout: &Layout,
        choices: &Choices,
        notes: &mut Vec<String>,
    ) -> Result<Self, TableError> {
        let header = Header::new(&layout.names);
        let mut names = numbered(layout.names.clone());
        let mut roles = positions(layout, &header, &names, choices, notes)?;
        let chose_types = choices.type_column.is_some();
        let classes = Classes::find(layout);
        if classes.is_some() {
            if roles.kind.is_none() && !chose_types {
                roles.kind = Some(names.len());
                notes.push("The types are taken from the `Classify_` columns.".to_owned());
            }
            names.push(CLASSES.to_owned());
        }
        let image_label = ImageLabel::find(layout, &header, &roles);
        roles.frames.extend(image_label.map(|label| label.column));
        if roles.tool == Some("napari") {
            if header.find("vertexindex").is_some() {
                return Err(TableError::Outlines);
            }
            let is_whole = |column| {
                layout
                    .numbers(column)
                    .all(|n| n.is_some_and(|n| n.fract() == 0.0))
            };
            let is_one_picture = choices.frame_column.as_deref() == Some(NO_COLUMN);
            if let Some((axis, Unsure::Z)) = roles.unsure
                && (is_one_picture || !is_whole(axis))
            {
                roles.frames.retain(|&column| column != axis);
                roles.z = Some(axis);
            }
        }
        let optional = |name: &String| {
            (name != NO_COLUMN)
                .then(|| column(&names, name))
                .transpose()
        };
        if let Some(name) = &choices.type_column {
            roles.kind = optional(name)?;
        }
        let chosen_z = choices.z.as_ref().map(optional).transpose()?;
        if let Some(Some(z)) = chosen_z {
            if [roles.x, roles.y].contains(&z) {
                return Err(TableError::SameZ(names[z].clone()));
            }
            (roles.z, roles.z_may_be_types) = (Some(z), false);
            roles.frames.retain(|&column| column != z);
            roles.kind = roles.kind.filter(|&column| column != z || chose_types);
        } else {
            roles.z = (roles.z)
                .filter(|&z| ![Some(roles.x), Some(roles.y), roles.kind].contains(&Some(z)));
        }
        let condition = (choices.condition_column.as_ref().map(optional)).transpose()?;
        let track = (choices.track_column.as_ref().map(optional)).transpose()?;
        roles.kind = (roles.kind).filter(|&own| chose_types || condition != Some(Some(own)));
        if let Some(name) = &choices.frame_column {
            // Several columns go by their names joined, as the reader itself shows them.
            let several = name.split('/').map(|part| column(&names, part));
            roles.frames = match optional(name) {
                Ok(one) => one.into_iter().collect(),
                Err(error) => several.collect::<Result<_, _>>().or(Err(error))?,
            };
        } else if chose_types {
            roles.frames.retain(|&column| Some(column) != roles.kind);
        }
        roles.z = roles.z.filter(|z| !roles.frames.contains(z));
        let finds_frames = choices.frame_column.is_none();
        let is_one_image = !finds_frames && roles.frames.is_empty();
        let unused = if is_one_image && chose_types {
            Vec::new()
        } else {
            unused(&names, &roles, finds_frames || is_one_image)
        };
        let unit_column = (header.first_of(&["unit", "units"])).filter(|_| choices.unit.is_none());
        let unit = match (choices.unit, stated_unit(layout, &roles, unit_column)) {
            (None, stated) => stated?.or(roles.usual_unit),
            (Some(unit), Ok(Some(stated))) if stated != unit => {
                let [stated, unit] = [stated, unit].map(Unit::symbol);
                notes.push(format!(
                    "The table says {stated}, but is read in {unit}, as you chose."
                ));
                choices.unit
            }
            (chosen, _) => chosen,
        };
        Ok(Self {
            z_unit: unit_of_z(layout, &roles, unit),
            classes,
            chose_types,
            drops_z: chosen_z == Some(None),
            finds_conditions: condition != Some(None),
            condition: condition.flatten(),
            track,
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
fn unused(names: &[String], roles: &Roles, heeds_names: bool) -> Vec<(usize, Claim)> {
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
        } else if heeds_names {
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
    let in_any_case = |own: &String| own.to_lowercase() == name.to_lowercase();
    let by_number = name.parse().ok().filter(|n| (1..=names.len()).contains(n));
    (names.iter().position(|own| own == name))
        .or_else(|| names.iter().position(in_any_case))
        .or(by_number.map(|number: usize| number - 1))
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
    } else if choices.x.is_none() && choices.y.is_none() && is_lineage(layout) {
        return Err(TableError::Lineage);
    } else {
        by_place(layout)
    };
    let chosen = |name: &Option<String>| name.as_ref().map(|name| column(names, name)).transpose();
    let roles = match (found, chosen(&choices.x)?, chosen(&choices.y)?) {
        (Some(found), None, None) => {
            let [x, y] = [found.x, found.y].map(|axis| excerpt(&names[axis]));
            if layout.header_line.is_none() {
                notes.push(format!(
                    "There is no header, so {x} is taken as x and {y} as y."
                ));
            }
            if !found.rivals.is_empty() {
                let name = |&rival: &usize| format!("{} (column {})", names[rival], rival + 1);
                let rivals = list(&Vec::from_iter(found.rivals.iter().map(name)));
                notes.push(format!(
                    "The table has further positions, which are not used: {rivals}."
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
                z: (header.z_beside(x).filter(|_| x != found.x).or(found.z)).filter(free),
                kind: found.kind.filter(free),
                frames,
                ..found
            }
        }
        (None, Some(x), Some(y)) => header.with_labels(Roles::at(x, y)),
        (None, ..) => {
            return Err(TableError::UnknownColumns {
                columns: names.to_vec(),
            });
        }
    };
    if roles.x == roles.y {
        return Err(TableError::SameColumn(names[roles.x].clone()));
    }
    Ok(roles)
}

/// The unit in a column's name, or under it.
fn unit_of(layout: &Layout, column: usize) -> Option<Unit> {
    let in_row = |row: &Row| Unit::parse(row.get(column)).or(split_name(row.get(column)).1);
    split_name(layout.names.get(column)?)
        .1
        .or_else(|| layout.subheaders.iter().find_map(in_row))
}

/// The unit that z states, if it is neither that of x nor the table's `unit`. Slices count as pixels.
fn unit_of_z(layout: &Layout, roles: &Roles, unit: Option<Unit>) -> Option<Unit> {
    let name = words(layout.names.get(roles.z?)?);
    let counts_slices = name.contains("slice") || name.contains("plane");
    let own = unit_of(layout, roles.z?).or(counts_slices.then_some(Unit::Px))?;
    (own != unit? && Some(own) != unit_of(layout, roles.x)).then_some(own)
}

fn stated_unit(
    layout: &Layout,
    roles: &Roles,
    unit_column: Option<usize>,
) -> Result<Option<Unit>, TableError> {
    let in_row = |row: &Row| Unit::parse(row.get(unit_column?));
    match (unit_of(layout, roles.x), unit_of(layout, roles.y)) {
        (Some(x), Some(y)) if x != y => Err(TableError::MixedUnits(x.symbol(), y.symbol())),
        (x, y) => Ok(x.or(y).or_else(|| layout.sample.iter().find_map(in_row))),
    }
}
