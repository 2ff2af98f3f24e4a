//! The exports of the lab module, which the page's workers call by name (see `www/lab/pool.js`).
//!
//! Each takes and gives plain data, and keeps nothing: any worker may get any call.

mod fit;
mod infer;
mod paper;
mod refusal;
mod table;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

/// Names the types that `www/generated/lab.d.ts` is to have.
pub fn describe(_generator: &mut schemars::SchemaGenerator) {}

/// Reads an argument.
fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, JsError> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

/// Writes a result as JSON would hold it: maps become objects, and `None` becomes `null`.
fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}
