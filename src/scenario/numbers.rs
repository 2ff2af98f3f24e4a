//! Where a scenario holds each of its parameters. Whatever reads, sets or checks them all goes through this list.

use std::slice::from_mut;

use super::{
    CueShape, Error, Parameter, Region, Scenario, Settings, Start, coordinates::check_axes,
    declared::*,
};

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

impl Owner<'_> {
    /// The path to one of so many `values` of a parameter, as errors and sweeps write it.
    pub fn path(self, parameter: &Parameter, values: usize, axis: usize) -> String {
        let Parameter { path, .. } = parameter;
        let path = match self {
            Self::Scenario | Self::Dish => path.to_string(),
            Self::Pair(p, q) => format!("{path}[{p}][{q}]"),
            Self::Type(p, None) => format!("types[{p}].{path}"),
            Self::Type(p, Some(cue)) => format!("types[{p}].{path}.{cue}"),
            Self::Cue(k) => format!("cues[{k}].{}", parameter.field()),
        };
        match values {
            1 => path,
            _ => format!("{path}[{axis}]"),
        }
    }
}

/// Gets a parameter in one place, with its one value, or with one for each axis.
type Visit<'a> = &'a mut dyn FnMut(&'static Parameter, Owner, &mut [f64]);

impl Scenario {
    /// Visits all that an event can set. The diameter comes before whatever has limits in diameters.
    pub(crate) fn for_each_number(&mut self, visit: Visit) {
        for (p, row) in self.adhesion.iter_mut().enumerate() {
            for (q, entry) in row.iter_mut().enumerate() {
                visit(&ADHESION, Owner::Pair(p, q), from_mut(entry));
            }
        }
        for scalar in SCALARS {
            let value = from_mut((scalar.value)(self));
            visit(scalar.parameter, Owner::Scenario, value);
        }
        for (p, kind) in self.types.iter_mut().enumerate() {
            for (parameter, cue, value) in kind.behaviours.numbers() {
                visit(parameter, Owner::Type(p, cue), from_mut(value));
            }
        }
        for (k, cue) in self.cues.iter_mut().enumerate() {
            match &mut cue.shape {
                CueShape::Ramp { gradient } => visit(&GRADIENT, Owner::Cue(k), gradient),
                CueShape::Spot { centre, width } => {
                    visit(&SPOT_WIDTH, Owner::Cue(k), from_mut(width));
                    visit(&SPOT_CENTRE, Owner::Cue(k), centre);
                }
            }
        }
        let (size, values, centre) = match &mut self.dish {
            Some(Region::Disc { centre, radius }) => (&DISH_RADIUS, from_mut(radius), centre),
            Some(Region::Box { centre, size }) => (&DISH_SIZE, &mut size[..], centre),
            None => return,
        };
        visit(size, Owner::Dish, values);
        visit(&DISH_CENTRE, Owner::Dish, centre);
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
            visit(parameter, Owner::Scenario, from_mut(size));
        }
    }

    /// Refuses the first number that is out of range, of those that `list` visits.
    pub(super) fn check_numbers(&mut self, list: fn(&mut Self, Visit)) -> Result<(), Error> {
        let (diameter, dimensions, mut first) = (self.diameter, self.dimensions, None);
        list(self, &mut |parameter, owner, values| {
            if values.len() > 1
                && let Err(error) =
                    check_axes(&owner.path(parameter, 1, 0), values.len(), dimensions)
            {
                first.get_or_insert(error);
            }
            for (axis, &value) in values.iter().enumerate() {
                if let Err(error) = parameter.check(value, diameter) {
                    first.get_or_insert(error.moved(|_| owner.path(parameter, values.len(), axis)));
                }
            }
        });
        first.map_or(Ok(()), Err)
    }

    /// Visits the path and the value of every number.
    pub(crate) fn for_each_value(&mut self, visit: &mut dyn FnMut(String, &mut f64)) {
        let each: Visit = &mut |parameter, owner, values| {
            let count = values.len();
            (0..count)
                .for_each(|axis| visit(owner.path(parameter, count, axis), &mut values[axis]));
        };
        self.for_each_number(each);
        self.for_each_size(each);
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
