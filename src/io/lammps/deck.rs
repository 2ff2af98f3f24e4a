//! The files of a LAMMPS run. Types and cues appear in them by number, so no user's text reaches LAMMPS.

use std::fmt::Write;

use super::{
    axes, behaviours, over_axes,
    plan::{Plan, Refusal},
};
use crate::{
    engine::{Simulation, noise_seed},
    scenario::{Scenario, hash},
};

/// The scenario itself, which gives a dump its forces and its names when it is read back.
pub const SETTINGS_FILE: &str = "scenario.json";

pub const SCRIPT_FILE: &str = "in.lammps";

/// What the script writes at its end.
pub const DUMP_FILE: &str = "end.dump";

/// The other files of a deck, and the words with which each begins in every release.
pub const MARKS: [(&str, &str); 3] = [
    (SCRIPT_FILE, "# Written by cellsort."),
    ("cells.data", "Cells written by cellsort"),
    ("kernel.table", "# Row, distance, potential u, force -K"),
];

/// The line of the script that has the hash of the settings, or `none` if they are the user's own file.
const SETTINGS_HASH: &str = "# Hash of the scenario that was written with it:";

/// LAMMPS takes seeds up to 900 million, and adds the number of the MPI rank to ours.
const SEEDS: u64 = 800_000_000;

/// The name and the contents of each file that runs `scenario` for `seconds`.
///
/// `progress` is told the simulated time of a trial run, if one is needed.
pub fn deck(
    scenario: &Scenario,
    seconds: f64,
    with_settings: bool,
    progress: impl Fn(f64),
) -> Result<Vec<(&'static str, String)>, Refusal> {
    Refusal::check_carried(scenario)?;
    let start = Simulation::new(scenario)?;
    let plan = Plan::new(&start, seconds, progress)?;
    let settings = with_settings.then(|| scenario.to_json() + "\n");
    let stamp = settings
        .as_ref()
        .map_or("none".into(), |text| stamp(text.as_bytes()));
    let bodies = [
        script(scenario, &plan, &stamp),
        data(&start, &plan),
        table(scenario, &plan),
    ];
    let marked = MARKS
        .into_iter()
        .zip(bodies)
        .map(|((name, mark), body)| (name, format!("{mark}{body}")));
    Ok(marked
        .chain(settings.map(|text| (SETTINGS_FILE, text)))
        .collect())
}

fn stamp(settings: &[u8]) -> String {
    format!("{:016x}", hash(settings.iter().copied()))
}

/// Whether `settings` were written with the script that begins with `head`, and not changed since.
pub fn wrote_settings(head: &[u8], settings: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    match head
        .lines()
        .find_map(|line| line.strip_prefix(SETTINGS_HASH))
    {
        Some(stated) => stated.trim() == stamp(settings),
        // Decks of version 0.1 state no hash, but nobody writes a scenario by hand just as they do.
        None => {
            let is_as_written = |read: Scenario| (read.as_stored() + "\n").as_bytes() == settings;
            head.starts_with(MARKS[0].1) && Scenario::from_bytes(settings).is_ok_and(is_as_written)
        }
    }
}

/// LAMMPS's numbers of the two types of every pair, which start at 1.
fn pairs(scenario: &Scenario) -> impl Iterator<Item = (usize, usize)> {
    let types = scenario.types.len();
    (1..=types).flat_map(move |p| (p..=types).map(move |q| (p, q)))
}

fn script(scenario: &Scenario, plan: &Plan, stamp: &str) -> String {
    let (steps, time_step, table_rows) = (plan.steps, plan.time_step, plan.table_rows);
    let (friction, diameter) = (1.0 / scenario.mass, scenario.least_diameter());
    let coefficients: Vec<_> = pairs(scenario)
        .map(|(p, q)| format!("pair_coeff {p} {q} kernel.table PAIR_{p}_{q}"))
        .collect();
    let coefficients = coefficients.join("\n");
    let (skin, damping) = if scenario.noise > 0.0 {
        let (temperature, seed) = (scenario.noise * friction, noise_seed(scenario) % SEEDS + 1);
        let fix = format!(
            "# The temperature is D times the friction.\n\
             fix friction all langevin {temperature} {temperature} ${{step_length}} {seed}"
        );
        (0.5 * diameter, fix)
    } else {
        (
            0.3 * diameter,
            "fix friction all viscous ${friction}".into(),
        )
    };
    let (report, guard) = ((steps / 20).max(1), guard(scenario, time_step));
    let forces = behaviours::forces(scenario);
    let stop = behaviours::stop_at_wall(scenario);
    let (dimensions, columns) = (scenario.dimensions, axes(scenario).join(" "));
    let (depth, level) = match dimensions {
        2 => ("p", "fix plane all enforce2d\n"),
        _ => ("m", ""),
    };
    let (neighbours, page) = (plan.neighbours, 10 * plan.neighbours);
    format!(
        r#" Run it in this folder: mpirun -np 4 lmp -in in.lammps
# Lengths are in micrometres and times in seconds. Types are numbered from 1, in the order of
# {SETTINGS_FILE}.
{SETTINGS_HASH} {stamp}
variable step_length equal {time_step}
variable friction equal {friction}

units lj
dimension {dimensions}
boundary m m {depth}
atom_style atomic
read_data cells.data

pair_style table linear {table_rows}
{coefficients}
neighbor {skin} bin
neigh_modify every 1 delay 0 check yes one {neighbours} page {page}

# With a mass of friction times step, a Verlet step is an Euler step of the overdamped model.
timestep ${{step_length}}
mass * $(v_friction*v_step_length)
{forces}fix pair_force all store/force
fix move all nve
{damping}
{stop}{level}
comm_style tiled
balance 1.0 rcb
fix balance all balance 1000 1.1 rcb

{guard}
thermo_style custom step time atoms c_fastest
thermo_modify norm no
thermo {report}
run {steps}
write_dump all custom {DUMP_FILE} id type {columns} modify sort id format float %.17g
"#
    )
}

/// Stops LAMMPS with an error if its step turns out too long.
///
/// LAMMPS's own velocity is the mean of two steps, in which a cell that jumps back and forth seems
/// still. So the coming step is found from the pair forces, and the last one from the total force, which
/// is the friction times the difference of the two. Taxis and the wall's spring count as pair forces.
fn guard(scenario: &Scenario, time_step: f64) -> String {
    /// In diameters: the longest stride, and the longest move straight back.
    const STRIDE: f64 = 0.25;
    const RETURN: f64 = 0.002;
    let diameter = scenario.least_diameter();
    let pair_force = |k: usize| format!("f_pair_force[{}]", k + 1);
    let square = over_axes(scenario, "+", |k, _| pair_force(k) + "^2");
    let mut longest = STRIDE * diameter;
    let returns = if scenario.noise > 0.0 {
        // Noise reverses cells anyway. But in a stable step the forces undo only a part of a kick.
        longest = longest.min(0.05 * diameter + 4.0 * (2.0 * scenario.noise * time_step).sqrt());
        String::new()
    } else {
        let reversal = over_axes(scenario, "+", |k, axis| {
            format!("{0}*(f{axis}-{0})", pair_force(k))
        });
        format!(
            "variable reversal atom {reversal}\n\
             compute reversal all reduce max v_reversal\n\
             variable back_and_forth equal sqrt((c_reversal>0)*c_reversal)*dt/v_friction\n\
             fix steady all halt 10 v_back_and_forth > {} error hard\n",
            RETURN * diameter
        )
    };
    format!(
        "# Stop with an error if the step turns out too long: a cell jumps far, or back and forth.\n\
         variable speed atom sqrt({square})/v_friction\n\
         compute fastest all reduce max v_speed\n\
         variable stride equal c_fastest*dt\n\
         fix guard all halt 10 v_stride > {longest} error hard\n\
         {returns}"
    )
}

fn data(start: &Simulation, plan: &Plan) -> String {
    let [[left, right], [bottom, top], [back, front]] = plan.bounds;
    let (cells, types) = (start.kinds().len(), start.parameters().types.len());
    let mut text = format!(
        "\n\n{cells} atoms\n{types} atom types\n\n\
         {left} {right} xlo xhi\n{bottom} {top} ylo yhi\n{back} {front} zlo zhi\n\nAtoms # atomic\n\n"
    );
    for (id, ([x, y, z], kind)) in (1..).zip(start.points().iter().zip(start.kinds())) {
        let _ = writeln!(text, "{id} {} {x:e} {y:e} {z:e}", kind + 1);
    }
    // From rest, Verlet's first step would be only half of Euler's.
    text += "\nVelocities\n\n";
    for (id, [x, y, z]) in (1..).zip(start.pace().into_iter().flat_map(|pace| pace.velocities)) {
        let _ = writeln!(text, "{id} {x:e} {y:e} {z:e}");
    }
    text
}

/// Rows at the very distances that LAMMPS keeps, so that it fits no spline across the kernel's kinks. The end of a
/// pair's table is its cutoff.
fn table(scenario: &Scenario, plan: &Plan) -> String {
    let rows = plan.table_rows;
    let mut text = String::from("\n");
    for (p, q) in pairs(scenario) {
        let kernel = (scenario.kernel(p - 1, q - 1)).expect("every pair has an adhesion");
        let (first, last) = (plan.table_start * kernel.diameter, kernel.reach);
        let _ = writeln!(text, "\nPAIR_{p}_{q}\nN {rows} RSQ {first} {last}\n");
        for row in 0..rows {
            let r = (first * first
                + (last * last - first * first) * f64::from(row) / f64::from(rows - 1))
            .sqrt();
            let (potential, force) = (kernel.potential(r), -kernel.force(r));
            let _ = writeln!(text, "{} {r:.12e} {potential:.12e} {force:.12e}", row + 1);
        }
    }
    text
}
