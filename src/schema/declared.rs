//! The parts of the schemas that come from declarations, and not from Rust's types.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Value, json};

use crate::{
    behaviour,
    scenario::{
        Behaviours, CellType, Continuation, Limits, Parameter, Population, SavedCells, Scenario,
        TypeColour, declared, limits,
    },
};

macro_rules! schema {
    ($type:ty, $name:literal, $schema:expr) => {
        impl JsonSchema for $type {
            fn schema_name() -> Cow<'static, str> {
                $name.into()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                $schema(generator)
            }
        }
    };
}

schema!(CellType, "CellType", cell_type);
schema!(Behaviours, "TypeSettings", type_settings);
schema!(SavedCells, "ListedCells", listed_cells);

fn object(properties: Value, required: &[&str]) -> Schema {
    json_schema!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn cell_type(generator: &mut SchemaGenerator) -> Schema {
    let mut fields = behaviours(true);
    fields["name"] = json!({"type": "string", "minLength": 1, "maxLength": limits::NAME_LENGTH});
    fields["count"] = json!({"type": "integer", "minimum": 0, "maximum": limits::CELLS});
    fields["colour"] = generator.subschema_for::<TypeColour>().into();
    object(fields, &["name", "count"])
}

fn type_settings(_: &mut SchemaGenerator) -> Schema {
    object(behaviours(false), &[])
}

/// A type has `whole` behaviours. A change has some of their numbers, or `null` to switch one off.
fn behaviours(whole: bool) -> Value {
    let or_null = |mut schema: Value, may_be_off: bool| {
        if may_be_off && !whole {
            schema["type"] = json!([schema["type"], "null"]);
        }
        schema
    };
    let number = |parameter: &Parameter| {
        let mut schema = json!({"type": "number", "description": parameter.about});
        bound(&mut schema, parameter);
        or_null(schema, parameter.option.is_some())
    };
    Value::from_iter(behaviour::of_types().map(|behaviour| {
        let first = number(&behaviour.parameters[0]);
        let mut schema = if behaviour.is_by_cue {
            json!({"type": "object", "additionalProperties": first})
        } else if behaviour.is_one_number() {
            first
        } else {
            let fields = (behaviour.parameters.iter()).map(|it| (it.field(), number(it)));
            let required = behaviour.required().filter(|_| whole).map(Parameter::field);
            object(fields.collect(), &Vec::from_iter(required)).into()
        };
        if !behaviour.is_one_number() {
            schema["description"] = format!("{}.", behaviour.about).into();
        }
        (behaviour.field, or_null(schema, true))
    }))
}

fn listed_cells(generator: &mut SchemaGenerator) -> Schema {
    let list = |items: Value| json!({"type": "array", "items": items});
    let mut fields = Value::from_iter(Population::FURTHER.iter().map(|column| {
        let mut list = list(json!({"type": "number", "minimum": column.range.start(), "maximum": column.range.end()}));
        list["description"] = format!("For each cell: {}.", column.about).into();
        (column.name, list)
    }));
    fields["x"] = list(json!({"type": "number"}));
    fields["y"] = fields["x"].clone();
    fields["z"] = fields["x"].clone();
    fields["type"] = list(json!({"type": "integer", "minimum": 0, "maximum": limits::TYPES - 1}));
    fields["run"] = generator.subschema_for::<Continuation>().into();
    object(fields, &["x", "y", "type"])
}

/// Gives a number, or each in a list, those limits of a parameter that depend on no other.
fn bound(schema: &mut Value, parameter: &Parameter) {
    if let Some(items) = schema.get_mut("items") {
        return bound(items, parameter);
    }
    let [low, high, above] = ["minimum", "maximum", "exclusiveMinimum"];
    match parameter.limits {
        Limits::Between(least, most) => (schema[low], schema[high]) = (least.into(), most.into()),
        Limits::Positive(most) => (schema[above], schema[high]) = (0.into(), most.into()),
        _ if parameter.is_signed() => {}
        Limits::Diameters(0.0, _) => schema[low] = 0.into(),
        _ => schema[above] = 0.into(),
    }
}

/// Adds the declared limits to the schema of a file, which has that of a scenario at the pointer `root`.
pub fn with_limits(mut schema: Value, root: &str) -> Value {
    for parameter in declared() {
        let owners = match parameter.path.split_once('.') {
            None => vec![root, "/definitions/Settings"],
            Some(("cues", _)) => vec!["/definitions/Cue", "/definitions/CueFields"],
            Some(("start", _)) => vec!["/definitions/Start"],
            // Other regions than a dish may be smaller.
            Some(_) => vec![],
        };
        for owner in owners {
            let owner = schema.pointer_mut(owner).expect("a scenario has this part");
            for_each_field(owner, parameter.field(), &mut |field| {
                bound(field, parameter);
                if !parameter.about.is_empty() {
                    field["description"] = parameter.about.into();
                }
            });
        }
    }
    let fields = &mut schema.pointer_mut(root).expect("it has a scenario")["properties"];
    (fields["version"]["minimum"], fields["version"]["maximum"]) =
        (1.into(), Scenario::VERSION.into());
    (fields["types"]["minItems"], fields["types"]["maxItems"]) = (1.into(), limits::TYPES.into());
    fields["seed"]["maximum"] = limits::SEED.into();
    schema
}

/// In an object, or in each of the shapes that it may have.
fn for_each_field(schema: &mut Value, name: &str, visit: &mut dyn FnMut(&mut Value)) {
    schema
        .pointer_mut(&format!("/properties/{name}"))
        .map(&mut *visit);
    let shapes = schema.get_mut("oneOf").and_then(Value::as_array_mut);
    (shapes.into_iter().flatten()).for_each(|shape| for_each_field(shape, name, visit));
}
