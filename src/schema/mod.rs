//! JSON Schemas of all that crosses a boundary. `scripts/generate` makes the files in `www/generated` of them.

mod declared;

use schemars::{
    JsonSchema, Schema, SchemaGenerator, generate::SchemaSettings, json_schema,
    transform::RecursiveTransform,
};
use serde_json::{Value, json};

use crate::{
    measure::Summary,
    scenario::{Preset, Refusal, Scenario},
    study::sweep::SweepFile,
    theory::Stability,
    web,
};

type Describe = fn(&mut SchemaGenerator);

/// By the name of the file that is made of each.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn all() -> Value {
    let given: Describe = |generator| drop(generator.subschema_for::<Scenario>());
    let got: Describe = |generator| {
        generator.subschema_for::<Summary>();
        generator.subschema_for::<Stability>();
        generator.subschema_for::<Refusal>();
    };
    json!({
        "scenario.schema.json": file::<Scenario>(""),
        "sweep.schema.json": file::<SweepFile>("/definitions/ScenarioFile"),
        "api.d.ts": types(given, got),
        "page.d.ts": types(web::simulator::describe_arguments, web::simulator::describe),
        "lab.d.ts": types(|_| {}, web::lab::describe),
    })
}

fn settings() -> SchemaSettings {
    SchemaSettings::draft07().with_transform(RecursiveTransform(tidy))
}

/// Drops the formats of numbers, which strict validators do not know. And gives each shape of an object the fields
/// that all share, since only then can it refuse any other.
fn tidy(schema: &mut Schema) {
    schema.remove("format");
    let Some(Value::Object(shared)) = schema.get("oneOf").and(schema.get("properties")).cloned()
    else {
        return;
    };
    schema.remove("properties");
    schema.remove("required");
    let shapes = schema.get_mut("oneOf").and_then(Value::as_array_mut);
    for shape in shapes.into_iter().flatten() {
        shape["additionalProperties"] = false.into();
        for (name, field) in &shared {
            shape["properties"][name] = field.clone();
            (shape["required"].as_array_mut().into_iter()).for_each(|it| it.push(name[..].into()));
        }
    }
}

fn file<T: JsonSchema>(scenario_at: &str) -> Value {
    let generator = settings().into_generator();
    declared::with_limits(generator.into_root_schema_for::<T>().into(), scenario_at)
}

/// The types that Rust `reads` and `writes`, with their parts.
fn types(reads: Describe, writes: Describe) -> Value {
    let sides = [(writes, settings().for_serialize()), (reads, settings())];
    let definitions = sides.into_iter().flat_map(|(describe, settings)| {
        let mut generator = settings.into_generator();
        describe(&mut generator);
        generator.take_definitions(true)
    });
    json!({"definitions": Value::from_iter(definitions)})
}

/// That of a sweep's `base`.
pub(crate) fn base(generator: &mut SchemaGenerator) -> Schema {
    json_schema!({"anyOf": [{"enum": Preset::names()}, generator.subschema_for::<Scenario>()]})
}
