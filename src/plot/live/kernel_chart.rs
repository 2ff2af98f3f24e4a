//! The charts of the force and the potential. Their titles and legends are text in the page.

use crate::plot::{Axes, Axis, Colour, Pen, Point, Stroke, Theme};
use crate::scenario::{Scenario, sorted_by};
use crate::theory::Kernel;

/// For each colour of cells, the curve colour of the theme that is nearest in hue.
const SERIES_OF_TYPE: [usize; 6] = [4, 0, 1, 2, 3, 5];

/// The colour of a curve that belongs to cells of this place in the palette.
pub(super) fn curve_colour(colour: usize, theme: &Theme) -> Colour {
    theme.series[SERIES_OF_TYPE[colour]]
}

/// The curve of one entry of the adhesion matrix: solid between like cells, dashed between unlike.
pub(crate) struct Curve {
    pub pair: [usize; 2],
    pub colour: Colour,
}

impl Curve {
    /// One for each entry, less those that mirror another.
    pub fn all(scenario: &Scenario, theme: &Theme) -> Vec<Self> {
        let (types, matrix) = (scenario.types.len(), &scenario.adhesion);
        let pairs = (0..types).flat_map(|p| (0..types).map(move |q| [p, q]));
        let colours = scenario.colours();
        let of_type = |kind: usize| curve_colour(colours[kind], theme);
        let curve = |pair @ [p, q]: [usize; 2]| {
            let is_mutual = matrix[p][q] == matrix[q][p];
            let colour = of_type(p).mix(of_type(q), if is_mutual { 0.5 } else { 0.0 });
            (p <= q || !is_mutual).then_some(Self { pair, colour })
        };
        pairs.filter_map(curve).collect()
    }
}

/// Draws `K(r)`, or `u(r)` if `potential`, for every pair.
///
/// The push is hundreds of times the pull, so the scale is compressed to show both. It is also
/// fixed, so that a slider moves the curve and not the axis.
pub(crate) fn kernel_chart(pen: &mut Pen, scenario: &Scenario, potential: bool) {
    const SAMPLES: i32 = 140;
    let adhesions = scenario.adhesion.iter().flatten();
    let strongest = adhesions.copied().fold(0.0, f64::max);
    let value = if potential {
        Kernel::potential
    } else {
        Kernel::force
    };
    let y = if potential {
        let kernel = scenario.kernel_with(strongest.max(10.0));
        let deepest = kernel.potential(scenario.diameter);
        Axis::compressed("", [deepest, 2e4], 10.0).ticks(&[-100.0, 0.0, 100.0, 1e4])
    } else {
        Axis::compressed("", [-2e3, strongest.max(20.0)], 0.5).ticks(&[-1e3, -10.0, 0.0, 10.0])
    };
    let (diameter, reach, end) = (scenario.diameter, scenario.reach, 1.1 * scenario.reach);
    let mut x = Axis::linear("", [0.0, end]);
    if (2.0..5.0).contains(&(reach / diameter)) {
        x = x.ticks(&[0.0, diameter, reach]);
    }
    let axes = Axes::within(pen, pen.area().inset([0.0, 0.0, pen.font_size, 0.0]), x, y);

    let mut nucleus = axes.frame;
    nucleus.right = axes.at([0.5 * scenario.diameter, 0.0])[0];
    pen.fill(nucleus, pen.theme.bad.with_alpha(0.09));
    axes.draw(pen);
    axes.horizontal(pen, 0.0, Stroke::new(pen.theme.muted, 1.0));
    let under = pen.area().bottom - 0.6 * pen.font_size;
    let [middle, _] = axes.frame.centre();
    pen.text([middle, under], "distance r (µm)", pen.note());

    if !potential {
        let at = [axes.frame.right - 2.0, axes.at([0.0, -200.0])[1]];
        // The curve climbs to zero at one diameter, and leaves the corner beyond it free.
        let room = at[0] - axes.at([0.8 * diameter, 0.0])[0];
        let fits = |words: &&str| pen.note().width(words) <= room;
        if let Some(words) = ["push < 0 < pull", "push < 0"].into_iter().find(fits) {
            pen.text(at, words, pen.note().right());
        }
    }

    let even = (1..=SAMPLES).map(|i| end * f64::from(i) / f64::from(SAMPLES));
    let bends = [0.001, 0.5, 0.99, 1.0].map(|share| share * diameter);
    let radii = sorted_by(even.chain(bends), |&radius| radius);
    for Curve { pair, colour } in Curve::all(scenario, &pen.theme) {
        let [p, q] = pair;
        let kernel = scenario.kernel_with(scenario.adhesion[p][q]);
        let points: Vec<Point> = radii.iter().map(|&r| [r, value(&kernel, r)]).collect();
        // A curve that a later one will cover is drawn wider, so that both show.
        let covered =
            (p + 1..scenario.types.len()).any(|k| scenario.adhesion[k][k] == kernel.adhesion);
        let stroke = if p == q && covered {
            Stroke::new(colour.with_alpha(0.5), 5.5)
        } else {
            Stroke::new(colour, 1.6)
        };
        axes.curve(pen, &points, if p == q { stroke } else { stroke.dashed() });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::svg;

    #[test]
    fn the_note_on_signs_shortens_as_the_chart_narrows() {
        let scenario = Scenario::preset("sorting").unwrap();
        let note = |width: i32| {
            let chart = svg([width.into(), 120.0], "", Theme::LIGHT, |pen| {
                kernel_chart(pen, &scenario, false)
            });
            ["push", "pull"].map(|word| chart.contains(word))
        };
        let mut notes: Vec<_> = (70..300).step_by(5).map(note).collect();
        notes.dedup();
        assert_eq!(notes, [[false, false], [true, false], [true, true]]);
    }

    #[test]
    fn mirrored_entries_share_a_curve() {
        let pairs = |scenario: &Scenario| -> Vec<_> {
            let curves = Curve::all(scenario, &Theme::LIGHT);
            curves.iter().map(|curve| curve.pair).collect()
        };
        let mut scenario = Scenario::default();
        assert_eq!(pairs(&scenario), [[0, 0], [0, 1], [1, 1]]);
        scenario.adhesion[1][0] = 1.0;
        assert_eq!(pairs(&scenario), [[0, 0], [0, 1], [1, 0], [1, 1]]);
    }
}
