//! A type's own diameter. The forces, the measures and the picture all read it through `Scenario::sizes`.

use super::{Behaviour, Law};
use crate::scenario::{Limits, Parameter, Slider, Unit, limits};

pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "diameter",
    control: "sizes",
    title: "Size",
    about: "A type has a diameter of its own",
    parameters: &[DIAMETER],
    is_by_cue: false,
    law: Law {
        acts: |scenario, kind| scenario.diameter_of(kind) != scenario.diameter,
        is_in_deck: true,
        ..Law::INERT
    },
};

pub const DIAMETER: Parameter = Parameter {
    path: "diameter",
    name: "the diameter",
    captions: &["Diameter"],
    about: "The mean diameter of its cells in µm. It is the scenario's unless it is given.",
    unit: Unit::MICROMETRES,
    limits: Limits::Diameters(1.0 / limits::SIZE_RATIO, limits::SIZE_RATIO),
    slider: Slider::linear(8.0, 40.0, 0.5),
    first: 20.0,
    ..Parameter::PLAIN
};
