//! Two maps: a tile for each run, coloured by what was measured, under the lines that theory draws.

use super::kernels::threshold_curves;
use super::sheet::{DIAMETER, NUCLEUS, Sheet};
use crate::plot::{Axes, Axis, Colour, Key, Pen, Point, Rect, Stroke, Text, Theme};
use crate::scenario::Scenario;
use crate::study::paper::design::{MAP_CROSS_ADHESION, crowd};
use crate::study::paper::{Pattern, Run, Sample};
use crate::theory::{Knob, Track};

/// Tiles have the same colours in both themes, so the lines over them do too.
const INK: Colour = Theme::LIGHT.ink;
const PALE: Colour = Colour::hex(0xf1efe9);
/// The width of the white band under a line, which makes it show over any tile.
const CASING: f64 = 6.5;

/// How a map reads its runs.
struct Reading {
    /// Follows the title of each axis.
    unit: &'static str,
    place: fn(&Scenario) -> Point,
    /// The colour of a tile, and what to write on it if it has room.
    look: fn(&Sample) -> (Colour, String),
}

/// The place of a run that has ended, and its look.
type Tile = (Rect, (Colour, String));

pub fn draw_spacing(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "Where cells keep their distance",
        "The least distance between 100 cells, 8 h after a random start in a disc of radius 40 µm",
    );
    let reading = Reading {
        unit: "",
        place: |scenario| [scenario.s, scenario.repulsion],
        look: |end| (spacing_colour(end.d_min), format!("{:.1}", end.d_min)),
    };
    let Some((axes, tiles)) = tiles(sheet, area.inset([0.0, 250.0, 0.0, 0.0]), runs, reading)
    else {
        return;
    };
    let [low, high] = axes.x.range();
    let [critical, stacking] = threshold_curves([low.max(0.0), high.min(2.0)]);
    let lines = [
        (outlook_border([low.max(0.01), high.min(2.0)]), border()),
        (stacking, theory().dashed()),
        (critical, theory()),
    ];
    annotate(sheet.pen, &axes, &lines, &tiles);

    let mut side = axes.frame;
    side.left = area.right - 230.0;
    let bar = Rect::new([side.left + 66.0, side.top], [26.0, side.height() - 114.0]);
    colour_bar(sheet, bar);
    let stroke = Stroke::new(sheet.pen.theme.ink, 2.5);
    let keys = [
        (Key::Line(border()), "outlook: spaced above"),
        (Key::Line(stroke), "F*, the paper's threshold"),
        (Key::Line(stroke.dashed()), "stacking threshold"),
    ];
    sheet.pen.legend(side.below(side.bottom - 74.0), &keys);
}

pub fn draw_adhesion(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "Which pattern two types form",
        &format!("200 light and 200 dark cells after 12 h, at s = 1, Fᵣ = 100 and a light–dark adhesion of {MAP_CROSS_ADHESION}"),
    );
    let reading = Reading {
        unit: ", µm/(µg s)",
        place: |scenario| [scenario.adhesion[0][0], scenario.adhesion[1][1]],
        look: |end| pattern_look(Pattern::of(end)),
    };
    let Some((axes, tiles)) = tiles(sheet, area.inset([0.0, 400.0, 0.0, 0.0]), runs, reading)
    else {
        return;
    };
    // The differential adhesion hypothesis: types mix while their mean adhesion is under the
    // unlike one, and part while both are over it. Otherwise the stickier goes inside.
    let (cross, far) = (MAP_CROSS_ADHESION, 100.0);
    let limit =
        runs[0].job.scenario.repulsion / runs[0].job.scenario.kernel_with(1.0).critical_ratio();
    let mixing = vec![[-far, 2.0 * cross + far], [2.0 * cross + far, -far]];
    let sorting = vec![[cross, far], [cross, cross], [far, cross]];
    let lines = [
        (mixing, theory().dashed()),
        (sorting, theory().dashed()),
        (vec![[-far, limit], [limit, limit], [limit, -far]], theory()),
    ];
    annotate(sheet.pen, &axes, &lines, &tiles);

    let stroke = Stroke::new(sheet.pen.theme.ink, 2.5);
    let key = |pattern| (Key::Patch(pattern_look(pattern).0), pattern.words());
    let mut keys = Vec::from(Pattern::ALL.map(key));
    let borders = ["expected borders", "by the order of the adhesions"];
    keys.push((Key::Line(stroke.dashed()), borders));
    if axes.x.range()[1].max(axes.y.range()[1]) > limit {
        let end = ["end of H-stability", "where an adhesion reaches Fᵣ/F*"];
        keys.push((Key::Line(stroke), end));
    }
    for (row, (key, [name, rule])) in (0..).zip(keys) {
        let [x, y] = [area.right - 370.0, axes.frame.top + 62.0 * f64::from(row)];
        let place = Rect::new([x, y], [370.0, 24.0]);
        sheet.pen.legend(place, &[(key, name)]);
        let under = [x + 1.7 * sheet.pen.font_size, y + 33.0];
        sheet.text(under, rule, sheet.note.left());
    }
}

/// Draws the axes and a tile around each point of the request's grid. Gives the tiles that have room for text.
fn tiles(
    sheet: &mut Sheet,
    area: Rect,
    runs: &[Run],
    reading: Reading,
) -> Option<(Axes, Vec<Tile>)> {
    let (grid, plane) = sheet.request.grid.zip(sheet.request.experiment.plane())?;
    let half = grid.step().map(|step| step / 2.0);
    let [x, y] = [(0, grid.x), (1, grid.y)].map(|(axis, [low, high])| {
        let title = format!("{}{}", plane.titles[axis], reading.unit);
        Axis::linear(&title, [low - half[axis], high + half[axis]])
    });
    let axes = Axes::within(sheet.pen, area, x, y);
    axes.draw(sheet.pen);
    let blank = sheet.pen.theme.background.mix(sheet.pen.theme.grid, 0.4);
    let mut tiles = Vec::new();
    for run in runs {
        let [x, y] = (reading.place)(&run.job.scenario);
        let corner = |side: f64| axes.at([x + side * half[0], y - side * half[1]]);
        let tile = Rect::spanning(corner(-1.0), corner(1.0));
        let look = run.end().map(reading.look);
        let fill = look.as_ref().map_or(blank, |look| look.0);
        sheet.pen.fill(tile.inset([0.5; 4]), fill);
        sheet.run_spot(tile, run);
        tiles.extend(look.filter(|_| runs.len() <= 100).map(|look| (tile, look)));
    }
    Some((axes, tiles))
}

/// The ratio above which the outlook for one type is `spaced`, against s.
fn outlook_border([low, high]: [f64; 2]) -> Vec<Point> {
    let track = Track {
        knob: Knob::Repulsion,
        range: [1.0, 100.0],
        logarithmic: false,
        precision: 1e-3,
    };
    let border = |s: f64| {
        let bands = track.bands(crowd(s, 1.0, 1));
        Some([s, track.at(bands.iter().nth_back(1)?.1)])
    };
    let values = (0..=60).map(|step| low + (high - low) * f64::from(step) / 60.0);
    values.filter_map(border).collect()
}

fn theory() -> Stroke {
    Stroke::new(INK, 2.5)
}

/// Wider than a threshold, so that it still shows where it follows one.
fn border() -> Stroke {
    Stroke::new(Colour::hex(0x1fa068), 5.0)
}

/// Draws lines over the map, and writes on its `tiles`.
fn annotate(pen: &mut Pen, axes: &Axes, lines: &[(Vec<Point>, Stroke)], tiles: &[Tile]) {
    let casing = Stroke::new(Colour::hex(0xffffff).with_alpha(0.85), CASING);
    for (values, _) in lines {
        axes.curve(pen, values, casing);
    }
    for (values, stroke) in lines {
        axes.curve(pen, values, *stroke);
    }
    for &(tile, (fill, ref text)) in tiles {
        let is_light = fill.brightness() > 125.0;
        let ink = Colour::hex(if is_light { 0 } else { 0xffffff });
        let crossed = |label: Rect| {
            let mut segments = lines.iter().flat_map(|line| line.0.array_windows());
            let label = label.inset([-CASING / 2.0; 4]);
            segments.any(|&[from, to]| label.clip(axes.at(from), axes.at(to)).is_some())
        };
        // A label steps aside, or shrinks to fit a corner. Failing that, it interrupts the line.
        let choices = [16.0, 13.0].into_iter().flat_map(|size| {
            let style = Text::new(ink, size);
            places_within(tile, [style.width(text), size]).map(move |label| (label, style))
        });
        let choices: Vec<_> = choices.collect();
        let (label, style) =
            *(choices.iter().find(|choice| !crossed(choice.0))).unwrap_or(&choices[0]);
        pen.fill(label, fill);
        pen.text(label.centre(), text, style);
    }
}

/// Boxes of `size` within `tile`, from its middle outwards.
fn places_within(tile: Rect, size: [f64; 2]) -> impl Iterator<Item = Rect> {
    let [x, y] = tile.centre();
    let play = [tile.width() - size[0], tile.height() - size[1]].map(|room| room.max(4.0) - 4.0);
    let mut shifts: Vec<_> = (0..81).map(|k| [k % 9 - 4, k / 9 - 4]).collect();
    shifts.sort_by_key(|[right, down]| 2 * right * right + down * down);
    shifts.into_iter().map(move |shift| {
        let [dx, dy] = [0, 1].map(|axis| play[axis] * f64::from(shift[axis]) / 8.0);
        Rect::new([x + dx - size[0] / 2.0, y + dy - size[1] / 2.0], size)
    })
}

/// Red where nuclei overlap, blue where they do not, and pale where they just touch.
fn spacing_colour(d_min: f64) -> Colour {
    let end = if d_min < NUCLEUS {
        Theme::LIGHT.bad
    } else {
        Theme::TYPES[1]
    };
    PALE.mix(end, ((d_min - NUCLEUS).abs() / NUCLEUS).min(1.0))
}

fn colour_bar(sheet: &mut Sheet, frame: Rect) {
    let y = Axis::linear("Least distance dₘᵢₙ, µm", [0.0, DIAMETER]);
    let axes = Axes {
        frame,
        x: Axis::linear("", [0.0, 1.0]).ticks(&[]),
        y,
    };
    axes.draw(sheet.pen);
    for top in (1..=80).rev().map(|step| f64::from(step) * DIAMETER / 80.0) {
        axes.shade_below(sheet.pen, top, spacing_colour(top - DIAMETER / 160.0));
    }
    for (d_min, name) in [
        (DIAMETER, "cells touch"),
        (NUCLEUS, "nuclei touch"),
        (0.0, "cells merge"),
    ] {
        let [_, y] = axes.at([0.0, d_min]);
        sheet.text([frame.right + 8.0, y], name, sheet.note.left());
    }
}

/// The colours differ in lightness too, as a finer map has no room for letters.
fn pattern_look(pattern: Pattern) -> (Colour, String) {
    match pattern {
        Pattern::Mixed => (Theme::TYPES[2], "mix".into()),
        Pattern::Sorted => (Theme::TYPES[3], "sort".into()),
        Pattern::LightEngulfed => (Theme::TYPES[1], "L in D".into()),
        Pattern::DarkEngulfed => (Theme::TYPES[0], "D in L".into()),
        Pattern::Unclear => (PALE, "none".into()),
    }
}
