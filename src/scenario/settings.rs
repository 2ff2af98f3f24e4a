//! What an event can set.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::{
    Behaviours, Error, Region, Scenario, behaviours::Switch, cue::CueFields, numbers::SCALARS,
};

/// New values for some of the fields of a scenario. Whatever is left out stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object of the fields to set")]
pub(crate) struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repulsion: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diameter: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reach: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adhesion: Option<Vec<Vec<f64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub noise: Option<f64>,
    /// In the order of the types. `{}` leaves one alone, and the list may be short.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Behaviours>,
    /// Each is found by its name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cues: Vec<CueFields>,
    /// A whole dish, or `null` for none. Cells that it would leave outside are put at its wall.
    #[serde(default, deserialize_with = "nullable")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dish: Switch<Region>,
}

fn nullable<'de, D: Deserializer<'de>>(reader: D) -> Result<Switch<Region>, D::Error> {
    Option::deserialize(reader).map(Some)
}

impl Settings {
    /// For settings that have been checked against this scenario, by [`Self::try_on`].
    pub fn apply_to(&self, scenario: &mut Scenario) {
        let _checked = self.merge_into(scenario);
    }

    /// Applies them, and checks the result. After an error the scenario is not fit to run.
    pub(super) fn try_on(&self, scenario: &mut Scenario) -> Result<(), Error> {
        self.merge_into(scenario)?;
        scenario.validate_forces()
    }

    fn merge_into(&self, scenario: &mut Scenario) -> Result<(), Error> {
        for scalar in SCALARS {
            *(scalar.value)(scenario) = (scalar.wanted)(self).unwrap_or((scalar.read)(scenario));
        }
        scenario.dish = self.dish.unwrap_or(scenario.dish);
        if let Some(adhesion) = &self.adhesion {
            scenario.adhesion.clone_from(adhesion);
        }
        for (k, fields) in self.cues.iter().enumerate() {
            let field = format!("cues[{k}]");
            let index = scenario.cue_index(&fields.name, &field)?;
            let cue = &mut scenario.cues[index];
            *cue = (fields.over(cue)).map_err(|problem| Error::field(field, problem))?;
        }
        for (p, change) in self.types.iter().enumerate() {
            scenario.type_at(p)?.behaviours.apply(change);
        }
        scenario.fill_in_own_centres();
        Ok(())
    }

    /// What has to be set to get `from` one scenario's parameters `to` another's. Both have the same
    /// types and cues, by name.
    pub fn between(from: &Scenario, to: &Scenario) -> Self {
        let types = from.types.iter().zip(&to.types);
        let cues = from.cues.iter().zip(&to.cues).filter(|(a, b)| a != b);
        let cues = cues.map(|(old, new)| {
            let [old, new] = [old, new].map(|cue| CueFields::from(cue.clone()));
            CueFields {
                name: new.name,
                shape: new.shape.filter(|_| new.shape != old.shape),
                gradient: new.gradient.filter(|_| new.gradient != old.gradient),
                centre: new.centre.filter(|_| new.centre != old.centre),
                width: new.width.filter(|_| new.width != old.width),
            }
        });
        let mut settings = Self {
            adhesion: (from.adhesion != to.adhesion).then(|| to.adhesion.clone()),
            types: types
                .map(|(a, b)| Behaviours::between(&a.behaviours, &b.behaviours))
                .collect(),
            cues: cues.collect(),
            dish: (from.dish != to.dish).then_some(to.dish),
            ..Self::default()
        };
        for scalar in SCALARS {
            let [old, new] = [from, to].map(scalar.read);
            *(scalar.setting)(&mut settings) = (old != new).then_some(new);
        }
        settings.trim_types();
        settings
    }

    /// Drops the entries at the end of `types` that set nothing.
    pub(crate) fn trim_types(&mut self) {
        while (self.types.pop_if(|last| *last == Behaviours::default())).is_some() {}
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
