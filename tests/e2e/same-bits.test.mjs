// A scenario gives the same bits natively, in Node and in both browsers, whole or in slices.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BROWSERS, open } from "./harness/index.mjs";
import { command, run, scratch } from "./harness/node.mjs";

const reference = (name) => JSON.parse(readFileSync(`tests/reference/${name}.json`, "utf8"));

const eventful = JSON.parse(readFileSync("tests/fixtures/events-v2.json", "utf8"));

const ball = JSON.parse(readFileSync("tests/fixtures/ball-v3.json", "utf8"));

const SECONDS = 7200;
const SCENARIOS = {
  "a disc with a gap": { seed: 0 },
  "a lattice with noise": { noise: 0.05, start: { shape: "lattice", spacing: 21 } },
  "unequal pulls": {
    adhesion: [
      [1, 2.5],
      [0, 2],
    ],
    s: 1.3,
  },
  "a crowded, singular start": reference("crowded-singular-100"),
  "a collapse with noise": { ...reference("collapse-100"), noise: 0.01 },
  "every kind of event": eventful,
  "every kind of event, with noise": { ...eventful, noise: 0.05 },
  "every behaviour": JSON.parse(readFileSync("tests/fixtures/behaviours-v2.json", "utf8")),
  crowding: JSON.parse(readFileSync("tests/fixtures/crowding-v3.json", "utf8")),
  "a ball with every behaviour and a spread of sizes": ball,
  "the same without noise or crawling": {
    ...ball,
    noise: 0,
    types: ball.types.map(({ motility, ...type }) => type),
    events: ball.events.slice(1),
  },
  "a ball of one size": reference("ball-400"),
  "two sizes in a plane": reference("two-sizes-240"),
};

function natively(t, scenario) {
  const out = join(scratch(t), "end.json");
  const args = ["run", "-", "--until", `${SECONDS}s`, "--out", out];
  const summary = JSON.parse(run(command(), args, { input: JSON.stringify(scenario) }));
  const { x, y, z } = JSON.parse(readFileSync(out, "utf8")).start;
  return { summary, positions: x.flatMap((value, i) => (z ? [value, y[i], z[i]] : [value, y[i]])) };
}

/** Runs in Node or in a page. */
async function inWasm({ module, scenario, seconds }) {
  const { init, Simulation } = await import(module);
  await init();
  const ends = [1, 333].map((slices) => {
    const simulation = new Simulation(scenario);
    for (let slice = 0; slice < slices; slice++) simulation.advance(seconds / slices);
    return { summary: simulation.summary(), positions: [...simulation.positions()] };
  });
  return JSON.stringify(ends);
}

async function check(t, simulate) {
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    const end = natively(t, scenario);
    assert.deepEqual(JSON.parse(await simulate({ scenario, seconds: SECONDS })), [end, end], name);
  }
}

test("Node gives the native bits", (t) =>
  check(t, (job) => inWasm({ ...job, module: new URL("../../dist/cellsort.js", import.meta.url).href })));

for (const browser of BROWSERS) {
  test(`${browser} gives the native bits`, async (t) => {
    const page = await open(t, "embed.html#autoplay=false", { browser });
    await check(t, (job) => page.evaluate(inWasm, { ...job, module: new URL("cellsort.js", page.url()).href }));
  });
}
