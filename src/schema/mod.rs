//! JSON Schemas of all that crosses a boundary. `scripts/generate` makes the files in `www/generated` of them.

use schemars::{SchemaGenerator, generate::SchemaSettings};
use serde_json::{Value, json};

use crate::{measure::Summary, theory::Stability, web};

/// By the name of the file that is made of each.
pub(crate) fn all() -> Value {
    let api = types(|generator| {
        generator.subschema_for::<Summary>();
        generator.subschema_for::<Stability>();
    });
    json!({"api.d.ts": api, "lab.d.ts": types(web::lab::describe)})
}

/// The types that `describe` asks for, and their parts, as Rust writes them.
fn types(describe: fn(&mut SchemaGenerator)) -> Value {
    let mut generator = SchemaSettings::draft07().for_serialize().into_generator();
    describe(&mut generator);
    json!({"definitions": generator.take_definitions(true)})
}
