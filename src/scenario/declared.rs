//! The parameters of the forces, the cues, the dish and the start. Those of a behaviour are in its own file.

use super::{Limits, Parameter, Slider, Unit, limits};

const FORCE: Unit = Unit::new("µm/(µg s)");
const LENGTH: Parameter = Parameter {
    unit: Unit::MICROMETRES,
    slider: Slider::logarithmic(20.0, 4000.0),
    ..Parameter::PLAIN
};
const CENTRE: Parameter = Parameter {
    captions: &["x", "y", "z"],
    about: "As [x, y] or [x, y, z] in µm. It is the origin unless it is given.",
    limits: Limits::Diameters(-limits::EXTENT, limits::EXTENT),
    ..LENGTH
};

pub const ADHESION: Parameter = Parameter {
    path: "adhesion",
    name: "adhesion",
    captions: &["Adhesion"],
    symbol: "F_a",
    unit: FORCE,
    limits: Limits::Between(0.0, 1e6),
    slider: Slider::linear(0.0, 6.0, 0.05),
    ..Parameter::PLAIN
};
pub const REPULSION: Parameter = Parameter {
    path: "repulsion",
    name: "repulsion",
    captions: &["Repulsion"],
    symbol: "F_r",
    unit: FORCE,
    limits: Limits::Between(1e-6, 1e6),
    slider: Slider::logarithmic(1.0, 1000.0),
    ..Parameter::PLAIN
};
pub const SOFTNESS: Parameter = Parameter {
    path: "s",
    name: "nucleus softness",
    captions: &["Nucleus softness"],
    symbol: "s",
    limits: Limits::Positive(2.0),
    slider: Slider::linear(0.05, 2.0, 0.05),
    ..Parameter::PLAIN
};
pub const NOISE: Parameter = Parameter {
    path: "noise",
    name: "noise",
    captions: &["Noise"],
    symbol: "D",
    unit: Unit::new("µm²/s"),
    limits: Limits::Between(0.0, 1e6),
    slider: Slider::linear(0.0, 0.2, 0.005),
    ..Parameter::PLAIN
};
pub const DIAMETER: Parameter = Parameter {
    path: "diameter",
    name: "cell diameter",
    captions: &["Cell diameter"],
    limits: Limits::Between(1e-3, 1e6),
    ..LENGTH
};
pub const REACH: Parameter = Parameter {
    path: "reach",
    name: "adhesion reach",
    captions: &["Adhesion reach"],
    limits: Limits::Multiple(1.001, limits::REACH),
    ..LENGTH
};
pub const MASS: Parameter = Parameter {
    path: "mass",
    name: "cell mass",
    captions: &["Cell mass"],
    unit: Unit::new("µg"),
    limits: Limits::Between(1e-9, 1e3),
    slider: Slider::linear(0.0001, 0.01, 0.0001),
    ..Parameter::PLAIN
};

pub const GRADIENT: Parameter = Parameter {
    path: "cues.gradient",
    name: "the rise",
    captions: &["Rise to the right", "Rise upwards", "Rise to the front"],
    about: "The rise of the cue in a µm, as [x, y] or [x, y, z].",
    unit: Unit::converted("/mm", 1e-3, "1/µm"),
    limits: Limits::Between(-1e3, 1e3),
    slider: Slider::linear(-10.0, 10.0, 0.1),
    ..Parameter::PLAIN
};
pub const SPOT_CENTRE: Parameter = Parameter {
    path: "cues.centre",
    name: "the centre",
    ..CENTRE
};
pub const SPOT_WIDTH: Parameter = Parameter {
    path: "cues.width",
    name: "the width",
    captions: &["Width"],
    about: "The standard deviation of a Gaussian of height 1, in µm.",
    limits: Limits::Diameters(0.1, limits::EXTENT),
    ..LENGTH
};

pub const DISH_RADIUS: Parameter = Parameter {
    path: "dish.radius",
    name: "the dish radius",
    captions: &["Radius"],
    limits: Limits::Diameters(1.0, limits::EXTENT),
    ..LENGTH
};
pub const DISH_SIZE: Parameter = Parameter {
    path: "dish.size",
    name: "the dish size",
    captions: &["Width", "Height", "Depth"],
    ..DISH_RADIUS
};
pub const DISH_CENTRE: Parameter = Parameter {
    path: "dish.centre",
    name: "the dish centre",
    ..CENTRE
};

pub const DISC_RADIUS: Parameter = Parameter {
    path: "start.radius",
    name: "the radius",
    captions: &["Disc radius"],
    limits: Limits::Diameters(0.0, limits::EXTENT),
    ..LENGTH
};
pub const MIN_GAP: Parameter = Parameter {
    path: "start.min_gap",
    name: "the least gap",
    captions: &["Least gap"],
    ..DISC_RADIUS
};
pub const SPACING: Parameter = Parameter {
    path: "start.spacing",
    name: "the spacing",
    captions: &["Spacing"],
    limits: Limits::Diameters(1e-3, 1e3),
    ..LENGTH
};
pub const GAP: Parameter = Parameter {
    path: "start.gap",
    name: "the gap",
    captions: &["Gap"],
    limits: Limits::Diameters(0.0, limits::EXTENT / 10.0),
    ..LENGTH
};
