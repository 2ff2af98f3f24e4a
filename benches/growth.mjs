// Grows scenarios to 10,000 cells in Chromium. Reads a JSON list of them from standard input, and prints for each the
// seconds that it took, and the share of those that went to births and rebuilding.
//
// That share is the time taken from a millisecond before each tick to a millisecond after it. So it has the
// interpolation to the tick, the births, the new solver with its lists, and that solver's whole first step.

import { json } from "node:stream/consumers";
import { launch } from "../tests/e2e/harness/browsers.mjs";
import { serve } from "../tests/e2e/harness/server.mjs";

async function measure(scenario) {
  const { init, Simulation } = await import("./cellsort.js");
  await init();
  const tick = 2 ** Math.floor(Math.log2(scenario.types[0].division.cycle / 128));
  const simulation = new Simulation(scenario);
  const timed = (seconds) => {
    const begun = performance.now();
    simulation.advance(seconds);
    return (performance.now() - begun) / 1000;
  };
  let [moving, rebuilding] = [timed(0.001), 0];
  while (simulation.types().length < 10_000) {
    moving += timed(tick - 0.002);
    rebuilding += timed(0.002);
  }
  simulation.free();
  return [moving + rebuilding, rebuilding / (moving + rebuilding)];
}

const scenarios = await json(process.stdin);
const site = await serve({ files: { "empty.html": "<!doctype html><title>Benchmark</title>" } });
const browser = await launch();
const page = await browser.newPage();
await page.goto(`${site.url}empty.html`);
const results = [];
for (const scenario of scenarios) results.push(await page.evaluate(measure, scenario));
console.log(JSON.stringify(results));
await browser.close();
site.close();
