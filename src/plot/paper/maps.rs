//! Two maps: a tile for each run, coloured by what was measured, under the lines that theory draws.

use super::kernels::threshold_curves;
use super::sheet::{DIAMETER, NUCLEUS, Sheet};
use crate::plot::{Axes, Axis, Colour, Key, Point, Rect, Stroke, Text, Theme};
use crate::study::paper::design::{MAP_CROSS_ADHESION, crowd};
use crate::study::paper::{Pattern, Run, Sample};
use crate::{
    scenario::Scenario,
    theory::{Knob, Track},
};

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
    colour: fn(&Sample) -> Colour,
    /// What to write on a tile that has room.
    text: fn(&Sample) -> String,
}

pub fn draw_spacing(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "Where cells keep their distance",
        "The least distance between 100 cells, 8 h after a random start in a disc of radius 40 µm",
    );
    let reading = Reading {
        unit: "",
        place: |scenario| [scenario.s, scenario.repulsion],
        colour: |sample| spacing_colour(sample.d_min),
        text: |sample| format!("{:.1}", sample.d_min),
    };
    let Some(axes) = tiles(sheet, area.inset([0.0, 250.0, 0.0, 0.0]), runs, &reading) else {
        return;
    };
    let [low, high] = axes.x.range();
    let [critical, stacking] = threshold_curves([low.max(0.0), high.min(2.0)]);
    let lines = [
        (outlook_border([low.max(0.01), high.min(2.0)]), border()),
        (stacking, theory().dashed()),
        (critical, theory()),
    ];
    annotate(sheet, &axes, &lines, runs, &reading);

    let side = Rect {
        left: area.right - 230.0,
        ..axes.frame
    };
    colour_bar(
        sheet,
        Rect::new([side.left + 66.0, side.top], [26.0, side.height() - 114.0]),
    );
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
        colour: |sample| pattern_colour(Pattern::of(sample)),
        text: |sample| pattern_letters(Pattern::of(sample)).into(),
    };
    let Some(axes) = tiles(sheet, area.inset([0.0, 400.0, 0.0, 0.0]), runs, &reading) else {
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
    annotate(sheet, &axes, &lines, runs, &reading);

    let stroke = Stroke::new(sheet.pen.theme.ink, 2.5);
    let patterns = Pattern::ALL.map(|pattern| {
        (
            Key::Patch(pattern_colour(pattern)),
            pattern.name(),
            pattern.rule(),
        )
    });
    let lines = [
        (
            Key::Line(stroke.dashed()),
            "expected borders",
            "by the order of the adhesions",
        ),
        (
            Key::Line(stroke),
            "end of H-stability",
            "where an adhesion reaches Fᵣ/F*",
        ),
    ];
    let shown = if axes.x.range()[1].max(axes.y.range()[1]) > limit {
        2
    } else {
        1
    };
    for (row, (key, name, rule)) in (0..).zip(patterns.iter().chain(&lines[..shown])) {
        let [x, y] = [area.right - 370.0, axes.frame.top + 62.0 * f64::from(row)];
        sheet
            .pen
            .legend(Rect::new([x, y], [370.0, 24.0]), &[(*key, name)]);
        sheet.pen.text(
            [x + 1.7 * sheet.pen.font_size, y + 33.0],
            rule,
            sheet.pen.note().left(),
        );
    }
}

/// Draws the axes and a tile around each point of the request's grid.
fn tiles(sheet: &mut Sheet, area: Rect, runs: &[Run], reading: &Reading) -> Option<Axes> {
    let (grid, plane) = sheet.request.grid.zip(sheet.request.experiment.plane())?;
    let half = grid.step().map(|step| step / 2.0);
    let [x, y] = [(0, grid.x), (1, grid.y)].map(|(axis, [low, high])| {
        Axis::linear(
            &format!("{}{}", plane.titles[axis], reading.unit),
            [low - half[axis], high + half[axis]],
        )
    });
    let axes = Axes::within(sheet.pen, area, x, y);
    axes.draw(sheet.pen);
    for run in runs {
        let tile = tile_around(&axes, (reading.place)(&run.job.scenario), grid.step());
        let blank = sheet.pen.theme.background.mix(sheet.pen.theme.grid, 0.4);
        sheet.pen.fill(
            tile.inset([0.5; 4]),
            run.record()
                .map_or(blank, |record| (reading.colour)(&record.end)),
        );
        sheet.run_spot(tile, run);
    }
    Some(axes)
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

/// Draws lines over the tiles, and writes on the tiles if the grid is coarse enough to leave room.
fn annotate(
    sheet: &mut Sheet,
    axes: &Axes,
    lines: &[(Vec<Point>, Stroke)],
    runs: &[Run],
    reading: &Reading,
) {
    let casing = Stroke::new(Colour::hex(0xffffff).with_alpha(0.85), CASING);
    for (values, _) in lines {
        axes.curve(sheet.pen, values, casing);
    }
    for (values, stroke) in lines {
        axes.curve(sheet.pen, values, *stroke);
    }
    let Some(grid) = sheet.request.grid.filter(|_| runs.len() <= 100) else {
        return;
    };
    for run in runs {
        let Some(record) = run.record() else { continue };
        let (text, fill) = ((reading.text)(&record.end), (reading.colour)(&record.end));
        let tile = tile_around(axes, (reading.place)(&run.job.scenario), grid.step());
        let crossed = |label: Rect| {
            let mut segments = lines.iter().flat_map(|line| line.0.array_windows());
            let label = label.inset([-CASING / 2.0; 4]);
            segments.any(|&[from, to]| label.clip(axes.at(from), axes.at(to)).is_some())
        };
        // A label steps aside, or shrinks to fit a corner. Failing that, it interrupts the line.
        let choices = [16.0, 13.0].into_iter().flat_map(|size| {
            let style = Text::new(fill.legible_ink(), size);
            places_within(tile, [style.width(&text), size]).map(move |label| (label, style))
        });
        let choices: Vec<_> = choices.collect();
        let (label, style) =
            *(choices.iter().find(|choice| !crossed(choice.0))).unwrap_or(&choices[0]);
        sheet.pen.fill(label, fill);
        sheet.pen.text(label.centre(), &text, style);
    }
}

fn tile_around(axes: &Axes, [x, y]: Point, [width, height]: [f64; 2]) -> Rect {
    let [left, top] = axes.at([x - width / 2.0, y + height / 2.0]);
    let [right, bottom] = axes.at([x + width / 2.0, y - height / 2.0]);
    Rect {
        left,
        top,
        right,
        bottom,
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
        sheet.pen.text(
            [frame.right + 8.0, axes.at([0.0, d_min])[1]],
            name,
            sheet.pen.note().left(),
        );
    }
}

/// These differ in lightness too, as a finer map has no room for letters.
fn pattern_colour(pattern: Pattern) -> Colour {
    match pattern {
        Pattern::Mixed => Theme::TYPES[2],
        Pattern::Sorted => Theme::TYPES[3],
        Pattern::LightEngulfed => Theme::TYPES[1],
        Pattern::DarkEngulfed => Theme::TYPES[0],
        Pattern::Unclear => PALE,
    }
}

fn pattern_letters(pattern: Pattern) -> &'static str {
    match pattern {
        Pattern::Mixed => "mix",
        Pattern::Sorted => "sort",
        Pattern::LightEngulfed => "L in D",
        Pattern::DarkEngulfed => "D in L",
        Pattern::Unclear => "none",
    }
}
