//! The keys of an object whose fields are declared in a list, and not in a struct.

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeSeed, Error},
};

/// Reads each key, and refuses one that is unknown or repeated in the words that serde has for a struct.
pub(crate) struct Fields {
    known: Vec<&'static str>,
    pub given: Vec<&'static str>,
}

impl Fields {
    pub fn new(known: impl Iterator<Item = &'static str>) -> Self {
        let (known, given) = (known.collect(), Vec::new());
        Self { known, given }
    }
}

impl<'de> DeserializeSeed<'de> for &mut Fields {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<&'static str, D::Error> {
        let key = String::deserialize(reader)?;
        let Some(&field) = self.known.iter().find(|&&field| field == key) else {
            let known = self.known.join("`, `");
            return Err(Error::custom(format!(
                "unknown field `{key}`, expected one of `{known}`"
            )));
        };
        if self.given.contains(&field) {
            return Err(Error::duplicate_field(field));
        }
        self.given.push(field);
        Ok(field)
    }
}
