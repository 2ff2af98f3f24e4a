//! Which part of the plane, or of the picture of space, is in view.

use super::{Cells, Eye, Pose};
use crate::engine::distance_squared;
use crate::plot::axes::round_up;
use crate::plot::{CellPanel, Point, Rect};
use crate::scenario::{CueShape, Region};

/// A fitted view is at least this many cells across, so that a small heap looks small.
const LEAST_FIT: f64 = 10.0;
/// A fitted view has room for a spot's width around it, up to so many cells.
const SPOT_ROOM: f64 = 5.0;
/// Cells that a ramp moves get room ahead: so many times their breadth, or at least that many cells.
const ROOM_AHEAD: [f64; 2] = [1.2, 10.0];
/// The cells of a rectangular dish reach into its corners, so it keeps clear of the page's zoom buttons: by so
/// many CSS pixels on each side, or by that share of a narrow view.
const BUTTONS: [f64; 2] = [34.0, 0.1];
/// It keeps clear of the legend and the scale bar below it too: by so many CSS pixels for each key and for that
/// to overlapping nuclei, or by that share of a low view.
const KEYS: [f64; 2] = [20.0, 0.4];
/// The user can zoom out to so many times the fitted view.
const WIDEST: f64 = 12.0;
/// The limits of any view, in CSS pixels to a cell's diameter.
const CELL_PIXELS: [f64; 2] = [1e-6, 140.0];

/// A view that keeps the cells in sight until the user takes it over.
pub(crate) struct Camera {
    pub panel: CellPanel,
    pub pose: Pose,
    pub following: bool,
    /// The centre and span that it is gliding to.
    goal: Option<(Point, f64)>,
    /// The cells that the user has moved. However far they lie, they are not left out as strays.
    pub moved: Vec<usize>,
    /// The corners of the box around other cells that are shown in the same view.
    shared: Option<[Point; 2]>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            panel: CellPanel::new([1.0; 2], [0.0; 2], 1.0),
            pose: Pose::default(),
            following: true,
            goal: None,
            moved: Vec::new(),
            shared: None,
        }
    }
}

impl Camera {
    /// `size` is in CSS pixels.
    pub fn resize(&mut self, size: [f64; 2], cells: &Cells) {
        self.panel.frame = Rect::new([0.0; 2], size.map(|side| side.max(1.0)));
        if self.following {
            self.fit(cells);
        } else {
            self.set_span(self.panel.span, cells);
        }
    }

    /// Shows the cells whole, and follows them from now on.
    pub fn fit(&mut self, cells: &Cells) {
        let (centre, span) = self.fitted(cells);
        self.show(centre, span, true, cells);
    }

    pub fn show(&mut self, centre: Point, span: f64, following: bool, cells: &Cells) {
        (self.panel.centre, self.following, self.goal) = (centre, following, None);
        self.set_span(span, cells);
    }

    pub fn share_with(&mut self, other: Option<&Cells>) {
        self.shared = other.map(|cells| {
            let eye = self.pose.eye(cells);
            with_spots(in_sight(cells, &[], &eye), cells, &eye, 0.0)
        });
    }

    /// Takes on another pose. The middle of the cells keeps its place on the picture, or if that is out of sight, then
    /// whatever is in the middle of the picture.
    pub fn turn_to(&mut self, pose: Pose, cells: &Cells) {
        let [before, after] = [self.pose, pose].map(|pose| pose.eye(cells));
        let (mut pivot, _) = cells.globe();
        let place = self.panel.at(before.projects(pivot));
        if self.panel.frame.clip(place, place).is_none() {
            pivot = before.point_at(self.panel.centre, pivot);
        }
        let [from, to] = [before, after].map(|eye| eye.projects(pivot));
        let slid = |centre: Point| [0, 1].map(|axis| centre[axis] + (to[axis] - from[axis]));
        self.goal = self.goal.map(|(centre, span)| (slid(centre), span));
        (self.panel.centre, self.pose) = (slid(self.panel.centre), pose);
    }

    fn fitted(&self, cells: &Cells) -> (Point, f64) {
        let (centre, span) = self.around(self.with_room(self.held(cells), cells), 1.08, cells);
        (centre, span.max(LEAST_FIT * cells.diameter))
    }

    /// The corners of the box that must stay in view.
    fn held(&self, cells: &Cells) -> [Point; 2] {
        let own = in_sight(cells, &self.moved, &self.pose.eye(cells));
        self.shared.into_iter().flatten().fold(own, stretched)
    }

    /// Moves `share` of the way to a view that holds the cells, if they are leaving this one. It
    /// never closes in, for that would hide a collapse.
    pub fn follow(&mut self, cells: &Cells, share: f64) {
        if !self.following || (cells.positions.is_empty() && cells.ground.dish.is_none()) {
            return;
        }
        let held = self.held(cells);
        let [low, high] = with_spots(held, cells, &self.pose.eye(cells), 0.0);
        let frame = self.panel.frame;
        let ([left, bottom], [right, top]) = (self.panel.at(low), self.panel.at(high));
        let floor = frame.bottom - self.margins(cells)[1];
        if left < frame.left || right > frame.right || top < frame.top || bottom > floor + 0.5 {
            let (centre, span) = self.around(self.with_room(held, cells), 1.15, cells);
            self.goal = Some((centre, span.max(self.panel.span)));
        }
        let Some((centre, span)) = self.goal else {
            return;
        };
        let glide = |from: f64, to: f64| from + share * (to - from);
        self.panel.centre = [0, 1].map(|axis| glide(self.panel.centre[axis], centre[axis]));
        self.panel.span = glide(self.panel.span, span);
        if (span - self.panel.span).abs() + distance_squared(centre, self.panel.centre).sqrt()
            < 0.003 * span
        {
            self.goal = None;
        }
    }

    /// Magnifies by `factor`, keeping the point under `pivot` where it is.
    pub fn zoom(&mut self, factor: f64, pivot: Point, cells: &Cells) {
        let point = self.point_at(pivot);
        let widest = self.panel.span.max(WIDEST * self.fitted(cells).1);
        self.set_span(widest.min(self.panel.span / factor), cells);
        let moved = self.panel.at(point);
        self.pan([pivot[0] - moved[0], pivot[1] - moved[1]]);
    }

    /// Slides the picture by so many CSS pixels.
    pub fn pan(&mut self, [right, down]: Point) {
        let [x, y] = self.panel.frame.centre();
        self.panel.centre = self.point_at([x - right, y - down]);
        self.following = false;
    }

    /// The point of the plane under a place on the picture.
    pub fn point_at(&self, [x, y]: Point) -> Point {
        let ([across, down], zoom) = (self.panel.frame.centre(), self.panel.zoom());
        [
            self.panel.centre[0] + (x - across) / zoom,
            self.panel.centre[1] - (y - down) / zoom,
        ]
    }

    /// A round length for the scale bar, between 50 and 125 CSS pixels long.
    pub fn scale_bar(&self) -> f64 {
        round_up(50.0 / self.panel.zoom())
    }

    /// The centre and span that hold a box, with room to spare.
    fn around(&self, [low, high]: [Point; 2], room: f64, cells: &Cells) -> (Point, f64) {
        let (width, height) = (self.panel.frame.width(), self.panel.frame.height());
        let ([side, below], [across, down]) =
            (self.margins(cells), [0, 1].map(|k| high[k] - low[k]));
        let free = height - below;
        let span = room * width.min(height) * (across / (width - 2.0 * side)).max(down / free);
        let zoom = width.min(height) / span.max(LEAST_FIT * cells.diameter);
        let lift = (below - 0.5 * (height - down * zoom)).max(0.0) / zoom;
        let [x, y] = [0, 1].map(|axis| low[axis].midpoint(high[axis]));
        ([x, y - lift], span)
    }

    /// The CSS pixels to keep clear on each side, and below.
    fn margins(&self, cells: &Cells) -> [f64; 2] {
        let (width, height) = (self.panel.frame.width(), self.panel.frame.height());
        let keys = (cells.types + cells.ground.cues.len() + 1) as f64;
        let is_box = !cells.in_space && matches!(cells.ground.dish, Some(Region::Box { .. }));
        let side = BUTTONS[0].min(BUTTONS[1] * width);
        let below = (KEYS[0] * (keys + 0.4)).min(KEYS[1] * height);
        // Half of a picture has no spare corners either.
        [
            side * f64::from(is_box),
            below * f64::from(is_box || self.shared.is_some()),
        ]
    }

    fn set_span(&mut self, span: f64, cells: &Cells) {
        let pixels = self.panel.frame.width().min(self.panel.frame.height());
        let smallest = if cells.sizes.differ() {
            cells.sizes.smallest
        } else {
            cells.diameter
        };
        let [widest, closest] = CELL_PIXELS.map(|cell| pixels * smallest / cell);
        self.panel.span = span.min(widest).max(closest);
    }

    /// The box that a view is fitted to. With room ahead of them, cells on a ramp are seen to cross the
    /// view, which then moves on. A view that kept them in its middle would make them seem to stand still.
    fn with_room(&self, [low, high]: [Point; 2], cells: &Cells) -> [Point; 2] {
        let eye = self.pose.eye(cells);
        if cells.ground.dish.is_some() {
            return with_spots([low, high], cells, &eye, 0.0);
        }
        let breadth = (high[0] - low[0]).min(high[1] - low[1]);
        let ahead = (ROOM_AHEAD[0] * breadth).max(ROOM_AHEAD[1] * cells.diameter);
        let mut corners = [low, high];
        for [dx, dy] in cells.ground.drifts.iter().map(|&it| eye.projects(it)) {
            for [x, y] in [low, high] {
                corners = stretched(corners, [x + ahead * dx, y + ahead * dy]);
            }
        }
        with_spots(corners, cells, &eye, SPOT_ROOM * cells.diameter)
    }
}

/// The corners of the box around the dish, which holds every cell, or else of that around the cells. In space it is
/// the box around a ball, so that turning needs no other zoom. The cells in `kept` are always inside.
fn in_sight(cells: &Cells, kept: &[usize], eye: &Eye) -> [Point; 2] {
    let square =
        |point, radius: f64| [-radius, radius].map(|by| eye.projects(point).map(|c| c + by));
    match cells.ground.dish.map(|dish| dish.bounds::<2>()) {
        _ if cells.in_space => {
            let (centre, radius) = cells.globe();
            let kept = kept.iter().filter(|&&cell| cell < cells.count());
            (kept.flat_map(|&cell| square(cells.point(cell), cells.radius(cell))))
                .fold(square(centre, radius), stretched)
        }
        Some([centre, half]) => [-1.0, 1.0].map(|side| [0, 1].map(|k| centre[k] + side * half[k])),
        None => bounds(cells, kept),
    }
}

/// The least box that holds a box and a point.
fn stretched([low, high]: [Point; 2], point: Point) -> [Point; 2] {
    [
        [0, 1].map(|axis| low[axis].min(point[axis])),
        [0, 1].map(|axis| high[axis].max(point[axis])),
    ]
}

/// The box with every spot in it, and up to `room` of the spot's width around it.
fn with_spots(mut corners: [Point; 2], cells: &Cells, eye: &Eye, room: f64) -> [Point; 2] {
    for cue in &cells.ground.cues {
        if let CueShape::Spot { centre, width } = *cue {
            for side in [-1.0, 1.0] {
                corners = stretched(
                    corners,
                    eye.projects(centre.array())
                        .map(|at| at + side * width.min(room)),
                );
            }
        }
    }
    corners
}

/// The lowest and highest corner of the box around flat cells, less a few strays far from the rest.
fn bounds(cells: &Cells, kept: &[usize]) -> [Point; 2] {
    let [x, y] = [0, 1].map(|axis| {
        let [[low, high], [least, most]] = cells.bulk(axis);
        let at = |cell: usize| cells.positions[cell][axis];
        let near = (0..cells.count()).filter(|&cell| (least..=most).contains(&at(cell)));
        let kept = kept.iter().copied().filter(|&cell| cell < cells.count());
        near.chain(kept).fold([low, high], |[low, high], cell| {
            let [from, to] = [at(cell) - cells.radius(cell), at(cell) + cells.radius(cell)];
            [
                if from < low { from } else { low },
                if to > high { to } else { high },
            ]
        })
    });
    let radius = 0.5 * cells.diameter;
    match cells.count() {
        0 => [[-radius; 2], [radius; 2]],
        _ => [[x[0], y[0]], [x[1], y[1]]],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A square of 10 × 10 cells, row by row from the origin.
    fn square(spacing: f64) -> Cells {
        let site = |i: i32| [i % 10, i / 10].map(|step| spacing * f64::from(step));
        Cells {
            positions: (0..100).map(site).collect(),
            colours: vec![0; 100],
            diameter: 20.0,
            ..Cells::default()
        }
    }

    fn fitted(cells: &Cells) -> Camera {
        let mut camera = Camera::default();
        camera.resize([600.0, 400.0], cells);
        camera
    }

    fn shows_all(camera: &Camera, cells: &Cells) -> bool {
        let mut places = cells.positions.iter().map(|&at| camera.panel.at(at));
        places.all(|[x, y]| (0.0..600.0).contains(&x) && (0.0..400.0).contains(&y))
    }

    #[test]
    fn a_far_stray_does_not_shrink_the_view() {
        let mut cells = square(30.0);
        let camera = fitted(&cells);
        assert!(shows_all(&camera, &cells));
        cells.positions[55] = [1e7, -1e7];
        assert_eq!(fitted(&cells).panel.span, camera.panel.span);
    }

    #[test]
    fn a_cell_that_the_user_moved_is_no_stray() {
        let mut cells = square(30.0);
        cells.positions[55] = [3000.0, -900.0];
        let mut camera = fitted(&cells);
        assert!(!shows_all(&camera, &cells));
        camera.moved.push(55);
        camera.fit(&cells);
        assert!(shows_all(&camera, &cells));
    }

    #[test]
    fn it_widens_with_the_cells_but_never_closes_in() {
        let mut camera = fitted(&square(30.0));
        camera.follow(&square(90.0), 1.0);
        assert!(shows_all(&camera, &square(90.0)));
        let span = camera.panel.span;
        camera.follow(&square(5.0), 1.0);
        assert_eq!(camera.panel.span, span);
    }

    #[test]
    fn a_fitted_view_holds_the_dish_and_a_far_spot() {
        let (mut cells, centre) = (square(30.0), [-3000.0, 100.0]);
        cells.ground.cues = vec![CueShape::Spot {
            centre: centre.into(),
            width: 50.0,
        }];
        cells.ground.dish = Some(Region::Disc {
            centre: [0.0; 2].into(),
            radius: 2000.0,
        });
        let camera = fitted(&cells);
        cells.positions = vec![centre, [2000.0, 0.0], [0.0, 2000.0], [0.0, -2000.0]];
        assert!(shows_all(&camera, &cells));
    }

    #[test]
    fn cells_on_a_ramp_cross_the_view_before_it_moves_on_and_it_never_widens_for_them() {
        let mut cells = square(30.0);
        cells.ground.drifts = vec![[1.0, 0.0, 0.0]];
        let mut camera = fitted(&cells);
        let (span, mut moves) = (camera.panel.span, 0);
        for _ in 0..200 {
            let before = camera.panel.centre;
            cells.positions.iter_mut().for_each(|at| at[0] += 10.0);
            camera.follow(&cells, 1.0);
            moves += usize::from(camera.panel.centre != before);
            assert!(shows_all(&camera, &cells));
        }
        assert!((1..=5).contains(&moves), "{moves}");
        assert!(camera.panel.span < 1.1 * span);
    }

    #[test]
    fn zooming_keeps_the_pivot_and_ends_following() {
        let mut camera = fitted(&square(30.0));
        let (point, span) = (camera.point_at([100.0, 50.0]), camera.panel.span);
        camera.zoom(2.0, [100.0, 50.0], &square(30.0));
        camera.follow(&square(90.0), 1.0);
        assert_eq!(camera.panel.span, span / 2.0);
        assert!(distance_squared(camera.panel.at(point), [100.0, 50.0]) < 1e-18);
    }

    #[test]
    fn zooming_out_ends_while_the_cells_can_still_be_seen() {
        let cells = square(30.0);
        let mut camera = fitted(&cells);
        (0..100).for_each(|_| camera.zoom(0.5, [0.0; 2], &cells));
        assert!(290.0 * camera.panel.zoom() > 25.0);
    }

    #[test]
    fn a_shared_view_holds_the_cells_of_both() {
        let (small, mut large) = (square(10.0), square(90.0));
        let mut camera = fitted(&small);
        camera.share_with(Some(&large));
        camera.follow(&small, 1.0);
        assert!(shows_all(&camera, &small) && shows_all(&camera, &large));
        large.positions.iter_mut().for_each(|at| at[0] -= 3000.0);
        camera.share_with(Some(&large));
        camera.fit(&small);
        assert!(shows_all(&camera, &small) && shows_all(&camera, &large));
    }

    #[test]
    fn a_ball_far_from_the_origin_keeps_its_place_and_size_as_it_turns() {
        let middle = [900.0, -400.0, 700.0];
        let corner = |i: usize| [0, 1, 2].map(|k| middle[k] + [-90.0, 90.0][i >> k & 1]);
        let cells = Cells::at(&Vec::from_iter((0..8).map(corner)));
        let mut camera = fitted(&cells);
        let span = camera.panel.span;
        for _ in 0..30 {
            let mut pose = camera.pose;
            pose.swing(17.0, -5.0);
            camera.turn_to(pose, &cells);
            camera.follow(&cells, 1.0);
            let place = |point| camera.panel.at(pose.eye(&cells).projects(point));
            assert!(distance_squared(place(middle), [300.0, 200.0]) < 1e-12);
            assert!((0..8).all(|i| (0.0..400.0).contains(&place(corner(i))[1])));
        }
        assert!(camera.following && camera.panel.span == span);
    }
}
