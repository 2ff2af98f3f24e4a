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

/// Cells closer than this many diameters are in one group, as for the strays of a summary.
const LINK: f64 = 1.75;
/// A run ends early once this share of its nuclei overlap, since it is then slow.
const CRUSHED: f64 = 0.2;

pub fn fate(scenario: &Scenario) -> Fate {
    let mut run = Simulation::new(scenario).unwrap();
    let mut shares = Vec::new();
    for _ in 0..24 {
        run.advance(3600.0).unwrap();
        let share = overlapping_share(run.positions(), scenario.diameter / 2.0);
        if share > CRUSHED {
            return Fate::Overlaps;
        }
        shares.push(share);
    }
    let looks = shares.iter().filter(|&&share| share > 0.0).count();
    if !matches!(scenario.start, Start::Disc { .. }) && has_fallen_apart(&run, scenario) {
        Fate::FallsApart
    } else if looks > 6 || shares.iter().any(|&share| share > 0.02) {
        Fate::Overlaps
    } else if looks > 1 || shares[23] > 0.0 {
        Fate::Knocks
    } else {
        Fate::Holds
    }
}

fn are_within(a: [f64; 2], b: [f64; 2], distance: f64) -> bool {
    let [dx, dy] = [a[0] - b[0], a[1] - b[1]];
    dx * dx + dy * dy < distance * distance
}

fn overlapping_share(cells: &[[f64; 2]], nucleus: f64) -> f64 {
    let overlaps =
        |&&a: &&[f64; 2]| cells.iter().filter(|&&b| are_within(a, b, nucleus)).count() > 1;
    cells.iter().filter(overlaps).count() as f64 / cells.len() as f64
}

fn has_fallen_apart(run: &Simulation, scenario: &Scenario) -> bool {
    let group = largest_group(run.positions(), LINK * scenario.diameter);
    let loses = |(p, kind): (u8, &CellType)| {
        5 * group.iter().filter(|&&cell| run.kinds()[cell] == p).count() < 4 * kind.count
    };
    10 * group.len() < 9 * run.kinds().len() || (0..).zip(&scenario.types).any(loses)
}

fn largest_group(cells: &[[f64; 2]], link: f64) -> Vec<usize> {
    let mut left: Vec<usize> = (0..cells.len()).collect();
    let mut largest = Vec::new();
    while let Some(first) = left.pop() {
        let (mut group, mut searched) = (vec![first], 0);
        while let Some(&cell) = group.get(searched) {
            let is_near = |other: &mut usize| are_within(cells[cell], cells[*other], link);
            group.extend(left.extract_if(.., is_near));
            searched += 1;
        }
        largest = std::cmp::max_by_key(largest, group, Vec::len);
    }
    largest
}
