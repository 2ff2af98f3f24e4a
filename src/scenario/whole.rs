//! Whole numbers in JSON, which scripts often write as `20.0` or `1e3`.

use std::{any::TypeId, fmt, marker::PhantomData};

use schemars::JsonSchema;
use serde::{
    Deserialize, Deserializer,
    de::{Error, IntoDeserializer, MapAccess, Visitor},
};

use super::limits;

/// An integer `T`, read from any number without a fraction.
#[derive(Clone, Copy, JsonSchema)]
#[schemars(transparent)]
pub(crate) struct Whole<T>(pub T);

impl<T> Whole<T> {
    /// For `deserialize_with`, on a field of type `T`.
    pub fn read<'de, D: Deserializer<'de>>(reader: D) -> Result<T, D::Error>
    where
        T: Deserialize<'de>,
    {
        reader.deserialize_any(Number(PhantomData))
    }

    pub fn list(wholes: Vec<Self>) -> Vec<T> {
        wholes.into_iter().map(|whole| whole.0).collect()
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Whole<T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        Self::read(reader).map(Self)
    }
}

/// Reads the next value as a list, or `null`. If a `T` can have no fraction, they are read as [`Whole`] numbers.
pub(crate) fn read_list<'de, T: Deserialize<'de> + 'static, A: MapAccess<'de>>(
    map: &mut A,
) -> Result<Option<Vec<T>>, A::Error> {
    if TypeId::of::<T>() == TypeId::of::<f64>() {
        return map.next_value();
    }
    Ok(map.next_value::<Option<_>>()?.map(Whole::list))
}

/// Hands each number on to `T`, which checks its range and words the error.
struct Number<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Number<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a whole number, 0 or more")
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<T, E> {
        T::deserialize(value.into_deserializer())
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<T, E> {
        T::deserialize(value.into_deserializer())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<T, E> {
        // Beyond this, a float may not be the whole number that was written.
        if value.fract() == 0.0 && value.abs() <= limits::SEED as f64 {
            return self.visit_i64(value as i64);
        }
        T::deserialize(value.into_deserializer())
    }
}
