//! The charts of the force and the potential. Their titles and legends are text in the page.

use crate::measure::points::span;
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

/// Draws `K(r)`, or `u(r)` if `potential`, for every pair, at the mean sizes of its types.
///
/// The push is hundreds of times the pull, so the scale is compressed to show both. It is also
/// fixed, so that a slider moves the curve and not the axis.
pub(crate) fn kernel_chart(pen: &mut Pen, scenario: &Scenario, potential: bool) {
    let adhesions = scenario.adhesion.iter().flatten();
    let strongest = adhesions.copied().fold(0.0, f64::max);
    let value = if potential {
        Kernel::potential
    } else {
        Kernel::force
    };
    let diameter_of = |p: usize| scenario.diameter_of(&scenario.types[p]);
    let [smallest, largest] = span((0..scenario.types.len()).map(diameter_of));
    let y = if potential {
        let kernel = scenario.kernel_at(strongest.max(10.0), largest);
        let deepest = kernel.potential(largest);
        Axis::compressed("", [deepest, 2e4], 10.0).ticks(&[-100.0, 0.0, 100.0, 1e4])
    } else {
        Axis::compressed("", [-2e3, strongest.max(20.0)], 0.5).ticks(&[-1e3, -10.0, 0.0, 10.0])
    };
    let reach = scenario.reach_at(largest);
    let end = 1.1 * reach;
    let mut x = Axis::linear("", [0.0, end]);
    if smallest == largest && (2.0..5.0).contains(&(reach / largest)) {
        x = x.ticks(&[0.0, largest, reach]);
    }
    let axes = Axes::within(pen, pen.area().inset([0.0, 0.0, pen.font_size, 0.0]), x, y);

    // Where all nuclei overlap, and more faintly where only the larger ones do.
    let mut nucleus = axes.frame;
    nucleus.right = axes.at([0.5 * smallest, 0.0])[0];
    pen.fill(nucleus, pen.theme.bad.with_alpha(0.09));
    if smallest < largest {
        (nucleus.left, nucleus.right) = (nucleus.right, axes.at([0.5 * largest, 0.0])[0]);
        pen.fill(nucleus, pen.theme.bad.with_alpha(0.045));
    }
    axes.draw(pen);
    axes.horizontal(pen, 0.0, Stroke::new(pen.theme.muted, 1.0));
    let under = pen.area().bottom - 0.6 * pen.font_size;
    let [middle, _] = axes.frame.centre();
    pen.text([middle, under], "distance r (µm)", pen.note());

    if !potential {
        let at = [axes.frame.right - 2.0, axes.at([0.0, -200.0])[1]];
        // The curve climbs to zero at one diameter, and leaves the corner beyond it free.
        let room = at[0] - axes.at([0.8 * largest, 0.0])[0];
        let fits = |words: &&str| pen.note().width(words) <= room;
        if let Some(words) = ["push < 0 < pull", "push < 0"].into_iter().find(fits) {
            pen.text(at, words, pen.note().right());
        }
    }

    for Curve { pair, colour } in Curve::all(scenario, &pen.theme) {
        let [p, q] = pair;
        let Some(kernel) = scenario.kernel(p, q) else {
            continue;
        };
        let radii = radii(&kernel, end);
        let points: Vec<Point> = radii.iter().map(|&r| [r, value(&kernel, r)]).collect();
        // A curve that a later one will cover is drawn wider, so that both show.
        let covered = (p + 1..scenario.types.len()).any(|k| scenario.kernel(k, k) == Some(kernel));
        let stroke = if p == q && covered {
            Stroke::new(colour.with_alpha(0.5), 5.5)
        } else {
            Stroke::new(colour, 1.6)
        };
        axes.curve(pen, &points, if p == q { stroke } else { stroke.dashed() });
    }
}

/// Where a kernel is sampled: evenly to just past its own reach, at its bends, and at the `end` of the axis.
fn radii(kernel: &Kernel, end: f64) -> Vec<f64> {
    const SAMPLES: i32 = 140;
    let last = 1.1 * kernel.reach;
    let even = (1..=SAMPLES).map(|i| last * f64::from(i) / f64::from(SAMPLES));
    let bends = [0.001, 0.5, 0.99, 1.0].map(|share| share * kernel.diameter);
    let all = even.chain(bends).chain((last < end).then_some(end));
    sorted_by(all, |&radius| radius)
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
    fn each_pair_is_drawn_at_its_own_size() {
        let chart = |json: &str, potential: bool| {
            let scenario = Scenario::from_json(json).unwrap();
            svg([300.0, 120.0], "", Theme::LIGHT, |pen| {
                kernel_chart(pen, &scenario, potential)
            })
        };
        let sized = |small: u8, large: u8| {
            format!(
                r#"{{"types": [{{"name": "a", "count": 1, "diameter": {small}}},
                    {{"name": "b", "count": 1, "diameter": {large}}}]}}"#
            )
        };
        for potential in [false, true] {
            let plain = chart(r#"{"diameter": 40, "reach": 120}"#, potential);
            assert_eq!(chart(&sized(40, 40), potential), plain);
            // The axis reaches past 100 µm, and the smaller type has a curve of its own.
            let [first, second] = [10, 12].map(|small| chart(&sized(small, 40), potential));
            assert!(first.contains("100") && first != second);
        }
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
