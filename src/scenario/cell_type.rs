//! A type of cell, and how it and a change of its behaviours are read and written.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, MapAccess, Visitor},
    ser::SerializeMap,
};

use super::{
    Behaviours, Error,
    colour::TypeColour,
    json::{Fields, Whole},
};
use crate::behaviour;

/// A population of like cells. Its behaviours are set by the names that they have in a scenario file.
///
/// ```
/// use cellsort::{CellType, Scenario, Simulation};
///
/// let mut stem = CellType::new("stem", 20);
/// stem.set("division.cycle", 20.0 * 3600.0)?;
/// let mut scenario = Scenario::default();
/// (scenario.types, scenario.adhesion) = (vec![stem], vec![vec![1.0]]);
///
/// let mut simulation = Simulation::new(&scenario)?;
/// simulation.advance(30.0 * 3600.0)?;
/// assert!(simulation.positions().len() >= 40);
/// # Ok::<(), cellsort::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CellType {
    /// The name in legends and tables.
    pub name: String,
    /// How many there are.
    pub count: usize,
    pub(crate) colour: Option<TypeColour>,
    pub(crate) behaviours: Behaviours,
}

impl CellType {
    /// `count` cells called `name`.
    pub fn new(name: impl Into<String>, count: usize) -> Self {
        Self {
            name: name.into(),
            count,
            colour: None,
            behaviours: Behaviours::default(),
        }
    }

    /// One number of a behaviour, such as `motility.speed` or `taxis.food`, if the type has it.
    pub fn get(&self, path: &str) -> Option<f64> {
        self.behaviours.get(path)
    }

    /// Sets such a number. `None` switches an optional one off, or a whole behaviour such as `motility`.
    ///
    /// # Errors
    /// If no behaviour has this path. The value is checked with the rest of its scenario.
    pub fn set(&mut self, path: &str, value: impl Into<Option<f64>>) -> Result<(), Error> {
        let change = Behaviours::change(path, value.into());
        let unknown = || Error::field(path, "is no number of a behaviour");
        self.behaviours.apply(&change.ok_or_else(unknown)?);
        Ok(())
    }

    /// Whether it has any behaviour, even at a strength of 0.
    pub(crate) fn has_behaviour(&self) -> bool {
        self.behaviours.named().next().is_some()
    }
}

impl Serialize for CellType {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        let mut map = writer.serialize_map(None)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("count", &self.count)?;
        (self.colour.iter()).try_for_each(|colour| map.serialize_entry("colour", colour))?;
        self.behaviours.write(&mut map)?;
        map.end()
    }
}

impl Serialize for Behaviours {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        let mut map = writer.serialize_map(None)?;
        self.write(&mut map)?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for CellType {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let mut kind = reader.deserialize_map(TypeReader(&["name", "count", "colour"]))?;
        let change = std::mem::take(&mut kind.behaviours);
        kind.behaviours.apply(&change);
        Ok(kind)
    }
}

impl<'de> Deserialize<'de> for Behaviours {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        Ok(reader.deserialize_map(TypeReader(&[]))?.behaviours)
    }
}

/// Reads an object of behaviours and of these other fields, of which the first two are required.
struct TypeReader(&'static [&'static str]);

impl<'de> Visitor<'de> for TypeReader {
    type Value = CellType;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.0 {
            [] => "an object of behaviours",
            _ => "an object with `name` and `count`",
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<CellType, A::Error> {
        let behaviours = behaviour::of_types().map(|behaviour| behaviour.field);
        let mut fields = Fields::new(self.0.iter().copied().chain(behaviours));
        let mut kind = CellType::new("", 0);
        while let Some(field) = map.next_key_seed(&mut fields)? {
            match field {
                "name" => kind.name = map.next_value()?,
                "count" => kind.count = map.next_value::<Whole<usize>>()?.0,
                "colour" => kind.colour = map.next_value()?,
                _ => kind.behaviours.read(field, &mut map)?,
            }
        }
        let missing = self.0.iter().take(2).find(|it| !fields.given.contains(it));
        missing.map_or(Ok(kind), |field| Err(de::Error::missing_field(field)))
    }
}
