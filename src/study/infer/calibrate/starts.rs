//! Where the cells of a mock tissue start.

use std::f64::consts::{PI, SQRT_2};

use super::tissues::{Draw, waves};
use crate::engine::{Random, Xyz, along, dot};
use crate::measure::statistics::ranks;
use crate::study::infer::Dimensions;

/// Of so many cells on a dense lattice with a spacing of 1.
pub fn radius_of(cells: f64, dimensions: Dimensions) -> f64 {
    dimensions.pick(
        (cells * 0.75f64.sqrt() / PI).sqrt(),
        libm::cbrt(0.75 * cells / SQRT_2 / PI),
    )
}

/// The share of the sites of a `finer` lattice that are as dense as one of this `spacing`.
fn share(finer: f64, spacing: f64, dimensions: Dimensions) -> f64 {
    (finer / spacing).powi(dimensions.count() as i32)
}

/// A disc or a ball of cells as dense as a lattice of this `spacing`: on it, shaken off it, or scattered.
pub fn start(
    radius: f64,
    spacing: f64,
    has_gaps: bool,
    dimensions: Dimensions,
    random: &mut Random,
) -> Vec<Xyz> {
    let (pitch, shake) = match (has_gaps, random.chance(0.5)) {
        (true, true) => (random.between(0.6, 0.95), 0.1),
        (false, true) => (spacing, 0.03),
        _ => (spacing, 0.4),
    };
    let (rows, mut points) = ((1.7 * radius / pitch) as i32, Vec::new());
    let layers = dimensions.pick(0, rows);
    for k in (-layers..=layers).map(f64::from) {
        for (i, j) in (-rows..=rows).flat_map(|i| (-rows..=rows).map(move |j| (i, j))) {
            let [i, j] = [i, j].map(f64::from);
            let y = (j + k / 3.0) * 0.75f64.sqrt();
            let site =
                [i + (j + k) / 2.0 + 0.1, y + 0.2, k * SQRT_2 / 3f64.sqrt()].map(|x| pitch * x);
            let is_filled = random.chance(share(pitch, spacing, dimensions));
            if is_filled && dot(site, site) < radius * radius {
                points.push(along(site, dimensions.normal(random), shake));
            }
        }
    }
    points
}

/// As many cells, seeded in clumps or in patches. The size of their gaps then says nothing of the reach.
pub fn uneven_start(
    radius: f64,
    spacing: f64,
    dimensions: Dimensions,
    random: &mut Random,
) -> Vec<Xyz> {
    const PACKED: f64 = 0.95;
    let packed = start(radius, PACKED, false, dimensions, random);
    let share = share(PACKED, spacing, dimensions);
    if random.chance(0.4) {
        let cells = random.scale(2.0, 30.0);
        let width = random.between(0.3, 0.45) * dimensions.pick(cells.sqrt(), libm::cbrt(cells));
        let mut points = Vec::new();
        while (points.len() as f64) < share * packed.len() as f64 {
            let centre = packed[random.below(packed.len())];
            points.extend(
                (0..cells as usize).map(|_| along(centre, dimensions.normal(random), width)),
            );
        }
        return points;
    }
    let length = dimensions.pick(1.0, 0.7) * random.scale(4.0, 25.0);
    let fields = [0.7, 1.0, 1.4].map(|own| waves(own * length, 5, dimensions, random));
    let height = |&at: &Xyz| fields.iter().map(|field| field(at)).sum();
    let cells = packed.iter().zip(ranks(packed.iter().map(height)));
    cells
        .filter(|own| own.1 < share)
        .map(|own| *own.0)
        .collect()
}
