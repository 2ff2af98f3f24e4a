//! The picture of the cells on a canvas. Places on it are in CSS pixels, and points of the plane in µm.

use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, ImageData};

use super::palette::Palette;
use crate::plot::live::{Camera, Cells, Picture};
use crate::scenario::Scenario;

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
}

#[wasm_bindgen]
impl Viewer {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes on other cells, or another `scenario`, which gives them their looks and their ground.
    #[wasm_bindgen(js_name = setRoster)]
    pub fn set_roster(
        &mut self,
        ids: Vec<u32>,
        kinds: &[u8],
        scenario: String,
    ) -> Result<(), JsError> {
        if scenario != self.scenario.0 {
            self.scenario.1 = Scenario::from_json(&scenario)?;
            self.scenario.0 = scenario;
        }
        self.cells.paint(kinds, &self.scenario.1);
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
    }

    /// From now on a fitted view holds this cell, however far it lies from the rest.
    #[wasm_bindgen(js_name = keepInSight)]
    pub fn keep_in_sight(&mut self, cell: usize) {
        if !self.camera.moved.contains(&cell) {
            self.camera.moved.push(cell);
        }
    }

    #[wasm_bindgen(js_name = setCells)]
    pub fn set_cells(&mut self, positions: &js_sys::Float64Array, headings: Vec<f32>) {
        self.cells
            .positions
            .resize(positions.length() as usize / 2, [0.0; 2]);
        positions.copy_to(self.cells.positions.as_flattened_mut());
        self.cells.headings = headings;
    }

    /// The nearest point at which a whole cell lies inside any dish.
    pub fn confine(&self, x: f64, y: f64) -> Vec<f64> {
        let radius = 0.5 * self.cells.diameter;
        self.cells.ground.confine([x, y], radius).into()
    }

    /// Draws a cell where the pointer holds it, which its recorded place may lag behind.
    #[wasm_bindgen(js_name = showAt)]
    pub fn show_at(&mut self, cell: usize, x: f64, y: f64) {
        if let Some(position) = self.cells.positions.get_mut(cell) {
            *position = [x, y];
        }
    }

    /// Shows the same part of the plane as another viewer.
    #[wasm_bindgen(js_name = lookLike)]
    pub fn look_like(&mut self, other: &Viewer) {
        self.camera.panel = other.camera.panel;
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

    #[wasm_bindgen(js_name = pointAt)]
    pub fn point_at(&self, x: f64, y: f64) -> Vec<f64> {
        self.camera.point_at([x, y]).into()
    }

    #[wasm_bindgen(js_name = placeOf)]
    pub fn place_of(&self, x: f64, y: f64) -> Vec<f64> {
        self.camera.panel.at([x, y]).into()
    }

    /// The cell whose centre is nearest to a place, if it is within `reach` CSS pixels.
    #[wasm_bindgen(js_name = cellAt)]
    pub fn cell_at(&self, x: f64, y: f64, reach: f64) -> Option<usize> {
        self.cells
            .nearest(self.camera.point_at([x, y]), reach / self.scale())
    }

    #[wasm_bindgen(js_name = nextCell)]
    pub fn next_cell(&self, cell: usize, right: f64, down: f64) -> Option<usize> {
        self.cells.next(cell, [right, -down])
    }

    /// Paints with `ratio` pixels to a CSS pixel, and says whether any nuclei in view overlap.
    pub fn draw(
        &mut self,
        context: &CanvasRenderingContext2d,
        ratio: f64,
        palette: &Palette,
    ) -> Result<bool, JsValue> {
        let overlap = self
            .picture
            .draw(&self.cells, &self.camera.panel, ratio, &palette.theme);
        let image = ImageData::new_with_u8_clamped_array(
            Clamped(self.picture.bytes()),
            self.picture.width() as u32,
        )?;
        context.put_image_data(&image, 0.0, 0.0)?;
        Ok(overlap)
    }
}
