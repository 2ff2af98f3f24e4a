//! Where the cells of a scenario begin.

use std::iter::repeat_n;

use super::{Random, Xyz, distance_squared, room};
use crate::scenario::{
    Error, Packing, Population, Region, Scenario, Site, Start, reading_order, sorted_by,
};

/// The position and type of every cell of a valid scenario that does not list them.
pub fn place(scenario: &Scenario) -> Result<Population, Error> {
    let (mut points, kinds) = lay_out(scenario)?;
    scenario.check_inside_dish(&points)?;
    room::give_to_start(scenario, &mut points, &kinds);
    Ok(Population::new(&points, scenario.dimensions, kinds))
}

fn lay_out(scenario: &Scenario) -> Result<(Vec<Xyz>, Vec<u8>), Error> {
    let (count, packing) = (scenario.cell_count(), scenario.packing());
    let mut random = Random::new(scenario.seed);
    let on_lattice = |sites: Vec<Site>, spacing| {
        sites
            .into_iter()
            .map(|site| Packing::position(site, spacing))
            .collect()
    };
    let positions = match scenario.start {
        Start::Cells(_) => Vec::new(),
        Start::Dish => (scenario.dish.iter())
            .flat_map(|dish| all_over(dish, scenario, &mut random))
            .collect(),
        Start::Aggregates { spacing, gap } => {
            return Ok((aggregates(scenario, spacing, gap), in_turn(scenario, 0)));
        }
        Start::Shell { spacing, core } => {
            return Ok((
                on_lattice(packing.sites_outwards(count), spacing),
                in_turn(scenario, core),
            ));
        }
        Start::Lattice { spacing } => on_lattice(
            sorted_by(packing.sites_outwards(count), |&site| reading_order(site)),
            spacing,
        ),
        Start::Disc {
            radius,
            min_gap: 0.0,
        } => (0..count)
            .map(|_| random.in_ball(packing.0).map(|x| x * radius))
            .collect(),
        Start::Disc { radius, min_gap } => {
            spaced_disc(count, radius, min_gap, packing, &mut random)
                .ok_or_else(|| gap_error(count, radius, min_gap, packing))?
        }
    };
    let mut kinds = in_turn(scenario, 0);
    random.shuffle(&mut kinds);
    Ok((positions, kinds))
}

/// The type of every cell: all of the `first` type, and then the others in order.
fn in_turn(scenario: &Scenario, first: u8) -> Vec<u8> {
    let others = (0..scenario.types.len() as u8).filter(|&p| p != first);
    let cells = |p: u8| repeat_n(p, scenario.types[usize::from(p)].count);
    [first].into_iter().chain(others).flat_map(cells).collect()
}

/// Balls in a row about the origin. They share one lattice, so each touches the last without overlap.
fn aggregates(scenario: &Scenario, spacing: f64, gap: f64) -> Vec<Xyz> {
    // The last place that is taken in each row.
    let (packing, mut cells) = (scenario.packing(), Vec::new());
    let span = (2.0 * packing.radius_for(scenario.cell_count())) as i64;
    let index = |layer: i64, row: i64| {
        ((layer + span * (packing.0 as i64 - 2)) * (2 * span + 1) + row + span) as usize
    };
    let mut ends = vec![None; (2 * span as usize + 1).pow(packing.0 as u32 - 1)];
    for (ball, count) in (0..).zip(scenario.aggregate_counts()) {
        let sites = packing.sites_outwards(count);
        let shifts =
            (sites.iter()).filter_map(|&[layer, row, k]| Some(ends[index(layer, row)]? + 1 - k));
        let shift = shifts.max().unwrap_or(0);
        for [layer, row, k] in sites {
            ends[index(layer, row)] = ends[index(layer, row)].max(Some(k + shift));
            let [x, y, z] = Packing::position([layer, row, k + shift], spacing);
            cells.push([x + gap * f64::from(ball), y, z]);
        }
    }
    let xs = || cells.iter().map(|cell: &Xyz| cell[0]);
    let middle = xs().fold(0.0, f64::min).midpoint(xs().fold(0.0, f64::max));
    cells.iter().map(|&[x, y, z]| [x - middle, y, z]).collect()
}

/// Sites of the widest lattice that has enough of them clear of the wall. Those that stay empty are chosen at
/// random.
fn all_over(dish: &Region, scenario: &Scenario, random: &mut Random) -> Vec<Xyz> {
    let (count, packing, diameter) = (
        scenario.cell_count(),
        scenario.packing(),
        scenario.typical_diameter(),
    );
    let cells = count as f64;
    let mut spacing = packing.root(dish.volume() / (packing.unit_site() * cells))
        * (1.0 + 1.0 / packing.root(cells));
    loop {
        let mut sites = dish.inset(spacing.min(diameter) / 2.0).sites(spacing);
        if sites.len() >= count {
            let (mut left, mut wanted) = (sites.len(), count);
            sites.retain(|_| {
                let is_kept = random.below(left) < wanted;
                (left, wanted) = (left - 1, wanted - usize::from(is_kept));
                is_kept
            });
            return sites;
        }
        spacing *= 0.998;
    }
}

/// The share of a disc that scattered cells can be made to fill, and one that they fill with ease. The process
/// jams at 0.547 in a plane and at 0.384 in space, and only a handful of cells can be luckier.
fn fillings(packing: Packing) -> [f64; 2] {
    if packing.is_flat() {
        [0.52, 0.45]
    } else {
        [0.37, 0.28]
    }
}

/// Random sequential addition, or `None` if it stalls.
fn spaced_disc(
    count: usize,
    radius: f64,
    gap: f64,
    packing: Packing,
    random: &mut Random,
) -> Option<Vec<Xyz>> {
    const NONE: u32 = u32::MAX;
    if count > 1000
        && count as f64 * packing.power(gap / (2.0 * radius + gap)) > fillings(packing)[0]
    {
        return None;
    }
    // Each bin is at least a gap wide, and heads a chain of its cells. A border stays empty.
    let inner = ((2.0 * radius / gap).min(2.0 * packing.root(count as f64)) as usize).max(1);
    let side = inner + 2;
    let bin = |x: f64| ((0.5 * (x + 1.0) * inner as f64) as usize).min(inner - 1) + 1;
    let home_of =
        |unit: Xyz| (unit[..packing.0].iter().rev()).fold(0, |home, &x| home * side + bin(x));
    // From the corner before a bin to it and to its neighbours, the nearest first.
    let (mut steps, mut corner) = (vec![0], 0);
    for stride in (0..packing.0 as u32).map(|axis| side.pow(axis)) {
        steps = [1, 0, 2]
            .iter()
            .flat_map(|k| steps.iter().map(move |step| step + k * stride))
            .collect();
        corner += stride;
    }
    let mut heads = vec![NONE; side.pow(packing.0 as u32)];
    let (mut cells, mut next) = (Vec::<Xyz>::with_capacity(count), Vec::with_capacity(count));
    for _ in 0..100 * count + 2_000_000 {
        let unit = random.in_ball(packing.0);
        let (trial, home) = (unit.map(|x| x * radius), home_of(unit));
        let clashes = |step: &usize| {
            let mut cell = heads[home - corner + step];
            while cell != NONE && distance_squared(cells[cell as usize], trial) >= gap * gap {
                cell = next[cell as usize];
            }
            cell != NONE
        };
        if steps.iter().any(clashes) {
            continue;
        }
        next.push(std::mem::replace(&mut heads[home], cells.len() as u32));
        cells.push(trial);
        if cells.len() == count {
            return Some(cells);
        }
    }
    None
}

fn gap_error(count: usize, radius: f64, gap: f64, packing: Packing) -> Error {
    let roomy = (0.5 * gap * packing.root(count as f64 / fillings(packing)[1])).ceil();
    let problem = format!(
        "{count} cells cannot be scattered {gap} µm apart in a {} of radius {radius} µm; use a \
         `radius` of {roomy} or more, a smaller gap, or a `lattice` start",
        if packing.is_flat() { "disc" } else { "ball" }
    );
    Error::field("start.min_gap", problem)
}
