//! More and more cells at one total mass, beside the continuum that they tend to.

use super::sheet::Sheet;
use crate::measure::points::centred;
use crate::plot::{Axes, Axis, CellPanel, Colour, Key, Point, Rect, Stroke, Theme};
use crate::study::paper::design::{LIMIT_CASES, LIMIT_COUNTS, TOTAL_MASS};
use crate::study::paper::{Outcome, Profile, Run};
use crate::theory::Density;

/// The side of a picture.
const PICTURE: f64 = 134.0;
/// The height of the line of titles over each row.
const TITLES: f64 = 30.0;
/// The shades of a density.
const SHADES: f64 = 24.0;
const PROFILE_SHADE: f64 = 0.25;
/// What each row shows. `tests/native/figures.rs` checks it against the runs.
const REMARKS: [&str; LIMIT_CASES.len()] = [
    "Clusters: the distance stalls",
    "A mound, nearly reached",
    "A mound, still far off",
    "The tissue spreads",
];

pub fn draw(sheet: &mut Sheet, runs: &[Run]) {
    let area = sheet.heading(
        "More cells tend to a continuum, but only below F*",
        &format!(
            "N cells of {TOTAL_MASS} µg in all, beside the steady density of the aggregation equation. \
             Under each is its root mean square (RMS) radius."
        ),
    );
    let theme = sheet.pen.theme;
    let names = LIMIT_COUNTS.map(|count| format!("N = {count}"));
    let line = |column: usize| (Key::Line(stroke(column, &theme)), names[column].as_str());
    let mut keys = Vec::from_iter((0..names.len()).map(line));
    keys.push((
        Key::Patch(shade(PROFILE_SHADE, &theme)),
        "the steady density",
    ));
    keys.push((Key::Line(guide(&theme)), "growth as √N"));
    let area = sheet.legend(area, &keys);
    let heads = names.iter().map(String::as_str).chain(["Continuum"]);
    for (column, head) in heads.enumerate() {
        let at = [area.left + (column as f64 + 0.5) * PICTURE, area.top + 10.0];
        sheet.text(at, head, sheet.label.bold());
    }
    let table = area.inset([28.0, 0.0, 16.0, 0.0]);
    for (index, runs) in runs.chunks(names.len() + 1).enumerate() {
        let area = table.tile([1, LIMIT_CASES.len()], [0.0, 6.0], index);
        row(sheet, area, runs, LIMIT_CASES[index].extent);
        let at = [area.left + 304.0, area.top + 18.0];
        sheet.text(at, REMARKS[index], sheet.note.left());
    }
    for (column, title) in ["Radius, µm", "Cells, N"].into_iter().enumerate() {
        let [x, _] = chart(table, column).centre();
        sheet.text([x + 10.0, table.bottom + 12.0], title, sheet.label);
    }
}

/// The runs of one kernel, and last its continuum.
fn row(sheet: &mut Sheet, area: Rect, runs: &[Run], extent: f64) {
    let (theme, line) = (sheet.pen.theme, area.top + 18.0);
    let rule = [area.left, area.right].map(|x| [x, area.top]);
    sheet.pen.line(&rule, Stroke::new(theme.grid, 1.5));
    let name = format!("s = {}", runs[0].job.scenario.s);
    sheet.text([area.left, line], &name, sheet.label.bold().left());
    sheet.regime([area.left + 92.0, line], &runs[0], sheet.label.left());

    let panel = |column: usize| {
        let corner = [area.left + column as f64 * PICTURE, area.top + TITLES];
        CellPanel {
            frame: Rect::new(corner, [PICTURE; 2]),
            centre: [0.0; 2],
            span: 2.0 * extent,
        }
    };
    let last = panel(LIMIT_COUNTS.len());
    last.scale_bar(sheet.pen, [last.frame.right - 8.0, line], "µm");
    let profiles = Vec::from_iter(runs.iter().map(Run::profile));
    let limit = profiles[LIMIT_COUNTS.len()].as_ref();
    for (column, (run, profile)) in runs.iter().zip(&profiles).enumerate() {
        let panel = panel(column);
        picture(sheet, &panel, run, column);
        sheet.run_spot(panel.frame, run);
        if let (Some(profile), Some(spot)) = (profile, sheet.spots.last_mut()) {
            let radius = format!("{:.1} µm", profile.rms_radius());
            spot.label += &format!(" Root mean square radius {radius}");
            if let Some(limit) = limit.filter(|_| !run.job.continuum) {
                let distance = profile.distance(limit);
                spot.label += &format!(", distance to the continuum {distance:.2} µm");
            }
            spot.label.push('.');
            let at = [panel.frame.centre()[0], panel.frame.bottom + 10.0];
            sheet.text(at, &radius, sheet.note.coloured(theme.ink));
        }
    }
    radial_chart(sheet, chart(area, 0), &profiles, extent);
    count_chart(sheet, chart(area, 1), &profiles, runs[0].is_stable());
}

fn picture(sheet: &mut Sheet, panel: &CellPanel, run: &Run, column: usize) {
    let (theme, [x, y]) = (sheet.pen.theme, panel.frame.centre());
    match &run.outcome {
        Outcome::Done(record) => {
            // Cells below F* lie in heaps, so each is a dot at its centre.
            let radius = f64::min([2.2, 1.8, 1.35, 0.95][column], 7.5 * panel.zoom());
            for cell in centred(&record.positions) {
                sheet.pen.disc(panel.at(cell), radius, theme.series[column]);
            }
        }
        Outcome::Continuum(Some(density)) => shading(sheet, panel, density),
        Outcome::Continuum(None) => {
            sheet.text([x, y - 10.0], "None: the", sheet.note);
            sheet.text([x, y + 10.0], "density spreads", sheet.note);
        }
        _ => (sheet.pen).fill(panel.frame.inset([3.0; 4]), theme.grid.with_alpha(0.4)),
    }
}

/// Covers each square of the grid with a disc. The faintest come first, so that those of a shade share a path.
fn shading(sheet: &mut Sheet, panel: &CellPanel, density: &Density) {
    let mut points = density.points.clone();
    points.sort_by(|a, b| a.1.total_cmp(&b.1));
    let peak = points.last().map_or(1.0, |point| point.1);
    let radius = density.spacing * panel.zoom();
    for (point, share) in points {
        let level = (SHADES * (share / peak).sqrt()).ceil() / SHADES;
        let fill = shade(level, &sheet.pen.theme);
        sheet.pen.disc(panel.at(point), radius, fill);
    }
}

/// The room of one of the two charts beside the pictures.
fn chart(row: Rect, column: usize) -> Rect {
    let pictures = (LIMIT_COUNTS.len() + 1) as f64 * PICTURE;
    (row.inset([0.0, 0.0, 0.0, pictures + 8.0])).tile([2, 1], [0.0; 2], column)
}

/// Draws axes under a title, in line with those of the other rows.
fn titled(sheet: &mut Sheet, area: Rect, title: &str, x: Axis, y: Axis) -> Axes {
    let frame = area.inset([TITLES + 6.0, 10.0, 24.0, 36.0]);
    let at = [frame.centre()[0], area.top + 18.0];
    sheet.text(at, title, sheet.note.coloured(sheet.pen.theme.ink));
    let axes = Axes { frame, x, y };
    axes.draw(sheet.pen);
    axes
}

fn radial_chart(sheet: &mut Sheet, area: Rect, profiles: &[Option<Profile>], extent: f64) {
    let in_percent = |profile: &Profile| {
        let curve = profile.curve(extent).into_iter();
        Vec::from_iter(curve.map(|[r, share]| [r, 100.0 * share]))
    };
    let curves = profiles.iter().map(|own| own.as_ref().map(in_percent));
    let mut curves = Vec::from_iter(curves.map(Option::unwrap_or_default));
    let heights = curves.iter().flatten().map(|point| point[1]);
    let top = 1.05 * heights.fold(100.0 / extent, f64::max);
    let x = Axis::linear("", [0.0, extent]).ticks_across(area.width(), 0.6 * sheet.pen.font_size);
    let y = Axis::linear("", [0.0, top]);
    let axes = titled(sheet, area, "Share of cells, % per µm", x, y);
    let (theme, limit) = (sheet.pen.theme, curves.pop().unwrap_or_default());
    let outline = limit.into_iter().chain([[extent, 0.0], [0.0, 0.0]]);
    let outline = Vec::from_iter(outline.map(|point| axes.at(point)));
    sheet.pen.polygon(&outline, shade(PROFILE_SHADE, &theme));
    for (column, curve) in curves.iter().enumerate() {
        axes.curve(sheet.pen, curve, stroke(column, &theme));
    }
}

/// Against N: the distance to the continuum, or the radius of H-stable cells, which have none.
fn count_chart(sheet: &mut Sheet, area: Rect, profiles: &[Option<Profile>], is_stable: bool) {
    let (theme, counts) = (sheet.pen.theme, LIMIT_COUNTS.map(|count| count as f64));
    let measure = |profile: &Profile| match is_stable {
        true => Some(profile.rms_radius()),
        false => Some(profile.distance(profiles[counts.len()].as_ref()?)),
    };
    let value = |column: usize| profiles[column].as_ref().and_then(measure);
    let points = (0..counts.len()).map(|i| [counts[i], value(i).unwrap_or(f64::NAN)]);
    let points: Vec<Point> = points.collect();
    let (title, y) = match is_stable {
        true => (
            "RMS radius, µm",
            Axis::log("", [25.0, 500.0]).ticks(&[30.0, 100.0, 300.0]),
        ),
        false => ("Distance to continuum, µm", Axis::log("", [0.08, 70.0])),
    };
    let x = Axis::log("", [18.0, 1700.0]).ticks(&counts);
    let axes = titled(sheet, area, title, x, y);
    if is_stable {
        let [count, radius] = points[counts.len() - 1];
        let law = axes.x.range().map(|n| [n, radius * (n / count).sqrt()]);
        axes.curve(sheet.pen, &law, guide(&theme));
    } else {
        axes.curve(sheet.pen, &points, Stroke::new(theme.muted, 1.4));
    }
    for (column, &point) in points.iter().enumerate().filter(|own| !own.1[1].is_nan()) {
        let [x, y] = axes.at(point);
        sheet.pen.disc([x, y], 4.5, theme.series[column]);
        let decimals = usize::from(point[1] < 20.0) + usize::from(point[1] < 1.0);
        let text = format!("{:.decimals$}", point[1]);
        sheet.text([x, y - 15.0], &text, sheet.note.coloured(theme.ink));
    }
}

/// The curves differ in width as well as in colour.
fn stroke(column: usize, theme: &Theme) -> Stroke {
    Stroke::new(theme.series[column], [1.1, 1.4, 1.8, 2.6][column])
}

fn guide(theme: &Theme) -> Stroke {
    Stroke::new(theme.ink, 1.2).dashed()
}

fn shade(level: f64, theme: &Theme) -> Colour {
    theme.background.mix(theme.ink, 0.9 * level)
}
