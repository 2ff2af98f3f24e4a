//! What the cells of a type do besides sticking and pushing. All of it is our addition to the paper.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{MapAccess, Visitor},
};

use super::{CellType, Change, CueShape, Error, Event, Scenario, limits, within};

/// The name of each cue that a type answers, with its sensitivity χ in µm²/s. A negative one flees it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Taxis(pub Vec<(String, f64)>);

/// Crawling along a heading that wanders.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "MotilityFields")]
pub(crate) struct Motility {
    /// In µm/s.
    pub speed: f64,
    /// The seconds in which a cell forgets its heading.
    pub persistence: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "DivisionFields")]
pub(crate) struct Division {
    /// The mean seconds from birth to division.
    pub cycle: f64,
    /// Contact inhibition: a cell with more contacts than this waits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_contacts: Option<f64>,
}

/// Some of the numbers of a [`Motility`], as a file or an event gives them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with `speed` and `persistence`"
)]
pub(crate) struct MotilityFields {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub persistence: Option<f64>,
}

/// Some of the numbers of a [`Division`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `cycle`")]
pub(crate) struct DivisionFields {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycle: Option<f64>,
    #[serde(default, deserialize_with = "nullable")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_contacts: Switch<f64>,
}

/// A setting that is left alone if it is absent, and switched off by `null`.
pub(crate) type Switch<T> = Option<Option<T>>;

/// For `deserialize_with`, on a [`Switch`].
pub(super) fn nullable<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    reader: D,
) -> Result<Switch<T>, D::Error> {
    Option::deserialize(reader).map(Some)
}

impl MotilityFields {
    /// These numbers, and the `old` ones where they give none.
    pub(super) fn over(self, old: Option<Motility>) -> Result<Motility, &'static str> {
        let speed = self.speed.or(old.map(|old| old.speed));
        let persistence = self.persistence.or(old.map(|old| old.persistence));
        let (speed, persistence) = (speed.zip(persistence))
            .ok_or("needs a `speed` in µm/s, and a `persistence` in seconds")?;
        Ok(Motility { speed, persistence })
    }
}

impl TryFrom<MotilityFields> for Motility {
    type Error = &'static str;

    fn try_from(fields: MotilityFields) -> Result<Self, Self::Error> {
        fields.over(None)
    }
}

impl DivisionFields {
    /// These numbers, and the `old` ones where they give none.
    pub(super) fn over(self, old: Option<Division>) -> Result<Division, &'static str> {
        Ok(Division {
            cycle: (self.cycle.or(old.map(|old| old.cycle))).ok_or("needs a `cycle` in seconds")?,
            max_contacts: (self.max_contacts).unwrap_or(old.and_then(|old| old.max_contacts)),
        })
    }
}

impl TryFrom<DivisionFields> for Division {
    type Error = &'static str;

    fn try_from(fields: DivisionFields) -> Result<Self, Self::Error> {
        fields.over(None)
    }
}

impl Taxis {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The sensitivity to a cue, which is 0 if none is given.
    pub fn to(&self, cue: &str) -> f64 {
        let entry = self.0.iter().find(|(name, _)| name == cue);
        entry.map_or(0.0, |&(_, sensitivity)| sensitivity)
    }

    pub fn set(&mut self, cue: &str, sensitivity: f64) {
        match self.0.iter_mut().find(|(name, _)| name == cue) {
            Some(entry) => entry.1 = sensitivity,
            None => self.0.push((cue.into(), sensitivity)),
        }
    }
}

impl Serialize for Taxis {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        writer.collect_map(self.0.iter().map(|(name, sensitivity)| (name, sensitivity)))
    }
}

/// Read as a list, since a map would hide a cue that is named twice.
impl<'de> Deserialize<'de> for Taxis {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Taxis {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#"an object with a sensitivity for each cue, such as {"food": 0.8}"#)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, sensitivity)) = map.next_entry::<String, f64>()? {
            let problem = if self.0.iter().any(|(other, _)| *other == name) {
                "names a cue twice"
            } else if self.0.len() == limits::CUES {
                "names more cues than a scenario can have"
            } else {
                self.0.push((name, sensitivity));
                continue;
            };
            return Err(serde::de::Error::custom(problem));
        }
        Ok(self)
    }
}

impl CellType {
    pub(crate) fn crawls(&self) -> bool {
        self.motility.is_some_and(|motility| motility.speed > 0.0)
    }

    /// Whether it has any of the fields, even at a strength of 0.
    pub(crate) fn has_behaviour(&self) -> bool {
        !self.taxis.is_empty()
            || self.motility.is_some()
            || self.division.is_some()
            || self.lifetime.is_some()
    }

    fn validate_behaviours(&self, scenario: &Scenario) -> Result<(), Error> {
        let seconds = |field: &str, value: f64| within(field, value, 1.0..=limits::TIME);
        for (cue, sensitivity) in &self.taxis.0 {
            scenario.cue_index(cue, "taxis")?;
            within(format_args!("taxis.{cue}"), *sensitivity, -1e6..=1e6)?;
        }
        if let Some(Motility { speed, persistence }) = self.motility {
            within("motility.speed", speed, 0.0..=1e3)?;
            seconds("motility.persistence", persistence)?;
        }
        if let Some(division) = self.division {
            seconds("division.cycle", division.cycle)?;
            let most = division.max_contacts.unwrap_or_default();
            within("division.max_contacts", most, 0.0..=100.0)?;
        }
        seconds("lifetime", self.lifetime.unwrap_or(1.0))
    }
}

impl Scenario {
    fn any_cells(&self, does: fn(&CellType) -> bool) -> bool {
        self.types_with_cells().any(|p| does(&self.types[p]))
    }

    pub(crate) fn has_taxis(&self) -> bool {
        self.any_cells(|kind| kind.taxis.0.iter().any(|entry| entry.1 != 0.0))
    }

    pub(crate) fn crawls(&self) -> bool {
        self.any_cells(CellType::crawls)
    }

    pub(crate) fn divides(&self) -> bool {
        self.any_cells(|kind| kind.division.is_some())
    }

    pub(crate) fn dies(&self) -> bool {
        self.any_cells(|kind| kind.lifetime.is_some())
    }

    /// The velocity that the ramps give a cell of this type, in µm/s.
    pub(crate) fn drift(&self, kind: &CellType) -> [f64; 2] {
        (self.cues.iter()).fold([0.0; 2], |sum, cue| match cue.shape {
            CueShape::Ramp { gradient } => {
                [0, 1].map(|axis| sum[axis] + kind.taxis.to(&cue.name) * gradient[axis])
            }
            CueShape::Spot { .. } => sum,
        })
    }

    /// Refuses a run to equilibrium whose behaviours keep its cells from ever settling. They are judged
    /// as the `events` leave them. Cells that only die are gone in the end, and do not count.
    pub(crate) fn check_can_settle(&self, events: &[Event]) -> Result<(), Error> {
        let (mut last, mut counts) = (self.parameters(), self.counts());
        for event in events {
            event.change.set_in(&mut last);
            if let Change::Add(addition) = &event.change {
                counts[usize::from(addition.kind)] += 1;
            }
        }
        let refusal = |p: usize, field: &str, reason: &str| {
            let problem = format!(
                "{reason}, so this run can never reach equilibrium; run it for a given time instead"
            );
            Err(Error::field(format!("types[{p}].{field}"), problem))
        };
        // Forces between cells cannot stop the drift of the whole, unless the types' drifts cancel.
        let (mut drifter, mut net, mut gross) = (None, [0.0; 2], 0.0);
        for (p, kind) in last.types.iter().enumerate() {
            if counts[p] > 0 && kind.division.is_some() {
                return refusal(p, "division", "these cells divide");
            } else if counts[p] == 0 || kind.lifetime.is_some() {
                continue;
            } else if kind.crawls() {
                return refusal(p, "motility", "these cells crawl");
            }
            let [x, y] = last.drift(kind).map(|speed| counts[p] as f64 * speed);
            drifter = drifter.or(([x, y] != [0.0; 2]).then_some(p));
            (net, gross) = ([net[0] + x, net[1] + y], gross + x.abs() + y.abs());
        }
        match drifter {
            Some(p) if last.dish.is_none() && net[0].abs() + net[1].abs() > 1e-9 * gross => {
                refusal(p, "taxis", "no `dish` stops these cells on their ramp")
            }
            _ => Ok(()),
        }
    }

    pub(super) fn validate_behaviours(&self) -> Result<(), Error> {
        self.validate_cues()?;
        self.validate_dish()?;
        self.types.iter().enumerate().try_for_each(|(p, kind)| {
            (kind.validate_behaviours(self))
                .map_err(|error| error.inside(format_args!("types[{p}]")))
        })
    }
}
