// The JavaScript API, in Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { init, preset, Simulation } from "../../dist/cellsort.js";

assert.throws(() => new Simulation({}), /await init\(\)/);
await init();

const reference = (name) => readFileSync(new URL(`../reference/${name}`, import.meta.url), "utf8");
const pair = (x) => ({
  types: [{ name: "a", count: 2 }],
  adhesion: [[1]],
  start: { shape: "cells", x, y: [0, 0], type: [0, 0] },
});

test("a run ends where the independent solution does", () => {
  const simulation = new Simulation(JSON.parse(reference("sorting-800.json")));
  simulation.advance(28800);
  const positions = simulation.positions();
  const rows = reference("sorting-800.at-28800s.csv").trim().split("\n").slice(1);
  const errors = rows.map((row, cell) => {
    const [x, y] = row.split(",").map(Number);
    return Math.hypot(positions[2 * cell] - x, positions[2 * cell + 1] - y);
  });
  assert.ok(positions instanceof Float64Array && positions.length === 1600);
  errors.sort((a, b) => a - b);
  assert.ok(errors[400] < 0.01 && errors[720] < 0.08 && errors[792] < 0.6);
  assert.equal(simulation.summary().time, 28800);
});

test("results are plain values, with null where a measure is undefined", () => {
  const lone = new Simulation({ types: [{ name: "a", count: 1 }], adhesion: [[0]] });
  for (const result of [lone.summary(), lone.stability(), lone.state()]) {
    assert.deepEqual(result, JSON.parse(JSON.stringify(result)));
  }
  assert.equal(lone.summary().d_min, null);
  assert.equal(lone.stability().stacking_threshold, null);
  assert.equal(lone.settle(), true);
});

test("typed arrays are lists, and a state starts where its run stood", () => {
  const simulation = new Simulation({ ...pair(Float32Array.of(0, 30)), adhesion: [Float64Array.of(1)] });
  assert.deepEqual([...simulation.positions()], [0, 0, 30, 0]);
  simulation.advance(100);
  assert.deepEqual(new Simulation(simulation.state()).positions(), simulation.positions());
  assert.deepEqual([...simulation.types()], [0, 0]);
});

test("in space a cell has three numbers, and its diameter is that of its type", () => {
  const types = [
    { name: "small", count: 1, diameter: 12 },
    { name: "usual", count: 1 },
  ];
  const start = { shape: "cells", x: [1, 1], y: [2, 2], z: Float32Array.of(-15, 15), type: [0, 1] };
  const adhesion = [0, 1].map(() => [1, 1]);
  const simulation = new Simulation({ dimensions: 3, types, adhesion, start });
  assert.deepEqual(simulation.positions(), Float64Array.of(1, 2, -15, 1, 2, 15));
  assert.deepEqual(simulation.diameters(), Float64Array.of(12, 20));
  simulation.settle();
  // They stop as they touch.
  simulation.positions().forEach((at, k) => {
    assert.ok(Math.abs(at - [1, 2, -8, 1, 2, 8][k]) < 0.1, `${at}`);
  });
  assert.deepEqual(new Simulation(pair([0, 30])).diameters(), Float64Array.of(20, 20));
});

test("a bad scenario is an Error that names the field", () => {
  const cases = [
    [{ s: Number.NaN }, /`s`.*NaN/],
    [{ repulsion: Infinity }, /`repulsion`.*Infinity/],
    [pair(Float64Array.of(0, Number.NaN)), /`start\.x\[1\]`.*NaN/],
    [{ adhesion: [[1, -Infinity]] }, /`adhesion\[0\]\[1\]`/],
    [{ adhesion: [[1, 1], [1]] }, /`adhesion\[1\]`/],
    [{ types: [{ name: "a", count: Number.NaN }] }, /`types\[0\]\.count`/],
    [{ s: 3 }, /`s`/],
    [{ s: null }, /`s`/],
    [{ s: "1" }, /`s`/],
    [{ seed: 1n }, /`seed`/],
    [{ noise: () => 1 }, /`noise`/],
    [{ repulsoin: 1 }, /repulsoin/],
    [{ start: { shape: "disc", radius: 420, gap: 1 } }, /gap/],
    [{ version: 4 }, /`version`/],
    [{ start: { shape: "disc", radius: 30, min_gap: 20 } }, /min_gap/],
    [Promise.resolve({}), /Promise/],
    [null, /object/],
    ["sorting", /object/],
  ];
  for (const [scenario, message] of cases) assert.throws(() => new Simulation(scenario), { name: "Error", message });
  assert.throws(() => preset("sortng"), /choose from sorting/);
});

test("a bad time is refused, and the run goes on", () => {
  const simulation = new Simulation(pair([0, 30]));
  for (const seconds of [Number.NaN, -1, Infinity, "8h", null, undefined]) {
    assert.throws(() => simulation.advance(seconds), /`seconds`/);
  }
  simulation.advance(5);
  assert.equal(simulation.summary().time, 5);
  simulation.free();
  simulation.free();
  assert.throws(() => simulation.positions(), /freed/);
});

test("the stability has the outlook", () => {
  const outlook = (scenario) => new Simulation({ ...pair([0, 30]), ...scenario }).stability().outlook;
  assert.deepEqual(outlook({ s: 0.25, repulsion: 20 }), { kind: "crowded", spacing: null, applies: true });
  assert.equal(outlook({ repulsion: 40 }).spacing.toFixed(2), "17.56");
});

test("free noisy cells that are run in 20 legs spread as 4Dt", () => {
  const types = [{ name: "free", count: 4000 }];
  let simulation = new Simulation({ types, adhesion: [[0]], noise: 0.05, start: { shape: "lattice", spacing: 5000 } });
  const start = simulation.positions();
  for (let leg = 0; leg < 20; leg++) {
    simulation.advance(600);
    simulation = new Simulation(simulation.state());
  }
  const spread = simulation.positions().reduce((sum, x, k) => sum + (x - start[k]) ** 2, 0) / 4000;
  // Three standard errors.
  assert.ok(Math.abs(spread / (4 * 0.05 * 12_000) - 1) < 0.05, String(spread));
});
