//! The summaries of how z differs from x and y. A microscope errs more along its axis, may misjudge lengths there,
//! and misses more nuclei the deeper they lie.

use super::algebra::dot;
use super::layer::{Bond, Layer};
use super::summaries::{Cell, Mean, contacts, slices};
use crate::measure::statistics::{median, variance};

/// `cells` are the inner ones of the `layers`.
pub(super) fn summaries(layers: &[Layer], cells: &[Cell]) -> Vec<f64> {
    /// The ranges of a bond's rise, over its length. They would hold equally many.
    const BANDS: [[f64; 2]; 4] = [[0.0, 0.25], [0.25, 0.5], [0.5, 0.75], [0.75, 1.1]];
    let of_band = |[low, high]: [f64; 2]| {
        let is_in = move |bond: &&Bond| (low..high).contains(&bond.direction[2].abs());
        let own = || {
            cells
                .iter()
                .flat_map(|cell| contacts(cell.star))
                .filter(is_in)
        };
        let lengths = Vec::from_iter(own().map(|bond| bond.length).chain([1.0]));
        let usual = Mean::of(lengths.iter().copied());
        // An error of position shortens a contact as it lengthens the opposite one.
        let mut opposite = Mean::default();
        for cell in cells {
            for a in contacts(cell.star).filter(is_in) {
                let across = contacts(cell.star).filter(|b| dot(&a.direction, &b.direction) < -0.7);
                across.for_each(|b| opposite.add((a.length - usual) * (b.length - usual)));
            }
        }
        let scatter = variance(lengths.iter().copied()) + 1e-6;
        let share = lengths.len() as f64 / cells.len() as f64;
        let others = [share, libm::log(scatter), opposite.value() / scatter];
        [&slices(lengths, &[0.005, 0.1, 0.35, 0.7])[..], &others].concat()
    };
    let bands = BANDS.map(of_band);
    let beyond_level =
        |band: usize| (bands[band].iter().zip(&bands[0])).map(|(own, level)| own - level);
    let rise = |cell: &Cell| {
        let shortest = cell
            .star
            .iter()
            .min_by(|a, b| a.length.total_cmp(&b.length));
        shortest.map_or(0.0, |bond| bond.direction[2].powi(2))
    };
    (bands[0].iter().copied())
        .chain((1..BANDS.len()).flat_map(beyond_level))
        .chain([Mean::of(cells.iter().map(rise)), fading(layers)])
        .collect()
}

/// How much the share of wide voids differs between the upper and the lower half of a tissue.
fn fading(layers: &[Layer]) -> f64 {
    const WIDE: f64 = 0.88;
    let of_layer = |layer: &Layer| {
        let middle = median(layer.points.iter().map(|at| at[2]));
        let mut halves = [Mean::default(); 2];
        for void in layer.inner_voids() {
            halves[usize::from(void.centre[2] > middle)].add(f64::from(void.radius > WIDE));
        }
        (halves[0].value() - halves[1].value()).abs()
    };
    Mean::of(layers.iter().map(of_layer))
}
