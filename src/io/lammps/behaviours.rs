//! Taxis and the wall, as formulas that LAMMPS evaluates for each cell. Only numbers enter them.
//!
//! `fix wall/region` has the wall's spring, but ends the run when a centre reaches the wall, as noise makes
//! one do sooner or later. So the spring and the stop are both written out.

use crate::behaviour::taxis::sensitivity;
use crate::scenario::{CueShape, Region, Scenario};

const AXES: [&str; 2] = ["x", "y"];

/// In brackets, since LAMMPS binds a minus sign more tightly than a power.
fn number(value: f64) -> String {
    format!("({value:e})")
}

/// A fix that adds a force, whose `component` along each axis is a formula.
fn add_force(name: &str, component: impl Fn(usize) -> String) -> String {
    let [x, y] = [0, 1].map(component);
    format!(
        "variable {name}_x atom {x}\n\
         variable {name}_y atom {y}\n\
         fix {name} all addforce v_{name}_x v_{name}_y 0\n"
    )
}

/// The forces that act beside those between cells.
pub(super) fn forces(scenario: &Scenario) -> String {
    let mut text = taxis(scenario);
    if let Some(dish) = scenario.dish {
        let stiffness = 2.0 * scenario.repulsion / scenario.diameter;
        let untouched = dish.inset(scenario.diameter / 2.0);
        text += "# The wall is a spring on each cell that is within half a diameter of it.\n";
        text += &pull_into("wall", untouched, AXES, &number(stiffness));
    }
    text
}

/// Ends at the wall any step that would pass it. It must come after all other forces, and the friction.
pub(super) fn stop_at_wall(scenario: &Scenario) -> String {
    let Some(dish) = scenario.dish else {
        return String::new();
    };
    // Just inside, so that rounding leaves no cell of the dump outside.
    let inside = dish.inset(1e-6 * scenario.diameter);
    let stop = pull_into("stop", inside, ["v_next_x", "v_next_y"], "v_friction/dt");
    format!(
        "# A step that would pass the wall ends on it.\n\
         variable next_x atom x+dt*(vx+fx/v_friction)\n\
         variable next_y atom y+dt*(vy+fy/v_friction)\n\
         {stop}"
    )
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
                let offsets =
                    [0, 1].map(|axis| format!("({}-{})", number(centre[axis]), AXES[axis]));
                let ([x, y], along, variance) = (&offsets, &offsets[axis], number(width * width));
                format!("{along}/{variance}*exp((-0.5)*({x}^2+{y}^2)/{variance})")
            }
        };
        text += &format!(
            "# Taxis up cue {k}: the friction times each type's sensitivity times the gradient.\n\
             variable response{k} atom v_friction*({})\n",
            responses.join("+")
        );
        text += &add_force(&format!("taxis{k}"), |axis| {
            format!("v_response{k}*{}", slope(axis))
        });
    }
    text
}

/// A spring of some `stiffness` from a `point` to the nearest point of a region.
fn pull_into(name: &str, region: Region, point: [&str; 2], stiffness: &str) -> String {
    let [centre, half] = region.bounds::<2>().map(|pair| pair.map(number));
    let offsets = [0, 1].map(|axis| format!("({}-{})", point[axis], centre[axis]));
    match region {
        Region::Disc { .. } => {
            let ([x, y], radius, r) = (&offsets, &half[0], format!("v_{name}_r"));
            // The small term keeps a cell at the very centre from a division by zero.
            format!("variable {name}_r atom sqrt({x}^2+{y}^2+1e-100)\n")
                + &add_force(name, |axis| {
                    let offset = &offsets[axis];
                    format!("{stiffness}*({r}>{radius})*({radius}/{r}-1)*{offset}")
                })
        }
        Region::Box { .. } => add_force(name, |axis| {
            let (at, half) = (&offsets[axis], &half[axis]);
            format!("{stiffness}*(({at}>{half})*({half}-{at})-({at}+{half}<0)*({at}+{half}))")
        }),
    }
}
