//! What Share and Export call. Arguments and links are JSON.

use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::{charts::pen, clock::within, thrown, to_js};
use crate::io::{
    export,
    link::{Link, LinkError},
    trajectory::Schedule,
    view::{self, View},
};
use crate::plot::live::{Picture, Snapshot};
use crate::scenario::{RELEASE, Refusal, RefusalKind, Scenario, json};

#[wasm_bindgen(js_name = readLink)]
pub fn read_link(address: &str) -> Result<String, JsValue> {
    match Link::read(address) {
        Ok(link) => Ok(serde_json::to_string(&link).map_err(JsError::from)?),
        Err(LinkError::Scenario(error)) => Err(error.into()),
        Err(error) => Err(thrown(&Refusal::new(
            RefusalKind::Syntax,
            error.to_string(),
        ))),
    }
}

/// What a link's `view`, or the element's attribute, asks for.
#[wasm_bindgen(js_name = readView, unchecked_return_type = "{frame?: number[], pose: Partial<Pose>}")]
pub fn read_view(text: &str) -> Result<JsValue, JsError> {
    let refusal = || JsError::new(&format!("`view`: must be {}", view::EXPECTED));
    Ok(to_js(&View::read(&view::words(text)).ok_or_else(refusal)?))
}

/// The version of the package.
#[wasm_bindgen(js_name = thisRelease)]
pub fn this_release() -> String {
    RELEASE.into()
}

/// See [`Link::release_note`].
#[wasm_bindgen(js_name = releaseNote)]
pub fn release_note(link: &str) -> Result<Option<String>, JsError> {
    Ok(json::read::<Link>(link)?.release_note())
}

#[wasm_bindgen(js_name = writeLink)]
pub fn write_link(link: &str) -> Result<Option<String>, JsError> {
    Ok(json::read::<Link>(link)?.write())
}

#[wasm_bindgen(js_name = cellsCsv)]
pub fn cells_csv(state: &str, scenario: &str, time: f64) -> Result<String, JsError> {
    let [state, scenario] = [state, scenario].map(Scenario::from_json);
    Ok(export::cells(&state?, &scenario?, time))
}

/// Makes a trajectory or a series, piece by piece.
#[wasm_bindgen]
pub struct Sampler(export::Sampler);

#[wasm_bindgen]
impl Sampler {
    /// `format` is `csv`, `xyz` or `series`.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, format: &str, every: f64, end: f64) -> Result<Self, JsError> {
        let format = json::read(&format!("{format:?}"))?;
        let scenario = Scenario::from_json(scenario)?;
        let schedule = Schedule::new(&scenario, every, end);
        Ok(Self(export::Sampler::new(&scenario, format, schedule)?))
    }

    /// What about `budget` milliseconds add to the file, or nothing once it is whole.
    #[wasm_bindgen(js_name = nextPiece)]
    pub fn next_piece(&mut self, budget: f64) -> Result<Option<String>, JsError> {
        Ok(self.0.next_piece(within(budget))?)
    }

    pub fn time(&self) -> f64 {
        self.0.run.time()
    }
}

#[wasm_bindgen(js_name = snapshotSvg)]
pub fn snapshot_svg(snapshot: &str) -> Result<String, JsError> {
    Ok(json::read::<Snapshot>(snapshot)?.svg())
}

/// Sizes the canvas and paints it, with `ratio` pixels to a CSS pixel.
#[wasm_bindgen(js_name = paintSnapshot)]
pub fn paint_snapshot(
    snapshot: &str,
    context: &CanvasRenderingContext2d,
    ratio: f64,
) -> Result<(), JsValue> {
    let snapshot: Snapshot = json::read(snapshot).map_err(JsError::from)?;
    let canvas: HtmlCanvasElement = context.canvas().ok_or("no canvas to draw on")?;
    // Video encoders take only even sizes.
    let [width, height] = snapshot
        .size()
        .map(|side| 2 * (0.5 * side * ratio).round() as u32);
    canvas.set_width(width);
    canvas.set_height(height);

    let mut picture = Picture::default();
    let overlap = picture.draw(
        &snapshot.cells(),
        &snapshot.panel(),
        snapshot.pose,
        ratio,
        &snapshot.theme(),
    );
    let image =
        ImageData::new_with_u8_clamped_array(Clamped(picture.bytes()), picture.width() as u32)?;
    context.put_image_data(&image, 0.0, 0.0)?;
    snapshot.draw_strip(&mut pen(canvas, ratio, snapshot.theme())?, overlap);
    Ok(())
}
