//! The live charts on their canvases, and the colours for the page's legends.

use plotters_canvas::CanvasBackend;
use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::{palette::Palette, recording::Recording, to_js};
use crate::measure::catalogue::{PLOTS, Plot};
use crate::plot::live::{Curve, Look, TINTS, kernel_chart, measure_chart};
use crate::plot::{Colour, Pen, Point, Surface, Theme};
use crate::scenario::Scenario;

const FONT_SIZE: f64 = 12.0;

/// `scale` is the number of the canvas's units to a CSS pixel.
pub(super) fn pen(
    canvas: HtmlCanvasElement,
    scale: f64,
    theme: Theme,
) -> Result<Pen<'static>, JsError> {
    let backend = CanvasBackend::with_canvas_object(canvas)
        .ok_or_else(|| JsError::new("no canvas to draw on"))?;
    Ok(Pen::new(Surface::Canvas(backend), scale, theme, FONT_SIZE))
}

impl Palette {
    fn pen(&self, canvas: HtmlCanvasElement, scale: f64) -> Result<Pen<'static>, JsError> {
        let mut pen = pen(canvas, scale, self.theme)?;
        pen.font.clone_from(&self.font);
        Ok(pen)
    }
}

/// Draws `K(r)`, or `u(r)` if `potential`.
#[wasm_bindgen(js_name = drawKernel)]
pub fn draw_kernel(
    canvas: HtmlCanvasElement,
    scale: f64,
    palette: &Palette,
    scenario: &str,
    potential: bool,
) -> Result<(), JsError> {
    kernel_chart(
        &mut palette.pen(canvas, scale)?,
        &Scenario::from_json(scenario)?,
        potential,
    );
    Ok(())
}

/// The measures that can be plotted against time.
#[wasm_bindgen(unchecked_return_type = "Page.Plot[]")]
pub fn plots() -> JsValue {
    to_js(&PLOTS.as_slice())
}

/// Draws the plot of this `name`, with a line at the time of each of the `marks`. If nothing is `pinned`,
/// give the `live` recording for it.
#[wasm_bindgen(js_name = drawMeasure)]
pub fn draw_measure(
    canvas: HtmlCanvasElement,
    scale: f64,
    palette: &Palette,
    name: &str,
    marks: Vec<f64>,
    live: &Recording,
    pinned: &Recording,
) -> Result<(), JsError> {
    let other = pinned
        .course(Vec::new())
        .filter(|_| !std::ptr::eq(live, pinned));
    if let (Some(plot), Some(live)) = (Plot::named(name), live.course(marks)) {
        measure_chart(
            &mut palette.pen(canvas, scale)?,
            plot,
            &live,
            other.as_ref(),
        );
    }
    Ok(())
}

/// `[p, q, colour]` for each curve of the kernel charts.
#[wasm_bindgen(js_name = kernelCurves, unchecked_return_type = "[number, number, string][]")]
pub fn kernel_curves(scenario: &str, palette: &Palette) -> Result<JsValue, JsError> {
    let curves = Curve::all(&Scenario::from_json(scenario)?, &palette.theme);
    let named = curves
        .iter()
        .map(|it| (it.pair[0], it.pair[1], it.colour.css()));
    Ok(to_js(&named.collect::<Vec<_>>()))
}

#[derive(Serialize, JsonSchema)]
pub struct Swatch {
    fill: String,
    edge: String,
    nucleus: String,
    corners: Vec<Point>,
}

/// How cells of each colour are drawn.
#[wasm_bindgen(unchecked_return_type = "Page.Swatch[]")]
pub fn swatches() -> JsValue {
    let swatch = |kind: usize| {
        let (body, nucleus) = (Look::body(kind, &Theme::LIGHT), Look::nucleus(kind));
        Swatch {
            fill: body.fill.css(),
            edge: body.edge.css(),
            nucleus: nucleus.fill.css(),
            corners: nucleus.corners,
        }
    };
    to_js(&(0..Theme::TYPES.len()).map(swatch).collect::<Vec<_>>())
}

/// The colours that the cues take in turn.
#[wasm_bindgen(js_name = cueTints)]
pub fn cue_tints() -> Vec<String> {
    TINTS.map(Colour::css).into()
}
