//! What the JavaScript API and `<cell-sort>` call. Only `www/` sees these names.

mod charts;
mod clock;
mod engine;
mod journal;
mod palette;
mod replay;
mod scenario;
mod share;
mod viewer;

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

/// A plain JavaScript value, shaped as the command line's JSON is.
fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}
