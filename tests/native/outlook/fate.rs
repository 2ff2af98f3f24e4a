//! What a day's run does to a tissue.

use cellsort::{CellType, Scenario, Simulation, Start};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Holds,
    /// It holds, but two nuclei overlap at the end, or at several of the hourly looks. Any noise
    /// does that now and then.
    Knocks,
    /// Over 2% of the nuclei overlap at some look, or some do at over a quarter of the looks.
    Overlaps,
    /// Over a tenth of the cells, or a fifth of one type, end outside the largest group. Cells that
    /// start scattered are no tissue yet, and cannot fall apart.
    FallsApart,
}

/// Cells closer than this many times their mean diameter are in one group, as for the strays of a summary.
const LINK: f64 = 1.75;
/// A run ends early once this share of its nuclei overlap, since it is then slow.
const CRUSHED: f64 = 0.2;

pub fn fate(scenario: &Scenario) -> Fate {
    fate_within(scenario, 24).0
}

/// The fate after so many `hours`, and the number of hourly looks at which any nuclei overlapped.
pub fn fate_within(scenario: &Scenario, hours: usize) -> (Fate, usize) {
    let mut run = Simulation::new(scenario).unwrap();
    let mut shares = Vec::new();
    for _ in 0..hours {
        run.advance(3600.0).unwrap();
        let summary = run.summary();
        let share = summary.overlapping as f64 / summary.cells as f64;
        shares.push(share);
        if share > CRUSHED {
            break;
        }
    }
    let looks = shares.iter().filter(|&&share| share > 0.0).count();
    let fate = if shares[shares.len() - 1] > CRUSHED {
        Fate::Overlaps
    } else if !matches!(scenario.start, Start::Disc { .. }) && has_fallen_apart(&run, scenario) {
        Fate::FallsApart
    } else if 4 * looks > hours || shares.iter().any(|&share| share > 0.02) {
        Fate::Overlaps
    } else if looks > 1 || shares[hours - 1] > 0.0 {
        Fate::Knocks
    } else {
        Fate::Holds
    };
    (fate, looks)
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    let [dx, dy, dz] = [0, 1, 2].map(|k| a[k] - b[k]);
    (dx * dx + dy * dy + dz * dz).sqrt()
}

fn has_fallen_apart(run: &Simulation, scenario: &Scenario) -> bool {
    let group = largest_group(&run.points(), &run.diameters());
    let loses = |(p, kind): (u8, &CellType)| {
        5 * group.iter().filter(|&&cell| run.kinds()[cell] == p).count() < 4 * kind.count
    };
    10 * group.len() < 9 * run.kinds().len() || (0..).zip(&scenario.types).any(loses)
}

fn largest_group(cells: &[[f64; 3]], diameters: &[f64]) -> Vec<usize> {
    let mut left: Vec<usize> = (0..cells.len()).collect();
    let mut largest = Vec::new();
    while let Some(first) = left.pop() {
        let (mut group, mut searched) = (vec![first], 0);
        while let Some(&cell) = group.get(searched) {
            let is_near = |other: &mut usize| {
                distance(cells[cell], cells[*other])
                    < LINK * diameters[cell].midpoint(diameters[*other])
            };
            group.extend(left.extract_if(.., is_near));
            searched += 1;
        }
        largest = std::cmp::max_by_key(largest, group, Vec::len);
    }
    largest
}
