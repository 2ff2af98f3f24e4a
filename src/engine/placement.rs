//! Where the cells of a scenario begin.

use std::iter::repeat_n;

use super::{Point, Random, distance_squared};
use crate::model::{Error, Scenario, Start};

/// The position and type of every cell of a valid scenario.
pub fn place(scenario: &Scenario) -> Result<(Vec<Point>, Vec<u8>), Error> {
    let count = scenario.cell_count();
    let mut random = Random::new(scenario.seed);
    let positions = match scenario.start {
        Start::Cells {
            ref x,
            ref y,
            ref kinds,
        } => {
            return Ok((
                x.iter().zip(y).map(|(&x, &y)| [x, y]).collect(),
                kinds.clone(),
            ));
        }
        Start::Lattice { spacing } => lattice(count, spacing),
        Start::Disc {
            radius,
            min_gap: 0.0,
        } => (0..count)
            .map(|_| random.in_disc().map(|x| x * radius))
            .collect(),
        Start::Disc { radius, min_gap } => spaced_disc(count, radius, min_gap, &mut random)
            .ok_or_else(|| gap_error(count, radius, min_gap))?,
    };
    let types = scenario.types.iter().zip(0..);
    let mut kinds: Vec<u8> = types
        .flat_map(|(kind, p)| repeat_n(p, kind.count))
        .collect();
    random.shuffle(&mut kinds);
    Ok((positions, kinds))
}

/// The `count` sites of a triangular lattice nearest the origin, row by row.
fn lattice(count: usize, spacing: f64) -> Vec<Point> {
    // A circle of `0.53 √count` spacings holds them, and spans 1.16 times as many rows.
    let span = (0.62 * (count as f64).sqrt()) as i32 + 2;
    let mut sites: Vec<(i32, i32, i32)> = (-span..=span)
        .flat_map(|row| (-span..=span).map(move |k| (k * k + k * row + row * row, row, k)))
        .collect();
    sites.select_nth_unstable(count);
    sites.truncate(count);
    sites.sort_unstable_by_key(|&(_, row, k)| (row, k));
    let position = |&(_, row, k): &(i32, i32, i32)| {
        let (row, k) = (f64::from(row), f64::from(k));
        [spacing * (k + row / 2.0), spacing * row * 0.75f64.sqrt()]
    };
    sites.iter().map(position).collect()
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
