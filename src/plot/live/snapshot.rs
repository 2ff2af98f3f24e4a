//! A picture to take away: the cells in view, over a strip with legend, clock and scale bar.

use serde::Deserialize;

use super::{Cells, Look, Pose, TINTS, ground::DEEPEST, overlaps::overlapping, scene::Scene};
use crate::engine::distance_squared;
use crate::plot::{CellPanel, Pen, Point, Rect, Stroke, Text, Theme, svg};
use crate::scenario::Scenario;

const FONT_SIZE: f64 = 17.0;
/// The height of a row of the strip.
const ROW: f64 = 30.0;
const MARGIN: f64 = 16.0;
/// The room in an entry of the legend for its key, and for the gap that follows its name.
const KEY: f64 = 45.0;

/// What to show, and how. The view is that of `<cell-sort>`.
#[derive(Deserialize)]
pub(crate) struct Snapshot {
    /// A scenario that starts from the cells to show.
    state: Scenario,
    centre: Point,
    span: f64,
    /// Of the part that shows cells, in CSS pixels.
    size: [f64; 2],
    #[serde(default)]
    pub pose: Pose,
    pub dark: bool,
    /// The clock's text.
    time: String,
}

impl Snapshot {
    /// A view of all the cells of a saved `state`, and of its dish.
    pub fn whole(state: Scenario) -> Self {
        let mut cells = Cells::listed_in(&state);
        cells.has_core = Cells::has_core(&state);
        let pose = Pose::default().decided(&cells);
        let (mut points, mut diameter) = (cells.positions.clone(), cells.sizes.largest);
        if cells.in_space {
            let (centre, radius) = cells.globe();
            let reach =
                |cell| distance_squared(cells.point(cell), centre).sqrt() + cells.radius(cell);
            points = vec![pose.eye(&cells).projects(centre)];
            diameter = 2.0 * (0..cells.count()).map(reach).fold(radius, f64::max);
        } else if let Some([centre, half]) = state.dish.map(|dish| dish.bounds::<2>()) {
            points.extend([-1.0, 1.0].map(|side| [0, 1].map(|k| centre[k] + side * half[k])));
        }
        let panel = CellPanel::fit(Rect::new([0.0; 2], [1.0; 2]), &points, diameter);
        let width = panel.span.max(10.0 * cells.diameter);
        let half = |at: &Point| (at[1] - panel.centre[1]).abs() + 0.5 * diameter;
        let height = 2.0 * points.iter().map(half).fold(0.0, f64::max) + 0.06 * width;
        let size = [720.0, (720.0 * (height / width).clamp(0.5, 1.0)).ceil()];
        let seconds = state.start.elapsed() as u64;
        Self {
            centre: panel.centre,
            span: width * size[1] / size[0],
            size,
            pose,
            dark: false,
            time: match seconds {
                ..3600 => format!("t = {} min {:02} s", seconds / 60, seconds % 60),
                _ => format!("t = {} h {:02} min", seconds / 3600, seconds / 60 % 60),
            },
            state,
        }
    }

    pub fn theme(&self) -> Theme {
        Theme::new(self.dark)
    }

    pub fn panel(&self) -> CellPanel {
        CellPanel::new(self.size, self.centre, self.span)
    }

    pub fn cells(&self) -> Cells {
        Cells::listed_in(&self.state)
    }

    /// Of the whole picture, in CSS pixels.
    pub fn size(&self) -> [f64; 2] {
        let last_row = self.legend().last().map_or(self.size[1], |([_, y], _)| *y);
        [self.size[0], last_row + ROW + 0.5 * (ROW + MARGIN)]
    }

    pub fn svg(&self) -> String {
        let title = format!("{} cells at {}", self.state.cell_count(), self.time);
        let (cells, panel, theme) = (self.cells(), self.panel(), self.theme());
        let eye = self.pose.eye(&cells);
        svg(self.size(), &title, theme, |pen| {
            pen.svg_elements(&cells.ground.seen_by(&eye).svg(&panel, &theme));
            let overlap = if cells.in_space {
                let mut scene = Scene::default();
                scene.set(&cells, &eye, &panel, 1.0, &theme);
                pen.svg_elements(&scene.svg());
                scene.has_overlap()
            } else {
                self.draw_cells(pen, &cells)
            };
            self.draw_strip(pen, overlap);
        })
    }

    /// Draws flat ones, and tells whether any nuclei in view overlap.
    fn draw_cells(&self, pen: &mut Pen, cells: &Cells) -> bool {
        let (panel, theme) = (self.panel(), self.theme());
        let (colours, overlapping) = (&cells.colours, overlapping(cells, None));
        let radius = |cell: usize| cells.radius(cell) * panel.zoom();
        let in_view = |&(cell, at): &(usize, Point)| {
            (0..2).all(|axis| (-radius(cell)..self.size[axis] + radius(cell)).contains(&at[axis]))
        };
        let places = cells.positions.iter().map(|&position| panel.at(position));
        let mut shown = places.enumerate().filter(in_view);
        for (cell, at) in shown.clone() {
            shape(
                pen,
                &Look::body(colours[cell].into(), &theme),
                at,
                radius(cell),
            );
        }
        for (cell, at) in shown.clone() {
            if let Some(heading) = cells.heading(cell) {
                let look = Look::arrowhead(colours[cell].into(), heading);
                shape(pen, &look, at, radius(cell));
            }
        }
        for (cell, at) in shown.clone() {
            let look = if overlapping[cell] {
                Look::overlapping_nucleus()
            } else {
                Look::nucleus(colours[cell].into())
            };
            shape(pen, &look, at, 0.5 * radius(cell));
        }
        shown.any(|(cell, _)| overlapping[cell])
    }

    /// Draws the strip, over any cells that reach into it. `overlap` adds the key to marked nuclei.
    pub fn draw_strip(&self, pen: &mut Pen, overlap: bool) {
        let ([width, top], theme) = (self.size, self.theme());
        pen.font_size = FONT_SIZE;
        pen.fill(Rect { top, ..pen.area() }, theme.background);
        pen.line(&[[0.0, top], [width, top]], Stroke::new(theme.grid, 1.0));
        let colours = self.state.colours();
        for (entry, ([x, y], name)) in self.legend().into_iter().enumerate() {
            if let Some(&colour) = colours.get(entry) {
                shape(pen, &Look::body(colour, &theme), [x + 10.0, y], 10.0);
                shape(pen, &Look::nucleus(colour), [x + 10.0, y], 5.0);
            } else {
                let tint = TINTS[(entry - colours.len()) % TINTS.len()];
                for step in [1.0, 2.0, 3.0, 4.0] {
                    let band = Rect::new([x + 5.0 * (step - 1.0), y - 10.0], [5.0, 20.0]);
                    pen.fill(band, theme.background.mix(tint, DEEPEST * step / 3.0));
                }
            }
            pen.text([x + 27.0, y], &name, pen.label().left());
        }
        let y = self.size()[1] - 0.5 * (ROW + MARGIN);
        pen.text([MARGIN, y], &self.time, pen.label().left());
        if overlap {
            let x = 0.3 * width;
            shape(pen, &Look::overlapping_nucleus(), [x, y], 7.0);
            pen.text([x + 14.0, y], "nuclei overlap", pen.label().left());
        }
        self.panel().scale_bar(pen, [width - MARGIN, y], "µm");
    }

    /// Where the entry of each type and then each cue begins, and its label.
    fn legend(&self) -> Vec<(Point, String)> {
        let style = Text::new(self.theme().ink, FONT_SIZE);
        let [mut x, mut y] = [MARGIN, self.size[1] + 0.5 * (ROW + MARGIN)];
        let entry = |name: &str| {
            let label = style.shorten(name, self.size[0] - 2.0 * MARGIN - KEY);
            let width = KEY + style.greatest_width(&label);
            if x > MARGIN && x + width > self.size[0] - MARGIN {
                [x, y] = [MARGIN, y + ROW];
            }
            x += width;
            ([x - width, y], label)
        };
        let types = self.state.types.iter().map(|kind| kind.name.as_str());
        let cues = self.state.cues.iter().map(|cue| cue.name.as_str());
        types.chain(cues).map(entry).collect()
    }
}

fn shape(pen: &mut Pen, look: &Look, [x, y]: Point, radius: f64) {
    if !look.corners.is_empty() {
        let placed = |[u, v]: &Point| [x + radius * u, y + radius * v];
        return pen.polygon(&Vec::from_iter(look.corners.iter().map(placed)), look.fill);
    }
    pen.disc([x, y], radius, look.fill);
    let edge = (look.edge_width * radius).min(1.5);
    if edge > 0.0 {
        pen.ring([x, y], radius - 0.5 * edge, Stroke::new(look.edge, edge));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn a_whole_ball_is_cut_open_and_lies_within_the_picture() {
        let json = r#"{"dimensions": 3, "start": {"shape": "shell", "spacing": 18}}"#;
        let run = Simulation::new(&Scenario::from_json(json).unwrap()).unwrap();
        let snapshot = Snapshot::whole(run.state());
        let (cells, panel) = (snapshot.cells(), snapshot.panel());
        let eye = snapshot.pose.eye(&cells);
        let places = (0..cells.count()).flat_map(|cell| panel.at(eye.projects(cells.point(cell))));
        let farthest = places.map(|at| (at - 360.0).abs()).fold(0.0, f64::max);
        assert!(eye.open_cut().is_some() && snapshot.size == [720.0; 2]);
        assert!(
            (280.0..360.0 - 10.0 * panel.zoom()).contains(&farthest),
            "{farthest}"
        );
        let spheres = snapshot.svg().matches("url(#ball-").count();
        assert!((50..cells.count() / 2).contains(&spheres), "{spheres}");
    }
}
