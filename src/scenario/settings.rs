//! What an event can set. Whatever it leaves out stays as it is.

use serde::{Deserialize, Serialize};

use super::{
    CellType, Error, Region, Scenario,
    behaviour::{DivisionFields, MotilityFields, Switch, Taxis, nullable},
    cue::CueFields,
};

/// New values for some of the fields of a scenario.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    /// In the order of the types. The list may be short.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<TypeSettings>,
    /// Each is found by its name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cues: Vec<CueFields>,
    #[serde(default, deserialize_with = "nullable")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dish: Switch<Region>,
}

/// New values for some of the behaviours of one type.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of behaviours")]
pub(crate) struct TypeSettings {
    #[serde(skip_serializing_if = "Taxis::is_empty")]
    pub taxis: Taxis,
    #[serde(deserialize_with = "nullable", skip_serializing_if = "Option::is_none")]
    pub motility: Switch<MotilityFields>,
    #[serde(deserialize_with = "nullable", skip_serializing_if = "Option::is_none")]
    pub division: Switch<DivisionFields>,
    #[serde(deserialize_with = "nullable", skip_serializing_if = "Option::is_none")]
    pub lifetime: Switch<f64>,
}

/// The value `to`, unless it is the `old` one.
fn changed<T: PartialEq>(old: Option<T>, to: T) -> Option<T> {
    (old.as_ref() != Some(&to)).then_some(to)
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
        scenario.s = self.s.unwrap_or(scenario.s);
        scenario.repulsion = self.repulsion.unwrap_or(scenario.repulsion);
        scenario.diameter = self.diameter.unwrap_or(scenario.diameter);
        scenario.reach = self.reach.unwrap_or(scenario.reach);
        scenario.mass = self.mass.unwrap_or(scenario.mass);
        scenario.noise = self.noise.unwrap_or(scenario.noise);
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
        self.types.iter().enumerate().try_for_each(|(p, settings)| {
            let outcome = settings.merge_into(scenario.type_at(p)?);
            outcome.map_err(|error| error.inside(format_args!("types[{p}]")))
        })
    }

    /// What has to be set to get `from` one scenario's parameters `to` another's. Both have the same
    /// types and cues, by name.
    pub fn between(from: &Scenario, to: &Scenario) -> Self {
        let new = |read: fn(&Scenario) -> f64| changed(Some(read(from)), read(to));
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
            s: new(|scenario| scenario.s),
            repulsion: new(|scenario| scenario.repulsion),
            diameter: new(|scenario| scenario.diameter),
            reach: new(|scenario| scenario.reach),
            mass: new(|scenario| scenario.mass),
            noise: new(|scenario| scenario.noise),
            adhesion: (from.adhesion != to.adhesion).then(|| to.adhesion.clone()),
            types: types.map(|(a, b)| TypeSettings::between(a, b)).collect(),
            cues: cues.collect(),
            dish: changed(Some(from.dish), to.dish),
        };
        settings.trim_types();
        settings
    }

    /// Drops the entries at the end of `types` that set nothing.
    pub(crate) fn trim_types(&mut self) {
        while (self.types.pop_if(|last| *last == TypeSettings::default())).is_some() {}
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it gives any type a division.
    pub(super) fn sets_division(&self) -> bool {
        (self.types.iter()).any(|kind| matches!(kind.division, Some(Some(_))))
    }
}

impl TypeSettings {
    fn merge_into(&self, kind: &mut CellType) -> Result<(), Error> {
        for (cue, sensitivity) in &self.taxis.0 {
            kind.taxis.set(cue, *sensitivity);
        }
        if let Some(fields) = self.motility {
            let merged = fields.map(|fields| fields.over(kind.motility)).transpose();
            kind.motility = merged.map_err(|problem| Error::field("motility", problem))?;
        }
        if let Some(fields) = self.division {
            let merged = fields.map(|fields| fields.over(kind.division)).transpose();
            kind.division = merged.map_err(|problem| Error::field("division", problem))?;
        }
        kind.lifetime = self.lifetime.unwrap_or(kind.lifetime);
        Ok(())
    }

    fn between(from: &CellType, to: &CellType) -> Self {
        let taxis = (to.taxis.0.iter()).filter(|entry| !from.taxis.0.contains(entry));
        let (crawled, divided) = (from.motility, from.division);
        let motility = to.motility.map(|to| MotilityFields {
            speed: changed(crawled.map(|old| old.speed), to.speed),
            persistence: changed(crawled.map(|old| old.persistence), to.persistence),
        });
        let division = to.division.map(|to| DivisionFields {
            cycle: changed(divided.map(|old| old.cycle), to.cycle),
            max_contacts: changed(
                Some(divided.and_then(|old| old.max_contacts)),
                to.max_contacts,
            ),
        });
        Self {
            taxis: Taxis(taxis.cloned().collect()),
            motility: (crawled != to.motility).then_some(motility),
            division: (divided != to.division).then_some(division),
            lifetime: changed(Some(from.lifetime), to.lifetime),
        }
    }
}
