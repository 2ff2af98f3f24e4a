//! The exports of the lab module, which the page's workers call by name (see `www/lab/pool.js`).
//!
//! Each takes and gives plain data, so any worker may get any call. Those that take `files` are quick only in a worker
//! that has read them before.

mod conditions;
mod files;
mod fit;
mod image;
mod paper;
mod reading;
mod refusal;
mod study;
mod table;

use schemars::{SchemaGenerator, generate::SchemaSettings};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

/// A call's result. An error is thrown as data.
type Reply<T = JsValue> = Result<T, refusal::Refusal>;

/// Names the types that `www/generated/lab.d.ts` is to have. The exports refer to them as `Lab.Name`.
pub fn describe(generator: &mut SchemaGenerator) {
    generator.subschema_for::<crate::study::Batch<String>>();
    generator.subschema_for::<(reading::Reading, table::Simulated)>();
    generator.subschema_for::<(image::ImageCells, crate::io::image::Picture)>();
    generator.subschema_for::<(fit::Posed, fit::InferenceOutcome, fit::FitOutcome)>();
    generator.subschema_for::<conditions::ComparisonOutcome>();
    generator.subschema_for::<(paper::Listing, paper::PosedFigure)>();
    generator.subschema_for::<(crate::study::paper::Outcome, crate::plot::paper::Figure)>();
    // In an argument, a field that may be null may also be left out.
    let mut arguments = SchemaSettings::draft07().into_generator();
    arguments.subschema_for::<(table::Settings, crate::study::paper::Request)>();
    (generator.definitions_mut()).extend(arguments.take_definitions(true));
}

/// Reads an argument.
fn from_js<T: DeserializeOwned>(value: JsValue) -> Reply<T> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

/// Writes a result as JSON would hold it: maps become objects, and `None` becomes `null`.
fn to_js(value: &impl Serialize) -> Reply {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}
