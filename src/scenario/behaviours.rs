//! The numbers of a type's behaviours, or a change to them. It knows no behaviour but by its declaration.

use std::fmt;

use serde::{
    Deserializer, Serialize, Serializer,
    de::{DeserializeSeed, Error as _, MapAccess, Visitor},
    ser::SerializeMap,
};

use super::{Error, Parameter, Scenario, json::Fields, limits};
use crate::behaviour::{self, Behaviour};

/// A setting that is left alone if it is absent, and switched off by `null`.
pub(crate) type Switch<T> = Option<Option<T>>;

/// Each of a behaviour's numbers, under the name of its field or of a cue. Only a change has any that are off.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Numbers(Vec<(String, Option<f64>)>);

/// In the order of [`behaviour::ALL`]. Only a change has any that are switched off.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Behaviours([Switch<Numbers>; behaviour::ALL.len()]);

/// The place in the list of the behaviour at a `path`, and the name under which it keeps that number.
fn locate(path: &str) -> Option<(usize, &str)> {
    let (field, name) = path.split_once('.').unwrap_or((path, path));
    let is_named = |it: &&Behaviour| it.field == field && !it.parameters.is_empty();
    Some((behaviour::ALL.iter().position(is_named)?, name))
}

impl Numbers {
    fn get(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|entry| entry.0 == name)?.1
    }

    /// Parameters stay in the order of their declaration, and cues in that of their first mention. The number
    /// for a cue is never off, but 0.
    fn set(&mut self, behaviour: &Behaviour, name: &str, value: Option<f64>) {
        let value = value.or(behaviour.is_by_cue.then_some(0.0));
        let rank = |name: &str| (behaviour.parameters.iter()).position(|it| it.field() == name);
        match self.0.iter_mut().find(|entry| entry.0 == name) {
            Some(entry) => entry.1 = value,
            None if behaviour.is_by_cue => self.0.push((name.into(), value)),
            None => {
                let place = self.0.partition_point(|entry| rank(&entry.0) < rank(name));
                self.0.insert(place, (name.into(), value));
            }
        }
    }
}

impl Behaviours {
    fn each(&self) -> impl Iterator<Item = (&'static Behaviour, &Numbers)> {
        let all = behaviour::ALL.iter().zip(&self.0);
        all.filter_map(|(&behaviour, own)| Some((behaviour, own.as_ref()?.as_ref()?)))
    }

    /// Those that it has, even at a strength of 0.
    pub fn named(&self) -> impl Iterator<Item = &'static Behaviour> {
        self.each().map(|(behaviour, _)| behaviour)
    }

    pub fn get(&self, path: &str) -> Option<f64> {
        let (place, name) = locate(path)?;
        self.0[place].as_ref()?.as_ref()?.get(name)
    }

    /// The number that a `behaviour` has for each cue.
    pub fn by_cue(&self, behaviour: &Behaviour) -> impl Iterator<Item = (&str, f64)> {
        let own = self.each().filter(|(it, _)| it.field == behaviour.field);
        let entries = own.flat_map(|(_, numbers)| &numbers.0);
        entries.filter_map(|(cue, value)| Some((&cue[..], (*value)?)))
    }

    /// Each number with its parameter, and with its cue if there is one for each.
    pub fn numbers(&mut self) -> Vec<(&'static Parameter, Option<&str>, &mut f64)> {
        let mut numbers = Vec::new();
        for (behaviour, own) in behaviour::ALL.iter().zip(&mut self.0) {
            for (name, value) in own.iter_mut().flatten().flat_map(|own| &mut own.0) {
                let cue = behaviour.is_by_cue.then_some(&name[..]);
                let found = behaviour.parameter(name).zip(value.as_mut());
                numbers.extend(found.map(|(parameter, value)| (parameter, cue, value)));
            }
        }
        numbers
    }

    /// The change of one number, or with no `value` that which switches off whatever the `path` names.
    pub fn change(path: &str, value: Option<f64>) -> Option<Self> {
        let (place, name) = locate(path)?;
        let (behaviour, mut change) = (behaviour::ALL[place], Self::default());
        change.0[place] = Some(match value {
            None if path == behaviour.field => None,
            _ => (behaviour.parameter(name)).map(|_| Some(Numbers(vec![(name.into(), value)])))?,
        });
        Some(change)
    }

    pub fn apply(&mut self, change: &Self) {
        for ((behaviour, own), new) in behaviour::ALL.iter().zip(&mut self.0).zip(&change.0) {
            let Some(new) = new else { continue };
            let mut numbers = own.take().flatten().unwrap_or_default();
            if let Some(new) = new {
                (new.0.iter()).for_each(|(name, value)| numbers.set(behaviour, name, *value));
                numbers.0.retain(|entry| entry.1.is_some());
                *own = (!(behaviour.is_by_cue && numbers.0.is_empty())).then_some(Some(numbers));
            }
        }
    }

    /// The least change that leads `from` one type's behaviours `to` another's.
    pub fn between(from: &Self, to: &Self) -> Self {
        Self(std::array::from_fn(|place| {
            let [old, new] = [from, to].map(|it| it.0[place].clone().flatten());
            (old != new).then(|| {
                let (old, new, mut change) = (old.unwrap_or_default(), new?, Numbers::default());
                for (name, _) in new.0.iter().chain(&old.0) {
                    if old.get(name) != new.get(name) {
                        change.set(behaviour::ALL[place], name, new.get(name));
                    }
                }
                Some(change)
            })
        }))
    }

    /// For a change that `made` these behaviours: gives it all the numbers of any that is off `now`.
    pub fn complete(&mut self, made: &Self, now: &Self) {
        for (place, own) in self.0.iter_mut().enumerate() {
            if matches!((&own, &now.0[place]), (Some(Some(_)), None))
                && !behaviour::ALL[place].is_by_cue
            {
                own.clone_from(&made.0[place]);
            }
        }
    }

    pub fn forget_cue(&mut self, cue: &str) {
        for (behaviour, own) in behaviour::ALL.iter().zip(&mut self.0) {
            if let (true, Some(Some(numbers))) = (behaviour.is_by_cue, &mut *own) {
                numbers.0.retain(|entry| entry.0 != cue);
                own.take_if(|own| *own == Some(Numbers::default()));
            }
        }
    }

    /// Refuses a behaviour that lacks a number, or names a cue that the `scenario` lacks.
    pub fn check(&self, scenario: &Scenario) -> Result<(), Error> {
        for (behaviour, numbers) in self.each() {
            let is_given = |parameter: &Parameter| numbers.get(parameter.field()).is_some();
            if behaviour.is_by_cue {
                for (cue, _) in &numbers.0 {
                    scenario.cue_index(cue, behaviour.field)?;
                }
            } else if !behaviour.required().all(is_given) {
                let problem = format!("needs {}", wanted(behaviour));
                return Err(Error::field(behaviour.field, problem));
            }
        }
        Ok(())
    }

    /// Reads the value of a behaviour's `field`.
    pub fn read<'de, A: MapAccess<'de>>(
        &mut self,
        field: &str,
        map: &mut A,
    ) -> Result<(), A::Error> {
        let (place, _) = locate(field).expect("only a behaviour's field is read");
        let behaviour = behaviour::ALL[place];
        let lone = |value| Numbers(vec![(field.into(), Some(value))]);
        self.0[place] = Some(if behaviour.is_one_number() {
            map.next_value::<Option<f64>>()?.map(lone)
        } else {
            map.next_value_seed(behaviour)?
        });
        Ok(())
    }

    pub fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        for (behaviour, own) in behaviour::ALL.iter().zip(&self.0) {
            match own {
                Some(Some(own)) if behaviour.is_one_number() => {
                    map.serialize_entry(behaviour.field, &own.get(behaviour.field))?;
                }
                Some(own) => map.serialize_entry(behaviour.field, own)?,
                None => {}
            }
        }
        Ok(())
    }
}

/// The fields that a behaviour cannot do without, in words.
fn wanted(behaviour: &Behaviour) -> String {
    let fields = behaviour.required().map(|it| match it.unit.own {
        "" => format!("a `{}`", it.field()),
        unit => format!("a `{}` in {unit}", it.field()),
    });
    fields.collect::<Vec<_>>().join(", and ")
}

impl Serialize for Numbers {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        writer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A behaviour reads its own object, or `null`.
impl<'de> DeserializeSeed<'de> for &Behaviour {
    type Value = Option<Numbers>;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Self::Value, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &Behaviour {
    type Value = Option<Numbers>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_by_cue {
            return f.write_str(r#"an object with a number for each cue, such as {"food": 0.8}"#);
        }
        write!(f, "an object with {}", wanted(self))
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut numbers = Numbers::default();
        if !self.is_by_cue {
            let mut fields = Fields::new(self.parameters.iter().map(Parameter::field));
            while let Some(name) = map.next_key_seed(&mut fields)? {
                let value: Option<f64> = map.next_value()?;
                // Only an option can be switched off alone.
                if value.is_some() || self.required().all(|it| it.field() != name) {
                    numbers.set(self, name, value);
                }
            }
            return Ok(Some(numbers));
        }
        while let Some((cue, value)) = map.next_entry::<String, f64>()? {
            if numbers.get(&cue).is_some() {
                return Err(A::Error::custom("names a cue twice"));
            } else if numbers.0.len() == limits::CUES {
                return Err(A::Error::custom("names more cues than a scenario can have"));
            }
            numbers.0.push((cue, Some(value)));
        }
        Ok(Some(numbers))
    }
}
