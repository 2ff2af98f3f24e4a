//! What the JavaScript API and `<cell-sort>` call. Only `www/` sees these names.

mod charts;
mod clock;
mod engine;
mod history;
mod palette;
mod recording;
mod scenario;
mod share;
mod viewer;

use schemars::SchemaGenerator;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::{
    io::link::Link,
    measure::catalogue::Plot,
    scenario::{Edit, Error, Facts, Gesture, Mark, Preset, Refusal},
    theory::{Track, Verdict},
};

/// Names the types that `www/generated/page.d.ts` is to have: those of arguments, and then those of results.
pub fn describe_arguments(generator: &mut SchemaGenerator) {
    generator.subschema_for::<Edit>();
    generator.subschema_for::<Gesture>();
    generator.subschema_for::<Link>();
    generator.subschema_for::<Track>();
}

pub fn describe(generator: &mut SchemaGenerator) {
    generator.subschema_for::<charts::Swatch>();
    generator.subschema_for::<scenario::Declarations>();
    generator.subschema_for::<Facts>();
    generator.subschema_for::<Mark>();
    generator.subschema_for::<Plot>();
    generator.subschema_for::<Preset>();
    generator.subschema_for::<Verdict>();
}

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
import type * as Api from "../../www/generated/api.js";
import type * as Page from "../../www/generated/page.js";
"#;

/// A plain JavaScript value, shaped as the command line's JSON is.
fn to_js(value: &impl Serialize) -> JsValue {
    (value.serialize(&Serializer::json_compatible())).expect("it holds only what JSON can")
}

/// An `Error` that also has the fields of a [`Refusal`].
fn thrown(refusal: &Refusal) -> JsValue {
    let error = js_sys::Error::new(&refusal.message);
    js_sys::Object::assign(&error, &to_js(refusal).into()).into()
}

#[doc(hidden)]
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        thrown(&(&error).into())
    }
}
