// The JSON Schemas in dist/, as a public validator reads them, and the errors of the API as data.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import Ajv from "ajv";
import { init, preset, Simulation } from "../../dist/cellsort.js";
import { command, run } from "./harness/node.mjs";

const json = (path) => JSON.parse(readFileSync(path, "utf8"));
const ajv = new Ajv({ strict: true, allowUnionTypes: true });
const [isScenario, isSweep] = ["scenario", "sweep"].map((name) => ajv.compile(json(`dist/${name}.schema.json`)));
const accepts = (validate, value, label) => assert.ok(validate(value), `${label}: ${ajv.errorsText(validate.errors)}`);
await init();

/** Each stored scenario and sweep, with any that another stored file holds. */
function stored(value, name) {
  if (typeof value !== "object" || !value) return [];
  if ("base" in value || "types" in value) return [[name, value]];
  return Object.entries(value).flatMap(([key, part]) => stored(part, `${name} ${key}`));
}

/** Each object within a value, with the keys that lead to it. */
const objectsIn = (value, path = []) =>
  typeof value === "object" && value
    ? [
        ...(Array.isArray(value) ? [] : [path]),
        ...Object.keys(value).flatMap((key) => objectsIn(value[key], [...path, key])),
      ]
    : [];

function changed(value, path, key, to) {
  const copy = structuredClone(value);
  path.reduce((part, step) => part[step], copy)[key] = to;
  return copy;
}

test("every preset, its saved state, and every stored scenario and sweep is valid", () => {
  const names = run(command(), ["--help"])
    .match(/Presets: (.*)/)[1]
    .split(", ");
  assert.equal(names.length, 20);
  for (const name of names) {
    const simulation = new Simulation(preset(name));
    simulation.advance(60);
    for (const scenario of [preset(name), simulation.state()]) accepts(isScenario, scenario, name);
    accepts(isSweep, { $schema: "sweep.schema.json", version: 1, base: name, until: "1h" }, name);
  }
  const files = ["tests/fixtures", "tests/reference"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith(".json") ? `${folder}/${name}` : [])),
  );
  const found = files
    .filter((name) => !/(fit|inference|comparison)-v1/.test(name))
    .flatMap((name) => stored(json(name), name));
  assert.ok(found.length >= 25, String(found.length));
  for (const [name, value] of found) accepts("base" in value ? isSweep : isScenario, value, name);
});

test("a misspelt field is refused in any object, as cellsort refuses it", () => {
  for (const name of [
    "behaviours-v2",
    "events-v2",
    "crowding-v3",
    "ball-v3",
    "release-0.2/command/state",
    "sweep-v1",
  ]) {
    const file = json(`tests/fixtures/${name}.json`);
    // The keys of a taxis are names.
    for (const path of objectsIn(file).filter((path) => path.at(-1) !== "taxis")) {
      const misspelt = changed(file, path, "sede", 1);
      assert.ok(!("base" in file ? isSweep : isScenario)(misspelt), `${name} ${path}`);
      if (!("base" in file)) assert.throws(() => new Simulation(misspelt), /unknown field `sede`/);
    }
  }
});

test("a value out of range is refused by the schema, and by the API with its limits as data", () => {
  const scenario = json("tests/fixtures/behaviours-v2.json");
  for (const [path, key, value, field, low, high] of [
    [[], "repulsion", 0, "repulsion", 1e-6, 1e6],
    [["adhesion", 0], 1, -1, "adhesion[0][1]", 0, 1e6],
    [["types", 0, "motility"], "speed", 2000, "types[0].motility.speed", 0, 1000],
    [["types", 0, "taxis"], "food", 1e7, "types[0].taxis.food", -1e6, 1e6],
    [["types", 1], "lifetime", 0.5, "types[1].lifetime", 1, 1e9],
    [["cues", 1], "width", 0, "cues[1].width", 2, 2e8],
    [["dish"], "radius", -5, "dish.radius", 20, 2e8],
    [["events", 0], "at", -1, "events[0].at", 0, 1e9],
  ]) {
    const wrong = changed(scenario, path, key, value);
    assert.ok(!isScenario(wrong) && !isSweep({ version: 1, base: wrong, until: "1h" }), field);
    assert.throws(() => new Simulation(wrong), { name: "Error", kind: "range", path: field, low, high, value });
  }
  for (const wrong of [{ s: 0 }, { s: 2.5 }, { version: 4 }, { types: [] }, { seed: -1 }]) {
    assert.ok(!isScenario(wrong), JSON.stringify(wrong));
    assert.throws(() => new Simulation(wrong), { kind: "field", path: Object.keys(wrong)[0] });
  }
});

test("a point has two or three numbers, and a scenario two or three dimensions", () => {
  const ball = json("tests/fixtures/ball-v3.json");
  for (const [path, key, value, field] of [
    [[], "dimensions", 4, "dimensions"],
    [["cues", 1], "centre", [1], "cues[1]"],
    [["cues", 0], "gradient", [0, 0, 0, 1], "cues[0]"],
    [["types", 0], "diameter_spread", 0.6, "types[0].diameter_spread"],
  ]) {
    const wrong = changed(ball, path, key, value);
    assert.ok(!isScenario(wrong), key);
    assert.throws(
      () => new Simulation(wrong),
      (error) => error.path.startsWith(field),
    );
  }
});
