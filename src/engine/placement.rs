//! Where the cells of a scenario begin.

use std::iter::repeat_n;

use super::{Point, Random, distance_squared};
use crate::scenario::{Error, ROW_HEIGHT, Region, Scenario, Start, sorted_by};

/// The position and type of every cell of a valid scenario.
pub fn place(scenario: &Scenario) -> Result<(Vec<Point>, Vec<u8>), Error> {
    let (positions, kinds) = lay_out(scenario)?;
    scenario.check_inside_dish(positions.iter().copied())?;
    Ok((positions, kinds))
}

fn lay_out(scenario: &Scenario) -> Result<(Vec<Point>, Vec<u8>), Error> {
    let count = scenario.cell_count();
    let mut random = Random::new(scenario.seed);
    let positions = match scenario.start {
        Start::Cells(_) => {
            let (positions, kinds) = scenario.start.given_cells();
            return Ok((positions, kinds.to_vec()));
        }
        Start::Dish => (scenario.dish.iter())
            .flat_map(|dish| all_over(dish, count, scenario.diameter, &mut random))
            .collect(),
        Start::Aggregates { spacing, gap } => {
            return Ok((aggregates(scenario, spacing, gap), in_turn(scenario, 0)));
        }
        Start::Shell { spacing, core } => {
            let sites = sites_outwards(count).into_iter();
            let positions = sites.map(|site| position(site, spacing)).collect();
            return Ok((positions, in_turn(scenario, core)));
        }
        Start::Lattice { spacing } => {
            let by_row = |&(row, k): &Site| f64::from(row) * f64::from(1 << 16) + f64::from(k);
            let sites = sorted_by(sites_outwards(count), by_row).into_iter();
            sites.map(|site| position(site, spacing)).collect()
        }
        Start::Disc {
            radius,
            min_gap: 0.0,
        } => (0..count)
            .map(|_| random.in_disc().map(|x| x * radius))
            .collect(),
        Start::Disc { radius, min_gap } => spaced_disc(count, radius, min_gap, &mut random)
            .ok_or_else(|| gap_error(count, radius, min_gap))?,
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

/// A row of a triangular lattice, and a place in it.
type Site = (i32, i32);

fn position((row, k): Site, spacing: f64) -> Point {
    let (row, k) = (f64::from(row), f64::from(k));
    [spacing * (k + row / 2.0), spacing * row * 0.75f64.sqrt()]
}

/// The `count` sites nearest the origin, the nearest first.
fn sites_outwards(count: usize) -> Vec<Site> {
    // A circle of `0.53 √count` spacings holds them, and spans 1.16 times as many rows.
    let span = (0.62 * (count as f64).sqrt()) as i32 + 2;
    let sites = (-span..=span).flat_map(|row| (-span..=span).map(move |k| (row, k)));
    let mut sites = sorted_by(sites, |&(row, k)| f64::from(k * k + k * row + row * row));
    sites.truncate(count);
    sites
}

/// Balls in a row about the origin. They share one lattice, so each touches the last without overlap.
fn aggregates(scenario: &Scenario, spacing: f64, gap: f64) -> Vec<Point> {
    // The last place that is taken in each row. They alternate: 0, −1, 1, −2, …
    let mut ends = vec![None; 2 * scenario.cell_count().isqrt() + 5];
    let index = |row: i32| (2 * row.unsigned_abs() - u32::from(row < 0)) as usize;
    let mut cells = Vec::new();
    for (ball, count) in (0..).zip(scenario.aggregate_counts()) {
        let sites = sites_outwards(count);
        let shifts = sites
            .iter()
            .filter_map(|(row, k)| Some(ends[index(*row)]? + 1 - k));
        let shift = shifts.max().unwrap_or(0);
        for (row, k) in sites {
            ends[index(row)] = ends[index(row)].max(Some(k + shift));
            let [x, y] = position((row, k + shift), spacing);
            cells.push([x + gap * f64::from(ball), y]);
        }
    }
    let xs = || cells.iter().map(|cell: &Point| cell[0]);
    let middle = xs().fold(0.0, f64::min).midpoint(xs().fold(0.0, f64::max));
    cells.iter().map(|[x, y]| [x - middle, *y]).collect()
}

/// Sites of the widest triangular lattice that has enough of them clear of the wall. Those that stay
/// empty are chosen at random.
fn all_over(dish: &Region, count: usize, diameter: f64, random: &mut Random) -> Vec<Point> {
    let cells = count as f64;
    let mut spacing = (dish.area() / (ROW_HEIGHT * cells)).sqrt() * (1.0 + 1.0 / cells.sqrt());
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

/// Random sequential addition, or `None` if it stalls, as it does near an area fraction of 0.5.
fn spaced_disc(count: usize, radius: f64, gap: f64, random: &mut Random) -> Option<Vec<Point>> {
    const NONE: u32 = u32::MAX;
    // The process jams at 0.547; only a handful of cells can be luckier.
    let cover = count as f64 * (gap / (2.0 * radius + gap)) * (gap / (2.0 * radius + gap));
    if count > 1000 && cover > 0.52 {
        return None;
    }
    // Each bin is at least a gap wide, and heads a chain of its cells. A border stays empty.
    let inner = ((2.0 * radius / gap).min(2.0 * (count as f64).sqrt()) as usize).max(1);
    let side = inner + 2;
    let bin = |x: f64| ((0.5 * (x + 1.0) * inner as f64) as usize).min(inner - 1) + 1;
    let mut heads = vec![NONE; side * side];
    let (mut cells, mut next) = (
        Vec::<Point>::with_capacity(count),
        Vec::with_capacity(count),
    );
    for _ in 0..100 * count + 2_000_000 {
        let unit = random.in_disc();
        let (trial, home) = (unit.map(|x| x * radius), bin(unit[1]) * side + bin(unit[0]));
        let clashes = |bin: usize| {
            let mut cell = heads[bin];
            while cell != NONE && distance_squared(cells[cell as usize], trial) >= gap * gap {
                cell = next[cell as usize];
            }
            cell != NONE
        };
        if [home, home - side, home + side]
            .iter()
            .any(|&row| [row, row - 1, row + 1].into_iter().any(clashes))
        {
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

fn gap_error(count: usize, radius: f64, gap: f64) -> Error {
    let roomy = (0.5 * gap * (count as f64 / 0.45).sqrt()).ceil();
    let problem = format!(
        "{count} cells cannot be scattered {gap} µm apart in a disc of radius {radius} µm; use a \
         `radius` of {roomy} or more, a smaller gap, or a `lattice` start"
    );
    Error::field("start.min_gap", problem)
}
