//! Where a scenario holds each of its parameters. Whatever reads, sets or checks them all goes through this list.

use std::slice::from_mut;

use super::{CueShape, Error, Parameter, Region, Scenario, Settings, Start, declared::*};

/// A number that is a field of a scenario, and of an event's settings.
pub(super) struct Scalar {
    parameter: &'static Parameter,
    pub read: fn(&Scenario) -> f64,
    pub value: fn(&mut Scenario) -> &mut f64,
    pub wanted: fn(&Settings) -> Option<f64>,
    pub setting: fn(&mut Settings) -> &mut Option<f64>,
}

macro_rules! scalars {
    ($($field:ident: $parameter:ident),+) => {
        pub(super) const SCALARS: &[Scalar] = &[$(Scalar {
            parameter: &$parameter,
            read: |scenario| scenario.$field,
            value: |scenario| &mut scenario.$field,
            wanted: |settings| settings.$field,
            setting: |settings| &mut settings.$field,
        }),+];
    };
}

scalars!(repulsion: REPULSION, s: SOFTNESS, noise: NOISE, diameter: DIAMETER, reach: REACH, mass: MASS);

/// All parameters but the behaviours'.
pub(crate) fn declared() -> impl Iterator<Item = &'static Parameter> {
    let start = [&DISC_RADIUS, &MIN_GAP, &SPACING, &GAP];
    let cues = [&GRADIENT, &SPOT_WIDTH, &SPOT_CENTRE];
    let dish = [&DISH_RADIUS, &DISH_SIZE, &DISH_CENTRE];
    let scalars = SCALARS.iter().map(|scalar| scalar.parameter);
    (scalars.chain([&ADHESION]).chain(start).chain(cues)).chain(dish)
}

/// Whose number one is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner<'a> {
    Scenario,
    /// An entry of the matrix.
    Pair(usize, usize),
    /// With the name of a cue, if the type has one for each.
    Type(usize, Option<&'a str>),
    Cue(usize),
    Dish,
}

/// One parameter in one place.
pub(crate) struct Number<'a> {
    pub parameter: &'static Parameter,
    pub owner: Owner<'a>,
    /// One, or one for each axis.
    pub values: &'a mut [f64],
}

impl Number<'_> {
    /// The path to one of its values, as errors and sweeps write it.
    pub fn path(&self, axis: usize) -> String {
        let Parameter { path, .. } = self.parameter;
        let path = match self.owner {
            Owner::Scenario | Owner::Dish => path.to_string(),
            Owner::Pair(p, q) => format!("{path}[{p}][{q}]"),
            Owner::Type(p, None) => format!("types[{p}].{path}"),
            Owner::Type(p, Some(cue)) => format!("types[{p}].{path}.{cue}"),
            Owner::Cue(k) => format!("cues[{k}].{}", self.parameter.field()),
        };
        match self.values.len() {
            1 => path,
            _ => format!("{path}[{axis}]"),
        }
    }

    pub(super) fn check(&self, diameter: f64) -> Result<(), Error> {
        self.values.iter().enumerate().try_for_each(|(axis, &it)| {
            (self.parameter.check(it, diameter)).map_err(|error| error.moved(|_| self.path(axis)))
        })
    }
}

type Visit<'a> = &'a mut dyn FnMut(Number);

fn number<'a>(
    parameter: &'static Parameter,
    owner: Owner<'a>,
    values: &'a mut [f64],
) -> Number<'a> {
    Number {
        parameter,
        owner,
        values,
    }
}

impl Scenario {
    /// Visits all that an event can set. The diameter comes before whatever has limits in diameters.
    pub(crate) fn for_each_number(&mut self, visit: Visit) {
        for (p, row) in self.adhesion.iter_mut().enumerate() {
            for (q, entry) in row.iter_mut().enumerate() {
                visit(number(&ADHESION, Owner::Pair(p, q), from_mut(entry)));
            }
        }
        for scalar in SCALARS {
            let value = from_mut((scalar.value)(self));
            visit(number(scalar.parameter, Owner::Scenario, value));
        }
        for (p, kind) in self.types.iter_mut().enumerate() {
            for (parameter, cue, value) in kind.behaviours.numbers() {
                visit(number(parameter, Owner::Type(p, cue), from_mut(value)));
            }
        }
        for (k, cue) in self.cues.iter_mut().enumerate() {
            match &mut cue.shape {
                CueShape::Ramp { gradient } => visit(number(&GRADIENT, Owner::Cue(k), gradient)),
                CueShape::Spot { centre, width } => {
                    visit(number(&SPOT_WIDTH, Owner::Cue(k), from_mut(width)));
                    visit(number(&SPOT_CENTRE, Owner::Cue(k), centre));
                }
            }
        }
        let (size, values, centre) = match &mut self.dish {
            Some(Region::Disc { centre, radius }) => (&DISH_RADIUS, from_mut(radius), centre),
            Some(Region::Box { centre, size }) => (&DISH_SIZE, &mut size[..], centre),
            None => return,
        };
        visit(number(size, Owner::Dish, values));
        visit(number(&DISH_CENTRE, Owner::Dish, centre));
    }

    /// Visits the sizes of the start.
    pub(crate) fn for_each_size(&mut self, visit: Visit) {
        let sizes = match &mut self.start {
            Start::Disc { radius, min_gap } => vec![(&DISC_RADIUS, radius), (&MIN_GAP, min_gap)],
            Start::Aggregates { spacing, gap } => vec![(&SPACING, spacing), (&GAP, gap)],
            Start::Lattice { spacing } | Start::Shell { spacing, .. } => vec![(&SPACING, spacing)],
            Start::Cells(_) | Start::Dish => vec![],
        };
        for (parameter, size) in sizes {
            visit(number(parameter, Owner::Scenario, from_mut(size)));
        }
    }

    /// Refuses the first number that is out of range, of those that `list` visits.
    pub(super) fn check_numbers(&mut self, list: fn(&mut Self, Visit)) -> Result<(), Error> {
        let (diameter, mut first) = (self.diameter, None);
        list(self, &mut |number| {
            first = first.take().or_else(|| number.check(diameter).err());
        });
        first.map_or(Ok(()), Err)
    }

    /// Visits the path and the value of every number.
    pub(crate) fn for_each_value(&mut self, visit: &mut dyn FnMut(String, &mut f64)) {
        let mut each = |number: Number| {
            (0..number.values.len()).for_each(|k| visit(number.path(k), &mut number.values[k]));
        };
        self.for_each_number(&mut each);
        self.for_each_size(&mut each);
    }

    /// Sets the number at a `path`, unchecked. Without a `value`, it switches a behaviour or an option off.
    pub(crate) fn set(&mut self, path: &str, value: Option<f64>) -> Result<(), Error> {
        let of_type = (path.strip_prefix("types[")).and_then(|rest| rest.split_once("]."));
        if let Some((Ok(p), rest)) = of_type.map(|(p, rest)| (p.parse(), rest)) {
            return self.type_at(p)?.set(rest, value);
        }
        let mut outcome = Err(Error::field(path, "is no number of this scenario"));
        self.for_each_value(&mut |own, number| {
            if let Some(value) = value.filter(|_| own == path) {
                (*number, outcome) = (value, Ok(()));
            }
        });
        outcome
    }
}
