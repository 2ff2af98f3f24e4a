//! QuPath lists regions and spots within cells among the cells themselves.

use super::header::Header;
use super::rows::Row;

/// What a row is of. Only the rows of the earliest kind in a table are its cells.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Object {
    Cell,
    Detection,
    Subcellular,
    Region,
}

pub(super) struct Objects {
    /// The columns that may say what a row is of.
    columns: Vec<usize>,
    cells: Object,
}

impl Objects {
    pub fn find(header: &Header, rows: impl Iterator<Item = Row>) -> Self {
        let columns = ["objecttype", "classification", "class", "name"]
            .into_iter()
            .filter_map(|key| header.find(key));
        let mut objects = Self {
            columns: columns.collect(),
            cells: Object::Region,
        };
        for row in rows {
            let object = objects.of(&row).unwrap_or(Object::Region);
            objects.cells = objects.cells.min(object);
            if objects.cells == Object::Cell {
                break;
            }
        }
        objects
    }

    /// Why a row is no cell, if it is none.
    pub fn objection(&self, row: &Row) -> Option<&'static str> {
        match self.of(row).filter(|&object| object > self.cells)? {
            Object::Region => Some("an annotation or other region, not a cell"),
            Object::Subcellular => Some("a spot within a cell"),
            _ => Some("a detection that is not a cell"),
        }
    }

    fn of(&self, row: &Row) -> Option<Object> {
        let mut fields = self.columns.iter().map(|&own| row.get(own).to_lowercase());
        if fields
            .clone()
            .any(|field| field.starts_with("subcellular "))
        {
            return Some(Object::Subcellular);
        }
        fields.find_map(|field| match field.as_str() {
            "cell" | "pathcellobject" => Some(Object::Cell),
            "detection" | "pathdetectionobject" => Some(Object::Detection),
            "annotation" | "pathannotationobject" | "tma core" | "tile" | "root" => {
                Some(Object::Region)
            }
            _ => None,
        })
    }
}
