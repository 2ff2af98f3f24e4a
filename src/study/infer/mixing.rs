//! The evidence that two types mix.
//!
//! Cells that mix soon find places where no force is left for the `contrasts` to see. What remains is their
//! arrangement, and painted types would not give this one. A signal that acts by place makes neighbours alike. One that
//! acts by contact, as lateral inhibition does, makes the second neighbours alike. One that spaces a type out from afar
//! leaves it hardly any contacts with its own kind.

use super::layer::{CONTACT, Layer};
use crate::engine::for_each_pair;

/// By how many standard errors both the first and the second neighbours are more unlike than by chance. It is that of
/// a typical picture, since the frames of a time lapse repeat one another.
pub(super) fn score(layers: &[Layer], pair: [usize; 2]) -> f64 {
    /// In pitches.
    const SECOND_SHELL: f64 = 2.0;
    /// Adhesion that is `spaced` leaves each type at least this much of the like contacts that chance would give it.
    const FEWEST_ALIKE: f64 = 0.6;
    let (mut scores, mut alike) = ([0.0; 2], [[0.0; 2]; 2]);
    for layer in layers {
        let side = |kind: &u8| pair.iter().position(|&own| own == usize::from(*kind));
        let cells = layer.points.iter().zip(layer.kinds);
        let (points, sides): (Vec<_>, Vec<_>) = cells
            .filter_map(|(&at, kind)| Some((at, side(kind)?)))
            .unzip();
        let share = sides.iter().sum::<usize>() as f64 / sides.len().max(1) as f64;
        let mut shells = [[0.0; 2]; 2];
        for_each_pair(&points, SECOND_SHELL, |i, j, r2| {
            let shell = usize::from(r2 > CONTACT * CONTACT);
            let product = (sides[i] as f64 - share) * (sides[j] as f64 - share);
            shells[shell] = [shells[shell][0] - product, shells[shell][1] + 1.0];
            let chances = [1.0 - share, share].into_iter().enumerate();
            for (side, chance) in chances.filter(|_| shell == 0) {
                alike[side][0] += f64::from(sides[i] == side && sides[j] == side);
                alike[side][1] += chance * chance;
            }
        });
        for (score, [sum, pairs]) in scores.iter_mut().zip(shells) {
            *score += sum / (share * (1.0 - share) * f64::sqrt(pairs) + 1e-9) / layers.len() as f64;
        }
    }
    let is_mild = alike
        .iter()
        .all(|[seen, by_chance]| *seen >= FEWEST_ALIKE * by_chance);
    f64::from(is_mild) * scores[0].min(scores[1]).max(0.0)
}
