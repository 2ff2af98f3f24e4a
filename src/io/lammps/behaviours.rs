//! Taxis and the wall, as formulas that LAMMPS evaluates for each cell. Only numbers enter them.
//!
//! `fix wall/region` has the wall's spring, but ends the run when a centre reaches the wall, as noise makes
//! one do sooner or later. So the spring and the stop are both written out.

use super::{axes, over_axes};
use crate::behaviour::taxis::sensitivity;
use crate::scenario::{CueShape, Region, Scenario};

/// In brackets, since LAMMPS binds a minus sign more tightly than a power.
fn number(value: f64) -> String {
    format!("({value:e})")
}

/// A `value` that depends on the diameter of a cell's type.
fn by_size(scenario: &Scenario, value: impl Fn(f64) -> f64) -> String {
    if !scenario.has_sizes() {
        return number(value(scenario.diameter));
    }
    let terms = scenario.types_with_cells().map(|p| {
        let own = value(scenario.diameter_of(&scenario.types[p]));
        format!("(type=={})*{}", p + 1, number(own))
    });
    format!("({})", Vec::from_iter(terms).join("+"))
}

/// A fix that adds a force, whose `component` along each axis is a formula.
fn add_force(scenario: &Scenario, name: &str, component: impl Fn(usize) -> String) -> String {
    let variables = over_axes(scenario, "", |k, axis| {
        format!("variable {name}_{axis} atom {}\n", component(k))
    });
    let force = over_axes(scenario, " ", |_, axis| format!("v_{name}_{axis}"));
    let level = if scenario.dimensions == 2 { " 0" } else { "" };
    format!("{variables}fix {name} all addforce {force}{level}\n")
}

/// The forces that act beside those between cells.
pub(super) fn forces(scenario: &Scenario) -> String {
    let mut text = taxis(scenario);
    if let Some(dish) = scenario.dish {
        let stiffness = by_size(scenario, |diameter| 2.0 * scenario.repulsion / diameter);
        text += "# The wall is a spring on each cell that is within half a diameter of it.\n";
        text += &pull_into(scenario, "wall", dish, 0.5, "", &stiffness);
    }
    text
}

/// Ends at the wall any step that would pass it. It must come after all other forces, and the friction.
pub(super) fn stop_at_wall(scenario: &Scenario) -> String {
    let Some(dish) = scenario.dish else {
        return String::new();
    };
    let next = over_axes(scenario, "", |_, axis| {
        format!("variable next_{axis} atom {axis}+dt*(v{axis}+f{axis}/v_friction)\n")
    });
    // Just inside, so that rounding leaves no cell of the dump outside.
    let stop = pull_into(scenario, "stop", dish, 1e-6, "v_next_", "v_friction/dt");
    format!("# A step that would pass the wall ends on it.\n{next}{stop}")
}

/// A force for each cue: the friction times χ ∇c.
fn taxis(scenario: &Scenario) -> String {
    let mut text = String::new();
    for (k, cue) in (1..).zip(&scenario.cues) {
        let responses: Vec<_> = (scenario.types_with_cells())
            .map(|p| (p + 1, sensitivity(&scenario.types[p], &cue.name)))
            .filter(|&(_, sensitivity)| sensitivity != 0.0)
            .map(|(kind, sensitivity)| format!("(type=={kind})*{}", number(sensitivity)))
            .collect();
        if responses.is_empty() {
            continue;
        }
        let slope = |axis: usize| match cue.shape {
            CueShape::Ramp { gradient } => number(gradient[axis]),
            CueShape::Spot { centre, width } => {
                let offset = |k: usize| format!("({}-{})", number(centre[k]), axes(scenario)[k]);
                let square = over_axes(scenario, "+", |k, _| offset(k) + "^2");
                let (along, variance) = (offset(axis), number(width * width));
                format!("{along}/{variance}*exp((-0.5)*({square})/{variance})")
            }
        };
        text += &format!(
            "# Taxis up cue {k}: the friction times each type's sensitivity times the gradient.\n\
             variable response{k} atom v_friction*({})\n",
            responses.join("+")
        );
        text += &add_force(scenario, &format!("taxis{k}"), |axis| {
            format!("v_response{k}*{}", slope(axis))
        });
    }
    text
}

/// A spring of some `stiffness` from a point to the nearest one that lies a `margin` of diameters inside the `dish`.
/// The point's coordinates are named after the axes, with a `prefix`.
fn pull_into(
    scenario: &Scenario,
    name: &str,
    dish: Region,
    margin: f64,
    prefix: &str,
    stiffness: &str,
) -> String {
    let half = |k: usize| by_size(scenario, |own| dish.inset(margin * own).bounds::<3>()[1][k]);
    let offset = |k: usize| {
        let (axis, centre) = (axes(scenario)[k], number(dish.centre()[k]));
        format!("({prefix}{axis}-{centre})")
    };
    match dish {
        Region::Disc { .. } => {
            let (radius, r) = (half(0), format!("v_{name}_r"));
            let square = over_axes(scenario, "+", |k, _| offset(k) + "^2");
            // The small term keeps a cell at the very centre from a division by zero.
            format!("variable {name}_r atom sqrt({square}+1e-100)\n")
                + &add_force(scenario, name, |axis| {
                    let offset = offset(axis);
                    format!("{stiffness}*({r}>{radius})*({radius}/{r}-1)*{offset}")
                })
        }
        Region::Box { .. } => add_force(scenario, name, |axis| {
            let (at, half) = (offset(axis), half(axis));
            format!("{stiffness}*(({at}>{half})*({half}-{at})-({at}+{half}<0)*({at}+{half}))")
        }),
    }
}
