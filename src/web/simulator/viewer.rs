//! The picture of the cells on a canvas. Places on it are in CSS pixels, and points in µm, with two numbers in a
//! plane and three in space.

use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, ImageData};

use super::{palette::Palette, to_js};
use crate::engine::{Xyz, each};
use crate::plot::live::{Camera, Cells, Eye, Picture, Pose};
use crate::scenario::{Error, Scenario, json};

#[wasm_bindgen(typescript_custom_section)]
const POSE: &str = r#"export type Pose = import("../../www/cellsort.js").Pose;"#;

/// A copy of the cells, with a camera on them. The engine itself may be on another thread.
#[wasm_bindgen]
#[derive(Default)]
pub struct Viewer {
    cells: Cells,
    camera: Camera,
    picture: Picture,
    /// The id of each cell, in rising order.
    ids: Vec<u32>,
    /// The scenario that was last given, as JSON and as it was read.
    scenario: (String, Scenario),
    /// Whether the cut and the middle of the cells stay where they are, as they must under a pointer that is at work.
    is_steady: bool,
}

impl Viewer {
    fn eye(&self) -> Eye {
        self.camera.pose.eye(&self.cells)
    }

    fn coordinates(&self, point: Xyz) -> Vec<f64> {
        point[..2 + usize::from(self.cells.in_space)].into()
    }

    fn change_pose(&mut self, change: impl FnOnce(&mut Pose)) {
        let mut pose = self.camera.pose;
        change(&mut pose);
        self.camera.turn_to(pose, &self.cells);
    }
}

fn xyz(coordinates: &[f64]) -> Xyz {
    each(|axis| coordinates.get(axis).copied().unwrap_or(0.0))
}

#[wasm_bindgen]
impl Viewer {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes on other cells, or another `scenario`, which gives them their looks, sizes and ground. Their places
    /// must follow.
    #[wasm_bindgen(js_name = setRoster)]
    pub fn set_roster(
        &mut self,
        ids: Vec<u32>,
        kinds: &[u8],
        scores: &[f64],
        scenario: String,
    ) -> Result<(), JsError> {
        if scenario != self.scenario.0 {
            self.scenario.1 = Scenario::from_json(&scenario)?;
            self.scenario.0 = scenario;
            self.cells.has_core = Cells::has_core(&self.scenario.1);
        }
        self.cells.paint(kinds, scores, &self.scenario.1);
        let moved = self
            .camera
            .moved
            .iter()
            .filter_map(|&cell| self.ids.get(cell));
        self.camera.moved = moved.filter_map(|id| ids.binary_search(id).ok()).collect();
        self.ids = ids;
        Ok(())
    }

    /// For the cells of another run.
    #[wasm_bindgen(js_name = forgetMoves)]
    pub fn forget_moves(&mut self) {
        self.camera.moved.clear();
        self.cells.hull = Default::default();
        self.cells.survey();
    }

    /// From now on a fitted view holds this cell, however far it lies from the rest.
    #[wasm_bindgen(js_name = keepInSight)]
    pub fn keep_in_sight(&mut self, cell: usize) {
        if !self.camera.moved.contains(&cell) {
            self.camera.moved.push(cell);
        }
    }

    #[wasm_bindgen(js_name = setCells)]
    pub fn set_cells(&mut self, positions: &[f64], headings: Vec<f32>) {
        self.cells.place(positions);
        self.cells.headings = headings;
        if !self.is_steady {
            self.cells.survey();
        }
    }

    #[wasm_bindgen(js_name = setSteady)]
    pub fn set_steady(&mut self, is_steady: bool) {
        if std::mem::replace(&mut self.is_steady, is_steady) && !is_steady {
            self.cells.survey();
        }
    }

    /// The nearest point at which this `cell`, or one of the mean size, lies whole inside any dish.
    pub fn confine(&self, point: &[f64], cell: Option<usize>) -> Vec<f64> {
        let radius = cell.map_or(0.5 * self.cells.diameter, |cell| self.cells.radius(cell));
        self.coordinates(self.cells.ground.confine(xyz(point), radius))
    }

    /// Draws a cell where the pointer holds it, which its recorded place may lag behind.
    #[wasm_bindgen(js_name = showAt)]
    pub fn show_at(&mut self, cell: usize, point: &[f64]) {
        self.cells.set_point(cell, xyz(point));
    }

    /// Has the same view as another viewer. Two balls are cut alike.
    #[wasm_bindgen(js_name = lookLike)]
    pub fn look_like(&mut self, other: &Viewer) {
        let Camera { panel, pose, .. } = other.camera;
        let ball = if other.cells.in_space { other } else { &*self };
        (self.camera.panel, self.camera.pose) = (panel, pose.decided(&ball.cells));
    }

    /// What the user has chosen of the turn and the cut.
    #[wasm_bindgen(unchecked_return_type = "Partial<Pose>")]
    pub fn pose(&self) -> JsValue {
        to_js(&self.camera.pose)
    }

    /// The same with nothing left open.
    #[wasm_bindgen(js_name = wholePose, unchecked_return_type = "Pose")]
    pub fn whole_pose(&self) -> JsValue {
        to_js(&self.camera.pose.decided(&self.cells))
    }

    #[wasm_bindgen(js_name = setPose)]
    pub fn set_pose(&mut self, pose: &str) -> Result<(), Error> {
        let wanted = json::read(pose)?;
        self.change_pose(|pose| *pose = wanted);
        Ok(())
    }

    /// Swings the near side by so many degrees.
    pub fn turn(&mut self, right: f64, down: f64) {
        self.change_pose(|pose| pose.swing(right, down));
    }

    /// That `pose`, but one in which a `share` of its cells is cut away, or without one, their near half.
    #[wasm_bindgen(js_name = poseCut, unchecked_return_type = "Partial<Pose>")]
    pub fn pose_cut(&self, pose: &str, share: Option<f64>) -> Result<JsValue, Error> {
        let mut pose: Pose = json::read(pose)?;
        pose.open(share, &self.cells);
        Ok(to_js(&pose))
    }

    /// The z of any cut, and the share of the cells' range that it takes away.
    pub fn cut(&self) -> Option<Vec<f64>> {
        let (z, [low, high]) = (self.eye().cut?, self.cells.hull.heights);
        let share = if high > low {
            (high - z) / (high - low)
        } else {
            0.5
        };
        Some(vec![z, share])
    }

    /// From now on a fitted view holds the cells of another viewer too.
    #[wasm_bindgen(js_name = shareWith)]
    pub fn share_with(&mut self, other: &Viewer) {
        self.camera.share_with(Some(&other.cells));
    }

    #[wasm_bindgen(js_name = shareWithNone)]
    pub fn share_with_none(&mut self) {
        self.camera.share_with(None);
    }

    /// Whether the view keeps the cells in sight, or the user has taken it over.
    pub fn follows(&self) -> bool {
        self.camera.following
    }

    /// `[x, y, span]`.
    pub fn view(&self) -> Vec<f64> {
        let ([x, y], span) = (self.camera.panel.centre, self.camera.panel.span);
        vec![x, y, span]
    }

    pub fn show(&mut self, x: f64, y: f64, span: f64, follows: bool) {
        self.camera.show([x, y], span, follows, &self.cells);
    }

    pub fn resize(&mut self, width: f64, height: f64) {
        self.camera.resize([width, height], &self.cells);
    }

    pub fn fit(&mut self) {
        self.camera.fit(&self.cells);
    }

    pub fn follow(&mut self, share: f64) {
        self.camera.follow(&self.cells, share);
    }

    pub fn zoom(&mut self, factor: f64, x: f64, y: f64) {
        self.camera.zoom(factor, [x, y], &self.cells);
    }

    pub fn pan(&mut self, right: f64, down: f64) {
        self.camera.pan([right, down]);
    }

    /// CSS pixels to a µm.
    pub fn scale(&self) -> f64 {
        self.camera.panel.zoom()
    }

    #[wasm_bindgen(js_name = scaleBar)]
    pub fn scale_bar(&self) -> f64 {
        self.camera.scale_bar()
    }

    /// The point under a place. In space it lies in the cut, if that faces the viewer. Otherwise it is as near to them
    /// as the point `beside` it, or as the middle of the cells.
    #[wasm_bindgen(js_name = pointAt)]
    pub fn point_at(&self, x: f64, y: f64, beside: Option<Vec<f64>>) -> Vec<f64> {
        let beside = beside.map_or(self.cells.hull.centre, |it| xyz(&it));
        self.coordinates(self.eye().point_at(self.camera.point_at([x, y]), beside))
    }

    #[wasm_bindgen(js_name = placeOf)]
    pub fn place_of(&self, point: &[f64]) -> Vec<f64> {
        self.camera.panel.at(self.eye().projects(xyz(point))).into()
    }

    /// The place of the middle of what is seen of a cell, and its radius.
    #[wasm_bindgen(js_name = circleOf)]
    pub fn circle_of(&self, cell: usize) -> Vec<f64> {
        let mark = (cell < self.cells.count()).then(|| self.cells.mark(cell, &self.eye()));
        let mut circle = self.place_of(&mark.unwrap_or_default());
        circle.push(self.cells.radius(cell) * self.scale());
        circle
    }

    /// The cell that is seen at a place, or else one that it misses by at most `miss` CSS pixels.
    #[wasm_bindgen(js_name = cellAt)]
    pub fn cell_at(&self, x: f64, y: f64, miss: f64) -> Option<usize> {
        (self.cells).seen_at(
            self.camera.point_at([x, y]),
            miss / self.scale(),
            &self.eye(),
        )
    }

    /// Whether the centre of any cell is within `radius` µm of a point.
    #[wasm_bindgen(js_name = hasCellNear)]
    pub fn has_cell_near(&self, point: &[f64], radius: f64) -> bool {
        self.cells.any_within(xyz(point), radius)
    }

    #[wasm_bindgen(js_name = nextCell)]
    pub fn next_cell(&self, cell: usize, right: f64, down: f64) -> Option<usize> {
        self.cells.next(cell, [right, -down], &self.eye())
    }

    /// Paints with `ratio` pixels to a CSS pixel, and says whether any nuclei in view overlap.
    pub fn draw(
        &mut self,
        context: &CanvasRenderingContext2d,
        ratio: f64,
        palette: &Palette,
    ) -> Result<bool, JsValue> {
        let overlap = self.picture.draw(
            &self.cells,
            &self.camera.panel,
            self.camera.pose,
            ratio,
            &palette.theme,
        );
        let image = ImageData::new_with_u8_clamped_array(
            Clamped(self.picture.bytes()),
            self.picture.width() as u32,
        )?;
        context.put_image_data(&image, 0.0, 0.0)?;
        Ok(overlap)
    }
}
